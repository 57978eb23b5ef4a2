//! A letter as a sentence or a pattern names it, before there need be an alphabet.

use std::ops::Range;

use super::alphabet::Letters;
use super::scope::unknown;
use crate::model::regular::Word;
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::Diagnostic;
use crate::words::alphabet::Letter;

pub(super) struct LetterReference {
    /// The letter as it was written. In a pattern, this name has the place of the whole literal.
    pub(super) name: Name,
    /// The characters of the pattern that name the letter, if it is in a pattern.
    pub(super) span: Option<Range<usize>>,
    /// The help to give if the word is no letter but looks like the syntax of other regular
    /// expressions.
    habit: Option<&'static str>,
}

impl LetterReference {
    pub(super) fn of_name(name: &Name) -> LetterReference {
        LetterReference { name: name.clone(), span: None, habit: None }
    }

    pub(super) fn of_word(pattern: &Name, word: &Word) -> LetterReference {
        let name = Name { text: word.text.clone(), place: pattern.place, quoted: word.quoted };
        LetterReference { name, span: Some(word.span.clone()), habit: word.habit() }
    }

    /// Looks the letter up. In a pattern, a name wins over a spelling even in quotes.
    pub(super) fn find(&self, letters: &Letters) -> Option<Letter> {
        let named = letters.names.find(&self.name.text).filter(|_| self.span.is_some());
        named.map(Letter::at).or_else(|| letters.find(&self.name))
    }

    pub(super) fn unknown<'a>(
        &self,
        letters: &Letters<'a>,
        parameters: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let error = unknown("letter", &self.name).inside(self.span.clone());
        match self.habit {
            Some(habit) => error.help(habit),
            None => letters.advise(error, &self.name, parameters),
        }
    }
}
