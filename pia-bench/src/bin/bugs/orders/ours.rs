use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

use super::system::Shop;

#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Create(#[pia(value, strategy = 0..16_u8)] u8),
    Pay(#[pia(value)] u8),
    Cancel(#[pia(value)] u8),
    Ship(#[pia(value)] u8),
    Deliver(#[pia(value)] u8),
    Recall(#[pia(value)] u8),
    Refund(#[pia(value)] u8),
}

fo2! {
    use Op;
    machine LIFE: Op {
        start unknown;
        accept unknown, created, paid, shipped, delivered, owed, closed;
        unknown -> created: Create;
        created -> paid: Pay;
        created -> closed: Cancel;
        paid -> owed: Cancel;
        paid -> shipped: Ship;
        shipped -> delivered: Deliver;
        delivered -> owed: Recall;
        owed -> closed: Refund;
    }
    formula ORDERS: Op { rule life: each value matches LIFE; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    let broken = ORDERS.breaking("life").unwrap();
    prop_oneof![strategy::events::<Op>(&ORDERS, 1..100), strategy::events::<Op>(&broken, 1..100)]
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut shop = Shop::default();
    let accepted = ops.iter().take_while(|op| match **op {
        Op::Create(key) => shop.create(key),
        Op::Pay(key) => shop.pay(key),
        Op::Cancel(key) => shop.cancel(key),
        Op::Ship(key) => shop.ship(key),
        Op::Deliver(key) => shop.deliver(key),
        Op::Recall(key) => shop.recall(key),
        Op::Refund(key) => shop.refund(key),
    });
    let (done, refused) = ops.split_at(accepted.count());
    assert!(ORDERS.check(done).is_ok());
    assert!(refused.is_empty() || ORDERS.check(&ops).is_err());
}
