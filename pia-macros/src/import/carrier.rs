//! The hidden macro that a definition leaves, and its name.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use pia_core::syntax::macro_support;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Visibility;

/// The derives of the standard library, and common ones that are imported without a trait.
const DERIVES: [&str; 15] = [
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Deserialize",
    "Display",
    "Eq",
    "Error",
    "From",
    "Hash",
    "Into",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Serialize",
];

/// Lets `use` find a derived enum. `definition` is its `#[derived = …] alphabet`.
pub(crate) fn export(
    visibility: &Visibility,
    ident: &Ident,
    definition: TokenStream,
) -> TokenStream {
    let export_text = macro_support::export_text_of_enum(&definition.to_string());
    carrier(&TokenStream::new(), &visibility.to_token_stream(), ident, &export_text)
}

/// The carrier of an item's export text. `conditions` are the item's `cfg` attributes.
pub(crate) fn carrier(
    conditions: &TokenStream,
    visibility: &TokenStream,
    ident: &Ident,
    export_text: &str,
) -> TokenStream {
    let unique = unique_name(export_text);
    // Lints pass over what stands in another crate's macro, so none of the user's spans is kept.
    let name = carrier_name(ident, Span::call_site());
    let visibility = respanned(visibility.clone());
    // Only an exported macro can leave its crate.
    let (exported, visibility) = match visibility.to_string() == "pub" {
        true if is_in_macro_crate() => (None, quote!(pub(crate))),
        true => (Some(quote!(#[macro_export] #[allow(non_local_definitions)])), visibility),
        false => (None, visibility),
    };
    quote! {
        #conditions
        #[doc(hidden)]
        #exported
        macro_rules! #unique {
            ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* #export_text } };
        }
        #conditions
        #[doc(hidden)]
        #visibility use #unique as #name;
    }
}

/// A crate of procedural macros may export no `macro_rules!`. Only rustc's command line tells.
fn is_in_macro_crate() -> bool {
    let arguments: Vec<_> = std::env::args_os().collect();
    arguments.windows(2).any(|pair| pair[0] == "--crate-type" && pair[1] == "proc-macro")
}

fn respanned(tokens: TokenStream) -> TokenStream {
    let trees = tokens.into_iter().flat_map(|mut tree| match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            respanned(group.stream())
        }
        _ => {
            tree.set_span(Span::call_site());
            tree.into()
        }
    });
    trees.collect()
}

/// The item's own name, unless a macro that the user relies on could have it: `vec`, `Error`.
pub(super) fn carrier_name(item: &Ident, span: Span) -> Ident {
    let text = item.to_string();
    let text = text.trim_start_matches("r#");
    if text.starts_with(char::is_lowercase) || DERIVES.contains(&text) {
        return Ident::new(&format!("__pia_{text}"), span);
    }
    let mut name = item.clone();
    name.set_span(span);
    name
}

/// A name for a carrier that no other macro has. Exported macros share the root of their crate, and
/// the roots of two crates can meet in glob imports.
fn unique_name(export_text: &str) -> Ident {
    let mut hasher = DefaultHasher::new();
    let crate_names = ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(std::env::var_os);
    (export_text, crate_names).hash(&mut hasher);
    counted(&format!("__pia_carrier_{:x}", hasher.finish()), Span::call_site())
}

/// A name that no other call in this crate gets. Equal calls can have equal spans too, if one
/// `macro_rules!` wrote them, so they are counted. rustc expands a crate in one process and always
/// in the same order.
pub(super) fn counted(stem: &str, span: Span) -> Ident {
    static COUNTS: Mutex<BTreeMap<String, u64>> = Mutex::new(BTreeMap::new());
    let mut counts = COUNTS.lock().unwrap_or_else(PoisonError::into_inner);
    let count = counts.entry(stem.to_owned()).or_default();
    *count += 1;
    Ident::new(&format!("{stem}_{count}"), span)
}
