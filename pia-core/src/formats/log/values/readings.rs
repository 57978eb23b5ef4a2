//! Works out the order of values that arrive one at a time.
//!
//! The first value says whether they are numbers, timestamps or text. All orders of that kind stay
//! open while each value fits them. A value that they read differently is read as a whole column that
//! ended there would be, if that has a usual order, and is an error otherwise. So no value waits for
//! a later one, and none is ever read again in another way.

use super::infer::{Kind, NO_CENTURY, OTHER_TIME, QUANTITY};
use super::meaning::Meaning;
use super::number::has_fraction;
use super::order::is_of_times;
use super::settle::Given;
use super::timestamp::Timestamp;
use super::years::{Years, assumption};
use crate::base::wording::shortened;
use crate::formats::log::error::Error;
use crate::formats::log::options::Order;

pub(crate) struct Readings {
    given: Option<Order>,
    /// The first value, and its line.
    first: Option<(String, u64)>,
    /// The orders that all values so far fit, with the usual one first.
    open: Vec<Order>,
    /// The order that wins a tie, while nothing speaks against it.
    usual: Option<Order>,
    /// The order that has won a tie, and so must fit all further values.
    assumed: Option<Order>,
    /// Whether no value has had a decimal mark or an exponent.
    is_whole: bool,
    /// That of the timestamps, if the user gave one.
    format: Option<String>,
    years: Years,
    /// Whether the one note on what is assumed has been made.
    has_noted: bool,
}

impl Readings {
    pub(crate) fn new(Given { order: given, format }: Given) -> Readings {
        let format = format.filter(|_| given.is_none_or(is_of_times));
        Readings {
            given: format.map(|_| Order::Timestamp).or(given),
            format: format.map(str::to_owned),
            years: Years::default(),
            has_noted: false,
            first: None,
            open: Vec::new(),
            usual: None,
            assumed: None,
            is_whole: true,
        }
    }

    /// The order of the values so far, if there were any.
    pub(crate) fn order(&self) -> Option<Order> {
        let order = *self.open.first()?;
        let is_number = matches!(order, Order::Decimal | Order::DecimalComma);
        Some(if is_number && self.is_whole && self.given.is_none() {
            Order::Integer
        } else {
            order
        })
    }

    /// The meaning of the next value.
    pub(crate) fn read<'a>(
        &mut self,
        line: u64,
        text: &'a str,
        semicolons: bool,
    ) -> Result<Meaning<'a>, Error> {
        let error = |cause: &str, orders: &[Order]| {
            Error::at(line, format!("the value `{}` {cause}", shortened(text))).with_orders(orders)
        };
        if self.first.is_none() {
            self.open =
                self.given.map_or_else(|| orders_for(text, semicolons), |order| vec![order]);
            self.usual = self.open.first().copied();
            self.first = Some((text.to_owned(), line));
        }
        if let Some((cause, orders)) = self.doubt(text) {
            return Err(error(&cause, orders));
        }
        if let Some(format) = &self.format {
            let instant = Timestamp::parse_as(text, Some(format))
                .and_then(|stamp| stamp.instant(Order::Timestamp));
            let instant = instant.ok_or_else(|| error(&Timestamp::misfit(text, format), &[]))?;
            return self
                .in_year(text, Meaning::Instant(instant))
                .map_err(|cause| error(&cause, &[]));
        }
        let before = self.order().unwrap_or(Order::Text);
        let mut meaning = None;
        let mut is_tie = false;
        self.open.retain(|&order| {
            let Some(own) = Meaning::in_order(text, order) else { return false };
            match &meaning {
                Some(other) => is_tie |= *other != own,
                None => meaning = Some(own),
            }
            true
        });
        let speaks_against = |usual: &mut Order| match usual {
            Order::Decimal => text.contains(','),
            Order::DecimalComma => text.contains('.'),
            usual => !self.open.contains(usual),
        };
        self.usual.take_if(speaks_against);
        self.is_whole &= !has_fraction(text, &['.', ',']);
        let keeps_word = self.assumed.is_none_or(|order| self.open.contains(&order));
        let Some(meaning) = meaning.filter(|_| keeps_word) else {
            let mut cause = format!("does not fit a column of {before}");
            if self.given.is_none() && !self.is_first(line) {
                cause += &format!(", such as {}", self.cited_first());
            }
            let wider = [Order::Decimal].into_iter().filter(|&order| {
                self.given == Some(Order::Integer) && Meaning::in_order(text, order).is_some()
            });
            let orders: Vec<Order> = self.open.iter().copied().chain(wider).collect();
            return Err(error(&cause, if orders.is_empty() { &[Order::Text] } else { &orders }));
        };
        if let (true, &[one, other, ..]) = (is_tie, &self.open[..]) {
            let cause = || format!("is ambiguous: the values may be {one} or {other}");
            self.assumed = Some(self.usual.ok_or_else(|| error(&cause(), &[one, other]))?);
        }
        self.in_year(text, meaning).map_err(|cause| error(&cause, &[Order::Text]))
    }

    fn in_year<'a>(&mut self, text: &str, meaning: Meaning<'a>) -> Result<Meaning<'a>, String> {
        // What stands in for a missing year is long before 1970, so most values need no second look.
        let Meaning::Instant(instant @ (..0, _)) = meaning else { return Ok(meaning) };
        let Some(timestamp) = self.timestamp(text) else { return Ok(meaning) };
        let placed = self.years.place(&timestamp, instant).map(Meaning::Instant);
        placed.map_err(|why| format!("cannot be compared with {}: {why}", self.cited_first()))
    }

    fn timestamp<'a>(&self, text: &'a str) -> Option<Timestamp<'a>> {
        Timestamp::parse_as(text, self.format.as_deref())
    }

    /// What is assumed about the value that was just read, the first time that anything is.
    pub(crate) fn note(&mut self, line: u64, text: &str) -> Option<String> {
        let order = self.order().filter(|_| !self.has_noted)?;
        let assumed = if is_of_times(order) {
            self.has_noted = true;
            assumption(text, self.format.as_deref())?
        } else {
            // Earlier spellings are not kept, so this is said of the first that may have a twin.
            let is_padded = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
                || text.ends_with('0')
                    && has_fraction(text, &['.'])
                    && !matches!(Meaning::identity(text, false), Meaning::Integer(_));
            (is_padded && self.given.is_none() && order != Order::Text)
                .then_some("is read as a number, so its other spellings are the same value")?
        };
        self.has_noted = true;
        Some(format!("`{}` on line {line} {assumed}", shortened(text)))
    }

    /// Why a value that may fit an open order still cannot be placed, and the orders that settle it.
    fn doubt(&self, text: &str) -> Option<(String, &'static [Order])> {
        let cause = match self.open.first()? {
            Order::Timestamp | Order::DayFirst | Order::MonthFirst => {
                let timestamp = self.timestamp(text)?;
                if self.given.is_none() && timestamp.lacks_century() {
                    return Some((NO_CENTURY.to_owned(), &[Order::DayFirst, Order::MonthFirst]));
                }
                let why = timestamp.mismatch(&self.timestamp(&self.first.as_ref()?.0)?)?;
                format!("cannot be compared with {}: {why}", self.cited_first())
            }
            // Such values may turn out to be most of the column.
            Order::Text if self.given.is_none() => match Kind::of(text) {
                Kind::Text => return None,
                Kind::Quantity => QUANTITY.to_owned(),
                Kind::OtherTime => OTHER_TIME.to_owned(),
                Kind::Number => format!("is a number, unlike {}", self.cited_first()),
                Kind::Timestamp => format!("is a timestamp, unlike {}", self.cited_first()),
            },
            _ => return None,
        };
        Some((cause, &[Order::Text]))
    }

    fn is_first(&self, line: u64) -> bool {
        self.first.as_ref().is_some_and(|first| first.1 == line)
    }

    fn cited_first(&self) -> String {
        let cited = |(text, line): &(String, u64)| format!("`{}` on line {line}", shortened(text));
        self.first.as_ref().map(cited).unwrap_or_default()
    }
}

/// The orders of a column that starts with this value, with the usual one first.
fn orders_for(text: &str, semicolons: bool) -> Vec<Order> {
    match Kind::of(text) {
        Kind::Number if semicolons => vec![Order::DecimalComma, Order::Decimal],
        Kind::Number => vec![Order::Decimal, Order::DecimalComma],
        Kind::Timestamp => vec![Order::Timestamp, Order::DayFirst, Order::MonthFirst],
        Kind::Quantity | Kind::OtherTime | Kind::Text => vec![Order::Text],
    }
}
