//! Identifiers that both SMT-LIB and MONA accept.

/// A valid identifier that resembles a user's name. The index keeps two such identifiers distinct.
pub(super) fn symbol(kind: &str, index: usize, name: &str) -> String {
    let safe = name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    format!("{kind}{index}_{}", safe.collect::<String>())
}
