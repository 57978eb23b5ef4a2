// Faults in variables and abbreviations.

use pebble_intervals::fo2;

fo2! {
    alphabet Ab { A, B }

    formula VARIABLES: Ab {
        rule unbound: forall|x| A(x) ==> B(y) && x < y;
        rule three: forall|x, y| x < y ==> exists|z| A(z) && x < z && z < y && B(y);
        rule next: forall|x| A(x) ==> exists|y| x + 1 == y;
        rule successor: forall|x| exists|y| succ(x, y);
        rule arithmetic: forall|x| exists|y| y.value == x.value + 1;
        rule constant: forall|x| x.value > 0;
        rule mixed: forall|x, y| x.value < y;
        rule field: forall|x, y| x.letter == y.letter;
        rule argument: forall|x, y| next_value(x.value, y.value);
        rule bare: forall|x| x;
    }

    formula ABBREVIATIONS: Ab {
        let early(x) = exists|y| x < y && late(y);
        let late(x) = !early(x);
        let between(x, y, z) = x < y && y < z;
        rule counts: forall|x, y| A(x, y) || early(x, y) || next_value(x);
    }

    automaton WORD: Ab = "A B";
}

fn main() {}
