//! Switches for the solver's optimisations.

/// No optimisation changes an answer, and the tests switch each one off to show that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Whether clause learning looks for short models.
    pub(super) lengths: bool,
    /// Whether clause learning looks for a refutation on a few events.
    pub(super) witnesses: bool,
    /// Whether the rules are also searched without their values.
    pub(super) without_values: bool,
    /// Whether rules that speak of one value at a time are solved by a product of patterns.
    pub(super) product: bool,
    /// Whether the layer automaton cuts off states that cannot lead to acceptance.
    pub(super) prune: bool,
    /// Whether the search skips dominated states.
    pub(super) dominance: bool,
    /// Whether a search that starts with a few of the rules takes part.
    pub(super) refinement: bool,
    /// Whether the mirror images of the word are searched too.
    pub(super) mirrors: bool,
    /// Whether a state's first expansion reads only a few letters, which could complete a task.
    pub(super) focus: bool,
    /// Whether all methods start at once, so that none gets a head start.
    pub(super) eager: bool,
    /// The most guesses for each gap and letter on a state's first expansion. It is at least 1.
    pub(super) width: usize,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            lengths: true,
            witnesses: true,
            without_values: true,
            product: true,
            prune: true,
            dominance: true,
            refinement: true,
            mirrors: true,
            focus: true,
            eager: false,
            width: 8,
        }
    }
}
