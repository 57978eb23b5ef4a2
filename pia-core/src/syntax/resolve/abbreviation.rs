//! The `let`s of a text, inside formulas and outside them.
//!
//! A name in a `let` means what it means where the `let` is written. Only the letters of one
//! outside formulas wait for its use, since it has no alphabet until then.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::alphabet::Letters;
use super::scope::Scope;
use super::sentence::CheckedSentence;
use super::vocabulary::{Surroundings, VisibleAbbreviations, Vocabulary};
use crate::syntax::ast::{self, Name};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, listed, shown};

/// All abbreviations of all texts. An abbreviation's number is its index in `syntax`, `bodies`,
/// `is_sound` and `called`. Within a text, those outside formulas come first, in their order.
#[derive(Default)]
pub(super) struct Abbreviations<'a> {
    syntax: Vec<&'a ast::Abbreviation>,
    /// For each name, the ascending numbers of the latest text's abbreviations outside formulas.
    shared: BTreeMap<&'a str, Vec<usize>>,
    /// The number of the latest text's first abbreviation outside formulas.
    first_shared: usize,
    /// The body of each abbreviation, or `None` if it could not be parsed.
    bodies: Vec<Option<Rc<CheckedSentence<'a>>>>,
    /// Whether each abbreviation is free of errors. The sound ones never call each other in a
    /// cycle.
    is_sound: Vec<bool>,
    /// The numbers of the abbreviations, each after those that it calls.
    order: Vec<usize>,
    /// Whether a rule or an assertion calls each abbreviation.
    called: Vec<bool>,
    /// The abbreviations that get a warning if they are unused: those of formulas without errors.
    linted: Vec<Range<usize>>,
}

impl<'a> Abbreviations<'a> {
    /// Begins a new text, and adds its abbreviations outside formulas.
    pub(super) fn add_shared(
        &mut self,
        lets: &'a [ast::Abbreviation],
        surroundings: Surroundings<'a, '_>,
        found: &mut Diagnostics,
    ) {
        let first = self.syntax.len();
        self.first_shared = first;
        self.shared.clear();
        for (index, syntax) in (first..).zip(lets) {
            self.shared.entry(&syntax.name.text).or_default().push(index);
            self.syntax.push(syntax);
        }
        self.check_new(
            &VisibleAbbreviations::default(),
            |index| Surroundings { shared: index - first, ..surroundings },
            found,
        );
    }

    /// Adds the abbreviations of a formula, and returns their numbers.
    pub(super) fn add_local(
        &mut self,
        lets: &'a [ast::Abbreviation],
        visible: &mut VisibleAbbreviations<'a>,
        surroundings: Surroundings<'a, '_>,
        found: &mut Diagnostics,
    ) -> Range<usize> {
        let first = self.syntax.len();
        let mut names = Scope::default();
        for syntax in lets {
            if names.declare("abbreviation", &syntax.name, found) {
                visible.numbers.insert(&syntax.name.text, self.syntax.len());
                self.syntax.push(syntax);
            }
        }
        self.check_new(visible, |_| surroundings, found);
        first..self.syntax.len()
    }

    fn check_new<'b>(
        &mut self,
        visible: &VisibleAbbreviations<'a>,
        surroundings: impl Fn(usize) -> Surroundings<'a, 'b>,
        found: &mut Diagnostics,
    ) where
        'a: 'b,
    {
        let first = self.bodies.len();
        for index in first..self.syntax.len() {
            let syntax = self.syntax[index];
            let faults = found.faults();
            let parameters = check_signature(syntax, surroundings(index).letters, found);
            let vocabulary =
                Vocabulary { parameters, ..self.vocabulary(visible, surroundings(index)) };
            let variables = syntax.parameters.as_ref().filter(|variables| variables.len() <= 2);
            let body = (syntax.body.as_ref().zip(variables)).map(|(body, variables)| {
                Rc::new(CheckedSentence::check(body, variables, &vocabulary, found))
            });
            self.bodies.push(body);
            self.is_sound.push(found.faults() == faults);
            self.called.push(false);
        }
        self.sort(first, found);
    }

    fn vocabulary<'b>(
        &'b self,
        visible: &'b VisibleAbbreviations<'a>,
        surroundings: Surroundings<'a, 'b>,
    ) -> Vocabulary<'a, 'b> {
        let Abbreviations { syntax, shared, .. } = self;
        Vocabulary {
            surroundings,
            visible,
            shared,
            first_shared: self.first_shared,
            abbreviations: syntax,
            parameters: Scope::default(),
        }
    }

    /// The variables and the body, unless there is an error in them.
    pub(super) fn definition(&self, index: usize) -> Option<(&'a [Name], Rc<CheckedSentence<'a>>)> {
        let body = self.bodies[index].clone().filter(|_| self.is_sound[index])?;
        Some((self.syntax[index].parameters.as_ref()?, body))
    }

    fn calls(&self, index: usize) -> impl Iterator<Item = (usize, &'a Name)> {
        self.bodies[index].iter().flat_map(|body| body.calls())
    }

    /// Adds the abbreviations from `first` on to `order` by a depth-first search, and reports the
    /// calls that close a cycle.
    fn sort(&mut self, first: usize, found: &mut Diagnostics) {
        let mut seen = vec![false; self.syntax.len() - first];
        let mut done = seen.clone();
        let mut order = Vec::new();
        let mut recursive = Vec::new();
        for root in first..self.syntax.len() {
            let mut path = Vec::new();
            if !std::mem::replace(&mut seen[root - first], true) {
                path.push((root, self.calls(root)));
            }
            while let Some((caller, calls)) = path.last_mut() {
                match calls.next() {
                    None => {
                        done[*caller - first] = true;
                        order.push(*caller);
                        path.pop();
                    }
                    Some((callee, _)) if callee < first || done[callee - first] => {}
                    Some((callee, call)) if seen[callee - first] => {
                        recursive.push(callee);
                        found.push_with(call.place, || {
                            let cycle =
                                path.iter().skip_while(|(index, _)| *index != callee).skip(1);
                            recursion(
                                call,
                                cycle
                                    .map(|(index, _)| self.syntax[*index].name.text.as_str())
                                    .collect(),
                            )
                        });
                    }
                    Some((callee, _)) => {
                        seen[callee - first] = true;
                        path.push((callee, self.calls(callee)));
                    }
                }
            }
        }
        self.order.extend(order);
        recursive.into_iter().for_each(|index| self.is_sound[index] = false);
    }

    /// Checks a rule or an assertion. `None` if it has an error.
    pub(super) fn check(
        &mut self,
        syntax: &'a ast::Sentence,
        visible: &VisibleAbbreviations<'a>,
        surroundings: Surroundings<'a, '_>,
        found: &mut Diagnostics,
    ) -> Option<CheckedSentence<'a>> {
        let faults = found.faults();
        let sentence =
            CheckedSentence::check(syntax, &[], &self.vocabulary(visible, surroundings), found);
        sentence.calls().for_each(|(index, _)| self.called[index] = true);
        (found.faults() == faults).then_some(sentence)
    }

    pub(super) fn is_shared(&self, name: &str) -> bool {
        self.shared.contains_key(name)
    }

    pub(super) fn watch(&mut self, numbers: Range<usize>) {
        self.linted.push(numbers);
    }

    /// Warns of unused abbreviations. Templates outside formulas are spared, since they come as
    /// libraries.
    pub(super) fn warn_of_unused(&self, found: &mut Diagnostics) {
        let mut is_linted = vec![false; self.syntax.len()];
        self.linted.iter().cloned().flatten().for_each(|index| is_linted[index] = true);
        for &index in self.shared.values().flatten() {
            is_linted[index] = found.faults() == 0 && self.syntax[index].letters.is_empty();
        }
        let mut used = self.called.clone();
        for &index in self.order.iter().rev() {
            let ast::Abbreviation { name, levels, .. } = self.syntax[index];
            if used[index] || !is_linted[index] || levels.allow(Lint::UnusedLet) {
                self.calls(index).for_each(|(callee, _)| used[callee] = true);
            } else {
                let message = format!("the abbreviation `{}` is never used", shown(&name.text));
                found.lint(Lint::UnusedLet, *levels, Diagnostic::warning(name.place, message));
            }
        }
    }
}

/// Checks an abbreviation's name and parameters, and returns its letter parameters.
fn check_signature<'a>(
    syntax: &'a ast::Abbreviation,
    letters: Option<&Letters>,
    found: &mut Diagnostics,
) -> Scope<'a> {
    if let Some(error) = letters.and_then(|letters| letters.taken(&syntax.name)) {
        found.push(error);
    }
    let [letters, _] =
        [&syntax.letters[..], syntax.parameters.as_deref().unwrap_or(&[])].map(|names| {
            let mut parameters = Scope::default();
            for name in names {
                parameters.declare("parameter", name, found);
            }
            parameters
        });
    if let Some([_, _, third, ..]) = syntax.parameters.as_deref() {
        let error =
            Diagnostic::malformed(third.place, "an abbreviation has at most two parameters");
        found.push(error.note("the logic relates at most two events at a time"));
    }
    letters
}

fn recursion(call: &Name, through: Vec<&str>) -> Diagnostic {
    let mut message = format!("the abbreviation `{}` is defined by itself", shown(&call.text));
    if !through.is_empty() {
        message += &format!(", through {}", listed(through, "and"));
    }
    Diagnostic::malformed(call.place, message)
        .note("a `let` stands for its text, so it cannot be recursive")
}
