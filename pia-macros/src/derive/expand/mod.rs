//! The impls for an item, with a file for each purpose.
//!
//! Checking needs only `Operation`. The other traits need something of each field, and must not
//! break an item that lacks it. Their bounds start with `for<'__pia>`: rustc rejects a false bound
//! where it stands, but leaves one with a binder until the impl is used.

mod build;
mod generate;
mod operation;
mod remote;

use pia_core::Role;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Error;
use syn::ext::IdentExt;

use super::ast::{Body, Field, Input, Variant};

pub(super) fn item(input: &Input) -> TokenStream {
    let mut code = operation::expand(input);
    if input.attrs.kind.is_some() {
        code.extend(build::kind(input));
    } else {
        code.extend(build::expand(input));
        code.extend(generate::expand(input));
    }
    if let Body::Enum(variants) = &input.body {
        code.extend(remote::expand(input, variants));
        code.extend(export(input, variants));
    }
    code
}

/// The impls for an item that is no alphabet. The error stands for the `ID` of its letters, and
/// rustc lets such a constant pass for any other.
pub(super) fn stub(input: &Input, error: Error) -> TokenStream {
    let library = &input.library;
    let error = error.into_compile_error();
    let never = quote!(::core::unreachable!());
    let operation = header(input, quote!(#library::verify::Operation), []);
    let build = header(input, quote!(#library::fixtures::Build), []);
    let generate = generate::stub(input);
    let export = matches!(input.body, Body::Enum(_)).then(|| export(input, &[]));
    quote! {
        #operation {
            type Letter = #library::verify::Variant<{ #error }>;
            type Key = ();
            fn letter(&self) -> Self::Letter { #never }
            fn key(&self) -> ::core::option::Option<&()> { #never }
        }
        #build {
            fn build(_: &Self::Letter, _: ()) -> Self { #never }
        }
        #generate
        #export
    }
}

/// What `use` in `pia!` and `fo2!` finds: the enum as an alphabet of their language.
fn export(input: &Input, variants: &[Variant]) -> TokenStream {
    let ident = &input.item.ident;
    let id = identity(input, variants);
    let letters = variants.iter().map(|variant| {
        let ident = variant.ident;
        let role = match input.role(variant) {
            Role::Keyless => quote!(#[keyless]),
            Role::Reset => quote!(#[resets]),
            _ => quote!(),
        };
        let spelling = variant.attrs.rename.iter();
        quote!(#role #ident #(= #spelling)*)
    });
    let definition = quote!(#[derived = #id] alphabet #ident { #(#letters),* });
    crate::import::export(&input.library, &input.item.vis, ident, definition)
}

fn identity(input: &Input, variants: &[Variant]) -> u64 {
    let letters = variants.iter().map(|each| (each.name(), each.spelling(), input.role(each)));
    super::identity(&input.item.ident.unraw().to_string(), letters)
}

/// An impl up to its brace, with the item's own bounds and these.
fn header(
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

fn where_clause(input: &Input, bounds: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let own = input.item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let key = key_type(input);
    // For any other key, a missing `Ord` is an error at once.
    let ordered = is_generic(input, &key).then(|| quote!(#key: ::core::cmp::Ord));
    let library = &input.library;
    let kind = input.kind().map(|kind| lazy_bound(kind.ty, quote!(#library::tables::Kind)));
    let all = own.map(ToTokens::to_token_stream).chain(ordered).chain(kind).chain(bounds);
    quote!(where #(#all,)*)
}

fn is_generic(input: &Input, ty: &TokenStream) -> bool {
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
fn key_type(input: &Input) -> TokenStream {
    let Some(key) = input.key() else {
        return quote!(());
    };
    optional_key(input, key).unwrap_or(key.ty).to_token_stream()
}

/// Only in a struct does `None` mean "no key". In a variant it is a key like any other.
fn optional_key<'a>(input: &Input, key: &Field<'a>) -> Option<&'a syn::Type> {
    key.optional().filter(|_| matches!(input.body, Body::Struct(_)))
}

/// `<Type as tables::Trait>`. Rustc reports an unmet bound at the field's type.
fn cast(input: &Input, field: &Field, of_trait: TokenStream) -> TokenStream {
    let library = &input.library;
    let ty = field.ty;
    quote!(<#ty as #library::tables::#of_trait>)
}

/// `SameKey<First>`, if the key's type is not written like the first. It may be an alias.
fn same_key(input: &Input, key: &Field) -> Option<TokenStream> {
    let first = key_type(input);
    let differs = key.ty.to_token_stream().to_string() != first.to_string();
    (differs && matches!(input.body, Body::Enum(_))).then(|| quote!(SameKey<#first>))
}

/// What `Operation` has already demanded of the fields. Other impls assume it, so that a mistake
/// is reported once.
fn assumptions(input: &Input) -> Vec<TokenStream> {
    let library = &input.library;
    let keys = input.fields().into_iter().filter(|field| field.is_key());
    let bounds = keys.filter_map(|key| {
        let same = same_key(input, key)?;
        Some(lazy_bound(key.ty, quote!(#library::tables::#same)))
    });
    bounds.collect()
}

fn lazy_bound(ty: impl ToTokens, bound: TokenStream) -> TokenStream {
    quote!(for<'__pia> #ty: #bound)
}

fn binding(field: &Field) -> Ident {
    format_ident!("__pia_field_{}", field.number)
}

/// A `match` on the letter in `__pia_letter`, with one expression for each variant.
fn by_letter(arms: impl ExactSizeIterator<Item = TokenStream>) -> TokenStream {
    let last = arms.len().saturating_sub(1);
    let arms = arms.enumerate().map(|(index, arm)| {
        let number = Literal::usize_unsuffixed(index);
        if index == last { quote!(_ => #arm) } else { quote!(#number => #arm) }
    });
    quote!(match __pia_letter.index() { #(#arms,)* })
}
