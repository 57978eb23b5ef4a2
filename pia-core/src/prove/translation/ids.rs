//! The layer automaton's indices, each with a type of its own, and lists and sets that take only
//! that type.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::base::bits::Bits;
use crate::base::id::{Id, id};

id! {
    /// A subformula of the sentence. Its parts have lower numbers.
    PropertyId(u32)
}

id! {
    /// Letters that the sentence does not tell apart.
    ClassId(u32)
}

id! {
    /// A predicate. The numbers ascend with the kind of fact.
    PredicateId(u32)
}

id! {
    /// A task or restriction that an event can take on. Tasks have the lower numbers.
    ObligationId(u32)
}

id! {
    /// A place among the facts of one state.
    FactId(u32)
}

/// A value for each `I`.
pub(super) struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::at)
    }

    /// The index that the next value pushed will have.
    pub(super) fn next_id(&self) -> I {
        I::at(self.0.len())
    }

    /// A list of the same length, filled with `value`.
    pub(super) fn each<U: Clone>(&self, value: U) -> IdVec<I, U> {
        vec![value; self.0.len()].into()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        IdVec(values, PhantomData)
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// [`Bits`] whose members are `I`s.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IdSet<I>(Bits, PhantomData<I>);

pub(super) type Classes = IdSet<ClassId>;
pub(super) type Predicates = IdSet<PredicateId>;
pub(super) type Obligations = IdSet<ObligationId>;

impl<I: Id> IdSet<I> {
    pub(super) fn below(count: usize) -> Self {
        IdSet(Bits::below(count), PhantomData)
    }

    pub(super) fn single(id: I) -> Self {
        IdSet(Bits::single(id.index()), PhantomData)
    }

    #[inline]
    pub(super) fn insert(&mut self, id: I) -> bool {
        self.0.insert(id.index())
    }

    #[inline]
    pub(super) fn contains(&self, id: I) -> bool {
        self.0.contains(id.index())
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.bytes()
    }

    #[inline]
    pub(super) fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    #[inline]
    pub(super) fn meets(&self, other: &Self) -> bool {
        self.0.meets(&other.0)
    }

    #[inline]
    pub(super) fn add(&mut self, other: &Self) {
        self.0.add(&other.0);
    }

    #[inline]
    pub(super) fn keep(&mut self, other: &Self) {
        self.0.keep(&other.0);
    }

    #[inline]
    pub(super) fn remove(&mut self, other: &Self) {
        self.0.remove(&other.0);
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        IdSet(self.0.without(&other.0), PhantomData)
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = I> {
        self.0.iter().map(I::at)
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        IdSet(ids.into_iter().map(I::index).collect(), PhantomData)
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    #[inline]
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        self.0.extend(ids.into_iter().map(I::index));
    }
}
