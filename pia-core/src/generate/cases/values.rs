//! Values of the user's own type, in the order of a data word's ranks.
//!
//! Each layer gets a value from the user's strategy. An event keeps its value while the word
//! shrinks. After that the values shrink, each as far as it can without reaching another.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::case::{Case, Shrink};
use super::shrink::FEWEST_LAYERS;
use super::source::Cases;
use crate::generate::language::Event;
use crate::words::data_word::DataWord;

/// A source of values counts as exhausted after this many repeats in a row, plus eight for each
/// distinct value that it has given.
const REPEATS: usize = 64;

impl<T> Cases<T> {
    /// A random case with values from `source`, or the reason why there is none.
    pub fn draw_valued<V: Shrink<Value: Ord>>(
        &self,
        seed: u64,
        mut source: impl FnMut() -> Result<V, String>,
    ) -> Result<Valued<T, V>, String> {
        let rng = &mut Rng::with_seed(seed);
        let mut case = self.draw_by(&self.plan, rng)?;
        let wanted = |case: &Case<T>| layers(case.shrinker.current()).len();
        let needed = wanted(&case);
        let mut pool = BTreeMap::new();
        let mut repeats = 0;
        // Shrinking may give a life a value of its own.
        let enough = needed.max(case.shrinker.current().len().min(FEWEST_LAYERS));
        while pool.len() < enough && repeats < REPEATS + 8 * pool.len() {
            let tree = source()?;
            repeats = if pool.insert(tree.current(), tree).is_some() { repeats + 1 } else { 0 };
        }
        let most = pool.len();
        if most < needed {
            case = self.draw_by(&self.plan.with_values_at_most(most), rng).map_err(|reason| {
                format!("the strategy gave only {most} distinct values, and {reason}")
            })?;
        }
        case.shrinker.spread_layers(wanted(&case), most, rng);
        let (values, trees) = pool.into_iter().unzip();
        Ok(Valued { case, values, trees, shrinking: None, offered: None })
    }
}

/// Lists the layers that the events use, ascending and counted from 0. If no event has a value, it
/// lists layer 0, because the user's type needs some value for every event.
fn layers(events: &[Event]) -> Vec<usize> {
    let mut layers: Vec<_> = events.iter().filter_map(|event| event.layer.checked_sub(1)).collect();
    layers.sort_unstable();
    layers.dedup();
    if layers.is_empty() && !events.is_empty() {
        layers.push(0);
    }
    layers.into_iter().map(|layer| layer as usize).collect()
}

/// Replaces each rank of `word` by its value. `values` must have one for each rank, from rank 1 on.
/// An event without a value gets the first.
pub fn attach_values<L, V: Clone>(word: DataWord<L>, values: &[V]) -> Vec<(L, V)> {
    word.map_values(|rank| values[rank.max(1) as usize - 1].clone())
}

/// A case, and a value for each of its ranks.
pub struct Valued<T, V: Shrink> {
    case: Case<T>,
    /// For each layer, the value with which the test is known to fail. The values of the layers in
    /// use ascend.
    values: Vec<V::Value>,
    /// For each layer, the tree that proposes simpler values.
    trees: Vec<V>,
    /// The rank, from 0, whose value is being shrunk. It is `None` while the word itself shrinks.
    shrinking: Option<usize>,
    /// The value that is being tested for that rank, if it differs from the one in `values`.
    offered: Option<V::Value>,
}

impl<T, V: Shrink<Value: Ord>> Valued<T, V> {
    /// For each event, a number that no other has and that it keeps while the word shrinks.
    pub fn identities(&self) -> impl Iterator<Item = u32> {
        self.case.shrinker.current().iter().map(|event| event.turn)
    }

    /// Offers the next simpler value that keeps the order of values. `failed` says whether the test
    /// failed with the previous one.
    fn offer(&mut self, mut rank: usize, mut failed: bool) {
        let layers = layers(self.case.shrinker.current());
        while let Some(&layer) = layers.get(rank) {
            let tree = &mut self.trees[layer];
            let moved = if failed { tree.simplify() } else { tree.complicate() };
            if !moved {
                rank += 1;
                failed = true;
                continue;
            }
            let value = tree.current();
            let neighbour = |rank: usize| Some(&self.values[*layers.get(rank)?]);
            failed = value == self.values[layer];
            if !failed
                && rank.checked_sub(1).and_then(neighbour).is_none_or(|lower| *lower < value)
                && neighbour(rank + 1).is_none_or(|higher| value < *higher)
            {
                self.offered = Some(value);
                break;
            }
        }
        self.shrinking = Some(rank);
    }
}

impl<T, V: Shrink<Value: Ord + Clone>> Shrink for Valued<T, V> {
    /// The values ascend. The first is that of rank 1.
    type Value = (T, Vec<V::Value>);

    fn current(&self) -> Self::Value {
        let layers = layers(self.case.shrinker.current());
        let mut values: Vec<_> = layers.iter().map(|&layer| self.values[layer].clone()).collect();
        if let Some((rank, offered)) = self.shrinking.zip(self.offered.as_ref()) {
            values[rank] = offered.clone();
        }
        (self.case.current(), values)
    }

    fn simplify(&mut self) -> bool {
        if self.shrinking.is_none() && self.case.simplify() {
            return true;
        }
        let rank = self.shrinking.unwrap_or(0);
        if let Some(offered) = self.offered.take() {
            self.values[layers(self.case.shrinker.current())[rank]] = offered;
        }
        self.offer(rank, true);
        self.offered.is_some()
    }

    fn complicate(&mut self) -> bool {
        let Some(rank) = self.shrinking else { return self.case.complicate() };
        if self.offered.take().is_none() {
            return false;
        }
        self.offer(rank, false);
        true
    }
}
