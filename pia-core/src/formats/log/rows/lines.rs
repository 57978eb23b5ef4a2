//! Cuts a stream of bytes into numbered lines, in bounded memory.
//!
//! UTF-16, and an encoding that the user names, become UTF-8 here. Anything else stays bytes: the
//! separators are ASCII in every code page, so only the cells that matter need decoding. A
//! terminal's colours are removed here too, for all formats.
//!
//! A line is given out as soon as its end has arrived, so the input may be a pipe that stays open.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::colour::Colours;
use super::input::Input;
use super::label::encoding_named;
use crate::formats::log::error::{Error, Remedy};
use crate::words::encoding::Utf16;

/// The most bytes that a line, or a row of several lines, may have.
pub const MAX_ROW_BYTES: usize = 16 << 20;

const CHUNK: usize = 1 << 16;

/// The number of UTF-16 units from which we tell the encoding. A log may start in any script, so
/// one unit is too few.
const SAMPLE: usize = 256;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// How files start that are no logs, and what to do about them.
const OTHER_FILES: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a workbook or a zip archive; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (b"\x1f\x8b", "compressed twice; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"BZh91AY&SY", "compressed with bzip2; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"PAR1\x15", "a Parquet file; export it as CSV"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// A line, without its end.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) bytes: &'a [u8],
    /// Whether the file ends in it.
    pub(super) lacks_end: bool,
}

pub(super) struct Lines<'a> {
    input: Input<'a>,
    decoder: Option<Decoder>,
    colours: Colours,
    chunk: Box<[u8]>,
    /// How much of `chunk` is read and not yet decoded.
    filled: usize,
    /// The decoded bytes. Those before `start` have been given out.
    text: Vec<u8>,
    /// Where the next line starts in `text`.
    start: usize,
    /// The number of lines that were given out so far.
    count: u64,
    /// Whether the last byte given out was a CR, so that an LF after it ends no further line.
    after_return: bool,
    ended: bool,
    /// This is set once the bytes that follow `text` have turned out not to be in this encoding.
    malformed: Option<&'static Encoding>,
    pub(super) is_xml: bool,
}

impl<'a> Lines<'a> {
    /// `memory` limits what a small file may unpack to.
    pub(super) fn new(
        input: &'a mut dyn Read,
        label: Option<&str>,
        memory: usize,
    ) -> Result<Lines<'a>, Error> {
        let named = label.map(encoding_named).transpose()?;
        let mut lines = Lines {
            input: Input::new(input, memory)?,
            decoder: None,
            colours: Colours::default(),
            chunk: vec![0; CHUNK].into(),
            filled: 0,
            text: Vec::new(),
            start: 0,
            count: 0,
            after_return: false,
            ended: false,
            malformed: None,
            is_xml: false,
        };
        while !lines.ended
            && lines.filled < 2 * SAMPLE
            && !may_hold_row(&lines.chunk[..lines.filled], named.is_some())
        {
            lines.read()?;
        }
        let start = &lines.chunk[..lines.filled];
        if let Some((_, kind)) = OTHER_FILES.iter().find(|file| start.starts_with(file.0)) {
            return Err(Error::new(format!("the log is {kind}")));
        }
        if start.get(257..262) == Some(b"ustar") && start.contains(&0) {
            return Err(Error::new("the log is a tar archive; unpack it first"));
        }
        let encoding = match Encoding::for_bom(start) {
            Some((encoding, mark)) => {
                lines.chunk.copy_within(mark..lines.filled, 0);
                lines.filled -= mark;
                Some(encoding).filter(|&encoding| encoding != UTF_8)
            }
            None => match named.or_else(|| unmarked_utf16(start)) {
                None => declared_encoding(start)?,
                known => known,
            },
        };
        lines.decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
        lines.decode();
        lines.is_xml = starts_xml(&lines.text);
        Ok(lines)
    }

    /// A line ends in LF, CRLF or CR.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Option<Line<'_>>, Error> {
        let Some((len, end)) = self.find_end(MAX_ROW_BYTES)? else { return Ok(None) };
        self.count += 1;
        if len > MAX_ROW_BYTES {
            return Err(too_long(self.count));
        }
        let bytes = &self.text[self.start..][..len];
        if end.is_none() && self.input.is_stopped() {
            let is_blank = bytes.trim_ascii().is_empty();
            return if is_blank { Ok(None) } else { Err(unfinished_line(self.count)) };
        }
        self.after_return = end == Some(b'\r');
        self.start += len + usize::from(end.is_some());
        Ok(Some(Line { number: self.count, bytes, lacks_end: end.is_none() }))
    }

    /// The next line, or enough of its start to tell its format. It stays the next.
    pub(super) fn peek(&mut self) -> Result<Option<&[u8]>, Error> {
        Ok(self.find_end(SAMPLE)?.map(|(len, _)| &self.text[self.start..][..len]))
    }

    /// The length of the next line and the byte that ends it, or any length over `limit`.
    #[inline]
    fn find_end(&mut self, limit: usize) -> Result<Option<(usize, Option<u8>)>, Error> {
        let mut searched = 0;
        loop {
            self.skip_line_feed();
            let rest = &self.text[self.start..];
            if let Some(at) = memchr::memchr2(b'\n', b'\r', &rest[searched..]) {
                return Ok(Some((searched + at, Some(rest[searched + at]))));
            }
            searched = rest.len();
            if searched > limit || !self.refill()? {
                return Ok((searched > 0).then_some((searched, None)));
            }
        }
    }

    /// Skips the second half of a CRLF.
    #[inline]
    fn skip_line_feed(&mut self) {
        if self.after_return && self.start < self.text.len() {
            self.start += usize::from(self.text[self.start] == b'\n');
            self.after_return = false;
        }
    }

    /// The bytes that have arrived, for formats that do not go by lines. Empty only at the end.
    #[inline]
    pub(super) fn pending(&mut self) -> Result<&[u8], Error> {
        self.skip_line_feed();
        while self.start == self.text.len() && self.refill()? {
            self.skip_line_feed();
        }
        if self.start == self.text.len() && self.input.is_stopped() {
            return Err(stopped_document(self.number()));
        }
        Ok(&self.text[self.start..])
    }

    /// Moves past this many of the [pending](Lines::pending) bytes.
    #[inline]
    pub(super) fn consume(&mut self, len: usize) {
        let bytes = &self.text[self.start..][..len];
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            self.count += u64::from(!bytes[..=at].ends_with(b"\r\n"));
        }
        self.after_return = bytes.last().map_or(self.after_return, |&last| last == b'\r');
        self.start += len;
    }

    /// The number of the line that the next byte is on.
    pub(super) fn number(&self) -> u64 {
        self.count + 1
    }

    /// Reads on, unless the input has ended.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        self.text.drain(..self.start);
        self.start = 0;
        if let Some(encoding) = self.malformed {
            let cause = format!("this is not {} text", encoding.name());
            return Err(Error::at(self.number(), cause).with(Remedy::Encoding));
        }
        if self.ended {
            return Ok(false);
        }
        self.read()?;
        self.decode();
        Ok(true)
    }

    /// Takes what has arrived, and waits only if nothing has.
    fn read(&mut self) -> Result<(), Error> {
        let count = self.input.read(&mut self.chunk[self.filled..], self.count)?;
        self.filled += count;
        self.ended = count == 0;
        Ok(())
    }

    /// Moves the chunk to the end of the text.
    fn decode(&mut self) {
        let old = self.text.len();
        self.transcode();
        self.colours.strip(&mut self.text, old, self.ended);
    }

    fn transcode(&mut self) {
        let chunk = &self.chunk[..std::mem::take(&mut self.filled)];
        let Some(decoder) = &mut self.decoder else {
            return self.text.extend_from_slice(chunk);
        };
        let old = self.text.len();
        let room = decoder.max_utf8_buffer_length_without_replacement(chunk.len());
        self.text.resize(old + room.unwrap_or(4 * CHUNK), 0);
        let is_last = self.ended && !self.input.is_stopped();
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(chunk, &mut self.text[old..], is_last);
        self.text.truncate(old + written);
        self.malformed = (result != DecoderResult::InputEmpty).then(|| decoder.encoding());
    }
}

pub(super) fn too_long(line: u64) -> Error {
    Error::at(line, format!("longer than the limit of {} MiB", MAX_ROW_BYTES >> 20))
}

/// The error for an input that was stopped within a line. At a line's end it simply ends.
pub(crate) fn unfinished_line(line: u64) -> Error {
    Error::at(line, "this line has not ended, so its row is left out")
}

/// The error for an input that was stopped in a format that does not go by lines.
pub(crate) fn stopped_document(line: u64) -> Error {
    Error::at(line, "the log stops here, and a row that is still open is left out")
}

/// Whether these first bytes may already hold a whole line, whose row must not wait for a longer
/// sample. What seems the end of a line may be half a character of UTF-16. So one line end counts
/// only if the encoding is named or shows, or if the bytes have a `{`. Otherwise it takes two.
fn may_hold_row(start: &[u8], is_named: bool) -> bool {
    let ends = memchr::memchr2_iter(b'\n', b'\r', start).count();
    let is_known =
        start.len() > 2 && (is_named || !start.contains(&0) || unmarked_utf16(start).is_some());
    let is_open_tag = start.trim_ascii_start().first().is_none_or(|&first| first == b'<')
        && !start.contains(&b'>');
    let needed_ends = if is_known || start.contains(&b'{') { 1 } else { 2 };
    !is_open_tag && ends >= needed_ends
}

/// Whether it starts with a declaration, a comment, or a `log` element with or without a prefix.
fn starts_xml(text: &[u8]) -> bool {
    let Some(tag) = text.trim_ascii_start().strip_prefix(b"<") else { return false };
    let name = tag.split(|byte| b" \t\r\n>/".contains(byte)).next().unwrap_or(tag);
    [&b"?xml"[..], b"!DOCTYPE", b"log"].contains(&name)
        || name.starts_with(b"!--")
        || name.ends_with(b":log")
}

/// The encoding that an XML declaration names. One that can be read in ASCII is not in UTF-16,
/// whatever it says.
fn declared_encoding(start: &[u8]) -> Result<Option<&'static Encoding>, Error> {
    let declaration = start.trim_ascii_start().strip_prefix(b"<?xml").unwrap_or_default();
    let declaration = declaration.split(|&byte| byte == b'>').next().unwrap_or_default();
    let declaration = String::from_utf8_lossy(declaration);
    let label =
        declaration.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let encoding =
        label.map(encoding_named).transpose().map_err(|error| error.with(Remedy::Encoding))?;
    Ok(encoding.filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding)))
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    Utf16::sniff(start, SAMPLE).map(|order| match order {
        Utf16::LittleEndian => UTF_16LE,
        Utf16::BigEndian => UTF_16BE,
    })
}
