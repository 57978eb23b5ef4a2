//! An alphabet as an enum, and the hidden constant that ties the enum to the library's indices.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Context;
use crate::syntax::resolve::Letters;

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

/// How other items refer to an alphabet.
pub(super) struct Enum {
    pub(super) name: Ident,
    pub(super) variants: Vec<Ident>,
    /// `None` if the alphabet has an error.
    pub(super) constant: Option<Ident>,
}

impl Context<'_> {
    /// Adds the code of the next alphabet. `used` is whether an item may need its constant.
    pub(super) fn alphabet(
        &mut self,

        letters: &Letters,
        used: bool,
        code: &mut TokenStream,
    ) -> Option<Enum> {
        let syntax = letters.syntax;
        let name = self.identifier(&syntax.name)?;
        let (mut variants, mut heads) = (Vec::new(), Vec::new());
        for letter in &letters.distinct {
            if let Some(variant) = self.identifier(&letter.name) {
                variants.push(variant);
                heads.push(self.head(&letter.head, "A letter of the alphabet."));
            }
        }
        if !syntax.is_extern {
            let head = self.head(&syntax.head, "The letters of an alphabet.");
            let derived = DERIVED.iter().filter(|(_, name)| !self.derives(&syntax.head, name)).map(
                |(module, name)| {
                    let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
                    quote!(::core::#module::#name)
                },
            );
            code.extend(quote! {
                #[derive(#(#derived),*)]
                #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
                #head enum #name { #(#heads #variants),* }
            });
        }
        let Some(alphabet) = letters.alphabet.as_ref().filter(|all| all.len() == variants.len())
        else {
            return Some(Enum { name, variants, constant: None });
        };
        let constant = format_ident!("__PIA_ALPHABET_{:X}_{}", self.fingerprint, self.enums.len());
        let names: Vec<&str> = alphabet.indices().map(|letter| alphabet.name_at(letter)).collect();
        let spellings = alphabet.indices().map(|letter| alphabet.spelling_at(letter));
        let (library, conditions, text) =
            (&self.library, self.conditions(&syntax.head), alphabet.name());
        let conversions = self.conversions(&name, &variants);
        // Two calls may be equal if all they do is to name one enum.
        let declared = if syntax.is_extern && !used { quote!(_) } else { quote!(#constant) };
        code.extend(quote! {
            #conditions
            #[allow(dead_code, deprecated)]
            const #declared: #library::Alphabet<#name> =
                #library::tables::alphabet(&[#text, #(#names, #spellings),*], #conversions);
        });
        for serde_trait in ["Serialize", "Deserialize"] {
            if !syntax.is_extern && !self.derives(&syntax.head, serde_trait) {
                let serde_trait = format_ident!("{serde_trait}");
                code.extend(quote! {
                    #conditions
                    #library::tables::serde_for_letters! { #serde_trait #name #constant #text [#(#names),*] }
                });
            }
        }
        Some(Enum { name, variants, constant: Some(constant) })
    }

    /// The functions from a letter to its index and back. For an `extern` alphabet, the first is also
    /// what makes rustc check that the variants are exactly the enum's.
    fn conversions(&self, name: &Ident, variants: &[Ident]) -> TokenStream {
        let library = &self.library;
        let span = Span::mixed_site().located_at(name.span());
        let given = Ident::new("pia_letter", span);
        let scrutinee = quote_spanned!(span=> *#given);
        // These spans put rustc's errors and suggestions on the user's own tokens, each once.
        let ty = quote_spanned!(name.span()=> <#name>);
        let index = |(index, variant): (usize, &Ident)| {
            let mut index = Literal::usize_unsuffixed(index);
            index.set_span(variant.span());
            index
        };
        let indices: Vec<_> = variants.iter().enumerate().map(index).collect();
        let to_index = quote!(|#given| match #scrutinee { #(#ty::#variants => #indices),* });
        match variants.split_last() {
            None => quote!(#to_index, #library::tables::no_letter),
            Some((last, others)) => {
                quote!(#to_index, |#given| match #given { #(#indices => #ty::#others,)* _ => #ty::#last })
            }
        }
    }
}
