//! Connectives and quantifiers, by operator precedence.
//!
//! Operators wait on a stack of their own until a looser one, a closing parenthesis or the end
//! shows that their operands are complete. So no input is too deep for the parser, and the tree
//! that it returns is at most [`Formula::MAX_DEPTH`] deep.

use super::{Parsed, Parser};
use crate::api::logic::Formula;
use crate::syntax::ast::{Connective, Form, Node, Sentence};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::place::Place;

enum Waiting {
    Parenthesis(Place),
    /// `!` or a quantifier.
    Prefix(Form, Place),
    /// A connective, with the number of its operands.
    Infix(Connective, usize),
}

#[derive(Default)]
struct Stacks {
    nodes: Vec<Node>,
    waiting: Vec<Waiting>,
    /// The nodes that are not yet part of another, each with its depth.
    operands: Vec<(usize, usize)>,
    open: usize,
}

impl Stacks {
    fn push(&mut self, form: Form, parts: Vec<usize>, place: Place, depth: usize) {
        self.operands.push((self.nodes.len(), depth));
        self.nodes.push(Node { form, parts, place });
    }

    /// Applies the waiting operators that bind tighter than `next`, or all up to a parenthesis.
    fn reduce(&mut self, next: Option<Connective>) -> Result<(), Diagnostic> {
        let is_due = |waiting: &mut Waiting| match waiting {
            Waiting::Parenthesis(_) => false,
            Waiting::Prefix(form, _) => matches!(form, Form::Not) || next.is_none(),
            Waiting::Infix(connective, _) => Some(*connective) > next,
        };
        loop {
            let (form, start, count) = match self.waiting.pop_if(is_due) {
                Some(Waiting::Prefix(form, place)) => (form, Some(place), 1),
                Some(Waiting::Infix(connective, count)) => {
                    (Form::Connective(connective), None, count)
                }
                _ => return Ok(()),
            };
            let (parts, depths): (Vec<_>, Vec<_>) =
                self.operands.drain(self.operands.len() - count..).unzip();
            let start = start.unwrap_or(self.nodes[parts[0]].place);
            let place = start.to(self.nodes[parts[count - 1]].place);
            let depth = depths.into_iter().fold(0, usize::max) + 1;
            if depth > Formula::MAX_DEPTH {
                let message =
                    format!("this formula is nested more than {} deep", Formula::MAX_DEPTH);
                return Err(Diagnostic::malformed(Place::at(place.first), message)
                    .note("a chain of `&&` or of `||` without parentheses counts once"));
            }
            self.push(form, parts, place, depth);
        }
    }
}

impl Parser<'_> {
    pub(super) fn sentence(&mut self) -> Parsed<Sentence> {
        let mut stacks = Stacks::default();
        loop {
            while self.prefix(&mut stacks)? {}
            let start = self.here();
            let atom = self.atom()?;
            stacks.push(atom, Vec::new(), start.to(self.previous()), 0);
            while stacks.open > 0 && self.eat(")") {
                stacks.open -= 1;
                stacks.reduce(None).or_else(|error| self.fail(error))?;
                if let (Some(Waiting::Parenthesis(open)), Some(inner)) =
                    (stacks.waiting.pop(), stacks.nodes.last_mut())
                {
                    inner.place = open.to(self.previous());
                }
            }
            let next = self.connective();
            stacks.reduce(next).or_else(|error| self.fail(error))?;
            match (next, stacks.waiting.last_mut()) {
                (None, None) => return Ok(Sentence { nodes: stacks.nodes }),
                (None, Some(_)) => return self.fail(self.expected("an operator or `)`")),
                (Some(Connective::Iff), Some(Waiting::Infix(Connective::Iff, _))) => {
                    let error = Diagnostic::malformed(self.previous(), "`<==>` does not chain");
                    return self
                        .fail(error.help("write `(a <==> b) && (b <==> c)`, or add parentheses"));
                }
                (Some(next), Some(Waiting::Infix(last, count)))
                    if next == *last && next != Connective::Implies =>
                {
                    *count += 1;
                }
                (Some(next), _) => stacks.waiting.push(Waiting::Infix(next, 2)),
            }
        }
    }

    /// Takes a `(`, a `!` or a quantifier, if one comes next.
    fn prefix(&mut self, stacks: &mut Stacks) -> Parsed<bool> {
        let place = self.here();
        let is_call =
            self.sign(1) == "(" && (self.sign(2) == ")" || matches!(self.sign(3), "," | ")"));
        match self.sign(0) {
            "(" => {
                stacks.open += 1;
                stacks.waiting.push(Waiting::Parenthesis(place));
                self.at += 1;
            }
            "!" | "~" | "¬" | "not"
                if !self.is("not") || self.is_name(1) || self.sign(1) == "(" && !is_call =>
            {
                if !self.eat("!") {
                    self.take_typo("!");
                }
                stacks.waiting.push(Waiting::Prefix(Form::Not, place));
            }
            "∀" | "∃" => return self.fail(self.expected("`forall|x|` or `exists|x|`")),
            keyword @ ("forall" | "exists") if self.lacks_bars() => {
                let help = format!("variables stand between bars: `{keyword}|x| …`");
                self.at += 1;
                return self.fail(self.expected("`|` and a variable").help(help));
            }
            _ if self.is_name(0) && self.sign(1) == "|" && matches!(self.sign(3), "|" | ",")
                || matches!(self.sign(0), "forall" | "exists") && self.sign(1) == "|" =>
            {
                if let Some(error) = self.aggregate(place) {
                    return self.fail(error);
                }
                let is_forall = self.keyword(&["forall", "exists"])? == "forall";
                self.at += 1;
                if self.is("|") {
                    return self.fail(self.expected("a variable"));
                }
                let variables = self.list("|", Self::variable)?;
                for (index, variable) in variables.into_iter().enumerate() {
                    let place = if index == 0 { place } else { variable.place };
                    let form =
                        if is_forall { Form::Forall(variable) } else { Form::Exists(variable) };
                    stacks.waiting.push(Waiting::Prefix(form, place));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether the next word has variables and a body like a quantifier, but no bars.
    fn lacks_bars(&self) -> bool {
        if self.sign(1) != "(" {
            return self.is_name(1) || self.sign(1) == "||";
        }
        let body = self.tokens.after(self.at + 1) - self.at;
        self.is_name(body) || matches!(self.sign(body), "(" | "{" | "!" | ":" | ".")
    }

    /// Takes a connective. A common misspelling of one is reported and accepted.
    fn connective(&mut self) -> Option<Connective> {
        let (connective, ours) = match self.sign(0) {
            "&&" | "&" | "and" | "AND" | "∧" => (Connective::And, "&&"),
            "||" | "|" | "or" | "OR" | "∨" => (Connective::Or, "||"),
            "==>" | "->" | "=>" | "-->" | "implies" | "→" | "⇒" => (Connective::Implies, "==>"),
            "<==>" | "<=>" | "<->" | "==" | "=" | "iff" | "↔" | "⇔" => {
                (Connective::Iff, "<==>")
            }
            _ => return None,
        };
        if !self.eat(ours) {
            self.take_typo(ours);
        }
        Some(connective)
    }
}
