//! The ties between a mirror and its original. They name every variant and field of both, so rustc
//! checks that the two agree.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::PathArguments;
use syn::spanned::Spanned;

use super::operation::{letter, letter_type, read_key};
use super::{assumptions, key_type, where_clause};
use crate::derive::ast::{Input, Variant};

pub(super) fn expand(input: &Input, variants: &[Variant]) -> Option<TokenStream> {
    let original = input.attrs.remote.as_ref()?;
    let mut bare = original.clone();
    bare.segments.last_mut()?.arguments = PathArguments::None;
    let bare = bare.into_token_stream();
    let mirror = input.item.ident.to_token_stream();
    let (parameters, arguments, own_clause) = input.item.generics.split_for_impl();
    let attributes = quote!(#[allow(dead_code, deprecated, private_bounds, unreachable_patterns)]);
    let is_open = input.attrs.non_exhaustive.is_some();
    // Rustc reports a variant that the mirror lacks at the value that is matched.
    let given = quote_spanned!(original.span()=> __pia_given);
    let arms = |from: &TokenStream, to: &TokenStream| -> Vec<(TokenStream, TokenStream)> {
        let arm = |variant: &Variant| {
            let rest = variant.attrs.non_exhaustive.map(|_| quote!(..));
            (shape(from, variant, rest), shape(to, variant, None))
        };
        variants.iter().map(arm).collect()
    };

    let (patterns, values): (Vec<_>, Vec<_>) = arms(&bare, &mirror).into_iter().unzip();
    let forth = if is_open {
        quote! {
            #attributes
            impl #parameters ::core::convert::TryFrom<#original> for #mirror #arguments #own_clause {
                type Error = #original;

                fn try_from(#given: #original) -> ::core::result::Result<Self, #original> {
                    match #given {
                        #(#patterns => ::core::result::Result::Ok(#values),)*
                        __pia_other => ::core::result::Result::Err(__pia_other),
                    }
                }
            }
        }
    } else {
        quote! {
            #attributes
            impl #parameters ::core::convert::From<#original> for #mirror #arguments #own_clause {
                fn from(#given: #original) -> Self {
                    match #given { #(#patterns => #values,)* }
                }
            }
        }
    };

    // Only its own crate can build a variant that is not exhaustive.
    let can_build = variants.iter().all(|variant| variant.attrs.non_exhaustive.is_none());
    let (patterns, values): (Vec<_>, Vec<_>) = arms(&mirror, &bare).into_iter().unzip();
    let back = can_build.then(|| {
        quote! {
            #attributes
            impl #parameters ::core::convert::From<#mirror #arguments> for #original #own_clause {
                fn from(#given: #mirror #arguments) -> Self {
                    match #given { #(#patterns => #values,)* }
                }
            }
        }
    });

    let event = event(input, variants, original.to_token_stream(), &bare);
    let clause = where_clause(input, assumptions(input));
    Some(quote! {
        #forth
        #back
        #attributes
        impl #parameters #mirror #arguments #clause { #event }
    })
}

/// The variant of the enum at `path`, as a pattern or an expression with all fields.
fn shape(path: &TokenStream, variant: &Variant, rest: Option<TokenStream>) -> TokenStream {
    let ident = variant.ident;
    let fields = variant.fields.iter().map(|field| {
        let member = &field.member;
        // A field of another type than the original's is reported at its type.
        let mut binding = super::binding(field);
        binding.set_span(binding.span().located_at(field.ty.span()));
        quote!(#member: #binding)
    });
    quote!(#path::#ident { #(#fields,)* #rest })
}

fn event(
    input: &Input,
    variants: &[Variant],
    original: TokenStream,
    bare: &TokenStream,
) -> TokenStream {
    let visibility = &input.item.vis;
    let option = quote!(::core::option::Option);
    let letter_type = letter_type(input, variants);
    let key_type = key_type(input);
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let ident = variant.ident;
        let index = Literal::usize_unsuffixed(index);
        let (pattern, key) = read_key(input, variant, &quote!(#bare::#ident));
        quote!(#pattern => (#index, #key))
    });
    let letter = letter(input, variants, quote!(__pia_index));
    let mut output = quote!((#letter_type, #option<&'__pia_op #key_type>));
    let mut result = quote!((#letter, __pia_key));
    // The conversion to the mirror has checked that no variant is missing.
    let mut other = quote!(::core::unreachable!());
    if input.attrs.non_exhaustive.is_some() {
        output = quote!(#option<#output>);
        result = quote!(#option::Some(#result));
        other = quote!(return #option::None);
    }
    quote! {
        /// The letter and the key of a value of the original enum, as an event to check.
        #visibility fn event<'__pia_op>(__pia_given: &'__pia_op #original) -> #output {
            let (__pia_index, __pia_key) = match __pia_given {
                #(#arms,)*
                _ => #other,
            };
            #result
        }
    }
}
