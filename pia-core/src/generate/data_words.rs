//! Lists and counts the data words of one length, from a graph with layers.
//!
//! There is one order in which a run can read a data word: layer by layer, each from left to right.
//! Several runs may read the same data word, so, as in the subset construction, a partial data word
//! is kept with the set of all configurations that it reaches. The set has only those that can
//! accept with the reads that are left. So the search meets no dead end and no data word twice, and
//! counting may merge partial data words that have equal sets.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::count::Count;
use super::length_graph::{LengthGraph, slots};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A set of configurations. Each is a node with the indices of its pebbles.
type Configurations = BTreeSet<(usize, Vec<usize>)>;

fn bytes(reached: &Configurations) -> usize {
    448 + reached.iter().map(|(_, pebbles)| 96 + size_of_val(&pebbles[..])).sum::<usize>()
}

/// One more event of a partial data word.
struct Choice {
    /// Whether the event has a higher value than all before it.
    opens_layer: bool,
    /// The index at which the event is inserted.
    index: usize,
    letter: Letter,
    /// The configurations after the event. There is at least one.
    reached: Configurations,
}

/// The ways to go on from a partial data word, worked out one index at a time.
struct Choices {
    /// The number of events that the partial data word has.
    read: usize,
    /// The number of events that it still needs.
    remaining: usize,
    /// The configurations that silent edges lead to: first those that stay in the current layer,
    /// then those that open a new one.
    closures: [Configurations; 2],
    /// The next index to try. It runs through the `read + 1` indices once for each of `closures`.
    cursor: usize,
    /// The choices at the index before the cursor that have not been returned yet.
    ready: BTreeMap<Letter, Configurations>,
}

impl Choices {
    fn new(
        graph: &LengthGraph,
        reached: Configurations,
        read: usize,
        len: usize,
        meter: &mut Meter,
    ) -> Result<Choices, GaveUp> {
        let mut closures = [Configurations::new(), Configurations::new()];
        let remaining = len - read;
        let mut todo: Vec<_> = reached.into_iter().map(|entry| (false, entry)).collect();
        while let Some((opened, (node, pebbles))) = todo.pop() {
            meter.spend(8 + graph.groups[node].len() / 4)?;
            if closures[usize::from(opened)].insert((node, pebbles.clone())) {
                for group in graph.onward(node, remaining).take_while(|group| group.gap().is_none())
                {
                    let mut pebbles = pebbles.clone();
                    group.shift(&mut pebbles, 0);
                    todo.push((opened || group.opens_layer(), (group.target(), pebbles)));
                }
            }
        }
        Ok(Choices { read, remaining, closures, cursor: 0, ready: BTreeMap::new() })
    }

    fn bytes(&self) -> usize {
        2 * self.closures.iter().map(bytes).sum::<usize>()
    }

    fn next(&mut self, graph: &LengthGraph, meter: &mut Meter) -> Result<Option<Choice>, GaveUp> {
        let indices = self.read + 1;
        loop {
            if let Some((letter, reached)) = self.ready.pop_first() {
                let opens_layer = self.cursor > indices;
                let index = (self.cursor - 1) % indices;
                return Ok(Some(Choice { opens_layer, index, letter, reached }));
            }
            let Some(reached) = self.closures.get(self.cursor / indices) else { return Ok(None) };
            // Find the first index, from the cursor on, at which some edge can insert a letter.
            let from = self.cursor % indices;
            let mut index = indices;
            let mut fitting = Vec::new();
            for (node, pebbles) in reached {
                meter.spend(1 + graph.groups[*node].len())?;
                for group in graph.onward(*node, self.remaining) {
                    let first = group.gap().and_then(|gap| {
                        let slots = slots(pebbles, gap, self.read);
                        Some(from.max(*slots.start())).filter(|first| slots.contains(first))
                    });
                    index = index.min(first.unwrap_or(indices));
                    fitting.extend(first.map(|first| (first, group, pebbles)));
                }
            }
            self.cursor += indices.min(index + 1) - from;
            for (_, group, pebbles) in fitting.into_iter().filter(|fit| fit.0 == index) {
                let mut pebbles = pebbles.clone();
                group.shift(&mut pebbles, index);
                for &letter in graph.letters(group) {
                    meter.spend(12)?;
                    self.ready.entry(letter).or_default().insert((group.target(), pebbles.clone()));
                }
            }
        }
    }
}

fn initial(graph: &LengthGraph) -> Configurations {
    Configurations::from([(graph.start, Vec::new())])
}

/// Counts the data words with `len` events. The graph must have at least one.
pub(super) fn count(graph: &LengthGraph, len: usize, meter: &mut Meter) -> Result<Count, GaveUp> {
    let mut level = vec![(initial(graph), Count::of(1))];
    let mut held = 0;
    for read in 0..len {
        let mut longer = FxHashMap::<Configurations, Count>::default();
        let shorter = std::mem::take(&mut held);
        for (reached, count) in level {
            let mut choices = Choices::new(graph, reached, read, len, meter)?;
            while let Some(Choice { reached, .. }) = choices.next(graph, meter)? {
                meter.spend(count.steps() + reached.len())?;
                if !longer.contains_key(&reached) {
                    let size = bytes(&reached) + 64 * count.steps();
                    held += size;
                    meter.hold(size)?;
                }
                longer.entry(reached).or_default().add(&count);
            }
        }
        meter.release(shorter);
        level = longer.into_iter().collect();
    }
    let mut total = Count::default();
    level.iter().for_each(|(_, count)| total.add(count));
    Ok(total)
}

/// A depth-first search through the data words of one length. The graph must have at least one.
pub(super) struct DataWordSearch {
    /// The number of events in a complete data word.
    len: usize,
    /// The configurations that `word` reaches, until its choices are pushed on `path`.
    fresh: Option<Configurations>,
    /// The current partial data word, as letters with their layers.
    word: Vec<(Letter, u32)>,
    /// For each partial data word on the way to `word`, its remaining choices and its top layer.
    path: Vec<(Choices, u32)>,
    /// The index at which each event of `word` was inserted, in the order of insertion.
    indices: Vec<usize>,
}

impl DataWordSearch {
    pub(super) fn new(graph: &LengthGraph, len: usize) -> DataWordSearch {
        let fresh = Some(initial(graph));
        DataWordSearch { len, fresh, word: Vec::new(), path: Vec::new(), indices: Vec::new() }
    }

    pub(super) fn next(
        &mut self,
        graph: &LengthGraph,
        meter: &mut Meter,
    ) -> Result<Option<DataWord>, GaveUp> {
        loop {
            if let Some(reached) = self.fresh.take() {
                if self.word.len() == self.len {
                    return Ok(Some(DataWord::ranked(self.word.clone())));
                }
                let choices = Choices::new(graph, reached, self.word.len(), self.len, meter)?;
                meter.hold(choices.bytes())?;
                self.path.push((choices, self.indices.last().map_or(1, |&at| self.word[at].1)));
            }
            let Some((choices, layer)) = self.path.last_mut() else { return Ok(None) };
            meter.spend(1 + self.word.len() / 64)?;
            if let Some(index) = self.indices.pop_if(|_| self.word.len() > choices.read) {
                self.word.remove(index);
            }
            if let Some(Choice { opens_layer, index, letter, reached }) =
                choices.next(graph, meter)?
            {
                self.word.insert(index, (letter, *layer + u32::from(opens_layer)));
                self.indices.push(index);
                self.fresh = Some(reached);
            } else {
                meter.release(choices.bytes());
                self.path.pop();
            }
        }
    }
}
