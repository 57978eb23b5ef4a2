// Each warning, made an error so that it is recorded.

#![deny(warnings)]

use pebble_intervals::pia;

pia! {
    pub alphabet Abc { A, B, C }

    pub automaton WASTEFUL: Abc {
        pebbles left, right, spare;
        start begin;
        accept done;
        begin -> middle: left reads A;
        middle -> done: right reads B in left..;
        done -> done: left reads C in right..left;
        middle -> dome;
    }

    pub formula REDUNDANT: Abc {
        let same(x, y) = x.value == y.value;
        rule no_c: forall|x| !C(x);
        rule followed: forall|x| A(x) ==> exists|y| B(y) && x < y;
        rule some_b: forall|x| A(x) ==> exists|y| B(y);
        rule trivial: forall|x| x == x;
    }

    pub formula ENDLESS: Abc {
        rule more: forall|x| exists|y| x < y;
    }

    #[deny(unused_pebble)]
    pub automaton STRICT: Abc { pebbles p; start s; accept s; }
}

fn main() {}
