//! `Generate`: strategies for keys and fields. The library drops the impl without `proptest`.

use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::build::{construct, each_shape, stored_key};
use super::common::{assumptions, binding, cast, header, lazy_bound};
use super::domains::key_type;
use crate::derive::ast::{Body, Field, Input};

/// The longest tuple that is a strategy in every version of proptest.
const MAX_TUPLE: usize = 10;

pub(super) fn expand(input: &Input) -> TokenStream {
    let library = &input.library;
    let proptest = quote!(#library::tables::proptest);
    let fields = input.fields();
    let key_type = key_type(input);
    let mut keys = fields.iter().filter(|field| field.is_key());
    let key_strategy = keys.find_map(|key| key.attrs.strategy.as_ref());

    let mut bounds = assumptions(input);
    bounds.push(quote!(Self: 'static));
    bounds.push(lazy_bound(quote!(Self), quote!(::core::fmt::Debug)));
    let mut strategy = |ty: TokenStream, number: usize, given: Option<&TokenStream>| {
        bounds.push(lazy_bound(as_static(input, ty.clone()), quote!(::core::fmt::Debug)));
        let Some(given) = given else {
            let number = Literal::usize_unsuffixed(number);
            let any = quote!(#library::tables::AnyField<#number>);
            bounds.push(lazy_bound(&ty, any.clone()));
            return quote!(<#ty as #any>::any());
        };
        let function =
            if is_literal_range(given) { quote!(field_range) } else { quote!(field_strategy) };
        // `proptest` serves a crate that does not depend on proptest.
        let call = quote_spanned!(given.span()=> __pia_field::<#ty>(#given));
        quote!({
            #[allow(unused_imports)]
            use #library::tables::{#function as __pia_field, proptest};
            #call
        })
    };
    let keys = strategy(key_type.clone(), fields.len(), key_strategy);
    // The strategies are indexed by the number of the field.
    let strategies: Vec<Option<TokenStream>> = (fields.iter())
        .map(|field| {
            let given = field.attrs.strategy.as_ref();
            field.is_payload().then(|| strategy(field.ty.to_token_stream(), field.number, given))
        })
        .collect();
    bounds.push(lazy_bound(as_static(input, key_type), quote!(::core::clone::Clone)));

    let variant = each_shape(input, |path, fields| {
        let payload = || fields.iter().filter(|field| field.is_payload());
        let pattern = nest(payload().map(|field| binding(field).into_token_stream()).collect());
        let drawn: Vec<_> =
            payload().filter_map(|field| strategies[field.number].clone()).collect();
        let drawn =
            if drawn.is_empty() { quote!(#proptest::strategy::Just(())) } else { nest(drawn) };
        let value = construct(input, path, fields, |field| binding(field).into_token_stream());
        let letter = fields.iter().any(Field::is_kind);
        let letter = letter.then(|| quote!(let __pia_letter = &__pia_copy;));
        let key = fields.iter().any(Field::is_key);
        let key = key.then(|| quote!(let __pia_key = ::core::clone::Clone::clone(&__pia_key);));
        quote! {
            #proptest::strategy::Strategy::boxed(#proptest::strategy::Strategy::prop_map(
                #drawn,
                move |#pattern| { #letter #key #value },
            ))
        }
    });
    let copy =
        matches!(input.body, Body::Struct(_)).then(|| quote!(let __pia_copy = *__pia_letter;));
    implementation(input, bounds, [keys, quote!(#copy #variant), set_key(input)])
}

pub(super) fn stub(input: &Input) -> TokenStream {
    implementation(input, Vec::new(), [(); 3].map(|()| quote!(::core::unreachable!())))
}

fn implementation(
    input: &Input,
    bounds: Vec<TokenStream>,
    [keys, variant, set_key]: [TokenStream; 3],
) -> TokenStream {
    let library = &input.library;
    let header = header(input, quote!(#library::fixtures::strategy::Generate), bounds);
    let operation = quote!(<Self as #library::verify::Operation>);
    let boxed = quote!(#library::tables::proptest::strategy::BoxedStrategy);
    quote! {
        #library::if_proptest! {
            #header {
                fn keys() -> #boxed<#operation::Key> {
                    #keys
                }

                fn variant(
                    __pia_letter: &#operation::Letter,
                    __pia_key: #operation::Key,
                ) -> #boxed<Self> {
                    #variant
                }

                fn set_key(&mut self, __pia_key: #operation::Key) {
                    #set_key
                }
            }
        }
    }
}

fn set_key(input: &Input) -> TokenStream {
    if let Body::Enum(variants) = &input.body {
        let arms = variants.iter().map(|variant| {
            let ident = variant.ident;
            let Some(key @ Field { member, .. }) = variant.key() else {
                return quote!(Self::#ident { .. } => {});
            };
            let key = stored_key(input, key, TokenStream::new());
            quote!(Self::#ident { #member: __pia_slot, .. } => *__pia_slot = #key)
        });
        return quote!(match self { #(#arms,)* });
    }
    let Some((kind, key)) = input.kind().zip(input.key()) else { return TokenStream::new() };
    let kind_type = cast(input, kind, quote!(Kind));
    let kind = &kind.member;
    let member = &key.member;
    let key = stored_key(input, key, quote!(#kind_type::is_keyed(&self.#kind)));
    quote!(self.#member = #key;)
}

/// Whether it is like `1..=8`: nothing but literals and signs, among them a dot.
fn is_literal_range(strategy: &TokenStream) -> bool {
    let mut has_dot = false;
    for token in strategy.clone() {
        match token {
            TokenTree::Punct(sign) => has_dot |= sign.as_char() == '.',
            TokenTree::Literal(_) => {}
            _ => return false,
        }
    }
    has_dot
}

/// The parts as a tuple, or as tuples in tuples if they are too many.
fn nest(parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() <= MAX_TUPLE {
        return quote!((#(#parts,)*));
    }
    nest(parts.chunks(MAX_TUPLE).map(|chunk| nest(chunk.to_vec())).collect())
}

/// The type with `'static` for the item's lifetimes, which the impl requires to be that anyway.
/// Rustc cannot choose between two bounds that differ only in a lifetime.
fn as_static(input: &Input, ty: TokenStream) -> TokenStream {
    let generics = &input.item.generics;
    let is_own = |name: &Ident| generics.lifetimes().any(|each| each.lifetime.ident == *name);
    let mut follows_tick = false;
    let replace = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(sign) if sign.as_char() == '\'');
        let is_lifetime = std::mem::replace(&mut follows_tick, is_tick);
        match token {
            TokenTree::Ident(name) if is_lifetime && is_own(&name) => {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), as_static(input, group.stream())).into()
            }
            other => other,
        }
    };
    ty.into_iter().map(replace).collect()
}
