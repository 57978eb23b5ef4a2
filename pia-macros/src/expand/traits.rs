//! The traits that an enum gets from its alphabet: serde's, `Display` and `FromStr`.
//!
//! The last two come only on request. A macro cannot see the impls beside its call, and an impl of
//! ours would collide with one that the user writes or derives.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::{Alphabet, Origin};

pub(super) fn expand(library: &TokenStream, alphabet: &Alphabet) -> TokenStream {
    let Alphabet { head, constant, .. } = alphabet;
    let conditions = &head.attrs.conditions;
    let ident = &head.ident;
    let name = &head.name;
    let names = alphabet.variants.iter().map(|variant| &variant.name);
    let names = quote!(&[#(#names),*]);
    let tables = quote!(#library::tables);
    let is_ours = matches!(alphabet.origin, Origin::Declared(_));
    let lacks = |serde_trait| is_ours && !head.attrs.derives_serde(serde_trait);

    let mut code = TokenStream::new();
    if lacks("Serialize") {
        code.extend(quote! {
            #conditions
            #tables::if_serde! {
                #[automatically_derived]
                impl #tables::serde::Serialize for #ident {
                    fn serialize<__S: #tables::serde::Serializer>(
                        &self,
                        __serializer: __S,
                    ) -> ::core::result::Result<__S::Ok, __S::Error> {
                        #tables::serialize_letter(self, &#constant, #name, #names, __serializer)
                    }
                }
            }
        });
    }
    if lacks("Deserialize") {
        code.extend(quote! {
            #conditions
            #tables::if_serde! {
                #[automatically_derived]
                impl<'de> #tables::serde::Deserialize<'de> for #ident {
                    fn deserialize<__D: #tables::serde::Deserializer<'de>>(
                        __deserializer: __D,
                    ) -> ::core::result::Result<Self, __D::Error> {
                        #tables::deserialize_letter(&#constant, #name, #names, __deserializer)
                    }
                }
            }
        });
    }
    if head.attrs.display.is_some() {
        code.extend(quote! {
            #conditions
            #[automatically_derived]
            impl ::core::fmt::Display for #ident {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.pad(#constant.spelling_of(self))
                }
            }
        });
    }
    if head.attrs.from_str.is_some() {
        code.extend(quote! {
            #conditions
            #[automatically_derived]
            impl ::core::str::FromStr for #ident {
                type Err = #tables::LetterError;

                fn from_str(
                    __text: &::core::primitive::str,
                ) -> ::core::result::Result<Self, #tables::LetterError> {
                    #tables::parse_letter(&#constant, __text)
                }
            }
        });
    }
    code
}
