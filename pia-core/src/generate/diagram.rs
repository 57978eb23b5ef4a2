//! All words of one length, as a decision diagram: a tree of letters that shares equal subtrees.
//!
//! Each node of the graph gets the set of partial words that reach it, with a mark on the letters
//! under pebbles. An edge maps one such set to another, in one pass over the diagram. Sets are
//! interned, so a word that has many runs is stored once, and a diagram of a few thousand sets can
//! hold more words than could ever be listed.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::count::Count;
use super::length_graph::{EdgeGroup, LengthGraph};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

/// The longest words that a diagram may hold. Its operations recurse once for each letter, so
/// longer ones could overflow the stack.
pub(super) const MAX_LEN: usize = 512;

/// A set of words of one length, as an index into the diagram's `branches`.
type Set = u32;
const NOTHING: Set = 0;
const EMPTY_WORD: Set = 1;

/// A first letter, whether it has a pebble, and the words that follow it.
type Branch = ((Letter, bool), Set);

pub(super) struct Diagram {
    /// The branches of each set, in ascending order. They refer only to sets with lower indices.
    branches: Vec<Arc<[Branch]>>,
    /// The set of accepted words. None of its letters is marked.
    root: Set,
}

struct Builder<'a> {
    /// This becomes [`Diagram::branches`].
    branches: Vec<Arc<[Branch]>>,
    /// The inverse of `branches`, which ensures that equal sets get the same index.
    sets: FxHashMap<Arc<[Branch]>, Set>,
    /// The unions computed so far. The lower index comes first in each key.
    unions: FxHashMap<(Set, Set), Set>,
    meter: &'a mut Meter,
}

/// What an edge does to marked words.
struct Rewrite<'a> {
    /// The letters of which the edge inserts one. It is empty for a silent edge.
    letters: &'a [Letter],
    /// The number of marks to the left of the inserted letter, or `None` for a silent edge.
    gap: Option<usize>,
    /// The marks to remove, ascending. They are counted from the left after the insertion.
    lifted: &'a [u16],
    /// The results so far, for a set and whether the letter has yet to be inserted. All words of a
    /// set have the same number of marks, so the key need not say how many marks came before.
    done: FxHashMap<(Set, bool), Set>,
}

impl Diagram {
    /// `len` must be at most [`MAX_LEN`].
    pub(super) fn new(
        graph: &LengthGraph,
        len: usize,
        meter: &mut Meter,
    ) -> Result<Diagram, GaveUp> {
        let mut builder = Builder {
            branches: vec![Arc::default(); 2],
            sets: FxHashMap::default(),
            unions: FxHashMap::default(),
            meter,
        };
        let mut reached = BTreeMap::from([(graph.start, vec![EMPTY_WORD])]);
        let mut accepted = Vec::new();
        let every_pebble: Vec<u16> = (0..len as u16).collect();
        for remaining in (0..=len).rev() {
            let mut longer: BTreeMap<usize, Vec<Set>> = BTreeMap::new();
            // Silent edges lead to lower nodes, so the last node has all its words.
            while let Some((node, sets)) = reached.pop_last() {
                let words = builder.union_of(&sets)?;
                builder.meter.spend(graph.groups[node].len())?;
                for group in graph.onward(node, remaining) {
                    let EdgeGroup { edge, .. } = group;
                    let moved = builder.rewritten(
                        words,
                        graph.letters(group),
                        group.gap(),
                        &edge.lifted,
                    )?;
                    if edge.read.is_some() {
                        longer.entry(group.target()).or_default().push(moved);
                    } else {
                        reached.entry(group.target()).or_default().push(moved);
                    }
                }
                if remaining == 0 && graph.accepting[node] {
                    accepted.push(builder.rewritten(words, &[], None, &every_pebble)?);
                }
            }
            reached = longer;
        }
        let root = builder.union_of(&accepted)?;
        Ok(Diagram { branches: builder.branches, root })
    }

    pub(super) fn count(&self, meter: &mut Meter) -> Result<Count, GaveUp> {
        let mut counts = FxHashMap::from_iter([(EMPTY_WORD, Count::of(1))]);
        self.count_set(self.root, &mut counts, meter)?;
        Ok(counts.remove(&self.root).unwrap_or_default())
    }

    fn count_set(
        &self,
        set: Set,
        counts: &mut FxHashMap<Set, Count>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if !counts.contains_key(&set) {
            let mut count = Count::default();
            for &(_, rest) in &*self.branches[set as usize] {
                self.count_set(rest, counts, meter)?;
                count.add(&counts[&rest]);
                meter.spend(count.steps())?;
            }
            meter.hold(64 + 64 * count.steps())?;
            counts.insert(set, count);
        }
        Ok(())
    }

    /// The words, in the alphabet's order.
    pub(super) fn into_words(self) -> impl Iterator<Item = Vec<Letter>> + Send {
        // The path holds the sets along the current word, each with the branch to take next.
        let mut path = vec![(self.root, 0)];
        let mut word = Vec::new();
        std::iter::from_fn(move || {
            while let Some((set, next)) = path.last_mut() {
                if let Some(&((letter, _), rest)) = self.branches[*set as usize].get(*next) {
                    *next += 1;
                    word.push(letter);
                    path.push((rest, 0));
                    continue;
                }
                let found = (*set == EMPTY_WORD).then(|| word.clone());
                path.pop();
                word.pop();
                if found.is_some() {
                    return found;
                }
            }
            None
        })
    }
}

impl Builder<'_> {
    /// Interns the set with these branches. Branches with the same first letter are merged.
    fn set(&mut self, mut branches: Vec<Branch>) -> Result<Set, GaveUp> {
        self.meter.spend(12 + branches.len() / 2)?;
        branches.sort_by_key(|branch| branch.0);
        let mut merged: Vec<Branch> = Vec::with_capacity(branches.len());
        for (first, rest) in branches.into_iter().filter(|branch| branch.1 != NOTHING) {
            match merged.last_mut() {
                Some(last) if last.0 == first => last.1 = self.union(last.1, rest)?,
                _ => merged.push((first, rest)),
            }
        }
        if merged.is_empty() {
            return Ok(NOTHING);
        }
        if let Some(&set) = self.sets.get(&merged[..]) {
            return Ok(set);
        }
        self.meter.hold(112 + size_of_val(&merged[..]))?;
        let set = self.branches.len() as Set;
        let merged: Arc<[Branch]> = merged.into();
        self.branches.push(Arc::clone(&merged));
        self.sets.insert(merged, set);
        Ok(set)
    }

    fn union(&mut self, one: Set, other: Set) -> Result<Set, GaveUp> {
        let pair = (one.min(other), one.max(other));
        if one == other || pair.0 == NOTHING {
            return Ok(pair.1);
        }
        if let Some(&union) = self.unions.get(&pair) {
            return Ok(union);
        }
        let union = self.set([one, other].map(|set| &*self.branches[set as usize]).concat())?;
        self.meter.hold(32)?;
        self.unions.insert(pair, union);
        Ok(union)
    }

    fn union_of(&mut self, sets: &[Set]) -> Result<Set, GaveUp> {
        if sets.len() <= 1 {
            return Ok(sets.first().copied().unwrap_or(NOTHING));
        }
        let (front, back) = sets.split_at(sets.len() / 2);
        let front = self.union_of(front)?;
        let back = self.union_of(back)?;
        self.union(front, back)
    }

    fn rewritten(
        &mut self,
        set: Set,
        letters: &[Letter],
        gap: Option<usize>,
        lifted: &[u16],
    ) -> Result<Set, GaveUp> {
        self.meter.spend(4)?;
        let mut rewrite = Rewrite { letters, gap, lifted, done: FxHashMap::default() };
        self.rewrite(set, 0, gap.is_some(), &mut rewrite)
    }

    /// Rewrites the suffixes in `set`, which come after `place` marks. `pending` says that the
    /// letter has yet to be inserted.
    fn rewrite(
        &mut self,
        set: Set,
        place: usize,
        pending: bool,
        how: &mut Rewrite,
    ) -> Result<Set, GaveUp> {
        let lifts = how.lifted.last().is_some_and(|&last| usize::from(last) >= place);
        if !pending && (!lifts || set == EMPTY_WORD) {
            return Ok(set);
        }
        if let Some(&done) = how.done.get(&(set, pending)) {
            return Ok(done);
        }
        let stays = how.lifted.binary_search(&(place as u16)).is_err();
        let in_gap = pending && how.gap == Some(place);
        let mut branches = Vec::new();
        if in_gap {
            let rest = self.rewrite(set, place + 1, false, how)?;
            branches.extend(how.letters.iter().map(|&letter| ((letter, stays), rest)));
        }
        for &((letter, marked), rest) in &*Arc::clone(&self.branches[set as usize]) {
            if !(marked && in_gap) {
                let rest = self.rewrite(rest, place + usize::from(marked), pending, how)?;
                branches.push(((letter, marked && stays), rest));
            }
        }
        let rewritten = self.set(branches)?;
        how.done.insert((set, pending), rewritten);
        Ok(rewritten)
    }
}
