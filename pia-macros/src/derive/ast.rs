//! The item under the derive, with its options read.

use pia_core::Role;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, GenericArgument, Member, PathArguments, Type};

use super::attr::{Attrs, Key, Place};

pub(super) struct Input<'a> {
    pub(super) item: &'a DeriveInput,
    pub(super) attrs: Attrs,
    /// The path of `pebble_intervals`.
    pub(super) library: TokenStream,
    pub(super) body: Body<'a>,
    /// The named keys, each once, in the order in which they first come. `valid` fills it in.
    pub(super) keys: Vec<Key>,
}

pub(super) enum Body<'a> {
    Enum(Vec<Variant<'a>>),
    Struct(Vec<Field<'a>>),
    /// A union, with the span of its keyword.
    Union(Span),
}

pub(super) struct Variant<'a> {
    pub(super) ident: &'a Ident,
    pub(super) attrs: Attrs,
    pub(super) fields: Vec<Field<'a>>,
}

pub(super) struct Field<'a> {
    pub(super) member: Member,
    /// The field's index among all fields of the item.
    pub(super) number: usize,
    pub(super) ty: &'a Type,
    /// The named key that it holds.
    pub(super) key: Option<Key>,
    pub(super) attrs: Attrs,
}

impl<'a> Input<'a> {
    pub(super) fn new(item: &'a DeriveInput, errors: &mut Vec<Error>) -> Input<'a> {
        let place = if matches!(item.data, Data::Enum(_)) { Place::Enum } else { Place::Struct };
        let attrs = Attrs::new(&item.attrs, place, errors);
        let mut numbers = 0..;
        let mut fields = |fields: &'a Fields, place, errors: &mut Vec<Error>| {
            let numbered = fields.iter().zip(fields.members()).zip(&mut numbers);
            let fields = numbered.map(|((field, member), number)| {
                let attrs = Attrs::new(&field.attrs, place, errors);
                let key = attrs.key.as_ref().and_then(|(span, word)| {
                    named_key(field, word.as_ref(), *span).map_err(|error| errors.push(error)).ok()
                });
                Field { member, number, ty: &field.ty, key, attrs }
            });
            fields.collect()
        };
        let body = match &item.data {
            Data::Enum(data) => {
                let variants = data.variants.iter().map(|variant| Variant {
                    ident: &variant.ident,
                    attrs: Attrs::new(&variant.attrs, Place::Variant, errors),
                    fields: fields(&variant.fields, Place::VariantField, errors),
                });
                Body::Enum(variants.collect())
            }
            Data::Struct(data) => Body::Struct(fields(&data.fields, Place::StructField, errors)),
            Data::Union(data) => Body::Union(data.union_token.span),
        };
        let library = attrs.library.as_ref();
        let library = library.map_or_else(|| quote!(::pebble_intervals), ToTokens::to_token_stream);
        Input { item, attrs, library, body, keys: Vec::new() }
    }

    /// All fields, of all variants.
    pub(super) fn fields(&self) -> Vec<&Field<'a>> {
        match &self.body {
            Body::Enum(variants) => variants.iter().flat_map(|variant| &variant.fields).collect(),
            Body::Struct(fields) => fields.iter().collect(),
            Body::Union(_) => Vec::new(),
        }
    }

    /// The first key.
    pub(super) fn key(&self) -> Option<&Field<'a>> {
        self.fields().into_iter().find(|field| field.is_key())
    }

    /// Whether its fields hold keys of more than one name. Those of a kind hold none.
    pub(super) fn has_several_keys(&self) -> bool {
        self.keys.len() > 1 && self.attrs.kind.is_none()
    }

    /// The field of a struct that has its letter.
    pub(super) fn kind(&self) -> Option<&Field<'a>> {
        self.fields().into_iter().find(|field| field.is_kind())
    }

    pub(super) fn role(&self, variant: &Variant) -> Role {
        let is_keyed_kind =
            self.attrs.kind.is_some() && variant.attrs.keyless.is_none() && self.keys.is_empty();
        if variant.attrs.resets.is_some() {
            Role::Reset
        } else if is_keyed_kind || variant.key().is_some() || !variant.attrs.keys.is_empty() {
            Role::Keyed
        } else {
            Role::Keyless
        }
    }
}

/// The key of a field with `#[pia(key = word)]`, or with `#[pia(key)]` if there is no word.
fn named_key(field: &syn::Field, word: Option<&Ident>, span: Span) -> syn::Result<Key> {
    let message = "this field has no name for its key to take\nhelp: write `#[pia(key = name)]`";
    let name = field.ident.as_ref().or(word).ok_or_else(|| Error::new(span, message))?;
    Ok(Key::new(name, word, span))
}

impl<'a> Variant<'a> {
    /// Its named keys, in order.
    pub(super) fn keys(&self) -> impl Iterator<Item = &Key> {
        self.attrs.keys.iter().chain(self.fields.iter().filter_map(|field| field.key.as_ref()))
    }

    pub(super) fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    pub(super) fn spelling(&self) -> String {
        self.attrs.rename.as_ref().map_or_else(|| self.name(), |text| text.value())
    }

    pub(super) fn key(&self) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| field.is_key())
    }
}

impl<'a> Field<'a> {
    pub(super) fn is_key(&self) -> bool {
        self.attrs.value.is_some() || self.key.is_some()
    }

    /// Makes it no key, and returns the option that made it one, with its place.
    pub(super) fn unmark(&mut self) -> Option<(&'static str, Span)> {
        let key = self.key.take().map(|key| ("key", key.span));
        self.attrs.value.take().map(|span| ("value", span)).or(key)
    }

    pub(super) fn is_kind(&self) -> bool {
        self.attrs.letter.is_some()
    }

    /// Whether the field is payload, which the rules do not see.
    pub(super) fn is_payload(&self) -> bool {
        !self.is_key() && !self.is_kind()
    }

    /// `T`, if its type is written `Option<T>`.
    pub(super) fn optional(&self) -> Option<&'a Type> {
        let mut ty = self.ty;
        // A `macro_rules!` puts a group around a type that it passes on.
        while let Type::Group(group) = ty {
            ty = &group.elem;
        }
        let Type::Path(ty) = ty else { return None };
        let last = ty.path.segments.last().filter(|segment| segment.ident == "Option")?;
        let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
        match arguments.args.first()? {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        }
    }
}
