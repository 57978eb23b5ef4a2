//! The Rust types of keys. With several domains, one nested `Either` holds a value of any.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use crate::derive::ast::{Body, Field, Input};

pub(super) struct Domain<'a> {
    /// It is `None` for the key `value`.
    name: Option<&'a str>,
    /// The type of its first key.
    pub(super) ty: &'a Type,
    /// Whether one of its keys is [optional](optional_key).
    pub(super) is_optional: bool,
}

impl Domain<'_> {
    pub(super) fn has(&self, key: &Field) -> bool {
        self.name == domain_name(key)
    }
}

fn domain_name<'a>(key: &'a Field) -> Option<&'a str> {
    key.key.as_ref().map(|key| key.domain.as_str())
}

/// The domains of the item's fields, in the order in which they first come.
pub(super) fn domains<'a>(input: &'a Input) -> Vec<Domain<'a>> {
    let mut domains: Vec<Domain> = Vec::new();
    for key in input.fields().into_iter().filter(|field| field.is_key()) {
        let is_optional = optional_key(input, key).is_some();
        match domains.iter_mut().find(|domain| domain.has(key)) {
            Some(domain) => domain.is_optional |= is_optional,
            None => domains.push(Domain {
                name: domain_name(key),
                ty: value_type(input, key),
                is_optional,
            }),
        }
    }
    domains
}

/// Only in a struct does `None` mean "no key". In a variant it is a key like any other.
pub(super) fn optional_key<'a>(input: &Input, key: &Field<'a>) -> Option<&'a Type> {
    key.optional().filter(|_| matches!(input.body, Body::Struct(_)))
}

/// The type of this key's values.
pub(super) fn value_type<'a>(input: &Input, key: &Field<'a>) -> &'a Type {
    optional_key(input, key).unwrap_or(key.ty)
}

/// `Operation::Key`.
pub(super) fn key_type(input: &Input) -> TokenStream {
    if input.has_several_keys() {
        return either_type(input, &domains(input));
    }
    input.key().map_or_else(|| quote!(()), |key| value_type(input, key).to_token_stream())
}

/// The tree is balanced, so that 64 domains stay below rustc's recursion limit.
fn either_type(input: &Input, domains: &[Domain]) -> TokenStream {
    match domains {
        [Domain { ty, is_optional: true, .. }] => quote!(::core::option::Option<#ty>),
        [Domain { ty, .. }] => quote!(#ty),
        _ => {
            let library = &input.library;
            let (left, right) = domains.split_at(domains.len() / 2);
            let [left, right] = [left, right].map(|half| either_type(input, half));
            quote!(#library::tables::Either<#left, #right>)
        }
    }
}

/// A value of the domain at `index` among `count`, as an expression or a pattern of [`key_type`].
pub(super) fn either(input: &Input, index: usize, count: usize, value: TokenStream) -> TokenStream {
    let half = count / 2;
    let (side, inner) = match index.checked_sub(half) {
        _ if count == 1 => return value,
        None => (quote!(Left), either(input, index, half, value)),
        Some(index) => (quote!(Right), either(input, index, count - half, value)),
    };
    let library = &input.library;
    quote!(#library::tables::Either::#side(#inner))
}
