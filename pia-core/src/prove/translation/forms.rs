//! The forms of one sentence, with the letters that each can and must be true of.
//!
//! Letters that no form tells apart make one *class*, and all sets here are sets of classes.
//!
//! Each property has a bound on either side: `must` from its letter tests alone, and `may`, which
//! `narrow` and `tighten` shrink. Between the two, only a run can tell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ids::{ClassId, Classes, IdSet, IdVec, PropertyId};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Form, Normal, NormalSentence, Unary};
use crate::model::matcher::Matcher;
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;

/// A [`Form`] without its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Letters,
    /// A place among the matchers, and whether the element's history must match it.
    History(usize, bool),
    And,
    Or,
    Some(Regions),
    All(Regions),
}

/// A subformula of the sentence.
pub(super) struct Property {
    pub(super) operator: Operator,
    /// Earlier properties. A modality has one: its subject.
    pub(super) parts: Box<[PropertyId]>,
    /// In a model, only elements of these classes have the property.
    pub(super) may: Classes,
    /// In any word, all elements of these classes have it.
    pub(super) must: Classes,
}

pub(super) struct Forms {
    pub(super) properties: IdVec<PropertyId, Property>,
    /// What every element owes.
    pub(super) always: Vec<PropertyId>,
    /// What the first element owes.
    pub(super) once: Vec<PropertyId>,
    /// As in the [`NormalSentence`].
    pub(super) matchers: Vec<Arc<Matcher>>,
    pub(super) required: usize,
    /// The letters of each class: a partition of the alphabet, with no empty block.
    pub(super) classes: IdVec<ClassId, Vec<Letter>>,
    /// The classes that a model may contain.
    pub(super) possible: Classes,
}

impl Forms {
    /// `turn` is applied to the regions of every modality.
    pub(super) fn new(
        normal: &Normal,
        sentence: &NormalSentence,
        turn: impl Fn(Regions) -> Regions,
        meter: &mut Meter,
    ) -> Result<Forms, GaveUp> {
        let unaries = normal.below(sentence.always.iter().chain(&sentence.once).copied());
        let id = |unary: &Unary| PropertyId::at(unaries.partition_point(|other| other < unary));
        let class_of = partition(normal, &unaries, &sentence.matchers, meter)?;
        let mut classes: Vec<Vec<Letter>> =
            vec![Vec::new(); class_of.iter().max().map_or(0, |last| last + 1)];
        for (letter, &class) in class_of.iter().enumerate() {
            classes[class].push(Letter::at(letter));
        }
        let everything = Classes::below(classes.len());
        meter.hold(unaries.len() * (256 + 2 * everything.bytes()))?;
        let mut properties: IdVec<PropertyId, Property> = Vec::with_capacity(unaries.len()).into();
        for &unary in &unaries {
            let form = normal.form(unary);
            let parts: Box<[PropertyId]> = form.parts().iter().map(id).collect();
            meter.spend((3 + parts.len()) * (1 + classes.len() / 512))?;
            let of_parts = |operator, set: fn(&Property) -> &Classes| {
                joined(operator, parts.iter().map(|&part| set(&properties[part])), &everything)
            };
            let connective = |operator| {
                (operator, of_parts(operator, |p| &p.may), of_parts(operator, |p| &p.must))
            };
            let (operator, may, must) = match *form {
                Form::Letters(_) => {
                    let (letters, complemented) = smaller_side(normal, unary);
                    let listed: Classes =
                        letters.map(|letter| ClassId::at(class_of[letter])).collect();
                    let set = if complemented { everything.without(&listed) } else { listed };
                    (Operator::Letters, set.clone(), set)
                }
                Form::History(ref matcher, truth) => {
                    meter.spend(
                        (sentence.matchers.len() + classes.len() * matcher.states().len()) / 8,
                    )?;
                    let place =
                        sentence.matchers.iter().take_while(|other| *other != matcher).count();
                    let leading_to = |truth: bool| {
                        let can = |class: &ClassId| {
                            let letter = classes[*class][0];
                            matcher
                                .states()
                                .any(|at| matcher.accepts(matcher.step(at, letter)) == truth)
                        };
                        everything.iter().filter(can).collect::<Classes>()
                    };
                    let must = everything.without(&leading_to(!truth));
                    (Operator::History(place, truth), leading_to(truth), must)
                }
                Form::And(_) => connective(Operator::And),
                Form::Or(_) => connective(Operator::Or),
                Form::Some(at, _) => {
                    (Operator::Some(turn(at)), everything.clone(), Classes::default())
                }
                Form::All(at, _) => {
                    (Operator::All(turn(at)), everything.clone(), Classes::default())
                }
            };
            debug_assert!(parts.iter().all(|&part| part < properties.next_id()));
            debug_assert!(must.is_subset(&may));
            properties.push(Property { operator, parts, may, must });
        }
        Ok(Forms {
            properties,
            always: sentence.always.iter().map(id).collect(),
            once: sentence.once.iter().map(id).collect(),
            matchers: sentence.matchers.clone(),
            required: sentence.required,
            classes: classes.into(),
            possible: everything,
        })
    }

    /// The regions of all modalities.
    pub(super) fn regions(&self) -> impl Iterator<Item = Regions> {
        self.properties.iter().filter_map(|property| match property.operator {
            Operator::Some(regions) | Operator::All(regions) => Some(regions),
            _ => None,
        })
    }

    /// The modalities that an element of one of `classes` needs in order to have all of `roots`.
    pub(super) fn forced(
        &self,
        roots: impl IntoIterator<Item = PropertyId>,
        classes: &Classes,
        meter: &mut Meter,
    ) -> Result<Vec<PropertyId>, GaveUp> {
        let mut todo = Vec::from_iter(roots);
        let mut seen = IdSet::default();
        let mut found = Vec::new();
        while let Some(id) = todo.pop() {
            let Property { operator, parts, .. } = &self.properties[id];
            meter.spend(1 + parts.len() / 2)?;
            match operator {
                _ if !seen.insert(id) => {}
                Operator::Letters | Operator::History(..) => {}
                Operator::And => todo.extend(parts),
                Operator::Or => {
                    let mut open = parts.iter().filter(|&&p| self.properties[p].may.meets(classes));
                    if let (Some(&only), None) = (open.next(), open.next()) {
                        todo.push(only);
                    }
                }
                Operator::Some(_) | Operator::All(_) => found.push(id),
            }
        }
        Ok(found)
    }
}

/// The union of the sets for `Or`, and else their intersection with `everything`.
pub(super) fn joined<'a>(
    operator: Operator,
    sets: impl Iterator<Item = &'a Classes>,
    everything: &Classes,
) -> Classes {
    let mut result = if operator == Operator::Or { Classes::default() } else { everything.clone() };
    sets.for_each(|set| if operator == Operator::Or { result.add(set) } else { result.keep(set) });
    result
}

/// The letters that a form lists, or if those are most of them, the others and `true`.
fn smaller_side(normal: &Normal, unary: Unary) -> (impl Iterator<Item = usize>, bool) {
    let letters = |unary| match normal.form(unary) {
        Form::Letters(letters) => Some(letters),
        _ => None,
    };
    let complemented = letters(unary).map(Bits::len) > letters(unary.negated()).map(Bits::len);
    (letters(unary.signed(!complemented)).into_iter().flat_map(Bits::iter), complemented)
}

/// The class of each letter. Classes are numbered in the order of their first letters.
fn partition(
    normal: &Normal,
    unaries: &[Unary],
    matchers: &[Arc<Matcher>],
    meter: &mut Meter,
) -> Result<Vec<usize>, GaveUp> {
    let mut block = vec![0; normal.all_letters().len()];
    // For each block, the form that last split it and the block that took the listed letters.
    let mut split = vec![None];
    for &unary in unaries {
        for letter in smaller_side(normal, unary).0 {
            meter.spend(1)?;
            let old = block[letter];
            block[letter] = match split[old] {
                Some((by, new)) if by == unary => new,
                _ => {
                    meter.hold(32)?;
                    split[old] = Some((unary, split.len()));
                    split.push(None);
                    split.len() - 1
                }
            };
        }
    }
    for matcher in matchers {
        meter.spend(block.len())?;
        let mut finer = FxHashMap::default();
        for (block, &column) in block.iter_mut().zip(&matcher.columns) {
            let next = finer.len();
            *block = *finer.entry((*block, column)).or_insert(next);
        }
    }
    meter.spend(block.len())?;
    let mut numbers = vec![None; split.len().max(block.len())];
    let mut count = 0..;
    let number = |block: usize| *numbers[block].get_or_insert_with(|| count.next().unwrap_or(0));
    Ok(block.into_iter().map(number).collect())
}
