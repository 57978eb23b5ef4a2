//! Data abstractions and their extremal strings: the bounded part of a task word that decides its
//! future.
//!
//! A new top layer sees of an old element only its letter, its side and whether it was in the top
//! layer. So the leftmost and rightmost of each kind can stand in for those between them. Of the
//! elements that wait for the same witness, the one furthest towards it is served last.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::tasks::TaskSet;
use super::two_type::TwoType;
use crate::words::alphabet::Letter;

/// What a data abstraction keeps of a value. It displays as `1top`, `2top` or `rest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    /// Any value below the two highest.
    Rest,
    /// The second highest value.
    SecondTop,
    /// The highest value.
    Top,
}

impl fmt::Display for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["rest", "2top", "1top"][*self as usize])
    }
}

/// A letter of the paper's alphabet Γ: a layer and a task set. It displays as `(1top, {C2})`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    layer: Layer,
    tasks: TaskSet,
}

impl Symbol {
    /// The symbol with these parts.
    pub fn new(layer: Layer, tasks: TaskSet) -> Symbol {
        Symbol { layer, tasks }
    }

    /// The layer.
    pub fn layer(&self) -> Layer {
        self.layer
    }

    /// The task set.
    pub fn task_set(&self) -> &TaskSet {
        &self.tasks
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.layer, self.tasks)
    }
}

/// A string of [`Symbol`]s, such as a data abstraction or an extremal string.
///
/// It dereferences to a slice, is collected from symbols, and displays them with spaces between.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AbstractString(Arc<[Symbol]>);

/// A string without its tasks. That is enough to tell the 2-types.
#[derive(Clone)]
pub(super) struct Outline(pub(super) Vec<(Layer, Letter)>);

impl Outline {
    /// See [`AbstractString::two_type`].
    pub(super) fn two_type(&self, x: usize, y: usize) -> Option<TwoType> {
        let first = self.0[x];
        let second = self.0[y];
        let element = |at, (layer, letter): (Layer, Letter)| (at, letter, layer as u32);
        (first.0 == Layer::Top || second.0 == Layer::Top)
            .then(|| TwoType::of(element(x, first), element(y, second)))
    }

    /// The types that [`Outline::two_type`] gives a position with every position, itself included.
    pub(super) fn types_from(&self, x: usize) -> impl Iterator<Item = TwoType> + '_ {
        (0..self.0.len()).filter_map(move |y| self.two_type(x, y))
    }

    pub(super) fn has_witness(&self, x: usize, theta: TwoType) -> bool {
        self.types_from(x).any(|found| found == theta)
    }
}

impl AbstractString {
    /// The extremal positions (Definition 7), ascending. For each existential type, they are the
    /// first and last position of each layer that has the type; and among the positions in the
    /// rest where it is promised, the one furthest towards the side of its witness.
    pub fn extremal_positions(&self) -> Vec<usize> {
        let mut extremal = vec![false; self.len()];
        self.mark_first(0..self.len(), Ordering::Less, &mut extremal);
        self.mark_first((0..self.len()).rev(), Ordering::Greater, &mut extremal);
        (0..self.len()).filter(|&position| extremal[position]).collect()
    }

    /// Marks the first position of each kind that a scan meets. The scan starts on `side`.
    fn mark_first(&self, scan: impl Iterator<Item = usize>, side: Ordering, marks: &mut [bool]) {
        let mut held = FxHashSet::default();
        let mut promised = FxHashSet::default();
        for position in scan {
            let Symbol { layer, tasks } = &self[position];
            for task in tasks.tasks() {
                marks[position] |= held.insert((*layer, task.index()));
                if *layer == Layer::Rest && !task.is_completed() && task.two_type().side() == side {
                    marks[position] |= promised.insert(task.index());
                }
            }
        }
    }

    /// The extremal string: the symbols at the extremal positions.
    #[must_use]
    pub fn extremal(&self) -> AbstractString {
        self.extremal_positions().into_iter().map(|position| self[position].clone()).collect()
    }

    /// Whether a symbol that is inserted before `position` would not be extremal: the paper's set
    /// Γ<sup>notext</sup>. The paper asks only that the extremal string stays the same, which it
    /// also does when the symbol takes over from an equal neighbour.
    pub fn absorbs(&self, position: usize, symbol: &Symbol) -> bool {
        let Some((before, after)) = self.split_at_checked(position) else { return false };
        let longer: AbstractString = before.iter().chain([symbol]).chain(after).cloned().collect();
        !longer.extremal_positions().contains(&position)
    }

    /// The 2-type of the elements at two positions: the formula *perf* of Definition 11. `None` if
    /// neither is in the top layer, for then the string does not tell, or if one is past the end.
    pub fn two_type(&self, x: usize, y: usize) -> Option<TwoType> {
        (x.max(y) < self.len()).then(|| self.outline().two_type(x, y)).flatten()
    }

    pub(super) fn outline(&self) -> Outline {
        Outline(self.iter().map(|symbol| (symbol.layer, symbol.tasks.letter())).collect())
    }

    /// The steps that a pass over the string takes.
    pub(super) fn weight(&self) -> usize {
        1 + self.iter().map(|symbol| 1 + symbol.tasks.tasks().len()).sum::<usize>()
    }

    /// The memory that the string takes if it shares no task set, with the allocator's share.
    pub(super) fn bytes(&self) -> usize {
        40 * self.weight()
    }
}

impl Deref for AbstractString {
    type Target = [Symbol];

    fn deref(&self) -> &[Symbol] {
        &self.0
    }
}

impl FromIterator<Symbol> for AbstractString {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> AbstractString {
        AbstractString(symbols.into_iter().collect())
    }
}

impl fmt::Display for AbstractString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Symbol::to_string).collect::<Vec<_>>().join(" "))
    }
}
