//! Keeps all events of a log, compactly.

use super::Error;
use super::events::{Cell, Sink};
use super::values::Collector;
use crate::base::budget::Meter;
use crate::engines::verify::Ranks;
use crate::words::alphabet::Letter;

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

pub(super) struct Collection {
    pub(super) letters: Vec<Letter>,
    pub(super) values: Collector,
    pub(super) lines: LineNumbers,
    pub(super) notes: Vec<String>,
    pub(super) semicolons: bool,
    reads_values: bool,
    next_line: u64,
    meter: Meter,
}

impl Collection {
    pub(super) fn new(reads_values: bool, meter: Meter) -> Collection {
        Collection {
            letters: Vec::new(),
            values: Collector::new(),
            lines: LineNumbers::default(),
            notes: Vec::new(),
            semicolons: false,
            reads_values,
            next_line: 0,
            meter,
        }
    }

    fn push_value(&mut self, cell: Cell) -> Result<(), Error> {
        let before = self.values.bytes();
        self.values.push(cell.bytes, &cell.text()?);
        let added = self.values.bytes() - before;
        Ok(self.meter.hold(if added == 0 { 0 } else { ENTRY_BYTES + added })?)
    }
}

impl Sink for Collection {
    type Error = Error;

    fn expect_decimal_comma(&mut self) {
        self.semicolons = true;
    }

    #[inline]
    fn event(&mut self, line: u64, letter: Letter, value: Option<Cell>) -> Result<(), Error> {
        if line != self.next_line {
            self.meter.hold(size_of::<(usize, u64)>())?;
            self.lines.jumps.push((self.letters.len(), line));
        }
        self.next_line = line + 1;
        self.letters.push(letter);
        self.meter.hold(EVENT_BYTES)?;
        match value {
            Some(cell) if !self.values.repeat(cell.bytes) => self.push_value(cell)?,
            None if self.reads_values => self.values.skip(),
            _ => {}
        }
        if self.letters.len().max(self.values.bytes()) > Ranks::MAX_LEN {
            return Err(Error::at(line, "past the limit of 2^32 events or 4 GiB of values"));
        }
        Ok(())
    }

    fn note(&mut self, note: String) -> Result<(), Error> {
        self.notes.push(note);
        Ok(())
    }
}
