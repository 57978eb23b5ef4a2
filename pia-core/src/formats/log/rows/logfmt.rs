//! The rows of logfmt and of `tracing`: [pairs](super::pairs) among words that are passed over.

use super::column::Column;
use super::comment::{COMMENT, is_comment};
use super::events::{Events, Sink};
use super::key::KeyFinder;
use super::lines::Lines;
use super::pairs::{Pairs, Value, unquoted};
use super::record::{Cell, Record};
use super::tally::Remark;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::text::is_blank;

static FIRST_WORD: Remark = Remark {
    wording: |count, line| {
        let rows = counted(count, "row");
        format!(
            "took only the first word of a value without quotes in {rows}, first on line {line}"
        )
    },
    loses_row: false,
};

static INNERMOST: Remark = Remark {
    wording: |count, line| {
        let rows = counted(count, "row");
        format!(
            "took the innermost of several values that spans give a key in {rows}, first on line {line}"
        )
    },
    loses_row: false,
};

pub(super) fn has_key(line: &[u8], column: &Column) -> bool {
    let is_its = |key: &Cell| column.resembles(key);
    !is_comment(line) && Pairs::parse(line).is_ok_and(|pairs| pairs.keys.iter().any(is_its))
}

pub(super) fn is_all_pairs(line: &[u8]) -> bool {
    Pairs::parse(line).is_ok_and(|pairs| pairs.other_words == 0)
}

/// `above` are the lines that have been read already.
pub(super) fn read<S: Sink>(
    above: &[(u64, Vec<u8>)],
    lines: &mut Lines,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let columns = events.columns;
    let mut keys: Vec<KeyFinder> = columns.all.iter().map(|c| KeyFinder::new(c.clone())).collect();
    let mut read_line = |line: u64, bytes: &[u8]| {
        if is_comment(bytes) {
            events.remarks.add(&COMMENT, line);
        } else if !is_blank(bytes) {
            match Pairs::parse(bytes) {
                Ok(pairs) => read_row(line, pairs, &mut keys, events)?,
                Err(cause) => events.fault(Error::bad_line(line, cause))?,
            }
        }
        keys.iter_mut().flat_map(|key| key.notes.drain(..)).try_for_each(|n| events.sink.note(n))
    };
    above.iter().try_for_each(|(line, bytes)| read_line(*line, bytes))?;
    while let Some(line) = lines.next()? {
        read_line(line.number, line.bytes)?;
    }
    Ok(())
}

fn read_row<S: Sink>(
    line: u64,
    pairs: Pairs,
    keys: &mut [KeyFinder],
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let mut row =
        LogfmtRow { line, pairs, keys, is_cut: false, hides_another: false, is_null: false };
    events.row(line, &mut row)?;
    if row.is_cut {
        events.remarks.add(&FIRST_WORD, line);
    }
    if row.hides_another {
        events.remarks.add(&INNERMOST, line);
    }
    Ok(())
}

struct LogfmtRow<'a, 'b> {
    line: u64,
    pairs: Pairs<'a>,
    /// There is one finder for each column that is needed.
    keys: &'b mut [KeyFinder],
    /// Whether a cell was taken that [may go on](Value::may_go_on).
    is_cut: bool,
    /// Whether a cell was taken that [hides another](Value::hides_another).
    hides_another: bool,
    /// Whether the last cell that was asked for is `null`.
    is_null: bool,
}

impl<'a> Record<'a> for LogfmtRow<'a, '_> {
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        let finder = &mut self.keys[column];
        let value = finder.find(self.line, &self.pairs.keys)?.map(|at| self.pairs.values[at]);
        // An alphabet may have a letter that is spelled `null`.
        let is_letter = finder.column.remedy == Remedy::LetterColumn;
        self.is_null = !is_letter && value.is_some_and(|value| value.text == b"null");
        let Some(Value { text, may_go_on, hides_another, .. }) = value else { return Ok(None) };
        self.is_cut |= may_go_on && !is_letter;
        self.hides_another |= hides_another;
        Ok((!self.is_null).then(|| unquoted(text)))
    }

    fn missing(&self, line: u64, column: &Column) -> Error {
        if self.is_null {
            return Error::bad_line(line, format!("`{}` is `null`", shortened(&column.name)));
        }
        column.missing(line, "key", &self.pairs.keys)
    }

    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        Some((self.pairs.keys.get(place)?, unquoted(self.pairs.values[place].text)))
    }
}
