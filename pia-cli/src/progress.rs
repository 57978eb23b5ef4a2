//! Progress bars, which show only on a terminal and only once the work has taken a while.

use std::io::{self, IsTerminal, Read};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

const PATIENCE: Duration = Duration::from_millis(500);

/// The bar that was shown last.
static SHOWN: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// A progress bar, which is cleared when it is dropped.
pub(crate) struct Bar {
    template: &'static str,
    len: Option<u64>,
    start: Instant,
    shown: OnceLock<ProgressBar>,
}

impl Bar {
    /// Makes a bar, if standard error is a terminal.
    pub(crate) fn new(template: &'static str, len: Option<u64>) -> Option<Bar> {
        let bar = || Bar { template, len, start: Instant::now(), shown: OnceLock::new() };
        io::stderr().is_terminal().then(bar)
    }

    pub(crate) fn set(&self, position: u64) {
        if self.start.elapsed() > PATIENCE {
            self.shown.get_or_init(|| self.show()).set_position(position);
        }
    }

    fn show(&self) -> ProgressBar {
        let style = ProgressStyle::with_template(self.template);
        let bar = self
            .len
            .map_or_else(ProgressBar::no_length, ProgressBar::new)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.downgrade());
        bar
    }
}

/// Takes the bar off the terminal while something is printed.
pub(crate) fn aside<T>(print: impl FnOnce() -> T) -> T {
    let shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match shown.and_then(|bar| bar.upgrade()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Input that shows how much of it has been read.
pub(crate) struct Reading<R> {
    input: R,
    count: u64,
    bar: Option<Bar>,
}

impl<R> Reading<R> {
    /// `len` is the size of the input, if that is known.
    pub(crate) fn new(input: R, len: Option<u64>) -> Reading<R> {
        let template = match len {
            Some(_) => "reading {wide_bar} {bytes} of {total_bytes}, {elapsed}",
            None => "reading: {bytes}, {elapsed}",
        };
        Reading { input, count: 0, bar: Bar::new(template, len) }
    }
}

impl<R: Read> Read for Reading<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.count += count as u64;
        self.bar.take_if(|_| count == 0 && !buffer.is_empty());
        self.bar.iter().for_each(|bar| bar.set(self.count));
        Ok(count)
    }
}
