//! Automata, formulas and machines as statics. One with an error gets empty tables.

use pia_core::syntax::macro_support::Static;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::common::{attributes, letter_type};
use crate::ast::{Call, Head, Item};
use crate::import::carrier;

pub(super) fn automaton(call: &Call, item: &Item, content: &Static) -> TokenStream {
    declare(call, item, content, quote!(Automaton), quote!(automaton), "An automaton.")
}

pub(super) fn formula(call: &Call, item: &Item, content: &Static) -> TokenStream {
    declare(call, item, content, quote!(Formula), quote!(formula), "A formula.")
}

pub(super) fn machine(call: &Call, item: &Item, content: &Static) -> TokenStream {
    declare(call, item, content, quote!(logic::Pattern), quote!(machine), "A machine.")
}

fn declare(
    call: &Call,
    item: &Item,
    content: &Static,
    ty: TokenStream,
    constructor: TokenStream,
    summary: &str,
) -> TokenStream {
    let library = &call.library;
    let arguments = match call.alphabet_of(item).zip(content.tables.as_ref()) {
        Some((alphabet, (names, numbers))) => {
            let constant = &alphabet.constant;
            let numbers = numbers.iter().copied().map(Literal::u32_unsuffixed);
            quote!(#constant, &[#(#names),*], &[#(#numbers),*])
        }
        None => {
            quote!(#library::tables::alphabet(&[], &[], &[], &[], |_| 0, #library::tables::no_letter), &[], &[])
        }
    };
    let Head { visibility, ident, .. } = &item.head;
    let used = content.is_used.then(|| quote!(dead_code));
    let attributes = attributes(&item.head, summary);
    let listing = listing(&item.head, &content.listing);
    let letter = letter_type(call, item);
    let carrier = (content.export_text.as_ref()).map(|export_text| {
        carrier(&item.head.attrs.conditions, &quote!(#visibility), ident, export_text)
    });
    quote! {
        #[allow(non_upper_case_globals, #used)]
        #attributes
        #listing
        #visibility static #ident: #library::#ty<#letter> =
            #library::tables::#constructor(#arguments);
        #carrier
    }
}

/// The definition, below the user's documentation and indented like it, since rustdoc takes off
/// only what all lines share. Doctests do not see it: it would join a code block that the user left
/// open.
fn listing(head: &Head, lines: &[String]) -> Option<TokenStream> {
    let indent = " ".repeat(head.attrs.doc_indent.unwrap_or(0));
    let fenced = ["```text"].into_iter().chain(lines.iter().map(String::as_str)).chain(["```"]);
    let text: String = fenced.flat_map(|line| ["\n", &indent, line]).collect();
    (!lines.is_empty()).then(|| quote!(#[cfg_attr(not(doctest), doc = "", doc = #text)]))
}
