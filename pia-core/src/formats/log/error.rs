//! Why a log could not be read.

use std::fmt;

use super::options::Order;
use crate::base::budget::GaveUp;

/// A log could not be read, or could be read in several ways. The message names the line and the
/// cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// The details are boxed because each row passes through several results, which should stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    line: Option<u64>,
    cause: String,
    remedy: Option<Remedy>,
    key: Option<String>,
    orders: Box<[Order]>,
    gave_up: Option<GaveUp>,
    is_bad_line: bool,
}

/// The setting of [`Options`](super::Options) that may get past an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the column of letters.
    LetterColumn,
    /// Name the column of values, or of the error's [key](Error::key).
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
    /// Give the path to the rows within a JSON document.
    Rows,
}

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Error {
        Error(Box::new(Details {
            line: None,
            cause: cause.into(),
            remedy: None,
            key: None,
            orders: Box::default(),
            gave_up: None,
            is_bad_line: false,
        }))
    }

    fn changed(mut self, change: impl FnOnce(&mut Details)) -> Error {
        change(&mut self.0);
        self
    }

    pub(super) fn at(line: u64, cause: impl Into<String>) -> Error {
        Error::new(cause).on_line(line)
    }

    pub(super) fn on_line(self, line: u64) -> Error {
        self.changed(|details| details.line = Some(line))
    }

    /// The error for a fault that lies in one row alone.
    pub(super) fn bad_line(line: u64, cause: impl Into<String>) -> Error {
        Error::at(line, cause).with(Remedy::BadLines).bad_line_if(true)
    }

    pub(super) fn bad_line_if(self, is_bad_line: bool) -> Error {
        self.changed(|details| details.is_bad_line = is_bad_line)
    }

    /// Whether the fault lies in one row alone, so that the rest can be read without it.
    pub(super) fn is_bad_line(&self) -> bool {
        self.0.is_bad_line
    }

    /// Puts words before the cause.
    pub(super) fn within(self, context: &str) -> Error {
        self.changed(|details| details.cause.insert_str(0, context))
    }

    pub(super) fn with(self, remedy: Remedy) -> Error {
        self.changed(|details| details.remedy = Some(remedy))
    }

    pub(super) fn with_key(self, key: &str) -> Error {
        self.changed(|details| details.key = Some(key.to_owned()))
    }

    pub(super) fn with_orders(self, orders: &[Order]) -> Error {
        self.with(Remedy::Order).changed(|details| details.orders = orders.into())
    }

    /// The orders that would get a [`Monitor`](super::Monitor) past this value, if it is at fault.
    pub fn orders(&self) -> &[Order] {
        &self.0.orders
    }

    /// The line of the file, from 1, if the fault lies in one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The setting that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    /// The named key that the [remedy](Error::remedy) is for, if it is for one.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// The limit that was reached, if nothing is wrong with the log but its size.
    pub fn gave_up(&self) -> Option<GaveUp> {
        self.0.gave_up
    }
}

impl From<GaveUp> for Error {
    fn from(cause: GaveUp) -> Error {
        Error::new(cause.to_string()).changed(|details| details.gave_up = Some(cause))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.line {
            Some(line) => write!(f, "line {line}: {}", self.0.cause),
            None => f.write_str(&self.0.cause),
        }
    }
}

impl std::error::Error for Error {}
