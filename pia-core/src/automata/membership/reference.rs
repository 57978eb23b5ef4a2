//! The reference: a search of every configuration, each visited once.
//!
//! It knows nothing about the automaton and takes exponential time. The fast paths are tested
//! against it.
//!
//! A configuration is a node, the pebbles' positions and the positions read, which is all that the
//! rest of a run depends on. So one that was seen needs no second visit: `DYCK` on `[[]]]` reaches
//! "1 to 4 read" in four orders, and goes on from there once.

use rustc_hash::FxHashSet;

use crate::automata::graph::{Explorer, Label, NodeId};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    node: NodeId,
    /// The pebbles' positions, ascending.
    pebbles: Vec<usize>,
    read: Bits,
}

/// A configuration on the current path.
struct PathEntry {
    at: Configuration,
    /// The step that led here, if runs show it.
    step: Option<Step>,
    /// The edge, and the place in its gap, to try next.
    edge: usize,
    offset: usize,
}

/// An accepting run on `word`, if there is one.
pub(super) fn search(
    graph: &mut Explorer,
    word: &[Letter],
    meter: &mut Meter,
) -> Result<Option<Run>, GaveUp> {
    let first = Configuration { node: NodeId::START, pebbles: Vec::new(), read: Bits::default() };
    let mut seen = FxHashSet::from_iter([first.clone()]);
    let mut path = vec![PathEntry { at: first, step: None, edge: 0, offset: 0 }];
    while let Some(visit) = path.last_mut() {
        meter.spend(1)?;
        let Configuration { node, pebbles, read } = &visit.at;
        if graph.node(*node).accepting && read.len() == word.len() {
            return Ok(Some(path.iter().filter_map(|visit| visit.step).collect::<Vec<_>>().into()));
        }
        let Some(edge) = graph.expand(*node, meter)?.get(visit.edge) else {
            path.pop();
            continue;
        };
        let mut position = None;
        if let Some(wanted) = edge.read {
            let gap = usize::from(wanted.gap);
            let at = gap.checked_sub(1).map_or(0, |left| pebbles[left] + 1) + visit.offset;
            if at == pebbles.get(gap).copied().unwrap_or(word.len()) {
                visit.edge += 1;
                visit.offset = 0;
                continue;
            }
            visit.offset += 1;
            if word[at] != wanted.letter || read.contains(at) {
                continue;
            }
            position = Some(at);
        } else {
            visit.edge += 1;
        }
        let mut next = Configuration { node: edge.target, ..visit.at.clone() };
        edge.apply(&mut next.pebbles, position.unwrap_or(0));
        if let Some(position) = position {
            next.read.insert(position);
        }
        let bytes = 2 * (size_of::<PathEntry>() + next.read.bytes() + 8 * next.pebbles.len());
        meter.spend(bytes / 64)?;
        if seen.insert(next.clone()) {
            meter.hold(bytes)?;
            let step = match edge.label {
                Label::Transition(index) => Some(Step::new(Some(index as usize), position)),
                _ => position.map(|_| Step::new(None, position)),
            };
            path.push(PathEntry { at: next, step, edge: 0, offset: 0 });
        }
    }
    Ok(None)
}
