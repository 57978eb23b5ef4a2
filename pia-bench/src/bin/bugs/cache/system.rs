//! The code under test.

use std::collections::{HashMap, VecDeque};

use crate::planted::{Bug, planted};

pub(crate) const CAPACITY: usize = 4;

#[derive(Default)]
pub(crate) struct Cache {
    values: HashMap<u8, u32>,
    /// The keys, from the least recently used.
    ranks: VecDeque<u8>,
}

impl Cache {
    pub(crate) fn put(&mut self, key: u8, value: u32) {
        let is_new = !self.values.contains_key(&key);
        while (is_new || planted(Bug::UpdateEvicts)) && self.values.len() == CAPACITY {
            let oldest = self.ranks.pop_front().expect("each key has a rank");
            self.values.remove(&oldest);
        }
        if self.values.insert(key, value).is_none() {
            self.ranks.push_back(key);
        } else if !planted(Bug::UpdateDoesNotRefresh) {
            self.refresh(key);
        }
    }

    pub(crate) fn get(&mut self, key: u8) -> Option<u32> {
        let value = *self.values.get(&key)?;
        if !planted(Bug::GetDoesNotRefresh) {
            self.refresh(key);
        }
        Some(value)
    }

    pub(crate) fn remove(&mut self, key: u8) {
        self.values.remove(&key);
        if !planted(Bug::RemoveKeepsRank) {
            self.ranks.retain(|&other| other != key);
        }
    }

    fn refresh(&mut self, key: u8) {
        self.ranks.retain(|&other| other != key);
        self.ranks.push_back(key);
    }
}
