//! The procedural part of the `pia!` and `fo2!` macros. Use them through `pebble-intervals`, whose
//! wrappers put the library's path before the input.
//!
//! `pia-core` does all the work on plain data. This crate turns the compiler's tokens into that, and
//! the result back into tokens with the user's spans.

use pia_core::syntax::bridge::{self, Expansion, Input, Splice};
use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// What `pia!` expands to.
#[proc_macro]
pub fn expand_pia(input: TokenStream) -> TokenStream {
    expand(input, true)
}

/// What `fo2!` expands to.
#[proc_macro]
pub fn expand_fo2(input: TokenStream) -> TokenStream {
    expand(input, false)
}

fn expand(stream: TokenStream, takes_automata: bool) -> TokenStream {
    let (input, originals) = flatten(stream);
    let Expansion { code, splices } = bridge::expand(&input, takes_automata);
    let splices: Vec<_> = splices.iter().map(|splice| tokens_of(splice, &originals)).collect();
    substitute(lex(&code), &splices).into_iter().collect()
}

/// One token of the input, as the compiler has it.
struct Original {
    span: Span,
    /// The start of a group has all of it, and its end has nothing.
    tree: Option<TokenTree>,
    /// The index after the tree.
    next: usize,
}

/// Walks the groups with a stack of its own, since the input can be of any depth.
fn flatten(stream: TokenStream) -> (Vec<Input>, Vec<Original>) {
    let mut input = Vec::new();
    let mut originals = Vec::<Original>::new();
    let mut trees = stream.into_iter();
    let mut outer = Vec::new();
    loop {
        let next = input.len() + 1;
        let Some(tree) = trees.next() else {
            let Some((rest, open, span)) = outer.pop() else { return (input, originals) };
            let group: &mut Original = &mut originals[open];
            trees = rest;
            group.next = next;
            input.push(Input::Close);
            originals.push(Original { span, tree: None, next });
            continue;
        };
        let (token, span) = match &tree {
            TokenTree::Ident(word) => (Input::Word(word.to_string()), word.span()),
            TokenTree::Literal(literal) => (Input::Literal(literal.to_string()), literal.span()),
            TokenTree::Punct(punct) => {
                (Input::Symbol(punct.as_char(), punct.spacing() == Spacing::Joint), punct.span())
            }
            TokenTree::Group(group) => {
                let rest = std::mem::replace(&mut trees, group.stream().into_iter());
                outer.push((rest, input.len(), group.span_close()));
                (Input::Open(delimiters(group)), group.span_open())
            }
        };
        input.push(token);
        originals.push(Original { span, tree: Some(tree), next });
    }
}

fn delimiters(group: &Group) -> Option<[char; 2]> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some(['(', ')']),
        Delimiter::Bracket => Some(['[', ']']),
        Delimiter::Brace => Some(['{', '}']),
        Delimiter::None => None,
    }
}

fn lex(code: &str) -> TokenStream {
    code.parse().expect("the generated code is made of Rust tokens")
}

fn tokens_of(splice: &Splice, originals: &[Original]) -> Vec<TokenTree> {
    let Some(code) = &splice.code else {
        let indices =
            std::iter::successors(Some(splice.first), |&at| Some(originals.get(at)?.next));
        let indices = indices.take_while(|&at| at <= splice.last);
        return indices.filter_map(|at| originals.get(at)?.tree.clone()).collect();
    };
    // rustc marks code from its first token to its last.
    let mut trees: Vec<TokenTree> = lex(code).into_iter().collect();
    for (distance, tree) in trees.iter_mut().rev().enumerate() {
        tree.set_span(originals[if distance == 0 { splice.last } else { splice.first }].span);
    }
    trees
}

/// Replaces each `$` and the number after it.
fn substitute(code: TokenStream, splices: &[Vec<TokenTree>]) -> Vec<TokenTree> {
    let mut trees = code.into_iter();
    let mut result = Vec::new();
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Punct(punct) if punct == '$' => {
                let index =
                    trees.next().and_then(|number| number.to_string().parse::<usize>().ok());
                result.extend_from_slice(&splices[index.expect("a number follows")]);
            }
            TokenTree::Group(group) => {
                let inside = substitute(group.stream(), splices).into_iter().collect();
                result.push(Group::new(group.delimiter(), inside).into());
            }
            tree => result.push(tree),
        }
    }
    result
}
