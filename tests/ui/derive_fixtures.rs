use pebble_intervals::{Alphabet, DataWord, fo2};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Handle;

// Neither enum is wrong by itself.
#[derive(Alphabet)]
enum NoDefault {
    Put(#[pia(value)] u8, Handle),
}

#[derive(Alphabet)]
enum NoRanks {
    Put(#[pia(value)] Handle),
}

#[derive(Alphabet)]
#[pia(kind)]
enum Kind {
    Open,
}

fo2! {
    use Kind;
    formula OPENED: Kind { rule opened: exists|x| Open(x); }
    fixtures KINDS = models(OPENED, len = 1);
}

fn main() {
    let _ = DataWord::default().events::<NoDefault>();
    let _ = DataWord::default().events::<NoRanks>();
}
