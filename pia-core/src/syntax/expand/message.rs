//! Diagnostics as code that makes rustc show them.
//!
//! On stable Rust a macro can only call `compile_error!`, or use something deprecated to get a
//! warning. Each further place of an error is an error of its own.

use super::Context;
use crate::syntax::diagnostic::{Diagnostic, Severity};
use crate::syntax::tokens::{Place, Tokens};

impl Context<'_> {
    pub(super) fn message(&mut self, diagnostic: &Diagnostic) -> String {
        let (tokens, text) = (self.tokens, text(diagnostic, self.tokens));
        if diagnostic.severity == Severity::Warning {
            let name = self.at(Place::at(diagnostic.place.first), "pia_warning".to_owned());
            return format!(
                "const _: () = {{ #[deprecated(note = {text:?})] const fn {name}() {{}} {name}(); }};"
            );
        }
        let mut error =
            |place, text: &str| self.at(place, format!("::core::compile_error! {{ {text:?} }}"));
        let first = error(diagnostic.place, &text);
        let others = diagnostic.others.iter().filter(|(place, _)| tokens.in_text(*place).is_none());
        others.fold(first, |code, (place, label)| code + &error(*place, label))
    }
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
