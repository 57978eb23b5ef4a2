//! What a batch of traces leaves out.

use std::fmt;

use rustc_hash::FxHashSet;

use super::list::{GoalId, Goals};
use super::wording::Goal;
use crate::api::logic::Formula;
use crate::api::verify::Event;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::base::wording::{counted, shortened};
use crate::check::verify::Trace;
use crate::words::alphabet::Letter;

/// The [`Goal`]s that some traces meet and miss, from [`Formula::coverage`]. It prints as a report.
pub struct Coverage<L = Letter> {
    formula: Formula<L>,
    goals: Goals,
    /// The goals that some trace has met.
    met: FxHashSet<GoalId>,
    /// The goals that [`Coverage::excuse_impossible`] has proved no model to meet.
    impossible: FxHashSet<GoalId>,
}

impl<L> Formula<L> {
    /// Which transitions of its patterns and premises of its rules the traces leave out. They have
    /// the same events as for [`Formula::verify`], and need not be models.
    ///
    /// ```
    /// pebble_intervals::fo2! {
    ///     alphabet Op { Lock, Use, Unlock }
    ///     formula LOCKS: Op { rule paired: each value matches "(Lock Use* Unlock)*"; }
    /// }
    /// let mut coverage = LOCKS.coverage([[(Op::Lock, 1), (Op::Unlock, 1)]]);
    /// assert_eq!(coverage.missing().next().unwrap().to_string(), "after Lock: Use");
    ///
    /// coverage.add([(Op::Lock, 7), (Op::Use, 7), (Op::Unlock, 7)]);
    /// assert!(coverage.is_complete());
    /// ```
    pub fn coverage<E: Event<L>>(
        &self,
        traces: impl IntoIterator<Item = impl IntoIterator<Item = E>>,
    ) -> Coverage<L> {
        let mut coverage = Coverage::new(self);
        traces.into_iter().for_each(|trace| coverage.add(trace));
        coverage
    }
}

impl<L> Coverage<L> {
    /// The most missing goals of one rule that the report names.
    const LISTED: usize = 20;

    /// The coverage before any trace is added.
    pub fn new(formula: &Formula<L>) -> Coverage<L> {
        Coverage {
            formula: formula.clone(),
            goals: Goals::new(formula.untyped()),
            met: FxHashSet::default(),
            impossible: FxHashSet::default(),
        }
    }

    /// Counts one more trace, and does not keep it.
    pub fn add<E: Event<L>>(&mut self, trace: impl IntoIterator<Item = E>) {
        let trace = self.formula.trace(trace);
        Meter::unlimited(|meter| self.record(&trace, meter));
    }

    pub(crate) fn record(&mut self, trace: &Trace, meter: &mut Meter) -> Result<(), GaveUp> {
        self.goals.record(trace, &mut self.met, meter)
    }

    /// Stops asking for the goals that no model can meet, as far as the solver proves that within
    /// the budget. The others stay missing.
    pub fn excuse_impossible(&mut self, budget: &Budget) {
        let mut meter = budget.meter();
        // One hard goal must leave steps for the rest.
        let share = budget.steps() / 8;
        for (_, id) in self.goals.all().filter(|(_, id)| !self.met.contains(id)) {
            match meter.attempt(share, |meter| self.goals.model(id, 0, meter)) {
                Ok(Some(None)) => {
                    self.impossible.insert(id);
                }
                Ok(_) | Err(GaveUp::PatternTooLarge | GaveUp::Undecided(_)) => {}
                Err(_) => break,
            }
        }
    }

    /// The goals that no trace has met, by rule.
    pub fn missing(&self) -> impl Iterator<Item = Goal> {
        let missing = self.goals.all().filter(|&(_, id)| self.lacks(id));
        missing.map(|(rule, id)| self.goals.goal(rule, id))
    }

    /// Whether no goal is missing.
    pub fn is_complete(&self) -> bool {
        !self.goals.all().any(|(_, id)| self.lacks(id))
    }

    /// The rules that were never put to the test: no trace met a premise of theirs, or, for one
    /// without premises, took a transition.
    pub fn untested_rules(&self) -> impl Iterator<Item = &str> {
        let rules = self.formula.rule_names().enumerate();
        rules.filter(|&(rule, _)| !self.has_tested(rule)).map(|(_, name)| name)
    }

    fn lacks(&self, id: GoalId) -> bool {
        !self.met.contains(&id) && !self.impossible.contains(&id)
    }

    fn has_tested(&self, rule: usize) -> bool {
        let premises = self.goals.by_rule[rule].premises.len();
        let telling = if premises == 0 { usize::MAX } else { premises };
        self.goals.of_rule(rule).take(telling).any(|id| self.met.contains(&id))
    }
}

impl<L> fmt::Display for Coverage<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rule, name) in self.formula.rule_names().enumerate() {
            let name = shortened(name);
            let missing = || self.goals.of_rule(rule).filter(|&id| self.lacks(id));
            let count = missing().count();
            match (self.has_tested(rule), count) {
                (true, 0) => {}
                (true, _) => writeln!(f, "rule `{name}` misses {}", counted(count, "goal"))?,
                (false, 0) => writeln!(f, "rule `{name}` is put to the test by no model")?,
                (false, _) => writeln!(f, "rule `{name}` was never put to the test")?,
            }
            for id in missing().take(Self::LISTED) {
                writeln!(f, "  {}", self.goals.goal(rule, id))?;
            }
            if count > Self::LISTED {
                writeln!(f, "  and {} more", count - Self::LISTED)?;
            }
        }
        let met = self.goals.all().filter(|(_, id)| self.met.contains(id)).count();
        let wanted = met + self.goals.all().filter(|&(_, id)| self.lacks(id)).count();
        write!(f, "met {met} of {}", counted(wanted, "goal"))?;
        match self.goals.all().count() - wanted {
            0 => Ok(()),
            excused => write!(f, ", without {excused} that no model can meet"),
        }
    }
}

/// Prints the report, so that a failed assertion can be read.
impl<L> fmt::Debug for Coverage<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
