//! Pebble-intervals automata.
//!
//! An [`Automaton`] is either plain, with a [`Definition`], or generated on demand, as a formula's
//! translation is. Every operation works on both.

mod arrangements;
mod builder;
mod definition;
mod distance;
mod draft;
mod emptiness;
mod liveness;
mod naming;
mod order;
mod run;
mod search;
mod simplify;
#[cfg(test)]
mod tests;
mod usage;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use builder::Builder;
pub use definition::{Definition, Move, Pebble, State, Transition};
pub(crate) use draft::{Draft, Product};
pub use run::*;
pub use usage::{Usage, Use};

use crate::budget::Meter;
use crate::graph::{Explorer, Graph};
use crate::held::Held;
use crate::{Alphabet, Budget, GaveUp, Letter};

/// A pebble-intervals automaton over letters of type `L`.
///
/// It reads each position of a word once, in any order. Clones share their tables.
pub struct Automaton<L = Letter> {
    pub(crate) alphabet: Alphabet<L>,
    pub(crate) machine: Held<Machine>,
}

/// An automaton without its letter type, with what is worked out about it once.
pub(crate) struct Machine {
    pub(crate) letters: usize,
    pub(crate) body: Body,
    small_graph: OnceLock<Option<Arc<Graph>>>,
    pub(crate) plan: OnceLock<crate::membership::Plan>,
}

pub(crate) enum Body {
    Plain(Arc<Definition>),
    Generated(Box<dyn Blueprint>),
}

/// An accepted word and an accepting run on it.
pub(crate) type Accepted = (Vec<Letter>, Run);

/// The recipe of an automaton whose states are generated on demand.
pub(crate) trait Blueprint: Send + Sync {
    /// The automaton's graph. It may leave out what no word of at most `max_len` letters uses.
    fn explore(&self, max_len: Option<usize>, meter: &mut Meter) -> Result<Explorer, GaveUp>;

    /// An accepted word, with the fewest letters if it is to be `shortest`; `None` if there is none.
    fn witness(&self, shortest: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp>;
}

impl Machine {
    /// The steps that go into [`Machine::small_graph`].
    const SMALL_GRAPH_STEPS: u64 = 5_000_000;

    pub(crate) fn new(letters: usize, body: Body) -> Machine {
        Machine { letters, body, small_graph: OnceLock::new(), plan: OnceLock::new() }
    }

    /// A generated automaton whose whole graph was worked out at build time.
    pub(crate) fn with_graph(self, graph: Graph) -> Machine {
        Machine { small_graph: OnceLock::from(Some(Arc::new(graph))), ..self }
    }

    /// The graph, generated on demand.
    pub(crate) fn explore(
        &self,
        max_len: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Explorer, GaveUp> {
        match &self.body {
            Body::Plain(definition) => arrangements::explore(definition, meter),
            Body::Generated(blueprint) => blueprint.explore(max_len, meter),
        }
    }

    /// The whole graph, trimmed and merged. Edges keep their labels.
    pub(crate) fn whole_graph(&self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        self.explore(None, meter)?.finish(meter)?.reduced(meter)
    }

    /// [`Machine::whole_graph`] if that is cheap. It has a budget of its own, so that no call's
    /// outcome depends on whether an earlier call has already paid for it.
    pub(crate) fn small_graph(&self) -> Option<&Arc<Graph>> {
        let meter = || Budget::default().with_steps(Self::SMALL_GRAPH_STEPS).meter();
        self.small_graph.get_or_init(|| self.whole_graph(&mut meter()).ok().map(Arc::new)).as_ref()
    }
}

impl<L> Automaton<L> {
    /// `definition` must be well formed.
    pub(crate) fn plain(alphabet: &Alphabet<L>, definition: Definition) -> Automaton<L> {
        Automaton::of_body(alphabet, Body::Plain(Arc::new(definition)))
    }

    pub(crate) fn generated(
        alphabet: &Alphabet<L>,
        blueprint: impl Blueprint + 'static,
    ) -> Automaton<L> {
        Automaton::of_body(alphabet, Body::Generated(Box::new(blueprint)))
    }

    fn of_body(alphabet: &Alphabet<L>, body: Body) -> Automaton<L> {
        Automaton {
            alphabet: alphabet.clone(),
            machine: Held::new(Machine::new(alphabet.len(), body)),
        }
    }

    /// The automaton's alphabet.
    pub fn alphabet(&self) -> &Alphabet<L> {
        &self.alphabet
    }

    /// The states and transitions; `None` if they are generated on demand.
    pub fn definition(&self) -> Option<&Definition> {
        match &self.machine.body {
            Body::Plain(definition) => Some(definition),
            Body::Generated(_) => None,
        }
    }

    /// The same automaton with [`Letter`] as its letter type.
    pub fn untyped(&self) -> Automaton {
        Automaton { alphabet: self.alphabet.untyped(), machine: self.machine.clone() }
    }
}

impl<L> Clone for Automaton<L> {
    fn clone(&self) -> Self {
        Automaton { alphabet: self.alphabet.clone(), machine: self.machine.clone() }
    }
}

/// Compares alphabets and definitions, not languages. A generated automaton equals only its clones.
impl<L> PartialEq for Automaton<L> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet
            && (Arc::ptr_eq(self.machine.shared(), other.machine.shared())
                || self.definition().is_some_and(|mine| Some(mine) == other.definition()))
    }
}

impl<L> Eq for Automaton<L> {}

impl<L> fmt::Debug for Automaton<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Automaton")
            .field("alphabet", &self.alphabet)
            .field("definition", &self.definition())
            .finish()
    }
}
