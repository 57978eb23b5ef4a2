//! Several searches that take turns, once the first is in trouble. The first answer counts.
//!
//! A search is slow when it makes many choices before it meets the letters that decide. The search
//! of the rewound automaton meets those first. It is also slow when its pebbles drift apart and
//! leave more and more unread between them. A *narrow* search forbids that; it can only accept, and
//! starts over with more room when it fails.

use std::sync::OnceLock;

use super::moves::Moves;
use super::outlook::Outlook;
use super::rewind::rewound;
use super::search::Engine;
use super::{Goal, Paths, Verdict, Word};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

pub(super) struct Race {
    forwards: Engine,
    /// Made on first use; `None` if it is too large.
    backwards: OnceLock<Option<(Moves, Engine)>>,
    paths: Paths,
}

impl Race {
    const REWIND_STEPS: u64 = 2_000_000;
    /// The steps of the first turn, beyond a share of the word's length, and of the longest turn.
    const FIRST_TURN: u64 = 2048;
    const LONGEST_TURN: u64 = 1 << 16;
    const FIRST_SPAN: usize = 10;
    /// The longest word that gets a narrow search.
    const NARROW_LETTERS: usize = 1 << 14;

    pub(super) fn new(
        moves: &Moves,
        outlook: Outlook,
        paths: Paths,
        meter: &mut Meter,
    ) -> Result<Race, GaveUp> {
        Ok(Race {
            forwards: Engine::new(moves, outlook, paths, meter)?,
            backwards: OnceLock::new(),
            paths,
        })
    }

    fn backwards(&self, moves: &Moves) -> Option<&(Moves, Engine)> {
        let make = |meter: &mut Meter| -> Result<_, GaveUp> {
            let moves = Moves::new(&rewound(moves, meter)?, moves.classes, meter)?;
            let engine = Engine::new(&moves, Outlook::new(&moves, meter)?, self.paths, meter)?;
            Ok((moves, engine))
        };
        let budget = || Budget::default().with_steps(Self::REWIND_STEPS);
        let made = || self.paths.rewind.then(|| make(&mut budget().meter()).ok())?;
        self.backwards.get_or_init(made).as_ref()
    }

    pub(super) fn decide<L>(
        &self,
        moves: &Moves,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        let len = word.letters.len() as u64;
        let mut turn = if self.paths.impatient { 1 } else { Self::FIRST_TURN + len / 16 };
        let mut first = match self.forwards.begin(moves, word, goal, meter)? {
            Ok(session) => session,
            Err(cause) => return Ok(Err(cause)),
        };
        if let Some(verdict) = first.resume(word, turn, meter)? {
            return Ok(verdict);
        }
        let class = |letter: &L| Letter(moves.class((word.index)(letter)));
        let classes = Word { letters: word.letters, index: class };
        let mut second = None;
        if let Some((rewound, engine)) = self.backwards(moves) {
            second = engine.begin(rewound, &classes, goal, meter)?.ok().map(|at| (rewound, at));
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
            if let Some(verdict) = first.resume(word, turn, meter)? {
                return Ok(verdict);
            }
        }
    }
}

/// The run that a run of the rewound automaton stands for. One without steps stays so.
fn replayed<L>(
    moves: &Moves,
    word: &Word<'_, L, impl Fn(&L) -> Letter>,
    rewound: &Run,
    meter: &mut Meter,
) -> Result<Run, GaveUp> {
    let taken = |step: &Step| Some((&moves.moves[step.transition()?], step.position()?));
    let Some((last, _)) = rewound.steps().first().and_then(taken) else {
        return Ok(Run::default());
    };
    word.run(rewound.steps().iter().rev().filter_map(taken), &moves.nodes[last.shape.target], meter)
}
