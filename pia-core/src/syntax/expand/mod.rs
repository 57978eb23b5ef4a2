//! From checked items to Rust code: the whole work of the macros.
//!
//! The code names nothing but the user's own items, `::core` and the library by the path that the
//! caller passes, so it does not depend on what is in scope. An item with an error is still
//! declared, so that no errors follow from its uses.

mod alphabet;
mod item;
mod message;
mod rust;

use std::hash::{Hash, Hasher};
use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use rustc_hash::FxHasher;

use super::diagnostic::{Diagnostic, Diagnostics};
use super::judge::{check_budget, judge};
use super::parser::parse;
use super::resolve::resolve;
use super::tokens::{Text, Tokens};

/// What every part of the code generation needs.
struct Context<'a> {
    /// The path of the library.
    library: TokenTree,
    tokens: &'a Tokens,
    /// Tells this call's hidden items from those of other calls in one scope.
    fingerprint: u64,
    /// By alphabet. `None` if its name is no identifier.
    enums: Vec<Option<alphabet::Enum>>,
    found: Diagnostics,
}

/// Expands a macro call. The first token of `input` is the path of the library.
#[doc(hidden)]
pub fn expand(input: TokenStream, takes_automata: bool) -> TokenStream {
    let mut input = input.into_iter();
    let Some(library) = input.next() else { return TokenStream::new() };
    let (mut tokens, mut found) = (Tokens::of_trees(input), Diagnostics::default());
    let mut included = Vec::new();
    let file = parse(&mut tokens, Some(&mut |path| include(path, &mut included)), &mut found);
    for automaton in
        file.definitions.iter().filter(|definition| !takes_automata && !definition.is_formula)
    {
        let error = Diagnostic::malformed(automaton.name.place, "`fo2!` takes no automata");
        found.push(error.help("use `pia!`, which takes every kind of item"));
    }
    let mut resolved = resolve(&file, &mut found);
    let rows = judge(&mut resolved, &check_budget(), &mut found);

    let mut hasher = FxHasher::default();
    tokens.list.iter().for_each(|token| token.text.hash(&mut hasher));
    let (fingerprint, enums) = (hasher.finish(), Vec::new());
    let mut context = Context { library, tokens: &tokens, fingerprint, enums, found };
    // Naming each file in the code makes Cargo build again when it changes.
    let mut code =
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#included);)*);
    for letters in &resolved.alphabets {
        let letters = context.alphabet(letters, !resolved.entries.is_empty(), &mut code);
        context.enums.push(letters);
    }
    code.extend(resolved.entries.iter().filter_map(|entry| context.definition(entry)));
    for (table, rows) in resolved.tables.iter().zip(rows) {
        code.extend(context.table(
            table,
            table.subject.map(|index| &resolved.entries[index]),
            rows,
        ));
    }
    let diagnostics = context.found.finish();
    diagnostics.iter().map(|diagnostic| message::emit(diagnostic, &tokens)).chain([code]).collect()
}

/// Reads a file by its path from the crate's folder, and adds its full path to `included`.
fn include(path: &str, included: &mut Vec<String>) -> Result<Text, String> {
    let full = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let text =
        std::fs::File::open(&full).and_then(|file| Text::read(path, file)).map_err(|cause| {
            format!(
                "cannot read `{path}`: {cause}; a relative path starts at the crate's `Cargo.toml`"
            )
        })?;
    included.push(std::path::absolute(&full).unwrap_or(full).to_string_lossy().into_owned());
    Ok(text)
}
