//! States of the layer automaton: the extremal string, as facts over the cuts of its pebbles.
//!
//! A state keeps only what later events can observe. Restrictions, counterexamples and witnesses
//! with one predicate act on the union of their extents, so they merge. If one task's extent lies
//! within that of another with the same predicate, completing the first completes both, so the
//! second is dropped. A pebble that no extent names is lifted.

use super::compile::LayerAutomaton;
use super::extent::{Cut, Extent};
use super::ids::{PredicateId, Predicates};
use super::predicates::FactKind;
use crate::model::matcher::DfaState;

/// Something that the events read so far mean for the events to come in `extent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact {
    pub(crate) predicate: PredicateId,
    pub(crate) extent: Extent,
}

/// Keeps layers from being empty: only a used one can be closed, or end the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LayerStatus {
    /// Nothing has been read.
    Start,
    /// The current layer has no event yet.
    Fresh,
    /// The current layer has an event.
    Used,
}

/// A state in canonical form, so that equal situations are equal states: the facts are sorted, no
/// extent is empty, a predicate has one fact or else tasks of which none implies another, and every
/// pebble is needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) facts: Box<[Fact]>,
    /// The number of pebbles that are placed. The extents name no cut above this but [`Cut::END`].
    pub(crate) pebbles: u16,
    /// The next event of this layer goes right of this cut, which is at most `pebbles`.
    pub(crate) cursor: Cut,
    pub(crate) layer: LayerStatus,
    /// The state of each matcher on the current layer. No required matcher is in a dead state.
    pub(crate) dfa_states: Box<[DfaState]>,
}

impl State {
    /// The memory that the state takes, with the allocator's share.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<State>() + 16 + size_of_val(&*self.facts) + size_of_val(&*self.dfa_states)
    }
}

impl LayerAutomaton {
    pub(crate) fn start(&self) -> State {
        State {
            facts: Box::default(),
            pebbles: 0,
            cursor: Cut::START,
            layer: LayerStatus::Start,
            dfa_states: self.fresh_dfa_states(),
        }
    }

    /// Whether the events read so far make a model. The empty word is decided elsewhere.
    pub(crate) fn is_accepting(&self, state: &State) -> bool {
        state.layer == LayerStatus::Used
            && self.of_kind(&state.facts, FactKind::Task).is_empty()
            && self.layer_may_end(&state.dfa_states)
    }

    /// The facts of one kind. `facts` must be sorted by predicate.
    pub(super) fn of_kind<'a>(&self, facts: &'a [Fact], kind: FactKind) -> &'a [Fact] {
        let from = facts.partition_point(|fact| self.kind(fact.predicate) < kind);
        &facts[from..facts.partition_point(|fact| self.kind(fact.predicate) <= kind)]
    }

    /// The transient predicates that the obligations among `facts` may still lead to look at.
    pub(super) fn consulted(&self, facts: &[Fact]) -> Predicates {
        let mut consulted = Predicates::default();
        if !self.transient.is_empty() {
            let predicates = facts.iter().map(|fact| &self.predicates[fact.predicate]);
            let obligations =
                predicates.take_while(|predicate| predicate.kind <= FactKind::Restriction);
            obligations.for_each(|predicate| consulted.add(&predicate.consults));
        }
        consulted
    }

    /// The state with these facts, which must be sorted by predicate, and the pebbles that it
    /// lifts. Returns `None` if a task has nowhere left to be completed.
    pub(super) fn canonical_state(
        &self,
        facts: &[Fact],
        pebbles: u16,
        cursor: Cut,
        layer: LayerStatus,
        dfa_states: &[DfaState],
    ) -> Option<(State, Box<[u16]>)> {
        let mut kept: Vec<Fact> = Vec::with_capacity(facts.len());
        for group in facts.chunk_by(|a, b| a.predicate == b.predicate) {
            let predicate = group[0].predicate;
            if self.kind(predicate) != FactKind::Task {
                let extent = group[1..].iter().fold(group[0].extent, |all, m| all.union(m.extent));
                if extent != Extent::NONE {
                    kept.push(Fact { predicate, extent });
                }
                continue;
            }
            let first = kept.len();
            for fact in group {
                let implies = |m: &Fact| m != fact && m.extent.is_within(fact.extent);
                if fact.extent == Extent::NONE {
                    return None;
                } else if !group.iter().any(implies) && !kept[first..].contains(fact) {
                    kept.push(*fact);
                }
            }
            kept[first..].sort_unstable();
        }
        if !self.transient.is_empty() {
            let forgotten = self.transient.without(&self.consulted(&kept));
            kept.retain(|fact| !forgotten.contains(fact.predicate));
        }
        let mut lifted = Vec::new();
        let mut count = 0;
        let mut cursor = cursor;
        if !self.layered {
            // The cursor is the only pebble.
            lifted.extend(0..pebbles - 1);
            count = 1;
            cursor = Cut(1);
        } else {
            // An entry is first 1 if its cut is in use, and then becomes the cut's new number.
            let mut renamed = vec![0; usize::from(pebbles) + 1];
            renamed[usize::from(cursor.0)] = 1;
            for fact in &kept {
                fact.extent.map_cuts(|cut| {
                    renamed[usize::from(cut.0)] = 1;
                    cut
                });
            }
            renamed[0] = 0;
            for (place, name) in (0..pebbles).zip(&mut renamed[1..]) {
                if *name == 0 {
                    lifted.push(place);
                }
                count += *name;
                *name = count;
            }
            if count > 0 && count < pebbles {
                let rename = |cut: Cut| Cut(renamed[usize::from(cut.0)]);
                kept.iter_mut().for_each(|fact| fact.extent = fact.extent.map_cuts(rename));
                cursor = rename(cursor);
            }
        }
        debug_assert!(kept.is_sorted_by(|a, b| a < b), "equal situations must be equal states");
        debug_assert!(cursor.0 <= count);
        let dfa_states = dfa_states.into();
        Some((
            State { facts: kept.into(), pebbles: count, cursor, layer, dfa_states },
            lifted.into(),
        ))
    }
}
