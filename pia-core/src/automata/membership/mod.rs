//! Whether an automaton accepts a word.
//!
//! Membership is NP-hard, but on most automata that people write it takes linear time, because the
//! automaton is analysed once, on first use. One that reads in one direction runs as a DFA. Any
//! other gets a search whose moves are mostly forced, and whose dead ends are explained by linear
//! conditions on the letter counts. Only an automaton too large to analyse gets the plain search.
//!
//! | DfaState | Modules |
//! |---|---|
//! | Once for an automaton | [`class_graph`] simplifies it, [`residuals`] says what each gap can hold, [`move_table`] compiles its moves |
//! | Deciding a word | [`scan`] if it reads in one direction, else a [`portfolio`] of [`search`]es, one on the automaton that [`rewind`] makes; [`mod@reference`] if it is too large |
//! | The state of a search | [`partial_run`], on a [`board`] with a [`tally`] |
//! | After a dead end | [`invariants`], which [`hull`] and [`lattice`] work out from the graph of [`segments`], and which are checked on a [`stretch`] |
//!
//! A "yes" is right because a search takes only moves that the definition allows. A "no" is right
//! because each module that cuts off runs shows why none of them accepts. The rest only orders the
//! search, and `docs/membership.md` names the benchmark row that needs each such guess.
//!
//! The examples use `DYCK`, which reads a `[` anywhere with the pebble `p`, then a `]` to the right
//! of `p`, and so on in turn. They count positions from 1, as the board does.

mod board;
mod class_graph;
mod hull;
mod ids;
mod invariants;
mod lattice;
mod move_table;
mod partial_run;
mod portfolio;
mod reference;
mod rejection;
mod residuals;
mod rewind;
mod scan;
mod search;
mod segments;
mod stretch;
mod tally;
#[cfg(test)]
mod tests;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use class_graph::{ClassGraph, ClassMove, ClassNode};
use portfolio::Portfolio;
use rejection::Refutation;
pub use rejection::Rejection;
use residuals::Residuals;
use scan::Scan;

use crate::automata::acceptor::Acceptor;
use crate::automata::graph::Graph;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Alphabet;
use crate::words::alphabet::Letter;

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Yes or no. The decision's run is empty, and its cause may be vague.
    Answer,
    Run,
}

type Decision = Result<Run, Refutation>;

/// A word in the caller's own letters, so that a scan needs no copy.
struct InputWord<'a, L, F> {
    letters: &'a [L],
    index: F,
}

impl<L, F: Fn(&L) -> Letter> InputWord<'_, L, F> {
    fn at(&self, position: usize) -> Letter {
        (self.index)(&self.letters[position])
    }

    fn indices(&self) -> Vec<Letter> {
        self.letters.iter().map(&self.index).collect()
    }

    /// The run that takes each move at its position, and then ends at `last`.
    fn run<'m>(
        &self,
        path: impl Iterator<Item = (&'m ClassMove, usize)>,
        last: &ClassNode,
        meter: &mut Meter,
    ) -> Result<Run, GaveUp> {
        meter.hold(size_of::<Step>() * self.letters.len())?;
        let mut steps = Vec::with_capacity(self.letters.len());
        for (step, position) in path {
            let before = steps.len();
            step.push_steps(self.at(position), position, &mut steps);
            let silent = steps.len() - before - 1;
            meter.spend(silent / 8)?;
            meter.hold(2 * size_of::<Step>() * silent)?;
        }
        steps.extend(last.last_steps());
        Ok(steps.into())
    }
}

/// The fast paths in use. The tests switch them off in turn.
#[derive(Clone, Copy, Debug)]
struct FastPaths {
    scan: bool,
    sprint: bool,
    rewind: bool,
    narrow: bool,
    counts: bool,
    cuts: bool,
    memory: bool,
    /// Analyse at the first dead end, however short the word.
    impatient: bool,
}

impl FastPaths {
    const ALL: FastPaths = FastPaths {
        scan: true,
        sprint: true,
        rewind: true,
        narrow: true,
        counts: true,
        cuts: true,
        memory: true,
        impatient: false,
    };
}

enum Decider {
    Scan(Scan),
    Turn(Box<Portfolio>),
}

struct Analysis {
    letters: usize,
    moves: ClassGraph,
    decider: Decider,
}

impl Analysis {
    /// `graph` must be trimmed.
    fn new(
        graph: &Graph,
        letters: usize,
        paths: FastPaths,
        meter: &mut Meter,
    ) -> Result<Analysis, GaveUp> {
        let moves = ClassGraph::new(graph, letters, meter)?;
        let residuals = Residuals::new(&moves, meter)?;
        let decider = match Scan::new(&moves, &residuals, meter)?.filter(|_| paths.scan) {
            Some(scan) => Decider::Scan(scan),
            None => Decider::Turn(Box::new(Portfolio::new(&moves, residuals, paths, meter)?)),
        };
        Ok(Analysis { letters, moves, decider })
    }

    fn decide<L>(
        &self,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let mut decision = match &self.decider {
            Decider::Scan(scan) => scan.decide(&self.moves, word, goal, meter)?,
            Decider::Turn(portfolio) => portfolio.decide(&self.moves, word, goal, meter)?,
        };
        if let (Err(cause), Goal::Run) = (&mut decision, goal) {
            cause.spell_out(self.letters, |letter| self.moves.class(letter));
        }
        Ok(decision)
    }
}

/// What membership works out about an automaton once; `None` if the automaton is too large.
struct Preparation(Option<Analysis>);

impl Preparation {
    /// Like [`Acceptor::small_graph`], the plan has a budget of its own.
    const STEPS: u64 = 20_000_000;

    fn new(acceptor: &Acceptor) -> Preparation {
        let meter = &mut Budget::default().with_steps(Self::STEPS).meter();
        let analyse =
            |graph: &Arc<Graph>| Analysis::new(graph, acceptor.letters, FastPaths::ALL, meter).ok();
        Preparation(acceptor.small_graph().and_then(analyse))
    }
}

/// An automaton with its [`Preparation`], which is worked out on first use.
pub(crate) struct Recognizer {
    acceptor: Acceptor,
    plan: OnceLock<Preparation>,
}

impl Deref for Recognizer {
    type Target = Acceptor;

    fn deref(&self) -> &Acceptor {
        &self.acceptor
    }
}

impl Recognizer {
    /// The steps that the plain search gets on a large automaton, before a larger analysis is
    /// tried.
    const PLAIN_STEPS: u64 = 20_000_000;
    /// The steps for that analysis.
    const LARGE_PLAN_STEPS: u64 = 100_000_000;

    pub(crate) fn new(acceptor: Acceptor) -> Recognizer {
        Recognizer { acceptor, plan: OnceLock::new() }
    }

    /// [`Recognizer::accepts`] for a word in the caller's own letters.
    pub(crate) fn accepts_as<L>(
        &self,
        word: &[L],
        alphabet: &Alphabet<L>,
        meter: &mut Meter,
    ) -> Result<bool, GaveUp> {
        let word = InputWord { letters: word, index: |letter: &L| alphabet.index(letter) };
        Ok(self.decide(&word, Goal::Answer, meter)?.is_ok())
    }

    /// An accepting run on `word`, or why there is none.
    pub(crate) fn run<L>(
        &self,
        word: &[L],
        alphabet: &Alphabet<L>,
        meter: &mut Meter,
    ) -> Result<Result<Run, Rejection>, GaveUp> {
        let word = InputWord { letters: word, index: |letter: &L| alphabet.index(letter) };
        let decision = self.decide(&word, Goal::Run, meter)?;
        Ok(decision.map_err(|cause| Rejection::new(&cause, &alphabet.untyped(), &word.indices())))
    }

    /// Whether `word` is accepted.
    pub(crate) fn accepts(&self, word: &[Letter], meter: &mut Meter) -> Result<bool, GaveUp> {
        let word = InputWord { letters: word, index: |letter: &Letter| *letter };
        Ok(self.decide(&word, Goal::Answer, meter)?.is_ok())
    }

    fn decide<L>(
        &self,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        meter.scope(|meter| match &self.plan.get_or_init(|| Preparation::new(self)).0 {
            Some(analysis) => analysis.decide(word, goal, meter),
            None => self.decide_without_plan(&word.indices(), goal, meter),
        })
    }

    fn decide_without_plan(
        &self,
        word: &[Letter],
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let plain = |meter: &mut Meter| {
            let run = reference::search(&mut self.graph_for(word.len(), meter)?, word, meter)?;
            Ok(run.ok_or(Refutation::Exhausted(None)))
        };
        if let Some(decision) = meter.attempt(Self::PLAIN_STEPS, plain)? {
            return Ok(decision);
        }
        let analyse = |meter: &mut Meter| {
            Analysis::new(&self.whole_graph(meter)?, self.letters, FastPaths::ALL, meter)
        };
        match meter.attempt(Self::LARGE_PLAN_STEPS, analyse)? {
            Some(analysis) => {
                analysis.decide(&InputWord { letters: word, index: |l: &Letter| *l }, goal, meter)
            }
            None => plain(meter),
        }
    }
}
