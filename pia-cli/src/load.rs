//! Reads the item that a command works on, from `.pia` text or from JSON.

use std::io::{self, Write};
use std::path::Path;

use pia_core::syntax::{Report, Severity, Source};
use pia_core::{Budget, Item};

use crate::options::Target;
use crate::outcome::{Failure, Status};

/// Runs no assertions, and builds no other item than this one needs.
pub(crate) fn item(target: &Target) -> Result<Item, Failure> {
    let source = source(&target.file)?;
    source.item(&target.name, &Budget::default()).map_err(|report| Failure::Reported(show(&report)))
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
