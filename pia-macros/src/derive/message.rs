//! The form of the derive's errors.

use proc_macro2::Span;
use syn::Error;

pub(super) fn error(span: Span, fault: &str, help: &str) -> Error {
    Error::new(span, format!("{fault}\nhelp: {help}"))
}
