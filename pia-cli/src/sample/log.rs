//! Writes a trace as a log that `pia verify` reads with no further flags.

use std::io::{self, Write};

use clap::ValueEnum;
use pia_core::print::letter_cells;
use pia_core::{Alphabet, DataWord, Letter, Role};
use serde_json::json;

use super::xes;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum LogFormat {
    /// A header, then a row for each event
    Csv,
    /// A JSON object for each event
    Jsonl,
    /// XES for process mining, with a trace for each value
    Xes,
}

impl LogFormat {
    pub(super) fn extension(self) -> &'static str {
        match self {
            LogFormat::Csv => "csv",
            LogFormat::Jsonl => "jsonl",
            LogFormat::Xes => "xes",
        }
    }

    pub(super) fn write(
        self,
        out: &mut dyn Write,
        alphabet: &Alphabet,
        trace: &DataWord,
    ) -> io::Result<()> {
        let mut events = trace.iter().map(|(letter, value): &(Letter, u32)| {
            (letter, (alphabet.role_of(letter) == Role::Keyed).then_some(value))
        });
        let key = alphabet.named_keys().next().unwrap_or("value");
        // Letters are spelled, since a reader takes a cell as a spelling before it tries names.
        match self {
            LogFormat::Csv => {
                let cells: Vec<String> = letter_cells(alphabet).into_iter().map(quoted).collect();
                writeln!(out, "letter,{key}")?;
                events.try_for_each(|(letter, value)| {
                    let value = value.map_or(String::new(), u32::to_string);
                    writeln!(out, "{},{value}", cells[letter.index()])
                })
            }
            LogFormat::Jsonl => events.try_for_each(|(letter, value)| {
                let letter = alphabet.spelling_of(letter);
                writeln!(out, "{}", json!({ "letter": letter, key: value }))
            }),
            LogFormat::Xes => xes::write(out, alphabet, trace),
        }
    }
}

/// Quotes more than it must: readers differ on spaces, comments and separators.
fn quoted(text: String) -> String {
    if text.chars().all(|character| character.is_alphanumeric() || character == '_') {
        text
    } else {
        format!("\"{}\"", text.replace('"', "\"\""))
    }
}
