//! The part of a monitor's state that has no keys in it, so that it is compiled once.

use std::cmp::Ordering;
use std::sync::Arc;

use super::comparisons::Comparisons;
use super::plan::{Cell, Obligation, Plan, Requirement};
use super::transitions::{Action, FailureKind, JoinedAction, StateId, Transitions};
use crate::words::alphabet::Letter;

/// An event as a message names it: its letter, and 48 bits of its position or line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EventTag(pub(super) u64);

impl EventTag {
    #[inline]
    pub(super) fn new(place: u64, letter: Letter) -> EventTag {
        EventTag(place << 16 | letter.index() as u64)
    }

    pub(super) fn place(self) -> u64 {
        self.0 >> 16
    }

    #[inline]
    pub(super) fn letter(self) -> Letter {
        Letter::at(usize::from(self.0 as u16))
    }
}

/// What is kept for one value.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    state: StateId,
    /// Its place among the rows, counted from 1. It is 0 if the value has no row.
    row: u32,
    latest: EventTag,
}

impl Entry {
    #[inline]
    pub(super) fn is_new(&self) -> bool {
        self.state == StateId::NEW
    }
}

/// A failed check, in numbers. It is put into words only if it is reported.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub(super) check: usize,
    pub(super) kind: FailureKind,
    pub(super) earlier: Option<EventTag>,
    /// The extreme that has the earlier event, unless that has the value at hand.
    pub(super) extreme: Option<usize>,
}

#[derive(Clone)]
pub(super) struct MonitorCore {
    pub(super) transitions: Transitions,
    /// The number of events so far.
    pub(super) len: u64,
    /// Where an extreme's value matters, the owner compares that before each event.
    pub(super) comparisons: Comparisons,
    /// The event in each extreme.
    extremes: Vec<EventTag>,
    /// A row for each value that needs one, which has the event behind each of the value's flags.
    rows: Vec<EventTag>,
    free_rows: Vec<u32>,
    /// For each obligation, the position of its latest global answer.
    global_answers: Vec<u64>,
    /// What the latest event has broken. The owner reports and removes it.
    pub(super) failures: Vec<Failure>,
    /// The extremes that the latest event has taken. The owner stores its value for them.
    pub(super) filled: Vec<usize>,
    /// What the latest event is to do by several keys. The owner does and removes it.
    pub(super) joined: Vec<JoinedAction>,
    /// Whether either of the first two lists has entries, or a new state may have been met. The owner clears it.
    pub(super) needs_attention: bool,
}

impl MonitorCore {
    pub(super) fn new(plan: Plan, letters: usize) -> MonitorCore {
        MonitorCore {
            len: 0,
            comparisons: Comparisons::new(plan.extremes.len()),
            extremes: vec![EventTag::default(); plan.extremes.len()],
            rows: Vec::new(),
            free_rows: Vec::new(),
            global_answers: vec![0; plan.obligations.len()],
            failures: Vec::new(),
            filled: Vec::new(),
            joined: Vec::new(),
            needs_attention: false,
            transitions: Transitions::new(Arc::new(plan), letters),
        }
    }

    pub(super) fn plan(&self) -> &Plan {
        &self.transitions.plan
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.transitions.bytes() + size_of::<EventTag>() * self.rows.capacity()
    }

    /// Takes the event, whose value has this entry.
    #[inline(always)]
    pub(super) fn step(&mut self, entry: &mut Entry, tag: EventTag) {
        let cached = self.transitions.get(entry.state, tag.letter(), &self.comparisons);
        // No call gets the entry's address, so a new one stays in registers until it is stored.
        let (state, row) = match cached {
            Some((_, transition)) if transition.actions.is_empty() => (transition.to, entry.row),
            _ => self.act(cached.map(|(place, _)| place), *entry, tag),
        };
        *entry = Entry { state, row, latest: tag };
        if entry.row != 0 && entry.is_new() {
            self.release(entry);
        }
    }

    /// Carries out the transition, which may have a place in the cache. Returns where it leads, and
    /// the entry's row.
    fn act(&mut self, place: Option<usize>, mut entry: Entry, tag: EventTag) -> (StateId, u32) {
        let place = place.unwrap_or_else(|| {
            self.needs_attention = true;
            self.transitions.work_out(entry.state, tag.letter(), &self.comparisons)
        });
        let transition = self.transitions.at(place);
        let width = self.plan().flags;
        for &action in &transition.actions {
            let mut note = |flag: usize, tag: EventTag| {
                if entry.row == 0 {
                    entry.row = self.free_rows.pop().unwrap_or_else(|| {
                        self.rows.resize(self.rows.len() + width, EventTag::default());
                        (self.rows.len() / width) as u32
                    });
                }
                self.rows[(entry.row as usize - 1) * width + flag] = tag;
            };
            match action {
                Action::Fail(check, kind) => {
                    self.failures.push(self.failure(&entry, check, kind));
                    self.needs_attention = true;
                }
                Action::Fill(Cell::Flag(flag)) => note(flag, tag),
                Action::NotePosition(flag) => note(flag, EventTag(self.len)),
                Action::Fill(Cell::Extreme(extreme)) => {
                    self.comparisons.set(extreme, Some(Ordering::Equal));
                    self.extremes[extreme] = tag;
                    self.filled.push(extreme);
                    self.needs_attention = true;
                }
                Action::Empty(extreme) => self.comparisons.set(extreme, None),
                Action::AnswerGlobally(obligation) => self.global_answers[obligation] = self.len,
                Action::Joined(action) => self.joined.push(action),
            }
        }
        (transition.to, entry.row)
    }

    /// The failure of an event whose value has this entry, with the earlier event that it names.
    #[cold]
    fn failure(&self, entry: &Entry, check: usize, kind: FailureKind) -> Failure {
        let (earlier, extreme) = match kind {
            FailureKind::Clash(lookback) => match self.plan().lookbacks[lookback].cell {
                Cell::Flag(flag) => (Some(self.in_row(entry, flag)), None),
                Cell::Extreme(extreme) => (Some(self.extremes[extreme]), Some(extreme)),
            },
            FailureKind::Refused(..) if !entry.is_new() => (Some(entry.latest), None),
            _ => (None, None),
        };
        Failure { check, kind, earlier, extreme }
    }

    /// What [`MonitorCore::step`] would find to fail under these comparisons. If the event is the last
    /// of its value, that includes what it asks of later ones with that value.
    pub(super) fn would_fail(
        &self,
        entry: &Entry,
        tag: EventTag,
        comparisons: &Comparisons,
        is_last: bool,
    ) -> Vec<Failure> {
        let fails = |&action: &Action| match action {
            Action::Fail(check, kind) => Some(self.failure(entry, check, kind)),
            Action::Fill(cell @ Cell::Flag(_)) if is_last => {
                let mut obligations = self.plan().obligations.iter().enumerate();
                let (index, unmet) =
                    obligations.find(|(_, it)| it.cell == cell && it.global.is_none())?;
                let kind = FailureKind::Unanswered(index);
                Some(Failure { check: unmet.check, kind, earlier: Some(tag), extreme: None })
            }
            _ => None,
        };
        self.transitions
            .actions(entry.state, tag.letter(), comparisons)
            .iter()
            .filter_map(fails)
            .collect()
    }

    /// Makes the entry as good as new.
    #[inline]
    pub(super) fn release(&mut self, entry: &mut Entry) {
        self.free_rows.extend((entry.row != 0).then_some(entry.row));
        *entry = Entry::default();
    }

    fn in_row(&self, entry: &Entry, flag: usize) -> EventTag {
        self.rows[(entry.row as usize - 1) * self.plan().flags + flag]
    }

    /// The flag of the obligation, if it is raised for an event that a global answer has answered.
    fn answered_globally(&self, entry: &Entry, index: usize) -> Option<usize> {
        let Obligation { cell: Cell::Flag(flag), global: Some(global), .. } =
            self.plan().obligations[index]
        else {
            return None;
        };
        let is_raised = self.transitions.value_state(entry.state).flags[flag];
        (is_raised && self.in_row(entry, global.asked_at).0 < self.global_answers[index])
            .then_some(flag)
    }

    /// What fails of the requirement if the entry's value gets no further event, and the event that
    /// is left waiting.
    #[inline]
    pub(super) fn owed_by(
        &self,
        entry: &Entry,
        requirement: Requirement,
    ) -> Option<(FailureKind, EventTag)> {
        let plan = self.plan();
        let value_state = self.transitions.value_state(entry.state);
        match requirement {
            Requirement::Lifecycle(index) => {
                let (matcher, state) = (&plan.matchers[index], value_state.dfa_states[index]);
                let is_unfinished = !matcher.accepts(state) && !matcher.is_dead(state);
                is_unfinished.then_some((FailureKind::Unfinished(index, state), entry.latest))
            }
            Requirement::Obligation(index) => {
                let Cell::Flag(flag) = plan.obligations[index].cell else { return None };
                let is_open =
                    value_state.flags[flag] && self.answered_globally(entry, index).is_none();
                is_open.then(|| (FailureKind::Unanswered(index), self.in_row(entry, flag)))
            }
        }
    }

    /// What else fails if the trace ends.
    pub(super) fn owed_by_extremes(&self) -> impl Iterator<Item = Failure> {
        self.plan().obligations.iter().enumerate().filter_map(|(index, obligation)| {
            let extreme = match obligation.cell {
                Cell::Extreme(extreme) => extreme,
                Cell::Flag(_) => obligation.global?.after_reset,
            };
            self.comparisons.get(extreme).map(|_| Failure {
                check: obligation.check,
                kind: FailureKind::Unanswered(index),
                earlier: Some(self.extremes[extreme]),
                extreme: Some(extreme),
            })
        })
    }

    /// Takes over the open obligation of a value that a reset has ended, since a global answer can
    /// still meet it. The owner stores the value for the extreme.
    pub(super) fn adopt(&mut self, extreme: usize, waiting: EventTag) {
        self.comparisons.set(extreme, Some(Ordering::Equal));
        self.extremes[extreme] = waiting;
    }

    /// Drops the states that no entry has any more, and the flags that a global answer has answered.
    /// `for_each` must pass it every entry.
    pub(super) fn collect_garbage(&mut self, for_each: impl FnOnce(&mut dyn FnMut(&mut Entry))) {
        let mut fresh = self.transitions.fresh();
        for_each(&mut |entry| {
            let mut value_state = self.transitions.value_state(entry.state).clone();
            let obligations = 0..self.plan().obligations.len();
            obligations
                .filter_map(|index| self.answered_globally(entry, index))
                .for_each(|flag| value_state.flags[flag] = false);
            entry.state = fresh.id(&value_state);
            if entry.is_new() {
                self.release(entry);
            }
        });
        self.transitions = fresh;
    }
}
