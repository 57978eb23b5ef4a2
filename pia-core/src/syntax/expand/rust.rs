//! The user's names, attributes and visibility as Rust tokens.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use crate::syntax::ast::{Attribute, Head, Name};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::tokens::{Kind, Place, is_word};

impl Context<'_> {
    pub(super) fn identifier(&mut self, name: &Name) -> Option<Ident> {
        self.try_identifier(name).or_else(|| {
            let message = format!("`{}` cannot be a name in Rust", shown(&name.text));
            let help = "choose an identifier; a letter can have any spelling: `Name = \"text\"`";
            self.found.push(Diagnostic::malformed(name.place, message).help(help));
            None
        })
    }

    /// A keyword of Rust becomes a raw identifier.
    pub(super) fn try_identifier(&self, name: &Name) -> Option<Ident> {
        let (text, span) = (name.text.as_str(), self.tokens.spans(name.place).0);
        if !is_word(text) || matches!(text, "_" | "self" | "Self" | "super" | "crate") {
            return None;
        }
        let is_keyword = !text.starts_with(char::is_uppercase)
            && (text == "gen" || syn::parse_str::<Ident>(text).is_err());
        Some(if is_keyword { Ident::new_raw(text, span) } else { Ident::new(text, span) })
    }

    /// The attributes and the visibility, with `summary` as the documentation if there is none.
    pub(super) fn head(&mut self, head: &Head, summary: &str) -> TokenStream {
        let mut code = TokenStream::new();
        for attribute in &head.attributes {
            let inside = match attribute {
                Attribute::Doc(text) => quote!(doc = #text),
                Attribute::Other(place) => self.stream(*place),
                Attribute::Lints(level, lints) => {
                    let (level, lints) =
                        (self.stream(*level), lints.iter().map(|&lint| self.stream(lint)));
                    quote!(#level(#(#lints),*))
                }
            };
            code.extend(quote!(#[#inside]));
        }
        let is_documented =
            head.attributes.iter().any(|attribute| matches!(attribute, Attribute::Doc(_)))
                || self
                    .named(head, &["doc"])
                    .any(|place| self.tokens.list[place.first + 1].text == "=");
        if !is_documented {
            code.extend(quote!(#[doc = #summary]));
        }
        code.extend(head.visibility.map(|place| self.stream(place)));
        code
    }

    /// The `cfg` attributes, which everything that is generated for the item needs too.
    pub(super) fn conditions(&self, head: &Head) -> TokenStream {
        let conditions = self.named(head, &["cfg"]).filter_map(|place| self.tokens.stream(place));
        quote!(#(#[#conditions])*)
    }

    /// Whether the user's attributes derive a trait of this name.
    pub(super) fn derives(&self, head: &Head, name: &str) -> bool {
        self.named(head, &["derive", "cfg_attr"]).any(|place| {
            let tokens = &self.tokens.list[place.first..=place.last];
            tokens.iter().any(|token| token.kind == Kind::Word && token.text == name)
        })
    }

    fn named(&self, head: &Head, names: &[&str]) -> impl Iterator<Item = Place> {
        head.attributes.iter().filter_map(|attribute| match attribute {
            Attribute::Other(place)
                if names.contains(&self.tokens.list[place.first].text.as_str()) =>
            {
                Some(*place)
            }
            _ => None,
        })
    }

    fn stream(&mut self, place: Place) -> TokenStream {
        self.tokens.stream(place).unwrap_or_else(|| {
            self.found.push(Diagnostic::malformed(place, "this is not valid in Rust"));
            TokenStream::new()
        })
    }
}
