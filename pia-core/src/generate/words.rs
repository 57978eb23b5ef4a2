//! An automaton's words, and how many there are.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use super::count::Counts;
use super::language::Language;
use super::length_cursor::LengthCursor;
use super::method::{GROWTH, MethodChooser, WordSet};
use crate::api::automaton::Automaton;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::words::alphabet::{Alphabet, Letter};

impl<L> Automaton<L> {
    /// The accepted words whose length is in `lengths`, each once: by length, then in the
    /// alphabet's order.
    ///
    /// The iterator is lazy, and ends if the language does. Each item has the whole step budget.
    /// An item that exceeds it is an error, and the last.
    ///
    /// ```
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("a*b");
    /// }
    /// let mut texts = Vec::new();
    /// for word in WORDS.words(..=3, &Budget::default()) {
    ///     texts.push(WORDS.alphabet().format_word(&word?));
    /// }
    /// assert_eq!(texts, ["b", "ab", "aab"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn words(&self, lengths: impl RangeBounds<usize>, budget: &Budget) -> Words<L> {
        Words {
            alphabet: self.alphabet.clone(),
            stream: WordStream::new(Language::words(self), &lengths, budget),
            meter: budget.meter(),
        }
    }

    /// Each length in `lengths`, with the number of accepted words that have it.
    ///
    /// Each item has the whole step budget. An item that exceeds it is an error, and the last.
    ///
    /// ```
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("(a|b)*");
    /// }
    /// let (len, count) = WORDS.count_words(10.., &Budget::default()).next().unwrap()?;
    /// assert_eq!((len, count.to_u128()), (10, Some(1024)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn count_words(&self, lengths: impl RangeBounds<usize>, budget: &Budget) -> Counts {
        let mut chooser = MethodChooser::new(budget);
        Counts::new(
            LengthCursor::new(Language::words(self), &lengths),
            budget,
            move |graph, len, meter| chooser.count(graph, len, meter),
        )
    }
}

/// The words of an automaton, from [`Automaton::words`].
#[must_use = "iterators are lazy"]
pub struct Words<L = Letter> {
    alphabet: Alphabet<L>,
    stream: WordStream,
    meter: Meter,
}

impl<L> Words<L> {
    /// Returns the next word, and charges the caller's meter in place of the iterator's own.
    pub(crate) fn next_on(&mut self, meter: &mut Meter) -> Result<Option<Vec<L>>, GaveUp> {
        Ok(self.stream.next(meter)?.map(|word| self.alphabet.decode(&word)))
    }
}

impl<L> Iterator for Words<L> {
    type Item = Result<Vec<L>, GaveUp>;

    fn next(&mut self) -> Option<Self::Item> {
        self.meter.renew();
        let word = self.stream.next(&mut self.meter).transpose()?;
        Some(word.map(|word| self.alphabet.decode(&word)))
    }
}

impl<L> FusedIterator for Words<L> {}

impl<L> fmt::Debug for Words<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words").finish_non_exhaustive()
    }
}

/// The untyped core of [`Words`], which charges the caller's meter.
pub(super) struct WordStream {
    cursor: LengthCursor,
    chooser: MethodChooser,
    /// The words of the current length that have been found but not returned yet.
    batch: Box<dyn Iterator<Item = Vec<Letter>> + Send>,
    /// The number of words in the last list. The next length is likely to have some more.
    listed: usize,
    /// The current length, if its list was cut short. A longer list is computed when the batch runs
    /// out, and its first `listed` words are skipped.
    unfinished: Option<usize>,
}

impl WordStream {
    /// The fewest words that a list is asked for.
    const FEWEST: usize = 16;

    pub(super) fn new(
        language: Language,
        lengths: &impl RangeBounds<usize>,
        budget: &Budget,
    ) -> WordStream {
        WordStream {
            cursor: LengthCursor::new(language, lengths),
            chooser: MethodChooser::new(budget),
            batch: Box::new(std::iter::empty()),
            listed: 0,
            unfinished: None,
        }
    }

    /// Returns the next word. After an error there are no more.
    pub(super) fn next(&mut self, meter: &mut Meter) -> Result<Option<Vec<Letter>>, GaveUp> {
        loop {
            if let Some(word) = self.batch.next() {
                return Ok(Some(word));
            }
            if !self.refill(meter).inspect_err(|_| self.cursor.stop())? {
                return Ok(None);
            }
        }
    }

    /// Computes the next batch, and returns whether there is one.
    fn refill(&mut self, meter: &mut Meter) -> Result<bool, GaveUp> {
        self.batch = Box::new(std::iter::empty());
        let next = match self.unfinished.take() {
            None => self.cursor.next_with_words(meter)?.map(|len| (len, 0)),
            Some(len) => Some((len, self.listed)),
        };
        let Some(((len, given), graph)) = next.zip(self.cursor.graph()) else {
            return Ok(false);
        };
        let keep = Self::FEWEST.max(self.listed.saturating_mul(GROWTH));
        self.batch = match self.chooser.run(graph, len, keep, meter)? {
            WordSet::Diagram(diagram) => Box::new(diagram.into_words().skip(given)),
            WordSet::List(words) => {
                self.listed = words.len();
                self.unfinished = (words.len() == keep).then_some(len);
                Box::new(words.into_iter().skip(given))
            }
        };
        Ok(true)
    }
}
