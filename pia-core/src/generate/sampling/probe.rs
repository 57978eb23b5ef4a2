//! Generates a useful part of a graph that is too large to generate whole.
//!
//! It starts from the path of one example. A probe then leaves a node that is known to lead to
//! acceptance, takes a few random edges, and searches its way back to such a node. The search
//! breaks ties the same way each time, so that probes tend to meet and form cycles, which long
//! words need. Nothing here can cause a wrong answer: it only chooses which nodes are expanded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::style::below;
use crate::automata::graph::{Explorer, Label, NodeId};
use crate::base::budget::{GaveUp, Meter};
use crate::generate::language::Event;

pub(super) struct Prober {
    max_len: usize,
    /// The nodes that are known to lead to acceptance, in the order they were found.
    anchors: Vec<NodeId>,
    /// For each of them, the fewest reads that are known to reach it.
    depths: FxHashMap<NodeId, usize>,
    rng: Rng,
}

/// A node that a search has reached, with the reads so far and the visit before it.
struct Visit {
    node: NodeId,
    depth: usize,
    parent: Option<usize>,
}

/// Checks the size of a search's own tables, which are gone before the graph's are.
fn require_room(bytes: usize, meter: &mut Meter) -> Result<(), GaveUp> {
    meter.scope(|meter| meter.hold(bytes))
}

impl Prober {
    pub(super) fn new(max_len: usize) -> Prober {
        let depths = FxHashMap::from_iter([(NodeId::START, 0)]);
        Prober { max_len, anchors: vec![NodeId::START], depths, rng: Rng::with_seed(0) }
    }

    /// Expands a path that reads `word` in the order of its turns; if `layered`, in its layers too.
    pub(super) fn follow(
        &mut self,
        word: &[Event],
        layered: bool,
        steps: u64,
        explorer: &mut Explorer,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let stop = meter.steps().saturating_add(steps);
        let mut order: Vec<usize> = (0..word.len()).collect();
        order.sort_by_key(|&position| word[position].turn);
        let mut visits = vec![Visit { node: NodeId::START, depth: 0, parent: None }];
        let mut todo = vec![(0, Vec::new(), 1)];
        let mut seen = FxHashSet::default();
        while let Some((visit, pebbles, layer)) = todo.pop().filter(|_| meter.steps() < stop) {
            let Visit { node, depth, .. } = visits[visit];
            let position = order.get(depth).copied();
            if position.is_none() && explorer.node(node).accepting {
                self.anchor(&visits, visit, meter)?;
                break;
            }
            let due = position.map_or(layer, |position| word[position].layer);
            let edges = explorer.expand(node, meter)?;
            meter.spend(1 + edges.len() / 4)?;
            require_room(visits.len() * (256 + 2 * size_of_val(&pebbles[..])), meter)?;
            for edge in edges {
                let layer = layer + u32::from(layered && edge.label == Label::NextLayer);
                let fits = match (edge.read, position) {
                    (None, _) => layer <= due,
                    (Some(read), Some(position)) => {
                        let gap = pebbles.partition_point(|&pebble| pebble < position);
                        (read.letter, usize::from(read.gap), layer)
                            == (word[position].letter, gap, due)
                    }
                    (Some(_), None) => false,
                };
                if fits {
                    meter.spend(8 + pebbles.len())?;
                    let mut pebbles = pebbles.clone();
                    let depth = depth + usize::from(edge.read.is_some());
                    edge.apply(&mut pebbles, position.unwrap_or(0));
                    if seen.insert((edge.target, depth, pebbles.clone(), layer)) {
                        todo.push((visits.len(), pebbles, layer));
                        visits.push(Visit { node: edge.target, depth, parent: Some(visit) });
                    }
                }
            }
        }
        Ok(())
    }

    /// Sends probes for about `steps` steps.
    pub(super) fn explore(
        &mut self,
        steps: u64,
        explorer: &mut Explorer,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let stop = meter.steps().saturating_add(steps);
        let mut latest = None;
        while meter.steps() < stop {
            let any = self.anchors[below(&mut self.rng, self.anchors.len())];
            let from = latest.filter(|_| self.rng.u8(..4) > 0).unwrap_or(any);
            // Most probes are brief, since a random edge often leads where nothing is accepted.
            let patience = 16 << self.rng.u32(..).trailing_zeros().min(12);
            latest = self.probe(from, patience, stop, explorer, meter)?;
        }
        Ok(())
    }

    /// Where the probe ended, if it found its way back within `patience` nodes.
    fn probe(
        &mut self,
        from: NodeId,
        patience: usize,
        stop: u64,
        explorer: &mut Explorer,
        meter: &mut Meter,
    ) -> Result<Option<NodeId>, GaveUp> {
        let mut visits = vec![Visit { node: from, depth: self.depths[&from], parent: None }];
        meter.spend(8)?;
        for last in 0..self.rng.u8(1..=3).into() {
            let edges = explorer.expand(visits[last].node, meter)?;
            if edges.is_empty() {
                return Ok(None);
            }
            // Among the edges for many letters, the one that opens a layer would seldom be taken.
            let opening = edges.iter().find(|edge| edge.label == Label::NextLayer);
            let edge = opening
                .filter(|_| self.rng.bool())
                .unwrap_or(&edges[below(&mut self.rng, edges.len())]);
            let depth = visits[last].depth + usize::from(edge.read.is_some());
            visits.push(Visit { node: edge.target, depth, parent: Some(last) });
        }
        let mut queue = BinaryHeap::from([(Reverse(0), visits.len() - 1)]);
        let mut seen = FxHashSet::default();
        while let Some((_, visit)) =
            queue.pop().filter(|_| seen.len() < patience && meter.steps() < stop)
        {
            let Visit { node, depth, .. } = visits[visit];
            if depth > self.max_len || !seen.insert(node) {
                continue;
            }
            if explorer.node(node).accepting
                || self.depths.contains_key(&node) && node != NodeId::START
            {
                self.anchor(&visits, visit, meter)?;
                return Ok(Some(node));
            }
            let edges = explorer.expand(node, meter)?.len();
            meter.spend(4 + 2 * edges)?;
            require_room(visits.len() * 96, meter)?;
            for edge in explorer.edges(node).iter().filter(|edge| !seen.contains(&edge.target)) {
                let known = self.depths.contains_key(&edge.target);
                let estimate =
                    if known { 0 } else { 1 + u64::from(explorer.estimate(edge.target)) };
                queue.push((Reverse(estimate), visits.len()));
                let depth = depth + usize::from(edge.read.is_some());
                visits.push(Visit { node: edge.target, depth, parent: Some(visit) });
            }
        }
        Ok(None)
    }

    /// Notes the nodes on the way to `last`.
    fn anchor(&mut self, visits: &[Visit], last: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        for visit in
            std::iter::successors(Some(&visits[last]), |visit| Some(&visits[visit.parent?]))
        {
            let known = self.depths.len();
            let depth = self.depths.entry(visit.node).or_insert(visit.depth);
            *depth = visit.depth.min(*depth);
            if self.depths.len() > known {
                meter.hold(48)?;
                self.anchors.push(visit.node);
            }
        }
        Ok(())
    }
}
