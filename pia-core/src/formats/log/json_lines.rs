//! JSON Lines: one object a line. Numbers are taken as they are written, so none is rounded.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::WINDOWS_1252;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::column::Column;
use super::events::{Events, Sink};
use super::lines::BYTE_ORDER_MARK;
use super::text::{decoded, is_blank};
use super::{Error, Remedy};
use crate::base::wording::shortened;

/// Whether a log that starts with this line is JSON.
pub(super) fn starts_json(line: &[u8]) -> bool {
    let mut marks = line.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), None | Some(b'"' | b'}' | b'\'')) | (Some(b'['), None | Some(b'{'))
    )
}

pub(super) fn is_comment(line: &[u8]) -> bool {
    [&b"#"[..], b"//", b"```"].iter().any(|mark| line.trim_ascii_start().starts_with(mark))
}

pub(super) struct Reader<'a, 'b, S> {
    letter: &'a Column<'a>,
    value: Option<&'a Column<'a>>,
    events: &'a mut Events<'b, S>,
    /// Rows without the letter's key have an unknown letter. If all are so, the key is at fault.
    first_without_key: Option<Error>,
    has_seen_key: bool,
}

impl<'a, 'b, S: Sink> Reader<'a, 'b, S> {
    pub(super) fn new(
        (letter, value): (&'a Column, Option<&'a Column>),
        events: &'a mut Events<'b, S>,
    ) -> Reader<'a, 'b, S> {
        Reader { letter, value, events, first_without_key: None, has_seen_key: false }
    }

    pub(super) fn read(&mut self, number: u64, line: &[u8]) -> Result<(), S::Error> {
        let line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
        if is_blank(line) || is_comment(line) {
            return Ok(());
        }
        let text = decoded(line);
        let object = Object::parse(number, &text, matches!(text, Cow::Owned(_)))?;
        let letter = match object.cell(self.letter)? {
            Some(cell) => {
                self.has_seen_key = true;
                match self.events.letter(number, &cell)? {
                    None => self.events.unknown(number, &cell)?,
                    known => known,
                }
            }
            None => {
                self.first_without_key.get_or_insert_with(|| object.missing(self.letter));
                self.events.unknown(number, b"").map_err(|_| object.missing(self.letter))?
            }
        };
        let Some(letter) = letter else { return Ok(()) };
        let cell = |column| match self.events.has_value(letter) {
            true => object.cell(column)?.ok_or_else(|| object.missing(column)),
            false => Ok(Cow::default()),
        };
        let value = self.value.map(cell).transpose()?;
        self.events.push(number, letter, value.as_deref())
    }

    pub(super) fn finish(self) -> Result<(), Error> {
        self.first_without_key.filter(|_| !self.has_seen_key).map_or(Ok(()), Err)
    }
}

struct Object<'a> {
    line: u64,
    /// The line is not UTF-8, and was decoded as Windows-1252 for the parser.
    code_page: bool,
    keys: Vec<Cow<'a, [u8]>>,
    values: Vec<&'a RawValue>,
}

impl<'a> Object<'a> {
    fn parse(line: u64, text: &'a str, code_page: bool) -> Result<Object<'a>, Error> {
        if text.trim_start().starts_with('[') {
            let cause = "this is a JSON array, but JSON Lines has one object on each line";
            return Err(Error::at(line, cause));
        }
        let mut object = Object { line, code_page, keys: Vec::new(), values: Vec::new() };
        let mut parser = serde_json::Deserializer::from_str(text);
        parser
            .deserialize_map(&mut object)
            .and_then(|()| parser.end())
            .map_err(|e| object.invalid(&e))?;
        Ok(object)
    }

    fn invalid(&self, error: &serde_json::Error) -> Error {
        // The parser sees one line, so its own line number is always 1.
        let message = error.to_string();
        let message = shortened(message.rsplit_once(" at line ").map_or(&message, |parts| parts.0));
        let cause = format!("not one whole JSON object: {message} at column {}", error.column());
        if self.code_page {
            return Error::at(self.line, cause + " (the line is not UTF-8)").with(Remedy::Encoding);
        }
        Error::at(self.line, cause)
    }

    /// The bytes that a string or a number would have as a cell of a table.
    fn bytes(&self, raw: &'a RawValue) -> serde_json::Result<Cow<'a, [u8]>> {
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

    fn cell(&self, column: &Column) -> Result<Option<Cow<'a, [u8]>>, Error> {
        if let Some(cell) = self.nested(column)? {
            return Ok(Some(cell));
        }
        let Some(place) = column.find(self.line, &self.keys)? else { return Ok(None) };
        if self.values[place].get().starts_with(['{', '[']) {
            let cause = format!("`{}` is not a text or a number", shortened(column.name));
            return Err(Error::at(self.line, cause).with(column.remedy));
        }
        self.bytes(self.values[place]).map(Some).map_err(|error| self.invalid(&error))
    }

    /// The path `a.b` yields to the key `a.b`, but not to one that is only like it, such as `a_b`.
    fn nested(&self, column: &Column) -> Result<Option<Cow<'a, [u8]>>, Error> {
        let is_path = |_: &_| !self.keys.iter().any(|key| **key == *column.name.as_bytes());
        let Some((outer, inner)) = column.name.split_once('.').filter(is_path) else {
            return Ok(None);
        };
        match (Column { name: outer, ..*column }).find(self.line, &self.keys)? {
            Some(place) if self.values[place].get().starts_with('{') => {
                let object = Object::parse(self.line, self.values[place].get(), self.code_page)?;
                object.cell(&Column { name: inner, ..*column })
            }
            _ => Ok(None),
        }
    }

    fn missing(&self, column: &Column) -> Error {
        let keys: Vec<String> = self.keys.iter().map(|key| decoded(key).into()).collect();
        column.missing(self.line, "key", &keys)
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
