//! Two-variable logic over data words.
//!
//! A [`Formula`] is a conjunction of named rules. Its variables range over the events of a data
//! word, and it can test their letters and compare their positions and values.

mod builder;
mod connect;
pub(crate) mod keys;
mod machine;
mod pattern;
mod projection;

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub use crate::model::set::Pick;
pub use crate::model::term::{Comparison, Relation, Term, Var};
pub use builder::Builder;
pub use keys::Set;
pub use machine::MachineBuilder;
pub use pattern::{Pattern, PatternError};
pub(crate) use projection::SharedProjection;

use crate::api::automaton::Automaton;
use crate::base::held::Held;
use crate::check::verify::Rulebook;
use crate::model::term::Rules;
use crate::words::alphabet::{Alphabet, Letter};

/// A sentence of two-variable logic over data words with letters of type `L`.
///
/// A formula is an automaton too: it dereferences to its [`projection`](Formula::projection).
/// Clones share their tables.
///
/// Define one with the macro `fo2!`, or with [`Formula::builder`].
///
/// ```
/// use pebble_intervals::{Budget, fo2};
///
/// fo2! {
///     alphabet Job { Start, Finish }
///     formula JOBS: Job {
///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
///     }
/// }
/// use Job::{Finish, Start};
///
/// // A trace has values of any `Ord` type.
/// assert!(JOBS.holds(&[(Start, "backup"), (Finish, "backup")]));
/// assert!(!JOBS.holds(&[(Start, "backup"), (Finish, "upload")]));
///
/// // As an automaton, it asks whether some values would do.
/// assert!(JOBS.accepts(&[Start, Finish]));
///
/// let trace = JOBS.sample_models(20, 1, &Budget::default())?.unwrap().next().unwrap();
/// assert!(trace.len() == 20 && JOBS.holds(&trace));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// | To | Use |
/// |---|---|
/// | Check a trace | [`holds`](Self::holds), [`verify`](Self::verify), [`assert_holds`](Self::assert_holds) |
/// | Find a model or a conflict | [`solve`](Self::solve), [`solve_shortest`](Self::solve_shortest) |
/// | Generate traces | [`models`](Self::models), [`sample_models`](Self::sample_models), [`violations`](Self::violations) |
/// | Compare formulas | [`counterexample`](Self::counterexample), [`difference`](Self::difference) |
pub struct Formula<L = Letter> {
    pub(crate) alphabet: Alphabet<L>,
    pub(crate) rules: Held<Rulebook>,
    shared_projection: Held<SharedProjection>,
    /// The shared projection with this formula's letter type, once it has been asked for.
    projection: OnceLock<Box<Automaton<L>>>,
}

impl<L> Formula<L> {
    pub(crate) fn of_rules(alphabet: &Alphabet<L>, rules: Rules) -> Formula<L> {
        Formula::of_rulebook(alphabet, Rulebook::new(rules))
    }

    pub(crate) fn of_rulebook(alphabet: &Alphabet<L>, rules: Rulebook) -> Formula<L> {
        let projection = Held::new(SharedProjection::new(None));
        Formula::of_parts(alphabet.clone(), Held::new(rules), projection)
    }

    pub(crate) const fn of_parts(
        alphabet: Alphabet<L>,
        rules: Held<Rulebook>,
        shared_projection: Held<SharedProjection>,
    ) -> Formula<L> {
        Formula { alphabet, rules, shared_projection, projection: OnceLock::new() }
    }

    /// The same rules and caches over an alphabet that has the same letters.
    pub(crate) fn over<M>(&self, alphabet: Alphabet<M>) -> Formula<M> {
        Formula::of_parts(alphabet, self.rules.clone(), self.shared_projection.clone())
    }

    /// The formula's alphabet.
    pub fn alphabet(&self) -> &Alphabet<L> {
        &self.alphabet
    }

    /// The names of the rules, in order.
    pub fn rule_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rules.names.iter().map(String::as_str)
    }

    /// The automaton for the words that some choice of values turns into a model.
    pub fn projection(&self) -> &Automaton<L> {
        self.projection.get_or_init(|| {
            let recognizer = self.shared_projection.recognizer(self.rules.shared());
            let recognizer = Held::Built(Arc::clone(recognizer));
            Box::new(Automaton { alphabet: self.alphabet.clone(), recognizer })
        })
    }

    /// The same formula with [`Letter`] as its letter type.
    pub fn untyped(&self) -> Formula {
        self.over(self.alphabet.untyped())
    }
}

impl<L> Deref for Formula<L> {
    type Target = Automaton<L>;

    fn deref(&self) -> &Automaton<L> {
        self.projection()
    }
}

impl<L> Clone for Formula<L> {
    fn clone(&self) -> Self {
        self.over(self.alphabet.clone())
    }
}

/// Compares alphabets and rules as they are written, not meanings.
impl<L> PartialEq for Formula<L> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet && **self.rules == **other.rules
    }
}

impl<L> Eq for Formula<L> {}

impl<L> fmt::Debug for Formula<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Formula")
            .field("alphabet", &self.alphabet)
            .field("rules", &self.rules.names)
            .finish()
    }
}
