//! Input for `--follow`, which ends when the user says so.
//!
//! A signal makes the next read fail. The reader of logs would take an end of file for the end of the
//! last line, but after a failure it leaves an unfinished row out.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// How long a read waits before it looks again for new bytes or a signal.
const PAUSE: Duration = Duration::from_millis(50);

/// Input that may have nothing yet.
pub(crate) trait Feed {
    /// Like [`Read::read`], but gives `None` if nothing has come after a pause.
    fn poll(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>>;
}

pub(crate) struct Follow {
    feed: Box<dyn Feed>,
    signalled: Arc<AtomicBool>,
    /// Whether a read has failed because of a signal.
    pub(crate) was_stopped: bool,
}

impl Follow {
    /// From now on, the first Ctrl-C or `SIGTERM` ends the input, and a second ends the process.
    pub(crate) fn new(feed: Box<dyn Feed>) -> io::Result<Follow> {
        let signalled = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&signalled))?;
            flag::register(signal, Arc::clone(&signalled))?;
        }
        Ok(Follow { feed, signalled, was_stopped: false })
    }
}

impl Read for Follow {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.feed.poll(buffer)?;
            // The same Ctrl-C may have ended a pipe's writer in the middle of a line.
            if self.signalled.load(Ordering::SeqCst) {
                self.was_stopped = true;
                return Err(io::Error::other("stopped by a signal"));
            }
            if let Some(count) = count {
                return Ok(count);
            }
        }
    }
}

/// A file that has no end. It fails if the file is truncated or rotated, as rows may then be lost.
pub(crate) struct Growing {
    path: PathBuf,
    file: File,
    /// The last bytes that were read. A file that was cut and has grown again has others there.
    tail: Vec<u8>,
}

impl Growing {
    const TAIL: usize = 256;

    pub(crate) fn open(path: &Path) -> io::Result<Growing> {
        Ok(Growing { path: path.to_owned(), file: File::open(path)?, tail: Vec::new() })
    }

    fn is_intact(&mut self) -> io::Result<bool> {
        let mut found = Vec::new();
        self.file.seek_relative(-(self.tail.len() as i64))?;
        (&self.file).take(self.tail.len() as u64).read_to_end(&mut found)?;
        Ok(found == self.tail)
    }

    fn has_its_name(&self) -> io::Result<bool> {
        match fs::metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            named => Ok(identity(&named?) == identity(&self.file.metadata()?)),
        }
    }
}

impl Feed for Growing {
    fn poll(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        if !self.is_intact()? {
            return Err(io::Error::other(
                "the file was truncated or rewritten while it was followed",
            ));
        }
        // We ask before reading, so that all rows from before a rotation are judged.
        let has_its_name = self.has_its_name()?;
        match self.file.read(buffer)? {
            0 if has_its_name => {
                thread::sleep(PAUSE);
                Ok(None)
            }
            0 => Err(io::Error::other("the file was rotated or removed while it was followed")),
            count => {
                self.tail.extend_from_slice(&buffer[count.saturating_sub(Self::TAIL)..count]);
                self.tail.drain(..self.tail.len().saturating_sub(Self::TAIL));
                Ok(Some(count))
            }
        }
    }
}

#[cfg(unix)]
fn identity(file: &Metadata) -> impl PartialEq + use<> {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}

#[cfg(not(unix))]
fn identity(file: &Metadata) -> impl PartialEq + use<> {
    file.created().ok()
}

/// A pipe, which a thread of its own reads, since a signal does not end a read that waits.
pub(crate) struct Piped {
    chunks: Receiver<io::Result<Vec<u8>>>,
    rest: io::Cursor<Vec<u8>>,
}

impl Piped {
    pub(crate) fn new(mut input: Box<dyn Read + Send>) -> Piped {
        let (sender, chunks) = mpsc::sync_channel(1);
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let chunk = input.read(&mut buffer).map(|count| buffer[..count].to_vec());
                if chunk.as_ref().is_ok_and(Vec::is_empty) || sender.send(chunk).is_err() {
                    return;
                }
            }
        });
        Piped { chunks, rest: io::Cursor::default() }
    }
}

impl Feed for Piped {
    fn poll(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        if self.rest.position() == self.rest.get_ref().len() as u64 {
            match self.chunks.recv_timeout(PAUSE) {
                Ok(chunk) => self.rest = io::Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => return Ok(None),
                Err(RecvTimeoutError::Disconnected) => return Ok(Some(0)),
            }
        }
        self.rest.read(buffer).map(Some)
    }
}
