//! The code under test.

use crate::planted::{Bug, planted};

#[derive(Default)]
pub(crate) struct Slab {
    slots: Vec<Option<u32>>,
    free: Vec<usize>,
    len: usize,
}

impl Slab {
    /// The slots of the first allocation.
    const INLINE: usize = 16;

    pub(crate) fn insert(&mut self, value: u32) -> usize {
        let key = self.free.pop().unwrap_or_else(|| {
            if planted(Bug::GrowthLosesEntry) && self.slots.len() == Self::INLINE {
                self.slots[Self::INLINE - 1] = None;
            }
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[key] = Some(value);
        self.len += 1;
        key
    }

    pub(crate) fn get(&self, key: usize) -> Option<u32> {
        *self.slots.get(key)?
    }

    pub(crate) fn remove(&mut self, key: usize) -> Option<u32> {
        let value = self.slots.get_mut(key)?.take()?;
        self.len -= 1;
        if key + 1 < self.slots.len() {
            self.free.push(key);
            return Some(value);
        }
        while self.slots.pop_if(|slot| slot.is_none()).is_some() {}
        if !planted(Bug::TrimKeepsFreeList) {
            self.free.retain(|&free| free < self.slots.len());
        }
        Some(value)
    }

    pub(crate) fn clear(&mut self) {
        self.slots.clear();
        if !planted(Bug::ClearKeepsFreeList) {
            self.free.clear();
        }
        if !planted(Bug::ClearKeepsLen) {
            self.len = 0;
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }
}
