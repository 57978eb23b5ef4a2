//! Whether an automaton accepts a word.
//!
//! Membership is NP-hard, but on most automata that people write it takes linear time, because the
//! automaton is analysed once, on first use. One that reads in one direction runs as a DFA. Any
//! other gets a search whose moves are mostly forced, and whose dead ends are explained by linear
//! conditions on the letter counts. Only an automaton too large to analyse gets the plain search.

mod board;
mod hull;
mod invariants;
mod lattice;
mod moves;
mod outlook;
mod phases;
mod program;
mod race;
mod reference;
mod regions;
mod rejection;
mod rewind;
mod scan;
mod search;
mod tally;
#[cfg(test)]
mod tests;
mod walk;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use moves::{Move, Moves, Node};
use outlook::Outlook;
use race::Race;
use rejection::Cause;
pub use rejection::Rejection;
use scan::Scan;

use crate::base::budget::{Budget, GaveUp, Meter};
use crate::engines::acceptor::Acceptor;
use crate::engines::graph::Graph;
use crate::model::run::{Run, Step};
use crate::words::alphabet::Alphabet;
use crate::words::alphabet::Letter;

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Yes or no. The verdict's run is empty, and its cause may be vague.
    Answer,
    Run,
}

type Verdict = Result<Run, Cause>;

/// A word in the caller's own letters, so that a scan needs no copy.
struct Word<'a, L, F> {
    letters: &'a [L],
    index: F,
}

impl<L, F: Fn(&L) -> Letter> Word<'_, L, F> {
    fn at(&self, position: usize) -> Letter {
        (self.index)(&self.letters[position])
    }

    fn indices(&self) -> Vec<Letter> {
        self.letters.iter().map(&self.index).collect()
    }

    /// The run that takes each move at its position, and then ends at `last`.
    fn run<'m>(
        &self,
        path: impl Iterator<Item = (&'m Move, usize)>,
        last: &Node,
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
struct Paths {
    scan: bool,
    sprint: bool,
    rewind: bool,
    narrow: bool,
    phases: bool,
    counts: bool,
    cuts: bool,
    memory: bool,
    /// Analyse at the first dead end, however short the word.
    impatient: bool,
}

impl Paths {
    const ALL: Paths = Paths {
        scan: true,
        sprint: true,
        rewind: true,
        narrow: true,
        phases: true,
        counts: true,
        cuts: true,
        memory: true,
        impatient: false,
    };
}

enum Strategy {
    Scan(Scan),
    Search(Box<Race>),
}

struct Analysis {
    letters: usize,
    moves: Moves,
    strategy: Strategy,
}

impl Analysis {
    /// `graph` must be trimmed.
    fn new(
        graph: &Graph,
        letters: usize,
        paths: Paths,
        meter: &mut Meter,
    ) -> Result<Analysis, GaveUp> {
        let moves = Moves::new(graph, letters, meter)?;
        let outlook = Outlook::new(&moves, meter)?;
        let strategy = match Scan::new(&moves, &outlook, meter)?.filter(|_| paths.scan) {
            Some(scan) => Strategy::Scan(scan),
            None => Strategy::Search(Box::new(Race::new(&moves, outlook, paths, meter)?)),
        };
        Ok(Analysis { letters, moves, strategy })
    }

    fn decide<L>(
        &self,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        let mut verdict = match &self.strategy {
            Strategy::Scan(scan) => scan.decide(&self.moves, word, goal, meter)?,
            Strategy::Search(race) => race.decide(&self.moves, word, goal, meter)?,
        };
        if let (Err(cause), Goal::Run) = (&mut verdict, goal) {
            cause.spell_out(self.letters, |letter| self.moves.class(letter));
        }
        Ok(verdict)
    }
}

/// What membership works out about an automaton once; `None` if the automaton is too large.
struct Plan(Option<Analysis>);

impl Plan {
    /// Like [`Acceptor::small_graph`], the plan has a budget of its own.
    const STEPS: u64 = 20_000_000;

    fn new(acceptor: &Acceptor) -> Plan {
        let meter = &mut Budget::default().with_steps(Self::STEPS).meter();
        let analyse =
            |graph: &Arc<Graph>| Analysis::new(graph, acceptor.letters, Paths::ALL, meter).ok();
        Plan(acceptor.small_graph().and_then(analyse))
    }
}

/// An automaton with its [`Plan`], which is worked out on first use.
pub(crate) struct Recognizer {
    acceptor: Acceptor,
    plan: OnceLock<Plan>,
}

impl Deref for Recognizer {
    type Target = Acceptor;

    fn deref(&self) -> &Acceptor {
        &self.acceptor
    }
}

impl Recognizer {
    /// The steps that the plain search gets on a large automaton, before a larger analysis is tried.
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
        let word = Word { letters: word, index: |letter: &L| alphabet.index(letter) };
        Ok(self.decide(&word, Goal::Answer, meter)?.is_ok())
    }

    /// An accepting run on `word`, or why there is none.
    pub(crate) fn run<L>(
        &self,
        word: &[L],
        alphabet: &Alphabet<L>,
        meter: &mut Meter,
    ) -> Result<Result<Run, Rejection>, GaveUp> {
        let word = Word { letters: word, index: |letter: &L| alphabet.index(letter) };
        let verdict = self.decide(&word, Goal::Run, meter)?;
        Ok(verdict.map_err(|cause| Rejection::new(&cause, &alphabet.untyped(), &word.indices())))
    }

    /// Whether `word` is accepted.
    pub(crate) fn accepts(&self, word: &[Letter], meter: &mut Meter) -> Result<bool, GaveUp> {
        let word = Word { letters: word, index: |letter: &Letter| *letter };
        Ok(self.decide(&word, Goal::Answer, meter)?.is_ok())
    }

    fn decide<L>(
        &self,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        meter.scope(|meter| match &self.plan.get_or_init(|| Plan::new(self)).0 {
            Some(analysis) => analysis.decide(word, goal, meter),
            None => self.decide_without_plan(&word.indices(), goal, meter),
        })
    }

    fn decide_without_plan(
        &self,
        word: &[Letter],
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        let plain = |meter: &mut Meter| {
            let run = reference::search(&mut self.graph_for(word.len(), meter)?, word, meter)?;
            Ok(run.ok_or(Cause::Exhausted(None)))
        };
        if let Some(verdict) = meter.attempt(Self::PLAIN_STEPS, plain)? {
            return Ok(verdict);
        }
        let analyse = |meter: &mut Meter| {
            Analysis::new(&self.whole_graph(meter)?, self.letters, Paths::ALL, meter)
        };
        match meter.attempt(Self::LARGE_PLAN_STEPS, analyse)? {
            Some(analysis) => {
                analysis.decide(&Word { letters: word, index: |l: &Letter| *l }, goal, meter)
            }
            None => plain(meter),
        }
    }
}
