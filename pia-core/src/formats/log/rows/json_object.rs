//! One JSON object, parsed only as deep as the path to a column goes.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::WINDOWS_1252;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::column::Column;
use super::key::KeyFinder;
use super::record::Cell;
use crate::base::wording::shortened;
use crate::formats::log::error::{Error, Remedy};

pub(super) struct Object<'a> {
    pub(super) line: u64,
    /// Whether the row is not UTF-8, and was decoded as Windows-1252 for the parser.
    code_page: bool,
    pub(super) keys: Vec<Cell<'a>>,
    values: Vec<&'a RawValue>,
}

impl<'a> Object<'a> {
    pub(super) fn parse(line: u64, text: &'a str, code_page: bool) -> Result<Object<'a>, Error> {
        let mut object = Object { line, code_page, keys: Vec::new(), values: Vec::new() };
        let mut parser = serde_json::Deserializer::from_str(text);
        parser
            .deserialize_map(&mut object)
            .and_then(|()| parser.end())
            .map_err(|e| object.invalid(&e))?;
        Ok(object)
    }

    fn invalid(&self, error: &serde_json::Error) -> Error {
        // The parser counts lines from the start of the row.
        let line = self.line + error.line().saturating_sub(1) as u64;
        let message = error.to_string();
        let message = shortened(message.rsplit_once(" at line ").map_or(&message, |parts| parts.0));
        let cause = format!("not one whole JSON object: {message} at column {}", error.column());
        if self.code_page {
            return Error::at(line, cause + " (the line is not UTF-8)").with(Remedy::Encoding);
        }
        Error::bad_line(line, cause)
    }

    pub(super) fn cell_at(&self, place: usize) -> Option<Cell<'a>> {
        self.bytes(self.values[place]).ok()
    }

    /// The bytes that a string or a number would have as a cell of a table.
    fn bytes(&self, raw: &'a RawValue) -> serde_json::Result<Cell<'a>> {
        let text: Cow<str> = match raw.get() {
            "null" => "".into(),
            other if !other.starts_with('"') => other.into(),
            escaped if escaped.contains('\\') => serde_json::from_str::<String>(escaped)?.into(),
            plain => plain[1..plain.len() - 1].into(),
        };
        Ok(match (self.code_page.then(|| WINDOWS_1252.encode(&text)), &text) {
            (Some((bytes, _, false)), _) => bytes.into_owned().into(),
            (_, &Cow::Borrowed(text)) => text.as_bytes().into(),
            (_, owned) => owned.as_bytes().to_vec().into(),
        })
    }

    /// What these steps lead to, of which there is at least one. The path `a.b` yields to the key
    /// `a.b`, but not to one that only resembles it, such as `a_b`.
    fn follow(&self, steps: &mut [Step]) -> Result<Option<&'a RawValue>, Error> {
        let Some((step, further)) = steps.split_first_mut() else { return Ok(None) };
        if !further.is_empty()
            && !self.keys.iter().any(|key| step.whole.column.is_called(key))
            && let Some(place) = step.first.find(self.line, &self.keys)?
            && let Some(found) = self.descend(self.values[place], further)?
        {
            return Ok(Some(found));
        }
        Ok(step.whole.find(self.line, &self.keys)?.map(|place| self.values[place]))
    }

    fn descend(
        &self,
        raw: &'a RawValue,
        steps: &mut [Step],
    ) -> Result<Option<&'a RawValue>, Error> {
        let Some(step) = steps.first() else { return Ok(Some(raw)) };
        match (raw.get().as_bytes().first(), step.first.column.name.parse::<isize>()) {
            (Some(b'{'), _) => Object::parse(self.line, raw.get(), self.code_page)?.follow(steps),
            (Some(b'['), Ok(index)) => {
                let items: Vec<&RawValue> =
                    serde_json::from_str(raw.get()).map_err(|e| self.invalid(&e))?;
                let place = usize::try_from(index).ok().or(items.len().checked_add_signed(index));
                let item = place.and_then(|place| items.get(place));
                item.map_or(Ok(None), |item| self.descend(item, &mut steps[1..]))
            }
            _ => Ok(None),
        }
    }
}

impl<'a> Visitor<'a> for &mut Object<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            self.keys.push(self.bytes(key).map_err(serde::de::Error::custom)?);
            self.values.push(value);
        }
        Ok(())
    }
}

/// A column's name, cut at each `.` and `[`. It has at least one step.
pub(super) struct Path(Vec<Step>);

struct Step {
    /// This finds the part of the name up to the next cut.
    first: KeyFinder,
    /// This finds all the rest of the name as one key, for objects whose keys have dots in them.
    whole: KeyFinder,
}

impl Path {
    /// The most steps of a path. The rest of a longer name is one key.
    const MAX_STEPS: usize = 32;

    pub(super) fn new(column: &Column) -> Path {
        let key = |name| KeyFinder::new(Column::new(name, column.remedy));
        let mut steps = Vec::new();
        let mut rest = Some(&*column.name);
        while let Some(whole) = rest.filter(|_| steps.len() < Path::MAX_STEPS) {
            let parts = whole.split_once(['.', '[']);
            let first = parts.map_or(whole, |parts| parts.0).trim_end_matches(']');
            steps.push(Step { first: key(first), whole: key(whole) });
            rest = parts.map(|parts| parts.1);
        }
        Path(steps)
    }

    pub(super) fn cell<'a>(&mut self, object: &Object<'a>) -> Result<Option<Cell<'a>>, Error> {
        let Some(raw) = object.follow(&mut self.0)? else { return Ok(None) };
        if raw.get().starts_with(['{', '[']) {
            let column = &self.0[0].whole.column;
            let cause = format!("`{}` is not a text or a number", shortened(&column.name));
            return Err(Error::bad_line(object.line, cause).with(column.remedy));
        }
        object.bytes(raw).map(Some).map_err(|error| object.invalid(&error))
    }

    /// Hands over what was assumed about its keys since the last time.
    #[inline]
    pub(super) fn give_notes<E>(
        &mut self,
        mut take: impl FnMut(String) -> Result<(), E>,
    ) -> Result<(), E> {
        for key in self.0.iter_mut().flat_map(|step| [&mut step.first, &mut step.whole]) {
            while let Some(note) = key.notes.pop() {
                take(note)?;
            }
        }
        Ok(())
    }
}
