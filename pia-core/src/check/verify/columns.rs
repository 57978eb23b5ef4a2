//! The column of any term about one event: by its normal form if it has one, and else from its parts.

use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::circuit::{Circuit, Quantifier, quantifier, regions_of};
use super::passes::Passes;
use super::trace::{Column, Trace};
use crate::base::blocks::{has, ones, select, spread};
use crate::base::budget::{GaveUp, Meter};
use crate::model::evaluate::Evaluator;
use crate::model::regions::Regions;
use crate::model::term::{Free, Rules, Shape, Term};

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
            _ if matches!(self.rules.shape(term), Shape::Past(_)) => self.by_parts(term)?,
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
        passes.run(self.trace, self.meter, |_, events| {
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
            Shape::Past(ref past) => column = self.trace.column_of(past, self.meter)?,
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
        let (circuit, leaves) = self.body(search)?;
        let trace = self.trace;
        let home = event / 64;
        let mut truths = Vec::new();
        let distance = |other: &usize| (other.abs_diff(event), *other);
        let mut nearest: Option<usize> = None;
        for away in 0..trace.blocks() {
            if nearest.is_some_and(|other| other.abs_diff(event) + 64 <= 64 * away) {
                break;
            }
            let around = [home.checked_sub(away), Some(home + away)];
            for index in around.into_iter().flatten().filter(|&index| index < trace.blocks()) {
                self.meter.spend(4 + circuit.steps())?;
                let others = 64 * index..trace.len().min(64 * index + 64);
                let inputs = leaves.iter().map(|leaf| match leaf {
                    Leaf::Outer(column) => spread(has(column, event)),
                    Leaf::Bound(column) => column[index],
                    Leaf::Within(regions) => others.clone().rev().fold(0, |block, other| {
                        block << 1 | u64::from(regions.meets(trace.region(event, other)))
                    }),
                });
                let block = circuit.evaluate(inputs, &mut truths) ^ spread(!search.sought);
                let found = ones(block).map(|bit| others.start + bit as usize);
                let found = found.filter(|&other| other != event && other < others.end);
                nearest = found.chain(nearest).min_by_key(distance);
            }
        }
        Ok(nearest.unwrap_or(event))
    }
}
