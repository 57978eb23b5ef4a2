//! Ranks the entries of a log's values in a given order.

use std::borrow::Cow;

use super::Values;
use super::number::Number;
use super::timestamp::Timestamp;
use super::years::Years;
use crate::check::verify::Ranks;
use crate::formats::log::options::Order;
use crate::formats::log::text::folded;

/// The first value that does not fit an order.
pub(crate) struct Misfit {
    pub(crate) entry: usize,
    /// Why it cannot be compared with the first value, if it fits by itself.
    pub(crate) mismatch: Option<&'static str>,
}

pub(crate) fn rank(values: &Values, order: Order) -> Result<Ranks, Misfit> {
    match order {
        Order::Integer => small_integers(values).map_or_else(
            || by_key(values, |text| Number::parse(text, '.').filter(Number::is_whole).ok_or(None)),
            Ok,
        ),
        Order::Decimal => by_key(values, |text| Number::parse(text, '.').ok_or(None)),
        Order::DecimalComma => by_key(values, |text| Number::parse(text, ',').ok_or(None)),
        Order::Timestamp | Order::DayFirst | Order::MonthFirst => rank_times(values, order, None),
        Order::Text => by_key(values, Ok),
        Order::Caseless => by_key(values, |text| {
            let folded = folded(text);
            Ok(if folded == text { Cow::from(text) } else { Cow::from(folded) })
        }),
    }
}

/// Ranks timestamps, which are written in this format if there is one.
pub(crate) fn rank_times(
    values: &Values,
    order: Order,
    format: Option<&str>,
) -> Result<Ranks, Misfit> {
    let first = values.iter().next().and_then(|text| Timestamp::parse_as(text, format));
    let mut years = Years::default();
    by_key(values, |text| {
        let timestamp = Timestamp::parse_as(text, format).ok_or(None)?;
        let instant = timestamp.instant(order).ok_or(None)?;
        let mismatch = first.as_ref().and_then(|first| timestamp.mismatch(first));
        if mismatch.is_some() {
            Err(mismatch)
        } else {
            years.place(&timestamp, instant).map_err(Some)
        }
    })
}

fn by_key<'a, K: Ord>(
    values: &'a Values,
    mut key: impl FnMut(&'a str) -> Result<K, Option<&'static str>>,
) -> Result<Ranks, Misfit> {
    let mut keys = Vec::with_capacity(values.iter().len());
    for (entry, text) in values.iter().enumerate() {
        keys.push((key(text).map_err(|mismatch| Misfit { entry, mismatch })?, entry as u32));
    }
    Ok(Ranks::of_indexed(&mut keys))
}

/// The ranks of the usual column, in which every value is a plain integer of 64 bits.
pub(crate) fn small_integers(values: &Values) -> Option<Ranks> {
    let unsigned = by_key(values, |text| text.parse::<u64>().map_err(|_| None));
    unsigned.or_else(|_| by_key(values, |text| text.parse::<i64>().map_err(|_| None))).ok()
}

/// Whether the order is one of timestamps.
pub(crate) fn is_of_times(order: Order) -> bool {
    matches!(order, Order::Timestamp | Order::DayFirst | Order::MonthFirst)
}
