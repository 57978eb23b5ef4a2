//! Coverage and the controls of samples, through the macros and a derived enum.

use pebble_intervals::{Alphabet, fo2};

#[derive(Alphabet, Clone, Debug, PartialEq)]
enum Op {
    Insert(#[pia(value)] u8),
    Get(#[pia(value)] u8),
    Remove(#[pia(value)] u8),
}

fo2! {
    use Op;

    machine SLOT: Op {
        start free;
        accept free, taken;
        free -> taken: Insert;
        taken -> taken: Get;
        taken -> free: Remove;
    }

    formula SLAB: Op {
        let inserted(e) = exists|i| Insert(i) && i.value == e.value && i < e;
        rule life: each value matches SLOT;
        #[allow(implied_rule)]
        rule known: forall|e| (Get(e) ==> inserted(e)) && (Remove(e) ==> inserted(e));
    }

    fixtures ALL = covering_models(SLAB);
    fixtures SOME = samples(SLAB, len = 30, count = 5, values = 2, weight(Get) = 0, weight(Remove) = 0.5);
}

#[test]
fn covering_fixtures_leave_out_nothing() {
    assert!(ALL.iter().all(|trace| SLAB.holds_for(trace)));
    assert!(SLAB.coverage(ALL.iter()).is_complete());
    assert!(!SLAB.coverage(&ALL[1..]).is_complete());
}

#[test]
fn a_report_finds_the_letter_that_samples_leave_out() {
    let coverage = SLAB.coverage(SOME.iter());
    let missing: Vec<_> =
        coverage.missing().map(|goal| format!("{}, {goal}", goal.rule())).collect();
    assert_eq!(missing, ["life, in state taken: Get", "known, premise: exists|x| Get(x)"]);
}

#[test]
fn different_states_have_different_descriptions() {
    fo2! {
        alphabet Wire { Send, Ack }
        machine ACKED: Wire {
            start idle;
            accept done;
            idle -> idle: Send | Ack;
            idle -> last: Send;
            last -> done: Ack;
        }
        formula GUESSED: Wire { rule life: each value matches ACKED; }
        formula LONG: Wire { rule life: each value matches "Send Ack{14} Send | Ack{15}"; }
    }
    let goals = |formula: &pebble_intervals::Formula<Wire>| -> Vec<String> {
        let coverage = formula.coverage([[(Wire::Send, 1), (Wire::Ack, 1)]]);
        coverage.missing().map(|goal| goal.to_string()).collect()
    };
    assert!(goals(&GUESSED).contains(&"in state idle, after Ack: Send".to_owned()));
    for goals in [goals(&GUESSED), goals(&LONG)] {
        let distinct: std::collections::BTreeSet<_> = goals.iter().collect();
        assert_eq!(distinct.len(), goals.len(), "{goals:?}");
    }
}
