//! Checking and monitoring rules with several keys and sets, beside code written by hand.
//!
//! `cargo run --release -p pia-bench --bin keys [FILTER]` prints the table of `docs/keys.md`.

mod systems;

use std::time::Duration;

use fastrand::Rng;
use pebble_intervals::Formula;
use pebble_intervals::verify::Operation;
use pia_bench::best_of;
use systems::{BOUNDED, Bounded, ByHand, LOCKS, Locks, STREAMS, Streams};

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    println!("| Rules | Events | By hand | `check` | Ratio | Monitor | Ratio |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    rows::<Locks>("`LOCKS`", &filter, &LOCKS);
    rows::<Streams>("`STREAMS`", &filter, &STREAMS);
    rows::<Bounded>("`BOUNDED`", &filter, &BOUNDED);
}

fn rows<H: ByHand>(name: &str, filter: &str, formula: &Formula<<H::Op as Operation>::Letter>)
where
    H::Op: Operation<Key: Clone>,
{
    // Both sides must refuse the same operations.
    let rng = &mut Rng::with_seed(1);
    let (mut by_hand, mut monitor) = (H::default(), formula.monitor());
    for attempt in 0..20_000 {
        let op = H::propose(rng, attempt, 4);
        assert_eq!(monitor.try_push(op).is_ok(), by_hand.push(op));
    }
    for (len, shown, rounds) in [(1_000_000, "10⁶", 9), (10_000_000, "10⁷", 3)] {
        if !format!("{name} {len}.").contains(filter) {
            continue;
        }
        let mut by_hand = H::default();
        let proposed = (0..).map(|attempt| H::propose(rng, attempt, 1000));
        let trace: Vec<H::Op> = proposed.filter(|&op| by_hand.push(op)).take(len).collect();
        let sides: [&dyn Fn() -> bool; 3] = [
            &|| {
                let mut by_hand = H::default();
                trace.iter().all(|&op| by_hand.push(op))
            },
            &|| formula.check(&trace).is_ok(),
            &|| {
                let mut monitor = formula.monitor();
                trace.iter().all(|op| monitor.push(op).is_ok()) && monitor.finish().is_ok()
            },
        ];
        // The sides take turns, so that other load on the machine falls on all.
        let mut best = [Duration::MAX; 3];
        for _ in 0..rounds {
            for (best, side) in best.iter_mut().zip(sides) {
                *best = best_of(1, || assert!(side())).min(*best);
            }
        }
        let [by_hand, check, monitor] = best.map(|time| time.as_secs_f64() * 1e9 / len as f64);
        let ours = |time: f64| format!("{time:.0} ns | {:.1}", time / by_hand);
        println!("| {name} | {shown} | {by_hand:.0} ns | {} | {} |", ours(check), ours(monitor));
    }
}
