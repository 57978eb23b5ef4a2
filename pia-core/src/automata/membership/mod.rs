//! Whether an automaton accepts a word.
//!
//! Membership is NP-hard, but on most automata that people write it takes linear time, because the
//! automaton is analysed once, on first use. One that reads in one direction runs as a DFA. Any
//! other gets a search whose moves are mostly forced, and whose dead ends are explained by linear
//! conditions on the letter counts. Only an automaton too large to analyse gets the plain search.
//!
//! | When | Modules |
//! |---|---|
//! | Once for an automaton | [`class_graph`] simplifies it, [`readable`] says what each gap can hold, [`move_table`] compiles its moves |
//! | Deciding a word | [`dfa`] if it reads in one direction, else a [`portfolio`] of [`search`]es, one of them on its [`time_reversal`]; [`mod@reference`] if it is too large |
//! | During a search | A [`partial_run`] on an [`indexed_word`], with [`unread_counts`] |
//! | After a dead end | [`invariants`], which [`convex_hull`] and [`lattice`] work out from the graph of [`segments`], and which [`prefix_sums`] checks |
//!
//! A "yes" is right because a search takes only moves that the definition allows. A "no" is right
//! because each module that cuts off runs shows why none of them accepts. The rest only orders the
//! search, and `docs/membership.md` names the benchmark row that needs each such guess.
//!
//! The examples use `DYCK`, which reads a `[` anywhere with the pebble `p`, then a `]` to the right
//! of `p`, and so on in turn. They count positions from 1, as [`indexed_word`] does.

mod class_graph;
mod convex_hull;
mod dfa;
mod fast_paths;
mod ids;
mod indexed_word;
mod invariants;
mod lattice;
mod move_table;
mod partial_run;
mod portfolio;
mod prefix_sums;
mod query;
mod readable;
mod reference;
mod rejection;
mod search;
mod segments;
#[cfg(test)]
mod tests;
mod time_reversal;
mod unread_counts;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use class_graph::ClassGraph;
use dfa::OneWayDfa;
use fast_paths::FastPaths;
use portfolio::Portfolio;
use query::{Decision, InputWord, Wanted};
use readable::Readable;
use rejection::Refutation;
pub use rejection::Rejection;

use crate::automata::acceptor::Acceptor;
use crate::automata::graph::Graph;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::{Alphabet, Letter};

enum Decider {
    OneWayDfa(OneWayDfa),
    Search(Box<Portfolio>),
}

/// What is worked out about an automaton before any word is decided.
struct Analysis {
    /// The size of the alphabet.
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
        let readable = Readable::new(&moves, meter)?;
        let decider = match OneWayDfa::new(&moves, &readable, meter)?.filter(|_| paths.dfa) {
            Some(dfa) => Decider::OneWayDfa(dfa),
            None => Decider::Search(Box::new(Portfolio::new(&moves, readable, paths, meter)?)),
        };
        Ok(Analysis { letters, moves, decider })
    }

    fn decide<L>(
        &self,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let mut decision = match &self.decider {
            Decider::OneWayDfa(dfa) => dfa.decide(&self.moves, word, wanted, meter)?,
            Decider::Search(portfolio) => portfolio.decide(&self.moves, word, wanted, meter)?,
        };
        if let (Err(cause), Wanted::Run) = (&mut decision, wanted) {
            cause.spell_out(self.letters, |letter| self.moves.class(letter));
        }
        Ok(decision)
    }
}

/// What membership works out about an automaton once; `None` if the automaton is too large.
struct Preparation(Option<Analysis>);

impl Preparation {
    /// The analysis has a budget of its own, like [`Acceptor::small_graph`], so that no call's
    /// outcome depends on the calls before it.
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
        Ok(self.decide(&word, Wanted::Answer, meter)?.is_ok())
    }

    /// An accepting run on `word`, or why there is none.
    pub(crate) fn run<L>(
        &self,
        word: &[L],
        alphabet: &Alphabet<L>,
        meter: &mut Meter,
    ) -> Result<Result<Run, Rejection>, GaveUp> {
        let word = InputWord { letters: word, index: |letter: &L| alphabet.index(letter) };
        let decision = self.decide(&word, Wanted::Run, meter)?;
        Ok(decision.map_err(|cause| Rejection::new(&cause, &alphabet.untyped(), &word.indices())))
    }

    /// Whether `word` is accepted.
    pub(crate) fn accepts(&self, word: &[Letter], meter: &mut Meter) -> Result<bool, GaveUp> {
        let word = InputWord { letters: word, index: |letter: &Letter| *letter };
        Ok(self.decide(&word, Wanted::Answer, meter)?.is_ok())
    }

    fn decide<L>(
        &self,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        meter.scope(|meter| match &self.plan.get_or_init(|| Preparation::new(self)).0 {
            Some(analysis) => analysis.decide(word, wanted, meter),
            None => self.decide_without_plan(&word.indices(), wanted, meter),
        })
    }

    fn decide_without_plan(
        &self,
        word: &[Letter],
        wanted: Wanted,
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
                analysis.decide(&InputWord { letters: word, index: |l: &Letter| *l }, wanted, meter)
            }
            None => plain(meter),
        }
    }
}
