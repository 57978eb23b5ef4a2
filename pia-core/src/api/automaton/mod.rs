//! Pebble-intervals automata.
//!
//! An [`Automaton`] is either plain, with a [`Definition`], or generated on demand, as a formula's
//! translation is. Every operation works on both.

mod builder;
mod runs;
mod usage;
mod witness;
mod written;

use std::fmt;
use std::sync::Arc;

pub use builder::Builder;
pub use usage::{Usage, Use};

use crate::automata::acceptor::{Acceptor, Body};
use crate::automata::membership::Recognizer;
pub use crate::automata::runs::{Configuration, Placement, RunError, Trace};
use crate::base::held::Held;
pub use crate::model::definition::{Definition, Move, Pebble, State, Transition};
pub use crate::model::run::{Run, Step};
use crate::words::alphabet::{Alphabet, Letter};

/// A pebble-intervals automaton over letters of type `L`.
///
/// It reads each position of a word once, in any order. Clones share their tables.
///
/// Define one with the macro `pia!`, with [`Automaton::builder`], or from others with
/// [`combine`](crate::combine).
///
/// ```
/// use pebble_intervals::{Budget, pia};
///
/// pia! {
///     alphabet Bracket { Open = '[', Close = ']' }
///
///     /// Reads any `[`, then a `]` to its right, until nothing is left.
///     automaton DYCK: Bracket {
///         pebbles p;
///         start even;
///         accept even;
///         even -> odd: p reads Open;
///         odd -> even: p reads Close in p..;
///     }
/// }
/// use Bracket::{Close, Open};
///
/// assert!(DYCK.accepts(&[Open, Open, Close, Close]));
/// assert!(!DYCK.accepts(&[Close, Open]));
///
/// let word = DYCK.sample_words(20, 1, &Budget::default())?.unwrap().next().unwrap();
/// assert!(word.len() == 20 && DYCK.accepts(&word));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// | To | Use |
/// |---|---|
/// | Decide a word | [`accepts`](Self::accepts), [`try_accepts`](Self::try_accepts), [`run`](Self::run) |
/// | Find a word | [`witness`](Self::witness), [`shortest_witness`](Self::shortest_witness) |
/// | Generate words | [`words`](Self::words), [`sample_words`](Self::sample_words), [`near_misses`](Self::near_misses) |
/// | Follow a run | [`check_run`](Self::check_run), [`trace`](Self::trace), [`configuration`](Self::configuration) |
/// | Look inside | [`definition`](Self::definition), [`usage`](Self::usage) |
pub struct Automaton<L = Letter> {
    pub(crate) alphabet: Alphabet<L>,
    pub(crate) recognizer: Held<Recognizer>,
}

impl<L> Automaton<L> {
    /// `definition` must be well formed.
    pub(crate) fn plain(alphabet: &Alphabet<L>, definition: Definition) -> Automaton<L> {
        Automaton::of_body(alphabet, Body::Plain(Arc::new(definition)))
    }

    #[cfg(any(test, feature = "paper"))]
    pub(crate) fn generated(
        alphabet: &Alphabet<L>,
        source: impl crate::automata::acceptor::LazyAutomaton + 'static,
    ) -> Automaton<L> {
        Automaton::of_body(alphabet, Body::Generated(Box::new(source)))
    }

    fn of_body(alphabet: &Alphabet<L>, body: Body) -> Automaton<L> {
        Automaton {
            alphabet: alphabet.clone(),
            recognizer: Held::new(Recognizer::new(Acceptor::new(alphabet.len(), body))),
        }
    }

    /// The automaton's alphabet.
    pub fn alphabet(&self) -> &Alphabet<L> {
        &self.alphabet
    }

    /// The states and transitions; `None` if they are generated on demand.
    pub fn definition(&self) -> Option<&Definition> {
        match &self.recognizer.body {
            Body::Plain(definition) => Some(definition),
            Body::Generated(_) => None,
        }
    }

    /// The same automaton with [`Letter`] as its letter type.
    pub fn untyped(&self) -> Automaton {
        Automaton { alphabet: self.alphabet.untyped(), recognizer: self.recognizer.clone() }
    }
}

impl<L> Clone for Automaton<L> {
    fn clone(&self) -> Self {
        Automaton { alphabet: self.alphabet.clone(), recognizer: self.recognizer.clone() }
    }
}

/// Compares alphabets and definitions, not languages. A generated automaton equals only its clones.
impl<L> PartialEq for Automaton<L> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet
            && (Arc::ptr_eq(self.recognizer.shared(), other.recognizer.shared())
                || self.definition().is_some_and(|mine| Some(mine) == other.definition()))
    }
}

impl<L> Eq for Automaton<L> {}

impl<L> fmt::Debug for Automaton<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Automaton")
            .field("alphabet", &self.alphabet)
            .field("definition", &self.definition())
            .finish()
    }
}
