//! Union and the shuffles: operands that run one after the other, each on the whole word.
//!
//! A run reads any positions it likes and leaves the rest to later runs, so a shuffle needs no
//! product of states. Its operands share their pebbles. That is sound if each is *settled*: on no
//! path does it use a pebble as a bound before it has moved it, so it never sees what an earlier
//! round left behind.

use super::error::{CombineError, Size, check_size};
use crate::automata::plain::{Draft, Product};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Pebble, State};

pub(super) fn union(operands: Vec<Draft>) -> Draft {
    let mut result = Draft::new(false);
    for operand in operands {
        let start = append(&mut result, &operand);
        result.add(result.start, None, start);
    }
    result
}

pub(super) fn shuffle(operands: Vec<Draft>, meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut unused_pebble = operands.iter().map(Draft::pebbles).max().unwrap_or(0);
    let mut result = Draft::new(true);
    let mut ends = vec![result.start];
    for operand in operands {
        let operand = isolated(operand, &mut unused_pebble, meter)?;
        let offset = result.states() as u32;
        let start = append(&mut result, &operand);
        for end in ends {
            result.accepting[end.index()] = false;
            result.add(end, None, start);
        }
        ends = operand.accepting_states().map(|state| State(state.0 + offset)).collect();
        check_size(&result)?;
    }
    Ok(result)
}

pub(super) fn shuffle_plus(operand: Draft, meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut result = settled(&operand, meter)?;
    for end in result.accepting_states().collect::<Vec<_>>() {
        result.add(end, None, result.start);
    }
    Ok(result)
}

/// Every round leaves from one accepting state and returns to it.
pub(super) fn shuffle_star(operand: Draft, meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut result = settled(&operand, meter)?;
    let ends: Vec<State> = result.accepting_states().collect();
    let between = result.add_state(true);
    ends.into_iter().for_each(|end| result.add(end, None, between));
    result.add(between, None, result.start);
    Ok(Draft { start: between, ..result })
}

/// Copies `part` into `draft`, and returns where it starts there.
fn append(draft: &mut Draft, part: &Draft) -> State {
    let offset = draft.states() as u32;
    let shifted = |state: State| State(state.0 + offset);
    draft.accepting.extend(&part.accepting);
    part.transitions.iter().for_each(|t| draft.add(shifted(t.from), t.action, shifted(t.to)));
    shifted(part.start)
}

/// A settled automaton for the same language. Its states know which of the pebbles that may be
/// used too early are placed, and lack the moves that need another.
pub(super) fn settled(draft: &Draft, meter: &mut Meter) -> Result<Draft, CombineError> {
    let live = draft.live_pebbles(meter)?;
    let unplaced = live[draft.start.index()].clone();
    if unplaced.is_empty() {
        return Ok(draft.clone());
    }
    let leaving = draft.leaving();
    let mut product = Product::new((draft.start, unplaced));
    while let Some((from, (state, unplaced))) = product.next() {
        product.draft.accepting[from.index()] = draft.accepting[state.index()];
        meter.spend(leaving[state.index()].len())?;
        for transition in leaving[state.index()].iter().map(|&index| draft.transition(index)) {
            let mut still = unplaced.clone();
            if let Some(action) = transition.action {
                if action.bounds().any(|bound| unplaced.contains(bound.index())) {
                    continue;
                }
                still.remove(&Bits::single(action.pebble.index()));
            }
            still.keep(&live[transition.to.index()]);
            product.add(from, transition.action, (transition.to, still), meter)?;
        }
        check_size(&product.draft)?;
    }
    Ok(product.draft.trimmed(meter)?.0)
}

/// [`settled`], unless that takes more than a few copies of the automaton.
pub(super) fn cheaply_settled(draft: &Draft, meter: &mut Meter) -> Result<Option<Draft>, GaveUp> {
    let steps = (80 + draft.pebbles() as u64) * (10 + draft.transitions.len() as u64);
    let attempt = meter.attempt(steps, |meter| match settled(draft, meter) {
        Err(CombineError::GaveUp(cause)) => Err(cause),
        outcome => Ok(outcome.ok()),
    })?;
    Ok(attempt.flatten())
}

/// An automaton for the same language that can run once after others: settled if that is cheap,
/// and else with pebbles of its own, from `unused_pebble` on.
pub(super) fn isolated(
    draft: Draft,
    unused_pebble: &mut usize,
    meter: &mut Meter,
) -> Result<Draft, CombineError> {
    if let Some(settled) = cheaply_settled(&draft, meter)? {
        return Ok(settled);
    }
    let first = *unused_pebble as u16;
    *unused_pebble += draft.pebbles();
    Size { pebbles: *unused_pebble, ..Size::default() }.check()?;
    Ok(draft.with_moves(|action| action.renamed(|pebble| Pebble(first + pebble.0))))
}
