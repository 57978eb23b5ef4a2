//! Looks ahead near the end of a word, so that its exact length does not force in a letter that the
//! sample leaves out: with three events to go, only a cancelled order may fit.

use rustc_hash::FxHashMap;

use crate::generate::length_graph::{EdgeGroup, LengthGraph};

#[derive(Default)]
pub(super) struct Ending {
    /// By node and reads to go, whether it can accept without an omitted letter.
    known: FxHashMap<(usize, usize), bool>,
}

impl Ending {
    /// It looks ahead from this many reads before the end.
    pub(super) const READS: usize = 16;
    /// Past this many nodes it hopes for the best. That also bounds the recursion.
    const NODES: usize = 512;

    /// Whether the edge group starts an accepting path with exactly `reads` reads and no set of letters
    /// that is `omitted`.
    pub(super) fn is_clean(
        &mut self,
        graph: &LengthGraph,
        group: &EdgeGroup,
        reads: usize,
        omitted: &impl Fn(usize) -> bool,
    ) -> bool {
        if omitted(group.letters) {
            return false;
        }
        let key = (group.target(), reads - usize::from(group.gap().is_some()));
        if let Some(&clean) = self.known.get(&key) {
            return clean;
        }
        if key.1 == 0 || self.known.len() >= Self::NODES {
            return true;
        }
        // It counts from now on. No cycle leads back to it, since none is silent.
        self.known.insert(key, true);
        let mut onward = graph.onward(key.0, key.1);
        let clean = onward.any(|next| self.is_clean(graph, next, key.1, omitted));
        self.known.insert(key, clean);
        clean
    }
}
