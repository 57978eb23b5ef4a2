//! Named keys, slices and sets, through the macros.

use pebble_intervals::syntax::Spec;
use pebble_intervals::verify::KeyedEvent;
use pebble_intervals::{Alphabet, fo2};

#[allow(dead_code)]
mod systems {
    pebble_intervals::fo2! { #[allow(warnings)] pub(crate) include "tests/cases/keys/systems.pia"; }
}

#[test]
fn an_included_file_gives_the_items_that_loading_it_gives() {
    let spec = Spec::parse(include_str!("cases/keys/systems.pia")).unwrap();
    macro_rules! compare {
        ($($name:ident)*) => {$(
            let loaded = spec.formula(stringify!($name)).unwrap();
            assert_eq!(&systems::$name.untyped(), loaded);
            assert_eq!(systems::$name.to_string(), loaded.to_string());
        )*};
    }
    compare!(LOCKS HIERARCHY STUCK STREAMS TRANSACTIONS BOUNDED PRIORITIES EDGES CURSORS ARENA);
}

fo2! {
    use systems::{EDGES, Graph, LOCKS, Sync};

    formula ONE_AT_A_TIME: Sync {
        use LOCKS;
        rule single: forall|x| Lock(x) ==> held.len(x.thread) == 0;
    }
    assert ONE_AT_A_TIME rejects "Lock(1, 7) Lock(1, 8)";
    fixtures BROKEN = violations(ONE_AT_A_TIME);

    formula UPWARD: Graph {
        use EDGES;
        rule upward: forall|e| Link(e) ==> e.from < e.to;
    }
}

#[test]
fn lists_domains_and_sets_come_along_with_an_import() {
    let lock = |thread: u8, lock| KeyedEvent::new(systems::Sync::Lock, [thread, lock]);
    assert!(ONE_AT_A_TIME.holds_for([lock(1, 7), lock(2, 8)]));
    assert!(!ONE_AT_A_TIME.holds_for([lock(1, 7), lock(1, 8)]));

    let holds = |text| {
        let word = UPWARD.alphabet().parse_data_word(text).unwrap();
        UPWARD.holds_for(word.keyed_events())
    };
    assert!(holds("Add(1) Add(2) Link(1, 2)"));
    assert!(!holds("Add(1) Add(2) Link(2, 1)") && !holds("Add(1) Link(1, 2)"));
}

#[derive(Debug, PartialEq, Alphabet)]
enum Op {
    Lock(#[pia(key = thread)] u8, Vec<u8>, #[pia(key = lock)] String),
    Unlock(#[pia(key = lock)] String, #[pia(key = thread)] u8),
}

fo2! {
    use Op;
    formula OWNED: Op {
        rule exclusive: each lock follows "(Lock Unlock)*";
        rule owner: each (thread, lock) follows "(Lock Unlock)*";
    }
    fixtures STOLEN = violations(OWNED);
}

#[test]
fn each_violation_breaks_its_rule_and_no_other() {
    assert_eq!([BROKEN.len(), STOLEN.len()], [4, 2]);
    let plain = BROKEN.iter().map(|(rule, trace)| (rule, ONE_AT_A_TIME.verify(trace)));
    let derived = STOLEN.iter().map(|(rule, trace)| (rule, OWNED.verify(trace)));
    for (rule, report) in plain.chain(derived) {
        assert!(report.broken().map(|verdict| verdict.rule()).eq([*rule]), "{report}");
    }
    assert!(
        matches!(&STOLEN[1].1[..], [Op::Lock(_, _, a), Op::Unlock(b, _)] if a == "k1" && b == "k1")
    );
}
