//! All data words in order of length, for formulas whose normal form is too large to search.
//!
//! This can find a shortest model, but never shows that there is none.

use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

pub(super) struct Guesses {
    letters: usize,
    /// The latest guess, as an odometer: letters below `letters`, and values below its length.
    events: Vec<(usize, usize)>,
}

impl Guesses {
    pub(super) fn new(letters: usize) -> Guesses {
        Guesses { letters, events: Vec::new() }
    }

    /// The next data word, from those of one event on.
    pub(super) fn next(&mut self, meter: &mut Meter) -> Result<DataWord, GaveUp> {
        loop {
            meter.spend(4 + self.events.len())?;
            self.advance();
            let word = DataWord::new(self.events.iter().map(|&(l, value)| (Letter::at(l), value)));
            // Other values with the same order would repeat the word.
            if word.values().zip(&self.events).all(|(rank, event)| rank as usize == event.1 + 1) {
                return Ok(word);
            }
        }
    }

    fn advance(&mut self) {
        let len = self.events.len();
        let turns_over = |digit: &mut usize, base: usize| {
            *digit = (*digit + 1) % base;
            *digit == 0
        };
        if self.events.iter_mut().all(|event| turns_over(&mut event.1, len))
            && self.events.iter_mut().all(|event| turns_over(&mut event.0, self.letters))
        {
            self.events.push((0, 0));
        }
    }
}
