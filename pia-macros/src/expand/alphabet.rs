//! An alphabet as an enum, and the hidden constant that ties the enum to the library's indices.

use pia_core::Role;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{attributes, traits};
use crate::ast::{Alphabet, Call};

/// What an enum derives unless the user does, each with its module in `core`.
const DERIVED: [(&str, &str); 8] = [
    ("clone", "Clone"),
    ("marker", "Copy"),
    ("fmt", "Debug"),
    ("cmp", "PartialEq"),
    ("cmp", "Eq"),
    ("cmp", "PartialOrd"),
    ("cmp", "Ord"),
    ("hash", "Hash"),
];

pub(super) fn expand(call: &Call, alphabet: &Alphabet) -> TokenStream {
    let mut code = if alphabet.is_extern { TokenStream::new() } else { declaration(alphabet) };
    if let Some(spellings) = &alphabet.spellings {
        let impls = traits::expand(&call.library, alphabet);
        // Two calls may be equal if all they do is to name one enum, so that must declare no name.
        let is_named = !impls.is_empty() || !call.items.is_empty();
        code.extend(constant(&call.library, alphabet, spellings, is_named));
        code.extend(impls);
    }
    code
}

fn declaration(Alphabet { head, variants, .. }: &Alphabet) -> TokenStream {
    let derived = DERIVED.iter().filter(|(_, name)| !head.attrs.derives_standard(name));
    let derived = derived.map(|(module, name)| {
        let [module, name] = [module, name].map(|text| Ident::new(text, Span::call_site()));
        quote!(::core::#module::#name)
    });
    let variants = variants.iter().map(|variant| {
        let attributes = attributes(variant, "A letter of the alphabet.");
        let ident = &variant.ident;
        quote!(#attributes #ident)
    });
    let attributes = attributes(head, "The letters of an alphabet.");
    let visibility = &head.visibility;
    let ident = &head.ident;
    quote! {
        #[derive(#(#derived),*)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
        #attributes
        #visibility enum #ident { #(#variants,)* }
    }
}

fn constant(
    library: &TokenStream,
    alphabet: &Alphabet,
    spellings: &[String],
    is_named: bool,
) -> TokenStream {
    let Alphabet { head, constant, .. } = alphabet;
    let conditions = &head.attrs.conditions;
    let declared = if is_named { quote!(#constant) } else { quote!(_) };
    let ident = &head.ident;
    let name = &head.name;
    let names = alphabet.variants.iter().map(|variant| &variant.name);
    let roles = alphabet.roles.iter().map(|role| match role {
        Role::Keyless => quote!(#library::Role::Keyless),
        Role::Reset => quote!(#library::Role::Reset),
        _ => quote!(#library::Role::Keyed),
    });
    let conversions = conversions(library, alphabet);
    quote! {
        #conditions
        #[allow(dead_code, deprecated)]
        const #declared: #library::Alphabet<#ident> =
            #library::tables::alphabet(&[#name, #(#names, #spellings),*], &[#(#roles),*], #conversions);
    }
}

/// The functions from a letter to its index and back. For an `extern` alphabet, the first is also
/// what makes rustc check that the variants are exactly the enum's. The spans are chosen to put
/// its errors and suggestions on the user's own tokens, each once.
fn conversions(library: &TokenStream, alphabet: &Alphabet) -> TokenStream {
    let Alphabet { head, variants, .. } = alphabet;
    let ident = &head.ident;
    let given = Ident::new("pia_letter", ident.span());
    let read = quote_spanned!(ident.span()=> *#given);
    let mut forth = TokenStream::new();
    let mut back = TokenStream::new();
    for (index, variant) in variants.iter().map(|variant| &variant.ident).enumerate() {
        let path = quote_spanned!(ident.span()=> <#ident>::#variant);
        let mut number = Literal::usize_unsuffixed(index);
        let pattern = if index + 1 == variants.len() { quote!(_) } else { quote!(#number) };
        number.set_span(variant.span());
        forth.extend(quote!(#path => #number,));
        back.extend(quote!(#pattern => #path,));
    }
    let forth = match variants.is_empty() && !alphabet.is_extern {
        true => quote!(|_| 0),
        false => quote!(|#given| match #read { #forth }),
    };
    match variants.is_empty() {
        true => quote!(#forth, #library::tables::no_letter),
        false => quote!(#forth, |#given| match #given { #back }),
    }
}
