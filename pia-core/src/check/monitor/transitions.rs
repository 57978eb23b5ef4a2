//! What an event does, given its letter, its value's standing and how its value compares with the
//! extremes. Standings are numbered as they are met, and recent transitions are cached.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Cell, Gate, Plan, Scope, Wire};
use super::sight::Sight;
use crate::base::id::id;
use crate::model::matcher::DfaState;
use crate::words::alphabet::Letter;

id! {
    /// The number of a [`Facts`].
    Standing(u32)
}

impl Standing {
    /// That of a value without events.
    pub(super) const NEW: Standing = Standing(0);
}

/// All that is known of one value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Facts {
    /// By matcher.
    pub(super) stages: Vec<DfaState>,
    pub(super) flags: Vec<bool>,
}

/// Why a check fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// This watch has a member.
    Clash(usize),
    /// This watch has none.
    Lacks(usize),
    /// The history matches where it must not, or the reverse.
    History(bool),
    /// This matcher does not allow the event at this stage.
    Refused(usize, DfaState),
    /// This matcher is left at this stage.
    Unfinished(usize, DfaState),
    /// This obligation is not met.
    Unanswered(usize),
    /// The letter is enough.
    Itself,
}

/// Failures come first, since they name what the cells held before.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Fail(usize, Reason),
    Fill(Cell),
    Empty(usize),
    /// The event asks for an answer that an amnesty may give. This flag takes its position.
    Date(usize),
    /// The event is the amnesty of this obligation.
    Pardon(usize),
}

#[derive(Clone, Default)]
pub(super) struct Transition {
    /// Its [`cue`]; 0 while the place in the cache is empty.
    cue: u64,
    uncoded: Vec<Option<Ordering>>,
    pub(super) to: Standing,
    pub(super) actions: Vec<Action>,
}

#[derive(Clone)]
pub(super) struct Transitions {
    pub(super) plan: Arc<Plan>,
    letters: usize,
    facts: Vec<Arc<Facts>>,
    standings: FxHashMap<Arc<Facts>, Standing>,
    /// Its length is a power of two.
    cache: Vec<Transition>,
    /// By gate, for the transition that is being worked out.
    truths: Vec<bool>,
    next: Facts,
}

impl Transitions {
    /// The cache grows with the standings, between these sizes.
    const CACHED: [usize; 2] = [64, 1 << 14];

    pub(super) fn new(plan: Arc<Plan>, letters: usize) -> Transitions {
        let next = Facts {
            stages: vec![DfaState::START; plan.matchers.len()],
            flags: vec![false; plan.flags],
        };
        let new = Arc::new(next.clone());
        Transitions {
            cache: vec![Transition::default(); Self::CACHED[0] << plan.extremes.len().min(4)],
            plan,
            letters,
            facts: vec![Arc::clone(&new)],
            standings: FxHashMap::from_iter([(new, Standing::NEW)]),
            truths: Vec::new(),
            next,
        }
    }

    /// The same, without the standings and transitions that it has met.
    pub(super) fn fresh(&self) -> Transitions {
        Transitions::new(Arc::clone(&self.plan), self.letters)
    }

    pub(super) fn facts(&self, standing: Standing) -> &Facts {
        &self.facts[standing]
    }

    /// The number of standings.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.facts.len()
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.len() * (160 + 2 * self.next.stages.len() + self.next.flags.len())
    }

    pub(super) fn standing(&mut self, facts: &Facts) -> Standing {
        self.standings.get(facts).copied().unwrap_or_else(|| {
            let standing = Standing::at(self.facts.len());
            self.facts.push(Arc::new(facts.clone()));
            self.standings.insert(Arc::clone(&self.facts[standing]), standing);
            standing
        })
    }

    /// The transition with its place, if it is in the cache.
    #[inline]
    pub(super) fn get(
        &self,
        from: Standing,
        letter: Letter,
        sight: &Sight,
    ) -> Option<(usize, &Transition)> {
        let place = self.place(from, letter, sight);
        let cached = &self.cache[place];
        let fits = cached.cue == cue(from, letter, sight)
            && (cached.uncoded.is_empty() || cached.uncoded == sight.uncoded());
        fits.then_some((place, cached))
    }

    pub(super) fn at(&self, place: usize) -> &Transition {
        &self.cache[place]
    }

    #[inline]
    fn place(&self, from: Standing, letter: Letter, sight: &Sight) -> usize {
        (from.index().wrapping_mul(self.letters).wrapping_add(letter.index()) ^ sight.salt())
            & (self.cache.len() - 1)
    }

    /// Puts the transition into the cache, and returns its place.
    #[cold]
    pub(super) fn work_out(&mut self, from: Standing, letter: Letter, sight: &Sight) -> usize {
        let wanted = self.len().saturating_mul(2 * self.letters).min(Self::CACHED[1]);
        if self.cache.len() < wanted {
            self.cache.resize(wanted.next_power_of_two(), Transition::default());
        }
        let place = self.place(from, letter, sight);
        let mut actions = std::mem::take(&mut self.cache[place].actions);
        actions.clear();
        let facts = Arc::clone(&self.facts[from]);
        let mut next = Facts {
            stages: std::mem::take(&mut self.next.stages),
            flags: std::mem::take(&mut self.next.flags),
        };
        let stages = self.plan.matchers.iter().zip(&facts.stages);
        next.stages.clear();
        next.stages.extend(stages.map(|(matcher, &stage)| matcher.step(stage, letter)));
        next.flags.clone_from(&facts.flags);
        let mut arrival =
            Arrival { plan: &self.plan, facts: &facts, sight, truths: &mut self.truths };
        arrival.evaluate(letter, &next.stages);
        arrival.fail(&next.stages, &mut actions);
        arrival.remember(&mut next.flags, &mut actions);
        let to = self.standing(&next);
        self.next = next;
        let cached = &mut self.cache[place];
        cached.cue = cue(from, letter, sight);
        sight.uncoded().clone_into(&mut cached.uncoded);
        cached.to = to;
        cached.actions = actions;
        place
    }
}

/// What a transition starts from, but for the uncoded part of the sight. It is never 0.
#[inline]
fn cue(from: Standing, letter: Letter, sight: &Sight) -> u64 {
    (from.index() as u64 + 1) << 32 | (letter.index() as u64) << 16 | u64::from(sight.code())
}

/// One event, before it has changed anything.
struct Arrival<'a> {
    plan: &'a Plan,
    facts: &'a Facts,
    sight: &'a Sight,
    truths: &'a mut Vec<bool>,
}

impl Arrival<'_> {
    fn has(&self, wire: Wire) -> bool {
        self.truths[wire.gate] == wire.truth
    }

    /// How the event in the cell compares with this one.
    fn compare(&self, cell: Cell) -> Option<Ordering> {
        match cell {
            Cell::Flag(flag) => self.facts.flags[flag].then_some(Ordering::Equal),
            Cell::Extreme(extreme) => self.sight.get(extreme),
        }
    }

    fn sees(&self, cell: Cell, scope: Scope) -> bool {
        self.compare(cell).is_some_and(|order| scope.admits(order))
    }

    fn evaluate(&mut self, letter: Letter, stages: &[DfaState]) {
        self.truths.clear();
        for gate in &self.plan.gates {
            let truth = match *gate {
                Gate::Letters(ref letters) => letters.contains(letter.index()),
                Gate::Matches(matcher) => self.plan.matchers[matcher].accepts(stages[matcher]),
                Gate::Sees(watch) => {
                    self.sees(self.plan.watches[watch].cell, self.plan.watches[watch].scope)
                }
                Gate::And(ref parts) => parts.iter().all(|&part| self.has(part)),
            };
            self.truths.push(truth);
        }
    }

    /// Each check fails once at most.
    fn fail(&self, stages: &[DfaState], actions: &mut Vec<Action>) {
        let mut fail = |check: usize, reason: &dyn Fn() -> Reason| {
            if !actions
                .iter()
                .any(|action| matches!(action, Action::Fail(known, _) if *known == check))
            {
                actions.push(Action::Fail(check, reason()));
            }
        };
        for &(check, matcher) in &self.plan.lifecycles {
            let before = self.facts.stages[matcher];
            let is_dead = |stage| self.plan.matchers[matcher].is_dead(stage);
            if is_dead(stages[matcher]) && !is_dead(before) {
                fail(check, &|| Reason::Refused(matcher, before));
            }
        }
        for &(check, wire) in self.plan.conditions.iter().filter(|condition| !self.has(condition.1))
        {
            fail(check, &|| self.reason(wire));
        }
    }

    /// Why the event lacks a property: a clash if there is one, since that names an event.
    fn reason(&self, lacking: Wire) -> Reason {
        let mut reason = Reason::Itself;
        let mut seen = FxHashSet::default();
        let mut todo = vec![lacking];
        while let Some(wire) = todo.pop() {
            match (&self.plan.gates[wire.gate], wire.truth) {
                _ if !seen.insert(wire) => {}
                (&Gate::Sees(watch), false) => return Reason::Clash(watch),
                (&Gate::Sees(watch), true) => reason = Reason::Lacks(watch),
                (Gate::Matches(_), truth) if reason == Reason::Itself => {
                    reason = Reason::History(!truth)
                }
                (Gate::And(parts), true) => {
                    todo.extend(parts.iter().find(|&&part| !self.has(part)))
                }
                (Gate::And(parts), false) => todo.extend(parts.iter().map(|part| part.negated())),
                _ => {}
            }
        }
        reason
    }

    fn remember(&self, flags: &mut [bool], actions: &mut Vec<Action>) {
        let mut set = |cell: Cell, filled: bool, actions: &mut Vec<Action>| {
            match cell {
                Cell::Flag(flag) => flags[flag] = filled,
                Cell::Extreme(extreme) => {
                    actions.extend((!filled).then_some(Action::Empty(extreme)))
                }
            }
            actions.extend(filled.then_some(Action::Fill(cell)));
        };
        for watch in self.plan.watches.iter().filter(|watch| self.has(watch.member)) {
            // The member in the cell gives way to one that lies further in.
            let outward = watch.scope.inward().map(Ordering::reverse);
            if self.compare(watch.cell).is_none_or(|order| Some(order) == outward) {
                set(watch.cell, true, actions);
            }
        }
        for (index, obligation) in self.plan.obligations.iter().enumerate() {
            let mut open = self.compare(obligation.cell);
            if self.has(obligation.answers) && self.sees(obligation.cell, obligation.scope) {
                set(obligation.cell, false, actions);
                open = None;
            }
            if let Some(amnesty) = obligation.amnesty {
                if self.has(amnesty.answers) {
                    actions.extend([Action::Pardon(index), Action::Empty(amnesty.orphan)]);
                }
                // The event in the cell may have been pardoned since.
                open = None;
                actions.extend(self.has(obligation.asks).then_some(Action::Date(amnesty.date)));
            }
            if self.has(obligation.asks)
                && open.is_none_or(|order| Some(order) == obligation.scope.inward())
            {
                set(obligation.cell, true, actions);
            }
        }
    }
}
