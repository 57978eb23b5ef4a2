//! Reads the item that a command works on, from `.pia` text, a Declare model or JSON.

use std::io::{self, Write};
use std::path::Path;

use pia_core::logic::Pattern;
use pia_core::syntax::{Report, Severity, Source};
use pia_core::{Budget, Formula, Item, json};

use crate::options::{File, Limits, Target};
use crate::outcome::{Failure, Status, counted, note};

/// Runs no assertions, and builds no other item than this one needs. The limits can only raise the
/// budget for building, since low ones are meant for the command's own search.
pub(crate) fn item(target: &Target, limits: &Limits) -> Result<Item, Failure> {
    item_in(&definitions(&target.file)?, target, limits)
}

/// The item as a formula, for a request about its `parts`.
pub(crate) fn formula<'a>(
    item: &'a Item,
    target: &Target,
    parts: &str,
) -> Result<&'a Formula, Failure> {
    item.formula().ok_or_else(|| {
        Failure::input(format!(
            "`{}` is an automaton, and only a formula has {parts}; see `pia words --help` for its words and near misses",
            target.name
        ))
    })
}

/// The target, if it is a machine. JSON holds none.
pub(crate) fn machine(source: &Source, target: &Target) -> Result<Option<Pattern>, Failure> {
    if is_json(source) {
        return Ok(None);
    }
    source.machine(&target.name).map_err(|report| Failure::Reported(show(&report)))
}

pub(crate) fn item_in(source: &Source, target: &Target, limits: &Limits) -> Result<Item, Failure> {
    match stored(source, &target.file.path)? {
        Some((Some(name), _)) if name != target.name => Err(Failure::input(format!(
            "{} has no automaton or formula `{}`; it has `{}`",
            target.file.path.display(),
            target.name.escape_debug(),
            name.escape_debug()
        ))),
        Some((_, item)) => Ok(item),
        None => {
            let item = source.item(&target.name, &at_least_default(limits.budget()));
            item.map_err(|report| Failure::Reported(show(&report)))
        }
    }
}

fn at_least_default(budget: Budget) -> Budget {
    let default = Budget::default();
    let steps = budget.steps().max(default.steps());
    let memory = budget.memory().max(default.memory());
    budget.with_steps(steps).with_memory(memory)
}

/// The item, with its name if one is stored; `None` if the text is not JSON.
pub(crate) fn stored(
    source: &Source,
    path: &Path,
) -> Result<Option<(Option<String>, Item)>, Failure> {
    let item = is_json(source).then(|| json::read_item(source.text())).transpose();
    let has = |key: &str| source.text().contains(&format!("\"{key}\""));
    item.map_err(|error| match has("constraints") && (has("template") || has("tasks")) {
        true => not_read(path, "MINERful's JSON", "write the model as a `.decl` file"),
        false => Failure::input(format!("{}: {error}", path.display())),
    })
}

fn not_read(path: &Path, format: &str, advice: &str) -> Failure {
    Failure::input(format!("{} looks like {format}, which is not read; {advice}", path.display()))
}

/// No item of the language starts with a bracket.
fn is_json(source: &Source) -> bool {
    source.text().trim_start().starts_with(['{', '['])
}

/// The file's text, with notes on what a Declare model probably does not mean.
pub(crate) fn definitions(file: &File) -> Result<Source, Failure> {
    const SHOWN: usize = 10;
    let source = unchecked(file)?;
    let warnings = source.model_warnings();
    for (line, warning) in warnings.iter().take(SHOWN) {
        note(format_args!("{}:{line}: {warning}", file.path.display()));
    }
    if warnings.len() > SHOWN {
        note(format_args!("and {} more; see `pia check`", warnings.len() - SHOWN));
    }
    Ok(source)
}

/// The file's text, with a note only on the constraints that are left out.
pub(crate) fn unchecked(file: &File) -> Result<Source, Failure> {
    let source = source(&file.path)?;
    if source.text().trim_start().starts_with('<') && source.text().contains("<structure") {
        let advice = "write the automaton as a `machine` or an `automaton` in a `.pia` file";
        return Err(not_read(&file.path, "a JFLAP file", advice));
    }
    if !file.skip_conditions {
        return Ok(source);
    }
    let skipped = source.conditional_constraints();
    if !skipped.is_empty() {
        let lines: String =
            skipped.iter().map(|(line, text)| format!("\n  line {line}: {text}")).collect();
        note(format_args!(
            "left out {} with a condition:{lines}",
            counted(skipped.len(), "constraint")
        ));
    }
    Ok(source.skipping_conditions())
}

pub(crate) fn source(path: &Path) -> Result<Source, Failure> {
    let source = match path.to_str() {
        Some("-") => Source::read("<stdin>", io::stdin().lock()),
        _ => Source::open(path),
    };
    source.map_err(|error| Failure::input(format!("cannot read {}: {error}", path.display())))
}

/// Prints a report on standard error, and returns the status that it calls for.
pub(crate) fn show(report: &Report) -> Status {
    for message in report.messages() {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(anstream::stderr(), "{message:#}\n");
    }
    status(report)
}

pub(crate) fn status(report: &Report) -> Status {
    match report.severity() {
        None | Some(Severity::Warning) => Status::Yes,
        Some(Severity::Failed) => Status::No,
        Some(Severity::GaveUp) => Status::GaveUp,
        Some(_) => Status::BadInput,
    }
}

#[test]
fn limits_only_raise_the_budget_for_building() {
    let default = Budget::default();
    let budget = at_least_default(default.clone().with_steps(u64::MAX).with_memory(1));
    assert_eq!((budget.steps(), budget.memory()), (u64::MAX, default.memory()));
    let budget = at_least_default(default.clone().with_steps(1).with_memory(usize::MAX));
    assert_eq!((budget.steps(), budget.memory()), (default.steps(), usize::MAX));
}
