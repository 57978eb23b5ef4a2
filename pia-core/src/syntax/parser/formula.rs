//! The statements of a formula, and its atoms.

use super::{Block, Parsed, Parser, Reported};
use crate::base::wording::nearest;
use crate::syntax::ast::{
    Abbreviation, Clause, Form, Formula, Matching, Name, Node, Rule, Sentence, Set, Subject,
};
use crate::syntax::diagnostic::Levels;
use crate::syntax::tokens::Kind;

const VERBS: [&str; 2] = ["matches", "follows"];

impl Parser<'_> {
    pub(super) fn formula(&mut self, outer: Levels) -> Formula {
        let mut formula = Formula::default();
        self.statements(Block::Formula, |parser| {
            let levels = parser.levels(outer);
            if matches!(parser.sign(0), "forall" | "exists")
                || parser.sign(1) == ":" && !parser.is("rule")
            {
                let help = "each rule has a name: `rule name: sentence;`";
                return parser.fail(parser.expected("`rule`, `let`, `set` or `use`").help(help));
            }
            match parser
                .keyword(Block::Formula.keywords())
                .inspect_err(|_| formula.lost_abbreviations = true)?
            {
                "let" => parser.abbreviation(&mut formula.abbreviations, levels)?,
                "set" => {
                    let name = parser.name("a name for the set");
                    formula.lost_abbreviations |= name.is_err();
                    parser.set(name?, &mut formula.sets)?;
                    return parser.semicolon("");
                }
                "use" => {
                    let name = parser.name("a formula");
                    formula.lost_abbreviations |= name.is_err();
                    formula.clauses.push(Clause::Use(name?));
                    return parser.semicolon("");
                }
                _ => {
                    let name = parser.label("a name for the rule")?;
                    parser.expect_or_typo(":", &["="])?;
                    let body = parser.sentence()?;
                    formula.clauses.push(Clause::Rule(Rule { levels, name, body }));
                }
            }
            parser.semicolon("an operator")
        });
        formula
    }

    /// What follows the name of a set.
    fn set(&mut self, name: Name, sets: &mut Vec<Set>) -> Parsed<()> {
        let usage = "a set is written `set name(key, …) = \"pattern\";`";
        let slices = match self.is("(") && self.sign(1) != ")" {
            true => self.keys(),
            false => self.fail(self.expected("the set's keys in parentheses").help(usage)),
        }
        .and_then(|keys| {
            self.expect_or_typo("=", &[":", "==", "matches"])?;
            let matching = Matching {
                subject: Subject::Slices(keys),
                follows: false,
                pattern: self.pattern()?,
            };
            let place = name.place.to(self.previous());
            Ok(Sentence {
                nodes: vec![Node { form: Form::Matches(matching), parts: Vec::new(), place }],
            })
        });
        let result = slices.as_ref().map(drop).map_err(|_| Reported);
        sets.push(Set { name, slices: slices.ok() });
        result
    }

    pub(super) fn abbreviation(
        &mut self,
        lets: &mut Vec<Abbreviation>,
        levels: Levels,
    ) -> Parsed<()> {
        let name = self.name("a name for the abbreviation")?;
        let mut abbreviation =
            Abbreviation { levels, name, letters: Vec::new(), parameters: None, body: None };
        let result = self.in_brackets(|parser| parser.name("a parameter")).and_then(|letters| {
            abbreviation.letters = letters;
            abbreviation.parameters = Some(self.arguments()?);
            self.expect_or_typo("=", &[":", "==", "<==>"])?;
            abbreviation.body = Some(self.sentence()?);
            Ok(())
        });
        lets.push(abbreviation);
        result
    }

    pub(super) fn variable(&mut self) -> Parsed<Name> {
        match self.ahead(0).kind {
            Kind::Word | Kind::RawWord => Ok(self.take()),
            Kind::Number | Kind::Quoted => {
                let note = "the logic has no constants: it only compares events with each other";
                self.fail(self.expected("a variable").note(note))
            }
            _ => self.fail(self.expected("a variable")),
        }
    }

    /// The elements in square brackets, if any follow.
    fn in_brackets<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.eat("[") { self.list("]", element) } else { Ok(Vec::new()) }
    }

    /// One key, or several in parentheses.
    fn keys(&mut self) -> Parsed<Vec<Name>> {
        if !self.eat("(") {
            return Ok(vec![self.name("a key")?]);
        }
        if self.is(")") {
            return self.fail(self.expected("a key").help("`trace matches …` needs no key"));
        }
        self.list(")", |parser| parser.name("a key"))
    }

    fn pattern(&mut self) -> Parsed<Name> {
        if self.ahead(0).kind == Kind::Quoted {
            return Ok(self.take());
        }
        self.name("a pattern in quotes or a machine")
    }

    /// Whether `matches` or `follows` stands at this distance, or a misspelling of one, or a
    /// pattern that lacks one.
    fn is_verb(&self, distance: usize) -> bool {
        VERBS.contains(&self.sign(distance))
            || self.ahead(distance).kind == Kind::Quoted
            || self.is_name(distance + 1) && nearest(self.sign(distance), VERBS).is_some()
    }

    /// Takes what stands before `matches` or `follows`, if that comes next. `each`, `trace` and
    /// `history` may also be names.
    fn subject(&mut self) -> Parsed<Option<Subject>> {
        let has_keys = || match self.sign(1) {
            "(" => self.is_verb(self.tokens.after(self.at + 1) - self.at),
            // An assertion may compare with an item that is called `each`, up to a length.
            "up" => self.sign(2) != "to",
            _ => self.is_name(1),
        };
        let is_key = || self.sign_at(3).is_some() && self.ahead(4).kind != Kind::Quoted;
        if self.is("each") && has_keys() {
            self.at += 1;
            let keys = self.keys()?;
            if matches!(self.sign(0), "," | ".") {
                let help = "`each` takes the name of a key, or several in parentheses: `each (thread, lock)`";
                return self.fail(self.expected("`matches` or `follows`").help(help));
            }
            Ok(Some(Subject::Slices(keys)))
        } else if self.is("trace") && self.is_verb(1) {
            self.at += 1;
            Ok(Some(Subject::Slices(Vec::new())))
        } else if self.sign(1) == "." && self.sign(2) == "history" && !is_key() {
            let variable = self.variable()?;
            self.at += 2;
            Ok(Some(Subject::History(variable)))
        } else {
            Ok(None)
        }
    }

    /// The variables in parentheses, if any follow.
    fn arguments(&mut self) -> Parsed<Vec<Name>> {
        if self.eat("(") { self.list(")", Self::argument) } else { Ok(Vec::new()) }
    }

    pub(super) fn atom(&mut self) -> Parsed<Form> {
        if let Some(subject) = self.subject()? {
            let follows = self.keyword(&VERBS)? == "follows";
            return Ok(Form::Matches(Matching { subject, follows, pattern: self.pattern()? }));
        }
        if self.is_comparison() {
            return self.comparison();
        }
        if matches!(self.sign(0), "{" | "[") {
            return self.fail(self.expected("a formula").help("parentheses group a formula"));
        }
        if matches!(self.sign(0), "true" | "false") && self.sign(1) != "(" {
            return Ok(Form::Constant(self.take().text == "true"));
        }
        let name = self.name("a formula")?;
        let letters = self.in_brackets(|parser| parser.letters(&["||"]))?;
        Ok(Form::Call(name, letters, self.arguments()?))
    }
}
