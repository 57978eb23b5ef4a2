//! Whether an automaton accepts a word.
//!
//! Membership is NP-hard, but on most automata that people write it takes linear time, because the
//! automaton is analysed once, on first use. One that reads in one direction runs as a DFA. Any
//! other gets a search whose moves are mostly forced, and whose dead ends are explained by linear
//! conditions on the letter counts. Only an automaton too large to analyse gets the plain search.

use crate::api::automaton::Automaton;
use crate::base::budget::{Budget, GaveUp};
use crate::model::run::Run;

pub use crate::automata::membership::Rejection;

impl<L> Automaton<L> {
    /// Whether the automaton accepts `word`, within the default [`Budget`].
    ///
    /// ```
    /// use pebble_intervals::pia;
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("a+b");
    /// }
    /// assert!(WORDS.accepts(&[Ab::A, Ab::A, Ab::B]));
    /// assert!(!WORDS.accepts(&WORDS.alphabet().parse_word("ba")?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the search gives up, which a `bool` cannot say. [`Automaton::try_accepts`] does not.
    #[track_caller]
    pub fn accepts(&self, word: &[L]) -> bool {
        match self.try_accepts(word, &Budget::default()) {
            Ok(accepted) => accepted,
            Err(cause @ GaveUp::UnsupportedKeys(_)) => panic!("`accepts` cannot answer: {cause}"),
            Err(cause) => panic!("`accepts` {cause}; use `try_accepts` with a larger budget"),
        }
    }

    /// Whether the automaton accepts `word`.
    ///
    /// ```
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("a+b");
    /// }
    /// let budget = Budget::default().with_steps(1_000_000);
    /// assert_eq!(WORDS.try_accepts(&[Ab::B], &budget), Ok(false));
    /// ```
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn try_accepts(&self, word: &[L], budget: &Budget) -> Result<bool, GaveUp> {
        self.recognizer.accepts_as(word, &self.alphabet, &mut budget.meter())
    }

    /// An accepting run on `word`, or why there is none.
    ///
    /// ```
    /// use pebble_intervals::{Alphabet, Automaton, Budget};
    ///
    /// let brackets = Alphabet::with_spellings("Bracket", [("Open", "["), ("Close", "]")])?;
    /// let (open, close) = (brackets.letter("[").unwrap(), brackets.letter("]").unwrap());
    /// let mut builder = Automaton::builder(&brackets);
    /// let (even, odd, p) = (builder.state("even"), builder.state("odd"), builder.pebble("p"));
    /// builder.start(even).accept(even);
    /// builder.read(even, odd, p, &open, (None, None));
    /// builder.read(odd, even, p, &close, (Some(p), None));
    /// let (dyck, budget) = (builder.build()?, Budget::default());
    ///
    /// let run = dyck.run(&brackets.parse_word("[[]]")?, &budget)??;
    /// assert_eq!(run.steps().len(), 4);
    /// let rejection = dyck.run(&brackets.parse_word("[]][")?, &budget)?.unwrap_err();
    /// assert_eq!(rejection.position(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The outer error if the search exceeds the budget; the inner one if the word is rejected.
    pub fn run(&self, word: &[L], budget: &Budget) -> Result<Result<Run, Rejection>, GaveUp> {
        self.recognizer.run(word, &self.alphabet, &mut budget.meter())
    }
}
