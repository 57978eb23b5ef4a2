//! From the input of a macro to tokens.

use super::{Kind, Origin, Tokens};
use crate::syntax::place::Place;

/// One token of a macro call. The first is the path of the library.
#[derive(Debug)]
pub enum Input {
    /// An identifier or a keyword, with its `r#`.
    Word(String),
    /// A literal, as it is written.
    Literal(String),
    /// Punctuation, and whether more touches it on the right.
    Symbol(char, bool),
    /// The start of a group, with its delimiters unless it is invisible.
    Open(Option<[char; 2]>),
    /// The end of a group.
    Close,
}

impl Tokens {
    /// Leaves out the first of the input, which is the path of the library.
    pub(in crate::syntax) fn of_input(input: &[Input]) -> Tokens {
        let mut tokens = Tokens::default();
        let mut open = Vec::new();
        let grouping = grouping(input);
        for (index, token) in input.iter().enumerate().skip(1) {
            let origin = Origin::Input { first: index, last: index };
            match token {
                Input::Word(word) => tokens.push_word(word, origin),
                Input::Literal(literal) => tokens.push_literal(literal, origin),
                Input::Symbol(symbol, _) => {
                    let touching = matches!(input[index - 1], Input::Symbol(_, true));
                    tokens.push_symbol(*symbol, touching, origin);
                }
                Input::Open(delimiters) => {
                    let delimiters = delimiters.or(grouping[index].then_some(['(', ')']));
                    open.push(delimiters.map(|[opener, closer]| {
                        (tokens.push(Kind::Open(0), opener, origin), closer)
                    }));
                }
                Input::Close => {
                    if let Some((opener, closer)) = open.pop().flatten() {
                        tokens.list[opener].kind =
                            Kind::Open(tokens.push(Kind::Close, closer, origin));
                    }
                }
            }
        }
        tokens.push(Kind::End, "", Origin::Input { first: 0, last: 0 });
        tokens
    }

    /// The indices in the input at both ends of a place. A place in an included file has those of
    /// its path.
    pub(in crate::syntax) fn in_input(&self, place: Place) -> (usize, usize) {
        match (&self.list[place.first].origin, &self.list[place.last].origin) {
            (Origin::Input { first, .. }, Origin::Input { last, .. }) => (*first, *last),
            (Origin::Text { text, .. }, _) | (_, Origin::Text { text, .. }) => {
                self.texts[*text].1.map_or((0, 0), |path| self.in_input(path))
            }
        }
    }
}

/// For each token, whether it opens a group with an operator that could bind to the outside. The
/// invisible group around a `macro_rules!` fragment then counts as parentheses: `$a && b` must not
/// split an `$a` that is `c || d`. A whole `let` statement is no operand.
fn grouping(input: &[Input]) -> Vec<bool> {
    let mut grouping = vec![false; input.len()];
    let mut open = Vec::new();
    for (index, token) in input.iter().enumerate() {
        match (token, open.last()) {
            (Input::Open(_), _) => open.push(index),
            (Input::Close, _) => {
                open.pop();
            }
            (Input::Symbol('&' | '|', _), Some(&group)) => {
                grouping[group] = !matches!(&input[group + 1], Input::Word(word) if word == "let");
            }
            _ => {}
        }
    }
    grouping
}
