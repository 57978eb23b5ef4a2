//! The members of a set, grouped by the values that they begin with.

use super::heaps::Heaps;
use super::row::KeyOrder;
use super::tuples::{NONE, Tuples, store};
use crate::model::set::Pick;
use crate::words::keys::KeyId;

/// The members that begin alike. They form a list, in the order of their age.
#[derive(Clone, Copy)]
struct Group {
    len: u32,
    oldest: u32,
    newest: u32,
}

#[derive(Clone, Copy, Default)]
struct Member {
    group: u32,
    older: u32,
    newer: u32,
    /// Its value after those of its group.
    next_value: u64,
    /// The event at which it entered.
    since: u64,
}

/// A member is known by its number in the table of slices.
#[derive(Clone)]
pub(super) struct Members {
    /// Where a tuple of that table has the values of a group, and then the next value.
    places: Box<[usize]>,
    next_key: KeyId,
    /// The values of each group. No group is empty.
    beginnings: Tuples,
    groups: Vec<Group>,
    members: Vec<Member>,
    /// The members by their next values, least first and greatest first, where a rule asks for that.
    heaps: [Option<Heaps>; 2],
}

impl Members {
    pub(super) fn new(places: &[usize], next_key: KeyId) -> Members {
        Members {
            places: places.into(),
            next_key,
            beginnings: Tuples::new(places.len() - 1),
            groups: Vec::new(),
            members: Vec::new(),
            heaps: [None, None],
        }
    }

    /// How many values a group has.
    pub(super) fn width(&self) -> usize {
        self.beginnings.width()
    }

    /// Makes [`Members::pick`] work for this. There must be no members yet.
    pub(super) fn prepare(&mut self, pick: Pick) {
        if matches!(pick, Pick::Min | Pick::Max) {
            self.heaps[usize::from(pick == Pick::Max)] = Some(Heaps::default());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.beginnings.bytes()
            + size_of::<Group>() * self.groups.capacity()
            + size_of::<Member>() * self.members.capacity()
            + self.heaps.iter().flatten().map(Heaps::bytes).sum::<usize>()
    }

    /// The group with these values, unless it would be empty.
    #[inline]
    pub(super) fn group(&self, values: impl Iterator<Item = u64> + Clone) -> Option<u32> {
        self.beginnings.find(values)
    }

    #[inline]
    pub(super) fn len(&self, group: u32) -> u32 {
        self.groups[group as usize].len
    }

    #[inline]
    pub(super) fn pick(&self, group: u32, pick: Pick) -> u32 {
        let heaps = |side: usize| self.heaps[side].as_ref().expect("the pick is prepared");
        match pick {
            Pick::Oldest => self.groups[group as usize].oldest,
            Pick::Newest => self.groups[group as usize].newest,
            Pick::Min => heaps(0).top(group),
            Pick::Max => heaps(1).top(group),
        }
    }

    #[inline]
    pub(super) fn next_value(&self, member: u32) -> u64 {
        self.members[member as usize].next_value
    }

    pub(super) fn since(&self, member: u32) -> u64 {
        self.members[member as usize].since
    }

    /// The members of a group, the oldest first.
    pub(super) fn by_age(&self, group: u32) -> impl Iterator<Item = u32> {
        let newer =
            |&member: &u32| Some(self.members[member as usize].newer).filter(|&m| m != NONE);
        std::iter::successors(Some(self.groups[group as usize].oldest), newer)
    }

    #[inline]
    pub(super) fn insert(&mut self, member: u32, tuple: &[u64], since: u64, order: KeyOrder) {
        let (places, next) = self.places.split_at(self.width());
        let (group, is_new) = self.beginnings.add(places.iter().map(|&place| tuple[place]));
        if is_new {
            store(&mut self.groups, group, Group { len: 0, oldest: member, newest: NONE });
        }
        let own = &mut self.groups[group as usize];
        own.len += 1;
        let older = std::mem::replace(&mut own.newest, member);
        if self.members.len() <= member as usize {
            self.members.resize(member as usize + 1, Member::default());
        }
        self.members[member as usize] =
            Member { group, older, newer: NONE, next_value: tuple[next[0]], since };
        if older != NONE {
            self.members[older as usize].newer = member;
        }
        self.for_each_heap(order, |heaps, is_above| heaps.insert(group, member, is_above));
    }

    #[inline]
    pub(super) fn remove(&mut self, member: u32, order: KeyOrder) {
        let Member { group, older, newer, .. } = self.members[member as usize];
        let own = &mut self.groups[group as usize];
        own.len -= 1;
        match older {
            NONE => own.oldest = newer,
            _ => self.members[older as usize].newer = newer,
        }
        match newer {
            NONE => own.newest = older,
            _ => self.members[newer as usize].older = older,
        }
        if own.len == 0 {
            self.beginnings.remove(group);
        }
        self.for_each_heap(order, |heaps, is_above| heaps.remove(group, member, is_above));
    }

    #[inline]
    fn for_each_heap(
        &mut self,
        order: KeyOrder,
        change: impl Fn(&mut Heaps, &dyn Fn(u32, u32) -> bool),
    ) {
        for (side, heaps) in self.heaps.iter_mut().enumerate() {
            let Some(heaps) = heaps else { continue };
            change(heaps, &|one, other| {
                let [one, other] = [one, other].map(|m| Some(self.members[m as usize].next_value));
                let ordering = order.of(self.next_key, one, other);
                if side == 0 { ordering.is_lt() } else { ordering.is_gt() }
            });
        }
    }
}
