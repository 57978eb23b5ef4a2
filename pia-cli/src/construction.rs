//! The choice between the two translations of a formula.

use clap::Args;
use pia_core::{Automaton, Budget, Item};

use crate::outcome::Failure;

#[derive(Args)]
pub(crate) struct Construction {}

impl Construction {
    /// Whether the user asked for the published translation.
    pub(crate) fn is_paper(&self) -> bool {
        false
    }

    /// The item as an automaton, by the chosen translation.
    pub(crate) fn automaton(&self, item: &Item, _budget: &Budget) -> Result<Automaton, Failure> {
        Ok(item.automaton().clone())
    }
}
