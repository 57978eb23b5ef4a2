//! The graph of a plain automaton: its nodes are a state and the order of the live pebbles.
//!
//! A pebble that will move again before it is used as a bound cannot affect a run, so it is
//! forgotten. A bound that is missing from an arrangement was therefore never placed.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::automata::graph::{Edge, Explorer, Label, Node, NodeId, Read, Source};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Definition, Pebble, State};
use crate::model::liveness;

type Arrangement = (State, Box<[Pebble]>);

struct Arrangements {
    definition: Arc<Definition>,
    /// The indices of the transitions that leave each state.
    leaving: Vec<Vec<u32>>,
    /// The pebbles that may still be used as a bound from each state.
    live: Vec<Bits>,
    /// The state and the live pebbles, from left to right, that each node stands for.
    nodes: Vec<Arrangement>,
    /// The inverse of `nodes`.
    ids: FxHashMap<Arrangement, NodeId>,
}

pub(crate) fn explore(definition: &Arc<Definition>, meter: &mut Meter) -> Result<Explorer, GaveUp> {
    liveness::charge(definition.transitions.len(), definition.pebble_names.len(), meter)?;
    let mut source = Arrangements {
        definition: Arc::clone(definition),
        leaving: definition.leaving(),
        live: definition.live_pebbles(),
        nodes: Vec::new(),
        ids: FxHashMap::default(),
    };
    source.intern((definition.start, Box::default()), meter)?;
    Ok(Explorer::new(source))
}

impl Arrangements {
    fn intern(&mut self, arrangement: Arrangement, meter: &mut Meter) -> Result<NodeId, GaveUp> {
        meter.spend(4 + arrangement.1.len() / 2)?;
        if let Some(&id) = self.ids.get(&arrangement) {
            return Ok(id);
        }
        meter.hold(128 + 4 * arrangement.1.len())?;
        let id = NodeId::at(self.nodes.len());
        self.nodes.push(arrangement.clone());
        self.ids.insert(arrangement, id);
        Ok(id)
    }
}

impl Source for Arrangements {
    fn node(&self, id: NodeId) -> Node {
        let (state, order) = &self.nodes[id.index()];
        Node { pebbles: order.len() as u16, accepting: self.definition.is_accepting(*state) }
    }

    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        let (state, order) = self.nodes[id.index()].clone();
        let place = |pebble| order.iter().position(|&other| other == pebble);
        let mut edges = Vec::new();
        for index in self.leaving[state.index()].clone() {
            meter.spend(1)?;
            let transition = self.definition.transitions[index as usize];
            let gaps = match transition.action {
                None => 0..=0,
                Some(action) => {
                    let first = action.left.map_or(Some(0), |left| Some(place(left)? + 1));
                    let Some((first, last)) =
                        first.zip(action.right.map_or(Some(order.len()), place))
                    else {
                        continue;
                    };
                    first..=last
                }
            };
            for gap in gaps {
                let moved = transition.action.map(|action| action.pebble);
                let mut slots: Vec<_> =
                    order.iter().map(|&old| Some(old).filter(|_| Some(old) != moved)).collect();
                if moved.is_some() {
                    slots.insert(gap, moved);
                }
                let live = &self.live[transition.to.index()];
                slots
                    .iter_mut()
                    .for_each(|slot| *slot = slot.filter(|pebble| live.contains(pebble.index())));
                edges.push(Edge {
                    target: self.intern(
                        (transition.to, slots.iter().flatten().copied().collect()),
                        meter,
                    )?,
                    read: transition
                        .action
                        .map(|action| Read { letter: action.letter, gap: gap as u16 }),
                    lifted: (0..)
                        .zip(&slots)
                        .filter(|(_, slot)| slot.is_none())
                        .map(|(at, _)| at)
                        .collect(),
                    label: Label::Transition(index),
                });
            }
        }
        Ok(edges)
    }
}
