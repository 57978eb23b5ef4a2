//! Finding an accepting path with the fewest letters, while generating only the nodes before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Edge, Explorer, NodeId};
use crate::base::budget::{GaveUp, Meter};

/// The last edge of the best known path to a node.
#[derive(Clone, Copy)]
struct Arrival {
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
        let mut arrivals = vec![Some(Arrival { letters: 0, from: NodeId::START, edge: 0 })];
        let mut queue = BinaryHeap::from([Reverse((0, NodeId::START))]);
        while let Some(Reverse((letters, node))) = queue.pop() {
            if arrivals[node.index()].is_some_and(|arrival| arrival.letters < letters) {
                continue;
            }
            if self.node(node).accepting {
                let mut path = Vec::new();
                let mut at = node;
                while let Some(arrival) = arrivals[at.index()].filter(|_| at != NodeId::START) {
                    path.push(&self.edges(arrival.from)[arrival.edge as usize]);
                    at = arrival.from;
                }
                path.reverse();
                return Ok(Some(path));
            }
            self.expand(node, meter)?;
            arrivals.resize(self.known(), None);
            for (index, edge) in (0..).zip(self.edges(node)) {
                meter.spend(1)?;
                let letters = letters + u32::from(edge.read.is_some());
                let arrival = &mut arrivals[edge.target.index()];
                if arrival.is_none_or(|arrival| letters < arrival.letters) {
                    meter.spend(4)?;
                    meter.hold(64)?;
                    *arrival = Some(Arrival { letters, from: node, edge: index });
                    queue.push(Reverse((letters, edge.target)));
                }
            }
        }
        Ok(None)
    }
}
