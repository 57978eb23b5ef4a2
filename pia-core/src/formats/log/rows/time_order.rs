//! Notices rows that are out of time order, by the first field of the first row that holds a time.

use super::record::{Cell, Record};
use crate::base::wording::{counted, shortened};
use crate::formats::log::options::Order;
use crate::formats::log::text::{decoded, folded};
use crate::formats::log::values::timestamp::Timestamp;

/// Between dates without a year, a step back of more than this many minutes is the turn of a year.
const NEW_YEAR: i64 = 300 * 24 * 60;

/// Counts the rows in which one field goes back in time.
pub(super) struct TimeOrder {
    name: Box<[u8]>,
    /// The place of the field in the last row that had it.
    place: usize,
    /// The last cell of the field that was not empty.
    previous: Vec<u8>,
    /// How often the time went back, and the first line on which it did.
    steps_back: Option<(usize, u64)>,
}

impl TimeOrder {
    /// Finds the first field that holds a time. `is_taken` tells the fields that the rules see,
    /// which are passed over.
    pub(super) fn find<'a>(
        record: &impl Record<'a>,
        is_taken: impl Fn(&[u8]) -> bool,
    ) -> Option<TimeOrder> {
        let mut fields = (0..).map_while(|place| Some((place, record.field(place)?)));
        let (place, (name, _)) = fields.find(|(_, (name, cell))| {
            let text = decoded(cell.trim_ascii());
            let is_count = is_named_as_time(name) && text.parse::<f64>().is_ok();
            // Without a colon or a year in front, it may as well be a version or an identifier.
            let is_written = text.contains(':') || is_sortable(cell) || is_named_as_time(name);
            !is_taken(name) && (is_count || is_written && Timestamp::parse(&text).is_some())
        })?;
        Some(TimeOrder { name: name.into(), place, previous: Vec::new(), steps_back: None })
    }

    /// The next row is of another case, whose times start again.
    #[cfg(feature = "xes")]
    pub(super) fn restart(&mut self) {
        self.previous.clear();
    }

    #[inline]
    pub(super) fn observe<'a>(&mut self, line: u64, record: &impl Record<'a>) {
        let Some(cell) = record.field_again(self.place, &self.name).or_else(|| self.seek(record))
        else {
            return;
        };
        let as_text = self.previous[..].cmp(&cell);
        if cell.is_empty() || as_text.is_eq() {
            return;
        }
        let surely_follows = as_text.is_lt() && sort_as_text(&self.previous, &cell);
        if !surely_follows && goes_back(&self.previous, &cell) == Some(true) {
            let (count, _) = self.steps_back.get_or_insert((0, line));
            *count += 1;
        }
        self.previous.clear();
        self.previous.extend_from_slice(&cell);
    }

    /// Looks for the field by its name, in a row that does not have it in the last place.
    fn seek<'a>(&mut self, record: &impl Record<'a>) -> Option<Cell<'a>> {
        let mut fields = (0..).map_while(|place| Some((place, record.field(place)?)));
        let (place, (_, cell)) = fields.find(|(_, (name, _))| **name == *self.name)?;
        self.place = place;
        Some(cell)
    }

    pub(super) fn note(&self) -> Option<String> {
        let (count, line) = self.steps_back?;
        Some(format!(
            "`{}` goes back in time in {}, first on line {line}; rows count as they stand, unless `verify --sort-by` names it",
            shortened(&decoded(&self.name)),
            counted(count, "row")
        ))
    }
}

fn is_named_as_time(name: &[u8]) -> bool {
    let name = folded(&decoded(name));
    ["time", "ts", "date", "epoch"].contains(&&*name) || name.contains("timestamp")
}

fn is_sortable(cell: &[u8]) -> bool {
    matches!(cell, [b'0'..=b'9', _, _, _, b'-', _, _, b'-', ..])
}

/// Whether the two times are in the order of their texts, which spares most rows the parsing: they
/// are written alike, from the largest unit down, and in one zone.
#[inline]
fn sort_as_text(previous: &[u8], cell: &[u8]) -> bool {
    let offset = |cell: &[u8]| cell.get(16..)?.iter().position(|byte| matches!(byte, b'+' | b'-'));
    let is_alike = || {
        if is_sortable(cell) {
            offset(cell).is_none_or(|at| cell[16 + at..] == previous[16 + at..])
        } else {
            cell.iter().all(u8::is_ascii_digit)
        }
    };
    previous.len() == cell.len() && is_alike()
}

/// Whether `cell` is earlier than `previous` in every way to read the two. It is `None` if they
/// cannot be compared.
fn goes_back(previous: &[u8], cell: &[u8]) -> Option<bool> {
    let previous = str::from_utf8(previous.trim_ascii()).ok()?;
    let cell = str::from_utf8(cell.trim_ascii()).ok()?;
    if let (Ok(previous), Ok(cell)) = (previous.parse::<f64>(), cell.parse::<f64>()) {
        return Some(cell < previous);
    }
    let previous = Timestamp::parse(previous)?;
    let cell =
        Timestamp::parse(cell).filter(|cell| cell.frame().mismatch(&previous.frame()).is_none())?;
    let steps = [Order::DayFirst, Order::MonthFirst].into_iter().filter_map(|order| {
        let (from, to) = previous.instant(order).zip(cell.instant(order))?;
        Some(to < from && !(cell.lacks_year() && from.0 - to.0 > NEW_YEAR))
    });
    steps.min()
}
