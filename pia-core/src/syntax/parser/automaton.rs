//! The statements of an automaton, and expressions that combine automata.

use super::{Block, Parsed, Parser};
use crate::syntax::ast::{Automaton, Expression, Move, Name, Transition};
use crate::syntax::diagnostic::{Diagnostic, Levels};
use crate::syntax::impossible;
use crate::syntax::tokens::Kind;

pub(super) const ARROW_TYPOS: [&str; 6] = ["=>", "==>", "-->", "→", ">", "-"];

/// The most calls that may lie inside one another in an expression.
const MAX_DEPTH: usize = 128;

impl Parser<'_> {
    pub(super) fn automaton(&mut self, outer: Levels) -> Automaton {
        let mut automaton = Automaton::default();
        self.statements(Block::Automaton, |parser| {
            let levels = parser.levels(outer);
            if parser.sign(1) == "->" || ARROW_TYPOS.contains(&parser.sign(1)) {
                parser.transition(&mut automaton, levels)
            } else {
                let expected = "`pebbles`, `start`, `accept` or a transition";
                let help = "a transition is `from -> to: pebble reads Letter;`";
                parser
                    .declaration(&mut automaton, levels, expected, help)
                    .inspect_err(|_| automaton.lost_pebbles = true)
            }
        });
        automaton
    }

    /// Parses a declaration. `expected` and `help` word the error if the statement is no
    /// declaration.
    pub(super) fn declaration(
        &mut self,
        automaton: &mut Automaton,
        levels: Levels,
        expected: &str,
        help: &str,
    ) -> Parsed<()> {
        let keyword = match self.sign(0) {
            "initial" | "init" => self.mended("start"),
            "final" | "accepting" => self.mended("accept"),
            typed
                if crate::base::wording::nearest(
                    typed,
                    Block::Automaton.keywords().iter().copied(),
                )
                .is_some() =>
            {
                self.keyword(Block::Automaton.keywords())?
            }
            _ => return self.fail(self.expected(expected).help(help)),
        };
        while !self.is(";") {
            let name = self.label(if keyword == "pebbles" { "a pebble" } else { "a state" })?;
            match keyword {
                "start" => automaton.starts.push(name.clone()),
                "accept" => automaton.accepting.push(name.clone()),
                _ => {}
            }
            let list =
                if keyword == "pebbles" { &mut automaton.pebbles } else { &mut automaton.states };
            list.push((name, levels));
            if self.is_label(0) && matches!(self.sign(1), "," | ";") && !self.starts_statement() {
                self.found.push(Diagnostic::malformed(self.previous(), "expected `,` after this"));
            } else if !self.eat(",") {
                break;
            }
        }
        self.semicolon("`,`")
    }

    pub(super) fn mended(&mut self, keyword: &'static str) -> &'static str {
        self.take_typo(keyword);
        keyword
    }

    fn transition(&mut self, automaton: &mut Automaton, levels: Levels) -> Parsed<()> {
        let from = self.label("a state")?;
        self.expect_or_typo("->", &ARROW_TYPOS)?;
        let to = self.label("a state")?;
        automaton.states.extend([(from.clone(), levels), (to.clone(), levels)]);
        let action = if self.eat(":") { Some(self.action()?) } else { None };
        let instead = match &action {
            None => "`:`",
            Some(Move { left: None, right: None, .. }) => "`in`",
            Some(_) => "",
        };
        let place = from.place.to(self.previous());
        automaton.transitions.push(Transition { levels, place, from, to, action });
        self.semicolon(instead)
    }

    fn action(&mut self) -> Parsed<Move> {
        if self.is("reads") && self.sign(1) != "reads" {
            let help = "name the pebble that moves: `p reads Letter`";
            return self.fail(self.expected("a pebble").help(help));
        }
        let pebble = self.label("a pebble")?;
        self.keyword(&["reads"])?;
        let letters = if self.eat("_") { None } else { Some(self.letters(&["||", ","])?) };
        let mut left = None;
        let mut right = None;
        if self.eat("in") {
            left = self.is_label(0).then(|| self.label("a pebble")).transpose()?;
            if self.is("..=") {
                let error = self.expected("`..`");
                self.found.push(error.note("a move is always strictly between its bounds"));
                self.at += 1;
            } else {
                self.expect("..")?;
            }
            if self.is_label(0) && !self.starts_statement() {
                right = Some(self.label("a pebble")?);
            }
        }
        Ok(Move { pebble, letters, left, right })
    }

    /// Parses letters with a bar between them. One of `typos` in place of the bar is reported and
    /// accepted. Parentheses make no difference.
    pub(super) fn letters(&mut self, typos: &[&str]) -> Parsed<Vec<Name>> {
        let mut letters = Vec::new();
        let mut open = 0;
        loop {
            while self.eat("(") {
                open += 1;
            }
            letters.push(self.name("a letter")?);
            while open > 0 && self.eat(")") {
                open -= 1;
            }
            if typos.contains(&self.sign(0)) && self.is_name(1) && self.sign(2) != "->" {
                self.take_typo("|");
            } else if !self.eat("|") {
                return if open == 0 {
                    Ok(letters)
                } else {
                    self.fail(self.expected("`|` or `)`"))
                };
            }
        }
    }

    pub(super) fn expression(&mut self, depth: usize) -> Parsed<Expression> {
        if depth > MAX_DEPTH {
            let message = format!("this expression is nested more than {MAX_DEPTH} deep");
            return self.fail(Diagnostic::malformed(self.here(), message));
        }
        let expression = match self.sign(0) {
            "!" | "~" => return self.fail(impossible::complement(self.here())),
            "(" => {
                self.at += 1;
                let inner = self.expression(depth + 1)?;
                self.expect(")")?;
                inner
            }
            _ if self.ahead(0).kind == Kind::Quoted => Expression::Atom(self.take()),
            _ if self.sign(1) == "(" => self.call(depth)?,
            _ => Expression::Atom(self.name("an automaton, a formula or a word in quotes")?),
        };
        let function = match self.sign(0) {
            "&" | "&&" | "∩" => return self.fail(impossible::intersection(self.here())),
            "-" | "\\" => return self.fail(impossible::difference(self.here())),
            "|" | "||" | "∪" => "`union(a, b)`",
            "*" => "`star(a)`",
            "+" => "`plus(a)`, `union(a, b)` or `concat(a, b)`",
            _ => return Ok(expression),
        };
        let error = Diagnostic::malformed(self.here(), "automata are combined by functions");
        self.fail(error.help(format!("write {function}")))
    }

    fn call(&mut self, depth: usize) -> Parsed<Expression> {
        let function = self.name("a function")?;
        self.at += 1;
        let mut operands = Vec::new();
        let mut pairs = Vec::new();
        self.list(")", |parser| {
            parser.refuse_path();
            if matches!(parser.sign(1), "=>" | "->" | "=" | "==>") {
                let from = parser.name("a letter")?;
                parser.expect_or_typo("=>", &["->", "=", "==>"])?;
                pairs.push((from, parser.name("a letter")?));
            } else {
                operands.push(parser.expression(depth + 1)?);
            }
            Ok(())
        })?;
        let place = function.place.to(self.previous());
        Ok(Expression::Call { function, operands, pairs, place })
    }
}
