//! The bytes of a log, unpacked if it is compressed with gzip.

use std::io::{self, Chain, Cursor, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use crate::base::budget::GaveUp;
use crate::formats::log::error::Error;

const GZIP: [u8; 2] = [0x1f, 0x8b];

/// Logs shrink to a fifth or a thirtieth. A file that shrinks more than this is mostly repeats, and
/// would keep the reader busy for far longer than its size lets one expect.
const SUSPECT_RATIO: u64 = 100;
/// A line costs about as much time as this many bytes within one.
const LINE_BYTES: u64 = 16;

pub(super) enum Input<'a> {
    Plain(Source<'a>),
    Gzip { decoder: Box<MultiGzDecoder<Source<'a>>>, unpacked: u64, memory: usize },
}

pub(super) struct Source<'a> {
    /// The bytes that were read to tell the format, followed by the rest of the input.
    bytes: Chain<Cursor<Vec<u8>>, &'a mut dyn Read>,
    count: u64,
    /// Whether the last read failed, which is then no fault of the compression.
    has_failed: bool,
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.bytes.read(buffer) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                outcome => {
                    self.has_failed = outcome.is_err();
                    return outcome.inspect(|&count| self.count += count as u64);
                }
            }
        }
    }
}

impl<'a> Input<'a> {
    pub(super) fn new(input: &'a mut dyn Read, memory: usize) -> Result<Input<'a>, Error> {
        let mut start = Vec::new();
        input.take(GZIP.len() as u64).read_to_end(&mut start).map_err(unreadable)?;
        let is_gzip = start == GZIP;
        let source = Source { bytes: Cursor::new(start).chain(input), count: 0, has_failed: false };
        if !is_gzip {
            return Ok(Input::Plain(source));
        }
        Ok(Input::Gzip { decoder: MultiGzDecoder::new(source).into(), unpacked: 0, memory })
    }

    /// Reads as [`Read::read`] does. `lines` is the number of lines so far.
    pub(super) fn read(&mut self, buffer: &mut [u8], lines: u64) -> Result<usize, Error> {
        let (decoder, unpacked, memory) = match self {
            Input::Plain(source) => return source.read(buffer).map_err(unreadable),
            Input::Gzip { decoder, unpacked, memory } => (decoder, unpacked, *memory),
        };
        let count = decoder.read(buffer).map_err(|cause| match cause.kind() {
            _ if decoder.get_ref().has_failed => unreadable(cause),
            ErrorKind::UnexpectedEof => {
                Error::new(format!("the gzip file is cut off, after {lines} whole lines"))
            }
            _ => Error::new(format!("the gzip file is damaged, after {lines} lines: {cause}")),
        })?;
        *unpacked += count as u64;
        let is_suspect = *unpacked / SUSPECT_RATIO > decoder.get_ref().count;
        if is_suspect && *unpacked + LINE_BYTES * lines > memory as u64 {
            return Err(GaveUp::Memory(memory).into());
        }
        Ok(count)
    }
}

fn unreadable(cause: io::Error) -> Error {
    Error::new(format!("cannot read it: {cause}"))
}
