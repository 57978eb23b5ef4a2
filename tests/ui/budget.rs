// What the budget does not decide.

#![deny(warnings)]

use pebble_intervals::pia;

pia! {
    pub alphabet Ab { A, B }

    #[budget(steps = 10)]
    pub formula HARD: Ab {
        rule some: exists|x| A(x);
        rule later_b: forall|x| A(x) ==> exists|y| B(y) && x < y;
    }

    #[budget(steps = 10)]
    assert HARD implies exists|x| B(x);

    #[budget(steps = 10)]
    automaton BUILT: Ab = star(HARD);

    #[budget(steps = 10)]
    fixtures BROKEN = violations(HARD);
}

fn main() {}
