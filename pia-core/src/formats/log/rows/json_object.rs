//! One JSON object, whose values are left unparsed.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::WINDOWS_1252;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::record::Cell;
use crate::base::wording::shortened;
use crate::formats::log::error::{Error, Remedy};

pub(super) struct Object<'a> {
    pub(super) line: u64,
    /// Whether the row is not UTF-8, and was decoded as Windows-1252 for the parser.
    pub(super) code_page: bool,
    pub(super) keys: Vec<Cell<'a>>,
    pub(super) values: Vec<&'a RawValue>,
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

    pub(super) fn invalid(&self, error: &serde_json::Error) -> Error {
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
        self.bytes(self.values[place].get()).ok()
    }

    /// The bytes that a string or a number would have as a cell of a table.
    pub(super) fn bytes<'r>(&self, raw: &'r str) -> serde_json::Result<Cell<'r>> {
        let text: Cow<str> = match raw {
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
}

impl<'a> Visitor<'a> for &mut Object<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry::<&RawValue, _>()? {
            self.keys.push(self.bytes(key.get()).map_err(serde::de::Error::custom)?);
            self.values.push(value);
        }
        Ok(())
    }
}
