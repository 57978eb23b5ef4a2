//! Runs the patterns on the layer that is being read.
//!
//! A layer is read from left to right, so its history so far is just what has been read of it. A
//! state has one DFA state for each matcher, and a new layer starts them afresh. Only the
//! combinations that some layer reaches ever come up, and one with a dead DFA state of a required
//! matcher is dropped at once.

use super::compile::LayerAutomaton;
use super::ids::ClassId;
use crate::model::matcher::{DfaState, Matcher};

impl LayerAutomaton {
    pub(super) fn fresh_dfa_states(&self) -> Box<[DfaState]> {
        vec![DfaState::START; self.forms.matchers.len()].into()
    }

    /// Fills `after` with the matchers' states after one more event. Returns `false` if the layer
    /// can then no longer match what it must.
    pub(super) fn advance(
        &self,
        dfa_states: &[DfaState],
        class: ClassId,
        after: &mut Vec<DfaState>,
    ) -> bool {
        let letter = self.letters(class)[0];
        after.clear();
        for (matcher, &dfa_state) in self.forms.matchers.iter().zip(dfa_states) {
            let dfa_state = matcher.step(dfa_state, letter);
            if matcher.is_dead(dfa_state) && after.len() < self.forms.required {
                return false;
            }
            after.push(dfa_state);
        }
        true
    }

    /// For each required matcher, the fewest events that the layer still needs.
    pub(super) fn shortfalls(&self, dfa_states: &[DfaState]) -> impl Iterator<Item = u32> {
        let required = self.forms.matchers[..self.forms.required].iter();
        required.zip(dfa_states).map(|(matcher, &dfa_state)| Matcher::distance(matcher, dfa_state))
    }

    pub(super) fn layer_may_end(&self, dfa_states: &[DfaState]) -> bool {
        self.shortfalls(dfa_states).all(|missing| missing == 0)
    }
}
