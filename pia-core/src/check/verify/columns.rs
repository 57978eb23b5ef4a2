//! The column of any term about one event: by its normal form if it has one, and else from its parts.

use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::circuit::{Circuit, Quantifier, quantifier, regions_of};
use super::passes::Passes;
use super::trace::{Column, Trace};
use crate::base::blocks::{has, insert, ones, select, spread};
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Join, Orderings};
use crate::model::evaluate::Evaluator;
use crate::model::regions::Regions;
use crate::model::term::{Free, Rules, Shape, Term};
use crate::words::keys::KeyId;

/// Works out columns on a trace, and remembers them.
pub(super) struct Columns<'a> {
    pub(super) rules: &'a Rules,
    pub(super) trace: &'a Trace,
    pub(super) meter: &'a mut Meter,
    checker: &'a Checker,
    known: FxHashMap<Term, Rc<Column>>,
    plain: Option<Evaluator<'a>>,
}

/// A leaf of a quantifier's body.
pub(super) enum Leaf {
    /// The leaf is about the outer event, or about none.
    Outer(Rc<Column>),
    /// The leaf is about the bound event.
    Bound(Rc<Column>),
    /// The bound event lies in these regions.
    Within(Regions),
    /// The first key, of the bound event, compares so with the second, of the outer event.
    Keys(KeyId, Orderings, KeyId),
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        rules: &'a Rules,
        checker: &'a Checker,
        trace: &'a Trace,
        meter: &'a mut Meter,
    ) -> Columns<'a> {
        Columns { rules, trace, meter, checker, known: FxHashMap::default(), plain: None }
    }

    /// The events of which a term with at most one free variable is true.
    pub(super) fn of(&mut self, term: Term) -> Result<Rc<Column>, GaveUp> {
        if let Some(column) = self.known.get(&term) {
            return Ok(Rc::clone(column));
        }
        self.meter.hold(64 + 8 * self.trace.blocks())?;
        let column = Rc::new(match quantifier(self.rules.shape(term)) {
            _ if matches!(self.rules.shape(term), Shape::Past(_) | Shape::Keys(..)) => {
                self.by_parts(term)?
            }
            _ if self.checker.forms[term.index()].is_some() => self.by_normal_form(term)?,
            Some(search) => self.by_kinds(search)?,
            None => self.by_parts(term)?,
        });
        self.known.insert(term, Rc::clone(&column));
        Ok(column)
    }

    /// The truth of a term about an event, or of a closed term.
    pub(super) fn truth(&mut self, term: Term, event: Option<usize>) -> Result<bool, GaveUp> {
        self.meter.spend(1)?;
        // The empty word has no event whose bit could hold the answer.
        if self.trace.len() == 0 {
            let plain = self.plain.get_or_insert_with(|| Evaluator::new(self.rules, &[]));
            return Ok(plain.sentence(term));
        }
        Ok(has(&self.of(term)?, event.unwrap_or(0)))
    }

    fn by_normal_form(&mut self, term: Term) -> Result<Column, GaveUp> {
        let negation = self.checker.forms[term.index()].map(|form| form.negated());
        let mut column = Column::new();
        let passes = Passes::new(&self.checker.normal, negation.as_slice());
        self.meter.spend(8 * passes.len())?;
        passes.run(self.rules, self.trace, self.meter, |_, events| {
            column = events.to_vec();
            ControlFlow::Continue(())
        })?;
        Ok(column)
    }

    fn by_parts(&mut self, term: Term) -> Result<Column, GaveUp> {
        let mut column = self.trace.constant(match *self.rules.shape(term) {
            Shape::Related(relation, ..) => relation.regions().meets(Regions::ITSELF),
            ref shape => *shape == Shape::Constant(true),
        });
        self.meter.spend(self.trace.pass())?;
        match *self.rules.shape(term) {
            Shape::Constant(_) | Shape::Related(..) => {}
            Shape::Past(ref past) => column = self.trace.column_of(past, self.rules, self.meter)?,
            Shape::Keys(sign, [(_, first), (_, second)]) => {
                let key = |event: usize, key: KeyId| self.trace.key(event, key, &self.rules.roles);
                let events = 0..self.trace.len();
                let passing =
                    events.filter(|&event| sign.admits(key(event, first).cmp(&key(event, second))));
                passing.for_each(|event| insert(&mut column, event));
            }
            Shape::Letter(only, _) => {
                select(&mut column, &self.trace.letters, |letter| letter == only)
            }
            _ => {
                let circuit = Circuit::new(self.rules, term, |part| part != term);
                let mut parts = Vec::new();
                let mut truths = Vec::new();
                for &part in &circuit.leaves {
                    parts.push(self.of(part)?);
                }
                self.meter.spend(circuit.steps() * column.len())?;
                for (index, block) in column.iter_mut().enumerate() {
                    *block = circuit.evaluate(parts.iter().map(|part| part[index]), &mut truths);
                }
                self.trace.clip(&mut column);
            }
        }
        Ok(column)
    }

    /// A quantifier's body, down to its parts about one event.
    pub(super) fn body(&mut self, search: Quantifier) -> Result<(Circuit<'a>, Vec<Leaf>), GaveUp> {
        let rules = self.rules;
        let circuit =
            Circuit::new(rules, search.body, |term| rules.free[term.index()] != Free::BOTH);
        self.meter.spend(16 * circuit.steps())?;
        let mut leaves = Vec::new();
        for &term in &circuit.leaves {
            if let Some((key, own, orderings)) =
                Join::comparison(rules.shape(term), search.var, true)
            {
                leaves.push(Leaf::Keys(key, orderings, own));
                continue;
            }
            leaves.push(match regions_of(rules.shape(term), search.var) {
                Some(regions) => Leaf::Within(regions),
                None if rules.free[term.index()].has(search.var) => Leaf::Bound(self.of(term)?),
                None => Leaf::Outer(self.of(term)?),
            });
        }
        Ok((circuit, leaves))
    }

    /// What the search finds from `event`: the nearest other event, and else the event itself.
    pub(super) fn nearest(&mut self, search: Quantifier, event: usize) -> Result<usize, GaveUp> {
        let body = self.body(search)?;
        let blocks = self.trace.blocks();
        let home = event / 64;
        let mut truths = Vec::new();
        let distance = |other: &usize| (other.abs_diff(event), *other);
        let mut nearest: Option<usize> = None;
        for away in 0..blocks {
            if nearest.is_some_and(|other| other.abs_diff(event) + 64 <= 64 * away) {
                break;
            }
            let around = [home.checked_sub(away), Some(home + away)];
            for index in around.into_iter().flatten().filter(|&index| index < blocks) {
                let block = self.found(search, &body, event, index, &mut truths)?;
                let found = ones(block).map(|bit| 64 * index + bit as usize);
                nearest = found.filter(|&other| other != event).chain(nearest).min_by_key(distance);
            }
        }
        Ok(nearest.unwrap_or(event))
    }

    /// The column of a quantifier, by trying every pair of events.
    pub(super) fn by_pairs(
        &mut self,
        search: Quantifier,
        body: &(Circuit, Vec<Leaf>),
    ) -> Result<Column, GaveUp> {
        let mut column = self.trace.constant(false);
        let mut truths = Vec::new();
        for event in 0..self.trace.len() {
            for index in 0..self.trace.blocks() {
                if self.found(search, body, event, index, &mut truths)? != 0 {
                    insert(&mut column, event);
                    break;
                }
            }
        }
        if !search.sought {
            self.trace.invert(&mut column);
        }
        Ok(column)
    }

    /// The events of the block with this index that the search finds from `event`.
    fn found(
        &mut self,
        search: Quantifier,
        (circuit, leaves): &(Circuit, Vec<Leaf>),
        event: usize,
        index: usize,
        truths: &mut Vec<u64>,
    ) -> Result<u64, GaveUp> {
        let (trace, roles) = (self.trace, &self.rules.roles);
        let compared = leaves.iter().filter(|leaf| matches!(leaf, Leaf::Keys(..))).count();
        self.meter.spend(4 + circuit.steps() + 16 * compared)?;
        let others = 64 * index..trace.len().min(64 * index + 64);
        let such_that = |test: &dyn Fn(usize) -> bool| {
            others.clone().rev().fold(0, |block, other| block << 1 | u64::from(test(other)))
        };
        let inputs = leaves.iter().map(|leaf| match *leaf {
            Leaf::Outer(ref column) => spread(has(column, event)),
            Leaf::Bound(ref column) => column[index],
            Leaf::Within(regions) => such_that(&|other| regions.meets(trace.region(event, other))),
            Leaf::Keys(key, orderings, own) => {
                let own = trace.key(event, own, roles);
                such_that(&|other| orderings.has(trace.key(other, key, roles).cmp(&own)))
            }
        });
        Ok((circuit.evaluate(inputs, truths) ^ spread(!search.sought))
            & u64::MAX >> (64 - others.len()))
    }
}
