//! Judges a log while it is being written.

use std::fmt;
use std::io::{self, Read};

use super::domains::Domains;
use super::error::Error;
use super::keys::{Key, Keys};
use super::options::{Options, Order};
use super::rows;
use super::rows::events::{Sink, Value};
use super::rows::input::Stopped;
use super::rows::lines::{stopped_document, unfinished_line};
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::check::monitor::{self, MonitorError, Session};
use crate::words::alphabet::Letter;
use crate::words::keyed_event::KeyValue;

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
    /// An error in the options is reported when the log is read.
    domains: Result<Domains, Error>,
    keys: Keys,
    /// The keys of the row at hand, if the alphabet has several.
    row: Vec<KeyValue<Key>>,
    /// Whether a row that is a breach is kept from the session.
    recovers: bool,
    /// The number of rows that were kept from it.
    refused: u64,
    /// The budget's limit on memory, in bytes.
    memory: usize,
    /// Whether it keeps the trace, which is the first thing to go when memory runs out.
    keeps_trace: bool,
    /// The most breaches of one rule that the end of the log reports.
    most_owed: usize,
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
    /// This breach names events by their lines, and not by their positions.
    breach: monitor::Breach,
    position: Option<u64>,
    line: Option<u64>,
}

impl Breach {
    /// The rule's name.
    pub fn rule(&self) -> &str {
        self.breach.rule()
    }

    /// The position, from 0, of the event that made the breach certain. It is `None` if only the
    /// end of the log does.
    pub fn position(&self) -> Option<u64> {
        self.position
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
        let domains = Domains::new(&formula, options);
        let keys = Keys::new(domains.as_ref().map_or(Vec::new(), |domains| domains.all.clone()));
        let keeps_trace = session.kept_rules().next().is_some();
        Monitor {
            formula,
            options: options.clone(),
            session,
            domains,
            keys,
            row: Vec::new(),
            recovers: false,
            refused: 0,
            memory: budget.memory(),
            keeps_trace,
            most_owed: usize::MAX,
        }
    }

    /// Lets [`Monitor::finish`] report only the first breaches of each rule, and at least one. That
    /// saves the time to word the others.
    #[must_use]
    pub fn finishing_with_at_most(self, breaches: usize) -> Monitor {
        Monitor { most_owed: breaches.max(1), ..self }
    }

    /// Makes it refuse each row that is a breach: the row is reported, and later ones are judged as
    /// if it had not come. It still counts in [`Monitor::events`] and in positions.
    #[must_use]
    pub fn recovering(self) -> Monitor {
        Monitor { recovers: true, ..self }
    }

    /// The rules for which it keeps the whole trace. Their breaches may be reported only at the end.
    pub fn kept_rules(&self) -> impl Iterator<Item = &str> {
        self.session.kept_rules()
    }

    /// Reads the log to its end. `notify` hears of each breach before any more input is waited for.
    ///
    /// # Errors
    /// Any error that `notify` returns; or if the log is malformed or ambiguous, or the memory runs
    /// out. If the input fails, its unfinished row is left out, and [`Monitor::finish`] judges the
    /// rows before that.
    pub fn read<E: From<Error>>(
        &mut self,
        input: impl Read,
        notify: impl FnMut(Notice) -> Result<(), E>,
    ) -> Result<(), E> {
        self.follow(input, || false, notify)
    }

    /// Like [`Monitor::read`], for an input that may end before its writer has finished. If
    /// `is_stopped` returns true at the end, an unfinished last row is left out and named in a note.
    ///
    /// # Errors
    /// Those of [`Monitor::read`], or if the rows before the unfinished one gave no event.
    pub fn follow<E: From<Error>>(
        &mut self,
        input: impl Read,
        is_stopped: impl Fn() -> bool,
        notify: impl FnMut(Notice) -> Result<(), E>,
    ) -> Result<(), E> {
        let formula = self.formula.clone();
        let options = self.options.clone();
        if !options.sort_columns.is_empty() {
            return Err(
                Error::new("a monitor cannot sort, as a later row might belong first").into()
            );
        }
        let domains = self.domains.clone()?;
        let memory = self.memory;
        let mut input = Stoppable { input, is_stopped };
        let mut feed = Feed { monitor: self, notify, line: 1 };
        match rows::read(&mut input, formula.alphabet(), &domains, &options, memory, &mut feed) {
            Ok(()) => Ok(()),
            Err(Halt::Notify(error)) => Err(error),
            Err(Halt::Log(error)) => feed.end_with(error),
        }
    }

    /// Ends the trace, and tells `notify` of the breaches that only its end makes certain.
    ///
    /// # Errors
    /// Any error that `notify` returns, or if the monitor has [given up](Error::gave_up) on some
    /// rule.
    pub fn finish<E: From<Error>>(
        self,
        mut notify: impl FnMut(Notice) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.events() == 0 {
            notify(Notice::Note("the log has no events".to_owned()))?;
        }
        self.keys.last_note().map_or(Ok(()), |note| notify(Notice::Note(note)))?;
        let mut counts = vec![0; self.formula.rules.names.len()];
        let gave_up = self.session.for_each_owed(|rule, word| {
            counts[rule] += 1;
            if counts[rule] > self.most_owed {
                return Ok(());
            }
            notify(Notice::Breach(Breach { breach: word(), position: None, line: None }))
        })?;
        gave_up.map_or(Ok(()), |cause| Err(Error::from(cause).into()))
    }

    /// The number of events so far.
    pub fn events(&self) -> u64 {
        self.session.len() + self.refused
    }

    /// The order in which the values so far compare; none if none were read or none is needed.
    /// With several keys, it is the order of the alphabet's first.
    pub fn order(&self) -> Option<Order> {
        self.keys.order(0)
    }

    /// Like [`Monitor::order`], for the key with this name.
    pub fn order_of(&self, key: &str) -> Option<Order> {
        let key = self.formula.rules.roles.key_named(key)?;
        self.keys.order(self.domains.as_ref().ok()?.of_key[key.index()])
    }

    /// Gives the session the event, unless that is to be refused. `key` is its value if the alphabet
    /// has one key, and else the values are in `row`.
    #[inline(always)]
    fn judge(&mut self, line: u64, letter: Letter, key: Option<&Key>) -> Result<(), MonitorError> {
        let has_several_keys = self.formula.rules.roles.has_several_keys();
        let hash = key.map(Key::hash);
        if self.recovers {
            let outcome = if has_several_keys {
                self.session.dry_run_keys(letter, &self.row, line)
            } else {
                self.session.dry_run(letter, key, hash, line)
            };
            if outcome.as_ref().is_err_and(|error| !error.breaches().is_empty()) {
                self.refused += 1;
                return outcome;
            }
        }
        if has_several_keys {
            self.session.push_keys(letter, &self.row, line)
        } else {
            self.session.push(letter, key, hash, line)
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("events", &self.events()).finish_non_exhaustive()
    }
}

/// Passes on the breaches, and returns why the session gave up, if it did.
fn report<E>(
    error: &MonitorError,
    position: u64,
    line: u64,
    notify: &mut impl FnMut(Notice) -> Result<(), E>,
) -> Result<Option<GaveUp>, E> {
    for breach in error.breaches() {
        let breach = Breach { breach: breach.clone(), position: Some(position), line: Some(line) };
        notify(Notice::Breach(breach))?;
    }
    if let omitted @ 1.. = error.omitted() {
        let note = format!("line {line}: {omitted} more breaches do not fit the memory budget");
        notify(Notice::Note(note))?;
    }
    Ok(error.gave_up())
}

/// Tells the reader of rows whether the end of the input is that of the log.
struct Stoppable<R, F> {
    input: R,
    is_stopped: F,
}

impl<R: Read, F: Fn() -> bool> Read for Stoppable<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.input.read(buffer)? {
            0 if (self.is_stopped)() => Err(io::Error::other(Stopped)),
            count => Ok(count),
        }
    }
}

/// Why the reading ended early.
enum Halt<E> {
    Log(Error),
    Notify(E),
}

impl<E> From<Error> for Halt<E> {
    fn from(error: Error) -> Halt<E> {
        Halt::Log(error)
    }
}

struct Feed<'a, F> {
    monitor: &'a mut Monitor,
    notify: F,
    /// The line of the latest event.
    line: u64,
}

impl<E: From<Error>, F: FnMut(Notice) -> Result<(), E>> Feed<'_, F> {
    /// Says where the monitor gave up, and turns the error of a stopped input into a note.
    fn end_with(&mut self, error: Error) -> Result<(), E> {
        if error.gave_up().is_some() {
            let place = format!("line {}: ", self.line);
            let note = format!("{place}the monitor gives up here, and judges no later row");
            (self.notify)(Notice::Note(note))?;
            return Err(error.within(&place).into());
        }
        let is_stop =
            |&line: &u64| [unfinished_line(line), stopped_document(line)].contains(&error);
        let Some(line) = error.line().filter(is_stop) else { return Err(error.into()) };
        // The reader has not come to its last checks, which refuse a log of which no row could be
        // read. So only a header may stand above an unfinished first row.
        if self.monitor.events() == 0 && (line > 2 || error != unfinished_line(line)) {
            return Err(
                Error::at(line, "the log stops here, and no row so far gave an event").into()
            );
        }
        (self.notify)(Notice::Note(error.to_string()))
    }
}

impl<E, F: FnMut(Notice) -> Result<(), E>> Sink for Feed<'_, F> {
    type Error = Halt<E>;

    fn expect_decimal_comma(&mut self) {
        self.monitor.keys.expect_decimal_comma();
    }

    fn event(
        &mut self,
        line: u64,
        letter: Letter,
        values: &[(usize, Value)],
    ) -> Result<(), Halt<E>> {
        self.line = line;
        let Monitor { formula, keys, row, .. } = &mut *self.monitor;
        let mut key = None;
        if formula.rules.roles.has_several_keys() {
            row.clear();
            for (domain, value) in values {
                row.push(KeyValue::Other(keys.read(line, *domain, value)?));
            }
        } else if let [(domain, value)] = values {
            key = Some(keys.read(line, *domain, value)?);
        }
        for note in std::mem::take(&mut keys.notes) {
            self.note(note)?;
        }
        let Err(error) = self.monitor.judge(line, letter, key.as_ref()) else { return Ok(()) };
        let position = self.monitor.events() - 1;
        let gave_up = report(&error, position, line, &mut self.notify).map_err(Halt::Notify)?;
        let Some(cause) = gave_up else { return Ok(()) };
        if !std::mem::take(&mut self.monitor.keeps_trace) {
            return Err(Error::from(cause).into());
        }
        self.note(format!(
            "line {line}: {cause}, so the rules that keep the whole trace get no verdict"
        ))
    }

    fn note(&mut self, note: String) -> Result<(), Halt<E>> {
        (self.notify)(Notice::Note(note)).map_err(Halt::Notify)
    }
}
