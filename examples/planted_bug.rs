//! Rules for file handles find a bug in a handle table, and proptest shrinks it to six events.
//!
//! ```sh
//! cargo run --example planted_bug
//! ```

use std::collections::HashSet;

use pebble_intervals::fixtures::strategy;
use pebble_intervals::{Budget, fo2};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

fo2! {
    /// What a client does with a file.
    alphabet FileOp { Open, Read, Close }

    /// The value of an event is its file handle.
    formula FILES: FileOp {
        let same(x, y) = x.value == y.value;
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
        rule opened_once: forall|a, b| Open(a) && Open(b) && same(a, b) ==> a == b;
        rule closed: forall|o| Open(o) ==> exists|c| Close(c) && same(o, c);
        rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
    }
}

type Handle = u16;
type Trace = Vec<(FileOp, Handle)>;

/// The code under test. It keeps the open handles sorted, to find them by binary search.
struct Table {
    open: Vec<Handle>,
    used: HashSet<Handle>,
    remove: Remove,
}

type Remove = fn(&mut Vec<Handle>, usize) -> Handle;

/// The planted bug: this is quicker than `remove`, but spoils the order.
const BUGGY: Remove = Vec::swap_remove;
const CORRECTED: Remove = Vec::remove;

impl Table {
    fn apply(&mut self, op: FileOp, handle: Handle) -> Result<(), String> {
        match (op, self.open.binary_search(&handle)) {
            (FileOp::Open, Err(place)) if self.used.insert(handle) => {
                self.open.insert(place, handle)
            }
            (FileOp::Open, _) => return Err(format!("handle {handle} was used before")),
            (_, Err(_)) => return Err(format!("handle {handle} is not open")),
            (FileOp::Read, Ok(_)) => {}
            (FileOp::Close, Ok(place)) => _ = (self.remove)(&mut self.open, place),
        }
        Ok(())
    }
}

/// Plays a trace on an empty table.
fn play(remove: Remove, trace: &[(FileOp, Handle)]) -> Result<(), String> {
    let mut table = Table { open: Vec::new(), used: HashSet::new(), remove };
    trace.iter().try_for_each(|&(op, handle)| table.apply(op, handle))?;
    table.open.first().map_or(Ok(()), |handle| Err(format!("handle {handle} was left open")))
}

/// A runner with a fixed seed, so that the output is the same each time.
fn runner() -> TestRunner {
    let config = Config { failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// The table must accept every trace that keeps the rules.
fn check_valid_traces(remove: Remove) -> Result<(), TestError<Trace>> {
    let traces = strategy::models(&FILES, 0..=60).with_values(any::<Handle>());
    runner().run(&traces, |trace| play(remove, &trace).map_err(TestCaseError::fail))
}

/// It must refuse every trace that breaks a rule.
fn check_violations(remove: Remove) -> Result<(), TestError<(String, Trace)>> {
    let traces = strategy::violations(&FILES, 0..=60).with_values(any::<Handle>());
    runner().run(&traces, |(rule, trace)| {
        prop_assert!(play(remove, &trace).is_err(), "`{}` is not enforced", rule);
        Ok(())
    })
}

/// Each rule, its shortest violation, and the table's answer to that.
fn shortest_violations(remove: Remove) -> Vec<(&'static str, Trace, Result<(), String>)> {
    let answered = FILES.violations(&Budget::default()).filter_map(|(rule, word)| {
        let trace = word.expect("the default budget is ample")?.map_values(|rank| rank as Handle);
        let answer = play(remove, &trace);
        Some((rule, trace, answer))
    });
    answered.collect()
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
    for (rule, trace, answer) in shortest_violations(CORRECTED) {
        println!("  {rule}: {trace:?}: {}", answer.expect_err("it breaks a rule"));
    }
}

#[test]
fn the_bug_shrinks_to_three_files() {
    let Err(TestError::Fail(_, trace)) = check_valid_traces(BUGGY) else { panic!("no failure") };
    assert!(FILES.holds(&trace) && play(CORRECTED, &trace).is_ok());
    assert_eq!(trace.len(), 6, "{trace:?}");
}

#[test]
fn the_corrected_table_accepts_the_models_and_refuses_the_violations() {
    check_valid_traces(CORRECTED).unwrap();
    check_violations(CORRECTED).unwrap();
    let shortest = shortest_violations(CORRECTED);
    assert!(shortest.iter().map(|row| row.0).eq(FILES.rule_names()));
    assert!(shortest.iter().all(|row| row.2.is_err()));
}
