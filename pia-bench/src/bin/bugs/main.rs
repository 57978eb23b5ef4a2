//! Planted bugs, hunted side by side with proptest-state-machine. It prints the tables of
//! `docs/bugs.md`.
//!
//! ```sh
//! cargo run --release -p pia-bench --bin bugs -- [NAME [SEEDS]]
//! ```
//!
//! Each system has a folder. `system.rs` is the code under test, and `ours.rs` and `theirs.rs` are
//! all that a user writes to test it, but for the line that calls proptest.

mod cache;
mod locks;
mod orders;
mod planted;
mod pool;
mod ring;
mod slab;
mod trial;
mod twin;

use std::time::Duration;

use planted::{Bug, plant};
use trial::{CASES, Trial};

struct System {
    name: &'static str,
    /// Ours and theirs, as are all pairs here.
    sides: [fn(u64) -> Trial; 2],
    sources: [&'static str; 2],
    /// Each with a shortest trace that shows it.
    bugs: &'static [(Bug, &'static str)],
}

macro_rules! system {
    ($name:ident: $($bug:ident $shortest:literal,)*) => {
        System {
            name: stringify!($name),
            sides: [
                |seed| trial::ours(seed, $name::ours::traces, $name::ours::test),
                trial::theirs::<$name::theirs::Test>,
            ],
            sources: [
                include_str!(concat!(stringify!($name), "/ours.rs")),
                include_str!(concat!(stringify!($name), "/theirs.rs")),
            ],
            bugs: &[$((Bug::$bug, $shortest)),*],
        }
    };
}

/// In a trace, `Push*8` stands for eight events.
const SYSTEMS: [System; 6] = [
    system! { slab:
        ClearKeepsLen "Insert Clear Len",
        ClearKeepsFreeList "Insert*2 Remove Clear Insert",
        TrimKeepsFreeList "Insert*2 Remove*2 Insert",
        GrowthLosesEntry "Insert*17 Get",
    },
    system! { cache:
        UpdateEvicts "Put*5 Get",
        GetDoesNotRefresh "Put*4 Get Put Get",
        UpdateDoesNotRefresh "Put*6 Get",
        RemoveKeepsRank "Put Remove Put*5 Get",
    },
    system! { ring:
        FullLooksEmpty "Push*8 Pop",
        ContentsStopAtWrap "Push*8 Pop Push Contents",
        HeadDoesNotWrap "Push*8 Pop*8 Push Pop",
    },
    system! { pool:
        FailureLeaksPlace "Take Fail Take*4",
        FailureKeepsExhausted "Take*4 Fail Take",
        WornConnectionIsLent "Take Query*5 Give Take Query",
    },
    system! { locks:
        StripesCollide "Lock*2",
        UnlockSpoilsOrder "Lock*3 Unlock*2",
        AcceptsSecondUnlock "Lock Unlock*2",
        AcceptsWriteAfterDowngrade "Lock Downgrade Write",
    },
    system! { orders:
        RefundNeedsLastPayment "Create*2 Pay*2 Cancel Refund",
        FullManifestLosesOrder "Create*5 Pay*5 Ship*5 Deliver",
        AcceptsCancelAfterShip "Create Pay Ship Cancel",
        AcceptsSecondRefundOfReturn "Create Pay Ship Deliver Recall Refund*2",
    },
];

/// The trials of one side on one bug.
struct Summary {
    /// The median. A miss counts as all its cases, which flatters the side that misses.
    cases: u32,
    misses: usize,
    /// Ascending.
    lengths: Vec<usize>,
    time: Duration,
}

impl Summary {
    fn of(side: fn(u64) -> Trial, seeds: u64) -> Summary {
        let trials: Vec<Trial> = (0..seeds).map(side).collect();
        let lengths = sorted(trials.iter().filter_map(|trial| trial.shrunk));
        Summary {
            cases: sorted(trials.iter().map(|trial| trial.cases))[trials.len() / 2],
            misses: trials.len() - lengths.len(),
            lengths,
            time: sorted(trials.iter().map(|trial| trial.time))[trials.len() / 2],
        }
    }

    fn shrunk(&self) -> String {
        let median = self.lengths.get(self.lengths.len() / 2);
        let both = median.zip(self.lengths.last());
        both.map_or("none".to_owned(), |(median, worst)| format!("{median} ({worst})"))
    }

    fn millis(&self) -> String {
        format!("{:.1}", self.time.as_secs_f64() * 1e3)
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}

fn events(trace: &str) -> usize {
    let times = |part: &str| part.split_once('*').map_or(Ok(1), |(_, times)| times.parse());
    trace.split(' ').map(|part| times(part).expect("a number follows each star")).sum()
}

/// The lines that are neither blank nor comments.
fn lines(source: &str) -> usize {
    source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count()
}

fn pair<T, U: ToString>(sides: &[T; 2], show: impl Fn(&T) -> U) -> String {
    sides.each_ref().map(|side| show(side).to_string()).join(" / ")
}

fn hunt(filter: &str, seeds: u64) {
    println!("| System | Bug | Cases | Misses | Shortest | Shrunk (worst) | Time, ms |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    let mut rows = Vec::new();
    for System { name, sides, bugs, .. } in &SYSTEMS {
        for &(bug, shortest) in *bugs {
            if !format!("{name} {bug:?}").contains(filter) {
                continue;
            }
            plant(Some(bug));
            let row = sides.map(|side| Summary::of(side, seeds));
            let shortest = events(shortest);
            println!(
                "| {name} | `{bug:?}` | {} | {} | {shortest} | {} | {} |",
                pair(&row, |side| side.cases),
                pair(&row, |side| side.misses),
                pair(&row, Summary::shrunk),
                pair(&row, Summary::millis),
            );
            let least = row.iter().filter_map(|side| side.lengths.first()).min();
            assert!(least.is_none_or(|&least| least >= shortest), "{bug:?} has a shorter trace");
            rows.push((shortest, row));
        }
    }
    println!("\n| Over {} bugs and {seeds} seeds | Ours | Theirs |\n|---|--:|--:|", rows.len());
    let total = |title: &str,
                 figure: &dyn Fn(usize, &Summary) -> f64,
                 show: &dyn Fn(f64) -> String| {
        let sum = |side: usize| rows.iter().map(|(least, row)| figure(*least, &row[side])).sum();
        println!("| {title} | {} | {} |", show(sum(0)), show(sum(1)));
    };
    let mean = |logs: f64| format!("{:.1}", (logs / rows.len() as f64).exp());
    let whole = |sum: f64| sum.to_string();
    let longer =
        |least, side: &Summary| side.lengths.iter().filter(|&&len| len > least).count() as f64;
    total("Cases, geometric mean", &|_, side| f64::from(side.cases).ln(), &mean);
    total("Runs that miss the bug", &|_, side| side.misses as f64, &whole);
    total("Runs that end above the shortest length", &longer, &whole);
    total("Time in ms, geometric mean", &|_, side| (side.time.as_secs_f64() * 1e3).ln(), &mean);
}

fn pass_correct_systems(filter: &str, seeds: u64) {
    plant(None);
    println!("\n| Correct system | Lines | Time for {CASES} cases, ms |\n|---|--:|--:|");
    for System { name, sides, sources, .. } in SYSTEMS.iter().filter(|s| s.name.contains(filter)) {
        let row = sides.map(|side| Summary::of(side, seeds));
        assert!(row.iter().all(|side| side.lengths.is_empty()), "the correct {name} fails");
        println!("| {name} | {} | {} |", pair(sources, |s| lines(s)), pair(&row, Summary::millis));
    }
}

fn main() {
    let mut args = std::env::args().skip(1);
    let filter = args.next().unwrap_or_default();
    let seeds = args.next().map_or(50, |seeds| seeds.parse().expect("SEEDS is a number")).max(1);
    // The tests fail by panicking, thousands of times. Only this file's own panics are news.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let is_own =
            |file: &str| file == file!() || file.ends_with("trial.rs") || file.ends_with("twin.rs");
        if panic.location().is_some_and(|place| is_own(place.file())) {
            report(panic);
        }
    }));
    hunt(&filter, seeds);
    pass_correct_systems(&filter, seeds);
    let programs = [include_str!("../../../../examples/slab.rs"), include_str!("twin.rs")];
    println!("\nLines of examples/slab.rs and its twin: {}", pair(&programs, |s| lines(s)));
    twin::main();
}
