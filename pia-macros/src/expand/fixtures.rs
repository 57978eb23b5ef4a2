//! Tables of fixtures as constants.

use pia_core::syntax::bridge::{Event, Fixtures};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{attributes, letter_type};
use crate::ast::{Call, Head, Item};

pub(super) fn expand(call: &Call, item: &Item, fixtures: &Fixtures) -> TokenStream {
    let ty = letter_type(call, item);
    // A table has rows only if its alphabet has no error.
    let variants = call.alphabet_of(item).map_or(&[][..], |alphabet| &alphabet.variants);
    let letter = |&index: &usize| {
        let variant = &variants[index].ident;
        quote!(#ty::#variant)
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
    let Head { visibility, ident, .. } = &item.head;
    let attributes = attributes(&item.head, "A table of fixtures.");
    quote! {
        #[allow(non_upper_case_globals)]
        #attributes
        #visibility const #ident: &[#row] = #rows;
    }
}

fn slice<T>(elements: &[T], element: impl Fn(&T) -> TokenStream) -> TokenStream {
    let elements = elements.iter().map(element);
    quote!(&[#(#elements),*])
}
