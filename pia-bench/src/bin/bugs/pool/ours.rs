use pebble_intervals::fixtures::{Controls, strategy};
use pebble_intervals::{Alphabet, fo2};
use proptest::prelude::*;

use super::system::{Pool, SIZE};

#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Take(#[pia(value)] u8),
    Query(#[pia(value)] u8),
    Give(#[pia(value)] u8),
    Fail(#[pia(value)] u8),
}

fo2! {
    use Op;
    formula POOL: Op { rule lent: each value matches "(Take Query* (Give | Fail))* (Take Query*)?"; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    strategy::events::<Op>(&POOL, 1..100).with_controls(&Controls::default().with_overlap(SIZE))
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut pool = Pool::default();
    for op in ops {
        match op {
            Op::Take(client) => pool.take(client),
            Op::Query(client) => pool.query(client),
            Op::Give(client) => pool.give(client),
            Op::Fail(client) => pool.fail(client),
        }
    }
}
