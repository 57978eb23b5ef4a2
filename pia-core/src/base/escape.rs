//! Keeps users' text from acting on what shows it. Each kind of output has one function here.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether a terminal may obey the character in place of showing it, or let it reorder the text
/// around it. XML forbids the last two.
fn is_active(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}'
                | '\u{200e}'
                | '\u{200f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2066}'..='\u{2069}'
                | '\u{fffe}'
                | '\u{ffff}'
        )
}

/// The text with each character that passes the test replaced by what `write` makes of it.
fn replaced(
    text: &str,
    test: impl Fn(char) -> bool,
    write: impl Fn(&mut String, char) -> std::fmt::Result,
) -> Cow<'_, str> {
    if !text.contains(&test) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 16);
    for character in text.chars() {
        if test(character) {
            write(&mut escaped, character).expect("a string takes any text");
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}

/// For one line of a message. Active characters are written as in Rust, such as `\n` and `\u{1b}`.
pub fn message(text: &str) -> Cow<'_, str> {
    replaced(text, is_active, |out, character| write!(out, "{}", character.escape_debug()))
}

/// For whole output, whose line breaks and tabs stay. Other active characters are written as in
/// JSON, such as `\u001b`, so JSON keeps its meaning.
pub fn terminal(text: &str) -> Cow<'_, str> {
    let test = |character| !matches!(character, ' '..='~' | '\n' | '\t') && is_active(character);
    replaced(text, test, |out, character| write!(out, "\\u{:04x}", u32::from(character)))
}

/// The text of which [`terminal`] makes this one.
pub fn undo_terminal(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32).filter(|&character| is_active(character)) {
            Some(character) => plain.extend([character].into_iter().chain(part[4..].chars())),
            None => plain.extend(["\\u", part]),
        }
    }
    plain
}

/// For XML's text and its attributes in double quotes. A reader would turn a tab or a line break in
/// an attribute into a space, so those are references too.
pub fn xml(text: &str) -> Cow<'_, str> {
    let test = |character| matches!(character, '&' | '<' | '>' | '"') || is_active(character);
    replaced(text, test, |out, character| match character {
        '&' => out.write_str("&amp;"),
        '<' => out.write_str("&lt;"),
        '>' => out.write_str("&gt;"),
        '"' => out.write_str("&quot;"),
        _ => write!(out, "&#{};", u32::from(character)),
    })
}

/// For a cell of a table. An apostrophe comes before what a spreadsheet would take for a formula.
pub fn spreadsheet(text: &str) -> Cow<'_, str> {
    let starts = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    match terminal(text) {
        cell if cell.trim_start().starts_with(starts) || cell.starts_with('\t') => {
            format!("'{cell}").into()
        }
        cell => cell,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_active_character_is_left_and_none_is_lost() {
        for character in ('\0'..='\u{ffff}').filter(|&character| is_active(character)) {
            let text = format!("é{character}\\user");
            assert!(!message(&text).contains(is_active) && !xml(&text).contains(is_active));
            assert!(!terminal(&text).replace(['\n', '\t'], "").contains(is_active));
            assert_eq!(undo_terminal(&terminal(&text)), text);
        }
        assert_eq!(message("a\n\u{1b}[2J\u{202e}é"), "a\\n\\u{1b}[2J\\u{202e}é");
        assert_eq!(terminal("a\n\u{9b}\u{202e}é"), "a\n\\u009b\\u202eé");
    }

    #[test]
    fn no_cell_starts_a_formula() {
        let cells = ["=1+1", " @a", "-a", "\t1", "a=b", "'x"].map(spreadsheet);
        assert_eq!(cells, ["'=1+1", "' @a", "'-a", "'\t1", "a=b", "'x"]);
    }
}
