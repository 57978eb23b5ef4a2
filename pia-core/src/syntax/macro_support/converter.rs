//! The state that is shared while checked items become plain data. `alphabet`, `item` and `rust` have
//! its methods.

use super::data::Enum;
use super::export_writer::ExportWriter;
use crate::syntax::ast::File;
use crate::syntax::diagnostic::Diagnostics;
use crate::syntax::resolve::Resolved;
use crate::syntax::tokens::Tokens;

/// Turns checked items into plain data, and reports what Rust would not take.
pub(super) struct Converter<'a> {
    pub(super) tokens: &'a Tokens,
    pub(super) file: &'a File,
    pub(super) resolved: &'a Resolved<'a>,
    /// `None` if the call has an error.
    pub(super) writer: Option<ExportWriter<'a>>,
    pub(super) enums: Vec<Option<Enum>>,
    /// By enum: its place among the resolved alphabets, and what the call names it, if anything.
    pub(super) bindings: Vec<(usize, Option<&'a str>)>,
    pub(super) found: Diagnostics,
}
