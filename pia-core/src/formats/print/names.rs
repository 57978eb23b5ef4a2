//! Names, letters and lists of them, quoted where the language needs it.

use std::borrow::Cow;

use crate::words::alphabet::{Alphabet, Letter};
use crate::words::identifier::is_identifier;

/// Lists are broken into lines of about this many bytes.
pub(super) const WIDTH: usize = 100;

/// The entries with commas between them. Each line but the first starts with `indent`.
pub(super) fn list(entries: impl Iterator<Item = impl AsRef<str>>, indent: &str) -> String {
    let mut out = String::new();
    let mut line_start = 0;
    for entry in entries {
        if out.len() - line_start + entry.as_ref().len() + 16 > WIDTH && !out.is_empty() {
            out += &format!(",\n{indent}");
            line_start = out.len();
        } else if !out.is_empty() {
            out += ", ";
        }
        out += entry.as_ref();
    }
    out
}

/// A name as it is, or quoted if it is no identifier.
pub(super) fn name(text: &str) -> Cow<'_, str> {
    if is_identifier(text) { text.into() } else { format!("{text:?}").into() }
}

pub(super) fn literal(spelling: &str) -> String {
    match spelling.parse::<char>() {
        Ok(character) => format!("{character:?}"),
        Err(_) => format!("{spelling:?}"),
    }
}

/// A letter's keys as its declaration lists them: `name`, or `name: domain`. There are none if the
/// alphabet has no lists.
pub(crate) fn declared_keys(alphabet: &Alphabet, letter: Letter) -> Vec<String> {
    let roles = &alphabet.roles;
    let declared = |key| match (roles.key_name(key), roles.domain_name(key)) {
        (name, domain) if name == domain => name.to_owned(),
        (name, domain) => format!("{name}: {domain}"),
    };
    roles.keys_of(letter).filter(|_| roles.has_lists()).map(declared).collect()
}

/// A letter by its name, or else by its spelling, which is what a literal stands for.
pub(super) fn letter(alphabet: &Alphabet, letter: Letter) -> Cow<'_, str> {
    let name = alphabet.name_at(letter);
    if is_identifier(name) { name.into() } else { literal(alphabet.spelling_at(letter)).into() }
}
