//! Works out the order of values that arrive one at a time.
//!
//! The first value says whether they are numbers, timestamps or text. All orders of that kind stay
//! open while each value fits them. A value that they read differently is read as a whole column that
//! ended there would be, if that has a usual order, and is an error otherwise. So no value waits for
//! a later one, and none is ever read again in another way.

use super::infer::{Kind, NO_CENTURY, OTHER_TIME, QUANTITY};
use super::meaning::Meaning;
use super::timestamp::Timestamp;
use super::{Error, Order};
use crate::base::wording::shortened;

pub(super) struct Readings {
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
}

impl Readings {
    pub(super) fn new(given: Option<Order>) -> Readings {
        Readings {
            given,
            first: None,
            open: Vec::new(),
            usual: None,
            assumed: None,
            is_whole: true,
        }
    }

    /// The order of the values so far, if there were any.
    pub(super) fn order(&self) -> Option<Order> {
        let order = *self.open.first()?;
        let is_number = matches!(order, Order::Decimal | Order::DecimalComma);
        Some(if is_number && self.is_whole && self.given.is_none() {
            Order::Integer
        } else {
            order
        })
    }

    /// The meaning of the next value.
    pub(super) fn read<'a>(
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
        self.is_whole &= !text.contains(['.', ',', 'e', 'E']);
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
        Ok(meaning)
    }

    /// Why a value that may fit an open order still cannot be placed, and the orders that settle it.
    fn doubt(&self, text: &str) -> Option<(String, &'static [Order])> {
        let cause = match self.open.first()? {
            Order::Timestamp | Order::DayFirst | Order::MonthFirst => {
                let timestamp = Timestamp::parse(text)?;
                if self.given.is_none() && timestamp.lacks_century() {
                    return Some((NO_CENTURY.to_owned(), &[Order::DayFirst, Order::MonthFirst]));
                }
                let why = timestamp.mismatch(&Timestamp::parse(&self.first.as_ref()?.0)?)?;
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
