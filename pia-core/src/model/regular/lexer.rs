//! The tokens of a regular expression or a pattern.

use std::ops::Range;

use super::fault::{Fault, MAX_TRANSITIONS};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::text::Lexicon;

const OPERATORS: &str = "|*+?(){}[].";

pub(super) enum Token {
    OneOf(Set),
    Repeat { least: usize, most: Option<usize> },
    Or,
    Open,
    Close,
}

/// What reads one letter. `.` is the negated set without members.
pub(super) struct Set {
    pub(super) members: Vec<Member>,
    pub(super) is_negated: bool,
    pub(super) has_brackets: bool,
}

/// A pattern has only words.
pub(super) enum Member {
    Word(Word),
    Range(Word, Word),
    /// `\d` and its like, as a test for a spelling of one character.
    Class(fn(char) -> bool),
}

/// The text that stands for a letter.
pub(crate) struct Word {
    /// Without quotes and backslashes.
    pub(crate) text: String,
    /// Its characters in the expression.
    pub(crate) span: Range<usize>,
    pub(crate) quoted: bool,
}

impl Word {
    /// What to know, if the word is no letter but an operator elsewhere.
    pub(crate) fn habit(&self) -> Option<&'static str> {
        match self.text.as_str() {
            _ if self.quoted => None,
            "_" => Some("`.` is any letter"),
            "|" | "," => Some("white space separates letters, also in `[…]`"),
            text if text.starts_with('^') || text.ends_with('$') => {
                Some("the expression matches whole words without anchors")
            }
            _ => None,
        }
    }

    pub(crate) fn explained(&self, cause: String) -> String {
        match self.habit() {
            Some(habit) if !cause.ends_with('?') => format!("{cause}; {habit}"),
            _ => cause,
        }
    }
}

impl Set {
    /// Its letters in ascending order, given those of its members and those that `.` stands for.
    pub(super) fn select(
        &self,
        mut listed: Vec<Letter>,
        all: impl Iterator<Item = Letter>,
        meter: &mut Meter,
    ) -> Result<Vec<Letter>, GaveUp> {
        listed.sort_unstable();
        listed.dedup();
        if !self.is_negated {
            return Ok(listed);
        }
        let others: Vec<_> = all.filter(|letter| listed.binary_search(letter).is_err()).collect();
        meter.spend(listed.len() + others.len())?;
        Ok(others)
    }
}

/// How letters are written.
#[derive(Clone, Copy)]
pub(super) enum Dialect<'a> {
    /// Letters are written by name, as in a pattern.
    Names,
    /// Letters are written by spelling or name, with white space between them.
    Spellings,
    /// Every spelling is one character, so letters need no space between them.
    Characters(&'a Lexicon<'a>),
}

pub(super) struct Lexer<'a> {
    dialect: Dialect<'a>,
    text: Vec<char>,
    /// The number of characters that have been read.
    pub(super) at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(dialect: Dialect<'a>, text: &str) -> Lexer<'a> {
        Lexer { dialect, text: text.chars().collect(), at: 0 }
    }

    /// The next token, and the number of characters before it.
    pub(super) fn next(&mut self) -> Result<Option<(usize, Token)>, Fault> {
        let Some(character) = self.peek() else { return Ok(None) };
        let position = self.at;
        self.at += usize::from(OPERATORS.contains(character));
        let plain =
            |members, is_negated| Token::OneOf(Set { members, is_negated, has_brackets: false });
        let token = match character {
            '|' => Token::Or,
            '(' => Token::Open,
            ')' => Token::Close,
            '*' => Token::Repeat { least: 0, most: None },
            '+' => Token::Repeat { least: 1, most: None },
            '?' => Token::Repeat { least: 0, most: Some(1) },
            '{' => self.counts(position)?,
            '.' => plain(Vec::new(), true),
            '[' => Token::OneOf(self.brackets(position)?),
            ']' | '}' => {
                return Err(self.stray(position, &format!("this `{character}` closes nothing")));
            }
            _ => plain(vec![self.member()?], false),
        };
        // Some dialects read `a+?` as `(a+)?`, and others as `a+`.
        if matches!(token, Token::Repeat { .. }) && self.peek() == Some('?') {
            let cause = "a `?` after a repetition is ambiguous; leave it out, or write `(…)?`";
            return Err(Fault::at(self.at, cause));
        }
        Ok(Some((position, token)))
    }

    /// A fault in an operator that may have been meant as a spelling.
    pub(super) fn stray(&self, position: usize, cause: &str) -> Fault {
        match self.dialect {
            Dialect::Names => Fault::at(position, cause),
            _ => Fault::at(position, format!("{cause}; the letter is `\\{}`", self.text[position])),
        }
    }

    fn by_characters(&self) -> bool {
        matches!(self.dialect, Dialect::Characters(_))
    }

    /// The next character, after white space that spells no letter.
    fn peek(&mut self) -> Option<char> {
        loop {
            let character = *self.text.get(self.at)?;
            let spells =
                |lexicon: &Lexicon| lexicon.letter(character.encode_utf8(&mut [0; 4])).is_some();
            if !character.is_whitespace()
                || matches!(self.dialect, Dialect::Characters(lexicon) if spells(lexicon))
            {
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
    fn counts(&mut self, position: usize) -> Result<Token, Fault> {
        let malformed = || Fault::at(position, "expected `{n}`, `{n,}` or `{n,m}`");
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
            return Err(Fault::at(position, "the second count is below the first"));
        }
        Ok(Token::Repeat { least, most })
    }

    /// Reads what follows a `[`.
    fn brackets(&mut self, position: usize) -> Result<Set, Fault> {
        let is_negated = self.eat('^');
        if self.peek() == Some(']') {
            return Err(self.stray(position, "this `[` lists no letter"));
        }
        let mut members = Vec::new();
        while !self.eat(']') {
            if self.peek().is_none() {
                return Err(self.stray(position, "this `[` is never closed"));
            }
            if members.len() == MAX_TRANSITIONS {
                return Err(Fault::TooLarge { limit: MAX_TRANSITIONS, what: "transitions" });
            }
            let member = self.member()?;
            let dash = self.at;
            let is_range = self.by_characters()
                && self.eat('-')
                && self.peek().is_some_and(|next| next != ']');
            members.push(match member {
                Member::Word(first) if is_range => Member::Range(first, self.word()?),
                member => {
                    self.at = dash;
                    member
                }
            });
        }
        Ok(Set { members, is_negated, has_brackets: true })
    }

    /// Reads a word or a class.
    fn member(&mut self) -> Result<Member, Fault> {
        let class: fn(char) -> bool = match self.text[self.at..] {
            _ if matches!(self.dialect, Dialect::Names) => return self.word().map(Member::Word),
            ['\\', 'd', ..] => |character| character.is_ascii_digit(),
            ['\\', 'w', ..] => |character| character.is_alphanumeric() || character == '_',
            ['\\', 's', ..] => char::is_whitespace,
            _ => return self.word().map(Member::Word),
        };
        self.at += 2;
        Ok(Member::Class(class))
    }

    /// Its first character may be an operator, as it is inside `[…]`.
    fn word(&mut self) -> Result<Word, Fault> {
        let position = self.at;
        let quoted = self.text[self.at] == '\'';
        self.at += usize::from(quoted);
        let mut text = String::new();
        loop {
            let Some(mut character) = self.text.get(self.at).copied() else {
                if quoted {
                    return Err(Fault::at(position, "this quote is never closed"));
                }
                break;
            };
            let separate = self.by_characters() || character.is_whitespace();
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
                character = *escaped.ok_or_else(|| Fault::at(self.at - 1, cause))?;
                self.at += 1;
            }
            text.push(character);
        }
        Ok(Word { text, span: position..self.at, quoted })
    }
}
