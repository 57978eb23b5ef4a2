//! The one form in which algorithms meet an automaton: a graph whose pebbles have only an order.
//!
//! A node with `k` pebbles cuts the word into the gaps `0..=k`. An edge may put a new pebble on an
//! unread position in one gap, and then lifts some pebbles. Every path is the run of some word,
//! because a gap can always be given one more letter. The words of an automaton are those of the
//! paths from the start to an accepting node.
//!
//! # Example
//!
//! Well-nested brackets have two nodes. The start has no pebble and accepts. Its edge reads `[` in
//! gap 0 and keeps the pebble. From there one edge reads `]` in gap 1, right of the pebble, and
//! lifts both. Going round twice builds `[]`, and then puts a second pair anywhere, such as `[[]]`.

mod reduce;
mod replay;
#[cfg(any(test, feature = "paper"))]
mod search;

pub(crate) use replay::replay;

use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

/// A node's place in its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    /// The start node, which has no pebbles.
    pub(crate) const START: NodeId = NodeId(0);

    pub(crate) const fn at(index: usize) -> NodeId {
        NodeId(index as u32)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) pebbles: u16,
    pub(crate) accepting: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Read {
    pub(crate) letter: Letter,
    /// The number of pebbles to the left of the position.
    pub(crate) gap: u16,
}

/// What an edge stands for in the automaton that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    /// A transition of a plain automaton, by its place in the definition.
    Transition(u32),
    /// A silent step after which the positions read have the next higher data value.
    NextLayer,
    None,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) read: Option<Read>,
    /// The pebbles that are lifted, ascending, by their place once the new pebble is among them.
    pub(crate) lifted: Box<[u16]>,
    pub(crate) target: NodeId,
    pub(crate) label: Label,
}

impl Edge {
    /// Takes the edge on a list with one entry per pebble. `placed` is the new pebble's entry.
    pub(crate) fn apply<T>(&self, pebbles: &mut Vec<T>, placed: T) {
        if let Some(read) = self.read {
            pebbles.insert(read.gap.into(), placed);
        }
        for &place in self.lifted.iter().rev() {
            pebbles.remove(place.into());
        }
    }

    /// The memory that the edge takes, with the allocator's share.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Edge>() + if self.lifted.is_empty() { 0 } else { 32 + 2 * self.lifted.len() }
    }
}

/// A whole graph. Both lists are indexed by node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Vec<Edge>>,
}

/// Generates a graph on demand. It numbers nodes from [`NodeId::START`] on, without gaps, and
/// accounts for its own tables on the meter.
pub(crate) trait Source: Send + Sync {
    fn node(&self, id: NodeId) -> Node;

    /// The edges that leave a node. After an error the source is still usable.
    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp>;

    /// A guess at the work left before acceptance, to guide a search. It is no bound.
    fn estimate(&self, _id: NodeId) -> u32 {
        0
    }
}

impl Source for std::sync::Arc<Graph> {
    fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    fn expand(&mut self, id: NodeId, _meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        Ok(self.edges[id.index()].clone())
    }
}

/// The part of a graph that has been generated so far.
pub(crate) struct Explorer {
    source: Box<dyn Source>,
    /// One entry for each node that is known. It is `None` until the node is expanded.
    edges: Vec<Option<Vec<Edge>>>,
}

impl Explorer {
    pub(crate) fn new(source: impl Source + 'static) -> Explorer {
        Explorer { source: Box::new(source), edges: vec![None] }
    }

    /// The number of nodes known so far.
    pub(crate) fn known(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.source.node(id)
    }

    pub(crate) fn estimate(&self, id: NodeId) -> u32 {
        self.source.estimate(id)
    }

    /// The edges that leave a node, generated on first use.
    pub(crate) fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<&[Edge], GaveUp> {
        if self.edges[id.index()].is_none() {
            let mut edges = self.source.expand(id, meter)?;
            debug_assert!(edges.iter().all(|edge| self.fits(id, edge)));
            edges.shrink_to_fit();
            meter.spend(1 + edges.len())?;
            meter.hold(64 + edges.iter().map(Edge::bytes).sum::<usize>())?;
            let known =
                edges.iter().map(|edge| edge.target.index() + 1).fold(self.known(), usize::max);
            self.edges.resize(known, None);
            self.edges[id.index()] = Some(edges);
        }
        Ok(self.edges(id))
    }

    /// Whether the edge reads in a gap of its source and leaves as many pebbles as its target has.
    fn fits(&self, from: NodeId, edge: &Edge) -> bool {
        let pebbles = self.node(from).pebbles;
        let placed = usize::from(pebbles) + usize::from(edge.read.is_some());
        edge.read.is_none_or(|read| read.gap <= pebbles)
            && edge.lifted.is_sorted_by(|a, b| a < b)
            && placed == edge.lifted.len() + usize::from(self.node(edge.target).pebbles)
    }

    /// The edges that leave a node; none before it is expanded.
    pub(crate) fn edges(&self, id: NodeId) -> &[Edge] {
        self.edges[id.index()].as_deref().unwrap_or_default()
    }

    /// Generates the rest of the graph.
    pub(crate) fn finish(mut self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        let mut nodes = Vec::new();
        while nodes.len() < self.known() {
            let id = NodeId::at(nodes.len());
            self.expand(id, meter)?;
            nodes.push(self.node(id));
        }
        Ok(Graph { nodes, edges: self.edges.into_iter().map(Option::unwrap_or_default).collect() })
    }
}
