//! Failures shrink to a shortest trace within proptest's default limit, also where no removal
//! alone leads there.

use std::cell::Cell;
use std::collections::BTreeSet;

use pebble_intervals::fixtures::{Controls, strategy};
use pebble_intervals::{Alphabet, Budget, fo2};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

use self::Op::{Clear, Close, Open, Write};

#[derive(Clone, Copy, Debug, PartialEq, Alphabet)]
enum Op {
    Open(#[pia(value)] u8),
    Write(#[pia(value)] u8, u8),
    Close(#[pia(value)] u8),
    #[pia(resets)]
    Clear,
}

fo2! {
    use Op;
    formula FILES: Op { rule life: each value matches "(Open Write* Close)* (Open Write*)?"; }
}

/// What the first failure among so many cases shrinks to.
fn minimal<S: Strategy>(
    seed: u8,
    cases: u32,
    traces: &S,
    fails: impl Fn(&S::Value) -> bool,
) -> S::Value {
    let config =
        Config { failure_persistence: None, cases, max_shrink_iters: 1024, ..Config::default() };
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let outcome = TestRunner::new_with_rng(config, rng).run(traces, |trace| {
        prop_assert!(!fails(&trace));
        Ok(())
    });
    let Err(TestError::Fail(_, trace)) = outcome else { panic!("no failure: {outcome:?}") };
    trace
}

/// The same for traces of `FILES`. Each trace on the way must keep its rules.
fn shrunk(
    seed: u8,
    traces: &impl Strategy<Value = Vec<Op>>,
    fails: impl Fn(&[Op]) -> bool,
) -> Vec<Op> {
    let all_valid = Cell::new(true);
    let ops = minimal(seed, 2000, traces, |ops| {
        all_valid.set(all_valid.get() && FILES.holds_for(ops));
        fails(ops)
    });
    assert!(all_valid.get());
    ops
}

#[track_caller]
fn assert_shrinks_to(shortest: usize, fails: impl Fn(&[Op]) -> bool) {
    let traces = strategy::events::<Op>(&FILES, 0..80);
    for seed in 0..6 {
        let ops = shrunk(seed, &traces, &fails);
        assert_eq!(ops.len(), shortest, "seed {seed}: {ops:?}");
    }
}

/// The number of open files after each event.
fn loads(ops: &[Op]) -> impl Iterator<Item = usize> {
    ops.iter().scan(0, |load, op| {
        *load = match op {
            Open(_) => *load + 1,
            Write(..) => *load,
            Close(_) => *load - 1,
            Clear => 0,
        };
        Some(*load)
    })
}

fn opens(ops: &[Op]) -> usize {
    ops.iter().filter(|op| matches!(op, Open(_))).count()
}

#[test]
fn lives_get_keys_of_their_own_and_resets_go() {
    assert_shrinks_to(5, |ops| opens(ops) >= 5);
}

#[test]
fn whole_lives_of_a_reused_key_go() {
    let reused = |ops: &[Op], key| ops.iter().filter(|&&op| op == Open(key)).count() >= 3;
    assert_shrinks_to(5, |ops| ops.iter().any(|&op| matches!(op, Open(key) if reused(ops, key))));
}

#[test]
fn two_keys_merge_to_save_an_open() {
    assert_shrinks_to(7, |ops| ops.iter().filter(|op| matches!(op, Write(..))).count() >= 6);
}

#[test]
fn one_event_takes_the_place_of_a_detour() {
    fo2! {
        alphabet Step { Pay, Ship, Deliver, Recall, Cancel, Refund, A, B, C, D, E, F, G, H, I, J }
        formula ORDERS: Step {
            rule life: each value matches
                "Pay (Ship Deliver Recall | Cancel) Refund | (A B C D E F G H I J)*";
        }
    }
    for seed in 0..20 {
        let trace = minimal(seed, 256, &strategy::models(&ORDERS, 0..11), |trace| {
            trace.letters().filter(|&&step| step == Step::Refund).count() >= 2
        });
        assert_eq!(trace.len(), 6, "seed {seed}: {trace:?}");
    }
}

#[test]
fn keys_and_events_change_places() {
    // A sorted table that `swap_remove` spoils. Which searches then go astray depends on the order.
    assert_shrinks_to(5, |ops| {
        let mut open = Vec::new();
        ops.iter().any(|&op| {
            let (Open(key) | Write(key, _) | Close(key)) = op else {
                open.clear();
                return false;
            };
            let below = open.iter().take_while(|&&other| other < key).count();
            match (op, open.get(below) == Some(&key)) {
                (Open(_), false) => open.insert(below, key),
                (Write(..), true) => {}
                (Close(_), true) => _ = open.swap_remove(below),
                _ => return true,
            }
            false
        })
    });
}

#[test]
fn fields_stay_with_their_events_and_shrink_last() {
    let fails = |ops: &[Op]| {
        let large = ops.iter().position(|op| matches!(op, Write(_, 200..)));
        large.is_some_and(|at| ops[at..].iter().any(|op| matches!(op, Write(_, 50..100))))
    };
    for seed in 0..6 {
        let ops = shrunk(seed, &strategy::events::<Op>(&FILES, 0..80), fails);
        assert_eq!(ops, [Open(0), Write(0, 200), Write(0, 50)]);
    }
}

#[test]
fn candidates_keep_the_controls() {
    let controls = Controls::default().with_overlap(2).with_values(3).with_weight("Clear", 0);
    let traces = strategy::events::<Op>(&FILES, 0..80).with_controls(&controls);
    for seed in 0..6 {
        let kept = Cell::new(true);
        let ops = shrunk(seed, &traces, |ops| {
            let keys =
                ops.iter().filter_map(|op| if let Open(key) = op { Some(key) } else { None });
            let few = keys.collect::<BTreeSet<_>>().len() <= 3 && loads(ops).all(|load| load <= 2);
            kept.set(kept.get() && few && !ops.contains(&Clear));
            opens(ops) >= 5
        });
        assert!(kept.get());
        assert_eq!(ops.len(), 8, "{ops:?}");
    }
}

#[test]
fn a_long_trace_shrinks_within_a_small_budget() {
    let budget = Budget::default().with_steps(3_000_000);
    let traces = strategy::events::<Op>(&FILES, 0..4000).with_budget(&budget);
    let first = Cell::new(None);
    let ops = shrunk(1, &traces, |ops| {
        let fails = (first.get().is_some() || ops.len() > 3000) && loads(ops).any(|load| load >= 6);
        first.set(first.get().or(fails.then_some(ops.len())));
        fails
    });
    assert_eq!(ops.len(), 6, "from {:?}", first.get());
}
