//! Tables of fixtures: constants, or for a derived enum statics that are filled on first use.

use pia_core::Role;
use pia_core::syntax::macro_support::{Event, Fixtures};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::alphabet;
use super::common::{attributes, letter_type, located};
use crate::ast::{Alphabet, Call, Item};

pub(super) fn expand(call: &Call, item: &Item, fixtures: &Fixtures) -> TokenStream {
    let declaration = match call.alphabet_of(item) {
        Some(alphabet) if alphabet.derived.is_some() => lazy(call, item, alphabet, fixtures),
        _ => constant(call, item, fixtures),
    };
    let attributes = attributes(&item.head, "A table of fixtures.");
    let visibility = &item.head.visibility;
    quote! {
        #[allow(non_upper_case_globals)]
        #attributes
        #visibility #declaration
    }
}

/// The fixtures of a derived enum, as a static that is filled on first use. The enum may own
/// memory, so its values cannot be constants.
fn lazy(call: &Call, item: &Item, alphabet: &Alphabet, fixtures: &Fixtures) -> TokenStream {
    let library = &call.library;
    let tables = quote!(#library::tables);
    let event = |&(index, value): &Event| {
        let index = Literal::usize_unsuffixed(index);
        let value = Literal::u32_unsuffixed(value);
        quote!((#index, #value))
    };
    // A word has no values, so all its events get the first key.
    let letter = |&index: &usize| {
        let is_keyed = alphabet.roles.get(index).is_none_or(|role| *role == Role::Keyed);
        event(&(index, is_keyed.into()))
    };
    let violation = |(rule, word): &(String, Vec<Event>)| {
        let word = slice(word, event);
        quote!((#rule, #word))
    };
    let ty = &alphabet.path;
    let trace = quote!(#tables::Vec<#ty>);
    let (row, build, rows) = match fixtures {
        Fixtures::Words(rows) => (trace, "traces", slice(rows, |word| slice(word, letter))),
        Fixtures::DataWords(rows) => (trace, "traces", slice(rows, |word| slice(word, event))),
        Fixtures::Violations(rows) => {
            (quote!((&::core::primitive::str, #trace)), "violations", slice(rows, violation))
        }
    };
    let ident = &item.head.ident;
    // If the enum cannot be built, rustc says so at the name of the table.
    let span = Span::call_site().located_at(ident.span());
    let build = Ident::new(build, span);
    let library = located(library, span);
    let call = quote_spanned!(span=> #library::tables::#build(#rows));
    quote! {
        static #ident: #tables::LazyLock<#tables::Vec<#row>> =
            #tables::LazyLock::new(|| #call);
    }
}

fn constant(call: &Call, item: &Item, fixtures: &Fixtures) -> TokenStream {
    let ty = letter_type(call, item);
    let owner = call.alphabet_of(item).map(alphabet::variants_type);
    // A table has rows only if its alphabet has no error.
    let variants = call.alphabet_of(item).map_or(&[][..], |alphabet| &alphabet.variants);
    let letter = |&index: &usize| {
        let variant = &variants[index].ident;
        quote!(<#owner>::#variant)
    };
    let event = |(index, value): &Event| {
        let letter = letter(index);
        let value = Literal::u32_unsuffixed(*value);
        quote!((#letter, #value))
    };
    let violation = |(rule, word): &(String, Vec<Event>)| {
        let word = slice(word, event);
        quote!((#rule, #word))
    };
    let events = quote!(&[(#ty, ::core::primitive::u32)]);
    let (row, rows) = match fixtures {
        Fixtures::Words(rows) => (quote!(&[#ty]), slice(rows, |word| slice(word, letter))),
        Fixtures::DataWords(rows) => (events, slice(rows, |word| slice(word, event))),
        Fixtures::Violations(rows) => {
            (quote!((&::core::primitive::str, #events)), slice(rows, violation))
        }
    };
    let ident = &item.head.ident;
    quote!(const #ident: &[#row] = #rows;)
}

fn slice<T>(elements: &[T], element: impl Fn(&T) -> TokenStream) -> TokenStream {
    let elements = elements.iter().map(element);
    quote!(&[#(#elements),*])
}
