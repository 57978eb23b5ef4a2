//! The date in a timestamp. Its shape picks one `strtime` format, which jiff then reads.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use super::scan::span;
use crate::formats::log::options::Order;

/// This year stands in for one that is left out: it has a 29 February, and no log is that old.
pub(super) const NO_YEAR: i16 = 4;
const NO_YEAR_FIELD: &str = "0004";

/// The formats under [`Order::Timestamp`], [`Order::DayFirst`] and [`Order::MonthFirst`].
type Formats = [Option<&'static str>; 3];

/// Each form of a date: the [shapes](shape) of its fields, the marks that may separate them, and
/// its formats.
const FORMS: [(&[u8; 3], &str, Formats); 8] = [
    (b"Ynn", "-/.", [Some("%Y %m %d"); 3]),
    (b"Yan", "-/.", [Some("%Y %b %d"); 3]),
    (b"naY", "-/. ", [Some("%d %b %Y"); 3]),
    (b"anY", " ", [Some("%b %d %Y"); 3]),
    (b"nnY", ".", [Some("%d %m %Y"), Some("%d %m %Y"), Some("%m %d %Y")]),
    (b"nnY", "-/", [None, Some("%d %m %Y"), Some("%m %d %Y")]),
    (b"nnn", "-/.", [None, Some("%d %m %y"), Some("%m %d %y")]),
    (b"nan", "-/. ", [None, Some("%d %b %y"), None]),
];

#[derive(Clone, Copy)]
pub(super) enum Day<'a> {
    Known(Date),
    /// Fields that have the shape of a date, but may name no day, or two.
    Written([&'a str; 3], &'static Formats),
}

impl<'a> Day<'a> {
    /// The date at the start of a text, and the rest. A weekday before it is passed over.
    pub(super) fn split(text: &'a str) -> Option<(Day<'a>, &'a str)> {
        Day::split_bare(text).or_else(|| {
            let (word, rest) = span(text, u8::is_ascii_alphabetic);
            let rest = rest.strip_prefix([',', ' '])?.trim_start_matches(' ');
            Day::split_bare(rest).filter(|_| is_name(word, "%a", "%A"))
        })
    }

    fn split_bare(text: &'a str) -> Option<(Day<'a>, &'a str)> {
        let (first, rest) = field(text);
        let (fields, mark, rest) = match shape(first) {
            b'a' => {
                let (day, rest) = field(rest.trim_start_matches(['.', ' ']));
                let rest = rest.strip_prefix([',', ' '])?.trim_start_matches(' ');
                match field(rest) {
                    (hour, after) if hour.len() < 3 && after.starts_with(':') => {
                        ([first, day, NO_YEAR_FIELD], ' ', rest)
                    }
                    (year, after) => ([first, day, year], ' ', after),
                }
            }
            b'8' if rest.starts_with('T') => ([&first[..4], &first[4..6], &first[6..]], '-', rest),
            b'Y' | b'n' => {
                let mark = rest.chars().next()?;
                let (second, rest) = field(rest.strip_prefix(mark)?);
                let (third, rest) = field(rest.strip_prefix(mark)?);
                ([first, second, third], mark, rest)
            }
            _ => return None,
        };
        let shapes = fields.map(shape);
        let form = FORMS.iter().find(|form| *form.0 == shapes && form.1.contains(mark))?;
        // Versions and codes have dots and dashes too.
        let is_within =
            |field: &str, most| field.parse().is_ok_and(|n: u8| (1..=most).contains(&n));
        let is_code = &shapes == b"nnn"
            && mark != '/'
            && !(is_within(fields[0], 99) && is_within(fields[1], 31));
        let has_year = fields[2].len() > 1 || shapes[0] == b'Y';
        let has_month = |field: &&str| shape(field) != b'a' || is_month(field);
        (has_year && !is_code && fields.iter().all(has_month))
            .then_some((Day::Written(fields, &form.2), rest))
    }

    /// Takes a missing year from the start or the end of what follows the time, where Git and `date`
    /// write it, and leaves the zone.
    pub(super) fn take_year(&mut self, rest: &'a str) -> &'a str {
        let Day::Written([.., year @ NO_YEAR_FIELD], _) = self else { return rest };
        let leading = span(rest.trim_start_matches(' '), u8::is_ascii_digit);
        let trailing = rest.rsplit_once(' ').map(|(zone, year)| (year, zone));
        let is_year = |text: &str| text.len() == 4 && text.bytes().all(|b| b.is_ascii_digit());
        let found = [leading].into_iter().chain(trailing).find(|found| is_year(found.0));
        let zone;
        (*year, zone) = found.unwrap_or((NO_YEAR_FIELD, rest));
        zone
    }

    pub(super) fn lacks_year(&self) -> bool {
        match self {
            Day::Known(date) => date.year() == NO_YEAR,
            Day::Written(fields, _) => fields.contains(&NO_YEAR_FIELD),
        }
    }

    pub(super) fn lacks_century(&self) -> bool {
        matches!(self, Day::Written(fields, _) if !fields.map(shape).contains(&b'Y'))
    }

    pub(super) fn date(&self, order: Order) -> Option<Date> {
        let (fields, [usual, day_first, month_first]) = match *self {
            Day::Known(date) => return Some(date),
            Day::Written(fields, formats) => (fields, *formats),
        };
        let format = match order {
            Order::DayFirst => day_first,
            Order::MonthFirst => month_first,
            _ => usual,
        };
        // With spaces for marks and names cut short, one format serves all spellings.
        let mut text = [b' '; 15];
        for (slot, field) in text.chunks_mut(5).zip(fields) {
            let length = if shape(field) == b'a' { 3 } else { field.len() };
            slot[..length].copy_from_slice(&field.as_bytes()[..length]);
        }
        BrokenDownTime::parse(format?, text.trim_ascii_end()).ok()?.to_date().ok()
    }
}

/// The digits or else the letters at the start of a text, and the rest.
fn field(text: &str) -> (&str, &str) {
    match span(text, u8::is_ascii_digit) {
        ("", _) => span(text, u8::is_ascii_alphabetic),
        digits => digits,
    }
}

/// The shape of a field is `a` for a word, `n` for one or two digits, `Y` for four and `8` for
/// eight.
fn shape(field: &str) -> u8 {
    match (field.starts_with(|c: char| c.is_ascii_digit()), field.len()) {
        (false, 3..=9) => b'a',
        (true, 1 | 2) => b'n',
        (true, 4) => b'Y',
        (true, 8) => b'8',
        _ => b'?',
    }
}

pub(super) fn is_month(word: &str) -> bool {
    is_name(word, "%b", "%B")
}

/// Whether a word is a name, written out or cut to three letters or more, such as `Sept`.
fn is_name(word: &str, short: &str, full: &str) -> bool {
    let starts =
        |name: String| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    shape(word) == b'a'
        && BrokenDownTime::parse(short, &word[..3])
            .is_ok_and(|parts| word.len() == 3 || parts.to_string(full).is_ok_and(starts))
}
