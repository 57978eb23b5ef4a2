// Fixtures that cannot be made.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A = 'a', B = 'b' }
    automaton EVEN: Ab = regex("(..)*");

    fixtures KIND = word(EVEN, max_len = 2);
    fixtures OPTION = words(EVEN, maxlen = 2);
    fixtures ENDLESS = words(EVEN);
    fixtures BOTH = words(EVEN, len = 2, max_len = 4);
    fixtures UNSIZED = samples(EVEN, count = 3);
    fixtures RULES = violations(EVEN);
    fixtures ODD = samples(EVEN, len = 3, count = 1);
    fixtures HUGE = samples(EVEN, len = 1000, count = 1000);
    fixtures NESTED = words(ODD, count = 1);
    fixtures CROSSED = words(EVEN, min_len = 4, max_len = 2);
    fixtures TWICE = words(EVEN, len = 2, len = 4);
    fixtures SEED = samples(EVEN, len = 2, count = 1, seed = 18446744073709551616);
}

fn main() {
    for word in KIND.iter().chain(ODD) {
        assert!(EVEN.accepts(word));
    }
}
