//! CSV and TSV: finding the header and its separator, and reading the rows below it.

use super::Error;
use super::column::Column;
use super::events::{Events, Sink};
use super::lines::Lines;
use super::row::Row;
use super::text::{decoded, is_blank};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// Tries each separator on each line, until one gives a row that names the columns.
pub(super) struct HeaderSearch<'a> {
    letter: &'a Column<'a>,
    value: Option<&'a Column<'a>>,
    rows: Vec<Row>,
    /// The row that is most like a header so far: how much, and what is wrong with it.
    likeliest: Option<((bool, usize), Error)>,
}

/// Where the header puts the columns.
pub(super) struct Table {
    row: Row,
    width: usize,
    letter: usize,
    value: Option<usize>,
}

impl<'a> HeaderSearch<'a> {
    pub(super) fn new(letter: &'a Column, value: Option<&'a Column>) -> HeaderSearch<'a> {
        HeaderSearch { letter, value, rows: SEPARATORS.map(Row::new).into(), likeliest: None }
    }

    /// The table, if this line ends its header.
    pub(super) fn feed(&mut self, number: u64, line: &[u8]) -> Result<Option<Table>, Error> {
        // Excel's way to name the separator.
        if let (1, &[b's', b'e', b'p', b'=', separator @ (b'\t' | b' '..=b'~')]) = (number, line) {
            self.rows = vec![Row::new(separator)];
            return Ok(None);
        }
        let mut best: Option<(usize, usize, usize, Option<usize>)> = None;
        for (index, row) in self.rows.iter_mut().enumerate() {
            // Bad quotes only mean that this is not the header, or not its separator.
            if row.feed(number, line).is_err() {
                *row = Row::new(row.separator);
            }
            let names: Vec<&[u8]> = row.fields().starting_at(0).collect();
            if row.is_open() || names.iter().all(|name| is_blank(name)) {
                continue;
            }
            let letter = self.letter.find(row.line, &names)?;
            let value = self.value.map(|value| value.find(row.line, &names)).transpose()?;
            let lacking = match (letter, value.zip(self.value)) {
                (None, _) => self.letter,
                (_, Some((None, column))) => column,
                (Some(letter), _) => {
                    if best.is_none_or(|best| best.1 < names.len()) {
                        best = Some((index, names.len(), letter, value.flatten()));
                    }
                    continue;
                }
            };
            let filled = names.iter().filter(|name| !is_blank(name)).count();
            let likeness = (letter.or(value.flatten()).is_some(), filled);
            if self.likeliest.as_ref().is_none_or(|likeliest| likeliest.0 < likeness) {
                let names: Vec<String> = names.iter().map(|name| decoded(name).into()).collect();
                self.likeliest = Some((likeness, lacking.missing(row.line, "column", &names)));
            }
        }
        Ok(best.map(|(index, width, letter, value)| Table {
            row: self.rows.swap_remove(index),
            width,
            letter,
            value,
        }))
    }

    /// Why no line was the header; nothing if all were blank.
    pub(super) fn failure(self) -> Option<Error> {
        let unclosed = self.rows.iter().find(|row| row.is_open()).map(Row::unclosed);
        self.likeliest.map(|likeliest| likeliest.1).or(unclosed)
    }
}

impl Table {
    pub(super) fn separator(&self) -> u8 {
        self.row.separator
    }

    pub(super) fn header_line(&self) -> u64 {
        self.row.line
    }

    pub(super) fn read<S: Sink>(
        mut self,
        lines: &mut Lines,
        events: &mut Events<S>,
    ) -> Result<(), S::Error> {
        let width = self.width;
        let separator = self.row.separator.escape_ascii();
        while let Some((number, line)) = lines.next()? {
            let Some((line, fields)) = self.row.split(number, line)? else { continue };
            if !fields.starting_at(width).all(is_blank) {
                let cause = format!(
                    "{} fields, but the header has {width}; a field with `{separator}` needs quotes",
                    fields.len()
                );
                return Err(Error::at(line, cause).into());
            }
            let cell = fields.get(self.letter);
            let letter = match events.letter(line, cell)? {
                None if fields.starting_at(0).all(is_blank) => None,
                None => events.unknown(line, cell)?,
                known => known,
            };
            if let Some(letter) = letter {
                events.push(line, letter, self.value.map(|place| fields.get(place)))?;
            }
        }
        if self.row.is_open() { Err(self.row.unclosed().into()) } else { Ok(()) }
    }
}
