//! In Shift-JIS, GBK and Big5, a character's second byte can be an ASCII one from `@` up, such as
//! `|` or a backslash. A line that is split before it is decoded would be cut within that character.

use encoding_rs::{BIG5, GBK, SHIFT_JIS};

use crate::formats::log::error::{Error, Remedy};

/// The lowest ASCII byte that can be a second one.
pub(super) const LOWEST: u8 = b'@';

/// How likely it is that a byte is a part of a character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    None,
    /// The byte before it is also an ordinary letter of Europe's code pages, as in `café|`.
    Slight,
    Strong,
}

pub(super) fn doubt(line: &[u8], byte: u8) -> Doubt {
    if byte < LOWEST || str::from_utf8(line).is_ok() {
        return Doubt::None;
    }
    let count = |bytes: &[u8]| memchr::memchr_iter(byte, bytes).count();
    let hides_one = [SHIFT_JIS, GBK, BIG5].iter().any(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(line);
        text.is_some_and(|text| count(text.as_bytes()) < count(line))
    });
    if !hides_one {
        return Doubt::None;
    }
    let follows_rare_byte =
        line.windows(2).any(|pair| (0x81..=0x9f).contains(&pair[0]) && pair[1] == byte);
    if follows_rare_byte { Doubt::Strong } else { Doubt::Slight }
}

pub(super) fn error(line: u64, byte: u8) -> Error {
    let byte = char::from(byte);
    let cause = format!(
        "this is not UTF-8, and in Shift-JIS, GBK or Big5 a `{byte}` here is half a character"
    );
    Error::at(line, cause).with(Remedy::Encoding)
}
