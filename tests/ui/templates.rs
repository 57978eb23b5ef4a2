// Faults in templates, in abbreviations outside formulas, and in extension.

use pebble_intervals::fo2;

fo2! {
    alphabet Ab { A, B }
    alphabet Cd { C, D }

    let some[P] = exists|x| P(x);
    let some_c = exists|x| C(x);
    let pairs[P] = each value matches "(P Q)*";
    let endless[P] = !endless[P | A];
    let D(x) = true;

    formula CALLS: Ab {
        rule few: some;
        rule many: some[A, B];
        rule unknown: some[Z];
        rule misspelled: soem[A];
        rule early: late;
    }
    let late = true;

    formula LETTERS: Ab {
        rule outer: some_c;
        rule pattern: pairs[A];
    }
    formula TAKEN: Cd { rule which: exists|x| D(x); }

    formula BASE: Ab { rule has_a: some[A]; }
    formula OTHER: Ab { rule has_a: some[A | B]; }
    formula TWICE: Ab { use BASE; use OTHER; }
    formula FOREIGN: Cd { use BASE; }
    formula FOREIGN_SENTENCE: Cd { rule not: !BASE; }
    formula ITSELF: Ab { use ITSELF; }
    formula CONFLICT: Ab { use BASE; rule no_a: !some[A]; }
    formula IMPLIED: Ab { use BASE; rule any: some[A | B]; }
}

fo2! {
    alphabet Ef { E, F }
    let unused(x) = E(x);
}

fn main() {}
