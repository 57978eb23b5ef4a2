//! What a file names: an automaton or a formula.

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;

/// An automaton or a formula, as loaded at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// An automaton.
    Automaton(Automaton),
    /// A formula.
    Formula(Formula),
}

impl Item {
    /// The automaton, or the formula's string projection.
    pub fn automaton(&self) -> &Automaton {
        match self {
            Item::Automaton(automaton) => automaton,
            Item::Formula(formula) => formula.projection(),
        }
    }

    /// The formula, if it is one.
    pub fn formula(&self) -> Option<&Formula> {
        match self {
            Item::Automaton(_) => None,
            Item::Formula(formula) => Some(formula),
        }
    }
}
