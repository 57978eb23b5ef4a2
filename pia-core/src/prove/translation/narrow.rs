//! Letters that no model can contain, found without a search.
//!
//! A finite word has a last event in every order. So letters whose witnesses lie ever further
//! along one order, and come round to the same letters again, cannot occur at all.
//!
//! For one order, the letters are built up from its far end: first those that need no witness
//! further on, then those that these can serve, and so on. By induction from the last event,
//! every letter of every model turns up. If each `A` needs a later `B` and each `B` a later `A`,
//! neither ever does.

use super::forms::{Forms, Operator, Property, joined};
use super::ids::{Classes, IdVec, PropertyId};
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
        // Each order sorts by value (up, down or not at all), and then likewise by position.
        for (up, right) in (-1..=1).flat_map(|up| (-1..=1).map(move |right| (up, right))) {
            let lead = |side: i8, layer: i8| 2 * layer * up + side * right;
            let behind = Regions::such_that(|side, layer| lead(side, layer) < 0);
            let ahead = Regions::such_that(|side, layer| lead(side, layer) > 0);
            let lead_of = |property: &Property| match property.operator {
                Operator::Some(regions) if !regions.meets(!ahead) => Lead::Ahead,
                Operator::Some(regions) if !regions.meets(behind) => Lead::NotBehind,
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

    /// Works out what the last events of the order can be, then those before them, and so on.
    /// Returns whether that leaves less than was known.
    fn derive(&mut self, leads: &[Lead], meter: &mut Meter) -> Result<bool, GaveUp> {
        let mut sets = self.properties.each(Classes::default());
        let mut possible = Classes::default();
        // `open` lists the properties whose sets have not reached their `may`. `witnessed` says
        // which `some`s have a witness so far.
        let mut open: Vec<PropertyId> = sets.ids().collect();
        let mut witnessed = sets.each(true);
        let mut ahead: Vec<PropertyId> =
            open.iter().copied().filter(|&i| leads[i.index()] == Lead::Ahead).collect();
        ahead.iter().for_each(|&id| witnessed[id] = false);
        loop {
            let has_witness =
                |id: PropertyId, sets: &IdVec<PropertyId, Classes>, possible: &Classes| {
                    sets[self.properties[id].parts[0]].meets(possible)
                };
            // Events that tie can be each other's witnesses, so those are assumed until refuted.
            let mut tied: Vec<PropertyId> = open.clone();
            tied.retain(|&id| leads[id.index()] == Lead::NotBehind);
            tied.iter().for_each(|&id| witnessed[id] = true);
            loop {
                self.evaluate(&open, &witnessed, &mut sets, &mut possible, meter)?;
                let assumed = tied.len();
                tied.retain(|&id| {
                    witnessed[id] = has_witness(id, &sets, &possible);
                    witnessed[id]
                });
                if tied.len() == assumed {
                    break;
                }
            }
            open.retain(|&id| sets[id] != self.properties[id].may);
            let waiting = ahead.len();
            ahead.retain(|&id| {
                witnessed[id] = has_witness(id, &sets, &possible);
                !witnessed[id]
            });
            if ahead.len() == waiting {
                break;
            }
        }
        let mut changed = possible != self.possible;
        for (property, set) in self.properties.iter_mut().zip(sets.iter_mut()) {
            set.keep(&possible);
            debug_assert!(set.is_subset(&property.may), "narrowing ends because sets only shrink");
            changed |= *set != property.may;
            property.may = std::mem::take(set);
        }
        self.possible = possible;
        Ok(changed)
    }

    /// Brings the sets of the `open` properties, and the possible classes, up to date.
    fn evaluate(
        &self,
        open: &[PropertyId],
        witnessed: &IdVec<PropertyId, bool>,
        sets: &mut IdVec<PropertyId, Classes>,
        possible: &mut Classes,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let mut work = self.always.len();
        for &id in open {
            let Property { operator, parts, may, .. } = &self.properties[id];
            work += 1 + parts.len();
            sets[id] = match operator {
                Operator::Some(_) if !witnessed[id] || self.properties[parts[0]].may.is_empty() => {
                    Classes::default()
                }
                Operator::And | Operator::Or => {
                    joined(*operator, parts.iter().map(|&part| &sets[part]), may)
                }
                _ => may.clone(),
            };
            sets[id].keep(may);
        }
        *possible =
            joined(Operator::And, self.always.iter().map(|&root| &sets[root]), &self.possible);
        meter.spend(1 + work * (1 + self.classes.len() / 256) / 3)
    }
}
