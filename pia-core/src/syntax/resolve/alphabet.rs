//! Alphabets, and the letters and words that other items write.

use rustc_hash::FxHashMap;

use super::scope::{Scope, unknown};
use crate::syntax::ast::{self, Name};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, listed, shown};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyLists;
use crate::words::roles::{Role, Roles};
use crate::words::text::WordError;

pub(in crate::syntax) struct Letters<'a> {
    pub(in crate::syntax) syntax: &'a ast::Alphabet,
    /// The letters, without the second of two with one name.
    pub(in crate::syntax) distinct: Vec<&'a ast::Letter>,
    /// The alphabet that these letters make, or `None` after an error.
    pub(in crate::syntax) alphabet: Option<Alphabet>,
    pub(super) names: Scope<'a>,
    spellings: FxHashMap<&'a str, usize>,
}

fn spelling(letter: &ast::Letter) -> &Name {
    letter.spelling.as_ref().unwrap_or(&letter.name)
}

/// The alphabet with the keys that its letters list, if they list any.
fn with_keys(
    mut alphabet: Alphabet,
    letters: &[&ast::Letter],
    found: &mut Diagnostics,
) -> Option<Alphabet> {
    match KeyLists::new(letters.iter().map(|letter| letter.key_texts())) {
        Ok(keys) if keys.len() == 0 => {}
        Ok(keys) => alphabet.roles = Roles::of_keys(letters.len(), keys),
        Err(([letter, key], cause)) => {
            let ast::Key { name, domain } = &letters[letter].keys[key];
            let place = name.place.to(domain.as_ref().unwrap_or(name).place);
            found.push(Diagnostic::malformed(place, cause));
            return None;
        }
    }
    Some(alphabet)
}

impl<'a> Letters<'a> {
    pub(super) fn new(syntax: &'a ast::Alphabet, found: &mut Diagnostics) -> Letters<'a> {
        let faults = found.faults();
        let mut names = Scope::default();
        let mut spellings = FxHashMap::default();
        let mut distinct: Vec<&ast::Letter> = Vec::new();
        for letter in &syntax.letters {
            if !names.declare("letter", &letter.name, found) {
                continue;
            }
            let Name { text, place, .. } = spelling(letter);
            let first = *spellings.entry(text.as_str()).or_insert(distinct.len());
            if let Some(first) = distinct.get(first) {
                let message = format!("two letters are spelled `{}`", shown(text));
                let label = format!("`{}` has this spelling first", shown(&first.name.text));
                found.push(
                    Diagnostic::malformed(*place, message).also(spelling(first).place, label),
                );
            }
            distinct.push(letter);
        }
        let mut alphabet = None;
        if syntax.complete && found.faults() == faults {
            let texts = distinct.iter().map(|letter| (&letter.name.text, &spelling(letter).text));
            alphabet = Alphabet::with_spellings(&syntax.name.text, texts)
                .map_err(|error| {
                    found.push(Diagnostic::malformed(syntax.name.place, error.to_string()))
                })
                .ok();
            for role in [Role::Keyless, Role::Reset] {
                let letters = (0..distinct.len()).filter(|&index| distinct[index].role == role);
                alphabet =
                    alphabet.map(|alphabet| alphabet.with_role(letters.map(Letter::at), role));
            }
            alphabet = alphabet.and_then(|alphabet| with_keys(alphabet, &distinct, found));
        }
        Letters { syntax, distinct, alphabet, names, spellings }
    }

    /// An identifier is a letter's name, and a literal its spelling or else its name.
    pub(super) fn find(&self, name: &Name) -> Option<Letter> {
        let spelled = self.spellings.get(name.text.as_str()).copied().filter(|_| name.quoted);
        spelled.or_else(|| self.names.find(&name.text)).map(Letter::at)
    }

    pub(super) fn letter(&self, name: &Name, found: &mut Diagnostics) -> Option<Letter> {
        let letter = self.find(name);
        if letter.is_none() && self.syntax.complete {
            found.push_with(name.place, || self.advise(unknown("letter", name), name, []));
        }
        letter
    }

    /// The error for an abbreviation of this name, if a letter has it.
    pub(super) fn taken(&self, name: &Name) -> Option<Diagnostic> {
        let letter = self.names.names[self.names.find(&name.text)?];
        let text = shown(&name.text);
        let error = Diagnostic::malformed(name.place, format!("`{text}` is a letter already"));
        Some(error.also(letter.place, format!("the letter `{text}` is declared here")))
    }

    /// Adds help to the error for a name that is neither a letter nor one of `others`.
    pub(super) fn advise(
        &self,
        error: Diagnostic,
        name: &Name,
        others: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        if let Some(&index) = self.spellings.get(name.text.as_str()) {
            let letter = shown(&self.distinct[index].name.text);
            return error.help(format!("did you mean `{letter}`? A spelling stands in quotes"));
        }
        let own = (self.distinct.iter())
            .map(|letter| if name.quoted { spelling(letter) } else { &letter.name })
            .map(|written| written.text.as_str());
        let all = || {
            let what = if name.quoted { "spellings" } else { "letters" };
            format!(
                "the {what} of `{}` are {}",
                shown(&self.syntax.name.text),
                listed(own.clone(), "and")
            )
        };
        // Any single character is one typo away from any other.
        if name.quoted && name.text.chars().count() == 1 {
            return error.help(all());
        }
        error.suggest(&name.text, own.clone().chain(others), all)
    }

    pub(super) fn word(&self, text: &Name, found: &mut Diagnostics) -> Option<Vec<Letter>> {
        let word = self.alphabet.as_ref()?.parse_word(&text.text);
        word.map_err(|error| found.push(self.unreadable("word", text, &error))).ok()
    }

    pub(super) fn unreadable(&self, kind: &str, text: &Name, error: &WordError) -> Diagnostic {
        let alphabet = shown(&self.syntax.name.text);
        Diagnostic::malformed(
            text.place,
            format!("this is not a {kind} over `{alphabet}`: {error}"),
        )
    }
}
