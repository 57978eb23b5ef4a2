//! The stage of each pattern on the layer that is being read.
//!
//! A layer is read from left to right, so its history so far is just what has been read of it. A
//! state has one stage for each matcher, and a new layer starts them afresh. Only the combinations
//! that some layer reaches ever come up, and one with a dead stage of a required matcher is dropped
//! at once.

use super::compile::Sweep;
use super::ids::ClassId;
use crate::model::matcher::{DfaState, Matcher};

impl Sweep {
    pub(super) fn fresh_stages(&self) -> Box<[DfaState]> {
        vec![DfaState::START; self.forms.matchers.len()].into()
    }

    /// Fills `after` with the stages after one more element. `false` if the layer can then no
    /// longer match what it must.
    pub(super) fn advance(
        &self,
        stages: &[DfaState],
        class: ClassId,
        after: &mut Vec<DfaState>,
    ) -> bool {
        let letter = self.letters(class)[0];
        after.clear();
        for (matcher, &stage) in self.forms.matchers.iter().zip(stages) {
            let stage = matcher.step(stage, letter);
            if matcher.is_dead(stage) && after.len() < self.forms.required {
                return false;
            }
            after.push(stage);
        }
        true
    }

    /// For each required matcher, the fewest elements that the layer still needs.
    pub(super) fn shortfalls(&self, stages: &[DfaState]) -> impl Iterator<Item = u32> {
        let required = self.forms.matchers[..self.forms.required].iter();
        required.zip(stages).map(|(matcher, &stage)| Matcher::distance(matcher, stage))
    }

    pub(super) fn layer_may_end(&self, stages: &[DfaState]) -> bool {
        self.shortfalls(stages).all(|missing| missing == 0)
    }
}
