//! From a checked call to Rust code.
//!
//! The code names nothing but the user's own items, `::core` and the library by the path that the
//! caller passes, so it does not depend on what is in scope. An item with an error is still
//! declared, so that no errors follow from its uses.

mod alphabet;
mod common;
mod definition;
mod fixtures;
mod message;
mod traits;

use pia_core::syntax::macro_support::Content;
use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::Call;

pub(crate) fn call(call: &Call) -> TokenStream {
    let messages = call.messages.iter().map(message::expand);
    let included = &call.included;
    let statics = &call.imported_statics;
    let alphabets = call.alphabets.iter().flatten().map(|each| alphabet::expand(call, each));
    let items = call.items.iter().map(|item| match &item.content {
        Content::Automaton(content) => definition::automaton(call, item, content),
        Content::Formula(content) => definition::formula(call, item, content),
        Content::Machine(content) => definition::machine(call, item, content),
        Content::Fixtures(rows) => fixtures::expand(call, item, rows),
    });
    // Naming each file in the code makes Cargo build again when it changes. Naming each imported
    // static tells rustc that it is no dead code.
    quote! {
        #(#messages)*
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#included);)*
        #(const _: () = { let _ = &#statics; };)*
        #(#alphabets)*
        #(#items)*
    }
}
