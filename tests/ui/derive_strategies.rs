use pebble_intervals::Alphabet;
use pebble_intervals::fixtures::strategy::Generate;

#[derive(Debug)]
struct Handle;

// It is not wrong by itself.
#[derive(Debug, Alphabet)]
enum NoStrategy {
    Put(#[pia(value)] u8, Handle),
}

#[derive(Debug, Alphabet)]
enum Mistyped {
    Put(#[pia(strategy = proptest::strategy::Just("text"))] u8),
}

fn generate<Op: Generate>() {}

fn main() {
    generate::<NoStrategy>();
}
