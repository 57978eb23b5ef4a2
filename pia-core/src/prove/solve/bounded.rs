//! The data words of up to some length, as a circuit.
//!
//! The events are numbered in the order of their values, so equal and next values follow from where
//! layers end. Their positions are a second order, which the SAT solver chooses. Within a layer the
//! events are numbered by letter, or by position if there are patterns. Every data word can be
//! written so, and in only a few ways, which makes it quick to show that no short model exists.

use std::cmp::Ordering::{Equal, Greater, Less};

use batsat::Lit;

use super::circuit::Circuit;
use super::grounding::{Grounding, Truths};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::term::{Free, Relation, Rules, Shape, Term, ValueUse, Var};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// The capacities, in events, of the circuits that the solver builds.
pub(super) const SIZES: [usize; 5] = [2, 5, 9, 14, 20];

pub(super) struct Bounded {
    pub(super) circuit: Circuit,
    /// `filled[e]` says that the word has an event number `e`. It has the first, and the missing
    /// ones come last.
    filled: Vec<Lit>,
    /// `letters[e][l]` says that event `e` exists and has letter `l`.
    letters: Vec<Vec<Lit>>,
    /// `same[e][d]`, for `d <= e`, says that the two events are in one layer.
    same: Vec<Vec<Lit>>,
    /// `next[e][d]`, for `d <= e`, says that `e` is in the layer just above that of `d`.
    next: Vec<Vec<Lit>>,
    /// `left[d][e]` says that `d` is left of `e`.
    left: Vec<Vec<Lit>>,
    truths: Truths,
}

impl Bounded {
    /// About the number of steps that it takes to build a circuit with this capacity.
    pub(super) fn build_cost(rules: &Rules, capacity: usize) -> u64 {
        let gates = rules.shapes.iter().zip(&rules.free).map(|(shape, &free)| {
            let transitions = shape.matcher().map_or(0, |matcher| matcher.table.len());
            if free == Free::BOTH {
                capacity * capacity * shape.parts().len()
            } else {
                capacity * (1 + 4 * transitions)
            }
        });
        4 * (gates.sum::<usize>() + capacity * rules.letters + capacity.pow(3) / 2) as u64
    }

    /// The alphabet must have a letter, and the capacity must be from 1 to 255 events.
    pub(super) fn new(
        rules: &Rules,
        capacity: usize,
        meter: &mut Meter,
    ) -> Result<Bounded, GaveUp> {
        let mut circuit = Circuit::new();
        let truth = circuit.truth;
        let mut filled = vec![truth];
        for event in 1..capacity {
            filled.push(circuit.input());
            circuit.clause([!filled[event], filled[event - 1]]);
        }
        let has_values = rules.value_use() != ValueUse::Ignored;
        let by_position = !has_values || rules.shapes.iter().any(|shape| shape.matcher().is_some());
        let mut same: Vec<Vec<Lit>> = Vec::new();
        let mut next: Vec<Vec<Lit>> = Vec::new();
        let mut letters = Vec::new();
        let mut previous: Vec<Lit> = Vec::new();
        for event in 0..capacity {
            let joins = if has_values && event > 0 { circuit.input() } else { truth };
            circuit.clause([joins, filled[event]]);
            let mut same_row = Vec::new();
            let mut next_row = Vec::new();
            for earlier in 0..event {
                let (was_same, was_next) = (same[event - 1][earlier], next[event - 1][earlier]);
                same_row.push(circuit.and([was_same, joins]));
                let ways = [circuit.and([was_next, joins]), circuit.and([was_same, !joins])];
                next_row.push(circuit.or(ways));
            }
            same_row.push(truth);
            next_row.push(!truth);
            same.push(same_row);
            next.push(next_row);
            // `from[l]` says that the event has letter `l` or a later one.
            let from = circuit.order_encoding(rules.letters);
            if !by_position {
                previous.iter().zip(&from).for_each(|(&before, &now)| {
                    circuit.clause([!joins, !filled[event], !before, now])
                });
            }
            circuit.clause([filled[event], !from[1]]);
            letters.push(
                from.windows(2)
                    .map(|pair| circuit.and([pair[0], !pair[1], filled[event]]))
                    .collect::<Vec<_>>(),
            );
            previous = from;
            circuit.pay(meter)?;
        }
        let mut left = vec![vec![!truth; capacity]; capacity];
        for event in 0..capacity {
            for earlier in 0..event {
                let is_left = if has_values { circuit.input() } else { truth };
                left[earlier][event] = is_left;
                left[event][earlier] = !is_left;
                circuit.clause([filled[event], is_left]);
                if by_position {
                    circuit.clause([!same[event][earlier], is_left]);
                }
                for first in (0..earlier).filter(|_| has_values) {
                    let cycle = [left[first][earlier], is_left, left[event][first]];
                    circuit.clause(cycle);
                    circuit.clause(cycle.map(|edge| !edge));
                }
            }
            circuit.pay(meter)?;
        }
        let mut bounded =
            Bounded { circuit, filled, letters, same, next, left, truths: Truths::default() };
        if has_values && !rules.roles.all_keyed() {
            bounded.keep_roles(rules);
        }
        Ok(bounded)
    }

    /// Keyless events make the lowest layer. A reset is alone in its layer, and parts the others by
    /// position as it does by value.
    fn keep_roles(&mut self, rules: &Rules) {
        let [keyless, reset] = [Role::Keyless, Role::Reset].map(|role| {
            let has_role = |letters: &Vec<Lit>| {
                self.circuit.or(rules.roles.letters(role).map(|l| letters[l.index()]))
            };
            self.letters.iter().map(has_role).collect::<Vec<_>>()
        });
        for event in 0..self.capacity() {
            for earlier in 0..event {
                let (same, left) = (self.same[event][earlier], self.left[earlier][event]);
                let empty = !self.filled[event];
                self.circuit.clause([!keyless[event], keyless[earlier]]);
                self.circuit.clause([!keyless[event], same]);
                self.circuit.clause([!keyless[earlier], !same, keyless[event], empty]);
                for one in [reset[event], reset[earlier]] {
                    self.circuit.clause([!one, !same, empty]);
                    self.circuit.clause([!one, keyless[earlier], left]);
                }
            }
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.filled.len()
    }

    /// The word of the solution that was just found.
    pub(super) fn word(&self) -> DataWord {
        let is_true = |&literal: &Lit| self.circuit.is_true(literal);
        let len = self.filled.iter().take_while(|filled| is_true(filled)).count();
        let mut events = vec![(Letter::at(0), 0); len];
        let mut layer = 0;
        for event in 0..len {
            layer += usize::from(event > 0 && !is_true(&self.same[event][event - 1]));
            let position = (0..len).filter(|&other| is_true(&self.left[other][event])).count();
            events[position] =
                (Letter::at(self.letters[event].iter().position(is_true).unwrap_or(0)), layer);
        }
        DataWord::new(events)
    }

    fn related(&mut self, relation: Relation, first: usize, second: usize) -> Lit {
        let order = first.cmp(&second);
        let same = self.same[first.max(second)][first.min(second)];
        // Each relation has one truth if a literal is true, and one if it is false.
        let (literal, truths) = match relation {
            Relation::NextValue if order.is_lt() => (self.next[second][first], [true, false]),
            Relation::NextValue => (same, [false, false]),
            Relation::Value(comparison) => {
                (same, [Equal, order].map(|order| comparison.admits(order)))
            }
            Relation::Position(comparison) if order.is_eq() => {
                (same, [comparison.admits(order); 2])
            }
            Relation::Position(comparison) => {
                (self.left[first][second], [Less, Greater].map(|order| comparison.admits(order)))
            }
        };
        match truths {
            [true, false] => literal,
            [false, true] => !literal,
            [both, _] => self.circuit.constant(both),
        }
    }

    /// For each event, the literal which says that its history matches.
    fn matches(&mut self, matcher: &Matcher, meter: &mut Meter) -> Result<Vec<Lit>, GaveUp> {
        let circuit = &mut self.circuit;
        let mut dfa_states = vec![!circuit.truth; matcher.states().len()];
        let mut matches = Vec::new();
        for event in 0..self.filled.len() {
            let joins =
                event.checked_sub(1).map_or(!circuit.truth, |before| self.same[event][before]);
            let mut by_column = vec![Vec::new(); matcher.width];
            for (&column, &has) in matcher.columns.iter().zip(&self.letters[event]) {
                by_column[usize::from(column)].push(has);
            }
            let columns: Vec<Lit> =
                by_column.into_iter().map(|letters| circuit.or(letters)).collect();
            let mut ways = vec![Vec::new(); dfa_states.len()];
            for (dfa_state, row) in matcher.states().zip(matcher.table.chunks(matcher.width)) {
                let kept = circuit.and([dfa_states[dfa_state], joins]);
                let before =
                    if dfa_state == DfaState::START { circuit.or([kept, !joins]) } else { kept };
                for (&target, &column) in row.iter().zip(&columns) {
                    ways[target].push(circuit.and([before, column]));
                }
                circuit.pay(meter)?;
            }
            dfa_states = ways.into_iter().map(|ways| circuit.or(ways)).collect();
            matches.push(
                circuit.or(matcher
                    .states()
                    .filter(|&s| matcher.accepts(s))
                    .map(|dfa_state| dfa_states[dfa_state])),
            );
        }
        Ok(matches)
    }
}

impl Grounding for Bounded {
    fn parts(&mut self) -> (&mut Circuit, &[Lit], &mut Truths) {
        (&mut self.circuit, &self.filled, &mut self.truths)
    }

    fn atom(
        &mut self,
        rules: &Rules,
        term: Term,
        at: [u8; 2],
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        let event = |var: Var| usize::from(at[var as usize]);
        Ok(match *rules.shape(term) {
            Shape::Letter(letter, var) => self.letters[event(var)][letter.index()],
            Shape::Related(relation, first, second) => {
                self.related(relation, event(first), event(second))
            }
            Shape::Past(Past::History(ref matcher, var)) => {
                let by_event = self.matches(matcher, meter)?;
                self.record(term, var, by_event, at)
            }
            Shape::Past(Past::EachValue(ref matcher)) => {
                let mut parts = Vec::new();
                for (event, matches) in self.matches(matcher, meter)?.into_iter().enumerate() {
                    let joins =
                        self.same.get(event + 1).map(|same| [same[event], self.filled[event + 1]]);
                    let goes_on = self.circuit.and(joins.unwrap_or([!self.circuit.truth; 2]));
                    parts.push(self.circuit.or([!self.filled[event], goes_on, matches]));
                }
                self.circuit.and(parts)
            }
            _ => return Err(GaveUp::UnsupportedKeys("the solver for one key")),
        })
    }
}
