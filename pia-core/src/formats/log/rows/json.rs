//! JSON with an object for each row. Numbers are taken as they are written, so none is rounded.

use std::borrow::Cow;

use super::comment::{COMMENT, is_comment};
use super::events::{Events, Sink};
use super::json_document::{Document, Nesting};
use super::json_object::{Object, Path};
use super::lines::{BYTE_ORDER_MARK, Lines};
use super::record::{Cell, Record};
use crate::formats::log::error::Error;
use crate::formats::log::text::{decoded, is_blank};

#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// Each line has one object.
    Lines,
    /// An array of objects, or objects of several lines.
    Document,
}

impl Layout {
    /// The layout of a log that starts with this line, if the line is JSON.
    pub(super) fn of(line: &[u8]) -> Option<Layout> {
        let mut marks = line.iter().filter(|byte| !byte.is_ascii_whitespace());
        match (marks.next()?, marks.next()) {
            (b'{', Some(b'"' | b'}' | b'\'')) => Some(Layout::Lines),
            (b'{', None) | (b'[', None | Some(b'{')) => Some(Layout::Document),
            (b'[', Some(b']')) if marks.next().is_none() => Some(Layout::Document),
            _ => None,
        }
    }
}

/// `above` are the lines before the first that looks like JSON.
pub(super) fn read<S: Sink>(
    layout: Layout,
    above: &[(u64, Vec<u8>)],
    lines: &mut Lines,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    for (line, bytes) in above {
        if is_comment(bytes) {
            events.remarks.add(&COMMENT, *line);
        } else {
            events.fault(Error::bad_line(*line, "not a JSON object, unlike the lines below it"))?;
        }
    }
    let mut paths: Vec<Path> = events.columns.all.iter().map(Path::new).collect();
    let mut document = Document::default();
    loop {
        let row = match layout {
            Layout::Lines => lines.next().map(|line| line.map(|line| (line.number, line.bytes))),
            Layout::Document => document.next(lines),
        };
        match row {
            Ok(Some((line, bytes))) => read_row(line, bytes, &mut paths, events)?,
            Ok(None) => return Ok(()),
            Err(error) => events.fault(error)?,
        }
    }
}

fn read_row<S: Sink>(
    line: u64,
    bytes: &[u8],
    paths: &mut [Path],
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    if is_comment(bytes) {
        events.remarks.add(&COMMENT, line);
        return Ok(());
    } else if is_blank(bytes) {
        return Ok(());
    }
    let text = decoded(bytes);
    let code_page = matches!(text, Cow::Owned(_));
    let finite;
    let object = match Object::parse(line, &text, code_page) {
        Err(_) if text.contains("NaN") || text.contains("Infinity") => {
            finite = with_null_for_non_numbers(&text);
            Object::parse(line, &finite, code_page)
        }
        parsed => parsed,
    };
    match object {
        Ok(object) => events.row(line, &mut JsonRow { object, paths })?,
        Err(error) => events.fault(error)?,
    }
    paths.iter_mut().try_for_each(|path| path.give_notes(|note| events.sink.note(note)))
}

/// Replaces `NaN` and `Infinity` with `null`. Python and JavaScript write them, though JSON has no
/// such numbers.
fn with_null_for_non_numbers(text: &str) -> String {
    let mut finite = String::with_capacity(text.len());
    let mut nesting = Nesting::default();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let mut words = ["NaN", "Infinity", "-Infinity"].into_iter().filter(|_| !nesting.in_string);
        if let Some(after) = words.find_map(|word| rest.strip_prefix(word)) {
            finite.push_str("null");
            rest = after;
        } else {
            nesting.ends_at(rest.as_bytes()[0]);
            finite.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    finite
}

struct JsonRow<'a, 'b> {
    object: Object<'a>,
    /// There is one path for each column that is needed.
    paths: &'b mut [Path],
}

impl<'a> Record<'a> for JsonRow<'a, '_> {
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        self.paths[column].cell(&self.object)
    }

    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        Some((self.object.keys.get(place)?, self.object.cell_at(place).unwrap_or_default()))
    }
}
