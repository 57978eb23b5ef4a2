//! `include`, and the texts that it and a caller bring: files of the language, Declare models, and
//! the prelude of Declare's templates.

use super::{Parsed, Parser};
use crate::syntax::ast::{Attribute, Head, Name};
#[cfg(feature = "declare")]
use crate::syntax::declare::{Model, PRELUDE};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::place::Place;
use crate::syntax::tokens::Text;

impl Parser<'_> {
    /// Parses the items of an included text. `path` is in quotes, or else the word `declare`.
    pub(super) fn include(&mut self, mut head: Head, path: &Name) -> Parsed<()> {
        let end = self.semicolon("");
        head.attributes.retain(|attribute| match attribute {
            Attribute::Other(place) => self.tokens.list[place.first].text != "doc",
            _ => true,
        });
        // The loader is taken out of the parser while the file is read, so includes do not nest.
        let mut loader = self.loader.take();
        let error = |message| Diagnostic::malformed(path.place, message);
        let text = match &mut loader {
            _ if !path.quoted => prelude(path.place),
            Some(load) => load(&path.text).map_err(error),
            None => Err(error("a file cannot include another".to_owned())
                .help("include both files in one macro call, or copy the items here")),
        };
        match text {
            Ok(text) => self.text(text, Some(path.place), head),
            Err(error) => self.lose_text(error),
        }
        self.loader = loader;
        end
    }

    /// Parses the items of a text, and comes back to where it was.
    pub(super) fn text(&mut self, text: Text, included_by: Option<Place>, head: Head) {
        if is_declare(&text) {
            return self.model(text, included_by, head);
        }
        match self.tokens.add_text(text, included_by) {
            Ok(first) => self.items_from(first, head),
            Err(error) => self.lose_text(error),
        }
    }

    fn items_from(&mut self, first: usize, head: Head) {
        let resume = std::mem::replace(&mut self.at, first);
        self.items(head);
        self.at = resume;
    }

    fn lose_text(&mut self, error: Diagnostic) {
        self.file.may_lack_names = true;
        self.found.push(error);
    }

    #[cfg(feature = "declare")]
    fn model(&mut self, text: Text, included_by: Option<Place>, head: Head) {
        let Model { pieces, mut faults, warnings, conditional } = Model::read(&text);
        let refused = conditional.into_iter().filter(|_| !text.skips_conditions);
        faults.extend(refused.map(|(bytes, _)| {
            let cause = "this constraint has a condition on data or time, which cannot be checked; \
                         `pia` leaves such constraints out with --skip-conditions";
            (bytes, cause.to_owned())
        }));
        if !faults.is_empty() {
            faults.sort_by_key(|fault| fault.0.start);
            let first =
                self.tokens.add_marks(text, included_by, faults.iter().map(|f| f.0.clone()));
            for (index, (_, cause)) in (first..).zip(faults) {
                self.lose_text(Diagnostic::malformed(Place::at(index), cause));
            }
            return;
        }
        // An `include` can have attributes, but none would allow these warnings.
        if included_by.is_none() {
            self.found.lacks_attributes = true;
            let marks = warnings.iter().map(|warning| warning.0.clone());
            let first = self.tokens.add_marks(text.clone(), None, marks);
            for (index, (_, cause)) in (first..).zip(warnings) {
                self.found.warn(Diagnostic::warning(Place::at(index), cause));
            }
        }
        let known = self.file.definitions.len();
        match self.tokens.add_translation(text, included_by, &pieces) {
            Ok(first) => self.items_from(first, head),
            Err(error) => self.lose_text(error),
        }
        self.file.definitions[known..].iter_mut().for_each(|formula| formula.is_declare = true);
    }

    #[cfg(not(feature = "declare"))]
    fn model(&mut self, text: Text, included_by: Option<Place>, _: Head) {
        let start = self.tokens.add_marks(text, included_by, std::iter::once(0..0));
        self.lose_text(lacks_feature(Place::at(start)));
    }
}

/// Whether a text is a Declare model, by its name or by its first line.
pub(in crate::syntax) fn is_declare(text: &Text) -> bool {
    #[cfg(feature = "declare")]
    if crate::syntax::declare::starts_as_model(&text.content) {
        return true;
    }
    // A file of the language may have any name, but it has an alphabet.
    let is_called_so = text.name.to_lowercase().ends_with(".decl");
    let starts_item = |line: &str| line.split_whitespace().next() == Some("alphabet");
    is_called_so
        && !text.content.lines().any(|line| starts_item(line.trim().trim_start_matches("pub ")))
}

#[cfg(feature = "declare")]
fn prelude(_: Place) -> Result<Text, Diagnostic> {
    Ok(Text::decode("the prelude `declare`", PRELUDE.as_bytes()))
}

#[cfg(not(feature = "declare"))]
fn prelude(place: Place) -> Result<Text, Diagnostic> {
    Err(lacks_feature(place))
}

#[cfg(not(feature = "declare"))]
fn lacks_feature(place: Place) -> Diagnostic {
    Diagnostic::malformed(place, "Declare needs the feature `declare` of `pebble-intervals`")
}
