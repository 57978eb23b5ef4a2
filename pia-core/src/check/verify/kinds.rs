//! A quantifier whose case split explodes, split on the trace instead.
//!
//! Its body can tell two events apart only by its parts about them, and by their region. So the
//! events that agree on those parts are of one *kind*, the body is evaluated once for each pair of
//! kinds, and each kind of the bound event takes one modality for each group of regions. That is
//! linear in the trace for each kind that occurs, and quadratic if all events differ.

use super::circuit::Quantifier;
use super::columns::{Columns, Leaf};
use super::incremental::Incremental;
use super::trace::{Column, Extremes};
use crate::base::blocks::{count, first, has, members, select, spread};
use crate::base::budget::GaveUp;
use crate::model::regions::Regions;

/// The classes of events that agree on some columns.
struct Kinds {
    /// All events, sorted by their kinds.
    events: Vec<u32>,
    /// Where each kind starts among them, and where the last ends.
    bounds: Vec<u32>,
}

impl Kinds {
    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn of(&self, kind: usize) -> &[u32] {
        &self.events[self.bounds[kind] as usize..self.bounds[kind + 1] as usize]
    }

    /// Sets the column to the events of these kinds, and returns how many they are.
    fn select(&self, column: &mut [u64], kinds: impl IntoIterator<Item = usize>) -> usize {
        column.fill(0);
        let events = kinds.into_iter().flat_map(|kind| self.of(kind));
        events.map(|&event| column[event as usize / 64] |= 1 << (event % 64)).count()
    }
}

impl Columns<'_> {
    pub(super) fn by_kinds(&mut self, search: Quantifier) -> Result<Column, GaveUp> {
        let body = self.body(search)?;
        if body.1.iter().any(|leaf| matches!(leaf, Leaf::Keys(..))) {
            return self.by_pairs(search, &body);
        }
        let (circuit, leaves) = body;
        let trace = self.trace;
        let groups = groups(&leaves);
        let held = self.meter.memory();
        let outer = self.kinds(&leaves, |leaf| matches!(leaf, Leaf::Outer(_)))?;
        let bound = self.kinds(&leaves, |leaf| matches!(leaf, Leaf::Bound(_)))?;
        // Columns of the kinds of outer events, which are often far fewer than the events.
        let mut serves = vec![0; outer.len().div_ceil(64)];
        let mut body = Incremental::new(&circuit, serves.len(), self.meter)?;
        for (place, leaf) in leaves.iter().enumerate() {
            let Leaf::Outer(column) = leaf else { continue };
            self.meter.spend(1 + outer.len() / 16)?;
            let has_it = |start: u32| has(column, outer.events[start as usize] as usize);
            select(body.leaf(place), &outer.bounds[..outer.len()], has_it);
        }
        let mut searching = trace.constant(true);
        let mut alike = searching.clone();
        let mut served = searching.clone();
        let mut extremes = Extremes::default();
        let mut truths = vec![false; leaves.len()];
        // From one kind to the next few leaves change, but a region may stand in every clause.
        let kinds_in = |&group| (0..bound.len()).map(move |kind| (group, kind));
        for (group, kind) in groups.iter().flat_map(kinds_in) {
            if first(&searching).is_none() {
                break;
            }
            self.meter.spend(1 + (leaves.len() + serves.len()) / 16 + trace.blocks() / 64)?;
            let sample = bound.of(kind)[0] as usize;
            for (place, leaf) in leaves.iter().enumerate() {
                let truth = match leaf {
                    Leaf::Outer(_) | Leaf::Keys(..) => continue,
                    Leaf::Bound(column) => has(column, sample),
                    Leaf::Within(regions) => regions.meets(group),
                };
                if std::mem::replace(&mut truths[place], truth) != truth {
                    body.leaf(place).fill(spread(truth));
                }
            }
            for (serves, body) in serves.iter_mut().zip(body.root(self.meter)?) {
                *serves = body ^ spread(!search.sought);
            }
            if first(&serves).is_none_or(|kind| kind >= outer.len()) {
                continue;
            }
            let kinds = members(&serves).take_while(|&kind| kind < outer.len());
            let events = outer.select(&mut served, kinds) + bound.select(&mut alike, [kind]);
            self.meter.spend(trace.blocks() / 8 + events / 16)?;
            // Those that a member would serve are taken out, and return if they see none.
            for (served, searching) in served.iter_mut().zip(&mut searching) {
                (*served, *searching) = (*searching & *served, *searching & !*served);
            }
            trace.remove_seeing(&mut served, group, &alike, &mut extremes, self.meter)?;
            searching.iter_mut().zip(&served).for_each(|(block, served)| *block |= served);
        }
        self.meter.release(self.meter.memory() - held);
        if search.sought {
            trace.invert(&mut searching);
        }
        Ok(searching)
    }

    /// Each column splits the kinds so far. Only its smaller side is visited, so the columns of a
    /// thousand letters together cost one visit to each event.
    fn kinds(&mut self, leaves: &[Leaf], counts: fn(&Leaf) -> bool) -> Result<Kinds, GaveUp> {
        let trace = self.trace;
        let len = self.trace.len();
        self.meter.hold(2 * len * size_of::<u32>())?;
        // `parts` has for each kind its size, how many of it are in the column, and the kind that those become.
        let mut by_position = vec![0_u32; len];
        let mut parts = vec![(len as u32, 0_u32, 0_u32)];
        for leaf in leaves.iter().filter(|leaf| counts(leaf)) {
            let (Leaf::Outer(column) | Leaf::Bound(column)) = leaf else { continue };
            let mut side = column.to_vec();
            let size = count(column);
            let mut met = Vec::new();
            if 2 * size > len {
                trace.invert(&mut side);
            }
            self.meter.spend(1 + trace.blocks() / 8 + size.min(len - size) / 4)?;
            for kind in members(&side).map(|event| by_position[event]) {
                parts[kind as usize].1 += 1;
                met.extend((parts[kind as usize].1 == 1).then_some(kind));
            }
            for kind in met {
                let (size, inside, _) = parts[kind as usize];
                parts[kind as usize] = if inside == size {
                    (size, 0, kind)
                } else {
                    self.meter.hold(32)?;
                    parts.push((inside, 0, 0));
                    (size - inside, 0, parts.len() as u32 - 1)
                };
            }
            for event in members(&side) {
                by_position[event] = parts[by_position[event] as usize].2;
            }
        }
        self.meter.spend(4 * trace.pass())?;
        let mut kinds = Kinds { events: vec![0; len], bounds: Vec::new() };
        let mut end = 0;
        for (size, ..) in parts {
            end += size;
            kinds.bounds.push(end);
        }
        kinds.bounds.push(end);
        // Each kind is filled from its end, which leaves its bound at its start.
        for (event, &kind) in by_position.iter().enumerate().rev() {
            kinds.bounds[kind as usize] -= 1;
            kinds.events[kinds.bounds[kind as usize] as usize] = event as u32;
        }
        Ok(kinds)
    }
}

/// The sets of regions that no leaf tells apart.
fn groups(leaves: &[Leaf]) -> Vec<Regions> {
    let mut groups = vec![Regions::ALL];
    for leaf in leaves {
        if let &Leaf::Within(regions) = leaf {
            groups = groups.iter().flat_map(|&group| [group & regions, group & !regions]).collect();
            groups.retain(|group| !group.is_empty());
        }
    }
    groups
}
