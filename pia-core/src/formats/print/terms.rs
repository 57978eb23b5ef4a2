//! Writing a formula's terms in some language, in space linear in the formula.
//!
//! A term that is used several times gets a definition, unless it is tiny. Every other term is
//! written once, where it is used.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::set::Set;
use crate::model::term::{Rules, Shape, Var};

/// A term of at most this many atoms and connectives reads better in place than by name.
const TINY: usize = 2;

/// A term this deep gets a definition, so that no parser meets deeper text.
const DEEP: usize = 32;

/// Distinct patterns, numbered from 0 in the order of their first appearance. One after `follows`
/// is distinct from the same one after `matches`.
pub(crate) struct Patterns<'a> {
    pub(crate) list: Vec<&'a Matcher>,
    numbers: FxHashMap<(&'a Matcher, bool), usize>,
}

impl<'a> Patterns<'a> {
    /// Collects the patterns in the rules that pass the test `wanted`.
    pub(crate) fn of(rules: &'a Rules, wanted: fn(&Matcher) -> bool) -> Patterns<'a> {
        let mut list = Vec::new();
        let mut numbers = FxHashMap::default();
        for matcher in rules.shapes.iter().filter_map(Shape::matcher).filter(|m| wanted(m)) {
            numbers.entry((&**matcher, matcher.follows)).or_insert_with(|| {
                list.push(&**matcher);
                list.len() - 1
            });
        }
        Patterns { list, numbers }
    }

    /// The number of a matcher, which must be in the list.
    pub(crate) fn number(&self, matcher: &Matcher) -> usize {
        self.numbers[&(matcher, matcher.follows)]
    }
}

/// The distinct sets that the rules read, in the order of their first appearance.
pub(crate) fn sets(rules: &Rules) -> Vec<&Set> {
    let mut seen = FxHashSet::default();
    let sets = rules.shapes.iter().filter_map(|shape| match shape {
        Shape::Past(Past::Set(test, _)) => Some(&*test.set),
        _ => None,
    });
    sets.filter(|&set| seen.insert(set)).collect()
}

/// How one language writes terms.
pub(crate) trait Dialect {
    type Text: Clone + Default;

    /// A term, given the texts of its parts.
    fn term(&self, shape: &Shape, parts: Vec<Self::Text>) -> Self::Text;

    /// The line of the definition with this number, and the text that stands for it from then on.
    fn define(&self, number: usize, free: &[&str], body: Self::Text) -> (String, Self::Text);
}

/// Appends the definitions to `out`, and returns the text of each rule.
pub(crate) fn sentences<D: Dialect>(rules: &Rules, dialect: &D, out: &mut String) -> Vec<D::Text> {
    let mut uses = vec![0usize; rules.shapes.len()];
    for term in rules.shapes.iter().flat_map(Shape::parts).chain(&rules.roots) {
        uses[term.index()] += 1;
    }
    let text_of = |texts: &mut [D::Text], index: usize| {
        if uses[index] == 1 { mem::take(&mut texts[index]) } else { texts[index].clone() }
    };
    let mut texts = Vec::new();
    let mut sizes = Vec::<usize>::new();
    let mut depths = Vec::<usize>::new();
    let mut defined = 0;
    for (index, shape) in rules.shapes.iter().enumerate() {
        let parts = || shape.parts().iter().map(|part| part.index());
        let mut text = dialect.term(shape, parts().map(|part| text_of(&mut texts, part)).collect());
        let mut size = 1 + parts().map(|part| sizes[part]).sum::<usize>();
        let mut depth = parts().map(|part| depths[part] + 1).max().unwrap_or(0);
        if (uses[index] > 1 && size > TINY) || depth >= DEEP {
            let free = [Var::X, Var::Y].into_iter().filter(|&var| rules.free[index].has(var));
            defined += 1;
            let (line, call) = dialect.define(defined, &Vec::from_iter(free.map(Var::name)), text);
            out.push_str(&line);
            text = call;
            size = 1;
            depth = 0;
        }
        texts.push(text);
        sizes.push(size);
        depths.push(depth);
    }
    rules.roots.iter().map(|root| text_of(&mut texts, root.index())).collect()
}
