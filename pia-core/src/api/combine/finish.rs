//! The last step of every construction.

use super::error::{CombineError, Size, check_size};
use crate::api::automaton::Automaton;
use crate::automata::plain::Draft;
use crate::base::budget::Meter;
use crate::words::alphabet::Alphabet;

/// Checks a draft against the size limits, simplifies it, and names its states and pebbles.
pub(super) fn finished<L>(
    alphabet: &Alphabet<L>,
    draft: Draft,
    meter: &mut Meter,
) -> Result<Automaton<L>, CombineError> {
    check_size(&draft)?;
    Size { pebbles: draft.pebbles(), ..Size::default() }.check()?;
    Ok(Automaton::plain(alphabet, draft.simplified(meter)?.named()))
}
