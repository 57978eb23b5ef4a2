//! Consecutive extremal strings, recognised without a task word.
//!
//! Two strings are consecutive if they belong to a task word and its trimming. The longer word's
//! string comes from the shorter one's by lowering the layers, inserting the new top layer, and
//! completing the tasks that find a witness (Lemmas 9 and 10). The new layer's positions that are
//! not extremal make no difference (Lemma 17), so only the way of inserting has to be searched.

use super::strings::{AbstractString, Layer, Symbol};
use super::tasks::WitnessTypeSet;
use crate::base::budget::{Budget, GaveUp};

impl AbstractString {
    /// The paper's ↓: the top layer becomes the second, and the second joins the rest.
    #[must_use]
    pub fn lowered(&self) -> AbstractString {
        let lower = |layer| if layer == Layer::Top { Layer::SecondTop } else { Layer::Rest };
        self.iter().map(|old| Symbol::new(lower(old.layer()), old.task_set().clone())).collect()
    }

    /// The string with a new top layer, and with the tasks completed that now have a witness
    /// (Definition 12). Each new element comes with its position in the result; together they are
    /// the paper's *g* and *r*. Unlike in the paper, an element can be its own witness.
    ///
    /// `None` unless the positions ascend and fit. The layer must not be empty either.
    pub fn extended(&self, layer: &[(usize, WitnessTypeSet)]) -> Option<AbstractString> {
        let fits = layer.last()?.0 < self.len() + layer.len();
        (fits && layer.is_sorted_by(|a, b| a.0 < b.0)).then(|| self.lowered().with_top(layer))
    }

    /// [`AbstractString::extended`] on a string that is lowered already.
    pub(super) fn with_top(&self, layer: &[(usize, WitnessTypeSet)]) -> AbstractString {
        let mut symbols = self.to_vec();
        for (position, set) in layer {
            symbols.insert(*position, Symbol::new(Layer::Top, set.realization(|_| false)));
        }
        let shuffled = AbstractString::from_iter(symbols);
        let outline = shuffled.outline();
        let updated = shuffled.iter().enumerate().map(|(position, symbol)| {
            let tasks = symbol.task_set().marked(|task| {
                task.is_completed() || outline.has_witness(position, task.two_type())
            });
            Symbol::new(symbol.layer(), tasks)
        });
        updated.collect()
    }

    /// Decides whether `next` is consecutive to this extremal string (Lemma 3), and if so gives the
    /// partial embedding (Definition 14): for each position of `next`, the position here that
    /// holds the same element, or `None` in the new top layer.
    ///
    /// The test assumes that this string is the extremal string of some task word.
    ///
    /// # Errors
    /// If the budget runs out. The search tries every way to insert the top layer.
    pub fn partial_embedding(
        &self,
        next: &AbstractString,
        budget: &Budget,
    ) -> Result<Option<Vec<Option<usize>>>, GaveUp> {
        let top = next.iter().filter(|symbol| symbol.layer() == Layer::Top);
        let mut layer: Vec<_> = top.map(|s| s.task_set().witness_types()).enumerate().collect();
        if layer.is_empty() {
            // The empty task word is its own trimming.
            return Ok((self.is_empty() && next.is_empty()).then(Vec::new));
        }
        let lowered = self.lowered();
        let length = self.len() + layer.len();
        let mut meter = budget.meter();
        loop {
            meter.spend((self.weight() + next.weight()).saturating_mul(8 + length / 4))?;
            let extended = lowered.with_top(&layer);
            let kept = extended.extremal_positions();
            if kept.iter().map(|&position| &extended[position]).eq(next.iter()) {
                let origin = |position: usize| {
                    let new_before = layer.binary_search_by_key(&position, |new| new.0).err()?;
                    Some(position - new_before)
                };
                return Ok(Some(kept.into_iter().map(origin).collect()));
            }
            // The next ascending choice of positions, in lexicographic order.
            let Some(moved) = (0..layer.len()).rfind(|&i| layer[i].0 < self.len() + i) else {
                return Ok(None);
            };
            let positions = layer[moved].0 + 1..;
            layer[moved..].iter_mut().zip(positions).for_each(|(new, position)| new.0 = position);
        }
    }
}
