//! The code under test.

use crate::planted::{Bug, planted};

pub(crate) const CAPACITY: usize = 8;

#[derive(Default)]
pub(crate) struct Ring {
    slots: [u32; CAPACITY],
    head: usize,
    len: usize,
}

impl Ring {
    pub(crate) fn push(&mut self, value: u32) {
        assert!(self.len < CAPACITY, "the ring is full");
        self.slots[self.tail()] = value;
        self.len += 1;
    }

    pub(crate) fn pop(&mut self) -> Option<u32> {
        if self.len == 0 || planted(Bug::FullLooksEmpty) && self.head == self.tail() {
            return None;
        }
        let value = self.slots[self.head];
        self.head += 1;
        if !planted(Bug::HeadDoesNotWrap) {
            self.head %= CAPACITY;
        }
        self.len -= 1;
        Some(value)
    }

    pub(crate) fn contents(&self) -> Vec<u32> {
        let end = self.head + self.len;
        let end = if planted(Bug::ContentsStopAtWrap) { end.min(CAPACITY) } else { end };
        (self.head..end).map(|at| self.slots[at % CAPACITY]).collect()
    }

    fn tail(&self) -> usize {
        (self.head + self.len) % CAPACITY
    }
}
