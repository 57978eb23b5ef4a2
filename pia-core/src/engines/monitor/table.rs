//! The entries of the values that still matter, by key.
//!
//! A key with a hash takes the place of that hash if it is free. All others go in a tree. So keys
//! need only be `Ord`, and a collision costs time but never merges two.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry::{Occupied, Vacant};

use rustc_hash::FxHashMap;

use super::ledger::Entry;

#[derive(Clone)]
pub(super) struct Table<K> {
    hashed: FxHashMap<u64, (K, Entry)>,
    ordered: BTreeMap<K, Entry>,
    /// The memory that a key owns beyond its size.
    pub(super) weigh: fn(&K) -> usize,
    /// That of all keys in it.
    weight: usize,
}

impl<K: Ord> Table<K> {
    pub(super) fn new() -> Table<K> {
        Table { hashed: FxHashMap::default(), ordered: BTreeMap::new(), weigh: |_| 0, weight: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.hashed.len() + self.ordered.len()
    }

    /// A hash table is at times twice as large as it must be, and has its old self beside it while
    /// it grows. A tree's nodes are at least half full.
    pub(super) fn bytes(&self) -> usize {
        3 * self.len() * size_of::<(u64, K, Entry)>() + self.weight
    }

    /// Lets `step` change the key's entry, and keeps that unless it is as good as new. Whether the
    /// table has grown. Equal keys must have equal hashes.
    #[inline]
    pub(super) fn update<Q>(
        &mut self,
        key: &Q,
        hash: Option<u64>,
        step: impl FnOnce(&mut Entry),
    ) -> bool
    where
        K: Borrow<Q>,
        Q: Ord + ToOwned<Owned = K> + ?Sized,
    {
        let place = match hash.map(|hash| self.hashed.entry(hash)) {
            Some(Occupied(mut place)) if place.get().0.borrow().cmp(key).is_eq() => {
                let entry = &mut place.get_mut().1;
                step(entry);
                if entry.is_new() {
                    self.weight -= (self.weigh)(&place.remove().0);
                }
                return false;
            }
            Some(Vacant(place)) => Some(place),
            _ => None,
        };
        if !self.ordered.is_empty()
            && let Some(entry) = self.ordered.get_mut(key)
        {
            step(entry);
            if entry.is_new() {
                self.weight -=
                    self.ordered.remove_entry(key).map_or(0, |(key, _)| (self.weigh)(&key));
            }
            return false;
        }
        let mut entry = Entry::default();
        step(&mut entry);
        if entry.is_new() {
            return false;
        }
        let key = key.to_owned();
        self.weight += (self.weigh)(&key);
        match place {
            Some(place) => _ = place.insert((key, entry)),
            None => _ = self.ordered.insert(key, entry),
        }
        true
    }

    /// In no order that a caller may rely on.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&K, &Entry)> {
        self.hashed.values().map(|(key, entry)| (key, entry)).chain(&self.ordered)
    }

    /// Lets `change` see each entry, and keeps those that are not as good as new.
    pub(super) fn update_all(&mut self, mut change: impl FnMut(&K, &mut Entry)) {
        let len = self.hashed.len();
        let mut keeps = |key: &K, entry: &mut Entry| {
            change(key, entry);
            self.weight -= if entry.is_new() { (self.weigh)(key) } else { 0 };
            !entry.is_new()
        };
        self.hashed.retain(|_, (key, entry)| keeps(key, entry));
        self.ordered.retain(keeps);
        // Going through a table takes as long as it is large.
        self.hashed.shrink_to(4 * len + 64);
    }
}
