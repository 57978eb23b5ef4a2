//! Tables of fixtures: constants, or for a derived enum or several keys statics that are filled on first use.

use pia_core::Role;
use pia_core::syntax::macro_support::{Event, Fixtures};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::alphabet;
use super::common::{attributes, letter_type, located};
use crate::ast::{Alphabet, Call, Item};

pub(super) fn expand(call: &Call, item: &Item, fixtures: &Fixtures) -> TokenStream {
    let declaration = match call.alphabet_of(item) {
        Some(alphabet) if alphabet.derived.is_some() => lazy(call, item, alphabet, fixtures),
        Some(alphabet) if alphabet.keys.len() > 1 && !matches!(fixtures, Fixtures::Words(_)) => {
            lazy(call, item, alphabet, fixtures)
        }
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

/// The fixtures as a static that is filled on first use. A derived enum or a `KeyedEvent` may own
/// memory, so its values cannot be constants.
fn lazy(call: &Call, item: &Item, alphabet: &Alphabet, fixtures: &Fixtures) -> TokenStream {
    let library = &call.library;
    let tables = quote!(#library::tables);
    let has_several_keys = alphabet.keys.len() > 1;
    let event = |(index, ranks): &Event| {
        let index = Literal::usize_unsuffixed(*index);
        let ranks =
            if has_several_keys { slice(ranks, |rank| quote!(#rank)) } else { value(ranks) };
        quote!((#index, #ranks))
    };
    // A word has no values, so all its events get the first key.
    let letter = |&index: &usize| {
        let is_keyed = alphabet.roles.get(index).is_none_or(|role| *role == Role::Keyed);
        event(&(index, vec![1; alphabet.lists.get(index).map_or(is_keyed.into(), Vec::len)]))
    };
    let violation = |(rule, word): &(String, Vec<Event>)| {
        let word = slice(word, event);
        quote!((#rule, #word))
    };
    let ty = &alphabet.path;
    let trace = match alphabet.derived {
        Some(_) => quote!(#tables::Vec<#ty>),
        None => quote!(#tables::Vec<#library::verify::KeyedEvent<#ty, ::core::primitive::u32>>),
    };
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
    let library = located(library, span);
    let constant = &alphabet.constant;
    let (prefix, builder) = match alphabet.derived {
        Some(_) if !has_several_keys => ("", None),
        Some(_) => ("keyed_", Some(quote_spanned!(span=> #library::tables::BuildKeys::build))),
        None => ("keyed_", Some(quote!(#tables::keyed_event(#constant)))),
    };
    let build = Ident::new(&format!("{prefix}{build}"), span);
    let call = quote_spanned!(span=> #library::tables::#build(#rows, #builder));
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
    let event = |(index, ranks): &Event| {
        let letter = letter(index);
        let value = value(ranks);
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

/// The value of an event of an alphabet with one key: its rank, or 0 if it has none.
fn value(ranks: &[u32]) -> TokenStream {
    Literal::u32_unsuffixed(ranks.first().copied().unwrap_or(0)).into_token_stream()
}

fn slice<T>(elements: &[T], element: impl Fn(&T) -> TokenStream) -> TokenStream {
    let elements = elements.iter().map(element);
    quote!(&[#(#elements),*])
}
