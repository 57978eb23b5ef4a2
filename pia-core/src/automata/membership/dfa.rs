//! Automata that read from one end of the word to the other are NFAs, and run as DFAs.
//!
//! If no move leaves anything to read on its left, each move takes the leftmost unread position
//! and the pebbles do not matter. The same holds in the mirror.
//!
//! A DFA state is the set of nodes that the letters so far can lead to. For "the second letter from
//! the end is `1`", with the nodes `skip`, `seen` and `done`, the word `011` leads through `{skip}`
//! and `{skip, seen}` to `{skip, seen, done}`. A run is read off backwards, from `done`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::class_graph::{ClassGraph, ClassMove};
use super::ids::ClassNodeId;
use super::query::{Decision, InputWord, Wanted};
use super::readable::Readable;
use super::rejection::Refutation;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

/// The part of the subset construction that has been made. A state is its row's place in `table`.
struct Subsets {
    /// The length of a row: one column for each class, and one for the letters that no move reads.
    stride: usize,
    /// The next state for each state and class, or `UNKNOWN`, or `DEAD` for the empty set.
    table: Vec<u32>,
    /// Each row's nodes, and whether one of them accepts.
    sets: Vec<(Arc<[ClassNodeId]>, bool)>,
    /// The state of each set in `sets`.
    states: FxHashMap<Arc<[ClassNodeId]>, u32>,
    /// The memory that has been charged to the meter for these tables.
    bytes: usize,
}

impl Subsets {
    const UNKNOWN: u32 = u32::MAX;
    const DEAD: u32 = u32::MAX - 1;
    /// Past this size the table is dropped and built anew, unless a run needs it.
    const MAX_BYTES: usize = 16 << 20;

    /// Starts a table whose state 0 is the set `first`.
    fn new(
        moves: &ClassGraph,
        first: &[ClassNodeId],
        meter: &mut Meter,
    ) -> Result<Subsets, GaveUp> {
        let mut subsets = Subsets {
            stride: moves.classes + 1,
            table: Vec::new(),
            sets: Vec::new(),
            states: FxHashMap::default(),
            bytes: 0,
        };
        subsets.intern(moves, first, meter)?;
        Ok(subsets)
    }

    fn set(&self, state: u32) -> &(Arc<[ClassNodeId]>, bool) {
        &self.sets[state as usize / self.stride]
    }

    fn intern(
        &mut self,
        moves: &ClassGraph,
        set: &[ClassNodeId],
        meter: &mut Meter,
    ) -> Result<u32, GaveUp> {
        if let Some(&state) = self.states.get(set) {
            return Ok(state);
        }
        let bytes = 128 + 4 * (set.len() + 2 * self.stride);
        meter.spend(bytes / 64)?;
        meter.hold(if self.table.len() < Self::DEAD as usize { bytes } else { usize::MAX })?;
        self.bytes += bytes;
        let state = self.table.len() as u32;
        let set = Arc::<[ClassNodeId]>::from(set);
        self.table.resize(self.table.len() + self.stride, Self::UNKNOWN);
        let accepts = set.iter().any(|&node| moves.nodes[node].accepts());
        self.sets.push((Arc::clone(&set), accepts));
        self.states.insert(set, state);
        Ok(state)
    }

    /// Works out one entry of the table.
    fn fill(&mut self, moves: &ClassGraph, entry: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let from = &self.set(entry as u32).0;
        let class = entry % self.stride;
        let mut set = Vec::with_capacity(from.len() + 4);
        for &node in from.iter() {
            set.extend(moves.reading(node, class).iter().map(|m| m.effect.target));
        }
        meter.spend(2 + (from.len() + set.len()) / 2)?;
        set.sort_unstable();
        set.dedup();
        self.table[entry] =
            if set.is_empty() { Self::DEAD } else { self.intern(moves, &set, meter)? };
        Ok(())
    }

    fn whole(moves: &ClassGraph, meter: &mut Meter) -> Result<Subsets, GaveUp> {
        let mut subsets = Subsets::new(moves, &[ClassNodeId::START], meter)?;
        let mut entry = 0;
        while entry < subsets.table.len() {
            subsets.fill(moves, entry, meter)?;
            entry += 1;
        }
        Ok(subsets)
    }

    /// Follows the table from `state` until the letters end or an entry is no state. Gives the
    /// number of letters read and the state that they lead to.
    #[inline]
    fn follow(
        &self,
        moves: &ClassGraph,
        mut state: u32,
        letters: impl Iterator<Item = Letter>,
        mut visit: impl FnMut(u32),
    ) -> (usize, u32) {
        let table = &self.table[..];
        let mut read = 0;
        for letter in letters {
            let next = table[state as usize + usize::from(moves.class(letter))];
            if next >= Self::DEAD {
                break;
            }
            visit(state);
            state = next;
            read += 1;
        }
        (read, state)
    }
}

/// Decides words for an automaton that reads in one direction.
pub(super) struct OneWayDfa {
    /// Whether it reads from right to left.
    backward: bool,
    /// The DFA, if it is small. Otherwise each word builds the part that it needs.
    whole: Option<Subsets>,
}

impl OneWayDfa {
    /// The DFA is built in advance if that takes at most this many steps.
    const WHOLE_STEPS: u64 = 500_000;
    /// The most letters that are read between two checks of the budget.
    const LETTERS_PER_BUDGET_CHECK: usize = 1 << 16;

    /// Returns `None` unless the automaton reads in one direction.
    pub(super) fn new(
        moves: &ClassGraph,
        readable: &Readable,
        meter: &mut Meter,
    ) -> Result<Option<OneWayDfa>, GaveUp> {
        let takes_outermost = |ClassMove { source, effect, .. }: &ClassMove, backward: bool| {
            let gaps = &readable.gaps[effect.target];
            let [before, after] = effect.sides();
            let (passed, open) = match backward {
                false => (&gaps[..=before], effect.right == moves.nodes[*source].pebbles + 1),
                true => (&gaps[after..], effect.left == 0),
            };
            open && passed.iter().all(|gap| gap.classes.is_empty())
        };
        let fits = |&backward: &bool| moves.moves.iter().all(|m| takes_outermost(m, backward));
        let Some(backward) = [false, true].into_iter().find(fits) else { return Ok(None) };
        let whole = meter.attempt(Self::WHOLE_STEPS, |meter| Subsets::whole(moves, meter))?;
        Ok(Some(OneWayDfa { backward, whole }))
    }

    /// The position that is read after `read` others.
    fn position(&self, len: usize, read: usize) -> usize {
        if self.backward { len - 1 - read } else { read }
    }

    pub(super) fn decide<L>(
        &self,
        moves: &ClassGraph,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Decision, GaveUp> {
        let len = word.letters.len();
        let mut lazy = None;
        let mut visited = Vec::new();
        if wanted == Wanted::Run {
            meter.hold(len.saturating_mul(size_of::<u32>() + size_of::<&ClassMove>()))?;
            visited.reserve_exact(len);
        }
        let mut read = 0;
        let mut state = 0;
        let subsets = loop {
            let subsets = match (&self.whole, &lazy) {
                (Some(subsets), _) | (_, Some(subsets)) => subsets,
                _ => lazy.insert(Subsets::new(moves, &[ClassNodeId::START], meter)?),
            };
            if read == len {
                break subsets;
            }
            let end = len.min(read + Self::LETTERS_PER_BUDGET_CHECK);
            let chunk =
                &word.letters[if self.backward { len - end..len - read } else { read..end }];
            let letters = chunk.iter().map(&word.index);
            let record = |state| visited.push(state);
            let more;
            (more, state) = match (self.backward, wanted) {
                (false, Wanted::Answer) => subsets.follow(moves, state, letters, drop),
                (true, Wanted::Answer) => subsets.follow(moves, state, letters.rev(), drop),
                (false, Wanted::Run) => subsets.follow(moves, state, letters, record),
                (true, Wanted::Run) => subsets.follow(moves, state, letters.rev(), record),
            };
            meter.spend(1 + more / 8)?;
            read += more;
            if read == end {
                continue;
            }
            let position = self.position(len, read);
            let entry = state as usize + usize::from(moves.class(word.at(position)));
            let known = subsets.table[entry] == Subsets::DEAD;
            match lazy.as_mut().filter(|_| !known) {
                None => {
                    return Ok(Err(Refutation::Unreadable { position, backward: self.backward }));
                }
                Some(full) if full.bytes > Subsets::MAX_BYTES && wanted == Wanted::Answer => {
                    meter.release(full.bytes);
                    *full = Subsets::new(moves, &Arc::clone(&full.set(state).0), meter)?;
                    state = 0;
                }
                Some(subsets) => subsets.fill(moves, entry, meter)?,
            }
        };
        let (last, accepts) = subsets.set(state);
        if !accepts {
            return Ok(Err(Refutation::Unfinished));
        }
        if wanted == Wanted::Answer {
            return Ok(Ok(Run::default()));
        }
        // Every node of a subset has a predecessor in the subset before, so walk back.
        let mut nodes = last.iter().copied();
        let end = nodes.find(|&node| moves.nodes[node].accepts()).unwrap_or_default();
        let mut node = end;
        let mut path = Vec::with_capacity(len);
        for (read, &state) in visited.iter().enumerate().rev() {
            let class = moves.class(word.at(self.position(len, read))).into();
            let before = &subsets.set(state).0;
            meter.spend(1 + before.len() / 4)?;
            let mut entering = before.iter().flat_map(|&from| moves.reading(from, class));
            path.extend(entering.find(|step| step.effect.target == node));
            node = path.last().map_or(ClassNodeId::START, |step| step.source);
        }
        debug_assert!(path.len() == len && node == ClassNodeId::START);
        let positions = (0..len).map(|read| self.position(len, read));
        word.run(path.into_iter().rev().zip(positions), &moves.nodes[end], meter).map(Ok)
    }
}
