//! Regions in which a witness cannot lie, because a universal rule keeps its letter out of them.
//!
//! Taking those regions out of a `some` makes it stronger, and yet every model keeps it. So the
//! sentence has the same models, with fewer facts, and the witness often has a direction that
//! shows a circle to be impossible.
//!
//! If each `A` needs a `B` of its value, and no `B` may come before an `A` of its value, then each
//! `A` needs a *later* `B` of its value.

use super::forms::{Forms, Operator};
use super::ids::Classes;
use crate::base::budget::{GaveUp, Meter};
use crate::model::regions::Regions;

impl Forms {
    /// Tightening looks at all pairs of classes, so it is skipped if there are more classes than
    /// this.
    const MAX_PAIRED: usize = 256;

    /// Returns whether anything changed. What it has done stands if it runs out of budget.
    pub(super) fn tighten(&mut self, meter: &mut Meter) -> Result<bool, GaveUp> {
        let count = self.classes.len();
        if count > Self::MAX_PAIRED
            || !self.properties.iter().any(|p| matches!(p.operator, Operator::All(_)))
        {
            return Ok(false);
        }
        let barred = self.barred(meter)?;
        // The classes of the events on which a property's truth can matter.
        let mut asked = self.properties.each(Classes::default());
        for &root in self.always.iter().chain(&self.once) {
            asked[root] = self.possible.clone();
        }
        let mut changed = false;
        for id in self.properties.ids().rev() {
            let property = &self.properties[id];
            let mut holders = asked[id].without(&property.must);
            holders.keep(&property.may);
            let modal = matches!(property.operator, Operator::Some(_) | Operator::All(_));
            for &part in &property.parts {
                asked[part].add(if modal { &self.possible } else { &holders });
            }
            meter.spend(1 + property.parts.len() / 2)?;
            let Operator::Some(regions) = property.operator else { continue };
            let witnesses = &self.properties[property.parts[0]].may;
            meter.spend(holders.len() * (3 + witnesses.len()) / 8)?;
            let mut usable = Regions::NONE;
            let mut stranded = Classes::default();
            for holder in holders.iter() {
                let row = &barred[holder.index() * count..];
                let free =
                    regions & !witnesses.iter().fold(Regions::ALL, |all, w| all & row[w.index()]);
                usable = usable | free;
                if free.is_empty() {
                    stranded.insert(holder);
                }
            }
            let property = &mut self.properties[id];
            property.may.remove(&stranded);
            if !usable.is_empty() {
                property.operator = Operator::Some(usable);
            }
            changed |= property.operator != Operator::Some(regions) || !stranded.is_empty();
        }
        Ok(changed)
    }

    /// For each pair of classes, where the second cannot lie as seen from the first.
    fn barred(&self, meter: &mut Meter) -> Result<Vec<Regions>, GaveUp> {
        let count = self.classes.len();
        let mut barred = vec![Regions::NONE; count * count];
        for class in self.possible.iter() {
            meter.spend((count + self.always.len()) / 8)?;
            let is_open = |&root: &_| !self.properties[root].must.contains(class);
            let roots = self.always.iter().copied().filter(is_open);
            for modality in self.forced(roots, &Classes::single(class), meter)? {
                let property = &self.properties[modality];
                let Operator::All(regions) = property.operator else { continue };
                for other in self.possible.without(&self.properties[property.parts[0]].may).iter() {
                    meter.spend(1)?;
                    let there = class.index() * count + other.index();
                    let back = other.index() * count + class.index();
                    barred[there] = barred[there] | regions;
                    barred[back] = barred[back] | regions.converse();
                }
            }
        }
        Ok(barred)
    }
}
