//! Works out the order of a log's values, or says why that would be a guess.
//!
//! Two readings of a column are no ambiguity if the formula cannot tell their ranks apart.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Values;
use super::line_numbers::LineNumbers;
use super::meaning::{Meaning, is_plain_integer};
use super::number::{Number, has_fraction};
use super::order::{Misfit, is_of_times, rank, rank_times, small_integers};
use super::timestamp::Timestamp;
use super::years::assumption;
use crate::base::wording::shortened;
use crate::check::verify::Ranks;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::Order;
use crate::formats::log::text::folded;

// Why a value's place in the order would be a guess. Each completes "the value … ".
pub(crate) const QUANTITY: &str =
    "is a number with a unit or another mark; as text, 10 would come before 9";
pub(crate) const OTHER_TIME: &str =
    "looks like a date or time, but not in a form such as 2024-01-31T09:30:00Z";
pub(crate) const NO_CENTURY: &str = "does not show which part is the day, the month or the year";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    /// A number with a unit or a currency.
    Quantity,
    Timestamp,
    /// Like a timestamp, but in no form that is read.
    OtherTime,
    Text,
}

impl Kind {
    pub(crate) fn of(text: &str) -> Kind {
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

pub(crate) struct Inference<'a> {
    pub(crate) values: &'a Values,
    pub(crate) lines: &'a LineNumbers,
    /// Whether the formula asks which of two values is lower.
    pub(crate) ordered: bool,
    /// Whether the fields are separated as they are where a comma is the decimal mark.
    pub(crate) semicolons: bool,
}

impl Inference<'_> {
    /// The order and the ranks, from what the user said and else from the values.
    pub(crate) fn settle(
        &self,
        given: Option<Order>,
        format: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<(Order, Ranks), Error> {
        let format = format.filter(|_| given.is_none_or(is_of_times));
        let (order, ranks) = match (format, given) {
            (Some(format), _) => self.formatted(format)?,
            (None, Some(order)) => self.given(order)?,
            (None, None) if self.ordered => self.infer(notes)?,
            (None, None) => return self.identify(notes),
        };
        if is_of_times(order) {
            notes.extend(
                assumption(self.values.get(0), format)
                    .map(|assumed| format!("{} {assumed}", self.cited(0))),
            );
        } else if given.is_none() && order != Order::Text {
            notes.extend(self.respelled(&ranks));
        }
        Ok((order, ranks))
    }

    fn formatted(&self, format: &str) -> Result<(Order, Ranks), Error> {
        match rank_times(self.values, Order::Timestamp, Some(format)) {
            Ok(ranks) => Ok((Order::Timestamp, ranks)),
            Err(Misfit { entry, mismatch: None }) => {
                Err(self.error(entry, &Timestamp::misfit(self.values.get(entry), format)))
            }
            Err(misfit) => Err(self.misfit(&misfit, Order::Timestamp)),
        }
    }

    /// A note on the numbers that are equal, but would be different names.
    fn respelled(&self, ranks: &Ranks) -> Option<String> {
        if self.values.iter().all(is_plain_integer) {
            return None;
        }
        let firsts = first_entries(ranks);
        let identity = |entry| Meaning::identity(self.values.get(entry), self.semicolons);
        let pairs = ranks.by_position.iter().map(|&rank| firsts[rank as usize - 1]).zip(0..);
        let mut pairs =
            pairs.filter(|&(first, entry)| first != entry && identity(first) != identity(entry));
        let (first, entry) = pairs.next()?;
        let mut merged: Vec<usize> = pairs.map(|pair| pair.0).chain([first]).collect();
        merged.sort_unstable();
        merged.dedup();
        Some(format!(
            "{} and {} are one number, and count as one value (numbers with several spellings: {}); the order `text` keeps them apart",
            self.cited(first),
            self.cited(entry),
            merged.len()
        ))
    }

    pub(crate) fn given(&self, order: Order) -> Result<(Order, Ranks), Error> {
        rank(self.values, order)
            .map(|ranks| (order, ranks))
            .map_err(|misfit| self.misfit(&misfit, order))
    }

    pub(crate) fn infer(&self, notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        if let Some(ranks) = small_integers(self.values) {
            return Ok((Order::Integer, ranks));
        }
        let mut kinds: Vec<Kind> = self.values.iter().map(Kind::of).collect();
        // Beside `1.2.3`, `1.2.10` is a version and no date.
        let is_dotted = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let is_version = |text: &str| {
            is_dotted(text) && text.rsplit('.').next().is_some_and(|last| last.len() == 1)
        };
        if self
            .values
            .iter()
            .zip(&kinds)
            .any(|(text, &kind)| kind == Kind::Text && is_version(text))
        {
            for (text, kind) in self.values.iter().zip(&mut kinds) {
                if *kind == Kind::Timestamp && is_dotted(text) {
                    *kind = Kind::Text;
                }
            }
        }
        match kinds[0] {
            kind if kinds.iter().any(|&other| other != kind) => self.text(&kinds, notes),
            Kind::Number => self.numbers(),
            Kind::Timestamp => self.timestamps(),
            Kind::Quantity | Kind::OtherTime | Kind::Text => self.text(&kinds, notes),
        }
    }

    /// For rules that only ask whether values are equal: [`Meaning::identity`] says which are. The
    /// order only arranges them for the eye, so a doubt about it is a note.
    pub(crate) fn identify(&self, notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        let (order, ranks) = self.infer(notes).or_else(|doubt| {
            notes.push(format!(
                "{doubt}; the rules need no order, so values count as they are written"
            ));
            self.given(Order::Text)
        })?;
        let identity = |text| Meaning::identity(text, self.semicolons);
        let is_settled = match order {
            Order::Integer => self.values.iter().all(is_plain_integer),
            Order::Text => self.values.iter().all(|text| identity(text).spells(text)),
            _ => false,
        };
        if is_settled {
            return Ok((order, ranks));
        }
        let classes =
            Ranks::of_indexed(&mut self.values.iter().map(identity).zip(0..).collect::<Vec<_>>());
        let firsts = first_entries(&classes);
        let place = |&class: &u32| (ranks.by_position[firsts[class as usize - 1]], class);
        Ok((
            order,
            Ranks::of_indexed(
                &mut classes.by_position.iter().map(place).zip(0..).collect::<Vec<_>>(),
            ),
        ))
    }

    fn numbers(&self) -> Result<(Order, Ranks), Error> {
        let first_with = |marks: &[char]| self.values.iter().position(|text| text.contains(marks));
        let point = first_with(&['.']);
        let comma = first_with(&[',']);
        let usual = match (point, comma, self.semicolons) {
            (None, None, _) | (_, None, false) => Some(Order::Decimal),
            (None, _, true) => Some(Order::DecimalComma),
            _ => None,
        };
        let (order, ranks) = match usual.map(|order| self.given(order)) {
            Some(Ok(ranked)) => ranked,
            _ => {
                self.either([Order::Decimal, Order::DecimalComma], comma.or(point).unwrap_or(0))?
            }
        };
        let is_whole =
            order == Order::Decimal && !self.values.iter().any(|text| has_fraction(text, &['.']));
        Ok((if is_whole { Order::Integer } else { order }, ranks))
    }

    fn timestamps(&self) -> Result<(Order, Ranks), Error> {
        let misfit = match rank(self.values, Order::Timestamp) {
            Ok(ranks) => return Ok((Order::Timestamp, ranks)),
            Err(misfit) => misfit,
        };
        let short = |text| Timestamp::parse(text).is_some_and(|stamp| stamp.lacks_century());
        if let Some(entry) = self.values.iter().position(short) {
            return Err(self.error(entry, NO_CENTURY).with_orders(&[
                Order::DayFirst,
                Order::MonthFirst,
                Order::Text,
            ]));
        }
        self.either([Order::DayFirst, Order::MonthFirst], misfit.entry)
    }

    /// The order that fits, of two that read the value at `example` differently.
    fn either(&self, orders: [Order; 2], example: usize) -> Result<(Order, Ranks), Error> {
        let [one, other] = orders;
        match orders.map(|order| rank(self.values, order)) {
            [Ok(ranks), Ok(others)] if !self.look_alike(&ranks, &others) => Err(self
                .error(example, &format!("is ambiguous: the values may be {one} or {other}"))
                .with_orders(&orders)),
            [Ok(ranks), _] => Ok((one, ranks)),
            [_, Ok(ranks)] => Ok((other, ranks)),
            [Err(a), Err(b)] if a.entry < b.entry => Err(self.misfit(&b, other)),
            [Err(a), Err(b)] if a.entry == b.entry && one == Order::DayFirst => {
                Err(self.misfit(&a, Order::Timestamp))
            }
            [Err(a), _] => Err(self.misfit(&a, one)),
        }
    }

    fn look_alike(&self, ranks: &Ranks, others: &Ranks) -> bool {
        if self.ordered {
            return ranks == others;
        }
        let firsts = first_entries(ranks);
        let is_kept =
            |(&rank, other): (&u32, &u32)| others.by_position[firsts[rank as usize - 1]] == *other;
        ranks.layers == others.layers
            && ranks.by_position.iter().zip(&others.by_position).all(is_kept)
    }

    fn text(&self, kinds: &[Kind], notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        let (order, ranks) = self.given(Order::Text)?;
        let firsts = first_entries(&ranks);
        let all = self.values.events().count();
        for (kind, noun) in [(Kind::Number, "number"), (Kind::Timestamp, "timestamp")] {
            let count = self.count(kinds, &[kind]);
            let distinct = firsts.iter().filter(|&&first| kinds[first] == kind).count();
            if 2 * count >= all || 2 * distinct > firsts.len() {
                return Err(self.strays(kinds, kind, noun));
            }
            if let Some(entry) = kinds.iter().position(|&other| other == kind) {
                notes.push(format!(
                    "{} is a {noun}, but most values are not, so all are compared as text",
                    self.cited(entry)
                ));
            }
        }
        if self.ordered {
            for (odd, plain, cause) in [
                (Kind::Quantity, Kind::Number, QUANTITY),
                (Kind::OtherTime, Kind::Timestamp, OTHER_TIME),
            ] {
                let first = kinds.iter().position(|&kind| kind == odd);
                if let Some(entry) = first.filter(|_| 2 * self.count(kinds, &[odd, plain]) > all) {
                    return Err(self.error(entry, cause));
                }
            }
            let has_digit = |text: &str| text.contains(char::is_numeric);
            notes.extend(self.values.iter().position(has_digit).map(|entry| {
                format!("{} has digits, and in text 10 comes before 9", self.cited(entry))
            }));
        }
        notes.extend(self.near_twins(&firsts).map(|(one, other)| {
            let [one, other] = [one, other].map(|entry| self.cited(entry));
            format!(
                "{one} and {other} differ only in letter case or spacing, and count as two values"
            )
        }));
        Ok((order, ranks))
    }

    /// Two of these values that are equal once they are folded.
    fn near_twins(&self, entries: &[usize]) -> Option<(usize, usize)> {
        let fold = |entry| folded(self.values.get(entry));
        let mut hashed: Vec<_> =
            entries.iter().map(|&at| (FxBuildHasher.hash_one(fold(at)), at)).collect();
        hashed.sort_unstable();
        let alike = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        alike.map(|pair| (pair[0].1, pair[1].1)).filter(|&(a, b)| fold(a) == fold(b)).min()
    }

    fn strays(&self, kinds: &[Kind], kind: Kind, noun: &str) -> Error {
        const CITED: usize = 3;
        let mut strays = (0..kinds.len()).filter(|&entry| kinds[entry] != kind);
        let fitting = self.count(kinds, &[kind]);
        let all = self.values.events().count();
        let first = strays.next().unwrap_or(0);
        let mut cause = format!("is not a {noun}, unlike {fitting} of the {all} values");
        let others: Vec<String> = strays.take(CITED).map(|entry| self.cited(entry)).collect();
        if !others.is_empty() {
            cause += &format!("; nor is {}", others.join(", "));
        }
        self.error(first, &cause)
    }

    fn misfit(&self, misfit: &Misfit, order: Order) -> Error {
        let cause = match misfit.mismatch {
            Some(why) => format!("cannot be compared with {}: {why}", self.cited(0)),
            None => format!("does not fit a column of {order}"),
        };
        self.error(misfit.entry, &cause)
    }

    /// The line on which an entry first appears.
    fn line(&self, entry: usize) -> u64 {
        let first = self.values.events().find(|&(_, other)| other == entry);
        self.lines.of(first.map_or(0, |(position, _)| position))
    }

    /// The number of events whose value is of one of these kinds.
    fn count(&self, kinds: &[Kind], counted: &[Kind]) -> usize {
        self.values.events().filter(|&(_, entry)| counted.contains(&kinds[entry])).count()
    }

    fn cited(&self, entry: usize) -> String {
        format!("`{}` on line {}", shortened(self.values.get(entry)), self.line(entry))
    }

    fn error(&self, entry: usize, cause: &str) -> Error {
        let value = shortened(self.values.get(entry));
        Error::at(self.line(entry), format!("the value `{value}` {cause}")).with(Remedy::Order)
    }
}

/// For each rank in order, where it first stands.
fn first_entries(ranks: &Ranks) -> Vec<usize> {
    let mut firsts = vec![0; ranks.layers as usize];
    for (entry, &rank) in ranks.by_position.iter().enumerate().rev() {
        firsts[rank as usize - 1] = entry;
    }
    firsts
}
