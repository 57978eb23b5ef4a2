//! Applies an [`Inference`] to a whole column, and ranks its entries.
//!
//! With all values at hand, the kind that most of them have counts, and two orders that both fit are
//! no ambiguity if the formula cannot tell their ranks apart.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::inference::{Inference, Kind, NO_CENTURY, OTHER_TIME, QUANTITY, ambiguous};
use super::line_numbers::LineNumbers;
use super::meaning::{Meaning, is_plain_integer};
use super::number::has_fraction;
use super::parser::{FirstMisfit, rank_small_integers};
use super::{Cited, Values};
use crate::check::verify::Ranks;
use crate::formats::log::error::Error;
use crate::formats::log::options::Order;
use crate::formats::log::text::folded;

pub(super) struct WholeColumn<'a> {
    pub(super) inference: Inference,
    /// The column has at least one entry.
    pub(super) values: &'a Values,
    pub(super) lines: &'a LineNumbers,
}

impl WholeColumn<'_> {
    /// The order of the column and the ranks of its entries. What is assumed is added to `notes`.
    pub(super) fn rank(mut self, notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        if self.inference.compares_spellings() {
            return self.by_spelling(notes);
        }
        let given = self.inference.given;
        let (order, ranks) = match given {
            Some(order) => self.in_order(order)?,
            None => self.infer(notes)?,
        };
        if order.is_of_times() {
            notes.extend(self.inference.year_note(self.cited(0)));
        } else if given.is_none() && order != Order::Text {
            notes.extend(self.respelled(&ranks));
        }
        Ok((order, ranks))
    }

    fn try_order(&self, order: Order) -> Result<Ranks, FirstMisfit> {
        self.inference.parser(order).rank(self.values)
    }

    /// The note on numbers that are equal though they are spelled differently, if there are any.
    fn respelled(&self, ranks: &Ranks) -> Option<String> {
        if self.values.iter().all(is_plain_integer) {
            return None;
        }
        let firsts = first_entries(ranks);
        let identity = |entry| Meaning::identity(self.values.get(entry), self.inference.semicolons);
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

    fn in_order(&self, order: Order) -> Result<(Order, Ranks), Error> {
        let ranks = self.try_order(order).map_err(|misfit| self.misfit(&misfit, order))?;
        Ok((order, ranks))
    }

    fn infer(&mut self, notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        if let Some(ranks) = rank_small_integers(self.values) {
            return Ok((Order::Integer, ranks));
        }
        let kinds = self.kinds();
        match kinds[0] {
            kind if kinds.iter().any(|&other| other != kind) => self.text(&kinds, notes),
            Kind::Number => self.numbers(),
            Kind::Timestamp => self.timestamps(),
            Kind::Quantity | Kind::OtherTime | Kind::Text => self.text(&kinds, notes),
        }
    }

    /// The kind of each entry.
    fn kinds(&self) -> Vec<Kind> {
        let mut kinds: Vec<Kind> = self.values.iter().map(Kind::of).collect();
        // Beside `1.2.3`, `1.2.10` is a version and no date.
        let is_dotted = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let is_version = |text: &str| {
            is_dotted(text) && text.rsplit('.').next().is_some_and(|last| last.len() == 1)
        };
        let is_sure_version = |(text, &kind)| kind == Kind::Text && is_version(text);
        if self.values.iter().zip(&kinds).any(is_sure_version) {
            for (text, kind) in self.values.iter().zip(&mut kinds) {
                if *kind == Kind::Timestamp && is_dotted(text) {
                    *kind = Kind::Text;
                }
            }
        }
        kinds
    }

    /// Ranks the entries for rules that only ask whether values are equal, which
    /// [`Meaning::identity`] decides. The order only arranges the grid, so a doubt about it is a note.
    fn by_spelling(&mut self, notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        let (order, ranks) = self.infer(notes).or_else(|doubt| {
            notes.push(format!(
                "{doubt}; the rules need no order, so values count as they are written"
            ));
            self.in_order(Order::Text)
        })?;
        let identity = |text| Meaning::identity(text, self.inference.semicolons);
        let ranks_match_identity = match order {
            Order::Integer => self.values.iter().all(is_plain_integer),
            Order::Text => self.values.iter().all(|text| identity(text).spells(text)),
            _ => false,
        };
        if ranks_match_identity {
            return Ok((order, ranks));
        }
        let mut identities: Vec<_> = self.values.iter().map(identity).zip(0..).collect();
        let classes = Ranks::of_indexed(&mut identities);
        drop(identities);
        // Each class of equal values goes where the order puts its first entry.
        let firsts = first_entries(&classes);
        let place = |&class: &u32| (ranks.by_position[firsts[class as usize - 1]], class);
        let mut places: Vec<_> = classes.by_position.iter().map(place).zip(0..).collect();
        Ok((order, Ranks::of_indexed(&mut places)))
    }

    fn numbers(&mut self) -> Result<(Order, Ranks), Error> {
        let first_with = |mark: char| self.values.iter().position(|text| text.contains(mark));
        let marked = [first_with(','), first_with('.')];
        for entry in marked.into_iter().flatten() {
            self.inference.observe(self.values.get(entry));
        }
        let orders = [Order::Decimal, Order::DecimalComma];
        let usual = orders.into_iter().find(|&order| self.inference.is_usual(order));
        let (order, ranks) = match usual.map(|order| self.in_order(order)) {
            Some(Ok(ranked)) => ranked,
            _ => self.either(orders, marked.into_iter().flatten().next().unwrap_or(0))?,
        };
        let is_whole =
            order == Order::Decimal && !self.values.iter().any(|text| has_fraction(text, &['.']));
        Ok((if is_whole { Order::Integer } else { order }, ranks))
    }

    fn timestamps(&self) -> Result<(Order, Ranks), Error> {
        let misfit = match self.try_order(Order::Timestamp) {
            Ok(ranks) => return Ok((Order::Timestamp, ranks)),
            Err(misfit) => misfit,
        };
        if let Some(entry) = self.values.iter().position(|text| self.inference.lacks_century(text))
        {
            let orders = [Order::DayFirst, Order::MonthFirst, Order::Text];
            return Err(self.cited(entry).error(NO_CENTURY).with_orders(&orders));
        }
        self.either([Order::DayFirst, Order::MonthFirst], misfit.entry)
    }

    /// Takes whichever of two orders fits. They read the entry `example` differently. If neither fits,
    /// the error is about the one that fits for longer.
    fn either(&self, orders: [Order; 2], example: usize) -> Result<(Order, Ranks), Error> {
        let [one, other] = orders;
        match orders.map(|order| self.try_order(order)) {
            [Ok(ranks), Ok(others)] if !self.look_alike(&ranks, &others) => {
                Err(ambiguous(self.cited(example), orders))
            }
            [Ok(ranks), _] => Ok((one, ranks)),
            [_, Ok(ranks)] => Ok((other, ranks)),
            [Err(a), Err(b)] if a.entry < b.entry => Err(self.misfit(&b, other)),
            [Err(a), Err(b)] if a.entry == b.entry && one == Order::DayFirst => {
                Err(self.misfit(&a, Order::Timestamp))
            }
            [Err(a), _] => Err(self.misfit(&a, one)),
        }
    }

    /// Whether the rules cannot tell the two rankings apart.
    fn look_alike(&self, ranks: &Ranks, others: &Ranks) -> bool {
        if self.inference.needs_order {
            return ranks == others;
        }
        let firsts = first_entries(ranks);
        let is_kept =
            |(&rank, other): (&u32, &u32)| others.by_position[firsts[rank as usize - 1]] == *other;
        ranks.layers == others.layers
            && ranks.by_position.iter().zip(&others.by_position).all(is_kept)
    }

    /// Ranks the entries as text, unless so many are of another kind that this would be a guess.
    fn text(&self, kinds: &[Kind], notes: &mut Vec<String>) -> Result<(Order, Ranks), Error> {
        let (order, ranks) = self.in_order(Order::Text)?;
        let firsts = first_entries(&ranks);
        let all = self.values.events().count();
        for (kind, noun) in [(Kind::Number, "number"), (Kind::Timestamp, "timestamp")] {
            let count = self.count(kinds, &[kind]);
            let distinct = firsts.iter().filter(|&&first| kinds[first] == kind).count();
            if 2 * count >= all || 2 * distinct > firsts.len() {
                return Err(self.mixed_kinds(kinds, kind, noun));
            }
            if let Some(entry) = kinds.iter().position(|&other| other == kind) {
                notes.push(format!(
                    "{} is a {noun}, but most values are not, so all are compared as text",
                    self.cited(entry)
                ));
            }
        }
        if self.inference.needs_order {
            for (odd, plain, cause) in [
                (Kind::Quantity, Kind::Number, QUANTITY),
                (Kind::OtherTime, Kind::Timestamp, OTHER_TIME),
            ] {
                let first = kinds.iter().position(|&kind| kind == odd);
                if let Some(entry) = first.filter(|_| 2 * self.count(kinds, &[odd, plain]) > all) {
                    return Err(self.cited(entry).error(cause));
                }
            }
            let has_digit = |text: &str| text.contains(char::is_numeric);
            notes.extend(self.values.iter().position(has_digit).map(|entry| {
                format!("{} has digits, and in text 10 comes before 9", self.cited(entry))
            }));
        }
        notes.extend(self.near_duplicates(&firsts).map(|(one, other)| {
            let [one, other] = [one, other].map(|entry| self.cited(entry));
            format!(
                "{one} and {other} differ only in letter case or spacing, and count as two values"
            )
        }));
        Ok((order, ranks))
    }

    /// Finds two of these entries that differ only in letter case, character width or spacing.
    fn near_duplicates(&self, entries: &[usize]) -> Option<(usize, usize)> {
        let fold = |entry| folded(self.values.get(entry));
        let mut hashed: Vec<_> =
            entries.iter().map(|&at| (FxBuildHasher.hash_one(fold(at)), at)).collect();
        hashed.sort_unstable();
        let alike = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        alike.map(|pair| (pair[0].1, pair[1].1)).filter(|&(a, b)| fold(a) == fold(b)).min()
    }

    /// The error for a column in which most values, but not all, are of this kind.
    fn mixed_kinds(&self, kinds: &[Kind], kind: Kind, noun: &str) -> Error {
        const CITED: usize = 3;
        let mut odd_entries = (0..kinds.len()).filter(|&entry| kinds[entry] != kind);
        let fitting = self.count(kinds, &[kind]);
        let all = self.values.events().count();
        let first = odd_entries.next().unwrap_or(0);
        let mut cause = format!("is not a {noun}, unlike {fitting} of the {all} values");
        let others: Vec<String> =
            odd_entries.take(CITED).map(|entry| self.cited(entry).to_string()).collect();
        if !others.is_empty() {
            cause += &format!("; nor is {}", others.join(", "));
        }
        self.cited(first).error(&cause)
    }

    fn misfit(&self, first: &FirstMisfit, order: Order) -> Error {
        let value = self.cited(first.entry);
        let format = self.inference.format.as_deref();
        value.error(&first.misfit.cause(value.text, self.cited(0), order, format))
    }

    /// The number of events whose value is of one of these kinds.
    fn count(&self, kinds: &[Kind], counted: &[Kind]) -> usize {
        self.values.events().filter(|&(_, entry)| counted.contains(&kinds[entry])).count()
    }

    /// An entry, with the line on which it first appears.
    fn cited(&self, entry: usize) -> Cited<'_> {
        let first = self.values.events().find(|&(_, other)| other == entry);
        let line = self.lines.of(first.map_or(0, |(position, _)| position));
        Cited { text: self.values.get(entry), line }
    }
}

/// The first entry that has each rank, from the lowest rank up.
fn first_entries(ranks: &Ranks) -> Vec<usize> {
    let mut firsts = vec![0; ranks.layers as usize];
    for (entry, &rank) in ranks.by_position.iter().enumerate().rev() {
        firsts[rank as usize - 1] = entry;
    }
    firsts
}
