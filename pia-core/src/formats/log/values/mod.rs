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

/// Each event with a value has an *entry*, which has a text. Entries are numbered as they first
/// appear, and several may have the same text.
#[derive(Debug)]
pub(crate) struct Values {
    text: String,
    /// Entry `i` is `text[bounds[i]..bounds[i + 1]]`, so there is one bound more than there are
    /// entries.
    bounds: Vec<u32>,
    /// The entry of each event, or [`NO_ENTRY`]. The list is empty if the formula ignores values.
    entry_at: Vec<u32>,
}

impl Values {
    pub(crate) fn entry(&self, position: usize) -> Option<usize> {
        self.entry_at.get(position).filter(|&&entry| entry != NO_ENTRY).map(|&entry| entry as usize)
    }

    /// The position and entry of each event that has a value.
    pub(crate) fn events(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.entry_at.len()).filter_map(|position| Some((position, self.entry(position)?)))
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
        Values { text, bounds, entry_at: self.entry_at.clone() }
    }

    /// Gives each of these events an entry without text. They rank in turn, below all others.
    pub(crate) fn add_own(&mut self, positions: &[u32], ranks: &mut Ranks) {
        let count = positions.len() as u32;
        ranks.by_position.iter_mut().for_each(|rank| *rank += count);
        ranks.by_position.extend(1..=count);
        ranks.layers += count;
        for &position in positions {
            self.entry_at[position as usize] = self.bounds.len() as u32 - 1;
            self.bounds.push(self.text.len() as u32);
        }
    }

    /// Reorders the events, so that event `i` is the one that was at `positions[i]`.
    pub(crate) fn rearrange(&mut self, positions: &[u32]) {
        let entry = |&position: &u32| self.entry_at.get(position as usize).copied();
        self.entry_at = positions.iter().filter_map(entry).collect();
    }
}

pub(crate) struct Collector {
    values: Values,
    recent: Recent,
}

impl Collector {
    pub(crate) fn new() -> Collector {
        let values = Values { text: String::new(), bounds: vec![0], entry_at: Vec::new() };
        Collector { values, recent: Recent::new(None) }
    }

    /// The total length of the entries' texts, in bytes.
    pub(crate) fn bytes(&self) -> usize {
        self.values.text.len()
    }

    /// Adds an event without a value.
    pub(crate) fn skip(&mut self) {
        self.values.entry_at.push(NO_ENTRY);
    }

    /// Adds an event if its cell is the text of a recent entry, and returns whether it is.
    #[inline]
    pub(crate) fn repeat(&mut self, cell: &[u8]) -> bool {
        let values = &mut self.values;
        let is_it = |&entry: &u32| values.text.as_bytes()[values.span(entry as usize)] == *cell;
        let entry = self.recent.slot(cell).entry().filter(is_it);
        values.entry_at.extend(entry);
        entry.is_some()
    }

    /// Adds an event for which [`Collector::repeat`] has failed. `text` is the cell after tidying,
    /// which may still repeat an entry.
    pub(crate) fn push(&mut self, cell: &[u8], text: &str) {
        if text.as_bytes() == cell || !self.repeat(text.as_bytes()) {
            self.recent.slot(text.as_bytes()).set(self.values.bounds.len() as u32 - 1);
            self.push_entry(text);
        }
    }

    /// Adds an event with a new entry, whatever its text.
    pub(crate) fn push_entry(&mut self, text: &str) {
        self.values.text.push_str(text);
        self.values.bounds.push(self.values.text.len() as u32);
        self.repeat_last();
    }

    /// Adds an event with the newest entry.
    pub(crate) fn repeat_last(&mut self) {
        self.values.entry_at.push(self.values.bounds.len() as u32 - 2);
    }

    pub(crate) fn finish(self) -> Values {
        self.values
    }
}
