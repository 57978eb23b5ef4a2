use pebble_intervals::{Alphabet, fo2};

#[derive(Alphabet)]
enum Op {
    Rename(#[pia(value)] u8, #[pia(value)] u8),
    Open(#[pia(value)] String),
    #[pia(resets)]
    Clear(#[pia(value)] u8),
    #[pia(keyless)]
    Len(#[pia(value)] u8),
    #[pia(resets, keyless)]
    Restart,
}

#[derive(Alphabet)]
enum Unordered {
    Measure(#[pia(value)] f64),
    Forget(#[pia(value)] f64),
}

#[derive(Alphabet)]
enum Drawn {
    Open(#[pia(value, strategy = 0..4u8)] u8),
    Read(#[pia(value, strategy = 0..4u8)] u8),
    Close(#[pia(value, strategy = 0..8u8)] u8),
}

fo2! {
    use Op;
    formula OPENED: Op { rule opened: exists|x| Open(x); }
}

fn main() {
    // No error follows from a use.
    OPENED.holds_for([Op::Rename(1, 2)]);
}
