//! The tokens of a regular expression.

use super::CombineError;
use crate::base::budget::Meter;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::text::Lexicon;

const OPERATORS: &str = "|*+?(){}[].";

pub(super) enum Token {
    OneOf(Vec<Letter>),
    Repeat { least: usize, most: Option<usize> },
    Or,
    Open,
    Close,
}

pub(super) struct Lexer<'a> {
    alphabet: &'a Alphabet,
    lexicon: Lexicon<'a>,
    /// Whether every spelling is one character, so that letters need no space between them.
    by_characters: bool,
    text: Vec<char>,
    at: usize,
}

fn fault(position: usize, cause: impl Into<String>) -> CombineError {
    CombineError::Pattern { position, cause: cause.into() }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, pattern: &str) -> Lexer<'a> {
        Lexer {
            alphabet,
            lexicon: Lexicon::new(alphabet),
            by_characters: alphabet.spelled_by_characters(),
            text: pattern.chars().collect(),
            at: 0,
        }
    }

    /// The next token, and the number of characters before it.
    pub(super) fn next(
        &mut self,
        meter: &mut Meter,
    ) -> Result<Option<(usize, Token)>, CombineError> {
        let Some(character) = self.peek() else { return Ok(None) };
        let position = self.at;
        self.at += usize::from(OPERATORS.contains(character));
        let token = match character {
            '|' => Token::Or,
            '(' => Token::Open,
            ')' => Token::Close,
            '*' => Token::Repeat { least: 0, most: None },
            '+' => Token::Repeat { least: 1, most: None },
            '?' => Token::Repeat { least: 0, most: Some(1) },
            '{' => self.counts(position)?,
            '.' => Token::OneOf(self.alphabet.indices().collect()),
            '[' => Token::OneOf(self.class(position, meter)?),
            ']' | '}' => {
                let cause =
                    format!("this `{character}` closes nothing; the letter is `\\{character}`");
                return Err(fault(position, cause));
            }
            _ => Token::OneOf(vec![self.letter()?]),
        };
        // Some dialects read `a+?` as `(a+)?`, and others as `a+`.
        if matches!(token, Token::Repeat { .. }) && self.peek() == Some('?') {
            let cause = "a `?` after a repetition is ambiguous; leave it out, or write `(…)?`";
            return Err(fault(self.at, cause));
        }
        meter.spend(4 + self.at - position)?;
        Ok(Some((position, token)))
    }

    /// The next character, after white space that spells no letter.
    fn peek(&mut self) -> Option<char> {
        loop {
            let character = *self.text.get(self.at)?;
            let spells = || self.lexicon.letter(character.encode_utf8(&mut [0; 4])).is_some();
            if !character.is_whitespace() || self.by_characters && spells() {
                return Some(character);
            }
            self.at += 1;
        }
    }

    fn eat(&mut self, character: char) -> bool {
        let found = self.peek() == Some(character);
        self.at += usize::from(found);
        found
    }

    /// Reads what follows a `{`.
    fn counts(&mut self, position: usize) -> Result<Token, CombineError> {
        let malformed = || fault(position, "expected `{n}`, `{n,}` or `{n,m}`");
        let length = self.text[self.at..].iter().position(|&c| c == '}').ok_or_else(malformed)?;
        let inside: String = self.text[self.at..self.at + length].iter().collect();
        self.at += length + 1;
        let number = |text: &str| match text.trim() {
            digits if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                // A count that does not fit passes every size limit anyway.
                Ok(digits.parse().unwrap_or(usize::MAX))
            }
            _ => Err(malformed()),
        };
        let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
        let least = number(least)?;
        let most = Some(most).filter(|text| !text.trim().is_empty()).map(number).transpose()?;
        if most.is_some_and(|most| most < least) {
            return Err(fault(position, "the second count is below the first"));
        }
        Ok(Token::Repeat { least, most })
    }

    /// Reads what follows a `[`.
    fn class(&mut self, position: usize, meter: &mut Meter) -> Result<Vec<Letter>, CombineError> {
        let negated = self.eat('^');
        meter.spend(self.alphabet.len())?;
        let mut listed = vec![false; self.alphabet.len()];
        if self.peek() == Some(']') {
            return Err(fault(position, "this `[` lists no letter; the letter is `\\[`"));
        }
        while !self.eat(']') {
            if self.peek().is_none() {
                return Err(fault(position, "this `[` is never closed; the letter is `\\[`"));
            }
            let start = self.at;
            let first = self.letter()?;
            listed[first.index()] = true;
            let dash = self.at;
            if self.by_characters && self.eat('-') && self.peek().is_some_and(|next| next != ']') {
                meter.spend(self.alphabet.len())?;
                let alphabet = self.alphabet;
                let range = alphabet.spelling_at(first)..=alphabet.spelling_at(self.letter()?);
                if range.is_empty() {
                    return Err(fault(start, "this range runs backwards"));
                }
                let inside =
                    alphabet.indices().filter(|&l| range.contains(&alphabet.spelling_at(l)));
                inside.for_each(|letter| listed[letter.index()] = true);
            } else {
                self.at = dash;
            }
        }
        Ok(self.alphabet.indices().filter(|letter| listed[letter.index()] != negated).collect())
    }

    /// Reads a letter. Its first character may be an operator, as it is inside `[…]`.
    fn letter(&mut self) -> Result<Letter, CombineError> {
        let position = self.at;
        let quoted = self.text[self.at] == '\'';
        self.at += usize::from(quoted);
        let mut text = String::new();
        loop {
            let Some(mut character) = self.text.get(self.at).copied() else {
                if quoted {
                    return Err(fault(position, "this quote is never closed"));
                }
                break;
            };
            let separate = self.by_characters || character.is_whitespace();
            if !quoted && !text.is_empty() && (separate || OPERATORS.contains(character)) {
                break;
            }
            self.at += 1;
            if quoted && character == '\'' {
                break;
            }
            if character == '\\' {
                let escaped = self.text.get(self.at).filter(|next| !next.is_alphanumeric());
                let cause = "a `\\` must stand before punctuation or white space";
                character = *escaped.ok_or_else(|| fault(self.at - 1, cause))?;
                self.at += 1;
            }
            text.push(character);
        }
        self.lexicon.letter(&text).ok_or_else(|| fault(position, self.unknown(&text)))
    }

    fn unknown(&self, text: &str) -> String {
        let cause = self.lexicon.no_letter(text);
        match text {
            "^" | "$" => cause + "; the expression matches whole words without anchors",
            _ => cause,
        }
    }
}
