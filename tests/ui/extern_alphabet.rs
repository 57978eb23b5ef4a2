// An extern alphabet lists exactly the variants of its enum.

use pebble_intervals::pia;

enum Op {
    Open,
    Read,
    Close,
}

pia! {
    extern alphabet Op { Open, Close }
}

pia! {
    extern alphabet Op { Open, Read, Close, Write }
}

pia! {
    extern alphabet Missing { Open }
}

fn main() {}
