//! When a value is live. [`Controls::with_overlap`](super::Controls::with_overlap) defines it.

use std::sync::Arc;

use crate::api::logic::Formula;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::generate::language::Event;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::term::{Comparison, Relation, Rules, Shape, Var};
use crate::prove::solve::Solver;
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

#[derive(Default)]
pub(super) struct Lives {
    /// Those of `each value` that see keyed letters. Beside each, by stage: whether it is not the
    /// start, and some letter leads on to another.
    patterns: Vec<(Arc<Matcher>, Vec<bool>)>,
    /// The letters that nothing can follow on their value, if that was worked out.
    finals: Bits,
}

/// One value, after some of its events.
pub(super) struct Life<'a> {
    lives: &'a Lives,
    stages: Vec<DfaState>,
    latest: Option<Letter>,
}

impl Lives {
    pub(super) fn new(rules: &Rules) -> Lives {
        let keyed = |matcher: &Matcher| matcher.named().any(|l| rules.roles.of(l) == Role::Keyed);
        let patterns = rules.shapes.iter().filter_map(Shape::lifecycle).filter(|life| keyed(life));
        let with_open_stages = |matcher: &Arc<Matcher>| {
            let rows = matcher.states().zip(matcher.table.chunks(matcher.width));
            let open = rows.map(|(stage, row)| {
                stage != DfaState::START
                    && row.iter().any(|&to| to != stage && !matcher.is_dead(to))
            });
            (Arc::clone(matcher), open.collect())
        };
        Lives { patterns: patterns.map(with_open_stages).collect(), finals: Bits::default() }
    }

    /// Asks the solver for the final letters, which only a limit on overlap is worth.
    pub(super) fn find_finals(
        &mut self,
        formula: &Formula,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if !self.patterns.is_empty() {
            return Ok(());
        }
        let alphabet = formula.alphabet();
        for letter in alphabet.indices().filter(|&l| alphabet.roles.of(l) == Role::Keyed) {
            let mut builder = Formula::builder(alphabet);
            let first = builder.letter(&letter, Var::X);
            let same = builder.related(Var::X, Relation::Value(Comparison::Equal), Var::Y);
            let later = builder.related(Var::X, Relation::Position(Comparison::Less), Var::Y);
            let pair = builder.and([first, same, later]);
            let followed = builder.exists(Var::Y, pair);
            let somewhere = builder.exists(Var::X, followed);
            builder.rule("followed", somewhere);
            let question = builder.build().expect("the sentence is closed and shallow");
            let rules = Arc::new(Rulebook::new(formula.rules.followed_by(&question.rules)));
            meter.spend(rules.shapes.len())?;
            if meter
                .scope(|meter| Solver::new(&rules).model(&rules.all_true(), false, meter))?
                .is_none()
            {
                self.finals.insert(letter.index());
            }
        }
        Ok(())
    }

    pub(super) fn start(&self) -> Life<'_> {
        Life { lives: self, stages: vec![DfaState::START; self.patterns.len()], latest: None }
    }

    /// The most values that are live after one event, by the plain definition.
    pub(super) fn overlap(&self, events: &[Event], roles: &Roles) -> usize {
        let stretches = events.split(|event| roles.of(event.letter) == Role::Reset);
        let most = stretches.map(|stretch| {
            let mut keyed: Vec<_> =
                (0..stretch.len()).filter(|&at| stretch[at].layer > 0).collect();
            keyed.sort_by_key(|&at| stretch[at].layer);
            let mut changes = vec![0_isize; stretch.len()];
            let mut life = self.start();
            for positions in keyed.chunk_by(|&a, &b| stretch[a].layer == stretch[b].layer) {
                life.restart();
                let mut was_live = false;
                for &at in positions {
                    life.push(stretch[at].letter);
                    let is_live = life.is_live(Some(&at) == positions.last());
                    changes[at] = isize::from(is_live) - isize::from(was_live);
                    was_live = is_live;
                }
            }
            let loads = changes.into_iter().scan(0, |load, change| {
                *load += change;
                Some(load.unsigned_abs())
            });
            loads.max().unwrap_or(0)
        });
        most.max().unwrap_or(0)
    }
}

impl Life<'_> {
    /// Goes on to another value.
    pub(super) fn restart(&mut self) {
        self.stages.fill(DfaState::START);
        self.latest = None;
    }

    /// An event that a pattern does not allow leaves it where it is, as a refused call would.
    pub(super) fn push(&mut self, letter: Letter) {
        self.latest = Some(letter);
        for (stage, (matcher, _)) in self.stages.iter_mut().zip(&self.lives.patterns) {
            let next = matcher.step(*stage, letter);
            if !matcher.is_dead(next) {
                *stage = next;
            }
        }
    }

    /// `ended` is whether the value has no further event.
    pub(super) fn is_live(&self, ended: bool) -> bool {
        let Lives { patterns, finals } = self.lives;
        let Some(latest) = self.latest else { return false };
        if patterns.is_empty() {
            if finals.is_empty() { !ended } else { !finals.contains(latest.index()) }
        } else if ended {
            self.stages.iter().zip(patterns).any(|(stage, (_, open))| open[stage.index()])
        } else {
            self.stages.iter().any(|&stage| stage != DfaState::START)
        }
    }
}
