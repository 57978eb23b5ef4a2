//! Formulas as shared terms over the two variables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use super::comparison::Comparison;
use super::matcher::Matcher;
use super::past::Past;
use super::set::{Pick, SetQuery};
pub use super::variable::Var;
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

/// A relation between two elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// Compares their positions.
    Position(Comparison),
    /// Compares their values.
    Value(Comparison),
    /// The second has the smallest value in the word that is above the first's.
    NextValue,
}

impl Relation {
    /// Where the second element may lie as seen from the first.
    pub(crate) fn regions(self) -> Regions {
        Regions::such_that(|side, layer| match self {
            Relation::Position(comparison) => comparison.admits(0.cmp(&side)),
            Relation::Value(comparison) => comparison.admits(0.cmp(&layer)),
            Relation::NextValue => layer == 1,
        })
    }
}

/// A subformula, as a handle that is valid for the builder that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) u32);

impl Term {
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The outermost connective of a term, as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Constant(bool),
    Letter(Letter, Var),
    Related(Relation, Var, Var),
    /// Compares two keys of one domain, each of some event. A key that an event lacks is equal to
    /// another such, and below every value. Only an alphabet with several keys has this, and it has
    /// neither `History`, `EachValue` nor a relation between values.
    Keys(Comparison, [(Var, KeyId); 2]),
    Past(Past),
    Not(Term),
    /// It has two or more parts.
    And(Box<[Term]>),
    /// It has two or more parts.
    Or(Box<[Term]>),
    Implies([Term; 2]),
    Iff([Term; 2]),
    Exists(Var, Term),
    Forall(Var, Term),
}

impl Shape {
    pub(crate) fn parts(&self) -> &[Term] {
        match self {
            Shape::Constant(_)
            | Shape::Letter(..)
            | Shape::Related(..)
            | Shape::Keys(..)
            | Shape::Past(_) => &[],
            Shape::Not(part) | Shape::Exists(_, part) | Shape::Forall(_, part) => {
                std::slice::from_ref(part)
            }
            Shape::And(parts) | Shape::Or(parts) => parts,
            Shape::Implies(parts) | Shape::Iff(parts) => parts,
        }
    }

    /// The pattern that it runs, if it runs one.
    pub(crate) fn matcher(&self) -> Option<&Arc<Matcher>> {
        match self {
            Shape::Past(past) => Some(past.matcher()),
            _ => None,
        }
    }

    /// Its pattern, if it is a lifecycle: the sentence `each value matches`.
    pub(crate) fn lifecycle(&self) -> Option<&Arc<Matcher>> {
        match self {
            Shape::Past(Past::EachValue(matcher)) => Some(matcher),
            _ => None,
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Term] {
        match self {
            Shape::Constant(_)
            | Shape::Letter(..)
            | Shape::Related(..)
            | Shape::Keys(..)
            | Shape::Past(_) => &mut [],
            Shape::Not(part) | Shape::Exists(_, part) | Shape::Forall(_, part) => {
                std::slice::from_mut(part)
            }
            Shape::And(parts) | Shape::Or(parts) => parts,
            Shape::Implies(parts) | Shape::Iff(parts) => parts,
        }
    }
}

/// The free variables of a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Free(u8);

impl Free {
    pub(crate) const NONE: Free = Free(0);
    pub(crate) const BOTH: Free = Free(3);

    pub(crate) const fn has(self, var: Var) -> bool {
        self.0 >> var as u8 & 1 == 1
    }

    /// The free variables of `shape`, given those of all earlier terms.
    pub(crate) fn of(shape: &Shape, earlier: &[Free]) -> Free {
        let bit = |var: &Var| 1 << *var as u8;
        Free(match shape {
            Shape::Letter(_, var) => bit(var),
            Shape::Past(past) => past.var().as_ref().map_or(0, bit),
            Shape::Related(_, a, b) | Shape::Keys(_, [(a, _), (b, _)]) => bit(a) | bit(b),
            Shape::Exists(var, body) | Shape::Forall(var, body) => {
                earlier[body.index()].0 & !bit(var)
            }
            _ => shape.parts().iter().fold(0, |free, part| free | earlier[part.index()].0),
        })
    }
}

/// A formula without its letter type: named sentences over one list of terms.
///
/// A term comes after its parts, and equal terms are one. Terms can be shared, so a walk that does
/// not remember its results may take exponential time. The order is that of a walk from the rules,
/// which makes it the same however the formula was built.
#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) letters: usize,
    pub(crate) roles: Roles,
    pub(crate) shapes: Vec<Shape>,
    /// The free variables of each term.
    pub(crate) free: Vec<Free>,
    pub(crate) names: Vec<String>,
    /// The sentence of each rule, in the order of `names`.
    pub(crate) roots: Vec<Term>,
}

impl Rules {
    /// The parts must be as the type's description says.
    pub(crate) fn new(
        letters: usize,
        roles: Roles,
        shapes: Vec<Shape>,
        names: Vec<String>,
        roots: Vec<Term>,
    ) -> Rules {
        let mut free = Vec::with_capacity(shapes.len());
        for shape in &shapes {
            free.push(Free::of(shape, &free));
        }
        Rules { letters, roles, shapes, free, names, roots }
    }

    pub(crate) fn shape(&self, term: Term) -> &Shape {
        &self.shapes[term.index()]
    }

    /// Whether the translation and the solver take these rules: there is one key, and no set or
    /// pattern whose slices share events.
    pub(crate) fn is_decidable(&self) -> bool {
        let is_sliced =
            |shape: &Shape| matches!(shape, Shape::Past(past) if past.slicing().is_some());
        !self.roles.has_several_keys() && !self.shapes.iter().any(is_sliced)
    }

    /// How much the rules ask of the values of any domain.
    pub(crate) fn value_use(&self) -> ValueUse {
        self.key_uses().into_iter().max().unwrap_or(ValueUse::Ignored)
    }

    /// For each key, how much the rules ask of the values of its domain.
    pub(crate) fn key_uses(&self) -> Vec<ValueUse> {
        let domains: Vec<KeyId> = self.roles.keys().map(|key| self.roles.domain(key)).collect();
        let mut uses = vec![ValueUse::Ignored; domains.len()];
        for shape in &self.shapes {
            key_uses(shape, &self.roles, |key, more| {
                uses[domains[key]] = more.max(uses[domains[key]]);
            });
        }
        domains.iter().map(|&domain| uses[domain]).collect()
    }

    /// The index of every rule, each with the truth that a model gives it.
    pub(crate) fn all_true(&self) -> Vec<(usize, bool)> {
        (0..self.roots.len()).map(|rule| (rule, true)).collect()
    }

    /// These rules and then the other's, over one list of terms. Names may come twice.
    pub(crate) fn followed_by(&self, other: &Rules) -> Rules {
        let mut shapes = self.shapes.clone();
        let mut terms: FxHashMap<Shape, Term> =
            shapes.iter().cloned().zip((0..).map(Term)).collect();
        let mut copies: Vec<Term> = Vec::with_capacity(other.shapes.len());
        for mut shape in other.shapes.iter().cloned() {
            shape.parts_mut().iter_mut().for_each(|part| *part = copies[part.index()]);
            copies.push(*terms.entry(shape).or_insert_with_key(|shape| {
                shapes.push(shape.clone());
                Term(shapes.len() as u32 - 1)
            }));
        }
        let theirs = other.roots.iter().map(|root| copies[root.index()]);
        let roots = self.roots.iter().copied().chain(theirs).collect();
        Rules::new(
            self.letters,
            self.roles.clone(),
            shapes,
            [&self.names[..], &other.names].concat(),
            roots,
        )
    }
}

impl PartialEq for Rules {
    fn eq(&self, other: &Rules) -> bool {
        (&self.shapes, &self.names, &self.roots) == (&other.shapes, &other.names, &other.roots)
    }
}

/// How much a formula asks of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ValueUse {
    Ignored,
    Equality,
    Order,
}

/// Calls `visit` with what the shape asks of keys.
fn key_uses(shape: &Shape, roles: &Roles, mut visit: impl FnMut(KeyId, ValueUse)) {
    let of_comparison = |comparison: Comparison| match comparison {
        Comparison::Equal | Comparison::NotEqual => ValueUse::Equality,
        _ => ValueUse::Order,
    };
    match *shape {
        Shape::Related(Relation::Value(sign), ..) => visit(KeyId::ONLY, of_comparison(sign)),
        Shape::Related(Relation::NextValue, ..) => visit(KeyId::ONLY, ValueUse::Order),
        Shape::Keys(sign, [(_, key), _]) => visit(key, of_comparison(sign)),
        Shape::Past(ref past) => {
            let keys = past.slicing().map_or(&[KeyId::ONLY][..], |slicing| &slicing.keys);
            keys.iter().for_each(|&key| visit(key, ValueUse::Equality));
            if let Past::Set(test, _) = past
                && let SetQuery::Key(pick, sign, key) = test.query
            {
                // Members that enter at one event are as old as their order says.
                let is_by_order = matches!(pick, Pick::Min | Pick::Max)
                    || test.set.slicing.has_shared_letters(roles);
                visit(key, if is_by_order { ValueUse::Order } else { of_comparison(sign) });
            }
        }
        _ => {}
    }
}
