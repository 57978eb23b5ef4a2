//! Errors and warnings as code that makes rustc show them.
//!
//! On stable Rust a macro can only call `compile_error!`, or use something deprecated to get a
//! warning.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::ast::Message;

pub(super) fn expand(message: &Message) -> TokenStream {
    let [first, last] = message.spans;
    let text = &message.text;
    if message.is_warning {
        let name = Ident::new("pia_warning", last);
        return quote! {
            const _: () = {
                #[deprecated(note = #text)]
                const fn #name() {}
                #name();
            };
        };
    }
    // rustc marks a macro call from its first token to its last.
    let argument = quote_spanned!(last=> { #text });
    quote_spanned!(first=> ::core::compile_error! #argument)
}
