//! Which names can be written without quotes.

/// Whether Rust takes `name` for an identifier or a keyword.
pub(crate) fn is_identifier(name: &str) -> bool {
    let mut characters = name.chars();
    name != "_"
        && characters.next().is_some_and(starts_word)
        && characters.all(unicode_ident::is_xid_continue)
}

pub(crate) fn starts_word(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}
