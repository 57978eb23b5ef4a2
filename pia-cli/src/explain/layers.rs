//! A data word layer by layer: the task word, its abstraction and its extremal string.

use std::fmt::Display;
use std::io;

use pia_core::DataWord;
use pia_core::paper::{NormalForm, TaskWord};
use serde_json::json;

use super::page::Page;
use crate::options::Limits;
use crate::outcome::Failure;

pub(super) fn walk(
    page: &mut Page,
    normal: &NormalForm,
    word: &DataWord,
    limits: &Limits,
) -> Result<(), Failure> {
    let word = normal.expand(word, &limits.budget())?;
    let word = word.ok_or_else(|| Failure::input("the data word has another alphabet"))?;
    let tasks = normal.task_word(&word, &limits.budget())?;
    let mut fault = None;
    if let Some(tasks) = &tasks {
        for layer in 1..=word.layers() {
            // Positions count from 1, and keep the numbers that they have in the whole word.
            let kept = (1..).zip(word.values()).filter(|&(_, value)| value <= layer);
            let positions: Vec<usize> = kept.map(|(position, _)| position).collect();
            if !show(page, normal, &tasks.up_to(layer), &positions)? {
                fault.get_or_insert(format!("the string of layer {layer} is not perfect"));
            }
        }
    }
    let fault = fault.or_else(|| existential_fault(normal, &word, tasks.as_ref()));
    match fault {
        _ if page.json => {
            writeln!(page.out, "{}", json!({ "model": fault.is_none(), "cause": fault }))
        }
        None => writeln!(
            page.out,
            "\nThe data word is a model: its task word is perfect and completed."
        ),
        Some(fault) => writeln!(page.out, "\nThe data word is not a model: {fault}."),
    }?;
    Ok(())
}

/// Why the word has no completed task word, if it has none.
fn existential_fault(
    normal: &NormalForm,
    word: &DataWord,
    tasks: Option<&TaskWord>,
) -> Option<String> {
    let Some(tasks) = tasks else {
        let hopeless =
            word.letters().position(|&l| normal.witness_type_sets(l).next().is_none())?;
        return Some(format!("the letter at position {} has no witness type set", hopeless + 1));
    };
    if word.is_empty() && !normal.admits_empty_word() {
        return Some("the empty-word clause excludes it".to_owned());
    }
    let open = tasks.elements().letters().position(|set| !set.is_completed())?;
    Some(format!("position {} is left with a promised task", open + 1))
}

/// Prints one trimming, whose elements have these positions. Returns whether it is perfect.
fn show(
    page: &mut Page,
    normal: &NormalForm,
    tasks: &TaskWord,
    positions: &[usize],
) -> io::Result<bool> {
    let layer = tasks.elements().layers();
    let abstraction = tasks.abstraction();
    let string = abstraction.extremal();
    let extremal = abstraction.extremal_positions();
    let extremal: Vec<usize> = extremal.into_iter().map(|at| positions[at]).collect();
    let forbidden = normal.forbidden_pair(&string).map(|(x, y)| [extremal[x], extremal[y]]);
    let completed = normal.is_completed(&string);
    let task_word = texts(tasks.elements().iter().map(|(set, value)| format!("{set}:{value}")));
    let data_word = tasks.data_word();
    let letters = texts(data_word.letters().map(|letter| normal.alphabet().name_of(letter)));
    if page.json {
        let row = json!({
            "layer": layer,
            "positions": positions,
            "letters": letters,
            "task_word": task_word,
            "abstraction": texts(abstraction.iter()),
            "extremal_positions": extremal,
            "extremal_string": texts(string.iter()),
            "perfect": forbidden.is_none(),
            "completed": completed,
        });
        writeln!(page.out, "{row}")?;
        return Ok(forbidden.is_none());
    }
    let kept = positions.iter().map(|position| {
        extremal.binary_search(position).map_or(String::new(), |at| string[at].to_string())
    });
    let rows = [
        ("position", texts(positions.iter())),
        ("letter", letters),
        ("task word", task_word),
        ("abstraction", texts(abstraction.iter())),
        ("extremal string", kept.collect()),
    ];
    writeln!(page.out, "\nLayer {layer}")?;
    page.table(&rows.map(|(head, cells)| [vec![head.to_owned()], cells].concat()))?;
    let perfect = match forbidden {
        None => "perfect".to_owned(),
        Some([x, y]) if x == y => format!("not perfect: the universal part forbids position {x}"),
        Some([x, y]) => {
            format!("not perfect: the universal part forbids positions {x} and {y} together")
        }
    };
    let completed = if completed { "completed" } else { "not completed" };
    let extremal = texts(extremal.iter()).join(", ");
    writeln!(page.out, "  extremal positions {{{extremal}}}; {completed}; {perfect}")?;
    Ok(forbidden.is_none())
}

fn texts(cells: impl Iterator<Item = impl Display>) -> Vec<String> {
    cells.map(|cell| cell.to_string()).collect()
}
