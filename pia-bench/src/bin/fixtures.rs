//! Times sampling and enumeration, and prints the tables of docs/fixtures.md.
//!
//! An argument keeps only the rows whose name contains it.

use std::collections::HashSet;
use std::time::Duration;

use pebble_intervals::syntax::Spec;
use pebble_intervals::{Budget, Item};
use pia_bench::best_of;

const CASES: [&str; 2] = [
    include_str!("../../../tests/cases/automata.pia"),
    include_str!("../../../tests/cases/formulas.pia"),
];

fn item(name: &str) -> Item {
    let found = CASES.iter().find_map(|text| Spec::parse(text).unwrap().item(name).cloned());
    found.expect("the cases have it")
}

fn millis(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

/// The time for one sample, with getting ready, as the mean over some seeds.
fn sampling_time(item: &Item, len: usize) -> Duration {
    const SEEDS: u64 = 8;
    let budget = Budget::default();
    let drawn = |seed| match item.formula() {
        Some(formula) => Some(formula.sample_models(len, seed, &budget).unwrap()?.next()?.len()),
        None => Some(item.automaton().sample_words(len, seed, &budget).unwrap()?.next()?.len()),
    };
    let time = |seed| best_of(3, || assert_eq!(drawn(seed), Some(len)));
    (0..SEEDS).map(time).sum::<Duration>() / SEEDS as u32
}

fn sampling(wanted: &dyn Fn(&str) -> bool) {
    println!("| Item | 10⁴ letters | 10⁵ letters | 10⁶ letters | 10⁵ / 10⁴ | 10⁶ / 10⁵ |");
    println!("|---|---:|---:|---:|---:|---:|");
    for name in
        ["DYCK", "COPY", "FILES", "FIFO", "ELECTION"].into_iter().filter(|name| wanted(name))
    {
        let item = item(name);
        // The words of `COPY` have odd lengths.
        let times = [10_000, 100_000, 1_000_000]
            .map(|len| sampling_time(&item, len + usize::from(name == "COPY")));
        let [low, high] = [0, 1].map(|step| times[step + 1].div_duration_f64(times[step]));
        println!("| `{name}` | {} | {low:.1} | {high:.1} |", times.map(millis).join(" | "));
    }
}

fn variety(wanted: &dyn Fn(&str) -> bool) {
    println!(
        "| Formula | Distinct data words | Distinct letter sequences | Values: fewest, median, most |"
    );
    println!("|---|---:|---:|---:|");
    for name in ["FILES", "FIFO", "ELECTION"].into_iter().filter(|name| wanted(name)) {
        let samples = item(name).formula().unwrap().sample_models(40, 1, &Budget::default());
        let mut samples: Vec<_> = samples.unwrap().unwrap().take(1000).collect();
        samples.sort_by_key(|model| model.layers());
        let letters: HashSet<Vec<_>> =
            samples.iter().map(|model| model.letters().collect()).collect();
        let distinct = samples.iter().collect::<HashSet<_>>().len();
        let values = [0, 500, 999].map(|place| samples[place].layers().to_string()).join(", ");
        println!("| `{name}` | {distinct} | {} | {values} |", letters.len());
    }
}

fn enumeration(wanted: &dyn Fn(&str) -> bool) {
    println!("| Item | Up to length | Words | Listing | Counting |");
    println!("|---|---:|---:|---:|---:|");
    let rows = [
        ("DYCK", 26),
        ("MIX", 15),
        ("COPY", 33),
        ("COUNTED", 500),
        ("SHUFFLE_SQUARE", 16),
        ("FILES", 14),
    ];
    for (name, max_len) in rows.into_iter().filter(|row| wanted(row.0)) {
        let item = item(name);
        let budget = Budget::default();
        let mut words = 0;
        let listing = best_of(2, || {
            words = item.automaton().words(..=max_len, &budget).map(Result::unwrap).count()
        });
        let counting = best_of(2, || {
            let counts = item.automaton().count_words(..=max_len, &budget);
            let total: Option<u128> = counts.map(|row| row.unwrap().1.to_u128()).sum();
            assert_eq!(total, Some(words as u128));
        });
        println!("| `{name}` | {max_len} | {words} | {} | {} |", millis(listing), millis(counting));
    }
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    for table in [sampling, variety, enumeration] {
        table(&|name| name.contains(&filter));
        println!();
    }
}
