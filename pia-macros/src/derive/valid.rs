//! Mistakes that show only when options are seen together. Each is reported and taken out, so that
//! the code for the rest compiles.

use std::collections::BTreeMap;

use pia_core::Alphabet;
use proc_macro2::{Ident, TokenStream};
use syn::Error;

use super::ast::{Body, Field, Input, Variant};
use super::attr::Attrs;
use super::message::error;
use super::named_keys;

/// # Errors
/// If what is left is no alphabet.
pub(super) fn repair(input: &mut Input, errors: &mut Vec<Error>) -> syn::Result<()> {
    let ident = &input.item.ident;
    match &mut input.body {
        Body::Enum(variants) => {
            count(ident, variants.len())?;
            for variant in variants.iter_mut() {
                role(&input.attrs, variant, errors);
            }
            input.keys = named_keys::of_enum(&input.attrs, variants, errors);
            remote(&mut input.attrs, variants, errors);
            spellings(variants, errors);
            if input.keys.len() <= 1 {
                key_strategies(variants, errors);
            }
            kind(&input.attrs, variants, errors);
            Ok(())
        }
        Body::Struct(fields) => {
            structure(ident, fields, errors)?;
            input.keys = named_keys::of_struct(ident, fields, errors);
            Ok(())
        }
        Body::Union(keyword) => {
            let help = "derive it on an enum of operations, or on a struct with a kind and a key";
            Err(error(*keyword, "`Alphabet` cannot be derived for a union", help))
        }
    }
}

fn count(ident: &Ident, variants: usize) -> syn::Result<()> {
    let limit = Alphabet::MAX_LETTERS;
    if variants == 0 {
        let fault = format!("`{ident}` has no variants");
        Err(error(ident.span(), &fault, "add one for each operation"))
    } else if variants > limit {
        let fault = format!("`{ident}` has more than {limit} variants");
        Err(error(ident.span(), &fault, "merge those that no rule tells apart"))
    } else {
        Ok(())
    }
}

fn role(item: &Attrs, variant: &mut Variant, errors: &mut Vec<Error>) {
    let ident = variant.ident;
    let attrs = &mut variant.attrs;
    if let Some(span) = attrs.keyless.take_if(|_| attrs.resets.is_some()) {
        errors.push(error(span, "a variant that resets has no key anyway", "remove `keyless`"));
    }
    one_key(ident, &mut variant.fields, errors);
    let (fault, option) = match (attrs.resets, attrs.keyless) {
        (Some(_), _) => ("resets all keys, so it has none of its own", "resets"),
        (_, Some(_)) => ("is keyless", "keyless"),
        _ => return,
    };
    let listed = std::mem::take(&mut attrs.keys).first().map(|key| ("keys", key.span));
    // A field of a kind is a mistake by itself.
    let fields = variant.fields.iter_mut().filter(|_| item.kind.is_none());
    for (mark, span) in fields.filter_map(Field::unmark).chain(listed) {
        let help = format!("remove `{mark}` here, or `{option}` from the variant");
        errors.push(error(span, &format!("`{ident}` {fault}"), &help));
    }
}

fn one_key(owner: &Ident, fields: &mut [Field], errors: &mut Vec<Error>) {
    for span in fields
        .iter_mut()
        .filter(|field| field.attrs.value.is_some())
        .skip(1)
        .flat_map(|field| field.attrs.value.take())
    {
        let help = "an event has one `value`: remove this one, or name all keys with `#[pia(key)]`";
        errors.push(error(span, &format!("`{owner}` has a second value"), help));
    }
}

fn kind(item: &Attrs, variants: &[Variant], errors: &mut Vec<Error>) {
    if item.kind.is_some() {
        for variant in variants.iter().filter(|variant| !variant.fields.is_empty()) {
            let fault =
                format!("`{}` has fields, but the variants of a kind have none", variant.ident);
            let help = "move them to the struct, or remove `kind` from the enum";
            errors.push(error(variant.ident.span(), &fault, help));
        }
    }
}

fn remote(item: &mut Attrs, variants: &mut [Variant], errors: &mut Vec<Error>) {
    if item.remote.is_none() {
        let places = [item].into_iter().chain(variants.iter_mut().map(|each| &mut each.attrs));
        for span in places.filter_map(|attrs| attrs.non_exhaustive.take()) {
            let help = "remove it, or add `#[pia(remote = path)]` to the enum";
            errors.push(error(span, "`non_exhaustive` describes the original of a mirror", help));
        }
    }
}

fn spellings(variants: &mut [Variant], errors: &mut Vec<Error>) {
    let before = errors.len();
    // The variants that keep their names come first, so that a clash is blamed on a `rename`.
    let plain = variants.iter().filter(|variant| variant.attrs.rename.is_none());
    let mut owners: BTreeMap<_, _> = plain.map(|variant| (variant.name(), variant.ident)).collect();
    for variant in variants.iter() {
        let Some(text) = &variant.attrs.rename else { continue };
        let spelling = text.value();
        if spelling.is_empty() {
            errors.push(error(text.span(), "a spelling cannot be empty", "write it as logs do"));
        } else if let Some(owner) = owners.get(&spelling) {
            let fault = format!("{spelling:?} is already the spelling of `{owner}`");
            errors.push(error(text.span(), &fault, "give each variant its own"));
        } else {
            owners.insert(spelling, variant.ident);
        }
    }
    if errors.len() > before {
        variants.iter_mut().for_each(|variant| variant.attrs.rename = None);
    }
}

fn key_strategies(variants: &[Variant], errors: &mut Vec<Error>) {
    let mut given = variants.iter().filter_map(|variant| {
        let strategy: &TokenStream = variant.key()?.attrs.strategy.as_ref()?;
        Some((variant.ident, strategy))
    });
    let Some((owner, first)) = given.next() else { return };
    for (_, other) in given.filter(|(_, other)| other.to_string() != first.to_string()) {
        let message = format!(
            "the keys already have another strategy, in `{owner}`\n\
             help: all variants share their keys, so remove this one"
        );
        errors.push(Error::new_spanned(other, message));
    }
}

fn structure(ident: &Ident, fields: &mut [Field], errors: &mut Vec<Error>) -> syn::Result<()> {
    for field in fields.iter_mut().filter(|field| field.is_kind()).skip(1) {
        let fault = format!("`{ident}` has a second letter");
        let help = "an event has one kind: remove this `letter`";
        errors.extend(field.attrs.letter.take().map(|span| error(span, &fault, help)));
    }
    let Some(kind) = fields.iter_mut().find(|field| field.is_kind()) else {
        let fault = format!("`{ident}` is a struct with no field marked `#[pia(letter)]`");
        let help = "mark its kind with that and its key with `#[pia(value)]`, or derive `Alphabet` \
                    on an enum of operations";
        return Err(error(ident.span(), &fault, help));
    };
    if let Some(strategy) = kind.attrs.strategy.take() {
        let message = "the rules choose the letter\nhelp: remove this strategy";
        errors.push(Error::new_spanned(strategy, message));
    }
    let misplaced = kind.unmark();
    if let Some((mark, span)) = misplaced {
        errors.push(error(
            span,
            &format!("the letter cannot be the {mark} too"),
            "mark another field",
        ));
    }
    one_key(ident, fields, errors);
    if misplaced.is_none() && !fields.iter().any(Field::is_key) {
        let fault = format!("`{ident}` has no key");
        errors.push(error(ident.span(), &fault, "mark a field with `#[pia(value)]`"));
    }
    Ok(())
}
