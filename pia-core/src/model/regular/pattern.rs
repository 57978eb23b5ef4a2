//! Patterns: regular expressions over the names of letters, which see only the letters they name.
//!
//! The text is read twice, because what `.` means depends on the letters that all of it names.

use std::ops::Range;

use super::fault::Fault;
use super::finite::{Finite, TooLarge};
use super::lexer::{Dialect, Lexer, Member, Set, Word};
use super::thompson::thompson;
use crate::base::budget::Meter;
use crate::base::wording::shortened;
use crate::model::matcher::Matcher;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::identifier::is_identifier;
use crate::words::keys::{KeyId, KeySet};
use crate::words::roles::{Role, Roles};

/// A well-formed pattern whose words have not been looked up. It belongs to no alphabet.
pub(crate) struct Outline<'a> {
    text: &'a str,
    /// In the order of the text, each with whether it stands in `[…]`.
    words: Vec<(Word, bool)>,
    /// Whether there is a `.` or a `[^…]`.
    has_wildcard: bool,
}

/// What `.`, `[^…]` and a machine's `_` name, beside the letters that the pattern names anyway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wildcard {
    /// The letters that have a value. But in an alphabet without named keys, a pattern that names
    /// only keyless letters is about the history that those share, and then it is all of those.
    Value,
    /// The letters that have all these keys.
    Keys(KeySet),
}

impl Wildcard {
    /// The wildcard after `each (keys)`, or after `trace` if there are no keys.
    pub(crate) fn of_slices(roles: &Roles, keys: &[KeyId]) -> Wildcard {
        match keys.is_empty() || roles.has_several_keys() {
            true => Wildcard::Keys(keys.iter().copied().collect()),
            false => Wildcard::Value,
        }
    }

    /// Adds its letters to those that are `named`, which has an entry for each letter.
    pub(crate) fn extend(self, roles: &Roles, named: &mut [bool]) {
        let letters = (0..named.len()).map(Letter::at);
        let mut own = letters.clone().filter(|letter| named[letter.index()]).peekable();
        let is_keyless = !roles.has_lists()
            && own.peek().is_some()
            && own.all(|letter| roles.of(letter) == Role::Keyless);
        for letter in letters {
            named[letter.index()] |= match self {
                Wildcard::Value if is_keyless => roles.of(letter) == Role::Keyless,
                Wildcard::Value => roles.of(letter) == Role::Keyed,
                Wildcard::Keys(keys) => roles.key_set(letter).includes(keys),
            };
        }
    }
}

/// The characters at fault, unless it is the whole pattern, and the cause.
pub(crate) type Mistake = (Option<Range<usize>>, String);

pub(crate) fn mistake(fault: Fault) -> Mistake {
    match fault {
        Fault::Text(span, cause) => (Some(span), cause),
        Fault::TooLarge { limit, what } => {
            (None, format!("the pattern is too large: written out, it may have {limit} {what}"))
        }
        Fault::GaveUp(_) => (None, TooLarge.to_string()),
    }
}

impl<'a> Outline<'a> {
    pub(crate) fn new(text: &'a str, meter: &mut Meter) -> Result<Outline<'a>, Mistake> {
        let mut outline = Outline { text, words: Vec::new(), has_wildcard: false };
        let note = |set: Set, _: &mut Meter| {
            outline.has_wildcard |= set.is_negated;
            for member in set.members {
                if let Member::Word(word) = member {
                    outline.words.push((word, set.has_brackets));
                }
            }
            Ok(Vec::new())
        };
        thompson(Lexer::new(Dialect::Names, text), note, meter).map_err(mistake)?;
        Ok(outline)
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &Word> {
        self.words.iter().map(|(word, _)| word)
    }

    /// `meanings` has, for each word, the letters that it stands for: at least one.
    pub(crate) fn matcher(
        &self,
        alphabet: &Alphabet,
        meanings: &[&[Letter]],
        wildcard: Wildcard,
        meter: &mut Meter,
    ) -> Result<Matcher, Mistake> {
        let size =
            alphabet.len() / 16 + meanings.iter().map(|letters| letters.len()).sum::<usize>();
        meter.spend(size).map_err(|cause| mistake(cause.into()))?;
        let mut named = vec![false; alphabet.len()];
        for letter in meanings.iter().copied().flatten() {
            named[letter.index()] = true;
        }
        if self.has_wildcard {
            wildcard.extend(&alphabet.roles, &mut named);
        }
        let all: Vec<Letter> = alphabet.indices().filter(|letter| named[letter.index()]).collect();
        let mut remaining = meanings.iter().copied();
        let letters = |set: Set, meter: &mut Meter| {
            let listed = remaining.by_ref().take(set.members.len()).flatten().copied().collect();
            Ok(set.select(listed, all.iter().copied(), meter)?)
        };
        let finite =
            thompson(Lexer::new(Dialect::Names, self.text), letters, meter).map_err(mistake)?;
        let mut matcher = (Finite { named, ..finite }.matcher_within(meter))
            .map_err(|cause| (None, cause.to_string()))?;
        matcher.text = Some(self.filled_in(alphabet, meanings));
        Ok(matcher)
    }

    /// The text on one line, with the names of its letters in place of each word.
    fn filled_in(&self, alphabet: &Alphabet, meanings: &[&[Letter]]) -> String {
        let characters: Vec<char> = self.text.chars().collect();
        let copy = |text: &mut String, operators: &[char]| {
            for &character in operators {
                if !character.is_whitespace() {
                    text.push(character);
                } else if !text.is_empty() && !text.ends_with(' ') {
                    text.push(' ');
                }
            }
        };
        let mut text = String::new();
        let mut end = 0;
        for ((word, in_brackets), letters) in self.words.iter().zip(meanings) {
            let touches = end > 0 && end == word.span.start;
            copy(&mut text, if touches { &[' '] } else { &characters[end..word.span.start] });
            let names: Vec<_> = letters.iter().map(|&l| written(alphabet.name_at(l))).collect();
            text += &match names.len() == 1 || *in_brackets {
                true => names.join(" "),
                false => format!("[{}]", names.join(" ")),
            };
            end = word.span.end;
        }
        copy(&mut text, &characters[end..]);
        text.trim_end().to_owned()
    }
}

/// A letter's name as a word of a pattern.
fn written(name: &str) -> String {
    match is_identifier(name) {
        true => name.to_owned(),
        false => format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'")),
    }
}

/// Checks that one history can have all these letters. The error has the first mention that does
/// not fit.
pub(crate) fn require_one_history<L, Mention>(
    alphabet: &Alphabet<L>,
    mentions: impl IntoIterator<Item = (Mention, Letter)>,
) -> Result<(), (Mention, String)> {
    let name = |letter| shortened(alphabet.name_at(letter));
    let mut first = None;
    for (mention, letter) in mentions {
        let first = *first.get_or_insert(letter);
        let [keyless, keyed] = match alphabet.roles.of(letter) {
            Role::Reset => {
                let cause = format!("`{}` resets, so it is in no value's history", name(letter));
                return Err((mention, cause));
            }
            role if role == alphabet.roles.of(first) => continue,
            Role::Keyless => [letter, first].map(name),
            Role::Keyed => [first, letter].map(name),
        };
        let cause =
            format!("`{keyless}` is keyless and `{keyed}` has a value, so no history has both");
        return Err((mention, cause));
    }
    Ok(())
}
