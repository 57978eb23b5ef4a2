//! From a stream of bytes to numbered lines, in bounded memory.
//!
//! UTF-16, and an encoding that the user names, become UTF-8 here. Anything else stays bytes: the
//! separators are ASCII in every code page, so only the cells that matter need decoding.
//!
//! A line is given out as soon as its end has arrived, so the input may be a pipe that stays open.

use std::io::{ErrorKind, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Error, MAX_ROW_BYTES, Remedy};
use crate::base::wording::shortened;
use crate::words::encoding::Utf16;

const CHUNK: usize = 1 << 16;

/// The units of UTF-16 that tell the encoding. A log may start in any script, so its first unit does not.
const SAMPLE: usize = 256;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// How files start that are no logs, and what to do about them.
const OTHER_FILES: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a workbook or a zip archive; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"PAR1\x15", "a Parquet file; export it as CSV"),
    (b"<?xml", "XML; export it as CSV or JSON Lines"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

pub(super) struct Lines<'a> {
    input: &'a mut dyn Read,
    decoder: Option<Decoder>,
    chunk: Box<[u8]>,
    /// How much of `chunk` is read and not yet decoded.
    filled: usize,
    text: Vec<u8>,
    /// Where the next line starts in `text`.
    start: usize,
    /// The lines given out so far.
    count: u64,
    after_return: bool,
    ended: bool,
    /// The bytes that follow `text` are not of this encoding.
    malformed: Option<&'static Encoding>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(input: &'a mut dyn Read, label: Option<&str>) -> Result<Lines<'a>, Error> {
        let named = label.map(encoding_named).transpose()?;
        let mut lines = Lines {
            input,
            decoder: None,
            chunk: vec![0; CHUNK].into(),
            filled: 0,
            text: Vec::new(),
            start: 0,
            count: 0,
            after_return: false,
            ended: false,
            malformed: None,
        };
        while !lines.ended
            && lines.filled < 2 * SAMPLE
            && !may_hold_row(&lines.chunk[..lines.filled])
        {
            lines.read()?;
        }
        let start = &lines.chunk[..lines.filled];
        if let Some((_, kind)) = OTHER_FILES.iter().find(|file| start.starts_with(file.0)) {
            return Err(Error::new(format!("the log is {kind}")));
        }
        let encoding = match Encoding::for_bom(start) {
            Some((encoding, mark)) => {
                lines.chunk.copy_within(mark..lines.filled, 0);
                lines.filled -= mark;
                Some(encoding).filter(|&encoding| encoding != UTF_8)
            }
            None => named.or_else(|| unmarked_utf16(start)),
        };
        lines.decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
        lines.decode();
        Ok(lines)
    }

    /// The next line's number and bytes. A line ends in LF, CRLF or CR.
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<(u64, &[u8])>, Error> {
        let mut searched = 0;
        let len = loop {
            if self.after_return && self.start < self.text.len() {
                self.start += usize::from(self.text[self.start] == b'\n');
                self.after_return = false;
            }
            let rest = &self.text[self.start..];
            if let Some(at) = memchr::memchr2(b'\n', b'\r', &rest[searched..]) {
                self.after_return = rest[searched + at] == b'\r';
                break searched + at;
            }
            searched = rest.len();
            if searched > MAX_ROW_BYTES {
                break searched;
            }
            if !self.refill()? {
                return Ok(None);
            }
        };
        self.count += 1;
        if len > MAX_ROW_BYTES {
            let limit = MAX_ROW_BYTES >> 20;
            return Err(Error::at(self.count, format!("longer than the limit of {limit} MiB")));
        }
        let line = &self.text[self.start..][..len];
        self.start += len + 1;
        Ok(Some((self.count, line)))
    }

    /// Adds to the text, unless all of it has been given out.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        self.text.drain(..self.start);
        self.start = 0;
        if let Some(encoding) = self.malformed {
            let cause = format!("this is not {} text", encoding.name());
            return Err(Error::at(self.count + 1, cause).with(Remedy::Encoding));
        }
        if !self.ended {
            self.read()?;
            self.decode();
        } else if self.text.is_empty() {
            return Ok(false);
        } else {
            self.text.push(b'\n');
        }
        Ok(true)
    }

    /// Takes what has arrived, and waits only if nothing has.
    fn read(&mut self) -> Result<(), Error> {
        let count = loop {
            match self.input.read(&mut self.chunk[self.filled..]) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                read => {
                    break read.map_err(|cause| Error::new(format!("cannot read it: {cause}")))?;
                }
            }
        };
        self.filled += count;
        self.ended = count == 0;
        Ok(())
    }

    fn decode(&mut self) {
        let chunk = &self.chunk[..std::mem::take(&mut self.filled)];
        let Some(decoder) = &mut self.decoder else {
            return self.text.extend_from_slice(chunk);
        };
        let old = self.text.len();
        let room = decoder.max_utf8_buffer_length_without_replacement(chunk.len());
        self.text.resize(old + room.unwrap_or(4 * CHUNK), 0);
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(chunk, &mut self.text[old..], self.ended);
        self.text.truncate(old + written);
        self.malformed = (result != DecoderResult::InputEmpty).then(|| decoder.encoding());
    }
}

/// Whether a log that starts so may have a whole row, which must not wait for a longer sample: a
/// line of JSON, or a header and one more line.
fn may_hold_row(start: &[u8]) -> bool {
    let ends = |end: u8| start.iter().filter(|&&byte| byte == end).count();
    ends(b'\n') + ends(b'\r') >= if start.contains(&b'{') { 1 } else { 2 }
}

fn encoding_named(label: &str) -> Result<&'static Encoding, Error> {
    // Windows' names for these are no labels of the Encoding Standard.
    let standard = match &*label.to_ascii_lowercase() {
        "cp874" => "windows-874",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        let label = shortened(label);
        Error::new(format!("`{label}` is not an encoding such as `utf-8` or `windows-1252`"))
    })
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    Utf16::sniff(start, SAMPLE).map(|order| match order {
        Utf16::LittleEndian => UTF_16LE,
        Utf16::BigEndian => UTF_16BE,
    })
}
