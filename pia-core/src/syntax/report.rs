//! Diagnostics about a text, drawn with the lines that they point at.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Severity};
use super::tokens::{Place, Text, Tokens};

/// The errors and warnings about a text, in its order.
///
/// It displays them as rustc would. The alternate form, `{:#}`, has a terminal's colours.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    messages: Vec<Message>,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    severity: Severity,
    text: String,
    position: Option<(usize, usize)>,
    plain: String,
    coloured: String,
}

impl Report {
    pub(super) fn new(diagnostics: Vec<Diagnostic>, tokens: &Tokens) -> Report {
        Report {
            messages: diagnostics
                .iter()
                .map(|diagnostic| Message::new(diagnostic, tokens))
                .collect(),
        }
    }

    /// An error that is about no place in the text.
    pub(super) fn unplaced(text: String) -> Report {
        let group = Group::with_title(Level::ERROR.primary_title(&text));
        Report { messages: vec![Message::drawn(Severity::Malformed, &text, None, group)] }
    }

    /// The errors and warnings.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// That of the most serious message; `None` if there is nothing to report.
    pub fn severity(&self) -> Option<Severity> {
        self.messages.iter().map(Message::severity).max()
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, tokens: &Tokens) -> Message {
        let level =
            if diagnostic.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let others = diagnostic.others.iter().map(|(place, label)| (*place, Some(label.as_str())));
        let marks = [(diagnostic.place, None)].into_iter().chain(others).collect();
        let located = tokens.in_text(diagnostic.place);
        let group = Group::with_title(level.primary_title(&diagnostic.message))
            .elements(located.as_ref().map(|(text, _)| snippet(text, tokens, marks)))
            .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(help)));
        let position = located.map(|(text, bytes)| text.position(bytes.start));
        Message::drawn(diagnostic.severity, &diagnostic.message, position, group)
    }

    fn drawn(
        severity: Severity,
        text: &str,
        position: Option<(usize, usize)>,
        group: Group,
    ) -> Message {
        let groups = [group];
        let [plain, coloured] =
            [Renderer::plain(), Renderer::styled()].map(|renderer| renderer.render(&groups));
        Message { severity, text: text.to_owned(), position, plain, coloured }
    }

    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Its first line, without the place, notes and help.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and the column that it points at, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}

/// The lines from the first mark to the last. The mark without a label is the main one.
fn snippet<'a>(
    text: &'a Text,
    tokens: &Tokens,
    marks: Vec<(Place, Option<&'a str>)>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let marks: Vec<_> = marks
        .into_iter()
        .filter_map(|(place, label)| Some((tokens.in_text(place)?.1, label)))
        .collect();
    let first = marks.iter().map(|(bytes, _)| bytes.start).min().unwrap_or(0);
    let last = marks.iter().map(|(bytes, _)| bytes.end).max().unwrap_or(0);
    let start = text.content[..first].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text.content[last..].find('\n').map_or(text.content.len(), |rest| last + rest);
    let annotations = marks.into_iter().map(|(bytes, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(bytes.start - start..bytes.end - start).label(label)
    });
    Snippet::source(&text.content[start..end])
        .line_start(text.position(start).0)
        .path(text.name.as_str())
        .annotations(annotations)
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.coloured } else { &self.plain })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, message) in self.messages.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            message.fmt(f)?;
        }
        Ok(())
    }
}

/// The same as it displays, so that `unwrap` and `?` in `main` show something readable.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
