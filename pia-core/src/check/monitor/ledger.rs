//! The part of a monitor's state that has no keys in it, so that it is compiled once.

use std::cmp::Ordering;
use std::sync::Arc;

use super::plan::{Cell, Obligation, Plan};
use super::sight::Sight;
use super::transitions::{Action, Reason, Standing, Transitions};
use crate::words::alphabet::Letter;

/// An event as a message names it: its letter, and 48 bits of its position or line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark(u64);

impl Mark {
    #[inline]
    pub(super) fn new(place: u64, letter: Letter) -> Mark {
        Mark(place << 16 | letter.index() as u64)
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
    standing: Standing,
    /// From 1, its place among the rows; 0 if it has none.
    row: u32,
    latest: Mark,
}

impl Entry {
    #[inline]
    pub(super) fn is_new(&self) -> bool {
        self.standing == Standing::NEW
    }
}

/// That a check fails.
#[derive(Clone, Copy)]
pub(super) struct Finding {
    pub(super) check: usize,
    pub(super) reason: Reason,
    pub(super) earlier: Option<Mark>,
    /// The extreme that has the earlier event, unless that has the value at hand.
    pub(super) extreme: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Ledger {
    pub(super) transitions: Transitions,
    /// The number of events so far.
    pub(super) len: u64,
    /// Where an extreme's value matters, the owner compares that before each event.
    pub(super) sight: Sight,
    extremes: Vec<Mark>,
    /// Row by row, the event behind each flag of a value.
    rows: Vec<Mark>,
    free_rows: Vec<u32>,
    /// By obligation, the position of its latest amnesty.
    pardons: Vec<u64>,
    /// What the latest event has left for the owner: to report, and to store its value in.
    pub(super) findings: Vec<Finding>,
    pub(super) filled: Vec<usize>,
    /// Whether it has left any of that, or may have met a new standing. The owner lowers it.
    pub(super) has_news: bool,
}

impl Ledger {
    pub(super) fn new(plan: Plan, letters: usize) -> Ledger {
        Ledger {
            len: 0,
            sight: Sight::new(plan.extremes.len()),
            extremes: vec![Mark::default(); plan.extremes.len()],
            rows: Vec::new(),
            free_rows: Vec::new(),
            pardons: vec![0; plan.obligations.len()],
            findings: Vec::new(),
            filled: Vec::new(),
            has_news: false,
            transitions: Transitions::new(Arc::new(plan), letters),
        }
    }

    pub(super) fn plan(&self) -> &Plan {
        &self.transitions.plan
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.transitions.bytes() + size_of::<Mark>() * self.rows.capacity()
    }

    /// Takes the event, whose value has this entry.
    #[inline(always)]
    pub(super) fn step(&mut self, entry: &mut Entry, mark: Mark) {
        let cached = self.transitions.get(entry.standing, mark.letter(), &self.sight);
        // No call gets the entry's address, so a new one stays in registers until it is stored.
        let (standing, row) = match cached {
            Some((_, transition)) if transition.actions.is_empty() => (transition.to, entry.row),
            _ => self.act(cached.map(|(place, _)| place), *entry, mark),
        };
        *entry = Entry { standing, row, latest: mark };
        if entry.row != 0 && entry.is_new() {
            self.release(entry);
        }
    }

    /// Carries out the transition, which may have a place in the cache. Returns where it leads, and
    /// the entry's row.
    fn act(&mut self, place: Option<usize>, mut entry: Entry, mark: Mark) -> (Standing, u32) {
        let Ledger { transitions, sight, extremes, rows, free_rows, .. } = self;
        let place = place.unwrap_or_else(|| {
            self.has_news = true;
            transitions.work_out(entry.standing, mark.letter(), sight)
        });
        let plan = &transitions.plan;
        let width = plan.flags;
        let transition = transitions.at(place);
        for &action in &transition.actions {
            let mut flag_place = |flag: usize| {
                if entry.row == 0 {
                    entry.row = free_rows.pop().unwrap_or_else(|| {
                        rows.resize(rows.len() + width, Mark::default());
                        (rows.len() / width) as u32
                    });
                }
                (entry.row as usize - 1) * width + flag
            };
            match action {
                Action::Fail(check, reason) => {
                    let cell = match reason {
                        Reason::Clash(watch) => Some(plan.watches[watch].cell),
                        _ => None,
                    };
                    let (earlier, extreme) = match cell {
                        Some(Cell::Flag(flag)) => {
                            let place = flag_place(flag);
                            (Some(rows[place]), None)
                        }
                        Some(Cell::Extreme(extreme)) => (Some(extremes[extreme]), Some(extreme)),
                        None => {
                            let follows = matches!(reason, Reason::Refused(..)) && !entry.is_new();
                            (follows.then_some(entry.latest), None)
                        }
                    };
                    self.findings.push(Finding { check, reason, earlier, extreme });
                    self.has_news = true;
                }
                Action::Fill(Cell::Flag(flag)) => {
                    let place = flag_place(flag);
                    rows[place] = mark;
                }
                Action::Date(flag) => {
                    let place = flag_place(flag);
                    rows[place] = Mark(self.len);
                }
                Action::Fill(Cell::Extreme(extreme)) => {
                    sight.set(extreme, Some(Ordering::Equal));
                    extremes[extreme] = mark;
                    self.filled.push(extreme);
                    self.has_news = true;
                }
                Action::Empty(extreme) => sight.set(extreme, None),
                Action::Pardon(obligation) => self.pardons[obligation] = self.len,
            }
        }
        (transition.to, entry.row)
    }

    /// Makes the entry as good as new.
    #[inline]
    pub(super) fn release(&mut self, entry: &mut Entry) {
        self.free_rows.extend((entry.row != 0).then_some(entry.row));
        *entry = Entry::default();
    }

    fn in_row(&self, entry: &Entry, flag: usize) -> Mark {
        self.rows[(entry.row as usize - 1) * self.plan().flags + flag]
    }

    /// The flag of the obligation, if it is raised for an event that an amnesty has answered.
    fn pardoned(&self, entry: &Entry, index: usize) -> Option<usize> {
        let Obligation { cell: Cell::Flag(flag), amnesty: Some(amnesty), .. } =
            self.plan().obligations[index]
        else {
            return None;
        };
        let is_raised = self.transitions.facts(entry.standing).flags[flag];
        (is_raised && self.in_row(entry, amnesty.date).0 < self.pardons[index]).then_some(flag)
    }

    /// What fails if the entry's value gets no further event.
    pub(super) fn owed_by(&self, entry: &Entry) -> Vec<Finding> {
        let plan = self.plan();
        let facts = self.transitions.facts(entry.standing);
        let finding = |check, reason, earlier| Finding {
            check,
            reason,
            earlier: Some(earlier),
            extreme: None,
        };
        let mut findings = Vec::new();
        for &(check, index) in &plan.lifecycles {
            let stage = facts.stages[index];
            if !plan.matchers[index].accepts(stage) && !plan.matchers[index].is_dead(stage) {
                findings.push(finding(check, Reason::Unfinished(index, stage), entry.latest));
            }
        }
        for (index, obligation) in plan.obligations.iter().enumerate() {
            if let Cell::Flag(flag) = obligation.cell
                && facts.flags[flag]
                && self.pardoned(entry, index).is_none()
            {
                findings.push(finding(
                    obligation.check,
                    Reason::Unanswered(index),
                    self.in_row(entry, flag),
                ));
            }
        }
        findings
    }

    /// What else fails if the trace ends.
    pub(super) fn owed_by_extremes(&self) -> impl Iterator<Item = Finding> {
        self.plan().obligations.iter().enumerate().filter_map(|(index, obligation)| {
            let extreme = match obligation.cell {
                Cell::Extreme(extreme) => extreme,
                Cell::Flag(_) => obligation.amnesty?.orphan,
            };
            self.sight.get(extreme).map(|_| Finding {
                check: obligation.check,
                reason: Reason::Unanswered(index),
                earlier: Some(self.extremes[extreme]),
                extreme: Some(extreme),
            })
        })
    }

    /// For a finding about a value that a reset has ended. If an amnesty can still mend it, this
    /// takes it over, and returns the extreme that is to have its value.
    pub(super) fn adopt(&mut self, finding: &Finding) -> Option<usize> {
        let Reason::Unanswered(index) = finding.reason else { return None };
        let orphan = self.plan().obligations[index].amnesty?.orphan;
        self.sight.set(orphan, Some(Ordering::Equal));
        self.extremes[orphan] = finding.earlier?;
        Some(orphan)
    }

    /// Drops the standings that no entry has any more, and the flags that an amnesty has answered.
    /// `for_each` must pass it every entry.
    pub(super) fn sweep(&mut self, for_each: impl FnOnce(&mut dyn FnMut(&mut Entry))) {
        let mut fresh = self.transitions.fresh();
        for_each(&mut |entry| {
            let mut facts = self.transitions.facts(entry.standing).clone();
            let obligations = 0..self.plan().obligations.len();
            obligations
                .filter_map(|index| self.pardoned(entry, index))
                .for_each(|flag| facts.flags[flag] = false);
            entry.standing = fresh.standing(&facts);
            if entry.is_new() {
                self.release(entry);
            }
        });
        self.transitions = fresh;
    }
}
