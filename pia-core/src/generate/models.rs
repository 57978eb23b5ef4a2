//! A formula's models, and how many there are.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use super::count::Counts;
use super::data_words::{self, DataWordSearch};
use super::language::Language;
use super::length_cursor::LengthCursor;
use super::method::MethodChooser;
use super::value_orders::{value_orders, with_any_values};
use super::words::WordStream;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;

impl<L> Formula<L> {
    /// The models whose length is in `lengths`, by length. Each order of values comes once.
    ///
    /// The iterator is lazy, and ends if the models do. Each item has the whole step budget. An
    /// item that exceeds it is an error, and the last.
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
    /// let models = JOBS.models(2..=2, &Budget::default()).collect::<Result<Vec<_>, _>>()?;
    /// // Two starts have their values in three orders.
    /// assert_eq!(models.len(), 3 + 1);
    /// assert!(models.iter().any(|model| **model == [(Job::Start, 1), (Job::Finish, 1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn models(&self, lengths: impl RangeBounds<usize>, budget: &Budget) -> Models<L> {
        let stream = match Language::distinct_models(self) {
            language @ Language::Models(_) => {
                Stream::Layered(LengthCursor::new(language, &lengths), None)
            }
            language => Stream::AnyValues(
                WordStream::new(language, &lengths, budget),
                Box::new(std::iter::empty()),
            ),
        };
        Models { alphabet: self.alphabet.clone(), stream: Some(stream), meter: budget.meter() }
    }

    /// Each length in `lengths`, with the number of [models](Formula::models) that have it.
    ///
    /// Each item has the whole step budget. An item that exceeds it is an error, and the last.
    pub fn count_models(&self, lengths: impl RangeBounds<usize>, budget: &Budget) -> Counts {
        match Language::distinct_models(self) {
            language @ Language::Models(_) => {
                Counts::new(LengthCursor::new(language, &lengths), budget, data_words::count)
            }
            language => {
                let mut chooser = MethodChooser::new(budget);
                Counts::new(
                    LengthCursor::new(language, &lengths),
                    budget,
                    move |graph, len, meter| {
                        with_any_values(chooser.count(graph, len, meter)?, len, meter)
                    },
                )
            }
        }
    }
}

/// The models of a formula, from [`Formula::models`].
#[must_use = "iterators are lazy"]
pub struct Models<L = Letter> {
    alphabet: Alphabet<L>,
    /// The stream is dropped after an error, so that the error is the last item.
    stream: Option<Stream>,
    meter: Meter,
}

enum Stream {
    /// The models are read off a graph with layers. The search is that of the current length.
    Layered(LengthCursor, Option<DataWordSearch>),
    /// The formula ignores values, so each word is paired with every order of values. The iterator
    /// has the remaining models of the current word.
    AnyValues(WordStream, Box<dyn Iterator<Item = DataWord> + Send>),
}

impl Stream {
    fn next(&mut self, meter: &mut Meter) -> Result<Option<DataWord>, GaveUp> {
        match self {
            Stream::Layered(cursor, search) => loop {
                if let Some((search, graph)) = search.as_mut().zip(cursor.graph())
                    && let Some(model) = search.next(graph, meter)?
                {
                    return Ok(Some(model));
                }
                let Some(len) = cursor.next_with_words(meter)? else { return Ok(None) };
                *search = cursor.graph().map(|graph| DataWordSearch::new(graph, len));
            },
            Stream::AnyValues(words, models) => loop {
                if let Some(model) = models.next() {
                    return Ok(Some(model));
                }
                let Some(word) = words.next(meter)? else { return Ok(None) };
                *models =
                    Box::new(value_orders(word.len()).map(move |ranks| {
                        DataWord::ranked(word.iter().copied().zip(ranks).collect())
                    }));
            },
        }
    }
}

impl<L> Iterator for Models<L> {
    type Item = Result<DataWord<L>, GaveUp>;

    fn next(&mut self) -> Option<Self::Item> {
        self.meter.renew();
        let next = self.stream.as_mut()?.next(&mut self.meter).inspect_err(|_| self.stream = None);
        Some(next.transpose()?.map(|model| model.typed(&self.alphabet)))
    }
}

impl<L> FusedIterator for Models<L> {}

impl<L> fmt::Debug for Models<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Models").finish_non_exhaustive()
    }
}
