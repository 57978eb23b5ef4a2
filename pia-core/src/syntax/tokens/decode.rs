//! From the bytes of a file, as editors save it, to text.

use std::io::{self, Read};

use crate::words::encoding::Utf16;

/// A text with `\n` as its only line ending.
#[derive(Clone, Debug)]
pub(in crate::syntax) struct Text {
    /// The name that messages give the text.
    pub(in crate::syntax) name: String,
    pub(in crate::syntax) content: String,
    /// Whether replacement characters stand for bytes that could not be decoded. They are an error
    /// only outside comments, where a guess at the code page could change a letter.
    pub(in crate::syntax) damaged: bool,
    /// Whether a Declare model's constraints with conditions are left out, and no error.
    #[cfg(feature = "declare")]
    pub(in crate::syntax) skips_conditions: bool,
}

impl Text {
    const MAX_MEBIBYTES: u64 = 64;

    pub(in crate::syntax) fn read(name: &str, input: impl Read) -> io::Result<Text> {
        let mut bytes = Vec::new();
        let limit = Self::MAX_MEBIBYTES << 20;
        if input.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            return Err(io::Error::other(format!("it is larger than {} MiB", Self::MAX_MEBIBYTES)));
        }
        Ok(Text::decode(name, &bytes))
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark.
    pub(in crate::syntax) fn decode(name: &str, bytes: &[u8]) -> Text {
        // The language starts with ASCII, whatever its comments hold, so the first unit decides.
        let (content, damaged) = match Utf16::sniff(bytes, 1) {
            Some(Utf16::LittleEndian) => wide(bytes, u16::from_le_bytes),
            Some(Utf16::BigEndian) => wide(bytes, u16::from_be_bytes),
            None => (String::from_utf8_lossy(bytes).into_owned(), str::from_utf8(bytes).is_err()),
        };
        let content = content.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        Text {
            name: name.to_owned(),
            content: content.replace('\r', "\n"),
            damaged,
            #[cfg(feature = "declare")]
            skips_conditions: false,
        }
    }

    /// The line and the column of a byte, both from 1.
    pub(in crate::syntax) fn position(&self, byte: usize) -> (usize, usize) {
        let before = &self.content[..byte];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        (before.matches('\n').count() + 1, column + 1)
    }
}

fn wide(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    // Half a surrogate pair stands for a last byte that has no partner.
    let units: Vec<u16> =
        bytes.chunks(2).map(|pair| pair.try_into().map_or(0xD800, unit)).collect();
    (String::from_utf16_lossy(&units), String::from_utf16(&units).is_err())
}
