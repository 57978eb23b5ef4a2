//! Pieces of code that several impls need: headers, bounds and casts.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use super::domains::{domains, value_type};
use crate::derive::ast::{Field, Input, Variant};
use crate::derive::attr::Key;

pub(super) fn identity(input: &Input, variants: &[Variant]) -> u64 {
    let letters = variants.iter().map(|each| {
        let keys = each.keys().map(|key| [key.name.clone(), key.domain.clone()]);
        (each.name(), each.spelling(), input.role(each), keys.collect())
    });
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
    let keys = domains(input).into_iter().map(|domain| domain.ty.to_token_stream());
    let cloned = input.has_several_keys().then(|| quote!(+ ::core::clone::Clone));
    // For any other key, a missing `Ord` is an error at once.
    let ordered =
        keys.filter(|key| is_generic(input, key)).map(|key| quote!(#key: ::core::cmp::Ord #cloned));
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

pub(super) fn mentions(tokens: &TokenStream, name: &Ident) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// `<Type as tables::Trait>`. Rustc reports an unmet bound at the field's type.
pub(super) fn cast(input: &Input, field: &Field, of_trait: TokenStream) -> TokenStream {
    let library = &input.library;
    let ty = field.ty;
    quote!(<#ty as #library::tables::#of_trait>)
}

/// `SameKey<First>` or `SameDomain<First>`, if the key's type is not written like the first of its
/// domain. It may be an alias.
pub(super) fn same_key(input: &Input, key: &Field) -> Option<TokenStream> {
    let first = domains(input).into_iter().find(|domain| domain.has(key))?.ty;
    let [own, theirs] = [value_type(input, key), first].map(|ty| ty.to_token_stream().to_string());
    let name = if input.has_several_keys() { quote!(SameDomain) } else { quote!(SameKey) };
    (own != theirs).then(|| quote!(#name<#first>))
}

/// A reference to a value of this key, as one to the type of the first key of its domain.
pub(super) fn as_first(input: &Input, key: &Field, reference: TokenStream) -> TokenStream {
    let Some(same) = same_key(input, key) else { return reference };
    let library = &input.library;
    let ty = value_type(input, key);
    quote!(<#ty as #library::tables::#same>::as_first(#reference))
}

/// The names and domains of keys, as a slice.
pub(super) fn key_texts(keys: &[Key]) -> TokenStream {
    let keys = keys.iter().map(|Key { name, domain, .. }| quote!([#name, #domain]));
    quote!(&[#(#keys),*])
}

/// What `Operation` has already demanded of the fields. Other impls assume it, so that a mistake
/// is reported once.
pub(super) fn assumptions(input: &Input) -> Vec<TokenStream> {
    let library = &input.library;
    let keys = input.fields().into_iter().filter(|field| field.is_key());
    let bounds = keys.filter_map(|key| {
        let same = same_key(input, key)?;
        Some(lazy_bound(value_type(input, key), quote!(#library::tables::#same)))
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
