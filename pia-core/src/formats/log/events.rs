//! Collects the events of a log compactly, whatever its format.

use super::letters::{Letters, unknown_letter};
use super::options::Unknown;
use super::text::decoded;
use super::values::{Collector, Values};
use super::{Error, Options};
use crate::base::budget::Meter;
use crate::base::wording::{counted, shortened};
use crate::engines::verify::Ranks;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// What an event takes: a letter, an entry, a rank and some columns of the checker.
const EVENT_BYTES: usize = 12;
/// What an entry takes beside its text, while it is sorted.
const ENTRY_BYTES: usize = 32;

/// Each event's line, kept only where it does not follow that of the event before.
#[derive(Debug, Default)]
pub(super) struct LineNumbers {
    jumps: Vec<(usize, u64)>,
}

impl LineNumbers {
    pub(super) fn of(&self, position: usize) -> u64 {
        let (start, line) = self.jumps[self.jumps.partition_point(|jump| jump.0 <= position) - 1];
        line + (position - start) as u64
    }
}

pub(super) struct Events<'a> {
    table: Letters<'a>,
    /// By letter; empty if all are keyed.
    roles: &'a [Role],
    unknown: &'a Unknown,
    stand_in: Option<Letter>,
    meter: Meter,
    letters: Vec<Letter>,
    values: Collector,
    lines: LineNumbers,
    next_line: u64,
    /// How many rows had an unknown letter, and the first of them.
    unknown_rows: (usize, String),
    /// The first line whose value is not UTF-8.
    code_page_line: Option<u64>,
}

impl<'a> Events<'a> {
    pub(super) fn new(
        alphabet: &'a Alphabet,
        options: &'a Options,
        meter: Meter,
    ) -> Result<Events<'a>, Error> {
        let stand_in = match &options.unknown {
            Unknown::ReadAs(text) => Some(
                alphabet.letter(text).ok_or_else(|| Error::new(unknown_letter(alphabet, text)))?,
            ),
            Unknown::Fail | Unknown::Skip => None,
        };
        Ok(Events {
            table: Letters::new(alphabet),
            roles: alphabet.roles.list(),
            unknown: &options.unknown,
            stand_in,
            meter,
            letters: Vec::new(),
            values: Collector::new(),
            lines: LineNumbers::default(),
            next_line: 0,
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
    ) -> Result<(), Error> {
        if line != self.next_line {
            self.meter.hold(size_of::<(usize, u64)>())?;
            self.lines.jumps.push((self.letters.len(), line));
        }
        self.next_line = line + 1;
        self.letters.push(letter);
        self.meter.hold(EVENT_BYTES)?;
        match value {
            Some(_) if !self.has_value(letter) => self.values.skip(),
            Some(cell) if !self.values.repeat(cell) => self.push_value(line, cell)?,
            _ => {}
        }
        if self.letters.len().max(self.values.bytes()) > Ranks::MAX_LEN {
            return Err(Error::at(line, "past the limit of 2^32 events or 4 GiB of values"));
        }
        Ok(())
    }

    fn push_value(&mut self, line: u64, cell: &[u8]) -> Result<(), Error> {
        if self.code_page_line.is_none() && !cell.is_ascii() && str::from_utf8(cell).is_err() {
            self.code_page_line = Some(line);
        }
        let before = self.values.bytes();
        if self.values.push(cell) == 0 {
            return Err(Error::at(line, "the value is empty"));
        }
        let added = self.values.bytes() - before;
        Ok(self.meter.hold(if added == 0 { 0 } else { ENTRY_BYTES + added })?)
    }

    pub(super) fn finish(self, notes: &mut Vec<String>) -> (Vec<Letter>, Values, LineNumbers) {
        if let (count @ 1.., first) = self.unknown_rows {
            let rows = counted(count, "row");
            notes.push(match self.unknown {
                Unknown::ReadAs(letter) => {
                    format!("read {rows} with an unknown letter as `{letter}`, first {first}")
                }
                _ => format!("skipped {rows} with an unknown letter, first {first}"),
            });
        }
        notes.extend(self.code_page_line.map(|line| {
            format!("line {line}: the value is not UTF-8; such values are read in the encoding windows-1252")
        }));
        (self.letters, self.values.finish(), self.lines)
    }
}
