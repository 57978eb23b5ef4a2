//! Completed and perfect strings: the existential and the universal part, as strings show them.
//!
//! Every pair of elements meets in the trimming whose top layer holds the higher of the two, and
//! the abstraction of that trimming tells their 2-type. So the universal part holds exactly if
//! every trimming's abstraction is perfect, or equally its extremal string.

use super::normal_form::NormalForm;
use super::strings::AbstractString;
use super::task_word::TaskWord;
use crate::base::budget::{Budget, GaveUp};

impl NormalForm {
    /// Whether no task is promised; for the empty string, whether the empty word is a model
    /// (Definition 7). A task word is completed if its abstraction or its extremal string is.
    pub fn is_completed(&self, string: &AbstractString) -> bool {
        (self.admits_empty_word() || !string.is_empty())
            && string.iter().all(|symbol| symbol.task_set().is_completed())
    }

    /// Whether the universal part allows every pair with a position in the top layer
    /// (Definition 8). Unlike in the paper, a position is also paired with itself.
    pub fn is_perfect(&self, string: &AbstractString) -> bool {
        self.forbidden_pair(string).is_none()
    }

    /// The first two positions that keep a string from being perfect. They may be the same.
    pub fn forbidden_pair(&self, string: &AbstractString) -> Option<(usize, usize)> {
        let outline = string.outline();
        let mut pairs = (0..string.len()).flat_map(|x| (x..string.len()).map(move |y| (x, y)));
        pairs.find(|&(x, y)| outline.two_type(x, y).is_some_and(|pair| !self.allows(pair)))
    }

    /// Whether the extremal strings of the word and of all its repeated trimmings are perfect
    /// (Definition 8, which names only the first trimming).
    ///
    /// # Errors
    /// If the budget runs out. The work is quadratic in the word.
    pub fn is_perfect_word(&self, word: &TaskWord, budget: &Budget) -> Result<bool, GaveUp> {
        let mut meter = budget.meter();
        for layers in 1..=word.elements().layers() {
            let abstraction = word.up_to(layers).abstraction();
            let string = abstraction.extremal();
            meter.spend(word.elements().len() + 4 * abstraction.weight() + string.len().pow(2))?;
            if !self.is_perfect(&string) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
