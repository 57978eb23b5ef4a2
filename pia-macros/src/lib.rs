//! The procedural part of the `pia!` and `fo2!` macros. Use them through `pebble-intervals`, whose
//! wrappers put the library's path before the input.

use pia_core::syntax::expand;
use proc_macro::TokenStream;

/// What `pia!` expands to.
#[proc_macro]
pub fn expand_pia(input: TokenStream) -> TokenStream {
    expand(input.into(), true).into()
}

/// What `fo2!` expands to.
#[proc_macro]
pub fn expand_fo2(input: TokenStream) -> TokenStream {
    expand(input.into(), false).into()
}
