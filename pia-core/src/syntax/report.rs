//! Diagnostics about a text, drawn with the lines that they point at.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Severity};
use super::tokens::{Text, Tokens};
use crate::base::escape;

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

    /// The severity of the most serious message; `None` if there is nothing to report.
    pub fn severity(&self) -> Option<Severity> {
        self.messages.iter().map(Message::severity).max()
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, tokens: &Tokens) -> Message {
        let level =
            if diagnostic.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(&*diagnostic.message));
        let mut position = None;
        if let Some((text, bytes)) = tokens.within(diagnostic.place, diagnostic.inside.as_deref()) {
            position = Some(text.position(bytes.start));
            let others = (diagnostic.others.iter()).filter_map(|(place, label)| {
                let (_, bytes) = tokens.in_text(*place).filter(|own| std::ptr::eq(own.0, text))?;
                Some((bytes, Some(label.as_str())))
            });
            group = quote(group, text, [(bytes, None)].into_iter().chain(others).collect());
        }
        let group = group
            .elements(
                diagnostic.notes.iter().map(|note| Level::NOTE.message(escape::terminal(note))),
            )
            .elements(
                diagnostic.helps.iter().map(|help| Level::HELP.message(escape::terminal(help))),
            );
        Message::drawn(diagnostic.severity, &diagnostic.message, position, group)
    }

    fn drawn(
        severity: Severity,
        text: &str,
        position: Option<(usize, usize)>,
        group: Group,
    ) -> Message {
        let groups = [group];
        // The renderer replaces most active characters of a source. The escape characters that
        // remain are its own colours.
        let [plain, coloured] = [Renderer::plain(), Renderer::styled()].map(|renderer| {
            let drawn = renderer.render(&groups);
            drawn.split('\u{1b}').map(escape::terminal).collect::<Vec<_>>().join("\u{1b}")
        });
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

/// Some bytes with their label. The main mark comes first, and has none.
type Mark<'a> = (Range<usize>, Option<&'a str>);

/// Adds the lines from the first mark to the last. Drawing takes time with their size, so of a long
/// stretch only the start of each mark is shown.
fn quote<'a>(group: Group<'a>, text: &'a Text, marks: Vec<Mark<'a>>) -> Group<'a> {
    const LONGEST: usize = 10_000;
    const AROUND: usize = 60;
    let content = text.content.as_str();
    let lines = |bytes: Range<usize>| {
        let start = content[..bytes.start].rfind('\n').map_or(0, |newline| newline + 1);
        start..content[bytes.end..].find('\n').map_or(content.len(), |rest| bytes.end + rest)
    };
    let hull =
        |all: Range<usize>, (bytes, _): &Mark| all.start.min(bytes.start)..all.end.max(bytes.end);
    let all = lines(marks.iter().fold(marks[0].0.clone(), hull));
    if all.len() <= LONGEST {
        return group.element(snippet(text, all, &marks).path(escape::message(&text.name)));
    }
    let (line, column) = text.position(marks[0].0.start);
    let excerpts = marks.into_iter().map(|(bytes, label)| {
        let Range { start, end } = lines(bytes.start..bytes.start);
        let before = content[start..bytes.start].char_indices().nth_back(AROUND);
        let after = content[bytes.start..end].char_indices().nth(AROUND);
        let shown =
            start + before.map_or(0, |(at, _)| at)..after.map_or(end, |(at, _)| bytes.start + at);
        snippet(text, shown.clone(), &[(bytes.start..bytes.end.min(shown.end), label)])
    });
    group
        .element(Origin::path(escape::message(&text.name)).line(line).char_column(column))
        .elements(excerpts)
}

fn snippet<'a>(
    text: &'a Text,
    shown: Range<usize>,
    marks: &[Mark<'a>],
) -> Snippet<'a, Annotation<'a>> {
    let annotations = marks.iter().map(|(bytes, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(bytes.start - shown.start..bytes.end - shown.start)
            .label(label.map(escape::message))
    });
    Snippet::source(&text.content[shown.clone()])
        .line_start(text.position(shown.start).0)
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

/// Shows the same text as `Display`, so that `unwrap` and `?` in `main` print something readable.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
