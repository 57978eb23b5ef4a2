//! Checking traces and logs, beside hand-written checkers and DuckDB.
//!
//! `cargo run --release -p pia-bench --bin logs [FILTER]` prints the tables of `docs/logs.md`.

mod duckdb;
mod traces;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use peak_alloc::PeakAlloc;
use pebble_intervals::log::{Log, Options};
use pebble_intervals::syntax::Spec;
use pebble_intervals::verify::{Hashed, Report, Verdict};
use pebble_intervals::{Budget, Formula, Letter};
use pia_bench::best_of;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

type Trace = Vec<(Letter, u64)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Opaque(u64);

struct Workload {
    name: &'static str,
    formula: &'static str,
    trace: fn(usize) -> Vec<(usize, u64)>,
    by_hand: fn(&[(Letter, u64)]) -> Vec<bool>,
    query: Option<&'static str>,
}

const SLAB: &str = r#"
alphabet Slot { Insert, Get, Remove, #[keyless] Len }
formula SLAB: Slot {
    rule lifecycle: each value matches "(Insert Get* Remove)* (Insert Get*)?";
}
"#;

const WORKLOADS: [Workload; 5] = [
    Workload {
        name: "`FILES`, handles from a counter",
        formula: "FILES",
        trace: |len| traces::files(len, |count| count),
        by_hand: traces::check_files,
        query: Some(duckdb::FILES),
    },
    Workload {
        name: "`FILES`, random 63-bit handles",
        formula: "FILES",
        trace: |len| traces::files(len, |count| fastrand::Rng::with_seed(count).u64(..1 << 63)),
        by_hand: traces::check_files,
        query: Some(duckdb::FILES),
    },
    Workload {
        name: "`ELECTION`",
        formula: "ELECTION",
        trace: traces::election,
        by_hand: traces::check_election,
        query: Some(duckdb::ELECTION),
    },
    Workload {
        name: "`SLAB`, 1,000 keys in use",
        formula: "SLAB",
        trace: |len| traces::slab(len, 1000),
        by_hand: traces::check_slab,
        query: None,
    },
    Workload {
        name: "`SLAB`, up to a million keys in use",
        formula: "SLAB",
        trace: |len| traces::slab(len, 1_000_000),
        by_hand: traces::check_slab,
        query: None,
    },
];

/// Our time, the other side's if it is there, and our peak bytes.
struct Measure(Duration, Option<Duration>, usize);

fn main() -> io::Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let specs = [include_str!("../../../../tests/cases/formulas.pia"), SLAB]
        .map(|text| Spec::parse(text).unwrap());
    let csv = std::env::temp_dir().join(format!("pia-bench-{}.csv", std::process::id()));
    let version = duckdb::version();
    let mut in_memory = Vec::new();
    let mut from_csv = Vec::new();
    for workload in WORKLOADS.iter().filter(|workload| workload.name.contains(&filter)) {
        let formula = specs.iter().find_map(|spec| spec.formula(workload.formula)).unwrap();
        let bench = Bench { workload, formula, csv: &csv, has_duckdb: version.is_some() };
        bench.compare_answers()?;
        let [short, long] =
            [(1_000_000, 9), (10_000_000, 3)].map(|(len, rounds)| bench.measure(len, rounds));
        let short = short?;
        let long = long?;
        in_memory.extend(rows(workload.name, &short[0], &long[0]));
        in_memory.extend(rows("The same, with `Ord` alone", &short[1], &long[1]));
        in_memory.extend(rows("The same, with `Hashed`", &short[2], &long[2]));
        from_csv.extend(rows(workload.name, &short[3], &long[3]));
        fs::remove_file(&csv)?;
    }
    let peer = version.map_or("DuckDB (not installed)".to_owned(), |v| format!("DuckDB {v}"));
    for (ours, theirs, rows) in [("`holds`", "By hand", in_memory), ("From CSV", &peer, from_csv)] {
        println!("| Trace | Events | {ours} | {theirs} | Ratio | Growth | Bytes an event |");
        println!("|---|---|--:|--:|--:|--:|--:|\n{}\n", rows.join("\n"));
    }
    Ok(())
}

fn rows(name: &str, short: &Measure, long: &Measure) -> [String; 2] {
    let millis = |time: Duration| format!("{:.1} ms", 1000.0 * time.as_secs_f64());
    let growth = format!("{:.1}×", long.0.div_duration_f64(short.0));
    [(name, "10⁶", 1e6, short, ""), ("", "10⁷", 1e7, long, &growth)].map(
        |(name, events, len, measure, growth)| {
            let &Measure(ours, theirs, bytes) = measure;
            let ratio = theirs
                .map_or(String::new(), |theirs| format!("{:.2}", ours.div_duration_f64(theirs)));
            let ours = millis(ours);
            let theirs = theirs.map_or(String::new(), millis);
            let bytes = bytes as f64 / len;
            format!("| {name} | {events} | {ours} | {theirs} | {ratio} | {growth} | {bytes:.0} |")
        },
    )
}

struct Bench<'a> {
    workload: &'a Workload,
    formula: &'a Formula,
    csv: &'a Path,
    has_duckdb: bool,
}

impl Bench<'_> {
    fn trace(&self, len: usize) -> Trace {
        let letters: Vec<Letter> = self.formula.alphabet().letters().collect();
        (self.workload.trace)(len)
            .into_iter()
            .map(|(letter, value)| (letters[letter], value))
            .collect()
    }

    fn save(&self, trace: &Trace) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(self.csv)?);
        writeln!(file, "letter,value")?;
        for (letter, value) in trace {
            writeln!(file, "{},{value}", self.formula.alphabet().name_of(letter))?;
        }
        file.flush()
    }

    /// What `pia verify` does once it has the formula.
    fn verify_csv(&self) -> Report {
        let file = File::open(self.csv).unwrap();
        let budget = Budget::default();
        let log = Log::read(file, self.formula, &Options::default(), &budget).unwrap();
        log.verify(Report::SHOWN, &budget).unwrap()
    }

    fn ask_duckdb(&self, rounds: usize) -> Option<(Duration, Vec<bool>)> {
        let alphabet = self.formula.alphabet();
        let letters: Vec<&str> =
            alphabet.letters().map(|letter| alphabet.name_of(&letter)).collect();
        let query = self.workload.query.filter(|_| self.has_duckdb)?;
        Some(duckdb::check(self.csv, &letters, query, rounds))
    }

    /// The three sides must give the same verdicts, rule by rule, also on damaged traces.
    fn compare_answers(&self) -> io::Result<()> {
        let mut rng = fastrand::Rng::with_seed(3);
        for round in 0..2000 {
            let mut trace = self.trace(30);
            for _ in 0..rng.usize(..4) {
                let [to, letter, value] = [(); 3].map(|()| rng.usize(..trace.len()));
                trace[to] = (trace[letter].0, trace[value].1);
            }
            let verdicts: Vec<bool> =
                self.formula.verify(&trace).verdicts().iter().map(Verdict::holds).collect();
            assert_eq!((self.workload.by_hand)(&trace), verdicts, "{trace:?}");
            if round < 10 {
                self.save(&trace)?;
                assert!(self.ask_duckdb(1).is_none_or(|answer| answer.1 == verdicts), "{trace:?}");
            }
        }
        Ok(())
    }

    /// In memory with integers, with values that are compared and that are hashed, and from CSV.
    fn measure(&self, len: usize, rounds: usize) -> io::Result<[Measure; 4]> {
        let trace = self.trace(len);
        let opaque: Vec<_> = trace.iter().map(|&(letter, value)| (letter, Opaque(value))).collect();
        let by_hand = || !(self.workload.by_hand)(&trace).contains(&false);
        let in_memory = beside(rounds, || self.formula.holds(&trace), by_hand);
        let compared = beside(rounds.div_ceil(2), || self.formula.holds(&opaque), by_hand);
        let hashed = || self.formula.holds_for(opaque.iter().copied().map(Hashed));
        let hashed = beside(rounds, hashed, by_hand);
        self.save(&trace)?;
        let (time, bytes) = time_and_memory(rounds, || assert!(self.verify_csv().holds()));
        let duckdb = self.ask_duckdb(rounds.div_ceil(3).max(2));
        assert!(duckdb.as_ref().is_none_or(|answer| !answer.1.contains(&false)));
        Ok([in_memory, compared, hashed, Measure(time, duckdb.map(|answer| answer.0), bytes)])
    }
}

fn time_and_memory(rounds: usize, work: impl FnMut()) -> (Duration, usize) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    (best_of(rounds, work), HEAP.peak_usage().saturating_sub(before))
}

/// The two sides take turns, so that other load on the machine falls on both.
fn beside(rounds: usize, ours: impl Fn() -> bool, theirs: impl Fn() -> bool) -> Measure {
    let mut best = [Duration::MAX; 2];
    let mut peak = 0;
    for _ in 0..rounds {
        let (time, bytes) = time_and_memory(1, || assert!(ours()));
        best = [best[0].min(time), best[1].min(best_of(1, || assert!(theirs())))];
        peak = bytes;
    }
    Measure(best[0], Some(best[1]), peak)
}
