//! The properties that one pass from left to right decides.

use std::sync::Arc;

use super::matcher::Matcher;
use super::variable::Var;

/// A property of one event, or of the end of the trace, that the events up to there decide.
///
/// It has no subformulas, so most code treats it as an atom and needs only the methods here. The
/// variants matter to the code that works a property out, and to the code that stores it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Past {
    /// The events with this one's value, up to and including it, match.
    History(Arc<Matcher>, Var),
    /// The events of each value match. The matcher accepts the empty history, which is how a value
    /// without any of its letters passes.
    EachValue(Arc<Matcher>),
}

impl Past {
    /// The event that it is about. Without one it is a sentence, which the end of the trace decides.
    pub(crate) fn var(&self) -> Option<Var> {
        match *self {
            Past::History(_, var) => Some(var),
            Past::EachValue(_) => None,
        }
    }

    /// The same property of the other variable.
    pub(crate) fn of_other_var(&self) -> Past {
        match self {
            Past::History(matcher, var) => Past::History(Arc::clone(matcher), var.other()),
            Past::EachValue(_) => self.clone(),
        }
    }

    /// The pattern that it runs.
    pub(crate) fn matcher(&self) -> &Arc<Matcher> {
        match self {
            Past::History(matcher, _) | Past::EachValue(matcher) => matcher,
        }
    }

    /// How the language writes it, given how it writes the pattern.
    pub(crate) fn text(&self, pattern: &str) -> String {
        match self {
            Past::History(_, var) => format!("{}.history matches {pattern}", var.name()),
            Past::EachValue(_) => format!("each value matches {pattern}"),
        }
    }
}
