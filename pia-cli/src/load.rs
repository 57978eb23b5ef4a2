//! Reads the item that a command works on, from `.pia` text or from JSON.

use std::io::{self, Write};
use std::path::Path;

use pia_core::syntax::{Report, Severity, Source};
use pia_core::{Budget, Item, json};

use crate::options::Target;
use crate::outcome::{Failure, Status};

/// Runs no assertions, and builds no other item than this one needs.
pub(crate) fn item(target: &Target) -> Result<Item, Failure> {
    let source = source(&target.file)?;
    match stored(&source, &target.file)? {
        Some((Some(name), _)) if name != target.name => Err(Failure::input(format!(
            "{} has no automaton or formula `{}`; it has `{}`",
            target.file.display(),
            target.name.escape_debug(),
            name.escape_debug()
        ))),
        Some((_, item)) => Ok(item),
        None => (source.item(&target.name, &Budget::default()))
            .map_err(|report| Failure::Reported(show(&report))),
    }
}

/// The item, with its name if one is stored; `None` if the text is not JSON.
pub(crate) fn stored(
    source: &Source,
    path: &Path,
) -> Result<Option<(Option<String>, Item)>, Failure> {
    // No item of the language starts with a bracket.
    let is_json = source.text().trim_start().starts_with(['{', '[']);
    let item = is_json.then(|| json::read_item(source.text())).transpose();
    item.map_err(|error| Failure::input(format!("{}: {error}", path.display())))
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
