//! From a macro's token trees to tokens, and back for what is passed on to Rust.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree, token_stream};

use super::{Kind, Origin, Place, Tokens};

impl Tokens {
    pub(in crate::syntax) fn of_trees(trees: token_stream::IntoIter) -> Tokens {
        let origin = |span, trees| Origin::Rust { first: span, last: span, trees };
        let mut tokens = Tokens::default();
        let (mut stack, mut touching) = (vec![(trees, None)], false);
        while let Some((trees, opened)) = stack.last_mut() {
            let Some(tree) = trees.next() else {
                if let Some::<(usize, char, Span)>((open, closer, span)) = *opened {
                    let close = tokens.push(Kind::Close, closer, origin(span, Vec::new()));
                    tokens.list[open].kind = Kind::Open(close);
                }
                stack.pop();
                continue;
            };
            let whole = origin(tree.span(), vec![tree.clone()]);
            match &tree {
                TokenTree::Ident(word) => tokens.push_word(&word.to_string(), whole),
                TokenTree::Literal(literal) => tokens.push_literal(&literal.to_string(), whole),
                TokenTree::Punct(punct) => tokens.push_symbol(punct.as_char(), touching, whole),
                TokenTree::Group(group) => {
                    let opened = delimiters(group).map(|(opener, closer)| {
                        let open = origin(group.span_open(), vec![tree.clone()]);
                        (tokens.push(Kind::Open(0), opener, open), closer, group.span_close())
                    });
                    stack.push((group.stream().into_iter(), opened));
                }
            }
            touching = matches!(tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        }
        tokens.push(Kind::End, "", origin(Span::call_site(), Vec::new()));
        tokens
    }

    /// The spans at both ends of a place. A place in an included file has that of its path.
    pub(in crate::syntax) fn spans(&self, place: Place) -> (Span, Span) {
        match (&self.list[place.first].origin, &self.list[place.last].origin) {
            (Origin::Rust { first, .. }, Origin::Rust { last, .. }) => (*first, *last),
            (Origin::Text { text, .. }, _) | (_, Origin::Text { text, .. }) => {
                let nowhere = (Span::call_site(), Span::call_site());
                self.texts[*text].1.map_or(nowhere, |path| self.spans(path))
            }
        }
    }

    /// The tokens of a place whose delimiters are balanced; `None` if Rust has no such tokens.
    pub(in crate::syntax) fn stream(&self, place: Place) -> Option<TokenStream> {
        if let Some((text, bytes)) = self.in_text(place) {
            return text.content[bytes].parse().ok();
        }
        let (mut stream, mut at) = (TokenStream::new(), place.first);
        while at <= place.last {
            if let Origin::Rust { trees, .. } = &self.list[at].origin {
                stream.extend(trees.iter().cloned());
            }
            at = self.after(at);
        }
        Some(stream)
    }

    /// The index after a token, or after the group that it opens.
    pub(in crate::syntax) fn after(&self, index: usize) -> usize {
        if let Kind::Open(close) = self.list[index].kind { close + 1 } else { index + 1 }
    }
}

/// The invisible group around a `macro_rules!` fragment counts as parentheses where it has an
/// operator that could bind to the outside: `$a && b` must not split an `$a` that is `c || d`.
fn delimiters(group: &Group) -> Option<(char, char)> {
    let connects = |tree| matches!(tree, TokenTree::Punct(punct) if "&|".contains(punct.as_char()));
    match group.delimiter() {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::None => group.stream().into_iter().any(connects).then_some(('(', ')')),
    }
}
