//! How a command ends, and the wording and JSON rows that several commands print.

use crate::terminal::tell;
use std::fmt::Display;
use std::io;

use pia_core::verify::KeyedEvent;
use pia_core::{Alphabet, DataWord, GaveUp, Letter, Role};
use serde_json::{Value, json};

pub(crate) type Outcome = Result<Status, Failure>;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    GaveUp = 3,
}

/// Why a command stopped early.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad input or usage, with its place and cause.
    Input(String),
    /// The cause is already on standard error.
    Reported(Status),
    GaveUp(GaveUp),
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Failure {
        Failure::Input(message.to_string())
    }

    /// Prints the cause.
    pub(crate) fn report(self) -> Status {
        let (status, message) = match self {
            Failure::Reported(status) => return status,
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Yes;
            }
            Failure::Output(error) => {
                (Status::BadInput, format!("error: cannot write the output: {error}"))
            }
            Failure::Input(message) => (Status::BadInput, format!("error: {message}")),
            Failure::GaveUp(cause @ GaveUp::Memory(_)) => {
                (Status::GaveUp, format!("{cause}; raise it with --memory"))
            }
            Failure::GaveUp(cause @ (GaveUp::TooLongToCount(_) | GaveUp::PatternTooLarge)) => {
                (Status::GaveUp, cause.to_string())
            }
            Failure::GaveUp(cause @ GaveUp::Undecided(_)) => (
                Status::GaveUp,
                format!(
                    "{cause}\nhelp: a larger --budget tries longer traces, but may never settle it"
                ),
            ),
            Failure::GaveUp(cause) => (Status::GaveUp, format!("{cause}; raise it with --budget")),
        };
        tell(message);
        status
    }
}

impl From<GaveUp> for Failure {
    fn from(cause: GaveUp) -> Failure {
        match cause {
            GaveUp::UnsupportedPattern | GaveUp::UnsupportedRole => Failure::Input(format!(
                "{cause}\nhelp: `run`, `solve` and `words` take them without `--construction paper`"
            )),
            GaveUp::UnsupportedKeys(_) => Failure::input(cause),
            _ => Failure::GaveUp(cause),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

pub(crate) fn word_row<'a>(
    alphabet: &Alphabet,
    word: impl IntoIterator<Item = &'a Letter>,
) -> Value {
    json!({ "letters": word.into_iter().map(|letter| alphabet.name_of(letter)).collect::<Vec<_>>() })
}

pub(crate) fn data_word_row(alphabet: &Alphabet, word: &DataWord) -> Value {
    let mut row = word_row(alphabet, word.letters());
    if alphabet.named_keys().next().is_some() {
        let keys = |event: KeyedEvent<Letter, u32>| -> Value {
            alphabet.keys_of(event.letter()).zip(event.keys().iter().copied()).collect()
        };
        row["keys"] = word.keyed_events().map(keys).collect();
        return row;
    }
    let value = |(letter, value): &(Letter, u32)| {
        (alphabet.role_of(letter) == Role::Keyed).then_some(*value)
    };
    row["values"] = word.iter().map(value).collect();
    row
}

/// Puts a count before its noun, as in `1 event` and `2 events`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Says on standard error what was skipped or assumed.
pub(crate) fn note(text: impl Display) {
    tell(format_args!("note: {text}"));
}
