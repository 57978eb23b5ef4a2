//! The ties between a mirror and its original. They name every variant and field of both, so rustc
//! checks that the two agree. Each thing is checked in one place or fails in one way, so that a
//! difference gives one error.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::common::{assumptions, binding, cast, header, where_clause};
use super::domains::key_type;
use super::keys;
use super::operation::{letter, letter_type, read_key};
use crate::derive::ast::{Field, Input, Variant};

pub(super) fn expand(input: &Input, variants: &[Variant]) -> Option<TokenStream> {
    // The path is resolved once, so a wrong one is reported once.
    let mut path = input.attrs.remote.clone()?;
    let last = path.segments.last_mut()?;
    let arguments = std::mem::take(&mut last.arguments);
    let alias = Ident::new("__PiaOriginal", last.ident.span());
    let original = &quote!(#alias #arguments);
    // Only its own crate can build a variant that is not exhaustive.
    let can_build = variants.iter().all(|variant| variant.attrs.non_exhaustive.is_none());
    let impls = [
        Some(from_original(input, variants, original)),
        can_build.then(|| into_original(input, variants, original)),
        Some(event(input, variants, original)),
        input.has_several_keys().then(|| mirror(input, variants, original)),
    ];
    let impls = impls.into_iter().flatten();
    Some(quote! {
        #[allow(dead_code, deprecated, private_bounds, unreachable_patterns)]
        const _: () = {
            use #path as #alias;
            #(#impls)*
        };
    })
}

/// The conversion from the original to the mirror. It fails to compile if the mirror lacks a
/// variant.
fn from_original(input: &Input, variants: &[Variant], original: &TokenStream) -> TokenStream {
    let mirror = &input.item.ident;
    let (parameters, arguments, clause) = input.item.generics.split_for_impl();
    let patterns = variants.iter().map(|variant| pattern(theirs(variant), variant));
    let values =
        variants.iter().map(|each| value(input, ours(input, each), each, quote!(from_original)));
    // Rustc reports it at the value that is matched.
    let given = quote_spanned!(original.span()=> __pia_given);
    if input.attrs.non_exhaustive.is_none() {
        return quote! {
            impl #parameters ::core::convert::From<#original> for #mirror #arguments #clause {
                fn from(#given: #original) -> Self {
                    match #given { #(#patterns => #values,)* }
                }
            }
        };
    }
    quote! {
        impl #parameters ::core::convert::TryFrom<#original> for #mirror #arguments #clause {
            type Error = #original;

            fn try_from(#given: #original) -> ::core::result::Result<Self, #original> {
                match #given {
                    #(#patterns => ::core::result::Result::Ok(#values),)*
                    __pia_other => ::core::result::Result::Err(__pia_other),
                }
            }
        }
    }
}

/// The conversion from the mirror to the original. It fails to compile if the mirror lacks a field.
fn into_original(input: &Input, variants: &[Variant], original: &TokenStream) -> TokenStream {
    let mirror = &input.item.ident;
    let (parameters, arguments, clause) = input.item.generics.split_for_impl();
    let patterns = variants.iter().map(|variant| pattern(ours(input, variant), variant));
    let values =
        variants.iter().map(|each| value(input, theirs(each), each, quote!(into_original)));
    quote! {
        impl #parameters ::core::convert::From<#mirror #arguments> for #original #clause {
            fn from(__pia_given: #mirror #arguments) -> Self {
                match __pia_given { #(#patterns => #values,)* }
            }
        }
    }
}

fn event(input: &Input, variants: &[Variant], original: &TokenStream) -> TokenStream {
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let index = Literal::usize_unsuffixed(index);
        let (pattern, key) = read_key(input, variant, &theirs(variant), |key| {
            let ty = same_field(input, key);
            quote!(#ty::from_borrowed(__pia_key))
        });
        quote!(#pattern => (#index, #key))
    });
    let option = quote!(::core::option::Option);
    let letter_type = letter_type(input, variants);
    let key_type = key_type(input);
    let letter = letter(input, variants, quote!(__pia_index));
    let mut output = quote!((#letter_type, #option<&'__pia_op #key_type>));
    let mut result = quote!((#letter, __pia_key));
    let mut parts = quote!((__pia_index, __pia_key));
    if input.has_several_keys() {
        let library = &input.library;
        output = quote!(#library::tables::Mirrored<'__pia_op, Self, #original>);
        result = quote!(#library::tables::Mirrored::new(#letter, __pia_given));
        parts = quote!((__pia_index, _): (_, #option<()>));
    }
    // The conversion to the mirror has checked that no variant is missing.
    let mut other = quote!(::core::unreachable!());
    if input.attrs.non_exhaustive.is_some() {
        output = quote!(#option<#output>);
        result = quote!(#option::Some(#result));
        other = quote!(return #option::None);
    }
    let visibility = &input.item.vis;
    let mirror = &input.item.ident;
    let (parameters, arguments, _) = input.item.generics.split_for_impl();
    let clause = where_clause(input, assumptions(input));
    quote! {
        impl #parameters #mirror #arguments #clause {
            /// The letter and the key of a value of the original enum, as an event to check.
            #visibility fn event<'__pia_op>(__pia_given: &'__pia_op #original) -> #output {
                let #parts = match __pia_given {
                    #(#arms,)*
                    _ => #other,
                };
                #result
            }
        }
    }
}

/// `Mirror`, through which the result of `event` hands over several keys.
fn mirror(input: &Input, variants: &[Variant], original: &TokenStream) -> TokenStream {
    let arms = variants.iter().map(|variant| {
        keys::arm(input, variant, &theirs(variant), |key, reference| {
            let ty = same_field(input, key);
            quote!(#ty::from_borrowed(#reference))
        })
    });
    let library = &input.library;
    let header = header(input, quote!(#library::tables::Mirror<#original>), []);
    let visitor = keys::visitor(input);
    quote! {
        #header {
            #[inline]
            fn keys(__pia_given: &#original, #visitor) {
                match __pia_given { #(#arms)* _ => {} }
            }
        }
    }
}

/// The path of the original's variant. It has the span of the mirror's, where errors belong.
fn theirs(variant: &Variant) -> TokenStream {
    let ident = variant.ident;
    quote_spanned!(ident.span()=> __PiaOriginal::#ident)
}

fn ours(input: &Input, variant: &Variant) -> TokenStream {
    let mirror = &input.item.ident;
    let ident = variant.ident;
    quote!(#mirror::#ident)
}

/// The variant at `path`, with the mirror's fields bound.
fn pattern(path: TokenStream, variant: &Variant) -> TokenStream {
    let members = variant.fields.iter().map(|field| &field.member);
    let bindings = variant.fields.iter().map(binding);
    quote!(#path { #(#members: #bindings,)* .. })
}

/// The variant at `path`, with each bound field passed through a method of `SameField`.
fn value(input: &Input, path: TokenStream, variant: &Variant, method: TokenStream) -> TokenStream {
    let members = variant.fields.iter().map(|field| &field.member);
    let types = variant.fields.iter().map(|field| same_field(input, field));
    let bindings = variant.fields.iter().map(binding);
    quote!(#path { #(#members: #types::#method(#bindings)),* })
}

fn same_field(input: &Input, field: &Field) -> TokenStream {
    cast(input, field, quote!(SameField<_>))
}
