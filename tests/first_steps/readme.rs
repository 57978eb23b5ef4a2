use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

#[derive(Debug, Alphabet)]
enum Op {
    Grant(#[pia(value)] u32),
    Write(#[pia(value)] u32, String),
    Release(#[pia(value)] u32),
}

fo2! {
    use Op;
    formula LEASES: Op {
        rule lifecycle: each value matches "Grant Write* Release?";
        rule rising: forall|a, b| Grant(a) && Grant(b) && a < b ==> a.value < b.value;
        rule newest: forall|g, w| Grant(g) && Write(w) && g < w ==> g.value <= w.value;
    }
}

proptest! {
    #![proptest_config(crate::seeded())] // Not shown.
    #[test]
    #[should_panic(expected = "ops = [\n    Grant(\n        0,\n    ),\n    Grant(\n        1,\n    ),\n    Release(\n        0,\n    ),\n    Write(\n        1,\n        \"\",\n    ),\n]")] // Not shown.
    fn the_holder_can_write(ops in strategy::events::<Op>(&LEASES, 1..50)) {
        let mut holder = None;
        for op in ops {
            match op {
                Op::Grant(token) => holder = Some(token),
                Op::Write(token, text) => prop_assert_eq!(holder, Some(token), "lost {:?}", text),
                Op::Release(_) => holder = None, // The bug: the token may be an old one.
            }
        }
    }
}
