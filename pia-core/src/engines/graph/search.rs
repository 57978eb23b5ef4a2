//! Finding an accepting path with the fewest letters, while generating only the nodes before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Edge, Explorer, NodeId};
use crate::base::budget::{GaveUp, Meter};

/// The best known way to a node.
#[derive(Clone, Copy)]
struct Way {
    letters: u32,
    from: NodeId,
    edge: u32,
}

impl Explorer {
    /// A path from the start to an accepting node that reads as few letters as possible.
    pub(crate) fn shortest_path(
        &mut self,
        meter: &mut Meter,
    ) -> Result<Option<Vec<&Edge>>, GaveUp> {
        let mut ways = vec![Some(Way { letters: 0, from: NodeId::START, edge: 0 })];
        let mut queue = BinaryHeap::from([Reverse((0, NodeId::START))]);
        while let Some(Reverse((letters, node))) = queue.pop() {
            if ways[node.index()].is_some_and(|way| way.letters < letters) {
                continue;
            }
            if self.node(node).accepting {
                let mut path = Vec::new();
                let mut at = node;
                while let Some(way) = ways[at.index()].filter(|_| at != NodeId::START) {
                    path.push(&self.edges(way.from)[way.edge as usize]);
                    at = way.from;
                }
                path.reverse();
                return Ok(Some(path));
            }
            self.expand(node, meter)?;
            ways.resize(self.known(), None);
            for (index, edge) in (0..).zip(self.edges(node)) {
                meter.spend(1)?;
                let letters = letters + u32::from(edge.read.is_some());
                let way = &mut ways[edge.target.index()];
                if way.is_none_or(|way| letters < way.letters) {
                    meter.spend(4)?;
                    meter.hold(64)?;
                    *way = Some(Way { letters, from: node, edge: index });
                    queue.push(Reverse((letters, edge.target)));
                }
            }
        }
        Ok(None)
    }
}
