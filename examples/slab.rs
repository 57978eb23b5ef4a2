//! Tests the crate `slab` against a `HashMap`.
//!
//! ```sh
//! cargo run --example slab
//! ```

use std::collections::HashMap;

use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

/// A slab chooses its own keys, so an operation has a name for its entry.
#[derive(Debug, Alphabet)]
enum Op {
    Insert(#[pia(value)] u8, String),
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

#[cfg_attr(test, test)]
fn main() {
    proptest!(|(ops in strategy::events::<Op>(&SLAB, 1..100))| {
        let mut slab = slab::Slab::new();
        let mut model = HashMap::new();
        for op in ops {
            match op {
                Op::Insert(name, text) => _ = model.insert(name, (slab.insert(text.clone()), text)),
                Op::Get(name) => prop_assert_eq!(slab.get(model[&name].0), Some(&model[&name].1)),
                Op::Remove(name) => {
                    let (key, text) = model.remove(&name).unwrap();
                    prop_assert_eq!(slab.try_remove(key), Some(text));
                }
                Op::Clear => _ = (slab.clear(), model.clear()),
                Op::Len => prop_assert_eq!(slab.len(), model.len()),
            }
        }
    });
    println!("The slab agreed with the map on every trace.");
}
