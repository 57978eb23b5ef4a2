//! Works out in which order a set of values compares, or says why that would be a guess.
//!
//! The [`Kind`] of the values gives a few candidate orders, and a [`Parser`] for each says whether
//! the values fit it. If several fit and disagree, the [usual](Inference::is_usual) one wins. If
//! none of them is usual, the values are ambiguous, which is an error.
//!
//! An [`Inference`] is applied in one of two ways, which differ in when they must decide.
//! [`whole`](super::whole) decides after the last value, so a later `13/02/2024` settles what
//! `01/02/2024` means. [`stream`](super::stream) must place each value as it arrives, so there
//! `01/02/2024` is an error unless an earlier value has settled it.

use super::Cited;
use super::number::Number;
use super::parser::Parser;
use super::timestamp::Timestamp;
use super::years;
use crate::formats::log::error::Error;
use crate::formats::log::options::{Given, Order};

// These say why a value's place in the order would be a guess. Each completes "the value … ".
pub(super) const QUANTITY: &str =
    "is a number with a unit or another mark; as text, 10 would come before 9";
pub(super) const OTHER_TIME: &str =
    "looks like a date or time, but not in a form such as 2024-01-31T09:30:00Z";
pub(super) const NO_CENTURY: &str = "does not show which part is the day, the month or the year";

/// What a value looks like by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// A number with a unit or a currency.
    Quantity,
    Timestamp,
    /// Text that looks like a timestamp, but is in no form that we read.
    OtherTime,
    Text,
}

impl Kind {
    pub(super) fn of(text: &str) -> Kind {
        let is_number = |text| ['.', ','].iter().any(|&mark| Number::parse(text, mark).is_some());
        let bare = text.trim_start_matches(['$', '€', '£', '¥', '-', '(', ' ', '\'', '=', '"']);
        if is_number(text) {
            Kind::Number
        } else if Timestamp::parse(text).is_some() {
            Kind::Timestamp
        } else if is_number(bare.trim_end_matches(|c: char| !c.is_ascii_digit())) {
            Kind::Quantity
        } else if Timestamp::resembles(text) {
            Kind::OtherTime
        } else {
            Kind::Text
        }
    }
}

impl Given {
    pub(crate) fn is_about_times(&self) -> bool {
        self.order.map_or(self.format.is_some(), Order::is_of_times)
    }

    /// Whether these settings are about timestamps, and can read `text` as one.
    pub(crate) fn reads_time(&self, text: &str) -> bool {
        self.is_about_times() && Timestamp::parse_as(text, self.format.as_deref()).is_some()
    }

    /// The settings for the column that starts with `first`. If they are about timestamps and
    /// `has_times` says that some column has those, they apply only to such columns.
    pub(crate) fn for_column(&self, first: &str, has_times: bool) -> Given {
        let is_for_others = has_times && self.is_about_times() && !self.reads_time(first);
        if is_for_others { Given::default() } else { self.clone() }
    }
}

/// What is known about the order of one set of values. It borrows nothing and does not know which
/// column a value comes from, so a reader owns one for each set of values that share an order.
pub(crate) struct Inference {
    /// The order that the user gave. It is [`Order::Timestamp`] whenever there is a `format`.
    pub(super) given: Option<Order>,
    /// The `strptime` format of the timestamps, if the user gave one.
    pub(super) format: Option<String>,
    /// Whether the rules ask which of two values is lower.
    pub(super) needs_order: bool,
    /// Whether semicolons separate the fields, as they do where a comma is the decimal mark.
    pub(super) semicolons: bool,
    /// Whether a value that was [observed](Inference::observe) has a point.
    has_point: bool,
    /// Whether such a value has a comma.
    has_comma: bool,
}

impl Inference {
    pub(crate) fn new(given: Given, needs_order: bool, semicolons: bool) -> Inference {
        let format = given.format.filter(|_| given.order.is_none_or(Order::is_of_times));
        Inference {
            given: if format.is_some() { Some(Order::Timestamp) } else { given.order },
            format,
            needs_order,
            semicolons,
            has_point: false,
            has_comma: false,
        }
    }

    /// Whether values are only told apart, by [`Meaning::identity`](super::meaning::Meaning::identity).
    pub(super) fn compares_spellings(&self) -> bool {
        self.given.is_none() && !self.needs_order
    }

    /// The orders that values of this kind may have. One that can be usual comes first.
    pub(super) fn candidates(&self, kind: Kind) -> &'static [Order] {
        match kind {
            Kind::Number if self.semicolons => &[Order::DecimalComma, Order::Decimal],
            Kind::Number => &[Order::Decimal, Order::DecimalComma],
            Kind::Timestamp => &[Order::Timestamp, Order::DayFirst, Order::MonthFirst],
            Kind::Quantity | Kind::OtherTime | Kind::Text => &[Order::Text],
        }
    }

    pub(super) fn parser(&self, order: Order) -> Parser {
        Parser::new(order, self.format.as_deref())
    }

    /// Records the marks in a value, which decide whether an order of numbers is usual.
    pub(super) fn observe(&mut self, text: &str) {
        self.has_point |= text.contains('.');
        self.has_comma |= text.contains(',');
    }

    /// Whether we may assume this order for the values so far, even if another one fits them too.
    pub(super) fn is_usual(&self, order: Order) -> bool {
        match order {
            Order::Decimal if self.semicolons => !self.has_comma && !self.has_point,
            Order::Decimal => !self.has_comma,
            Order::DecimalComma => self.semicolons && !self.has_point,
            Order::Timestamp => true,
            _ => false,
        }
    }

    /// Whether the value is a date with a year of two digits, and the user has not said where the
    /// year stands.
    pub(super) fn lacks_century(&self, text: &str) -> bool {
        self.given.is_none() && Timestamp::parse(text).is_some_and(|stamp| stamp.lacks_century())
    }

    /// The note on what is assumed about the year of this timestamp, if anything is.
    pub(super) fn year_note(&self, value: Cited) -> Option<String> {
        let assumed = years::assumption(value.text, self.format.as_deref())?;
        Some(format!("{value} {assumed}"))
    }
}

/// The error for a value that two orders read differently, when neither is usual.
pub(super) fn ambiguous(value: Cited, orders: [Order; 2]) -> Error {
    let [one, other] = orders;
    value.error(&format!("is ambiguous: the values may be {one} or {other}")).with_orders(&orders)
}
