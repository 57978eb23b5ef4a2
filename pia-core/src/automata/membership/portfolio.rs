//! Several searches that take turns, once the first is in trouble. The first answer counts.
//!
//! A search is slow when it makes many choices before it meets the letters that decide. The search
//! of the rewound automaton meets those first. It is also slow when its pebbles drift apart and
//! leave more and more unread between them. A *narrow* search forbids that; it can only accept, and
//! starts over with more room when it fails.
//!
//! The rewound automaton has the same words, so both of its answers count. The first search is
//! complete and gets a turn in every round, so the others can only bring the answer sooner.
//!
//! A shuffle of a random word with itself, for example, mostly has a run whose two copies stay
//! close. The first search may let one copy run far ahead on a wrong guess, where the narrow one
//! turns back once the pebbles are 10 apart, then 14, then 19.

use std::sync::OnceLock;

use super::class_graph::ClassGraph;
use super::residuals::Residuals;
use super::rewind::rewound;
use super::search::Searcher;
use super::{Decision, FastPaths, Goal, InputWord};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

pub(super) struct Portfolio {
    forwards: Searcher,
    /// Made on first use; `None` if it is too large.
    backwards: OnceLock<Option<(ClassGraph, Searcher)>>,
    paths: FastPaths,
}

impl Portfolio {
    const REWIND_STEPS: u64 = 2_000_000;
    /// The steps of the first turn, beyond a share of the word's length, and of the longest turn.
    const FIRST_TURN: u64 = 2048;
    const LONGEST_TURN: u64 = 1 << 16;
    const FIRST_SPAN: usize = 10;
    /// The longest word that gets a narrow search.
    const NARROW_LETTERS: usize = 1 << 14;

    pub(super) fn new(
        moves: &ClassGraph,
        residuals: Residuals,
        paths: FastPaths,
        meter: &mut Meter,
    ) -> Result<Portfolio, GaveUp> {
        Ok(Portfolio {
            forwards: Searcher::new(moves, residuals, paths, meter)?,
            backwards: OnceLock::new(),
            paths,
        })
    }

    fn backwards(&self, moves: &ClassGraph) -> Option<&(ClassGraph, Searcher)> {
        let make = |meter: &mut Meter| -> Result<_, GaveUp> {
            let moves = ClassGraph::new(&rewound(moves, meter)?, moves.classes, meter)?;
            let searcher =
                Searcher::new(&moves, Residuals::new(&moves, meter)?, self.paths, meter)?;
            Ok((moves, searcher))
        };
        let budget = || Budget::default().with_steps(Self::REWIND_STEPS);
        let made = || self.paths.rewind.then(|| make(&mut budget().meter()).ok())?;
        self.backwards.get_or_init(made).as_ref()
    }

    pub(super) fn decide<L>(
        &self,
        moves: &ClassGraph,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let len = word.letters.len() as u64;
        let mut turn = if self.paths.impatient { 1 } else { Self::FIRST_TURN + len / 16 };
        let mut first = match self.forwards.begin(moves, word, goal, meter)? {
            Ok(session) => session,
            Err(cause) => return Ok(Err(cause)),
        };
        if let Some(decision) = first.resume(word, turn, meter)? {
            return Ok(decision);
        }
        let class = |letter: &L| Letter(moves.class((word.index)(letter)));
        let classes = InputWord { letters: word.letters, index: class };
        let mut second = None;
        if let Some((rewound, searcher)) = self.backwards(moves) {
            second = searcher.begin(rewound, &classes, goal, meter)?.ok().map(|at| (rewound, at));
        }
        let mut narrow = None;
        let mut span = if self.paths.impatient { 1 } else { Self::FIRST_SPAN };
        if self.paths.narrow && word.letters.len() <= Self::NARROW_LETTERS {
            narrow = self.forwards.begin(moves, word, goal, meter)?.ok();
            narrow.iter_mut().for_each(|session| session.narrow(span));
        }
        loop {
            // What the others can find sooner, they mostly find soon.
            let side_turn = turn.min(Self::LONGEST_TURN / 4 + len);
            while let Some(session) = narrow.as_mut().filter(|_| span < word.letters.len() / 4) {
                match session.resume(word, side_turn, meter)? {
                    Some(Ok(run)) => return Ok(Ok(run)),
                    Some(Err(_)) => span += span.div_ceil(3),
                    None => break,
                }
                session.narrow(span);
            }
            if let Some((rewound, session)) = &mut second {
                match session.resume(&classes, side_turn, meter)? {
                    Some(Ok(run)) => return replayed(moves, word, &run, meter).map(Ok),
                    Some(Err(mut cause)) => {
                        cause.spell_out(moves.classes, |class| rewound.class(class));
                        return Ok(Err(cause));
                    }
                    None => {}
                }
            }
            turn = turn.max(Self::LONGEST_TURN.min(turn + turn.div_ceil(4)));
            if let Some(decision) = first.resume(word, turn, meter)? {
                return Ok(decision);
            }
        }
    }
}

/// The run that a run of the rewound automaton stands for. One without steps stays so.
fn replayed<L>(
    moves: &ClassGraph,
    word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
    rewound: &Run,
    meter: &mut Meter,
) -> Result<Run, GaveUp> {
    let taken = |step: &Step| Some((&moves.moves[step.transition()?], step.position()?));
    let Some((last, _)) = rewound.steps().first().and_then(taken) else {
        return Ok(Run::default());
    };
    word.run(
        rewound.steps().iter().rev().filter_map(taken),
        &moves.nodes[last.effect.target],
        meter,
    )
}
