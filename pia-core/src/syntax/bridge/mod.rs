//! What passes between the procedural macros and this crate. It is no part of the public interface.
//!
//! A macro hands in its tokens as [`Input`], and gets a checked [`Call`] back. Both are plain data,
//! so this crate is the same for a macro as for a program, and a debug build compiles it once.
//!
//! A call with a `use` takes two rounds: [`imports`] says what it names, and once the macro has
//! fetched the bundles of those items, [`check`] takes them with the same input.
//!
//! An item with an error is still handed over, with what is known of it, so that the macro can
//! declare it and no errors follow from its uses.

mod alphabet;
mod bundle;
mod data;
mod item;
mod listing;
mod notice;
mod packer;
mod rust;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind;
use std::path::PathBuf;

pub use data::*;
use packer::Packer;

use super::ast::{File, Kind};
use super::diagnostic::{Diagnostic, Diagnostics};
use super::judge::{check_budget, judge};
use super::parser::parse;
use super::resolve::{Resolved, resolve};
pub use super::tokens::input::Input;
use super::tokens::{Text, Tokens};

/// Turns checked items into plain data, and reports what Rust would not take.
struct Exporter<'a> {
    tokens: &'a Tokens,
    file: &'a File,
    resolved: &'a Resolved<'a>,
    /// `None` if the call has an error.
    packer: Option<Packer<'a>>,
    enums: Vec<Option<Enum>>,
    /// By enum: its place among the resolved alphabets, and what the call names it, if anything.
    bindings: Vec<(usize, Option<&'a str>)>,
    found: Diagnostics,
}

/// The path of each item that a macro call imports.
pub fn imports(input: &[Input]) -> Vec<RustPath> {
    if !input.iter().any(|token| matches!(token, Input::Word(word) if word == "use")) {
        return Vec::new();
    }
    let mut tokens = Tokens::of_input(input);
    let file = parse(&mut tokens, None, &mut Diagnostics::default());
    file.imports.iter().map(|import| rust::path(&import.path, &tokens)).collect()
}

/// The bundle of a derived enum, given as `#[derived = …] alphabet …`.
pub fn bundle_of_enum(alphabet: &str) -> String {
    let mut tokens = Tokens { first_imported: Some(0), ..Tokens::default() };
    let mut found = Diagnostics::default();
    let file = bundle::parse_text("", alphabet, None, &mut tokens, &mut found);
    let name = file.alphabets.first().map_or("", |alphabet| &alphabet.name.text);
    Packer::new(&file, &tokens, &[], fingerprint(&tokens, &[])).pack(name)
}

/// Runs every check on the input of a macro call. `bundles` has one for each of its [`imports`].
pub fn check(input: &[Input], bundles: &[String], takes_automata: bool) -> Call {
    let mut tokens = Tokens::of_input(input);
    let mut found = Diagnostics::default();
    let mut included = Vec::new();
    let mut file = parse(&mut tokens, Some(&mut |path| include(path, &mut included)), &mut found);
    let fingerprint = fingerprint(&tokens, bundles);
    bundle::unpack(bundles, &mut file, &mut tokens, &mut found);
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

    let is_sound = found.faults() == 0 && !file.has_gaps;
    let mut exporter = Exporter {
        tokens: &tokens,
        file: &file,
        resolved: &resolved,
        packer: is_sound.then(|| Packer::new(&file, &tokens, bundles, fingerprint)),
        enums: Vec::new(),
        bindings: Vec::new(),
        found,
    };
    exporter.alphabets();
    let own = &resolved.entries[resolved.imported..];
    let mut items: Vec<_> = own.iter().filter_map(|entry| exporter.definition(entry)).collect();
    for (table, rows) in resolved.tables.iter().zip(rows) {
        let subject = table.subject.map(|index| &resolved.entries[index]);
        items.extend(exporter.table(table, subject, rows));
    }
    let imported_statics = exporter.imported_statics();
    let diagnostics = exporter.found.finish();
    let notices = diagnostics.iter().flat_map(|found| notice::of(found, &tokens)).collect();
    Call { notices, included, imported_statics, fingerprint, enums: exporter.enums, items }
}

/// Calls with one fingerprint are taken for one, so the hash is a strong one.
fn fingerprint(tokens: &Tokens, bundles: &[String]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for token in &tokens.list {
        (std::mem::discriminant(&token.kind), &token.text).hash(&mut hasher);
    }
    bundles.hash(&mut hasher);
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
