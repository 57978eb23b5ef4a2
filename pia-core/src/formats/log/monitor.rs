//! Judges a log while it is being written.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::io::Read;

use rustc_hash::FxBuildHasher;

use super::events::{Cell, Sink};
use super::infer::Kind;
use super::meaning::Meaning;
use super::readings::Readings;
use super::{Error, Options, Order, reader};
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::base::wording::shortened;
use crate::engines::monitor::{self, Session};
use crate::model::term::ValueUse;
use crate::words::alphabet::Letter;

/// Judges each row of a log as it arrives, with the promises of [`Formula::monitor`].
///
/// It reads what [`Log::read`](super::Log::read) reads. If the rules need an order of values and the
/// options give none, it takes that from the values so far, and a value that leaves doubt is an error.
///
/// ```
/// use pebble_intervals::log::{Error, Monitor, Notice, Options};
/// use pebble_intervals::{Budget, fo2};
///
/// fo2! {
///     alphabet Job { Start, Finish }
///     formula JOBS: Job { rule lifecycle: each value matches "(Start Finish)*"; }
/// }
/// let csv = "letter,value\nStart,a\nStart,a\nStart,b\n";
/// let mut monitor = Monitor::new(&JOBS, &Options::default(), &Budget::default());
/// let mut lines = Vec::new();
/// let mut notify = |notice| {
///     if let Notice::Breach(breach) = notice {
///         lines.push((breach.line(), breach.earlier_line()));
///     }
///     Ok::<(), Error>(())
/// };
/// monitor.read(csv.as_bytes(), &mut notify)?;
/// monitor.finish(&mut notify)?;
/// assert_eq!(lines, [(Some(3), Some(2)), (None, Some(4))]);
/// # Ok::<(), Error>(())
/// ```
pub struct Monitor {
    formula: Formula,
    options: Options,
    session: Session<Key>,
    /// None if values are only told apart.
    readings: Option<Readings>,
    semicolons: bool,
    strays: Strays,
    /// Whether it keeps the trace, which is the first thing to go when memory runs out.
    keeps_trace: bool,
}

/// What a [`Monitor`] has to say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A rule is broken.
    Breach(Breach),
    /// Something was skipped or assumed, for the user to see.
    Note(String),
}

/// One way in which a log breaks a rule. Its text names events by their lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// Its places are lines.
    breach: monitor::Breach,
    line: Option<u64>,
}

impl Breach {
    /// The rule's name.
    pub fn rule(&self) -> &str {
        self.breach.rule()
    }

    /// That of the event which made it certain, from 0. `None` if only the end of the log does.
    pub fn position(&self) -> Option<u64> {
        self.breach.position()
    }

    /// The line of that event, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The line of the earlier event that it clashes with or follows, or that is still waiting.
    pub fn earlier_line(&self) -> Option<u64> {
        self.breach.earlier()
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.breach.to_string_with(|line| format!("line {line}")))
    }
}

impl Monitor {
    /// A monitor for one log. The budget's steps are for the [kept rules](Self::kept_rules).
    pub fn new<L>(formula: &Formula<L>, options: &Options, budget: &Budget) -> Monitor {
        let formula = formula.untyped();
        let mut session = formula.monitor::<Key>().with_budget(budget).session;
        session.show = Key::show;
        session.weigh_keys(Key::weight);
        let needs_order = options.order.is_some()
            || options.time_format.is_some()
            || formula.rules.checker().values == ValueUse::Order;
        let keeps_trace = session.kept_rules().next().is_some();
        Monitor {
            formula,
            options: options.clone(),
            session,
            readings: needs_order
                .then(|| Readings::new(options.order, options.time_format.as_deref())),
            semicolons: false,
            strays: Strays::default(),
            keeps_trace,
        }
    }

    /// The rules for which it keeps the whole trace. Their breaches may be reported only at the end.
    pub fn kept_rules(&self) -> impl Iterator<Item = &str> {
        self.session.kept_rules()
    }

    /// Reads the log to its end. `notify` hears of each breach before any more input is waited for.
    ///
    /// # Errors
    /// That of `notify`; or if the log is malformed or ambiguous, or the memory runs out. If the input
    /// fails, its unfinished row is left out, and [`Monitor::finish`] judges the rows before that.
    pub fn read<E: From<Error>>(
        &mut self,
        mut input: impl Read,
        notify: impl FnMut(Notice) -> Result<(), E>,
    ) -> Result<(), E> {
        let formula = self.formula.clone();
        let options = self.options.clone();
        reader::read(&mut input, &formula, &options, &mut Feed { monitor: self, notify })
    }

    /// Ends the trace, and tells `notify` of the breaches that only its end makes certain.
    ///
    /// # Errors
    /// That of `notify`, or if it has [given up](Error::gave_up) on some rule.
    pub fn finish<E: From<Error>>(
        self,
        mut notify: impl FnMut(Notice) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.events() == 0 {
            notify(Notice::Note("the log has no events".to_owned()))?;
        }
        let Err(owed) = self.session.owed() else { return Ok(()) };
        report(&owed, None, &mut notify)?.map_or(Ok(()), |cause| Err(Error::from(cause).into()))
    }

    /// The number of events so far.
    pub fn events(&self) -> u64 {
        self.session.len()
    }

    /// The order in which the values so far compare; none if none were read or none is needed.
    pub fn order(&self) -> Option<Order> {
        self.readings.as_ref()?.order()
    }

    fn key(&mut self, line: u64, cell: Cell) -> Result<Key, Error> {
        let text = cell.text()?;
        let meaning = match &mut self.readings {
            Some(readings) => readings.read(line, &text, self.semicolons)?,
            None => Meaning::identity(&text, self.semicolons),
        };
        let written = (!meaning.spells(&text)).then(|| (*text).into());
        Ok(Key { meaning: meaning.into_owned(), written })
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("events", &self.events()).finish_non_exhaustive()
    }
}

/// Passes on the breaches, and returns why the session gave up, if it did.
fn report<E>(
    error: &monitor::MonitorError,
    line: Option<u64>,
    notify: &mut impl FnMut(Notice) -> Result<(), E>,
) -> Result<Option<GaveUp>, E> {
    for breach in error.breaches() {
        notify(Notice::Breach(Breach { breach: breach.clone(), line }))?;
    }
    Ok(error.gave_up())
}

struct Feed<'a, F> {
    monitor: &'a mut Monitor,
    notify: F,
}

impl<E: From<Error>, F: FnMut(Notice) -> Result<(), E>> Sink for Feed<'_, F> {
    type Error = E;

    fn expect_decimal_comma(&mut self) {
        self.monitor.semicolons = true;
    }

    fn event(&mut self, line: u64, letter: Letter, value: Option<Cell>) -> Result<(), E> {
        let key = value.map(|cell| self.monitor.key(line, cell)).transpose()?;
        let unordered = key.as_ref().filter(|_| self.monitor.readings.is_none());
        if let Some(note) = unordered.and_then(|key| self.monitor.strays.see(line, key)) {
            self.note(note)?;
        }
        let written = key.as_ref().and_then(|key| key.written.as_deref());
        let ordered = self.monitor.readings.as_mut().zip(written);
        if let Some(note) = ordered.and_then(|(readings, text)| readings.note(line, text)) {
            self.note(note)?;
        }
        let hash = key.as_ref().map(|key| FxBuildHasher.hash_one(&key.meaning));
        let Err(error) = self.monitor.session.push(letter, key.as_ref(), hash, line) else {
            return Ok(());
        };
        let Some(cause) = report(&error, Some(line), &mut self.notify)? else { return Ok(()) };
        if !std::mem::take(&mut self.monitor.keeps_trace) {
            return Err(Error::from(cause).into());
        }
        self.note(format!(
            "line {line}: {cause}, so the rules that keep the whole trace get no verdict"
        ))
    }

    fn note(&mut self, note: String) -> Result<(), E> {
        (self.notify)(Notice::Note(note))
    }
}

/// Notices once if integers mix with what is no number, such as `NaN`: that may be a damaged cell.
#[derive(Default)]
struct Strays {
    /// The first of each, with its line.
    integer: Option<String>,
    other: Option<String>,
}

impl Strays {
    fn see(&mut self, line: u64, key: &Key) -> Option<String> {
        let first = match &key.meaning {
            Meaning::Integer(_) if self.integer.is_none() => &mut self.integer,
            Meaning::Text(text) if self.other.is_none() && Kind::of(text) != Kind::Number => {
                &mut self.other
            }
            _ => return None,
        };
        *first = Some(format!("`{}` on line {line}", key.show()?));
        let (integer, other) = self.integer.as_ref().zip(self.other.as_ref())?;
        Some(format!("{other} is not a number, unlike {integer}; values count as they are written"))
    }
}

/// A value, which compares by its meaning and prints as the log writes it.
#[derive(Clone)]
struct Key {
    meaning: Meaning<'static>,
    /// Unless the meaning spells it.
    written: Option<Box<str>>,
}

impl Key {
    fn show(&self) -> Option<String> {
        match (&self.written, &self.meaning) {
            (Some(text), _) => Some(shortened(text)),
            (None, Meaning::Text(text)) => Some(shortened(text)),
            (None, Meaning::Integer(integer)) => Some(integer.to_string()),
            (None, _) => None,
        }
    }

    fn weight(&self) -> usize {
        /// What an allocator adds to a small block.
        const OVERHEAD: usize = 24;
        let blocks = [self.meaning.weight(), self.written.as_ref().map_or(0, |text| text.len())];
        blocks.iter().filter(|&&bytes| bytes > 0).map(|bytes| bytes + OVERHEAD).sum()
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Key) -> Ordering {
        self.meaning.cmp(&other.meaning)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.meaning == other.meaning
    }
}

impl Eq for Key {}
