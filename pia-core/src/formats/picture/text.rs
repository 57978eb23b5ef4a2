//! Prepares and measures the text in pictures.

use unicode_width::UnicodeWidthStr;

use crate::base::wording::shortened;

/// A user's text as it is drawn: short, on one line, and with nothing that XML forbids or that
/// turns the text around it. Blank text gets quotes, so that there is something to see.
pub(super) fn shown(text: &str) -> String {
    let visible = shortened(text);
    if visible.trim().width() == 0 { format!("'{visible}'") } else { visible }
}

/// The most terminal columns that one of the texts takes.
pub(super) fn widest(texts: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
    texts.into_iter().map(|text| text.as_ref().width()).max().unwrap_or(0)
}

/// A position as a picture labels it: from 1.
pub(super) fn number(position: usize) -> String {
    (position + 1).to_string()
}

/// The text, and spaces up to that many terminal columns.
pub(super) fn padded(text: &str, columns: usize) -> String {
    text.to_owned() + &" ".repeat(columns.saturating_sub(text.width()))
}

/// The lines as one text, without spaces at their ends.
pub(super) fn page(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().fold(String::new(), |page, line| page + line.trim_end() + "\n")
}
