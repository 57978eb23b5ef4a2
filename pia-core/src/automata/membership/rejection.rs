//! Why a word is rejected, in words.

use std::fmt;

use crate::base::bits::Bits;
use crate::words::alphabet::{Alphabet, Letter};

/// The reason why a word is rejected, before it is put into words. Positions count from 0.
#[derive(Debug)]
pub(super) enum Refutation {
    /// No accepted word has the letter at this position.
    Foreign(usize),
    /// No accepted word has these counts of these letters.
    Counts(Bits),
    /// The letter at `position` cannot follow these counts of the `counted` letters.
    Cut { position: usize, counted: Bits },
    /// No accepted word begins as this one does up to `position`, or ends so if `backward`.
    Unreadable { position: usize, backward: bool },
    /// The DFA read the whole word, and did not accept.
    Unfinished,
    /// Every run was tried. The one that got furthest could not read this position.
    Exhausted(Option<usize>),
}

impl Refutation {
    /// The searches name classes of letters; this puts the letters in their place.
    pub(super) fn spell_out(&mut self, letters: usize, class: impl Fn(Letter) -> u16) {
        if let Refutation::Counts(set) | Refutation::Cut { counted: set, .. } = self {
            let has = |&letter: &usize| set.contains(class(Letter::at(letter)).into());
            *set = (0..letters).filter(has).collect();
        }
    }
}

/// Why an automaton does not accept a word. The message names the position or the letter counts
/// at fault, where an analysis knows them. It counts from 1, as in "letter 3", and
/// [`Rejection::position`] counts from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    position: Option<usize>,
    message: String,
}

/// How often each of `letters` is in `word`, as "2 `a`, 0 `b` and 1 `c`".
fn letter_counts(alphabet: &Alphabet, letters: &Bits, word: &[Letter]) -> String {
    const SHOWN: usize = 8;
    let mut counts = vec![0usize; alphabet.len()];
    word.iter().for_each(|letter| counts[letter.index()] += 1);
    let part = |at: usize| format!("{} `{}`", counts[at], alphabet.spelling_at(Letter::at(at)));
    let mut parts: Vec<String> = letters.iter().take(SHOWN).map(part).collect();
    if letters.len() > SHOWN {
        parts.push(format!("its counts of {} more letters", letters.len() - SHOWN));
    }
    match parts.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => parts.concat(),
    }
}

impl Rejection {
    pub(super) fn new(cause: &Refutation, alphabet: &Alphabet, word: &[Letter]) -> Rejection {
        let at = |position: usize| {
            format!("letter {} (`{}`)", position + 1, alphabet.spelling_at(word[position]))
        };
        let (position, message) = match *cause {
            Refutation::Foreign(position) => {
                (Some(position), format!("{} occurs in no accepted word", at(position)))
            }
            Refutation::Counts(ref letters) if !letters.is_empty() => {
                let counts = letter_counts(alphabet, letters, word);
                (None, format!("the counts cannot match: no accepted word has {counts}"))
            }
            Refutation::Cut { position, ref counted } if counted.is_empty() => {
                (Some(position), format!("{} does not fit the word's letter counts", at(position)))
            }
            Refutation::Cut { position, ref counted } => {
                let before = letter_counts(alphabet, counted, &word[..position]);
                (
                    Some(position),
                    format!("{} cannot come after {before} in this word", at(position)),
                )
            }
            Refutation::Unreadable { position, backward } => {
                let side = if backward { "before" } else { "after" };
                let others = if backward { "follows" } else { "precedes" };
                (Some(position), format!("{} cannot come {side} what {others} it", at(position)))
            }
            Refutation::Unfinished => (None, "the word ends before a run accepts".to_owned()),
            Refutation::Exhausted(Some(position)) => {
                let stop = format!("the furthest that was tried cannot read {}", at(position));
                (Some(position), format!("no run reads the whole word; {stop}"))
            }
            Refutation::Counts(_) | Refutation::Exhausted(None) => {
                (None, "no run reads the whole word and accepts".to_owned())
            }
        };
        Rejection { position, message }
    }

    /// The position that the message names, from 0.
    pub fn position(&self) -> Option<usize> {
        self.position
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Rejection {}
