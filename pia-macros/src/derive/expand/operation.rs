//! `Operation`: reading an event's letter and key.

use pia_core::Role;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::common::{as_first, cast, header, identity, is_generic, mentions};
use super::domains::{key_type, optional_key};
use super::keys;
use crate::derive::ast::{Body, Field, Input, Variant};
use crate::derive::attr::Key;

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
    let always = !input.has_several_keys()
        && input.key().is_none_or(|key| optional_key(input, key).is_none());
    let (agreement, late_agreement) = match input.kind() {
        Some(kind) if has_parameters(input, kind) => {
            let checks = agreement(input, kind);
            (None, Some(quote!(const { #checks };)))
        }
        Some(kind) => {
            let checks = agreement(input, kind);
            (Some(quote!(#[allow(deprecated)] const _: () = { #checks };)), None)
        }
        None => (None, None),
    };
    let several = keys::methods(input);
    quote! {
        #demand
        #agreement
        #header {
            type Letter = #letter_type;
            type Key = #key_type;
            const HAS_KEY_IF_KEYED: ::core::primitive::bool = #always;

            #[inline]
            fn letter(&self) -> <Self as #library::verify::Operation>::Letter {
                #late_agreement
                #letter
            }

            #[inline]
            fn key(&self) -> ::core::option::Option<&#key_type> {
                #key
            }

            #several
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
        _ if input.has_several_keys() => {
            (quote!(#path { .. }), quote!(::core::option::Option::None))
        }
        Some(key @ Field { member, .. }) => {
            let key = as_first(input, key, borrow(key));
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

/// Whether the field's type depends on a parameter of the item, so that no constant outside the
/// impl can name it.
fn has_parameters(input: &Input, field: &Field) -> bool {
    let ty = field.ty.to_token_stream();
    is_generic(input, &ty)
        || input.item.generics.lifetimes().any(|each| mentions(&ty, &each.lifetime.ident))
}

/// The statements of a constant that fails unless a struct has exactly the keys that its kind lists.
fn agreement(input: &Input, kind: &Field) -> TokenStream {
    let library = &input.library;
    let ident = &input.item.ident;
    let listed = cast(input, kind, quote!(Kind));
    // It is shown at the user's tokens, but lints pass over it as a macro's code.
    let check = |condition: TokenStream, message: String, span: Span| quote_spanned!(Span::call_site().located_at(span)=> ::core::assert!(#condition, #message););
    let each = input.keys.iter().map(|Key { name, domain, span }| {
        let key = if name == domain { name.clone() } else { format!("{name}: {domain}") };
        let message = format!(
            "no variant of the kind lists the key `{key}`; put `#[pia(keys({key}))]` on those that have it, or correct the name or the domain here"
        );
        let is_listed = quote!(#library::tables::lists_key(#listed::KEYS, [#name, #domain]));
        check(is_listed, message, *span)
    });
    let count = input.keys.len();
    let message = format!(
        "the kind lists a key that `{ident}` lacks; mark a field for each with `#[pia(key)]`"
    );
    let is_all = quote!(#listed::KEYS.len() == #count);
    let all = check(is_all, message, kind.ty.span());
    quote!(#(#each)* #all)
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
    let none = quote!(::core::option::Option::None);
    let key = match input.has_several_keys() {
        true => none,
        false => quote!(if #kind::is_keyed(&self.#member) { #key } else { #none }),
    };
    (quote!(#kind::Letter), quote!(#kind::letter(&self.#member)), key)
}
