//! Turns the values of a log into keys for the monitor, one value at a time.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::error::Error;
use super::options::{Options, Order};
use super::text::cell_text;
use super::values::inference::{Given, Inference};
use super::values::meaning::Meaning;
use super::values::stream::Stream;
use super::values::{Cited, parts};
use crate::base::wording::shortened;

/// Makes a [`Key`] of each cell.
pub(super) struct Keys {
    options: Options,
    /// Whether the rules ask which of two values is lower.
    needs_order: bool,
    /// Whether semicolons separate the log's fields.
    semicolons: bool,
    /// There is a stream for each column of the value, or none before the first value.
    streams: Vec<Stream>,
    /// The notes on what was assumed, which the monitor has not yet passed on.
    pub(super) notes: Vec<String>,
}

impl Keys {
    pub(super) fn new(options: &Options, needs_order: bool) -> Keys {
        let options = options.clone();
        Keys { options, needs_order, semicolons: false, streams: Vec::new(), notes: Vec::new() }
    }

    pub(super) fn expect_decimal_comma(&mut self) {
        self.semicolons = true;
        self.streams.iter_mut().for_each(Stream::expect_decimal_comma);
    }

    /// The order of the values so far, or of their first column.
    pub(super) fn order(&self) -> Option<Order> {
        self.streams.first()?.order()
    }

    pub(super) fn read(&mut self, line: u64, cell: &[u8]) -> Result<Key, Error> {
        let text = cell_text(cell);
        let meaning = if self.options.value_parts() == 1 {
            self.start(&[&text]);
            self.streams[0].read(Cited { text: &text, line }, &mut self.notes)?
        } else {
            let parts: Vec<String> = parts::split(&text).collect();
            self.start(&parts);
            let mut meanings = Vec::with_capacity(parts.len());
            for (stream, text) in self.streams.iter_mut().zip(&parts) {
                meanings.push(stream.read(Cited { text, line }, &mut self.notes)?.into_owned());
            }
            Meaning::Parts(meanings.into())
        };
        let written = (!meaning.spells(&text)).then(|| (*text).into());
        Ok(Key { meaning: meaning.into_owned(), written })
    }

    /// Makes the streams, if these are the parts of the first value.
    fn start(&mut self, parts: &[impl AsRef<str>]) {
        for part in &parts[self.streams.len()..] {
            let given = Given::of(&self.options).for_column(part.as_ref(), parts);
            let inference = Inference::new(given, self.needs_order, self.semicolons);
            self.streams.push(Stream::new(inference));
        }
    }
}

/// A value, which compares by its meaning and prints as the log writes it.
#[derive(Clone)]
pub(super) struct Key {
    meaning: Meaning<'static>,
    /// The text in the log. It is left out if the meaning alone gives that text back.
    written: Option<Box<str>>,
}

impl Key {
    /// The key for a value that only a number identifies: a trace of XES, or a value that one event
    /// alone has.
    pub(super) fn own(number: u64, name: Option<&str>) -> Key {
        Key { meaning: Meaning::Own(number), written: name.map(Box::from) }
    }

    pub(super) fn hash(&self) -> u64 {
        FxBuildHasher.hash_one(&self.meaning)
    }

    pub(super) fn show(&self) -> Option<String> {
        match (&self.written, &self.meaning) {
            (Some(text), _) => Some(shortened(text)),
            (None, Meaning::Text(text)) => Some(shortened(text)),
            (None, Meaning::Integer(integer)) => Some(integer.to_string()),
            (None, _) => None,
        }
    }

    pub(super) fn weight(&self) -> usize {
        /// What an allocator adds to a small block.
        const OVERHEAD: usize = 24;
        let blocks = [self.meaning.weight(), self.written.as_ref().map_or(0, |text| text.len())];
        blocks.iter().filter(|&&bytes| bytes > 0).map(|bytes| bytes + OVERHEAD).sum()
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Key) -> Ordering {
        self.meaning.cmp(&other.meaning)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.meaning == other.meaning
    }
}

impl Eq for Key {}
