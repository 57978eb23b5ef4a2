//! Monitors, beside ones written by hand.
//!
//! `cargo run --release -p pia-bench --bin monitor [FILTER]` prints the table of `docs/monitor.md`.

mod rules;

use std::alloc::System;
use std::time::Duration;

use fastrand::Rng;
use pebble_intervals::Formula;
use pebble_intervals::monitor::Monitor;
use pia_bench::best_of;
use rules::{ByHand, FILES, FileOp, Files, Net, POOL, Pool, SLAB, Slab, Slot};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// A longer trace repeats a block of this many events, so that making it is not timed.
const BLOCK: usize = 1_000_000;

/// The letters of a key's life, and the keyless one.
struct Life<L> {
    first: L,
    second: L,
    further: L,
    last: L,
    keyless: Option<L>,
}

impl<L: Copy> Life<L> {
    /// About 1,000 keys are in use at a time, each for five events on average, and none at the end.
    /// One event in twenty is keyless. Keys come from a counter.
    fn trace(&self, len: usize) -> Vec<(L, u64)> {
        let mut rng = Rng::with_seed(1);
        let mut trace: Vec<(L, u64)> = self.keyless.map(|letter| (letter, 0)).into_iter().collect();
        let mut live = Vec::new();
        let mut keys = 0;
        while trace.len() + live.len() + 2 <= len {
            let choice = rng.usize(..5000.min(len));
            let chosen = rng.usize(..live.len().max(1));
            trace.push(match self.keyless.filter(|_| rng.u8(..20) == 0) {
                Some(letter) => (letter, 0),
                None if choice >= 4 * live.len() => {
                    keys += 1;
                    live.push((self.second, keys));
                    (self.first, keys)
                }
                None if choice >= live.len() => {
                    let (letter, key) = &mut live[chosen];
                    (std::mem::replace(letter, self.further), *key)
                }
                None => (self.last, live.swap_remove(chosen).1),
            });
        }
        trace.extend(live.iter().map(|&(_, key)| (self.last, key)));
        trace
    }
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let slab = Life {
        first: Slot::Insert,
        second: Slot::Get,
        further: Slot::Get,
        last: Slot::Remove,
        keyless: Some(Slot::Len),
    };
    let pool = Life {
        first: Net::Connect,
        second: Net::Auth,
        further: Net::Send,
        last: Net::Close,
        keyless: Some(Net::Tick),
    };
    let files = Life {
        first: FileOp::Open,
        second: FileOp::Read,
        further: FileOp::Read,
        last: FileOp::Close,
        keyless: None,
    };
    type Workload<'a> = &'a dyn Fn(&str);
    let workloads: [(&str, Workload); 5] = [
        ("`SLAB`, integers", &|name| integers::<_, Slab<u64>>(name, &SLAB, &slab, &[6, 7, 8])),
        ("`POOL`, integers", &|name| integers::<_, Pool>(name, &POOL, &pool, &[6, 7, 8])),
        ("`FILES`, integers", &|name| integers::<_, Files>(name, &FILES, &files, &[6, 7])),
        ("`SLAB`, strings", &|name| strings(name, &slab, || SLAB.monitor())),
        ("`SLAB`, strings, `hashed()`", &|name| strings(name, &slab, || SLAB.monitor().hashed())),
    ];
    println!("| Rules and keys | Events | Monitor | By hand | Ratio | Allocations |");
    println!("|---|---|--:|--:|--:|--:|");
    for (name, run) in workloads.iter().filter(|(name, _)| name.contains(&filter)) {
        run(name);
    }
}

fn integers<L: Copy, H: ByHand<L, u64>>(
    name: &str,
    formula: &Formula<L>,
    life: &Life<L>,
    powers: &[u32],
) {
    let ours = |block: &[(L, u64)], blocks| {
        let mut monitor = formula.monitor();
        replay(block, blocks, |letter, key| monitor.push((letter, key)).is_ok())
            && monitor.finish().is_ok()
    };
    let theirs = |block: &[(L, u64)], blocks| {
        let mut monitor = H::default();
        replay(block, blocks, |letter, key| monitor.push(letter, &key)) && monitor.finish()
    };
    // Both sides must give the same verdicts, also on damaged traces.
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let mut trace = life.trace(30);
        let [to, letter, key] = [(); 3].map(|()| rng.usize(..trace.len()));
        trace[to] = (trace[letter].0, trace[key].1);
        assert_eq!(ours(&trace, 1), theirs(&trace, 1));
    }
    let block = life.trace(BLOCK);
    for &power in powers {
        let blocks = 10_u64.pow(power) / BLOCK as u64;
        let name = if power == powers[0] { name } else { "" };
        row(name, power, || ours(&block, blocks), || theirs(&block, blocks));
    }
}

/// Whether `push` accepts each event of that many copies of the block. Each copy has new keys.
fn replay<L: Copy>(block: &[(L, u64)], blocks: u64, mut push: impl FnMut(L, u64) -> bool) -> bool {
    (0..blocks)
        .all(|copy| block.iter().all(|&(letter, key)| push(letter, key + copy * BLOCK as u64)))
}

fn strings(name: &str, life: &Life<Slot>, new: impl Fn() -> Monitor<Slot, String>) {
    let trace = life.trace(BLOCK).into_iter();
    let trace: Vec<_> = trace.map(|(letter, key)| (letter, format!("session-{key:08}"))).collect();
    let ours = || {
        let mut monitor = new();
        trace.iter().all(|(letter, key)| monitor.push_borrowed(letter, key.as_str()).is_ok())
            && monitor.finish().is_ok()
    };
    let theirs = || {
        let mut monitor = Slab::<String>::default();
        trace.iter().all(|(letter, key)| monitor.push(*letter, key.as_str()))
    };
    row(name, BLOCK.ilog10(), ours, theirs);
}

/// The two sides take turns, so that other load on the machine falls on both.
fn row(name: &str, power: u32, ours: impl Fn() -> bool, theirs: impl Fn() -> bool) {
    let (events, rounds) = [("10⁶", 15), ("10⁷", 4), ("10⁸", 2)][power as usize - 6];
    let allocated = || HEAP.stats().allocations + HEAP.stats().reallocations;
    let mut allocations = 0;
    let mut best = [Duration::MAX; 2];
    for _ in 0..rounds {
        let before = allocated();
        best[0] = best[0].min(best_of(1, || assert!(ours())));
        allocations = allocated() - before;
        best[1] = best[1].min(best_of(1, || assert!(theirs())));
    }
    let [ours, theirs] = best.map(|time| time.as_secs_f64() * 1e9 / 10_f64.powi(power as i32));
    let ratio = ours / theirs;
    println!("| {name} | {events} | {ours:.1} ns | {theirs:.1} ns | {ratio:.2} | {allocations} |");
}
