//! A letter as a sentence or a pattern names it, before there need be an alphabet.

use std::ops::Range;

use super::alphabet::Letters;
use super::scope::unknown;
use crate::model::regular::Word;
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::Diagnostic;
use crate::words::alphabet::Letter;

pub(super) struct LetterReference {
    /// In a pattern, it has the place of the whole literal.
    pub(super) name: Name,
    /// Its characters in the pattern, if it is in one.
    pub(super) span: Option<Range<usize>>,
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

    /// A pattern goes by names, so there a name wins over a spelling even in quotes.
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
