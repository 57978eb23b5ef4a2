//! One pattern of a product, with the tables that the search reads at every step.

use std::sync::Arc;

use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::prove::translation::{ClassMask, NeededLetters, class_bit};
use crate::words::alphabet::Letter;

/// Where one class of letters leads from each state of a matcher. A dead target is `None`.
pub(super) type Transitions = Arc<[Option<DfaState>]>;

pub(super) struct Factor {
    pub(super) matcher: Arc<Matcher>,
    pub(super) needed_letters: NeededLetters,
    /// The transitions of each class, or `None` if the class changes no state. Most classes change
    /// only a few factors, and the search skips the others.
    pub(super) transitions: Vec<Option<Transitions>>,
    /// The classes that have transitions, as far as a mask has room for them.
    pub(super) moving: ClassMask,
}

impl Factor {
    /// The matcher must treat all letters of a class alike.
    pub(super) fn new(
        matcher: Arc<Matcher>,
        classes: &[Vec<Letter>],
        meter: &mut Meter,
    ) -> Result<Factor, GaveUp> {
        meter.spend(4 + classes.len() * matcher.states().len() / 2)?;
        let mut transitions = vec![None; classes.len()];
        let mut moving = 0;
        for (class, letters) in classes.iter().enumerate() {
            let targets = matcher.states().map(|state| matcher.step(state, letters[0]));
            if targets.clone().ne(matcher.states()) {
                let if_alive = |state| (!matcher.is_dead(state)).then_some(state);
                transitions[class] = Some(targets.map(if_alive).collect());
                moving |= class_bit(class);
            }
        }
        let needed_letters = NeededLetters::new(&matcher, classes, meter)?;
        Ok(Factor { matcher, needed_letters, transitions, moving })
    }
}
