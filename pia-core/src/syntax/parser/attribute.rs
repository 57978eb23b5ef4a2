//! Attributes and visibility. Ours are read here; the others are kept for Rust.

use super::{Parsed, Parser};
use crate::base::wording::nearest;
use crate::syntax::ast::{Attribute, Head, Settings};
use crate::syntax::diagnostic::{Diagnostic, Level, Levels, Lint};
use crate::syntax::place::Place;
use crate::syntax::tokens::Kind;
use crate::words::roles::Role;

const ROLES: [(&str, Role); 2] = [("keyless", Role::Keyless), ("resets", Role::Reset)];

impl Parser<'_> {
    /// Reads `#![…]` into the settings of the enclosing block.
    pub(super) fn inner_attributes(&mut self, settings: &mut Settings) {
        while self.is("#") && self.sign(1) == "!" && self.sign(2) == "[" {
            self.at += 2;
            let mut head = Head { settings: *settings, ..Head::default() };
            self.attribute(&mut head);
            self.refuse_foreign(&head, "the whole block");
            *settings = head.settings;
        }
    }

    /// Reads the attributes that follow, on top of `head`.
    pub(super) fn attributes(&mut self, mut head: Head) -> Head {
        loop {
            let docs = &self.tokens.docs;
            let docs = &docs[docs.partition_point(|(token, _)| *token < self.at)..];
            let here = docs.iter().take_while(|(token, _)| *token == self.at);
            head.attributes.extend(here.map(|(_, doc)| Attribute::Doc(doc.clone())));
            if !(self.is("#") && self.sign(1) == "[") {
                return head;
            }
            self.at += 1;
            self.attribute(&mut head);
        }
    }

    /// The attributes of a statement, which is no Rust item and has no search of its own.
    pub(super) fn levels(&mut self, levels: Levels) -> Levels {
        let start = self.here();
        let settings = Settings { levels, ..Settings::default() };
        let head = self.attributes(Head { settings, ..Head::default() });
        self.refuse_foreign(&head, "a statement");
        if head.settings.steps.or(head.settings.mebibytes).is_some() {
            let error =
                Diagnostic::malformed(start.to(self.previous()), "a statement has no budget");
            self.found.push(error.help("put `budget` on the whole automaton or formula"));
        }
        head.settings.levels
    }

    /// Takes `#[keyless]` and `#[resets]` out of a letter's attributes.
    pub(super) fn role(&mut self, head: &mut Head) -> Role {
        let mut role = Role::Keyed;
        head.attributes.retain(|attribute| {
            let Some((place, name, meant)) = self.role_attribute(attribute) else { return true };
            if place.first != place.last || self.tokens.list[place.first].text != name {
                let error = Diagnostic::malformed(place, "unknown attribute");
                self.found.push(error.help(format!("did you mean `#[{name}]`?")));
            } else if role != Role::Keyed && role != meant {
                let error = Diagnostic::malformed(place, "a letter is keyless or resets, not both");
                self.found.push(error.note("a reset has no value either"));
            }
            role = meant;
            false
        });
        role
    }

    /// Removes `#[keyless]` and `#[resets]` from an item's attributes, and reports them as errors.
    pub(super) fn refuse_roles(&mut self, head: &mut Head) {
        head.attributes.retain(|attribute| match self.role_attribute(attribute) {
            Some((place, name, _)) if self.tokens.list[place.first].text == name => {
                let message = format!("`#[{name}]` goes on a letter");
                self.found.push(Diagnostic::malformed(place, message));
                false
            }
            _ => true,
        });
    }

    /// Takes `#[derived = …]` out of an item's attributes. Only an export text can have it.
    pub(super) fn derived(&mut self, head: &mut Head) -> Option<u64> {
        let mut number = None;
        head.attributes.retain(|attribute| {
            let &Attribute::Other(place) = attribute else { return true };
            let [name, _, value] = &self.tokens.list[place.first..=place.last] else { return true };
            if name.text != "derived" {
                return true;
            }
            if self.tokens.is_imported(place) {
                number = value.text.trim_end_matches("u64").parse().ok();
            } else {
                let help = "put `#[derive(Alphabet)]` on the enum, and bring it in with `use`";
                self.found.push(Diagnostic::malformed(place, "unknown attribute").help(help));
            }
            false
        });
        number
    }

    /// The role that an attribute is meant to give. In a file a misspelled attribute counts too,
    /// since rustc may never see it and report it.
    fn role_attribute(&self, attribute: &Attribute) -> Option<(Place, &'static str, Role)> {
        let &Attribute::Other(place) = attribute else { return None };
        let typed = &self.tokens.list[place.first].text;
        let typos = usize::from(self.tokens.in_text(place).is_some());
        let is_near = |(name, _): &(&str, Role)| strsim::osa_distance(name, typed) <= typos;
        ROLES.into_iter().find(is_near).map(|(name, role)| (place, name, role))
    }

    pub(super) fn visibility(&mut self) -> Option<Place> {
        let start = self.here();
        if self.eat("pub") && self.is("(") {
            self.at = self.tokens.after(self.at);
        }
        (self.at > start.first).then(|| start.to(self.previous()))
    }

    /// Reports the attributes that would have no effect on `target`, since Rust never sees it.
    pub(super) fn refuse_foreign(&mut self, head: &Head, target: &str) {
        for attribute in &head.attributes {
            if let &Attribute::Other(place) = attribute
                && self.tokens.list[place.first].text != "doc"
            {
                let message = format!("this attribute cannot be put on {target}");
                let help =
                    "Rust's attributes go on alphabets, letters, automata, formulas and fixtures";
                self.found.push(Diagnostic::malformed(place, message).help(help));
            }
        }
    }

    /// Reads from `[` to `]`.
    fn attribute(&mut self, head: &mut Head) {
        let open = self.at;
        let end = self.tokens.after(self.at);
        self.at += 1;
        // Whatever goes wrong has been reported, and ends with the brackets.
        let _ = match self.sign(0) {
            "allow" => self.lints(Level::Allow, head),
            "warn" => self.lints(Level::Warn, head),
            "deny" | "forbid" => self.lints(Level::Deny, head),
            "budget" => self.budget(&mut head.settings),
            _ if self.at_end() => self.fail(self.expected("an attribute")),
            _ => {
                head.attributes.push(Attribute::Other(Place { first: open + 1, last: end - 2 }));
                Ok(())
            }
        };
        self.at = end;
    }

    fn lints(&mut self, level: Level, head: &mut Head) -> Parsed<()> {
        let keyword = self.take().place;
        self.expect("(")?;
        let entries = self.list(")", |parser| {
            if !parser.is_name(0) {
                return parser.fail(parser.expected("a lint"));
            }
            let first = parser.here();
            while !parser.is(",") && !parser.at_end() {
                parser.at = parser.tokens.after(parser.at);
            }
            Ok(first.to(parser.previous()))
        })?;
        let mut foreign = Vec::new();
        for place in entries {
            let name =
                if place.first == place.last { &self.tokens.list[place.first].text } else { "" };
            // To rustc, our warnings are uses of something deprecated.
            let all = name == "warnings" || name == "deprecated";
            for (lint, own) in Lint::ALL {
                if all || own == name || name == "unused" && own.starts_with(name) {
                    head.settings.levels.set(lint, level);
                }
            }
            match nearest(name, Lint::ALL.map(|(_, own)| own)) {
                Some(own) if own == name => {}
                // One edit away is a typo: Rust's own lints, such as `unused_mut`, differ more from
                // ours.
                Some(own) if strsim::osa_distance(own, name) <= 1 => {
                    let error = Diagnostic::malformed(place, format!("unknown lint `{name}`"));
                    self.found.push(error.help(format!("did you mean `{own}`?")));
                }
                _ => foreign.push(place),
            }
        }
        if foreign.iter().any(|place| self.tokens.list[place.first].text != "reason") {
            head.attributes.push(Attribute::Lints(keyword, foreign));
        }
        Ok(())
    }

    fn budget(&mut self, settings: &mut Settings) -> Parsed<()> {
        let usage = "write `#[budget(steps = 50_000_000)]`, `#[budget(memory_mib = 2048)]` or both";
        self.at += 1;
        if !self.eat("(") {
            return self.fail(self.expected("`(`").help(usage));
        }
        let entry = |parser: &mut Self| {
            let setting = match parser.sign(0) {
                _ if parser.ahead(0).kind == Kind::Number => {
                    settings.steps = Some(parser.number()?);
                    return Ok(());
                }
                "steps" => &mut settings.steps,
                "memory_mib" => &mut settings.mebibytes,
                _ => return parser.fail(parser.expected("`steps` or `memory_mib`").help(usage)),
            };
            parser.at += 1;
            parser.expect("=")?;
            *setting = Some(parser.number()?);
            Ok(())
        };
        self.list(")", entry).map(drop)
    }
}
