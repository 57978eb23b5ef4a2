//! What one value means by itself: which values it equals, and where it stands in an order.

use std::borrow::Cow;

use super::number::Number;
use super::timestamp::{Frame, Instant, Timestamp};
use crate::formats::log::options::Order;

/// A value in the form in which it is compared. Meanings that were read in one [`Order`] compare as
/// that order says. For those from [`Meaning::identity`], only equality is meaningful.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Meaning<'a> {
    /// The number of a trace, or the position of an event with a value of its own. It is below all
    /// other meanings.
    Own(u64),
    /// A plain integer, which is the most common key and needs no allocation.
    Integer(i64),
    Number(Number),
    Instant(Instant),
    /// An instant with its [frame](Timestamp::frame).
    FramedInstant(Box<(Instant, Frame<'static>)>),
    Text(Cow<'a, str>),
    /// A value of several columns, with one meaning for each.
    Parts(Box<[Meaning<'static>]>),
}

impl<'a> Meaning<'a> {
    /// The meaning where rules only ask whether values are equal. Such values are mostly names, so
    /// two spellings are two values, like `0010` and `10` or `1.10` and `1.1`. There are two
    /// exceptions: zeros after a whole number, which programs add unasked, and the ways to write one
    /// instant. No other value has a say, so a stream and a whole file agree.
    pub(crate) fn identity(text: &'a str, semicolons: bool) -> Meaning<'a> {
        let decimal_mark = if semicolons { ',' } else { '.' };
        let bare = text.trim_end_matches('0');
        // After the other mark, three zeros may be a thousand.
        let marks: &[char] =
            if text.len() - bare.len() == 3 { &[decimal_mark] } else { &['.', ','] };
        let whole = bare.strip_suffix(marks).filter(|_| bare != text).unwrap_or(text);
        if is_plain_integer(whole) {
            return whole.parse().map_or(Meaning::Text(whole.into()), Meaning::Integer);
        }
        let framed = || {
            let timestamp = Timestamp::parse(text)?;
            let instant = timestamp.instant(Order::Timestamp)?;
            let is_number = Number::parse(text, '.').is_some();
            (!is_number).then(|| Box::new((instant, timestamp.frame().into_owned())))
        };
        framed().map_or(Meaning::Text(text.into()), Meaning::FramedInstant)
    }

    /// Whether this meaning, which was read from `text`, is enough to write `text` again.
    #[inline(always)]
    pub(crate) fn spells(&self, text: &str) -> bool {
        match self {
            Meaning::Integer(_) => is_plain_integer(text),
            Meaning::Text(own) => own == text,
            _ => false,
        }
    }

    pub(crate) fn into_owned(self) -> Meaning<'static> {
        match self {
            Meaning::Own(position) => Meaning::Own(position),
            Meaning::Parts(parts) => Meaning::Parts(parts),
            Meaning::Integer(integer) => Meaning::Integer(integer),
            Meaning::Number(number) => Meaning::Number(number),
            Meaning::Instant(instant) => Meaning::Instant(instant),
            Meaning::FramedInstant(framed) => Meaning::FramedInstant(framed),
            Meaning::Text(text) => Meaning::Text(text.into_owned().into()),
        }
    }

    /// The bytes that the meaning takes on the heap after [`Meaning::into_owned`].
    pub(crate) fn weight(&self) -> usize {
        match self {
            Meaning::Own(_) | Meaning::Integer(_) | Meaning::Instant(_) => 0,
            Meaning::Parts(parts) => parts.iter().map(|p| size_of_val(p) + p.weight()).sum(),
            Meaning::Number(number) => number.weight(),
            Meaning::FramedInstant(framed) => {
                size_of_val(&**framed) + framed.1.zone.as_deref().map_or(0, str::len)
            }
            Meaning::Text(text) => text.len(),
        }
    }
}

/// Whether it is an integer as a program prints one.
pub(crate) fn is_plain_integer(text: &str) -> bool {
    match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => text == "0",
    }
}
