//! From a graph, whose pebbles have only an order, to a plain automaton, whose pebbles have names.
//!
//! A state is a node with a name for each of its pebbles, so one node can become many states. To
//! keep them few, edges into neighbouring gaps that have the same outcome become one wide move, a
//! pebble that bounds no later move gets no name, and a new pebble takes, where it can, a name that
//! leads to a state that exists already. A wide move is sound because the positions of the pebbles
//! inside it are read already.

use std::collections::VecDeque;

use super::{Draft, Product};
use crate::automata::graph::{Graph, NodeId};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Move, Pebble};
use crate::words::alphabet::Letter;

/// Stands for the new pebble among the places of a node's pebbles.
const NEW: u16 = u16::MAX;

/// Edges of one node that differ only in their gaps, which are neighbours.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct WideEdge {
    target: NodeId,
    /// The place among the source's pebbles of each pebble that the target needs.
    origins: Vec<u16>,
    letter: Option<Letter>,
    first_gap: u16,
    last_gap: u16,
}

impl WideEdge {
    /// The places of the bounds among the source's pebbles.
    fn bounds(&self, pebbles: u16) -> (Option<u16>, Option<u16>) {
        let right = (self.letter.is_some() && self.last_gap < pebbles).then_some(self.last_gap);
        (self.first_gap.checked_sub(1), right)
    }
}

fn wide_edges(
    graph: &Graph,
    node: usize,
    needed: &[Bits],
    meter: &mut Meter,
) -> Result<Vec<WideEdge>, GaveUp> {
    let pebbles = graph.nodes[node].pebbles;
    meter.spend(graph.edges[node].len() * (6 + usize::from(pebbles) / 4))?;
    let narrow = graph.edges[node].iter().map(|edge| {
        let mut places: Vec<u16> = (0..pebbles).collect();
        edge.apply(&mut places, NEW);
        let gap = edge.read.map_or(0, |read| read.gap);
        WideEdge {
            target: edge.target,
            origins: needed[edge.target.index()].iter().map(|place| places[place]).collect(),
            letter: edge.read.map(|read| read.letter),
            first_gap: gap,
            last_gap: gap,
        }
    });
    let mut edges: Vec<WideEdge> = narrow.collect();
    edges.sort_unstable();
    edges.dedup_by(|next, wide| {
        let joins = (next.target, &next.origins, next.letter)
            == (wide.target, &wide.origins, wide.letter)
            && next.first_gap <= wide.last_gap + 1;
        if joins {
            wide.last_gap = next.last_gap;
        }
        joins
    });
    Ok(edges)
}

/// Finds, for each node, the places of the pebbles that bound some later wide edge.
fn needed_pebbles(graph: &Graph, meter: &mut Meter) -> Result<Vec<Bits>, GaveUp> {
    let nodes = graph.nodes.len();
    let entering = graph.entering(meter)?;
    let mut needed = vec![Bits::default(); nodes];
    let mut queued = vec![true; nodes];
    let mut queue: VecDeque<usize> = (0..nodes).rev().collect();
    while let Some(node) = queue.pop_front() {
        queued[node] = false;
        let mut grew = false;
        for edge in wide_edges(graph, node, &needed, meter)? {
            let (left, right) = edge.bounds(graph.nodes[node].pebbles);
            for place in edge.origins.into_iter().chain(left).chain(right) {
                grew |= place != NEW && needed[node].insert(place.into());
            }
        }
        if grew {
            let waiting = |from: &&usize| !std::mem::replace(&mut queued[**from], true);
            queue.extend(entering[node].iter().filter(waiting));
        }
    }
    Ok(needed)
}

pub(crate) fn named(graph: &Graph, meter: &mut Meter) -> Result<Draft, GaveUp> {
    let needed = needed_pebbles(graph, meter)?;
    let edges = (0..graph.nodes.len()).map(|node| wide_edges(graph, node, &needed, meter));
    let edges = edges.collect::<Result<Vec<_>, _>>()?;
    let width = needed.iter().map(Bits::len).max().unwrap_or(0) as u16;
    let mut product = Product::new((NodeId::START, Vec::<Pebble>::new()));
    while let Some((state, (id, names))) = product.next() {
        let node = graph.nodes[id.index()];
        product.draft.accepting[state.index()] = node.accepting;
        let mut name_at = vec![Pebble(NEW); node.pebbles.into()];
        needed[id.index()].iter().zip(names).for_each(|(place, name)| name_at[place] = name);
        let name = |place: u16| name_at.get(usize::from(place)).copied().unwrap_or(Pebble(NEW));
        for edge in &edges[id.index()] {
            meter.spend(4 + 2 * usize::from(width))?;
            let kept: Vec<Pebble> = edge.origins.iter().map(|&place| name(place)).collect();
            let target = |new: Pebble| {
                let names = kept.iter().map(|&name| if name == Pebble(NEW) { new } else { name });
                (edge.target, names.collect::<Vec<_>>())
            };
            let free = (0..width).map(Pebble).filter(|name| !kept.contains(name));
            let known = free.clone().find(|&new| product.has(&target(new)));
            let pebble = known.or(free.min()).unwrap_or(Pebble(width));
            let (left, right) = edge.bounds(node.pebbles);
            let left = left.map(name);
            let right = right.map(name);
            let action = edge.letter.map(|letter| Move { pebble, letter, left, right });
            product.add(state, action, target(pebble), meter)?;
        }
    }
    Ok(product.draft)
}
