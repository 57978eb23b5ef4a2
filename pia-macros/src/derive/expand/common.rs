//! Pieces of code that several impls need: headers, bounds and the types of keys.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use crate::derive::ast::{Body, Field, Input, Variant};

pub(super) fn identity(input: &Input, variants: &[Variant]) -> u64 {
    let letters = variants.iter().map(|each| (each.name(), each.spelling(), input.role(each)));
    crate::derive::identity::identity(&input.item.ident.unraw().to_string(), letters)
}

/// An impl up to its brace, with the item's own bounds and these.
pub(super) fn header(
    input: &Input,
    of_trait: TokenStream,
    bounds: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let ident = &input.item.ident;
    let (parameters, arguments, _) = input.item.generics.split_for_impl();
    let clause = where_clause(input, bounds);
    quote! {
        #[automatically_derived]
        #[allow(deprecated, private_bounds)]
        impl #parameters #of_trait for #ident #arguments #clause
    }
}

pub(super) fn where_clause(
    input: &Input,
    bounds: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let own = input.item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let key = key_type(input);
    // For any other key, a missing `Ord` is an error at once.
    let ordered = is_generic(input, &key).then(|| quote!(#key: ::core::cmp::Ord));
    let library = &input.library;
    let kind = input.kind().map(|kind| lazy_bound(kind.ty, quote!(#library::tables::Kind)));
    let all = own.map(ToTokens::to_token_stream).chain(ordered).chain(kind).chain(bounds);
    quote!(where #(#all,)*)
}

pub(super) fn is_generic(input: &Input, ty: &TokenStream) -> bool {
    let generics = &input.item.generics;
    generics.type_params().any(|parameter| mentions(ty, &parameter.ident))
        || generics.const_params().any(|parameter| mentions(ty, &parameter.ident))
}

fn mentions(tokens: &TokenStream, name: &Ident) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// The type of the first key.
pub(super) fn key_type(input: &Input) -> TokenStream {
    let Some(key) = input.key() else {
        return quote!(());
    };
    optional_key(input, key).unwrap_or(key.ty).to_token_stream()
}

/// Only in a struct does `None` mean "no key". In a variant it is a key like any other.
pub(super) fn optional_key<'a>(input: &Input, key: &Field<'a>) -> Option<&'a syn::Type> {
    key.optional().filter(|_| matches!(input.body, Body::Struct(_)))
}

/// `<Type as tables::Trait>`. Rustc reports an unmet bound at the field's type.
pub(super) fn cast(input: &Input, field: &Field, of_trait: TokenStream) -> TokenStream {
    let library = &input.library;
    let ty = field.ty;
    quote!(<#ty as #library::tables::#of_trait>)
}

/// `SameKey<First>`, if the key's type is not written like the first. It may be an alias.
pub(super) fn same_key(input: &Input, key: &Field) -> Option<TokenStream> {
    let first = key_type(input);
    let differs = key.ty.to_token_stream().to_string() != first.to_string();
    (differs && matches!(input.body, Body::Enum(_))).then(|| quote!(SameKey<#first>))
}

/// What `Operation` has already demanded of the fields. Other impls assume it, so that a mistake
/// is reported once.
pub(super) fn assumptions(input: &Input) -> Vec<TokenStream> {
    let library = &input.library;
    let keys = input.fields().into_iter().filter(|field| field.is_key());
    let bounds = keys.filter_map(|key| {
        let same = same_key(input, key)?;
        Some(lazy_bound(key.ty, quote!(#library::tables::#same)))
    });
    bounds.collect()
}

pub(super) fn lazy_bound(ty: impl ToTokens, bound: TokenStream) -> TokenStream {
    quote!(for<'__pia> #ty: #bound)
}

pub(super) fn binding(field: &Field) -> Ident {
    format_ident!("__pia_field_{}", field.number)
}

/// A `match` on the letter in `__pia_letter`, with one expression for each variant.
pub(super) fn by_letter(arms: impl ExactSizeIterator<Item = TokenStream>) -> TokenStream {
    let last = arms.len().saturating_sub(1);
    let arms = arms.enumerate().map(|(index, arm)| {
        let number = Literal::usize_unsuffixed(index);
        if index == last { quote!(_ => #arm) } else { quote!(#number => #arm) }
    });
    quote!(match __pia_letter.index() { #(#arms,)* })
}
