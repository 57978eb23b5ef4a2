//! Shrinks a failing word without leaving its language.
//!
//! A candidate is an edit of the failing word. It is offered to the user's test only if it keeps
//! the limits, and the automaton or the rules accept it. There are four phases:
//!
//! 1. `cuts` removes stretches until none can be removed.
//! 2. `shortcuts` replaces a few events of one value by one. If it can, cutting starts again.
//! 3. `edits` moves at random among failing words of that length, and tries to shorten each. If it
//!    can, cutting starts again.
//! 4. `tidying` makes the word easier to read. If it can, there is another round of cuts.
//!
//! Random editing gets a limited number of tests for each length, and every other step makes the
//! word smaller, so shrinking ends.

mod cuts;
mod edits;
mod ranks;
mod shortcuts;
mod tidying;

use std::hash::BuildHasher;
use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::cuts::Cuts;
use self::edits::Editor;
use self::ranks::role;
use self::shortcuts::shortcut;
use self::tidying::tidied;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::generate::language::{Event, Language};
use crate::generate::sampling::{Sampler, below};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// Edits may use at least this many layers, even if the first word has fewer.
pub(super) const FEWEST_LAYERS: usize = 8;

/// The number of tests that proptest allows for shrinking by default.
const TESTS: usize = 1024;

/// Random editing stops after this many edits in a row that give nothing to test.
const MAX_FRUITLESS_EDITS: usize = 600;

/// The most tests for one round of shortcuts. If more shortcuts than this are in the language,
/// random edits are likely to find them too.
const SHORTCUTS: usize = 16;

enum Phase {
    Cutting(Cuts),
    /// Holds the index of the next candidate, and the value of `tests` at which the phase ends.
    Shortcutting(usize, usize),
    /// Holds the number of edits since the last one that was worth a test.
    Editing(usize),
    /// Holds the index of the next candidate.
    Tidying(usize),
    Done,
}

pub(super) struct Shrinker {
    sampler: Arc<Sampler>,
    /// The latest word that failed. None that failed is shorter.
    best: Vec<Event>,
    /// The word that is being tested, or `None` if that is `best`.
    offered: Option<Vec<Event>>,
    /// The highest layer that a candidate may use. The caller has a value for each layer up to it.
    top_layer: u32,
    phase: Phase,
    /// Whether this round of cuts or of tidying has changed the word.
    changed: bool,
    /// The number of candidates offered so far.
    tests: usize,
    /// The value of `tests` at which random editing ends. It is `None` until editing has begun at
    /// the current length.
    editing_ends: Option<usize>,
    /// The hashes of the candidates that passed the test or are not in the language.
    refused: FxHashSet<u64>,
    /// The hashes of the data words that random editing has produced.
    seen: FxHashSet<u64>,
    rng: Rng,
    /// The budget for all of shrinking, which stops when it runs out.
    meter: Meter,
}

impl Shrinker {
    pub(super) fn new(sampler: Arc<Sampler>, word: Vec<Event>, budget: &Budget) -> Shrinker {
        Shrinker {
            sampler,
            top_layer: word.iter().map(|event| event.layer).fold(FEWEST_LAYERS as u32, u32::max),
            phase: Phase::Cutting(Cuts::new(word.len())),
            best: word,
            offered: None,
            changed: false,
            tests: 0,
            editing_ends: None,
            refused: FxHashSet::default(),
            seen: FxHashSet::default(),
            rng: Rng::with_seed(0),
            meter: budget.meter(),
        }
    }

    /// Moves the first word's `used` layers to a random choice among `count` layers, in the same
    /// order. That leaves unused values between them for edits to use.
    pub(super) fn spread_layers(&mut self, used: usize, count: usize, rng: &mut Rng) {
        let mut layers: Vec<u32> = (0..=count as u32).collect();
        for left in (used..count).rev() {
            layers.remove(1 + below(rng, left + 1));
        }
        self.best.iter_mut().for_each(|event| event.layer = layers[event.layer as usize]);
        self.top_layer = count.max(1) as u32;
    }

    pub(super) fn current(&self) -> &[Event] {
        self.offered.as_ref().unwrap_or(&self.best)
    }

    /// Records that the test fails on the current word. Returns whether there is another to try.
    pub(super) fn simplify(&mut self) -> bool {
        if let Some(offered) = self.offered.take() {
            let is_shorter = offered.len() < self.best.len();
            if is_shorter {
                self.editing_ends = None;
            }
            self.best = offered;
            self.changed = true;
            match &mut self.phase {
                Phase::Cutting(cuts) => cuts.keep(),
                Phase::Shortcutting(..) => self.enter(self.cutting()),
                Phase::Editing(_) if is_shorter => self.enter(self.cutting()),
                // The word has changed, so the same index may stand for another edit.
                Phase::Tidying(next) => *next -= 1,
                Phase::Editing(_) | Phase::Done => {}
            }
        }
        self.offer();
        self.offered.is_some()
    }

    /// Records that the test passes on the current word. Returns whether the current word has
    /// changed, to another candidate or back to `best`.
    pub(super) fn complicate(&mut self) -> bool {
        let Some(offered) = self.offered.take() else { return false };
        self.refused.insert(self.hash(&offered));
        self.offer();
        true
    }

    fn offer(&mut self) {
        self.offered = self.search().unwrap_or(None);
        self.tests += 1;
        if self.offered.is_none() {
            self.phase = Phase::Done;
        }
    }

    fn search(&mut self) -> Result<Option<Vec<Event>>, GaveUp> {
        while !matches!(self.phase, Phase::Done) {
            self.meter.spend(8 + 2 * self.best.len())?;
            match self.candidate() {
                Some(candidate) if self.is_worth_testing(&candidate)? => {
                    if let Phase::Editing(fruitless) = &mut self.phase {
                        *fruitless = 0;
                    }
                    return Ok(Some(candidate));
                }
                Some(_) => {}
                None => self.finish_round(),
            }
        }
        Ok(None)
    }

    /// Returns the current phase's next candidate, or `None` at the end of its round.
    fn candidate(&mut self) -> Option<Vec<Event>> {
        let Shrinker { sampler, best, rng, top_layer, .. } = self;
        let can_be_shorter = best.len() > sampler.lengths[0];
        match &mut self.phase {
            Phase::Cutting(cuts) if can_be_shorter => cuts.next(best, &sampler.language),
            Phase::Shortcutting(next, end) if can_be_shorter && self.tests < *end => {
                *next += 1;
                shortcut(best, sampler.letters(), *next - 1)
            }
            Phase::Editing(fruitless) if can_be_shorter && *fruitless < MAX_FRUITLESS_EDITS => {
                // Tidying, values and fields come later, and need tests for each event. But a word
                // that has just become shorter always gets some.
                let spare = TESTS.saturating_sub(self.tests + 100 + 25 * best.len());
                let allowed = spare.clamp(100, 100 * best.len());
                if self.tests >= *self.editing_ends.get_or_insert(self.tests + allowed) {
                    return None;
                }
                *fruitless += 1;
                let mut editor = Editor { sampler, top_layer: *top_layer, rng };
                // An edit that keeps the length is far more often in the language, and would crowd
                // out the shorter ones. So the two kinds get separate turns.
                let keeps_length =
                    self.tests.is_multiple_of(3) != (*fruitless > MAX_FRUITLESS_EDITS / 4);
                Some(if keeps_length { editor.same_length(best) } else { editor.shorter(best) })
            }
            Phase::Tidying(next) => {
                *next += 1;
                tidied(best, *next - 1)
            }
            _ => None,
        }
    }

    fn finish_round(&mut self) {
        self.enter(match self.phase {
            Phase::Cutting(_) | Phase::Tidying(_) if self.changed => self.cutting(),
            Phase::Cutting(_) => Phase::Shortcutting(0, self.tests + SHORTCUTS),
            Phase::Shortcutting(..) => Phase::Editing(0),
            Phase::Editing(_) => Phase::Tidying(0),
            Phase::Tidying(_) | Phase::Done => Phase::Done,
        });
        if matches!(self.phase, Phase::Tidying(_)) {
            self.editing_ends = Some(0);
        }
    }

    fn cutting(&self) -> Phase {
        Phase::Cutting(Cuts::new(self.best.len()))
    }

    fn enter(&mut self, phase: Phase) {
        self.phase = phase;
        self.changed = false;
    }

    fn is_worth_testing(&mut self, candidate: &[Event]) -> Result<bool, GaveUp> {
        let language = &self.sampler.language;
        let has_value = |event: &Event| match role(language, event) {
            Role::Keyed => (1..=self.top_layer).contains(&event.layer),
            _ => event.layer == 0 || language.rules().is_none(),
        };
        let hash = self.hash(candidate);
        if candidate.len() > self.best.len()
            || self.sampler.lengths.binary_search(&candidate.len()).is_err()
            || !candidate.iter().all(has_value)
            || self.refused.contains(&hash)
        {
            return Ok(false);
        }
        let word = as_data_word(language, candidate);
        let is_progress = match self.phase {
            // Other values in the same order seldom matter, and there are too many to try.
            Phase::Editing(_) => {
                hash != self.hash(&self.best) && self.seen.insert(FxBuildHasher.hash_one(&word))
            }
            Phase::Tidying(_) => {
                let best = as_data_word(language, &self.best);
                (word.layers(), &word) < (best.layers(), &best)
            }
            Phase::Shortcutting(..) => candidate.len() < self.best.len(),
            Phase::Cutting(_) | Phase::Done => true,
        };
        if !is_progress || !self.sampler.keeps_limits(candidate) {
            return Ok(false);
        }
        // One hard word must not use up what the others need.
        let allowance = 200_000 + 1000 * word.len() as u64;
        let admitted = self.meter.attempt(allowance, |meter| match language {
            Language::Models(rules) | Language::AnyValues(_, rules) => {
                Ok(rules.broken(&word, meter)?.is_empty())
            }
            Language::Words(recognizer) => {
                recognizer.accepts(&word.letters().copied().collect::<Vec<_>>(), meter)
            }
        })?;
        if admitted != Some(true) {
            self.refused.insert(hash);
        }
        Ok(admitted == Some(true))
    }

    /// Hashes what the user's test sees of a word. An event's `turn` is included because it
    /// determines the other fields of its operation.
    fn hash(&self, events: &[Event]) -> u64 {
        let has_values = self.sampler.language.rules().is_some();
        let shown = |event: &Event| (event.letter, has_values.then_some((event.layer, event.turn)));
        FxBuildHasher.hash_one(events.iter().map(shown).collect::<Vec<_>>())
    }
}

/// What the rules or the automaton see of the events.
fn as_data_word(language: &Language, events: &[Event]) -> DataWord {
    let pairs: Vec<_> = events.iter().map(|event| (event.letter, event.layer)).collect();
    match language.rules() {
        Some(rules) => rules.roles.written(&pairs),
        None => DataWord::ranked(pairs.into_iter().map(|(letter, _)| (letter, 1)).collect()),
    }
}
