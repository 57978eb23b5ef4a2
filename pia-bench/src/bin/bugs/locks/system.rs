//! The code under test.

use crate::planted::{Bug, planted};

const STRIPES: u8 = 8;

struct Held {
    key: u8,
    exclusive: bool,
    writable: bool,
}

#[derive(Default)]
pub(crate) struct Locks {
    /// Sorted by key.
    held: Vec<Held>,
    last_unlocked: Option<u8>,
}

impl Locks {
    pub(crate) fn share(&mut self, key: u8) -> bool {
        self.acquire(key, false)
    }

    pub(crate) fn lock(&mut self, key: u8) -> bool {
        let collides = |held: &Held| held.exclusive && held.key % STRIPES == key % STRIPES;
        !(planted(Bug::StripesCollide) && self.held.iter().any(collides)) && self.acquire(key, true)
    }

    pub(crate) fn upgrade(&mut self, key: u8) -> bool {
        let Some(held) = self.get(key).filter(|held| !held.exclusive) else { return false };
        held.exclusive = true;
        held.writable = true;
        true
    }

    pub(crate) fn downgrade(&mut self, key: u8) -> bool {
        let Some(held) = self.get(key).filter(|held| held.exclusive) else { return false };
        held.exclusive = false;
        held.writable = planted(Bug::AcceptsWriteAfterDowngrade);
        true
    }

    pub(crate) fn write(&mut self, key: u8) -> bool {
        self.get(key).is_some_and(|held| held.writable)
    }

    pub(crate) fn unlock(&mut self, key: u8) -> bool {
        let Ok(at) = self.find(key) else {
            return planted(Bug::AcceptsSecondUnlock) && self.last_unlocked == Some(key);
        };
        if planted(Bug::UnlockSpoilsOrder) {
            self.held.swap_remove(at);
        } else {
            self.held.remove(at);
        }
        self.last_unlocked = Some(key);
        true
    }

    fn acquire(&mut self, key: u8, exclusive: bool) -> bool {
        let Err(at) = self.find(key) else { return false };
        self.held.insert(at, Held { key, exclusive, writable: exclusive });
        true
    }

    fn find(&self, key: u8) -> Result<usize, usize> {
        self.held.binary_search_by_key(&key, |held| held.key)
    }

    fn get(&mut self, key: u8) -> Option<&mut Held> {
        self.find(key).ok().map(|at| &mut self.held[at])
    }
}
