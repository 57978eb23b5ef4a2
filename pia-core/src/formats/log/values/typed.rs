//! Numbers that the format marks as numbers, as JSON and XES do. Their spelling means nothing.

use super::inference::Given;
use super::meaning::is_plain_integer;
use super::number::{MOST_ZEROS, Number};
use crate::formats::log::options::{Options, Order};

/// The one spelling that all equal numbers get as values. It is `None` if `text` stays as it is,
/// which it also does if the options ask to read it as text or as a time.
#[inline]
pub(crate) fn respelled(text: &str, options: &Options) -> Option<String> {
    let is_kept = text.len() <= MOST_ZEROS && is_plain_integer(text)
        || !text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
        || matches!(options.order, Some(Order::Text | Order::Caseless))
        || Given::of(options).reads_time(text);
    if is_kept { None } else { Number::parse(text, '.').map(|number| number.to_string()) }
}
