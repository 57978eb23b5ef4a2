//! The state of one pattern for the slice of each tuple.
//!
//! The sets of keys that the pattern's letters have are nested, such as `{}`, `{conn}` and
//! `{conn, stream}`. Each is a *level*, and the tuples of all levels form a tree. A node has the
//! state after the events that have its tuple or that of an ancestor. So a new node starts with the
//! state of its parent, and an event moves its own node and all below it.
//!
//! Each node lists its descendants by their states. An event skips the lists of the states that it
//! does not change, and so costs no more than the slices that it changes.
//!
//! A node with its parent's state would come back just so. It is forgotten, unless its having
//! occurred could still matter to a rule or a set.

use std::sync::Arc;

use super::row::Row;
use super::tuples::{NONE, Tuples, store};
use crate::base::components::reachable;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::slicing::Slicing;
use crate::words::alphabet::Letter;
use crate::words::keys::{KeyId, KeySet};
use crate::words::roles::Roles;

/// Stands for no event, where the caller's number for one is expected.
const NO_EVENT: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Node {
    state: DfaState,
    /// Its number in the level above. It is [`NONE`] for the root and for a node that is forgotten.
    parent: u32,
    children: u32,
    /// The event that added it.
    first: u64,
    /// The latest event that had its tuple or changed its state.
    latest: u64,
}

/// The descendants of a node that are on one level and in one state. It is never empty.
#[derive(Clone, Copy)]
struct List {
    level: usize,
    state: DfaState,
    head: u32,
}

#[derive(Clone)]
struct Level {
    tuples: Tuples,
    nodes: Vec<Node>,
    /// For each node and each of its ancestors that has lists, its two neighbours in such a list.
    links: Vec<[u32; 2]>,
    /// The lists of each node. The last level has none.
    lists: Vec<Vec<List>>,
}

/// What an event does to the slice of a full tuple.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    /// The tuple's number. It is [`NONE`] for one that a [`SliceTable::peek`] would add.
    pub(crate) tuple: u32,
    /// Whether the tuple did not count before. Its slice may have had events all the same.
    pub(crate) is_new: bool,
    pub(crate) from: DfaState,
    pub(crate) to: DfaState,
    /// The latest event before this one that had the tuple or changed its state, if that is known.
    pub(crate) earlier: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct SliceTable {
    matcher: Arc<Matcher>,
    /// The keys, level by level. The tuples of a level have the values of the first few.
    keys: Box<[KeyId]>,
    /// The level of each letter that the pattern names.
    level_of: Vec<Option<u8>>,
    /// The first has the root alone, and the last has the full tuples.
    levels: Vec<Level>,
    /// The first level whose nodes have lists: 0 if some letter moves the root, and else 1.
    first_listing: usize,
    /// For each state, whether a full tuple in it must be kept even if its parent has that state.
    matters: Vec<bool>,
    /// The level and number of each descendant that the latest event has moved.
    moved: Vec<(usize, u32)>,
}

impl SliceTable {
    /// It forgets any tuple that has its parent's state, until [`SliceTable::keep`] says otherwise.
    pub(crate) fn new(slicing: &Slicing, roles: &Roles) -> SliceTable {
        let (all, matcher) = (slicing.key_set(), &slicing.matcher);
        let had = |letter: Letter| roles.key_set(letter).intersection(all);
        let mut sets: Vec<KeySet> = matcher.named().map(had).collect();
        let first_listing = usize::from(!sets.contains(&KeySet::NONE));
        sets.push(KeySet::NONE);
        // A subset is also the smaller number.
        sets.sort_unstable();
        sets.dedup();
        let mut keys: Vec<KeyId> = all.iter().collect();
        keys.sort_by_key(|&key| sets.iter().position(|set| set.has(key)));
        let level_of = (0..matcher.columns.len()).map(Letter::at).map(|letter| {
            let level = sets.binary_search(&had(letter)).ok().filter(|_| matcher.names(letter));
            level.map(|level| level as u8)
        });
        let level = |set: &KeySet| Level {
            tuples: Tuples::new(set.len()),
            nodes: Vec::new(),
            links: Vec::new(),
            lists: Vec::new(),
        };
        let mut levels: Vec<Level> = sets.iter().map(level).collect();
        let state = DfaState::START;
        levels[0].tuples.add(std::iter::empty());
        levels[0].nodes.push(Node {
            state,
            parent: NONE,
            children: 0,
            first: NO_EVENT,
            latest: NO_EVENT,
        });
        levels[0].lists.push(Vec::new());
        SliceTable {
            matcher: Arc::clone(matcher),
            keys: keys.into(),
            level_of: level_of.collect(),
            levels,
            first_listing,
            matters: vec![false; matcher.states().len()],
            moved: Vec::new(),
        }
    }

    /// Whether it can serve that slicing too: they differ at most in which states accept.
    pub(super) fn serves(&self, slicing: &Slicing) -> bool {
        let (own, other) = (&self.matcher, &slicing.matcher);
        slicing.key_set() == self.keys.iter().copied().collect()
            && (&own.columns, &own.table) == (&other.columns, &other.table)
    }

    /// Keeps each tuple that may come to a state which passes the test without occurring again.
    pub(crate) fn keep(&mut self, test: impl Fn(DfaState) -> bool) {
        let last = self.last() as u8;
        let mut sources = vec![Vec::new(); self.matters.len()];
        let mut is_seen = vec![false; self.matcher.width];
        for letter in
            self.matcher.named().filter(|letter| self.level_of[letter.index()] != Some(last))
        {
            if !std::mem::replace(
                &mut is_seen[usize::from(self.matcher.columns[letter.index()])],
                true,
            ) {
                for state in self.matcher.states() {
                    sources[self.matcher.step(state, letter)].push(state.index());
                }
            }
        }
        let starts = self.matcher.states().map(|state| self.matters[state] || test(state));
        self.matters = reachable(starts.collect(), &sources);
    }

    #[inline]
    fn last(&self) -> usize {
        self.levels.len() - 1
    }

    /// The keys, in the order in which [`SliceTable::values`] has them.
    pub(super) fn keys(&self) -> &[KeyId] {
        &self.keys
    }

    #[inline]
    pub(super) fn values(&self, tuple: u32) -> &[u64] {
        self.levels[self.last()].tuples.get(tuple)
    }

    /// The number and the state of a full tuple, if it is kept.
    #[inline]
    pub(super) fn find(
        &self,
        values: impl Iterator<Item = u64> + Clone,
    ) -> Option<(u32, DfaState)> {
        let level = &self.levels[self.last()];
        level.tuples.find(values).map(|tuple| (tuple, level.nodes[tuple as usize].state))
    }

    /// The number and the state of each full tuple that is kept, in no order to rely on.
    pub(crate) fn states(&self) -> impl Iterator<Item = (u32, DfaState)> {
        let level = &self.levels[self.last()];
        level.tuples.numbers().map(|tuple| (tuple, level.nodes[tuple as usize].state))
    }

    /// The event that added a full tuple, and the latest that had it or changed its state.
    pub(super) fn events(&self, tuple: u32) -> [Option<u64>; 2] {
        let node = self.levels[self.last()].nodes.get(tuple as usize);
        let events = node.map_or([NO_EVENT; 2], |node| [node.first, node.latest]);
        events.map(|event| (event != NO_EVENT).then_some(event))
    }

    /// The number of tuples that it keeps, on all levels but the root's.
    pub(super) fn len(&self) -> usize {
        self.levels[1..].iter().map(|level| level.tuples.len()).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        // Most nodes with lists have few.
        let lists = size_of::<Vec<List>>() + 4 * size_of::<List>();
        let of_level = |level: &Level| {
            level.tuples.bytes()
                + size_of::<Node>() * level.nodes.capacity()
                + 8 * level.links.capacity()
                + lists * level.lists.capacity()
        };
        self.levels.iter().map(of_level).sum::<usize>() + 16 * self.moved.capacity()
    }

    pub(super) fn for_each_value(&self, visit: &mut dyn FnMut(KeyId, u64)) {
        for Level { tuples, .. } in &self.levels {
            for number in tuples.numbers() {
                self.keys
                    .iter()
                    .zip(tuples.get(number))
                    .for_each(|(&key, &value)| visit(key, value));
            }
        }
    }

    /// Takes an event, which the caller knows as `event`. `visit` hears of the event's own tuple if
    /// it is full, and else of each full tuple whose state changes. That is before any is forgotten.
    /// Returns how many other nodes have moved.
    #[inline]
    pub(crate) fn step(
        &mut self,
        row: &Row,
        event: u64,
        mut visit: impl FnMut(&SliceTable, Change),
    ) -> usize {
        let Some(level) = self.level_of[row.letter.index()].map(usize::from) else { return 0 };
        let (own, is_new) = self.add(level, row, event);
        let mut moved = 0;
        if level == self.last() {
            let change = self.advance(level, own, is_new, row.letter, event);
            visit(self, change);
        } else {
            self.step_below(level, own, row.letter, event, &mut visit);
            moved = self.moved.len();
        }
        self.forget(level, own);
        moved
    }

    fn step_below(
        &mut self,
        level: usize,
        own: u32,
        letter: Letter,
        event: u64,
        visit: &mut dyn FnMut(&SliceTable, Change),
    ) {
        let mut moved = std::mem::take(&mut self.moved);
        moved.clear();
        for list in &self.levels[level].lists[own as usize] {
            if self.matcher.step(list.state, letter) != list.state {
                moved.extend(self.listed(level, list).map(|node| (list.level, node)));
            }
        }
        self.advance(level, own, false, letter, event);
        for &(level, node) in &moved {
            let change = self.advance(level, node, false, letter, event);
            if level == self.last() {
                visit(self, change);
            }
        }
        moved.iter().for_each(|&(level, node)| self.forget(level, node));
        self.moved = moved;
    }

    /// Tells `visit` what [`SliceTable::step`] would, as far as it leads to a state that passes the test.
    pub(super) fn peek(
        &self,
        row: &Row,
        test: impl Fn(DfaState) -> bool,
        mut visit: impl FnMut(Change),
    ) {
        let Some(level) = self.level_of[row.letter.index()].map(usize::from) else { return };
        let find = |level: usize| {
            let tuples = &self.levels[level].tuples;
            Some((level, tuples.find(row.tuple(&self.keys[..tuples.width()]))?))
        };
        let (found, node) = (1..=level).rev().find_map(find).unwrap_or((0, 0));
        if level == self.last() {
            let change = self.change(found, node, found < level || self.is_unused(), row.letter);
            let tuple = if found < level { NONE } else { node };
            test(change.to).then(|| visit(Change { tuple, ..change }));
        } else if found == level {
            for list in self.levels[level].lists[node as usize]
                .iter()
                .filter(|list| list.level == self.last())
            {
                let to = self.matcher.step(list.state, row.letter);
                if to != list.state && test(to) {
                    self.listed(level, list)
                        .for_each(|node| visit(self.change(list.level, node, false, row.letter)));
                }
            }
        }
    }

    /// Whether the root is the one full tuple, and has had no event.
    #[inline]
    fn is_unused(&self) -> bool {
        self.last() == 0 && self.levels[0].nodes[0].latest == NO_EVENT
    }

    /// The node of the event's tuple on this level, and whether it is new.
    #[inline(always)]
    fn add(&mut self, level: usize, row: &Row, event: u64) -> (u32, bool) {
        if level == 0 {
            return (0, self.is_unused());
        }
        let tuples = &mut self.levels[level].tuples;
        let (number, is_new) = tuples.add(row.tuple(&self.keys[..tuples.width()]));
        if is_new {
            let parent = if level == 1 { 0 } else { self.add_parent(level - 1, row, event) };
            let above = &mut self.levels[level - 1].nodes[parent as usize];
            above.children += 1;
            let node = Node { parent, children: 0, first: event, ..*above };
            store(&mut self.levels[level].nodes, number, node);
            if level > self.first_listing || level < self.last() {
                self.add_to_lists(level, number);
            }
        }
        (number, is_new)
    }

    #[inline(never)]
    fn add_parent(&mut self, level: usize, row: &Row, event: u64) -> u32 {
        self.add(level, row, event).0
    }

    fn add_to_lists(&mut self, level: usize, number: u32) {
        let has_lists = level < self.last();
        let Level { nodes, links, lists, .. } = &mut self.levels[level];
        links.resize(nodes.len() * (level - self.first_listing), [NONE; 2]);
        lists.resize(if has_lists { nodes.len() } else { 0 }, Vec::new());
        self.link(level, number);
    }

    #[inline(always)]
    fn change(&self, level: usize, tuple: u32, is_new: bool, letter: Letter) -> Change {
        let Node { state: from, latest, .. } = self.levels[level].nodes[tuple as usize];
        let is_known = latest != NO_EVENT && !(is_new && from == DfaState::START);
        let to = self.matcher.step(from, letter);
        Change { tuple, is_new, from, to, earlier: is_known.then_some(latest) }
    }

    #[inline(always)]
    fn advance(
        &mut self,
        level: usize,
        number: u32,
        is_new: bool,
        letter: Letter,
        event: u64,
    ) -> Change {
        let change = self.change(level, number, is_new, letter);
        let relinks = level > self.first_listing && change.from != change.to;
        if relinks {
            self.unlink(level, number);
        }
        let node = &mut self.levels[level].nodes[number as usize];
        node.state = change.to;
        node.latest = event;
        if relinks {
            self.link(level, number);
        }
        change
    }

    /// Forgets the node if that changes nothing, and then its ancestors likewise.
    #[inline(always)]
    fn forget(&mut self, mut level: usize, mut number: u32) {
        loop {
            let Node { state, parent, children, .. } = self.levels[level].nodes[number as usize];
            let is_needed = parent == NONE
                || children > 0
                || state != self.levels[level - 1].nodes[parent as usize].state
                || level == self.last() && self.matters[state];
            if is_needed {
                return;
            }
            if level > self.first_listing {
                self.unlink(level, number);
            }
            self.levels[level].tuples.remove(number);
            self.levels[level].nodes[number as usize].parent = NONE;
            level -= 1;
            number = parent;
            self.levels[level].nodes[number as usize].children -= 1;
        }
    }

    /// Where the node has its neighbours in a list of its ancestor on the level `above`.
    fn link_place(&self, level: usize, number: u32, above: usize) -> usize {
        number as usize * (level - self.first_listing) + above - self.first_listing
    }

    /// The nodes in a list of the level `above`.
    fn listed(&self, above: usize, list: &List) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(list.head), move |&node| {
            let [_, next] = self.levels[list.level].links[self.link_place(list.level, node, above)];
            (next != NONE).then_some(next)
        })
    }

    /// Puts the node into the list for its state, at each of its ancestors.
    fn link(&mut self, level: usize, number: u32) {
        let state = self.levels[level].nodes[number as usize].state;
        let mut ancestor = number;
        for above in (self.first_listing..level).rev() {
            ancestor = self.levels[above + 1].nodes[ancestor as usize].parent;
            let lists = &mut self.levels[above].lists[ancestor as usize];
            let next =
                match lists.iter_mut().find(|list| (list.level, list.state) == (level, state)) {
                    Some(list) => std::mem::replace(&mut list.head, number),
                    None => {
                        lists.push(List { level, state, head: number });
                        NONE
                    }
                };
            let place = self.link_place(level, number, above);
            self.levels[level].links[place] = [NONE, next];
            if next != NONE {
                let place = self.link_place(level, next, above);
                self.levels[level].links[place][0] = number;
            }
        }
    }

    fn unlink(&mut self, level: usize, number: u32) {
        let mut ancestor = number;
        for above in (self.first_listing..level).rev() {
            ancestor = self.levels[above + 1].nodes[ancestor as usize].parent;
            let [previous, next] = self.levels[level].links[self.link_place(level, number, above)];
            for (neighbour, side, other) in [(previous, 1, next), (next, 0, previous)] {
                if neighbour != NONE {
                    let place = self.link_place(level, neighbour, above);
                    self.levels[level].links[place][side] = other;
                }
            }
            if previous == NONE {
                let lists = &mut self.levels[above].lists[ancestor as usize];
                let own =
                    lists.iter_mut().filter(|list| (list.level, list.head) == (level, number));
                own.for_each(|list| list.head = next);
                lists.retain(|list| list.head != NONE);
            }
        }
    }
}
