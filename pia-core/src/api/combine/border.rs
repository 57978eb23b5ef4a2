//! Automata that end each run with a known pebble on the last position of the word.
//!
//! That pebble is the border which the next operand of a concatenation stays to the right of. There
//! are two ways to get it, and both need a settled operand, because they replace bounds.
//!
//! *Tracking* keeps a pebble on the rightmost position read so far. A move that is open to the
//! right goes either left of that pebble or beyond it. If every such move starts from that pebble
//! anyway, as in a word or a finite automaton, there is no choice and the operand keeps its shape.
//!
//! *Guessing* is the paper's method: an extra pebble reads the last position first, and the state
//! remembers the letter until the operand reads it, silently. That takes a copy of the operand for
//! each letter, but the border never moves, which makes membership much easier.
//!
//! Two pebbles cannot share a position. While one of the operand's pebbles should be where the
//! extra one is, the state says so, and the extra pebble stands in for it as a bound.

use std::collections::BTreeSet;

use super::error::{CombineError, check_size};
use crate::automata::plain::{Draft, Product};
use crate::base::budget::Meter;
use crate::model::definition::{Move, Pebble, State};
use crate::words::alphabet::Letter;

/// Beyond this many possible last letters, guessing takes too many copies.
const MOST_GUESSED_LETTERS: usize = 16;

pub(super) struct Bordered {
    pub(super) draft: Draft,
    /// The pebble that is on the last position in each accepting state, or `None` after the empty
    /// word.
    pub(super) last: Vec<Option<Pebble>>,
}

/// What a state knows of the last position: the word's when guessing, so far when tracking.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Last {
    /// Nothing is read.
    Nowhere,
    /// One of the operand's pebbles is on it. That pebble must not move to the left.
    Own(Pebble),
    /// The extra pebble is on it, and stands in for this one of the operand's.
    Extra(Option<Pebble>),
    /// The extra pebble has read this letter there, and the operand has not.
    Pending(Letter),
}

/// The automaton for the reversed words.
pub(super) fn mirrored(draft: Draft) -> Draft {
    draft.with_moves(|action| Move { left: action.right, right: action.left, ..action })
}

/// Gives the operand a border by tracking, if that never involves a choice.
pub(super) fn natural(
    operand: &Draft,
    meter: &mut Meter,
) -> Result<Option<Bordered>, CombineError> {
    Borders::new(operand, Method::Natural).build(meter)
}

/// Gives any operand a border, by guessing or by tracking with choices.
pub(super) fn bordered(operand: &Draft, meter: &mut Meter) -> Result<Bordered, CombineError> {
    let few = last_letters(operand).len() <= MOST_GUESSED_LETTERS;
    let borders = Borders::new(operand, if few { Method::Guessing } else { Method::Tracking });
    Ok(borders.build(meter)?.expect("only the natural method can fail"))
}

/// Only a move that is open to the right can read the last position.
fn last_letters(operand: &Draft) -> BTreeSet<Letter> {
    operand.moves().filter(|action| action.right.is_none()).map(|action| action.letter).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Tracking that gives up at the first choice.
    Natural,
    Tracking,
    Guessing,
}

struct Borders<'a> {
    operand: &'a Draft,
    method: Method,
    extra: Pebble,
}

impl Borders<'_> {
    fn new(operand: &Draft, method: Method) -> Borders<'_> {
        Borders { operand, method, extra: Pebble(operand.pebbles() as u16) }
    }

    fn build(&self, meter: &mut Meter) -> Result<Option<Bordered>, CombineError> {
        let operand = self.operand;
        let leaving = self.operand.leaving();
        let mut product = Product::new((operand.start, Last::Nowhere));
        if self.method == Method::Guessing {
            product.next();
            product.draft.accepting[0] = operand.accepts_empty_word();
            for letter in last_letters(operand) {
                let guess = Move { pebble: self.extra, letter, left: None, right: None };
                product.add(
                    State(0),
                    Some(guess),
                    (operand.start, Last::Pending(letter)),
                    meter,
                )?;
            }
        }
        while let Some((from, (state, last))) = product.next() {
            product.draft.accepting[from.index()] =
                operand.accepting[state.index()] && self.may_end(last);
            meter.spend(leaving[state.index()].len())?;
            for transition in leaving[state.index()].iter().map(|&index| operand.transition(index))
            {
                let steps = match transition.action {
                    None => Some(vec![(None, last)]),
                    Some(action) => self.steps(action, last),
                };
                let Some(steps) = steps else { return Ok(None) };
                for (action, last) in steps {
                    product.add(from, action, (transition.to, last), meter)?;
                }
            }
            check_size(&product.draft)?;
        }
        let (draft, kept) = product.draft.trimmed(meter)?;
        let last = kept.into_iter().map(|old| self.holder(product.keys[old].1)).collect();
        Ok(Some(Bordered { draft, last }))
    }

    fn holder(&self, last: Last) -> Option<Pebble> {
        match last {
            Last::Nowhere => None,
            Last::Own(pebble) => Some(pebble),
            Last::Extra(_) | Last::Pending(_) => Some(self.extra),
        }
    }

    /// When tracking, the extra pebble stands in only for a pebble whose next move goes to the left
    /// before anything further right is read. So each run of the operand is simulated just once.
    fn may_end(&self, last: Last) -> bool {
        match last {
            Last::Pending(_) => false,
            Last::Extra(Some(_)) => self.method == Method::Guessing,
            _ => true,
        }
    }

    /// The steps that can simulate a move. Returns `None` if there is a choice and the method
    /// allows none.
    fn steps(&self, action: Move, last: Last) -> Option<Vec<(Option<Move>, Last)>> {
        let pebble = action.pebble;
        let holder = self.holder(last);
        let open = action.right.is_none();
        let actual = |bound| if last == Last::Extra(Some(bound)) { self.extra } else { bound };
        let left = action.left.map(actual);
        let right = action.right.map(actual);
        let mut steps = Vec::new();
        if left != holder {
            if open && self.method == Method::Natural {
                return None;
            }
            let inside = Some(Move { left, right: right.or(holder), ..action });
            if last == Last::Extra(Some(pebble)) {
                steps.push((inside, Last::Extra(None)));
            } else if last != Last::Own(pebble) {
                steps.push((inside, last));
            }
        }
        if open && last == Last::Pending(action.letter) {
            steps.push((None, Last::Extra(Some(pebble))));
        }
        if open && self.method != Method::Guessing && self.may_end(last) {
            let beyond = |pebble| Some(Move { pebble, left: holder, ..action });
            steps.push((beyond(pebble), Last::Own(pebble)));
            steps.push((beyond(self.extra), Last::Extra(Some(pebble))));
        }
        Some(steps)
    }
}
