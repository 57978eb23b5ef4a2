//! The values of a log that is monitored, which must be understood one at a time.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::error::Error;
use super::options::{Options, Order};
use super::text::cell_text;
use super::values::infer::Kind;
use super::values::meaning::Meaning;
use super::values::parts;
use super::values::readings::Readings;
use super::values::settle::Given;
use crate::base::wording::shortened;

/// Makes a [`Key`] of each cell.
pub(super) struct Keys {
    options: Options,
    /// Whether the rules ask which of two values is lower.
    ordered: bool,
    pub(super) semicolons: bool,
    /// One for each column of the value, from the first value on.
    readers: Vec<Reader>,
    /// What was assumed, until the monitor takes it.
    pub(super) notes: Vec<String>,
}

enum Reader {
    InOrder(Readings),
    /// Values are only told apart.
    AsNames(Strays),
}

impl Keys {
    pub(super) fn new(options: &Options, ordered: bool) -> Keys {
        let options = options.clone();
        Keys { options, ordered, semicolons: false, readers: Vec::new(), notes: Vec::new() }
    }

    pub(super) fn order(&self) -> Option<Order> {
        match self.readers.first()? {
            Reader::InOrder(readings) => readings.order(),
            Reader::AsNames(_) => None,
        }
    }

    pub(super) fn read(&mut self, line: u64, cell: &[u8]) -> Result<Key, Error> {
        let text = cell_text(cell);
        let meaning = if self.options.value_parts() == 1 {
            self.start(&[&text]);
            self.read_part(0, line, &text)?
        } else {
            let parts: Vec<String> = parts::split(&text).collect();
            self.start(&parts);
            let meanings = parts
                .iter()
                .enumerate()
                .map(|(place, part)| self.read_part(place, line, part).map(Meaning::into_owned));
            Meaning::Parts(meanings.collect::<Result<_, _>>()?)
        };
        let written = (!meaning.spells(&text)).then(|| (*text).into());
        Ok(Key { meaning: meaning.into_owned(), written })
    }

    /// Chooses the readers, if these are the parts of the first value.
    fn start(&mut self, parts: &[impl AsRef<str>]) {
        for part in &parts[self.readers.len()..] {
            let given = Given::of(&self.options).for_column(part.as_ref(), parts);
            self.readers.push(if self.ordered || given.order.is_some() || given.format.is_some() {
                Reader::InOrder(Readings::new(given))
            } else {
                Reader::AsNames(Strays::default())
            });
        }
    }

    fn read_part<'a>(
        &mut self,
        place: usize,
        line: u64,
        text: &'a str,
    ) -> Result<Meaning<'a>, Error> {
        match &mut self.readers[place] {
            Reader::InOrder(readings) => {
                let meaning = readings.read(line, text, self.semicolons)?;
                if !meaning.spells(text) {
                    self.notes.extend(readings.note(line, text));
                }
                Ok(meaning)
            }
            Reader::AsNames(strays) => {
                let meaning = Meaning::identity(text, self.semicolons);
                self.notes.extend(strays.see(line, text, &meaning));
                Ok(meaning)
            }
        }
    }
}

/// Notices once if integers mix with what is no number, such as `NaN`: that may be a damaged cell.
#[derive(Default)]
struct Strays {
    /// The first of each, with its line.
    integer: Option<String>,
    other: Option<String>,
}

impl Strays {
    fn see(&mut self, line: u64, text: &str, meaning: &Meaning) -> Option<String> {
        let first = match meaning {
            Meaning::Integer(_) if self.integer.is_none() => &mut self.integer,
            Meaning::Text(text) if self.other.is_none() && Kind::of(text) != Kind::Number => {
                &mut self.other
            }
            _ => return None,
        };
        *first = Some(format!("`{}` on line {line}", shortened(text)));
        let (integer, other) = self.integer.as_ref().zip(self.other.as_ref())?;
        Some(format!("{other} is not a number, unlike {integer}; values count as they are written"))
    }
}

/// A value, which compares by its meaning and prints as the log writes it.
#[derive(Clone)]
pub(super) struct Key {
    meaning: Meaning<'static>,
    /// Unless the meaning spells it.
    written: Option<Box<str>>,
}

impl Key {
    /// For a value that is known by a number alone: a trace, or one that a single event has.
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
