//! Makes an event of the cells of a row, whatever the log's format, and passes it to a [`Sink`].

use std::borrow::Cow;

use super::column::{Columns, KeyColumns};
use super::letters::{Letters, unknown_letter};
use super::record::{Cell, Record};
use super::tally::{BadLines, Remark, Remarks, UnknownLetters};
use super::time_order::TimeOrder;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::{Options, Unknown};
use crate::formats::log::text::{cell_text, is_blank};
use crate::formats::log::values::parts;
use crate::words::alphabet::{Alphabet, Letter, OTHER};

static NOT_UTF_8: Remark = Remark {
    wording: |count, line| {
        let rows = counted(count, "row");
        format!(
            "line {line}: the value is not UTF-8; such values are read in the encoding windows-1252 ({rows})"
        )
    },
    loses_row: false,
};

static LIST: Remark = Remark {
    wording: |count, line| {
        let rows = counted(count, "row");
        format!(
            "line {line}: the value looks like a list, but counts as one value; for its items to count, give each a row of its own ({rows})"
        )
    },
    loses_row: false,
};

/// Whether the cell is a list as programs print one: `[1, 2]`, `['a']` or `{a,b}`. A name in
/// brackets, such as `[main]`, is none.
#[inline(always)]
fn is_list(cell: &[u8]) -> bool {
    match cell.trim_ascii() {
        [b'[', b']'] | [b'[', b'"' | b'\'', .., b']'] => true,
        [b'[', items @ .., b']'] => items.contains(&b','),
        [b'{', items @ .., b'}'] => items.contains(&b',') && !items.contains(&b':'),
        _ => false,
    }
}

static OWN_VALUE: Remark = Remark {
    wording: |count, line| {
        let rows = counted(count, "row");
        format!(
            "{rows} with an unknown letter had no value, first on line {line}; each gets one of its own, below all others, unless the letter is `#[keyless]`"
        )
    },
    loses_row: false,
};

static OWN_KEY: Remark = Remark {
    wording: |count, line| {
        let keys = counted(count, "key");
        format!(
            "rows with an unknown letter had no value for {keys}, first on line {line}; each gets one of its own, below all others"
        )
    },
    loses_row: false,
};

/// Takes the events of a log as they are read. Its error ends the reading.
pub(crate) trait Sink {
    type Error: From<Error>;

    /// Says that semicolons separate the log's fields, as they do where a comma is the decimal
    /// mark. Without a header, this may come after the first events.
    fn expect_decimal_comma(&mut self);

    /// Takes the next event's cell in one of the columns to sort by. The cell is not blank.
    fn sort_key(&mut self, _line: u64, _column: usize, _cell: &[u8]) -> Result<(), Self::Error> {
        Ok(())
    }

    /// `values` has the domain and the value of each key that is read for the letter, in its order.
    fn event(
        &mut self,
        line: u64,
        letter: Letter,
        values: &[(usize, Value)],
    ) -> Result<(), Self::Error>;

    /// Something was skipped or assumed.
    fn note(&mut self, note: String) -> Result<(), Self::Error>;
}

/// A value as it stands in the log.
pub(crate) enum Value<'a> {
    /// The row lacks it, and no rule looks at it.
    Absent,
    /// The event gets a value that no other event has.
    Own,
    /// A cell that is not blank. The cells of several columns are [joined](parts).
    Cell(Cell<'a>),
    /// The trace that the event stands in, by its number. Several may have one name.
    Trace(u64, Cow<'a, str>),
}

pub(super) struct Events<'a, S> {
    pub(super) sink: &'a mut S,
    pub(super) columns: &'a Columns,
    pub(super) options: &'a Options,
    pub(super) remarks: Remarks,
    letters: Letters<'a>,
    alphabet: &'a Alphabet,
    /// The letter as which unknown ones are read, if they are neither skipped nor errors.
    stand_in: Option<Letter>,
    unknown: UnknownLetters,
    bad_lines: BadLines,
    /// The error for the first row that lacks the letter's key. Such a row counts as having an
    /// unknown letter, but if all rows lack the key, this error is reported.
    first_without_key: Option<Error>,
    /// Whether some row has had all the columns of the letter.
    has_seen_key: bool,
    has_event: bool,
    /// Whether the values are traces, so that no event can have one of its own.
    pub(super) is_in_traces: bool,
    pub(super) time_order: Option<TimeOrder>,
}

impl<'a, S: Sink> Events<'a, S> {
    pub(super) fn new(
        alphabet: &'a Alphabet,
        columns: &'a Columns,
        options: &'a Options,
        sink: &'a mut S,
    ) -> Result<Events<'a, S>, Error> {
        let stand_in = match &options.unknown {
            Unknown::ReadAs(text) => Some(
                alphabet.letter(text).ok_or_else(|| Error::new(unknown_letter(alphabet, text)))?,
            ),
            Unknown::Fail => alphabet.letter(OTHER),
            Unknown::Skip => None,
        };
        Ok(Events {
            sink,
            columns,
            options,
            remarks: Remarks::default(),
            letters: Letters::new(alphabet),
            alphabet,
            stand_in,
            unknown: UnknownLetters::default(),
            bad_lines: BadLines::default(),
            first_without_key: None,
            has_seen_key: false,
            has_event: false,
            is_in_traces: false,
            time_order: None,
        })
    }

    /// Passes on the row's event, unless the row is to be skipped.
    #[inline]
    pub(super) fn row<'r>(
        &mut self,
        line: u64,
        record: &mut impl Record<'r>,
    ) -> Result<(), S::Error> {
        let (letter, is_known) = match self.letter(line, record) {
            Ok(Some(letter)) => letter,
            Ok(None) => return Ok(()),
            Err(error) => return Ok(self.fault(error)?),
        };
        let columns = self.columns;
        // Most rows have one value, which needs no allocation.
        let (one, several);
        let values: &[(usize, Value)] = if let [key] = columns.of(letter) {
            one = match self.value(line, letter, key, is_known, record) {
                Ok(value) => [(key.domain, value)],
                Err(error) => return Ok(self.fault(error)?),
            };
            &one
        } else {
            several = match self.values(line, letter, is_known, record) {
                Ok(values) => values,
                Err(error) => return Ok(self.fault(error)?),
            };
            &several
        };
        if !self.columns.sort.is_empty() {
            let cells = self.columns.sort.clone().map(|column| self.needed(line, record, column));
            let cells = match cells.collect::<Result<Vec<Cell>, Error>>() {
                Ok(cells) => cells,
                Err(error) => return Ok(self.fault(error)?),
            };
            cells
                .iter()
                .enumerate()
                .try_for_each(|(at, cell)| self.sink.sort_key(line, at, cell))?;
        } else if !self.has_event {
            self.time_order = TimeOrder::find(record, |name| columns.is_seen(name));
        }
        if let Some(time_order) = &mut self.time_order {
            time_order.observe(line, record);
        }
        self.has_event = true;
        self.sink.event(line, letter, values)
    }

    /// The columns that a log may do without: those of the keys, unless every row needs a `value`.
    pub(super) fn optional_columns(&self) -> std::ops::Range<usize> {
        let roles = &self.alphabet.roles;
        if roles.all_keyed() && !roles.has_lists() { 0..0 } else { self.columns.value.clone() }
    }

    /// Whether the values are in the column `value`, for which a format may have something better.
    pub(super) fn has_default_value(&self) -> bool {
        self.columns.all[self.columns.value.clone()].iter().all(|column| column.is_default)
    }

    /// Counts a bad line if those are to be skipped, and else gives the error back.
    #[cold]
    pub(super) fn fault(&mut self, error: Error) -> Result<(), Error> {
        if !(error.is_bad_line() && self.options.skips_bad_lines) {
            return Err(error);
        }
        self.bad_lines.add(error);
        Ok(())
    }

    /// The row's letter, if that is one of the alphabet. It counts nothing.
    pub(super) fn letter_of<'r>(&mut self, record: &mut impl Record<'r>) -> Option<Letter> {
        let cell = self.letter_cell(record).ok()?.ok()?;
        self.letters.of(0, &cell).ok()?
    }

    /// The row's letter, and whether the row spells that letter rather than an unknown one. It is
    /// `None` if the row is to be skipped.
    #[inline(always)]
    fn letter<'r>(
        &mut self,
        line: u64,
        record: &mut impl Record<'r>,
    ) -> Result<Option<(Letter, bool)>, Error> {
        let cell = self.letter_cell(record)?;
        self.has_seen_key |= cell.is_ok();
        if let Ok(cell) = &cell
            && let Some(letter) = self.letters.of(line, cell)?
        {
            return Ok(Some((letter, true)));
        }
        Ok(self.unknown(line, record, cell)?.map(|letter| (letter, false)))
    }

    fn values<'r>(
        &mut self,
        line: u64,
        letter: Letter,
        is_known: bool,
        record: &mut impl Record<'r>,
    ) -> Result<Vec<(usize, Value<'r>)>, Error> {
        let keys = self.columns.of(letter);
        let mut values = Vec::with_capacity(keys.len());
        for key in keys {
            values.push((key.domain, self.value(line, letter, key, is_known, record)?));
        }
        Ok(values)
    }

    #[inline(always)]
    fn value<'r>(
        &mut self,
        line: u64,
        letter: Letter,
        key: &KeyColumns,
        is_known: bool,
        record: &mut impl Record<'r>,
    ) -> Result<Value<'r>, Error> {
        if !key.is_needed {
            let is_there = self.lacks_value(key, record) == Ok(false);
            let cell = is_there.then(|| self.value_cell(line, key, record).ok()).flatten();
            return Ok(cell.map_or(Value::Absent, Value::Cell));
        }
        if let Some((number, name)) = record.trace().filter(|_| self.has_default_value()) {
            return Ok(Value::Trace(number, name));
        }
        let may_lack = !is_known && self.options.unknown != Unknown::Fail;
        if may_lack && !self.is_in_traces && self.lacks_value(key, record) == Ok(true) {
            let has_lists = self.alphabet.roles.has_lists();
            self.remarks.add(if has_lists { &OWN_KEY } else { &OWN_VALUE }, line);
            return Ok(Value::Own);
        }
        match self.value_cell(line, key, record) {
            Ok(cell) => Ok(Value::Cell(cell)),
            Err(error) => Err(self.lacking_key(line, letter, key, error)),
        }
    }

    /// Adds to the error for a cell which named key it is needed for.
    #[cold]
    fn lacking_key(&self, line: u64, letter: Letter, key: &KeyColumns, error: Error) -> Error {
        if !self.alphabet.roles.has_lists() {
            return error;
        }
        let letter = self.alphabet.name_at(letter);
        let key = self.alphabet.roles.key_name(key.key);
        let context = format!("`{}` needs the key `{}`, but ", shortened(letter), shortened(key));
        error.on_line(line).within(&context).with_key(key)
    }

    /// The text of the letter, or else the column that the row lacks.
    #[inline(always)]
    fn letter_cell<'r>(
        &self,
        record: &mut impl Record<'r>,
    ) -> Result<Result<Cell<'r>, usize>, Error> {
        let Some(mut text) = record.cell(0)? else { return Ok(Err(0)) };
        for column in 1..self.columns.letter.end {
            let Some(cell) = record.cell(column)? else { return Ok(Err(column)) };
            text = [text.trim_ascii(), b"+", cell.trim_ascii()].concat().into();
        }
        Ok(Ok(text))
    }

    /// The letter that stands in for one that is unknown, unless its row is to be skipped.
    #[inline(never)]
    fn unknown<'r>(
        &mut self,
        line: u64,
        record: &impl Record<'r>,
        cell: Result<Cell, usize>,
    ) -> Result<Option<Letter>, Error> {
        // A letter for all other activities does not stand for a row that has none.
        let is_other = self.stand_in.is_some() && cell.as_ref().is_ok_and(|cell| !is_blank(cell));
        let fails = self.options.unknown == Unknown::Fail && !is_other;
        match &cell {
            Err(column) if fails || !self.has_seen_key && self.first_without_key.is_none() => {
                let error = record.missing(line, &self.columns.all[*column]);
                self.first_without_key.get_or_insert_with(|| error.clone());
                if fails {
                    return Err(error);
                }
            }
            Ok(cell) if fails => {
                let error = self.letters.unknown(line, cell);
                return Err(error.bad_line_if(record.is_partial() || is_blank(cell)));
            }
            _ => {}
        }
        self.unknown.add(line, &cell.unwrap_or_default());
        Ok(self.stand_in)
    }

    fn lacks_value<'r>(
        &self,
        key: &KeyColumns,
        record: &mut impl Record<'r>,
    ) -> Result<bool, Error> {
        for column in key.columns.clone() {
            if record.cell(column)?.is_none_or(|cell| is_blank(&cell)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn value_cell<'r>(
        &mut self,
        line: u64,
        key: &KeyColumns,
        record: &mut impl Record<'r>,
    ) -> Result<Cell<'r>, Error> {
        let columns = key.columns.clone();
        let mut joined = String::new();
        for column in columns.clone() {
            let cell = self.needed(line, record, column)?;
            if !cell.is_ascii() && str::from_utf8(&cell).is_err() {
                self.remarks.add(&NOT_UTF_8, line);
            }
            if is_list(&cell) && key.is_needed {
                self.remarks.add(&LIST, line);
            }
            if columns.len() == 1 {
                return Ok(cell);
            }
            parts::join(&mut joined, &cell_text(&cell));
        }
        Ok(joined.into_bytes().into())
    }

    /// A cell that must be there, and not be blank.
    #[inline(always)]
    fn needed<'r>(
        &self,
        line: u64,
        record: &mut impl Record<'r>,
        column: usize,
    ) -> Result<Cell<'r>, Error> {
        match record.cell(column)? {
            Some(cell) if !is_blank(&cell) => Ok(cell),
            Some(_) => Err(self.empty(line, column)),
            None => Err(record.missing(line, &self.columns.all[column])),
        }
    }

    #[cold]
    fn empty(&self, line: u64, column: usize) -> Error {
        let name = shortened(&self.columns.all[column].name);
        if self.alphabet.roles.has_lists() {
            Error::bad_line(line, format!("the column `{name}` is empty"))
        } else if self.columns.value == (column..column + 1) {
            Error::bad_line(line, "the value is empty")
        } else {
            Error::bad_line(line, format!("`{name}` is empty"))
        }
    }

    /// Gives the sink the notes that sum up the rows. `is_whole` is whether the log was read to its
    /// end. It is then an error if all rows were skipped, since the rules would hold for no reason.
    pub(super) fn finish(self, is_whole: bool) -> Result<(), S::Error> {
        if let Some(error) = self.first_without_key.filter(|_| is_whole && !self.has_seen_key) {
            return Err(error.into());
        }
        let unknown = self.unknown.summary(&self.letters);
        let remedy = unknown.is_some().then_some(Remedy::LetterColumn);
        let unknown = unknown.map(|(rows, details)| match &self.options.unknown {
            Unknown::ReadAs(letter) => {
                format!("read {rows} with an unknown letter as `{letter}`, {details}")
            }
            Unknown::Fail => format!("read {rows} as `{OTHER}`, {details}"),
            Unknown::Skip => format!("skipped {rows} with an unknown letter, {details}"),
        });
        let mut notes: Vec<String> = unknown
            .into_iter()
            .chain(self.bad_lines.note())
            .chain(self.remarks.notes(true))
            .collect();
        if is_whole && !self.has_event && !notes.is_empty() {
            let error = Error::new(format!("no row is left to check: {}", notes.join("; ")));
            return Err(match remedy {
                Some(remedy) => error.with(remedy).into(),
                None => error.into(),
            });
        }
        notes.extend(
            self.remarks
                .notes(false)
                .chain(self.time_order.and_then(|time_order| time_order.note())),
        );
        notes.into_iter().try_for_each(|note| self.sink.note(note))
    }
}
