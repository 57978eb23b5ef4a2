//! The hidden methods of `Operation` that hand over several keys.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::common::{as_first, binding, cast, key_texts};
use super::domains::{domains, either, optional_key};
use crate::derive::ast::{Body, Field, Input, Variant};

/// The methods, or nothing for an item with one key.
pub(super) fn methods(input: &Input) -> Option<TokenStream> {
    if input.keys.len() <= 1 {
        return None;
    }
    let library = &input.library;
    let keys = match &input.body {
        // Like its one key, each of a kind's several keys is `()`.
        _ if input.attrs.kind.is_some() => quote! {
            for _ in <Self as #library::tables::Kind>::keys(__pia_given) {
                __pia_visit(#library::tables::KeyValue::Other(()));
            }
        },
        Body::Enum(variants) => {
            let arms = variants.iter().map(|variant| {
                let ident = variant.ident;
                arm(input, variant, &quote!(Self::#ident), |_, reference| reference)
            });
            quote!(match __pia_given { #(#arms)* })
        }
        _ => of_struct(input),
    };
    let visitor = visitor(input);
    let text = input.has_several_keys().then(|| text(input));
    Some(quote! {
        #[inline]
        fn __pia_keys(__pia_given: &Self, #visitor) {
            #keys
        }

        #text
    })
}

/// The parameter that is called with each key.
pub(super) fn visitor(input: &Input) -> TokenStream {
    let library = &input.library;
    let key = quote!(<Self as #library::verify::Operation>::Key);
    quote!(mut __pia_visit: impl ::core::ops::FnMut(#library::tables::KeyValue<#key>))
}

/// The arm that visits the keys of the variant at `path`. `borrow` turns what its pattern binds
/// into a reference to the type of the key's field.
pub(super) fn arm(
    input: &Input,
    variant: &Variant,
    path: &TokenStream,
    borrow: impl Fn(&Field, TokenStream) -> TokenStream,
) -> TokenStream {
    let keys = || variant.fields.iter().filter(|field| field.is_key());
    let members = keys().map(|key| &key.member);
    let bindings = keys().map(binding);
    let visits = keys().map(|key| {
        let binding = binding(key);
        visit(input, key, borrow(key, quote!(#binding)))
    });
    quote!(#path { #(#members: #bindings,)* .. } => { #(#visits;)* })
}

/// The kind says which keys an event has, by their places in its own list. This derive cannot see
/// that list, so a constant finds the field for each.
fn of_struct(input: &Input) -> TokenStream {
    let library = &input.library;
    let kind = input.kind().expect("`valid` requires a letter");
    let member = &kind.member;
    let kind = cast(input, kind, quote!(Kind));
    let own = key_texts(&input.keys);
    let keys = input.fields().into_iter().filter(|field| field.is_key());
    let arms = keys.enumerate().map(|(place, key)| {
        let place = Literal::usize_unsuffixed(place);
        let member = &key.member;
        let visit = visit(input, key, quote!(&__pia_given.#member));
        quote!(#place => #visit)
    });
    quote! {
        let __pia_places = const { &#library::tables::key_places(#kind::KEYS, #own) };
        for &__pia_key in #kind::keys(&__pia_given.#member) {
            match __pia_places[__pia_key as ::core::primitive::usize] { #(#arms,)* _ => {} }
        }
    }
}

/// Calls the visitor with the key in the field that `reference` points to.
fn visit(input: &Input, key: &Field, reference: TokenStream) -> TokenStream {
    let library = &input.library;
    let option = quote!(::core::option::Option);
    let domains = domains(input);
    let index = domains.iter().position(|domain| domain.has(key)).expect("a key has a domain");
    let ty = domains[index].ty;
    let clone = quote!(<#ty as ::core::clone::Clone>::clone);
    let wrapped = |value| either(input, index, domains.len(), value);
    if !domains[index].is_optional {
        let reference = as_first(input, key, reference);
        let other = wrapped(quote!(#clone(__pia_value)));
        return quote!(__pia_visit(#library::tables::KeyValue::of(#reference, |__pia_value| #other)));
    }
    // `None` is a value below all others, for which the integers have no room.
    let given = match optional_key(input, key) {
        Some(_) => quote!(#option::as_ref(#reference)),
        None => quote!(#option::Some(#reference)),
    };
    let value = as_first(input, key, quote!(__pia_value));
    let other = wrapped(quote!(#option::map(#given, |__pia_value| #clone(#value))));
    quote!(__pia_visit(#library::tables::KeyValue::Other(#other)))
}

fn text(input: &Input) -> TokenStream {
    let library = &input.library;
    let option = quote!(::core::option::Option);
    let shown = |value| quote!(#library::tables::Shown::new(#value).__pia_text());
    let domains = domains(input);
    let arms = domains.iter().enumerate().map(|(index, domain)| {
        let pattern = |value| either(input, index, domains.len(), value);
        let value = shown(quote!(__pia_value));
        if domain.is_optional {
            let [some, none] =
                [quote!(#option::Some(__pia_value)), quote!(#option::None)].map(pattern);
            let missing = shown(quote!(&#option::<()>::None));
            quote!(#some => #value, #none => #missing)
        } else {
            let pattern = pattern(quote!(__pia_value));
            quote!(#pattern => #value)
        }
    });
    quote! {
        fn __pia_key_text(
            __pia_key: &<Self as #library::verify::Operation>::Key,
        ) -> #option<#library::tables::String> {
            match __pia_key { #(#arms,)* }
        }
    }
}
