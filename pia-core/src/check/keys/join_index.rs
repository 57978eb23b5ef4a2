//! Events that others may look for, grouped by the keys that a [`Join`] holds equal.
//!
//! With one further comparison, a group needs only its least and its greatest member: if any member
//! is below, above or different from a value, then one of those two is. With more, a group lists all
//! its members that differ, and a search goes through them.

use std::cmp::Ordering;

use super::atoms::Tuple;
use super::join::{Join, Orderings};
use super::row::{KeyOrder, Row};
use super::tuples::{Tuples, store};
use crate::words::keys::KeyId;

/// A member of a group.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    /// The caller's number for the event.
    pub(crate) event: u64,
    /// Its value for the one inequality, or else its number among the distinct members.
    value: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct JoinIndex {
    /// The keys of the equalities, on the side of a member and on that of an event that looks.
    equal: [Box<[KeyId]>; 2],
    inequalities: Box<[(KeyId, KeyId, Orderings)]>,
    /// The [`padded`] values of each group.
    groups: Tuples,
    /// The least and the greatest member of each group. Without an inequality, both are its first.
    extremes: Vec<[Seen; 2]>,
    /// With several inequalities, the members of each group.
    lists: Vec<Vec<Seen>>,
    /// For each of those, the number of its group and then its [`padded`] values.
    distinct: Tuples,
    /// The members' keys of the inequalities.
    compared: Box<[KeyId]>,
}

/// For each key its value, or 0 if it is missing. Then, for every 64 keys, which are there.
#[inline]
fn padded(row: &Row, keys: &[KeyId]) -> impl Iterator<Item = u64> + Clone {
    let present = |keys: &[KeyId]| {
        keys.iter().rfold(0, |bits, &key| bits << 1 | u64::from(row.keys.has(key)))
    };
    keys.iter().map(|&key| row.get(key).unwrap_or(0)).chain(keys.chunks(64).map(present))
}

fn padded_width(keys: usize) -> usize {
    keys + keys.div_ceil(64)
}

/// The reverse of [`padded`], for the key at one place among so many.
#[inline]
fn unpadded(values: &[u64], keys: usize, place: usize) -> Option<u64> {
    (values[keys + place / 64] >> (place % 64) & 1 == 1).then_some(values[place])
}

impl JoinIndex {
    pub(crate) fn new(join: &Join) -> JoinIndex {
        let equalities = join.comparisons().filter(|comparison| comparison.2 == Orderings::EQUAL);
        let (of_member, own): (Vec<_>, Vec<_>) =
            equalities.map(|(other, own, _)| (other, own)).unzip();
        let inequalities: Box<[_]> = join.inequalities().collect();
        JoinIndex {
            groups: Tuples::new(padded_width(own.len())),
            distinct: Tuples::new(1 + padded_width(inequalities.len())),
            compared: inequalities.iter().map(|comparison| comparison.0).collect(),
            equal: [of_member.into(), own.into()],
            inequalities,
            extremes: Vec::new(),
            lists: Vec::new(),
        }
    }

    /// The number of groups.
    pub(crate) fn len(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.groups.bytes()
            + self.distinct.bytes()
            + size_of::<[Seen; 2]>() * (self.extremes.capacity() + self.distinct.len())
            + (size_of::<Vec<Seen>>() + 4 * size_of::<Seen>()) * self.lists.capacity()
    }

    /// Adds a member, which the caller knows as `event`.
    #[inline]
    pub(crate) fn insert(&mut self, row: &Row, event: u64, order: KeyOrder) {
        let (group, is_new) = self.groups.add(padded(row, &self.equal[0]));
        let seen = Seen { event, value: self.compared.first().and_then(|&key| row.get(key)) };
        match *self.compared {
            [_, _, ..] => {
                if is_new {
                    store(&mut self.lists, group, Vec::new());
                }
                let values = [u64::from(group)].into_iter().chain(padded(row, &self.compared));
                if let (number, true) = self.distinct.add(values) {
                    self.lists[group as usize].push(Seen { event, value: Some(number.into()) });
                }
            }
            _ if is_new => store(&mut self.extremes, group, [seen; 2]),
            [key] => {
                let [least, greatest] = &mut self.extremes[group as usize];
                if order.of(key, seen.value, greatest.value).is_gt() {
                    *greatest = seen;
                } else if order.of(key, seen.value, least.value).is_lt() {
                    *least = seen;
                }
            }
            [] => {}
        }
    }

    /// The group and the member that the event sees, if any. `tried` counts the members of lists
    /// that it looks at.
    #[inline]
    pub(crate) fn find(
        &self,
        row: &Row,
        order: KeyOrder,
        tried: &mut usize,
    ) -> Option<(u32, Seen)> {
        let group = self.groups.find(padded(row, &self.equal[1]))?;
        let is_seen = |seen: &&Seen| self.admits(**seen, row, order);
        let seen = match self.lists.get(group as usize) {
            Some(list) => list.iter().rev().inspect(|_| *tried += 1).find(is_seen),
            None => self.extremes[group as usize].iter().find(is_seen),
        };
        Some((group, *seen?))
    }

    #[inline]
    fn admits(&self, seen: Seen, row: &Row, order: KeyOrder) -> bool {
        self.inequalities.iter().enumerate().all(|(place, &(key, own, orderings))| {
            orderings.has(order.of(key, self.compared_value(seen, place), row.get(own)))
        })
    }

    #[inline]
    fn compared_value(&self, seen: Seen, place: usize) -> Option<u64> {
        match seen.value {
            Some(number) if self.compared.len() > 1 => {
                unpadded(&self.distinct.get(number as u32)[1..], self.compared.len(), place)
            }
            value => value,
        }
    }

    /// The member of a group that is hardest to see. The join must [have one](Join::has_hardest).
    fn hardest(&self, group: u32) -> Seen {
        let wants_less =
            self.inequalities.iter().any(|comparison| comparison.2.has(Ordering::Less));
        self.extremes[group as usize][usize::from(wants_less)]
    }

    /// Removes the event's group if the event sees all of it. The join must [have a hardest
    /// member](Join::has_hardest).
    #[inline]
    pub(crate) fn remove_seen(&mut self, row: &Row, order: KeyOrder) {
        let group = self.groups.find(padded(row, &self.equal[1]));
        if let Some(group) = group.filter(|&group| self.admits(self.hardest(group), row, order)) {
            self.groups.remove(group);
        }
    }

    /// Each group with its hardest member, in the order of those.
    pub(crate) fn hardest_members(&self) -> Vec<(u32, Seen)> {
        let mut all: Vec<_> =
            self.groups.numbers().map(|group| (group, self.hardest(group))).collect();
        all.sort_unstable_by_key(|(_, seen)| seen.event);
        all
    }

    /// What it knows of the keys of a member.
    pub(crate) fn tuple(&self, group: u32, seen: Seen) -> Tuple {
        let equal = &self.equal[0];
        let shared = (0..equal.len())
            .map(|at| (equal[at], unpadded(self.groups.get(group), equal.len(), at)));
        let own =
            (0..self.compared.len()).map(|at| (self.compared[at], self.compared_value(seen, at)));
        shared.chain(own).filter_map(|(key, value)| Some((key, value?))).collect()
    }

    pub(crate) fn for_each_value(&self, visit: &mut dyn FnMut(KeyId, u64)) {
        for group in self.groups.numbers() {
            let members = self
                .lists
                .get(group as usize)
                .map_or_else(|| &self.extremes[group as usize][..], Vec::as_slice);
            for &seen in members {
                self.tuple(group, seen).into_iter().for_each(|(key, value)| visit(key, value));
            }
        }
    }
}
