//! A circuit that keeps the column of each gate, and works out anew only what a change reaches.
//!
//! Long conjunctions and disjunctions become balanced trees. So a leaf that stands in one of a
//! thousand clauses costs about ten gates.

use std::collections::BTreeSet;

use super::circuit::{Circuit, connect};
use crate::base::budget::{GaveUp, Meter};
use crate::model::term::Shape;

/// Its nodes are the leaves and then the gates. Each comes after its parts, and the root is last.
pub(super) struct Incremental<'a> {
    blocks: usize,
    leaves: usize,
    /// A negation has its part twice.
    gates: Vec<(&'a Shape, [usize; 2])>,
    /// For each node, the gates that it is a part of.
    readers: Vec<Vec<usize>>,
    /// The columns of all nodes, one after another.
    columns: Vec<u64>,
    /// The gates with a part that has changed since they were worked out.
    stale: BTreeSet<usize>,
}

impl<'a> Incremental<'a> {
    /// Columns have this many blocks, and those of the leaves start empty.
    pub(super) fn new(
        circuit: &Circuit<'a>,
        blocks: usize,
        meter: &mut Meter,
    ) -> Result<Incremental<'a>, GaveUp> {
        let leaves = circuit.leaves.len();
        let mut gates = Vec::new();
        let mut nodes: Vec<usize> = (0..leaves).collect();
        for &(shape, ref parts) in &circuit.gates {
            let mut level: Vec<usize> = parts.iter().map(|&part| nodes[part]).collect();
            level.resize(level.len().max(2), level[0]);
            while level.len() > 1 {
                let join = |pair: &[usize]| match *pair {
                    [left, right] => {
                        gates.push((shape, [left, right]));
                        leaves + gates.len() - 1
                    }
                    _ => pair[0],
                };
                level = level.chunks(2).map(join).collect();
            }
            nodes.push(level[0]);
        }
        let len = leaves + gates.len();
        meter.hold(len * (128 + 8 * blocks))?;
        meter.spend(len * (4 + blocks / 16))?;
        let mut readers = vec![Vec::new(); len];
        for (gate, (_, parts)) in gates.iter().enumerate() {
            parts.iter().for_each(|&part| readers[part].push(gate));
        }
        let columns = vec![0; len * blocks];
        let stale = (0..gates.len()).collect();
        Ok(Incremental { blocks, leaves, gates, readers, columns, stale })
    }

    /// The column of a leaf, to be changed.
    pub(super) fn leaf(&mut self, leaf: usize) -> &mut [u64] {
        self.stale.extend(&self.readers[leaf]);
        &mut self.columns[leaf * self.blocks..][..self.blocks]
    }

    /// The column of the root, for the leaves as they are.
    pub(super) fn root(&mut self, meter: &mut Meter) -> Result<&[u64], GaveUp> {
        let blocks = self.blocks;
        while let Some(gate) = self.stale.pop_first() {
            let node = self.leaves + gate;
            let (shape, [left, right]) = self.gates[gate];
            meter.spend(2 + self.readers[node].len() + blocks / 16)?;
            let (earlier, rest) = self.columns.split_at_mut(node * blocks);
            let parts = earlier[left * blocks..].iter().zip(&earlier[right * blocks..]);
            let mut changed = false;
            for (block, (&left, &right)) in rest[..blocks].iter_mut().zip(parts) {
                let truths = connect(shape, left, right);
                changed |= truths != *block;
                *block = truths;
            }
            if changed {
                self.stale.extend(&self.readers[node]);
            }
        }
        Ok(&self.columns[self.columns.len() - blocks..])
    }
}
