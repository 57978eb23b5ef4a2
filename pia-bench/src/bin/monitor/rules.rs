//! The formulas, and monitors written by hand for just those rules.

use std::borrow::Borrow;
use std::hash::Hash;

use pebble_intervals::fo2;
use rustc_hash::FxHashMap;

fo2! {
    pub(crate) alphabet Slot { Insert, Get, Remove, #[keyless] Len }
    pub(crate) formula SLAB: Slot {
        rule lifecycle: each value matches "(Insert Get* Remove)* (Insert Get*)?";
    }

    pub(crate) alphabet Net { Connect, Auth, Send, Close, #[keyless] Tick }
    pub(crate) formula POOL: Net {
        rule protocol: each value matches "(Connect (Auth Send*)? Close)*";
        rule clock_runs: forall|s| Send(s) ==> exists|t| Tick(t) && t < s;
    }

    pub(crate) alphabet FileOp { Open, Read, Close }
    pub(crate) formula FILES: FileOp {
        let same(x, y) = x.value == y.value;
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
        rule opened_once: forall|a, b| Open(a) && Open(b) && same(a, b) ==> a == b;
        rule closed: forall|o| Open(o) ==> exists|c| Close(c) && same(o, c);
        rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
    }
}

/// A monitor for letters `L` and keys that are borrowed as `Q`. It only says yes or no.
pub(crate) trait ByHand<L, Q: ?Sized>: Default {
    fn push(&mut self, letter: L, key: &Q) -> bool;
    fn finish(self) -> bool;
}

/// The keys in use.
#[derive(Default)]
pub(crate) struct Slab<K>(FxHashMap<K, ()>);

impl<K, Q> ByHand<Slot, Q> for Slab<K>
where
    K: Borrow<Q> + Hash + Eq + Default,
    Q: ToOwned<Owned = K> + Hash + Eq + ?Sized,
{
    #[inline]
    fn push(&mut self, letter: Slot, key: &Q) -> bool {
        match letter {
            Slot::Insert => self.0.insert(key.to_owned(), ()).is_none(),
            Slot::Get => self.0.contains_key(key),
            Slot::Remove => self.0.remove(key).is_some(),
            Slot::Len => true,
        }
    }

    fn finish(self) -> bool {
        true
    }
}

#[derive(Default)]
pub(crate) struct Pool {
    /// Whether each open connection is ready.
    open: FxHashMap<u64, bool>,
    has_ticked: bool,
}

impl ByHand<Net, u64> for Pool {
    #[inline]
    fn push(&mut self, letter: Net, key: &u64) -> bool {
        match letter {
            Net::Connect => self.open.insert(*key, false).is_none(),
            Net::Auth => {
                self.open.get_mut(key).is_some_and(|ready| !std::mem::replace(ready, true))
            }
            Net::Send => self.open.get(key) == Some(&true) && self.has_ticked,
            Net::Close => self.open.remove(key).is_some(),
            Net::Tick => {
                self.has_ticked = true;
                true
            }
        }
    }

    fn finish(self) -> bool {
        self.open.is_empty()
    }
}

/// Whether each handle is closed. None can be forgotten, since it must not come back.
#[derive(Default)]
pub(crate) struct Files(FxHashMap<u64, bool>);

impl ByHand<FileOp, u64> for Files {
    #[inline]
    fn push(&mut self, letter: FileOp, key: &u64) -> bool {
        match letter {
            FileOp::Open => self.0.insert(*key, false).is_none(),
            FileOp::Read => self.0.get(key) == Some(&false),
            FileOp::Close => self.0.insert(*key, true) == Some(false),
        }
    }

    fn finish(self) -> bool {
        self.0.values().all(|&is_closed| is_closed)
    }
}
