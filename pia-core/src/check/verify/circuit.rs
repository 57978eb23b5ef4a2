//! The connectives of a term above chosen leaves, evaluated on many cases at once.

use std::ops::{BitAnd, BitOr, Not};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::regions::Regions;
use crate::model::term::{Rules, Shape, Term, Var};

/// The truths of a term in several cases, one case a bit.
pub(super) trait Truths:
    Copy + Not<Output = Self> + BitAnd<Output = Self> + BitOr<Output = Self>
{
}

impl<T: Copy + Not<Output = T> + BitAnd<Output = T> + BitOr<Output = T>> Truths for T {}

pub(super) struct Circuit<'a> {
    pub(super) leaves: Vec<Term>,
    /// Each gate comes after its parts, which are given by their place among the leaves and then the gates.
    pub(super) gates: Vec<(&'a Shape, Vec<usize>)>,
}

impl<'a> Circuit<'a> {
    /// Atoms and quantifiers are leaves, and so are the connectives that `is_leaf` picks.
    pub(super) fn new(rules: &'a Rules, root: Term, is_leaf: impl Fn(Term) -> bool) -> Circuit<'a> {
        let mut leaves = Vec::new();
        let mut gates = Vec::new();
        let mut seen = FxHashSet::default();
        let mut todo = vec![root];
        while let Some(term) = todo.pop() {
            let shape = rules.shape(term);
            if !seen.insert(term) {
                continue;
            }
            if shape.parts().is_empty() || quantifier(shape).is_some() || is_leaf(term) {
                leaves.push(term);
            } else {
                gates.push(term);
                todo.extend(shape.parts());
            }
        }
        gates.sort_unstable();
        let places: FxHashMap<Term, usize> =
            leaves.iter().chain(&gates).copied().zip(0..).collect();
        let wired = |&gate: &Term| {
            let shape = rules.shape(gate);
            (shape, shape.parts().iter().map(|part| places[part]).collect())
        };
        Circuit { leaves, gates: gates.iter().map(wired).collect() }
    }

    /// The steps that one evaluation is charged.
    pub(super) fn steps(&self) -> usize {
        1 + (self.leaves.len() + self.gates.iter().map(|gate| gate.1.len()).sum::<usize>()) / 8
    }

    /// The truths of the root, from those of the leaves. `truths` is scratch space.
    pub(super) fn evaluate<T: Truths>(
        &self,
        leaves: impl IntoIterator<Item = T>,
        truths: &mut Vec<T>,
    ) -> T {
        truths.clear();
        truths.extend(leaves);
        for (shape, parts) in &self.gates {
            let head = truths[parts[0]];
            let rest = parts[1..].iter().map(|&part| truths[part]);
            let truth = match shape {
                Shape::Not(_) => !head,
                _ => rest.fold(head, |left, right| connect(shape, left, right)),
            };
            truths.push(truth);
        }
        truths[truths.len() - 1]
    }
}

/// A connective on two truths. A negation ignores the second.
pub(super) fn connect<T: Truths>(shape: &Shape, left: T, right: T) -> T {
    match shape {
        Shape::Not(_) => !left,
        Shape::And(_) => left & right,
        Shape::Or(_) => left | right,
        Shape::Implies(_) => !left | right,
        _ => left & right | !left & !right,
    }
}

/// A quantifier, as a search for an event that gives its body the truth `sought`. The quantifier
/// has that same truth if there is one.
#[derive(Clone, Copy)]
pub(super) struct Quantifier {
    pub(super) var: Var,
    pub(super) body: Term,
    pub(super) sought: bool,
}

pub(super) fn quantifier(shape: &Shape) -> Option<Quantifier> {
    match *shape {
        Shape::Exists(var, body) => Some(Quantifier { var, body, sought: true }),
        Shape::Forall(var, body) => Some(Quantifier { var, body, sought: false }),
        _ => None,
    }
}

/// For a relation between two variables, where `var` may lie as seen from the other.
pub(super) fn regions_of(shape: &Shape, var: Var) -> Option<Regions> {
    match *shape {
        Shape::Related(_, first, second) if first == second => None,
        Shape::Related(relation, _, second) if second == var => Some(relation.regions()),
        Shape::Related(relation, ..) => Some(relation.regions().converse()),
        _ => None,
    }
}
