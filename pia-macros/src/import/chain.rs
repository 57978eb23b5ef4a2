//! The two ends of a chain of carriers.

use pia_core::syntax::macro_support::RustPath;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Lit;

use super::carrier::{carrier_name, counted};
use crate::input::Originals;

/// Names the carriers and calls the first. `input` goes in braces, so that none takes it apart.
pub(crate) fn fetch(
    paths: &[RustPath],
    originals: &Originals,
    input: &TokenStream,
    takes_automata: bool,
) -> TokenStream {
    let mut code = TokenStream::new();
    let mut aliases = Vec::new();
    for path in paths {
        let [span, _] = originals.spans(path.segments[path.segments.len() - 1]);
        let span = Span::call_site().located_at(span);
        let carrier = originals.path_to(path, |item| carrier_name(&item, span));
        // If the item has no carrier, rustc says that it cannot find a macro of this name. That is
        // our only chance to say what to do.
        let alias = counted("use_needs_derive_Alphabet_or_an_item_of_pia_or_fo2", span);
        code.extend(quote!(use #carrier as #alias;));
        aliases.push(alias);
    }
    let first = aliases.first();
    let others = aliases.iter().skip(1);
    let library = originals.library();
    let called = if takes_automata { quote!(pia) } else { quote!(fo2) };
    quote!(#code #first! { #({ #others })* { #library::expand_imported } #called { #input } })
}

/// What the last carrier hands back.
pub(crate) struct FetchedCall {
    pub(crate) takes_automata: bool,
    pub(crate) input: TokenStream,
    pub(crate) export_texts: Vec<String>,
}

impl FetchedCall {
    pub(crate) fn read(stream: TokenStream) -> Option<FetchedCall> {
        let mut trees = stream.into_iter();
        let takes_automata = trees.next()?.to_string() == "pia";
        let TokenTree::Group(input) = trees.next()? else { return None };
        let export_texts = trees.map(|tree| match syn::parse2(tree.into()) {
            Ok(Lit::Str(export_text)) => Some(export_text.value()),
            _ => None,
        });
        let export_texts = export_texts.collect::<Option<_>>()?;
        Some(FetchedCall { takes_automata, input: input.stream(), export_texts })
    }
}
