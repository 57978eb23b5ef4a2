//! A quantifier whose case split explodes, split on the trace instead.
//!
//! Its body can tell two events apart only by its parts about them, and by their region. So the
//! events that agree on those parts are of one *kind*, the body is evaluated once for each pair of
//! kinds, and each kind of the bound event takes one modality for each group of regions. That is
//! linear in the trace for each kind that occurs, and quadratic if all events differ.

use super::circuit::Search;
use super::columns::{Columns, Leaf};
use super::trace::{Column, Extremes, first, has, select, spread};
use crate::GaveUp;
use crate::logic::Regions;

/// The classes of events that agree on some columns.
struct Kinds {
    by_position: Vec<u32>,
    /// An event of each kind.
    samples: Vec<u32>,
}

impl Columns<'_> {
    pub(super) fn by_kinds(&mut self, search: Search) -> Result<Column, GaveUp> {
        let (circuit, leaves) = self.body(search)?;
        let (trace, groups) = (self.trace, groups(&leaves));
        let outer = self.kinds(&leaves, |leaf| matches!(leaf, Leaf::Outer(_)))?;
        let bound = self.kinds(&leaves, |leaf| matches!(leaf, Leaf::Bound(_)))?;
        // Columns of the kinds of outer events, which are often far fewer than the events.
        let mut serves = vec![0; outer.samples.len().div_ceil(64)];
        let of_kinds = |leaf: &Leaf| {
            let Leaf::Outer(column) = leaf else { return Column::new() };
            let mut kinds = serves.clone();
            select(&mut kinds, &outer.samples, |sample| has(column, sample as usize));
            kinds
        };
        let of_kinds: Vec<Column> = leaves.iter().map(of_kinds).collect();
        let mut searching = trace.constant(true);
        let (mut members, mut served) = (searching.clone(), searching.clone());
        let (mut extremes, mut truths) = (Extremes::default(), Vec::new());
        for (kind, &sample) in (0..).zip(&bound.samples) {
            if first(&searching).is_none() {
                break;
            }
            self.meter.spend(trace.pass())?;
            select(&mut members, &bound.by_position, |other| other == kind);
            for &group in &groups {
                self.meter.spend(circuit.steps() * serves.len())?;
                for (index, block) in serves.iter_mut().enumerate() {
                    let inputs = leaves.iter().zip(&of_kinds).map(|(leaf, kinds)| match leaf {
                        Leaf::Outer(_) => kinds[index],
                        Leaf::Bound(column) => spread(has(column, sample as usize)),
                        Leaf::Within(regions) => spread(regions.meets(group)),
                    });
                    *block = circuit.evaluate(inputs, &mut truths) ^ spread(!search.sought);
                }
                if first(&serves).is_none_or(|kind| kind >= outer.samples.len()) {
                    continue;
                }
                // Those that a member would serve are taken out, and return if they see none.
                self.meter.spend(trace.pass())?;
                select(&mut served, &outer.by_position, |kind| has(&serves, kind as usize));
                for (served, searching) in served.iter_mut().zip(&mut searching) {
                    (*served, *searching) = (*searching & *served, *searching & !*served);
                }
                trace.remove_seeing(&mut served, group, &members, &mut extremes, self.meter)?;
                searching.iter_mut().zip(&served).for_each(|(block, served)| *block |= served);
            }
        }
        self.meter.release(2 * size_of_val(&outer.by_position[..]));
        if search.sought {
            trace.invert(&mut searching);
        }
        Ok(searching)
    }

    fn kinds(&mut self, leaves: &[Leaf], counts: fn(&Leaf) -> bool) -> Result<Kinds, GaveUp> {
        self.meter.hold(self.trace.len() * size_of::<u32>())?;
        let mut kinds = Kinds { by_position: vec![0; self.trace.len()], samples: vec![0] };
        for leaf in leaves.iter().filter(|leaf| counts(leaf)) {
            let (Leaf::Outer(column) | Leaf::Bound(column)) = leaf else { continue };
            self.meter.spend(2 * self.trace.pass())?;
            // The events that differ from their kind's sample become a new kind.
            let mut splits: Vec<(bool, Option<u32>)> =
                kinds.samples.iter().map(|&sample| (has(column, sample as usize), None)).collect();
            for (event, kind) in kinds.by_position.iter_mut().enumerate() {
                let (truth, other) = &mut splits[*kind as usize];
                if has(column, event) != *truth {
                    *kind = *other.get_or_insert_with(|| {
                        kinds.samples.push(event as u32);
                        kinds.samples.len() as u32 - 1
                    });
                }
            }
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
