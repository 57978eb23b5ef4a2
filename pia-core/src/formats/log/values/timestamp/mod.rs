//! Dates and times as logs and spreadsheets write them.
//!
//! jiff's ISO 8601 parser comes first. Any other text is cut into a date, a time and a zone, whose
//! shapes pick one `strtime` format each. So no formats are tried in turn, a text without such a shape
//! costs next to nothing, and `2024-02-30` and `01/02/2024` are known to be meant as dates even though
//! they name no day, or two.

mod clock;
mod day;
mod scan;
#[cfg(test)]
mod tests;
mod zone;

use std::borrow::Cow;

use clock::Clock;
use day::{Day, NO_YEAR, is_month};
use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::Pieces;
use scan::span;
use zone::Zone;

use crate::formats::log::options::Order;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// The minute since 1970 in UTC, and the time within it. A leap second needs no special care.
pub(crate) type Instant = (i64, u64);

/// What two timestamps must share to be compared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Frame<'a> {
    has_day: bool,
    /// The zone's name, which is empty if no zone is written. It is `None` if the offset is known.
    pub(super) zone: Option<Cow<'a, str>>,
    lacks_year: bool,
}

impl Frame<'_> {
    pub(super) fn into_owned(self) -> Frame<'static> {
        let zone = self.zone.map(|name| name.into_owned().into());
        Frame { has_day: self.has_day, zone, lacks_year: self.lacks_year }
    }

    /// Why timestamps with these two frames cannot be compared, if they cannot.
    pub(crate) fn mismatch(&self, other: &Frame) -> Option<&'static str> {
        match (self.zone.as_deref(), other.zone.as_deref()) {
            _ if self.has_day != other.has_day => Some("only one has a date"),
            _ if self.lacks_year != other.lacks_year => Some("only one has a year"),
            (one, other) if one == other => None,
            (Some(""), _) | (_, Some("")) => Some("only one has a time zone"),
            _ => Some("a time zone needs an offset such as +01:00, and not a name"),
        }
    }
}

/// A timestamp as it is written.
pub(crate) struct Timestamp<'a> {
    day: Option<Day<'a>>,
    /// This is `None` if the text has the shape of a time but names none, like `25:00`.
    clock: Option<Clock>,
    zone: Zone<'a>,
}

impl<'a> Timestamp<'a> {
    pub(crate) fn parse(text: &'a str) -> Option<Timestamp<'a>> {
        Timestamp::parse_iso(text).or_else(|| Timestamp::parse_by_shape(text))
    }

    /// Reads the usual ISO 8601 form quickly. It accepts nothing that `parse_by_shape` does not.
    fn parse_iso(text: &'a str) -> Option<Timestamp<'a>> {
        // jiff would also take `20240131` and `2024-01-31 10`, which may be identifiers.
        let (date, time) = text.as_bytes().split_at_checked(10)?;
        let is_usual = matches!(date, [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _])
            && matches!(time, [] | [b'T' | b' ', _, _, b':', _, _, ..])
            && time.get(7..9) != Some(b"60")
            && !text.ends_with(']');
        let pieces = is_usual.then(|| Pieces::parse(text))?.ok()?;
        Some(Timestamp {
            day: Some(Day::Known(pieces.date())),
            clock: Some(Clock::new(pieces.time().unwrap_or_default(), false)),
            zone: pieces.to_numeric_offset().map_or(Some(Zone::Named("")), Zone::at)?,
        })
    }

    fn parse_by_shape(text: &'a str) -> Option<Timestamp<'a>> {
        let (mut day, (clock, rest)) = match Day::split(text) {
            Some((day, "")) => (Some(day), (Some(Clock::default()), "")),
            Some((day, rest)) => {
                let time = rest.trim_start_matches(['T', 't', ' ', ',', ':', '_']);
                // Only ISO 8601 leaves out the colons and the small units: `20240131T0930`.
                let is_iso = rest.strip_prefix('T') == Some(time)
                    && span(text, u8::is_ascii_digit).0.len() >= 4
                    && span(time, u8::is_ascii_digit).0.len() >= 2;
                (Some(day), Clock::split(time, is_iso)?)
            }
            None => (None, Clock::split(text, false)?),
        };
        let zone = Zone::parse(day.as_mut().map_or(rest, |day| day.take_year(rest)))?;
        Some(Timestamp { day, clock, zone })
    }

    /// Reads the whole text in a `strptime` format, if there is one.
    pub(crate) fn parse_as(text: &'a str, format: Option<&str>) -> Option<Timestamp<'a>> {
        let Some(format) = format else { return Timestamp::parse(text) };
        let mut parts = BrokenDownTime::parse(format, text).ok()?;
        if let Some(instant) = parts.timestamp() {
            let fraction = SignedDuration::new(0, parts.subsec_nanosecond().unwrap_or(0));
            let is_negative = match instant.as_second() {
                0 => is_minus_zero(text, format),
                second => second < 0,
            };
            parts =
                instant.checked_add(if is_negative { -fraction } else { fraction }).ok()?.into();
        }
        let has_year = parts.year().or(parts.iso_week_year()).is_some();
        let has_day = parts.month().or(parts.day()).is_some() || parts.day_of_year().is_some();
        if !has_year && has_day {
            parts.set_year(Some(NO_YEAR)).ok()?;
            parts.set_weekday(None);
        }
        if parts.month().is_some() && parts.day().is_none() {
            parts.set_day(Some(1)).ok()?;
        }
        let day = if has_year || has_day {
            Some(Day::Known(parts.to_date().ok().filter(|date| date.year() >= 0)?))
        } else {
            // Without this, a format with no field would make all values one.
            parts.hour().filter(|_| parts.weekday().is_none())?;
            None
        };
        let time = parts.to_time().ok()?;
        let clock = Clock::new(time, time.second() == 59 && is_leap_second(text, format));
        let zone = match (parts.offset(), parts.iana_time_zone()) {
            (Some(offset), _) => Zone::at(offset)?,
            (None, Some(name)) => Zone::Named(text.matches(name).next()?),
            (None, None) => Zone::Named(""),
        };
        Some(Timestamp { day, clock: Some(clock), zone })
    }

    /// Why a text cannot be read in a format.
    pub(crate) fn misfit(text: &str, format: &str) -> String {
        let cause = match BrokenDownTime::parse(format, text) {
            Ok(_) => "it names no date or time".to_owned(),
            Err(error) => error.to_string(),
        };
        format!("does not fit the time format `{format}`: {cause}")
    }

    /// Whether it has a day but no year, as in syslog.
    pub(crate) fn lacks_year(&self) -> bool {
        self.day.is_some_and(|day| day.lacks_year())
    }

    pub(crate) fn frame(&self) -> Frame<'a> {
        let zone = match self.zone {
            Zone::Offset(_) => None,
            Zone::Named(name) => Some(name.into()),
        };
        Frame { has_day: self.day.is_some(), zone, lacks_year: self.lacks_year() }
    }

    /// Whether a text has a time of day in it, or a month's name among numbers.
    pub(crate) fn resembles(text: &str) -> bool {
        let is_time = |part: &[u8]| matches!(part, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
        let parts = |test: fn(&char) -> bool| {
            text.split(move |c| !test(&c)).filter(|part| !part.is_empty())
        };
        text.as_bytes().windows(4).any(is_time)
            || parts(char::is_ascii_digit).nth(1).is_some()
                && parts(char::is_ascii_alphabetic).any(is_month)
    }

    /// Whether its year has two digits, so that it might stand first as well.
    pub(crate) fn lacks_century(&self) -> bool {
        self.day.is_some_and(|day| day.lacks_century())
    }

    /// The instant that it names in this order, if it names one.
    pub(crate) fn instant(&self, order: Order) -> Option<Instant> {
        let date = self.day.map_or(Some(EPOCH), |day| day.date(order))?;
        let Clock { minute, within } = self.clock?;
        let offset = if let Zone::Offset(minutes) = self.zone { minutes } else { 0 };
        Some((date.duration_since(EPOCH).as_mins() + minute - offset, within))
    }
}

/// Whether a second that jiff gives as 59 is written as 60: then 58 in that place is read as 58.
fn is_leap_second(text: &str, format: &str) -> bool {
    rereadings(text, format, "60", "58").any(|parts| parts.second() == Some(58))
}

/// Whether seconds since 1970 that jiff gives as 0 are written as -0: then -1 there is negative.
fn is_minus_zero(text: &str, format: &str) -> bool {
    rereadings(text, format, "-0", "-1")
        .any(|parts| parts.timestamp().is_some_and(|instant| instant.as_second() < 0))
}

/// What jiff reads with `new` in the place of each `old` in turn.
fn rereadings(
    text: &str,
    format: &str,
    old: &str,
    new: &str,
) -> impl Iterator<Item = BrokenDownTime> {
    // More than any date has. Without a limit, a long name of a zone would take quadratic time.
    const PLACES: usize = 16;
    text.match_indices(old).take(PLACES).filter_map(move |(at, _)| {
        BrokenDownTime::parse(format, [&text[..at], new, &text[at + old.len()..]].concat()).ok()
    })
}
