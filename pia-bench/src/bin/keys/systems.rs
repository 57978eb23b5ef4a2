//! Three systems with several keys or a set: their rules, their traces, and checkers written by hand.

use std::collections::VecDeque;

use fastrand::Rng;
use pebble_intervals::{Alphabet, fo2};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, Alphabet)]
pub(crate) enum Mutex {
    Lock(#[pia(key = thread)] u32, #[pia(key = lock)] u32),
    Unlock(#[pia(key = thread)] u32, #[pia(key = lock)] u32),
    Sleep(#[pia(key = thread)] u32),
    Tick,
}

#[derive(Clone, Copy, Debug, Alphabet)]
pub(crate) enum Http {
    Connect(#[pia(key = conn)] u32),
    Headers(#[pia(key = conn)] u32, #[pia(key = stream)] u32),
    Data(#[pia(key = conn)] u32, #[pia(key = stream)] u32),
    End(#[pia(key = conn)] u32, #[pia(key = stream)] u32),
    GoAway(#[pia(key = conn)] u32),
    Close(#[pia(key = conn)] u32),
}

#[derive(Clone, Copy, Debug, Alphabet)]
pub(crate) enum Channel {
    Send(#[pia(key = item)] u32),
    Receive(#[pia(key = item)] u32),
    Full,
    Empty,
}

fo2! {
    use Mutex;
    use Http;
    use Channel;

    pub(crate) formula LOCKS: Mutex {
        set held(thread, lock) = "(Lock Unlock)* Lock";
        rule exclusive: each lock follows "(Lock Unlock)*";
        rule owner: each (thread, lock) follows "(Lock Unlock)*";
        rule awake: forall|x| Sleep(x) ==> held.len(x.thread) == 0;
    }

    pub(crate) formula STREAMS: Http {
        set open(conn, stream) = "Headers Data*";
        rule connection: each conn follows "Connect [Headers Data End]* (GoAway [Data End]*)? Close";
        rule stream: each (conn, stream) follows "Headers Data* End";
        rule rising: forall|a, b| Headers(a) && Headers(b) && a.conn == b.conn && a < b ==> a.stream < b.stream;
        rule limit: forall|x| Headers(x) ==> open.len(x.conn) < 2;
    }

    pub(crate) formula BOUNDED: Channel {
        set queued(item) = "(Send Receive)* Send";
        rule room: forall|x| Send(x) ==> queued.len(x) < 2 && !queued.contains(x.item);
        rule in_order: forall|x| Receive(x) ==> queued.oldest(x) == x.item;
        rule full: forall|x| Full(x) ==> queued.len(x) == 2;
        rule empty: forall|x| Empty(x) ==> queued.len(x) == 0;
    }
}

/// A checker written by hand, which also leads a random trace.
pub(crate) trait ByHand: Default {
    type Op: Copy;

    /// Whether the operation keeps the rules. If not, it changes nothing.
    fn push(&mut self, op: Self::Op) -> bool;

    /// An operation that may fit at this attempt, for a system with about `scale` keys in use.
    fn propose(rng: &mut Rng, attempt: u32, scale: u32) -> Self::Op;
}

#[derive(Default)]
pub(crate) struct Locks {
    owners: FxHashMap<u32, u32>,
    /// How many locks each thread holds.
    counts: FxHashMap<u32, u32>,
}

impl ByHand for Locks {
    type Op = Mutex;

    #[inline]
    fn push(&mut self, op: Mutex) -> bool {
        match op {
            Mutex::Lock(_, lock) if self.owners.contains_key(&lock) => return false,
            Mutex::Lock(thread, lock) => {
                self.owners.insert(lock, thread);
                *self.counts.entry(thread).or_default() += 1;
            }
            Mutex::Unlock(thread, lock) if self.owners.get(&lock) != Some(&thread) => return false,
            Mutex::Unlock(thread, lock) => {
                self.owners.remove(&lock);
                self.counts.entry(thread).and_modify(|count| *count -= 1);
            }
            Mutex::Sleep(thread) => {
                return self.counts.get(&thread).is_none_or(|&count| count == 0);
            }
            Mutex::Tick => {}
        }
        true
    }

    fn propose(rng: &mut Rng, _: u32, scale: u32) -> Mutex {
        let lock = rng.u32(..2 * scale);
        let thread = lock / 2 + rng.u32(..2);
        match rng.u8(..40) {
            0 => Mutex::Tick,
            1..5 => Mutex::Sleep(thread),
            5..17 => Mutex::Lock(thread, lock),
            _ => Mutex::Unlock(thread, lock),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Connection {
    is_leaving: bool,
    is_closed: bool,
    streams: u8,
    highest: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Streams {
    connections: FxHashMap<u32, Connection>,
    /// A stream that has ended can go, since its id cannot come again.
    open: FxHashSet<(u32, u32)>,
}

impl ByHand for Streams {
    type Op = Http;

    #[inline]
    fn push(&mut self, op: Http) -> bool {
        let (Http::Connect(id)
        | Http::Headers(id, _)
        | Http::Data(id, _)
        | Http::End(id, _)
        | Http::GoAway(id)
        | Http::Close(id)) = op;
        let Some(connection) = self.connections.get_mut(&id) else {
            return matches!(op, Http::Connect(_))
                && self.connections.insert(id, Connection::default()).is_none();
        };
        match op {
            _ if connection.is_closed => false,
            Http::Headers(_, stream) if !connection.is_leaving => {
                let fits = connection.streams < 2 && connection.highest < Some(stream);
                if fits {
                    connection.streams += 1;
                    connection.highest = Some(stream);
                    self.open.insert((id, stream));
                }
                fits
            }
            Http::Data(_, stream) => self.open.contains(&(id, stream)),
            Http::End(_, stream) => self.open.remove(&(id, stream)),
            Http::GoAway(_) => !std::mem::replace(&mut connection.is_leaving, true),
            Http::Close(_) => !std::mem::replace(&mut connection.is_closed, true),
            Http::Connect(_) | Http::Headers(..) => false,
        }
    }

    fn propose(rng: &mut Rng, attempt: u32, scale: u32) -> Http {
        let id = attempt / 50 + rng.u32(..scale);
        let stream = rng.u32(..3);
        match rng.u8(..100) {
            0..10 => Http::Connect(id),
            10..30 => Http::Headers(id, stream),
            30..87 => Http::Data(id, stream),
            87..97 => Http::End(id, stream),
            97 => Http::GoAway(id),
            _ => Http::Close(id),
        }
    }
}

#[derive(Default)]
pub(crate) struct Bounded {
    queue: VecDeque<u32>,
    queued: FxHashSet<u32>,
}

impl ByHand for Bounded {
    type Op = Channel;

    #[inline]
    fn push(&mut self, op: Channel) -> bool {
        match op {
            Channel::Send(item) if self.queue.len() < 2 && self.queued.insert(item) => {
                self.queue.push_back(item);
                true
            }
            Channel::Receive(item) if self.queue.front() == Some(&item) => {
                self.queue.pop_front();
                self.queued.remove(&item)
            }
            Channel::Send(_) | Channel::Receive(_) => false,
            Channel::Full => self.queue.len() == 2,
            Channel::Empty => self.queue.is_empty(),
        }
    }

    fn propose(rng: &mut Rng, _: u32, scale: u32) -> Channel {
        let item = rng.u32(..scale.min(8));
        match rng.u8(..100) {
            0 => Channel::Full,
            1 => Channel::Empty,
            2..14 => Channel::Send(item),
            _ => Channel::Receive(item),
        }
    }
}
