use pebble_intervals::{Alphabet, fo2};

#[derive(Debug, PartialEq, Alphabet)]
enum Op {
    Submit { #[pia(value)] job: u32, command: String },
    Start(#[pia(value)] u32),
    Finish(#[pia(value)] u32),
    Status,
}

fo2! {
    use Op;
    formula RUNNER: Op {
        rule lifecycle: each value matches "Submit (Start Finish?)?";
        rule numbered: forall|a, b| Submit(a) && Submit(b) && a < b ==> a.value < b.value;
        rule in_order: forall|a, b| Start(a) && Start(b) && a < b ==> a.value < b.value;
    }
    assert RUNNER accepts "Submit:1 Submit:2 Start:1 Status Finish:1";
    assert RUNNER rejects "Submit:1 Submit:2 Start:2 Start:1";
}

fo2! {
    use RUNNER;
    assert RUNNER implies forall|s, f| Start(s) && Finish(f) && f < s ==> f.value < s.value;
}

use pebble_intervals::fixtures::strategy;
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::seeded())] // Not shown.
    #[test]
    #[should_panic(expected = "ops = [\n    Submit {\n        job: 0,\n        command: \"\",\n    },\n    Submit {\n        job: 1,\n        command: \"\",\n    },\n    Start(\n        0,\n    ),\n    Start(\n        1,\n    ),\n    Finish(\n        0,\n    ),\n]")] // Not shown.
    fn a_started_job_can_finish(ops in strategy::events::<Op>(&RUNNER, 1..50)) {
        let mut running = None;
        for op in ops {
            match op {
                Op::Start(job) => running = Some(job),
                Op::Finish(job) => prop_assert_eq!(running.take(), Some(job)),
                Op::Submit { .. } | Op::Status => {}
            }
        }
    }
}

#[test]
fn a_job_starts_once() {
    let recorded = [Op::Submit { job: 41, command: "make".into() }, Op::Start(41), Op::Start(41)];
    let report = RUNNER.check(&recorded).unwrap_err().to_string();
    assert!(report.contains("trace[2] (Start) follows Submit, Start; expected Finish"));
}
