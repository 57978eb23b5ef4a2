//! The state that is shared while checked items become plain data. `alphabet`, `item` and `rust`
//! have its methods.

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
    /// Writes the export texts. It is `None` if the call has an error.
    pub(super) writer: Option<ExportWriter<'a>>,
    pub(super) enums: Vec<Option<Enum>>,
    /// For each of `enums`, its index among the resolved alphabets and the name that the call gives
    /// it, if any.
    pub(super) bindings: Vec<(usize, Option<&'a str>)>,
    pub(super) found: Diagnostics,
}
