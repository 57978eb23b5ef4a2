//! Dates and times as logs and spreadsheets write them.
//!
//! Reading has two stages, so that `2024-02-30` and `01/02/2024` are known to be meant as dates
//! even though they name no day, or two.

use jiff::civil::Date;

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
        matches!(self.day, Some(Day::Either([_, _, ..100])))
    }

    /// What keeps it from being compared with the other.
    pub(super) fn mismatch(&self, other: &Timestamp) -> Option<&'static str> {
        match (self.zone, other.zone) {
            _ if self.day.is_some() != other.day.is_some() => Some("only one has a date"),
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
            (Some(Day::Either([day, month, year])), Order::DayFirst)
            | (Some(Day::Either([month, day, year])), Order::MonthFirst) => match year {
                ..69 => [2000 + year, month, day],
                69..100 => [1900 + year, month, day],
                _ => [year, month, day],
            },
            (Some(Day::Either(_)), _) => return None,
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

    /// `Wed Jan 31 09:30:00 UTC 2024` or `Wed Jan 31 09:30:00 2024 +0100`, as `date` and Git write.
    fn year_after_time(&mut self) -> Option<Timestamp<'a>> {
        let (month, day) = self.month_and_day()?;
        let time = self.time()?;
        self.skip(&[' ']);
        let (year, zone) = match self.number(4, 4) {
            Some(year) => (year, self.zone()?),
            None => {
                let (zone, year) = self.0.rsplit_once(' ').filter(|parts| parts.1.len() == 4)?;
                (Cursor(year).number(4, 4)?, Cursor(zone).zone()?)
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
            let month = self.number(1, 2)?;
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
        let is_plain = named.is_some() || mark == '.';
        let year =
            self.number(4, 4).or_else(|| self.number(2, 2).filter(|_| mark == '/' && !is_plain))?;
        Some(if is_plain {
            Day::Plain([year, second, first])
        } else {
            Day::Either([first, second, year])
        })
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
        // A name after the offset adds nothing: `[Europe/Paris]`, ` CET`, ` (CET)`.
        let is_name = self.0.starts_with([' ', '['])
            && self.0.ends_with(|c: char| c.is_ascii_alphabetic() || "])".contains(c));
        (self.0.is_empty() || is_name).then_some(Zone::Offset(minutes))
    }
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
            "29.02.2024 23:30",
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
            "1.2.10",
            "12:345",
            "May",
            "10:00:00:00",
        ] {
            assert_eq!(instant(text), None, "{text}");
        }
    }
}
