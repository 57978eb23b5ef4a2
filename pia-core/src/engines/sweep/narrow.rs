//! Letters that no model can contain, found without a search.
//!
//! A finite word has a last element in every order. So letters whose witnesses lie ever further
//! along one order, and come round to the same letters again, cannot occur at all.

use super::forms::{Forms, Op, Property, joined};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::regions::Regions;

/// Where the witness of a `some` lies in an order that may have ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    Anywhere,
    NotBehind,
    Ahead,
}

impl Forms {
    /// Narrows `possible` and each `may`. What it has done stands if it runs out of budget.
    pub(super) fn narrow(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let mut orders = Vec::new();
        // By value, up or down or not at all, and then by position likewise.
        for (up, right) in (-1..=1).flat_map(|up| (-1..=1).map(move |right| (up, right))) {
            let lead = |side: i8, layer: i8| 2 * layer * up + side * right;
            let behind = Regions::such_that(|side, layer| lead(side, layer) < 0);
            let ahead = Regions::such_that(|side, layer| lead(side, layer) > 0);
            let lead_of = |property: &Property| match property.op {
                Op::Some(regions) if !regions.meets(!ahead) => Lead::Ahead,
                Op::Some(regions) if !regions.meets(behind) => Lead::NotBehind,
                _ => Lead::Anywhere,
            };
            orders.push(self.properties.iter().map(lead_of).collect::<Vec<Lead>>());
        }
        meter.spend(self.properties.len())?;
        orders.retain(|leads| leads.contains(&Lead::Ahead));
        orders.sort_unstable();
        orders.dedup();
        if orders.is_empty() {
            orders.push(vec![Lead::Anywhere; self.properties.len()]);
        }
        let mut quiet = 0;
        for leads in orders.iter().cycle() {
            quiet = if self.derive(leads, meter)? { 0 } else { quiet + 1 };
            if quiet == orders.len() || self.possible.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Works out what the last elements of the order can be, then those before them, and so on.
    /// Returns whether that leaves less than was known.
    fn derive(&mut self, leads: &[Lead], meter: &mut Meter) -> Result<bool, GaveUp> {
        let mut sets = vec![Bits::default(); self.properties.len()];
        let mut possible = Bits::default();
        // The properties that have not reached their `may`, and which `some`s have a witness.
        let mut open: Vec<usize> = (0..sets.len()).collect();
        let mut witnessed = vec![true; sets.len()];
        let mut ahead: Vec<usize> =
            open.iter().copied().filter(|&i| leads[i] == Lead::Ahead).collect();
        ahead.iter().for_each(|&index| witnessed[index] = false);
        loop {
            let has_witness = |index: usize, sets: &[Bits], possible: &Bits| {
                sets[self.properties[index].parts[0]].meets(possible)
            };
            // Elements that tie can be each other's witnesses, so those are assumed until refuted.
            let mut tied: Vec<usize> = open.clone();
            tied.retain(|&index| leads[index] == Lead::NotBehind);
            tied.iter().for_each(|&index| witnessed[index] = true);
            loop {
                self.evaluate(&open, &witnessed, &mut sets, &mut possible, meter)?;
                let assumed = tied.len();
                tied.retain(|&index| {
                    witnessed[index] = has_witness(index, &sets, &possible);
                    witnessed[index]
                });
                if tied.len() == assumed {
                    break;
                }
            }
            open.retain(|&index| sets[index] != self.properties[index].may);
            let waiting = ahead.len();
            ahead.retain(|&index| {
                witnessed[index] = has_witness(index, &sets, &possible);
                !witnessed[index]
            });
            if ahead.len() == waiting {
                break;
            }
        }
        let mut changed = possible != self.possible;
        for (property, mut set) in self.properties.iter_mut().zip(sets) {
            set.keep(&possible);
            changed |= set != property.may;
            property.may = set;
        }
        self.possible = possible;
        Ok(changed)
    }

    /// Brings the sets of the `open` properties, and the possible classes, up to date.
    fn evaluate(
        &self,
        open: &[usize],
        witnessed: &[bool],
        sets: &mut [Bits],
        possible: &mut Bits,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let mut work = self.always.len();
        for &index in open {
            let Property { op, parts, may, .. } = &self.properties[index];
            work += 1 + parts.len();
            sets[index] = match op {
                Op::Some(_) if !witnessed[index] || self.properties[parts[0]].may.is_empty() => {
                    Bits::default()
                }
                Op::And | Op::Or => joined(*op, parts.iter().map(|&part| &sets[part]), may),
                _ => may.clone(),
            };
            sets[index].keep(may);
        }
        *possible = joined(Op::And, self.always.iter().map(|&root| &sets[root]), &self.possible);
        meter.spend(1 + work * (1 + self.classes.len() / 256) / 3)
    }
}
