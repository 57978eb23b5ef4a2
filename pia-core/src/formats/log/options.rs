//! What a user can say about a log.

use std::fmt;

/// How to read a log. By default the columns are `letter` and `value`, and a named key is in the
/// column of its name. An unknown letter is an error, and the order and the encoding are worked out
/// from the log.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// This is empty if the user has named no column, and so is `value_columns`.
    pub(super) letter_columns: Vec<String>,
    pub(super) value_columns: Vec<String>,
    pub(super) sort_columns: Vec<String>,
    pub(super) unknown: Unknown,
    pub(super) given: Given,
    /// Each setting that is about one key, beside the name that the user has for it.
    pub(super) keys: Vec<(String, KeySetting)>,
    pub(super) sort_order: Option<Order>,
    pub(super) encoding: Option<String>,
    pub(super) quotes: Option<Quotes>,
    pub(super) regex: Option<String>,
    /// The path to the rows within each JSON document.
    pub(super) rows: Option<String>,
    pub(super) lacks_header: bool,
    pub(super) skips_bad_lines: bool,
}

/// What the user has said about the order of some values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Given {
    pub(super) order: Option<Order>,
    /// The `strptime` format of timestamps.
    pub(super) format: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum KeySetting {
    Columns(Vec<String>),
    Order(Order),
    TimeFormat(String),
}

/// What becomes of a row whose letter is not in the alphabet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Unknown {
    #[default]
    Fail,
    Skip,
    ReadAs(String),
}

/// How the fields of a table are quoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quotes {
    /// A quote within quotes is written twice: `"say ""hi"""`.
    Double,
    /// A backslash stands before a quote, a separator or a backslash: `"say \"hi\""`.
    Backslash,
    /// A quote is a character like any other.
    None,
}

fn owned(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    names.into_iter().map(|name| name.as_ref().to_owned()).collect()
}

impl Options {
    /// Names the column or key of the letters. In JSON, `a.b` is the key `b` in the object `a`, and
    /// `a.0` and `a.-1` are the first and the last item of the array `a`. `a.*` is any of its items.
    /// A path also leads into a string that holds JSON.
    #[must_use]
    pub fn with_letter_column(self, name: &str) -> Options {
        self.with_letter_columns([name])
    }

    /// Names several columns, whose cells spell the letter with `+` between them.
    #[must_use]
    pub fn with_letter_columns(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Options {
        Options { letter_columns: owned(names), ..self }
    }

    /// Names the column or key of the values. The alphabet must not have several keys.
    #[must_use]
    pub fn with_value_column(self, name: &str) -> Options {
        self.with_value_columns([name])
    }

    /// Names several columns that make the value together. The first counts most in its order.
    #[must_use]
    pub fn with_value_columns(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Options {
        Options { value_columns: owned(names), ..self }
    }

    /// Names the column of one of the alphabet's keys, or several columns that make its value
    /// together. Keys of one domain need equally many.
    #[must_use]
    pub fn with_key_columns(
        self,
        key: &str,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Options {
        self.with_key_setting(key, KeySetting::Columns(owned(names)))
    }

    /// Like [`Options::with_order`], for one domain. `key` names that, or any key of it.
    #[must_use]
    pub fn with_key_order(self, key: &str, order: Order) -> Options {
        self.with_key_setting(key, KeySetting::Order(order))
    }

    /// Like [`Options::with_time_format`], for one domain. `key` names that, or any key of it.
    #[must_use]
    pub fn with_key_time_format(self, key: &str, format: &str) -> Options {
        self.with_key_setting(key, KeySetting::TimeFormat(format.to_owned()))
    }

    fn with_key_setting(mut self, key: &str, setting: KeySetting) -> Options {
        self.keys.push((key.to_owned(), setting));
        self
    }

    /// Sorts the rows by these columns. Rows that tie stay as they are in the file.
    /// A [`Monitor`](super::Monitor) refuses this.
    #[must_use]
    pub fn with_sort_columns(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Options {
        Options { sort_columns: owned(names), ..self }
    }

    /// Compares the cells of the columns to sort by in this order.
    #[must_use]
    pub fn with_sort_order(self, order: Order) -> Options {
        Options { sort_order: Some(order), ..self }
    }

    /// Says that a table has no header. Its columns are called `1`, `2` and so on, and the first two
    /// are the usual ones. With named keys, the letter is followed by its own keys in order.
    #[must_use]
    pub fn without_header(self) -> Options {
        Options { lacks_header: true, ..self }
    }

    /// Says how a table's fields are quoted. Without this they are read as [`Quotes::Double`], but
    /// a field whose lines look like rows is an error.
    #[must_use]
    pub fn with_quotes(self, quotes: Quotes) -> Options {
        Options { quotes: Some(quotes), ..self }
    }

    /// Reads plain text. A row is a line in which this [regular expression](regex) is found, and the
    /// columns are its named groups.
    #[must_use]
    pub fn with_regex(self, regex: &str) -> Options {
        Options { regex: Some(regex.to_owned()), ..self }
    }

    /// Reads JSON in which each object holds many rows. They are the objects, or the items of the
    /// arrays, at this path, such as `Records` or `batches.*.events`. Columns are named from the row.
    #[must_use]
    pub fn with_rows(self, path: &str) -> Options {
        Options { rows: Some(path.to_owned()), ..self }
    }

    /// Leaves out the rows that are malformed, or lack a cell that is needed.
    #[must_use]
    pub fn skipping_bad_lines(self) -> Options {
        Options { skips_bad_lines: true, ..self }
    }

    /// Leaves out the rows whose letter is unknown.
    #[must_use]
    pub fn skipping_unknown(self) -> Options {
        Options { unknown: Unknown::Skip, ..self }
    }

    /// Reads every unknown letter as the one with this name or spelling. If such a row has no value, it
    /// gets one of its own, below all others.
    #[must_use]
    pub fn with_unknown_as(self, letter: &str) -> Options {
        Options { unknown: Unknown::ReadAs(letter.to_owned()), ..self }
    }

    /// Compares the values in this order. A value that does not fit it is an error.
    #[must_use]
    pub fn with_order(self, order: Order) -> Options {
        Options { given: Given { order: Some(order), ..self.given }, ..self }
    }

    /// Reads dates and times in this `strptime` format, such as `%y/%m/%d_%T`.
    #[must_use]
    pub fn with_time_format(self, format: &str) -> Options {
        Options { given: Given { format: Some(format.to_owned()), ..self.given }, ..self }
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

impl Order {
    /// Whether it is one of the orders of timestamps.
    pub(super) fn is_of_times(self) -> bool {
        matches!(self, Order::Timestamp | Order::DayFirst | Order::MonthFirst)
    }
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
