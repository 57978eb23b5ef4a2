//! Limits on searches. They count work and not time, so an outcome is the same on every machine.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

type ProgressCallback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// How much work and memory one call may use.
///
/// A step is a small, bounded piece of work: some tens of nanoseconds in a release build.
/// Memory is the search's own count of the tables that it holds.
///
/// ```
/// use pebble_intervals::Budget;
///
/// let budget = Budget::default().with_steps(1_000_000).with_memory(64 << 20);
/// assert_eq!(budget.steps(), 1_000_000);
/// ```
#[derive(Clone)]
pub struct Budget {
    steps: u64,
    memory: usize,
    callback: Option<ProgressCallback>,
    /// Whether each item of a lazy iterator gets all the steps again.
    renewable: bool,
}

impl Default for Budget {
    /// 300 million steps and 1 GiB.
    fn default() -> Self {
        Budget { steps: 300_000_000, memory: 1 << 30, callback: None, renewable: true }
    }
}

impl Budget {
    /// Sets the number of steps.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Budget { steps, ..self }
    }

    /// Sets the memory, in bytes.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Budget { memory, ..self }
    }

    /// Calls `callback` every 65,536 steps or so. It cancels the search by returning
    /// [`ControlFlow::Break`], for instance once another thread has set a flag.
    #[must_use]
    pub fn with_monitor(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Budget { callback: Some(Arc::new(callback)), ..self }
    }

    /// The number of steps allowed.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The memory allowed, in bytes.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The same limits, for all the items of a lazy iterator together.
    pub(crate) fn in_total(self) -> Budget {
        Budget { renewable: false, ..self }
    }

    pub(crate) fn meter(&self) -> Meter {
        Meter { budget: self.clone(), granted: self.steps, steps: 0, memory: 0, checkpoint: 0 }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("steps", &self.steps)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}

/// What a search has used so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Steps taken.
    pub steps: u64,
    /// Bytes held.
    pub memory: usize,
}

/// A search ended without an answer. This says nothing about what the answer is.
///
/// ```
/// use pebble_intervals::{Budget, fo2};
///
/// fo2! {
///     alphabet Job { Start, Finish }
///     formula JOBS: Job {
///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
///     }
/// }
/// let tiny = Budget::default().with_steps(10);
/// assert!(JOBS.sample_models(1000, 1, &tiny).is_err());
/// assert!(JOBS.sample_models(1000, 1, &Budget::default()).is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaveUp {
    /// It needed more than this many steps.
    Steps(u64),
    /// It needed more than this many bytes.
    Memory(usize),
    /// The callback of [`Budget::with_monitor`] stopped it.
    Cancelled,
    /// The paper's construction was asked for a formula with a pattern. No budget helps.
    UnsupportedPattern,
    /// The paper's construction was asked for a formula with a keyless or reset letter. No budget
    /// helps.
    UnsupportedRole,
    /// Words with more than this many letters had to be counted by listing them, which exceeded
    /// the budget. A larger one helps only if they are few.
    TooLongToCount(usize),
    /// A pattern is so large that the search for one of its transitions cannot be stated. No budget
    /// helps.
    PatternTooLarge,
    /// What was asked for does not take several keys, sets, or patterns whose slices share events.
    /// It has the name of that. No budget helps.
    UnsupportedKeys(&'static str),
    /// The rules are beyond what can always be decided. No trace of up to this many events is an
    /// answer, and nothing is known of longer ones.
    Undecided(usize),
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GaveUp::Steps(limit) => write!(f, "gave up at the budget of {limit} steps"),
            GaveUp::Memory(limit) => write!(f, "gave up at the memory budget of {limit} bytes"),
            GaveUp::Cancelled => f.write_str("gave up: cancelled"),
            GaveUp::UnsupportedPattern => f.write_str(
                "the paper's construction has no patterns (`each value matches`, `history matches`)",
            ),
            GaveUp::TooLongToCount(most) => write!(
                f,
                "gave up: this automaton does not read from one end to the other, so its words of \
                 more than {most} letters are counted by listing them, and that exceeds the \
                 budget; a larger one helps only if they are few, so ask for at most {most} letters"
            ),
            GaveUp::PatternTooLarge => {
                f.write_str("gave up: the pattern is too large to search for its transitions")
            }
            GaveUp::UnsupportedKeys(what) => write!(
                f,
                "{what} does not take several keys, sets, `trace` patterns, or patterns with both \
                 keyed and keyless letters"
            ),
            GaveUp::Undecided(len) => write!(
                f,
                "gave up: undecided; there is no such trace of up to {len} events, and no proof for longer ones"
            ),
            GaveUp::UnsupportedRole => {
                f.write_str("the paper's construction has no `#[keyless]` or `#[resets]` letters")
            }
        }
    }
}

impl std::error::Error for GaveUp {}

/// The running account of one call against its budget.
pub(crate) struct Meter {
    budget: Budget,
    /// The steps of the whole call. [`Meter::within`] lowers those of `budget` for a while.
    granted: u64,
    steps: u64,
    memory: usize,
    /// While `steps` is at most this, neither the limit nor the callback needs to be checked.
    checkpoint: u64,
}

impl Meter {
    const CALLBACK_EVERY: u64 = 1 << 16;

    /// Runs work whose size is bounded by other means.
    pub(crate) fn unlimited<T>(work: impl FnOnce(&mut Meter) -> Result<T, GaveUp>) -> T {
        let budget = Budget::default().with_steps(u64::MAX).with_memory(usize::MAX);
        work(&mut budget.meter())
            .expect("a meter's counts saturate, so they stay within these limits")
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.checkpoint { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Result<(), GaveUp> {
        if self.steps > self.budget.steps {
            return Err(GaveUp::Steps(self.budget.steps));
        }
        let progress = Progress { steps: self.steps, memory: self.memory };
        if self.budget.callback.as_ref().is_some_and(|callback| callback(progress).is_break()) {
            return Err(GaveUp::Cancelled);
        }
        self.checkpoint = self.budget.steps.min(self.steps.saturating_add(Self::CALLBACK_EVERY));
        Ok(())
    }

    /// Accounts for memory that stays in use until the enclosing [`Meter::scope`] ends.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), GaveUp> {
        self.memory = self.memory.saturating_add(bytes);
        if self.memory > self.budget.memory {
            return Err(GaveUp::Memory(self.budget.memory));
        }
        Ok(())
    }

    /// Gives back memory that was accounted for with [`Meter::hold`].
    pub(crate) fn release(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_sub(bytes);
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps that the whole call has left, even inside [`Meter::within`].
    pub(crate) fn left(&self) -> u64 {
        self.granted.saturating_sub(self.steps)
    }

    pub(crate) fn memory(&self) -> usize {
        self.memory
    }

    /// Starts the count of steps again. Held memory stays.
    pub(crate) fn renew(&mut self) {
        if self.budget.renewable {
            self.steps = 0;
            self.checkpoint = 0;
        }
    }

    /// Runs `work`, whose tables are gone when it returns.
    pub(crate) fn scope<T>(&mut self, work: impl FnOnce(&mut Meter) -> T) -> T {
        let memory = self.memory;
        let result = work(self);
        self.memory = memory;
        result
    }

    /// Runs `work` in a [`Meter::scope`] with at most `steps` steps. `None` means that it ran out
    /// of those, and that the caller may try again with more.
    pub(crate) fn within<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Meter) -> Result<T, GaveUp>,
    ) -> Result<Option<T>, GaveUp> {
        let outer = self.budget.steps;
        self.budget.steps = outer.min(self.steps.saturating_add(steps));
        self.checkpoint = self.checkpoint.min(self.budget.steps);
        let result = self.scope(work);
        self.budget.steps = outer;
        match result {
            Err(GaveUp::Steps(_)) => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// Like [`Meter::within`], but `None` also if memory ran out: the caller has another method.
    pub(crate) fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Meter) -> Result<T, GaveUp>,
    ) -> Result<Option<T>, GaveUp> {
        match self.within(steps, work) {
            Err(GaveUp::Memory(_)) => self.check().map(|()| None),
            result => result,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_fails_alone_until_the_whole_budget_is_gone() {
        let mut meter = Budget::default().with_steps(100).with_memory(10).meter();
        assert_eq!(meter.attempt(10, |m| m.spend(10)), Ok(Some(())));
        assert_eq!(meter.attempt(10, |m| m.spend(11)), Ok(None));
        assert_eq!(meter.attempt(10, |m| m.hold(11)), Ok(None));
        assert_eq!(meter.hold(10), Ok(()));
        assert_eq!(meter.hold(1), Err(GaveUp::Memory(10)));
        assert_eq!(meter.attempt(1000, |m| m.spend(80)), Err(GaveUp::Steps(100)));
    }

    #[test]
    fn a_callback_cancels_through_attempts() {
        let stop = |p: Progress| {
            if p.steps > 100_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut meter = Budget::default().with_monitor(stop).meter();
        let spin = |m: &mut Meter| (0..1_000_000).try_for_each(|_| m.spend(1));
        assert_eq!(meter.attempt(u64::MAX, spin), Err(GaveUp::Cancelled));
        assert!(meter.steps() < 200_000);
    }
}
