//! Splits lines into the fields of a row.
//!
//! The `csv` crates never fail: they read `"1"2` as `12`, and say nothing of it. This splitter
//! reports such fields, and allows spaces around quotes.

use super::lines::MAX_ROW_BYTES;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::Quotes;

pub(super) struct Row {
    pub(super) separator: u8,
    pub(super) quotes: Quotes,
    /// Whether spaces before a field only align it, though a space is the separator.
    pub(super) is_aligned: bool,
    /// The line on which the row starts.
    pub(super) line: u64,
    /// `text`, `ends` and `overruns` hold the [`Fields`] of the last row that went through
    /// [`Row::feed`].
    text: Vec<u8>,
    ends: Vec<usize>,
    overruns: Vec<usize>,
    /// Whether the last line ended within quotes.
    is_open: bool,
}

/// The fields of a row, without their quotes and one byte apart.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    text: &'a [u8],
    /// Field `i` ends at `ends[i]` in `text`, and the next starts one byte later.
    ends: &'a [usize],
    /// The places of the fields that go on after their closing quote.
    pub(super) overruns: &'a [usize],
}

impl<'a> Fields<'a> {
    pub(super) fn len(self) -> usize {
        self.ends.len()
    }

    /// The field at this place, which is empty past the end of the row.
    #[inline]
    pub(super) fn get(self, place: usize) -> &'a [u8] {
        let Some(&end) = self.ends.get(place) else { return &[] };
        &self.text[place.checked_sub(1).map_or(0, |before| self.ends[before] + 1)..end]
    }

    pub(super) fn starting_at(self, place: usize) -> impl Iterator<Item = &'a [u8]> {
        (place..self.len()).map(move |place| self.get(place))
    }

    /// The error for a row whose quotes are at fault.
    pub(super) fn misquoted(self, line: u64, cause: &str) -> Error {
        let hint =
            if self.has_escaped_quote() { "; a backslash stands before a quote" } else { "" };
        Error::at(line, format!("{cause}{hint}")).with(Remedy::Quotes)
    }

    pub(super) fn has_escaped_quote(self) -> bool {
        memchr::memmem::find(self.text, b"\\\"").is_some()
    }
}

/// Sets the top bit of each byte of `word` that equals `byte`, and clears all other bits.
fn equal_bytes(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let difference = word ^ u64::from_le_bytes([byte; 8]);
    !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
}

impl Row {
    /// The separator must not be the zero byte, with which `find_separators` pads the end of a
    /// line.
    pub(super) fn new(separator: u8, quotes: Quotes) -> Row {
        Row {
            separator,
            quotes,
            is_aligned: false,
            line: 0,
            text: Vec::new(),
            ends: Vec::new(),
            overruns: Vec::new(),
            is_open: false,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.is_open
    }

    pub(super) fn fields(&self) -> Fields<'_> {
        Fields { text: &self.text, ends: &self.ends, overruns: &self.overruns }
    }

    /// The row that this line completes, with the number of its first line. A row without quotes is
    /// split without being copied.
    #[inline(always)]
    pub(super) fn split<'a>(
        &'a mut self,
        number: u64,
        line: &'a [u8],
    ) -> Result<Option<(u64, Fields<'a>)>, Error> {
        let is_simple = !self.is_open && !self.is_aligned && self.quotes != Quotes::Backslash;
        if is_simple && self.find_separators(line) {
            return Ok(Some((number, Fields { text: line, ends: &self.ends, overruns: &[] })));
        }
        self.feed(number, line)?;
        Ok((!self.is_open).then(|| (self.line, self.fields())))
    }

    /// Finds the ends of the fields, and returns whether the line is free of quotes. Fields are too
    /// short for a vector search to pay, so this takes eight bytes at a time.
    #[inline(always)]
    fn find_separators(&mut self, line: &[u8]) -> bool {
        let Row { ends, separator, .. } = self;
        ends.clear();
        let mut quotes = 0;
        let mut scan = |start: usize, word: u64| {
            quotes |= equal_bytes(word, b'"');
            let mut found = equal_bytes(word, *separator);
            while found != 0 {
                ends.push(start + found.trailing_zeros() as usize / 8);
                found &= found - 1;
            }
        };
        let (words, rest) = line.as_chunks();
        for (at, &word) in words.iter().enumerate() {
            scan(8 * at, u64::from_le_bytes(word));
        }
        let last = match line.last_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes) >> 8 >> (56 - 8 * rest.len()),
            None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        scan(line.len() - rest.len(), last);
        ends.push(line.len());
        quotes == 0
    }

    /// Starts a row with this line, or goes on with one that [is open](Row::is_open).
    pub(super) fn feed(&mut self, number: u64, line: &[u8]) -> Result<(), Error> {
        let mut continues = std::mem::take(&mut self.is_open);
        if !continues {
            self.line = number;
            self.text.clear();
            self.ends.clear();
            self.overruns.clear();
        }
        let mut rest = Some(line);
        while let Some(field) = rest {
            let unpadded = &field[field.iter().take_while(|&&byte| byte == b' ').count()..];
            let quoted = unpadded.strip_prefix(b"\"").filter(|_| self.quotes != Quotes::None);
            let within_quotes = if continues { Some(field) } else { quoted };
            rest = match within_quotes {
                Some(inner) => {
                    let Some(after) = self.copy_quoted(inner) else { return self.stay_open() };
                    self.close(after, std::mem::take(&mut continues))?
                }
                None => {
                    self.copy_until(self.separator, if self.is_aligned { unpadded } else { field })
                }
            };
            self.ends.push(self.text.len());
            self.text.push(self.separator);
        }
        Ok(())
    }

    /// Copies the bytes before the first `end` that is not escaped, and returns those after it.
    fn copy_until<'a>(&mut self, end: u8, mut bytes: &'a [u8]) -> Option<&'a [u8]> {
        let escape = if self.quotes == Quotes::Backslash { b'\\' } else { end };
        loop {
            let len = bytes.iter().take_while(|&&byte| byte != end && byte != escape).count();
            self.text.extend_from_slice(&bytes[..len]);
            bytes = match &bytes[len..] {
                [] => return None,
                [first, rest @ ..] if *first == end => return Some(rest),
                [_, next, rest @ ..] if [b'"', b'\\', self.separator].contains(next) => {
                    self.text.push(*next);
                    rest
                }
                [_, rest @ ..] => {
                    self.text.push(escape);
                    rest
                }
            };
        }
    }

    /// Copies what stands within quotes, and returns what follows the closing one.
    fn copy_quoted<'a>(&mut self, mut bytes: &'a [u8]) -> Option<&'a [u8]> {
        loop {
            let after = self.copy_until(b'"', bytes)?;
            let Some(rest) = after.strip_prefix(b"\"") else { return Some(after) };
            self.text.push(b'"');
            bytes = rest;
        }
    }

    /// Takes what follows a closing quote, and returns what follows the separator.
    fn close<'a>(&mut self, after: &'a [u8], spans_lines: bool) -> Result<Option<&'a [u8]>, Error> {
        let len = self.text.len();
        self.text.push(b'"');
        let rest = self.copy_until(self.separator, after);
        if self.text[len + 1..].trim_ascii().is_empty() {
            self.text.truncate(len);
        } else if spans_lines {
            // The quote that seemed to close the field opens one in a later row.
            return Err(self.unclosed());
        } else {
            self.overruns.push(self.ends.len());
        }
        Ok(rest)
    }

    fn stay_open(&mut self) -> Result<(), Error> {
        if self.text.len() > MAX_ROW_BYTES {
            return Err(self.unclosed());
        }
        self.text.push(b'\n');
        self.is_open = true;
        Ok(())
    }

    pub(super) fn unclosed(&self) -> Error {
        self.fields().misquoted(self.line, "a field opens with a quote that is not closed")
    }
}
