//! What an item's attributes mean for the code around it.
//!
//! All but `#[pia(…)]` reach rustc as they were written, so what syn cannot read here is left for
//! rustc to judge.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprLit, Lit, Meta, MetaList, Path, Token};

#[derive(Default)]
pub(crate) struct Attrs {
    /// The attributes to pass on.
    pub(crate) passed: TokenStream,
    /// The `cfg` among them, which everything that is generated for the item needs too.
    pub(crate) conditions: TokenStream,
    /// The least indentation of the documentation, which rustdoc takes off. `None` without any.
    pub(crate) doc_indent: Option<usize>,
    /// Where `#[pia(display)]` stands.
    pub(crate) display: Option<Span>,
    /// Where `#[pia(from_str)]` stands.
    pub(crate) from_str: Option<Span>,
    /// The paths of the derived traits, including those under `cfg_attr`.
    derived: Vec<Path>,
    /// Whether there is a `#[serde(…)]`, which only serde's derives allow.
    configures_serde: bool,
}

impl Attrs {
    /// Takes what stands between the brackets of one attribute.
    pub(crate) fn add(&mut self, inside: &TokenStream) -> syn::Result<()> {
        match syn::parse2::<Meta>(inside.clone()) {
            Ok(meta) if meta.path().is_ident("pia") => return self.own(meta.require_list()?),
            Ok(meta) if meta.path().is_ident("cfg") => self.conditions.extend(quote!(#[#inside])),
            Ok(Meta::NameValue(pair)) if pair.path.is_ident("doc") => self.doc(&pair.value),
            // A malformed list derives nothing.
            Ok(Meta::List(list)) => {
                let _ = self.list(&list);
            }
            _ => {}
        }
        self.passed.extend(quote!(#[#inside]));
        Ok(())
    }

    fn own(&mut self, list: &MetaList) -> syn::Result<()> {
        list.parse_nested_meta(|option| {
            let slot = match option.path.get_ident() {
                Some(name) if name == "display" => self.display.insert(name.span()),
                Some(name) if name == "from_str" => self.from_str.insert(name.span()),
                _ => return Err(Error::new(option.path.segments[0].ident.span(), USAGE)),
            };
            match option.input.is_empty() || option.input.peek(Token![,]) {
                true => Ok(()),
                false => Err(Error::new(*slot, USAGE)),
            }
        })
    }

    fn doc(&mut self, value: &Expr) {
        let indent = match value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => indentation(&text.value()),
            _ => Some(0),
        };
        self.doc_indent = self.doc_indent.into_iter().chain(indent).min();
    }

    fn list(&mut self, list: &MetaList) -> syn::Result<()> {
        self.configures_serde |= list.path.is_ident("serde");
        if list.path.is_ident("derive") {
            let paths = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
            self.derived.extend(paths);
        } else if list.path.is_ident("cfg_attr") {
            for meta in list.parse_args_with(after_condition)? {
                if let Meta::List(inner) = meta {
                    self.list(&inner)?;
                }
            }
        }
        Ok(())
    }

    /// Whether the user derives this trait of the standard library. The crate does not matter:
    /// `derive_more::Debug` implements the same trait as `Debug`.
    pub(crate) fn derives_standard(&self, name: &str) -> bool {
        self.derives_called(name).next().is_some()
    }

    /// Whether the user derives this trait of serde, and not its namesake in a crate such as rkyv.
    pub(crate) fn derives_serde(&self, name: &str) -> bool {
        self.derives_called(name).any(|path| self.configures_serde || may_be_in_serde(path))
    }

    fn derives_called(&self, name: &str) -> impl Iterator<Item = &Path> {
        let is_called = move |path: &&Path| path.segments.last().is_some_and(|it| it.ident == name);
        self.derived.iter().filter(is_called)
    }
}

const USAGE: &str = "write `#[pia(display)]`, `#[pia(from_str)]` or `#[pia(display, from_str)]`";

/// Whether the path may lead into serde. A macro cannot follow imports, so a bare name, a prelude
/// and a path within the user's crate count.
fn may_be_in_serde(path: &Path) -> bool {
    let mut modules = path.segments.iter().rev().skip(1).map(|module| module.ident.to_string());
    path.segments.len() == 1
        || modules.any(|module| {
            matches!(module.as_str(), "crate" | "$crate" | "self" | "super" | "prelude")
                || module.split('_').any(|word| word == "serde")
        })
}

/// The attributes of a `cfg_attr`. Its condition may be `true`, which is no [`Meta`].
fn after_condition(input: ParseStream) -> syn::Result<Punctuated<Meta, Token![,]>> {
    while input.parse::<Option<Token![,]>>()?.is_none() {
        input.parse::<TokenTree>()?;
    }
    Punctuated::parse_terminated(input)
}

/// The indentation of a doc text, or `None` if it is blank. rustdoc takes off all that stands
/// before the stars of a block comment.
fn indentation(text: &str) -> Option<usize> {
    let of_line = |line: &str| match line.trim_start() {
        "" => None,
        rest if rest.starts_with('*') => Some(0),
        rest => Some(line.len() - rest.len()),
    };
    text.lines().filter_map(of_line).min()
}
