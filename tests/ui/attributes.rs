// Attributes and names that cannot work.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A, #[cfg(test)] B }
    alphabet Reserved { Self, "two words" }

    #[allow(implied_rules)]
    #[budget(seconds = 10)]
    formula F: Ab {
        #[cfg(test)]
        rule some: exists|x| A(x);
    }

    include "missing.pia";
}

fn main() {}
