//! The forms for comparisons of several keys.
//!
//! A case of a quantifier then has a [`Join`] beside its regions, which tell only sides apart.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Form, Normal, Unary};
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Atom, Join, Orderings};
use crate::model::regions::Regions;
use crate::words::keys::KeyId;

impl Normal {
    pub(super) fn join_id(&mut self, join: Join, meter: &mut Meter) -> Result<u32, GaveUp> {
        let size = join.comparisons().count();
        meter.spend(2 + size)?;
        if let Some(&id) = self.join_ids.get(&join) {
            return Ok(id);
        }
        self.hold(128 + 8 * size, meter)?;
        let (id, join) = (self.joins.len() as u32, Arc::new(join));
        self.joins.push(Arc::clone(&join));
        self.join_ids.insert(join, id);
        Ok(id)
    }

    /// The conjunction of joins, unless it is plain that they contradict each other.
    pub(super) fn all_joins(
        &mut self,
        ids: impl Iterator<Item = u32> + Clone,
        meter: &mut Meter,
    ) -> Result<Option<u32>, GaveUp> {
        if ids.clone().all(|id| id == 0) {
            return Ok(Some(0));
        }
        let join = Join::new(ids.flat_map(|id| self.joins[id as usize].comparisons()));
        join.map(|join| self.join_id(join, meter)).transpose()
    }

    /// The element's first key compares so with its second.
    pub(super) fn own_keys(
        &mut self,
        (first, second, orderings): (KeyId, KeyId, Orderings),
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        if first == second {
            return Ok(Unary::TRUE.signed(orderings.has(Ordering::Equal)));
        }
        self.intern(Form::Atom(Atom::Keys(first, orderings, second), true), meter)
    }

    /// Like [`Normal::some`], for an element whose keys compare as the join says.
    pub(super) fn some_joined(
        &mut self,
        regions: Regions,
        join: u32,
        part: Unary,
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        if join == 0 {
            return self.some(regions, part, meter);
        }
        let join = Arc::clone(&self.joins[join as usize]);
        let mut options = Vec::new();
        for side in [-1, 1].into_iter().filter(|&side| regions.has(side, 0)) {
            let join = Arc::clone(&join);
            options.push(self.intern(Form::Joined { is_some: true, side, join, part }, meter)?);
        }
        if regions.meets(Regions::ITSELF) {
            let mut itself = vec![part];
            for comparison in join.comparisons() {
                itself.push(self.own_keys(comparison, meter)?);
            }
            options.push(self.and(&itself, meter)?);
        }
        self.or(&options, meter)
    }
}
