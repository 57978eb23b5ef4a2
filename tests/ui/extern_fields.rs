// An enum with fields takes the derive.

enum Op {
    Insert(u16, String),
    Get { key: u16 },
    Clear,
}

pebble_intervals::fo2! {
    extern alphabet Op { Insert, Get, Clear }
    formula FILLED: Op { rule filled: exists|x| Insert(x); }
    fixtures SHORT = models(FILLED, len = 2);
}

fn main() {}
