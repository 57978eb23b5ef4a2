use std::collections::VecDeque;

use pebble_intervals::fixtures::{Controls, strategy};
use pebble_intervals::{Alphabet, fo2};
use proptest::prelude::*;

use super::system::{CAPACITY, Ring};

/// The key of a `Pop` only pairs it with some earlier `Push`.
#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Push(#[pia(value)] u32),
    Pop(#[pia(value)] u32),
    Contents,
}

fo2! {
    use Op;
    formula RING: Op { rule queued: each value matches "Push Pop?"; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    strategy::events::<Op>(&RING, 1..100).with_controls(&Controls::default().with_overlap(CAPACITY))
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut ring = Ring::default();
    let mut model = VecDeque::new();
    for op in ops {
        match op {
            Op::Push(value) => _ = (ring.push(value), model.push_back(value)),
            Op::Pop(_) => assert_eq!(ring.pop(), model.pop_front()),
            Op::Contents => assert_eq!(model, ring.contents()),
        }
    }
}
