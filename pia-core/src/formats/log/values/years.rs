//! Gives a year to timestamps that have none, as in syslog.
//!
//! A value goes in the year that puts it nearest to the span of those before it. A repeat does not
//! change that span, so a stream and a file whose repeats are stored once agree.

use super::timestamp::{Instant, Timestamp};

const DAY: i64 = 24 * 60;
const YEAR: i64 = 366 * DAY;
/// Rows are a little out of order at times, but a log does not go far back into the year before.
const LATE: i64 = 7 * DAY;
/// The longest span that we accept. Beyond it, a value could belong at either end.
const LONGEST: i64 = 335 * DAY;

/// The earliest and the latest minute of the timestamps without a year so far.
#[derive(Default)]
pub(crate) struct Years(Option<(i64, i64)>);

impl Years {
    /// The instant of the next timestamp in its year, or why it cannot be compared with the first.
    pub(crate) fn place(
        &mut self,
        timestamp: &Timestamp,
        instant: Instant,
    ) -> Result<Instant, &'static str> {
        if !timestamp.lacks_year() {
            return Ok(instant);
        }
        let (minute, within) = instant;
        let (first, last) = self.0.unwrap_or((minute, minute));
        let distance = |minute: &i64| (first - minute).max(minute - last);
        let before = Some(minute - YEAR).filter(|minute| distance(minute) <= LATE);
        let years = [minute, minute + YEAR].into_iter().chain(before);
        let minute = years.min_by_key(distance).unwrap_or(minute);
        let span = (first.min(minute), last.max(minute));
        if span.1 - span.0 > LONGEST {
            return Err("the values have no year, and span more than eleven months");
        }
        self.0 = Some(span);
        Ok((minute, within))
    }
}

/// What is assumed about a timestamp's year. It follows the value in a note.
pub(crate) fn assumption(text: &str, format: Option<&str>) -> Option<&'static str> {
    let timestamp = Timestamp::parse_as(text, format)?;
    let is_short =
        format.is_some_and(|format| ["%y", "%D", "%g"].iter().any(|y| format.contains(y)));
    if timestamp.lacks_year() {
        Some(
            "has no year, so each such value is put in the year nearest to those before it: January follows December",
        )
    } else {
        (is_short || timestamp.lacks_century())
            .then_some("has a year of two digits, which is taken to be from 1969 to 2068")
    }
}
