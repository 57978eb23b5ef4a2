//! Answers a question whose rules each speak of one value at a time, as those of Declare do.
//!
//! Such a rule says that every value matches some patterns, or denies that. If just one wanted rule
//! denies it, then the value that fails a pattern is a model by itself, and no model is shorter. So
//! this is a search for one history in the product of the patterns' automata. It is the search of
//! the layer automaton without its facts, and so several times as quick.
//!
//! # Example
//!
//! Keep `.* A .*`, and break `A [A B]*`. The complement of the second needs a `B` first, and the
//! first needs an `A`. So two letters are needed, and reading `B` and then `A` gives a model.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use std::task::Poll;

use rustc_hash::FxHashMap;

use super::by_value::ByValue;
use super::factor::{Factor, Transitions};
use crate::base::budget::{GaveUp, Meter};
use crate::base::footprint::{allocated, in_list, in_map};
use crate::model::matcher::DfaState;
use crate::prove::translation::{NeededLetters, Wanted};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A history that has been reached.
struct Node {
    /// The place of the alternative that this history is meant to match.
    alternative: usize,
    /// The state of each required factor, and last that of the alternative.
    dfa_states: Arc<[DfaState]>,
    /// The length of the shortest history known to lead here.
    len: u32,
    /// The fewest letters that it still needs.
    lower_bound: u32,
    /// The node before, and the letter since.
    arrival: Option<(usize, Letter)>,
}

/// The node for each combination of states that has been reached, or `None` if it is hopeless.
type Reached = FxHashMap<Arc<[DfaState]>, Option<usize>>;

pub(super) struct Product {
    /// The history must match all of these.
    required: Vec<Arc<Factor>>,
    /// The history must match one of these too. Each has the nodes that were reached with it.
    alternatives: Vec<(Arc<Factor>, Reached)>,
    /// One letter of each class, with the places and transitions of the required factors whose
    /// states it can change.
    letters: Vec<(Letter, Vec<(usize, Transitions)>)>,
    nodes: Vec<Node>,
    /// Each entry has a node's estimated total length, its lower bound, its place, and its length
    /// when it was queued. The entry is stale if the node has since been reached sooner.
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
        let required = rules.required(wanted);
        let alternatives = rules.alternatives(wanted);
        let moved = |class: usize| {
            required
                .iter()
                .enumerate()
                .filter_map(|(at, factor)| Some((at, factor.transitions[class].clone()?)))
                .collect()
        };
        meter.spend(4 + rules.classes.len() * (1 + required.len() / 8))?;
        meter.hold(rules.classes.len() * (32 + 24 * required.len()))?;
        let mut product = Product {
            letters: rules
                .classes
                .iter()
                .zip(0..)
                .map(|(letters, class)| (letters[0], moved(class)))
                .collect(),
            required,
            alternatives: alternatives
                .into_iter()
                .map(|factor| (factor, FxHashMap::default()))
                .collect(),
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            greed: if shortest { 1 } else { 4 },
        };
        let start = vec![DfaState::START; product.required.len() + 1];
        (0..product.alternatives.len())
            .try_for_each(|alternative| product.reach(alternative, &start, None, meter))?;
        Ok(product)
    }

    /// Expands one node. The search is ready with a model, or with `None` if there is none.
    pub(super) fn step(&mut self, meter: &mut Meter) -> Result<Poll<Option<DataWord>>, GaveUp> {
        meter.spend(2 + self.letters.len() / 2)?;
        let Some(Reverse((_, _, index, len))) = self.queue.pop() else {
            return Ok(Poll::Ready(None));
        };
        let Node { alternative, lower_bound, .. } = self.nodes[index];
        if self.nodes[index].len < len {
            return Ok(Poll::Pending);
        } else if lower_bound == 0 {
            return Ok(Poll::Ready(Some(self.word(index))));
        }
        let dfa_states = Arc::clone(&self.nodes[index].dfa_states);
        let mut after = dfa_states.to_vec();
        for class in 0..self.letters.len() {
            let (letter, moved) = &self.letters[class];
            after.copy_from_slice(&dfa_states);
            let own = self.alternatives[alternative].0.transitions[class].as_ref();
            let own = own.map(|transitions| (self.required.len(), transitions));
            let others = moved.iter().map(|(place, transitions)| (*place, transitions));
            let mut is_alive = true;
            for (place, transitions) in own.into_iter().chain(others) {
                let Some(next) = transitions[dfa_states[place].index()] else {
                    is_alive = false;
                    break;
                };
                after[place] = next;
            }
            if is_alive && after[..] != dfa_states[..] {
                self.reach(alternative, &after, Some((index, *letter)), meter)?;
            }
        }
        Ok(Poll::Pending)
    }

    /// Queues these DFA states, unless they are hopeless or were reached as soon.
    fn reach(
        &mut self,
        alternative: usize,
        dfa_states: &[DfaState],
        arrival: Option<(usize, Letter)>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(1 + dfa_states.len() / 32)?;
        let len = arrival.map_or(0, |(before, _)| self.nodes[before].len + 1);
        let index = match self.alternatives[alternative].1.get(dfa_states) {
            Some(&Some(index)) if len < self.nodes[index].len && self.greed == 1 => index,
            Some(_) => return Ok(()),
            None => {
                meter.spend(4 + dfa_states.len() / 4)?;
                let key = allocated(16 + size_of_val(dfa_states));
                meter.hold(key + in_map::<Arc<[DfaState]>, Option<usize>>() + in_list::<Node>())?;
                let lower_bound = self.lower_bound(alternative, dfa_states);
                let dfa_states = Arc::<[DfaState]>::from(dfa_states);
                self.alternatives[alternative]
                    .1
                    .insert(Arc::clone(&dfa_states), lower_bound.map(|_| self.nodes.len()));
                let Some(lower_bound) = lower_bound else { return Ok(()) };
                self.nodes.push(Node { alternative, dfa_states, len, lower_bound, arrival });
                self.nodes.len() - 1
            }
        };
        meter.hold(in_list::<(u32, u32, usize, u32)>())?;
        let node = &mut self.nodes[index];
        node.len = len;
        node.arrival = arrival;
        let estimate = len + self.greed * node.lower_bound;
        self.queue.push(Reverse((estimate, node.lower_bound, index, len)));
        Ok(())
    }

    /// The fewest letters after which all factors can match, or `None` if they never can. It is 0
    /// only if they all match already.
    fn lower_bound(&self, alternative: usize, dfa_states: &[DfaState]) -> Option<u32> {
        let all = || {
            self.required
                .iter()
                .chain([&self.alternatives[alternative].0])
                .zip(dfa_states.iter().copied())
        };
        let needed = NeededLetters::close(
            all().map(|(factor, dfa_state)| (&factor.needed_letters, dfa_state)),
        )?;
        // The needed letters that do not change a factor's state come on top of its own distance.
        all().try_fold(needed.count_ones(), |bound, (factor, dfa_state)| {
            let own =
                (!factor.matcher.is_dead(dfa_state)).then(|| factor.matcher.distance(dfa_state))?;
            Some(if own == 0 {
                bound
            } else {
                bound.max(own + (needed & !factor.moving).count_ones())
            })
        })
    }

    fn word(&self, last: usize) -> DataWord {
        let arrivals =
            std::iter::successors(self.nodes[last].arrival, |&(node, _)| self.nodes[node].arrival);
        let letters: Vec<Letter> = arrivals.map(|(_, letter)| letter).collect();
        DataWord::new(letters.into_iter().rev().map(|letter| (letter, ())))
    }
}
