//! The user's names, attributes and visibility as Rust code.

use super::Context;
use crate::syntax::ast::{Attribute, Head, Name};
use crate::syntax::bridge::Splice;
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::tokens::{Kind, Place, Token};
use crate::words::identifier::is_identifier;

impl Context<'_> {
    /// Code that rustc takes to stand at the place.
    pub(super) fn at(&mut self, place: Place, code: String) -> String {
        self.splice(place, Some(code))
    }

    fn splice(&mut self, place: Place, code: Option<String>) -> String {
        let (first, last) = self.tokens.in_input(place);
        self.splices.push(Splice { first, last, code });
        format!(" ${} ", self.splices.len() - 1)
    }

    /// The user's own tokens, unless they are from a file and Rust would not take them.
    fn copy(&mut self, place: Place) -> Option<String> {
        let Some((text, whole)) = self.tokens.in_text(place) else {
            return Some(self.splice(place, None));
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
        // Token by token, because a file may have kinds of white space that Rust refuses.
        let (mut code, mut end) = (String::new(), whole.start);
        for index in place.first..=place.last {
            let (_, bytes) = self.tokens.in_text(Place::at(index))?;
            code += if bytes.start > end { " " } else { "" };
            end = bytes.end;
            code += &text.content[bytes];
        }
        Some(self.at(place, code))
    }

    pub(super) fn identifier(&mut self, name: &Name) -> Option<String> {
        self.try_identifier(name).or_else(|| {
            let message = format!("`{}` cannot be a name in Rust", shown(&name.text));
            let help = "choose an identifier; a letter can have any spelling: `Name = \"text\"`";
            self.found.push(Diagnostic::malformed(name.place, message).help(help));
            None
        })
    }

    /// What could be a keyword in some edition becomes a raw identifier.
    pub(super) fn try_identifier(&mut self, name: &Name) -> Option<String> {
        let text = name.text.as_str();
        let prefix = if text.bytes().all(|byte| byte.is_ascii_lowercase()) { "r#" } else { "" };
        (is_identifier(text) && !matches!(text, "self" | "Self" | "super" | "crate"))
            .then(|| self.at(name.place, format!("{prefix}{text}")))
    }

    /// The attributes and the visibility, with `summary` as the documentation if there is none.
    pub(super) fn head(&mut self, head: &Head, summary: &str) -> String {
        let (mut code, mut is_documented) = (String::new(), false);
        for attribute in &head.attributes {
            let inside = match attribute {
                Attribute::Doc(text) => {
                    is_documented = true;
                    Some(format!("doc = {text:?}"))
                }
                Attribute::Other(place) => {
                    let tokens = &self.tokens.list[place.first..];
                    is_documented |= tokens[0].text == "doc" && tokens[1].text == "=";
                    self.copy(*place)
                }
                Attribute::Lints(level, lints) => {
                    let lints: String =
                        lints.iter().filter_map(|&lint| Some(self.copy(lint)? + ",")).collect();
                    self.copy(*level).map(|level| format!("{level}({lints})"))
                }
            };
            code.extend(inside.map(|inside| format!("#[{inside}]")));
        }
        if !is_documented {
            code += &format!("#[doc = {summary:?}]");
        }
        code + &head.visibility.and_then(|place| self.copy(place)).unwrap_or_default()
    }

    /// The `cfg` attributes, which everything that is generated for the item needs too.
    pub(super) fn conditions(&mut self, head: &Head) -> String {
        self.named(head, "cfg")
            .into_iter()
            .filter_map(|place| Some(format!("#[{}]", self.copy(place)?)))
            .collect()
    }

    /// Whether the user's attributes derive a trait of this name.
    pub(super) fn derives(&self, head: &Head, name: &str) -> bool {
        [self.named(head, "derive"), self.named(head, "cfg_attr")].concat().iter().any(|place| {
            let tokens = &self.tokens.list[place.first..=place.last];
            tokens.iter().any(|token| token.kind == Kind::Word && token.text == name)
        })
    }

    fn named(&self, head: &Head, name: &str) -> Vec<Place> {
        let named = head.attributes.iter().filter_map(|attribute| match attribute {
            Attribute::Other(place) if self.tokens.list[place.first].text == name => Some(*place),
            _ => None,
        });
        named.collect()
    }
}
