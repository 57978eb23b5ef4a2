//! Ranks the values of a log in a given order.

use std::borrow::Cow;

use super::Order;
use super::events::Values;
use super::number::Number;
use super::text::folded;
use super::timestamp::Timestamp;
use crate::verify::Ranks;

/// The first value that does not fit an order.
pub(super) struct Misfit {
    pub(super) position: usize,
    /// Why it cannot be compared with the first value, if it fits by itself.
    pub(super) mismatch: Option<&'static str>,
}

pub(super) fn rank(values: &Values, order: Order) -> Result<Ranks, Misfit> {
    match order {
        Order::Integer => small_integers(values).map_or_else(
            || by_key(values, |text| Number::parse(text, '.').filter(Number::is_whole).ok_or(None)),
            Ok,
        ),
        Order::Decimal => by_key(values, |text| Number::parse(text, '.').ok_or(None)),
        Order::DecimalComma => by_key(values, |text| Number::parse(text, ',').ok_or(None)),
        Order::Timestamp | Order::DayFirst | Order::MonthFirst => {
            let first = values.iter().next().and_then(Timestamp::parse);
            by_key(values, |text| {
                let timestamp = Timestamp::parse(text).ok_or(None)?;
                let instant = timestamp.instant(order).ok_or(None)?;
                let mismatch = first.as_ref().and_then(|first| timestamp.mismatch(first));
                if mismatch.is_some() { Err(mismatch) } else { Ok(instant) }
            })
        }
        Order::Text => Ok(Ranks::of(values.iter())),
        Order::Caseless => Ok(Ranks::of(values.iter().map(|text| match folded(text) {
            same if same == text => Cow::from(text),
            other => Cow::from(other),
        }))),
    }
}

fn by_key<K: Ord>(
    values: &Values,
    key: impl Fn(&str) -> Result<K, Option<&'static str>>,
) -> Result<Ranks, Misfit> {
    let mut misfit = None;
    let ranks = Ranks::of(values.iter().enumerate().map_while(|(position, text)| {
        key(text).map_err(|mismatch| misfit = Some(Misfit { position, mismatch })).ok()
    }));
    misfit.map_or(Ok(ranks), Err)
}

/// The ranks of the usual column, in which every value is a plain `i64`.
pub(super) fn small_integers(values: &Values) -> Option<Ranks> {
    let (mut numbers, mut least, mut most) = (Vec::with_capacity(values.len()), i64::MAX, i64::MIN);
    for text in values.iter() {
        let number = text.parse().ok()?;
        (least, most) = (least.min(number), most.max(number));
        numbers.push(number);
    }
    if most.abs_diff(least) / 16 >= numbers.len() as u64 {
        return Some(Ranks::of(numbers.into_iter()));
    }
    // Numbers that lie close need no sorting: a rank is a count of bits in the set of them.
    let place = |number: i64| ((number.abs_diff(least) / 64) as usize, number.abs_diff(least) % 64);
    let mut blocks = vec![(0u64, 0); place(most).0 + 1];
    for (block, bit) in numbers.iter().copied().map(place) {
        blocks[block].0 |= 1 << bit;
    }
    let mut layers = 0;
    for (present, before) in &mut blocks {
        *before = layers;
        layers += present.count_ones();
    }
    let rank =
        |(block, bit): (usize, u64)| blocks[block].1 + (blocks[block].0 << (63 - bit)).count_ones();
    Some(Ranks { by_position: numbers.iter().copied().map(place).map(rank).collect(), layers })
}
