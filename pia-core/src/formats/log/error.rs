//! Why a log could not be read.

use std::fmt;

use super::options::Order;
use crate::base::budget::GaveUp;

/// A log could not be read, or could be read in several ways. The message names the line and the
/// cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    line: Option<u64>,
    cause: String,
    remedy: Option<Remedy>,
    orders: Box<[Order]>,
    gave_up: Option<GaveUp>,
    /// Whether the fault lies in one row alone, so that the rest can be read without it.
    pub(super) is_bad_line: bool,
}

/// The setting of [`Options`](super::Options) that may get past an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the column of letters.
    LetterColumn,
    /// Name the column of values.
    ValueColumn,
    /// Say what to do with unknown letters.
    UnknownLetters,
    /// Give the order of the values.
    Order,
    /// Give the encoding.
    Encoding,
    /// Say how fields are quoted.
    Quotes,
    /// Skip bad lines.
    BadLines,
    /// Name the columns to sort by.
    SortColumn,
    /// Give the order of the columns to sort by.
    SortOrder,
}

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Error {
        Error {
            line: None,
            cause: cause.into(),
            remedy: None,
            orders: Box::default(),
            gave_up: None,
            is_bad_line: false,
        }
    }

    pub(super) fn at(line: u64, cause: impl Into<String>) -> Error {
        Error { line: Some(line), ..Error::new(cause) }
    }

    /// For a fault that lies in one row alone.
    pub(super) fn bad_line(line: u64, cause: impl Into<String>) -> Error {
        Error { is_bad_line: true, ..Error::at(line, cause).with(Remedy::BadLines) }
    }

    /// Puts words before the cause.
    pub(super) fn within(self, context: &str) -> Error {
        Error { cause: format!("{context}{}", self.cause), ..self }
    }

    pub(super) fn with(self, remedy: Remedy) -> Error {
        Error { remedy: Some(remedy), ..self }
    }

    pub(super) fn with_orders(self, orders: &[Order]) -> Error {
        Error { orders: orders.into(), ..self.with(Remedy::Order) }
    }

    /// The orders that would get a [`Monitor`](super::Monitor) past this value, if it is at fault.
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }

    /// The line of the file, from 1, if the fault lies in one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The setting that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// The limit that was reached, if nothing is wrong with the log but its size.
    pub fn gave_up(&self) -> Option<GaveUp> {
        self.gave_up
    }
}

impl From<GaveUp> for Error {
    fn from(cause: GaveUp) -> Error {
        Error { gave_up: Some(cause), ..Error::new(cause.to_string()) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}
