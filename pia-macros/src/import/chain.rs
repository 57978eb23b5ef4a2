//! The two ends of a chain of carriers.

use pia_core::syntax::bridge::RustPath;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Lit;

use super::carrier::carrier_name;
use crate::input::Originals;

/// The call of the first carrier. `input` goes in braces, so that no carrier takes it apart.
pub(crate) fn fetch(
    first: &RustPath,
    others: &[RustPath],
    originals: &Originals,
    input: &TokenStream,
    takes_automata: bool,
) -> TokenStream {
    let carrier = |path| originals.path_to(path, |item| carrier_name(&item, item.span()));
    let first = carrier(first);
    let others = others.iter().map(carrier);
    let library = originals.library();
    let called = if takes_automata { quote!(pia) } else { quote!(fo2) };
    quote!(#first! { #({ #others })* { #library::expand_imported } #called { #input } })
}

/// What the last carrier hands back.
pub(crate) struct Arrival {
    pub(crate) takes_automata: bool,
    pub(crate) input: TokenStream,
    pub(crate) bundles: Vec<String>,
}

impl Arrival {
    pub(crate) fn read(stream: TokenStream) -> Option<Arrival> {
        let mut trees = stream.into_iter();
        let takes_automata = trees.next()?.to_string() == "pia";
        let TokenTree::Group(input) = trees.next()? else { return None };
        let bundles = trees.map(|tree| match syn::parse2(tree.into()) {
            Ok(Lit::Str(bundle)) => Some(bundle.value()),
            _ => None,
        });
        let bundles = bundles.collect::<Option<_>>()?;
        Some(Arrival { takes_automata, input: input.stream(), bundles })
    }
}
