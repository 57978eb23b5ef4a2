//! The procedural part of the `pia!` and `fo2!` macros. Use them through `pebble-intervals`, whose
//! wrappers put the library's path before the input.
//!
//! A call goes through these passes:
//!
//! 1. `input` turns the compiler's tokens into plain data, and remembers their spans.
//! 2. `pia-core` parses and checks that, as it does a `.pia` file, and returns plain data.
//! 3. `attr` reads the attributes, which are Rust's own syntax.
//! 4. `ast` gives each name its span again. What it makes no longer refers to the input.
//! 5. `expand` writes the code, with a file for each kind of item.
//!
//! Before the second, a call with a `use` takes a detour through `import`.

mod ast;
mod attr;
mod derive;
mod expand;
mod import;
mod input;
#[cfg(test)]
mod tests;

use pia_core::syntax::macro_support;
use proc_macro2::TokenStream;

/// What `pia!` expands to.
#[proc_macro]
pub fn expand_pia(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    run(input.into(), true).into()
}

/// What `fo2!` expands to.
#[proc_macro]
pub fn expand_fo2(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    run(input.into(), false).into()
}

// `pebble-intervals` documents it, where its examples can run.
#[allow(missing_docs)]
#[proc_macro_derive(Alphabet, attributes(pia))]
pub fn derive_alphabet(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::run(input.into()).into()
}

/// Where a call with a `use` goes on, once it has the export texts of its imports.
#[proc_macro]
pub fn expand_imported(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let Some(fetched) = import::FetchedCall::read(input.into()) else {
        return quote::quote!(::core::compile_error! { "only `pia!` and `fo2!` call this" }).into();
    };
    let (plain, originals) = input::flatten(fetched.input);
    let checked = macro_support::check(&plain, &fetched.export_texts, fetched.takes_automata);
    expand::call(&ast::Call::new(checked, &originals)).into()
}

fn run(stream: TokenStream, takes_automata: bool) -> TokenStream {
    let (plain, originals) = input::flatten(stream.clone());
    let paths = macro_support::imports(&plain);
    if !paths.is_empty() {
        return import::fetch(&paths, &originals, &stream, takes_automata);
    }
    let checked = macro_support::check(&plain, &[], takes_automata);
    expand::call(&ast::Call::new(checked, &originals))
}
