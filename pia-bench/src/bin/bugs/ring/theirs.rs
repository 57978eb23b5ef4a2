use std::collections::VecDeque;

use proptest::prelude::*;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::{CAPACITY, Ring};

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Push(u32),
    Pop,
    Contents,
}

pub(crate) struct Test;

impl ReferenceStateMachine for Test {
    type State = usize;
    type Transition = Op;

    fn init_state() -> BoxedStrategy<usize> {
        Just(0).boxed()
    }

    fn transitions(_: &usize) -> BoxedStrategy<Op> {
        prop_oneof![3 => any::<u32>().prop_map(Op::Push), 2 => Just(Op::Pop), 1 => Just(Op::Contents)].boxed()
    }

    fn preconditions(&len: &usize, op: &Op) -> bool {
        match op {
            Op::Push(_) => len < CAPACITY,
            Op::Pop => len > 0,
            Op::Contents => true,
        }
    }

    fn apply(len: usize, op: &Op) -> usize {
        match op {
            Op::Push(_) => len + 1,
            Op::Pop => len - 1,
            Op::Contents => len,
        }
    }
}

impl StateMachineTest for Test {
    type SystemUnderTest = (Ring, VecDeque<u32>);
    type Reference = Self;

    fn init_test(_: &usize) -> Self::SystemUnderTest {
        Default::default()
    }

    fn apply(
        (mut ring, mut model): Self::SystemUnderTest,
        _: &usize,
        op: Op,
    ) -> Self::SystemUnderTest {
        match op {
            Op::Push(value) => _ = (ring.push(value), model.push_back(value)),
            Op::Pop => assert_eq!(ring.pop(), model.pop_front()),
            Op::Contents => assert_eq!(model, ring.contents()),
        }
        (ring, model)
    }
}
