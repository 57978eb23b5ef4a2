//! Rules for file handles find a bug in a handle table, and proptest shrinks it to six events.
//!
//! ```sh
//! cargo run --example planted_bug
//! ```

use pebble_intervals::fixtures::strategy;
use pebble_intervals::{Alphabet, fo2};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

type Handle = u16;

/// What a client does with a file.
#[derive(Clone, Copy, Debug, PartialEq, Alphabet)]
enum Op {
    Open(#[pia(value)] Handle),
    Read(#[pia(value)] Handle),
    Close(#[pia(value)] Handle),
}

fo2! {
    use Op;

    /// A handle can be opened again once it is closed.
    formula FILES: Op {
        rule lifecycle: each value matches "(Open Read* Close)* (Open Read*)?";
        rule closed: forall|o| Open(o) ==> exists|c| Close(c) && c.value == o.value && o < c;
    }
    fixtures SHORTEST = violations(FILES);
}

/// The code under test. It keeps the open handles sorted, to find them by binary search.
struct Table {
    open: Vec<Handle>,
    remove: Remove,
}

type Remove = fn(&mut Vec<Handle>, usize) -> Handle;

/// The planted bug: this is quicker than `remove`, but spoils the order.
const BUGGY: Remove = Vec::swap_remove;
const CORRECTED: Remove = Vec::remove;

impl Table {
    fn apply(&mut self, op: Op) -> Result<(), String> {
        let (Op::Open(handle) | Op::Read(handle) | Op::Close(handle)) = op;
        match (op, self.open.binary_search(&handle)) {
            (Op::Open(_), Err(place)) => self.open.insert(place, handle),
            (Op::Open(_), Ok(_)) => return Err(format!("handle {handle} is open already")),
            (_, Err(_)) => return Err(format!("handle {handle} is not open")),
            (Op::Read(_), Ok(_)) => {}
            (Op::Close(_), Ok(place)) => _ = (self.remove)(&mut self.open, place),
        }
        Ok(())
    }
}

/// Plays a trace on an empty table.
fn play(remove: Remove, trace: &[Op]) -> Result<(), String> {
    let mut table = Table { open: Vec::new(), remove };
    trace.iter().try_for_each(|&op| table.apply(op))?;
    table.open.first().map_or(Ok(()), |handle| Err(format!("handle {handle} was left open")))
}

/// A runner with a fixed seed, so that the output is the same each time.
fn runner() -> TestRunner {
    let config = Config { failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// The table must accept every trace that keeps the rules.
fn check_valid_traces(remove: Remove) -> Result<(), TestError<Vec<Op>>> {
    let traces = strategy::events::<Op>(&FILES, 0..=60);
    runner().run(&traces, |trace| play(remove, &trace).map_err(TestCaseError::fail))
}

/// It must refuse every trace that breaks a rule.
fn check_violations(remove: Remove) -> Result<(), TestError<(String, Vec<Op>)>> {
    let traces = strategy::violating_events::<Op>(&FILES, 0..=60);
    runner().run(&traces, |(rule, trace)| {
        prop_assert!(play(remove, &trace).is_err(), "`{}` is not enforced", rule);
        Ok(())
    })
}

fn main() {
    match check_valid_traces(BUGGY) {
        Err(TestError::Fail(why, trace)) => {
            println!("The buggy table refuses a valid trace: {why}\n  {trace:?}\n");
        }
        other => panic!("the bug went unnoticed: {other:?}"),
    }
    check_valid_traces(CORRECTED).expect("the corrected table accepts valid traces");
    check_violations(CORRECTED).expect("the corrected table refuses violations");
    println!("The corrected table accepts the valid traces and refuses the violations, such as:");
    for (rule, trace) in SHORTEST.iter() {
        println!("  {rule}: {trace:?}: {}", play(CORRECTED, trace).expect_err("it breaks a rule"));
    }
}

#[test]
fn the_bug_shrinks_to_three_files() {
    let Err(TestError::Fail(_, trace)) = check_valid_traces(BUGGY) else { panic!("no failure") };
    assert!(FILES.holds_for(&trace) && play(CORRECTED, &trace).is_ok());
    assert_eq!(trace.len(), 6, "{trace:?}");
}

#[test]
fn the_corrected_table_accepts_the_models_and_refuses_the_violations() {
    check_valid_traces(CORRECTED).unwrap();
    check_violations(CORRECTED).unwrap();
    assert!(SHORTEST.iter().map(|row| row.0).eq(FILES.rule_names()));
    assert!(SHORTEST.iter().all(|row| play(CORRECTED, &row.1).is_err()));
}
