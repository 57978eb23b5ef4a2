//! `Operation`: reading an event's letter and key.

use pia_core::Role;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{cast, header, identity, key_type, optional_key, same_key};
use crate::derive::ast::{Body, Field, Input, Variant};

pub(super) fn expand(input: &Input) -> TokenStream {
    let library = &input.library;
    let (letter_type, letter, key) = match &input.body {
        Body::Enum(variants) => {
            let paths = |variant: &Variant| {
                let ident = variant.ident;
                quote!(Self::#ident)
            };
            let letters = variants.iter().enumerate().map(|(index, variant)| {
                let path = paths(variant);
                let index = Literal::usize_unsuffixed(index);
                quote!(#path { .. } => #index)
            });
            let keys = variants.iter().map(|variant| {
                let (pattern, key) = read_key(input, variant, &paths(variant));
                quote!(#pattern => #key)
            });
            let letter = letter(input, variants, quote!(match self { #(#letters,)* }));
            (letter_type(input, variants), letter, quote!(match self { #(#keys,)* }))
        }
        _ => structure(input),
    };
    let header = header(input, quote!(#library::verify::Operation), []);
    let key_type = key_type(input);
    quote! {
        #header {
            type Letter = #letter_type;
            type Key = #key_type;

            #[inline]
            fn letter(&self) -> <Self as #library::verify::Operation>::Letter {
                #letter
            }

            #[inline]
            fn key(&self) -> ::core::option::Option<&#key_type> {
                #key
            }
        }
    }
}

pub(super) fn letter_type(input: &Input, variants: &[Variant]) -> TokenStream {
    let library = &input.library;
    let id = identity(input, variants);
    quote!(#library::verify::Variant<#id>)
}

/// The letter with this index.
pub(super) fn letter(input: &Input, variants: &[Variant], index: TokenStream) -> TokenStream {
    let library = &input.library;
    let names = variants.iter().map(Variant::name);
    quote!(#library::verify::Variant::among(#index, &[#(#names),*]))
}

/// A pattern for a reference to the variant at `path`, and its key as an `Option`.
pub(super) fn read_key(
    input: &Input,
    variant: &Variant,
    path: &TokenStream,
) -> (TokenStream, TokenStream) {
    let some = quote!(::core::option::Option::Some);
    match variant.key() {
        Some(key @ Field { member, .. }) => {
            let convert = same_key(input, key).map(|same| cast(input, key, same));
            let key = convert.map_or(quote!(__pia_key), |ty| quote!(#ty::as_first(__pia_key)));
            (quote!(#path { #member: __pia_key, .. }), quote!(#some(#key)))
        }
        None if input.role(variant) == Role::Keyed => (quote!(#path { .. }), quote!(#some(&()))),
        None => (quote!(#path { .. }), quote!(::core::option::Option::None)),
    }
}

/// A struct's letter type, letter and key.
fn structure(input: &Input) -> (TokenStream, TokenStream, TokenStream) {
    let fields = input.fields();
    let kind = fields.iter().find(|field| field.is_kind()).expect("`valid` requires a letter");
    let member = &kind.member;
    let kind = cast(input, kind, quote!(Kind));
    let key = match fields.iter().find(|field| field.is_key()) {
        Some(key @ Field { member, .. }) => match optional_key(input, key) {
            Some(_) => quote!(self.#member.as_ref()),
            None => quote!(::core::option::Option::Some(&self.#member)),
        },
        None => quote!(::core::option::Option::Some(&())),
    };
    let key = quote! {
        if #kind::is_keyed(&self.#member) { #key } else { ::core::option::Option::None }
    };
    (quote!(#kind::Letter), quote!(#kind::letter(&self.#member)), key)
}
