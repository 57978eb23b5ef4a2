use pebble_intervals::Alphabet;

#[derive(Alphabet)]
#[pia(display, crate = 1, non_exhaustive)]
enum Op {
    #[pia(value)]
    Insert(u8),
    #[pia(reset)]
    Clear,
    Get(#[pia(id)] u8),
    Put(#[pia(value = true)] u8, #[pia(strategy)] u8),
    Pop(#[pia(letter)] u8),
    #[pia(resets, resets)]
    Restart,
    #[pia(rename = len)]
    Len,
    #[pia]
    Bare,
    #[pia("text")]
    Text,
}

#[derive(Alphabet)]
enum Spelled {
    #[pia(rename = "Close")]
    Shut,
    Close,
    #[pia(rename = "get")]
    Get,
    #[pia(rename = "get")]
    Fetch,
    #[pia(rename = "")]
    Silent,
}

fn main() {}
