//! The names that one text has for alphabets or for items.

use super::scope::Scope;
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::Diagnostics;

/// Alphabets and entries are numbered across all texts, but a name holds only in its own. That
/// keeps the private items of another macro call apart from those of this one.
#[derive(Default)]
pub(in crate::syntax) struct Namespace<'a> {
    scope: Scope<'a>,
    /// For each name in `scope`, the index of the alphabet or entry that it stands for.
    targets: Vec<usize>,
}

impl<'a> Namespace<'a> {
    /// Declares the name and returns true, or reports that it is declared twice and returns false.
    pub(super) fn declare(
        &mut self,
        kind: &str,
        name: &'a Name,
        target: usize,
        found: &mut Diagnostics,
    ) -> bool {
        let is_first = self.scope.declare(kind, name, found);
        if is_first {
            self.targets.push(target);
        }
        is_first
    }

    pub(super) fn find(&self, text: &str) -> Option<usize> {
        Some(self.targets[self.scope.find(text)?])
    }

    /// The names with the indices that they stand for, in the order of their declaration.
    pub(in crate::syntax) fn bindings(&self) -> impl Iterator<Item = (&'a Name, usize)> + Clone {
        self.scope.names.iter().copied().zip(self.targets.iter().copied())
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.scope.texts()
    }
}
