//! Words, data words and counts as lines of text or JSON.

use std::io::{self, Write};

use clap::Args;
use pia_core::fixtures::Counts;
use pia_core::{Alphabet, DataWord, Letter};

use crate::outcome::{Outcome, Status, data_word_row, word_row};

/// The choice between text and JSON.
#[derive(Args, Clone, Copy)]
pub(crate) struct Format {
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
}

impl Format {
    pub(crate) fn word(
        self,
        out: &mut dyn Write,
        alphabet: &Alphabet,
        word: &[Letter],
    ) -> io::Result<()> {
        let line = if self.json {
            word_row(alphabet, word).to_string()
        } else {
            alphabet.format_word(word)
        };
        writeln!(out, "{line}")
    }

    pub(crate) fn data_word(
        self,
        out: &mut dyn Write,
        alphabet: &Alphabet,
        word: &DataWord,
    ) -> io::Result<()> {
        let line = if self.json {
            data_word_row(alphabet, word).to_string()
        } else {
            alphabet.format_trace(word)
        };
        writeln!(out, "{line}")
    }

    pub(crate) fn counts(self, out: &mut dyn Write, counts: Counts) -> Outcome {
        for row in counts {
            let (length, count) = row?;
            if self.json {
                // A count may be too large for a `Value`.
                writeln!(out, r#"{{"length":{length},"count":{count}}}"#)?;
            } else {
                writeln!(out, "length {length}: {count}")?;
            }
            out.flush()?;
        }
        Ok(Status::Yes)
    }
}
