//! Decodes cells, and removes the differences between texts that people do not mean.

use std::borrow::Cow;

use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;

/// The code pages that Windows saves text in.
const CODE_PAGES: [&Encoding; 14] = [
    encoding_rs::WINDOWS_1252,
    encoding_rs::WINDOWS_1250,
    encoding_rs::WINDOWS_1251,
    encoding_rs::WINDOWS_1253,
    encoding_rs::WINDOWS_1254,
    encoding_rs::WINDOWS_1255,
    encoding_rs::WINDOWS_1256,
    encoding_rs::WINDOWS_1257,
    encoding_rs::WINDOWS_1258,
    encoding_rs::WINDOWS_874,
    encoding_rs::SHIFT_JIS,
    encoding_rs::GBK,
    encoding_rs::EUC_KR,
    encoding_rs::BIG5,
];

/// Decodes the bytes as UTF-8 if they are valid, and else as Windows-1252, which keeps different
/// bytes different.
pub(super) fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

/// Every text that the bytes may stand for: in UTF-8, and then in each code page that has such
/// bytes.
pub(super) fn decodings(bytes: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    let pages = if bytes.is_ascii() { &[][..] } else { &CODE_PAGES };
    let encodings = [encoding_rs::UTF_8].into_iter().chain(pages.iter().copied());
    encodings
        .filter_map(|encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes))
}

/// Removes white space and invisible marks from both ends.
pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'))
}

#[inline]
pub(super) fn is_blank(bytes: &[u8]) -> bool {
    !bytes.iter().any(u8::is_ascii_graphic) && says_nothing(bytes)
}

#[cold]
fn says_nothing(bytes: &[u8]) -> bool {
    trimmed(&decoded(bytes)).is_empty()
}

/// Trims the text, stores each accent in one way, and turns a no-break space into a space.
pub(super) fn tidied(text: &str) -> Cow<'_, str> {
    match trimmed(text) {
        ascii if ascii.is_ascii() => ascii.into(),
        other => other.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect(),
    }
}

/// The text of a cell, [decoded] and [tidied].
pub(super) fn cell_text(cell: &[u8]) -> Cow<'_, str> {
    match decoded(cell) {
        Cow::Borrowed(text) => tidied(text),
        Cow::Owned(text) => tidied(&text).into_owned().into(),
    }
}

/// Maps texts that differ only in letter case, character width or spacing to one text.
pub(super) fn folded(text: &str) -> String {
    // The text goes through upper case first, so that `ß` equals `SS` and the two small sigmas are
    // equal.
    let lower = match trimmed(text) {
        ascii if ascii.is_ascii() => ascii.to_ascii_lowercase(),
        other => other.nfkc().collect::<String>().to_uppercase().to_lowercase(),
    };
    if lower.contains(char::is_whitespace) {
        return lower.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    lower
}
