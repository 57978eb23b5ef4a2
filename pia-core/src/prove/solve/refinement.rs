//! Solving with a few rules, and adding one that the model breaks, until it breaks none.
//!
//! If a few rules have no model, neither have all; and a shortest model of a few that keeps all is
//! a shortest model of all. Rules that were added early may be beside the point and only make the
//! search larger. So when a search drags on, the refinement starts again from the latest rules.
//!
//! Its patience grows with each restart, so in the end it finishes a search.

use std::task::Poll;

use super::context::{Answer, Context};
use super::mirrors::MirrorSearch;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::Wanted;

pub(super) struct Refinement {
    /// All wanted rules. Of those that a model breaks, the first is added.
    ranking: Vec<Wanted>,
    /// The search with some rules of `ranking`, one of which rules out the empty word.
    search: MirrorSearch,
    /// The steps that the current search has taken.
    spent: u64,
    /// The steps that it may take before the refinement starts again.
    patience: u64,
}

impl Refinement {
    /// Some wanted rule must rule out the empty word.
    pub(super) fn new(wanted: &[Wanted], shortest: bool, context: &Context) -> Refinement {
        let search =
            MirrorSearch::new(Vec::from_iter(context.against_empty(wanted)), shortest, context);
        let patience = if context.tuning.eager { 100 } else { 10_000 };
        Refinement { ranking: wanted.to_vec(), search, spent: 0, patience }
    }

    pub(super) fn step(
        &mut self,
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<Poll<Answer>, GaveUp> {
        let before = meter.steps();
        let poll = self.search.step(context, meter)?;
        self.spent += meter.steps() - before;
        let mut rules = match poll {
            Poll::Pending if self.spent <= self.patience => return Ok(Poll::Pending),
            Poll::Pending => {
                self.patience += self.patience / 2;
                let mut latest = self.search.wanted().to_vec();
                meter.spend(self.ranking.len() * latest.len() / 16)?;
                self.ranking.retain(|rule| !latest.contains(rule));
                latest.reverse();
                self.ranking.splice(..0, latest);
                context.against_empty(&self.ranking).into_iter().chain([self.ranking[0]]).collect()
            }
            Poll::Ready(Err(rules)) => return Ok(Poll::Ready(Err(rules))),
            Poll::Ready(Ok(word)) => {
                match context.check(&word, self.search.wanted(), &self.ranking, meter)? {
                    None => return Ok(Poll::Ready(Ok(word))),
                    Some(rule) => [self.search.wanted(), &[rule]].concat(),
                }
            }
        };
        rules.dedup();
        debug_assert!(
            context.against_empty(&rules).is_some(),
            "a search never finds the empty word"
        );
        self.search.restart(rules, context, meter);
        self.spent = 0;
        Ok(Poll::Pending)
    }
}
