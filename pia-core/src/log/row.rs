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
    /// The fields, without their quotes.
    text: Vec<u8>,
    ends: Vec<usize>,
    /// The quoted field that the last line ended in.
    open: Option<Quoted>,
}

#[derive(Clone, Copy, Default)]
struct Quoted {
    quotes: usize,
    spans_lines: bool,
}

impl Row {
    pub(super) fn new(separator: u8) -> Row {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        Row { separator, line: 0, reader, text: Vec::new(), ends: Vec::new(), open: None }
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.text[std::mem::replace(&mut start, end)..end])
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
                    self.ends.push(self.text.len());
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
        self.ends.push(self.text.len());
        Ok(ended.then(|| &line[read..]))
    }

    /// Whether the field ends in `input`, and how much of that it takes.
    fn unquote(&mut self, input: &[u8]) -> (bool, usize) {
        let (mut piece, mut taken) = ([0; 64], 0);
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

    pub(super) fn unclosed(&self) -> Error {
        Error::at(self.line, "a field opens with a quote that is not closed")
    }
}
