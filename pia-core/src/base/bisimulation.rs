//! Which nodes of a labelled graph no sequence of steps can tell apart.
//!
//! Blocks of nodes are split until the nodes of each block have the same steps into blocks. Only
//! nodes with a successor that has changed its block are looked at again. The largest part of a
//! split block keeps its number, so a node changes its block at most log n times.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::budget::{GaveUp, Meter};
use crate::base::numbering::numbered;

/// The class of each node. Nodes of different colours are in different classes. An edge is its
/// source, its label and its target. Classes are numbered in the order of their first nodes.
pub(crate) fn classes<Colour: Hash + Eq, Label: Hash + Eq>(
    colours: impl Iterator<Item = Colour>,
    edges: impl Iterator<Item = (usize, Label, usize)>,
    meter: &mut Meter,
) -> Result<Vec<usize>, GaveUp> {
    let mut partition = Partition::new(numbered(colours));
    let nodes = partition.block.len();
    let mut leaving = vec![Vec::new(); nodes];
    let mut entering = vec![Vec::new(); nodes];
    let mut labels = FxHashMap::default();
    meter.scope(|meter| {
        meter.hold(160 * nodes)?;
        for (from, label, to) in edges {
            meter.spend(2)?;
            meter.hold(32)?;
            let next = labels.len() as u32;
            leaving[from].push((*labels.entry(label).or_insert(next), to as u32));
            entering[to].push(from as u32);
        }
        let mut doubtful: Vec<u32> = (0..nodes as u32).collect();
        while !doubtful.is_empty() {
            let mut signed = Vec::with_capacity(doubtful.len());
            for node in doubtful.drain(..).map(|node| node as usize) {
                meter.spend(8 + leaving[node].len())?;
                let step = |&(label, to): &(u32, u32)| {
                    u64::from(label) << 32 | partition.block[to as usize] as u64
                };
                let mut steps: Vec<u64> = leaving[node].iter().map(step).collect();
                steps.sort_unstable();
                steps.dedup();
                signed.push((partition.block[node], steps, node));
            }
            signed.sort_unstable();
            for block in signed.chunk_by(|a, b| a.0 == b.0) {
                let alike = block.chunk_by(|a, b| a.1 == b.1);
                let parts = alike.map(|part| part.iter().map(|entry| entry.2).collect());
                for moved in partition.split(block[0].0, parts.collect()) {
                    meter.spend(1 + entering[moved].len() / 2)?;
                    doubtful.extend(&entering[moved]);
                }
            }
            doubtful.sort_unstable();
            doubtful.dedup();
        }
        Ok(numbered(partition.block.into_iter()))
    })
}

struct Partition {
    /// The number of the block that each node is in.
    block: Vec<usize>,
    /// The index of each node in its block's list of members.
    place: Vec<usize>,
    members: Vec<Vec<usize>>,
}

impl Partition {
    fn new(block: Vec<usize>) -> Partition {
        let mut members = vec![Vec::new(); block.iter().max().map_or(0, |last| last + 1)];
        let mut place = Vec::with_capacity(block.len());
        for (node, &block) in block.iter().enumerate() {
            place.push(members[block].len());
            members[block].push(node);
        }
        Partition { block, place, members }
    }

    /// Splits a block into `parts` and the rest, and returns the nodes that are in new blocks.
    /// The rest differs from every part, because it has no step into a block of the last round.
    fn split(&mut self, block: usize, mut parts: Vec<Vec<usize>>) -> Vec<usize> {
        let rest = &mut self.members[block];
        for &node in parts.iter().flatten() {
            let place = self.place[node];
            rest.swap_remove(place);
            if let Some(&other) = rest.get(place) {
                self.place[other] = place;
            }
        }
        let largest = parts.iter_mut().max_by_key(|part| part.len());
        if let Some(largest) = largest.filter(|part| part.len() > rest.len()) {
            std::mem::swap(largest, rest);
            rest.iter().enumerate().for_each(|(place, &node)| self.place[node] = place);
        }
        let moved = parts.concat();
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            for (place, &node) in part.iter().enumerate() {
                (self.block[node], self.place[node]) = (self.members.len(), place);
            }
            self.members.push(part);
        }
        moved
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::base::budget::Budget;

    #[test]
    fn agrees_with_refining_all_nodes_in_every_round() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut merged = 0;
        for _ in 0..1000 {
            let nodes = rng.usize(1..14);
            let colours: Vec<bool> = (0..nodes).map(|_| rng.u8(..5) == 0).collect();
            let edges: Vec<_> = (0..rng.usize(..2 * nodes))
                .map(|_| (rng.usize(..nodes), rng.u8(..4) == 0, rng.usize(..nodes)))
                .collect();
            let mut expected = numbered(colours.iter());
            for _ in 0..nodes {
                let steps = |node| {
                    let leaving = edges.iter().filter(|edge| edge.0 == node);
                    leaving.map(|edge| (edge.1, expected[edge.2])).collect::<BTreeSet<_>>()
                };
                expected = numbered((0..nodes).map(|node| (expected[node], steps(node))));
            }
            let meter = &mut Budget::default().meter();
            assert_eq!(classes(colours.iter(), edges.into_iter(), meter).unwrap(), expected);
            merged += usize::from(!expected.contains(&(nodes - 1)));
        }
        assert!(merged > 300, "{merged}");
    }

    #[test]
    fn a_long_chain_takes_linear_work() {
        let meter = &mut Budget::default().with_steps(50 * 5000).meter();
        let chain = (1..5000).map(|node| (node - 1, (), node));
        assert!(classes((0..5000).map(|_| ()), chain, meter).unwrap().into_iter().eq(0..5000));
    }
}
