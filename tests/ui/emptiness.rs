// An item that accepts nothing is an error, unless an assertion says so.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A, B }

    automaton CROSSED: Ab {
        pebbles l, r, p;
        start s;
        accept v;
        s -> t: l reads A;
        t -> u: r reads A in l..;
        u -> v: p reads B in r..l;
    }
    automaton TWICE: Ab = concat(CROSSED, CROSSED);

    automaton INTENDED: Ab { start s; }
    assert INTENDED empty;

    formula ENDLESS: Ab {
        rule some: exists|x| A(x);
        rule level: forall|x, y| x.value == y.value;
        rule later_b: forall|x| A(x) ==> exists|y| B(y) && x < y;
        rule later_a: forall|x| B(x) ==> exists|y| A(y) && x < y;
    }
}

fn main() {}
