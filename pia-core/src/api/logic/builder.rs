//! The checked way to make a formula without the macros.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Formula;
use super::Pattern;
use crate::base::error::{BuildError, require_distinct};
use crate::model::past::Past;
use crate::model::regular::pattern::require_one_history;
use crate::model::term::{Free, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;

/// Collects terms and rules; [`Builder::build`] checks them.
///
/// ```
/// use pebble_intervals::logic::{Comparison, Relation, Var::{X, Y}};
/// use pebble_intervals::{Alphabet, Formula};
///
/// // forall|x| A(x) ==> exists|y| x < y
/// let alphabet = Alphabet::new("Ab", ["A", "B"])?;
/// let mut f = Formula::builder(&alphabet);
/// let is_a = f.letter(&alphabet.letter("A").unwrap(), X);
/// let before = f.related(X, Relation::Position(Comparison::Less), Y);
/// let followed = f.exists(Y, before);
/// let body = f.implies(is_a, followed);
/// let rule = f.forall(X, body);
/// f.rule("a_is_not_last", rule);
/// assert!(f.build()?.rule_names().eq(["a_is_not_last"]));
/// # Ok::<(), pebble_intervals::BuildError>(())
/// ```
#[derive(Debug)]
pub struct Builder<L = Letter> {
    pub(super) alphabet: Alphabet<L>,
    shapes: Vec<Shape>,
    terms: FxHashMap<Shape, Term>,
    rules: Vec<(String, Term)>,
    /// The first reason why building will fail.
    pub(super) fault: Option<String>,
}

impl<L> Formula<L> {
    /// Starts a formula over `alphabet`.
    pub fn builder(alphabet: &Alphabet<L>) -> Builder<L> {
        Builder {
            alphabet: alphabet.clone(),
            shapes: Vec::new(),
            terms: FxHashMap::default(),
            rules: Vec::new(),
            fault: None,
        }
    }
}

impl Formula {
    /// The most connectives and quantifiers that may lie inside one another. A chain of `&&` or of
    /// `||` counts once.
    pub const MAX_DEPTH: usize = 512;
}

impl<L> Builder<L> {
    pub(crate) fn term(&mut self, shape: Shape) -> Term {
        let next = Term(self.shapes.len() as u32);
        let has_several = self.alphabet.roles.has_several_keys();
        let needs_one_key = |what: &str| {
            let name = self.alphabet.name();
            Some(format!("{what} needs an alphabet with one key, and `{name}` has several"))
        };
        let fault = match &shape {
            Shape::Related(Relation::Value(_) | Relation::NextValue, ..) if has_several => {
                needs_one_key("a relation between values")
            }
            Shape::Past(Past::History(..)) if has_several => needs_one_key("`history`"),
            Shape::Past(Past::EachValue(_)) if has_several => needs_one_key("`each value`"),
            Shape::Letter(letter, _) if letter.index() >= self.alphabet.len() => {
                Some(format!("letter {} does not exist", letter.index()))
            }
            _ => shape
                .parts()
                .iter()
                .find(|&&part| part >= next)
                .map(|part| format!("term {} does not exist", part.0)),
        };
        self.fault = self.fault.take().or(fault);
        *self.terms.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            next
        })
    }

    /// The term of a shape. If there is a fault instead, building will fail.
    pub(super) fn checked(&mut self, shape: Result<Shape, String>) -> Term {
        let shape = shape.unwrap_or_else(|fault| {
            self.fault.get_or_insert(fault);
            Shape::Constant(false)
        });
        self.term(shape)
    }

    /// `true` or `false`.
    pub fn constant(&mut self, value: bool) -> Term {
        self.term(Shape::Constant(value))
    }

    /// The element has this letter.
    pub fn letter(&mut self, letter: &L, element: Var) -> Term {
        self.term(Shape::Letter(self.alphabet.index(letter), element))
    }

    /// The two elements stand in this relation.
    pub fn related(&mut self, first: Var, relation: Relation, second: Var) -> Term {
        self.term(Shape::Related(relation, first, second))
    }

    /// `element.history matches pattern`. The alphabet must have one key, and the pattern must name
    /// no reset, and not both keyless and other letters.
    pub fn history(&mut self, element: Var, pattern: &Pattern<L>) -> Term {
        let shape = self.require_ours(&pattern.alphabet, "a pattern").and_then(|()| {
            let matcher = pattern.matcher.shared();
            require_one_history(&self.alphabet, matcher.named().map(|letter| ((), letter)))
                .map_err(|((), cause)| cause)?;
            Ok(Shape::Past(Past::History(Arc::clone(matcher), element)))
        });
        self.checked(shape)
    }

    /// `each value matches pattern`. The alphabet must have one key.
    pub fn each_value(&mut self, pattern: &Pattern<L>) -> Term {
        let past = self.require_ours(&pattern.alphabet, "a pattern").and_then(|()| {
            let matcher = pattern.matcher.shared();
            match self.alphabet.roles.has_several_keys() {
                // Making the term then refuses it.
                true => Ok(Past::EachValue(Arc::clone(matcher))),
                false => Past::each(&self.alphabet.untyped(), &[KeyId::ONLY], matcher),
            }
        });
        self.checked(past.map(Shape::Past))
    }

    /// All of a formula's rules, as one sentence.
    pub fn sentence(&mut self, formula: &Formula<L>) -> Term {
        let roots = self.copy(formula);
        self.and(roots)
    }

    /// Adds a formula's rules under their names, but not one that is already there as it is written.
    pub fn rules_of(&mut self, formula: &Formula<L>) -> &mut Self {
        let roots = self.copy(formula);
        let known: FxHashMap<String, Term> = self.rules.iter().cloned().collect();
        let theirs = formula.rules.names.iter().cloned().zip(roots);
        self.rules.extend(theirs.filter(|(name, root)| known.get(name) != Some(root)));
        self
    }

    /// The formula's rules as terms of this builder.
    pub(crate) fn copy(&mut self, formula: &Formula<L>) -> Vec<Term> {
        if let Err(fault) = self.require_ours(formula.alphabet(), "a formula") {
            self.fault.get_or_insert(fault);
            return Vec::new();
        }
        let mut copies: Vec<Term> = Vec::with_capacity(formula.rules.shapes.len());
        for mut shape in formula.rules.shapes.iter().cloned() {
            shape.parts_mut().iter_mut().for_each(|part| *part = copies[part.index()]);
            copies.push(self.term(shape));
        }
        formula.rules.roots.iter().map(|root| copies[root.index()]).collect()
    }

    /// Checks that `alphabet`, which is that of `what`, is this builder's.
    pub(super) fn require_ours<M>(&self, alphabet: &Alphabet<M>, what: &str) -> Result<(), String> {
        if alphabet.untyped() == self.alphabet.untyped() {
            return Ok(());
        }
        Err(format!("{what} has another alphabet than `{}`", self.alphabet.name()))
    }

    /// `!term`
    pub fn not(&mut self, term: Term) -> Term {
        self.term(Shape::Not(term))
    }

    /// All of the terms; `true` if there are none.
    pub fn and(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        self.chain(terms.into_iter().collect(), true, Shape::And)
    }

    /// One of the terms; `false` if there are none.
    pub fn or(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        self.chain(terms.into_iter().collect(), false, Shape::Or)
    }

    fn chain(
        &mut self,
        terms: Box<[Term]>,
        neutral: bool,
        shape: fn(Box<[Term]>) -> Shape,
    ) -> Term {
        match *terms {
            [] => self.constant(neutral),
            [only] => only,
            _ => self.term(shape(terms)),
        }
    }

    /// `premise ==> conclusion`
    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        self.term(Shape::Implies([premise, conclusion]))
    }

    /// `left <==> right`
    pub fn iff(&mut self, left: Term, right: Term) -> Term {
        self.term(Shape::Iff([left, right]))
    }

    /// `exists|var| body`
    pub fn exists(&mut self, var: Var, body: Term) -> Term {
        self.term(Shape::Exists(var, body))
    }

    /// `forall|var| body`
    pub fn forall(&mut self, var: Var, body: Term) -> Term {
        self.term(Shape::Forall(var, body))
    }

    /// Adds a rule. The formula is the conjunction of its rules.
    pub fn rule(&mut self, name: &str, sentence: Term) -> &mut Self {
        self.rules.push((name.to_owned(), sentence));
        self
    }

    /// The formula.
    ///
    /// # Errors
    /// If a rule has a free variable or is deeper than [`Formula::MAX_DEPTH`], a rule's name is
    /// empty or comes twice, a letter or term is not this builder's, a pattern, set or formula has
    /// another alphabet, or a term does not fit the alphabet's keys.
    pub fn build(self) -> Result<Formula<L>, BuildError> {
        if let Some(fault) = self.fault {
            return Err(BuildError::new(fault));
        }
        require_distinct("rule name", self.rules.iter().map(|(name, _)| name.as_str()))?;
        let mut depths = Vec::<usize>::new();
        let mut free = Vec::new();
        for shape in &self.shapes {
            depths
                .push(shape.parts().iter().map(|part| depths[part.index()] + 1).max().unwrap_or(0));
            free.push(Free::of(shape, &free));
        }
        for (name, root) in &self.rules {
            let fault = match depths.get(root.index()) {
                None => format!("term {} does not exist", root.0),
                Some(&depth) if depth > Formula::MAX_DEPTH => {
                    format!("nested more than {} deep", Formula::MAX_DEPTH)
                }
                Some(_) => {
                    match [Var::X, Var::Y].into_iter().find(|&var| free[root.index()].has(var)) {
                        Some(var) => format!("the variable `{}` is not bound", var.name()),
                        None => continue,
                    }
                }
            };
            return Err(BuildError::new(format!("rule `{name}`: {fault}")));
        }
        let mut copies = vec![None; self.shapes.len()];
        let mut shapes = Vec::new();
        let roots = self
            .rules
            .iter()
            .map(|&(_, root)| renumber(root, &self.shapes, &mut copies, &mut shapes))
            .collect();
        let names = self.rules.into_iter().map(|(name, _)| name).collect();
        Ok(Formula::of_rules(
            &self.alphabet,
            Rules::new(self.alphabet.len(), self.alphabet.roles.clone(), shapes, names, roots),
        ))
    }
}

/// Copies a term from `old` to `new`, its parts first.
fn renumber(term: Term, old: &[Shape], copies: &mut [Option<Term>], new: &mut Vec<Shape>) -> Term {
    if let Some(copy) = copies[term.index()] {
        return copy;
    }
    let mut shape = old[term.index()].clone();
    for part in shape.parts_mut() {
        *part = renumber(*part, old, copies, new);
    }
    new.push(shape);
    *copies[term.index()].insert(Term(new.len() as u32 - 1))
}
