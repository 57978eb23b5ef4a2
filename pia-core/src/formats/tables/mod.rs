//! What the macros' code calls. It changes with them, and is no part of the public interface.
//!
//! An item is a list of names and a list of numbers. They are unpacked on first use, in the order
//! in which `pack` writes them, and without checks: the macro has made those.

mod fieldless;
mod keyed_fixtures;
mod keys;
mod letter_text;
mod operations;
pub(crate) mod pack;
mod serde_letters;
mod tag;
mod unpack;

pub use std::string::String;
pub use std::sync::LazyLock;
pub use std::vec::Vec;

pub use fieldless::{Checked, fieldless};
pub use keyed_fixtures::{BuildKeys, RankField, keyed_event, keyed_traces, keyed_violations};
pub use keys::{Either, Mirror, Mirrored, SameDomain, Shown, key_places, lists_key};
pub use letter_text::{LetterError, parse_letter};
pub use operations::{DefaultField, Indexed, Kind, SameField, SameKey, events, traces, violations};
pub use serde_letters::*;

pub use crate::words::keyed_event::KeyValue;

use crate::api::automaton::Automaton;
use crate::api::logic::{Formula, Pattern, SharedProjection};
use crate::automata::membership::Recognizer;
use crate::base::held::{Held, Packed};
use crate::check::verify::Rulebook;
use crate::words::alphabet::Alphabet;
use crate::words::keys::KeyLists;
use crate::words::roles::{Role, Roles};
use unpack::Reader;

type Names = &'static [&'static str];

/// `texts` is the alphabet's name, then each letter's name and spelling. `roles` has the role of each
/// letter, or is empty if all are keyed. `keys` has the name and the domain of each key, and `lists`
/// the numbers of each letter's keys. Both are empty if no letter lists a key.
pub const fn alphabet<L>(
    texts: Names,
    roles: &'static [Role],
    keys: &'static [[&'static str; 2]],
    lists: &'static [&'static [u8]],
    to_index: fn(&L) -> u16,
    from_index: fn(u16) -> L,
) -> Alphabet<L> {
    let roles = Roles::constant(roles, KeyLists::Static(keys, lists));
    Alphabet::constant(texts, roles, to_index, from_index)
}

/// The letter at any index of an alphabet that has none. No word leads here.
pub fn no_letter<L>(_index: u16) -> L {
    unreachable!("an empty alphabet has no letters")
}

pub const fn automaton<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Automaton<L> {
    let unpack = |tables| Recognizer::new(Reader::new(tables).automaton());
    Automaton { alphabet, recognizer: Held::packed(Packed { names, numbers }, unpack) }
}

pub const fn formula<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Formula<L> {
    let tables = Packed { names, numbers };
    let projection =
        Held::packed(tables, |tables| SharedProjection::new(Reader::new(tables).graph()));
    let rules = Held::packed(tables, |tables| Rulebook::new(Reader::new(tables).rules()));
    Formula::of_parts(alphabet, rules, projection)
}

pub const fn machine<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Pattern<L> {
    let tables = Packed { names, numbers };
    let matcher = Held::packed(tables, |tables| Reader::new(tables).matcher());
    let machine = Some(Held::packed(tables, |tables| Reader::new(tables).machine()));
    Pattern { alphabet, matcher, machine }
}
