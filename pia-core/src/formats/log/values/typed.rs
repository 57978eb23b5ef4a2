//! Numbers that the format marks as numbers, as JSON and XES do. Their spelling means nothing.

use super::meaning::is_plain_integer;
use super::number::{MOST_ZEROS, Number};
use crate::formats::log::options::{Given, Order};

/// The one spelling that all equal numbers get as values. It is `None` if `text` stays as it is,
/// which it also does if the user asks to read it as text or as a time.
#[inline]
pub(crate) fn respelled(text: &str, given: &Given) -> Option<String> {
    let is_kept = text.len() <= MOST_ZEROS && is_plain_integer(text)
        || !text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
        || matches!(given.order, Some(Order::Text | Order::Caseless))
        || given.reads_time(text);
    if is_kept { None } else { Number::parse(text, '.').map(|number| number.to_string()) }
}
