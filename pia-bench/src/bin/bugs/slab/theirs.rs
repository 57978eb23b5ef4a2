use std::collections::{BTreeSet, HashMap};

use proptest::prelude::*;
use proptest::sample::select;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::Slab;

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Insert(u8, u32),
    Get(u8),
    Remove(u8),
    Clear,
    Len,
}

pub(crate) struct Test;

impl ReferenceStateMachine for Test {
    type State = BTreeSet<u8>;
    type Transition = Op;

    fn init_state() -> BoxedStrategy<Self::State> {
        Just(BTreeSet::new()).boxed()
    }

    fn transitions(names: &Self::State) -> BoxedStrategy<Op> {
        let insert = any::<(u8, u32)>().prop_map(|(name, value)| Op::Insert(name, value));
        let always = prop_oneof![8 => insert, 1 => Just(Op::Clear), 2 => Just(Op::Len)];
        if names.is_empty() {
            return always.boxed();
        }
        let name = select(Vec::from_iter(names.clone()));
        prop_oneof![11 => always, 5 => name.clone().prop_map(Op::Get), 4 => name.prop_map(Op::Remove)].boxed()
    }

    fn preconditions(names: &Self::State, op: &Op) -> bool {
        match op {
            Op::Insert(name, _) => !names.contains(name),
            Op::Get(name) | Op::Remove(name) => names.contains(name),
            Op::Clear | Op::Len => true,
        }
    }

    fn apply(mut names: Self::State, op: &Op) -> Self::State {
        match op {
            Op::Insert(name, _) => _ = names.insert(*name),
            Op::Remove(name) => _ = names.remove(name),
            Op::Clear => names.clear(),
            Op::Get(_) | Op::Len => {}
        }
        names
    }
}

impl StateMachineTest for Test {
    type SystemUnderTest = (Slab, HashMap<u8, (usize, u32)>);
    type Reference = Self;

    fn init_test(_: &BTreeSet<u8>) -> Self::SystemUnderTest {
        Default::default()
    }

    fn apply(
        (mut slab, mut model): Self::SystemUnderTest,
        _: &BTreeSet<u8>,
        op: Op,
    ) -> Self::SystemUnderTest {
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
        (slab, model)
    }
}
