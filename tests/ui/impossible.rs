// What the theory rules out.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A = 'a', B = 'b' }
    automaton AS: Ab = star("a");
    automaton ALL: Ab = regex(".*");

    automaton BOTH: Ab = intersect(AS, ALL);
    automaton OTHERS: Ab = !AS;
    automaton REST: Ab = difference(ALL, AS);

    assert AS implies ALL;
    assert AS equivalent ALL;
    assert ALL universal;
    assert AS implies star(ALL) up to 4;
}

fn main() {}
