//! Minimal sets of rules that have no model.
//!
//! Rules are left out, and stay out if the rest still has no model. If the rest has a model that
//! breaks just one rule, that rule is in every conflict among these, and so in every smaller one
//! later. When all rules are of that kind, the conflict is minimal.

use super::solver::Solver;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::Wanted;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// Whether a formula has a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution<L = Letter> {
    /// A data word that keeps every rule.
    Model(DataWord<L>),
    /// There is none, of any length.
    Conflict(Conflict),
}

impl<L> Solution<L> {
    /// The model, if there is one.
    pub fn model(self) -> Option<DataWord<L>> {
        match self {
            Solution::Model(model) => Some(model),
            Solution::Conflict(_) => None,
        }
    }
}

/// Rules that no data word keeps together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    rules: Vec<usize>,
    minimal: bool,
}

impl Conflict {
    /// The rules, by their places in [`Formula::rule_names`](crate::Formula::rule_names),
    /// ascending.
    pub fn rules(&self) -> &[usize] {
        &self.rules
    }

    /// Whether leaving out any one of the rules is known to give a model. It is, unless the budget
    /// ran out after the conflict itself was proved, or that question is
    /// [undecided](GaveUp::Undecided).
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }
}

/// Four disjoint lists of rules, which together never have a model.
#[derive(Default)]
struct Suspects {
    /// Each is known to be in every conflict among them.
    needed: Vec<Wanted>,
    /// Leaving one out gave a question that took too long.
    hard: Vec<Wanted>,
    /// Leaving one out gave a question that more steps are unlikely to settle.
    undecided: Vec<Wanted>,
    /// These have not yet been asked about with the current limit.
    open: Vec<Wanted>,
}

impl Solver {
    /// Like [`Solver::model`], with the rules in conflict if there is none.
    pub(crate) fn solve(
        &mut self,
        wanted: &[Wanted],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Solution, GaveUp> {
        let before = meter.steps();
        Ok(match self.answer(wanted, shortest, meter)? {
            Ok(model) => Solution::Model(model),
            Err(rules) => {
                Solution::Conflict(self.minimise(rules, meter.steps() - before, meter)?)
            }
        })
    }

    /// Shrinks rules that have no model, which took `effort` steps to prove.
    ///
    /// Questions get a few times that effort at first, because those that were put off become
    /// easier as other rules drop out.
    fn minimise(
        &mut self,
        open: Vec<Wanted>,
        effort: u64,
        meter: &mut Meter,
    ) -> Result<Conflict, GaveUp> {
        let mut suspects = Suspects { open, ..Suspects::default() };
        let mut limit = effort.saturating_mul(2).max(4_000);
        while !suspects.open.is_empty() {
            match self.sift(&mut suspects, limit, meter) {
                Ok(()) => std::mem::swap(&mut suspects.open, &mut suspects.hard),
                Err(GaveUp::Cancelled) => return Err(GaveUp::Cancelled),
                Err(_) => break,
            }
            limit = limit.saturating_mul(4);
        }
        let Suspects { needed, hard, undecided, open } = suspects;
        let minimal = open.is_empty() && undecided.is_empty();
        let mut rules: Vec<usize> =
            [needed, hard, undecided, open].concat().iter().map(|r| r.0).collect();
        rules.sort_unstable();
        Ok(Conflict { rules, minimal })
    }

    /// Empties `open`, by leaving out groups of rules: larger after a success, and else smaller.
    fn sift(&mut self, rules: &mut Suspects, limit: u64, meter: &mut Meter) -> Result<(), GaveUp> {
        let Suspects { needed, hard, undecided, open } = rules;
        let mut group = open.len().div_ceil(2);
        while !open.is_empty() {
            let (kept, left_out) = open.split_at(open.len().saturating_sub(group));
            let rest = [needed, hard, undecided, kept].concat();
            let (answer, put_off) =
                match meter.within(limit, |meter| self.answer(&rest, false, meter)) {
                    Err(GaveUp::Undecided(_)) => (None, &mut *undecided),
                    answer => (answer?, &mut *hard),
                };
            match answer {
                Some(Err(mut fewer)) => {
                    fewer.sort_unstable();
                    for rules in [&mut *open, &mut *hard, &mut *undecided] {
                        rules.retain(|rule| fewer.binary_search(rule).is_ok());
                    }
                    group = (2 * group).min(open.len().div_ceil(2));
                    continue;
                }
                Some(Ok(model)) => {
                    if let [only] = self.context.missed(&model, left_out, meter)?[..] {
                        open.retain(|&rule| rule != only);
                        needed.push(only);
                    }
                }
                None if group > 1 => {}
                None => put_off.extend(open.pop()),
            }
            group = group.div_ceil(2);
        }
        Ok(())
    }
}
