//! What a user can say about a log.

use std::fmt;

/// How to read a log. By default the columns are `letter` and `value`, an unknown letter is an
/// error, and the order and the encoding are worked out from the log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) letter_column: String,
    pub(super) value_column: String,
    pub(super) unknown: Unknown,
    pub(super) order: Option<Order>,
    pub(super) time_format: Option<String>,
    pub(super) encoding: Option<String>,
}

/// What becomes of a row whose letter is not in the alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Unknown {
    Fail,
    Skip,
    ReadAs(String),
}

impl Default for Options {
    fn default() -> Options {
        Options {
            letter_column: "letter".to_owned(),
            value_column: "value".to_owned(),
            unknown: Unknown::Fail,
            order: None,
            time_format: None,
            encoding: None,
        }
    }
}

impl Options {
    /// Names the column or JSON key of the letters. `a.b` is the key `b` in the object `a`.
    #[must_use]
    pub fn with_letter_column(self, name: &str) -> Options {
        Options { letter_column: name.to_owned(), ..self }
    }

    /// Names the column or JSON key of the values.
    #[must_use]
    pub fn with_value_column(self, name: &str) -> Options {
        Options { value_column: name.to_owned(), ..self }
    }

    /// Leaves out the rows whose letter is unknown.
    #[must_use]
    pub fn skipping_unknown(self) -> Options {
        Options { unknown: Unknown::Skip, ..self }
    }

    /// Reads every unknown letter as the one with this name or spelling.
    #[must_use]
    pub fn with_unknown_as(self, letter: &str) -> Options {
        Options { unknown: Unknown::ReadAs(letter.to_owned()), ..self }
    }

    /// Compares the values in this order. A value that does not fit it is an error.
    #[must_use]
    pub fn with_order(self, order: Order) -> Options {
        Options { order: Some(order), ..self }
    }

    /// Reads dates and times in this `strptime` format, such as `%y/%m/%d_%T`.
    #[must_use]
    pub fn with_time_format(self, format: &str) -> Options {
        Options { time_format: Some(format.to_owned()), ..self }
    }

    /// Names the encoding, such as `windows-1251` or `shift_jis`. A byte-order mark overrides it.
    #[must_use]
    pub fn with_encoding(self, label: &str) -> Options {
        Options { encoding: Some(label.to_owned()), ..self }
    }
}

/// How the values of a log compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Whole numbers of any size.
    Integer,
    /// Exact numbers with a decimal point: `1,234.5`, `1e-9`.
    Decimal,
    /// Exact numbers with a decimal comma: `1.234,5`.
    DecimalComma,
    /// Dates and times, as instants.
    Timestamp,
    /// Timestamps in which `01/02/2024` is in February.
    DayFirst,
    /// Timestamps in which `01/02/2024` is in January.
    MonthFirst,
    /// Text, by Unicode code point.
    Text,
    /// Text without regard to letter case.
    Caseless,
}

/// Completes "values are compared as".
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Order::Integer => "integers",
            Order::Decimal => "decimals",
            Order::DecimalComma => "decimals with a decimal comma",
            Order::Timestamp => "timestamps",
            Order::DayFirst => "timestamps with the day first",
            Order::MonthFirst => "timestamps with the month first",
            Order::Text => "text",
            Order::Caseless => "text of any letter case",
        })
    }
}
