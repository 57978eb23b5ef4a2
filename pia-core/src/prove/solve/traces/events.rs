//! The letters and keys of a trace, as inputs of a circuit.
//!
//! Events are numbered by position. Each has a *slot* for every key of the alphabet, which means
//! nothing if its letter lacks the key. Values are not written out: for two slots of one domain an
//! input says that the first is at most the second, and clauses make that a total preorder. If the
//! rules only ask for equality, both directions share one input.

use std::cmp::Ordering::{Equal, Greater, Less};

use batsat::Lit;

use crate::base::budget::{GaveUp, Meter};
use crate::model::term::{Comparison, Rules, ValueUse};
use crate::prove::solve::circuit::Circuit;
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;
use crate::words::roles::Role;

/// An event and one of the alphabet's keys.
pub(super) type Slot = (usize, KeyId);

pub(in crate::prove::solve) struct Events {
    pub(in crate::prove::solve) circuit: Circuit,
    /// `filled[e]` says that the trace has an event at position `e`.
    pub(in crate::prove::solve) filled: Vec<Lit>,
    /// `letters[e][l]` says that event `e` exists and has letter `l`.
    pub(in crate::prove::solve) letters: Vec<Vec<Lit>>,
    /// `has[e][k]` says that event `e` has key `k`. A reset has the key, as rules compare it.
    has: Vec<Vec<Lit>>,
    /// `apart[e][d]`, for `d < e`, says that one of the events from `d` to `e` is a reset.
    apart: Vec<Vec<Lit>>,
    /// For each key, the place of its domain, and its own among the keys of that.
    places: Vec<(usize, usize)>,
    domains: Vec<Domain>,
}

/// The order of the values of one domain. The slots are numbered by key, and then by event.
struct Domain {
    value_use: ValueUse,
    /// `at_most[a][b]` says that slot `a` is not above slot `b`. It is empty if values are ignored.
    at_most: Vec<Vec<Lit>>,
}

impl Domain {
    fn new(
        slots: usize,
        value_use: ValueUse,
        circuit: &mut Circuit,
        meter: &mut Meter,
    ) -> Result<Domain, GaveUp> {
        let slots = if value_use == ValueUse::Ignored { 0 } else { slots };
        let is_ordered = value_use == ValueUse::Order;
        let mut at_most: Vec<Vec<Lit>> = Vec::new();
        for new in 0..slots {
            let mut row = Vec::new();
            for earlier in &mut at_most {
                let up = circuit.input();
                let down = if is_ordered { circuit.input() } else { up };
                if is_ordered {
                    circuit.clause([up, down]);
                }
                earlier.push(up);
                row.push(down);
            }
            row.push(circuit.truth);
            at_most.push(row);
            for one in 0..new {
                for other in (0..new).filter(|&other| other < one || is_ordered && other > one) {
                    for [a, b, c] in [[new, one, other], [one, new, other], [one, other, new]] {
                        circuit.clause([!at_most[a][b], !at_most[b][c], at_most[a][c]]);
                    }
                }
                circuit.pay(meter)?;
            }
        }
        Ok(Domain { value_use, at_most })
    }
}

impl Events {
    /// The alphabet must have a letter, and the capacity must be at least 1.
    pub(in crate::prove::solve) fn new(
        rules: &Rules,
        capacity: usize,
        meter: &mut Meter,
    ) -> Result<Events, GaveUp> {
        let roles = &rules.roles;
        let mut circuit = Circuit::new();
        let mut filled = vec![circuit.truth];
        for event in 1..capacity {
            filled.push(circuit.input());
            circuit.clause([!filled[event], filled[event - 1]]);
        }
        let mut letters = Vec::new();
        let mut has = Vec::new();
        let mut resets = Vec::new();
        let mut apart = Vec::new();
        for (event, &filled) in filled.iter().enumerate() {
            let from = circuit.order_encoding(rules.letters);
            let is: Vec<Lit> =
                from.windows(2).map(|pair| circuit.and([pair[0], !pair[1], filled])).collect();
            resets.push(circuit.or(roles.letters(Role::Reset).map(|letter| is[letter.index()])));
            apart.push((0..event).map(|from| circuit.or(resets[from..].to_vec())).collect());
            let has_key = |key| {
                let owners = (0..rules.letters).filter(|&l| roles.key_set(Letter::at(l)).has(key));
                circuit.or(owners.map(|letter| is[letter]).chain([resets[event]]))
            };
            has.push(roles.keys().map(has_key).collect());
            letters.push(is);
            meter.spend(rules.letters * roles.keys().len())?;
            circuit.pay(meter)?;
        }
        let mut places = vec![(0, 0); roles.keys().len()];
        let mut domains = Vec::new();
        for (first, value_use) in roles.keys().zip(rules.key_uses()) {
            let keys: Vec<KeyId> = roles.keys().filter(|&key| roles.domain(key) == first).collect();
            keys.iter().enumerate().for_each(|(place, &key)| places[key] = (domains.len(), place));
            domains.push(Domain::new(keys.len() * capacity, value_use, &mut circuit, meter)?);
        }
        let mut events = Events { circuit, filled, letters, has, apart, places, domains };
        events.fix_lacking(rules, meter)?;
        Ok(events)
    }

    /// Leaves the SAT solver no choice for a key that an event lacks: it is below every value.
    fn fix_lacking(&mut self, rules: &Rules, meter: &mut Meter) -> Result<(), GaveUp> {
        let slots = |event| rules.roles.keys().map(move |key| (event, key));
        let slots: Vec<Slot> = (0..self.capacity()).flat_map(slots).collect();
        for &lacking in &slots {
            let domain = self.places[lacking.1].0;
            let value_use = self.domains[domain].value_use;
            for &other in &slots {
                if value_use != ValueUse::Ignored && self.places[other.1].0 == domain {
                    let is_not_above = self.input(other, lacking);
                    self.circuit.clause([self.has(lacking), self.has(other), is_not_above]);
                    self.circuit.clause([self.has(lacking), !self.has(other), !is_not_above]);
                }
            }
            meter.spend(slots.len() / 4)?;
            self.circuit.pay(meter)?;
        }
        Ok(())
    }

    pub(super) fn capacity(&self) -> usize {
        self.filled.len()
    }

    pub(super) fn has(&self, (event, key): Slot) -> Lit {
        self.has[event][key]
    }

    /// The input for two slots of one domain, which takes no account of resets.
    pub(super) fn input(&self, low: Slot, high: Slot) -> Lit {
        let number = |(event, key): Slot| self.places[key].1 * self.capacity() + event;
        let row = self.domains[self.places[low.1].0].at_most.get(number(low));
        row.map_or(self.circuit.truth, |row| row[number(high)])
    }

    /// The first value is not above the second, given that the events have both keys.
    pub(super) fn at_most(&mut self, low: Slot, high: Slot) -> Lit {
        let input = self.input(low, high);
        match low.0.cmp(&high.0) {
            Less => self.circuit.or([input, self.apart[high.0][low.0]]),
            Equal => input,
            Greater => self.circuit.and([input, !self.apart[low.0][high.0]]),
        }
    }

    /// The values are equal, given that the events have both keys.
    pub(super) fn same(&mut self, one: Slot, other: Slot) -> Lit {
        let both_ways = [self.at_most(one, other), self.at_most(other, one)];
        self.circuit.and(both_ways)
    }

    /// The keys compare so. One that is lacking is equal to another such, and below every value.
    pub(in crate::prove::solve) fn compare(
        &mut self,
        sign: Comparison,
        left: Slot,
        right: Slot,
    ) -> Lit {
        let mut at_most = |low: Slot, high: Slot| {
            let values = [self.has(high), self.at_most(low, high)];
            let ways = [!self.has(low), self.circuit.and(values)];
            self.circuit.or(ways)
        };
        let holds = match sign {
            Comparison::LessOrEqual | Comparison::Greater => at_most(left, right),
            Comparison::GreaterOrEqual | Comparison::Less => at_most(right, left),
            Comparison::Equal | Comparison::NotEqual => {
                let both_ways = [at_most(left, right), at_most(right, left)];
                self.circuit.and(both_ways)
            }
        };
        if sign.admits(Equal) { holds } else { !holds }
    }

    /// The events of the solution that was just found, each with the values of its keys.
    pub(super) fn solution(&self, rules: &Rules) -> Vec<(Letter, Vec<usize>)> {
        let is_true = |&literal: &Lit| self.circuit.is_true(literal);
        let letters = self.letters.iter().map_while(|letters| letters.iter().position(is_true));
        let letters: Vec<(usize, Letter)> = letters.map(Letter::at).enumerate().collect();
        let slots = |&(event, letter): &(usize, Letter)| {
            rules.roles.keys_of(letter).map(move |key| (event, key))
        };
        let value = |slot: Slot| {
            let domain = self.places[slot.1].0;
            let peers = letters.iter().flat_map(slots).filter(|s| self.places[s.1].0 == domain);
            let is_below = peers.map(|peer| !is_true(&self.input(slot, peer)));
            match self.domains[domain].value_use {
                ValueUse::Order => is_below.filter(|&is_below| is_below).count(),
                // Values whose order is free are numbered as they first occur.
                _ => is_below.take_while(|&differs| differs).count(),
            }
        };
        letters.iter().map(|event| (event.1, slots(event).map(value).collect())).collect()
    }
}
