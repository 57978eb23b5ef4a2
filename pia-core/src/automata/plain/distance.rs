//! Lower bounds on the letters that a run must still read before it accepts.
//!
//! The distance in the graph of states is one such bound. It overlooks that a pebble must be placed
//! before a move can use it, so a search guided by it tries every subset of twenty pebbles that a
//! loop places. A second bound uses the fact that each move moves exactly one pebble: it adds up
//! the fewest moves of each such pebble, and the fewest moves of all the others together. Neither
//! bound falls by more than the letters that a transition reads, as A* requires.

use std::collections::VecDeque;

use super::Draft;
use super::order::PebbleOrder;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Move, Pebble, State, Transition, by_state};

/// The distance of a state from which acceptance cannot be reached.
pub(super) const NEVER: u32 = u32::MAX;

/// The fewest letters from each state to acceptance, if bounds are ignored.
pub(super) fn distances(draft: &Draft) -> Vec<u32> {
    Backwards::new(draft).fewest(None, |_| true).into_iter().map(|[_, placed]| placed).collect()
}

/// The sum of the fewest moves of each pebble that may be needed before it is placed.
pub(super) struct PebbleMoveBound {
    /// Pairs each such pebble with its fewest moves from each state: first if it is not placed yet,
    /// and then if it is.
    watched: Vec<(Pebble, Vec<[u32; 2]>)>,
    /// The fewest moves of all other pebbles together, from each state.
    others: Vec<[u32; 2]>,
}

impl PebbleMoveBound {
    /// The limit on the number of watched pebbles times the size of the automaton.
    const MOST_WORK: usize = 1 << 20;

    /// Returns `None` if no pebble is `at_risk`, since the sum would then tell nothing new.
    pub(super) fn new(
        draft: &Draft,
        at_risk: &Bits,
        meter: &mut Meter,
    ) -> Result<Option<PebbleMoveBound>, GaveUp> {
        let size = draft.states() + draft.transitions.len();
        let pebbles: Bits = at_risk.iter().take(Self::MOST_WORK / size).collect();
        if pebbles.is_empty() {
            return Ok(None);
        }
        meter.spend((1 + pebbles.len()) * size)?;
        meter.hold((1 + pebbles.len()) * draft.states() * size_of::<[u32; 2]>())?;
        let backwards = Backwards::new(draft);
        let table = |pebble| (pebble, backwards.fewest(Some(pebble), |m| m.pebble == pebble));
        Ok(Some(PebbleMoveBound {
            watched: pebbles.iter().map(|pebble| table(Pebble(pebble as u16))).collect(),
            others: backwards.fewest(None, |action| !pebbles.contains(action.pebble.index())),
        }))
    }

    /// The bound, which may be [`NEVER`].
    pub(super) fn left(
        &self,
        state: State,
        order: &PebbleOrder,
        meter: &mut Meter,
    ) -> Result<u32, GaveUp> {
        meter.spend(self.watched.len() / 4)?;
        let moves = self
            .watched
            .iter()
            .map(|(pebble, table)| table[state.index()][usize::from(order.is_placed(*pebble))]);
        Ok(moves.fold(self.others[state.index()][1], u32::saturating_add))
    }
}

struct Backwards<'a> {
    draft: &'a Draft,
    entering: Vec<Vec<u32>>,
}

impl Backwards<'_> {
    fn new(draft: &Draft) -> Backwards<'_> {
        Backwards { draft, entering: by_state(draft.states(), &draft.transitions, |t| t.to) }
    }

    /// Computes the fewest `counted` moves from each state to acceptance: first if the `watched`
    /// pebble is not placed, and then if it is. All other bounds are ignored.
    fn fewest(&self, watched: Option<Pebble>, counted: impl Fn(Move) -> bool) -> Vec<[u32; 2]> {
        let mut fewest = vec![[NEVER; 2]; self.draft.states()];
        let mut queue = VecDeque::new();
        for state in self.draft.accepting_states() {
            queue.push_back((state, true, 0));
            queue.extend(watched.map(|_| (state, false, 0)));
        }
        while let Some((state, placed, moves)) = queue.pop_front() {
            let known = &mut fewest[state.index()][usize::from(placed)];
            if *known <= moves {
                continue;
            }
            *known = moves;
            for &index in &self.entering[state.index()] {
                let Transition { from, action, .. } = self.draft.transition(index);
                let places = action.is_some_and(|m| Some(m.pebble) == watched);
                let needs = action.is_some_and(|m| m.bounds().any(|b| Some(b) == watched));
                for before in [false, true] {
                    if (before || places) != placed || needs && !before {
                        continue;
                    }
                    if action.is_some_and(&counted) {
                        queue.push_back((from, before, moves + 1));
                    } else {
                        queue.push_front((from, before, moves));
                    }
                }
            }
        }
        fewest
    }
}
