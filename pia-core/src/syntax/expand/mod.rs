//! From checked items to Rust code: the whole work of the macros.
//!
//! The code names nothing but the user's own items, `::core` and the library by the path that the
//! caller passes, so it does not depend on what is in scope. An item with an error is still
//! declared, so that no errors follow from its uses. The user's text enters the code only as a checked
//! identifier, as an attribute, or through `{:?}`, which writes a Rust literal.

mod alphabet;
mod item;
mod message;
mod rust;

use std::hash::{Hash, Hasher};
use std::io::ErrorKind;
use std::path::PathBuf;

use rustc_hash::FxHasher;

use super::bridge::{Expansion, Input, Splice};
use super::diagnostic::{Diagnostic, Diagnostics};
use super::judge::{check_budget, judge};
use super::parser::parse;
use super::resolve::resolve;
use super::tokens::{Text, Tokens};

/// The path of the library, which is the first splice.
const LIBRARY: &str = "$0 ";

/// What every part of the code generation needs.
struct Context<'a> {
    code: String,
    splices: Vec<Splice>,
    tokens: &'a Tokens,
    /// Tells this call's hidden items from those of other calls in one scope.
    fingerprint: u64,
    /// By alphabet. `None` if its name is no identifier.
    enums: Vec<Option<alphabet::Enum>>,
    found: Diagnostics,
}

/// Checks the input of a macro call, and returns the code that it stands for.
pub fn expand(input: &[Input], takes_automata: bool) -> Expansion {
    let (mut tokens, mut found) = (Tokens::of_input(input), Diagnostics::default());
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
    let splices = vec![Splice { first: 0, last: 0, code: None }];
    // Naming each file in the code makes Cargo build again when it changes.
    let watch =
        |path| format!("const _: &[::core::primitive::u8] = ::core::include_bytes!({path:?});");
    let code = included.iter().map(watch).collect();
    let mut context = Context { code, splices, tokens: &tokens, fingerprint, enums, found };
    for letters in &resolved.alphabets {
        let letters = context.alphabet(letters, !resolved.entries.is_empty());
        context.enums.push(letters);
    }
    resolved.entries.iter().for_each(|entry| context.definition(entry));
    for (table, rows) in resolved.tables.iter().zip(rows) {
        context.table(table, table.subject.map(|index| &resolved.entries[index]), rows);
    }
    let diagnostics = std::mem::take(&mut context.found).finish();
    let messages: String =
        diagnostics.iter().map(|diagnostic| context.message(diagnostic)).collect();
    Expansion { code: messages + &context.code, splices: context.splices }
}

/// Reads a file by its path from the crate's folder, and adds its full path to `included`.
fn include(path: &str, included: &mut Vec<String>) -> Result<Text, String> {
    let full = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let text =
        std::fs::File::open(&full).and_then(|file| Text::read(path, file)).map_err(|cause| {
            let hint = match cause.kind() {
                ErrorKind::NotFound => "; a relative path starts at the crate's `Cargo.toml`",
                _ => "",
            };
            format!("cannot read `{path}`: {cause}{hint}")
        })?;
    included.push(std::path::absolute(&full).unwrap_or(full).to_string_lossy().into_owned());
    Ok(text)
}
