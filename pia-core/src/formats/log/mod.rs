//! Event logs in CSV, JSON, logfmt or plain text, read as traces for a formula. XES needs the feature
//! `xes`.
//!
//! The format, the separator, the encoding and the order of the values are worked out from the log.
//! What is ambiguous is an [`Error`], and what is assumed is one of the [`Log::notes`].
//! A [`Log`] keeps all events, and a [`Monitor`] judges each as it arrives.

mod collect;
mod domains;
mod error;
mod keys;
mod monitor;
mod options;
mod rows;
#[cfg(test)]
mod tests;
mod text;
mod values;

use std::io::Read;

use collect::{Collection, Contents, key_ranks};
use domains::{Domains, Slot};
pub use error::{Error, Remedy};
pub use monitor::{Breach, Monitor, Notice};
pub use options::{Options, Order, Quotes};
pub use rows::lines::MAX_ROW_BYTES;

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::base::wording::shortened;
use crate::check::verify::Report;
use crate::check::wording::label;
use crate::generate::fixtures::Coverage;
use crate::words::data_word::DataWord;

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
    contents: Contents,
}

impl Log {
    /// Reads a log as a stream, and keeps the letter, the keys and the line of each row. A row needs
    /// a cell only for those keys of its letter that some rule looks at.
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
        let domains = Domains::new(&formula, options)?;
        let mut collection = Collection::new(&domains, options, budget.meter());
        rows::read(input, formula.alphabet(), &domains, options, budget.memory(), &mut collection)?;
        let contents = collection.finish(&formula, domains, options)?;
        Ok(Log { formula, contents })
    }

    /// The verdict on each rule, with its first `shown` offenders explained. Print it with
    /// [`Report::to_string_with`] and [`Log::describe`] to have events called by their lines.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn verify(&self, shown: usize, budget: &Budget) -> Result<Report, GaveUp> {
        let alphabet = self.formula.alphabet().clone();
        let mut report = Report::new(
            &self.formula.rules,
            alphabet,
            &self.contents.trace,
            shown,
            &mut budget.meter(),
        )?;
        report.cases = self.contents.cases;
        Ok(report)
    }

    /// Which transitions and premises the log leaves out: see [`Formula::coverage`].
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn coverage(&self, budget: &Budget) -> Result<Coverage, GaveUp> {
        let mut coverage = Coverage::new(&self.formula);
        coverage.record(&self.contents.trace, &mut budget.meter())?;
        Ok(coverage)
    }

    /// The number of events.
    pub fn len(&self) -> usize {
        self.contents.trace.len()
    }

    /// Whether there are no events.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The order in which the values compare, or the first of their columns does; none if no values
    /// were read, or if they are the traces of XES, which compare by their places in the file.
    /// With several keys, it is the order of the alphabet's first.
    pub fn order(&self) -> Option<Order> {
        self.contents.ranked[0].order
    }

    /// Like [`Log::order`], for the key with this name.
    pub fn order_of(&self, key: &str) -> Option<Order> {
        let key = self.formula.rules.roles.key_named(key)?;
        self.contents.ranked[self.contents.domains.of_key[key.index()]].order
    }

    /// The number of values, if they are cases of a process: the traces of XES, or the values for a
    /// Declare model.
    pub fn cases(&self) -> Option<usize> {
        self.contents.cases
    }

    /// What was skipped or assumed in reading, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.contents.notes
    }

    /// The line of the file, from 1, on which an event's row starts.
    ///
    /// # Panics
    /// If there is no event at this position.
    pub fn line(&self, position: usize) -> u64 {
        assert!(position < self.len(), "the log has no event {position}");
        self.contents.lines.of(position)
    }

    /// An event's value as the log writes it; none if there is no such event, it has no value, or
    /// values are ignored. With several keys, it is the value of the letter's first.
    pub fn value(&self, position: usize) -> Option<&str> {
        self.text(position, self.slots(position).first()?)
    }

    /// The name of each key that was read for an event, with its value as the log writes it.
    pub fn keys(&self, position: usize) -> impl Iterator<Item = (&str, &str)> {
        self.slots(position).iter().filter_map(move |slot| {
            Some((self.formula.rules.roles.key_name(slot.key), self.text(position, slot)?))
        })
    }

    fn slots(&self, position: usize) -> &[Slot] {
        let letter = self.contents.trace.letters.get(position);
        letter.map_or(&[], |&letter| self.contents.domains.slots(letter))
    }

    fn text(&self, position: usize, slot: &Slot) -> Option<&str> {
        let values = &self.contents.ranked[slot.domain].values;
        Some(values.get(values.entry(position, slot.index)?)).filter(|text| !text.is_empty())
    }

    /// An event's line, letter and value, such as `line 7 (Read 42)` or `line 9 (Lock thread 2,
    /// lock 7)`. Events that share a line are numbered too, from 1.
    ///
    /// # Panics
    /// If there is no event at this position.
    pub fn describe(&self, position: usize) -> String {
        let line = self.line(position);
        let mut place = format!("line {line}");
        let neighbours = [position.wrapping_sub(1), position + 1];
        if neighbours
            .iter()
            .any(|&other| other < self.len() && self.contents.lines.of(other) == line)
        {
            place += &format!(", event {}", position + 1);
        }
        let alphabet = self.formula.alphabet();
        let letter = self.contents.trace.letters[position];
        if let Some(case) = self.value(position).filter(|_| self.contents.cases.is_some()) {
            return format!("{place} ({}, case {})", alphabet.name_at(letter), shortened(case));
        }
        let value = |key| {
            let slot = self.slots(position).iter().find(|slot| slot.key == key)?;
            self.text(position, slot).map(shortened)
        };
        format!("{place} ({})", label(alphabet, letter, value))
    }

    /// The events, with their values ranked. If values are ignored, all are equal.
    pub fn to_data_word(&self) -> DataWord {
        let Contents { trace, domains, ranked, .. } = &self.contents;
        let events = trace.letters.iter().enumerate();
        let events = events.map(|(at, &letter)| (letter, key_ranks(domains, ranked, at, letter)));
        let word = if self.formula.rules.roles.has_several_keys() {
            DataWord::ranked_keys(events.map(|(letter, ranks)| (letter, ranks.collect())))
        } else {
            let first = events.map(|(letter, mut ranks)| (letter, ranks.next().unwrap_or(1)));
            DataWord::ranked(first.collect())
        };
        word.typed(self.formula.alphabet())
    }
}
