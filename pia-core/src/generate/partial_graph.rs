//! The part of a graph that words of some length can use.
//!
//! A run on `n` letters stays among the nodes that are at most `n` reads from the start, so those
//! are generated first. Whatever part is generated, its accepting paths are paths of the whole.

use std::ops::{Bound, RangeBounds, RangeInclusive};

use super::language::Language;
use super::length_graph::{Filter, LengthGraph};
use crate::automata::graph::{Explorer, Graph, NodeId};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

/// The same lengths, with `usize::MAX` for no end.
pub(super) fn inclusive(lengths: &impl RangeBounds<usize>) -> RangeInclusive<usize> {
    let first = match lengths.start_bound() {
        Bound::Included(&first) => Some(first),
        Bound::Excluded(before) => before.checked_add(1),
        Bound::Unbounded => Some(0),
    };
    let last = match lengths.end_bound() {
        Bound::Included(&last) => Some(last),
        Bound::Excluded(after) => after.checked_sub(1),
        Bound::Unbounded => Some(usize::MAX),
    };
    let (first, last) = first.zip(last).unwrap_or((1, 0));
    first..=last
}

/// A breadth-first search that can be taken up again.
pub(super) struct PartialGraph {
    pub(super) explorer: Explorer,
    /// The nodes that fewer reads reach are expanded.
    depth: usize,
    /// Nodes that `depth` reads reach, and nodes that one more does.
    level: Vec<NodeId>,
    next_level: Vec<NodeId>,
    visited: Bits,
}

impl PartialGraph {
    /// A partial graph that is good for words of at most `max_len` letters.
    pub(super) fn new(
        language: &Language,
        max_len: usize,
        meter: &mut Meter,
    ) -> Result<PartialGraph, GaveUp> {
        let explorer = language.explore(max_len, meter)?;
        let level = vec![NodeId::START];
        Ok(PartialGraph {
            explorer,
            depth: 0,
            level,
            next_level: Vec::new(),
            visited: Bits::default(),
        })
    }

    pub(super) fn is_whole(&self) -> bool {
        self.level.is_empty() && self.next_level.is_empty()
    }

    /// Whether it has every run on `len` letters.
    pub(super) fn covers(&self, len: usize) -> bool {
        self.depth > len || self.is_whole()
    }

    /// Goes on until it [covers](PartialGraph::covers) `len`, or for about `steps` steps.
    pub(super) fn expand(
        &mut self,
        len: usize,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let stop = meter.steps().saturating_add(steps);
        while !self.covers(len) && meter.steps() < stop {
            let Some(node) = self.level.pop() else {
                std::mem::swap(&mut self.level, &mut self.next_level);
                self.depth += 1;
                continue;
            };
            if self.visited.insert(node.index()) {
                let edges = self.explorer.expand(node, meter)?;
                meter.spend(1 + edges.len() / 4)?;
                for edge in edges.iter().filter(|edge| !self.visited.contains(edge.target.index()))
                {
                    let level =
                        if edge.read.is_some() { &mut self.next_level } else { &mut self.level };
                    level.push(edge.target);
                }
            }
        }
        Ok(())
    }

    /// What has been generated so far, with the nodes that are not expanded as dead ends.
    pub(super) fn length_graph(
        &self,
        filter: &Filter,
        meter: &mut Meter,
    ) -> Result<LengthGraph, GaveUp> {
        let graph = meter.scope(|meter| {
            let mut known = Graph { nodes: Vec::new(), edges: Vec::new() };
            for node in (0..self.explorer.known()).map(NodeId::at) {
                let edges = self.explorer.edges(node);
                meter.spend(1 + edges.len())?;
                meter.hold(64 + edges.iter().map(|edge| edge.bytes()).sum::<usize>())?;
                known.nodes.push(self.explorer.node(node));
                let allowed = edges.iter().filter(|edge| {
                    edge.read.is_none_or(|read| !filter.banned.contains(read.letter.index()))
                });
                known.edges.push(allowed.cloned().collect());
            }
            LengthGraph::new(&known.reduced(meter)?, filter, meter)
        })?;
        meter.hold(graph.bytes)?;
        Ok(graph)
    }
}
