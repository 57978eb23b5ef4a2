//! Formats that look like JSON or XES and are not read. They are refused by name.

use super::record::Cell;
use crate::formats::log::error::Error;

pub(super) fn edn() -> Error {
    Error::new("the log is EDN, which is not read; convert it to JSON or CSV")
}

pub(super) fn ocel() -> Error {
    Error::new(
        "the log is OCEL, which is not read; flatten it to one type of object, and save it as XES or CSV",
    )
}

/// Whether the text opens a map whose first key is a keyword. The map may have a tag, and may stand
/// in a vector or a list.
pub(super) fn starts_edn(text: &[u8]) -> bool {
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace()).peekable();
    marks.next_if(|byte| b"[(".contains(byte));
    if marks.next_if_eq(&&b'#').is_some() {
        // A comment has a space where a tag has its name.
        if !text.windows(2).any(|pair| pair[0] == b'#' && pair[1].is_ascii_alphabetic()) {
            return false;
        }
        while marks.next_if(|byte| byte.is_ascii_alphanumeric() || b"./-_".contains(byte)).is_some()
        {
        }
    }
    marks.take(2).eq(b"{:")
}

/// Whether these are the outermost keys of OCEL 1 or 2.
pub(super) fn has_ocel_keys(keys: &[Cell]) -> bool {
    let has = |name: &str| keys.iter().any(|key| **key == *name.as_bytes());
    has("ocel:events") || has("events") && has("objects") && has("objectTypes")
}

/// Whether this start of a JSON document, which cannot be parsed as a whole, has a key of OCEL.
pub(super) fn starts_ocel(text: &[u8]) -> bool {
    let keys = ["\"ocel:global-", "\"ocel:events\"", "\"objectTypes\"", "\"eventTypes\""];
    keys.iter().any(|key| memchr::memmem::find(text, key.as_bytes()).is_some())
}
