//! Builds the automata that expressions define.

use super::ast::Settings;
use super::diagnostic::{Diagnostic, Diagnostics, Levels, Lint, Severity};
use super::place::Place;
use super::resolve::{CheckedExpression, Operation, Resolved};
use crate::api::automaton::Automaton;
use crate::api::combine::{self, CombineError};
use crate::api::item::Item;
use crate::base::budget::{Budget, GaveUp};
use crate::words::alphabet::Letter;

impl Settings {
    /// The budget `default`, with the limits that the attributes set.
    pub(super) fn budget(&self, default: &Budget) -> Budget {
        let bytes = |mebibytes: u64| {
            usize::try_from(mebibytes.saturating_mul(1 << 20)).unwrap_or(usize::MAX)
        };
        (default.clone())
            .with_steps(self.steps.unwrap_or(default.steps()))
            .with_memory(self.mebibytes.map_or(default.memory(), bytes))
    }
}

/// Says that `what` ran out of budget, and which attribute on `target` would raise it.
pub(super) fn gave_up(place: Place, what: &str, cause: GaveUp, target: &str) -> Diagnostic {
    let error = Diagnostic::new(Severity::GaveUp, place, format!("{what}: {cause}"));
    let setting = match cause {
        GaveUp::Steps(steps) => format!("steps = {}", grouped(steps.max(1).saturating_mul(10))),
        GaveUp::Memory(bytes) => format!("memory_mib = {}", (bytes >> 20).max(1) * 4),
        _ => return error,
    };
    error.help(format!("raise the budget with `#[budget({setting})]` on {target}"))
}

fn false_anchor(place: Place, position: usize) -> Diagnostic {
    Diagnostic::warning(place, "this is read as a letter, not as an anchor")
        .inside(Some(position..position + 1))
        .note("the expression matches whole words without anchors")
        .help("remove it, or write `\\^` or `\\$` for the letter")
}

/// The number with its digits in groups of three, as in `1_000_000`.
fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{}_{:03}", grouped(number / 1000), number % 1000)
    }
}

impl Resolved<'_> {
    /// Builds the entry `only` and those that it needs, or else all.
    pub(super) fn build(&mut self, only: Option<usize>, default: &Budget, found: &mut Diagnostics) {
        let mut needed: Vec<_> =
            (0..self.entries.len()).map(|index| only.is_none_or(|only| only == index)).collect();
        for (index, entry) in self.entries.iter().enumerate().rev() {
            if let Some(expression) = entry.expression.as_ref().filter(|_| needed[index]) {
                expression.entries(&mut |operand| needed[operand] = true);
            }
        }
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            let entry = &self.entries[index];
            if let Some(expression) = &entry.expression {
                let budget = entry.syntax.head.settings.budget(default);
                let levels = entry.syntax.head.settings.levels;
                self.entries[index].item =
                    self.build_expression(expression, &budget, levels, found).map(Item::Automaton);
            }
        }
    }

    fn build_expression(
        &self,
        expression: &CheckedExpression,
        budget: &Budget,
        levels: Levels,
        found: &mut Diagnostics,
    ) -> Option<Automaton> {
        let (operation, operands, alphabet, place) = match expression {
            CheckedExpression::Entry(index) => {
                return Some(self.entries[*index].item.as_ref()?.automaton().clone());
            }
            CheckedExpression::Apply { operation, operands, alphabet, place } => {
                (operation, operands, self.alphabets[*alphabet].alphabet.as_ref()?, *place)
            }
        };
        let operands =
            operands.iter().map(|operand| self.build_expression(operand, budget, levels, found));
        let operands: Vec<Automaton> = operands.collect::<Option<_>>()?;
        let all: Vec<&Automaton> = operands.iter().collect();
        let result = match operation {
            Operation::Word(word) => combine::word(alphabet, word),
            Operation::Regex(pattern) => combine::regex(alphabet, pattern, budget).inspect(|_| {
                for position in combine::false_anchors(alphabet, pattern) {
                    found.lint(Lint::FalseAnchor, levels, false_anchor(place, position));
                }
            }),
            Operation::Union => combine::union(&all, budget),
            Operation::Concat => combine::concat(&all, budget),
            Operation::Shuffle => combine::shuffle(&all, budget),
            Operation::Star => combine::star(all[0], budget),
            Operation::Plus => combine::plus(all[0], budget),
            Operation::ShuffleStar => combine::shuffle_star(all[0], budget),
            Operation::ShufflePlus => combine::shuffle_plus(all[0], budget),
            Operation::Reverse => combine::reverse(all[0], budget),
            Operation::Rename(images) => {
                combine::rename(all[0], alphabet, |letter: &Letter| images[letter.index()], budget)
            }
        };
        let error = |cause| match cause {
            CombineError::GaveUp(cause) => {
                gave_up(place, "this could not be built", cause, "the automaton")
            }
            cause => Diagnostic::malformed(place, cause.to_string()),
        };
        result.map_err(|cause| found.push(error(cause))).ok()
    }
}
