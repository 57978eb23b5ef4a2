//! An automaton's graph in the form that membership analyses: every move reads one letter.
//!
//! Silent edges are folded into the move that follows them, so a run has as many moves as its word
//! has letters. Letters that no move tells apart form one *class*.
//!
//! A node with `k` pebbles has the *borders* `0..=k + 1`: the start of the word, the pebbles, and
//! the end. Gap `g` lies between the borders `g` and `g + 1`.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{ClassNodeId, MoveId};
use crate::automata::graph::{Edge, Graph, Label, NodeId};
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Step;
use crate::words::alphabet::Letter;

/// What a move does with the pebbles.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PebbleEffect {
    pub(super) target: ClassNodeId,
    /// Whether a pebble stays on the position that is read.
    pub(super) placed: bool,
    /// The borders that are still pebbles afterwards, ascending.
    pub(super) kept: Box<[u16]>,
    /// The borders that the position lies between. None between them is kept.
    pub(super) left: usize,
    pub(super) right: usize,
}

impl PebbleEffect {
    /// The gaps that the position may lie in.
    pub(super) fn gaps(&self) -> Range<usize> {
        self.left..self.right
    }

    /// The target's gaps to the left and to the right of the position.
    pub(super) fn sides(&self) -> [usize; 2] {
        let before = self.kept.partition_point(|&border| usize::from(border) <= self.left);
        [before, before + usize::from(self.placed)]
    }

    /// The target's gap that takes over a gap which is not one of [`PebbleEffect::gaps`].
    pub(super) fn gap_after(&self, gap: usize) -> usize {
        debug_assert!(!self.gaps().contains(&gap));
        self.kept.partition_point(|&border| usize::from(border) <= gap)
            + usize::from(self.placed && gap >= self.right)
    }

    /// Takes the move on a list with one entry per border, and gives one entry per pebble.
    pub(super) fn pebbles<T: Copy>(&self, borders: &[T], placed: T) -> Vec<T> {
        let mut pebbles: Vec<T> = self.kept.iter().map(|&at| borders[usize::from(at)]).collect();
        if self.placed {
            pebbles.insert(self.sides()[0], placed);
        }
        pebbles
    }
}

/// The transitions of a plain automaton that a move, or the end of a run, stands for.
type Transitions = Box<[u32]>;

pub(super) struct ClassMove {
    pub(super) source: ClassNodeId,
    pub(super) class: usize,
    pub(super) effect: PebbleEffect,
    /// The transitions that read each letter of the class, sorted by letter.
    routes: Vec<(Letter, Transitions)>,
}

impl ClassMove {
    /// Appends the steps by which this move reads `letter` at `position`.
    pub(super) fn push_steps(&self, letter: Letter, position: usize, steps: &mut Vec<Step>) {
        let route = &self.routes[self.routes.partition_point(|route| route.0 < letter)].1;
        let (read, silent) = route.split_last().map_or((None, &[][..]), |(a, b)| (Some(a), b));
        steps.extend(silent_steps(silent));
        steps.push(Step::new(read.map(|&transition| transition as usize), Some(position)));
    }
}

fn silent_steps(route: &[u32]) -> impl Iterator<Item = Step> + '_ {
    route.iter().map(|&transition| Step::new(Some(transition as usize), None))
}

pub(super) struct ClassNode {
    pub(super) pebbles: usize,
    /// The indices of its moves in [`ClassGraph::moves`], where they are sorted by class.
    pub(super) moves: Range<usize>,
    /// The moves that lead here.
    pub(super) entering: Vec<MoveId>,
    /// The silent transitions that lead from here to acceptance, if there are any such.
    ending: Option<Transitions>,
}

impl ClassNode {
    pub(super) fn accepts(&self) -> bool {
        self.ending.is_some()
    }

    /// The steps that end a run here.
    pub(super) fn last_steps(&self) -> impl Iterator<Item = Step> + '_ {
        silent_steps(self.ending.as_deref().unwrap_or_default())
    }
}

/// Node 0 is the start, and every other node is first reached from an earlier one.
pub(super) struct ClassGraph {
    pub(super) nodes: Vec<ClassNode>,
    pub(super) moves: Vec<ClassMove>,
    pub(super) classes: usize,
    /// The class of each letter. A letter that no move reads has the value `classes`.
    class_of: Vec<u16>,
}

/// A move for one letter.
type Reading = (Letter, PebbleEffect, Transitions);

impl ClassGraph {
    /// `graph` must be trimmed.
    pub(super) fn new(
        graph: &Graph,
        letters: usize,
        meter: &mut Meter,
    ) -> Result<ClassGraph, GaveUp> {
        let mut origins = vec![NodeId::START];
        let mut numbers = vec![None; graph.nodes.len()];
        numbers[0] = Some(ClassNodeId::START);
        let mut nodes: Vec<ClassNode> = Vec::new();
        let mut readings = Vec::new();
        while let Some(&origin) = origins.get(nodes.len()) {
            let (mut found, ending) = closure(graph, origin, meter)?;
            for (_, effect, _) in &mut found {
                // `closure` left the number in `graph` here.
                let old = effect.target.index();
                effect.target = *numbers[old].get_or_insert_with(|| {
                    origins.push(NodeId::at(old));
                    ClassNodeId::at(origins.len() - 1)
                });
            }
            let pebbles = graph.nodes[origin.index()].pebbles.into();
            nodes.push(ClassNode { pebbles, moves: 0..0, entering: Vec::new(), ending });
            readings.push(found);
        }
        let (class_of, classes) = classify(&readings, letters);
        let mut moves: Vec<ClassMove> = Vec::new();
        for (source, mut found) in readings.into_iter().enumerate() {
            let source = ClassNodeId::at(source);
            let class = |letter: &Letter| usize::from(class_of[letter.index()]);
            found.sort_by(|a, b| (class(&a.0), &a.1, a.0).cmp(&(class(&b.0), &b.1, b.0)));
            let first = moves.len();
            for (letter, effect, route) in found {
                debug_assert_eq!(
                    effect.kept.len() + usize::from(effect.placed),
                    nodes[effect.target].pebbles
                );
                debug_assert!(
                    effect
                        .kept
                        .iter()
                        .all(|&at| !(effect.left + 1..effect.right).contains(&at.into()))
                );
                let class = class(&letter);
                match moves[first..].last_mut() {
                    Some(last) if (last.class, &last.effect) == (class, &effect) => {
                        last.routes.push((letter, route));
                    }
                    _ => {
                        nodes[effect.target].entering.push(MoveId::at(moves.len()));
                        moves.push(ClassMove {
                            source,
                            class,
                            effect,
                            routes: vec![(letter, route)],
                        });
                    }
                }
            }
            nodes[source].moves = first..moves.len();
        }
        Ok(ClassGraph { nodes, moves, classes, class_of })
    }

    /// The letter's class; [`ClassGraph::classes`] if no move reads it.
    #[inline]
    pub(super) fn class(&self, letter: Letter) -> u16 {
        self.class_of.get(letter.index()).copied().unwrap_or(self.classes as u16)
    }

    pub(super) fn node_ids(&self) -> impl DoubleEndedIterator<Item = ClassNodeId> + use<> {
        (0..self.nodes.len()).map(ClassNodeId::at)
    }

    pub(super) fn leaving(&self, node: ClassNodeId) -> &[ClassMove] {
        &self.moves[self.nodes[node].moves.clone()]
    }

    /// The moves that read `class` from `node`.
    pub(super) fn reading(&self, node: ClassNodeId, class: usize) -> &[ClassMove] {
        let all = self.leaving(node);
        &all[all.partition_point(|m| m.class < class)..all.partition_point(|m| m.class <= class)]
    }
}

/// What can be read from `origin` after silent edges, and the silent way to acceptance.
fn closure(
    graph: &Graph,
    origin: NodeId,
    meter: &mut Meter,
) -> Result<(Vec<Reading>, Option<Transitions>), GaveUp> {
    const NEW: u16 = 0;
    let end = graph.nodes[origin.index()].pebbles + 1;
    let extended = |route: &[u32], edge: &Edge| -> Transitions {
        let last = if let Label::Transition(index) = edge.label { Some(index) } else { None };
        route.iter().copied().chain(last).collect()
    };
    let mut queue = vec![(origin, (1..end).collect::<Vec<u16>>(), Transitions::default())];
    let mut seen = FxHashSet::from_iter([(origin, queue[0].1.clone())]);
    let mut found = Vec::new();
    let mut ending = None;
    let mut next = 0;
    while let Some((node, borders, route)) = queue.get(next).cloned() {
        next += 1;
        if graph.nodes[node.index()].accepting && ending.is_none() {
            ending = Some(route.clone());
        }
        for edge in &graph.edges[node.index()] {
            meter.spend(8 + (borders.len() + route.len()) / 8)?;
            meter.hold(256 + 4 * (borders.len() + route.len()))?;
            let mut after = borders.clone();
            edge.apply(&mut after, NEW);
            let Some(read) = edge.read else {
                if seen.insert((edge.target, after.clone())) {
                    queue.push((edge.target, after, extended(&route, edge)));
                }
                continue;
            };
            let gap = usize::from(read.gap);
            let effect = PebbleEffect {
                target: ClassNodeId::at(edge.target.index()),
                placed: after.contains(&NEW),
                kept: after.into_iter().filter(|&border| border != NEW).collect(),
                left: gap.checked_sub(1).map_or(0, |pebble| borders[pebble].into()),
                right: borders.get(gap).copied().unwrap_or(end).into(),
            };
            found.push((read.letter, effect, extended(&route, edge)));
        }
    }
    found.sort();
    // One transition gives an edge for each gap; those around a lifted pebble are one move.
    found.dedup_by(|(letter, effect, route), (last_letter, last, last_route)| {
        let alike = (*letter, effect.target, effect.placed, &effect.kept)
            == (*last_letter, last.target, last.placed, &last.kept);
        let adjoining = effect.left == last.right && !effect.kept.contains(&(effect.left as u16));
        if alike && adjoining && route == last_route {
            last.right = effect.right;
        }
        alike && effect.right <= last.right
    });
    Ok((found, ending))
}

/// Each letter's class, and the number of classes.
fn classify(readings: &[Vec<Reading>], letters: usize) -> (Vec<u16>, usize) {
    let mut uses = vec![Vec::new(); letters];
    for (node, found) in readings.iter().enumerate() {
        found.iter().for_each(|(letter, effect, _)| uses[letter.index()].push((node, effect)));
    }
    let mut classes = FxHashMap::default();
    for used in uses.iter().filter(|used| !used.is_empty()) {
        let next = classes.len();
        classes.entry(used).or_insert(next);
    }
    let class = |used| classes.get(used).copied().unwrap_or(classes.len()) as u16;
    (uses.iter().map(class).collect(), classes.len())
}
