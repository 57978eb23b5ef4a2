use proptest::prelude::*;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use super::system::{CAPACITY, Cache};

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Put(u8, u32),
    Get(u8),
    Remove(u8),
}

pub(crate) struct Test;

impl ReferenceStateMachine for Test {
    type State = Vec<(u8, u32)>;
    type Transition = Op;

    fn init_state() -> BoxedStrategy<Self::State> {
        Just(Vec::new()).boxed()
    }

    fn transitions(_: &Self::State) -> BoxedStrategy<Op> {
        let put = (0..8_u8, any::<u32>()).prop_map(|(key, value)| Op::Put(key, value));
        prop_oneof![3 => put, 3 => (0..8_u8).prop_map(Op::Get), 1 => (0..8_u8).prop_map(Op::Remove)]
            .boxed()
    }

    fn apply(mut model: Self::State, op: &Op) -> Self::State {
        let (Op::Put(key, _) | Op::Get(key) | Op::Remove(key)) = *op;
        let old = model.iter().position(|entry| entry.0 == key).map(|at| model.remove(at));
        match *op {
            Op::Put(_, value) => model.insert(0, (key, value)),
            Op::Get(_) => _ = model.splice(..0, old),
            Op::Remove(_) => {}
        }
        model.truncate(CAPACITY);
        model
    }
}

impl StateMachineTest for Test {
    type SystemUnderTest = Cache;
    type Reference = Self;

    fn init_test(_: &Vec<(u8, u32)>) -> Cache {
        Cache::default()
    }

    fn apply(mut cache: Cache, model: &Vec<(u8, u32)>, op: Op) -> Cache {
        match op {
            Op::Put(key, value) => cache.put(key, value),
            Op::Get(key) => {
                assert_eq!(cache.get(key), model.iter().find(|e| e.0 == key).map(|e| e.1))
            }
            Op::Remove(key) => cache.remove(key),
        }
        cache
    }
}
