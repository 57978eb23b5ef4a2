//! `Operation`: reading an event's letter and key.

use pia_core::Role;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::common::{cast, header, identity, is_generic, key_type, optional_key, same_key};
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
                let (pattern, key) =
                    read_key(input, variant, &paths(variant), |_| quote!(__pia_key));
                quote!(#pattern => #key)
            });
            let letter = letter(input, variants, quote!(match self { #(#letters,)* }));
            (letter_type(input, variants), letter, quote!(match self { #(#keys,)* }))
        }
        _ => structure(input),
    };
    let header = header(input, quote!(#library::verify::Operation), []);
    let key_type = key_type(input);
    let demand = demand_kind(input);
    let always = input.key().is_none_or(|key| optional_key(input, key).is_none());
    quote! {
        #demand
        #header {
            type Letter = #letter_type;
            type Key = #key_type;
            const HAS_KEY_IF_KEYED: ::core::primitive::bool = #always;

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

/// A pattern for a reference to the variant at `path`, and its key as an `Option`. `borrow`
/// turns `__pia_key` into a reference to the type of the key's field.
pub(super) fn read_key(
    input: &Input,
    variant: &Variant,
    path: &TokenStream,
    borrow: impl Fn(&Field) -> TokenStream,
) -> (TokenStream, TokenStream) {
    let some = quote!(::core::option::Option::Some);
    match variant.key() {
        Some(key @ Field { member, .. }) => {
            let convert = same_key(input, key).map(|same| cast(input, key, same));
            let key = borrow(key);
            let key = convert.map_or(key.clone(), |ty| quote!(#ty::as_first(#key)));
            (quote!(#path { #member: __pia_key, .. }), quote!(#some(#key)))
        }
        None if input.role(variant) == Role::Keyed => (quote!(#path { .. }), quote!(#some(&()))),
        None => (quote!(#path { .. }), quote!(::core::option::Option::None)),
    }
}

/// The impls only assume that a struct's letter is a kind. This demands it, once.
fn demand_kind(input: &Input) -> Option<TokenStream> {
    let kind = input.kind().filter(|kind| !is_generic(input, &kind.ty.to_token_stream()))?;
    let kind = cast(input, kind, quote!(Kind));
    let ident = &input.item.ident;
    let (parameters, arguments, clause) = input.item.generics.split_for_impl();
    Some(quote! {
        #[allow(dead_code, deprecated)]
        const _: () = {
            fn __pia_demand #parameters(_: &#ident #arguments) #clause {
                let _ = #kind::is_keyed;
            }
        };
    })
}

/// A struct's letter type, letter and key.
fn structure(input: &Input) -> (TokenStream, TokenStream, TokenStream) {
    let kind = input.kind().expect("`valid` requires a letter");
    let member = &kind.member;
    let kind = cast(input, kind, quote!(Kind));
    let key = match input.key() {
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
