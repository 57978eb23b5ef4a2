//! The data words of up to some length, as a circuit.
//!
//! Events stand in *slots* in the order of their values, so equal and next values follow from where
//! layers end. Positions are a further order on the slots. Within a layer the slots are sorted by
//! letter, or by position if there are patterns. Every data word can be written so, and has few ways
//! to be: that makes it quick to show that no short model exists.

use std::cmp::Ordering::{Equal, Greater, Less};

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::term::{Relation, Rules, Shape, Term, ValueUse, Var};
use crate::prove::translation::Wanted;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

pub(super) struct Bounded {
    pub(super) circuit: Circuit,
    /// By slot, whether it has an event. The first does, and the empty ones come last.
    filled: Vec<Lit>,
    /// By slot and letter.
    letters: Vec<Vec<Lit>>,
    /// By slot and earlier slot: whether they are in one layer, and in neighbouring ones.
    same: Vec<Vec<Lit>>,
    next: Vec<Vec<Lit>>,
    /// By slot and slot, whether the first is left of the second.
    left: Vec<Vec<Lit>>,
    /// By term and the slots of its free variables.
    truths: FxHashMap<(Term, [u8; 2]), Lit>,
}

impl Bounded {
    /// There must be a letter, and from 1 to 255 slots.
    pub(super) fn new(rules: &Rules, slots: usize, meter: &mut Meter) -> Result<Bounded, GaveUp> {
        let mut circuit = Circuit::new();
        let truth = circuit.truth;
        let mut filled = vec![truth];
        for slot in 1..slots {
            filled.push(circuit.input());
            circuit.clause([!filled[slot], filled[slot - 1]]);
        }
        let has_values = rules.value_use() != ValueUse::Ignored;
        let by_position = !has_values || rules.shapes.iter().any(|shape| shape.matcher().is_some());
        let mut same: Vec<Vec<Lit>> = Vec::new();
        let mut next: Vec<Vec<Lit>> = Vec::new();
        let mut letters = Vec::new();
        let mut previous: Vec<Lit> = Vec::new();
        for slot in 0..slots {
            let joins = if has_values && slot > 0 { circuit.input() } else { truth };
            circuit.clause([joins, filled[slot]]);
            let mut rows = [Vec::new(), Vec::new()];
            for earlier in 0..slot {
                let (was_same, was_next) = (same[slot - 1][earlier], next[slot - 1][earlier]);
                rows[0].push(circuit.and([was_same, joins]));
                let ways = [circuit.and([was_next, joins]), circuit.and([was_same, !joins])];
                rows[1].push(circuit.or(ways));
            }
            same.push([&rows[0][..], &[truth]].concat());
            next.push([&rows[1][..], &[!truth]].concat());
            // By letter, whether the slot has this one or a later one.
            let from = circuit.ladder(rules.letters);
            if !by_position {
                previous.iter().zip(&from).for_each(|(&before, &now)| {
                    circuit.clause([!joins, !filled[slot], !before, now])
                });
            }
            circuit.clause([filled[slot], !from[1]]);
            letters.push(
                from.windows(2)
                    .map(|pair| circuit.and([pair[0], !pair[1], filled[slot]]))
                    .collect::<Vec<_>>(),
            );
            previous = from;
            circuit.pay(meter)?;
        }
        let mut left = vec![vec![!truth; slots]; slots];
        for slot in 0..slots {
            for earlier in 0..slot {
                let is_left = if has_values { circuit.input() } else { truth };
                left[earlier][slot] = is_left;
                left[slot][earlier] = !is_left;
                circuit.clause([filled[slot], is_left]);
                if by_position {
                    circuit.clause([!same[slot][earlier], is_left]);
                }
                for first in (0..earlier).filter(|_| has_values) {
                    let cycle = [left[first][earlier], is_left, left[slot][first]];
                    circuit.clause(cycle);
                    circuit.clause(cycle.map(|edge| !edge));
                }
            }
            circuit.pay(meter)?;
        }
        let mut bounded =
            Bounded { circuit, filled, letters, same, next, left, truths: FxHashMap::default() };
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
        for slot in 0..self.slots() {
            for earlier in 0..slot {
                let (same, left) = (self.same[slot][earlier], self.left[earlier][slot]);
                let empty = !self.filled[slot];
                self.circuit.clause([!keyless[slot], keyless[earlier]]);
                self.circuit.clause([!keyless[slot], same]);
                self.circuit.clause([!keyless[earlier], !same, keyless[slot], empty]);
                for one in [reset[slot], reset[earlier]] {
                    self.circuit.clause([!one, !same, empty]);
                    self.circuit.clause([!one, keyless[earlier], left]);
                }
            }
        }
    }

    pub(super) fn slots(&self) -> usize {
        self.filled.len()
    }

    /// What to assume for a word of at most `len` events with the wanted truths, in that order.
    pub(super) fn assumptions(
        &mut self,
        rules: &Rules,
        wanted: &[Wanted],
        len: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Lit>, GaveUp> {
        let mut assumptions = Vec::new();
        for &(rule, truth) in wanted {
            let holds = self.truth(rules, rules.roots[rule], [0, 0], meter)?;
            assumptions.push(if truth { holds } else { !holds });
        }
        assumptions.extend(self.filled.get(len).map(|&filled| !filled));
        Ok(assumptions)
    }

    /// The word of the solution that was just found.
    pub(super) fn word(&self) -> DataWord {
        let is_true = |&literal: &Lit| self.circuit.is_true(literal);
        let len = self.filled.iter().take_while(|filled| is_true(filled)).count();
        let mut events = vec![(Letter::at(0), 0); len];
        let mut layer = 0;
        for slot in 0..len {
            layer += usize::from(slot > 0 && !is_true(&self.same[slot][slot - 1]));
            let position = (0..len).filter(|&other| is_true(&self.left[other][slot])).count();
            events[position] =
                (Letter::at(self.letters[slot].iter().position(is_true).unwrap_or(0)), layer);
        }
        DataWord::new(events)
    }

    /// The recursion is as deep as the term.
    fn truth(
        &mut self,
        rules: &Rules,
        term: Term,
        at: [u8; 2],
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        let free = rules.free[term.index()];
        let at = [Var::X, Var::Y].map(|var| if free.has(var) { at[var as usize] } else { 0 });
        if let Some(&known) = self.truths.get(&(term, at)) {
            return Ok(known);
        }
        let slot = |var: Var| usize::from(at[var as usize]);
        let shape = rules.shape(term);
        let mut parts = Vec::new();
        if let Shape::Exists(var, body) | Shape::Forall(var, body) = *shape {
            for other in 0..self.slots() {
                let mut at = at;
                at[var as usize] = other as u8;
                let holds = self.truth(rules, body, at, meter)?;
                let serves = if matches!(shape, Shape::Exists(..)) { holds } else { !holds };
                parts.push(self.circuit.and([serves, self.filled[other]]));
            }
        } else {
            for &part in shape.parts() {
                parts.push(self.truth(rules, part, at, meter)?);
            }
        }
        let truth = match shape {
            &Shape::Constant(truth) => self.circuit.constant(truth),
            &Shape::Letter(letter, var) => self.letters[slot(var)][letter.index()],
            &Shape::Related(relation, first, second) => {
                self.related(relation, slot(first), slot(second))
            }
            Shape::History(matcher, var) => {
                for (slot, matches) in (0..).zip(self.matches(matcher, meter)?) {
                    let mut at = [0, 0];
                    at[*var as usize] = slot;
                    self.truths.insert((term, at), matches);
                }
                self.truths[&(term, at)]
            }
            Shape::EachValue(matcher) => {
                for (slot, matches) in self.matches(matcher, meter)?.into_iter().enumerate() {
                    let joins =
                        self.same.get(slot + 1).map(|same| [same[slot], self.filled[slot + 1]]);
                    let goes_on = self.circuit.and(joins.unwrap_or([!self.circuit.truth; 2]));
                    parts.push(self.circuit.or([!self.filled[slot], goes_on, matches]));
                }
                self.circuit.and(parts)
            }
            Shape::Not(_) => !parts[0],
            Shape::And(_) => self.circuit.and(parts),
            Shape::Or(_) | Shape::Exists(..) => self.circuit.or(parts),
            Shape::Forall(..) => !self.circuit.or(parts),
            Shape::Implies(_) => self.circuit.or([!parts[0], parts[1]]),
            Shape::Iff(_) => {
                let both = [
                    self.circuit.and([parts[0], parts[1]]),
                    self.circuit.and([!parts[0], !parts[1]]),
                ];
                self.circuit.or(both)
            }
        };
        self.truths.insert((term, at), truth);
        self.circuit.pay(meter)?;
        Ok(truth)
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

    /// By slot, whether its history matches.
    fn matches(&mut self, matcher: &Matcher, meter: &mut Meter) -> Result<Vec<Lit>, GaveUp> {
        let circuit = &mut self.circuit;
        let mut stages = vec![!circuit.truth; matcher.states().len()];
        let mut matches = Vec::new();
        for slot in 0..self.filled.len() {
            let joins =
                slot.checked_sub(1).map_or(!circuit.truth, |before| self.same[slot][before]);
            let mut by_column = vec![Vec::new(); matcher.width];
            for (&column, &has) in matcher.columns.iter().zip(&self.letters[slot]) {
                by_column[usize::from(column)].push(has);
            }
            let columns: Vec<Lit> =
                by_column.into_iter().map(|letters| circuit.or(letters)).collect();
            let mut ways = vec![Vec::new(); stages.len()];
            for (stage, row) in matcher.states().zip(matcher.table.chunks(matcher.width)) {
                let kept = circuit.and([stages[stage], joins]);
                let before =
                    if stage == DfaState::START { circuit.or([kept, !joins]) } else { kept };
                for (&target, &column) in row.iter().zip(&columns) {
                    ways[target].push(circuit.and([before, column]));
                }
                circuit.pay(meter)?;
            }
            stages = ways.into_iter().map(|ways| circuit.or(ways)).collect();
            matches.push(
                circuit.or(matcher
                    .states()
                    .filter(|&s| matcher.accepts(s))
                    .map(|stage| stages[stage])),
            );
        }
        Ok(matches)
    }
}
