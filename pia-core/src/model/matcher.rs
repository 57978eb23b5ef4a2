//! A pattern as its minimal deterministic automaton.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use crate::base::id::id;
use crate::words::alphabet::Letter;

id! {
    /// A state of a [`Matcher`]: all that a value's history still has to say about its future.
    DfaState(u16)
}

impl DfaState {
    pub(crate) const START: DfaState = DfaState(0);
}

/// A pattern's minimal deterministic automaton.
///
/// It is in a canonical form, so two are equal exactly if they name the same letters and match the
/// same words: states are numbered breadth first, and columns by their first letters.
#[derive(Clone, Debug)]
pub(crate) struct Matcher {
    /// The column of each letter. Column 0 is that of the letters that are not named, and changes no state.
    pub(crate) columns: Box<[u16]>,
    /// The number of columns.
    pub(crate) width: usize,
    /// The targets, with a row for each state and an entry for each column.
    pub(crate) table: Box<[DfaState]>,
    /// For each state, the fewest letters that lead to a match; [`Matcher::NEVER`] if none do.
    distances: Box<[u16]>,
    /// A pattern's text with this meaning, if there is one. It has no template parameters.
    pub(crate) text: Option<String>,
    /// Whether it matches the beginnings of the words of `text`, as `follows` asks.
    pub(crate) follows: bool,
    /// The name that its machine gives each state. The list is empty unless it is from a machine.
    pub(crate) state_names: Vec<String>,
    /// A hash of all that equality compares.
    fingerprint: u64,
}

impl Matcher {
    const NEVER: u16 = u16::MAX;

    /// The parts must be canonical. `accepting` has an entry for each state.
    pub(crate) fn new(columns: Box<[u16]>, table: Box<[DfaState]>, accepting: &[bool]) -> Matcher {
        let width = table.len() / accepting.len();
        let mut sources = vec![Vec::new(); accepting.len()];
        for (place, &target) in table.iter().enumerate() {
            sources[target].push(place / width);
        }
        let mut distances: Box<[u16]> =
            accepting.iter().map(|&accepts| if accepts { 0 } else { Self::NEVER }).collect();
        let mut reached: Vec<usize> = (0..accepting.len()).filter(|&s| accepting[s]).collect();
        let mut next = 0;
        while let Some(&state) = reached.get(next) {
            next += 1;
            for &source in &sources[state] {
                if distances[source] == Self::NEVER {
                    distances[source] = distances[state] + 1;
                    reached.push(source);
                }
            }
        }
        let fingerprint = FxBuildHasher.hash_one((&columns, &table, &distances));
        Matcher {
            columns,
            width,
            table,
            distances,
            text: None,
            follows: false,
            state_names: Vec::new(),
            fingerprint,
        }
    }

    /// The matcher of all other histories.
    pub(crate) fn complement(&self) -> Matcher {
        let accepting: Vec<bool> = self.states().map(|state| !self.accepts(state)).collect();
        Matcher::new(self.columns.clone(), self.table.clone(), &accepting)
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = DfaState> + Clone + use<> {
        (0..self.distances.len()).map(DfaState::at)
    }

    #[inline]
    pub(crate) fn names(&self, letter: Letter) -> bool {
        self.columns[letter.index()] != 0
    }

    /// The letters that it sees, ascending.
    pub(crate) fn named(&self) -> impl Iterator<Item = Letter> + Clone {
        (0..self.columns.len()).map(Letter::at).filter(|&letter| self.names(letter))
    }

    #[inline]
    pub(crate) fn step(&self, state: DfaState, letter: Letter) -> DfaState {
        self.table[state.index() * self.width + usize::from(self.columns[letter.index()])]
    }

    /// For each state, the last step of a shortest history that leads there. It is from an earlier state.
    pub(crate) fn arrivals(&self) -> Vec<Option<(DfaState, Letter)>> {
        let mut firsts = vec![None; self.width];
        for letter in self.named() {
            firsts[usize::from(self.columns[letter.index()])].get_or_insert(letter);
        }
        let mut arrivals = vec![None; self.states().len()];
        for state in self.states() {
            for &letter in firsts.iter().flatten() {
                let target = self.step(state, letter);
                if target.index() > state.index() {
                    arrivals[target.index()].get_or_insert((state, letter));
                }
            }
        }
        arrivals
    }

    /// The state after a whole history.
    pub(crate) fn after(&self, history: impl IntoIterator<Item = Letter>) -> DfaState {
        history.into_iter().fold(DfaState::START, |state, letter| self.step(state, letter))
    }

    #[inline]
    pub(crate) fn accepts(&self, state: DfaState) -> bool {
        self.distances[state.index()] == 0
    }

    /// Whether nothing that follows can lead to a match. At most one state is dead.
    #[inline]
    pub(crate) fn is_dead(&self, state: DfaState) -> bool {
        self.distances[state.index()] == Self::NEVER
    }

    /// The fewest letters that lead to a match, from a state that is not dead.
    #[inline]
    pub(crate) fn distance(&self, state: DfaState) -> u32 {
        self.distances[state.index()].into()
    }
}

impl PartialEq for Matcher {
    fn eq(&self, other: &Matcher) -> bool {
        self.fingerprint == other.fingerprint
            && self.columns == other.columns
            && self.table == other.table
            && self.distances == other.distances
    }
}

impl Eq for Matcher {}

impl Hash for Matcher {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}
