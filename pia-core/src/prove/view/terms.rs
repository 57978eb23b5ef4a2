//! The terms of weakened rules. Most conditions become `true`, so constants are folded away.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::term::{Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::roles::Roles;

pub(super) const FALSE: Term = Term(0);
pub(super) const TRUE: Term = Term(1);

/// The engines recurse as deep as a term is, and are made for terms of this depth.
const MAX_DEPTH: usize = 512;

pub(super) const fn constant(truth: bool) -> Term {
    if truth { TRUE } else { FALSE }
}

pub(super) struct Terms {
    letters: usize,
    shapes: Vec<Shape>,
    depths: Vec<usize>,
    known: FxHashMap<Shape, Term>,
    /// The work that no meter has been charged for yet.
    unpaid: usize,
}

impl Terms {
    pub(super) fn new(letters: usize) -> Terms {
        let known = FxHashMap::default();
        let mut terms = Terms { letters, shapes: Vec::new(), depths: Vec::new(), known, unpaid: 0 };
        terms.add(Shape::Constant(false));
        terms.add(Shape::Constant(true));
        terms
    }

    pub(super) fn add(&mut self, shape: Shape) -> Term {
        self.unpaid += 2 + shape.parts().len();
        *self.known.entry(shape).or_insert_with_key(|shape| {
            let below = shape.parts().iter().map(|part| self.depths[part.index()] + 1).max();
            self.depths.push(below.unwrap_or(0));
            self.shapes.push(shape.clone());
            Term(self.shapes.len() as u32 - 1)
        })
    }

    /// The atom if `truth`, and else its negation.
    pub(super) fn literal(&mut self, atom: Shape, truth: bool) -> Term {
        let atom = self.add(atom);
        if truth { atom } else { self.add(Shape::Not(atom)) }
    }

    pub(super) fn history(&mut self, matcher: Option<Matcher>, var: Var) -> Term {
        matcher.map_or(TRUE, |matcher| self.add(Shape::Past(Past::History(Arc::new(matcher), var))))
    }

    /// The conjunction of the parts if `all`, and else their disjunction.
    pub(super) fn chain(&mut self, all: bool, parts: impl IntoIterator<Item = Term>) -> Term {
        let mut parts: Vec<Term> = parts.into_iter().filter(|&p| p != constant(all)).collect();
        self.unpaid += 1 + parts.len();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => constant(all),
            [only] => only,
            [first, ..] if first == constant(!all) => first,
            _ if all => self.add(Shape::And(parts.into())),
            _ => self.add(Shape::Or(parts.into())),
        }
    }

    pub(super) fn and(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.chain(true, parts)
    }

    pub(super) fn or(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        self.chain(false, parts)
    }

    /// `forall` if `all`, and else `exists`.
    pub(super) fn quantifier(&mut self, all: bool, var: Var, body: Term) -> Term {
        match all {
            _ if body == constant(all) => body,
            true => self.add(Shape::Forall(var, body)),
            false => self.add(Shape::Exists(var, body)),
        }
    }

    /// The event has one of the letters that pass the test.
    pub(super) fn among(&mut self, var: Var, test: impl Fn(Letter) -> bool) -> Term {
        self.unpaid += self.letters;
        let letters: Vec<Letter> = (0..self.letters).map(Letter::at).filter(|&l| test(l)).collect();
        if letters.len() == self.letters {
            return TRUE;
        }
        let tests: Vec<Term> = letters.iter().map(|&l| self.add(Shape::Letter(l, var))).collect();
        self.or(tests)
    }

    pub(super) fn pay(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let work = std::mem::take(&mut self.unpaid);
        meter.hold(16 * work)?;
        meter.spend(1 + work)
    }

    /// The rules with these sentences, and only the terms that they need. One that is too deep
    /// becomes `true`.
    pub(super) fn into_rules(self, roles: Roles, mut roots: Vec<Term>) -> Rules {
        let mut is_needed = vec![false; self.shapes.len()];
        for root in &mut roots {
            if self.depths[root.index()] > MAX_DEPTH {
                *root = TRUE;
            }
            is_needed[root.index()] = true;
        }
        for (index, shape) in self.shapes.iter().enumerate().rev() {
            if is_needed[index] {
                shape.parts().iter().for_each(|part| is_needed[part.index()] = true);
            }
        }
        let mut copies: Vec<Term> = Vec::new();
        let mut shapes = Vec::new();
        for (mut shape, is_needed) in self.shapes.into_iter().zip(is_needed) {
            copies.push(Term(shapes.len() as u32));
            if is_needed {
                shape.parts_mut().iter_mut().for_each(|part| *part = copies[part.index()]);
                shapes.push(shape);
            }
        }
        roots.iter_mut().for_each(|root| *root = copies[root.index()]);
        Rules::new(self.letters, roles, shapes, vec![String::new(); roots.len()], roots)
    }
}
