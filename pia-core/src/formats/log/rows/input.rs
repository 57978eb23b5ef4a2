//! The bytes of a log, unpacked if it is compressed with gzip.

use std::fmt;
use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::base::budget::GaveUp;
use crate::formats::log::error::Error;

const GZIP: [u8; 2] = [0x1f, 0x8b];

/// Logs shrink to a fifth or a thirtieth. A file that shrinks more than this is mostly repeats, and
/// would keep the reader busy for far longer than its size lets one expect.
const SUSPECT_RATIO: u64 = 100;
/// A line costs about as much time as this many bytes within one.
const LINE_BYTES: u64 = 16;

/// The failure with which a reader says that the log stops here, though its writer has not ended it.
#[derive(Debug)]
pub(crate) struct Stopped;

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input was stopped")
    }
}

impl std::error::Error for Stopped {}

pub(super) enum Input<'a> {
    Plain(Source<'a>),
    Gzip { members: Box<Members<'a>>, unpacked: u64, memory: usize },
}

pub(super) struct Source<'a> {
    /// The bytes that were read to tell the format, followed by the rest of the input.
    bytes: Chain<Cursor<Vec<u8>>, &'a mut dyn Read>,
    count: u64,
    /// Whether the last read failed, which is then no fault of the compression.
    has_failed: bool,
    is_stopped: bool,
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.is_stopped {
            match self.bytes.read(buffer) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                // Only an end of its input makes a decoder give out all that it holds.
                Err(cause) if is_stop(&cause) => self.is_stopped = true,
                outcome => {
                    self.has_failed = outcome.is_err();
                    return outcome.inspect(|&count| self.count += count as u64);
                }
            }
        }
        Ok(0)
    }
}

/// The members of a gzip file. Tapes and block devices put zero bytes after a member.
pub(super) struct Members<'a> {
    /// The decoder of the current member. It is missing only while it is replaced.
    decoder: Option<GzDecoder<BufReader<Source<'a>>>>,
}

impl<'a> Members<'a> {
    fn source(&self) -> Option<&Source<'a>> {
        Some(self.decoder.as_ref()?.get_ref().get_ref())
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let count = decoder.read(buffer)?;
            if count > 0 || !skip_padding(decoder.get_mut())? {
                return Ok(count);
            }
            self.decoder = self.decoder.take().map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Moves past zero bytes, and returns whether anything follows them.
fn skip_padding(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl<'a> Input<'a> {
    pub(super) fn new(input: &'a mut dyn Read, memory: usize) -> Result<Input<'a>, Error> {
        let mut start = Vec::new();
        // A stopped reader fails again at the next read, when the bytes so far have been used.
        if let Err(cause) = input.take(GZIP.len() as u64).read_to_end(&mut start)
            && !is_stop(&cause)
        {
            return Err(unreadable(cause));
        }
        let is_gzip = start == GZIP;
        let bytes = Cursor::new(start).chain(input);
        let source = Source { bytes, count: 0, has_failed: false, is_stopped: false };
        if !is_gzip {
            return Ok(Input::Plain(source));
        }
        let decoder = Some(GzDecoder::new(BufReader::with_capacity(1 << 15, source)));
        Ok(Input::Gzip { members: Members { decoder }.into(), unpacked: 0, memory })
    }

    /// Reads as [`Read::read`] does. `lines` is the number of lines so far.
    pub(super) fn read(&mut self, buffer: &mut [u8], lines: u64) -> Result<usize, Error> {
        let (members, unpacked, memory) = match self {
            Input::Plain(source) => return source.read(buffer).map_err(unreadable),
            Input::Gzip { members, unpacked, memory } => (members, unpacked, *memory),
        };
        let outcome = members.read(buffer);
        let Some(source) = members.source() else { return Ok(0) };
        let count = outcome.or_else(|cause| match cause.kind() {
            _ if source.has_failed => Err(unreadable(cause)),
            ErrorKind::UnexpectedEof if source.is_stopped => Ok(0),
            ErrorKind::UnexpectedEof => {
                Err(Error::new(format!("the gzip file is cut off, after {lines} whole lines")))
            }
            _ => Err(Error::new(format!("the gzip file is damaged, after {lines} lines: {cause}"))),
        })?;
        *unpacked += count as u64;
        let is_suspect = *unpacked / SUSPECT_RATIO > source.count;
        if is_suspect && *unpacked + LINE_BYTES * lines > memory as u64 {
            return Err(GaveUp::Memory(memory).into());
        }
        Ok(count)
    }

    /// Whether the input was [`Stopped`], so that its end need not be the end of a row.
    pub(super) fn is_stopped(&self) -> bool {
        match self {
            Input::Plain(source) => source.is_stopped,
            Input::Gzip { members, .. } => members.source().is_some_and(|source| source.is_stopped),
        }
    }
}

fn is_stop(cause: &io::Error) -> bool {
    cause.get_ref().is_some_and(|cause| cause.is::<Stopped>())
}

fn unreadable(cause: io::Error) -> Error {
    Error::new(format!("cannot read it: {cause}"))
}
