//! Seeded streams of random words and models.

use std::hash::{BuildHasher, Hash};

use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::controls::{Controls, SampleError};
use super::sampler::{Origin, Sampler};
use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::generate::language::Event;
use crate::words::data_word::DataWord;

impl<L> Automaton<L> {
    /// An endless stream of random accepted words with exactly `len` letters; `None` if there is no
    /// such word. The same seed gives the same stream.
    ///
    /// The words are varied, not uniform, and a seed may give others in another release.
    ///
    /// ```
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("(ab|ba)*");
    /// }
    /// let budget = Budget::default();
    /// for word in WORDS.sample_words(30, 1, &budget)?.unwrap().take(5) {
    ///     assert!(word.len() == 30 && WORDS.accepts(&word));
    /// }
    /// assert!(WORDS.sample_words(31, 1, &budget)?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If getting ready, and one word, exceed the budget. Drawing from the stream cannot fail.
    pub fn sample_words(
        &self,
        len: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = Vec<L>> + use<L>>, GaveUp> {
        self.sample_words_with(len, seed, &Controls::default(), budget).map_err(only_gave_up)
    }

    /// [`Automaton::sample_words`] with weights for the letters.
    ///
    /// # Errors
    /// If the budget runs out, or the controls make no sense or cannot be met.
    pub fn sample_words_with(
        &self,
        len: usize,
        seed: u64,
        controls: &Controls,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = Vec<L>> + use<L>>, SampleError> {
        let alphabet = self.alphabet.clone();
        let typed = move |events: Vec<Event>| {
            events.iter().map(|event| alphabet.typed(event.letter)).collect()
        };
        let stream = Stream::new(&Origin::Words(self.untyped()), len, seed, controls, budget)?;
        Ok(stream.map(|stream| stream.map(typed)))
    }
}

impl<L> Formula<L> {
    /// An endless stream of random models with exactly `len` events; `None` if there is no such
    /// model. The same seed gives the same stream.
    ///
    /// The models are varied, not uniform, and a seed may give others in another release.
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
    /// for trace in JOBS.sample_models(30, 1, &Budget::default())?.unwrap().take(5) {
    ///     assert!(trace.len() == 30 && JOBS.holds(&trace));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If getting ready, and one model, exceed the budget. Drawing from the stream cannot fail.
    pub fn sample_models(
        &self,
        len: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = DataWord<L>> + use<L>>, GaveUp> {
        self.sample_models_with(len, seed, &Controls::default(), budget).map_err(only_gave_up)
    }

    /// [`Formula::sample_models`] with weights and limits: see [`Controls`].
    ///
    /// # Errors
    /// If the budget runs out, or the controls make no sense or cannot be met.
    pub fn sample_models_with(
        &self,
        len: usize,
        seed: u64,
        controls: &Controls,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = DataWord<L>> + use<L>>, SampleError> {
        let alphabet = self.alphabet.clone();
        let typed = move |events: Vec<Event>| {
            DataWord::ranked(
                events.iter().map(|event| (alphabet.typed(event.letter), event.layer)).collect(),
            )
        };
        let stream = Stream::new(&Origin::Models(self.untyped()), len, seed, controls, budget)?;
        Ok(stream.map(|stream| stream.map(typed)))
    }
}

fn only_gave_up(error: SampleError) -> GaveUp {
    match error {
        SampleError::GaveUp(cause) => cause,
        _ => unreachable!("the default controls ask for nothing"),
    }
}

impl<L> DataWord<L> {
    /// The events, with each rank turned into a value of another type. If `value` gives a higher
    /// rank a greater value, they satisfy the same formulas. An event without a value has the rank 0.
    /// A pair has room for one key: for several, map the [`keyed_events`](DataWord::keyed_events).
    ///
    /// ```
    /// let word = pebble_intervals::DataWord::new([('a', 7), ('b', 3), ('c', 7)]);
    /// assert_eq!(word.map_values(|rank| 8000 + rank), [('a', 8002), ('b', 8001), ('c', 8002)]);
    /// ```
    pub fn map_values<V>(self, mut value: impl FnMut(u32) -> V) -> Vec<(L, V)> {
        self.into_iter().map(|(letter, rank)| (letter, value(rank))).collect()
    }
}

/// What a sample must not share with an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Novelty {
    Letters,
    LettersAndValues,
    Nothing,
}

/// Draws again on a repeat, until repeats are all that it gets.
struct Stream {
    sampler: Sampler,
    rng: Rng,
    novelty: Novelty,
    /// Hashes of earlier samples, without and with their values.
    seen: FxHashSet<u64>,
}

impl Stream {
    const REPEATS: usize = 16;
    /// Past this many hashes it starts afresh.
    const REMEMBERED: usize = 1 << 20;

    fn new(
        origin: &Origin,
        len: usize,
        seed: u64,
        controls: &Controls,
        budget: &Budget,
    ) -> Result<Option<Stream>, SampleError> {
        let sampler = Sampler::new(origin, &(len..=len), controls, budget)?;
        let rng = Rng::with_seed(seed);
        let seen = FxHashSet::default();
        Ok(sampler.map(|sampler| Stream { sampler, rng, novelty: Novelty::Letters, seen }))
    }

    fn is_new(&mut self, part: impl Iterator<Item = impl Hash>, salt: u64) -> bool {
        self.seen.insert(part.fold(salt, |hash, item| FxBuildHasher.hash_one((hash, item))))
    }
}

impl Iterator for Stream {
    type Item = Vec<Event>;

    fn next(&mut self) -> Option<Vec<Event>> {
        if self.seen.len() > Self::REMEMBERED {
            self.seen.clear();
        }
        let has_values = self.sampler.language.has_values();
        let mut repeats = 0;
        loop {
            let events = self.sampler.draw(self.sampler.lengths[0], &mut self.rng);
            if self.novelty == Novelty::Nothing {
                return Some(events);
            }
            let new_letters = self.is_new(events.iter().map(|event| event.letter), 1);
            let wanted = new_letters || self.novelty == Novelty::LettersAndValues;
            if wanted
                && (!has_values
                    || self.is_new(events.iter().map(|event| (event.letter, event.layer)), 2))
            {
                return Some(events);
            }
            repeats += 1;
            if repeats % Self::REPEATS == 0 {
                let values_left = has_values && self.novelty == Novelty::Letters;
                self.novelty =
                    if values_left { Novelty::LettersAndValues } else { Novelty::Nothing };
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}
