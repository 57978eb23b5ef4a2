//! Patterns and sets, as gates.
//!
//! Each event runs the pattern on the slice of its own tuple, over the whole trace. A member of a
//! set is represented by the first event that has it in full.

use std::cmp::Ordering::{Equal, Greater, Less};

use batsat::Lit;

use super::events::Events;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::set::{Pick, SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::model::term::Comparison;
use crate::words::keys::KeyId;

/// The slices of one pattern.
pub(super) struct Slices {
    /// `firsts[e]` says that `e` is the first named event to have its tuple in full.
    firsts: Vec<Lit>,
    /// `matches[e][n]` says that the slice of the tuple of `e` matches after `n` events.
    matches: Vec<Vec<Lit>>,
}

impl Events {
    /// For each number of events from 0, whether those of them that are `inside` match.
    pub(super) fn run(
        &mut self,
        matcher: &Matcher,
        inside: &[Lit],
        meter: &mut Meter,
    ) -> Result<Vec<Lit>, GaveUp> {
        let circuit = &mut self.circuit;
        let mut states: Vec<Lit> =
            matcher.states().map(|state| circuit.constant(state == DfaState::START)).collect();
        let mut matches = vec![circuit.constant(matcher.accepts(DfaState::START))];
        for (letters, &inside) in self.letters.iter().zip(inside) {
            let mut by_column = vec![Vec::new(); matcher.width];
            for (&column, &has) in matcher.columns.iter().zip(letters) {
                by_column[usize::from(column)].push(has);
            }
            let mut columns = Vec::new();
            for letters in by_column.into_iter().skip(1) {
                let has = circuit.or(letters);
                columns.push(circuit.and([has, inside]));
            }
            let is_skipped = !circuit.or(columns.iter().copied());
            columns.insert(0, is_skipped);
            meter.spend(letters.len() / 4 + states.len())?;

            let mut ways = vec![Vec::new(); states.len()];
            for (&before, row) in states.iter().zip(matcher.table.chunks(matcher.width)) {
                if before != !circuit.truth {
                    for (&target, &column) in row.iter().zip(&columns) {
                        ways[target].push(circuit.and([before, column]));
                    }
                    circuit.pay(meter)?;
                }
            }
            states = ways.into_iter().map(|ways| circuit.or(ways)).collect();
            let accepting = matcher.states().filter(|&state| matcher.accepts(state));
            matches.push(circuit.or(accepting.map(|state| states[state])));
        }
        Ok(matches)
    }
}

impl Slices {
    /// The pattern must have a key.
    pub(super) fn new(
        events: &mut Events,
        slicing: &Slicing,
        meter: &mut Meter,
    ) -> Result<Slices, GaveUp> {
        let mut slices = Slices { firsts: Vec::new(), matches: Vec::new() };
        let mut in_full: Vec<Lit> = Vec::new();
        for event in 0..events.capacity() {
            let mut inside = Vec::new();
            for other in 0..events.capacity() {
                let mut agreements = Vec::new();
                for &key in &slicing.keys {
                    let ways = [!events.has((other, key)), events.same((event, key), (other, key))];
                    agreements.push(events.circuit.or(ways));
                }
                inside.push(events.circuit.and(agreements));
            }
            let named = slicing.matcher.named().map(|letter| events.letters[event][letter.index()]);
            let mut needs = vec![events.circuit.or(named)];
            needs.extend(slicing.keys.iter().map(|&key| events.has((event, key))));
            let is_full = events.circuit.and(needs);
            let mut needs = vec![is_full];
            needs.extend(in_full.iter().zip(&inside).map(|(&a, &b)| !events.circuit.and([a, b])));
            in_full.push(is_full);
            slices.firsts.push(events.circuit.and(needs));
            slices.matches.push(events.run(&slicing.matcher, &inside, meter)?);
        }
        Ok(slices)
    }

    /// Every slice matches at the end.
    pub(super) fn all_match(&self, events: &mut Events) -> Lit {
        let end = events.capacity();
        let slices = self.firsts.iter().zip(&self.matches);
        let fine: Vec<Lit> =
            slices.map(|(&first, by)| events.circuit.or([!first, by[end]])).collect();
        events.circuit.and(fine)
    }

    /// For each event, whether the test is true just before it.
    pub(super) fn test(
        &self,
        events: &mut Events,
        test: &SetTest,
        meter: &mut Meter,
    ) -> Result<Vec<Lit>, GaveUp> {
        let keys = &test.set.slicing.keys;
        let never = !events.circuit.truth;
        // `older[e][d]` says that `e` has been a member for longer than `d`, if both are members.
        let mut older = vec![vec![never; events.capacity()]; events.capacity()];
        let mut truths = Vec::new();
        for now in 0..events.capacity() {
            let mut members = Vec::new();
            let mut selected = Vec::new();
            for event in 0..now {
                members.push(events.circuit.and([self.firsts[event], self.matches[event][now]]));
                let mut needs = vec![members[event]];
                for (&own, &given) in keys.iter().zip(&test.arguments) {
                    needs.extend([
                        events.has((now, given)),
                        events.same((event, own), (now, given)),
                    ]);
                }
                selected.push(events.circuit.and(needs));
            }
            truths.push(match test.query {
                SetQuery::Contains => events.circuit.or(selected),
                SetQuery::Len(sign, len) => count(events, &selected, sign, len),
                SetQuery::Key(pick, sign, key) => {
                    let next = keys[test.arguments.len()];
                    let mut ways = Vec::new();
                    for event in 0..now {
                        let is_picked = picked(events, pick, next, event, &selected, &older);
                        let fits = events.compare(sign, (event, next), (now, key));
                        ways.push(events.circuit.and([is_picked, fits]));
                    }
                    let has = events.has((now, key));
                    let fitting = [(has, Less), (!has, Equal)].into_iter();
                    let fits = fitting.filter(|way| sign.admits(way.1)).map(|way| way.0);
                    let without = [!events.circuit.or(selected), events.circuit.or(fits)];
                    ways.push(events.circuit.and(without));
                    events.circuit.or(ways)
                }
            });
            if let SetQuery::Key(Pick::Oldest | Pick::Newest, ..) = test.query {
                members.push(never);
                for (row, &is_member) in older.iter_mut().zip(&members) {
                    for (is_older, &other) in row.iter_mut().zip(&members) {
                        let leads = events.circuit.or([!other, *is_older]);
                        *is_older = events.circuit.and([is_member, leads]);
                    }
                }
            }
            events.circuit.pay(meter)?;
        }
        Ok(truths)
    }
}

/// The number of true literals compares so with `len`.
fn count(events: &mut Events, literals: &[Lit], sign: Comparison, len: u64) -> Lit {
    let circuit = &mut events.circuit;
    let len = len.min(literals.len() as u64 + 1) as usize;
    let mut at_least = vec![!circuit.truth; len + 2];
    at_least[0] = circuit.truth;
    for &literal in literals {
        for count in (1..at_least.len()).rev() {
            let reaches = circuit.and([at_least[count - 1], literal]);
            at_least[count] = circuit.or([at_least[count], reaches]);
        }
    }
    let exactly = circuit.and([at_least[len], !at_least[len + 1]]);
    let ways = [(!at_least[len], Less), (exactly, Equal), (at_least[len + 1], Greater)];
    !circuit.or(ways.into_iter().filter(|way| !sign.admits(way.1)).map(|way| way.0))
}

/// The event's member is selected, and no other selected one is a better pick.
fn picked(
    events: &mut Events,
    pick: Pick,
    next: KeyId,
    event: usize,
    selected: &[Lit],
    older: &[Vec<Lit>],
) -> Lit {
    let mut needs = vec![selected[event]];
    for other in (0..selected.len()).filter(|&other| other != event) {
        let is_from_below = matches!(pick, Pick::Min | Pick::Oldest);
        let (low, high) = if is_from_below { (event, other) } else { (other, event) };
        // For `min` and `max`, no member counts as older than another.
        let by_key = [!older[high][low], events.at_most((low, next), (high, next))];
        let ways = [!selected[other], older[low][high], events.circuit.and(by_key)];
        needs.push(events.circuit.or(ways));
    }
    events.circuit.and(needs)
}
