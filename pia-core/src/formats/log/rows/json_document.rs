//! Cuts JSON that does not go by lines into its objects: an array of them, or one after the other.
//!
//! It only counts brackets outside strings. Whether an object is well formed is for the parser to say.

use super::comment::is_comment;
use super::lines::{Lines, MAX_ROW_BYTES, too_long};
use crate::formats::log::error::Error;

#[derive(Default)]
pub(super) struct Document {
    /// The line of the `[` whose items are being read.
    array: Option<u64>,
    object: Vec<u8>,
}

impl Document {
    /// The next object, and the line on which it starts. It may be cut off.
    pub(super) fn next(&mut self, lines: &mut Lines) -> Result<Option<(u64, &[u8])>, Error> {
        if !self.seek_object(lines)? {
            let Some(start) = self.array.take() else { return Ok(None) };
            let cause = format!("the array that starts on line {start} is cut off");
            return Err(Error::bad_line(lines.number(), cause));
        }
        let line = lines.number();
        let mut nesting = Nesting::default();
        self.object.clear();
        loop {
            let bytes = lines.pending()?;
            let end = bytes.iter().position(|&byte| nesting.ends_at(byte));
            let len = end.map_or(bytes.len(), |end| end + 1);
            self.object.extend_from_slice(&bytes[..len]);
            lines.consume(len);
            if self.object.len() > MAX_ROW_BYTES {
                return Err(too_long(line));
            }
            if len == 0 && self.object.iter().filter(|&&byte| byte == b'{').count() > 1 {
                // A lost bracket would have swallowed all later objects, so this is no single bad row.
                return Err(Error::at(
                    line,
                    "the object that starts here is cut off or not closed",
                ));
            }
            if end.is_some() || len == 0 {
                return Ok(Some((line, &self.object)));
            }
        }
    }

    /// Moves to the next `{`, if there is one.
    fn seek_object(&mut self, lines: &mut Lines) -> Result<bool, Error> {
        loop {
            match (lines.pending()?.first().copied(), self.array) {
                (None, _) => return Ok(false),
                (Some(b'{'), _) => return Ok(true),
                (Some(b'['), None) => self.array = Some(lines.number()),
                (Some(b']'), Some(_)) => self.array = None,
                (Some(b',' | b' ' | b'\t' | b'\r' | b'\n'), _) => {}
                _ if lines.peek()?.is_some_and(is_comment) => {
                    lines.next()?;
                    continue;
                }
                _ => {
                    return Err(Error::at(
                        lines.number(),
                        "not a JSON object, as each row must be",
                    ));
                }
            }
            lines.consume(1);
        }
    }
}

/// Replaces `NaN` and `Infinity` with `null`. Python and JavaScript write them, though JSON has no
/// such numbers.
pub(super) fn with_null_for_non_numbers(text: &str) -> String {
    let mut finite = String::with_capacity(text.len());
    let mut nesting = Nesting::default();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let mut words = ["NaN", "Infinity", "-Infinity"].into_iter().filter(|_| !nesting.in_string);
        if let Some(after) = words.find_map(|word| rest.strip_prefix(word)) {
            finite.push_str("null");
            rest = after;
        } else {
            nesting.ends_at(rest.as_bytes()[0]);
            finite.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    finite
}

/// Where a scan of JSON stands.
#[derive(Default)]
pub(super) struct Nesting {
    depth: usize,
    pub(super) in_string: bool,
    after_backslash: bool,
}

impl Nesting {
    /// Takes the next byte, and says whether it closes the outermost bracket.
    #[inline]
    pub(super) fn ends_at(&mut self, byte: u8) -> bool {
        match byte {
            _ if self.after_backslash => self.after_backslash = false,
            b'"' => self.in_string = !self.in_string,
            _ if self.in_string => self.after_backslash = byte == b'\\',
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => {
                self.depth = self.depth.saturating_sub(1);
                return self.depth == 0;
            }
            _ => {}
        }
        false
    }
}
