//! A value of several columns is one text: its parts with `+` between them. A backslash stands before
//! each `+` and backslash within a part, so different parts never give the same text.

use std::iter;

/// Adds a part, which is not empty.
pub(crate) fn join(joined: &mut String, part: &str) {
    if !joined.is_empty() {
        joined.push('+');
    }
    for character in part.chars() {
        if matches!(character, '+' | '\\') {
            joined.push('\\');
        }
        joined.push(character);
    }
}

pub(crate) fn split(joined: &str) -> impl Iterator<Item = String> {
    let mut characters = joined.chars();
    iter::from_fn(move || {
        let mut part = String::new();
        while let Some(character) = characters.next().filter(|&character| character != '+') {
            part.extend(if character == '\\' { characters.next() } else { Some(character) });
        }
        Some(part).filter(|part| !part.is_empty())
    })
}

/// The parts of a value of `count` columns. The value of one column is its cell as it stands.
pub(crate) fn split_in(value: &str, count: usize) -> Vec<String> {
    if count == 1 { vec![value.to_owned()] } else { split(value).collect() }
}
