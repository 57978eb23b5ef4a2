//! The flat list of tokens that the parser reads, from a macro's input or from text.
//!
//! The list is flat so that no depth of nesting needs recursion, and everything later refers to
//! tokens by their index, so that it need not know where they came from.

mod decode;
pub(super) mod input;
mod lexer;
mod literal;
mod translation;

use std::ops::Range;

use litrs::Literal;

pub(super) use decode::Text;

use super::place::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier, which may be a keyword.
    Word,
    /// An identifier with `r#`, which is never a keyword.
    RawWord,
    Number,
    /// A string or character literal. The token's text is its value.
    Quoted,
    Symbol,
    /// An opening delimiter, with the index of its partner.
    Open(usize),
    Close,
    /// Something that the language has no use for.
    Other,
    /// Follows the last token of a macro's input or of a text.
    End,
}

pub(super) enum Origin {
    Text {
        text: usize,
        bytes: Range<usize>,
    },
    /// A range of indices into the input of a macro, with both ends included.
    Input {
        first: usize,
        last: usize,
    },
}

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) text: String,
    pub(super) origin: Origin,
}

#[derive(Default)]
pub(super) struct Tokens {
    pub(super) list: Vec<Token>,
    /// Each text, with the path that includes it in a macro.
    pub(super) texts: Vec<(Text, Option<Place>)>,
    /// The doc comments of texts, each with the index of the token that follows it, in ascending
    /// order. In a macro's input, doc comments are attributes instead.
    pub(super) docs: Vec<(usize, String)>,
    /// Where the tokens of other macro calls begin, which come last.
    pub(super) first_imported: Option<usize>,
}

/// Our operators of several characters, and those that people type for them.
const OPERATORS: [&str; 22] = [
    "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "..", "==>", "<==", "<==>", "<=>", "<-", "<->",
    "--", "-->", "..=", "===", "<>", "=<", "::",
];

impl Tokens {
    /// Adds one character of punctuation, to the operator before it if they make one.
    fn push_symbol(&mut self, symbol: char, touching: bool, origin: Origin) {
        if let Some(previous) = self.list.last_mut().filter(|token| token.kind == Kind::Symbol) {
            let joined = format!("{}{symbol}", previous.text);
            // To Rust `==>` and `<==>` are two tokens, and `macro_rules!` forgets that they touch.
            let touching = touching || joined == "==>" || joined == "<==";
            if touching && OPERATORS.contains(&joined.as_str()) {
                previous.text = joined;
                match (&mut previous.origin, origin) {
                    (Origin::Text { bytes, .. }, Origin::Text { bytes: more, .. }) => {
                        bytes.end = more.end;
                    }
                    (Origin::Input { last, .. }, Origin::Input { first, .. }) => *last = first,
                    _ => {}
                }
                return;
            }
        }
        self.list.push(Token { kind: Kind::Symbol, text: symbol.to_string(), origin });
    }

    fn push(&mut self, kind: Kind, text: impl Into<String>, origin: Origin) -> usize {
        self.list.push(Token { kind, text: text.into(), origin });
        self.list.len() - 1
    }

    fn push_word(&mut self, word: &str, origin: Origin) {
        match word.strip_prefix("r#") {
            Some(name) => self.push(Kind::RawWord, name, origin),
            None => self.push(Kind::Word, word, origin),
        };
    }

    fn push_literal(&mut self, literal: &str, origin: Origin) {
        let value = match Literal::parse(literal) {
            Ok(Literal::String(text)) if text.suffix().is_empty() => {
                Some((Kind::Quoted, text.value().to_owned()))
            }
            Ok(Literal::Char(character)) if character.suffix().is_empty() => {
                Some((Kind::Quoted, character.value().to_string()))
            }
            Ok(Literal::Integer(number)) if number.suffix().is_empty() => Some((
                Kind::Number,
                number.value::<u64>().map_or(literal.to_owned(), |value| value.to_string()),
            )),
            _ => None,
        };
        let (kind, text) = value.unwrap_or_else(|| (Kind::Other, literal.to_owned()));
        self.push(kind, text, origin);
    }

    pub(super) fn is_imported(&self, place: Place) -> bool {
        self.first_imported.is_some_and(|first| first <= place.first)
    }

    /// The index after a token, or after the group that it opens.
    pub(super) fn after(&self, index: usize) -> usize {
        if let Kind::Open(close) = self.list[index].kind { close + 1 } else { index + 1 }
    }

    /// Like [`Tokens::in_text`], but only some characters of a literal's value, if any are given.
    pub(super) fn within(
        &self,
        place: Place,
        inside: Option<&Range<usize>>,
    ) -> Option<(&Text, Range<usize>)> {
        let (text, bytes) = self.in_text(place)?;
        let Some(inside) = inside else { return Some((text, bytes)) };
        let byte =
            |character| bytes.start + literal::offset(&text.content[bytes.clone()], character);
        Some((text, byte(inside.start)..byte(inside.end)))
    }

    /// The text and the bytes of a place, unless it is in a macro's input.
    pub(super) fn in_text(&self, place: Place) -> Option<(&Text, Range<usize>)> {
        match (&self.list[place.first].origin, &self.list[place.last].origin) {
            (Origin::Text { text, bytes }, Origin::Text { bytes: last, .. }) => {
                Some((&self.texts[*text].0, bytes.start..last.end.max(bytes.start)))
            }
            _ => None,
        }
    }
}
