//! Dates and times as logs and spreadsheets write them.
//!
//! Reading has two stages, so that `2024-02-30` and `01/02/2024` are known to be meant as dates
//! even though they name no day, or two.
//!
//! A user's format is read by `jiff::fmt::strtime`. The usual forms are not, since that takes a leap
//! second for the one before it, and refuses `24:00`, zone names and a tenth digit of a second.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use super::Order;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The digits of a second that fit a `u64` beside the seconds of a minute.
const FRACTION_DIGITS: usize = 17;

/// Stands in for a year that is left out: it has a 29 February, and no log is that old.
const NO_YEAR: u64 = 4;

/// The minute since 1970 in UTC, and the time within it. A leap second needs no special care.
pub(super) type Instant = (i64, u64);

/// A timestamp as it is written.
pub(super) struct Timestamp<'a> {
    day: Option<Day>,
    time: Time,
    zone: Zone<'a>,
}

#[derive(Clone, Copy)]
enum Day {
    /// Year, month and day.
    Plain([u64; 3]),
    /// Day and month in either order, and the year, which may lack its century.
    Either([u64; 3]),
    /// `31.01.2024`: the day is first, unless the user says otherwise.
    Dotted([u64; 3]),
    /// `31-Jan-24`, where the year might be first as well.
    Short([u64; 3]),
}

#[derive(Default)]
struct Time {
    hour: u64,
    minute: u64,
    second: u64,
    fraction: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone<'a> {
    /// Minutes ahead of UTC.
    Offset(i64),
    /// Such as `CET` or nothing, which only says that equal names mean equal zones.
    Named(&'a str),
}

impl<'a> Timestamp<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Timestamp<'a>> {
        let mut cursor = Cursor(text);
        if let Some(timestamp) = cursor.attempt(Cursor::year_after_time) {
            return Some(timestamp);
        }
        let (day, time) = match cursor.attempt(Cursor::compact) {
            Some((day, time)) => (Some(day), time),
            None => match cursor.attempt(Cursor::day) {
                Some(day) if cursor.0.is_empty() => (Some(day), Time::default()),
                Some(day) => {
                    cursor.skip(&['T', 't', ' ', ',', ':', '_']);
                    (Some(day), cursor.time()?)
                }
                None => (None, cursor.time()?),
            },
        };
        Some(Timestamp { day, time, zone: cursor.zone()? })
    }

    /// Reads the whole text in a `strptime` format, if there is one.
    pub(super) fn parse_as(text: &'a str, format: Option<&str>) -> Option<Timestamp<'a>> {
        let Some(format) = format else { return Timestamp::parse(text) };
        let mut parts = BrokenDownTime::parse(format, text).ok()?;
        if let Some(instant) = parts.timestamp() {
            let fraction = parts.subsec_nanosecond();
            parts = BrokenDownTime::from(instant);
            parts.set_subsec_nanosecond(fraction).ok()?;
        }
        let has_year = parts.year().or(parts.iso_week_year()).is_some();
        let has_day = parts.month().or(parts.day()).is_some() || parts.day_of_year().is_some();
        if !has_year && has_day {
            parts.set_year(Some(NO_YEAR as i16)).ok()?;
            parts.set_weekday(None);
        }
        if parts.month().is_some() && parts.day().is_none() {
            parts.set_day(Some(1)).ok()?;
        }
        let day = if has_year || has_day {
            let date = parts.to_date().ok()?;
            let year = u64::try_from(date.year()).ok()?;
            Some(Day::Plain([year, date.month() as u64, date.day() as u64]))
        } else {
            // Without this, a format with no field would make all values one.
            parts.hour().filter(|_| parts.weekday().is_none())?;
            None
        };
        let clock = parts.to_time().ok()?;
        let is_leap = clock.second() == 59 && text.contains(&format!("{:02}:60", clock.minute()));
        let time = Time {
            hour: clock.hour() as u64,
            minute: clock.minute() as u64,
            second: clock.second() as u64 + u64::from(is_leap),
            fraction: clock.subsec_nanosecond() as u64 * 10u64.pow(FRACTION_DIGITS as u32 - 9),
        };
        let zone = match (parts.offset(), parts.iana_time_zone()) {
            (Some(offset), _) if offset.seconds() % 60 != 0 => return None,
            (Some(offset), _) => Zone::Offset(i64::from(offset.seconds() / 60)),
            (None, Some(name)) => Zone::Named(text.matches(name).next()?),
            (None, None) => Zone::Named(""),
        };
        Some(Timestamp { day, time, zone })
    }

    /// Why a text cannot be read in a format.
    pub(super) fn misfit(text: &str, format: &str) -> String {
        let cause = match BrokenDownTime::parse(format, text) {
            Ok(_) => "it names no date or time".to_owned(),
            Err(error) => error.to_string(),
        };
        format!("does not fit the time format `{format}`: {cause}")
    }

    /// Whether it has a day but no year, as in syslog.
    pub(super) fn lacks_year(&self) -> bool {
        matches!(self.day, Some(Day::Plain([NO_YEAR, ..])))
    }

    /// What timestamps must share to be compared: whether they have a day, and the name of their zone
    /// unless its offset is known.
    pub(super) fn frame(&self) -> (bool, Option<&'a str>) {
        let name = match self.zone {
            Zone::Offset(_) => None,
            Zone::Named(name) => Some(name),
        };
        (self.day.is_some(), name)
    }

    /// Whether a text has a time of day in it, or a month's name among numbers.
    pub(super) fn resembles(text: &str) -> bool {
        let is_time = |part: &[u8]| matches!(part, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
        let parts = |test: fn(&char) -> bool| {
            text.split(move |c| !test(&c)).filter(|part| !part.is_empty())
        };
        text.as_bytes().windows(4).any(is_time)
            || parts(char::is_ascii_digit).nth(1).is_some()
                && parts(char::is_ascii_alphabetic).any(|word| Cursor(word).name(&MONTHS).is_some())
    }

    /// Whether its year has two digits, so that it might stand first as well.
    pub(super) fn lacks_century(&self) -> bool {
        matches!(self.day, Some(Day::Either([_, _, ..100]) | Day::Short(_)))
    }

    /// What keeps it from being compared with the other.
    pub(super) fn mismatch(&self, other: &Timestamp) -> Option<&'static str> {
        match (self.zone, other.zone) {
            _ if self.day.is_some() != other.day.is_some() => Some("only one has a date"),
            _ if self.lacks_year() != other.lacks_year() => Some("only one has a year"),
            (Zone::Offset(_), Zone::Offset(_)) => None,
            (one, other) if one == other => None,
            (Zone::Named(""), _) | (_, Zone::Named("")) => Some("only one has a time zone"),
            _ => Some("a time zone needs an offset such as +01:00, and not a name"),
        }
    }

    pub(super) fn instant(&self, order: Order) -> Option<Instant> {
        let [year, month, day] = match (self.day, order) {
            (None, _) => [1970, 1, 1],
            (Some(Day::Plain(day)), _) => day,
            (Some(Day::Dotted([month, day, year])), Order::MonthFirst)
            | (Some(Day::Dotted([day, month, year])), _) => [year, month, day],
            (
                Some(Day::Either([day, month, year]) | Day::Short([day, month, year])),
                Order::DayFirst,
            )
            | (Some(Day::Either([month, day, year])), Order::MonthFirst) => match year {
                ..69 => [2000 + year, month, day],
                69..100 => [1900 + year, month, day],
                _ => [year, month, day],
            },
            (Some(Day::Either(_) | Day::Short(_)), _) => return None,
        };
        let date = Date::new(year as i16, month as i8, day as i8).ok()?;
        let Time { hour, minute, second, fraction } = self.time;
        let is_day_end = (hour, minute, second, fraction) == (24, 0, 0, 0);
        if (hour > 23 && !is_day_end) || minute > 59 || second > 60 {
            return None;
        }
        let offset = if let Zone::Offset(minutes) = self.zone { minutes } else { 0 };
        let midnight = date.duration_since(Date::constant(1970, 1, 1)).as_mins();
        let within = second * 10u64.pow(FRACTION_DIGITS as u32) + fraction;
        Some((midnight + (60 * hour + minute) as i64 - offset, within))
    }
}

/// The text that is still to be read.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    /// Takes nothing if `read` fails.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Cursor<'a>) -> Option<T>) -> Option<T> {
        let before = self.0;
        let result = read(self);
        if result.is_none() {
            self.0 = before;
        }
        result
    }

    fn skip(&mut self, marks: &[char]) {
        self.0 = self.0.trim_start_matches(marks);
    }

    fn mark(&mut self, marks: &[char]) -> Option<char> {
        let mark = self.0.chars().next().filter(|mark| marks.contains(mark))?;
        self.0 = &self.0[mark.len_utf8()..];
        Some(mark)
    }

    fn take(&mut self, most: usize, test: fn(&u8) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.bytes().take(most).take_while(test).count());
        taken
    }

    fn number(&mut self, least: usize, most: usize) -> Option<u64> {
        self.attempt(|cursor| {
            let digits = cursor.take(most, u8::is_ascii_digit);
            let number =
                digits.bytes().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
            (digits.len() >= least).then_some(number)
        })
    }

    /// The number, from 1, of the name that is written out or cut to three letters or more.
    fn name(&mut self, names: &[&str]) -> Option<u64> {
        self.attempt(|cursor| {
            let word =
                Some(cursor.take(usize::MAX, u8::is_ascii_alphabetic)).filter(|w| w.len() > 2)?;
            let starts =
                |name: &&str| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
            names.iter().position(starts).map(|index| index as u64 + 1)
        })
    }

    /// ISO 8601, which may leave out the marks and the small units: `20240131T0930`.
    fn compact(&mut self) -> Option<(Day, Time)> {
        let mut day = [self.number(4, 4)?, 0, 0];
        for part in &mut day[1..] {
            self.mark(&['-']);
            *part = self.number(2, 2)?;
        }
        self.mark(&['T'])?;
        let time = self.attempt(Cursor::time).or_else(|| {
            let hour = self.number(2, 2)?;
            let minute = self.number(2, 2);
            let second = self.number(2, 2);
            let fraction = second.map_or(0, |_| self.fraction());
            Some(Time { hour, minute: minute.unwrap_or(0), second: second.unwrap_or(0), fraction })
        })?;
        Some((Day::Plain(day), time))
    }

    /// `Wed Jan 31 09:30:00 UTC 2024` or `Wed Jan 31 09:30:00 2024 +0100`, as `date` and Git write,
    /// or syslog's `Jan 31 09:30:00`.
    fn year_after_time(&mut self) -> Option<Timestamp<'a>> {
        let (month, day) = self.month_and_day()?;
        let time = self.time()?;
        self.skip(&[' ']);
        let (year, zone) = match self.number(4, 4) {
            Some(year) => (year, self.zone()?),
            None => {
                let last = self.0.rsplit_once(' ').filter(|parts| parts.1.len() == 4);
                match last.and_then(|(zone, year)| Some((zone, Cursor(year).number(4, 4)?))) {
                    Some((zone, year)) => (year, Cursor(zone).zone()?),
                    None => (NO_YEAR, self.zone()?),
                }
            }
        };
        Some(Timestamp { day: Some(Day::Plain([year, month, day])), time, zone })
    }

    fn weekday(&mut self) {
        if self.name(&WEEKDAYS).is_some() {
            self.skip(&[',', ' ']);
        }
    }

    /// `Wednesday, January 31, `
    fn month_and_day(&mut self) -> Option<(u64, u64)> {
        self.weekday();
        let month = self.name(&MONTHS)?;
        self.skip(&['.', ' ']);
        let day = self.number(1, 2)?;
        self.mark(&[',', ' '])?;
        self.skip(&[' ']);
        Some((month, day))
    }

    fn day(&mut self) -> Option<Day> {
        if let Some(year) = self.number(4, 4) {
            let mark = self.mark(&['-', '/', '.'])?;
            let month = self.number(1, 2).or_else(|| self.name(&MONTHS))?;
            self.mark(&[mark])?;
            return Some(Day::Plain([year, month, self.number(1, 2)?]));
        }
        if let Some((month, day)) = self.attempt(Cursor::month_and_day) {
            return Some(Day::Plain([self.number(4, 4)?, month, day]));
        }
        self.weekday();
        let first = self.number(1, 2)?;
        let mark = self.mark(&['/', '-', '.', ' '])?;
        let named = self.name(&MONTHS);
        let second = named.or_else(|| self.number(1, 2).filter(|_| mark != ' '))?;
        self.mark(&[mark])?;
        if let Some(year) = self.number(4, 4) {
            return Some(match (named, mark) {
                (Some(month), _) => Day::Plain([year, month, first]),
                (None, '.') => Day::Dotted([first, second, year]),
                (None, _) => Day::Either([first, second, year]),
            });
        }
        let parts = [first, second, self.number(2, 2)?];
        // Versions and codes have dots and dashes too.
        let may_be_day = mark == '/' || first > 0 && (1..=31).contains(&second);
        may_be_day.then_some(if named.is_some() { Day::Short(parts) } else { Day::Either(parts) })
    }

    fn time(&mut self) -> Option<Time> {
        let mut time = Time { hour: self.number(1, 2)?, ..Time::default() };
        self.mark(&[':'])?;
        time.minute = self.number(2, 2)?;
        if self.mark(&[':']).is_some() {
            (time.second, time.fraction) = (self.number(2, 2)?, self.fraction());
        }
        let afternoon = self.attempt(|cursor| {
            cursor.skip(&[' ', '\u{a0}', '\u{202f}']);
            let word = cursor.take(3, u8::is_ascii_alphabetic);
            ["am", "pm"].iter().position(|half| half.eq_ignore_ascii_case(word))
        });
        if let Some(afternoon) = afternoon {
            time.hour = Some(time.hour).filter(|&hour| hour <= 12)? % 12 + 12 * afternoon as u64;
        }
        Some(time)
    }

    fn fraction(&mut self) -> u64 {
        let digits = self.attempt(|cursor| {
            cursor.mark(&['.', ','])?;
            let before = cursor.0.len();
            let digits = cursor.number(1, FRACTION_DIGITS)?;
            Some(digits * 10u64.pow((FRACTION_DIGITS + cursor.0.len() - before) as u32))
        });
        digits.unwrap_or(0)
    }

    /// Reads all that is left.
    fn zone(&mut self) -> Option<Zone<'a>> {
        self.skip(&[' ']);
        let name = self.0;
        let word = self.take(5, u8::is_ascii_alphabetic);
        let is_utc = ["Z", "UTC", "UT", "GMT"].iter().any(|utc| utc.eq_ignore_ascii_case(word));
        if !is_utc && (!word.is_empty() || name.is_empty() || name.starts_with('[')) {
            return (self.0.is_empty() || name.ends_with(']')).then_some(Zone::Named(name));
        }
        let mut minutes = 0;
        let sign = self.attempt(|cursor| {
            cursor.skip(&[' ']);
            cursor.mark(&['+', '-', '\u{2212}'])
        });
        if let Some(sign) = sign {
            let hours = self.number(1, 2).filter(|&hours| hours < 24)?;
            self.mark(&[':']);
            let ahead = 60 * hours + Some(self.number(2, 2).unwrap_or(0)).filter(|&m| m < 60)?;
            minutes = if sign == '+' { ahead as i64 } else { -(ahead as i64) };
        } else if !is_utc {
            return None;
        }
        (self.0.is_empty() || is_zone_name(self.0)).then_some(Zone::Offset(minutes))
    }
}

/// Whether what follows an offset only names it: `[Europe/Paris]`, ` CET`, ` (CET)`.
fn is_zone_name(text: &str) -> bool {
    let name = text.trim_start();
    let within = |open, close| name.strip_prefix(open)?.strip_suffix(close);
    let is_short = (3..=5).contains(&name.len()) && name.bytes().all(|b| b.is_ascii_uppercase());
    let is_place =
        name.contains('/') && name.starts_with(char::is_uppercase) && !name.contains(' ');
    within('[', ']').is_some_and(|inner| !inner.contains(' '))
        || within('(', ')').is_some_and(|inner| !inner.contains(')'))
        || name != text
            && (is_short && name.ends_with('T')
                || is_place
                || ["UTC", "UT", "Z", "MSK", "MSD", "WIB", "WITA", "ChST", "MEZ", "MESZ"]
                    .contains(&name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instant(text: &str) -> Option<Instant> {
        Timestamp::parse(text)?.instant(Order::MonthFirst)
    }

    #[test]
    fn one_instant_in_many_spellings() {
        let spellings = [
            "2024-02-29T23:30:00Z",
            "2024-02-29 23:30",
            "2024-03-01t05:00:00.000+05:30",
            "2024-03-01T00:30:00,0+0100",
            "2024-03-01T00:30:00+01:00[Europe/Paris]",
            "2024-02-29 18:30:00-05",
            "2024-02-29 23:30:00 +0000 UTC",
            "2024/02/29 23:30:00 UTC",
            "2024-03-01 01:30:00 GMT+2",
            "2024-03-01 01:30:00 UTC +02:00",
            "Fri Mar 01 2024 00:30:00 GMT +0100 (CET)",
            "Thu Feb 29 23:30:00 2024",
            "Thu Feb 29 11:30:00 PM UTC 2024",
            "Fri Mar  1 00:30:00 2024 +0100",
            "Fri Mar 01 00:30:00 +0100 2024",
            "20240229T233000Z",
            "20240229T2330Z",
            "2024-03-01T0030+0100",
            "2024-03-01T05+05:30",
            "02.29.2024 23:30",
            "2024-Feb-29 23:30",
            "2/29/2024 11:30 PM",
            "3/1/24 12:30:00 am +01:00",
            "Thu, 29 Feb 2024 23:30:00 GMT",
            "29/Feb/2024:16:30:00 -0700",
            "February 29, 2024, 11:30 pm",
        ];
        for text in spellings {
            assert_eq!(instant(text), Some((1_709_249_400 / 60, 0)), "{text}");
        }
    }

    #[test]
    fn fractions_and_leap_seconds_keep_their_order() {
        let rising = ["23:59:59.09", "23:59:59.1", "23:59:59.100000000001", "23:59:60", "24:00"];
        assert!(rising.map(|text| instant(text).unwrap()).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn near_misses_are_no_instants() {
        for text in [
            "2023-02-29",
            "2024-01-01T25:00",
            "2024-01-01 10:00+",
            "13:00 PM",
            "1.2.3",
            "2024-03-01T10:00+01:00 junk",
            "2024-03-01T10:00Z ERROR",
            "2024-03-01T10:00+01:00 PM",
            "2024-03-01T10:00+01:00 CET or so",
            "2024-03-01T10:00+01:00[Europe/Paris] [main]",
            "12:345",
            "May",
            "10:00:00:00",
        ] {
            assert_eq!(instant(text), None, "{text}");
        }
    }
}
