//! `#[derive(Alphabet)]`.
//!
//! 1. `attr` reads the `#[pia(…)]` of one place.
//! 2. `ast` puts them together with the item's variants and fields.
//! 3. `valid` reports what does not fit together, and takes it out.
//! 4. `expand` writes the impls.
//!
//! Every stage goes on after a mistake. So all mistakes show at once, and the item still gets impls
//! that keep errors from following where it is used.

mod ast;
mod attr;
mod expand;
#[cfg(test)]
mod tests;
mod valid;

use pia_core::Role;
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

/// The `ID` of an enum's letter type, from its name and each variant's name, spelling and role.
///
/// It is FNV-1a, which unlike the standard hasher is the same with every compiler.
pub(crate) fn identity(
    name: &str,
    letters: impl IntoIterator<Item = (String, String, Role)>,
) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add = |text: &str| {
        // No text has the byte that ends it.
        for byte in text.bytes().chain([0xff]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    };
    add(name);
    for (name, spelling, role) in letters {
        add(&name);
        add(&spelling);
        add(match role {
            Role::Keyless => "keyless",
            Role::Reset => "resets",
            _ => "keyed",
        });
    }
    hash
}
