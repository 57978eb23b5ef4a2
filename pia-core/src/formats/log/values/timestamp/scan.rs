//! Cuts runs of digits or letters off a timestamp's text.

/// Splits a text after the bytes at its start that pass the test, which must pass only ASCII.
pub(super) fn span(text: &str, test: impl Fn(&u8) -> bool) -> (&str, &str) {
    text.split_at(text.bytes().take_while(test).count())
}
