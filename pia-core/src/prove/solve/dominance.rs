//! States that need no visit, because a known state is at least as good.
//!
//! One state *dominates* another if the other's gaps map to its own, in order, such that in each
//! gap it has no fewer witnesses and no more restrictions or counterexamples, and each of its tasks
//! is completed wherever one of the other's is. Whatever completes the other to a model then
//! completes it too, event for event. Every such condition bounds the map from one side, so the
//! least map decides. The DFA states of the patterns must be equal.
//!
//! Say one state has the task to read a `B` in any gap, and another to read it right of its only
//! pebble. Map both gaps of the second to the one gap of the first: the `B` that completes the
//! second completes the first, so the second needs no visit.

use crate::prove::translation::{
    Cut, Extent, Fact, FactKind, Gap, GapSet, LayerAutomaton, LayerStatus, PredicateId, State,
};

/// A digest of a state's facts, which rules out most pairs at once: a state that dominates another
/// has no bit of `burdens` that the other lacks, and lacks none of its bits of `witnesses`.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    /// Hashed bits for the facts that make a state harder to complete, which are all but witnesses.
    burdens: [u64; 4],
    witnesses: [u64; 2],
    /// The numbers of predicates with burdens and with witnesses, for when the bits are all set.
    counts: (u32, u32),
}

impl Signature {
    pub(super) fn of(automaton: &LayerAutomaton, state: &State) -> Signature {
        let mut signature = Signature { burdens: [0; 4], witnesses: [0; 2], counts: (0, 0) };
        for facts in state.facts.chunk_by(|a, b| a.predicate == b.predicate) {
            match automaton.kind(facts[0].predicate) {
                FactKind::Witness => signature.counts.1 += 1,
                _ => signature.counts.0 += 1,
            }
        }
        for fact in &state.facts {
            let kind = automaton.kind(fact.predicate);
            let bits: &mut [u64] = if kind == FactKind::Witness {
                &mut signature.witnesses
            } else {
                &mut signature.burdens
            };
            for (time, &gaps) in fact.extent.0.iter().enumerate() {
                // The fewer times a task can be completed in, the more of a burden it is.
                let task = kind == FactKind::Task;
                if (gaps == GapSet::NONE) == task || task && time == 0 {
                    let bit = (3 * fact.predicate.index() + time) % (64 * bits.len());
                    bits[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        signature
    }

    #[inline]
    pub(super) fn may_dominate(&self, other: &Signature) -> bool {
        let excess = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |bits, (a, b)| bits | a & !b);
        excess(&self.burdens, &other.burdens) | excess(&other.witnesses, &self.witnesses) == 0
            && self.counts.0 <= other.counts.0
            && self.counts.1 >= other.counts.1
    }
}

/// For each gap of the worse state, the gaps of the better one that it may map to.
#[derive(Default)]
pub(super) struct GapMap {
    /// The least and the greatest gap to map to. The map keeps the order, so a lower bound also
    /// holds for all later gaps and an upper bound for all earlier ones.
    bounds: Vec<(Gap, Gap)>,
}

impl GapMap {
    pub(super) fn dominates(
        &mut self,
        automaton: &LayerAutomaton,
        better: &State,
        worse: &State,
    ) -> bool {
        if !better.dfa_states.iter().eq(&worse.dfa_states)
            || better.layer != worse.layer
                && (better.layer, worse.layer) != (LayerStatus::Used, LayerStatus::Fresh)
        {
            return false;
        }
        self.bounds.clear();
        self.bounds.resize(usize::from(worse.pebbles) + 1, (Gap(0), Gap(better.pebbles)));
        self.after(worse.cursor, better.cursor);
        let mut ours = &better.facts[..];
        let mut theirs = &worse.facts[..];
        while let Some(predicate) = ours.first().into_iter().chain(theirs.first()).min() {
            let predicate = predicate.predicate;
            let mine = take(&mut ours, predicate);
            let other = take(&mut theirs, predicate);
            let fits = match (automaton.kind(predicate), mine, other) {
                (FactKind::Witness, _, [])
                | (FactKind::Task | FactKind::Restriction | FactKind::Counterexample, [], _) => {
                    true
                }
                (_, [], _) | (_, _, []) => false,
                (FactKind::Witness | FactKind::Task, ..) => mine.iter().all(|mine| {
                    let other = other.iter().find(|other| resembles(other.extent, mine.extent));
                    if let Some(other) = other {
                        self.inside(other.extent, mine.extent, worse.cursor);
                    }
                    other.is_some()
                }),
                _ => self.outside(other[0].extent, mine[0].extent, worse.cursor),
            };
            if !fits {
                return false;
            }
        }
        let mut least = Gap(0);
        self.bounds.iter().all(|&(low, high)| {
            least = least.max(low);
            least <= high
        })
    }

    /// Requires the gaps after `cut` to map to gaps after `bound`.
    fn after(&mut self, cut: Cut, bound: Cut) {
        let low = &mut self.bounds[usize::from(cut.gap_after().0)].0;
        *low = bound.gap_after().max(*low);
    }

    /// Requires the gaps before `cut` to map to gaps before `bound`. Neither may be [`Cut::START`].
    fn before(&mut self, cut: Cut, bound: Cut) {
        let last = usize::from(cut.gap_before().0).min(self.bounds.len() - 1);
        self.bounds[last].1 = self.bounds[last].1.min(bound.gap_before());
    }

    /// Requires the gaps in `from` to map into `to`, which [`resembles`] it.
    fn inside(&mut self, from: Extent, to: Extent, cursor: Cut) {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if to == GapSet::ALL {
                continue;
            } else if from == GapSet::ALL && to.right != Cut::END {
                self.after(if time == 0 { cursor } else { Cut::START }, to.right);
            } else if from == GapSet::ALL {
                self.before(Cut::END, to.left);
            } else {
                if from.left != Cut::START {
                    self.before(from.left, to.left);
                }
                if from.right != Cut::END {
                    self.after(from.right, to.right);
                }
            }
        }
    }

    /// Requires the gaps outside `from` to map outside `to`. Returns `false` if there is no such
    /// gap to map to.
    fn outside(&mut self, from: Extent, to: Extent, cursor: Cut) -> bool {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if from == GapSet::ALL {
                continue;
            } else if to == GapSet::ALL {
                return false;
            }
            self.after(from.left.max(if time == 0 { cursor } else { Cut::START }), to.left);
            self.before(from.right, to.right);
        }
        true
    }
}

/// Whether `to` has each side that `from` has, at each time.
fn resembles(from: Extent, to: Extent) -> bool {
    from.0.into_iter().zip(to.0).all(|(from, to)| match from {
        GapSet::ALL => to != GapSet::NONE,
        _ => {
            (from.left == Cut::START || to.left != Cut::START)
                && (from.right == Cut::END || to.right != Cut::END)
        }
    })
}

/// Takes the leading facts of a predicate off a list.
fn take<'a>(facts: &mut &'a [Fact], predicate: PredicateId) -> &'a [Fact] {
    let count = facts.iter().take_while(|fact| fact.predicate == predicate).count();
    let (taken, rest) = facts.split_at(count);
    *facts = rest;
    taken
}
