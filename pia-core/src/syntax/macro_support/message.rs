//! Diagnostics as the single messages that a macro can make rustc show.

use std::ops::Range;

use super::data::CompilerMessage;
use super::rust::extent;
use crate::syntax::diagnostic::{Diagnostic, Severity};
use crate::syntax::place::Place;
use crate::syntax::tokens::Tokens;

/// The messages for one diagnostic. A warning points at one token. Each further place of an error
/// is an error of its own.
pub(super) fn of(diagnostic: &Diagnostic, tokens: &Tokens) -> Vec<CompilerMessage> {
    let is_warning = diagnostic.severity == Severity::Warning;
    let message = |place, text| CompilerMessage { is_warning, extent: extent(place, tokens), text };
    if is_warning {
        return vec![message(Place::at(diagnostic.place.first), text(diagnostic, tokens))];
    }
    let mut messages = vec![message(diagnostic.place, text(diagnostic, tokens))];
    let others = diagnostic.others.iter().filter(|(place, _)| tokens.in_text(*place).is_none());
    messages.extend(others.map(|(place, label)| message(*place, label.clone())));
    messages
}

/// rustc cannot point into an included file or an export text, so the text names the places there.
fn text(diagnostic: &Diagnostic, tokens: &Tokens) -> String {
    let in_file = |place, inside| {
        let (text, bytes) = tokens.within(place, inside)?;
        if tokens.is_imported(place) {
            return Some(format!("in what `{}` brings: ", text.name));
        }
        let (line, column) = text.position(bytes.start);
        Some(format!("{}:{line}:{column}: ", text.name))
    };
    let inside = diagnostic.inside.as_deref();
    let mut lines =
        vec![in_file(diagnostic.place, inside).unwrap_or_default() + &diagnostic.message];
    lines.extend(inside.map(|inside| excerpt(&tokens.list[diagnostic.place.first].text, inside)));
    lines.extend(
        diagnostic.others.iter().filter_map(|(place, label)| Some(in_file(*place, None)? + label)),
    );
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.helps.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}

/// A literal's value around some of its characters, over a line of carets. On stable Rust a macro
/// cannot point into a literal.
fn excerpt(value: &str, inside: &Range<usize>) -> String {
    const AROUND: usize = 40;
    let first = inside.start.saturating_sub(AROUND);
    let marked = inside.len().clamp(1, AROUND);
    let mut rest = value.chars().skip(first);
    let flat = |c: char| if c.is_whitespace() || c.is_control() { ' ' } else { c };
    let shown: String =
        rest.by_ref().take(inside.start - first + marked + AROUND).map(flat).collect();
    let [before, after] = [first > 0, rest.next().is_some()].map(|cut| if cut { "…" } else { "" });
    let indent = " ".repeat(before.chars().count() + inside.start - first);
    format!("  | {before}{shown}{after}\n  | {indent}{}", "^".repeat(marked))
}
