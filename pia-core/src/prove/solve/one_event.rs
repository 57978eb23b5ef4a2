//! Refutes rules that already contradict each other on one event.
//!
//! If a rule asks for some event, that event also obeys every rule about all events. Its letter and
//! keys are written out exactly. Everything that depends on other events is unknown, but has one
//! value: a quantifier is an input, and what a set test reads is a number. Any such event of a real
//! trace gives a solution, so if there is none, there is no model of any length.
//!
//! So `queued.len(x) < 2` implies `queued.len(x) < 3`, although a view leaves both open.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeMap;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use super::grounding::{Grounding, Truths};
use super::traces::Events;
use crate::base::budget::{GaveUp, Meter};
use crate::model::past::Past;
use crate::model::set::{SetQuery, SetTest};
use crate::model::term::{Comparison, Rules, Shape, Term};
use crate::prove::translation::Wanted;

/// Some of the wanted rules that one event cannot obey, if there are such. The alphabet must have
/// a letter.
pub(super) fn conflict(
    rules: &Rules,
    wanted: &[Wanted],
    meter: &mut Meter,
) -> Result<Option<Vec<Wanted>>, GaveUp> {
    let events = Events::new(rules, 1, meter)?;
    let mut event = OneEvent { events, numbers: FxHashMap::default(), truths: Truths::default() };
    let mut about_all = Vec::new();
    let mut about_some = Vec::new();
    for &(rule, truth) in wanted {
        let (body, list) = match (rules.shape(rules.roots[rule]), truth) {
            (&Shape::Forall(_, body), true) | (&Shape::Exists(_, body), false) => {
                (body, &mut about_all)
            }
            (&Shape::Forall(_, body) | &Shape::Exists(_, body), _) => (body, &mut about_some),
            _ => continue,
        };
        let holds = event.truth(rules, body, [0, 0], meter)?;
        list.push(((rule, truth), if truth { holds } else { !holds }));
    }
    let circuit = &mut event.events.circuit;
    for (some, holds) in about_some {
        let assumptions: Vec<Lit> = about_all.iter().map(|all| all.1).chain([holds]).collect();
        if circuit.solve(&assumptions, 1000, meter)? == Some(false) {
            let needed = about_all.iter().filter(|all| circuit.was_needed(all.1));
            return Ok(Some(needed.map(|all| all.0).chain([some]).collect()));
        }
    }
    Ok(None)
}

struct OneEvent {
    events: Events,
    /// For each number that tests read, the literals that it is at least some bounds. Its name is
    /// a test, with `==` and 0 in place of the comparison.
    numbers: FxHashMap<SetTest, BTreeMap<u128, Lit>>,
    truths: Truths,
}

impl OneEvent {
    /// How a picked key compares counts as a number too: 0 for less, 1 for equal and 2 for greater.
    fn test(&mut self, test: &SetTest) -> Lit {
        let len = SetQuery::Len(Comparison::Equal, 0);
        let (query, sign, bound) = match test.query {
            SetQuery::Contains => (len, Comparison::Greater, 0),
            SetQuery::Len(sign, bound) => (len, sign, bound.into()),
            SetQuery::Key(pick, sign, key) => {
                (SetQuery::Key(pick, Comparison::Equal, key), sign, 1)
            }
        };
        let circuit = &mut self.events.circuit;
        let known = self.numbers.entry(SetTest { query, ..test.clone() });
        let known = known.or_insert_with(|| BTreeMap::from([(0, circuit.truth)]));
        let [reaches, exceeds] = [bound, bound + 1].map(|bound| {
            let new = *known.entry(bound).or_insert_with(|| circuit.input());
            if let Some((_, &lower)) = known.range(..bound).next_back() {
                circuit.clause([!new, lower]);
            }
            if let Some((_, &higher)) = known.range(bound + 1..).next() {
                circuit.clause([!higher, new]);
            }
            new
        });
        let ways =
            [(!reaches, Less), (circuit.and([reaches, !exceeds]), Equal), (exceeds, Greater)];
        circuit.or(ways.into_iter().filter(|way| sign.admits(way.1)).map(|way| way.0))
    }
}

impl Grounding for OneEvent {
    const HAS_ALL_EVENTS: bool = false;

    fn parts(&mut self) -> (&mut Circuit, &[Lit], &mut Truths) {
        (&mut self.events.circuit, &self.events.filled, &mut self.truths)
    }

    fn atom(
        &mut self,
        rules: &Rules,
        term: Term,
        _: [u8; 2],
        _: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        Ok(match *rules.shape(term) {
            Shape::Letter(letter, _) => self.events.letters[0][letter.index()],
            Shape::Keys(sign, [(_, left), (_, right)]) => {
                self.events.compare(sign, (0, left), (0, right))
            }
            Shape::Past(Past::Set(ref test, _)) => self.test(test),
            _ => self.events.circuit.input(),
        })
    }
}
