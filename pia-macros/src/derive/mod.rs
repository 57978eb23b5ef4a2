//! `#[derive(Alphabet)]`.
//!
//! 1. `attr` reads the `#[pia(…)]` of one place.
//! 2. `ast` puts them together with the item's variants and fields.
//! 3. `valid` reports what does not fit together, and takes it out.
//! 4. `expand` writes the impls.
//!
//! Every step goes on after a mistake. So all mistakes show at once, and the item still gets impls
//! that keep errors from following where it is used.

mod ast;
mod attr;
mod expand;
mod identity;
mod message;
mod named_keys;
#[cfg(test)]
mod tests;
mod valid;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error};

pub(crate) fn run(stream: TokenStream) -> TokenStream {
    let item: DeriveInput = match syn::parse2(stream) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let mut input = ast::Input::new(&item, &mut errors);
    let code = match valid::repair(&mut input, &mut errors) {
        Ok(()) => expand::item(&input),
        Err(error) => expand::stub(&input, error),
    };
    errors.into_iter().map(Error::into_compile_error).chain([code]).collect()
}
