//! Conditions on the unread letters that every accepting run from a node needs.
//!
//! [`CountInvariants`] bound how many letters of each class the gaps hold: they reject at once, and
//! pin down a guessed border. [`CutInvariants`] do so on the two sides of each unread position,
//! given its letter: for brackets, "a `]` has more `[` than `]` before it". Both are worked out for
//! a node when a search first fails there, and kept.
//!
//! They hold for every path of the graph of [`super::segments`], and the rest of an accepting run
//! is such a path. So a configuration that breaks one is lost. An analysis that runs out of steps
//! gives fewer conditions, never a false one.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::class_graph::ClassGraph;
use super::convex_hull::{self, Inequality};
use super::ids::{ClassNodeId, MoveId};
use super::lattice::Lattice;
use super::prefix_sums::{NO_MINIMUM, Positions};
use super::readable::Readable;
use super::segments::{CountingGraph, CutLetter, RunsFrom};
use crate::base::bits::Bits;
use crate::base::budget::Budget;

/// With more counters than this, only lengths are analysed.
const MAX_COUNTERS: usize = 256;

/// Conditions on the number of unread letters of each class in each gap. Their counters are
/// numbered `gap * classes + class`.
#[derive(Default)]
pub(super) struct CountInvariants {
    inequalities: Vec<Inequality>,
    /// The conditions on divisibility, if there are any.
    lattice: Option<Lattice>,
}

/// An inequality that the counts break. It tells how far a pebble must move on before it can hold.
pub(super) struct Shortfall<'a> {
    inequality: &'a Inequality,
    /// The positive amount by which the inequality's sum is too small.
    missing: i64,
}

impl Shortfall<'_> {
    /// Sets `gains` to what a letter of each class makes up when it passes from one gap to
    /// another. Gives the fewest letters that must pass, if that can help at all.
    pub(super) fn letters(&self, from: usize, to: usize, gains: &mut [i64]) -> Option<usize> {
        let classes = gains.len();
        gains.fill(0);
        for &(counter, weight) in &self.inequality.terms {
            let gap = counter / classes;
            let class = counter % classes;
            gains[class] += weight * (i64::from(gap == to) - i64::from(gap == from));
        }
        let best = gains.iter().copied().max().filter(|&best| best > 0)?;
        Some(((self.missing + best - 1) / best).min(u32::MAX.into()) as usize)
    }
}

impl CountInvariants {
    const STEPS: u64 = 400_000;

    fn new(automaton: (&ClassGraph, &Readable), node: ClassNodeId) -> (CountInvariants, u64) {
        let classes = automaton.0.classes;
        let gaps = automaton.0.nodes[node].pebbles + 1;
        let origin = RunsFrom { node, first: None };
        let budget = Budget::default().with_steps(Self::STEPS);
        let mut counts = CountInvariants::default();
        let mut complete = false;
        let by_class = &mut budget.meter();
        let counter = |gap, class| Some(gap * classes + class);
        if gaps * classes <= MAX_COUNTERS
            && let Ok(graph) = CountingGraph::new(automaton, origin, None, counter, by_class)
        {
            counts.lattice = Lattice::new(&graph, by_class);
            (counts.inequalities, complete) =
                convex_hull::inequalities(&graph, 0..gaps * classes, by_class);
        }
        let by_length = &mut budget.meter();
        if !complete
            && gaps <= MAX_COUNTERS
            && let Ok(graph) =
                CountingGraph::new(automaton, origin, None, |gap, _| Some(gap), by_length)
        {
            let (found, _) = convex_hull::inequalities(&graph, 0..gaps, by_length);
            for Inequality { constant, terms } in found {
                let spread = |(gap, weight)| (0..classes).map(move |c| (gap * classes + c, weight));
                let terms = terms.into_iter().flat_map(spread).collect();
                counts.inequalities.push(Inequality { constant, terms });
            }
        }
        (counts, by_class.steps() + by_length.steps())
    }

    /// The steps that one check takes.
    pub(super) fn cost(&self) -> usize {
        1 + self.inequalities.iter().map(|one| 2 + one.terms.len()).sum::<usize>() / 24
    }

    pub(super) fn shortfalls(&self, counts: &[i64]) -> impl Iterator<Item = Shortfall<'_>> {
        self.inequalities.iter().filter_map(|inequality| {
            let missing = -inequality.slack(counts);
            (missing > 0).then_some(Shortfall { inequality, missing })
        })
    }

    /// Whether the counts fail on divisibility.
    pub(super) fn indivisible(&self, counts: &[i64], buffer: &mut Vec<i64>) -> bool {
        self.lattice.as_ref().is_some_and(|lattice| lattice.excludes(counts, buffer))
    }

    /// Some classes whose counts no accepting run has together, if there are any. The node must
    /// have no pebbles, so that its counters are the classes.
    pub(super) fn conflict(&self, counts: &[i64], buffer: &mut Vec<i64>) -> Option<Bits> {
        match self.shortfalls(counts).min_by_key(|short| short.inequality.terms.len()) {
            Some(short) => Some(short.inequality.terms.iter().map(|term| term.0).collect()),
            None => self.indivisible(counts, buffer).then(|| Bits::below(counts.len())),
        }
    }
}

/// Inequalities that weigh the letters before the cut alike, so that one pass checks them all.
struct CutGroup {
    gap: usize,
    /// The weight of each class among the letters of the gap that lie before the cut.
    weights: Vec<i64>,
    /// For each inequality, the class of the letter at the cut, and its remaining terms, which are
    /// over the counters of [`CountInvariants`]. Those terms fix the least weighted sum allowed
    /// before such a letter.
    minimums: Vec<(usize, Inequality)>,
}

/// Conditions on the letters before and after any one unread position, which is called the *cut*.
#[derive(Default)]
pub(super) struct CutInvariants {
    groups: Vec<CutGroup>,
}

/// The first unread letter of a gap at which a cut fails.
pub(super) struct CutViolation {
    /// The position of the letter, counted from 1.
    pub(super) position: usize,
    /// The classes whose counts before it are to blame.
    pub(super) classes: Bits,
}

/// A class, and a few that are read just before or after it at nodes that offer little choice.
fn partners(moves: &ClassGraph, class: usize) -> Bits {
    const FEW: usize = 6;
    let mut partners = Bits::single(class);
    for _ in 0..2 {
        let known = partners.clone();
        for node in
            moves.nodes.iter().filter(|node| node.entering.len() + node.moves.len() <= 2 * FEW)
        {
            let near = node
                .entering
                .iter()
                .copied()
                .chain(node.moves.clone().map(MoveId::at))
                .map(|at| moves.moves[at].class);
            if partners.len() < FEW && near.clone().any(|class| known.contains(class)) {
                partners.add(&near.collect());
            }
        }
    }
    partners
}

impl CutInvariants {
    const STEPS: u64 = 3_000_000;
    /// With more counters than this, a cut counts only the [`partners`] of its letter.
    const FEW_COUNTERS: usize = 40;

    fn new(automaton: (&ClassGraph, &Readable), origin: RunsFrom) -> (CutInvariants, u64) {
        let classes = automaton.0.classes;
        let gaps = &automaton.1.gaps[origin.node];
        let mut cuts = CutInvariants::default();
        let mut steps = 0;
        let counters = (gaps.len() + 1) * classes;
        let places =
            gaps.iter().enumerate().filter(|(_, gap)| gap.split && gaps.len() <= MAX_COUNTERS);
        for cut in places
            .flat_map(|(gap, at)| at.classes.iter().map(move |class| CutLetter { gap, class }))
        {
            if steps >= Self::STEPS {
                break;
            }
            let counted = if counters <= Self::FEW_COUNTERS {
                Bits::below(classes)
            } else {
                partners(automaton.0, cut.class)
            };
            let counter = |segment: usize, class| {
                counted.contains(class).then_some(segment * classes + class)
            };
            let left = Self::STEPS.saturating_sub(steps).min(CountInvariants::STEPS);
            let meter = &mut Budget::default().with_steps(left).meter();
            if let Ok(graph) = CountingGraph::new(automaton, origin, Some(cut), counter, meter) {
                let (found, _) = convex_hull::inequalities(
                    &graph,
                    (0..counters).filter(|at| counted.contains(at % classes)),
                    meter,
                );
                found.into_iter().for_each(|inequality| cuts.add(cut, classes, &inequality));
            }
            steps += meter.steps() + automaton.0.nodes.len() as u64;
        }
        (cuts, steps)
    }

    /// Adds an inequality over segments. It is first rewritten without the segment after the cut,
    /// whose letters are those of the whole gap, less those before the cut and the cut's own.
    fn add(&mut self, cut: CutLetter, classes: usize, inequality: &Inequality) {
        let mut weights = vec![0; classes];
        let mut constant = inequality.constant;
        let mut terms = vec![];
        for &(counter, weight) in &inequality.terms {
            let segment = counter / classes;
            let class = counter % classes;
            if segment == cut.gap {
                weights[class] += weight;
                continue;
            }
            if segment == cut.gap + 1 {
                weights[class] -= weight;
                if class == cut.class {
                    constant -= weight;
                }
            }
            terms.push((if segment > cut.gap { counter - classes } else { counter }, weight));
        }
        let minimum = (cut.class, Inequality { constant, terms: terms.into() });
        match self
            .groups
            .iter_mut()
            .find(|group| (group.gap, &group.weights) == (cut.gap, &weights))
        {
            Some(group) => group.minimums.push(minimum),
            None => self.groups.push(CutGroup { gap: cut.gap, weights, minimums: vec![minimum] }),
        }
    }

    /// Finds the first of the `letters` of one gap that breaks an invariant. Also returns the
    /// number of steps that this took. `minimums` is a buffer.
    pub(super) fn violation(
        &self,
        gap: usize,
        mut letters: Positions,
        counts: &[i64],
        minimums: &mut Vec<i64>,
    ) -> (Option<CutViolation>, usize) {
        let mut first = None;
        let mut steps = 0;
        for CutGroup { weights, minimums: rests, .. } in self.groups.iter().filter(|s| s.gap == gap)
        {
            let counts_here = &counts[gap * weights.len()..];
            let lowest: i64 = weights.iter().zip(counts_here).map(|(w, n)| w.min(&0) * n).sum();
            minimums.clear();
            minimums.resize(weights.len(), NO_MINIMUM);
            let mut can_fail = false;
            for (class, rest) in rests.iter().filter(|(class, _)| counts_here[*class] > 0) {
                minimums[*class] = minimums[*class].max(-rest.slack(counts));
                can_fail |= minimums[*class] > lowest - weights[*class].min(0);
            }
            steps += 1 + rests.len() / 2;
            if can_fail
                && let Some(position) = letters.first_violation(weights, minimums, &mut steps)
            {
                let classes = (0..weights.len()).filter(|&class| weights[class] != 0).collect();
                first = Some(CutViolation { position, classes });
                letters.right = position;
            }
        }
        (first, steps)
    }
}

/// What one word's search has spent on analyses.
///
/// An analysis counts in full each time that a word needs it, although it is made only once. So no
/// outcome depends on the words that came before.
#[derive(Default)]
pub(super) struct Allowance {
    /// The keys of the analyses whose steps are included in `spent`.
    paid: FxHashSet<usize>,
    /// The steps that those analyses took when they were made.
    spent: u64,
    /// No further analysis starts once this is spent.
    pub(super) limit: u64,
}

impl Allowance {
    pub(super) fn reset(&mut self) {
        self.paid.clear();
        self.spent = 0;
        self.limit = 0;
    }

    fn get<'a, T>(
        &mut self,
        key: usize,
        cell: &'a OnceLock<(T, u64)>,
        make: impl FnOnce() -> (T, u64),
    ) -> Option<&'a T> {
        if self.spent >= self.limit && !self.paid.contains(&key) {
            return None;
        }
        let (value, steps) = cell.get_or_init(make);
        if self.paid.insert(key) {
            self.spent += *steps;
        }
        Some(value)
    }
}

/// The invariants of an automaton. Each is worked out on first use, and stored with the number of
/// steps that this took.
pub(super) struct Invariants {
    /// One entry for each node.
    counts: Vec<OnceLock<(CountInvariants, u64)>>,
    /// One entry for each node, followed by one for each move, which covers only the runs that
    /// begin with that move.
    cuts: Vec<OnceLock<(CutInvariants, u64)>>,
}

impl Invariants {
    pub(super) fn new(moves: &ClassGraph) -> Invariants {
        Invariants {
            counts: moves.nodes.iter().map(|_| OnceLock::new()).collect(),
            cuts: (0..moves.nodes.len() + moves.moves.len()).map(|_| OnceLock::new()).collect(),
        }
    }

    pub(super) fn counts(
        &self,
        automaton: (&ClassGraph, &Readable),
        node: ClassNodeId,
        allowance: &mut Allowance,
    ) -> Option<&CountInvariants> {
        allowance
            .get(2 * node.index(), &self.counts[node], || CountInvariants::new(automaton, node))
    }

    pub(super) fn cuts(
        &self,
        automaton: (&ClassGraph, &Readable),
        origin: RunsFrom,
        allowance: &mut Allowance,
    ) -> Option<&CutInvariants> {
        let index =
            origin.first.map_or(origin.node.index(), |first| self.counts.len() + first.index());
        allowance.get(2 * index + 1, &self.cuts[index], || CutInvariants::new(automaton, origin))
    }
}
