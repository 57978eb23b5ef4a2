//! Keeps all events of a log, compactly, and ranks their values at the end.

use super::error::Error;
use super::options::{Options, Order};
use super::rows::events::{Sink, Value};
use super::text::cell_text;
use super::values::columns::LogColumns;
use super::values::line_numbers::LineNumbers;
use super::values::{Collector, Values};
use crate::api::logic::Formula;
use crate::base::budget::Meter;
use crate::base::wording::counted;
use crate::check::verify::{Ranks, Trace};
use crate::model::term::ValueUse;
use crate::words::alphabet::{Letter, OTHER};

/// The bytes that an event takes: a letter, an entry, a rank and some columns of the checker.
const EVENT_BYTES: usize = 12;
/// The bytes that an entry takes beside its text, while it is sorted.
const ENTRY_BYTES: usize = 32;
/// The bytes that an event takes for each column to sort by: an entry, ranks, and its line once it
/// has moved.
const SORTING_BYTES: usize = 32;

/// What was read from a whole log. Its events are in the order of the trace, after any sorting.
#[derive(Debug)]
pub(super) struct Contents {
    pub(super) trace: Trace,
    pub(super) values: Values,
    /// The rank of each entry of `values`. The ranks in `trace` follow this order only if the formula
    /// needs that.
    pub(super) ranks: Ranks,
    pub(super) lines: LineNumbers,
    /// The order of the values, unless none were read or they are the traces of XES.
    pub(super) order: Option<Order>,
    /// The number of values, if they are cases of a process.
    pub(super) cases: Option<usize>,
    pub(super) notes: Vec<String>,
}

/// The events so far, in the order of the file.
pub(super) struct Collection {
    letters: Vec<Letter>,
    values: Collector,
    /// The positions of the events with a value of their own.
    own: Vec<u32>,
    /// The number of the last event's trace, if the values are traces.
    trace: Option<u64>,
    /// The cells of each column to sort by, with one cell for every event.
    sort_keys: Vec<Collector>,
    lines: LineNumbers,
    notes: Vec<String>,
    semicolons: bool,
    value_use: ValueUse,
    meter: Meter,
}

impl Collection {
    pub(super) fn new(formula: &Formula, options: &Options, meter: Meter) -> Collection {
        Collection {
            letters: Vec::new(),
            values: Collector::new(),
            own: Vec::new(),
            trace: None,
            sort_keys: options.sort_columns.iter().map(|_| Collector::new()).collect(),
            lines: LineNumbers::default(),
            notes: Vec::new(),
            semicolons: false,
            value_use: formula.rules.checker().values,
            meter,
        }
    }

    pub(super) fn finish(self, formula: &Formula, options: &Options) -> Result<Contents, Error> {
        let Collection { mut letters, mut lines, mut notes, semicolons, value_use, .. } = self;
        let mut values = self.values.finish();
        let sort_keys: Vec<Values> = self.sort_keys.into_iter().map(Collector::finish).collect();
        let columns = LogColumns {
            values: &values,
            sort_keys: &sort_keys,
            lines: &lines,
            semicolons,
            options,
        };
        let is_sorted = !sort_keys.is_empty() && !letters.is_empty();
        let row_ranks = is_sorted.then(|| columns.rank_rows(&mut notes)).transpose()?;
        let (order, mut ranks) = if self.trace.is_some() {
            let layers = values.iter().len() as u32;
            (None, Ranks { by_position: (1..=layers).collect(), layers })
        } else {
            columns.rank_values(value_use == ValueUse::Order, &mut notes)?
        };
        values.add_own(&self.own, &mut ranks);
        if let Some(positions) = row_ranks.and_then(|ranks| sorted(&ranks, &lines, &mut notes)) {
            values.rearrange(&positions);
            letters = positions.iter().map(|&position| letters[position as usize]).collect();
            let unsorted = std::mem::take(&mut lines);
            for &position in &positions {
                lines.push(unsorted.of(position as usize));
            }
        }
        let layers = match ranks.layers {
            0 => Ranks::equal(letters.len()),
            _ => ranks.at_positions(values.padded_entries(), value_use),
        };
        if letters.is_empty() {
            notes.push("the log has no events".to_owned());
        }
        let trace = Trace::new(letters, layers, &formula.rules.roles, value_use);
        let has_cases =
            self.trace.is_some() || formula.alphabet().letter(OTHER).is_some() && order.is_some();
        // Resets and keyless events would make values that are no cases.
        let cases = (has_cases && formula.alphabet().roles.list().is_empty())
            .then_some(ranks.layers as usize);
        Ok(Contents { trace, values, ranks, lines, order, cases, notes })
    }
}

/// The positions of the events, sorted by their ranks. It is `None` if they are in that order
/// already.
fn sorted(ranks: &Ranks, lines: &LineNumbers, notes: &mut Vec<String>) -> Option<Vec<u32>> {
    let ranks = &ranks.by_position;
    let mut early = (1..ranks.len()).filter(|&position| ranks[position] < ranks[position - 1]);
    let first = lines.of(early.next()?);
    let rows = counted(1 + early.count(), "row");
    notes.push(format!("sorted the log, with {rows} out of order, first on line {first}"));
    let mut positions: Vec<u32> = (0..ranks.len() as u32).collect();
    positions.sort_by_key(|&position| ranks[position as usize]);
    Some(positions)
}

/// Adds a cell whose bytes are not those of a recent entry.
fn add(column: &mut Collector, line: u64, cell: &[u8], meter: &mut Meter) -> Result<(), Error> {
    add_with(column, line, meter, |column| column.push(cell, &cell_text(cell)))
}

/// Calls `push`, and charges the meter for the entry that it may add.
fn add_with(
    column: &mut Collector,
    line: u64,
    meter: &mut Meter,
    push: impl FnOnce(&mut Collector),
) -> Result<(), Error> {
    let before = column.bytes();
    push(column);
    if column.bytes() > Ranks::MAX_LEN {
        return Err(Error::at(line, "past the limit of 4 GiB of values"));
    }
    let added = column.bytes() - before;
    Ok(meter.hold(if added == 0 { 0 } else { ENTRY_BYTES + added })?)
}

impl Sink for Collection {
    type Error = Error;

    fn expect_decimal_comma(&mut self) {
        self.semicolons = true;
    }

    fn sort_key(&mut self, line: u64, column: usize, cell: &[u8]) -> Result<(), Error> {
        let column = &mut self.sort_keys[column];
        self.meter.hold(SORTING_BYTES)?;
        if column.repeat(cell) { Ok(()) } else { add(column, line, cell, &mut self.meter) }
    }

    #[inline]
    fn event(&mut self, line: u64, letter: Letter, value: &Value) -> Result<(), Error> {
        if self.letters.len() == Ranks::MAX_LEN {
            return Err(Error::at(line, "past the limit of 2^32 events"));
        }
        self.meter.hold(EVENT_BYTES + self.lines.push(line))?;
        match value {
            Value::Cell(cell) if self.values.repeat(cell) => {}
            Value::Cell(cell) => add(&mut self.values, line, cell, &mut self.meter)?,
            &Value::Trace(number, _) if self.trace == Some(number) => self.values.repeat_last(),
            Value::Trace(number, name) => {
                self.trace = Some(*number);
                add_with(&mut self.values, line, &mut self.meter, |values| {
                    values.push_entry(name)
                })?;
            }
            Value::Own => {
                self.meter.hold(ENTRY_BYTES)?;
                self.own.push(self.letters.len() as u32);
                self.values.skip();
            }
            Value::Absent if self.value_use == ValueUse::Ignored => {}
            Value::Absent => self.values.skip(),
        }
        self.letters.push(letter);
        Ok(())
    }

    fn note(&mut self, note: String) -> Result<(), Error> {
        self.notes.push(note);
        Ok(())
    }
}
