//! An alphabet as an enum, and the hidden constant that ties the enum to the library's indices.

use pia_core::Role;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::common::{attributes, located};
use super::traits;
use crate::ast::{Alphabet, Call, Head, Origin};
use crate::import::carrier;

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
    let Head { attrs, visibility, ident, .. } = &alphabet.head;
    let mut code = TokenStream::new();
    if let Origin::Declared(export_text) = &alphabet.origin {
        code.extend(declaration(alphabet));
        code.extend(carrier(&attrs.conditions, &quote!(#visibility), ident, export_text));
    }
    if let Some((spellings, letter)) =
        alphabet.spellings.as_ref().zip(alphabet.letter(&call.library))
    {
        let impls = traits::expand(&call.library, alphabet);
        // Two calls may be equal if all they do is to name one enum, so that must declare no name.
        let is_named = !impls.is_empty() || !call.items.is_empty();
        code.extend(constant(&call.library, alphabet, &letter, spellings, is_named));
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
    letter: &TokenStream,
    spellings: &[String],
    is_named: bool,
) -> TokenStream {
    let Alphabet { head, constant, .. } = alphabet;
    let conditions = &head.attrs.conditions;
    let declared = if is_named { quote!(#constant) } else { quote!(_) };
    let name = &head.name;
    let names = alphabet.variants.iter().map(|variant| &variant.name);
    let roles = alphabet.roles.iter().map(|role| match role {
        Role::Keyless => quote!(#library::Role::Keyless),
        Role::Reset => quote!(#library::Role::Reset),
        _ => quote!(#library::Role::Keyed),
    });
    let keys = alphabet.keys.iter().map(|[name, domain]| quote!([#name, #domain]));
    let lists = alphabet.lists.iter().map(|list| quote!(&[#(#list),*]));
    let conversions = match alphabet.derived {
        Some(_) => {
            let names = names.clone();
            quote! {
                |__letter| __letter.index() as ::core::primitive::u16,
                |__index| <#letter>::among(__index as ::core::primitive::usize, &[#(#names),*])
            }
        }
        None => conversions(library, alphabet),
    };
    let alias = alias(library, alphabet);
    let (outside, inside) = if is_named { (alias, None) } else { (None, alias) };
    quote! {
        #outside
        #conditions
        #[allow(dead_code, deprecated)]
        const #declared: #library::Alphabet<#letter> = {
            #inside
            #library::tables::alphabet(
                &[#name, #(#names, #spellings),*],
                &[#(#roles),*],
                &[#(#keys),*],
                &[#(#lists),*],
                #conversions
            )
        };
    }
}

/// Declares the name of [`variants_type`] for an `extern` alphabet. It is the enum if that has no
/// fields, and otherwise an error that points to the derive.
fn alias(library: &TokenStream, alphabet: &Alphabet) -> Option<TokenStream> {
    let ident = &alphabet.head.ident;
    let library = located(library, ident.span());
    let alias = variants_type(alphabet);
    let conditions = &alphabet.head.attrs.conditions;
    let attributes = quote!(#conditions #[allow(deprecated)]);
    matches!(alphabet.origin, Origin::Extern).then(|| {
        quote_spanned! {ident.span()=>
            #attributes
            type #alias = <#ident as #library::tables::Checked<
                { #library::tables::fieldless::<#ident>() },
            >>::Same;
        }
    })
}

/// What to write before the name of a variant.
pub(super) fn variants_type(alphabet: &Alphabet) -> TokenStream {
    let span = Span::call_site().located_at(alphabet.head.ident.span());
    match alphabet.origin {
        Origin::Extern => {
            format_ident!("{}_ENUM", alphabet.constant, span = span).into_token_stream()
        }
        _ => alphabet.path.clone().unwrap_or_default(),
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
    let ty = variants_type(alphabet);
    let mut forth = TokenStream::new();
    let mut back = TokenStream::new();
    for (index, variant) in variants.iter().map(|variant| &variant.ident).enumerate() {
        let path = quote_spanned!(ident.span()=> <#ty>::#variant);
        let mut number = Literal::usize_unsuffixed(index);
        let is_last = index + 1 == variants.len();
        let pattern = if is_last { quote!(_) } else { quote!(#number) };
        // Another crate's enum may be `non_exhaustive`.
        let is_rest = is_last && matches!(alphabet.origin, Origin::Imported);
        let arm = if is_rest { quote!(_) } else { path.clone() };
        number.set_span(variant.span());
        forth.extend(quote!(#arm => #number,));
        back.extend(quote!(#pattern => #path,));
    }
    let forth = match variants.is_empty() && !matches!(alphabet.origin, Origin::Extern) {
        true => quote!(|_| 0),
        false => quote!(|#given| match #read { #forth }),
    };
    match variants.is_empty() {
        true => quote!(#forth, #library::tables::no_letter),
        false => quote!(#forth, |#given| match #given { #back }),
    }
}
