use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

use super::system::{CAPACITY, Cache};

#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Put(#[pia(value, strategy = 0..8_u8)] u8, u32),
    Get(#[pia(value)] u8),
    Remove(#[pia(value)] u8),
}

fo2! {
    use Op;
    #[allow(implied_rule)]
    formula CACHE: Op { rule anything: each value matches "(Put | Get | Remove)*"; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    strategy::events::<Op>(&CACHE, 1..100)
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut cache = Cache::default();
    let mut model: Vec<(u8, u32)> = Vec::new();
    for op in ops {
        let (Op::Put(key, _) | Op::Get(key) | Op::Remove(key)) = op;
        let old = model.iter().position(|entry| entry.0 == key).map(|at| model.remove(at));
        match op {
            Op::Put(_, value) => _ = (cache.put(key, value), model.insert(0, (key, value))),
            Op::Get(_) => {
                assert_eq!(cache.get(key), old.map(|entry| entry.1));
                model.splice(..0, old);
            }
            Op::Remove(_) => cache.remove(key),
        }
        model.truncate(CAPACITY);
    }
}
