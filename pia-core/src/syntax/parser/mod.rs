//! From tokens to the syntax tree.
//!
//! No word is reserved: a keyword is one only where the next token shows that it is no name. After
//! an error the parser goes on at the next statement, so that one pass finds all of them.

mod assertion;
mod attribute;
mod automaton;
mod comparison;
mod formula;
mod import;
mod include;
mod item;
mod machine;
mod sentence;

#[cfg(all(feature = "declare", feature = "parse"))]
pub(super) use include::is_declare;

use super::ast::{File, Name};
use super::diagnostic::{Diagnostic, Diagnostics, shown};
use super::place::Place;
use super::tokens::{Kind, Text, Token, Tokens};

/// Reads the file at a path that an `include` names.
pub(super) type Loader<'a> = &'a mut dyn FnMut(&str) -> Result<Text, String>;

/// Marks a failure whose error has already been added to the diagnostics.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// The kind of statement that a block holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Items,
    Automaton,
    Formula,
}

impl Block {
    /// The keywords that can start a statement of this block.
    fn keywords(self) -> &'static [&'static str] {
        match self {
            Block::Items => &[
                "alphabet",
                "extern",
                "automaton",
                "formula",
                "machine",
                "let",
                "assert",
                "fixtures",
                "include",
                "use",
            ],
            Block::Automaton => &["pebbles", "states", "start", "accept"],
            Block::Formula => &["rule", "let", "set", "use"],
        }
    }
}

struct Parser<'a> {
    tokens: &'a mut Tokens,
    at: usize,
    block: Block,
    loader: Option<Loader<'a>>,
    file: File,
    found: &'a mut Diagnostics,
}

/// Parses from the first token on. Without a loader, `include` is an error.
pub(super) fn parse<'a>(
    tokens: &'a mut Tokens,
    loader: Option<Loader<'a>>,
    found: &'a mut Diagnostics,
) -> File {
    parse_from(0, tokens, loader, found)
}

/// Parses the text that begins at the token `at`.
pub(super) fn parse_from<'a>(
    at: usize,
    tokens: &'a mut Tokens,
    loader: Option<Loader<'a>>,
    found: &'a mut Diagnostics,
) -> File {
    let file = File::default();
    let mut parser = Parser { tokens, at, block: Block::Items, loader, file, found };
    parser.items(Default::default());
    parser.file
}

/// Parses a whole file, which may be a Declare model.
#[cfg(feature = "parse")]
pub(super) fn parse_text(text: Text, tokens: &mut Tokens, found: &mut Diagnostics) -> File {
    let file = File::default();
    let mut parser = Parser { tokens, at: 0, block: Block::Items, loader: None, file, found };
    parser.text(text, None, Default::default());
    parser.file
}

impl Parser<'_> {
    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens.list[(self.at + distance).min(self.tokens.list.len() - 1)]
    }

    /// The text of a keyword, symbol or delimiter; empty for other tokens.
    fn sign(&self, distance: usize) -> &str {
        let token = self.ahead(distance);
        match token.kind {
            Kind::Word | Kind::Symbol | Kind::Open(_) | Kind::Close => &token.text,
            _ => "",
        }
    }

    fn is(&self, sign: &str) -> bool {
        self.sign(0) == sign
    }

    fn is_name(&self, distance: usize) -> bool {
        matches!(self.ahead(distance).kind, Kind::Word | Kind::RawWord | Kind::Quoted)
    }

    fn is_label(&self, distance: usize) -> bool {
        self.is_name(distance) || self.ahead(distance).kind == Kind::Number
    }

    /// Whether the enclosing delimiters, or the input, end here.
    fn at_end(&self) -> bool {
        matches!(self.ahead(0).kind, Kind::Close | Kind::End)
    }

    fn here(&self) -> Place {
        Place::at(self.at)
    }

    fn previous(&self) -> Place {
        Place::at(self.at.saturating_sub(1))
    }

    fn eat(&mut self, sign: &str) -> bool {
        let present = self.is(sign);
        self.at += usize::from(present);
        present
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { self.fail(self.expected(&format!("`{sign}`"))) }
    }

    /// Takes `sign`. One of `typos` in its place is reported and accepted.
    fn expect_or_typo(&mut self, sign: &str, typos: &[&str]) -> Parsed<()> {
        if !typos.contains(&self.sign(0)) {
            return self.expect(sign);
        }
        self.take_typo(sign);
        Ok(())
    }

    /// Reports the next token as a typo for `sign`, and takes it.
    fn take_typo(&mut self, sign: &str) {
        let error = self.expected(&format!("`{sign}`"));
        self.found.push(error.help(format!("write `{sign}` here")));
        self.at += 1;
    }

    fn take(&mut self) -> Name {
        let token = self.ahead(0);
        let quoted = token.kind == Kind::Quoted;
        let name = Name { text: token.text.clone(), place: self.here(), quoted };
        self.at += 1;
        name
    }

    /// If a Rust path follows, reports it and skips all but its last name.
    fn refuse_path(&mut self) {
        let start = self.here();
        self.eat("::");
        while self.is_name(0) && self.sign(1) == "::" {
            self.at += 2;
        }
        if self.at > start.first {
            let error = Diagnostic::malformed(start.to(self.previous()), "a name cannot be a path");
            let note = "an `extern alphabet` names an enum that `use` has brought into scope";
            self.found.push(error.note(note).help("write only the last part"));
        }
    }

    fn name(&mut self, what: &str) -> Parsed<Name> {
        self.refuse_path();
        if !self.is_name(0) {
            return self.fail(self.expected(what));
        }
        if self.ahead(0).text.is_empty() {
            return self
                .fail(Diagnostic::malformed(self.here(), format!("{what} cannot be empty")));
        }
        Ok(self.take())
    }

    /// The name of a state, a pebble or a rule, which may be a number.
    fn label(&mut self, what: &str) -> Parsed<Name> {
        if self.ahead(0).kind == Kind::Number { Ok(self.take()) } else { self.name(what) }
    }

    fn number(&mut self) -> Parsed<u64> {
        if self.ahead(0).kind != Kind::Number {
            return self.fail(self.expected("a whole number"));
        }
        let number = self.take();
        number.text.parse().or_else(|_| {
            let message = format!("this number is not between 0 and {}", u64::MAX);
            self.fail(Diagnostic::malformed(number.place, message))
        })
    }

    /// Elements with commas between them, up to and with `closer`.
    fn list<T>(
        &mut self,
        closer: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(closer) {
            elements.push(element(self)?);
            if !self.eat(",") && !self.is(closer) {
                return self.fail(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(elements)
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.found.push(error);
        Err(Reported)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, .. } = self.ahead(0);
        let found = match kind {
            Kind::End => {
                return Diagnostic::malformed(
                    self.previous(),
                    format!("expected {what} after this"),
                );
            }
            Kind::Quoted => format!("`\"{}\"`", shown(text)),
            // The character is escaped because it may be invisible.
            Kind::Symbol if !text.is_ascii() => format!("`{}`", text.escape_debug()),
            _ => format!("`{}`", shown(text)),
        };
        let error = Diagnostic::malformed(self.here(), format!("expected {what}, found {found}"));
        match (kind, text.chars().next()) {
            (Kind::Other, Some('\'')) => {
                error.help("single quotes hold one character; a longer text takes double quotes")
            }
            (Kind::Other, Some('"')) => error.help("a backslash in a text is written `\\\\`"),
            (Kind::Symbol, Some('“' | '”' | '„' | '‘' | '’')) => {
                error.help("write straight quotes: `\"` or `'`")
            }
            _ => error,
        }
    }

    fn starts_statement(&self) -> bool {
        self.block.keywords().contains(&self.sign(0)) && self.is_label(1)
            || self.is("#") && self.sign(1) == "["
            || self.block == Block::Items && self.is("pub")
            || self.block == Block::Automaton && self.is_label(0) && self.sign(1) == "->"
    }

    /// Ends a statement. `instead` is what else could have come.
    fn semicolon(&mut self, instead: &str) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if !self.at_end() && !self.starts_statement() {
            let or = if instead.is_empty() { "" } else { " or " };
            return self.fail(self.expected(&format!("{instead}{or}`;`")));
        }
        self.found.push(Diagnostic::malformed(self.previous(), "expected `;` after this"));
        Ok(())
    }

    /// Parses statements up to the end of the block, and skips the rest of each that fails.
    fn statements(&mut self, block: Block, mut statement: impl FnMut(&mut Self) -> Parsed<()>) {
        let outer = std::mem::replace(&mut self.block, block);
        while !self.at_end() {
            let start = self.at;
            if self.eat(";") || statement(self).is_ok() {
                continue;
            }
            self.leave_groups(start);
            while !self.at_end() && (self.at == start || !self.starts_statement()) {
                let last = self.is(";") || block == Block::Items && self.is("{");
                self.at = self.tokens.after(self.at);
                if last {
                    break;
                }
            }
        }
        self.block = outer;
    }

    /// Skips to the end of every group that has been entered since the token `start`.
    fn leave_groups(&mut self, start: usize) {
        let reached = std::mem::replace(&mut self.at, start);
        while self.at < reached {
            self.at = self.tokens.after(self.at);
        }
    }
}
