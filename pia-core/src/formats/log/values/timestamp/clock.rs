//! The time of day in a timestamp. jiff reads it, but for what its times cannot hold: a leap second,
//! `24:00` and a tenth digit of a second.

use jiff::civil::Time;
use jiff::fmt::strtime::BrokenDownTime;

use super::scan::span;

/// The number of decimals of a second that fit a `u64` beside the seconds of a minute.
const FRACTION_DIGITS: u32 = 17;
const SECOND: u64 = 10u64.pow(FRACTION_DIGITS);

/// Each shape of a time, which shows where its colons stand, with the format that reads it.
const FORMS: [(&str, &str); 8] = [
    ("00:00:00", "%H:%M:%S"),
    ("0:00:00", "%H:%M:%S"),
    ("00:00", "%H:%M"),
    ("0:00", "%H:%M"),
    ("000000", "%H%M%S"),
    ("0000", "%H%M"),
    ("00", "%H"),
    ("0", "%H"),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Clock {
    /// The minutes since midnight.
    pub(super) minute: i64,
    /// The time within that minute, in units of which [`SECOND`] make a second.
    pub(super) within: u64,
}

impl Clock {
    /// jiff gives a leap second as the one before it, so the caller must tell them apart.
    pub(super) fn new(time: Time, is_leap: bool) -> Clock {
        let second = time.second() as u64 + u64::from(is_leap);
        Clock {
            minute: 60 * i64::from(time.hour()) + i64::from(time.minute()),
            within: second * SECOND + time.subsec_nanosecond() as u64 * (SECOND / 1_000_000_000),
        }
    }

    /// The time at the start of a text, and the rest. There is no clock for what only has the shape of
    /// a time, such as `25:00`. Bare digits are a time only where nothing else can stand.
    pub(super) fn split(text: &str, may_be_bare: bool) -> Option<(Option<Clock>, &str)> {
        let (digits, mut rest) = span(text, |&byte| byte.is_ascii_digit() || byte == b':');
        if !may_be_bare && !digits.contains(':') {
            return None;
        }
        let is_colon = |byte| byte == b':';
        let fits = |shape: &str| shape.bytes().map(is_colon).eq(digits.bytes().map(is_colon));
        let format = FORMS.iter().find(|form| fits(form.0))?.1;
        let mut fraction = 0;
        if let Some(after) = rest.strip_prefix(['.', ',']).filter(|_| format.ends_with("%S")) {
            let decimals;
            (decimals, rest) = span(after, u8::is_ascii_digit);
            let missing = (FRACTION_DIGITS as usize).checked_sub(decimals.len())?;
            fraction = decimals.parse::<u64>().ok()? * 10u64.pow(missing as u32);
        }
        let is_zero = |text: &str| fraction == 0 && text.trim_matches(['0', ':']).is_empty();
        let mut clock = if digits.strip_prefix("24").is_some_and(is_zero) {
            Some(Clock { minute: 24 * 60, within: 0 })
        } else {
            let time = BrokenDownTime::parse(format, digits).and_then(|parts| parts.to_time());
            let clock = time.ok().map(|time| Clock::new(time, digits.ends_with("60")));
            clock.map(|clock| Clock { within: clock.within + fraction, ..clock })
        };
        let spaced = rest.trim_start_matches([' ', '\u{a0}', '\u{202f}']);
        let (word, after) = span(spaced, u8::is_ascii_alphabetic);
        if let Some(half) = ["am", "pm"].iter().position(|half| half.eq_ignore_ascii_case(word)) {
            let clock = clock.as_mut().filter(|clock| clock.minute < 13 * 60)?;
            clock.minute = clock.minute % (12 * 60) + 12 * 60 * half as i64;
            rest = after;
        }
        Some((clock, rest))
    }
}
