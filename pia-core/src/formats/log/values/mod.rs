//! A log's values: their text, with most repeats stored once, and what they mean.

pub(super) mod columns;
pub(super) mod inference;
pub(super) mod line_numbers;
pub(super) mod meaning;
mod number;
mod parser;
pub(super) mod parts;
pub(super) mod stream;
pub(super) mod timestamp;
pub(super) mod typed;
mod whole;
mod years;

use std::fmt;
use std::ops::Range;

use super::error::{Error, Remedy};
use crate::base::wording::shortened;
use crate::check::verify::{Ranks, Recent};

/// A value and its line. It prints as messages cite it: `` `7` on line 3 ``.
#[derive(Clone, Copy)]
pub(crate) struct Cited<'a> {
    pub(crate) text: &'a str,
    pub(crate) line: u64,
}

impl Cited<'_> {
    /// The error for a value that has no sure place in an order. `cause` completes "the value … ".
    fn error(self, cause: &str) -> Error {
        let cause = format!("the value `{}` {cause}", shortened(self.text));
        Error::at(self.line, cause).with(Remedy::Order)
    }
}

impl fmt::Display for Cited<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` on line {}", shortened(self.text), self.line)
    }
}

/// This stands in place of an entry for an event without a value.
const NO_ENTRY: u32 = u32::MAX;

/// Each value of an event has an *entry*, which has a text. Entries are numbered as they first
/// appear, and several may have the same text.
#[derive(Debug)]
pub(crate) struct Values {
    text: String,
    /// Entry `i` is `text[bounds[i]..bounds[i + 1]]`, so there is one bound more than there are
    /// entries.
    bounds: Vec<u32>,
    /// The entries of each event in turn, padded with [`NO_ENTRY`] to `width`.
    entry_at: Vec<u32>,
    /// The most values that one event has.
    width: usize,
}

impl Values {
    /// The entry of an event's first value, or of a further one.
    pub(crate) fn entry(&self, position: usize, index: usize) -> Option<usize> {
        let entry = self.entry_at[position * self.width + index];
        (entry != NO_ENTRY).then_some(entry as usize)
    }

    /// The position and entry of each value.
    pub(crate) fn events(&self) -> impl Iterator<Item = (usize, usize)> {
        let present = self.entry_at.iter().enumerate().filter(|(_, entry)| **entry != NO_ENTRY);
        present.map(|(place, &entry)| (place / self.width, entry as usize))
    }

    /// Each event's entry, with the first entry standing in where there is none.
    pub(crate) fn padded_entries(&self) -> Vec<u32> {
        self.entry_at.iter().map(|&entry| if entry == NO_ENTRY { 0 } else { entry }).collect()
    }

    pub(crate) fn get(&self, entry: usize) -> &str {
        &self.text[self.span(entry)]
    }

    fn span(&self, entry: usize) -> Range<usize> {
        self.bounds[entry] as usize..self.bounds[entry + 1] as usize
    }

    /// The entries' texts.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.bounds.windows(2).map(|ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    /// One column of values that are [joined](parts) from several, with the same entries.
    fn part(&self, place: usize) -> Values {
        let mut text = String::new();
        let mut bounds = vec![0];
        for joined in self.iter() {
            text.extend(parts::split(joined).nth(place));
            bounds.push(text.len() as u32);
        }
        Values { text, bounds, entry_at: self.entry_at.clone(), width: self.width }
    }

    /// Gives each [skipped](Collector::skip) value at these places an entry without text. They rank
    /// in turn, below all others.
    pub(crate) fn add_own(&mut self, places: &[u32], ranks: &mut Ranks) {
        let count = places.len() as u32;
        ranks.by_position.iter_mut().for_each(|rank| *rank += count);
        ranks.by_position.extend(1..=count);
        ranks.layers += count;
        for &place in places {
            self.entry_at[place as usize] = self.bounds.len() as u32 - 1;
            self.bounds.push(self.text.len() as u32);
        }
    }

    /// Reorders the events, so that event `i` is the one that was at `positions[i]`.
    pub(crate) fn rearrange(&mut self, positions: &[u32]) {
        let entries =
            |&position: &u32| &self.entry_at[position as usize * self.width..][..self.width];
        self.entry_at = positions.iter().flat_map(entries).copied().collect();
    }
}

pub(crate) struct Collector {
    values: Values,
    recent: Recent,
}

impl Collector {
    /// `width` is the most values that one event has.
    pub(crate) fn new(width: usize) -> Collector {
        let values = Values { text: String::new(), bounds: vec![0], entry_at: Vec::new(), width };
        Collector { values, recent: Recent::new(None) }
    }

    /// The total length of the entries' texts, in bytes.
    pub(crate) fn bytes(&self) -> usize {
        self.values.text.len()
    }

    /// Adds a value without an entry, and returns its place.
    pub(crate) fn skip(&mut self) -> u32 {
        self.values.entry_at.push(NO_ENTRY);
        self.values.entry_at.len() as u32 - 1
    }

    /// Ends an event, which makes `count` of them.
    #[inline]
    pub(crate) fn end_event(&mut self, count: usize) {
        while self.values.entry_at.len() < count * self.values.width {
            self.skip();
        }
    }

    /// Adds a value if its cell is the text of a recent entry, and returns whether it is.
    #[inline]
    pub(crate) fn repeat(&mut self, cell: &[u8]) -> bool {
        let values = &mut self.values;
        let is_it = |&entry: &u32| values.text.as_bytes()[values.span(entry as usize)] == *cell;
        let entry = self.recent.slot(cell).entry().filter(is_it);
        values.entry_at.extend(entry);
        entry.is_some()
    }

    /// Adds a value for which [`Collector::repeat`] has failed. `text` is the cell after tidying,
    /// which may still repeat an entry.
    pub(crate) fn push(&mut self, cell: &[u8], text: &str) {
        if text.as_bytes() == cell || !self.repeat(text.as_bytes()) {
            self.recent.slot(text.as_bytes()).set(self.values.bounds.len() as u32 - 1);
            self.push_entry(text);
        }
    }

    /// Adds a value with a new entry, whatever its text.
    pub(crate) fn push_entry(&mut self, text: &str) {
        self.values.text.push_str(text);
        self.values.bounds.push(self.values.text.len() as u32);
        self.repeat_last();
    }

    /// Adds a value with the newest entry.
    pub(crate) fn repeat_last(&mut self) {
        self.values.entry_at.push(self.values.bounds.len() as u32 - 2);
    }

    pub(crate) fn finish(self) -> Values {
        self.values
    }
}
