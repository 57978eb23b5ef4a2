//! Where a walk can head for, and the way there.
//!
//! Chance alone seldom reaches a deep transition, seldom ends a layer that has promises to keep, and
//! soon falls into a part of the graph that it cannot leave. So a walk heads for *aims* by a
//! shortest way. It keeps to a strongly connected component, a *phase*, for as long as it has
//! planned, and then heads for one of the exits. The exits of a formula with a broken rule are the
//! ways to break it.

use std::collections::VecDeque;
use std::ops::Range;

use crate::base::components::components;
use crate::generate::length_graph::{EdgeGroup, LengthGraph};
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

/// Some edge groups, by their numbers. Taking any of them reaches it.
pub(super) type Aim = Range<u32>;

/// An edge group as seen from its target.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub(super) source: usize,
    pub(super) letters: usize,
    /// Whether it leaves a phase in which walks linger.
    pub(super) exits: bool,
}

#[derive(Clone, Default)]
pub(super) struct Phase {
    /// Whether it has a cycle, other than within a layer that can end.
    pub(super) lingers: bool,
    pub(super) accepts: bool,
    /// Whether it reads every keyed letter that a later phase reads.
    pub(super) has_all_letters: bool,
    /// The most lingering phases that a path can pass after it.
    pub(super) ahead: usize,
    /// The numbers of the edge groups that leave it, if it lingers.
    pub(super) exits: Vec<u32>,
}

/// Edge groups are numbered by their letters, after those that open a layer. The exits of a phase with
/// the same letters are neighbours.
pub(super) struct Guide {
    /// By number.
    pub(super) arrows: Vec<Arrow>,
    /// By node and place among its edge groups.
    pub(super) numbers: Vec<Vec<u32>>,
    /// By node, the edge groups that enter it.
    entering: Vec<Vec<u32>>,
    pub(super) next_layer: Aim,
    /// By set of letters.
    pub(super) reading: Vec<Aim>,
    /// By node.
    pub(super) phase_of: Vec<usize>,
    pub(super) phases: Vec<Phase>,
}

impl Guide {
    pub(super) fn new(graph: &LengthGraph, roles: &Roles) -> Guide {
        let nodes = graph.groups.len();
        let phase_of = components(nodes, |node| graph.groups[node].iter().map(EdgeGroup::target));
        let mut phases = phases(graph, roles, &phase_of);
        let mut all: Vec<(usize, usize, &EdgeGroup)> = Vec::new();
        for (node, groups) in graph.groups.iter().enumerate() {
            all.extend(groups.iter().enumerate().map(|(place, group)| (node, place, group)));
        }
        all.sort_by_key(|&(source, _, group)| {
            let leaves = phase_of[group.target()] != phase_of[source];
            (group.letters, !group.opens_layer(), phase_of[source], leaves)
        });
        let mut arrows = Vec::with_capacity(all.len());
        let mut numbers: Vec<_> = graph.groups.iter().map(|of| vec![0; of.len()]).collect();
        let mut entering = vec![Vec::new(); nodes];
        let mut next_layer = 0..0;
        let mut reading = vec![0..0; graph.letter_sets.len()];
        for (number, (source, place, group)) in (0..).zip(all) {
            let phase = &mut phases[phase_of[source]];
            let exits = phase.lingers && phase_of[group.target()] != phase_of[source];
            phase.exits.extend(exits.then_some(number));
            arrows.push(Arrow { source, letters: group.letters, exits });
            numbers[source][place] = number;
            entering[group.target()].push(number);
            let aim =
                if group.opens_layer() { &mut next_layer } else { &mut reading[group.letters] };
            *aim = if aim.start == aim.end { number } else { aim.start }..number + 1;
        }
        Guide { arrows, numbers, entering, next_layer, reading, phase_of, phases }
    }

    pub(super) fn has_layers(&self) -> bool {
        !self.next_layer.is_empty()
    }

    /// The exits of the same phase with the same letters.
    pub(super) fn exits_like(&self, exit: u32) -> Aim {
        let kind = |number: u32| {
            let arrow = self.arrows.get(number as usize)?;
            Some((arrow.letters, self.phase_of[arrow.source], arrow.exits))
        };
        let is_alike = |&number: &u32| kind(number) == kind(exit);
        let first = (0..exit).rev().take_while(is_alike).last().unwrap_or(exit);
        first..(exit..).take_while(is_alike).last().unwrap_or(exit) + 1
    }

    /// By node, how far the aim is; `u32::MAX` if there is no way. A way with fewer `shunned`
    /// edge groups counts as shorter. Each other node has one that is an aim or leads nearer.
    pub(super) fn distances(&self, aim: &Aim, shunned: impl Fn(&Arrow) -> bool) -> Vec<u32> {
        let mut distances = vec![u32::MAX; self.entering.len()];
        let mut todo = VecDeque::new();
        let mut deferred: Vec<usize> = Vec::new();
        let offer = |number: u32, distance: u32, todo: &mut VecDeque<_>, deferred: &mut Vec<_>| {
            let arrow = &self.arrows[number as usize];
            if shunned(arrow) {
                deferred.push(arrow.source);
            } else {
                todo.push_back((arrow.source, distance));
            }
        };
        aim.clone().for_each(|number| offer(number, 1, &mut todo, &mut deferred));
        let mut farthest = 0;
        while !todo.is_empty() || !deferred.is_empty() {
            let Some((node, distance)) = todo.pop_front() else {
                todo.extend(deferred.drain(..).map(|node| (node, farthest + 1)));
                continue;
            };
            if distances[node] == u32::MAX {
                distances[node] = distance;
                farthest = distance;
                for &number in &self.entering[node] {
                    offer(number, distance + 1, &mut todo, &mut deferred);
                }
            }
        }
        distances
    }
}

/// Without their exits. An edge never leads to a phase with a higher number.
fn phases(graph: &LengthGraph, roles: &Roles, phase_of: &[usize]) -> Vec<Phase> {
    let count = phase_of.iter().max().map_or(0, |last| last + 1);
    let mut nodes: Vec<usize> = (0..phase_of.len()).collect();
    nodes.sort_by_key(|&node| phase_of[node]);
    let mut phases = vec![Phase::default(); count];
    let mut opens_later = vec![false; count];
    // Letters share the 64 bits if there are more. That only blurs the odds of leaving a phase.
    let mask = |set: &[Letter]| {
        let keyed = set.iter().filter(|&&letter| roles.of(letter) == Role::Keyed);
        keyed.fold(0_u64, |mask, letter| mask | 1 << (letter.index() % 64))
    };
    let letters: Vec<u64> = graph.letter_sets.iter().map(|set| mask(set)).collect();
    let mut read_later = vec![0; count];
    for members in nodes.chunk_by(|&a, &b| phase_of[a] == phase_of[b]) {
        let number = phase_of[members[0]];
        let mut phase = Phase::default();
        let mut cyclic = false;
        let mut own = 0;
        for group in members.iter().flat_map(|&node| &graph.groups[node]) {
            let next = phase_of[group.target()];
            opens_later[number] |= group.opens_layer() || opens_later[next];
            read_later[number] |= letters[group.letters] | read_later[next];
            if next == number {
                own |= letters[group.letters];
                cyclic = true;
                phase.lingers |= group.opens_layer();
            } else {
                phase.ahead =
                    phase.ahead.max(phases[next].ahead + usize::from(phases[next].lingers));
            }
        }
        phase.lingers |= cyclic && !opens_later[number];
        phase.accepts = members.iter().any(|&node| graph.accepting[node]);
        phase.has_all_letters = own == read_later[number];
        phases[number] = phase;
    }
    phases
}
