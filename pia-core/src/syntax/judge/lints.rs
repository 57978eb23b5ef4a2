//! What the checks of automata and of formulas share.

use crate::base::budget::GaveUp;
use crate::syntax::build::gave_up;
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, Severity, shown};
use crate::syntax::place::Place;
use crate::syntax::resolve::Entry;

/// A definition's budget is divided by this for its lints, since nobody has asked for them.
pub(super) const LINT_SHARE: u64 = 5;

/// What the assertions have settled about whether an item accepts anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Emptiness {
    Open,
    /// An assertion has shown a word.
    Nonempty,
    /// An assertion says that it is empty, or has an error about it.
    Covered,
}

/// Warns that it is not known whether the entry `does` something.
pub(super) fn undecided(entry: &Entry, does: &str, cause: GaveUp, found: &mut Diagnostics) {
    let name = &entry.syntax.name;
    let levels = entry.syntax.head.settings.levels;
    let what = format!("whether `{}` {does} is undecided", shown(&name.text));
    let mut warning = match cause {
        GaveUp::Undecided(len) => beyond_proof(name.place, &what, "such trace", len),
        _ => gave_up(name.place, &what, cause, "the definition"),
    };
    if found.lacks_attributes {
        warning.helps.fill("raise the budget; `pia` takes --budget and --memory".to_owned());
    }
    if let GaveUp::Undecided(_) = cause {
        warning = warning.help("if you know one, assert that the formula `accepts` it");
    }
    found.lint(Lint::Undecided, levels, Diagnostic { severity: Severity::Warning, ..warning });
}

/// The error for a search that found no `sought` trace of up to `len` events, and no proof either.
pub(super) fn beyond_proof(place: Place, what: &str, sought: &str, len: usize) -> Diagnostic {
    let message =
        format!("{what}: there is no {sought} of up to {len} events, and no proof for longer ones");
    Diagnostic::new(Severity::GaveUp, place, message)
        .note("rules with several keys, sets, or slices that share events cannot always be decided")
}
