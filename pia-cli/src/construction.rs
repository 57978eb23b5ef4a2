//! The choice between the two translations of a formula.

use clap::{Args, ValueEnum};
use pia_core::paper::Translation;
use pia_core::{Automaton, Budget, Item};

use crate::outcome::Failure;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// Tracks subformulas
    Fast,
    /// The published construction, which tracks 2-types: for small formulas and short words
    Paper,
}

/// How a formula becomes an automaton.
#[derive(Args)]
pub(crate) struct Construction {
    /// How a formula becomes an automaton
    #[arg(long, value_enum, default_value_t = Kind::Fast)]
    construction: Kind,
}

impl Construction {
    /// Whether the user asked for the published translation.
    pub(crate) fn is_paper(&self) -> bool {
        self.construction == Kind::Paper
    }

    /// The item as an automaton, by the chosen translation. An automaton needs none.
    pub(crate) fn automaton(&self, item: &Item, budget: &Budget) -> Result<Automaton, Failure> {
        Ok(match item.formula() {
            Some(formula) if self.is_paper() => {
                Translation::new(formula, budget)?.automaton().clone()
            }
            _ => item.automaton().clone(),
        })
    }
}
