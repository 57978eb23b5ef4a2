use pebble_intervals::Alphabet;

#[derive(Alphabet)]
enum Op {
    Lock(#[pia(key = thread)] u8, #[pia(key = lock)] u32),
    Unlock(#[pia(key = thread)] u8, #[pia(key = lock)] String),
    Sleep(#[pia(key)] u8),
    Wake(#[pia(value)] u8),
    Swap(#[pia(key = lock)] u32, #[pia(key = lock)] u32),
    Steal {
        #[pia(key = thread)]
        lock: u8,
    },
    Name(#[pia(key = "lock")] u32),
    #[pia(keys(thread))]
    Yield,
    #[pia(resets)]
    Clear,
}

#[derive(Alphabet)]
#[pia(kind)]
enum Kind {
    #[pia(keys(thread, lock))]
    Lock,
    #[pia(keys())]
    Tick,
    #[pia(keyless, keys(thread))]
    Sleep,
}

#[derive(Alphabet)]
struct Misspelt {
    #[pia(letter)]
    kind: Kind,
    #[pia(key)]
    thread: u8,
    #[pia(key)]
    lokc: u8,
}

#[derive(Alphabet)]
struct Unnamed(#[pia(letter)] Kind, #[pia(value)] u8);

#[derive(Alphabet)]
enum Pair {
    Put(#[pia(key = row)] u8, #[pia(key = column)] u8),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unique;

#[derive(Alphabet)]
enum Uncloned {
    Put(#[pia(key = row)] u8, #[pia(key = column)] Unique),
}

fn generate<Op: pebble_intervals::fixtures::Build>() {}

fn main() {
    generate::<Pair>();
}
