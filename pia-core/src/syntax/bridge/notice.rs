//! Diagnostics as the single messages that a macro can make rustc show.

use super::data::Notice;
use super::rust::extent;
use crate::syntax::diagnostic::{Diagnostic, Severity};
use crate::syntax::place::Place;
use crate::syntax::tokens::Tokens;

/// A warning points at one token. Each further place of an error is an error of its own.
pub(super) fn of(diagnostic: &Diagnostic, tokens: &Tokens) -> Vec<Notice> {
    let is_warning = diagnostic.severity == Severity::Warning;
    let notice = |place, text| Notice { is_warning, extent: extent(place, tokens), text };
    if is_warning {
        return vec![notice(Place::at(diagnostic.place.first), text(diagnostic, tokens))];
    }
    let mut notices = vec![notice(diagnostic.place, text(diagnostic, tokens))];
    let others = diagnostic.others.iter().filter(|(place, _)| tokens.in_text(*place).is_none());
    notices.extend(others.map(|(place, label)| notice(*place, label.clone())));
    notices
}

/// rustc cannot point into an included file, so the text names the places there.
fn text(diagnostic: &Diagnostic, tokens: &Tokens) -> String {
    let in_file = |place| {
        let (text, bytes) = tokens.in_text(place)?;
        let (line, column) = text.position(bytes.start);
        Some(format!("{}:{line}:{column}: ", text.name))
    };
    let mut lines = vec![in_file(diagnostic.place).unwrap_or_default() + &diagnostic.message];
    lines.extend(
        diagnostic.others.iter().filter_map(|(place, label)| Some(in_file(*place)? + label)),
    );
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.helps.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}
