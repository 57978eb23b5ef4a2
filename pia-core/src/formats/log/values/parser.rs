//! Reads the values of a column in one order. This file alone says which values fit an order.

use std::borrow::Cow;

use super::meaning::Meaning;
use super::number::Number;
use super::timestamp::{Frame, Instant, Timestamp};
use super::years::Years;
use super::{Cited, Values};
use crate::check::verify::Ranks;
use crate::formats::log::options::Order;
use crate::formats::log::text::folded;

/// Why a value has no place in an order.
#[derive(Clone, Copy)]
pub(super) enum Misfit {
    /// The value is not written as the values of this order are.
    Malformed,
    /// The value is a timestamp, but for this reason it cannot be compared with the first one.
    Incomparable(&'static str),
}

/// The first entry of a column that has no place in an order.
pub(super) struct FirstMisfit {
    pub(super) entry: usize,
    pub(super) misfit: Misfit,
}

/// Reads values in one order. It must get them in the order of the file, since a timestamp without a
/// year takes its year from those before it.
pub(super) struct Parser {
    pub(super) order: Order,
    /// The `strptime` format of the timestamps, if the user gave one.
    format: Option<String>,
    /// The frame of the first timestamp, which all later ones must share.
    first_frame: Option<Frame<'static>>,
    years: Years,
}

impl Parser {
    pub(super) fn new(order: Order, format: Option<&str>) -> Parser {
        let format = format.map(str::to_owned);
        Parser { order, format, first_frame: None, years: Years::default() }
    }

    /// Reads the next value.
    pub(super) fn read<'a>(&mut self, text: &'a str) -> Result<Meaning<'a>, Misfit> {
        match self.order {
            Order::Integer | Order::Decimal | Order::DecimalComma => {
                self.number(text).map(Meaning::Number)
            }
            Order::Timestamp | Order::DayFirst | Order::MonthFirst => {
                self.instant(text).map(Meaning::Instant)
            }
            Order::Text => Ok(Meaning::Text(text.into())),
            Order::Caseless => Ok(Meaning::Text(caseless(text))),
        }
    }

    /// Ranks all entries as [`Parser::read`] would order them. It sorts the bare numbers, instants or
    /// texts, which are smaller than a [`Meaning`] and quicker to compare.
    pub(super) fn rank(mut self, values: &Values) -> Result<Ranks, FirstMisfit> {
        if self.order == Order::Integer
            && let Some(ranks) = rank_small_integers(values)
        {
            return Ok(ranks);
        }
        match self.order {
            Order::Integer | Order::Decimal | Order::DecimalComma => {
                rank_by(values, |text| self.number(text))
            }
            Order::Timestamp | Order::DayFirst | Order::MonthFirst => {
                rank_by(values, |text| self.instant(text))
            }
            Order::Text => rank_by(values, Ok),
            Order::Caseless => rank_by(values, |text| Ok(caseless(text))),
        }
    }

    fn number(&self, text: &str) -> Result<Number, Misfit> {
        let mark = if self.order == Order::DecimalComma { ',' } else { '.' };
        let fits = |number: &Number| self.order != Order::Integer || number.is_whole();
        Number::parse(text, mark).filter(fits).ok_or(Misfit::Malformed)
    }

    fn instant(&mut self, text: &str) -> Result<Instant, Misfit> {
        let stamp = Timestamp::parse_as(text, self.format.as_deref()).ok_or(Misfit::Malformed)?;
        let instant = stamp.instant(self.order).ok_or(Misfit::Malformed)?;
        let frame = stamp.frame();
        let first = self.first_frame.get_or_insert_with(|| frame.clone().into_owned());
        if let Some(why) = frame.mismatch(first) {
            return Err(Misfit::Incomparable(why));
        }
        self.years.place(&stamp, instant).map_err(Misfit::Incomparable)
    }
}

impl Misfit {
    /// Completes "the value … " for `text`, in a column that starts with `first`.
    pub(super) fn cause(
        self,
        text: &str,
        first: Cited,
        order: Order,
        format: Option<&str>,
    ) -> String {
        match (self, format) {
            (Misfit::Incomparable(why), _) => format!("cannot be compared with {first}: {why}"),
            (Misfit::Malformed, Some(format)) => Timestamp::misfit(text, format),
            (Misfit::Malformed, None) => format!("does not fit a column of {order}"),
        }
    }
}

/// Ranks the most common kind of column, in which every value is an integer of 64 bits.
pub(super) fn rank_small_integers(values: &Values) -> Option<Ranks> {
    let unsigned = rank_by(values, |text| text.parse::<u64>().map_err(|_| Misfit::Malformed));
    let signed = |_| rank_by(values, |text| text.parse::<i64>().map_err(|_| Misfit::Malformed));
    unsigned.or_else(signed).ok()
}

fn rank_by<'a, K: Ord>(
    values: &'a Values,
    mut key: impl FnMut(&'a str) -> Result<K, Misfit>,
) -> Result<Ranks, FirstMisfit> {
    let mut keys = Vec::with_capacity(values.iter().len());
    for (entry, text) in values.iter().enumerate() {
        keys.push((key(text).map_err(|misfit| FirstMisfit { entry, misfit })?, entry as u32));
    }
    Ok(Ranks::of_indexed(&mut keys))
}

fn caseless(text: &str) -> Cow<'_, str> {
    let folded = folded(text);
    if folded == text { text.into() } else { folded.into() }
}
