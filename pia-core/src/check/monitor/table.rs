//! The entries of the values that still matter, by key.
//!
//! A key with a hash takes the place of that hash if it is free. All others go in a tree. So keys
//! need only be `Ord`, and a collision costs time but never merges two.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry::{Occupied, Vacant};

use rustc_hash::FxHashMap;

use super::core::{Entry, EventTag, MonitorCore};

#[derive(Clone)]
pub(super) struct Table<K> {
    hashed: FxHashMap<u64, (K, Entry)>,
    ordered: BTreeMap<K, Entry>,
    pub(super) weight: Weight<K>,
}

/// The memory that keys own beyond their size.
#[derive(Clone)]
pub(super) struct Weight<K> {
    /// Without this function, no such memory is counted.
    pub(super) weigh: Option<fn(&K) -> usize>,
    /// The sum for all keys in the table.
    total: usize,
}

impl<K> Weight<K> {
    #[inline]
    pub(super) fn of(&self, key: &K) -> usize {
        self.weigh.map_or(0, |weigh| weigh(key))
    }
}

impl<K: Ord> Table<K> {
    pub(super) fn new() -> Table<K> {
        Table {
            hashed: FxHashMap::default(),
            ordered: BTreeMap::new(),
            weight: Weight { weigh: None, total: 0 },
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.hashed.len() + self.ordered.len()
    }

    /// A hash table is at times twice as large as it must be, and has its old self beside it while
    /// it grows. A tree's nodes are at least half full.
    pub(super) fn bytes(&self) -> usize {
        3 * self.len() * size_of::<(u64, K, Entry)>() + self.weight.total
    }

    /// Gives the core the event with its key's entry, and keeps that unless it is as good as new.
    /// Returns whether the table has grown. Equal keys must have equal hashes.
    #[inline(always)]
    pub(super) fn update<Q>(
        &mut self,
        key: &Q,
        hash: Option<u64>,
        core: &mut MonitorCore,
        tag: EventTag,
    ) -> bool
    where
        K: Borrow<Q>,
        Q: Ord + ToOwned<Owned = K> + ?Sized,
    {
        let Table { hashed, ordered, weight } = self;
        let place = match hash.map(|hash| hashed.entry(hash)) {
            Some(Occupied(mut place)) if place.get().0.borrow().cmp(key).is_eq() => {
                let entry = &mut place.get_mut().1;
                core.step(entry, tag);
                if entry.is_new() {
                    weight.total -= weight.of(&place.remove().0);
                }
                return false;
            }
            Some(Vacant(place)) => Some(place),
            _ => None,
        };
        if !ordered.is_empty()
            && let Some(entry) = ordered.get_mut(key)
        {
            core.step(entry, tag);
            if entry.is_new() {
                weight.total -= ordered.remove_entry(key).map_or(0, |(key, _)| weight.of(&key));
            }
            return false;
        }
        let mut entry = Entry::default();
        core.step(&mut entry, tag);
        if entry.is_new() {
            return false;
        }
        let key = key.to_owned();
        weight.total += weight.of(&key);
        match place {
            Some(place) => _ = place.insert((key, entry)),
            None => _ = ordered.insert(key, entry),
        }
        true
    }

    /// The entry of a key, which has this hash if [`Table::update`] was given one.
    pub(super) fn get<Q: Ord + ?Sized>(&self, key: &Q, hash: Option<u64>) -> Entry
    where
        K: Borrow<Q>,
    {
        let hashed = hash.and_then(|hash| self.hashed.get(&hash));
        let own =
            hashed.filter(|(other, _)| other.borrow().cmp(key).is_eq()).map(|(_, entry)| entry);
        own.or_else(|| self.ordered.get(key)).copied().unwrap_or_default()
    }

    /// The keys and their entries, in no order that a caller may rely on.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&K, &Entry)> {
        self.hashed.values().map(|(key, entry)| (key, entry)).chain(&self.ordered)
    }

    /// Lets `change` see each entry, and keeps those that are not as good as new.
    pub(super) fn update_all(&mut self, mut change: impl FnMut(&K, &mut Entry)) {
        let len = self.hashed.len();
        let mut keeps = |key: &K, entry: &mut Entry| {
            change(key, entry);
            self.weight.total -= if entry.is_new() { self.weight.of(key) } else { 0 };
            !entry.is_new()
        };
        self.hashed.retain(|_, (key, entry)| keeps(key, entry));
        self.ordered.retain(keeps);
        // Going through a table takes as long as it is large.
        self.hashed.shrink_to(4 * len + 64);
    }
}
