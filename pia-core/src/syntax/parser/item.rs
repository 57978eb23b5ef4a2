//! The items of a file or of a macro call.

use super::{Block, Parsed, Parser, Reported};
use crate::base::wording::nearest;
use crate::syntax::ast::{self, Alphabet, Attribute, Body, Definition, Head, Key, Letter, Name};
use crate::syntax::diagnostic::{Diagnostic, Level, Lint, listed};
use crate::syntax::tokens::Kind;
use crate::words::roles::Role;

impl Parser<'_> {
    /// Parses items up to the end of the input. Each starts from `outer`.
    pub(super) fn items(&mut self, mut outer: Head) {
        self.statements(Block::Items, |parser| {
            parser.inner_attributes(&mut outer.settings);
            parser.item(&outer)
        });
    }

    fn item(&mut self, outer: &Head) -> Parsed<()> {
        let start = self.at;
        let mut head = self.attributes(outer.clone());
        if self.at_end() && self.at == start {
            return Ok(());
        }
        head.visibility = self.visibility().or(head.visibility);
        if self.is("set") && self.sign(2) == "(" {
            self.file.may_lack_names = true;
            let error = Diagnostic::malformed(self.here(), "a set stands in a formula");
            return self.fail(error.help("move it into one; `use` takes it along to others"));
        }
        let keyword = self
            .keyword(Block::Items.keywords())
            .inspect_err(|_| self.file.may_lack_names = true)?;
        if keyword == "assert" {
            head.attributes.drain(..outer.attributes.len());
            self.refuse_foreign(&head, "an assertion");
            return self.assertion(head.settings);
        }
        if keyword == "let" {
            head.attributes.drain(..outer.attributes.len());
            return self.shared_abbreviation(&head);
        }
        if keyword == "use" {
            return self.imports(&head).inspect_err(|_| self.file.may_lack_names = true);
        }
        self.refuse_roles(&mut head);
        let derived = self.derived(&mut head);
        let name = self.item_name(keyword).inspect_err(|_| self.file.may_lack_names = true)?;
        match keyword {
            "alphabet" | "extern" => self.alphabet(head, name, keyword == "extern", derived),
            "fixtures" => self.table(head, name),
            "include" => self.include(head, &name),
            "formula" => self.definition(head, name, ast::Kind::Formula),
            "machine" => self.definition(head, name, ast::Kind::Machine),
            _ => self.definition(head, name, ast::Kind::Automaton),
        }
    }

    fn shared_abbreviation(&mut self, head: &Head) -> Parsed<()> {
        self.refuse_foreign(head, "an abbreviation");
        let mut levels = head.settings.levels;
        if head.visibility.is_some() {
            levels.set(Lint::UnusedLet, Level::Allow);
        }
        let mut lets = std::mem::take(&mut self.file.abbreviations);
        let count = lets.len();
        let result = self.abbreviation(&mut lets, levels);
        self.file.may_lack_names |= lets.len() == count;
        self.file.abbreviations = lets;
        result.and_then(|()| self.semicolon("an operator"))
    }

    /// Takes one of the keywords. A misspelled one is reported and accepted.
    pub(super) fn keyword(&mut self, keywords: &[&'static str]) -> Parsed<&'static str> {
        let typed = self.sign(0);
        if let Some(keyword) = keywords.iter().find(|&&keyword| keyword == typed) {
            self.at += 1;
            return Ok(keyword);
        }
        match nearest(typed, keywords.iter().copied()) {
            Some(near) => {
                self.take_typo(near);
                Ok(near)
            }
            None => self.fail(self.expected(&listed(keywords.iter().copied(), "or"))),
        }
    }

    fn item_name(&mut self, keyword: &str) -> Parsed<Name> {
        match keyword {
            "extern" => self.keyword(&["alphabet"]).and_then(|_| self.name("a name")),
            "include" if self.ahead(0).kind != Kind::Quoted && !self.is("declare") => {
                self.fail(self.expected("a path in quotes"))
            }
            _ => self.name("a name"),
        }
    }

    fn alphabet(
        &mut self,
        head: Head,
        name: Name,
        is_extern: bool,
        derived: Option<u64>,
    ) -> Parsed<()> {
        let mut letters = Vec::new();
        let faults = self.found.faults();
        let result = self.expect("{").map(|()| {
            while !self.at_end() {
                let start = self.at;
                if self.letter(&mut letters).is_err() {
                    self.leave_groups(start);
                    while !self.at_end() && !self.eat(",") {
                        self.at = self.tokens.after(self.at);
                    }
                }
            }
            self.at += 1;
        });
        self.settle_roles(&mut letters);
        let complete = self.found.faults() == faults;
        self.file.alphabets.push(Alphabet { head, is_extern, derived, name, letters, complete });
        result
    }

    /// If some letter lists keys, makes the others keyless and reports the resets.
    fn settle_roles(&mut self, letters: &mut [Letter]) {
        let Some(listing) = letters.iter().find(|letter| !letter.keys.is_empty()) else { return };
        let listing = listing.name.place;
        for letter in letters {
            let error = |message| Diagnostic::malformed(letter.name.place, message);
            match (letter.role, letter.keys.is_empty()) {
                (Role::Reset, _) => self.found.push(
                    error("a letter cannot reset in an alphabet with named keys")
                        .also(listing, "this letter names its keys")
                        .help("leave out `#[resets]`; a letter without keys is in every slice of a pattern that names it"),
                ),
                (Role::Keyless, false) => self.found.push(
                    error("this letter is `#[keyless]`, but lists keys").help("leave out one of the two"),
                ),
                (_, true) => letter.role = Role::Keyless,
                (_, false) => {}
            }
        }
    }

    fn key(&mut self) -> Parsed<Key> {
        let name = self.name("the name of a key")?;
        let domain = self.eat(":").then(|| self.name("a domain")).transpose()?;
        Ok(Key { name, domain })
    }

    fn letter(&mut self, letters: &mut Vec<Letter>) -> Parsed<()> {
        let mut head = self.attributes(Head::default());
        let mut role = self.role(&mut head);
        for attribute in &head.attributes {
            if let &Attribute::Other(place) = attribute
                && self.tokens.list[place.first].text == "cfg"
            {
                let error = Diagnostic::malformed(place, "a letter cannot depend on `cfg`");
                self.found.push(error.note("the checks need the whole alphabet"));
            }
        }
        let name = self.name("a letter")?;
        let mut keys = Vec::new();
        if self.eat("(") {
            keys = self.list(")", Self::key)?;
            if keys.is_empty() && role == Role::Keyed {
                role = Role::Keyless;
            }
        }
        let spelling = match self.eat("=") {
            true if self.ahead(0).kind == Kind::Quoted => self.name("a spelling").map(Some),
            true => self.fail(self.expected("a spelling in quotes")),
            false => Ok(None),
        };
        let result = spelling.as_ref().map(drop).map_err(|_| Reported);
        letters.push(Letter { head, name, keys, spelling: spelling.unwrap_or(None), role });
        result?;
        if self.is_name(0) || self.is("#") {
            self.found.push(Diagnostic::malformed(self.previous(), "expected `,` after this"));
        } else if !self.at_end() {
            self.expect_or_typo(",", &[";"])?;
        }
        Ok(())
    }

    fn definition(&mut self, head: Head, name: Name, kind: ast::Kind) -> Parsed<()> {
        let faults = self.found.faults();
        let mut definition = Definition {
            head,
            name,
            kind,
            lets_before: self.file.abbreviations.len(),
            alphabet: None,
            body: None,
            end: 0,
            complete: false,
            is_declare: false,
        };
        let result = self.definition_parts(&mut definition);
        definition.end = self.at;
        definition.complete = self.found.faults() == faults;
        self.file.definitions.push(definition);
        result
    }

    fn definition_parts(&mut self, definition: &mut Definition) -> Parsed<()> {
        if !self.eat(":") {
            let help = format!("name the alphabet: `{}: Alphabet`", definition.name.text);
            return self.fail(self.expected("`:`").help(help));
        }
        definition.alphabet = Some(self.name("an alphabet")?);
        let settings = &mut definition.head.settings;
        if self.eat("{") {
            self.inner_attributes(settings);
            definition.body = Some(match definition.kind {
                ast::Kind::Formula => Body::Formula(self.formula(settings.levels)),
                ast::Kind::Machine => Body::Machine(self.machine(settings.levels)),
                ast::Kind::Automaton => Body::Automaton(self.automaton(settings.levels)),
            });
            self.at += 1;
            Ok(())
        } else if definition.kind == ast::Kind::Machine {
            let help = "a machine is a block: `{ start s; accept s; s -> s: Letter; }`";
            self.fail(self.expected("`{`").help(help))
        } else if definition.is_formula() {
            self.fail(
                self.expected("`{`").help("a formula is a block of rules: `{ rule name: …; }`"),
            )
        } else if self.eat("=") {
            definition.body = Some(Body::Expression(self.expression(0)?));
            self.semicolon("")
        } else {
            self.fail(self.expected("`{` or `=`"))
        }
    }
}
