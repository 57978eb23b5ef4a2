//! The impls for an item, with a file for each purpose.
//!
//! Checking needs only `Operation`. The other traits need something of each field, and must not
//! break an item that lacks it. Their bounds start with `for<'__pia>`: rustc rejects a false bound
//! where it stands, but leaves one with a binder until the impl is used.

mod build;
mod common;
mod domains;
mod generate;
mod keys;
mod operation;
mod remote;

use pia_core::Role;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Error;

use super::ast::{Body, Input, Variant};
use super::attr::Key;
use common::{header, identity};

pub(super) fn item(input: &Input) -> TokenStream {
    let mut code = operation::expand(input);
    if input.attrs.kind.is_some() {
        code.extend(build::kind(input));
    } else if input.has_several_keys() {
        code.extend(build::with_several_keys(input));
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
        let keys = variant.keys().map(|Key { name, domain, .. }| quote!(#name: #domain));
        let keys = variant.keys().next().map(|_| quote!((#(#keys),*)));
        quote!(#role #ident #keys #(= #spelling)*)
    });
    let definition = quote!(#[derived = #id] alphabet #ident { #(#letters),* });
    crate::import::export(&input.item.vis, ident, definition)
}
