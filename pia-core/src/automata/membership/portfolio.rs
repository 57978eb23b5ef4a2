//! Several searches that take turns, if the first does not finish quickly. The first answer counts.
//!
//! A search is slow when it makes many choices before it meets the letters that decide. The search
//! of the time-reversed automaton meets those first. A search is also slow when its pebbles drift
//! apart and leave more and more unread between them. A *span-limited* search forbids that. It can
//! only accept, and starts over with a higher limit when it fails.
//!
//! The time-reversed automaton has the same words, so both of its answers count. The first search
//! is complete and gets a turn in every round, so the others can only bring the answer sooner.
//!
//! A shuffle of a random word with itself, for example, mostly has a run whose two copies stay
//! close. The first search may let one copy run far ahead on a wrong guess, where the span-limited
//! one turns back once the pebbles are 10 apart, then 14, then 19.

use std::sync::OnceLock;

use super::class_graph::ClassGraph;
use super::fast_paths::FastPaths;
use super::query::{Decision, InputWord, Wanted};
use super::readable::Readable;
use super::search::Searcher;
use super::time_reversal::time_reversed;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

pub(super) struct Portfolio {
    forwards: Searcher,
    /// The time-reversed automaton and its searcher. They are made on first use, and are `None` if
    /// they are too large.
    backwards: OnceLock<Option<(ClassGraph, Searcher)>>,
    paths: FastPaths,
}

impl Portfolio {
    const REVERSAL_STEPS: u64 = 2_000_000;
    /// The steps of the first turn, to which a share of the word's length is added.
    const FIRST_TURN: u64 = 2048;
    /// Turns grow until they have this many steps.
    const LONGEST_TURN: u64 = 1 << 16;
    /// The first limit of the span-limited search.
    const FIRST_SPAN: usize = 10;
    /// The longest word that gets a span-limited search.
    const SPAN_LIMITED_LETTERS: usize = 1 << 14;

    pub(super) fn new(
        moves: &ClassGraph,
        readable: Readable,
        paths: FastPaths,
        meter: &mut Meter,
    ) -> Result<Portfolio, GaveUp> {
        Ok(Portfolio {
            forwards: Searcher::new(moves, readable, paths, meter)?,
            backwards: OnceLock::new(),
            paths,
        })
    }

    fn backwards(&self, moves: &ClassGraph) -> Option<&(ClassGraph, Searcher)> {
        let make = |meter: &mut Meter| -> Result<_, GaveUp> {
            let moves = ClassGraph::new(&time_reversed(moves, meter)?, moves.classes, meter)?;
            let searcher = Searcher::new(&moves, Readable::new(&moves, meter)?, self.paths, meter)?;
            Ok((moves, searcher))
        };
        let budget = || Budget::default().with_steps(Self::REVERSAL_STEPS);
        let made = || self.paths.time_reversal.then(|| make(&mut budget().meter()).ok())?;
        self.backwards.get_or_init(made).as_ref()
    }

    pub(super) fn decide<L>(
        &self,
        moves: &ClassGraph,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let len = word.letters.len() as u64;
        let mut turn = if self.paths.eager_analysis { 1 } else { Self::FIRST_TURN + len / 16 };
        let mut first = match self.forwards.begin(moves, word, wanted, meter)? {
            Ok(search) => search,
            Err(cause) => return Ok(Err(cause)),
        };
        if let Some(decision) = first.resume(word, turn, meter)? {
            return Ok(decision);
        }
        let class = |letter: &L| Letter(moves.class((word.index)(letter)));
        let classes = InputWord { letters: word.letters, index: class };
        let mut second = None;
        if let Some((time_reversed, searcher)) = self.backwards(moves) {
            second = searcher
                .begin(time_reversed, &classes, wanted, meter)?
                .ok()
                .map(|at| (time_reversed, at));
        }
        let mut span_limited = None;
        let mut span = if self.paths.eager_analysis { 1 } else { Self::FIRST_SPAN };
        if self.paths.span_limited && word.letters.len() <= Self::SPAN_LIMITED_LETTERS {
            span_limited = self.forwards.begin(moves, word, wanted, meter)?.ok();
            if let Some(search) = &mut span_limited {
                search.restart_with_span(span);
            }
        }
        loop {
            // The two extra searches mostly succeed early or not at all, so their turns stay short.
            let side_turn = turn.min(Self::LONGEST_TURN / 4 + len);
            while let Some(search) = span_limited.as_mut().filter(|_| span < word.letters.len() / 4)
            {
                match search.resume(word, side_turn, meter)? {
                    Some(Ok(run)) => return Ok(Ok(run)),
                    Some(Err(_)) => span += span.div_ceil(3),
                    None => break,
                }
                search.restart_with_span(span);
            }
            if let Some((time_reversed, search)) = &mut second {
                match search.resume(&classes, side_turn, meter)? {
                    Some(Ok(run)) => return replayed(moves, word, &run, meter).map(Ok),
                    Some(Err(mut cause)) => {
                        cause.spell_out(moves.classes, |class| time_reversed.class(class));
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

/// Turns a run of the time-reversed automaton into a run of the original. An empty run, which
/// stands for a bare "yes", stays empty.
fn replayed<L>(
    moves: &ClassGraph,
    word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
    time_reversed: &Run,
    meter: &mut Meter,
) -> Result<Run, GaveUp> {
    let taken = |step: &Step| Some((&moves.moves[step.transition()?], step.position()?));
    let Some((last, _)) = time_reversed.steps().first().and_then(taken) else {
        return Ok(Run::default());
    };
    word.run(
        time_reversed.steps().iter().rev().filter_map(taken),
        &moves.nodes[last.effect.target],
        meter,
    )
}
