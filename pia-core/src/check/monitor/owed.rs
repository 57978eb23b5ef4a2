//! The verdict at the end of a trace: open obligations, combinations, and the kept rules.

use super::breach::{Breach, Fault, MonitorError, sorted};
use super::plan::Combination;
use super::session::Session;
use crate::check::finding::{Finding, Reason};
use crate::check::verify::Rulebook;
use crate::model::term::Shape;

impl<K: Ord + Clone> Session<K> {
    /// What would be broken if the trace ended here, besides what is known to be.
    pub(crate) fn owed(&self) -> Result<(), MonitorError> {
        let whole = |rule: usize, reason| {
            let name = self.rules.names[rule].clone();
            let finding = Finding::new(None, reason);
            (rule, Breach { rule: name, position: None, earlier: None, finding })
        };
        let mut fault = match self.gave_up {
            Some((cause, true)) => {
                return MonitorError::unless_empty(Vec::new(), Some(Fault::GaveUp(cause)));
            }
            gave_up => gave_up.map(|(cause, _)| Fault::GaveUp(cause)),
        };
        if self.len() == 0 {
            let broken = self.rules.on_empty_word().into_iter().enumerate().filter(|rule| !rule.1);
            let breaches = broken.map(|(rule, _)| whole(rule, Some(Reason::Empty)));
            return MonitorError::unless_empty(sorted(breaches.collect()), None);
        }
        let mut broken = self.broken.clone();
        let mut breaches = Vec::new();
        let keyed = self.table.iter().map(|(key, entry)| (Some(key), entry));
        let entries = keyed.chain(self.unkeyed.iter().map(|entry| (None, entry)));
        let failures = entries
            .flat_map(|(key, entry)| self.core.owed_by(entry).into_iter().map(move |f| (key, f)));
        for (key, failure) in
            failures.chain(self.core.owed_by_extremes().map(|failure| (None, failure)))
        {
            broken[failure.check] = true;
            breaches.extend(self.breach(&failure, None, key));
        }
        let plan = self.core.plan();
        for combination in &plan.combinations {
            if !broken[combination.rule] && !holds(&self.rules, combination, &broken) {
                broken[combination.rule] = true;
                breaches.push(whole(combination.rule, None));
            }
        }
        let open: Vec<usize> = plan.kept.iter().copied().filter(|&rule| !broken[rule]).collect();
        if let Some(kept) = self.kept.as_ref().filter(|_| !open.is_empty()) {
            match kept.breaches(
                &self.rules,
                &self.alphabet,
                &open,
                self.show,
                &mut self.budget.meter(),
            ) {
                Ok(found) => breaches.extend(found),
                Err(cause) => fault = Some(Fault::GaveUp(cause)),
            }
        }
        MonitorError::unless_empty(sorted(breaches), fault)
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
