//! Thompson's construction, in one pass and without recursion.
//!
//! The states and transitions of the piece that was read last are the last ones of the automaton,
//! so a counted repetition copies them.

use super::fault::{Fault, check_size};
use super::finite::Finite;
use super::lexer::{Lexer, Set, Token};
use crate::base::budget::Meter;
use crate::words::alphabet::Letter;

/// A part of the expression. No transition enters its entry or leaves its exit from inside it.
#[derive(Clone, Copy)]
struct Piece {
    entry: usize,
    exit: usize,
    /// Its states are those from `first_state` on, and likewise its transitions.
    first_state: usize,
    first_transition: usize,
}

/// An open parenthesis, or the whole expression.
struct Group {
    position: usize,
    whole: Piece,
    /// The end of the current alternative, before `last`.
    tail: usize,
    /// The piece that a repetition would apply to. It is not linked in yet.
    last: Option<Piece>,
}

impl Group {
    fn open(finite: &mut Finite, position: usize) -> Group {
        let whole = new_piece(finite);
        Group { position, whole, tail: whole.entry, last: None }
    }

    fn link_last(&mut self, finite: &mut Finite) {
        if let Some(piece) = self.last.take() {
            finite.add(self.tail, None, piece.entry);
            self.tail = piece.exit;
        }
    }

    fn end_alternative(&mut self, finite: &mut Finite) -> Piece {
        self.link_last(finite);
        finite.add(self.tail, None, self.whole.exit);
        self.tail = self.whole.entry;
        self.whole
    }
}

fn new_piece(finite: &mut Finite) -> Piece {
    let first_state = finite.states();
    let first_transition = finite.transitions.len();
    finite.accepting.extend([false; 2]);
    Piece { entry: first_state, exit: first_state + 1, first_state, first_transition }
}

/// `letters` tells what each set stands for. The caller says which letters the automaton sees.
pub(super) fn thompson(
    mut lexer: Lexer<'_>,
    mut letters: impl FnMut(Set, &mut Meter) -> Result<Vec<Letter>, Fault>,
    meter: &mut Meter,
) -> Result<Finite, Fault> {
    let mut finite = Finite { accepting: vec![false], ..Finite::default() };
    let mut group = Group::open(&mut finite, 0);
    let mut outer = Vec::new();
    while let Some((position, token)) = lexer.next()? {
        meter.spend(4 + lexer.at - position)?;
        if !matches!(token, Token::Repeat { .. }) {
            group.link_last(&mut finite);
        }
        match token {
            Token::OneOf(set) => {
                let piece = new_piece(&mut finite);
                for letter in letters(set, meter)? {
                    finite.add(piece.entry, Some(letter), piece.exit);
                }
                group.last = Some(piece);
            }
            Token::Repeat { least, most } => {
                let nothing = || lexer.stray(position, "there is nothing to repeat");
                let piece = group.last.ok_or_else(nothing)?;
                group.last = Some(repeated(&mut finite, piece, least, most, meter)?);
            }
            Token::Or => {
                group.end_alternative(&mut finite);
            }
            Token::Open => {
                outer.push(std::mem::replace(&mut group, Group::open(&mut finite, position)));
            }
            Token::Close => {
                let piece = group.end_alternative(&mut finite);
                group =
                    outer.pop().ok_or_else(|| Fault::at(position, "this `)` closes nothing"))?;
                group.last = Some(piece);
            }
        }
        check_size(finite.states(), finite.transitions.len())?;
    }
    if !outer.is_empty() {
        return Err(Fault::at(group.position, "this `(` is never closed"));
    }
    let whole = group.end_alternative(&mut finite);
    finite.accepting[whole.exit] = true;
    Ok(Finite { start: whole.entry, ..finite })
}

fn repeated(
    finite: &mut Finite,
    piece: Piece,
    least: usize,
    most: Option<usize>,
    meter: &mut Meter,
) -> Result<Piece, Fault> {
    let copies = most.unwrap_or(least.max(1));
    let states = finite.states() - piece.first_state;
    let own = piece.first_transition..finite.transitions.len();
    let added = |each: usize| each.saturating_mul(copies.saturating_sub(1));
    check_size(added(states), added(own.len()))?;
    meter.spend(added(states + own.len()))?;
    let shifted = |state: usize, copy: usize| state + copy * states;
    finite.accepting.resize(finite.states() + added(states), false);
    for (copy, index) in (1..copies).flat_map(|copy| own.clone().map(move |index| (copy, index))) {
        let (from, letter, to) = finite.transitions[index];
        finite.add(shifted(from, copy), letter, shifted(to, copy));
    }
    let Piece { entry, exit, .. } = new_piece(finite);
    let mut tail = entry;
    for copy in 0..copies {
        if copy >= least {
            finite.add(tail, None, exit);
        }
        finite.add(tail, None, shifted(piece.entry, copy));
        tail = shifted(piece.exit, copy);
    }
    if most.is_none() {
        finite.add(tail, None, shifted(piece.entry, copies - 1));
    }
    finite.add(tail, None, exit);
    Ok(Piece { entry, exit, ..piece })
}
