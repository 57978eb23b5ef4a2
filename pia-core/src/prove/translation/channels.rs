//! What markers mean: their kinds and channels, and the debts that make them.

use super::cover::Reach;
use super::ids::{ChannelId, Channels, Classes, DebtId, Debts, PropertyId};

/// Promises and demands look ahead, and are *debts*. Spoils and offers record the past.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MarkerKind {
    /// Some element in the cover must claim the subject.
    Promise,
    /// Every element in the cover must claim the subject.
    Demand,
    /// The elements in the cover see one that did not claim the subject.
    Spoil,
    /// The elements in the cover see one that claimed the subject.
    Offer,
}

/// Markers that mean the same but for their covers.
pub(super) struct Channel {
    pub(super) kind: MarkerKind,
    pub(super) subject: PropertyId,
    /// Of an offer or spoil, and else empty. It is part of the channel's identity: a reach that has
    /// aged must not pass for another modality's.
    pub(super) reach: Reach,
    /// The classes that cannot be read where a marker meets them. May be too few, never too many.
    pub(super) bans: Classes,
    /// Of a promise some demands, and of a demand some promises, whose subjects share no class with
    /// its own. The relation is symmetric.
    pub(super) rivals: Channels,
    /// All passing channels that claiming the subject may lead to look at.
    pub(super) consults: Channels,
}

/// A promise or demand that an element can make.
pub(super) struct Debt {
    pub(super) channel: ChannelId,
    /// Never empty. That of a promise looks to one side only, or to both alike.
    pub(super) reach: Reach,
    /// Debts that one element cannot keep together with this one. The relation is symmetric.
    pub(super) clashes: Debts,
}

/// A modality, split into its past, which a marker decides, and its future, which takes a debt.
#[derive(Clone, Default)]
pub(super) struct Halves {
    /// The offers that make a `some` true, or the spoils that make an `all` false. `None` if no
    /// region is read earlier.
    pub(super) watch: Option<ChannelId>,
    /// One of these promises, or this one demand. Empty if no region is read later.
    pub(super) debts: Vec<DebtId>,
}

/// What reading a letter of one class involves.
#[derive(Clone, Default)]
pub(super) struct Duties {
    /// The conjuncts of the sentence that the letter alone does not make true.
    pub(super) always: Vec<PropertyId>,
    /// The offers and spoils that it always leaves.
    pub(super) marks: Vec<ChannelId>,
    /// The offers and spoils that depend on its claims. None is among `marks`.
    pub(super) open: Vec<ChannelId>,
}
