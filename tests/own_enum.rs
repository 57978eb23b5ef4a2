//! A user's tests of their own enum, with the rules of another crate.

#![deny(warnings)]

use std::collections::HashMap;
use std::error::Error;

use pebble_intervals::fixtures::strategy;
use pebble_intervals::{Alphabet, fo2};
use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};
use rules::SLAB;
use rules::ops::Op::{self, Clear, Get, Insert, Len, Remove};

fo2! {
    use rules::SLAB;
    use rules::ops::Op;

    formula DRAINED: Op {
        use SLAB;
        rule removed: forall|i| Insert(i) ==> exists|r| Remove(r) && r.value == i.value && i < r;
    }
    assert DRAINED implies each value matches "(Insert Remove)*";

    fixtures GOOD = samples(DRAINED, len = 20, count = 10, seed = 1);
    fixtures BAD = violations(DRAINED);
}

#[test]
fn a_trace_of_operations_is_checked() -> Result<(), Box<dyn Error>> {
    let mut ops = vec![Insert(7, "a".into()), Len, Clear, Insert(7, "b".into()), Remove(7)];
    SLAB.check(&ops)?;
    ops.push(Get { key: 7 });
    let report = SLAB.check(&ops).unwrap_err();
    assert_eq!(report.broken().map(|verdict| verdict.rule()).collect::<Vec<_>>(), ["lifecycle"]);
    Ok(())
}

#[test]
fn fixtures_are_operations() {
    assert_eq!((GOOD.len(), BAD.len()), (10, 2));
    assert!(GOOD.iter().all(|ops| ops.len() == 20 && DRAINED.check(ops.iter()).is_ok()));
    assert!(GOOD.iter().any(|ops| ops.iter().any(|op| matches!(op, Insert(..)))));
    for (rule, ops) in BAD.iter() {
        let report = DRAINED.check(ops.iter()).unwrap_err();
        assert!(report.broken().map(|verdict| verdict.rule()).eq([*rule]));
    }
}

#[test]
fn a_bug_shrinks_to_its_cause() {
    // The bug: `Clear` forgets to drop the entries.
    let result = TestRunner::deterministic().run(&strategy::events::<Op>(&SLAB, 1..50), |ops| {
        let mut entries = HashMap::new();
        for op in ops {
            match op {
                Insert(key, text) => prop_assert!(entries.insert(key, text).is_none()),
                Remove(key) => prop_assert!(entries.remove(&key).is_some()),
                Get { key } => prop_assert!(entries.contains_key(&key)),
                Clear | Len => {}
            }
        }
        Ok(())
    });
    let Err(TestError::Fail(_, ops)) = result else { panic!("the bug went unnoticed") };
    assert_eq!(ops, [Insert(0, String::new()), Clear, Insert(0, String::new())]);
}

#[test]
fn fields_take_strategies() {
    #[derive(Clone, Debug, Alphabet)]
    enum Call {
        Open {
            #[pia(value)]
            path: String,
        },
        Read {
            #[pia(value)]
            path: String,
            #[pia(strategy = 1..=8usize)]
            bytes: usize,
        },
    }
    fo2! {
        use Call;
        formula CALLS: Call { rule opened: each value matches "Open Read*"; }
    }
    proptest!(|(calls in strategy::events::<Call>(&CALLS, 1..20))| {
        prop_assert!(CALLS.check(&calls).is_ok());
        for call in calls {
            if let Call::Read { bytes, .. } = call {
                prop_assert!((1..=8).contains(&bytes));
            }
        }
    });
}
