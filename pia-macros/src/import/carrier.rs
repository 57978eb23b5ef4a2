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
    let name = carrier_name(ident, Span::call_site());
    in_module(&TokenStream::new(), &visibility.to_token_stream(), &name, false, &export_text)
}

/// The carrier of an item's export text. `conditions` are the item's `cfg` attributes.
///
/// A name such as `Token` comes in by a glob, which yields to a macro that the user imports by that
/// name. A name such as `RULES` is unlikely for a macro, and comes in by name. So it can shadow a
/// carrier from the user's own glob, where two globs would be ambiguous.
pub(crate) fn carrier(
    conditions: &TokenStream,
    visibility: &TokenStream,
    ident: &Ident,
    export_text: &str,
) -> TokenStream {
    let name = carrier_name(ident, Span::call_site());
    let is_glob = name == *ident && name.to_string().contains(char::is_lowercase);
    in_module(conditions, visibility, &name, is_glob, export_text)
}

/// Defines the carrier in a module of its own, and imports it. There `non_local_definitions` does
/// not fire even within a function, so no `allow` is needed, which would collide with a `forbid`.
fn in_module(
    conditions: &TokenStream,
    visibility: &TokenStream,
    name: &Ident,
    is_glob: bool,
    export_text: &str,
) -> TokenStream {
    let unique = unique_name(export_text);
    // Lints pass over what stands in another crate's macro, so none of the user's spans is kept.
    let visibility = respanned(visibility.clone());
    // Only an exported macro can leave its crate.
    let (exported, inner, outer) = match visibility.to_string() == "pub" {
        true if is_in_macro_crate() => (None, quote!(pub(crate)), quote!(pub(crate))),
        true => (Some(quote!(#[macro_export])), quote!(pub), visibility),
        false => (None, quote!(pub(crate)), visibility),
    };
    let imported = if is_glob { quote!(*) } else { quote!(#name) };
    quote! {
        #conditions
        #[doc(hidden)]
        mod #unique {
            #[doc(hidden)]
            #exported
            macro_rules! #unique {
                ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* #export_text } };
            }
            #[doc(hidden)]
            #inner use #unique as #name;
        }
        #conditions
        #[doc(hidden)]
        #outer use #unique::#imported;
    }
}

/// A crate of procedural macros may export no `macro_rules!`. Only rustc's command line tells.
fn is_in_macro_crate() -> bool {
    asks_for_macro_crate(std::env::args_os().map(|argument| argument.to_string_lossy().into()))
}

fn asks_for_macro_crate(arguments: impl Iterator<Item = String>) -> bool {
    // `@path` stands for the lines of that file.
    let lines = arguments.map(|argument| match argument.strip_prefix('@') {
        Some(path) => std::fs::read_to_string(path).unwrap_or_default(),
        None => argument,
    });
    let lines: Vec<String> = lines.collect();
    let words: Vec<&str> =
        lines.iter().flat_map(|text| text.lines()).flat_map(|line| line.splitn(2, '=')).collect();
    words.windows(2).any(|pair| pair == ["--crate-type", "proc-macro"])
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

#[test]
fn a_macro_crate_is_recognised_in_each_spelling() {
    let asks = |line: &str| asks_for_macro_crate(line.split(' ').map(String::from));
    assert!(asks("rustc --crate-type proc-macro lib.rs"));
    assert!(asks("rustc lib.rs --crate-type=proc-macro"));
    assert!(!asks("rustc --crate-type=lib --crate-name proc-macro"));

    let file = std::env::temp_dir().join(format!("pia-arguments-{}", std::process::id()));
    std::fs::write(&file, "lib.rs\r\n--crate-type\r\nproc-macro\r\n").unwrap();
    assert!(asks_for_macro_crate([format!("@{}", file.display())].into_iter()));
    std::fs::remove_file(file).unwrap();
}
