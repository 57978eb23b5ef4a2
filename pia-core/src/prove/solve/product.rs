//! Answers a question whose rules each speak of one value at a time, as those of Declare do.
//!
//! Such a rule says that every value matches some patterns, or denies that. If just one wanted rule
//! denies it, then the value that fails a pattern is a model by itself, and no model is shorter. So
//! this is a search for one history in the product of the patterns' automata. It is the sweep's
//! search without markers, and so several times as quick.
//!
//! # Example
//!
//! Keep `.* A .*`, and break `A [A B]*`. The complement of the second needs a `B` first, and the
//! first needs an `A`. Two letters are due, and reading `B` and then `A` reaches the goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use std::task::Poll;

use rustc_hash::FxHashMap;

use super::by_value::{ByValue, Piece, Steps};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::DfaState;
use crate::prove::translation::{Dues, Wanted};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A history that has been reached.
struct Node {
    /// Its place among the ways to fail.
    way: usize,
    /// For each piece to keep, and last for the way to fail.
    stages: Arc<[DfaState]>,
    len: u32,
    /// The fewest letters that it still needs.
    lower_bound: u32,
    /// The node before, and the letter since.
    arrival: Option<(usize, Letter)>,
}

/// By stages, their node, unless they are hopeless.
type Reached = FxHashMap<Arc<[DfaState]>, Option<usize>>;

pub(super) struct Product {
    kept: Vec<Arc<Piece>>,
    /// One of these must be matched too. Each has the nodes that were reached with it.
    ways: Vec<(Arc<Piece>, Reached)>,
    /// A letter of each class, with the places and the steps of the kept pieces that it can move.
    letters: Vec<(Letter, Vec<(usize, Steps)>)>,
    nodes: Vec<Node>,
    /// By estimate and then by lower bound: nodes, with their length when they were queued.
    queue: BinaryHeap<Reverse<(u32, u32, usize, u32)>>,
    /// How much a letter that is still needed counts. With 1, the first model is a shortest.
    greed: u32,
}

impl Product {
    /// The question must [fit](ByValue::fits).
    pub(super) fn new(
        rules: &ByValue,
        wanted: &[Wanted],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Product, GaveUp> {
        let (kept, ways) = rules.pieces(wanted);
        let moved = |class: usize| {
            kept.iter()
                .enumerate()
                .filter_map(|(at, piece)| Some((at, piece.steps[class].clone()?)))
                .collect()
        };
        meter.spend(4 + rules.classes.len() * (1 + kept.len() / 8))?;
        meter.hold(rules.classes.len() * (32 + 24 * kept.len()))?;
        let mut product = Product {
            letters: rules
                .classes
                .iter()
                .zip(0..)
                .map(|(letters, class)| (letters[0], moved(class)))
                .collect(),
            kept,
            ways: ways.into_iter().map(|piece| (piece, FxHashMap::default())).collect(),
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            greed: if shortest { 1 } else { 4 },
        };
        let start = vec![DfaState::START; product.kept.len() + 1];
        (0..product.ways.len()).try_for_each(|way| product.reach(way, &start, None, meter))?;
        Ok(product)
    }

    /// Expands one node. Ready with a model, or with none if there is none.
    pub(super) fn step(&mut self, meter: &mut Meter) -> Result<Poll<Option<DataWord>>, GaveUp> {
        meter.spend(2 + self.letters.len() / 2)?;
        let Some(Reverse((_, _, index, len))) = self.queue.pop() else {
            return Ok(Poll::Ready(None));
        };
        let Node { way, lower_bound, .. } = self.nodes[index];
        if self.nodes[index].len < len {
            return Ok(Poll::Pending);
        } else if lower_bound == 0 {
            return Ok(Poll::Ready(Some(self.word(index))));
        }
        let stages = Arc::clone(&self.nodes[index].stages);
        let mut after = stages.to_vec();
        for class in 0..self.letters.len() {
            let (letter, moved) = &self.letters[class];
            after.copy_from_slice(&stages);
            let last = self.ways[way].0.steps[class].iter().map(|steps| (self.kept.len(), steps));
            let is_alive =
                last.chain(moved.iter().map(|(at, steps)| (*at, steps))).all(|(at, steps)| {
                    steps[stages[at].index()].map(|next| after[at] = next).is_some()
                });
            if is_alive && after[..] != stages[..] {
                self.reach(way, &after, Some((index, *letter)), meter)?;
            }
        }
        Ok(Poll::Pending)
    }

    /// Queues these stages, unless they are hopeless or were reached as soon.
    fn reach(
        &mut self,
        way: usize,
        stages: &[DfaState],
        arrival: Option<(usize, Letter)>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(1 + stages.len() / 32)?;
        let len = arrival.map_or(0, |(before, _)| self.nodes[before].len + 1);
        let index = match self.ways[way].1.get(stages) {
            Some(&Some(index)) if len < self.nodes[index].len && self.greed == 1 => index,
            Some(_) => return Ok(()),
            None => {
                meter.spend(4 + stages.len() / 4)?;
                meter.hold(160 + 2 * stages.len())?;
                let lower_bound = self.lower_bound(way, stages);
                let stages = Arc::<[DfaState]>::from(stages);
                self.ways[way].1.insert(Arc::clone(&stages), lower_bound.map(|_| self.nodes.len()));
                let Some(lower_bound) = lower_bound else { return Ok(()) };
                self.nodes.push(Node { way, stages, len, lower_bound, arrival });
                self.nodes.len() - 1
            }
        };
        let node = &mut self.nodes[index];
        node.len = len;
        node.arrival = arrival;
        let estimate = len + self.greed * node.lower_bound;
        self.queue.push(Reverse((estimate, node.lower_bound, index, len)));
        Ok(())
    }

    /// It is 0 only if all pieces match. `None` if they never can.
    fn lower_bound(&self, way: usize, stages: &[DfaState]) -> Option<u32> {
        let all = || self.kept.iter().chain([&self.ways[way].0]).zip(stages.iter().copied());
        let due = Dues::close(all().map(|(piece, stage)| (&piece.dues, stage)))?;
        // The due letters that a piece cannot see come on top of those that it needs.
        all().try_fold(due.count_ones(), |bound, (piece, stage)| {
            let own = (!piece.matcher.is_dead(stage)).then(|| piece.matcher.distance(stage))?;
            Some(if own == 0 { bound } else { bound.max(own + (due & !piece.moving).count_ones()) })
        })
    }

    fn word(&self, last: usize) -> DataWord {
        let arrivals =
            std::iter::successors(self.nodes[last].arrival, |&(node, _)| self.nodes[node].arrival);
        let letters: Vec<Letter> = arrivals.map(|(_, letter)| letter).collect();
        DataWord::new(letters.into_iter().rev().map(|letter| (letter, ())))
    }
}
