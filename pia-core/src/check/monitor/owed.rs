//! The verdict at the end of a trace: open obligations, combinations, and the kept rules.

use std::convert::Infallible;

use super::breach::{Breach, Fault, MonitorError};
use super::core::Failure;
use super::kept::KeptTrace;
use super::keyed::KeyedWording;
use super::numbering::Numbering;
use super::plan::Combination;
use super::session::Session;
use crate::base::budget::GaveUp;
use crate::check::finding::{Finding, Reason};
use crate::check::verify::Rulebook;
use crate::model::term::Shape;
use crate::words::roles::Role;

impl<K: Ord + Clone> Session<K> {
    /// What would be broken if the trace ended here, besides what is known to be.
    pub(crate) fn owed(&self) -> Result<(), MonitorError> {
        let mut breaches = self.breaches();
        let Ok(gave_up) = self.for_each_owed(|rule, word| {
            breaches.add(rule, word);
            Ok::<(), Infallible>(())
        });
        breaches.finish(gave_up.map(Fault::GaveUp))
    }

    /// Calls `visit` for each breach of [`Session::owed`] in order, with its rule and a function
    /// that words it. There may be as many as rules times keys, so only those of one rule are ever
    /// listed. Returns why some rules get no verdict, if so.
    pub(crate) fn for_each_owed<E>(
        &self,
        mut visit: impl FnMut(usize, &dyn Fn() -> Breach) -> Result<(), E>,
    ) -> Result<Option<GaveUp>, E> {
        let whole =
            |rule: usize, reason| Breach::new(&self.rules, rule, None, Finding::new(None, reason));
        let mut gave_up = match self.gave_up {
            Some((cause, true)) => return Ok(Some(cause)),
            gave_up => gave_up.map(|(cause, _)| cause),
        };
        if self.len() == 0 {
            for (rule, _) in self.rules.on_empty_word().iter().enumerate().filter(|rule| !rule.1) {
                visit(rule, &|| whole(rule, Some(Reason::Empty)))?;
            }
            return Ok(None);
        }
        let plan = self.core.plan();
        let requirements = plan.requirements();
        let by_extremes: Vec<Failure> = self.core.owed_by_extremes().collect();
        let failures = |check: usize| {
            let unmet =
                self.unmet(&requirements[check], &[Role::Keyed, Role::Keyless, Role::Reset]);
            let mut by_value = unmet.into_iter().peekable();
            let mut others: Vec<Failure> =
                by_extremes.iter().filter(|failure| failure.check == check).copied().collect();
            others.sort_by_key(|failure| failure.earlier);
            let mut others = others.into_iter().peekable();
            // Both lists are in order, so this merges them.
            std::iter::from_fn(move || {
                let next = by_value.peek().map(|&(_, waiting, _)| waiting);
                if let Some(other) = others.next_if(|other| next.is_none() || other.earlier < next)
                {
                    return Some((other, None));
                }
                let (kind, waiting, key) = by_value.next()?;
                Some((Failure { check, kind, earlier: Some(waiting), extreme: None }, key))
            })
        };
        let mut broken = self.broken.clone();
        for (part, is_broken) in broken.iter_mut().enumerate().skip(self.rules.names.len()) {
            let owes_slices =
                |wording: &KeyedWording| wording.for_each_owed(part, |_| Err(())).is_err();
            *is_broken |= failures(part).next().is_some()
                || self.with_wording(|it| it.is_some_and(owes_slices));
        }
        let mut of_kept_trace = None;
        for rule in 0..self.rules.names.len() {
            let mut previous = None;
            for (failure, key) in failures(rule) {
                broken[rule] = true;
                // Two clauses of a rule may fail for one event in the same words.
                let is_repeat = previous.replace(failure).is_some_and(|other: Failure| {
                    other.earlier == failure.earlier
                        && self.breach(&other, None, key) == self.breach(&failure, None, key)
                });
                if !is_repeat {
                    visit(rule, &|| self.breach(&failure, None, key))?;
                }
            }
            self.with_wording(|wording| {
                wording.into_iter().try_for_each(|wording| {
                    wording.for_each_owed(rule, |finding| {
                        broken[rule] = true;
                        visit(rule, &|| Breach::new(&self.rules, rule, None, finding()))
                    })
                })
            })?;
            let mut combinations = plan.combinations.iter().filter(|other| other.rule == rule);
            if !broken[rule] && combinations.any(|other| !holds(&self.rules, other, &broken)) {
                broken[rule] = true;
                visit(rule, &|| whole(rule, None))?;
            }
            if let Some(kept) = &self.kept
                && !broken[rule]
                && plan.kept.contains(&rule)
            {
                match of_kept_trace.get_or_insert_with(|| self.judge(kept)) {
                    Ok(found) => (found.iter().filter(|breach| breach.index == rule))
                        .try_for_each(|breach| visit(rule, &|| breach.clone()))?,
                    Err(cause) => gave_up = Some(*cause),
                }
            }
        }
        Ok(gave_up)
    }

    /// The first offences against each kept rule.
    fn judge(&self, kept: &KeptTrace<K>) -> Result<Vec<Breach>, GaveUp> {
        let none = Numbering::new();
        let numbering = self.keyed.as_ref().map_or(&none, |keyed| &keyed.numbering);
        let ranks = numbering.ranks();
        let rank = |key, number: u64| {
            if numbering.meanings.looks_up(key) { ranks[number as usize] } else { number }
        };
        numbering.with_values((numbering.meanings, &[]), self.show, |values| {
            let (wanted, meter) = (&self.core.plan().kept, &mut self.budget.meter());
            kept.breaches((&self.rules, &self.alphabet), wanted, (self.show, values), rank, meter)
        })
    }
}

/// The truth of a combination on a trace that is not empty. `broken` says for each check whether it has failed.
fn holds(rules: &Rulebook, combination: &Combination, broken: &[bool]) -> bool {
    // Terms that are not made of its parts alone get some truth that nothing reads.
    let mut truths = vec![false; combination.term.index() + 1];
    for &(part, check, truth) in &combination.parts {
        truths[part.index()] = truth != broken[check];
    }
    for (term, shape) in rules.shapes.iter().enumerate().take(truths.len()) {
        let mut parts = shape.parts().iter().map(|part| truths[part.index()]);
        truths[term] = match *shape {
            Shape::Constant(truth) => truth,
            Shape::Not(part) => !truths[part.index()],
            Shape::And(_) => parts.all(|truth| truth),
            Shape::Or(_) => parts.any(|truth| truth),
            Shape::Implies([premise, conclusion]) => {
                !truths[premise.index()] || truths[conclusion.index()]
            }
            Shape::Iff([left, right]) => truths[left.index()] == truths[right.index()],
            _ => truths[term],
        };
    }
    truths[combination.term.index()]
}
