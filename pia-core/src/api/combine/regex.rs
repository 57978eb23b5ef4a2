//! Regular expressions over an alphabet, as unidirectional automata.

use super::error::CombineError;
use super::finish::finished;
use super::nfa;
use crate::api::automaton::Automaton;
use crate::automata::plain::Draft;
use crate::base::budget::Budget;
use crate::model::definition::State;
use crate::model::regular::spelled;
use crate::words::alphabet::Alphabet;

/// The unidirectional automaton for a regular expression, which must match the whole word.
///
/// Letters are written as in a word. The operators are `|`, `*`, `+`, `?`, `{n}`, `{n,}`, `{n,m}`,
/// parentheses, `.` for any letter, `[…]` for one of some letters and `[^…]` for one of the others.
/// `\d`, `\w` and `\s` are the letters that are spelled by one digit, word character or space.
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
    let meter = &mut budget.meter();
    let finite = spelled::finite(&alphabet.untyped(), pattern, meter)?;
    let state = |number: usize| State(number as u32);
    let mut draft =
        Draft { start: state(finite.start), accepting: finite.accepting, transitions: Vec::new() };
    for (from, letter, to) in finite.transitions {
        draft.add(state(from), letter.map(|letter| nfa::step(letter, false)), state(to));
    }
    finished(alphabet, nfa::unidirectional(&draft.simplified(meter)?), meter)
}

/// Where [`regex()`] reads a plain `^` or `$` as a letter, though it may be meant as an anchor: the
/// number of characters before each. The macros and `pia check` warn of these.
///
/// ```
/// use pebble_intervals::{Alphabet, combine};
///
/// let prices = Alphabet::new("Price", ["$", "0", "1"])?;
/// assert_eq!(combine::false_anchors(&prices, r"\$\d+$"), [5]);
/// # Ok::<(), pebble_intervals::BuildError>(())
/// ```
pub fn false_anchors<L>(alphabet: &Alphabet<L>, pattern: &str) -> Vec<usize> {
    spelled::false_anchors(&alphabet.untyped(), pattern)
}
