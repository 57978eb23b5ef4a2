//! The options in `#[pia(…)]`, and where each may stand.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, LitStr, Meta, Path, Token};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Enum,
    Struct,
    Variant,
    VariantField,
    StructField,
}

impl Place {
    const ALL: [Place; 5] =
        [Place::Enum, Place::Struct, Place::Variant, Place::VariantField, Place::StructField];

    fn name(self) -> &'static str {
        match self {
            Place::Enum => "an enum",
            Place::Struct => "a struct",
            Place::Variant => "a variant",
            Place::VariantField => "a field of a variant",
            Place::StructField => "a field of a struct",
        }
    }

    /// The options that may stand in this place, as they are written.
    fn options(self) -> &'static [&'static str] {
        match self {
            Place::Enum => &["crate = path", "kind", "remote = path", "non_exhaustive"],
            Place::Struct => &["crate = path"],
            Place::Variant => {
                &["resets", "keyless", "keys(name, …)", "rename = \"…\"", "non_exhaustive"]
            }
            Place::VariantField => &["value", "key", "key = name", "strategy = expression"],
            Place::StructField => {
                &["letter", "value", "key", "key = name", "strategy = expression"]
            }
        }
    }

    fn usage(self, option: &str) -> Option<&'static str> {
        self.options().iter().copied().find(|usage| usage.split([' ', '(']).next() == Some(option))
    }

    fn expectation(self) -> String {
        format!("expected `#[pia(…)]` with one of `{}`", self.options().join("`, `"))
    }

    /// What to say about an option that it does not have.
    fn refusal(self, option: &str) -> String {
        let here = self.name();
        let homes = Place::ALL.into_iter().filter(|place| place.usage(option).is_some());
        let homes: Vec<&str> = homes.map(Place::name).collect();
        if homes.is_empty() {
            let options = self.options().join("`, `");
            format!("unknown option `{option}`\nhelp: {here} takes `{options}`")
        } else {
            format!("`{option}` is not for {here}\nhelp: it goes on {}", homes.join(" or "))
        }
    }
}

/// A key with a name.
#[derive(Clone)]
pub(super) struct Key {
    pub(super) name: String,
    pub(super) domain: String,
    pub(super) span: Span,
}

impl Key {
    pub(super) fn new(name: &Ident, domain: Option<&Ident>, span: Span) -> Key {
        let [name, domain] = [name, domain.unwrap_or(name)].map(|word| word.unraw().to_string());
        Key { name, domain, span }
    }
}

/// The options of one place. Those without a value say where they stand.
#[derive(Default)]
pub(super) struct Attrs {
    pub(super) library: Option<Path>,
    pub(super) kind: Option<Span>,
    pub(super) remote: Option<Path>,
    pub(super) non_exhaustive: Option<Span>,
    pub(super) resets: Option<Span>,
    pub(super) keyless: Option<Span>,
    pub(super) rename: Option<LitStr>,
    pub(super) letter: Option<Span>,
    pub(super) value: Option<Span>,
    /// `key`, with the name after it. [`Field::key`](super::ast::Field::key) has what that means.
    pub(super) key: Option<(Span, Option<Ident>)>,
    pub(super) keys: Vec<Key>,
    pub(super) strategy: Option<TokenStream>,
}

impl Attrs {
    pub(super) fn new(attributes: &[Attribute], place: Place, errors: &mut Vec<Error>) -> Attrs {
        let mut attrs = Attrs::default();
        let mut seen = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("pia")) {
            let Meta::List(list) = &attribute.meta else {
                errors.push(Error::new_spanned(&attribute.meta, place.expectation()));
                continue;
            };
            let parsed = list.parse_args_with(|input: ParseStream| {
                while !input.is_empty() {
                    let name = input.call(Ident::parse_any);
                    let name =
                        name.map_err(|error| Error::new(error.span(), place.expectation()))?;
                    let rest = until_comma(input)?;
                    if seen.contains(&name) {
                        let message = format!("`{name}` is given twice\nhelp: remove one");
                        errors.push(Error::new(name.span(), message));
                    } else {
                        errors.extend(attrs.set(&name, rest, place).err());
                        seen.push(name);
                    }
                }
                Ok(())
            });
            errors.extend(parsed.err());
        }
        attrs
    }

    /// Records one option. `rest` is what follows the option's name.
    fn set(&mut self, name: &Ident, rest: Vec<TokenTree>, place: Place) -> syn::Result<()> {
        let option = name.to_string();
        let usage = place.usage(&option);
        let usage = usage.ok_or_else(|| Error::new(name.span(), place.refusal(&option)))?;
        let misused = || Error::new(name.span(), format!("expected `#[pia({usage})]`"));
        let value = || match rest.split_first() {
            Some((TokenTree::Punct(sign), value)) if sign.as_char() == '=' && !value.is_empty() => {
                Ok(value.iter().cloned().collect::<TokenStream>())
            }
            _ => Err(misused()),
        };
        let flag = |slot: &mut Option<Span>| {
            *slot = Some(name.span());
            if rest.is_empty() { Ok(()) } else { Err(misused()) }
        };
        match option.as_str() {
            "crate" => self.library = Some(path(value()?).map_err(|_| misused())?),
            "remote" => self.remote = Some(path(value()?).map_err(|_| misused())?),
            "rename" => self.rename = Some(syn::parse2(value()?).map_err(|_| misused())?),
            "strategy" => self.strategy = Some(value()?),
            "key" if rest.is_empty() => self.key = Some((name.span(), None)),
            "key" => {
                let misused =
                    |_| Error::new(name.span(), "expected `#[pia(key)]` or `#[pia(key = name)]`");
                let word = value().and_then(|value| key_word.parse2(value)).map_err(misused)?;
                self.key = Some((name.span(), Some(word)));
            }
            "keys" => {
                self.keys = key_list.parse2(rest.into_iter().collect()).map_err(|_| misused())?
            }
            "kind" => flag(&mut self.kind)?,
            "non_exhaustive" => flag(&mut self.non_exhaustive)?,
            "resets" => flag(&mut self.resets)?,
            "keyless" => flag(&mut self.keyless)?,
            "letter" => flag(&mut self.letter)?,
            _ => flag(&mut self.value)?,
        }
        Ok(())
    }
}

/// The name of a key or of a domain.
fn key_word(input: ParseStream) -> syn::Result<Ident> {
    let word = input.call(Ident::parse_any)?;
    if word == "_" { Err(input.error("expected a name")) } else { Ok(word) }
}

/// `(thread, from: node)`, with at least one key.
fn key_list(input: ParseStream) -> syn::Result<Vec<Key>> {
    let key = |input: ParseStream| {
        let name = key_word(input)?;
        let domain = input.parse::<Option<Token![:]>>()?.map(|_| key_word(input)).transpose()?;
        Ok(Key::new(&name, domain.as_ref(), name.span()))
    };
    let list;
    syn::parenthesized!(list in input);
    if list.is_empty() {
        return Err(list.error("expected a key"));
    }
    Ok(list.parse_terminated(key, Token![,])?.into_iter().collect())
}

/// A path, bare or in quotes as serde has it.
fn path(tokens: TokenStream) -> syn::Result<Path> {
    match syn::parse2::<LitStr>(tokens.clone()) {
        Ok(text) => text.parse(),
        Err(_) => syn::parse2(tokens),
    }
}

/// Takes the rest of an option, and its comma. A comma between generic arguments is not that one.
///
/// Every user would wait for syn's parser of expressions to compile, so the brackets are counted
/// here. A `<` that compares makes no strategy, so each one opens arguments, unless it shifts.
fn until_comma(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    let mut depth = 0_usize;
    while !input.is_empty() {
        if depth == 0 && input.parse::<Option<Token![,]>>()?.is_some() {
            break;
        }
        let is_pair = input.peek(Token![->]) || depth == 0 && input.peek(Token![<<]);
        if is_pair {
            tokens.push(input.parse()?);
        } else if input.peek(Token![<]) {
            depth += 1;
        } else if input.peek(Token![>]) {
            depth = depth.saturating_sub(1);
        }
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}
