//! Event logs in CSV, TSV and JSON Lines, read as traces for a formula.
//!
//! The format, the separator, the encoding and the order of the values are worked out from the log.
//! What is ambiguous is an [`Error`], and what is assumed is one of the [`Log::notes`].

mod column;
mod error;
mod events;
mod infer;
mod json_lines;
mod letters;
mod lines;
mod number;
mod options;
mod order;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod timestamp;
mod values;

use std::io::Read;

use column::Column;
pub use error::{Error, Remedy};
use events::{Events, LineNumbers};
use infer::Inference;
use lines::Lines;
pub use options::{Options, Order};
use table::HeaderSearch;
use values::Values;

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::base::wording::{counted, shortened};
use crate::derived::fixtures::Coverage;
use crate::engines::verify::{Ranks, Report, Trace};
use crate::model::term::ValueUse;
use crate::words::data_word::DataWord;

/// The most bytes that a line, or a row with line breaks in quotes, may have.
pub const MAX_ROW_BYTES: usize = 16 << 20;

/// The most lines that are not blank and may stand above a table's header.
const MAX_TITLE_LINES: usize = 100;

/// The events of a log, ready to be checked against the formula that it was read for.
///
/// ```
/// use pebble_intervals::log::{Log, Options, Order};
/// # use pebble_intervals::logic::{Comparison, Relation, Var::{X, Y}};
/// # use pebble_intervals::{Alphabet, Budget, Formula};
/// # let mut f = Formula::builder(&Alphabet::new("Op", ["Write"])?);
/// # let before = f.related(X, Relation::Position(Comparison::Less), Y);
/// # let lower = f.related(X, Relation::Value(Comparison::Less), Y);
/// # let body = f.implies(before, lower);
/// # let inner = f.forall(Y, body);
/// # let rule = f.forall(X, inner);
/// # f.rule("versions_rise", rule);
/// # let rising = f.build()?;
///
/// // rule versions_rise: forall|x, y| x < y ==> x.value < y.value;
/// let csv = "letter,version\nWrite,9\nWrite,10\n";
/// let (options, budget) = (Options::default().with_value_column("version"), Budget::default());
/// let log = Log::read(csv.as_bytes(), &rising, &options, &budget)?;
/// assert_eq!(log.order(), Some(Order::Integer));
/// assert_eq!(log.describe(1), "line 3 (Write 10)");
/// assert!(log.verify(5, &budget)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Log {
    formula: Formula,
    trace: Trace,
    values: Values,
    /// Those of the values' entries. The trace's own are in order only if the formula needs that.
    ranks: Ranks,
    lines: LineNumbers,
    order: Option<Order>,
    notes: Vec<String>,
}

impl Log {
    /// Reads a log as a stream, and keeps the letter, the value and the line of each row. If the
    /// formula ignores values, their column is not looked for. Nor is a cell looked at if its
    /// letter has [no value](crate::Role).
    ///
    /// # Errors
    /// If the log is malformed or ambiguous, or its events do not fit the budget's memory.
    pub fn read<L>(
        mut input: impl Read,
        formula: &Formula<L>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Log, Error> {
        Log::read_untyped(&mut input, formula.untyped(), options, budget)
    }

    fn read_untyped(
        input: &mut dyn Read,
        formula: Formula,
        options: &Options,
        budget: &Budget,
    ) -> Result<Log, Error> {
        let value_use = formula.rules.checker().values;
        let letter = Column { name: &options.letter_column, remedy: Remedy::LetterColumn };
        let value = Column { name: &options.value_column, remedy: Remedy::ValueColumn };
        let columns = (&letter, (value_use != ValueUse::Ignored).then_some(&value));
        let mut events = Events::new(formula.alphabet(), options, budget.meter())?;
        let mut lines = Lines::new(input, options.encoding.as_deref())?;
        let mut notes = Vec::new();
        let separator = read_rows(&mut lines, columns, &mut events, &mut notes)?;
        let (letters, values, lines) = events.finish(&mut notes);
        let (order, ranks) = if values.iter().len() == 0 {
            (None, Ranks::default())
        } else {
            let ordered = value_use == ValueUse::Order;
            let semicolons = separator == Some(b';');
            let inference = Inference { values: &values, lines: &lines, ordered, semicolons };
            let (order, ranks) = match options.order {
                Some(order) => inference.given(order)?,
                None => inference.infer(&mut notes)?,
            };
            (Some(order), ranks)
        };
        let layers = match order {
            Some(_) => ranks.at_positions(values.padded_entries(), value_use),
            None => Ranks::equal(letters.len()),
        };
        if letters.is_empty() {
            notes.push("the log has no events".to_owned());
        }
        let trace = Trace::new(letters, layers, &formula.rules.roles, value_use);
        Ok(Log { formula, trace, values, ranks, lines, order, notes })
    }

    /// The verdict on each rule, with its first `shown` offenders explained. Print it with
    /// [`Report::to_string_with`] and [`Log::describe`] to have events called by their lines.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn verify(&self, shown: usize, budget: &Budget) -> Result<Report, GaveUp> {
        Report::new(
            &self.formula.rules,
            self.formula.alphabet().clone(),
            &self.trace,
            shown,
            &mut budget.meter(),
        )
    }

    /// Which transitions and premises the log leaves out: see [`Formula::coverage`].
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn coverage(&self, budget: &Budget) -> Result<Coverage, GaveUp> {
        let mut coverage = Coverage::new(&self.formula);
        coverage.record(&self.trace, &mut budget.meter())?;
        Ok(coverage)
    }

    /// The number of events.
    pub fn len(&self) -> usize {
        self.trace.len()
    }

    /// Whether there are no events.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The order in which the values compare; none if no values were read.
    pub fn order(&self) -> Option<Order> {
        self.order
    }

    /// What was skipped or assumed in reading, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The line of the file, from 1, on which an event's row starts.
    ///
    /// # Panics
    /// If there is no event at this position.
    pub fn line(&self, position: usize) -> u64 {
        assert!(position < self.len(), "the log has no event {position}");
        self.lines.of(position)
    }

    /// An event's value as the log writes it; none if there is no such event, it has no value, or
    /// values are ignored.
    pub fn value(&self, position: usize) -> Option<&str> {
        self.values.entry(position).map(|entry| self.values.get(entry))
    }

    /// An event's line, letter and value, such as `line 7 (Read 42)`.
    ///
    /// # Panics
    /// If there is no event at this position.
    pub fn describe(&self, position: usize) -> String {
        let line = self.line(position);
        let letter = self.formula.alphabet().name_at(self.trace.letters[position]);
        match self.value(position) {
            Some(value) => format!("line {line} ({letter} {})", shortened(value)),
            None => format!("line {line} ({letter})"),
        }
    }

    /// The events, with their values ranked. If values are ignored, all are equal.
    pub fn to_data_word(&self) -> DataWord {
        let rank = |position| self.values.entry(position).map_or(1, |e| self.ranks.by_position[e]);
        let events = self.trace.letters.iter().enumerate().map(|(at, &letter)| (letter, rank(at)));
        DataWord::ranked(events.collect()).typed(self.formula.alphabet())
    }
}

/// Reads all rows in the format that the first lines show. Returns the separator of a table.
fn read_rows(
    lines: &mut Lines,
    columns: (&Column, Option<&Column>),
    events: &mut Events,
    notes: &mut Vec<String>,
) -> Result<Option<u8>, Error> {
    let mut search = HeaderSearch::new(columns.0, columns.1);
    let mut titles = Vec::new();
    // JSON Lines has no header, so anything but a comment above it may be a damaged row.
    let mut first_text = None;
    while let Some((number, line)) = lines.next()? {
        if json_lines::starts_json(line) {
            if let Some(number) = first_text {
                return Err(Error::at(number, "not a JSON object, unlike the lines below it"));
            }
            let mut reader = json_lines::Reader::new(columns, events);
            reader.read(number, line)?;
            while let Some((number, line)) = lines.next()? {
                reader.read(number, line)?;
            }
            return reader.finish().map(|()| None);
        }
        if let Some(table) = search.feed(number, line)? {
            let header = table.header_line();
            let separator = table.separator();
            if let count @ 1.. = titles.iter().filter(|&&title| title < header).count() {
                notes.push(format!(
                    "skipped {} above the header on line {header}",
                    counted(count, "line")
                ));
            }
            return table.read(lines, events).map(|()| Some(separator));
        }
        if !text::is_blank(line) {
            first_text = first_text.or((!json_lines::is_comment(line)).then_some(number));
            titles.push(number);
        }
        if titles.len() > MAX_TITLE_LINES {
            break;
        }
    }
    match search.failure() {
        None if titles.is_empty() => Ok(None),
        failure => Err(failure.unwrap_or_else(|| Error::new("the log has no header"))),
    }
}
