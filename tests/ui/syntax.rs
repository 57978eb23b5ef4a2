// Syntax errors: the parser goes on after each.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A = 'a' B = 2, C = "" }
    alphabet Cd { C, D }

    automata TYPO: Cd {
        initial s;
        pebbles p
        accept s;
        s -> s: reads C;
        s -> s p reads C;
        loop forever;
    }

    formula UNNAMED: Cd {
        forall|x| C(x);
        rule open: forall|x| C(x) &&;
        rule unended: exists|x| D(x)
        rule last: true;
    }

    formula HEADLESS { }
    formula SHORT: Cd = true;
    fixtures TABLE: Cd;
    assert TYPO accepts CD;
    assert TYPO is empty;
}

fn main() {}
