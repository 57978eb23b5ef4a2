//! What a file names: an automaton or a formula.

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;

/// An automaton or a formula, as loaded at run time.
///
/// ```
/// # #[cfg(feature = "parse")] {
/// use pebble_intervals::{Item, syntax::Spec};
///
/// let spec = Spec::parse("alphabet Op { Open } formula SOME: Op { rule some: exists|x| Open(x); }")?;
/// let item = Item::Formula(spec.formula("SOME").unwrap().clone());
/// let automaton = item.automaton();
/// assert!(automaton.accepts(&automaton.alphabet().parse_word("Open Open")?));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
