//! Minimal sets of rules that have no model.

use super::Solver;
use crate::GaveUp;
use crate::budget::Meter;

/// Rules that no data word keeps together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    rules: Vec<usize>,
    minimal: bool,
}

impl Conflict {
    /// The rules, by their places in [`Formula::rule_names`](crate::Formula::rule_names), ascending.
    pub fn rules(&self) -> &[usize] {
        &self.rules
    }

    /// Whether leaving out any one of the rules is known to give a model. It is, unless the budget
    /// ran out after the conflict itself was proved.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }
}

impl Solver {
    /// Shrinks rules that have no model, by leaving out ever smaller groups of them.
    pub(super) fn minimise(
        &mut self,
        mut open: Vec<(usize, bool)>,
        meter: &mut Meter,
    ) -> Result<Conflict, GaveUp> {
        let mut needed = Vec::new();
        let minimal = match self.sift(&mut needed, &mut open, meter) {
            Err(GaveUp::Cancelled) => return Err(GaveUp::Cancelled),
            outcome => outcome.is_ok(),
        };
        let mut rules: Vec<usize> = needed.iter().chain(&open).map(|&(rule, _)| rule).collect();
        rules.sort_unstable();
        Ok(Conflict { rules, minimal })
    }

    /// Moves rules from `open` to `needed` or drops them. Together they never have a model.
    fn sift(
        &mut self,
        needed: &mut Vec<(usize, bool)>,
        open: &mut Vec<(usize, bool)>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let mut group = open.len().div_ceil(2);
        while !open.is_empty() {
            let (kept, left_out) = open.split_at(open.len().saturating_sub(group));
            match self.answer(&[needed, kept].concat(), false, meter)? {
                Err(mut fewer) => {
                    fewer.sort_unstable();
                    open.retain(|rule| fewer.binary_search(rule).is_ok());
                    group = (2 * group).min(open.len().div_ceil(2));
                }
                Ok(model) => {
                    if let [only] = self.missed(&model, left_out, meter)?[..] {
                        open.retain(|&rule| rule != only);
                        needed.push(only);
                    }
                    group = group.div_ceil(2);
                }
            }
        }
        Ok(())
    }
}
