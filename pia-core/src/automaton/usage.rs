//! Which states and transitions some accepting run uses.
//!
//! A transition is used if it leads from a situation that can be reached to one from which a run
//! can be finished. One search meets the first kind, up to those that allow less. Further searches
//! decide the second kind, and remember their answers. Each run that is found goes on through as
//! many new transitions as it can, which keeps the runs few.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::order::realize;
use super::search::{Covered, Search, Situation, Space};
use super::{Automaton, Draft, Run, State};
use crate::budget::Meter;
use crate::{Budget, GaveUp, Letter};

/// Whether some accepting run uses a state or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    /// One of [`Usage::runs`] does.
    Used,
    /// No accepting run on any word does.
    Unused,
    /// The budget ran out first.
    Undecided,
}

/// What the accepting runs of a plain automaton use. [`Automaton::usage`] works it out.
#[derive(Clone, Debug)]
pub struct Usage<L = Letter> {
    states: Vec<Use>,
    transitions: Vec<Use>,
    runs: Vec<(Vec<L>, Run)>,
    gave_up: Option<GaveUp>,
}

impl<L> Usage<L> {
    /// Whether an accepting run visits the state.
    pub fn state(&self, state: State) -> Use {
        self.states.get(state.index()).copied().unwrap_or(Use::Unused)
    }

    /// Whether an accepting run takes the transition at this place in the definition.
    pub fn transition(&self, index: usize) -> Use {
        self.transitions.get(index).copied().unwrap_or(Use::Unused)
    }

    /// Accepted words whose runs together use everything that is [`Use::Used`]. Each run takes a
    /// transition that none before it does, unless the only accepting run is the one without steps.
    pub fn runs(&self) -> &[(Vec<L>, Run)] {
        &self.runs
    }

    /// Why the search ended early, if it did. Only then is anything [`Use::Undecided`].
    pub fn gave_up(&self) -> Option<GaveUp> {
        self.gave_up
    }
}

impl<L> Automaton<L> {
    /// Which states and transitions the accepting runs use. Bounds count: a move whose bounds are
    /// always crossed or unplaced is unused. What the budget does not settle stays undecided.
    ///
    /// `None` if the automaton is generated on demand; see [`Automaton::written_out`].
    ///
    /// ```
    /// use pia_core::automaton::Use;
    /// use pia_core::{Alphabet, Automaton, Budget};
    ///
    /// let letters = Alphabet::new("A", ["a"])?;
    /// let a = letters.letter("a").unwrap();
    /// let mut builder = Automaton::builder(&letters);
    /// let (s, p, never) = (builder.state("s"), builder.pebble("p"), builder.pebble("never"));
    /// builder.start(s).accept(s);
    /// builder.read(s, s, p, &a, (None, None)).read(s, s, p, &a, (Some(never), None));
    /// let usage = builder.build()?.usage(&Budget::default()).unwrap();
    /// assert_eq!([usage.transition(0), usage.transition(1)], [Use::Used, Use::Unused]);
    /// # Ok::<(), pia_core::BuildError>(())
    /// ```
    pub fn usage(&self, budget: &Budget) -> Option<Usage<L>> {
        let draft = Draft::of(self.definition()?);
        let mut paths = Vec::new();
        let gave_up = cover(&draft, &mut paths, &mut budget.meter()).err();
        let hopeful = draft.useful_states();
        let open =
            |hopeful| if hopeful && gave_up.is_some() { Use::Undecided } else { Use::Unused };
        let mut states: Vec<Use> = hopeful.iter().map(|&hopeful| open(hopeful)).collect();
        let ends =
            draft.transitions.iter().map(|t| hopeful[t.from.index()] && hopeful[t.to.index()]);
        let mut transitions: Vec<Use> = ends.map(open).collect();
        if paths.is_empty() && draft.accepting[draft.start.index()] {
            paths.push(Vec::new());
        }
        for path in &paths {
            states[draft.start.index()] = Use::Used;
            for &index in path {
                transitions[index as usize] = Use::Used;
                states[draft.transition(index).to.index()] = Use::Used;
            }
        }
        let runs = paths.iter().map(|path| self.typed(realize(&draft.transitions, path))).collect();
        Some(Usage { states, transitions, runs, gave_up })
    }
}

/// Adds accepting sequences of transitions to `paths` until they have every transition that any has.
pub(super) fn cover(
    draft: &Draft,
    paths: &mut Vec<Vec<u32>>,
    meter: &mut Meter,
) -> Result<(), GaveUp> {
    let space = Space::new(draft, meter)?;
    let mut cover = Cover::new(&space);
    let (mut search, nothing) = (Search::new(&space, space.start()), Covered::default());
    while cover.missing > 0 {
        let Some(situation) = search.advance(&nothing, meter)?.cloned() else { break };
        while cover.new_step(&situation, meter)?.is_some() {
            let mut path: Vec<u32> = search.way().into_iter().map(|step| step.1).collect();
            cover.finish(situation.clone(), &mut path, meter)?;
            path.iter().for_each(|&index| cover.take(index));
            meter.spend(4 * path.len())?;
            meter.hold(128 + 24 * path.len())?;
            paths.push(path);
        }
    }
    Ok(())
}

struct Cover<'a> {
    space: &'a Space<'a>,
    taken: Vec<bool>,
    /// The number of transitions that lead towards acceptance and are not taken yet.
    missing: usize,
    /// For each state, at least those of them that leave it. The last is tried first.
    untried: Vec<Vec<u32>>,
    /// Situations from which a run can be finished, with its next transition unless it ends there.
    onward: FxHashMap<Situation, Option<u32>>,
    hopeless: Covered,
}

impl<'a> Cover<'a> {
    fn new(space: &'a Space<'a>) -> Cover<'a> {
        let mut untried = space.leaving.clone();
        for indices in &mut untried {
            // Loops and detours go first, since a run may not come back from the way out.
            indices.sort_by_key(|&index| {
                let transition = space.draft.transition(index);
                let looping = transition.from == transition.to;
                (looping, space.distance[transition.to.index()], Reverse(index))
            });
        }
        Cover {
            space,
            taken: vec![false; space.draft.transitions.len()],
            missing: untried.iter().map(Vec::len).sum(),
            untried,
            onward: FxHashMap::default(),
            hopeless: Covered::default(),
        }
    }

    fn take(&mut self, transition: u32) {
        self.missing -= usize::from(!std::mem::replace(&mut self.taken[transition as usize], true));
    }

    /// Extends `path`, which leads to `at`, to an accepting one. There must be a way.
    fn finish(
        &mut self,
        mut at: Situation,
        path: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        while let Some(index) = self.new_step(&at, meter)?.or_else(|| *self.onward.get(&at)?) {
            self.take(index);
            path.push(index);
            at = self.space.after(&at.1, index, meter)?.expect("the step was tried before");
        }
        Ok(())
    }

    /// A transition that is not taken yet, and after which a run can be finished.
    fn new_step(&mut self, at: &Situation, meter: &mut Meter) -> Result<Option<u32>, GaveUp> {
        let state = at.0.index();
        for place in (0..self.untried[state].len()).rev() {
            let index = self.untried[state][place];
            if self.taken[index as usize] {
                self.untried[state].swap_remove(place);
            } else if let Some(next) = self.space.after(&at.1, index, meter)?
                && self.can_finish(next, meter)?
            {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn can_finish(&mut self, first: Situation, meter: &mut Meter) -> Result<bool, GaveUp> {
        meter.spend(2)?;
        if self.onward.contains_key(&first) {
            return Ok(true);
        }
        let mut search = Search::new(self.space, first);
        let last = meter.scope(|meter| {
            while let Some(at) = search.advance(&self.hopeless, meter)? {
                if self.space.draft.accepting[at.0.index()] || self.onward.contains_key(at) {
                    return Ok(Some(at.clone()));
                }
            }
            Ok(None)
        })?;
        let Some(last) = last else {
            meter.hold(search.add_to(&mut self.hopeless))?;
            return Ok(false);
        };
        let way = search.way().into_iter().map(|(at, index)| (at.clone(), Some(index)));
        for (at, next) in way.chain([(last, None)]) {
            meter.hold(64 + 2 * at.1.bytes())?;
            self.onward.entry(at).or_insert(next);
        }
        Ok(true)
    }
}
