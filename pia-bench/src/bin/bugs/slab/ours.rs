use std::collections::HashMap;

use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

use super::system::Slab;

#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Insert(#[pia(value)] u8, u32),
    Get(#[pia(value)] u8),
    Remove(#[pia(value)] u8),
    #[pia(resets)]
    Clear,
    Len,
}

fo2! {
    use Op;
    formula SLAB: Op { rule lifecycle: each value matches "(Insert Get* Remove)* (Insert Get*)?"; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    strategy::events::<Op>(&SLAB, 1..100)
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut slab = Slab::default();
    let mut model = HashMap::new();
    for op in ops {
        match op {
            Op::Insert(name, value) => _ = model.insert(name, (slab.insert(value), value)),
            Op::Get(name) => assert_eq!(slab.get(model[&name].0), Some(model[&name].1)),
            Op::Remove(name) => {
                let (key, value) = model.remove(&name).unwrap();
                assert_eq!(slab.remove(key), Some(value));
            }
            Op::Clear => _ = (slab.clear(), model.clear()),
            Op::Len => assert_eq!(slab.len(), model.len()),
        }
    }
}
