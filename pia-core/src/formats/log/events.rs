//! From the cells of a row to an event, whatever the log's format, and on to whoever wants it.

use std::borrow::Cow;

use super::letters::{Letters, unknown_letter};
use super::options::Unknown;
use super::text::{decoded, tidied};
use super::{Error, Options};
use crate::base::wording::{counted, shortened};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// Takes the events of a log as they are read. Its error ends the reading.
pub(super) trait Sink {
    type Error: From<Error>;

    /// The log is a table whose fields are separated as where a comma is the decimal mark. This
    /// comes before any event.
    fn expect_decimal_comma(&mut self);

    /// There is no value if the letter has none, or the formula ignores values.
    fn event(&mut self, line: u64, letter: Letter, value: Option<Cell>) -> Result<(), Self::Error>;

    /// Something was skipped or assumed.
    fn note(&mut self, note: String) -> Result<(), Self::Error>;
}

/// A value as it stands in the log. A sink that knows its bytes already need not ask for its text.
pub(super) struct Cell<'a> {
    pub(super) bytes: &'a [u8],
    line: u64,
    code_page_line: &'a mut Option<u64>,
}

impl<'a> Cell<'a> {
    /// Decoded and tidied, and not empty.
    pub(super) fn text(self) -> Result<Cow<'a, str>, Error> {
        let text = match decoded(self.bytes) {
            Cow::Borrowed(text) => tidied(text),
            Cow::Owned(text) => {
                self.code_page_line.get_or_insert(self.line);
                tidied(&text).into_owned().into()
            }
        };
        if text.is_empty() { Err(Error::at(self.line, "the value is empty")) } else { Ok(text) }
    }
}

pub(super) struct Events<'a, S> {
    pub(super) sink: &'a mut S,
    table: Letters<'a>,
    /// By letter; empty if all are keyed.
    roles: &'a [Role],
    unknown: &'a Unknown,
    stand_in: Option<Letter>,
    /// How many rows had an unknown letter, and the first of them.
    unknown_rows: (usize, String),
    /// The first line whose value is not UTF-8.
    code_page_line: Option<u64>,
}

impl<'a, S: Sink> Events<'a, S> {
    pub(super) fn new(
        alphabet: &'a Alphabet,
        options: &'a Options,
        sink: &'a mut S,
    ) -> Result<Events<'a, S>, Error> {
        let stand_in = match &options.unknown {
            Unknown::ReadAs(text) => Some(
                alphabet.letter(text).ok_or_else(|| Error::new(unknown_letter(alphabet, text)))?,
            ),
            Unknown::Fail | Unknown::Skip => None,
        };
        Ok(Events {
            sink,
            table: Letters::new(alphabet),
            roles: alphabet.roles.list(),
            unknown: &options.unknown,
            stand_in,
            unknown_rows: (0, String::new()),
            code_page_line: None,
        })
    }

    /// The letter in a cell, if it is one of the alphabet.
    #[inline]
    pub(super) fn letter(&mut self, line: u64, cell: &[u8]) -> Result<Option<Letter>, Error> {
        self.table.of(line, cell)
    }

    /// The letter that stands in for a cell that is none, unless its row is to be skipped.
    pub(super) fn unknown(&mut self, line: u64, cell: &[u8]) -> Result<Option<Letter>, Error> {
        if *self.unknown == Unknown::Fail {
            return Err(self.table.unknown(line, cell));
        }
        if self.unknown_rows.0 == 0 {
            self.unknown_rows.1 = format!("`{}` on line {line}", shortened(&decoded(cell)));
        }
        self.unknown_rows.0 += 1;
        Ok(self.stand_in)
    }

    #[inline]
    pub(super) fn has_value(&self, letter: Letter) -> bool {
        self.roles.get(letter.index()).is_none_or(|&role| role == Role::Keyed)
    }

    /// `value` is the row's cell, unless the formula ignores values.
    #[inline]
    pub(super) fn push(
        &mut self,
        line: u64,
        letter: Letter,
        value: Option<&[u8]>,
    ) -> Result<(), S::Error> {
        let value = value.filter(|_| self.has_value(letter));
        let code_page_line = &mut self.code_page_line;
        self.sink.event(line, letter, value.map(|bytes| Cell { bytes, line, code_page_line }))
    }

    /// Gives the notes that sum up the rows.
    pub(super) fn finish(self) -> Result<(), S::Error> {
        if let (count @ 1.., first) = self.unknown_rows {
            let rows = counted(count, "row");
            self.sink.note(match self.unknown {
                Unknown::ReadAs(letter) => {
                    format!("read {rows} with an unknown letter as `{letter}`, first {first}")
                }
                _ => format!("skipped {rows} with an unknown letter, first {first}"),
            })?;
        }
        self.code_page_line.map_or(Ok(()), |line| {
            self.sink.note(format!(
                "line {line}: the value is not UTF-8; such values are read in the encoding windows-1252"
            ))
        })
    }
}
