use pebble_intervals::{Alphabet, fo2};

#[derive(Alphabet)]
union Bits {
    number: u8,
}

#[derive(Alphabet)]
enum Empty {}

#[derive(Alphabet)]
struct Unmarked {
    kind: Kind,
    key: u8,
}

#[derive(Alphabet)]
#[pia(kind)]
enum Kind {
    Open,
    Close(u8),
}

#[derive(Alphabet)]
struct Keyless(#[pia(letter)] Kind);

#[derive(Alphabet)]
struct Twice(#[pia(letter)] Kind, #[pia(letter)] Kind, #[pia(value)] u8, #[pia(value)] u8);

#[derive(Alphabet)]
struct Both(#[pia(letter, value, strategy = 1..2)] Kind);

#[derive(Alphabet)]
struct NoKind(#[pia(letter)] u8, #[pia(value)] u8);

fo2! {
    use Empty;
    use Kind;
    formula OPENED: Kind { rule opened: exists|x| Open(x); }
}

// No error follows from a use.
fn check(unmarked: Vec<Unmarked>, twice: Vec<Twice>) -> bool {
    OPENED.holds_for(&unmarked) && OPENED.holds_for(&twice)
}

fn main() {}
