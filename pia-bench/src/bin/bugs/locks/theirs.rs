use proptest::prelude::*;
use proptest::sample::select;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::Locks;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Share(u8),
    Lock(u8),
    Upgrade(u8),
    Downgrade(u8),
    Write(u8),
    Unlock(u8),
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Free,
    Shared,
    Exclusive,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    states: [State; 16],
    accepted: bool,
}

impl Model {
    fn next(&self, op: Op) -> Option<(u8, State)> {
        let (Op::Share(key)
        | Op::Lock(key)
        | Op::Upgrade(key)
        | Op::Downgrade(key)
        | Op::Write(key)
        | Op::Unlock(key)) = op;
        let next = match (self.states[usize::from(key)], op) {
            (State::Free, Op::Share(_)) => State::Shared,
            (State::Free, Op::Lock(_)) => State::Exclusive,
            (State::Shared, Op::Upgrade(_)) => State::Exclusive,
            (State::Exclusive, Op::Write(_)) => State::Exclusive,
            (State::Exclusive, Op::Downgrade(_)) => State::Shared,
            (State::Shared | State::Exclusive, Op::Unlock(_)) => State::Free,
            _ => return None,
        };
        Some((key, next))
    }
}

impl ReferenceStateMachine for Model {
    type State = Self;
    type Transition = Op;

    fn init_state() -> BoxedStrategy<Self> {
        Just(Model::default()).boxed()
    }

    fn transitions(model: &Self) -> BoxedStrategy<Op> {
        let calls = [Op::Share, Op::Lock, Op::Upgrade, Op::Downgrade, Op::Write, Op::Unlock];
        let all: Vec<Op> = (0..16).flat_map(|key| calls.map(|call| call(key))).collect();
        let valid: Vec<Op> = all.iter().copied().filter(|&op| model.next(op).is_some()).collect();
        prop_oneof![3 => select(valid), 1 => select(all)].boxed()
    }

    fn apply(mut model: Self, &op: &Op) -> Self {
        let next = model.next(op);
        model.accepted = next.is_some();
        if let Some((key, state)) = next {
            model.states[usize::from(key)] = state;
        }
        model
    }
}

pub(crate) struct Test;

impl StateMachineTest for Test {
    type SystemUnderTest = Locks;
    type Reference = Model;

    fn init_test(_: &Model) -> Locks {
        Locks::default()
    }

    fn apply(mut locks: Locks, model: &Model, op: Op) -> Locks {
        let accepted = match op {
            Op::Share(key) => locks.share(key),
            Op::Lock(key) => locks.lock(key),
            Op::Upgrade(key) => locks.upgrade(key),
            Op::Downgrade(key) => locks.downgrade(key),
            Op::Write(key) => locks.write(key),
            Op::Unlock(key) => locks.unlock(key),
        };
        assert_eq!(accepted, model.accepted);
        locks
    }
}
