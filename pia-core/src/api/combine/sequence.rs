//! Concatenation and its repetition: operands that run one after the other, from left to right.
//!
//! Each operand leaves a pebble on its last position, and the next one takes that pebble for the
//! start of the word. So each reads only positions to the right of all that was read before, and
//! the word falls into one segment for each operand. An operand that reads nothing passes the
//! border on. All operands use the same pebbles, except that one which would move the border while
//! it still needs it uses a spare pebble in its place.

use super::border::{self, Bordered, mirrored};
use super::error::{CombineError, check_size};
use super::rounds::{cheaply_settled, isolated, settled};
use crate::automata::plain::{Draft, Product};
use crate::base::bits::Bits;
use crate::base::budget::Meter;
use crate::model::definition::{Move, Pebble, State};

pub(super) fn concat(operands: Vec<Draft>, meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut parts = Vec::new();
    let mut operands = operands.into_iter().peekable();
    while let Some(operand) = operands.next() {
        let is_last_pair = operands.len() == 1;
        let Some(next) = operands.peek() else { return ended(parts, operand, meter) };
        if let Some(bordered) = natural(&operand, meter)? {
            parts.push(bordered);
            continue;
        }
        // If the next operand knows its first position, it runs first and nothing is guessed.
        let leads = is_last_pair || !next.accepts_empty_word();
        let leader = if leads { natural(&mirrored(next.clone()), meter)? } else { None };
        let Some(leader) = leader else {
            parts.push(border::bordered(&settled(&operand, meter)?, meter)?);
            continue;
        };
        operands.next();
        let pair = mirrored(ended(vec![leader], mirrored(operand), meter)?);
        if is_last_pair {
            return ended(parts, pair, meter);
        }
        parts.push(match natural(&pair, meter)? {
            Some(bordered) => bordered,
            None => border::bordered(&settled(&pair, meter)?, meter)?,
        });
    }
    Ok(Draft::new(true))
}

pub(super) fn plus(operand: Draft, meter: &mut Meter) -> Result<Draft, CombineError> {
    let operand = settled(&operand, meter)?;
    // If every run ends where it starts, two runs in a row are one, and no border is needed.
    if operand.accepting_states().eq([operand.start]) {
        return Ok(operand);
    }
    if let Some(bordered) = border::natural(&operand, meter)? {
        return chain(&[Part::new(bordered, true)], meter);
    }
    if let Some(backwards) = border::natural(&mirrored(operand.clone()), meter)? {
        return chain(&[Part::new(backwards, true)], meter).map(mirrored);
    }
    chain(&[Part::new(border::bordered(&operand, meter)?, true)], meter)
}

/// Gives the operand a border, if that takes neither many copies nor a choice.
fn natural(operand: &Draft, meter: &mut Meter) -> Result<Option<Bordered>, CombineError> {
    match cheaply_settled(operand, meter)? {
        Some(settled) => border::natural(&settled, meter),
        None => Ok(None),
    }
}

/// The concatenation of `parts` and `last`, which needs no border of its own.
fn ended(parts: Vec<Bordered>, last: Draft, meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut parts: Vec<Part> = parts.into_iter().map(|part| Part::new(part, true)).collect();
    let mut unused_pebble = parts.iter().map(|part| part.spare.index() + 1).max().unwrap_or(0);
    let draft = isolated(last, &mut unused_pebble, meter)?;
    parts.push(Part::new(Bordered { last: vec![None; draft.states()], draft }, false));
    chain(&parts, meter)
}

struct Part {
    bordered: Bordered,
    /// Whether another round follows. After the last part, that is one of the first.
    followed: bool,
    leaving: Vec<Vec<u32>>,
    /// Whether the border on the left can still be needed from each state.
    needs_border: Vec<bool>,
    /// The pebbles that move while that border is still needed.
    moved_early: Bits,
    spare: Pebble,
}

/// A state of the chain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    part: usize,
    state: State,
    /// The pebble on the border to the left, while it is needed.
    border: Option<Pebble>,
    /// The part's pebble that the spare one replaces in this round.
    replaced: Option<Pebble>,
}

impl Part {
    fn new(bordered: Bordered, followed: bool) -> Part {
        let Bordered { draft, last } = &bordered;
        let passes_on =
            |(&accepting, last): (_, &Option<_>)| followed && accepting && last.is_none();
        let mut uses: Vec<bool> = draft.accepting.iter().zip(last).map(passes_on).collect();
        for transition in &draft.transitions {
            uses[transition.from.index()] |= transition.action.is_some_and(|m| m.left.is_none());
        }
        let needs_border = draft.reaching(uses);
        let early = draft.transitions.iter().filter(|t| needs_border[t.to.index()]);
        let moved_early = early.filter_map(|t| Some(t.action?.pebble.index())).collect();
        let leaving = draft.leaving();
        let spare = Pebble(draft.pebbles() as u16);
        Part { bordered, followed, leaving, needs_border, moved_early, spare }
    }

    fn entry(&self, part: usize, border: Option<Pebble>) -> Place {
        let replaced = border.filter(|border| self.moved_early.contains(border.index()));
        self.moved(Place { part, state: State(0), border, replaced }, self.bordered.draft.start)
    }

    fn moved(&self, place: Place, state: State) -> Place {
        Place { state, border: place.border.filter(|_| self.needs_border[state.index()]), ..place }
    }
}

fn chain(parts: &[Part], meter: &mut Meter) -> Result<Draft, CombineError> {
    let mut product = Product::new(parts[0].entry(0, None));
    while let Some((from, place)) = product.next() {
        let part = &parts[place.part];
        let state = place.state.index();
        let Bordered { draft, last } = &part.bordered;
        let actual = |pebble| if Some(pebble) == place.replaced { part.spare } else { pebble };
        for transition in part.leaving[state].iter().map(|&index| draft.transition(index)) {
            let action = transition.action.map(|action| action.renamed(actual));
            let action = action.map(|action| Move { left: action.left.or(place.border), ..action });
            product.add(from, action, part.moved(place, transition.to), meter)?;
        }
        if draft.accepting[state] {
            product.draft.accepting[from.index()] = place.part + 1 == parts.len();
            if part.followed {
                let next = (place.part + 1) % parts.len();
                let border = last[state].map(actual).or(place.border);
                product.add(from, None, parts[next].entry(next, border), meter)?;
            }
        }
        check_size(&product.draft)?;
    }
    Ok(product.draft)
}
