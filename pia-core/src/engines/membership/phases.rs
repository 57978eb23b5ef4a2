//! Parts of a run that finish one gap and can only end in one way.
//!
//! In a concatenation, the many ways to read one factor all lead to the same configuration. Once
//! that has failed, none of them needs trying. A *phase* is a set of nodes whose moves read in one
//! *zone* and keep the pebbles around it, except for moves that need the zone empty and that the
//! phase's last node has too. An accepting run from the phase thus gives one from the last node,
//! with the zone empty and all else untouched.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::moves::{Move, Moves, Shape};
use super::outlook::Outlook;
use crate::base::budget::{GaveUp, Meter};

pub(super) struct Phase {
    /// The zone, as a gap of the last node.
    pub(super) gap: usize,
    /// The moves that stay in the phase.
    pub(super) moves: FxHashSet<usize>,
}

/// For each node, the phases that it ends.
pub(super) fn phases(
    moves: &Moves,
    outlook: &Outlook,
    meter: &mut Meter,
) -> Result<Vec<Vec<Phase>>, GaveUp> {
    let mut all = Vec::new();
    for (last, node) in moves.nodes.iter().enumerate() {
        let mut ended = Vec::new();
        // Without pebbles the zone is the whole word, and nothing comes after it.
        for gap in (0..=node.pebbles).filter(|_| node.pebbles > 0) {
            ended.extend(Zone { moves, outlook, last, gap }.phase(meter)?);
        }
        all.push(ended);
    }
    Ok(all)
}

struct Zone<'a> {
    moves: &'a Moves,
    outlook: &'a Outlook,
    last: usize,
    gap: usize,
}

impl Zone<'_> {
    /// The gaps of a node that make up the zone. Any pebbles that it has more than the last node
    /// are in the zone.
    fn gaps(&self, node: usize) -> Option<Range<usize>> {
        let inner =
            self.moves.nodes[node].pebbles.checked_sub(self.moves.nodes[self.last].pebbles)?;
        Some(self.gap..self.gap + inner + 1)
    }

    /// Whether the move reads in the zone and keeps the pebbles around it.
    fn is_inner(&self, Move { source, shape, .. }: &Move) -> bool {
        self.gaps(*source).is_some_and(|zone| {
            let around = |&&border: &&u16| !(zone.start + 1..zone.end).contains(&border.into());
            zone.start <= shape.left
                && shape.right <= zone.end
                && shape.kept.iter().filter(around).count() == self.moves.nodes[self.last].pebbles
        })
    }

    /// Whether the move needs the zone empty, and the last node has it too.
    fn is_exit(&self, Move { source, class, shape, .. }: &Move) -> bool {
        let Some(zone) = self.gaps(*source) else { return false };
        let before = &self.outlook.gaps[*source];
        let after = &self.outlook.gaps[shape.target];
        let emptied = |gap: usize| {
            !shape.gaps().contains(&gap)
                && !before[gap].classes.meets(&after[shape.heir(gap)].classes)
        };
        // A border of the last node, as one of this node.
        let moved =
            |border: usize| if border > self.gap { border + zone.len() - 1 } else { border };
        let alike = |own: &Shape| {
            (own.target, own.placed, moved(own.left), moved(own.right))
                == (shape.target, shape.placed, shape.left, shape.right)
                && own
                    .kept
                    .iter()
                    .map(|&at| moved(at.into()))
                    .eq(shape.kept.iter().map(|&at| usize::from(at)))
        };
        zone.clone().all(emptied)
            && self.moves.reading(self.last, *class).iter().any(|own| alike(&own.shape))
    }

    fn fits(&self, node: usize, meter: &mut Meter) -> Result<bool, GaveUp> {
        let this = &self.moves.nodes[node];
        let last = &self.moves.nodes[self.last];
        meter.spend(1 + this.moves.len())?;
        Ok((last.accepts() || !this.accepts())
            && self
                .moves
                .leaving(node)
                .iter()
                .all(|step| self.is_inner(step) || self.is_exit(step)))
    }

    fn phase(&self, meter: &mut Meter) -> Result<Option<Phase>, GaveUp> {
        if !self.fits(self.last, meter)? {
            return Ok(None);
        }
        let all = &self.moves.moves;
        let inner_into = |node: usize| {
            self.moves.nodes[node].entering.iter().copied().filter(|&at| self.is_inner(&all[at]))
        };
        let mut found = vec![self.last];
        let mut nodes = FxHashSet::from_iter([self.last]);
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            meter.spend(self.moves.nodes[node].entering.len())?;
            for source in inner_into(node).map(|at| all[at].source) {
                if !nodes.contains(&source) && self.fits(source, meter)? {
                    nodes.insert(source);
                    found.push(source);
                }
            }
        }
        let strays = |step: &Move| self.is_inner(step) && !nodes.contains(&step.shape.target);
        let mut lost: Vec<usize> = found
            .iter()
            .copied()
            .filter(|&node| self.moves.leaving(node).iter().any(strays))
            .collect();
        while let Some(node) = lost.pop() {
            if nodes.remove(&node) {
                lost.extend(inner_into(node).map(|at| all[at].source));
            }
        }
        let kept = found.into_iter().filter(|node| nodes.contains(node));
        let moves: FxHashSet<usize> =
            kept.flat_map(inner_into).filter(|&at| nodes.contains(&all[at].source)).collect();
        meter.hold(64 + 16 * moves.len())?;
        Ok((!moves.is_empty()).then_some(Phase { gap: self.gap, moves }))
    }
}
