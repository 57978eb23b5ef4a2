//! Pieces of code that several kinds of item need.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::ast::{Call, Head, Item};

/// The user's attributes, with `summary` as the documentation if there is none.
pub(super) fn attributes(head: &Head, summary: &str) -> TokenStream {
    let passed = &head.attrs.passed;
    let summary = head.attrs.doc_indent.is_none().then(|| quote!(#[doc = #summary]));
    quote!(#passed #summary)
}

pub(super) fn letter_type(call: &Call, item: &Item) -> TokenStream {
    let library = &call.library;
    item.letter.clone().unwrap_or_else(|| quote!(#library::Letter))
}

/// The library's path with the same meaning, but shown at `span`.
pub(super) fn located(library: &TokenStream, span: Span) -> TokenStream {
    let trees = library.clone().into_iter().map(|mut tree| {
        tree.set_span(tree.span().located_at(span));
        tree
    });
    trees.collect()
}
