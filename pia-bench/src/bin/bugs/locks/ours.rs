use pebble_intervals::{Alphabet, fixtures::strategy, fo2};
use proptest::prelude::*;

use super::system::Locks;

#[derive(Debug, Alphabet)]
pub(crate) enum Op {
    Share(#[pia(value, strategy = 0..16_u8)] u8),
    Lock(#[pia(value)] u8),
    Upgrade(#[pia(value)] u8),
    Downgrade(#[pia(value)] u8),
    Write(#[pia(value)] u8),
    Unlock(#[pia(value)] u8),
}

fo2! {
    use Op;
    machine LIFE: Op {
        start free;
        accept free, shared, exclusive;
        free -> shared: Share;
        free -> exclusive: Lock;
        shared -> exclusive: Upgrade;
        exclusive -> exclusive: Write;
        exclusive -> shared: Downgrade;
        shared | exclusive -> free: Unlock;
    }
    formula LOCKS: Op { rule life: each value matches LIFE; }
}

pub(crate) fn traces() -> impl Strategy<Value = Vec<Op>> {
    let broken = LOCKS.breaking("life").unwrap();
    prop_oneof![strategy::events::<Op>(&LOCKS, 1..100), strategy::events::<Op>(&broken, 1..100)]
}

pub(crate) fn test(ops: Vec<Op>) {
    let mut locks = Locks::default();
    let accepted = ops.iter().take_while(|op| match **op {
        Op::Share(key) => locks.share(key),
        Op::Lock(key) => locks.lock(key),
        Op::Upgrade(key) => locks.upgrade(key),
        Op::Downgrade(key) => locks.downgrade(key),
        Op::Write(key) => locks.write(key),
        Op::Unlock(key) => locks.unlock(key),
    });
    let (done, refused) = ops.split_at(accepted.count());
    assert!(LOCKS.check(done).is_ok());
    assert!(refused.is_empty() || LOCKS.check(&ops).is_err());
}
