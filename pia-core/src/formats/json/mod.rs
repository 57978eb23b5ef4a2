//! The stored formats: JSON for automata, formulas, runs, words and data words.
//!
//! [`Automaton`], [`Formula`], [`Run`](crate::automaton::Run), [`Word`] and [`DataWord`] implement
//! serde's traits. Each is stored as a document that names its `version` and `kind`, and is checked
//! on loading as the builders check it. The functions here add what the traits cannot know: an
//! item's name and kind, and a word's alphabet.
//!
//! ```
//! use pebble_intervals::{Alphabet, json};
//!
//! let ops = Alphabet::new("Op", ["Open", "Close"])?;
//! let word = ops.parse_data_word("Open:7 Close:7")?;
//! let text = json::write_data_word(&ops, &word);
//! assert!(text.contains(r#""letters": ["Open", "Close"]"#));
//! assert_eq!(json::read_data_word(&ops, &text)?, word);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automaton;
mod data_word;
mod error;
mod extended;
mod formula;
mod header;
mod layout;
mod pattern;
mod term;
#[cfg(test)]
mod tests;
mod words;

use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use error::Error;
pub use header::VERSION;
pub use words::Word;

use crate::api::automaton::Automaton;
use crate::api::item::Item;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::base::wording::{nearest, shortened};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;
use automaton::StoredAutomaton;
use data_word::StoredDataWord;
use formula::StoredFormula;
use header::{Header, Kind};
use words::StoredWord;

/// An automaton's document, which calls it `name`.
///
/// # Errors
/// If the automaton is generated on demand and writing it out exceeds the budget.
pub fn write_automaton<L>(
    name: &str,
    automaton: &Automaton<L>,
    budget: &Budget,
) -> Result<String, GaveUp> {
    Ok(layout::text(&StoredAutomaton::new(Some(name), &automaton.untyped(), budget)?))
}

/// A formula's document, which calls it `name`.
pub fn write_formula<L>(name: &str, formula: &Formula<L>) -> String {
    layout::text(&StoredFormula::new(Some(name), &formula.untyped()))
}

/// Reads an automaton or a formula, and its name if it was stored with one.
///
/// # Errors
/// If the text is not such a document, has a later version, or fails the builder's checks.
pub fn read_item(text: &str) -> Result<(Option<String>, Item), Error> {
    Ok(match parse::<Header>(text)?.kind {
        Kind::Automaton => {
            let stored: StoredAutomaton = parse(text)?;
            (stored.name.clone(), Item::Automaton(stored.checked()?))
        }
        Kind::Formula => {
            let stored: StoredFormula = parse(text)?;
            (stored.name.clone(), Item::Formula(stored.checked()?))
        }
        other => return Err(Error(format!("expected an automaton or a formula, found {other}"))),
    })
}

/// A word's document, with the letters by name.
pub fn write_word<L>(alphabet: &Alphabet<L>, word: &[L]) -> String {
    layout::text(&StoredWord::new(word.iter().map(|letter| alphabet.name_of(letter))))
}

/// Reads a word whose letters are stored by name or by place.
///
/// # Errors
/// If the text is not such a document, has a later version, or a letter is not in the alphabet.
pub fn read_word<L>(alphabet: &Alphabet<L>, text: &str) -> Result<Vec<L>, Error> {
    parse::<Header>(text)?.kind.require(Kind::Word)?;
    let Word(letters) = parse(text)?;
    Ok(alphabet.decode(&resolve(&alphabet.untyped(), letters.iter())?))
}

/// A data word's document, with the letters and keys by name.
pub fn write_data_word<L>(alphabet: &Alphabet<L>, word: &DataWord<L>) -> String {
    layout::text(&StoredDataWord::named(alphabet, word))
}

/// Reads a data word whose letters are stored by name or by place.
///
/// # Errors
/// As for [`read_word`], or if there are not as many values as letters, or a letter that needs a
/// value has `null`, or an event's keys are not those of its letter.
pub fn read_data_word<L>(alphabet: &Alphabet<L>, text: &str) -> Result<DataWord<L>, Error> {
    parse::<Header>(text)?.kind.require(Kind::DataWord)?;
    let stored: StoredDataWord<Reference> = parse(text)?;
    let untyped = alphabet.untyped();
    let letters = resolve(&untyped, stored.letters.iter())?;
    Ok(stored.checked(&untyped, letters)?.typed(alphabet))
}

/// Callers read the [`Header`] first, so that a later version is reported as such wherever its
/// fields stand and whatever the others hold.
fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    serde_json::from_str(text).map_err(|error| Error(error.to_string()))
}

/// A stored letter: generated enums store their name, and a [`Letter`] its place.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a letter's name or its place in the alphabet")]
enum Reference {
    Name(String),
    Place(usize),
}

fn resolve<'a>(
    alphabet: &Alphabet,
    letters: impl Iterator<Item = &'a Reference>,
) -> Result<Vec<Letter>, Error> {
    let named = || alphabet.indices().map(|letter| (alphabet.name_at(letter), letter));
    let by_name: rustc_hash::FxHashMap<&str, Letter> = named().collect();
    let fault = |position, letter, hint| {
        Error(format!(
            "letters[{position}]: {letter} is not a letter of `{}`{hint}",
            alphabet.name()
        ))
    };
    let letter = |(position, reference): (usize, &Reference)| match reference {
        &Reference::Place(place) if place < alphabet.len() => Ok(Letter::at(place)),
        Reference::Place(place) => Err(fault(position, place.to_string(), String::new())),
        Reference::Name(name) => by_name.get(name.as_str()).copied().ok_or_else(|| {
            let meant = nearest(name, named().map(|(name, _)| name));
            let hint = meant.map(|meant| format!("; did you mean `{meant}`?"));
            fault(position, format!("`{}`", shortened(name)), hint.unwrap_or_default())
        }),
    };
    letters.enumerate().map(letter).collect()
}
