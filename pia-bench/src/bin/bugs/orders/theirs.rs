use proptest::prelude::*;
use proptest::sample::select;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::Shop;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Create(u8),
    Pay(u8),
    Cancel(u8),
    Ship(u8),
    Deliver(u8),
    Recall(u8),
    Refund(u8),
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Unknown,
    Created,
    Paid,
    Shipped,
    Delivered,
    Owed,
    Closed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    states: [State; 16],
    accepted: bool,
}

impl Model {
    fn next(&self, op: Op) -> Option<(u8, State)> {
        let (Op::Create(key)
        | Op::Pay(key)
        | Op::Cancel(key)
        | Op::Ship(key)
        | Op::Deliver(key)
        | Op::Recall(key)
        | Op::Refund(key)) = op;
        let next = match (self.states[usize::from(key)], op) {
            (State::Unknown, Op::Create(_)) => State::Created,
            (State::Created, Op::Pay(_)) => State::Paid,
            (State::Created, Op::Cancel(_)) => State::Closed,
            (State::Paid, Op::Cancel(_)) => State::Owed,
            (State::Paid, Op::Ship(_)) => State::Shipped,
            (State::Shipped, Op::Deliver(_)) => State::Delivered,
            (State::Delivered, Op::Recall(_)) => State::Owed,
            (State::Owed, Op::Refund(_)) => State::Closed,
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
        let calls =
            [Op::Create, Op::Pay, Op::Cancel, Op::Ship, Op::Deliver, Op::Recall, Op::Refund];
        let all: Vec<Op> = (0..16).flat_map(|key| calls.map(|call| call(key))).collect();
        let valid: Vec<Op> = all.iter().copied().filter(|&op| model.next(op).is_some()).collect();
        if valid.is_empty() {
            return select(all).boxed();
        }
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
    type SystemUnderTest = Shop;
    type Reference = Model;

    fn init_test(_: &Model) -> Shop {
        Shop::default()
    }

    fn apply(mut shop: Shop, model: &Model, op: Op) -> Shop {
        let accepted = match op {
            Op::Create(key) => shop.create(key),
            Op::Pay(key) => shop.pay(key),
            Op::Cancel(key) => shop.cancel(key),
            Op::Ship(key) => shop.ship(key),
            Op::Deliver(key) => shop.deliver(key),
            Op::Recall(key) => shop.recall(key),
            Op::Refund(key) => shop.refund(key),
        };
        assert_eq!(accepted, model.accepted);
        shop
    }
}
