//! From the compiler's tokens to the plain data that the core reads, and from its indices back.

use pia_core::syntax::macro_support::{Extent, Fragment, Identifier, Input, RustPath};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// The tokens of a call, by the indices that the core knows them by.
pub(crate) struct Originals(Vec<Original>);

/// One token of the input, as the compiler has it.
struct Original {
    span: Span,
    /// The token tree that starts here: the whole group for an opening delimiter, and `None` for a
    /// closing one.
    tree: Option<TokenTree>,
    /// The index after the tree.
    next: usize,
}

/// Walks the groups with a stack of its own, since the input can be of any depth.
pub(crate) fn flatten(stream: TokenStream) -> (Vec<Input>, Originals) {
    let mut input = Vec::new();
    let mut originals = Vec::<Original>::new();
    let mut trees = stream.into_iter();
    let mut outer = Vec::new();
    loop {
        let next = input.len() + 1;
        let Some(tree) = trees.next() else {
            let Some((rest, open, span)) = outer.pop() else {
                return (input, Originals(originals));
            };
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

impl Originals {
    /// The path of the library, which the wrappers put first.
    pub(crate) fn library(&self) -> TokenStream {
        self.trees(Extent { first: 0, last: 0 })
    }

    /// The spans of the first and the last token. Stable Rust cannot join them.
    pub(crate) fn spans(&self, extent: Extent) -> [Span; 2] {
        [extent.first, extent.last].map(|at| self.0.get(at).map_or(Span::call_site(), |it| it.span))
    }

    /// What could be a keyword in some edition becomes a raw identifier.
    pub(crate) fn ident(&self, name: &Identifier) -> Ident {
        let [_, span] = self.spans(name.extent);
        match name.text.bytes().all(|byte| byte.is_ascii_lowercase()) {
            true => Ident::new_raw(&name.text, span),
            false => Ident::new(&name.text, span),
        }
    }

    pub(crate) fn fragment(&self, fragment: &Fragment) -> TokenStream {
        let Some(text) = &fragment.text else { return self.trees(fragment.extent) };
        let [span, _] = self.spans(fragment.extent);
        let trees: TokenStream = text.parse().expect("the core passes on only Rust tokens");
        let at_the_path = |mut tree: TokenTree| {
            tree.set_span(span);
            tree
        };
        trees.into_iter().map(at_the_path).collect()
    }

    /// The path of an imported item, with its generic arguments.
    pub(crate) fn path(&self, path: &RustPath) -> TokenStream {
        let mut tokens = self.path_to(path, |item| item);
        tokens.extend(path.arguments.map(|extent| self.trees(extent)));
        tokens
    }

    /// The path of what stands beside an imported item, under the name that `rename` gives.
    pub(crate) fn path_to(&self, path: &RustPath, rename: impl Fn(Ident) -> Ident) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (index, &extent) in path.segments.iter().enumerate() {
            let [span, _] = self.spans(extent);
            if index > 0 || path.is_global {
                tokens.extend(quote_spanned!(span=> ::));
            }
            tokens.extend(self.trees(extent).into_iter().map(|tree| match tree {
                TokenTree::Ident(item) if index + 1 == path.segments.len() => rename(item).into(),
                // The lint `unused_qualifications` spares a path that a macro has had a part in.
                TokenTree::Ident(mut module) if module != "$crate" => {
                    module.set_span(Span::call_site().located_at(module.span()));
                    module.into()
                }
                tree => tree,
            }));
        }
        tokens
    }

    fn trees(&self, extent: Extent) -> TokenStream {
        let indices = std::iter::successors(Some(extent.first), |&at| Some(self.0.get(at)?.next));
        let indices = indices.take_while(|&at| at <= extent.last);
        indices.filter_map(|at| self.0.get(at)?.tree.clone()).collect()
    }
}
