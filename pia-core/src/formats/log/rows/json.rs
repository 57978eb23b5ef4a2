//! JSON with an object for each row. Numbers are taken from their digits, so none is rounded.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::column::Column;
use super::comment::{COMMENT, is_comment};
use super::events::{Events, Sink};
use super::foreign;
use super::json_document::{Document, Nesting, with_null_for_non_numbers};
use super::json_object::Object;
use super::json_path::{Path, object_start, unquoted};
use super::lines::{BYTE_ORDER_MARK, Lines};
use super::record::{Cell, Record};
use super::tally::Remark;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::Options;
use crate::formats::log::text::{decoded, is_blank};

static PREFIX: Remark = Remark {
    wording: |count, line| {
        let lines = counted(count, "line");
        format!("skipped the text before the JSON object in {lines}, first on line {line}")
    },
    loses_row: false,
};

static NO_ROWS: Remark = Remark {
    wording: |count, line| {
        let documents = counted(count, "document");
        format!("skipped {documents} with nothing at the path to the rows, first on line {line}")
    },
    loses_row: true,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// Each line has one object.
    Lines,
    /// Each line ends in one object, which may follow a prefix such as a time.
    Prefixed,
    /// An array of objects, or objects of several lines.
    Document,
}

impl Layout {
    /// The layout of a log that starts with this line, if the line is JSON.
    pub(super) fn of(line: &[u8], options: &Options) -> Option<Layout> {
        let mut nesting = Nesting::default();
        let mut marks = line.iter().filter(|byte| !byte.is_ascii_whitespace());
        match (marks.next()?, marks.next()) {
            (b'{', _) if options.rows.is_some() && !line.iter().any(|&b| nesting.ends_at(b)) => {
                Some(Layout::Document)
            }
            (b'{', Some(b'"' | b'}' | b'\'')) => Some(Layout::Lines),
            (b'{', None) | (b'[', None | Some(b'{')) => Some(Layout::Document),
            (b'[', Some(b']')) if marks.next().is_none() => Some(Layout::Document),
            _ => None,
        }
    }
}

/// Splits a line into a prefix and what may be an object. A quote in the prefix would suggest that
/// the object is part of something larger.
fn split_prefix(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let (prefix, object) = line.split_at(object_start(line)?);
    let is_prefix = !is_blank(prefix) && !prefix.trim_ascii_start().starts_with(b"{");
    (is_prefix && !prefix.contains(&b'"') && !is_comment(prefix)).then_some((prefix, object))
}

/// The text before the whole object that ends the line. With a `column`, the object must have that.
pub(super) fn prefix<'a>(line: &'a [u8], column: Option<&Column>) -> Option<&'a [u8]> {
    let (prefix, object) = split_prefix(line)?;
    let text = with_null_for_non_numbers(&decoded(object));
    let object = Object::parse(0, &text, false).ok()?;
    let has = |column| Path::new(column).visit(&object, &mut |_| {}) != Ok(false);
    column.is_none_or(has).then_some(prefix)
}

/// `above` are the lines that were read before the layout was known.
pub(super) fn read<S: Sink>(
    layout: Layout,
    above: &[(u64, Vec<u8>)],
    lines: &mut Lines,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let paths = events.columns.all.iter().map(Path::new).collect();
    let mut rows =
        events.options.rows.as_ref().map(|path| Path::new(&Column::new(path, Remedy::Rows)));
    let mut reader = Reader { events, layout, paths, is_first: true, has_noted_index: false };
    for (line, bytes) in above {
        if layout == Layout::Prefixed || is_comment(bytes) {
            reader.document(*line, bytes, rows.as_mut())?;
        } else {
            let cause = "not a JSON object, unlike the lines below it";
            reader.events.fault(Error::bad_line(*line, cause))?;
        }
    }
    let may_be_ocel = reader.is_first && rows.is_none() && foreign::starts_ocel(lines.pending()?);
    let mut document = Document::default();
    loop {
        let next = match layout {
            Layout::Document => document.next(lines),
            _ => lines.next().map(|line| line.map(|line| (line.number, line.bytes))),
        };
        match next {
            Ok(Some((line, bytes))) => reader.document(line, bytes, rows.as_mut())?,
            Ok(None) => return Ok(()),
            Err(_) if may_be_ocel && reader.is_first => return Err(foreign::ocel().into()),
            Err(error) => reader.events.fault(error)?,
        }
    }
}

struct Reader<'a, 'b, S> {
    events: &'a mut Events<'b, S>,
    layout: Layout,
    /// There is one path for each column that is needed.
    paths: Vec<Path>,
    /// Whether no document has been read yet.
    is_first: bool,
    has_noted_index: bool,
}

impl<S: Sink> Reader<'_, '_, S> {
    /// Reads an outermost object. It is one row, unless there is a path to its `rows`.
    fn document(
        &mut self,
        line: u64,
        bytes: &[u8],
        rows: Option<&mut Path>,
    ) -> Result<(), S::Error> {
        let mut bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        if is_comment(bytes) {
            self.events.remarks.add(&COMMENT, line);
            return Ok(());
        } else if is_blank(bytes) {
            return Ok(());
        }
        if self.layout == Layout::Prefixed
            && let Some((_, object)) = split_prefix(bytes)
        {
            self.events.remarks.add(&PREFIX, line);
            bytes = object;
        }
        let text = decoded(bytes);
        let code_page = matches!(text, Cow::Owned(_));
        let mut text = &*text;
        let finite;
        let object = match Object::parse(line, text, code_page) {
            Err(_) if text.contains("NaN") || text.contains("Infinity") => {
                finite = with_null_for_non_numbers(text);
                text = &finite;
                Object::parse(line, text, code_page)
            }
            parsed => parsed,
        };
        let is_first = std::mem::take(&mut self.is_first);
        match (object, rows) {
            (Err(_), _) if is_first && foreign::starts_edn(bytes) => Err(foreign::edn().into()),
            (Ok(object), Some(rows)) => self.batch(text, &object, rows),
            (Ok(object), None) if is_first && foreign::has_ocel_keys(&object.keys) => {
                Err(foreign::ocel().into())
            }
            (object, _) => self.row(object),
        }
    }

    /// Reads the rows within a document, which was parsed from `text`.
    fn batch(&mut self, text: &str, document: &Object, rows: &mut Path) -> Result<(), S::Error> {
        let mut found = Vec::new();
        if let Err(error) = rows.visit(document, &mut |json| found.push(json)) {
            return Ok(self.events.fault(error)?);
        }
        rows.give_notes(|note| self.events.sink.note(note))?;
        if rows.skips_items {
            self.note_index(document.line, &rows.column().name)?;
        }
        found.retain(|json| json != "null");
        if found.is_empty() {
            self.events.remarks.add(&NO_ROWS, document.line);
        }
        let mut counter = LineCounter { rest: text, line: document.line };
        for json in &found {
            counter.advance_to(json);
            let inner = unquoted(json);
            let json = inner.as_deref().unwrap_or(json);
            let items: Vec<&str> = match serde_json::from_str::<Vec<&RawValue>>(json) {
                Ok(items) => items.into_iter().map(RawValue::get).collect(),
                Err(_) => vec![json],
            };
            for item in items {
                counter.advance_to(item);
                let inner = unquoted(item);
                let item = inner.as_deref().unwrap_or(item);
                self.row(Object::parse(counter.line, item, document.code_page))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn row(&mut self, object: Result<Object, Error>) -> Result<(), S::Error> {
        let object = match object {
            Ok(object) => object,
            Err(error) => return Ok(self.events.fault(error)?),
        };
        let line = object.line;
        self.events.row(line, &mut JsonRow { object, paths: &mut self.paths })?;
        if let Some(place) = self.paths.iter().position(|path| path.skips_items) {
            self.note_index(line, &self.events.columns.all[place].name)?;
        }
        self.paths
            .iter_mut()
            .try_for_each(|path| path.give_notes(|note| self.events.sink.note(note)))
    }

    /// Says once that an index in this path leaves out what may be other rows.
    fn note_index(&mut self, line: u64, path: &str) -> Result<(), S::Error> {
        if std::mem::replace(&mut self.has_noted_index, true) {
            return Ok(());
        }
        self.events.sink.note(format!(
            "line {line}: `{}` reads one item of an array and skips others like it; if they are rows too, name the array with --rows, or write `*` for the index",
            shortened(path)
        ))
    }
}

/// Finds the lines of the parts of a document, from its start to its end.
struct LineCounter<'a> {
    rest: &'a str,
    /// The line on which `rest` starts.
    line: u64,
}

impl LineCounter<'_> {
    /// Moves to the start of `part`. It stays in place if `part` was copied out of a string.
    fn advance_to(&mut self, part: &str) {
        let offset = part.as_ptr().addr().wrapping_sub(self.rest.as_ptr().addr());
        if let Some((passed, rest)) = self.rest.split_at_checked(offset) {
            let ends = passed.matches(['\n', '\r']).count() - passed.matches("\r\n").count();
            self.line += ends as u64;
            self.rest = rest;
        }
    }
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
