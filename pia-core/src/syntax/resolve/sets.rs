//! The sets that a formula can name: its own, and those that it has taken over.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::scope::unknown;
use crate::model::set::Set;
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, shown};

/// For each name, where it is declared and its set. The set is `None` until it has been built, and
/// after an error. No set hides another, so a name means the same in every formula that has it.
#[derive(Clone, Default)]
pub(super) struct Sets<'a>(Arc<BTreeMap<&'a str, Declared<'a>>>);

type Declared<'a> = (&'a Name, Option<Arc<Set>>);

impl<'a> Sets<'a> {
    /// Declares one of the formula's own sets, or reports that the name is taken.
    pub(super) fn declare(&mut self, name: &'a Name, found: &mut Diagnostics) {
        match self.0.get(name.text.as_str()) {
            Some((first, _)) => {
                let message = format!("the set `{}` is declared twice", shown(&name.text));
                found.push(twice(Diagnostic::malformed(name.place, message), first));
            }
            None => self.define(name, None),
        }
    }

    pub(super) fn define(&mut self, name: &'a Name, set: Option<Arc<Set>>) {
        Arc::make_mut(&mut self.0).insert(&name.text, (name, set));
    }

    /// Adds the sets of the formula that `base` names in a `use`.
    pub(super) fn take_over(&mut self, base: &Name, sets: &Sets<'a>, found: &mut Diagnostics) {
        for (&text, (name, set)) in sets.0.iter() {
            match self.0.get(text) {
                // Two bases may have taken it over from a third.
                Some((first, _)) if std::ptr::eq(*first, *name) => {}
                Some((first, _)) => {
                    let [formula, text] = [&base.text, text].map(shown);
                    let message = format!("`{formula}` brings a second set `{text}`");
                    found.push(twice(Diagnostic::malformed(base.place, message), first));
                }
                None => self.define(name, set.clone()),
            }
        }
    }

    /// The set of this name, if it has been built. It is an error if none is declared.
    pub(super) fn find(&self, name: &Name) -> Result<Option<&Arc<Set>>, Diagnostic> {
        let declared = self.0.get(name.text.as_str()).map(|(_, set)| set.as_ref());
        declared.ok_or_else(|| {
            unknown("set", name).suggest(&name.text, self.0.keys().copied().take(100), || {
                format!("define it in the formula: `set {}(key, …) = \"…\";`", shown(&name.text))
            })
        })
    }
}

fn twice(error: Diagnostic, first: &Name) -> Diagnostic {
    error.also(first.place, format!("`{}` is first declared here", shown(&first.text)))
}
