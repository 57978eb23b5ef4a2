//! The hidden macro that a definition leaves under its own name.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Visibility;

/// Lets `use` find a derived enum. `definition` is its `#[derived = …] alphabet`.
pub(crate) fn export(
    _krate: &TokenStream,
    visibility: &Visibility,
    ident: &Ident,
    definition: TokenStream,
) -> TokenStream {
    let bundle = definition.to_string();
    let name = unique_name(&bundle);
    let is_public = matches!(visibility, Visibility::Public(_));
    let visibility = visibility.to_token_stream();
    let span = Span::mixed_site();
    let exported =
        is_public.then(|| quote_spanned!(span=> #[macro_export] #[allow(non_local_definitions)]));
    quote_spanned! {span=>
        #[doc(hidden)]
        #exported
        macro_rules! #name {
            ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* #bundle } };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use #name as #ident;
    }
}

fn unique_name(bundle: &str) -> Ident {
    static SEEN: Mutex<BTreeMap<u64, u64>> = Mutex::new(BTreeMap::new());
    let mut hasher = DefaultHasher::new();
    bundle.hash(&mut hasher);
    let hash = hasher.finish();
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    let count = seen.entry(hash).or_default();
    *count += 1;
    Ident::new(&format!("__pia_{hash:x}_{count}"), Span::mixed_site())
}
