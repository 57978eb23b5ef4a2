//! Automata that read from one end of the word to the other are NFAs, and run as DFAs.
//!
//! If no move leaves anything to read on its left, each move takes the leftmost unread position
//! and the pebbles do not matter. The same holds in the mirror.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::moves::{Move, Moves};
use super::outlook::Outlook;
use super::rejection::Cause;
use super::{Goal, Verdict, Word};
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

/// The part of the subset construction that has been made. A state is its row's place in `table`.
struct Subsets {
    /// A column for each class, and one for the letters that no move reads.
    stride: usize,
    table: Vec<u32>,
    /// Each row's nodes, and whether one of them accepts.
    sets: Vec<(Arc<[u32]>, bool)>,
    states: FxHashMap<Arc<[u32]>, u32>,
    bytes: usize,
}

impl Subsets {
    const UNKNOWN: u32 = u32::MAX;
    const DEAD: u32 = u32::MAX - 1;
    /// Past this size the table is dropped and built anew, unless a run needs it.
    const MAX_BYTES: usize = 16 << 20;

    /// State 0 is `first`.
    fn new(moves: &Moves, first: &[u32], meter: &mut Meter) -> Result<Subsets, GaveUp> {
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

    fn set(&self, state: u32) -> &(Arc<[u32]>, bool) {
        &self.sets[state as usize / self.stride]
    }

    fn intern(&mut self, moves: &Moves, set: &[u32], meter: &mut Meter) -> Result<u32, GaveUp> {
        if let Some(&state) = self.states.get(set) {
            return Ok(state);
        }
        let bytes = 128 + 4 * (set.len() + 2 * self.stride);
        meter.spend(bytes / 64)?;
        meter.hold(if self.table.len() < Self::DEAD as usize { bytes } else { usize::MAX })?;
        self.bytes += bytes;
        let state = self.table.len() as u32;
        let set = Arc::<[u32]>::from(set);
        self.table.resize(self.table.len() + self.stride, Self::UNKNOWN);
        let accepts = set.iter().any(|&node| moves.nodes[node as usize].accepts());
        self.sets.push((Arc::clone(&set), accepts));
        self.states.insert(set, state);
        Ok(state)
    }

    /// Works out one entry of the table.
    fn fill(&mut self, moves: &Moves, entry: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let from = &self.set(entry as u32).0;
        let class = entry % self.stride;
        let mut set = Vec::with_capacity(from.len() + 4);
        for &node in from.iter() {
            set.extend(moves.reading(node as usize, class).iter().map(|m| m.shape.target as u32));
        }
        meter.spend(2 + (from.len() + set.len()) / 2)?;
        set.sort_unstable();
        set.dedup();
        self.table[entry] =
            if set.is_empty() { Self::DEAD } else { self.intern(moves, &set, meter)? };
        Ok(())
    }

    fn whole(moves: &Moves, meter: &mut Meter) -> Result<Subsets, GaveUp> {
        let mut subsets = Subsets::new(moves, &[0], meter)?;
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
        moves: &Moves,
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
            read = read + 1;
        }
        (read, state)
    }
}

pub(super) struct Scan {
    backward: bool,
    /// The DFA, if it is small. Otherwise each word builds the part that it needs.
    whole: Option<Subsets>,
}

impl Scan {
    const WHOLE_STEPS: u64 = 500_000;
    /// The letters that are read between two looks at the budget.
    const STRETCH: usize = 1 << 16;

    /// `None` unless the automaton reads in one direction.
    pub(super) fn new(
        moves: &Moves,
        outlook: &Outlook,
        meter: &mut Meter,
    ) -> Result<Option<Scan>, GaveUp> {
        let takes_outermost = |Move { source, shape, .. }: &Move, backward: bool| {
            let gaps = &outlook.gaps[shape.target];
            let [before, after] = shape.sides();
            let (passed, open) = match backward {
                false => (&gaps[..=before], shape.right == moves.nodes[*source].pebbles + 1),
                true => (&gaps[after..], shape.left == 0),
            };
            open && passed.iter().all(|gap| gap.classes.is_empty())
        };
        let fits = |&backward: &bool| moves.moves.iter().all(|m| takes_outermost(m, backward));
        let Some(backward) = [false, true].into_iter().find(fits) else { return Ok(None) };
        let whole = meter.attempt(Self::WHOLE_STEPS, |meter| Subsets::whole(moves, meter))?;
        Ok(Some(Scan { backward, whole }))
    }

    /// The position that is read after `read` others.
    fn position(&self, len: usize, read: usize) -> usize {
        if self.backward { len - 1 - read } else { read }
    }

    pub(super) fn decide<L>(
        &self,
        moves: &Moves,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        let len = word.letters.len();
        let mut lazy = None;
        let mut visited = Vec::new();
        if goal == Goal::Run {
            meter.hold(len.saturating_mul(size_of::<u32>() + size_of::<&Move>()))?;
            visited.reserve_exact(len);
        }
        let mut read = 0;
        let mut state = 0;
        let subsets = loop {
            let subsets = match (&self.whole, &lazy) {
                (Some(subsets), _) | (_, Some(subsets)) => subsets,
                _ => lazy.insert(Subsets::new(moves, &[0], meter)?),
            };
            if read == len {
                break subsets;
            }
            let end = len.min(read + Self::STRETCH);
            let stretch =
                &word.letters[if self.backward { len - end..len - read } else { read..end }];
            let letters = stretch.iter().map(&word.index);
            let record = |state| visited.push(state);
            let more;
            (more, state) = match (self.backward, goal) {
                (false, Goal::Answer) => subsets.follow(moves, state, letters, drop),
                (true, Goal::Answer) => subsets.follow(moves, state, letters.rev(), drop),
                (false, Goal::Run) => subsets.follow(moves, state, letters, record),
                (true, Goal::Run) => subsets.follow(moves, state, letters.rev(), record),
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
                None => return Ok(Err(Cause::Unreadable { position, backward: self.backward })),
                Some(full) if full.bytes > Subsets::MAX_BYTES && goal == Goal::Answer => {
                    meter.release(full.bytes);
                    *full = Subsets::new(moves, &Arc::clone(&full.set(state).0), meter)?;
                    state = 0;
                }
                Some(subsets) => subsets.fill(moves, entry, meter)?,
            }
        };
        let (last, accepts) = subsets.set(state);
        if !accepts {
            return Ok(Err(Cause::Unfinished));
        }
        if goal == Goal::Answer {
            return Ok(Ok(Run::default()));
        }
        // Every node of a subset has a predecessor in the subset before, so walk back.
        let mut nodes = last.iter().map(|&node| node as usize);
        let end = nodes.find(|&node| moves.nodes[node].accepts()).unwrap_or_default();
        let mut node = end;
        let mut path = Vec::with_capacity(len);
        for (read, &state) in visited.iter().enumerate().rev() {
            let class = moves.class(word.at(self.position(len, read))).into();
            let before = &subsets.set(state).0;
            meter.spend(1 + before.len() / 4)?;
            let mut ways = before.iter().flat_map(|&from| moves.reading(from as usize, class));
            path.extend(ways.find(|step| step.shape.target == node));
            node = path.last().map_or(0, |step| step.source);
        }
        let positions = (0..len).map(|read| self.position(len, read));
        word.run(path.into_iter().rev().zip(positions), &moves.nodes[end], meter).map(Ok)
    }
}
