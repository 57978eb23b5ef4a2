//! One run of proptest, on either side.

use std::cell::Cell;
use std::time::{Duration, Instant};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

/// The cases of a run: proptest's default.
pub(crate) const CASES: u32 = 256;

pub(crate) struct Trial {
    /// The cases that ran, with the first that failed.
    pub(crate) cases: u32,
    /// The length of the trace that proptest reports, if a case failed.
    pub(crate) shrunk: Option<usize>,
    pub(crate) time: Duration,
}

pub(crate) fn ours<Op, S>(seed: u64, traces: fn() -> S, test: fn(Vec<Op>)) -> Trial
where
    S: Strategy<Value = Vec<Op>>,
{
    run(seed, traces, test, Vec::len)
}

/// What `prop_state_machine!` does with `sequential 1..100`.
pub(crate) fn theirs<Test: StateMachineTest>(seed: u64) -> Trial {
    let config = Config::default();
    run(
        seed,
        || Test::Reference::sequential_strategy(1..100),
        |(state, ops, seen)| Test::test_sequential(config.clone(), state, ops, seen),
        |(_, ops, _)| ops.len(),
    )
}

fn run<S: Strategy>(
    seed: u64,
    strategy: impl Fn() -> S,
    test: impl Fn(S::Value),
    len: impl Fn(&S::Value) -> usize,
) -> Trial {
    let start = Instant::now();
    let mut bytes = [0; 32];
    bytes[..8].copy_from_slice(&seed.to_le_bytes());
    let config = Config { cases: CASES, failure_persistence: None, ..Config::default() };
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
    let started = Cell::new(0);
    let passed = Cell::new(0);
    let cases = Cell::new(0);
    let outcome = TestRunner::new_with_rng(config, rng).run(&strategy(), |value| {
        // Once a call has panicked, the others are shrinking.
        cases.set(cases.get() + u32::from(started.get() == passed.get()));
        started.set(started.get() + 1);
        test(value);
        passed.set(passed.get() + 1);
        Ok(())
    });
    let shrunk = match outcome {
        Ok(()) => None,
        Err(TestError::Fail(_, value)) => Some(len(&value)),
        Err(TestError::Abort(why)) => panic!("proptest gave up: {why}"),
    };
    Trial { cases: cases.get(), shrunk, time: start.elapsed() }
}
