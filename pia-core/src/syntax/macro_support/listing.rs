//! A definition as its author wrote it, laid out anew, since a macro's input has no white space.

use crate::syntax::ast::Definition;
use crate::syntax::tokens::{Kind, Token, Tokens};

/// A listing ends once it has this many bytes: it is kept in the metadata of the user's crate.
const MAX_BYTES: usize = 20_000;

/// The definition with one line for each statement, with its doc comments and without other
/// attributes. No line has a line break in it, or starts with a code fence.
pub(super) fn of(definition: &Definition, tokens: &Tokens) -> Vec<String> {
    let list = &tokens.list;
    let keyword = definition.kind.keyword();
    let mut listing = Listing { line: keyword.to_owned(), ..Listing::default() };
    let mut previous = &list[definition.name.place.first - 1];
    let mut in_binder = false;
    let mut at = definition.name.place.first;
    while at < definition.end {
        if listing.bytes + listing.line.len() > MAX_BYTES {
            listing.end_line();
            listing.lines.push("…".to_owned());
            break;
        }
        let docs = &tokens.docs[tokens.docs.partition_point(|(token, _)| *token < at)..];
        for (_, doc) in docs.iter().take_while(|(token, _)| *token == at) {
            listing.doc(doc);
        }
        let token = &list[at];
        if sign(token) == "#" {
            let open = at + 1 + usize::from(sign(&list[at + 1]) == "!");
            at = tokens.after(open);
            if let [_, name, _, text, _] = &list[open..at]
                && name.text == "doc"
                && text.kind == Kind::Quoted
            {
                listing.doc(&text.text);
            }
            continue;
        }
        let is_bar = sign(token) == "|";
        let opens_binder = is_bar && !in_binder && matches!(sign(previous), "forall" | "exists");
        let binds = opens_binder || in_binder && (is_bar || sign(previous) == "|");
        in_binder = opens_binder || in_binder && !is_bar;
        listing.token(token, binds || touch(previous, token));
        previous = token;
        at += 1;
    }
    listing.end_line();
    listing.lines
}

/// The text of a token that is no literal.
fn sign(token: &Token) -> &str {
    if token.kind == Kind::Quoted { "" } else { &token.text }
}

fn touch(left: &Token, right: &Token) -> bool {
    match (sign(left), sign(right)) {
        ("(" | "[" | "!" | "." | "..", _) | (_, ")" | "]" | "," | ";" | ":" | ".") => true,
        (word, "..") => word != "in",
        ("each", "(") => false,
        (_, "(" | "[") => left.kind != Kind::Symbol,
        _ => false,
    }
}

#[derive(Default)]
struct Listing {
    lines: Vec<String>,
    /// The total length of `lines`, in bytes.
    bytes: usize,
    line: String,
    in_block: bool,
}

impl Listing {
    fn token(&mut self, token: &Token, touches: bool) {
        if sign(token) == "}" {
            self.in_block = false;
        }
        if !touches && !self.line.is_empty() {
            self.line.push(' ');
        }
        self.line += &match (token.kind, token.text.parse::<char>()) {
            (Kind::Quoted, Ok(character)) => format!("{character:?}"),
            (Kind::Quoted, Err(_)) => format!("{:?}", token.text),
            (Kind::RawWord, _) => format!("r#{}", token.text),
            _ => token.text.clone(),
        };
        if matches!(sign(token), ";" | "{") {
            self.end_line();
            self.in_block |= token.text == "{";
        }
    }

    fn doc(&mut self, text: &str) {
        self.end_line();
        for line in text.split(['\n', '\r']) {
            self.line = format!("/// {}", line.trim());
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        if !self.line.is_empty() {
            let indent = if self.in_block { "    " } else { "" };
            self.bytes += self.line.len();
            self.lines.push(format!("{indent}{}", self.line.trim_end()));
            self.line.clear();
        }
    }
}
