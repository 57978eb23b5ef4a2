//! Switches for the parts of membership that only make it faster.

/// The fast paths in use. The tests switch them off in turn.
#[derive(Clone, Copy, Debug)]
pub(super) struct FastPaths {
    /// Run an automaton that reads in one direction as a DFA.
    pub(super) dfa: bool,
    /// Take the common moves of a descent in the specialised loop.
    pub(super) fast_loop: bool,
    /// Also search the time-reversed automaton.
    pub(super) time_reversal: bool,
    /// Also search with a limit on the distance between the pebbles.
    pub(super) span_limited: bool,
    /// Prune with the invariants on letter counts.
    pub(super) counts: bool,
    /// Prune with the invariants at cuts.
    pub(super) cuts: bool,
    /// Remember the configurations that have failed.
    pub(super) memory: bool,
    /// Analyse at the first dead end, however short the word.
    pub(super) eager_analysis: bool,
}

impl FastPaths {
    pub(super) const ALL: FastPaths = FastPaths {
        dfa: true,
        fast_loop: true,
        time_reversal: true,
        span_limited: true,
        counts: true,
        cuts: true,
        memory: true,
        eager_analysis: false,
    };
}
