//! The statements of a formula, and its atoms.

use super::{Block, Parsed, Parser};
use crate::model::term::{Comparison, Relation};
use crate::syntax::ast::{Abbreviation, Clause, Form, Formula, Name, Rule};
use crate::syntax::diagnostic::{Diagnostic, Levels};
use crate::syntax::place::Place;
use crate::syntax::tokens::Kind;

/// One side of a comparison.
struct Side {
    variable: Name,
    is_value: bool,
    place: Place,
}

impl Parser<'_> {
    pub(super) fn formula(&mut self, outer: Levels) -> Formula {
        let mut formula = Formula::default();
        self.statements(Block::Formula, |parser| {
            let levels = parser.levels(outer);
            if matches!(parser.sign(0), "forall" | "exists")
                || parser.sign(1) == ":" && !parser.is("rule")
            {
                let help = "each rule has a name: `rule name: sentence;`";
                return parser.fail(parser.expected("`rule`, `let` or `use`").help(help));
            }
            match parser
                .keyword(Block::Formula.keywords())
                .inspect_err(|_| formula.lost_abbreviations = true)?
            {
                "let" => parser.abbreviation(&mut formula.abbreviations, levels)?,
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

    /// `matches`, and a pattern or a machine.
    fn matched(&mut self) -> Parsed<Name> {
        self.keyword(&["matches"])?;
        if self.ahead(0).kind == Kind::Quoted {
            return Ok(self.take());
        }
        self.name("a pattern in quotes or a machine")
    }

    /// The variables in parentheses, if any follow.
    fn arguments(&mut self) -> Parsed<Vec<Name>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        self.list(")", |parser| match parser.side()? {
            Side { is_value: false, variable, .. } => Ok(variable),
            Side { variable, place, .. } => {
                let error = Diagnostic::malformed(place, "an argument is an event, not its value");
                parser.fail(error.help(format!("write `{}`", variable.text)))
            }
        })
    }

    pub(super) fn atom(&mut self) -> Parsed<Form> {
        if self.is("each") && self.sign(1) == "value" {
            self.at += 2;
            return Ok(Form::Matches(self.matched()?, None));
        }
        if self.sign(1) == "." && self.sign(2) == "history" {
            let variable = self.variable()?;
            self.at += 2;
            return Ok(Form::Matches(self.matched()?, Some(variable)));
        }
        if self.is_comparison() || self.is_label(0) && self.comparison_at(1).is_some() {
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

    /// Whether the next token is a variable, going by what follows it.
    pub(super) fn is_comparison(&self) -> bool {
        self.is_name(0)
            && (matches!(self.sign(1), "." | "+" | "-") || self.comparison_at(1).is_some())
    }

    fn comparison_at(&self, distance: usize) -> Option<Comparison> {
        let symbol = match self.sign(distance) {
            "=" | "===" => "==",
            "<>" | "≠" => "!=",
            "=<" | "≤" => "<=",
            "≥" => ">=",
            symbol => symbol,
        };
        Comparison::ALL.into_iter().find(|comparison| comparison.symbol() == symbol)
    }

    fn comparison(&mut self) -> Parsed<Form> {
        let left = self.side()?;
        let Some(comparison) = self.comparison_at(0) else {
            if self.is("=>") {
                return self.fail(self.expected("a comparison").help("did you mean `>=`?"));
            }
            return self.fail(self.expected("`<`, `<=`, `==`, `!=`, `>=` or `>`"));
        };
        if !self.eat(comparison.symbol()) {
            self.take_typo(comparison.symbol());
        }
        let right = self.side()?;
        if left.is_value != right.is_value {
            let a = &left.variable.text;
            let symbol = comparison.symbol();
            let b = &right.variable.text;
            let help = format!(
                "write `{a}.value {symbol} {b}.value` for values, or `{a} {symbol} {b}` for positions"
            );
            let place = left.place.to(right.place);
            let error = Diagnostic::malformed(place, "this compares a position with a value");
            self.found.push(error.help(help));
        }
        if self.comparison_at(0).is_some() {
            let error = Diagnostic::malformed(self.here(), "comparisons do not chain");
            return self.fail(error.help("join two comparisons with `&&`"));
        }
        let relation = if left.is_value { Relation::Value } else { Relation::Position };
        Ok(Form::Related(relation(comparison), [left.variable, right.variable]))
    }

    fn side(&mut self) -> Parsed<Side> {
        let variable = self.variable()?;
        let is_value = self.eat(".");
        if is_value && !self.eat("value") {
            let help = format!(
                "`{0}` is the event's position, `{0}.value` its value, and `Letter({0})` tests its letter",
                variable.text
            );
            return self.fail(self.expected("`value`").help(help));
        }
        if matches!(self.sign(0), "+" | "-") {
            let end = Place::at(self.at + usize::from(self.is_label(1)));
            let error = |message| Diagnostic::malformed(variable.place.to(end), message);
            return self.fail(match is_value {
                true => error("values have an order, but no arithmetic")
                    .help("`next_value(x, y)` says that `y` has the next higher value in the word"),
                false => error("the logic has no next position")
                    .help("`x < y` says that `y` comes anywhere after `x`")
                    .help("if values rise with positions, `next_value(x, y)` is the next event"),
            });
        }
        Ok(Side { place: variable.place.to(self.previous()), variable, is_value })
    }
}
