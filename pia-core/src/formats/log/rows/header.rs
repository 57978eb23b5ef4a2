//! Finds a table's header and its separator.

use std::ops::Range;

use super::column::{Column, Columns};
use super::double_byte::{self, Doubt};
use super::events::{Events, Sink};
use super::lines::Line;
use super::row::Row;
use super::table::{Place, SEPARATORS, Table};
use crate::formats::log::error::Error;
use crate::formats::log::options::Quotes;
use crate::formats::log::text::is_blank;

/// Tries each separator on each line, until one gives a row that names the columns.
pub(super) struct HeaderSearch<'a> {
    columns: &'a Columns,
    /// The columns that the header need not name.
    optional: Range<usize>,
    quotes: Quotes,
    rows: Vec<Row>,
    /// The score of the row that is most like a header so far, and why it is none. The score is
    /// whether it names a needed column, and then how many fields it fills.
    likeliest: Option<((bool, usize), Error)>,
}

impl<'a> HeaderSearch<'a> {
    pub(super) fn new(events: &Events<'a, impl Sink>) -> HeaderSearch<'a> {
        let quotes = events.options.quotes.unwrap_or(Quotes::Double);
        let rows = SEPARATORS.map(|separator| Row::new(separator, quotes)).into();
        let optional = events.optional_columns();
        HeaderSearch { columns: events.columns, optional, quotes, rows, likeliest: None }
    }

    /// The table, if this line ends its header.
    pub(super) fn feed(&mut self, line: Line) -> Result<Option<Table>, Error> {
        // A first line such as `sep=;` is how Excel names the separator.
        if let (1, &[b's', b'e', b'p', b'=', separator @ (b'\t' | b' '..=b'~')]) =
            (line.number, line.bytes)
        {
            self.rows = vec![Row::new(separator, self.quotes)];
            return Ok(None);
        }
        // A row scores by the columns that it names, and then by its width.
        let mut best: Option<(usize, (usize, usize), Vec<Place>)> = None;
        for (index, row) in self.rows.iter_mut().enumerate() {
            // Bad quotes only mean that this is not the header, or not its separator.
            if row.feed(line.number, line.bytes).is_err() || row.is_open() {
                continue;
            }
            let names: Vec<&[u8]> = row.fields().starting_at(0).collect();
            let filled = names.iter().filter(|name| !is_blank(name)).count();
            let places = self.columns.all.iter().map(|column| place(column, row.line, &names));
            let places = places.collect::<Result<Vec<Option<usize>>, Error>>()?;
            let likeness = (places.iter().any(Option::is_some), filled);
            let score = (places.iter().flatten().count(), names.len());
            let missing = |at: usize| self.columns.all[at].missing(row.line, "column", &names);
            match (0..places.len()).find(|at| places[*at].is_none() && !self.optional.contains(at))
            {
                _ if filled == 0 => {}
                None if best.as_ref().is_none_or(|best| best.1 < score) => {
                    // The fault is the header's, so skipping the rows that show it is no remedy.
                    let places = places.iter().enumerate();
                    let places = places
                        .map(|(at, place)| place.ok_or_else(|| missing(at).bad_line_if(false)));
                    best = Some((index, score, places.collect()));
                }
                Some(lacking) if self.likeliest.as_ref().is_none_or(|most| most.0 < likeness) => {
                    self.likeliest = Some((likeness, missing(lacking)));
                }
                _ => {}
            }
        }
        let Some((index, _, places)) = best else { return Ok(None) };
        let row = self.rows.swap_remove(index);
        match double_byte::doubt(line.bytes, row.separator) {
            Doubt::Strong => Err(double_byte::error(line.number, row.separator)),
            doubt => Ok(Some(Table::below(row, places, doubt))),
        }
    }

    /// Why no line was the header. It is `None` if all lines were blank.
    pub(super) fn failure(self) -> Option<Error> {
        let unclosed = self.rows.iter().find(|row| row.is_open()).map(Row::unclosed);
        self.likeliest.map(|likeliest| likeliest.1).or(unclosed)
    }
}

fn place(column: &Column, line: u64, names: &[&[u8]]) -> Result<Option<usize>, Error> {
    match (column.find(line, names)?, column.standard_name()) {
        (None, Some(name)) => Column::new(name, column.remedy).find(line, names),
        (place, _) => Ok(place),
    }
}
