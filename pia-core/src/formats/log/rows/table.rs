//! The rows of CSV and TSV, and the signs that they were split in the wrong places.

use super::column::Columns;
use super::double_byte::{self, Doubt};
use super::events::{Events, Sink};
use super::lines::{Line, Lines};
use super::record::{Cell, Record};
use super::row::{Fields, Row};
use super::tally::Remark;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::{Options, Quotes};
use crate::formats::log::text::is_blank;
use crate::words::alphabet::Letter;

pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";

static SEVERAL_LINES: Remark = Remark {
    wording: |count, line| {
        format!(
            "read {} with a line break within quotes, first on line {line}",
            counted(count, "row")
        )
    },
    loses_row: false,
};

/// Where a column is in a row, or else the error for a row that needs it.
pub(super) type Place = Result<usize, Error>;

pub(super) struct Table {
    row: Row,
    /// Whether the separator is certain. Without a header, the first row with a known letter shows
    /// it.
    knows_separator: bool,
    layout: Layout,
    /// While a row spans several lines, these are the known letters that its lines would have as
    /// rows of their own.
    line_letters: Vec<Letter>,
}

struct Layout {
    /// The place in a row of each column that is needed.
    places: Vec<Place>,
    /// The highest of `places`.
    last_needed: usize,
    /// The names in the header. The list is empty if there is no header.
    names: Vec<Box<[u8]>>,
    /// The header's line, if it may have been split within a character.
    doubtful_header: Option<u64>,
}

impl Table {
    /// The table below a header. `header` is the splitter that has just read the header's row.
    pub(super) fn below(header: Row, places: Vec<Place>, doubt: Doubt) -> Table {
        let layout = Layout {
            last_needed: places.iter().flatten().copied().max().unwrap_or(0),
            places,
            names: header.fields().starting_at(0).map(Box::from).collect(),
            doubtful_header: (doubt != Doubt::None).then_some(header.line),
        };
        Table { knows_separator: header.line > 0, row: header, layout, line_letters: Vec::new() }
    }

    pub(super) fn without_header(columns: &Columns, options: &Options) -> Result<Table, Error> {
        let places = columns.all.iter().enumerate().map(|(index, column)| {
            let usual = column.is_default.then_some(usize::from(index > 0));
            usual.or_else(|| column.name.parse::<usize>().ok()?.checked_sub(1)).ok_or_else(|| {
                let name = shortened(&column.name);
                let cause =
                    format!("without a header, columns are numbers from 1, and `{name}` is none");
                Error::new(cause).with(column.remedy)
            })
        });
        let row = Row::new(SEPARATORS[0], options.quotes.unwrap_or(Quotes::Double));
        Ok(Table::below(
            row,
            places.map(|place| place.map(Ok)).collect::<Result<_, _>>()?,
            Doubt::None,
        ))
    }

    pub(super) fn header_line(&self) -> u64 {
        self.row.line
    }

    pub(super) fn read<S: Sink>(
        mut self,
        lines: &mut Lines,
        events: &mut Events<S>,
    ) -> Result<(), S::Error> {
        if self.row.separator == b';' {
            events.sink.expect_decimal_comma();
        }
        while let Some(line) = lines.next()? {
            if !self.knows_separator && !self.row.is_open() {
                self.guess_separator(line, events);
            }
            self.read_line(line, events)?;
        }
        if self.row.is_open() { Err(self.row.unclosed().into()) } else { Ok(()) }
    }

    #[inline(always)]
    fn read_line<S: Sink>(&mut self, line: Line, events: &mut Events<S>) -> Result<(), S::Error> {
        let Row { separator, quotes, .. } = self.row;
        if quotes == Quotes::Backslash && double_byte::doubt(line.bytes, b'\\') != Doubt::None {
            return Err(double_byte::error(line.number, b'\\').into());
        }
        let split = self.row.split(line.number, line.bytes)?;
        if separator >= double_byte::LOWEST {
            self.layout.check_characters(line, separator, split.map(|(_, fields)| fields.len()))?;
        }
        if split.is_none_or(|(first, _)| first < line.number) && events.options.quotes.is_none() {
            self.line_letters.extend(self.layout.letter_alone(line, separator, events));
        }
        let Some((first, fields)) = split else {
            return Ok(check_swallowed(
                self.row.line,
                &self.line_letters,
                self.line_letters.first().copied(),
            )?);
        };
        let mut record = TableRow { fields, layout: &self.layout };
        if first < line.number {
            check_swallowed(first, &self.line_letters, events.letter_of(&mut record))?;
            self.line_letters.clear();
            events.remarks.add(&SEVERAL_LINES, first);
        }
        if let Err(error) = self.layout.check(first, fields, separator) {
            return Ok(events.fault(error.bad_line_if(first == line.number))?);
        }
        if is_blank(fields.get(0)) && fields.starting_at(1).all(is_blank) {
            return Ok(());
        }
        if line.lacks_end && self.layout.may_be_cut(fields, events.columns) {
            let cause = "the file ends before this row does, so its last field may be cut off";
            if events.options.skips_bad_lines {
                return Ok(events.fault(Error::bad_line(first, cause))?);
            }
            events.sink.note(format!("line {first}: {cause}"))?;
        }
        events.row(first, &mut record)
    }

    /// Picks a separator for this line. It prefers one that gives a known letter, then one that
    /// gives enough fields, then the one that gives most.
    #[cold]
    fn guess_separator<S: Sink>(&mut self, line: Line, events: &mut Events<S>) {
        let mut best = None;
        for separator in SEPARATORS.into_iter().chain([b' ']) {
            let mut row = Row::new(separator, self.row.quotes);
            row.is_aligned = separator == b' ';
            let Ok(Some((_, fields))) = row.split(line.number, line.bytes) else { continue };
            let letter = events.letter_of(&mut TableRow { fields, layout: &self.layout });
            let is_known = letter.is_some();
            let keys = letter.map_or(&[][..], |letter| events.columns.of(letter));
            let last_key = self.layout.last_place(keys.iter().flat_map(|key| key.columns.clone()));
            let is_enough = fields.len() > last_key.unwrap_or(self.layout.last_needed).max(1);
            let score = (is_known, is_enough, separator != b' ', fields.len());
            if best.is_none_or(|best| best < score) {
                best = Some(score);
                self.knows_separator = is_known && is_enough;
                self.row = row;
            }
        }
        if self.knows_separator && self.row.separator == b';' {
            events.sink.expect_decimal_comma();
        }
    }
}

impl Layout {
    /// The highest place of these columns.
    fn last_place(&self, columns: impl Iterator<Item = usize>) -> Option<usize> {
        columns.filter_map(|column| self.places[column].as_ref().ok()).copied().max()
    }

    /// Whether the row is shorter than the header, and ends in a field that is needed.
    fn may_be_cut(&self, fields: Fields, columns: &Columns) -> bool {
        let last = fields.len() - 1;
        fields.len() < self.names.len()
            && (last == self.last_needed || self.places[columns.value.clone()].contains(&Ok(last)))
    }

    /// Fails unless the needed fields are surely whole, and in their places.
    #[inline(always)]
    fn check(&self, line: u64, fields: Fields, separator: u8) -> Result<(), Error> {
        let is_regular = fields.overruns.is_empty() && fields.len() <= self.names.len();
        if is_regular { Ok(()) } else { self.check_irregular(line, fields, separator) }
    }

    fn check_irregular(&self, line: u64, fields: Fields, separator: u8) -> Result<(), Error> {
        let width = self.names.len();
        let is_harmless = |place: &usize| {
            *place > self.last_needed || fields.len() == width && !self.places.contains(&Ok(*place))
        };
        if let Some(place) = fields.overruns.iter().find(|place| !is_harmless(place)) {
            let cause = format!("field {} goes on after its closing quote", place + 1);
            return Err(fields.misquoted(line, &cause));
        }
        if width == 0 || fields.starting_at(width).all(is_blank) {
            return Ok(());
        }
        let cause = format!("{} fields, but the header has {width}", fields.len());
        if fields.has_escaped_quote() {
            return Err(fields.misquoted(line, &cause));
        }
        let separator = separator.escape_ascii();
        Err(Error::bad_line(line, format!("{cause}; a field with `{separator}` needs quotes")))
    }

    /// Fails if a separator may be half a character. `count` is that of the row's fields, if the line
    /// ends it.
    fn check_characters(
        &self,
        line: Line,
        separator: u8,
        count: Option<usize>,
    ) -> Result<(), Error> {
        let fits = count == Some(self.names.len()) || is_blank(line.bytes);
        let doubtful = match double_byte::doubt(line.bytes, separator) {
            Doubt::Strong => Some(line.number),
            _ if fits => None,
            Doubt::Slight => Some(line.number),
            Doubt::None => self.doubtful_header,
        };
        doubtful.map_or(Ok(()), |line| Err(double_byte::error(line, separator)))
    }

    /// The known letter that a line has if its quotes mean nothing.
    #[cold]
    fn letter_alone<S: Sink>(
        &self,
        line: Line,
        separator: u8,
        events: &mut Events<S>,
    ) -> Option<Letter> {
        let mut row = Row::new(separator, Quotes::None);
        row.is_aligned = separator == b' ';
        let (_, fields) = row.split(line.number, line.bytes).ok()??;
        events.letter_of(&mut TableRow { fields, layout: self })
    }
}

/// Fails if a quote in the row that starts on this line seems to have swallowed other rows. One of
/// its lines may well look like the row itself, whose letter is `own`.
fn check_swallowed(line: u64, line_letters: &[Letter], own: Option<Letter>) -> Result<(), Error> {
    if line_letters.len() < 2 && line_letters.iter().all(|&letter| Some(letter) == own) {
        return Ok(());
    }
    let cause = "a field opens with a quote that is not closed on this line, and what follows looks like further rows";
    Err(Error::at(line, cause).with(Remedy::Quotes))
}

struct TableRow<'a> {
    fields: Fields<'a>,
    layout: &'a Layout,
}

impl<'a> Record<'a> for TableRow<'a> {
    #[inline(always)]
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        Ok(Some(self.fields.get(self.layout.places[column].clone()?).into()))
    }

    #[inline]
    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        Some((self.layout.names.get(place)?, self.fields.get(place).into()))
    }

    #[inline]
    fn field_again(&self, place: usize, _: &[u8]) -> Option<Cell<'a>> {
        Some(self.fields.get(place).into())
    }

    fn is_partial(&self) -> bool {
        self.fields.len() < self.layout.names.len().max(self.layout.last_needed + 1)
    }
}
