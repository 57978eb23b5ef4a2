//! What one layer of an image shows of a slice.
//!
//! Take a tuple of the view whose keys are among those of a pattern, and any slice. Its values for
//! those keys pick one layer. An event with a named letter is then of one of three kinds:
//!
//! | Its letter | The event | The automaton |
//! |---|---|---|
//! | Takes the tuple, and has no other key of the pattern | Is in the slice just if it is in the layer | Reads it |
//! | Takes the tuple, and has more keys of the pattern | Is in the layer if it is in the slice | Reads or skips it |
//! | Does not take the tuple | May be in either, both or neither | Skips it, and may take its transition silently at any time |
//!
//! So while a nondeterministic automaton reads the layer, one of its runs goes through the states of
//! the slice. Whatever is true of the slice is true of *some* run. That holds for "matches" and for
//! "does not match" alike, so each gets an automaton of its own. A state also says whether the
//! slice's tuple has occurred in full, since it does not count before.

use std::sync::Arc;

use super::image::View;
use super::terms::{TRUE, Terms};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::regular::{Finite, or_empty};
use crate::model::slicing::Slicing;
use crate::model::term::{Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::roles::Roles;

/// The most steps for making one automaton deterministic. Beyond them the condition is left open.
const STEPS: u64 = 200_000;

/// A pattern's slices, as the layers of one tuple of a view show them.
pub(super) struct SeenSlices<'a> {
    roles: &'a Roles,
    view: &'a View,
    slicing: &'a Slicing,
    /// The place of the tuple in the view.
    pub(super) tuple: usize,
}

/// Whether the letter is named and has all the keys, so that its events make their tuples count.
pub(super) fn is_full(roles: &Roles, slicing: &Slicing, letter: Letter) -> bool {
    slicing.matcher.names(letter) && roles.key_set(letter).includes(slicing.key_set())
}

impl<'a> SeenSlices<'a> {
    /// One for each tuple of the view whose keys are the pattern's, or some of them, and which a
    /// letter with all the pattern's keys takes.
    pub(super) fn all(
        roles: &'a Roles,
        view: &'a View,
        slicing: &'a Slicing,
    ) -> impl Iterator<Item = SeenSlices<'a>> {
        (0..view.tuples.len())
            .filter(|&tuple| slicing.key_set().includes(view.key_set(tuple)))
            .map(move |tuple| SeenSlices { roles, view, slicing, tuple })
            .filter(|seen| view.letters().any(|letter| seen.shows_in_full(letter)))
    }

    /// Whether a layer belongs to just one slice.
    pub(super) fn has_all_keys(&self) -> bool {
        self.view.key_set(self.tuple) == self.slicing.key_set()
    }

    fn shows_in_full(&self, letter: Letter) -> bool {
        self.view.takes(letter, self.tuple) && is_full(self.roles, self.slicing, letter)
    }

    /// A sentence that holds in the image if "every slice matches" has this truth.
    pub(super) fn each(
        &self,
        truth: bool,
        terms: &mut Terms,
        meter: &mut Meter,
    ) -> Result<Term, GaveUp> {
        let matcher = &self.slicing.matcher;
        let each_value = |matcher| Shape::Past(Past::EachValue(or_empty(&Arc::new(matcher))));
        let hides = |l: Letter| is_full(self.roles, self.slicing, l) && !self.shows_in_full(l);
        Ok(if self.slicing.keys.is_empty() {
            // The one slice counts even if its layer is empty, which `each value` would let pass.
            let Some(layer) = self.whole(|state, _| matcher.accepts(state) == truth, meter)? else {
                return Ok(TRUE);
            };
            let is_met = terms.among(Var::X, |letter| self.view.takes(letter, self.tuple));
            let is_met = terms.quantifier(false, Var::X, is_met);
            let has_event = if layer.accepts(DfaState::START) { TRUE } else { is_met };
            let matches = terms.add(each_value(layer));
            terms.and([has_event, matches])
        } else if truth && self.has_all_keys() {
            let layer = self.whole(|state, counts| !counts || matcher.accepts(state), meter)?;
            layer.map_or(TRUE, |layer| terms.add(each_value(layer)))
        } else if truth {
            // An event with all the keys is in a slice that counts, so it leads to no dead state.
            let is_live = |state, _, letter| !matcher.is_dead(matcher.step(state, letter));
            let is_live = terms.history(self.before_last(is_live, meter)?, Var::X);
            let is_other = terms.among(Var::X, |letter| !self.shows_in_full(letter));
            let body = terms.or([is_other, is_live]);
            terms.quantifier(true, Var::X, body)
        } else if self.view.letters().any(hides) {
            // The slice that fails need not have an event in its layer.
            TRUE
        } else {
            let fails = self.whole(|state, counts| counts && !matcher.accepts(state), meter)?;
            fails.map_or(TRUE, |fails| terms.literal(each_value(fails.complement()), false))
        })
    }

    /// The histories after which some run passes the test. That gets a state of the pattern, and
    /// whether the tuple counts. The result is `None` if it is too large.
    fn whole(
        &self,
        test: impl Fn(DfaState, bool) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Matcher>, GaveUp> {
        self.determinised(meter, |finite| {
            finite.accepting = self.states().map(|(state, counts)| test(state, counts)).collect();
        })
    }

    /// Like [`SeenSlices::whole`], but the test is made before the last letter, and also gets that.
    pub(super) fn before_last(
        &self,
        test: impl Fn(DfaState, bool, Letter) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Matcher>, GaveUp> {
        self.determinised(meter, |finite| {
            let end = self.states().count();
            finite.accepting = (0..=end).map(|state| state == end).collect();
            for (from, (state, counts)) in self.states().enumerate() {
                let last = self.view.letters().filter(|&letter| {
                    self.view.can_meet(letter, self.tuple) && test(state, counts, letter)
                });
                finite.transitions.extend(last.map(|letter| (from, Some(letter), end)));
            }
        })
    }

    /// The states of the nondeterministic automaton, in the order of their numbers.
    fn states(&self) -> impl Iterator<Item = (DfaState, bool)> + use<> {
        self.slicing.matcher.states().flat_map(|state| [(state, false), (state, true)])
    }

    /// Builds the transitions of the table above. `finish` says which states accept.
    fn determinised(
        &self,
        meter: &mut Meter,
        finish: impl FnOnce(&mut Finite),
    ) -> Result<Option<Matcher>, GaveUp> {
        let SeenSlices { roles, view, slicing, tuple } = *self;
        let built = meter.within(STEPS, |meter| {
            let named = view.letters().map(|letter| view.can_meet(letter, tuple)).collect();
            let mut finite = Finite { named, ..Finite::default() };
            for letter in view.letters() {
                meter.spend(4 * slicing.matcher.states().len())?;
                let is_named = slicing.matcher.names(letter);
                let is_full = is_full(roles, slicing, letter);
                let read = Some(letter).filter(|_| view.takes(letter, tuple));
                let keys = roles.key_set(letter).intersection(slicing.key_set());
                let is_sure = is_named && read.is_some() && keys == view.key_set(tuple);
                for (from, (state, counts)) in self.states().enumerate() {
                    if is_named {
                        let target = slicing.matcher.step(state, letter).index();
                        let to = 2 * target + usize::from(counts || is_full);
                        finite.transitions.push((from, read, to));
                    }
                    if !is_sure && view.can_meet(letter, tuple) {
                        finite.transitions.push((from, Some(letter), from));
                    }
                }
            }
            finish(&mut finite);
            Ok(finite.matcher_within(meter).ok())
        })?;
        // An automaton also seems too large if the whole budget has ended, which this reports.
        meter.spend(1)?;
        Ok(built.flatten())
    }
}
