//! `Build` and `Kind`: making a value from a letter, without proptest.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::common::{assumptions, by_letter, cast, header, key_texts, lazy_bound, same_key};
use super::domains::optional_key;
use crate::derive::ast::{Body, Field, Input, Variant};

pub(super) fn expand(input: &Input) -> TokenStream {
    let library = &input.library;
    let payload = input.fields().into_iter().filter(|field| field.is_payload());
    let bounds = payload.map(|field| {
        let bound = default_field(field);
        lazy_bound(field.ty, quote!(#library::tables::#bound))
    });
    let header = header(input, quote!(#library::fixtures::Build), bounds.chain(assumptions(input)));
    let body = each_shape(input, |path, fields| {
        construct(input, path, fields, |field| {
            let ty = cast(input, field, default_field(field));
            quote!(#ty::default())
        })
    });
    quote! {
        #header {
            fn build(
                __pia_letter: &<Self as #library::verify::Operation>::Letter,
                __pia_key: <Self as #library::verify::Operation>::Key,
            ) -> Self {
                #body
            }
        }
    }
}

fn default_field(field: &Field) -> TokenStream {
    let number = Literal::usize_unsuffixed(field.number);
    quote!(DefaultField<#number>)
}

/// `BuildKeys`, for the `fixtures` items over an enum.
pub(super) fn with_several_keys(input: &Input) -> Option<TokenStream> {
    let Body::Enum(variants) = &input.body else { return None };
    let library = &input.library;
    let source = |field: &Field| {
        let number = Literal::usize_unsuffixed(field.number);
        if field.is_key() { quote!(RankField<#number>) } else { default_field(field) }
    };
    let bounds = input.fields().into_iter().map(|field| {
        let bound = source(field);
        lazy_bound(field.ty, quote!(#library::tables::#bound))
    });
    let header = header(input, quote!(#library::tables::BuildKeys), bounds);
    let arms = variants.iter().enumerate().map(|(index, Variant { ident, fields, .. })| {
        let mut places = 0_usize..;
        let values = fields.iter().map(|field| {
            let member = &field.member;
            let ty = cast(input, field, source(field));
            match field.is_key().then(|| places.next()) {
                Some(place) => quote!(#member: #ty::of_rank(__pia_ranks[#place], __pia_highest)),
                None => quote!(#member: #ty::default()),
            }
        });
        quote!(#index => Self::#ident { #(#values),* })
    });
    Some(quote! {
        #header {
            fn build(
                __pia_index: ::core::primitive::usize,
                __pia_ranks: &[::core::primitive::u32],
                __pia_highest: ::core::primitive::u32,
            ) -> Self {
                match __pia_index { #(#arms,)* _ => ::core::unreachable!() }
            }
        }
    })
}

/// The members of `Kind` that say which keys each variant lists, if any does.
fn key_lists(input: &Input) -> Option<TokenStream> {
    let Body::Enum(variants) = &input.body else { return None };
    let texts = key_texts(&input.keys);
    let arms = variants.iter().map(|variant| {
        let ident = variant.ident;
        let places =
            variant.keys().filter_map(|own| input.keys.iter().position(|key| key.name == own.name));
        let places = places.map(Literal::usize_unsuffixed);
        quote!(Self::#ident { .. } => &[#(#places),*])
    });
    (!input.keys.is_empty()).then(|| {
        quote! {
            const KEYS: &'static [[&'static ::core::primitive::str; 2]] = #texts;

            #[inline]
            fn keys(&self) -> &'static [::core::primitive::u8] {
                match self { #(#arms,)* }
            }
        }
    })
}

pub(super) fn kind(input: &Input) -> TokenStream {
    let library = &input.library;
    let operation = quote!(<Self as #library::verify::Operation>);
    let header = header(input, quote!(#library::tables::Kind), []);
    let body = each_shape(input, |path, fields| match fields {
        [] => quote!(#path {}),
        // This case has been reported as an error already.
        _ => quote!(::core::unreachable!()),
    });
    let key_lists = key_lists(input);
    quote! {
        #header {
            type Letter = #operation::Letter;

            #key_lists

            #[inline]
            fn letter(&self) -> #operation::Letter {
                #operation::letter(self)
            }

            #[inline]
            fn is_keyed(&self) -> ::core::primitive::bool {
                #operation::key(self).is_some()
            }

            fn of(__pia_letter: &#operation::Letter) -> Self {
                #body
            }
        }
    }
}

/// The expression for the struct, or for the variant that `__pia_letter` selects. `make` gets the
/// path and the fields of each.
pub(super) fn each_shape(
    input: &Input,
    make: impl Fn(TokenStream, &[Field]) -> TokenStream,
) -> TokenStream {
    match &input.body {
        Body::Enum(variants) => by_letter(variants.iter().map(|variant| {
            let ident = variant.ident;
            make(quote!(Self::#ident), &variant.fields)
        })),
        Body::Struct(fields) => make(quote!(Self), fields),
        Body::Union(_) => TokenStream::new(),
    }
}

/// A value from `__pia_letter`, `__pia_key`, and `payload` for each other field.
pub(super) fn construct(
    input: &Input,
    path: TokenStream,
    fields: &[Field],
    payload: impl Fn(&Field) -> TokenStream,
) -> TokenStream {
    let kind = fields.iter().find(|field| field.is_kind());
    let kind = kind.map(|field| cast(input, field, quote!(Kind)));
    let values = fields.iter().map(|field| {
        let member = &field.member;
        let value = if field.is_kind() {
            quote!(#kind::of(__pia_letter))
        } else if field.is_key() {
            stored_key(input, field, quote!(#kind::is_keyed(&#kind::of(__pia_letter))))
        } else {
            payload(field)
        };
        quote!(#member: #value)
    });
    quote!(#path { #(#values),* })
}

/// `__pia_key` as the type of this field. Only an optional key asks `is_keyed`.
pub(super) fn stored_key(input: &Input, key: &Field, is_keyed: TokenStream) -> TokenStream {
    if optional_key(input, key).is_some() {
        quote!(#is_keyed.then_some(__pia_key))
    } else if let Some(same) = same_key(input, key) {
        let ty = cast(input, key, same);
        quote!(#ty::from_first(__pia_key))
    } else {
        quote!(__pia_key)
    }
}
