//! Tokens for a text that is not in the language, so that messages can point into it.

use std::ops::Range;

use super::{Kind, Origin, Text, Tokens};
use crate::syntax::place::Place;

impl Tokens {
    /// Adds a token for each of these stretches of the text, and returns the index of the first.
    pub(in crate::syntax) fn add_marks(
        &mut self,
        text: Text,
        included_by: Option<Place>,
        marks: impl Iterator<Item = Range<usize>>,
    ) -> usize {
        let first = self.list.len();
        for bytes in marks {
            self.push(Kind::End, "", Origin::Text { text: self.texts.len(), bytes });
        }
        self.texts.push((text, included_by));
        first
    }

    /// Like [`Tokens::add_text`] for the pieces of a translation, each with the bytes of `original`
    /// that it stands for.
    #[cfg(feature = "declare")]
    pub(in crate::syntax) fn add_translation(
        &mut self,
        original: Text,
        included_by: Option<Place>,
        pieces: &[(Range<usize>, String)],
    ) -> Result<usize, crate::syntax::diagnostic::Diagnostic> {
        let first = self.list.len();
        let mut content = String::new();
        let mut starts = Vec::new();
        for (_, piece) in pieces {
            starts.push(content.len());
            content += piece;
        }
        let result = self.add_text(Text::decode("", content.as_bytes()), None);
        for token in &mut self.list[first..] {
            if let Origin::Text { bytes, .. } = &mut token.origin {
                *bytes =
                    pieces[starts.partition_point(|&start| start <= bytes.start) - 1].0.clone();
            }
        }
        self.texts.pop();
        self.texts.push((original, included_by));
        result
    }
}
