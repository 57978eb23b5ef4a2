//! Regular expressions over an alphabet, as unidirectional automata.
//!
//! Thompson's construction, in one pass and without recursion. The states and transitions of the
//! piece that was read last are the last ones of the automaton, so a counted repetition copies them.

use super::error::{CombineError, Size, check_size};
use super::lexer::{Lexer, Token};
use super::{finished, nfa};
use crate::api::automaton::Automaton;
use crate::base::budget::{Budget, Meter};
use crate::engines::plain::Draft;
use crate::model::definition::{State, Transition};
use crate::words::alphabet::Alphabet;

/// The unidirectional automaton for a regular expression, which must match the whole word.
///
/// Letters are written as in a word. The operators are `|`, `*`, `+`, `?`, `{n}`, `{n,}`, `{n,m}`,
/// parentheses, `.` for any letter, `[…]` for one of some letters and `[^…]` for one of the others.
/// A backslash before an operator makes it plain text, and so do single quotes around a spelling.
///
/// ```
/// use pebble_intervals::{Alphabet, Budget, combine};
///
/// let ops = Alphabet::new("FileOp", ["Open", "Read", "Close"])?;
/// let sessions = combine::regex(&ops, "(Open Read{0,2} Close)+", &Budget::default())?;
/// assert!(sessions.accepts(&ops.parse_word("Open Read Close Open Close")?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the expression is malformed, or a size limit or the budget is exceeded.
pub fn regex<L>(
    alphabet: &Alphabet<L>,
    pattern: &str,
    budget: &Budget,
) -> Result<Automaton<L>, CombineError> {
    let untyped = alphabet.untyped();
    let meter = &mut budget.meter();
    let finite = thompson(Lexer::new(&untyped, pattern), meter)?.simplified(meter)?;
    finished(alphabet, nfa::unidirectional(&finite), meter)
}

/// A part of the expression. No transition enters its entry or leaves its exit from inside it.
#[derive(Clone, Copy)]
struct Piece {
    entry: State,
    exit: State,
    /// Its states are those from `first_state` on, and likewise its transitions.
    first_state: usize,
    first_transition: usize,
}

/// An open parenthesis, or the whole expression.
struct Group {
    position: usize,
    whole: Piece,
    /// The end of the current alternative, before `last`.
    tail: State,
    /// The piece that a repetition would apply to. It is not linked in yet.
    last: Option<Piece>,
}

impl Group {
    fn open(draft: &mut Draft, position: usize) -> Group {
        let whole = new_piece(draft);
        Group { position, whole, tail: whole.entry, last: None }
    }

    fn link_last(&mut self, draft: &mut Draft) {
        if let Some(piece) = self.last.take() {
            draft.add(self.tail, None, piece.entry);
            self.tail = piece.exit;
        }
    }

    fn end_alternative(&mut self, draft: &mut Draft) -> Piece {
        self.link_last(draft);
        draft.add(self.tail, None, self.whole.exit);
        self.tail = self.whole.entry;
        self.whole
    }
}

fn new_piece(draft: &mut Draft) -> Piece {
    let first_state = draft.states();
    let first_transition = draft.transitions.len();
    let entry = draft.add_state(false);
    let exit = draft.add_state(false);
    Piece { entry, exit, first_state, first_transition }
}

fn thompson(mut lexer: Lexer<'_>, meter: &mut Meter) -> Result<Draft, CombineError> {
    let fault = |position, cause: &str| CombineError::Pattern { position, cause: cause.to_owned() };
    let mut draft = Draft::new(false);
    let mut group = Group::open(&mut draft, 0);
    let mut outer = Vec::new();
    while let Some((position, token)) = lexer.next(meter)? {
        if !matches!(token, Token::Repeat { .. }) {
            group.link_last(&mut draft);
        }
        match token {
            Token::OneOf(letters) => {
                let piece = new_piece(&mut draft);
                for letter in letters {
                    draft.add(piece.entry, Some(nfa::step(letter, false)), piece.exit);
                }
                group.last = Some(piece);
            }
            Token::Repeat { least, most } => {
                let nothing = "there is nothing to repeat; a `\\` before it makes it a letter";
                let piece = group.last.ok_or_else(|| fault(position, nothing))?;
                group.last = Some(repeated(&mut draft, piece, least, most, meter)?);
            }
            Token::Or => {
                group.end_alternative(&mut draft);
            }
            Token::Open => {
                outer.push(std::mem::replace(&mut group, Group::open(&mut draft, position)));
            }
            Token::Close => {
                let piece = group.end_alternative(&mut draft);
                group = outer.pop().ok_or_else(|| fault(position, "this `)` closes nothing"))?;
                group.last = Some(piece);
            }
        }
        check_size(&draft)?;
    }
    if !outer.is_empty() {
        return Err(fault(group.position, "this `(` is never closed"));
    }
    let whole = group.end_alternative(&mut draft);
    draft.accepting[whole.exit.index()] = true;
    Ok(Draft { start: whole.entry, ..draft })
}

fn repeated(
    draft: &mut Draft,
    piece: Piece,
    least: usize,
    most: Option<usize>,
    meter: &mut Meter,
) -> Result<Piece, CombineError> {
    let copies = most.unwrap_or(least.max(1));
    let states = draft.states() - piece.first_state;
    let own = piece.first_transition..draft.transitions.len();
    let added = |each: usize| each.saturating_mul(copies.saturating_sub(1));
    Size { states: added(states), transitions: added(own.len()), pebbles: 0 }.check()?;
    meter.spend(added(states + own.len()))?;
    let shifted = |state: State, copy: usize| State(state.0 + (copy * states) as u32);
    draft.accepting.resize(draft.states() + added(states), false);
    for (copy, index) in (1..copies).flat_map(|copy| own.clone().map(move |index| (copy, index))) {
        let Transition { from, to, action } = draft.transitions[index];
        draft.add(shifted(from, copy), action, shifted(to, copy));
    }
    let Piece { entry, exit, .. } = new_piece(draft);
    let mut tail = entry;
    for copy in 0..copies {
        if copy >= least {
            draft.add(tail, None, exit);
        }
        draft.add(tail, None, shifted(piece.entry, copy));
        tail = shifted(piece.exit, copy);
    }
    if most.is_none() {
        draft.add(tail, None, shifted(piece.entry, copies - 1));
    }
    draft.add(tail, None, exit);
    Ok(Piece { entry, exit, ..piece })
}
