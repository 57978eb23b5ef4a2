//! What passes between the procedural macros and this crate. It is no part of the public interface.
//!
//! A macro hands in its tokens as [`Input`], and gets a checked [`Call`] back. Both are plain data,
//! so this crate is the same for a macro as for a program, and a debug build compiles it once.
//!
//! An item with an error is still handed over, with what is known of it, so that the macro can
//! declare it and no errors follow from its uses.

mod data;
mod item;
mod listing;
mod notice;
mod rust;

use std::hash::{Hash, Hasher};
use std::io::ErrorKind;
use std::path::PathBuf;

pub use data::*;
use rustc_hash::FxHasher;

use super::ast::Kind;
use super::diagnostic::{Diagnostic, Diagnostics};
use super::judge::{check_budget, judge};
use super::parser::parse;
use super::resolve::resolve;
pub use super::tokens::input::Input;
use super::tokens::{Text, Tokens};

/// Turns checked items into plain data, and reports what Rust would not take.
struct Exporter<'a> {
    tokens: &'a Tokens,
    enums: Vec<Option<Enum>>,
    found: Diagnostics,
}

/// Runs every check on the input of a macro call.
pub fn check(input: &[Input], takes_automata: bool) -> Call {
    let mut tokens = Tokens::of_input(input);
    let mut found = Diagnostics::default();
    let mut included = Vec::new();
    let file = parse(&mut tokens, Some(&mut |path| include(path, &mut included)), &mut found);
    for automaton in file
        .definitions
        .iter()
        .filter(|definition| !takes_automata && definition.kind == Kind::Automaton)
    {
        let error = Diagnostic::malformed(automaton.name.place, "`fo2!` takes no automata");
        found.push(error.help("use `pia!`, which takes every kind of item"));
    }
    let mut resolved = resolve(&file, &mut found);
    let rows = judge(&mut resolved, &check_budget(), &mut found);

    let mut exporter = Exporter { tokens: &tokens, enums: Vec::new(), found };
    exporter.enums = resolved.alphabets.iter().map(|letters| exporter.alphabet(letters)).collect();
    let mut items: Vec<_> =
        resolved.entries.iter().filter_map(|entry| exporter.definition(entry)).collect();
    for (table, rows) in resolved.tables.iter().zip(rows) {
        let subject = table.subject.map(|index| &resolved.entries[index]);
        items.extend(exporter.table(table, subject, rows));
    }
    let diagnostics = exporter.found.finish();
    let notices = diagnostics.iter().flat_map(|found| notice::of(found, &tokens)).collect();
    let mut hasher = FxHasher::default();
    tokens.list.iter().for_each(|token| token.text.hash(&mut hasher));
    Call { notices, included, fingerprint: hasher.finish(), enums: exporter.enums, items }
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
