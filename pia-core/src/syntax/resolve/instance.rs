//! From checked sentences to the terms of one formula.
//!
//! An *instance* is an abbreviation with a set of letters for each of its letter parameters. It is
//! lowered before its callers, once for each of the at most four choices of variables. A call is
//! then a shared term, so definitions that double cost no more than their text. Templates can still
//! have exponentially many instances, so the work on those has a limit.

use rustc_hash::FxHashMap;

use super::Resolver;
use super::lower::Meaning;
use super::sentence::{Callee, CheckedSentence, LetterName};
use crate::api::logic::{Builder, Formula, Pattern};
use crate::model::regular::pattern::Outline;
use crate::model::regular::pattern_meter;
use crate::model::term::{Term, Var};
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::place::Place;
use crate::words::alphabet::{Alphabet, Letter};

/// The most steps for the instances of one formula's templates.
const MAX_STEPS: u64 = 5_000_000;

/// The steps that one subformula of an instance costs.
const STEPS_A_NODE: u64 = 25;

/// For each letter parameter, its letters in ascending order.
type Arguments = Vec<Vec<Letter>>;

/// An abbreviation, by its number, with its arguments.
type Instance = (usize, Arguments);

pub(super) struct Lowering<'a, 'b, 'c> {
    resolver: &'c mut Resolver<'a, 'b>,
    /// The index of `alphabet` among the resolver's alphabets.
    index: usize,
    alphabet: Alphabet,
    builder: Builder,
    /// The term for each choice of variables: bit `i` of the index is parameter `i`. `None` after
    /// an error.
    instances: FxHashMap<Instance, Option<Vec<Term>>>,
    /// The rules of other formulas that have been copied into the builder, keyed by their entry.
    copies: FxHashMap<usize, Vec<Term>>,
    /// The steps spent on templates so far. Past [`MAX_STEPS`], no more instances are lowered.
    steps: u64,
    /// The call, in a rule or an assertion, that led to what is being lowered.
    call: Option<&'a Name>,
}

impl<'a, 'b, 'c> Lowering<'a, 'b, 'c> {
    /// Starts a formula over the alphabet `index`. Returns `None` if that has an error.
    pub(super) fn new(resolver: &'c mut Resolver<'a, 'b>, index: usize) -> Option<Self> {
        let alphabet = resolver.alphabets[index].alphabet.clone()?;
        let builder = Formula::builder(&alphabet);
        Some(Lowering {
            resolver,
            index,
            alphabet,
            builder,
            instances: FxHashMap::default(),
            copies: FxHashMap::default(),
            steps: 0,
            call: None,
        })
    }

    /// The formula of these rules. An error about their depth is put on `owner`.
    pub(super) fn finish<'n>(
        mut self,
        rules: impl IntoIterator<Item = (&'n str, Option<Term>)>,
        owner: &Name,
    ) -> Option<Formula> {
        for (name, term) in rules {
            self.builder.rule(name, term?);
        }
        let error = |cause: crate::base::error::BuildError| {
            Diagnostic::malformed(owner.place, cause.to_string())
                .note("abbreviations count as if written out")
        };
        self.builder.build().map_err(|cause| self.resolver.found.push(error(cause))).ok()
    }

    /// The rules of an earlier formula over the same alphabet.
    pub(super) fn rules_of(&mut self, entry: usize) -> Option<Vec<Term>> {
        let formula = self.resolver.entries[entry].item.as_ref()?.formula()?;
        Some(self.copies.entry(entry).or_insert_with(|| self.builder.copy(formula)).clone())
    }

    /// The term of a rule or an assertion. `None` if a part has an error.
    pub(super) fn sentence(&mut self, sentence: &CheckedSentence<'a>) -> Option<Term> {
        for (name, instance) in self.calls(sentence, &[]) {
            self.call = Some(name);
            self.instantiate(instance);
        }
        self.call = None;
        let meanings = self.meanings(sentence, &[])?;
        sentence.lower(&mut self.builder, &meanings, &[])
    }

    /// Lowers an instance after those that it calls. Calls have no cycles, and can be of any depth.
    fn instantiate(&mut self, instance: Instance) {
        let mut todo = vec![(instance, false)];
        while let Some((instance, is_ready)) = todo.pop() {
            if self.instances.contains_key(&instance) || self.steps > MAX_STEPS {
                continue;
            }
            let (index, arguments) = &instance;
            let Some((parameters, body)) = self.resolver.abbreviations.definition(*index) else {
                self.instances.insert(instance, None);
                continue;
            };
            if is_ready {
                let terms = self.choices(parameters, &body, arguments);
                self.instances.insert(instance, terms);
            } else {
                self.spend(arguments, STEPS_A_NODE * body.callees.len() as u64);
                let calls = self.calls(&body, arguments);
                todo.push((instance, true));
                todo.extend(calls.into_iter().map(|(_, called)| (called, false)));
            }
        }
    }

    fn choices(
        &mut self,
        names: &'a [Name],
        body: &CheckedSentence<'a>,
        arguments: &[Vec<Letter>],
    ) -> Option<Vec<Term>> {
        let meanings = self.meanings(body, arguments)?;
        let term = |choice: usize| {
            let var = |place: usize| [Var::X, Var::Y][choice >> place & 1];
            let parameters: Vec<_> =
                (0..).zip(names).map(|(place, name)| (name.text.as_str(), var(place))).collect();
            body.lower(&mut self.builder, &meanings, &parameters)
        };
        (0..1 << names.len()).map(term).collect()
    }

    /// Counts work on a sentence if that is a template's, and returns `None` past the limit.
    fn spend(&mut self, arguments: &[Vec<Letter>], steps: u64) -> Option<()> {
        let before = self.steps;
        self.steps += if arguments.is_empty() { 0 } else { steps };
        if let Some(call) = self.call.filter(|_| before <= MAX_STEPS && self.steps > MAX_STEPS) {
            let message = format!("filling in the templates passes the limit of {MAX_STEPS} steps");
            let note = "a template is written out once for each choice of its letters";
            self.resolver.found.push(Diagnostic::malformed(call.place, message).note(note));
        }
        (self.steps <= MAX_STEPS).then_some(())
    }

    /// The instances that a sentence calls, each with the name in the call.
    fn calls(
        &mut self,
        sentence: &CheckedSentence<'a>,
        arguments: &[Vec<Letter>],
    ) -> Vec<(&'a Name, Instance)> {
        let calls = sentence.callees.iter().flatten().filter_map(|callee| match callee {
            Callee::Abbreviation(name, index, given) => {
                Some((*name, (*index, self.arguments(given, arguments)?)))
            }
            _ => None,
        });
        calls.collect()
    }

    fn arguments(&mut self, given: &[Vec<LetterName>], outer: &[Vec<Letter>]) -> Option<Arguments> {
        given.iter().map(|names| self.letters(names, outer)).collect()
    }

    fn letters(&mut self, names: &[LetterName], arguments: &[Vec<Letter>]) -> Option<Vec<Letter>> {
        let mut letters = Vec::new();
        for name in names {
            let before = letters.len();
            match name {
                LetterName::Parameter(index) => letters.extend(&arguments[*index]),
                LetterName::Letter(reference) => {
                    let alphabet = &self.resolver.alphabets[self.index];
                    let Some(letter) = reference.find(alphabet) else {
                        if self.is_new(
                            reference.name.place,
                            reference.span.as_ref().map(|span| span.start),
                        ) {
                            self.report(
                                reference.unknown(&self.resolver.alphabets[self.index], []),
                            );
                        }
                        return None;
                    };
                    letters.push(letter);
                }
            }
            self.spend(arguments, (letters.len() - before) as u64)?;
        }
        letters.sort_unstable();
        letters.dedup();
        Some(letters)
    }

    /// The meaning of each node, or `None` if one has an error. The errors of all nodes are
    /// reported.
    fn meanings(
        &mut self,
        sentence: &CheckedSentence<'a>,
        arguments: &[Vec<Letter>],
    ) -> Option<Vec<Meaning>> {
        let meanings: Vec<_> = (sentence.callees.iter())
            .map(|callee| match callee {
                Some(callee) => self.meaning(callee, arguments),
                None => Some(Meaning::Plain),
            })
            .collect();
        meanings.into_iter().collect()
    }

    fn meaning(&mut self, callee: &Callee<'a>, arguments: &[Vec<Letter>]) -> Option<Meaning> {
        Some(match callee {
            Callee::Letter(name) => {
                Meaning::Letters(self.letters(std::slice::from_ref(name), arguments)?)
            }
            Callee::NextValue => Meaning::NextValue,
            Callee::Abbreviation(_, index, given) => {
                let instance = (*index, self.arguments(given, arguments)?);
                Meaning::Terms(self.instances.get(&instance)?.clone()?)
            }
            Callee::Formula(name, entry) => {
                let entry = self.entry(name, *entry)?;
                let rules = self.rules_of(entry)?;
                Meaning::Terms(vec![self.builder.and(rules)])
            }
            Callee::Machine(name, entry) => {
                let entry = self.entry(name, *entry)?;
                Meaning::Pattern(self.resolver.entries[entry].pattern.clone()?)
            }
            Callee::Pattern(text, outline, words) => {
                Meaning::Pattern(self.pattern(text, outline, words, arguments)?)
            }
        })
    }

    /// The entry, if it is an earlier one over this alphabet.
    fn entry(&mut self, name: &Name, entry: usize) -> Option<usize> {
        let error = match self.resolver.entries.get_mut(entry) {
            None => self.resolver.premature(name, entry),
            Some(earlier) => {
                earlier.is_used = true;
                match earlier.alphabet? {
                    has if has == self.index => return Some(entry),
                    has => self.resolver.mixed(name, has, self.index),
                }
            }
        };
        if self.is_new(name.place, None) {
            self.report(error);
        }
        None
    }

    fn pattern(
        &mut self,
        text: &Name,
        outline: &Outline,
        words: &[LetterName],
        arguments: &[Vec<Letter>],
    ) -> Option<Pattern> {
        self.spend(arguments, 0)?;
        let meanings: Vec<_> =
            words.iter().map(|word| self.letters(std::slice::from_ref(word), arguments)).collect();
        let meanings: Vec<&[Letter]> =
            meanings.iter().map(Option::as_deref).collect::<Option<_>>()?;
        let meter = &mut pattern_meter();
        let matcher = outline.matcher(&self.alphabet, &meanings, meter).map_err(|(span, cause)| {
            if self.is_new(text.place, span.as_ref().map(|span| span.start)) {
                self.report(Diagnostic::malformed(text.place, cause).inside(span));
            }
        });
        self.spend(arguments, meter.steps())?;
        Some(Pattern::of_matcher(&self.alphabet, matcher.ok()?))
    }

    /// Whether nothing has been said of this place, and this character in it, over this alphabet.
    fn is_new(&mut self, place: Place, character: Option<usize>) -> bool {
        self.resolver.reported.insert((self.index, place.first, character))
    }

    /// An error in an abbreviation may be the fault of its use, so both are marked.
    fn report(&mut self, error: Diagnostic) {
        self.resolver.found.push(match self.call {
            Some(call) => error.also(call.place, format!("in this use of `{}`", shown(&call.text))),
            None => error,
        });
    }
}
