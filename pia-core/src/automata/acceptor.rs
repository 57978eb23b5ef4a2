//! An automaton without its letter type: written out, or generated on demand.

use std::sync::{Arc, OnceLock};

use crate::automata::graph::{Explorer, Graph, Label};
use crate::automata::plain::{self, Draft};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::definition::Definition;
use crate::model::run::Accepted;

/// An automaton without its letter type, with what is worked out about it once.
pub(crate) struct Acceptor {
    /// The size of the alphabet.
    pub(crate) letters: usize,
    pub(crate) body: Body,
    /// The result of [`Acceptor::small_graph`], once it has been asked for.
    small_graph: OnceLock<Option<Arc<Graph>>>,
}

pub(crate) enum Body {
    Plain(Arc<Definition>),
    Generated(Box<dyn LazyAutomaton>),
}

/// An automaton whose states are generated on demand.
pub(crate) trait LazyAutomaton: Send + Sync {
    /// The automaton's graph. It may leave out what no word of at most `max_len` letters uses.
    fn explore(&self, max_len: Option<usize>, meter: &mut Meter) -> Result<Explorer, GaveUp>;

    /// An accepted word, with the fewest letters if it is to be `shortest`; `None` if there is
    /// none.
    fn witness(&self, shortest: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp>;
}

impl Acceptor {
    /// The most steps that [`Acceptor::small_graph`] may take.
    const SMALL_GRAPH_STEPS: u64 = 5_000_000;

    pub(crate) fn new(letters: usize, body: Body) -> Acceptor {
        Acceptor { letters, body, small_graph: OnceLock::new() }
    }

    /// A generated automaton whose whole graph was worked out at build time.
    pub(crate) fn with_graph(self, graph: Arc<Graph>) -> Acceptor {
        Acceptor { small_graph: OnceLock::from(Some(graph)), ..self }
    }

    /// The graph, generated on demand.
    pub(crate) fn explore(
        &self,
        max_len: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Explorer, GaveUp> {
        match &self.body {
            Body::Plain(definition) => plain::explore(definition, meter),
            Body::Generated(lazy) => lazy.explore(max_len, meter),
        }
    }

    /// The whole graph, trimmed and merged. Edges keep their labels.
    pub(crate) fn whole_graph(&self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        self.explore(None, meter)?.finish(meter)?.reduced(meter)
    }

    /// [`Acceptor::whole_graph`] if that is cheap. It has a budget of its own, so that no call's
    /// outcome depends on whether an earlier call has already paid for it.
    pub(crate) fn small_graph(&self) -> Option<&Arc<Graph>> {
        let meter = || Budget::default().with_steps(Self::SMALL_GRAPH_STEPS).meter();
        self.small_graph.get_or_init(|| self.whole_graph(&mut meter()).ok().map(Arc::new)).as_ref()
    }

    /// A graph with every run on words of `len` letters.
    pub(crate) fn graph_for(&self, len: usize, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        match self.small_graph() {
            Some(graph) => Ok(Explorer::new(Arc::clone(graph))),
            None => self.explore(Some(len), meter),
        }
    }

    /// An accepted word, with the fewest letters if it is to be `shortest`.
    pub(crate) fn witness(
        &self,
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Accepted>, GaveUp> {
        meter.scope(|meter| match &self.body {
            Body::Plain(definition) => plain::witness(&Draft::of(definition), shortest, meter),
            Body::Generated(lazy) => lazy.witness(shortest, meter),
        })
    }

    /// A draft with the automaton's language.
    pub(crate) fn draft(&self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        if let Body::Plain(definition) = &self.body {
            meter.spend(definition.transitions.len())?;
            return Ok(Draft::of(definition));
        }
        meter.scope(|meter| {
            let mut graph = self.explore(None, meter)?.finish(meter)?;
            // A plain automaton has no labels, and without them more nodes merge.
            graph.edges.iter_mut().flatten().for_each(|edge| edge.label = Label::None);
            let graph = graph.reduced(meter)?;
            plain::named(&graph, meter)?.compacted(meter)
        })
    }
}
