//! Identifiers that both SMT-LIB and MONA accept.

/// An identifier of both peers that recalls a user's name. The index keeps such identifiers apart.
pub(super) fn symbol(kind: &str, index: usize, name: &str) -> String {
    let safe = name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    format!("{kind}{index}_{}", safe.collect::<String>())
}
