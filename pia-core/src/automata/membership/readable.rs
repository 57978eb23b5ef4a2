//! What can still happen after each node, worked out backwards from acceptance.
//!
//! A run must read every position. So a gap can only hold letters that some later move reads in
//! it, and a gap that is never read again must be empty. That alone forces most moves.
//!
//! The sets are the least that are closed under every move, so by induction on the rest of a run
//! they hold every letter that it reads. In `COPY`, nothing is read to the left of the pebble in
//! the first half again. That gap has no classes, so the pebble can only move to the next position.

use std::collections::VecDeque;

use super::class_graph::{ClassGraph, ClassMove};
use super::ids::ClassNodeId;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::base::components::components;

/// What later moves can do with the unread letters of one gap.
#[derive(Clone, Default)]
pub(super) struct ReadableInGap {
    /// The classes that they can read.
    pub(super) classes: Bits,
    /// Whether they can leave a pebble among them. If not, their order does not matter.
    pub(super) split: bool,
}

impl ReadableInGap {
    /// Adds what `other` allows, and returns whether that changed anything.
    fn add(&mut self, other: &ReadableInGap) -> bool {
        let news = !other.classes.is_subset(&self.classes) || other.split && !self.split;
        self.classes.add(&other.classes);
        self.split |= other.split;
        news
    }
}

/// What the rest of a run can still read, from each node.
pub(super) struct Readable {
    /// Indexed by node and then by gap.
    pub(super) gaps: Vec<Vec<ReadableInGap>>,
    /// The strongly connected component of each node.
    component: Vec<usize>,
}

impl Readable {
    pub(super) fn new(moves: &ClassGraph, meter: &mut Meter) -> Result<Readable, GaveUp> {
        meter.spend(moves.moves.len())?;
        let targets = |node| {
            moves.leaving(ClassNodeId::at(node)).iter().map(|step| step.effect.target.index())
        };
        let component = components(moves.nodes.len(), targets);
        Ok(Readable { gaps: gaps(moves, meter)?, component })
    }

    /// Whether a run can take the move more than once.
    pub(super) fn repeats(&self, step: &ClassMove) -> bool {
        self.component[step.source] == self.component[step.effect.target]
    }
}

fn gaps(moves: &ClassGraph, meter: &mut Meter) -> Result<Vec<Vec<ReadableInGap>>, GaveUp> {
    let count: usize = moves.nodes.iter().map(|node| node.pebbles + 1).sum();
    meter.hold(count * (size_of::<ReadableInGap>() + moves.classes / 8))?;
    let mut gaps: Vec<Vec<ReadableInGap>> =
        moves.nodes.iter().map(|node| vec![ReadableInGap::default(); node.pebbles + 1]).collect();
    let mut todo: VecDeque<ClassNodeId> = moves.node_ids().rev().collect();
    let mut waiting = vec![true; gaps.len()];
    while let Some(node) = todo.pop_front() {
        waiting[node] = false;
        let after = gaps[node].clone();
        for &index in &moves.nodes[node].entering {
            let ClassMove { source, class, effect, .. } = &moves.moves[index];
            meter.spend(gaps[*source].len() * (1 + moves.classes / 512))?;
            let mut read = ReadableInGap { classes: Bits::single(*class), split: effect.placed };
            for side in effect.sides() {
                read.add(&after[side]);
            }
            for (number, gap) in gaps[*source].iter_mut().enumerate() {
                let inside = effect.gaps().contains(&number);
                if gap.add(if inside { &read } else { &after[effect.gap_after(number)] })
                    && !std::mem::replace(&mut waiting[*source], true)
                {
                    todo.push_back(*source);
                }
            }
        }
    }
    Ok(gaps)
}
