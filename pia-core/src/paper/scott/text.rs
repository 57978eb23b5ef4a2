//! The Scott normal form as text, in the syntax of rules.

use std::fmt;

use super::{Conjunct, ScottForm, Signed, free_variable, quantified};
use crate::model::term::{Relation, Shape, Term, Var};

/// Abbreviations can make a sentence exponentially long, so a line ends after this many bytes.
const LONGEST_LINE: usize = 4000;

/// How tightly a connective binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Iff,
    Implies,
    Or,
    And,
    Comparison,
    Atom,
}

struct Line<'a> {
    form: &'a ScottForm,
    text: String,
    /// The variable of the terms that is written as `x`.
    subject: Var,
}

impl ScottForm {
    /// `P1`, `P2` and so on, with as many `P`s as it takes to differ from the letters.
    pub(in crate::paper) fn predicate_name(&self, number: usize) -> String {
        let mut name = format!("P{}", number + 1);
        while self.alphabet.letter(&name).is_some() {
            name.insert(0, 'P');
        }
        name
    }
}

impl fmt::Display for ScottForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = || Line { form: self, text: String::new(), subject: Var::X };
        for existential in [false, true] {
            for conjunct in self.conjuncts.iter().filter(|c| c.existential == existential) {
                writeln!(f, "{}", line().conjunct(conjunct))?;
            }
        }
        for (number, &term) in self.predicates.iter().enumerate() {
            let signed = Signed { term, positive: true };
            if let Some(meaning) = quantified(&self.rules, Vec::new(), signed) {
                let name = self.predicate_name(number);
                writeln!(f, "{name}(x) stands for {}", line().quantifier(&meaning))?;
            }
        }
        Ok(())
    }
}

impl Line<'_> {
    fn conjunct(mut self, conjunct: &Conjunct) -> String {
        let rules = &self.form.rules;
        let binary = rules.free[conjunct.body.term.index()].has(conjunct.subject.other());
        self.text += if binary && !conjunct.existential { "forall|x, y| " } else { "forall|x| " };
        for (index, &premise) in conjunct.guard.iter().enumerate() {
            self.subject = free_variable(rules, premise.term).unwrap_or(Var::X);
            self.signed(premise, Binding::And);
            self.text += if index + 1 < conjunct.guard.len() { " && " } else { " ==> " };
        }
        if conjunct.existential {
            return self.quantifier(conjunct);
        }
        self.subject = conjunct.subject;
        let loosest = if conjunct.guard.is_empty() { Binding::Iff } else { Binding::Implies };
        self.signed(conjunct.body, loosest);
        self.finish()
    }

    fn quantifier(mut self, conjunct: &Conjunct) -> String {
        self.text += if conjunct.existential { "exists|y| " } else { "forall|y| " };
        self.subject = conjunct.subject;
        self.signed(conjunct.body, Binding::Iff);
        self.finish()
    }

    fn finish(self) -> String {
        match self.text.char_indices().find(|&(at, _)| at >= LONGEST_LINE) {
            Some((at, _)) => format!("{}…", &self.text[..at]),
            None => self.text,
        }
    }

    fn signed(&mut self, signed: Signed, loosest: Binding) {
        match *self.form.rules.shape(signed.term) {
            _ if signed.positive => self.term(signed.term, loosest),
            Shape::Not(part) => self.term(part, loosest),
            _ => {
                self.text.push('!');
                self.term(signed.term, Binding::Atom);
            }
        }
    }

    /// Writes a term, in parentheses if it binds less tightly than `loosest`.
    fn term(&mut self, term: Term, loosest: Binding) {
        if self.text.len() > LONGEST_LINE {
            return;
        }
        let shape = self.form.rules.shape(term);
        let (binding, operator, operands) = match shape {
            Shape::Iff(_) => (Binding::Iff, " <==> ", Binding::Or),
            Shape::Implies(_) => (Binding::Implies, " ==> ", Binding::Or),
            Shape::Or(_) => (Binding::Or, " || ", Binding::Or),
            Shape::And(_) => (Binding::And, " && ", Binding::And),
            &Shape::Not(part) => {
                self.text.push('!');
                return self.term(part, Binding::Atom);
            }
            _ => return self.atom(term, loosest),
        };
        self.text += if binding < loosest { "(" } else { "" };
        for (index, &part) in shape.parts().iter().enumerate() {
            self.text += if index > 0 { operator } else { "" };
            self.term(part, operands);
        }
        self.text += if binding < loosest { ")" } else { "" };
    }

    fn atom(&mut self, term: Term, loosest: Binding) {
        let form = self.form;
        let subject = self.subject;
        let name = |var: Var| if var == subject { "x" } else { "y" };
        let compared =
            |text| if Binding::Comparison < loosest { format!("({text})") } else { text };
        self.text += &match *form.rules.shape(term) {
            Shape::Constant(value) => value.to_string(),
            Shape::Letter(letter, var) => {
                format!("{}({})", form.alphabet.name_at(letter), name(var))
            }
            Shape::Related(Relation::Position(comparison), a, b) => {
                compared(format!("{} {} {}", name(a), comparison.symbol(), name(b)))
            }
            Shape::Related(Relation::Value(comparison), a, b) => {
                compared(format!("{}.value {} {}.value", name(a), comparison.symbol(), name(b)))
            }
            Shape::Related(Relation::NextValue, a, b) => {
                format!("next_value({}, {})", name(a), name(b))
            }
            _ => {
                let argument = free_variable(&form.rules, term).unwrap_or(subject);
                format!("{}({})", form.predicate_name(form.predicate_of[&term]), name(argument))
            }
        };
    }
}
