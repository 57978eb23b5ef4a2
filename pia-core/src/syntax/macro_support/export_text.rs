//! An *export text* is the text in which a definition travels to the macro calls that `use` it.
//!
//! The text has the statements that the definition needs, each under the call that it was written
//! in. So every name keeps its meaning, and what arrives by several ways is there once. The first
//! line names the exported item, and a `use` says where its item is:
//!
//! ```text
//! 1 9c DRAINED
//! 0 4f 0 alphabet "Op" { "Insert" = "Insert", #[resets] "Clear" = "Clear", }
//! 0 4f 1 formula SLAB : Op { rule r : true ; }
//! 1 9c 0 use SLAB 0 4f SLAB
//! 1 9c 1 formula DRAINED : Op { use SLAB ; }
//! ```
//!
//! A line starts with the [`CallId`] of its call, and a statement then has its position in that
//! call. The export text of a call with an error is empty, so that no errors follow from it.

use std::collections::BTreeMap;
use std::fmt;

use crate::syntax::ast::{File, Import, Name, Path};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, shown};
use crate::syntax::parser::parse_from;
use crate::syntax::place::Place;
use crate::syntax::tokens::{Text, Tokens};

/// The limit on the total size of one call's export texts. Each has all that it needs, so those of
/// a long chain of definitions grow with the square of its length.
pub(super) const MAX_MEBIBYTES: usize = 16;

/// Replaces an export text that would pass [`MAX_MEBIBYTES`].
pub(super) const TOO_LARGE: &str = "too large";

/// Identifies a macro call. A call sorts after those that it imports from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CallId {
    /// The length of the longest chain of imports that leads to it.
    pub(super) depth: u64,
    pub(super) fingerprint: u64,
}

impl CallId {
    /// The call that a line starts with, and the rest of the line.
    fn read(line: &str) -> Option<(CallId, &str)> {
        let (depth, rest) = line.split_once(' ')?;
        let (fingerprint, rest) = rest.split_once(' ')?;
        let fingerprint = u64::from_str_radix(fingerprint, 16).ok()?;
        Some((CallId { depth: depth.parse().ok()?, fingerprint }, rest))
    }
}

impl fmt::Display for CallId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:x}", self.depth, self.fingerprint)
    }
}

/// The call and the name of the item that an export text is about.
pub(super) fn exported_item(export_text: &str) -> Option<(CallId, &str)> {
    CallId::read(export_text.lines().next()?)
}

/// The statements of one call, keyed by their position, and the name of an import that needs them.
type Excerpt<'a> = (BTreeMap<usize, &'a str>, Name);

/// Parses the imported statements into the file's sources, and gives each import its target.
/// `export_texts` has one text for each import.
pub(super) fn unpack(
    export_texts: &[String],
    file: &mut File,
    tokens: &mut Tokens,
    found: &mut Diagnostics,
) {
    let mut excerpts = BTreeMap::<CallId, Excerpt>::new();
    for (import, export_text) in file.imports.iter().zip(export_texts) {
        if export_text == TOO_LARGE {
            let message = format!("`{}` is too large to be imported", shown(&import.name.text));
            let note = format!("one call hands on at most {MAX_MEBIBYTES} MiB of text");
            let help = "move it, with what it needs, into a macro call of its own";
            found.push(Diagnostic::malformed(import.name.place, message).note(note).help(help));
        }
        for (source, position, statement) in export_text.lines().skip(1).filter_map(statement) {
            let excerpt = excerpts.entry(source);
            let (statements, _) = excerpt.or_insert_with(|| (BTreeMap::new(), import.name.clone()));
            statements.insert(position, statement);
        }
    }
    let sources: Vec<CallId> = excerpts.keys().copied().collect();
    let target = |text: &str| {
        let (source, name) = exported_item(text)?;
        Some((sources.binary_search(&source).ok()?, name.to_owned()))
    };
    for (import, export_text) in file.imports.iter_mut().zip(export_texts) {
        import.target = target(export_text);
    }
    file.may_lack_names |= file.imports.iter().any(|import| import.target.is_none());
    tokens.first_imported = Some(tokens.list.len());
    for (statements, name) in excerpts.values() {
        // Its own call has shown its warnings.
        let mut text = "#![allow(warnings)]".to_owned();
        let mut imports = Vec::new();
        for statement in statements.values() {
            match statement.strip_prefix("use ").and_then(|rest| rest.split_once(' ')) {
                Some((own, rest)) => imports.push(Import {
                    name: Name { text: own.to_owned(), ..name.clone() },
                    path: Path::default(),
                    target: target(rest),
                }),
                None => text.extend(["\n", statement]),
            }
        }
        let source = parse_text(&name.text, &text, Some(name.place), tokens, found);
        file.sources.push(File { imports, ..source });
    }
}

fn statement(line: &str) -> Option<(CallId, usize, &str)> {
    let (source, rest) = CallId::read(line)?;
    let (position, statement) = rest.split_once(' ')?;
    Some((source, position.parse().ok()?, statement))
}

pub(super) fn parse_text(
    name: &str,
    text: &str,
    imported_at: Option<Place>,
    tokens: &mut Tokens,
    found: &mut Diagnostics,
) -> File {
    match tokens.add_text(Text::decode(name, text.as_bytes()), imported_at) {
        Ok(first) => parse_from(first, tokens, None, found),
        Err(error) => {
            found.push(error);
            File::default()
        }
    }
}
