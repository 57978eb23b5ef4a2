//! `use path::Item;`: how a definition gets from one macro call to another.
//!
//! A procedural macro sees only its own tokens. So each definition leaves a *carrier*, a hidden
//! `macro_rules!` with the definition's name and visibility, which Rust resolves and re-exports
//! along with the item. A carrier appends its export text to its input and calls the macro that the
//! input names first. A call with imports becomes a chain of them that ends in our macro again:
//!
//! ```text
//! a::A! { {b::B} {expand_imported} pia {input} }
//! b::B! { {expand_imported} pia {input} "export text of A" }
//! expand_imported! { pia {input} "export text of A" "export text of B" }
//! ```

mod carrier;
mod chain;

pub(crate) use carrier::{carrier, export};
pub(crate) use chain::{FetchedCall, fetch};
