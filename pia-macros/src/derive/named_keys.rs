//! The part of `valid` that is about keys with names.

use pia_core::syntax::macro_support::MAX_KEYS;
use proc_macro2::Ident;
use syn::Error;

use super::ast::{Field, Variant};
use super::attr::{Attrs, Key};
use super::message::error;

/// Reports and takes out the keys that do not fit, and returns the others, each once.
pub(super) fn of_enum(item: &Attrs, variants: &mut [Variant], errors: &mut Vec<Error>) -> Vec<Key> {
    let mut all = Vec::new();
    for Variant { ident, attrs, fields } in variants.iter_mut() {
        if item.kind.is_some() {
            // A field of a kind is a mistake by itself.
            fields.iter_mut().for_each(|field| field.key = None);
        } else if let Some(key) = std::mem::take(&mut attrs.keys).first() {
            let help = "mark its fields with `#[pia(key)]`, or add `#[pia(kind)]` to the enum";
            errors.push(error(key.span, "`keys` is for the variants of a kind", help));
        }
        let mut list = List { owner: ident, names: Vec::new(), all: &mut all, errors };
        attrs.keys.retain(|key| list.add(key));
        list.add_fields(fields);
    }
    if !all.is_empty() {
        for variant in variants {
            no_values(&mut variant.fields, errors);
            if let Some(span) = variant.attrs.resets.take() {
                let help =
                    "remove `resets`, and name the variant in the patterns that it starts again";
                errors.push(error(span, "a variant cannot reset if the keys have names", help));
            }
        }
    }
    all
}

/// Like [`of_enum`].
pub(super) fn of_struct(owner: &Ident, fields: &mut [Field], errors: &mut Vec<Error>) -> Vec<Key> {
    let mut all = Vec::new();
    List { owner, names: Vec::new(), all: &mut all, errors }.add_fields(fields);
    if !all.is_empty() {
        no_values(fields, errors);
    }
    all
}

fn no_values(fields: &mut [Field], errors: &mut Vec<Error>) {
    for span in fields.iter_mut().filter_map(|field| field.attrs.value.take()) {
        let help = "name this key too, with `#[pia(key)]` or `#[pia(key = name)]`";
        errors.push(error(span, "`value` cannot be mixed with `key`", help));
    }
}

/// The keys of one variant or struct, while they are checked.
struct List<'a> {
    owner: &'a Ident,
    names: Vec<String>,
    /// The keys of the whole item so far.
    all: &'a mut Vec<Key>,
    errors: &'a mut Vec<Error>,
}

impl List<'_> {
    fn add_fields(&mut self, fields: &mut [Field]) {
        for field in fields {
            field.key = field.key.take().filter(|key| self.add(key));
        }
    }

    /// Whether the key fits. If not, this reports why.
    fn add(&mut self, key: &Key) -> bool {
        let Key { name, domain, span } = key;
        let (fault, help) = match self.all.iter().find(|known| known.name == *name) {
            _ if self.names.contains(name) => (
                format!("`{}` has the key `{name}` twice", self.owner),
                "two keys of one domain need two names, as in \
                 `{ #[pia(key = node)] from: u8, #[pia(key = node)] to: u8 }`",
            ),
            Some(Key { domain: before, .. }) if before != domain => (
                format!(
                    "the key `{name}` has the domain `{domain}` here, and `{before}` in an earlier variant"
                ),
                "give it one domain, or give one of the two keys another name",
            ),
            None if self.all.len() == MAX_KEYS => (
                format!("an alphabet may have {MAX_KEYS} keys"),
                "mark only those that rules compare",
            ),
            known => {
                if known.is_none() {
                    self.all.push(key.clone());
                }
                self.names.push(name.clone());
                return true;
            }
        };
        self.errors.push(error(*span, &fault, help));
        false
    }
}
