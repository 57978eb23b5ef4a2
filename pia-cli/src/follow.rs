//! Input for `--follow`, which ends when the user says so.
//!
//! After a signal, the input gives the bytes that were there by then, and then ends.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// How long a read waits before it looks again for new bytes or a signal.
const PAUSE: Duration = Duration::from_millis(50);

/// Whether Ctrl-C or `SIGTERM` has come.
#[derive(Clone)]
pub(crate) struct Signal(Arc<AtomicBool>);

impl Signal {
    /// From now on, the first signal is only recorded, and a second ends the process.
    pub(crate) fn catch() -> io::Result<Signal> {
        let has_come = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&has_come))?;
            flag::register(signal, Arc::clone(&has_come))?;
        }
        Ok(Signal(has_come))
    }

    pub(crate) fn has_come(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

/// Input that may have nothing yet.
trait Feed {
    /// Like [`Read::read`], but gives `None` if nothing has come after a pause. From the first call
    /// with `is_stopped`, the input ends after the bytes that are there by then.
    fn poll(&mut self, buffer: &mut [u8], is_stopped: bool) -> io::Result<Option<usize>>;
}

pub(crate) struct Follow {
    feed: Box<dyn Feed>,
    signal: Signal,
}

impl Follow {
    /// Follows what is at this path, or else standard input.
    pub(crate) fn open(path: Option<&Path>, signal: Signal) -> io::Result<Follow> {
        let feed: Box<dyn Feed> = match path.map(Path::to_owned) {
            Some(path) if fs::metadata(&path)?.is_file() => Box::new(Growing::open(path)?),
            Some(path) => {
                let outlives_writers = is_named_pipe(&path);
                Box::new(Piped::new(move || File::open(path), outlives_writers, Piped::CAPACITY))
            }
            None => {
                let backlog = standard_input_len().unwrap_or(0).saturating_add(Piped::CAPACITY);
                Box::new(Piped::new(|| Ok(io::stdin()), false, backlog))
            }
        };
        Ok(Follow { feed, signal })
    }
}

impl Read for Follow {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(count) = self.feed.poll(buffer, self.signal.has_come())? {
                return Ok(count);
            }
        }
    }
}

/// A file that has no end. It fails if the file is truncated or rotated, as rows may then be lost.
struct Growing {
    path: PathBuf,
    file: File,
    /// The file's length at the signal.
    end: Option<u64>,
    /// The last bytes that were read. A file that was cut and has grown again has others there.
    tail: Vec<u8>,
}

impl Growing {
    const TAIL: usize = 256;

    fn open(path: PathBuf) -> io::Result<Growing> {
        Ok(Growing { file: File::open(&path)?, path, end: None, tail: Vec::new() })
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
    fn poll(&mut self, buffer: &mut [u8], is_stopped: bool) -> io::Result<Option<usize>> {
        let truncated =
            || io::Error::other("the file was truncated or rewritten while it was followed");
        if is_stopped && self.end.is_none() {
            self.end = Some(self.file.metadata()?.len());
        }
        if !self.is_intact()? {
            return Err(truncated());
        }
        // We ask before reading, so that all rows from before a rotation are judged.
        let has_its_name = self.has_its_name()?;
        let left = self.end.unwrap_or(u64::MAX).saturating_sub(self.file.stream_position()?);
        match (&self.file).take(left).read(buffer)? {
            0 if !has_its_name => {
                Err(io::Error::other("the file was rotated or removed while it was followed"))
            }
            0 if left == 0 => Ok(Some(0)),
            0 if is_stopped => Err(truncated()),
            0 => {
                thread::sleep(PAUSE);
                Ok(None)
            }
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

/// Whether it is a FIFO that another writer can open, unlike the pipe of a shell's `<(command)`.
#[cfg(unix)]
fn is_named_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    fs::canonicalize(path).is_ok_and(|path| {
        !path.starts_with("/dev/fd") && path.metadata().is_ok_and(|file| file.file_type().is_fifo())
    })
}

#[cfg(not(unix))]
fn is_named_pipe(_: &Path) -> bool {
    false
}

/// The length of the file that standard input is redirected from. It is 0 or an error for a pipe.
fn standard_input_len() -> io::Result<u64> {
    #[cfg(not(windows))]
    let input = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?;
    #[cfg(windows)]
    let input = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned()?;
    Ok(File::from(input).metadata()?.len())
}

/// A pipe, which a thread of its own opens and reads, since a signal does not end a call that waits.
///
/// A pipe does not tell how much it holds. So after a signal it is read until it has stayed empty
/// for a while, or has given more than it can have held.
struct Piped {
    chunks: Receiver<io::Result<Vec<u8>>>,
    rest: io::Cursor<Vec<u8>>,
    /// The most bytes that may be left of those that were there at the signal.
    backlog: u64,
    /// How much longer we wait for them, in all.
    patience: Duration,
}

impl Piped {
    const CHUNK: usize = 1 << 16;
    /// This is more than the largest pipe on Linux and the thread's chunks hold together.
    const CAPACITY: u64 = 2 << 20;

    fn new<R: Read>(
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
        outlives_writers: bool,
        backlog: u64,
    ) -> Piped {
        let (sender, chunks) = mpsc::sync_channel(1);
        thread::spawn(move || {
            let mut input = match open() {
                Ok(input) => input,
                Err(error) => return sender.send(Err(error)),
            };
            let mut buffer = vec![0; Self::CHUNK];
            loop {
                match input.read(&mut buffer) {
                    Ok(0) if outlives_writers => thread::sleep(PAUSE),
                    Ok(0) => return Ok(()),
                    outcome => sender.send(outcome.map(|count| buffer[..count].to_vec()))?,
                }
            }
        });
        Piped { chunks, rest: io::Cursor::default(), backlog, patience: 10 * PAUSE }
    }
}

impl Feed for Piped {
    fn poll(&mut self, buffer: &mut [u8], is_stopped: bool) -> io::Result<Option<usize>> {
        if self.rest.position() == self.rest.get_ref().len() as u64 {
            if self.backlog == 0 {
                return Ok(Some(0));
            }
            let start = Instant::now();
            match self.chunks.recv_timeout(if is_stopped { self.patience } else { PAUSE }) {
                Ok(chunk) => self.rest = io::Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) if !is_stopped => return Ok(None),
                Err(_) => {
                    self.backlog = 0;
                    return Ok(Some(0));
                }
            }
            if is_stopped {
                self.backlog = self.backlog.saturating_sub(self.rest.get_ref().len() as u64);
                // A full chunk shows a backlog, so the wait was for the thread and not the writer.
                if self.rest.get_ref().len() < Self::CHUNK {
                    self.patience = self.patience.saturating_sub(start.elapsed());
                }
            }
        }
        self.rest.read(buffer).map(Some)
    }
}
