//! The sizes of both translations, side by side.

use pia_core::paper::{Size, Translation};
use pia_core::{Budget, Formula, GaveUp};
use serde_json::json;

use super::page::Page;
use crate::options::Limits;
use crate::outcome::Failure;

/// Each count gets the budget divided by this number, since the whole of the paper's automaton
/// rarely fits any budget.
const SHARES: u64 = 10;

pub(super) fn compare(
    page: &mut Page,
    formula: &Formula,
    translation: &Translation,
    max_len: usize,
    limits: &Limits,
) -> Result<(), Failure> {
    let count = |size: &dyn Fn(&Budget) -> Result<Size, GaveUp>| {
        let budget = limits.budget();
        let steps = budget.steps() / SHARES;
        size(&budget.with_steps(steps)).ok()
    };
    let fast = count(&|budget| Size::of(formula.projection(), budget));
    let short = count(&|budget| translation.size(Some(max_len), budget));
    let whole = short.and_then(|_| count(&|budget| translation.size(None, budget)));
    let sizes = [("fast", None, fast), ("paper", Some(max_len), short), ("paper", None, whole)];
    if page.json {
        for (construction, max_len, size) in sizes {
            let mut row = json!({
                "construction": construction,
                "max_len": max_len,
                "states": size.map(|size| size.states),
                "transitions": size.map(|size| size.transitions),
                "pebbles_in_use": size.map(|size| size.pebbles),
            });
            if construction == "paper" {
                row["extremal_states"] = size.and_then(|size| size.extremal_states).into();
                row["pebbles"] = translation.pebbles().into();
            }
            writeln!(page.out, "{row}")?;
        }
        return Ok(());
    }
    writeln!(page.out, "\nSizes")?;
    let heads = ["translation", "states", "extremal states", "transitions", "pebbles in use"];
    let mut rows = vec![heads.map(str::to_owned).to_vec()];
    for (construction, max_len, size) in sizes {
        let words = max_len.map_or("all words".to_owned(), |n| format!("words up to length {n}"));
        let cells = size.map_or([const { None }; 4], |size| {
            [Some(size.states), size.extremal_states, Some(size.transitions), Some(size.pebbles)]
        });
        let missing = if size.is_some() { "-" } else { "?" };
        let cells = cells.map(|cell| cell.map_or(missing.to_owned(), |count| count.to_string()));
        rows.push([format!("{construction}, {words}")].into_iter().chain(cells).collect());
    }
    page.table(&rows)?;
    if sizes.iter().any(|(.., size)| size.is_none()) {
        writeln!(page.out, "  ?: too large to count; --budget and --memory raise the limits")?;
    }
    let types = translation.normal_form().existential_types().len();
    let pebbles = translation.pebbles();
    Ok(writeln!(page.out, "  The paper's automaton has 7 * {types} + 1 = {pebbles} pebbles.")?)
}
