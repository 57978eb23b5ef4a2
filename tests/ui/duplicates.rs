// A duplicate points at both places.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A = 'a', B = 'b' }
    alphabet Ab { A, B }
    alphabet Cd { C = 'c', D = 'c', C }

    automaton ONE: Ab {
        pebbles p, p;
        start s;
        start t;
    }

    formula ONE: Ab {
        let same(x, x) = true;
        let same(x) = true;
        let A(x) = true;
        rule r: true;
        rule r: false;
    }
}

fn main() {
    let _ = (Ab::A, Cd::C, Cd::D, &ONE);
}
