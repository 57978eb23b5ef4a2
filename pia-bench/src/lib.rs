//! What the benchmarks share.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The least time of `rounds` calls: other load on the machine only ever adds to it.
pub fn best_of<T>(rounds: usize, mut work: impl FnMut() -> T) -> Duration {
    let timed = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    (0..rounds).map(timed).min().unwrap_or_default()
}
