//! The user's names, attributes and visibility, checked so that they make Rust tokens.

use rustc_hash::FxHashSet;

use super::converter::Converter;
use super::data::{Extent, Fragment, Identifier, RustAttribute, RustPath, Signature};
use crate::syntax::ast::{Attribute, Head, Name, Path};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::place::Place;
use crate::syntax::tokens::{Kind, Token, Tokens};
use crate::words::identifier::is_identifier;

pub(super) fn extent(place: Place, tokens: &Tokens) -> Extent {
    let (first, last) = tokens.in_input(place);
    Extent { first, last }
}

pub(super) fn path(path: &Path, tokens: &Tokens) -> RustPath {
    RustPath {
        is_global: path.is_global,
        segments: path.segments.iter().map(|&place| extent(place, tokens)).collect(),
        arguments: path.arguments.map(|place| extent(place, tokens)),
    }
}

fn is_rust_name(text: &str) -> bool {
    is_identifier(text) && !matches!(text, "self" | "Self" | "super" | "crate")
}

impl Converter<'_> {
    /// The signature of an item. If Rust cannot declare the name, this reports an error and returns
    /// `None`.
    pub(super) fn signature(&mut self, head: &Head, name: &Name) -> Option<Signature> {
        let Some(identifier) = self.identifier(name) else {
            let message = format!("`{}` cannot be a name in Rust", shown(&name.text));
            let help = "choose an identifier; a letter can have any spelling: `Name = \"text\"`";
            self.found.push(Diagnostic::malformed(name.place, message).help(help));
            return None;
        };
        Some(Signature {
            attributes: head.attributes.iter().filter_map(|each| self.attribute(each)).collect(),
            visibility: head.visibility.and_then(|place| self.fragment(place)),
            name: identifier,
            is_included: self.tokens.in_text(name.place).is_some(),
        })
    }

    /// A file's letter may have any name, such as `ER triage`. Its variant is then `ERTriage`, with
    /// a number if that is `taken`.
    pub(super) fn variant(&self, name: &Name, taken: &mut FxHashSet<String>) -> Name {
        let mut text = name.text.clone();
        if !is_rust_name(&text) && self.tokens.in_text(name.place).is_some() {
            let mut stem = String::new();
            for word in text.split(|c| !unicode_ident::is_xid_continue(c)) {
                let mut characters = word.chars();
                stem.extend(
                    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters),
                );
            }
            text = if is_rust_name(&stem) { stem } else { format!("Letter{stem}") };
            while !taken.insert(text.clone()) {
                text = format!("{text}{}", taken.len());
            }
        }
        Name { text, place: name.place, quoted: name.quoted }
    }

    pub(super) fn identifier(&self, name: &Name) -> Option<Identifier> {
        let text = name.text.as_str();
        is_rust_name(text)
            .then(|| Identifier { text: text.to_owned(), extent: extent(name.place, self.tokens) })
    }

    fn attribute(&mut self, attribute: &Attribute) -> Option<RustAttribute> {
        Some(match attribute {
            Attribute::Doc(text) => RustAttribute::Doc(text.clone()),
            Attribute::Other(place) => RustAttribute::Other(self.fragment(*place)?),
            Attribute::Lints(level, lints) => RustAttribute::Lints(
                self.fragment(*level)?,
                lints.iter().filter_map(|&lint| self.fragment(lint)).collect(),
            ),
        })
    }

    /// The user's own tokens, unless they are from a file and Rust would not take them.
    fn fragment(&mut self, place: Place) -> Option<Fragment> {
        let extent = extent(place, self.tokens);
        let Some((text, whole)) = self.tokens.in_text(place) else {
            return Some(Fragment { extent, text: None });
        };
        let is_foreign = |token: &Token| match token.kind {
            Kind::Symbol => {
                !token.text.chars().all(|symbol| "!#$%&*+,-./:;<=>?@^|~".contains(symbol))
            }
            kind => kind == Kind::Other,
        };
        if self.tokens.list[place.first..=place.last].iter().any(is_foreign) {
            self.found.push(Diagnostic::malformed(place, "this cannot be passed on to Rust"));
            return None;
        }
        // The text is copied token by token, because a file may have kinds of white space that Rust
        // refuses.
        let mut code = String::new();
        let mut end = whole.start;
        for index in place.first..=place.last {
            let (_, bytes) = self.tokens.in_text(Place::at(index))?;
            code += if bytes.start > end { " " } else { "" };
            end = bytes.end;
            code += &text.content[bytes];
        }
        Some(Fragment { extent, text: Some(code) })
    }
}
