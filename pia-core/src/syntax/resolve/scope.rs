//! Declared names, and the errors for a name that is unknown or of the wrong kind.

use rustc_hash::FxHashMap;

use crate::syntax::ast::{Kind, Name};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, shown};

/// Names of one kind, numbered in the order of their declaration.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) names: Vec<&'a Name>,
    /// The index in `names` of each name's text.
    indices: FxHashMap<&'a str, usize>,
}

impl<'a> Scope<'a> {
    /// Declares the name and returns true, or reports that it is declared twice and returns false.
    pub(super) fn declare(&mut self, kind: &str, name: &'a Name, found: &mut Diagnostics) -> bool {
        if let Some(first) = self.find(&name.text) {
            let text = shown(&name.text);
            let error =
                Diagnostic::malformed(name.place, format!("the {kind} `{text}` is declared twice"));
            found.push(
                error.also(self.names[first].place, format!("`{text}` is first declared here")),
            );
            return false;
        }
        self.indices.insert(&name.text, self.names.len());
        self.names.push(name);
        true
    }

    pub(super) fn find(&self, text: &str) -> Option<usize> {
        self.indices.get(text).copied()
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.names.iter().map(|name| name.text.as_str())
    }
}

pub(super) fn unknown(kind: &str, name: &Name) -> Diagnostic {
    Diagnostic::malformed(name.place, format!("unknown {kind} `{}`", shown(&name.text)))
}

/// The error for an item of this kind where something else is `wanted`.
pub(super) fn misplaced(name: &Name, kind: Kind, wanted: &str) -> Diagnostic {
    let text = shown(&name.text);
    let error = Diagnostic::malformed(
        name.place,
        format!("`{text}` is {}, not {wanted}", kind.with_article()),
    );
    match kind {
        Kind::Machine => error
            .help(format!("a rule says `each value matches {text}` or `x.history matches {text}`")),
        _ => error,
    }
}
