use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::{Pool, SIZE};

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Take(u8),
    Query(u8),
    Give(u8),
    Fail(u8),
}

pub(crate) struct Test;

impl ReferenceStateMachine for Test {
    type State = BTreeSet<u8>;
    type Transition = Op;

    fn init_state() -> BoxedStrategy<Self::State> {
        Just(BTreeSet::new()).boxed()
    }

    fn transitions(clients: &Self::State) -> BoxedStrategy<Op> {
        let take = any::<u8>().prop_map(Op::Take);
        if clients.is_empty() {
            return take.boxed();
        }
        let client = select(Vec::from_iter(clients.clone()));
        prop_oneof![
            3 => take,
            3 => client.clone().prop_map(Op::Query),
            2 => client.clone().prop_map(Op::Give),
            1 => client.prop_map(Op::Fail),
        ]
        .boxed()
    }

    fn preconditions(clients: &Self::State, op: &Op) -> bool {
        match op {
            Op::Take(client) => clients.len() < SIZE && !clients.contains(client),
            Op::Query(client) | Op::Give(client) | Op::Fail(client) => clients.contains(client),
        }
    }

    fn apply(mut clients: Self::State, op: &Op) -> Self::State {
        match op {
            Op::Take(client) => _ = clients.insert(*client),
            Op::Give(client) | Op::Fail(client) => _ = clients.remove(client),
            Op::Query(_) => {}
        }
        clients
    }
}

impl StateMachineTest for Test {
    type SystemUnderTest = Pool;
    type Reference = Self;

    fn init_test(_: &BTreeSet<u8>) -> Pool {
        Pool::default()
    }

    fn apply(mut pool: Pool, _: &BTreeSet<u8>, op: Op) -> Pool {
        match op {
            Op::Take(client) => pool.take(client),
            Op::Query(client) => pool.query(client),
            Op::Give(client) => pool.give(client),
            Op::Fail(client) => pool.fail(client),
        }
        pool
    }
}
