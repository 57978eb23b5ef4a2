//! Numbers of any size and precision, compared exactly.

use std::cmp::Ordering;
use std::fmt;

/// The number of decimal digits that always fit a `u64`.
const HEAD_DIGITS: usize = 19;

/// The most zeros that are written between the digits of a number and its point.
pub(super) const MOST_ZEROS: usize = 40;

/// `sign × 0.digits × 10^exponent`, with no zero at either end of the digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    /// The sign is -1, 0 or 1. If it is 0, so are the other fields.
    sign: i8,
    exponent: i32,
    /// The first [`HEAD_DIGITS`] digits, filled up with zeros on the right.
    head: u64,
    /// The other digits. Few numbers have them, so the pointer is a thin one.
    #[expect(clippy::box_collection)]
    tail: Option<Box<Vec<u8>>>,
}

impl Number {
    /// Reads a number whose decimal mark is `mark`. The other mark, a space, `'` or `_` may stand
    /// between thousands. After `0x` it is hexadecimal.
    pub(crate) fn parse(text: &str, mark: char) -> Option<Number> {
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
            return None;
        }
        if let Some(digits) = hexadecimal(unsigned) {
            let sign = &text[..text.len() - unsigned.len()];
            return Number::parse(&format!("{sign}{}", in_decimal(digits)?), mark);
        }
        let (digits, power) = match unsigned.split_once(['e', 'E']) {
            Some((digits, power)) => (digits, power.parse::<i32>().ok()?),
            None => (unsigned, 0),
        };
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        if whole.len() + fraction.len() == 0 || !is_grouped(whole) || !is_digits(fraction) {
            return None;
        }
        let digits = || whole.bytes().filter(u8::is_ascii_digit).chain(fraction.bytes());
        let count = digits().count();
        let zeros = digits().take_while(|&d| d == b'0').count();
        if zeros == count {
            return Some(Number { sign: 0, exponent: 0, head: 0, tail: None });
        }
        let end = count - digits().rev().take_while(|&digit| digit == b'0').count();
        let mut digits = digits().take(end).skip(zeros).map(|digit| digit - b'0').fuse();
        let head =
            (0..HEAD_DIGITS).fold(0, |head, _| 10 * head + u64::from(digits.next().unwrap_or(0)));
        let exponent = (count - fraction.len()) as i64 - zeros as i64 + i64::from(power);
        Some(Number {
            sign: if text.starts_with(['-', '\u{2212}']) { -1 } else { 1 },
            exponent: exponent.try_into().ok()?,
            head,
            tail: (end - zeros > HEAD_DIGITS).then(|| Box::new(digits.collect())),
        })
    }

    /// The bytes that the number takes on the heap.
    pub(crate) fn weight(&self) -> usize {
        self.tail.as_ref().map_or(0, |tail| size_of::<Vec<u8>>() + tail.capacity())
    }

    pub(crate) fn is_whole(&self) -> bool {
        let digits = match &self.tail {
            Some(tail) => HEAD_DIGITS + tail.len(),
            None => {
                let zeros = (1..=HEAD_DIGITS as u32)
                    .take_while(|&n| self.head.is_multiple_of(10u64.pow(n)));
                HEAD_DIGITS - zeros.count()
            }
        };
        digits as i64 <= i64::from(self.exponent)
    }
}

/// The text after `0x`, if it starts with that.
fn hexadecimal(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Whether a number has one of these marks, or an exponent.
pub(crate) fn has_fraction(text: &str, marks: &[char]) -> bool {
    text.contains(marks) || text.contains(['e', 'E']) && !text.contains(['x', 'X'])
}

/// The decimal digits of a hexadecimal number. The work is quadratic, so the length has a limit.
fn in_decimal(hexadecimal: &str) -> Option<String> {
    const MOST_DIGITS: usize = 128;
    if !(1..=MOST_DIGITS).contains(&hexadecimal.len()) {
        return None;
    }
    if let Ok(small) = u128::from_str_radix(hexadecimal, 16) {
        return (!hexadecimal.starts_with('+')).then(|| small.to_string());
    }
    let mut digits = vec![0; 2 * hexadecimal.len()];
    for next in hexadecimal.chars() {
        let mut carry = next.to_digit(16)?;
        for digit in digits.iter_mut().rev() {
            carry += 16 * *digit;
            *digit = carry % 10;
            carry /= 10;
        }
    }
    digits.into_iter().map(|digit| char::from_digit(digit, 10)).collect()
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text is digits alone, or groups of three digits with one kind of mark between them.
fn is_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return true };
    let fits = |(index, group): (usize, &str)| {
        is_digits(group) && (group.len() == 3 || index == 0 && matches!(group.len(), 1 | 2))
    };
    ",. '_\u{a0}\u{202f}\u{2019}".contains(mark)
        && !whole.starts_with('0')
        && whole.split(mark).enumerate().all(fits)
}

/// Equal numbers print alike, and with an exponent only if they would need very many zeros.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.sign == 0 {
            return f.write_str("0");
        }
        let mut digits = self.head.to_string();
        digits.extend(self.tail.iter().flat_map(|tail| &**tail).map(|&d| char::from(b'0' + d)));
        let digits = digits.trim_end_matches('0');
        let sign = if self.sign < 0 { "-" } else { "" };
        let places = self.exponent.unsigned_abs() as usize;
        if self.exponent <= 0 && places <= MOST_ZEROS {
            write!(f, "{sign}0.{}{digits}", "0".repeat(places))
        } else if self.exponent > 0 && places < digits.len() {
            write!(f, "{sign}{}.{}", &digits[..places], &digits[places..])
        } else if self.exponent > 0 && places - digits.len() <= MOST_ZEROS {
            write!(f, "{sign}{digits}{}", "0".repeat(places - digits.len()))
        } else {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            write!(f, "{sign}{first}{point}{rest}e{}", i64::from(self.exponent) - 1)
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        let size =
            (self.exponent, self.head, &self.tail).cmp(&(other.exponent, other.head, &other.tail));
        self.sign.cmp(&other.sign).then(if self.sign < 0 { size.reverse() } else { size })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_integer_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(2);
        // A number of billionths, written with its point moved and an exponent to make up for it.
        let mut random = || {
            let digits: String =
                (0..rng.usize(1..28)).map(|_| ['0', '0', '1', '9'][rng.usize(..4)]).collect();
            let point = rng.usize(..=digits.len());
            let sign = ["", "-", "+"][rng.usize(..3)];
            let power = (digits.len() - point) as i32 - 9;
            let text = format!("{sign}{}.{}e{power}", &digits[..point], &digits[point..]);
            (format!("{sign}{digits}").parse::<i128>().unwrap(), Number::parse(&text, '.').unwrap())
        };
        let numbers: Vec<_> = (0..400).map(|_| random()).collect();
        for (exact, number) in &numbers {
            assert_eq!(number.is_whole(), exact % 1_000_000_000 == 0, "{exact}");
            assert_eq!(Number::parse(&number.to_string(), '.').as_ref(), Some(number), "{exact}");
            for (other_exact, other) in &numbers {
                assert_eq!(number.cmp(other), exact.cmp(other_exact), "{exact} {other_exact}");
            }
        }
    }

    #[test]
    fn marks_between_thousands_stand_between_threes() {
        let plain = Number::parse("-1234567.5", '.');
        assert!(plain.is_some());
        for (text, mark) in
            [("-1,234,567.50", '.'), ("-1.234.567,5", ','), ("−1\u{a0}234\u{a0}567,5", ',')]
        {
            assert_eq!(Number::parse(text, mark), plain, "{text}");
        }
        for text in [
            "1,23",
            "0,123",
            "1234,567",
            "1,234 567",
            "1.2.3",
            ".",
            "-",
            "1e",
            "e1",
            "--1",
            "NaN",
            "inf",
        ] {
            assert_eq!(Number::parse(text, '.'), None, "{text}");
        }
    }
}
