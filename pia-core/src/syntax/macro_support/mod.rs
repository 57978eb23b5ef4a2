//! What passes between the procedural macros and this crate. It is no part of the public interface.
//!
//! A macro hands in its tokens as [`Input`], and gets a checked [`Call`] back. Both are plain data,
//! so this crate is the same for a macro as for a program, and a debug build compiles it once.
//!
//! A call with a `use` takes two rounds: [`imports`] says what it names, and once the macro has
//! fetched the export texts of those items, [`check`] takes them with the same input.
//!
//! An item with an error is still handed over, with what is known of it, so that the macro can
//! declare it and no errors follow from its uses.

mod alphabet;
mod converter;
mod data;
mod export_text;
mod export_writer;
mod item;
mod listing;
mod message;
mod rust;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind;
use std::path::PathBuf;

use converter::Converter;
pub use data::*;
use export_writer::ExportWriter;

use super::ast::Kind;
use super::diagnostic::{Diagnostic, Diagnostics};
use super::judge::{check_budget, judge};
use super::parser::parse;
use super::resolve::resolve;
pub use super::tokens::input::Input;
use super::tokens::{Text, Tokens};

/// The path of each item that a macro call imports.
pub fn imports(input: &[Input]) -> Vec<RustPath> {
    if !input.iter().any(|token| matches!(token, Input::Word(word) if word == "use")) {
        return Vec::new();
    }
    let mut tokens = Tokens::of_input(input);
    let file = parse(&mut tokens, None, &mut Diagnostics::default());
    file.imports.iter().map(|import| rust::path(&import.path, &tokens)).collect()
}

/// The export text of a derived enum, given as `#[derived = …] alphabet …`.
pub fn export_text_of_enum(alphabet: &str) -> String {
    let mut tokens = Tokens { first_imported: Some(0), ..Tokens::default() };
    let mut found = Diagnostics::default();
    let file = export_text::parse_text("", alphabet, None, &mut tokens, &mut found);
    let name = file.alphabets.first().map_or("", |alphabet| &alphabet.name.text);
    ExportWriter::new(&file, &tokens, &[], fingerprint(&tokens, &[])).write(name)
}

/// Runs every check on the input of a macro call. `export_texts` has one for each of its
/// [`imports`].
pub fn check(input: &[Input], export_texts: &[String], takes_automata: bool) -> Call {
    let mut tokens = Tokens::of_input(input);
    let mut found = Diagnostics::default();
    let mut included = Vec::new();
    let mut file = parse(&mut tokens, Some(&mut |path| include(path, &mut included)), &mut found);
    let fingerprint = fingerprint(&tokens, export_texts);
    export_text::unpack(export_texts, &mut file, &mut tokens, &mut found);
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

    let is_sound = found.faults() == 0 && !file.may_lack_names;
    let mut converter = Converter {
        tokens: &tokens,
        file: &file,
        resolved: &resolved,
        writer: is_sound.then(|| ExportWriter::new(&file, &tokens, export_texts, fingerprint)),
        enums: Vec::new(),
        bindings: Vec::new(),
        found,
    };
    converter.alphabets();
    let own = &resolved.entries[resolved.imported..];
    let mut items: Vec<_> = own.iter().filter_map(|entry| converter.definition(entry)).collect();
    for (table, rows) in resolved.tables.iter().zip(rows) {
        let subject = table.subject.map(|index| &resolved.entries[index]);
        items.extend(converter.table(table, subject, rows));
    }
    let imported_statics = converter.imported_statics();
    let diagnostics = converter.found.finish();
    let messages = diagnostics.iter().flat_map(|found| message::of(found, &tokens)).collect();
    Call { messages, included, imported_statics, fingerprint, enums: converter.enums, items }
}

/// A hash of the call's tokens and imports. Two calls with the same fingerprint are treated as one,
/// so the hash must be strong.
fn fingerprint(tokens: &Tokens, export_texts: &[String]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for token in &tokens.list {
        (std::mem::discriminant(&token.kind), &token.text).hash(&mut hasher);
    }
    export_texts.hash(&mut hasher);
    hasher.finish()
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
