//! Checking a running system, one event at a time.
//!
//! ```
//! use pebble_intervals::fo2;
//!
//! fo2! {
//!     alphabet Job { Start, Finish }
//!     formula JOBS: Job { rule lifecycle: each value matches "(Start Finish)*"; }
//! }
//! let mut monitor = JOBS.monitor();
//! monitor.push((Job::Start, 7))?;
//! monitor.push((Job::Start, 8))?;
//! assert_eq!(
//!     monitor.push((Job::Start, 7)).unwrap_err().to_string(),
//!     "rule `lifecycle`: trace[2] (Start 7) follows trace[0] (Start 7); expected Finish",
//! );
//! assert_eq!(
//!     monitor.finish().unwrap_err().to_string(),
//!     "rule `lifecycle`: trace[1] (Start 8) ends a life that still needs Finish",
//! );
//! # Ok::<(), pebble_intervals::monitor::MonitorError>(())
//! ```

use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::logic::Formula;
use super::verify::Event;
use crate::base::budget::Budget;
use crate::check::monitor::Session;
pub use crate::check::monitor::{Breach, MonitorError};
use crate::check::verify::{as_integer, as_integer_or_zero, integer_text};
use crate::words::alphabet::Alphabet;
use crate::words::keyed_event::KeyValue;

impl<L> Formula<L> {
    /// A monitor for one trace, whose keys have the type `K`. See [`monitor`](crate::monitor).
    pub fn monitor<K: Ord + Clone>(&self) -> Monitor<L, K> {
        let session = Session::new(self.rules.shared(), self.alphabet().untyped(), integer_text);
        Monitor {
            alphabet: self.alphabet().clone(),
            session,
            hash: None,
            shows_keys: false,
            values: Vec::new(),
        }
    }
}

/// Judges a trace as it arrives. [`Formula::monitor`] makes one.
///
/// It never reports an event after which the rule could still hold, and by the end it has reported
/// exactly the rules that [`Formula::verify`] finds broken. It goes on after a breach. For most rules
/// its memory follows the keys that still matter: [`Monitor::kept_rules`] names the others.
pub struct Monitor<L, K> {
    alphabet: Alphabet<L>,
    pub(crate) session: Session<K>,
    hash: Option<fn(&K) -> u64>,
    /// Whether [`Monitor::showing_keys`] has been called.
    shows_keys: bool,
    /// Room for the keys of one event, if the alphabet has several.
    values: Vec<KeyValue<K>>,
}

impl<L, K: Ord + Clone> Monitor<L, K> {
    /// Sets the memory that it may use, and the steps for judging the [kept rules](Self::kept_rules).
    /// By default it has 1 GiB and any number of steps. What a key owns on the heap is not counted.
    #[must_use]
    pub fn with_budget(mut self, budget: &Budget) -> Self {
        self.session.budget = budget.clone();
        self
    }

    /// Finds keys by their hash, which is faster than by their order. Primitive integers always are.
    #[must_use]
    pub fn hashed(self) -> Self
    where
        K: Hash,
    {
        Monitor { hash: Some(|key| FxBuildHasher.hash_one(key)), ..self }
    }

    /// Shows keys in its messages. Primitive integers always are.
    #[must_use]
    pub fn showing_keys(mut self) -> Self
    where
        K: Debug,
    {
        self.session.show = |key| Some(format!("{key:?}"));
        self.shows_keys = true;
        self
    }

    /// Takes the next event. It clones the key only if it has to remember it.
    ///
    /// # Errors
    /// If this event makes a breach certain, or the memory runs out.
    #[inline]
    pub fn push<E: Event<L, Key = K>>(&mut self, event: E) -> Result<(), MonitorError> {
        if self.session.is_keyed() {
            return self.push_keyed(&event);
        }
        let (letter, key) = event.parts(&self.alphabet);
        self.session.push(letter, key, self.hash_of(key), self.session.len())
    }

    #[inline]
    fn hash_of(&self, key: Option<&K>) -> Option<u64> {
        key.and_then(|key| as_integer(key).or_else(|| Some(self.hash?(key))))
    }

    /// [`Monitor::push`] for rules with several keys, sets or slices.
    #[inline(never)]
    fn push_keyed<E: Event<L, Key = K>>(&mut self, event: &E) -> Result<(), MonitorError> {
        let (letter, key) = event.parts(&self.alphabet);
        self.prepare::<E>();
        if !self.alphabet.roles.has_several_keys() {
            return self.session.push(letter, key, self.hash_of(key), self.session.len());
        }
        self.values.clear();
        E::__pia_event_keys(event, |value| self.values.push(value));
        self.session.push_keys(letter, &self.values, self.session.len())
    }

    /// Learns what only the type of the events can tell.
    #[inline]
    fn prepare<E: Event<L, Key = K>>(&mut self) {
        if self.session.len() > 0 {
            return;
        }
        if self.alphabet.roles.has_several_keys() && !self.shows_keys {
            self.session.show = E::__pia_event_key_text;
        } else if !self.alphabet.roles.has_several_keys() && !E::has_integers() {
            self.session.expect_missing_keys();
        }
    }

    /// What [`Monitor::push`] would say of the event.
    fn dry_run<E: Event<L, Key = K>>(&self, event: &E) -> Result<(), MonitorError> {
        let (letter, key) = event.parts(&self.alphabet);
        if !self.alphabet.roles.has_several_keys() {
            return self.session.dry_run(letter, key, self.hash_of(key), self.session.len());
        }
        let mut values = Vec::new();
        E::__pia_event_keys(event, |value| values.push(value));
        self.session.dry_run_keys(letter, &values, self.session.len())
    }

    /// Whether [`Monitor::try_push`] would take the event. It takes none that it cannot judge, so
    /// this is also false once the monitor has given up on all rules.
    pub fn allows<E: Event<L, Key = K>>(&self, event: E) -> bool {
        self.dry_run(&event).is_ok()
    }

    /// Like [`Monitor::push`], but an event that makes a breach certain leaves the monitor as it was.
    /// So the rules can guard an API, and one fault does not hide the next.
    ///
    /// ```
    /// pebble_intervals::fo2! {
    ///     alphabet Op { Take, Use, Give }
    ///     formula POOL: Op { rule lent: each value follows "(Take Use* Give)*"; }
    /// }
    /// let mut monitor = POOL.monitor();
    /// assert!(monitor.try_push((Op::Use, 7)).is_err());
    /// monitor.try_push((Op::Take, 7))?;
    /// assert!(monitor.allows((Op::Use, 7)) && !monitor.allows((Op::Take, 7)));
    /// # Ok::<(), pebble_intervals::monitor::MonitorError>(())
    /// ```
    ///
    /// # Errors
    /// If this event makes a breach certain, or the memory runs out.
    pub fn try_push<E: Event<L, Key = K>>(&mut self, event: E) -> Result<(), MonitorError> {
        self.prepare::<E>();
        self.dry_run(&event)?;
        self.push(event)
    }

    /// [`Monitor::push`] for a key in its borrowed form, such as `&str` for `String`.
    ///
    /// # Errors
    /// If this event makes a breach certain, or the memory runs out.
    #[inline]
    pub fn push_borrowed<Q>(&mut self, letter: &L, key: &Q) -> Result<(), MonitorError>
    where
        K: Borrow<Q>,
        Q: Ord + Hash + ToOwned<Owned = K> + ?Sized,
    {
        let hash = match as_integer_or_zero::<K>(&[]) {
            Some(_) => as_integer(&key.to_owned()),
            None => self.hash.map(|_| FxBuildHasher.hash_one(key)),
        };
        self.session.push(self.alphabet.index(letter), Some(key), hash, self.session.len())
    }

    /// What [`Monitor::finish`] would say now. Later events may still mend that.
    ///
    /// # Errors
    /// If something is owed, or it has given up on some rule.
    pub fn owed(&self) -> Result<(), MonitorError> {
        self.session.owed()
    }

    /// Ends the trace. It does not repeat what [`Monitor::push`] has reported.
    ///
    /// # Errors
    /// If something is still owed, or it has given up on some rule.
    pub fn finish(self) -> Result<(), MonitorError> {
        self.owed()
    }

    /// The rules that [`Monitor::push`] has reported so far.
    pub fn broken_rules(&self) -> impl Iterator<Item = &str> {
        self.session.broken_rules()
    }

    /// The rules for which it keeps the whole trace. Their breaches may be reported only at the end.
    pub fn kept_rules(&self) -> impl Iterator<Item = &str> {
        self.session.kept_rules()
    }

    /// The number of events so far.
    pub fn events(&self) -> u64 {
        self.session.len()
    }

    /// The number of keys and tuples that still matter, not counting a kept trace.
    pub fn keys(&self) -> usize {
        self.session.keys()
    }
}

impl<L, K: Clone> Clone for Monitor<L, K> {
    fn clone(&self) -> Self {
        Monitor {
            alphabet: self.alphabet.clone(),
            session: self.session.clone(),
            hash: self.hash,
            shows_keys: self.shows_keys,
            values: Vec::new(),
        }
    }
}

impl<L, K: Ord + Clone> Debug for Monitor<L, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor")
            .field("events", &self.events())
            .field("keys", &self.keys())
            .finish_non_exhaustive()
    }
}
