//! Whether a trace satisfies a formula, and what went wrong.
//!
//! [`Formula::holds`] answers yes or no, [`Formula::verify`] gives a [`Report`], and
//! [`Formula::assert_holds`] prints that report in a failing test. Once the values are sorted, the
//! time is linear in the trace. A trace may have up to 2³² − 2 events. [`Hashed`] spares the sort.

mod event;
mod hashed;
mod keyed;
mod operation;
mod variant;

use std::borrow::Borrow;
use std::fmt::Debug;

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::verify::{Ranks, Trace};
use crate::check::wording;
use crate::model::term::ValueUse;
use crate::words::alphabet::Letter;

pub use crate::check::verify::{Cause, Offence, Report, Verdict};
pub use crate::words::keyed_event::KeyedEvent;
pub use event::Event;
use hashed::ByHash;
pub use hashed::Hashed;
pub use operation::Operation;
pub use variant::Variant;

impl<L> Formula<L> {
    /// Whether the trace satisfies every rule. Only the order of the values counts.
    ///
    /// ```
    /// use pebble_intervals::fo2;
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///     }
    /// }
    /// assert!(JOBS.holds(&[(Job::Start, 7), (Job::Finish, 7)]));
    /// assert!(!JOBS.holds(&[(Job::Finish, 7), (Job::Start, 7)]));
    /// ```
    ///
    /// # Panics
    /// If the alphabet has several keys, which pairs cannot hold. Use [`Formula::check`] then.
    pub fn holds<V: Ord>(&self, trace: &[(L, V)]) -> bool {
        self.holds_for(trace)
    }

    /// [`Formula::holds`] for events of your own, which are read once and need not be stored.
    ///
    /// ```
    /// pebble_intervals::fo2! {
    ///     alphabet Op { Write }
    ///     formula RISING: Op { rule keys_rise: forall|x, y| x < y ==> x.value < y.value; }
    /// }
    /// assert!(RISING.holds_for("ant bee cat".split(' ').map(|key| (Op::Write, key))));
    /// ```
    ///
    /// # Panics
    /// If the alphabet has several keys, and an event does not have those of its letter.
    pub fn holds_for<E: Event<L>>(&self, trace: impl IntoIterator<Item = E>) -> bool {
        let rules = &*self.rules;
        let holds = |trace: &Trace| {
            Meter::unlimited(|meter| rules.checker().broken(rules, trace, false, meter)).is_empty()
        };
        if rules.roles.has_several_keys() {
            return holds(&self.trace(trace));
        }
        let events = self.indexed(trace);
        if E::has_integers() && rules.checker().has_only_lifecycles() {
            let events = events.map(|(letter, value)| (letter, E::as_integer(&value).unwrap_or(0)));
            return rules.checker().keeps_lifecycles(rules, events);
        }
        if E::IS_HASHED && rules.checker().has_only_lifecycles() {
            let events = events.map(|(letter, value)| (letter, ByHash::<L, E>(value)));
            return rules.checker().keeps_lifecycles(rules, events);
        }
        let trace = self.ranked::<E>(events, ValueUse::Ignored);
        trace.letters.iter().max().is_none_or(|letter| letter.index() < rules.letters)
            && holds(&trace)
    }

    /// The verdict on each rule, with its first [`Report::SHOWN`] offenders explained.
    ///
    /// ```
    /// pebble_intervals::fo2! {
    ///     alphabet Op { Write }
    ///     formula RISING: Op { rule keys_rise: forall|x, y| x < y ==> x.value < y.value; }
    /// }
    /// let report = RISING.verify([(Op::Write, "ant"), (Op::Write, "cat"), (Op::Write, "bee")]);
    /// assert_eq!(report.to_string(), "\
    /// rule `keys_rise` is broken by 1 event
    ///   trace[1] (Write) clashes with trace[2] (Write)
    /// 1 of 1 rule is broken");
    /// ```
    pub fn verify<E: Event<L>>(&self, trace: impl IntoIterator<Item = E>) -> Report {
        Meter::unlimited(|meter| self.report(trace, Report::SHOWN, meter))
    }

    fn report<E: Event<L>>(
        &self,
        events: impl IntoIterator<Item = E>,
        shown: usize,
        meter: &mut Meter,
    ) -> Result<Report, GaveUp> {
        if self.rules.roles.has_several_keys() {
            return self.keyed_report(events, shown, meter);
        }
        let trace = self.ranked::<E>(self.indexed(events), ValueUse::Equality);
        Report::new(&self.rules, self.alphabet().untyped(), &trace, shown, meter)
    }

    /// [`Formula::verify`] as a result, for `?` and `unwrap`, which both print the readable report.
    ///
    /// ```
    /// use pebble_intervals::{Alphabet, fo2};
    ///
    /// #[derive(Alphabet)]
    /// enum Op { Lock(#[pia(value)] u8), Unlock(#[pia(value)] u8) }
    /// fo2! {
    ///     use Op;
    ///     formula LOCKS: Op { rule paired: each value matches "(Lock Unlock)*"; }
    /// }
    /// LOCKS.check(&[Op::Lock(1), Op::Lock(2), Op::Unlock(1), Op::Unlock(2)])?;
    /// let report = LOCKS.check(&[Op::Lock(1), Op::Lock(1)]).unwrap_err();
    /// assert!(report.to_string().contains("trace[1] (Lock) follows Lock; expected Unlock"));
    /// # Ok::<(), pebble_intervals::verify::Report>(())
    /// ```
    ///
    /// # Errors
    /// If the trace breaks a rule.
    pub fn check<E: Event<L>>(&self, trace: impl IntoIterator<Item = E>) -> Result<(), Report> {
        let report = self.verify(trace);
        if report.holds() { Ok(()) } else { Err(report) }
    }

    /// [`Formula::verify`] under a budget, with the first `shown` offenders of each rule explained.
    ///
    /// # Errors
    /// If the budget runs out. Sorting the values is not charged to it.
    pub fn try_verify<E: Event<L>>(
        &self,
        trace: impl IntoIterator<Item = E>,
        shown: usize,
        budget: &Budget,
    ) -> Result<Report, GaveUp> {
        self.report(trace, shown, &mut budget.meter())
    }

    /// Checks a trace in a test.
    ///
    /// ```
    /// use pebble_intervals::fo2;
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///     }
    /// }
    /// JOBS.assert_holds([(Job::Start, "backup"), (Job::Finish, "backup")]);
    /// ```
    ///
    /// # Panics
    /// If the trace breaks a rule. The message is the [`Report`], with the events' values.
    #[track_caller]
    pub fn assert_holds<E: Event<L, Value: Debug>>(&self, trace: impl IntoIterator<Item = E>) {
        if self.rules.roles.has_several_keys() {
            let report = self.verify(trace);
            return assert!(report.holds(), "the trace breaks the formula\n{report}");
        }
        let events: Vec<_> = self.indexed(trace).collect();
        let report = self.untyped().verify(&events);
        let alphabet = self.alphabet().untyped();
        let describe = |position: usize| {
            let (letter, value) = &events[position];
            let label = wording::label(&alphabet, *letter, |_| Some(format!("{value:?}")));
            format!("trace[{position}] ({label})")
        };
        assert!(
            report.holds(),
            "the trace breaks the formula\n{}",
            report.to_string_with(describe)
        );
    }

    /// The events, laid out for a report.
    ///
    /// # Panics
    /// If the alphabet has several keys, and an event does not have those of its letter.
    pub(crate) fn trace<E: Event<L>>(&self, events: impl IntoIterator<Item = E>) -> Trace {
        if self.rules.roles.has_several_keys() {
            return self.keyed_trace(events).unwrap_or_else(|misfit| panic!("{misfit}")).trace;
        }
        self.ranked::<E>(self.indexed(events), ValueUse::Equality)
    }

    fn indexed<E: Event<L>>(
        &self,
        trace: impl IntoIterator<Item = E>,
    ) -> impl Iterator<Item = (Letter, E::Value)> {
        let pairs = trace.into_iter().map(Event::into_pair);
        let alphabet = self.alphabet();
        pairs.map(|(letter, value)| (alphabet.index(letter.borrow()), value))
    }

    /// It tells values apart as far as the rules do, and at least as `least` does.
    fn ranked<E: Event<L>>(
        &self,
        events: impl Iterator<Item = (Letter, E::Value)>,
        least: ValueUse,
    ) -> Trace {
        let mut letters = Vec::with_capacity(events.size_hint().0);
        let values = events.map(|(letter, value)| {
            letters.push(letter);
            value
        });
        let value_use = self.rules.checker().values.max(least);
        let ranks = match value_use {
            ValueUse::Ignored => Ranks::equal(values.fold(0, |len, _| len + 1)),
            _ if E::has_integers() => {
                Ranks::by_hashing(values.map(|v| E::as_integer(&v).unwrap_or(0)), value_use)
            }
            _ if E::IS_HASHED => Ranks::by_looking_up(values.map(ByHash::<L, E>), value_use),
            _ => Ranks::by_comparing(values, value_use),
        };
        assert!(letters.len() <= Ranks::MAX_LEN, "a trace may have {} events", Ranks::MAX_LEN);
        Trace::new(letters, ranks, &self.rules.roles, value_use)
    }
}
