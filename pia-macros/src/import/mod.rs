//! `use path::Item;`: how a definition gets from one macro call to another.

mod export;

pub(crate) use export::export;
