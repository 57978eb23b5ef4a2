//! Splits lines into the fields of a row.
//!
//! A quoted field goes through `csv_core`. That reader never fails and knows nothing of stray
//! spaces, so the spaces before a quote are dropped here, and a quote that swallows lines is caught.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{Error, MAX_ROW_BYTES};

pub(super) struct Row {
    pub(super) separator: u8,
    /// The line on which the row starts.
    pub(super) line: u64,
    reader: Reader,
    /// The [`Fields`] of a row that went through [`Row::feed`].
    text: Vec<u8>,
    ends: Vec<usize>,
    /// The quoted field that the last line ended in.
    open: Option<Quoted>,
}

/// The fields of a row, without their quotes and one byte apart.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    text: &'a [u8],
    ends: &'a [usize],
}

impl<'a> Fields<'a> {
    pub(super) fn len(self) -> usize {
        self.ends.len()
    }

    /// Empty past the end of the row.
    #[inline]
    pub(super) fn get(self, place: usize) -> &'a [u8] {
        let Some(&end) = self.ends.get(place) else { return &[] };
        &self.text[place.checked_sub(1).map_or(0, |before| self.ends[before] + 1)..end]
    }

    pub(super) fn starting_at(self, place: usize) -> impl Iterator<Item = &'a [u8]> {
        (place..self.len()).map(move |place| self.get(place))
    }
}

/// The top bit of each byte of `word` that is `byte`.
fn equal_bytes(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let difference = word ^ u64::from_le_bytes([byte; 8]);
    !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
}

#[derive(Clone, Copy, Default)]
struct Quoted {
    quotes: usize,
    spans_lines: bool,
}

impl Row {
    /// The separator is not the zero byte.
    pub(super) fn new(separator: u8) -> Row {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        Row { separator, line: 0, reader, text: Vec::new(), ends: Vec::new(), open: None }
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn fields(&self) -> Fields<'_> {
        Fields { text: &self.text, ends: &self.ends }
    }

    /// The row that this line completes. One without quotes is split where it lies.
    #[inline]
    pub(super) fn split<'a>(
        &'a mut self,
        number: u64,
        line: &'a [u8],
    ) -> Result<Option<(u64, Fields<'a>)>, Error> {
        if !self.is_open() && self.find_separators(line) {
            return Ok(Some((number, Fields { text: line, ends: &self.ends })));
        }
        self.feed(number, line)?;
        Ok((!self.is_open()).then(|| (self.line, self.fields())))
    }

    /// Fails at a quote. Fields are too short for a vector search to pay, so this takes eight bytes
    /// at a time.
    #[inline]
    fn find_separators(&mut self, line: &[u8]) -> bool {
        self.ends.clear();
        for start in (0..line.len()).step_by(8) {
            let rest = &line[start..];
            let word = match (rest.first_chunk(), line.last_chunk()) {
                (Some(&bytes), _) => u64::from_le_bytes(bytes),
                (None, Some(&bytes)) => u64::from_le_bytes(bytes) >> (64 - 8 * rest.len()),
                (None, None) => {
                    rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
                }
            };
            if equal_bytes(word, b'"') != 0 {
                return false;
            }
            let mut found = equal_bytes(word, self.separator);
            while found != 0 {
                self.ends.push(start + found.trailing_zeros() as usize / 8);
                found &= found - 1;
            }
        }
        self.ends.push(line.len());
        true
    }

    /// Starts a row with this line, or goes on with one that [is open](Row::is_open).
    pub(super) fn feed(&mut self, number: u64, line: &[u8]) -> Result<(), Error> {
        if !self.is_open() {
            self.line = number;
            self.text.clear();
            self.ends.clear();
        }
        let mut rest = Some(line);
        while let Some(line) = rest {
            let padding = line.iter().take_while(|&&byte| byte == b' ').count();
            rest = match self.open.take() {
                Some(field) => self.quoted(line, field)?,
                None if line.get(padding) == Some(&b'"') => {
                    self.quoted(&line[padding..], Quoted::default())?
                }
                None => {
                    let len = line.iter().take_while(|&&byte| byte != self.separator).count();
                    self.text.extend_from_slice(&line[..len]);
                    self.end_field();
                    line.get(len + 1..)
                }
            };
        }
        if self.is_open() && self.text.len() > MAX_ROW_BYTES {
            return Err(self.unclosed());
        }
        Ok(())
    }

    /// Reads on in a quoted field, and returns what follows its separator.
    fn quoted<'a>(&mut self, line: &'a [u8], mut field: Quoted) -> Result<Option<&'a [u8]>, Error> {
        let (ended, read) = self.unquote(line);
        let raw = line[..read - usize::from(ended)].trim_ascii_end();
        field.quotes += raw.iter().filter(|&&byte| byte == b'"').count();
        if !ended && !self.unquote(b"\n").0 {
            self.open = Some(Quoted { spans_lines: true, ..field });
            return Ok(None);
        }
        if field.spans_lines && (field.quotes % 2 == 1 || !raw.ends_with(b"\"")) {
            return Err(self.unclosed());
        }
        self.end_field();
        Ok(ended.then(|| &line[read..]))
    }

    /// Whether the field ends in `input`, and how much of that it takes.
    fn unquote(&mut self, input: &[u8]) -> (bool, usize) {
        let mut piece = [0; 64];
        let mut taken = 0;
        // To the reader, empty input is the end of the file.
        while taken < input.len() {
            let (result, read, written) = self.reader.read_field(&input[taken..], &mut piece);
            self.text.extend_from_slice(&piece[..written]);
            taken += read;
            if let ReadFieldResult::Field { .. } = result {
                return (true, taken);
            }
        }
        (false, taken)
    }

    fn end_field(&mut self) {
        self.ends.push(self.text.len());
        self.text.push(self.separator);
    }

    pub(super) fn unclosed(&self) -> Error {
        Error::at(self.line, "a field opens with a quote that is not closed")
    }
}
