//! Where the characters of a literal's value are written.

/// The byte of a well-formed literal at which this character of its value starts, or else its
/// closing quote.
pub(super) fn offset(literal: &str, character: usize) -> usize {
    let is_raw = literal.starts_with('r');
    let quotes = ['"', '\''];
    let end = literal.rfind(quotes).unwrap_or(0);
    let mut rest = &literal[literal.find(quotes).map_or(0, |quote| quote + 1).min(end)..end];
    for passed in 0..=character {
        while let Some(next_line) = rest.strip_prefix("\\\n").filter(|_| !is_raw) {
            rest = next_line.trim_start_matches([' ', '\t', '\n']);
        }
        let length = match rest.as_bytes() {
            _ if passed == character => break,
            [b'\\', b'u', ..] if !is_raw => rest.find('}').map_or(2, |brace| brace + 1),
            [b'\\', b'x', ..] if !is_raw => 4,
            [b'\\', ..] if !is_raw => 2,
            _ => rest.chars().next().map_or(0, char::len_utf8),
        };
        rest = rest.get(length..).unwrap_or("");
    }
    end - rest.len()
}
