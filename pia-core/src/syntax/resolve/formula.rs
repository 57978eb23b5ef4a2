//! Formulas: their rules, and their abbreviations.
//!
//! Abbreviations are lowered before their callers, once for each of the at most four choices of
//! variables. A call is then a shared term, so definitions that double cost no more than their text.

use super::sentence::{CheckedSentence, Instances, Vocabulary};
use super::{Letters, Scope};
use crate::api::logic::Formula;
use crate::model::term::Var;
use crate::syntax::ast::{self, Name};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, listed, shown};
use crate::words::alphabet::Alphabet;

/// The `let`s of one formula. The lists are in the order of `names`.
#[derive(Default)]
pub(super) struct Abbreviations<'a> {
    names: Scope<'a>,
    syntax: Vec<&'a ast::Abbreviation>,
    bodies: Vec<Option<CheckedSentence<'a>>>,
    /// Each comes after those that it calls.
    order: Vec<usize>,
    /// Whether a rule or an assertion calls it.
    called: Vec<bool>,
    has_gaps: bool,
}

pub(super) fn resolve<'a>(
    syntax: &ast::Definition,
    body: &'a ast::Formula,
    letters: Option<&Letters<'a>>,
    found: &mut Diagnostics,
) -> (Option<Formula>, Abbreviations<'a>) {
    let faults = found.faults();
    let mut abbreviations = Abbreviations::new(body, letters, found);
    let mut names = Scope::default();
    let mut rules = Vec::new();
    for rule in &body.rules {
        names.declare("rule", &rule.name, found);
        rules.push((rule.name.text.as_str(), abbreviations.check(&rule.body, letters, found)));
    }
    let alphabet = letters.and_then(|letters| letters.alphabet.as_ref());
    let formula = (alphabet.filter(|_| syntax.complete && found.faults() == faults))
        .and_then(|alphabet| abbreviations.build(alphabet, &rules, &syntax.name, found));
    (formula, abbreviations)
}

impl<'a> Abbreviations<'a> {
    fn new(body: &'a ast::Formula, letters: Option<&Letters<'a>>, found: &mut Diagnostics) -> Self {
        let mut lets =
            Abbreviations { has_gaps: body.lost_abbreviations, ..Abbreviations::default() };
        for syntax in &body.abbreviations {
            check_signature(syntax, letters, found);
            if lets.names.declare("abbreviation", &syntax.name, found) {
                lets.syntax.push(syntax);
            }
        }
        let vocabulary = lets.vocabulary(letters);
        let bodies = lets.syntax.iter().map(|&syntax| {
            let parameters =
                syntax.parameters.as_ref().filter(|parameters| parameters.len() <= 2)?;
            Some(CheckedSentence::check(syntax.body.as_ref()?, parameters, &vocabulary, found))
        });
        lets.bodies = bodies.collect();
        lets.called = vec![false; lets.syntax.len()];
        lets.sort(found);
        lets
    }

    fn vocabulary<'b>(&'b self, letters: Option<&'b Letters<'a>>) -> Vocabulary<'a, 'b> {
        Vocabulary {
            letters,
            names: &self.names,
            abbreviations: &self.syntax,
            has_gaps: self.has_gaps,
        }
    }

    fn calls(&self, index: usize) -> impl Iterator<Item = (usize, &'a Name)> {
        self.bodies[index].iter().flat_map(CheckedSentence::calls)
    }

    /// Fills in `order` by a depth-first search, and reports the calls that close a cycle.
    fn sort(&mut self, found: &mut Diagnostics) {
        let mut seen = vec![false; self.syntax.len()];
        let mut done = vec![false; self.syntax.len()];
        let mut order = Vec::new();
        for root in 0..self.syntax.len() {
            let mut path = Vec::new();
            if !std::mem::replace(&mut seen[root], true) {
                path.push((root, self.calls(root)));
            }
            while let Some((caller, calls)) = path.last_mut() {
                match calls.next() {
                    None => {
                        done[*caller] = true;
                        order.push(*caller);
                        path.pop();
                    }
                    Some((callee, _)) if done[callee] => {}
                    Some((callee, call)) if seen[callee] => found.push_with(call.place, || {
                        let cycle = path.iter().skip_while(|(index, _)| *index != callee).skip(1);
                        recursion(
                            call,
                            cycle
                                .map(|(index, _)| self.names.names[*index].text.as_str())
                                .collect(),
                        )
                    }),
                    Some((callee, _)) => {
                        seen[callee] = true;
                        path.push((callee, self.calls(callee)));
                    }
                }
            }
        }
        self.order = order;
    }

    pub(super) fn defines(&self, name: &Name) -> bool {
        self.names.find(&name.text).is_some()
    }

    /// Checks a sentence that may call these abbreviations.
    pub(super) fn check(
        &mut self,
        syntax: &'a ast::Sentence,
        letters: Option<&Letters<'a>>,
        found: &mut Diagnostics,
    ) -> CheckedSentence<'a> {
        let sentence = CheckedSentence::check(syntax, &[], &self.vocabulary(letters), found);
        sentence.calls().for_each(|(index, _)| self.called[index] = true);
        sentence
    }

    /// The formula of these rules. An error about their depth is put on `owner`.
    pub(super) fn build(
        &self,
        alphabet: &Alphabet,
        rules: &[(&str, CheckedSentence<'a>)],
        owner: &Name,
        found: &mut Diagnostics,
    ) -> Option<Formula> {
        let mut builder = Formula::builder(alphabet);
        let mut instances = vec![Instances::new(); self.syntax.len()];
        // Each assertion comes here again, and should pay only for what it calls.
        let mut needed = vec![false; self.syntax.len()];
        rules.iter().flat_map(|(_, rule)| rule.calls()).for_each(|(index, _)| needed[index] = true);
        for &index in self.order.iter().rev() {
            if needed[index] {
                self.calls(index).for_each(|(callee, _)| needed[callee] = true);
            }
        }
        for &index in self.order.iter().filter(|&&index| needed[index]) {
            let body = self.bodies[index].as_ref()?;
            let names = self.syntax[index].parameters.as_ref()?;
            for choice in 0..1 << names.len() {
                let var = |place: usize| [Var::X, Var::Y][choice >> place & 1];
                let parameters: Vec<_> = (0..)
                    .zip(names)
                    .map(|(place, name)| (name.text.as_str(), var(place)))
                    .collect();
                let term = body.lower(&mut builder, &instances, &parameters)?;
                instances[index].push(term);
            }
        }
        for (name, sentence) in rules {
            let term = sentence.lower(&mut builder, &instances, &[])?;
            builder.rule(name, term);
        }
        let error = |cause: crate::base::error::BuildError| {
            Diagnostic::malformed(owner.place, cause.to_string())
                .note("abbreviations count as if written out")
        };
        builder.build().map_err(|cause| found.push(error(cause))).ok()
    }

    pub(super) fn warn_of_unused(&self, found: &mut Diagnostics) {
        let mut used = self.called.clone();
        for &index in self.order.iter().rev() {
            let ast::Abbreviation { name, levels, .. } = self.syntax[index];
            if used[index] || levels.allow(Lint::UnusedLet) {
                self.calls(index).for_each(|(callee, _)| used[callee] = true);
            } else {
                let message = format!("the abbreviation `{}` is never used", shown(&name.text));
                found.lint(Lint::UnusedLet, *levels, Diagnostic::warning(name.place, message));
            }
        }
    }
}

fn check_signature(syntax: &ast::Abbreviation, letters: Option<&Letters>, found: &mut Diagnostics) {
    let name = &syntax.name;
    let text = shown(&syntax.name.text);
    if let Some(letters) = letters
        && let Some(index) = letters.names.find(&name.text)
    {
        let error = Diagnostic::malformed(name.place, format!("`{text}` is a letter already"));
        found.push(error.also(
            letters.names.names[index].place,
            format!("the letter `{text}` is declared here"),
        ));
    }
    let mut parameters = Scope::default();
    for parameter in syntax.parameters.iter().flatten() {
        parameters.declare("parameter", parameter, found);
    }
    if let Some([_, _, third, ..]) = syntax.parameters.as_deref() {
        let error =
            Diagnostic::malformed(third.place, "an abbreviation has at most two parameters");
        found.push(error.note("the logic relates at most two events at a time"));
    }
}

fn recursion(call: &Name, through: Vec<&str>) -> Diagnostic {
    let mut message = format!("the abbreviation `{}` is defined by itself", shown(&call.text));
    if !through.is_empty() {
        message += &format!(", through {}", listed(through, "and"));
    }
    Diagnostic::malformed(call.place, message)
        .note("a `let` stands for its text, so it cannot be recursive")
}
