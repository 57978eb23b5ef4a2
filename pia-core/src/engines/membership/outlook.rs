//! What can still happen after each node, worked out backwards from acceptance.
//!
//! A run must read every position. So a gap can only hold letters that some later move reads in
//! it, and a gap that is never read again must be empty. That alone forces most moves.

use std::collections::VecDeque;

use super::moves::{Move, Moves};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::base::components::components;

/// What later moves can do with the unread letters of one gap.
#[derive(Clone, Default)]
pub(super) struct Gap {
    /// The classes that they can read.
    pub(super) classes: Bits,
    /// Whether they can leave a pebble among them. If not, their order does not matter.
    pub(super) split: bool,
}

impl Gap {
    /// Whether that changed anything.
    fn add(&mut self, other: &Gap) -> bool {
        let news = !other.classes.is_subset(&self.classes) || other.split && !self.split;
        self.classes.add(&other.classes);
        self.split |= other.split;
        news
    }
}

/// Each list is by node.
pub(super) struct Outlook {
    pub(super) gaps: Vec<Vec<Gap>>,
    /// The fewest and the most letters that a run can still read; `u32::MAX` for no limit.
    pub(super) fewest: Vec<u32>,
    pub(super) most: Vec<u32>,
    /// Equal for nodes that can reach each other.
    component: Vec<usize>,
}

impl Outlook {
    pub(super) fn new(moves: &Moves, meter: &mut Meter) -> Result<Outlook, GaveUp> {
        meter.spend(moves.moves.len())?;
        let targets = |node| moves.leaving(node).iter().map(|step| step.shape.target);
        let fewest = fewest(moves);
        let most = most(moves);
        let component = components(moves.nodes.len(), targets);
        Ok(Outlook { gaps: gaps(moves, meter)?, fewest, most, component })
    }

    /// Whether a run can take the move more than once.
    pub(super) fn repeats(&self, step: &Move) -> bool {
        self.component[step.source] == self.component[step.shape.target]
    }
}

fn gaps(moves: &Moves, meter: &mut Meter) -> Result<Vec<Vec<Gap>>, GaveUp> {
    let count: usize = moves.nodes.iter().map(|node| node.pebbles + 1).sum();
    meter.hold(count * (size_of::<Gap>() + moves.classes / 8))?;
    let mut gaps: Vec<_> =
        moves.nodes.iter().map(|node| vec![Gap::default(); node.pebbles + 1]).collect();
    let mut todo: VecDeque<usize> = (0..gaps.len()).rev().collect();
    let mut waiting = vec![true; gaps.len()];
    while let Some(node) = todo.pop_front() {
        waiting[node] = false;
        let after = gaps[node].clone();
        for &index in &moves.nodes[node].entering {
            let Move { source, class, shape, .. } = &moves.moves[index];
            meter.spend(gaps[*source].len() * (1 + moves.classes / 512))?;
            let mut read = Gap { classes: Bits::single(*class), split: shape.placed };
            for side in shape.sides() {
                read.add(&after[side]);
            }
            for (number, gap) in gaps[*source].iter_mut().enumerate() {
                let inside = shape.gaps().contains(&number);
                if gap.add(if inside { &read } else { &after[shape.heir(number)] })
                    && !std::mem::replace(&mut waiting[*source], true)
                {
                    todo.push_back(*source);
                }
            }
        }
    }
    Ok(gaps)
}

fn sources(moves: &Moves, node: usize) -> impl Iterator<Item = usize> + '_ {
    moves.nodes[node].entering.iter().map(|&index| moves.moves[index].source)
}

fn fewest(moves: &Moves) -> Vec<u32> {
    let mut fewest: Vec<u32> =
        moves.nodes.iter().map(|node| if node.accepts() { 0 } else { u32::MAX }).collect();
    let mut todo: VecDeque<usize> = (0..fewest.len()).filter(|&node| fewest[node] == 0).collect();
    while let Some(node) = todo.pop_front() {
        for source in sources(moves, node) {
            if fewest[source] == u32::MAX {
                fewest[source] = fewest[node] + 1;
                todo.push_back(source);
            }
        }
    }
    fewest
}

/// A node is settled once all its targets are, which never happens before a cycle.
fn most(moves: &Moves) -> Vec<u32> {
    let mut open: Vec<usize> = moves.nodes.iter().map(|node| node.moves.len()).collect();
    let mut most = vec![u32::MAX; open.len()];
    let mut todo: Vec<usize> = (0..open.len()).filter(|&node| open[node] == 0).collect();
    while let Some(node) = todo.pop() {
        let ways = moves.leaving(node).iter().map(|step| most[step.shape.target] + 1);
        most[node] = ways.max().unwrap_or(0);
        for source in sources(moves, node) {
            open[source] -= 1;
            if open[source] == 0 {
                todo.push(source);
            }
        }
    }
    most
}
