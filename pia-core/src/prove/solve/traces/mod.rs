//! The traces of up to some length, as a circuit, for rules of any kind.
//!
//! `bounded` numbers events by value, which only one key allows. Here they are numbered by position,
//! so that the state of a slice follows from the one before. Nothing is left open: the solutions are
//! exactly the traces that give the rules their truths.

mod events;
mod slices;
#[cfg(test)]
mod tests;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use super::grounding::{Grounding, Truths};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::slicing::Slicing;
use crate::model::term::{Comparison, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;
pub(super) use events::Events;
use slices::Slices;

pub(super) struct Traces {
    events: Events,
    slices: FxHashMap<Slicing, Slices>,
    truths: Truths,
}

impl Traces {
    /// The alphabet must have a letter, and the capacity must be from 1 to 255 events.
    pub(super) fn new(rules: &Rules, capacity: usize, meter: &mut Meter) -> Result<Traces, GaveUp> {
        let events = Events::new(rules, capacity, meter)?;
        Ok(Traces { events, slices: FxHashMap::default(), truths: Truths::default() })
    }

    pub(super) fn bytes(&self) -> usize {
        self.events.circuit.bytes
    }

    /// The events of the solution that was just found, each with the values of its keys.
    pub(super) fn solution(&self, rules: &Rules) -> Vec<(Letter, Vec<usize>)> {
        self.events.solution(rules)
    }

    /// Builds the slices of a pattern, unless an earlier term has.
    fn slice(&mut self, slicing: &Slicing, meter: &mut Meter) -> Result<(), GaveUp> {
        if !self.slices.contains_key(slicing) {
            self.slices.insert(slicing.clone(), Slices::new(&mut self.events, slicing, meter)?);
        }
        Ok(())
    }

    fn values(&mut self, sign: Comparison, first: usize, second: usize) -> Lit {
        self.events.compare(sign, (first, KeyId::ONLY), (second, KeyId::ONLY))
    }

    fn related(&mut self, relation: Relation, first: usize, second: usize) -> Lit {
        match relation {
            Relation::Position(sign) => {
                self.events.circuit.constant(sign.admits(first.cmp(&second)))
            }
            Relation::Value(sign) => self.values(sign, first, second),
            Relation::NextValue => {
                let mut needs = vec![self.values(Comparison::Less, first, second)];
                for other in 0..self.events.capacity() {
                    let is_between = [
                        self.events.filled[other],
                        self.values(Comparison::Less, first, other),
                        self.values(Comparison::Less, other, second),
                    ];
                    needs.push(!self.events.circuit.and(is_between));
                }
                self.events.circuit.and(needs)
            }
        }
    }

    /// The events of this one's layer, among the first `len`, match.
    fn layer_matches(
        &mut self,
        matcher: &Matcher,
        event: usize,
        len: usize,
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        let inside: Vec<Lit> =
            (0..len).map(|other| self.values(Comparison::Equal, event, other)).collect();
        Ok(self.events.run(matcher, &inside, meter)?[len])
    }
}

impl Grounding for Traces {
    fn parts(&mut self) -> (&mut Circuit, &[Lit], &mut Truths) {
        (&mut self.events.circuit, &self.events.filled, &mut self.truths)
    }

    fn atom(
        &mut self,
        rules: &Rules,
        term: Term,
        at: [u8; 2],
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        let event = |var: Var| usize::from(at[var as usize]);
        let capacity = self.events.capacity();
        Ok(match *rules.shape(term) {
            Shape::Letter(letter, var) => self.events.letters[event(var)][letter.index()],
            Shape::Related(relation, first, second) => {
                self.related(relation, event(first), event(second))
            }
            Shape::Keys(sign, sides) => {
                let [left, right] = sides.map(|(var, key)| (event(var), key));
                self.events.compare(sign, left, right)
            }
            Shape::Past(Past::History(ref matcher, var)) => {
                self.layer_matches(matcher, event(var), event(var) + 1, meter)?
            }
            Shape::Past(Past::EachValue(ref matcher)) => {
                let mut fine = Vec::new();
                for event in 0..capacity {
                    let matches = self.layer_matches(matcher, event, capacity, meter)?;
                    fine.push(self.events.circuit.or([!self.events.filled[event], matches]));
                }
                self.events.circuit.and(fine)
            }
            Shape::Past(Past::EachSlice(ref slicing)) if slicing.keys.is_empty() => {
                let inside = vec![self.events.circuit.truth; capacity];
                self.events.run(&slicing.matcher, &inside, meter)?[capacity]
            }
            Shape::Past(Past::EachSlice(ref slicing)) => {
                self.slice(slicing, meter)?;
                self.slices[&**slicing].all_match(&mut self.events)
            }
            Shape::Past(Past::Set(ref test, var)) => {
                self.slice(&test.set.slicing, meter)?;
                let by_event =
                    self.slices[&test.set.slicing].test(&mut self.events, test, meter)?;
                self.record(term, var, by_event, at)
            }
            _ => unreachable!("the other shapes are no atoms"),
        })
    }
}
