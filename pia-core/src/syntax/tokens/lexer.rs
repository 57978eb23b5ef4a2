//! From text to tokens, by Rust's rules.
//!
//! Rust's own lexer is not used here because inside a macro it tells neither the line of a token in
//! an included file nor what is wrong with a text that it refuses.

use std::ops::Range;

use unicode_ident::is_xid_continue;

use super::{Kind, Origin, Text, Tokens};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::place::Place;
use crate::words::identifier::starts_word;

impl Tokens {
    /// Adds the tokens of a text, and returns the index of the first. A fault here leaves no
    /// structure to parse, so it ends the reading.
    pub(in crate::syntax) fn add_text(
        &mut self,
        text: Text,
        included_by: Option<Place>,
    ) -> Result<usize, Diagnostic> {
        let first = self.list.len();
        let result = Lexer { tokens: self, text: &text, at: 0, open: Vec::new() }.run();
        self.texts.push((text, included_by));
        result.map(|()| first)
    }
}

struct Lexer<'a> {
    tokens: &'a mut Tokens,
    text: &'a Text,
    at: usize,
    open: Vec<usize>,
}

impl Lexer<'_> {
    fn run(mut self) -> Result<(), Diagnostic> {
        let content = self.text.content.as_str();
        let mut symbol_end = None;
        while let Some(character) = content[self.at..].chars().next() {
            let start = self.at;
            let rest = &content[self.at..];
            self.at += character.len_utf8();
            match character {
                _ if character.is_whitespace() || character == '\u{feff}' => {}
                '/' if rest.starts_with("//") => {
                    let line = rest.split('\n').next().unwrap_or(rest);
                    self.at = start + line.len();
                    if let Some(doc) = line.strip_prefix("///").filter(|doc| !doc.starts_with('/'))
                    {
                        self.tokens.docs.push((self.tokens.list.len(), doc.to_owned()));
                    }
                }
                '/' if rest.starts_with("/*") => self.block_comment(start)?,
                '(' | '[' | '{' => {
                    let origin = self.origin(start..self.at);
                    self.open.push(self.tokens.push(Kind::Open(0), character, origin));
                }
                ')' | ']' | '}' => self.close(character, start)?,
                '"' | '\'' => self.literal(start, quoted_length(rest, character))?,
                'r' if rest[1..].trim_start_matches('#').starts_with('"') => {
                    self.literal(start, raw_length(rest))?;
                }
                '0'..='9' => self.literal(start, Some(number_length(rest)))?,
                _ if starts_word(character) => {
                    let raw = rest.strip_prefix("r#").filter(|name| name.starts_with(starts_word));
                    self.at = start + raw.map_or(word_length(rest), |name| 2 + word_length(name));
                    self.tokens.push_word(&content[start..self.at], self.origin(start..self.at));
                }
                char::REPLACEMENT_CHARACTER if self.text.damaged => return Err(self.damage(start)),
                _ => {
                    let origin = self.origin(start..self.at);
                    self.tokens.push_symbol(character, symbol_end == Some(start), origin);
                    symbol_end = Some(self.at);
                }
            }
        }
        if let Some(&open) = self.open.last() {
            let message = format!("this `{}` is never closed", self.tokens.list[open].text);
            return Err(Diagnostic::malformed(Place::at(open), message));
        }
        self.tokens.push(Kind::End, "", self.origin(self.at..self.at));
        Ok(())
    }

    fn origin(&self, bytes: Range<usize>) -> Origin {
        Origin::Text { text: self.tokens.texts.len(), bytes }
    }

    fn fault(&mut self, bytes: Range<usize>, message: impl Into<String>) -> Diagnostic {
        let token = self.tokens.push(Kind::Other, "", self.origin(bytes));
        Diagnostic::malformed(Place::at(token), message)
    }

    fn damage(&mut self, at: usize) -> Diagnostic {
        let bytes = at..at + char::REPLACEMENT_CHARACTER.len_utf8();
        self.fault(bytes, "this character is neither UTF-8 nor UTF-16")
            .help("save the file as UTF-8")
    }

    fn block_comment(&mut self, start: usize) -> Result<(), Diagnostic> {
        let bytes = self.text.content.as_bytes();
        let mut depth = 1;
        self.at = start + 2;
        while depth > 0 {
            let (change, length) = match bytes[self.at..] {
                [] => return Err(self.fault(start..start + 2, "this comment is never closed")),
                [b'/', b'*', ..] => (1, 2),
                [b'*', b'/', ..] => (-1, 2),
                _ => (0, 1),
            };
            depth += change;
            self.at += length;
        }
        Ok(())
    }

    fn close(&mut self, closer: char, start: usize) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else {
            return Err(self.fault(start..self.at, format!("this `{closer}` closes nothing")));
        };
        let opener = &self.tokens.list[open].text;
        if !matches!((opener.as_str(), closer), ("(", ')') | ("[", ']') | ("{", '}')) {
            let message = format!("this `{closer}` does not match the `{opener}` before it");
            return Err(self.fault(start..self.at, message).also(Place::at(open), "opened here"));
        }
        let close = self.tokens.push(Kind::Close, closer, self.origin(start..self.at));
        self.tokens.list[open].kind = Kind::Open(close);
        Ok(())
    }

    fn literal(&mut self, start: usize, length: Option<usize>) -> Result<(), Diagnostic> {
        let Some(length) = length else {
            return Err(self.fault(start..self.at, "this quote is never closed"));
        };
        self.at = start + length;
        let literal = &self.text.content[start..self.at];
        if let Some(at) = literal.find(char::REPLACEMENT_CHARACTER).filter(|_| self.text.damaged) {
            return Err(self.damage(start + at));
        }
        self.tokens.push_literal(literal, self.origin(start..self.at));
        Ok(())
    }
}

fn word_length(rest: &str) -> usize {
    rest.find(|character| !is_xid_continue(character)).unwrap_or(rest.len())
}

/// The length of the number at the start of `rest`, including a fraction as in `0.5`.
fn number_length(rest: &str) -> usize {
    let whole = word_length(rest);
    match rest.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word_length(&rest[whole + 1..]),
        _ => whole,
    }
}

fn quoted_length(rest: &str, quote: char) -> Option<usize> {
    let mut characters = rest.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => {
                characters.next();
            }
            (_, '\n') if quote == '\'' => return None,
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

fn raw_length(rest: &str) -> Option<usize> {
    let (hashes, body) = rest[1..].split_once('"')?;
    Some(body.find(&format!("\"{hashes}"))? + 2 * hashes.len() + 3)
}
