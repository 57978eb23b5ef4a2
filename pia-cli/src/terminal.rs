//! Standard output and standard error, on which no user's text can act as a command.

use std::fmt::Display;
use std::io::{self, Write};

use pia_core::print::escape;

use crate::progress;

/// Escapes all that is written to it. Each write must consist of whole characters, as those of
/// `write!` do.
pub(crate) struct Escaping<W>(pub(crate) W);

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            self.0.write_all(bytes)?;
        } else {
            self.0.write_all(escape::terminal(&String::from_utf8_lossy(bytes)).as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Prints a line on standard error.
pub(crate) fn tell(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = progress::aside(|| writeln!(Escaping(io::stderr()), "{text}"));
}
