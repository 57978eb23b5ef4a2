//! The zone of a timestamp. jiff takes no abbreviation, nor an offset such as `GMT+2`.

use jiff::tz::Offset;

use super::clock::Clock;
use super::scan::span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone<'a> {
    /// The zone is this many minutes ahead of UTC.
    Offset(i64),
    /// A name such as `CET`, or the empty text if no zone is written. We only know that equal names
    /// mean equal zones.
    Named(&'a str),
}

impl<'a> Zone<'a> {
    /// An offset must be whole minutes, and less than a day.
    pub(super) fn at(offset: Offset) -> Option<Zone<'a>> {
        let seconds = i64::from(offset.seconds());
        (seconds % 60 == 0 && seconds.abs() < 24 * 60 * 60).then_some(Zone::Offset(seconds / 60))
    }

    /// Reads all that follows a time.
    pub(super) fn parse(text: &'a str) -> Option<Zone<'a>> {
        let name = text.trim_start_matches(' ');
        let (word, rest) = span(name, u8::is_ascii_alphabetic);
        let is_utc = ["Z", "UTC", "UT", "GMT"].iter().any(|utc| utc.eq_ignore_ascii_case(word));
        if !is_utc && (!word.is_empty() || name.is_empty() || name.starts_with('[')) {
            let is_short = rest.is_empty() && word.len() <= 5;
            return (is_short || name.ends_with(']')).then_some(Zone::Named(name));
        }
        let signed = rest.trim_start_matches(' ');
        let (minutes, rest) = match signed.strip_prefix(['+', '-', '\u{2212}']) {
            Some(digits) => {
                let (clock, rest) = Clock::split(digits, true)?;
                let is_plain = !digits[..digits.len() - rest.len()].ends_with(['m', 'M']);
                let clock = clock.filter(|c| is_plain && c.within == 0 && c.minute < 24 * 60)?;
                (if signed.starts_with('+') { clock.minute } else { -clock.minute }, rest)
            }
            None => is_utc.then_some((0, rest))?,
        };
        (rest.is_empty() || is_zone_name(rest)).then_some(Zone::Offset(minutes))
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
