//! Event logs in CSV, TSV and JSON Lines, read as traces for a formula.
//!
//! The format, the separator, the encoding and the order of the values are worked out from the log.
//! What is ambiguous is an [`Error`], and what is assumed is one of the [`Log::notes`].
//! A [`Log`] keeps all events, and a [`Monitor`] judges each as it arrives.

mod collect;
mod column;
mod error;
mod events;
mod infer;
mod json_lines;
mod letters;
mod lines;
mod meaning;
mod monitor;
mod number;
mod options;
mod order;
mod reader;
mod readings;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod timestamp;
mod values;
#[cfg(test)]
mod values_tests;
mod years;

use std::io::Read;

use collect::{Collection, LineNumbers};
pub use error::{Error, Remedy};
use infer::Inference;
pub use monitor::{Breach, Monitor, Notice};
pub use options::{Options, Order};
use values::Values;

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::base::wording::shortened;
use crate::derived::fixtures::Coverage;
use crate::engines::verify::{Ranks, Report, Trace};
use crate::model::term::ValueUse;
use crate::words::data_word::DataWord;

/// The most bytes that a line, or a row with line breaks in quotes, may have.
pub const MAX_ROW_BYTES: usize = 16 << 20;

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
        let mut collection = Collection::new(value_use != ValueUse::Ignored, budget.meter());
        reader::read(input, &formula, options, &mut collection)?;
        let Collection { letters, values, lines, mut notes, semicolons, .. } = collection;
        let values = values.finish();
        let (order, ranks) = if values.iter().len() == 0 {
            (None, Ranks::default())
        } else {
            let ordered = value_use == ValueUse::Order;
            let inference = Inference { values: &values, lines: &lines, ordered, semicolons };
            let (order, ranks) =
                inference.settle(options.order, options.time_format.as_deref(), &mut notes)?;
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
