//! What an event does, given its letter, its value's state and how its value compares with the
//! extremes. States are numbered as they are met, and recent transitions are cached.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::comparisons::Comparisons;
use super::plan::{Cell, Gate, Literal, Plan, Scope};
use crate::base::id::id;
use crate::model::matcher::DfaState;
use crate::words::alphabet::Letter;

id! {
    /// The number of a [`ValueState`].
    StateId(u32)
}

impl StateId {
    /// The state of a value without events.
    pub(super) const NEW: StateId = StateId(0);
}

/// All that is known of one value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct ValueState {
    /// The state of each matcher.
    pub(super) dfa_states: Vec<DfaState>,
    pub(super) flags: Vec<bool>,
}

/// Why a check fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FailureKind {
    /// This lookback has a member.
    Clash(usize),
    /// This lookback has no member.
    Lacks(usize),
    /// The history matches where it must not, or the reverse.
    History(bool),
    /// This matcher does not allow the event at this state.
    Refused(usize, DfaState),
    /// This matcher is left at this state.
    Unfinished(usize, DfaState),
    /// This obligation is not met.
    Unanswered(usize),
    /// This input is true where it must be false, or the reverse.
    Input(usize),
    /// The letter is enough.
    Itself,
}

/// Failures come first, since they name what the cells held before.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Fail(usize, FailureKind),
    Fill(Cell),
    Empty(usize),
    /// The event asks for an answer that a global answer may give. This flag takes its position.
    NotePosition(usize),
    /// The event is the global answer of this obligation.
    AnswerGlobally(usize),
    Joined(JoinedAction),
}

/// What an event does to the lookbacks and obligations that go by several keys.
#[derive(Clone, Copy, Debug)]
pub(super) enum JoinedAction {
    Remember(usize),
    Answer(usize),
    Ask(usize),
}

#[derive(Clone, Default)]
pub(super) struct Transition {
    /// Its [`cache_key`]; 0 while the place in the cache is empty.
    cache_key: u64,
    uncoded: Vec<Option<Ordering>>,
    pub(super) to: StateId,
    pub(super) actions: Vec<Action>,
}

#[derive(Clone)]
pub(super) struct Transitions {
    pub(super) plan: Arc<Plan>,
    letters: usize,
    states: Vec<Arc<ValueState>>,
    ids: FxHashMap<Arc<ValueState>, StateId>,
    /// Its length is a power of two.
    cache: Vec<Transition>,
    /// The truth of each gate, for the transition that is being worked out.
    truths: Vec<bool>,
    next: ValueState,
}

impl Transitions {
    /// The cache grows with the states, between these sizes.
    const CACHED: [usize; 2] = [64, 1 << 14];

    pub(super) fn new(plan: Arc<Plan>, letters: usize) -> Transitions {
        let next = ValueState {
            dfa_states: vec![DfaState::START; plan.matchers.len()],
            flags: vec![false; plan.flags],
        };
        let new = Arc::new(next.clone());
        Transitions {
            cache: vec![Transition::default(); Self::CACHED[0] << plan.extremes.len().min(4)],
            plan,
            letters,
            states: vec![Arc::clone(&new)],
            ids: FxHashMap::from_iter([(new, StateId::NEW)]),
            truths: Vec::new(),
            next,
        }
    }

    /// The same, without the states and transitions that it has met.
    pub(super) fn fresh(&self) -> Transitions {
        Transitions::new(Arc::clone(&self.plan), self.letters)
    }

    pub(super) fn value_state(&self, state: StateId) -> &ValueState {
        &self.states[state]
    }

    /// The number of states.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.len() * (160 + 2 * self.next.dfa_states.len() + self.next.flags.len())
    }

    pub(super) fn id(&mut self, value_state: &ValueState) -> StateId {
        self.ids.get(value_state).copied().unwrap_or_else(|| {
            let state = StateId::at(self.states.len());
            self.states.push(Arc::new(value_state.clone()));
            self.ids.insert(Arc::clone(&self.states[state]), state);
            state
        })
    }

    /// The transition with its place, if it is in the cache.
    #[inline]
    pub(super) fn get(
        &self,
        from: StateId,
        letter: Letter,
        comparisons: &Comparisons,
    ) -> Option<(usize, &Transition)> {
        let place = self.place(from, letter, comparisons);
        let cached = &self.cache[place];
        let fits = cached.cache_key == cache_key(from, letter, comparisons)
            && (cached.uncoded.is_empty() || cached.uncoded == comparisons.uncoded());
        fits.then_some((place, cached))
    }

    pub(super) fn at(&self, place: usize) -> &Transition {
        &self.cache[place]
    }

    #[inline]
    fn place(&self, from: StateId, letter: Letter, comparisons: &Comparisons) -> usize {
        (from.index().wrapping_mul(self.letters).wrapping_add(letter.index()) ^ comparisons.hash())
            & (self.cache.len() - 1)
    }

    /// The actions of a transition, which is not put into the cache.
    pub(super) fn actions(
        &self,
        from: StateId,
        letter: Letter,
        comparisons: &Comparisons,
    ) -> Cow<'_, [Action]> {
        if let Some((_, transition)) = self.get(from, letter, comparisons) {
            return Cow::Borrowed(&transition.actions);
        }
        let (plan, value_state) = (&*self.plan, &*self.states[from]);
        let mut actions = Vec::new();
        let arrival = Arrival { plan, value_state, comparisons, truths: &mut Vec::new() };
        arrival.take(letter, &mut value_state.clone(), &mut actions);
        Cow::Owned(actions)
    }

    /// Puts the transition into the cache, and returns its place.
    #[cold]
    pub(super) fn work_out(
        &mut self,
        from: StateId,
        letter: Letter,
        comparisons: &Comparisons,
    ) -> usize {
        let wanted = self.len().saturating_mul(2 * self.letters).min(Self::CACHED[1]);
        if self.cache.len() < wanted {
            self.cache.resize(wanted.next_power_of_two(), Transition::default());
        }
        let place = self.place(from, letter, comparisons);
        let mut actions = std::mem::take(&mut self.cache[place].actions);
        actions.clear();
        let mut next = ValueState {
            dfa_states: std::mem::take(&mut self.next.dfa_states),
            flags: std::mem::take(&mut self.next.flags),
        };
        let (plan, value_state) = (&*self.plan, &*self.states[from]);
        Arrival { plan, value_state, comparisons, truths: &mut self.truths }.take(
            letter,
            &mut next,
            &mut actions,
        );
        let to = self.id(&next);
        self.next = next;
        let cached = &mut self.cache[place];
        cached.cache_key = cache_key(from, letter, comparisons);
        comparisons.uncoded().clone_into(&mut cached.uncoded);
        cached.to = to;
        cached.actions = actions;
        place
    }
}

/// What a transition starts from, but for the uncoded part of the comparisons. It is never 0.
#[inline]
fn cache_key(from: StateId, letter: Letter, comparisons: &Comparisons) -> u64 {
    (from.index() as u64 + 1) << 32 | (letter.index() as u64) << 16 | u64::from(comparisons.code())
}

/// One event, before it has changed anything.
struct Arrival<'a> {
    plan: &'a Plan,
    value_state: &'a ValueState,
    comparisons: &'a Comparisons,
    truths: &'a mut Vec<bool>,
}

impl Arrival<'_> {
    /// Works out the value's next state, and adds the actions.
    fn take(mut self, letter: Letter, next: &mut ValueState, actions: &mut Vec<Action>) {
        let states = self.plan.matchers.iter().zip(&self.value_state.dfa_states);
        next.dfa_states.clear();
        next.dfa_states.extend(states.map(|(matcher, &state)| matcher.step(state, letter)));
        next.flags.clone_from(&self.value_state.flags);
        self.evaluate(letter, &next.dfa_states);
        self.fail(&next.dfa_states, actions);
        self.remember(&mut next.flags, actions);
        self.join(actions);
    }

    fn has(&self, literal: Literal) -> bool {
        self.truths[literal.gate] == literal.truth
    }

    /// How the event in the cell compares with this one.
    fn compare(&self, cell: Cell) -> Option<Ordering> {
        match cell {
            Cell::Flag(flag) => self.value_state.flags[flag].then_some(Ordering::Equal),
            Cell::Extreme(extreme) => self.comparisons.get(extreme),
        }
    }

    fn sees(&self, cell: Cell, scope: Scope) -> bool {
        self.compare(cell).is_some_and(|order| scope.admits(order))
    }

    fn evaluate(&mut self, letter: Letter, dfa_states: &[DfaState]) {
        self.truths.clear();
        for gate in &self.plan.gates {
            let truth = match *gate {
                Gate::Letters(ref letters) => letters.contains(letter.index()),
                Gate::Matches(matcher) => self.plan.matchers[matcher].accepts(dfa_states[matcher]),
                Gate::Sees(lookback) => self
                    .sees(self.plan.lookbacks[lookback].cell, self.plan.lookbacks[lookback].scope),
                Gate::Input(input) => {
                    self.comparisons.get(self.plan.inputs[input].extreme).is_some()
                }
                Gate::And(ref parts) => parts.iter().all(|&part| self.has(part)),
            };
            self.truths.push(truth);
        }
    }

    /// Each check fails once at most.
    fn fail(&self, dfa_states: &[DfaState], actions: &mut Vec<Action>) {
        let mut fail = |check: usize, kind: &dyn Fn() -> FailureKind| {
            if !actions
                .iter()
                .any(|action| matches!(action, Action::Fail(known, _) if *known == check))
            {
                actions.push(Action::Fail(check, kind()));
            }
        };
        for &(check, matcher) in &self.plan.lifecycles {
            let before = self.value_state.dfa_states[matcher];
            let is_dead = |dfa_state| self.plan.matchers[matcher].is_dead(dfa_state);
            if is_dead(dfa_states[matcher]) && !is_dead(before) {
                fail(check, &|| FailureKind::Refused(matcher, before));
            }
        }
        for &(check, literal) in
            self.plan.conditions.iter().filter(|condition| !self.has(condition.1))
        {
            fail(check, &|| self.kind(literal));
        }
    }

    /// Why the event lacks a property: a clash if there is one, since that names an event.
    fn kind(&self, lacking: Literal) -> FailureKind {
        let mut kind = FailureKind::Itself;
        let mut seen = FxHashSet::default();
        let mut todo = vec![lacking];
        while let Some(literal) = todo.pop() {
            match (&self.plan.gates[literal.gate], literal.truth) {
                _ if !seen.insert(literal) => {}
                (&Gate::Sees(lookback), false) => return FailureKind::Clash(lookback),
                (&Gate::Sees(lookback), true) => kind = FailureKind::Lacks(lookback),
                (Gate::Matches(_), truth) if kind == FailureKind::Itself => {
                    kind = FailureKind::History(!truth)
                }
                (&Gate::Input(input), truth) if !truth || kind == FailureKind::Itself => {
                    kind = FailureKind::Input(input)
                }
                (Gate::And(parts), true) => {
                    // An input is not worked out where the letter decides, so it comes last.
                    let is_input =
                        |part: &&Literal| matches!(self.plan.gates[part.gate], Gate::Input(_));
                    todo.extend(parts.iter().filter(|&&part| !self.has(part)).min_by_key(is_input))
                }
                (Gate::And(parts), false) => todo.extend(parts.iter().map(|part| part.negated())),
                _ => {}
            }
        }
        kind
    }

    /// An event answers before it asks, since it is no answer to itself.
    fn join(&self, actions: &mut Vec<Action>) {
        let mut add = |literal: Literal, action: JoinedAction| {
            actions.extend(self.has(literal).then_some(Action::Joined(action)));
        };
        for (index, lookback) in self.plan.joined_lookbacks.iter().enumerate() {
            add(lookback.member, JoinedAction::Remember(index));
        }
        for (index, obligation) in self.plan.joined_obligations.iter().enumerate() {
            add(obligation.answers, JoinedAction::Answer(index));
            add(obligation.asks, JoinedAction::Ask(index));
        }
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
        for lookback in self.plan.lookbacks.iter().filter(|lookback| self.has(lookback.member)) {
            // The member in the cell gives way to one that lies further in.
            let outward = lookback.scope.inward().map(Ordering::reverse);
            if self.compare(lookback.cell).is_none_or(|order| Some(order) == outward) {
                set(lookback.cell, true, actions);
            }
        }
        for (index, obligation) in self.plan.obligations.iter().enumerate() {
            let mut open = self.compare(obligation.cell);
            if self.has(obligation.answers) && self.sees(obligation.cell, obligation.scope) {
                set(obligation.cell, false, actions);
                open = None;
            }
            if let Some(global) = obligation.global {
                if self.has(global.answers) {
                    actions
                        .extend([Action::AnswerGlobally(index), Action::Empty(global.after_reset)]);
                }
                // The event in the cell may have been answered globally since.
                open = None;
                actions.extend(
                    self.has(obligation.asks).then_some(Action::NotePosition(global.asked_at)),
                );
            }
            if self.has(obligation.asks)
                && open.is_none_or(|order| Some(order) == obligation.scope.inward())
            {
                set(obligation.cell, true, actions);
            }
        }
    }
}
