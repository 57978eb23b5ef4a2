use pebble_intervals::Alphabet;

mod other {
    pub enum Op {
        Put { key: u8, size: u8 },
        Clear,
    }
}

#[derive(Alphabet)]
#[pia(remote = other::Op)]
enum LacksVariant {
    Put { #[pia(value)] key: u8, size: u8 },
}

#[derive(Alphabet)]
#[pia(remote = other::Op)]
enum HasMore {
    Put { #[pia(value)] key: u8, size: u8 },
    Clear,
    Len,
}

#[derive(Alphabet)]
#[pia(remote = other::Op)]
enum LacksField {
    Put { #[pia(value)] key: u8 },
    Clear,
}

#[derive(Alphabet)]
#[pia(remote = other::Op)]
enum OtherType {
    Put { #[pia(value)] key: u16, size: u8 },
    Clear,
}

#[derive(Alphabet)]
#[pia(remote = other::Missing)]
enum Misspelled {
    Put { #[pia(value)] key: u8, size: u8 },
    Clear,
}

fn main() {}
