//! The checks that search: assertions, emptiness, the lints about runs and models, and fixtures.
//!
//! Each assertion, definition and table has a budget of its own, so that adding one never changes
//! the verdict on another. A lint speaks only of what has been proved.

mod assertion;
mod automaton;
mod declare;
mod fixtures;
mod formula;
mod implied_rules;
mod impossible_letters;
mod lints;
mod quadratic_rules;
mod questions;

pub(super) use fixtures::Rows;

use super::diagnostic::Diagnostics;
use super::resolve::{CheckedClaim, Resolved};
use crate::api::item::Item;
use crate::base::budget::Budget;
use lints::Emptiness;

/// The budget that the macros and `pia check` give each assertion, definition and table, unless an
/// attribute sets another: 10 million steps, which take an unoptimised macro a few seconds.
pub fn check_budget() -> Budget {
    Budget::default().with_steps(10_000_000)
}

/// Builds the expressions and runs every check. Returns the rows of each table.
pub(super) fn judge(
    resolved: &mut Resolved,
    default: &Budget,
    found: &mut Diagnostics,
) -> Vec<Option<Rows>> {
    resolved.build(None, default, found);
    let mut known = vec![Emptiness::Open; resolved.entries.len()];
    for assertion in &resolved.assertions {
        let holds = assertion::judge(assertion, resolved, default, found);
        let known = &mut known[assertion.subject];
        match assertion.claim {
            CheckedClaim::Emptiness { empty } if empty || !holds => *known = Emptiness::Covered,
            CheckedClaim::Emptiness { .. }
            | CheckedClaim::Word { accepted: true, .. }
            | CheckedClaim::DataWord { accepted: true, .. }
                if holds && *known == Emptiness::Open =>
            {
                *known = Emptiness::Nonempty;
            }
            _ => {}
        }
    }
    // What is built from an item that is empty by mistake would only repeat the error.
    let mut mistaken = vec![false; known.len()];
    for (index, entry) in resolved.entries.iter().enumerate().skip(resolved.imported) {
        let mut inherits = entry.bases.iter().any(|base| mistaken[base.entry]);
        entry.expression.iter().for_each(|expression| {
            expression.entries(&mut |operand| inherits |= mistaken[operand])
        });
        let budget = entry.syntax.head.settings.budget(default);
        let error = match &entry.item {
            _ if inherits || known[index] == Emptiness::Covered => None,
            Some(Item::Automaton(automaton)) => {
                automaton::judge(entry, automaton, known[index], &budget, found)
            }
            Some(Item::Formula(formula)) => {
                formula::judge(entry, formula, known[index], &budget, found)
            }
            None => None,
        };
        mistaken[index] = inherits || error.is_some();
        error.into_iter().for_each(|error| found.push(error));
    }
    let rows = resolved.tables.iter().map(|table| {
        let item =
            resolved.entries[table.subject.filter(|&subject| !mistaken[subject])?].item.as_ref()?;
        let rows = fixtures::rows(table.syntax, item, table.request.as_ref()?, default);
        rows.map_err(|error| found.push(error)).ok()
    });
    rows.collect()
}
