//! A graph that knows which of its nodes can accept after exactly `r` more reads, for any `r`.
//!
//! Every path of a graph is the run of some word, so a word of length `n` exists exactly if a path
//! with `n` reads does. Row `r` of a table lists the nodes that accept after exactly `r` reads.
//! Each row follows from the one before, so the rows repeat as soon as one comes twice, and one
//! period of them answers for every length.
//!
//! Under a limit on values, a row also has the fewest values that each of its nodes needs before
//! the next reset. The limit bounds those numbers, so the rows still repeat.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::automata::graph::{Edge, Graph, Label, NodeId, Read};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::base::components::components;
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

/// Says which words of a graph are wanted. The default takes all.
#[derive(Default)]
pub(super) struct Filter {
    /// The letters that must not occur.
    pub(super) banned: Bits,
    /// The letters' roles. Letters with different roles are kept in different edge groups.
    pub(super) roles: Roles,
    /// The most values that a word may have between two resets.
    pub(super) values: Option<usize>,
}

/// The edges of a node that differ in their letter only.
pub(super) struct EdgeGroup {
    /// One edge of the group, which stands for all in everything but its letter.
    pub(super) edge: Edge,
    /// The group's letters, as an index into [`LengthGraph::letter_sets`].
    pub(super) letters: usize,
    /// Whether the letters are keyless or resets. After their layer, all values are available
    /// again.
    is_unkeyed: bool,
}

impl EdgeGroup {
    pub(super) fn target(&self) -> usize {
        self.edge.target.index()
    }

    pub(super) fn opens_layer(&self) -> bool {
        self.edge.label == Label::NextLayer
    }

    /// The gap in which the edges read, or `None` if they are silent.
    pub(super) fn gap(&self) -> Option<usize> {
        self.edge.read.map(|read| read.gap.into())
    }

    /// Updates `pebbles`, which are indices into a word, for a letter that is inserted at `index`.
    /// A silent group ignores `index`.
    pub(super) fn shift(&self, pebbles: &mut Vec<usize>, index: usize) {
        if let Some(gap) = self.gap() {
            pebbles[gap..].iter_mut().for_each(|pebble| *pebble += 1);
        }
        self.edge.apply(pebbles, index);
    }
}

/// The indices at which a letter can go into one gap of a word with `len` letters.
pub(super) fn slots(pebbles: &[usize], gap: usize, len: usize) -> RangeInclusive<usize> {
    gap.checked_sub(1).map_or(0, |left| pebbles[left] + 1)
        ..=pebbles.get(gap).copied().unwrap_or(len)
}

/// A graph whose nodes all lie on accepting paths, with the table that the module describes.
///
/// Silent cycles are merged into single nodes, and every silent edge leads to a lower node.
pub(super) struct LengthGraph {
    /// The initial node, which need not be node 0.
    pub(super) start: usize,
    /// For each node, whether it accepts.
    pub(super) accepting: Vec<bool>,
    /// For each node, the edge groups that leave it. They are sorted by their letter set and then
    /// their gap, so the silent ones come first.
    pub(super) groups: Vec<Vec<EdgeGroup>>,
    /// The distinct letter sets of the groups, each ascending. Set 0 is empty, for silent groups.
    pub(super) letter_sets: Vec<Box<[Letter]>>,
    /// For each node, the sources of the silent edges that enter it, and then those of the reading
    /// edges.
    entering: Vec<[Vec<u32>; 2]>,
    /// Row `r` lists the nodes that can accept after exactly `r` reads, ascending. Under a limit on
    /// values, the number of values that each needs follows, in the same order.
    rows: Vec<Arc<[u32]>>,
    /// The inverse of `rows`, in which no row comes twice.
    row_numbers: FxHashMap<Arc<[u32]>, usize>,
    /// The index of the row that would follow the last one. Once it is known, the table is
    /// complete.
    repeats: Option<usize>,
    /// See [`Filter::values`].
    values: Option<usize>,
    /// The bytes that this graph has charged to the meter.
    pub(super) bytes: usize,
}

impl LengthGraph {
    /// Every node of `trimmed` must lie on an accepting path.
    pub(super) fn new(
        trimmed: &Graph,
        filter: &Filter,
        meter: &mut Meter,
    ) -> Result<LengthGraph, GaveUp> {
        // A silent edge cannot add a pebble, so one on a silent cycle lifts none.
        let merged = components(trimmed.nodes.len(), |node| {
            let silent = trimmed.edges[node].iter().filter(|edge| edge.read.is_none());
            silent.map(|edge| edge.target.index())
        });
        let nodes = merged.iter().max().map_or(0, |last| last + 1);
        let mut graph = LengthGraph {
            start: merged[NodeId::START.index()],
            accepting: vec![false; nodes],
            groups: Vec::new(),
            letter_sets: vec![Box::default()],
            entering: vec![Default::default(); nodes],
            rows: Vec::new(),
            row_numbers: FxHashMap::default(),
            repeats: None,
            values: filter.values,
            bytes: 0,
        };
        let mut leaving = vec![Vec::new(); nodes];
        for (old, &node) in merged.iter().enumerate() {
            meter.spend(4 + 4 * trimmed.edges[old].len())?;
            graph.accepting[node] |= trimmed.nodes[old].accepting;
            for edge in &trimmed.edges[old] {
                let gap = edge.read.map(|read| read.gap);
                let target = merged[edge.target.index()];
                let label = if edge.label == Label::NextLayer { edge.label } else { Label::None };
                if gap.is_some() || target != node {
                    let letter = edge.read.map(|read| read.letter);
                    let role = letter.map(|letter| filter.roles.of(letter) as u8);
                    leaving[node].push(((gap, &*edge.lifted, target, label, role), letter));
                }
            }
        }
        let mut set_numbers = FxHashMap::from_iter([(Box::default(), 0)]);
        for (node, mut edges) in (0..).zip(leaving) {
            edges.sort_unstable();
            edges.dedup();
            let mut groups = Vec::new();
            for alike in edges.chunk_by(|a, b| a.0 == b.0) {
                let ((gap, lifted, target, label, role), letter) = alike[0];
                let set: Box<[Letter]> = alike.iter().filter_map(|edge| edge.1).collect();
                let read = letter.zip(gap).map(|(letter, gap)| Read { letter, gap });
                let edge = Edge { read, lifted: lifted.into(), target: NodeId::at(target), label };
                graph.hold(16 + edge.bytes() + 2 * set.len(), meter)?;
                let letters = *set_numbers.entry(set).or_insert_with_key(|set| {
                    graph.letter_sets.push(set.clone());
                    graph.letter_sets.len() - 1
                });
                let sources = &mut graph.entering[target][usize::from(read.is_some())];
                if sources.last() != Some(&node) {
                    sources.push(node);
                }
                let is_unkeyed = role.is_some_and(|role| role != Role::Keyed as u8);
                groups.push(EdgeGroup { edge, letters, is_unkeyed });
            }
            groups.sort_by_key(|group| (group.letters, group.gap()));
            graph.hold(128, meter)?;
            graph.groups.push(groups);
        }
        Ok(graph)
    }

    fn hold(&mut self, bytes: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        self.bytes += bytes;
        meter.hold(bytes)
    }

    pub(super) fn letters(&self, group: &EdgeGroup) -> &[Letter] {
        &self.letter_sets[group.letters]
    }

    /// Computes the rows up to `len`. The methods that take a length or a number of reads require
    /// this to have been done.
    pub(super) fn prepare(&mut self, len: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let mut member = Vec::new();
        while self.repeats.is_none() && self.rows.len() <= len {
            member.resize(self.accepting.len(), false);
            let mut todo: Vec<u32> = match self.rows.last() {
                None => (0..).zip(&self.accepting).filter(|end| *end.1).map(|end| end.0).collect(),
                Some(row) => self
                    .split(row)
                    .0
                    .iter()
                    .flat_map(|&node| &self.entering[node as usize][1])
                    .copied()
                    .collect(),
            };
            let mut row = Vec::new();
            let mut looked_at = 0;
            while let Some(node) = todo.pop() {
                looked_at += 1;
                if !std::mem::replace(&mut member[node as usize], true) {
                    row.push(node);
                    todo.extend(&self.entering[node as usize][0]);
                }
            }
            row.iter().for_each(|&node| member[node as usize] = false);
            row.sort_unstable();
            meter.spend(8 + row.len() + looked_at / 4)?;
            if let Some(most) = self.values {
                row = self.with_values_needed(&row, most, meter)?;
            }
            self.repeats = self.row_numbers.get(&row[..]).copied();
            if self.repeats.is_none() {
                self.hold(96 + 4 * row.len(), meter)?;
                let row: Arc<[u32]> = row.into();
                self.row_numbers.insert(Arc::clone(&row), self.rows.len());
                self.rows.push(row);
            }
        }
        Ok(())
    }

    /// Builds the next row under a limit of `most` values. `nodes` are those that the row would
    /// have without the limit.
    fn with_values_needed(
        &self,
        nodes: &[u32],
        most: usize,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, GaveUp> {
        let before = self.rows.last().map_or((&[][..], &[][..]), |row| self.split(row));
        let mut kept = Vec::new();
        let mut needs = Vec::new();
        // A silent edge leads to a lower node, which is done by then.
        for &node in nodes {
            let groups = &self.groups[node as usize];
            meter.spend(1 + groups.len() / 2)?;
            let onward = groups.iter().filter_map(|group| {
                need_through(group, if group.gap().is_some() { before } else { (&kept, &needs) })
            });
            let ends_here = self.rows.is_empty() && self.accepting[node as usize];
            let need = onward.chain(ends_here.then_some(0)).min();
            if let Some(need) = need.filter(|&need| need <= most + 1) {
                kept.push(node);
                needs.push(need as u32);
            }
        }
        kept.append(&mut needs);
        Ok(kept)
    }

    /// Splits a row into its nodes and the values that they need. The second part is empty if there
    /// is no limit on values.
    fn split<'a>(&self, row: &'a [u32]) -> Row<'a> {
        row.split_at(if self.values.is_some() { row.len() / 2 } else { row.len() })
    }

    /// Updates `spare` for taking `group`. It is the number of values that the word may still use
    /// before its next reset, including that of the current layer. Without a limit it does not
    /// change.
    pub(super) fn spare_after(&self, group: &EdgeGroup, spare: usize) -> usize {
        match self.values {
            Some(most) if group.is_unkeyed => most + 1,
            Some(_) if group.opens_layer() => spare - 1,
            _ => spare,
        }
    }

    pub(super) fn spare_at_start(&self) -> usize {
        self.values.unwrap_or(usize::MAX)
    }

    /// Reduces a number of reads by the table's period. Numbers with the same result have the same
    /// edges [onward](LengthGraph::onward).
    pub(super) fn row_number(&self, reads: usize) -> usize {
        // The edges onward depend on the row before too, so the period starts one later.
        match self.repeats {
            Some(first) if reads > self.rows.len() => {
                first + 1 + (reads - first - 1) % (self.rows.len() - first)
            }
            _ => reads,
        }
    }

    fn row(&self, reads: usize) -> Row<'_> {
        let number = self.row_number(reads);
        self.split(&self.rows[self.repeats.filter(|_| number == self.rows.len()).unwrap_or(number)])
    }

    /// Whether some word has this length.
    pub(super) fn has_length(&self, len: usize) -> bool {
        need_of(self.start, self.row(len)).is_some_and(|need| need <= self.spare_at_start())
    }

    /// Whether every word is shorter than `len`.
    pub(super) fn ends_before(&self, len: usize) -> bool {
        self.row(len).0.is_empty()
    }

    /// The edge groups of a node that start an accepting path with exactly `reads` reads.
    pub(super) fn onward(&self, node: usize, reads: usize) -> impl Iterator<Item = &EdgeGroup> {
        self.groups[node].iter().filter(move |group| self.allows(group, reads, usize::MAX))
    }

    /// Whether the edge group starts an accepting path with exactly `reads` reads and `spare` values.
    pub(super) fn allows(&self, group: &EdgeGroup, reads: usize, spare: usize) -> bool {
        let left = reads.checked_sub(group.gap().is_some().into());
        left.and_then(|left| need_through(group, self.row(left))).is_some_and(|need| need <= spare)
    }
}

/// Nodes, ascending, and the values that each needs.
type Row<'a> = (&'a [u32], &'a [u32]);

/// The number of values that `node` needs, or `None` if it is not in the row.
fn need_of(node: usize, (nodes, needs): Row) -> Option<usize> {
    let place = nodes.binary_search(&(node as u32)).ok()?;
    Some(needs.get(place).map_or(0, |&need| need as usize))
}

/// The number of values needed to take `group` and then accept as `row` says, or `None` if its
/// target is not in the row.
fn need_through(group: &EdgeGroup, row: Row) -> Option<usize> {
    let need = need_of(group.target(), row)?;
    Some(match group.gap() {
        Some(_) if group.is_unkeyed => 0,
        Some(_) => need.max(1),
        None => need + usize::from(group.opens_layer()),
    })
}
