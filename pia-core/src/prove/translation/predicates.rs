//! What facts mean: their kinds and predicates, and the obligations from which they arise.

use super::extent::Reach;
use super::ids::{Classes, ObligationId, Obligations, PredicateId, Predicates, PropertyId};

/// What a fact says. Tasks and restrictions bind events that are still to be read, and are the two
/// kinds of *obligation*. Counterexamples and witnesses record events that have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FactKind {
    /// Some event in the extent must satisfy the subject.
    Task,
    /// Every event in the extent must satisfy the subject.
    Restriction,
    /// The events in the extent see one that was read before them and may lack the subject. That
    /// refutes an `all` for them.
    Counterexample,
    /// The events in the extent see one that was read before them and satisfies the subject. That
    /// proves a `some` for them.
    Witness,
}

/// What a fact says, apart from the extent in which it says so.
pub(super) struct Predicate {
    pub(super) kind: FactKind,
    /// The property that the facts are about.
    pub(super) subject: PropertyId,
    /// Where a witness or counterexample is seen from. It is empty for an obligation. It is part of
    /// the predicate's identity, because an extent that has moved on by a layer must not pass for
    /// that of another modality.
    pub(super) reach: Reach,
    /// The classes that cannot be read within the extent of such a fact. The set may lack some of
    /// them, but has no others.
    pub(super) bans: Classes,
    /// A task is opposed to a restriction if no class can satisfy both subjects. The relation is
    /// symmetric, and some such pairs may be missing.
    pub(super) opposed: Predicates,
    /// All transient predicates that may have to be looked at in order to satisfy the subject.
    pub(super) consults: Predicates,
}

/// A task or restriction that an event can take on, before it is known where the event lies.
pub(super) struct Obligation {
    pub(super) predicate: PredicateId,
    /// Where it applies, as seen from the event. It is never empty. The reach of a task looks to
    /// one side only, or to both alike.
    pub(super) reach: Reach,
    /// Obligations that one event cannot keep together with this one. The relation is symmetric.
    pub(super) excludes: Obligations,
}

/// A modality, split into the regions that are read before its event, which the facts decide, and
/// those that are read after it, which take an obligation.
#[derive(Clone, Default)]
pub(super) struct Halves {
    /// The predicate of the witnesses that make a `some` true, or of the counterexamples that make
    /// an `all` false. It is `None` if no region is read earlier.
    pub(super) past: Option<PredicateId>,
    /// A `some` can take any one of these tasks, and an `all` must take this one restriction. The
    /// list is empty if no region is read later.
    pub(super) obligations: Vec<ObligationId>,
}

/// What an event of one class must satisfy, and which facts it leaves.
#[derive(Clone, Default)]
pub(super) struct ClassEffects {
    /// The conjuncts of the sentence that the letter alone does not make true.
    pub(super) always: Vec<PropertyId>,
    /// The witnesses and counterexamples that it always leaves.
    pub(super) certain: Vec<PredicateId>,
    /// The witnesses and counterexamples that it leaves or not, depending on the guess. None is
    /// among `certain`.
    pub(super) conditional: Vec<PredicateId>,
}
