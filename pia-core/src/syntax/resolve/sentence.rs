//! The variables and calls of one sentence, and its translation to terms.
//!
//! Users name variables freely, and terms have only two. A quantifier takes the one that the other
//! free variable of its body does not hold. If the body has two others, it does not mention the
//! quantified one; and since those two are events, the word is not empty, so the quantifier changes
//! nothing and is left out.

use super::{Letters, Scope, unknown};
use crate::api::logic::Builder;
use crate::base::wording::counted;
use crate::model::term::{Relation, Term, Var};
use crate::syntax::ast::{self, Connective, Form, Name, Node};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, listed, shown};
use crate::words::alphabet::Letter;

/// What a sentence can call.
pub(super) struct Vocabulary<'a, 'b> {
    /// `None` if the alphabet is unknown.
    pub(super) letters: Option<&'b Letters<'a>>,
    pub(super) names: &'b Scope<'a>,
    /// In the order of `names`.
    pub(super) abbreviations: &'b [&'a ast::Abbreviation],
    /// Whether an abbreviation may have been lost to a syntax error.
    pub(super) has_gaps: bool,
}

#[derive(Clone, Copy)]
enum Callee {
    Letter(Letter),
    Abbreviation(usize),
    NextValue,
}

/// A sentence with what its nodes mean.
pub(super) struct CheckedSentence<'a> {
    syntax: &'a ast::Sentence,
    /// By node: its free variables, at most two.
    free: Vec<Vec<&'a str>>,
    /// By node.
    callees: Vec<Option<Callee>>,
}

/// An abbreviation's term for each choice of variables: bit `i` of the index is its parameter `i`.
pub(super) type Instances = Vec<Term>;

struct Checker<'a, 'b> {
    sentence: CheckedSentence<'a>,
    vocabulary: &'b Vocabulary<'a, 'b>,
    bound: Vec<&'a str>,
    /// Each is reported once.
    unbound: rustc_hash::FxHashSet<&'a str>,
    found: &'b mut Diagnostics,
}

impl<'a> CheckedSentence<'a> {
    pub(super) fn check(
        syntax: &'a ast::Sentence,
        parameters: &'a [Name],
        vocabulary: &Vocabulary<'a, '_>,
        found: &mut Diagnostics,
    ) -> CheckedSentence<'a> {
        let nodes = syntax.nodes.len();
        let sentence =
            CheckedSentence { syntax, free: vec![Vec::new(); nodes], callees: vec![None; nodes] };
        let bound = parameters.iter().map(|name| name.text.as_str()).collect();
        let mut checker =
            Checker { sentence, vocabulary, bound, unbound: Default::default(), found };
        checker.node(syntax.root());
        checker.sentence
    }

    /// The abbreviations that it calls, each with the name in the call.
    pub(super) fn calls(&self) -> impl Iterator<Item = (usize, &'a Name)> {
        self.syntax.nodes.iter().zip(&self.callees).filter_map(|pair| match pair {
            (Node { form: Form::Call(name, _), .. }, Some(Callee::Abbreviation(index))) => {
                Some((*index, name))
            }
            _ => None,
        })
    }

    /// The term, given those of the abbreviations and a variable for each parameter. `None` if a
    /// part has an error.
    pub(super) fn lower(
        &self,
        builder: &mut Builder,
        abbreviations: &[Instances],
        parameters: &[(&'a str, Var)],
    ) -> Option<Term> {
        let nodes = &self.syntax.nodes;
        // By node, from the whole to its parts: the variable that each free name stands for.
        let mut scopes = vec![Vec::new(); nodes.len()];
        let mut taken = vec![None; nodes.len()];
        scopes[self.syntax.root()] = parameters.to_vec();
        for (index, node) in nodes.iter().enumerate().rev() {
            scopes[index].retain(|(name, _)| self.free[index].contains(name));
            let mut scope = scopes[index].clone();
            if let Form::Exists(name) | Form::Forall(name) = &node.form {
                let preferred = if name.text == "y" { Var::Y } else { Var::X };
                let is_vacant = |var: &Var| scope.iter().all(|(_, held)| held != var);
                taken[index] = [preferred, preferred.other()].into_iter().find(is_vacant);
                scope.extend(taken[index].map(|var| (name.text.as_str(), var)));
            }
            node.parts.iter().for_each(|&part| scopes[part].clone_from(&scope));
        }
        let mut terms: Vec<Term> = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let var =
                |name: &Name| Some(scopes[index].iter().find(|(free, _)| *free == name.text)?.1);
            let parts: Vec<Term> = node.parts.iter().map(|&part| terms[part]).collect();
            terms.push(match (&node.form, taken[index]) {
                (Form::Constant(value), _) => builder.constant(*value),
                (Form::Related(relation, [a, b]), _) => {
                    builder.related(var(a)?, *relation, var(b)?)
                }
                (Form::Call(_, arguments), _) => {
                    let vars: Vec<Var> = arguments.iter().map(var).collect::<Option<_>>()?;
                    match self.callees[index]? {
                        Callee::Letter(letter) => builder.letter(&letter, vars[0]),
                        Callee::NextValue => builder.related(vars[0], Relation::NextValue, vars[1]),
                        Callee::Abbreviation(called) => {
                            let choice = vars.iter().rfold(0, |bits, &var| 2 * bits + var as usize);
                            *abbreviations[called].get(choice)?
                        }
                    }
                }
                (Form::Not, _) => builder.not(parts[0]),
                (Form::Connective(Connective::And), _) => builder.and(parts),
                (Form::Connective(Connective::Or), _) => builder.or(parts),
                (Form::Connective(Connective::Implies), _) => builder.implies(parts[0], parts[1]),
                (Form::Connective(Connective::Iff), _) => builder.iff(parts[0], parts[1]),
                (Form::Exists(_), Some(var)) => builder.exists(var, parts[0]),
                (Form::Forall(_), Some(var)) => builder.forall(var, parts[0]),
                (Form::Exists(_) | Form::Forall(_), None) => parts[0],
            });
        }
        terms.pop()
    }
}

impl<'a> Checker<'a, '_> {
    /// Works out the free variables, and returns whether there are few enough in all its parts.
    fn node(&mut self, index: usize) -> bool {
        let node = &self.sentence.syntax.nodes[index];
        let mut fits = true;
        match &node.form {
            Form::Exists(name) | Form::Forall(name) => {
                self.bound.push(&name.text);
                fits = self.node(node.parts[0]);
                self.bound.pop();
                self.sentence.free[index] = self.sentence.free[node.parts[0]].clone();
                self.sentence.free[index].retain(|free| *free != name.text);
            }
            Form::Related(_, variables) => self.variables(index, variables),
            Form::Call(name, arguments) => {
                self.sentence.callees[index] = self.callee(node, name, arguments.len());
                self.variables(index, arguments);
            }
            _ => {
                for &part in &node.parts {
                    fits &= self.node(part);
                }
                fits = fits && self.join(index);
            }
        }
        fits
    }

    fn variables(&mut self, index: usize, variables: &'a [Name]) {
        for name in variables {
            let text = name.text.as_str();
            let free = &mut self.sentence.free[index];
            if self.bound.contains(&text) {
                // A call with more than two arguments has an error of its own.
                if !free.contains(&text) && variables.len() <= 2 {
                    free.push(text);
                }
            } else if self.unbound.insert(text) {
                let text = shown(text);
                let mut error = Diagnostic::malformed(
                    name.place,
                    format!("the variable `{text}` is not bound"),
                );
                if !self.bound.is_empty() {
                    error = error.note(format!(
                        "in scope here: {}",
                        listed(self.bound.iter().copied(), "and")
                    ));
                }
                let help = match self.vocabulary.letters.and_then(|letters| letters.find(name)) {
                    Some(_) => format!("`{text}(x)` says that the event `x` has this letter"),
                    None => format!("bind it with `forall|{text}|` or `exists|{text}|`"),
                };
                self.found.push(error.help(help));
            }
        }
    }

    /// Gathers the free variables of a connective's parts.
    fn join(&mut self, index: usize) -> bool {
        let nodes = &self.sentence.syntax.nodes;
        let mut free = Vec::new();
        for &part in &nodes[index].parts {
            let fresh: Vec<_> = self.sentence.free[part]
                .iter()
                .filter(|name| !free.contains(*name))
                .copied()
                .collect();
            free.extend(fresh);
            if free.len() > 2 {
                let count = if free.len() == 3 { "three" } else { "four" };
                let names = listed(free, "and");
                let place = nodes[nodes[index].parts[0]].place.to(nodes[part].place);
                self.found.push(
                    Diagnostic::malformed(place, format!("{count} variables are free here at once: {names}"))
                        .note("the logic relates at most two events at a time; with three it is undecidable")
                        .help("move each condition outside the quantifiers whose variable it does not use"),
                );
                return false;
            }
        }
        self.sentence.free[index] = free;
        true
    }

    fn callee(&mut self, node: &Node, name: &Name, given: usize) -> Option<Callee> {
        let Vocabulary { letters, names, abbreviations, .. } = self.vocabulary;
        let is_next_value = name.text == "next_value" && !name.quoted;
        let letter = letters.and_then(|letters| letters.find(name));
        let abbreviation = names.find(&name.text).filter(|_| !name.quoted || letter.is_none());
        let (callee, wanted) = match (abbreviation, letter) {
            (Some(index), _) => {
                (Callee::Abbreviation(index), abbreviations[index].parameters.as_ref()?.len())
            }
            _ if is_next_value && (given == 2 || letter.is_none()) => (Callee::NextValue, 2),
            (None, Some(letter)) => (Callee::Letter(letter), 1),
            (None, None) => {
                self.unknown(name, given);
                return None;
            }
        };
        if given == wanted {
            return Some(callee);
        }
        let text = shown(&name.text);
        let wanted = counted(wanted, "argument");
        let error =
            Diagnostic::malformed(node.place, format!("`{text}` takes {wanted}, not {given}"));
        self.found.push(match callee {
            Callee::Abbreviation(index) => {
                error.also(names.names[index].place, format!("`{text}` is defined here"))
            }
            Callee::Letter(_) => {
                error.help(format!("`{text}(x)` says that the event `x` has this letter"))
            }
            Callee::NextValue => {
                error.help("`next_value(x, y)` says that `y` has the next higher value after `x`")
            }
        });
        None
    }

    fn unknown(&mut self, name: &Name, given: usize) {
        let Vocabulary { letters, names, has_gaps, .. } = self.vocabulary;
        if *has_gaps || given == 1 && letters.is_none_or(|letters| !letters.syntax.complete) {
            return;
        }
        let text = name.text.as_str();
        self.found.push_with(name.place, || match letters {
            Some(letters) if given == 1 => {
                letters.advise(unknown("letter or abbreviation", name), name, names.texts())
            }
            _ if given == 0 && self.bound.contains(&text) => {
                Diagnostic::malformed(name.place, format!("`{text}` is an event, not a formula"))
                    .help(format!(
                        "test its letter with `Letter({text})`, or compare it with another"
                    ))
            }
            _ if given == 2
                && matches!(text, "next" | "succ" | "successor" | "prev" | "next_position") =>
            {
                unknown("abbreviation", name).note("the logic has no next position").help(
                    "`x < y` is any later event, and `next_value(x, y)` is the next higher value",
                )
            }
            _ => {
                let known = names.texts().chain(["next_value", "true", "false"]);
                let define = || format!("define it in the formula: `let {}(…) = …;`", shown(text));
                let error = unknown("abbreviation", name).suggest(text, known, define);
                if given > 0 {
                    return error;
                }
                error.note("the name of another formula cannot be part of a sentence")
            }
        });
    }
}
