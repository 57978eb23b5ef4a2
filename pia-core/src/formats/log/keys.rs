//! Turns the values of a log into keys for the monitor, one value at a time.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::domains::Domain;
use super::error::Error;
use super::options::Order;
use super::rows::events::Value;
use super::text::cell_text;
use super::values::inference::Inference;
use super::values::meaning::Meaning;
use super::values::stream::Stream;
use super::values::{Cited, parts};
use crate::base::wording::shortened;
use crate::model::term::ValueUse;

/// Makes a [`Key`] of each value.
pub(super) struct Keys {
    domains: Vec<Domain>,
    /// Whether semicolons separate the log's fields.
    semicolons: bool,
    /// Each domain has a stream for each column of its values, or none before its first value.
    streams: Vec<Vec<Stream>>,
    /// Whether the settings about timestamps have read the first value of some column.
    has_times: bool,
    /// The number of values so far that one event alone has.
    own: u64,
    /// The notes on what was assumed, which the monitor has not yet passed on.
    pub(super) notes: Vec<String>,
}

impl Keys {
    pub(super) fn new(domains: Vec<Domain>) -> Keys {
        let streams = domains.iter().map(|_| Vec::new()).collect();
        Keys { domains, semicolons: false, streams, has_times: false, own: 0, notes: Vec::new() }
    }

    pub(super) fn expect_decimal_comma(&mut self) {
        self.semicolons = true;
        self.streams.iter_mut().flatten().for_each(Stream::expect_decimal_comma);
    }

    /// The order of a domain's values so far, or of their first column.
    pub(super) fn order(&self, domain: usize) -> Option<Order> {
        self.streams.get(domain)?.first()?.order()
    }

    #[inline]
    pub(super) fn read(&mut self, line: u64, domain: usize, value: &Value) -> Result<Key, Error> {
        match value {
            Value::Absent => Ok(Key::own(0, None)),
            Value::Own => {
                self.own += 1;
                Ok(Key::own(self.own, None))
            }
            Value::Trace(number, name) => Ok(Key::own(*number, Some(name))),
            Value::Cell(cell) => {
                let noted = self.notes.len();
                let key = self.cell(line, domain, &cell_text(cell));
                let domain = &self.domains[domain];
                self.notes[noted..].iter_mut().for_each(|note| *note = domain.note(note));
                key.map_err(|error| domain.error(error))
            }
        }
    }

    #[inline]
    fn cell(&mut self, line: u64, domain: usize, text: &str) -> Result<Key, Error> {
        let Domain { value_use, parts, .. } = self.domains[domain];
        if self.streams[domain].is_empty() {
            self.start(domain, text);
        }
        let meaning = if value_use == ValueUse::Ignored {
            Meaning::Text(text.into())
        } else if parts == 1 {
            self.streams[domain][0].read(Cited { text, line }, &mut self.notes)?
        } else {
            let mut meanings = Vec::with_capacity(parts);
            for (stream, part) in self.streams[domain].iter_mut().zip(parts::split(text)) {
                let value = Cited { text: &part, line };
                meanings.push(stream.read(value, &mut self.notes)?.into_owned());
            }
            Meaning::Parts(meanings.into())
        };
        let written = (!meaning.spells(text)).then(|| text.into());
        Ok(Key { meaning: meaning.into_owned(), written })
    }

    /// Makes a domain's streams from its first value.
    #[cold]
    fn start(&mut self, index: usize, first: &str) {
        let Domain { given, shares_given, value_use, parts, .. } = &self.domains[index];
        let parts = parts::split_in(first, *parts);
        let has_own_times = parts.iter().any(|part| given.reads_time(part));
        self.has_times |= has_own_times;
        // Settings about timestamps may be meant for a domain whose first value is still to come.
        let waiting = self.streams.iter().filter(|streams| streams.is_empty()).count();
        let may_be_for_others = self.has_times || waiting > 1;
        let has_times = has_own_times || *shares_given && may_be_for_others;
        for part in parts {
            let given = given.for_column(&part, has_times);
            let inference = Inference::new(given, *value_use == ValueUse::Order, self.semicolons);
            self.streams[index].push(Stream::new(inference));
        }
    }

    /// The note for the end of the log, if settings about timestamps have waited in vain.
    pub(super) fn last_note(&self) -> Option<String> {
        let mut read = self.domains.iter().zip(&self.streams).filter(|pair| !pair.1.is_empty());
        let is_unused = !self.has_times && read.any(|(domain, _)| domain.given.is_about_times());
        let note = "no key's first value fits what was said of timestamps, so that was not used";
        is_unused.then(|| note.to_owned())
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
    fn own(number: u64, name: Option<&str>) -> Key {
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
