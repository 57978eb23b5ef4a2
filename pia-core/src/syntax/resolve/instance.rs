//! From checked sentences to the terms of one formula.
//!
//! An *instance* is an abbreviation with a set of letters for each of its letter parameters. It is
//! lowered before its callers, once for each of the at most four choices of variables. A call is
//! then a shared term, so definitions that double cost no more than their text. Templates can still
//! have exponentially many instances, so the work on those has a limit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::keys::keys_in;
use super::lower::Meaning;
use super::sentence::{Callee, CheckedSentence, LetterName};
use super::sets::Sets;
use crate::api::logic::{Builder, Formula};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::pattern::{Mistake, Wildcard, require_one_history};
use crate::model::regular::{pattern_meter, prefixes};
use crate::model::set::{Set, SetQuery, SetTest};
use crate::model::term::{Term, Var};
use crate::syntax::ast::{self, Form, Matching, Name, Node, Selection, Subject};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::place::Place;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;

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
    pub(super) sets: Sets<'a>,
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
    pub(super) fn new(
        resolver: &'c mut Resolver<'a, 'b>,
        index: usize,
        sets: Sets<'a>,
    ) -> Option<Self> {
        let alphabet = resolver.alphabets[index].alphabet.clone()?;
        let builder = Formula::builder(&alphabet);
        Some(Lowering {
            resolver,
            index,
            alphabet,
            builder,
            sets,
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

    /// Builds one of the formula's own sets. `None` if it has an error.
    pub(super) fn set(&mut self, name: &'a Name, slices: &CheckedSentence<'a>) -> Option<()> {
        let node = &slices.syntax.nodes[0];
        let Form::Matches(matching) = &node.form else { return None };
        let keys = self.reported(keys_in(node, false, &self.alphabet))?;
        let wildcard = Wildcard::Keys(keys.iter().copied().collect());
        let matcher = self.matcher(matching, slices.callees[0].as_ref()?, wildcard, &[])?;
        let set = Set::new(&self.alphabet, &name.text, &keys, matcher);
        let set = self.in_pattern(matching, set.map_err(|cause| (None, cause)))?;
        self.sets.define(name, Some(Arc::new(set)));
        Some(())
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
        let meanings: Vec<_> = (sentence.syntax.nodes.iter().zip(&sentence.callees))
            .map(|(node, callee)| self.meaning(node, callee.as_ref(), arguments))
            .collect();
        meanings.into_iter().collect()
    }

    fn meaning(
        &mut self,
        node: &Node,
        callee: Option<&Callee<'a>>,
        arguments: &[Vec<Letter>],
    ) -> Option<Meaning> {
        let is_next_value = matches!(callee, Some(Callee::NextValue));
        let keys = self.reported(keys_in(node, is_next_value, &self.alphabet))?;
        match (&node.form, callee) {
            (Form::Keys(..), _) => Some(Meaning::Keys([keys[0], keys[1]])),
            (Form::Set(selection, query), _) => {
                self.set_test(node.place, selection, query, &keys).map(Meaning::Past)
            }
            (Form::Matches(matching), Some(callee)) => {
                self.matching(matching, callee, &keys, arguments).map(Meaning::Past)
            }
            (_, Some(callee)) => self.call(callee, arguments),
            (_, None) => Some(Meaning::Plain),
        }
    }

    fn call(&mut self, callee: &Callee<'a>, arguments: &[Vec<Letter>]) -> Option<Meaning> {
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
            Callee::Machine(..) | Callee::Pattern(..) => return None,
        })
    }

    /// `keys` has those of the arguments, and then the one that the query compares with.
    fn set_test(
        &mut self,
        place: Place,
        selection: &Selection,
        query: &ast::SetQuery,
        keys: &[KeyId],
    ) -> Option<Past> {
        let set = self.sets.find(&selection.set).map(Option::<&_>::cloned);
        let set = self.reported(set)??;
        let (arguments, compared) = keys.split_at(selection.keys.len());
        let query = match *query {
            ast::SetQuery::Len(sign, len) => SetQuery::Len(sign, len),
            ast::SetQuery::Contains => SetQuery::Contains,
            ast::SetQuery::Key(pick, sign, _) => SetQuery::Key(pick, sign, compared[0]),
        };
        let test = SetTest::new(&self.alphabet.roles, set, arguments, query);
        let test = self.reported(test.map_err(|cause| Diagnostic::malformed(place, cause)))?;
        Some(Past::Set(Arc::new(test), Var::X))
    }

    fn matching(
        &mut self,
        matching: &Matching,
        callee: &Callee<'a>,
        keys: &[KeyId],
        arguments: &[Vec<Letter>],
    ) -> Option<Past> {
        let wildcard = match matching.subject {
            Subject::History(_) => Wildcard::Value,
            Subject::Slices(_) => Wildcard::of_slices(&self.alphabet.roles, keys),
        };
        let mut matcher = self.matcher(matching, callee, wildcard, arguments)?;
        if matching.follows {
            self.spend(arguments, matcher.table.len() as u64)?;
            matcher = Arc::new(prefixes(&matcher));
        }
        let past = match matching.subject {
            Subject::History(_) => {
                require_one_history(&self.alphabet, matcher.named().map(|letter| (None, letter)))
                    .map(|()| Past::History(matcher, Var::X))
            }
            Subject::Slices(_) => {
                Past::each(&self.alphabet, keys, &matcher).map_err(|cause| (None, cause))
            }
        };
        self.in_pattern(matching, past)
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

    /// The matcher of a pattern in quotes or of a machine.
    fn matcher(
        &mut self,
        matching: &Matching,
        callee: &Callee<'a>,
        wildcard: Wildcard,
        arguments: &[Vec<Letter>],
    ) -> Option<Arc<Matcher>> {
        self.spend(arguments, 0)?;
        let meter = &mut pattern_meter();
        let matcher = match callee {
            Callee::Machine(name, entry) => {
                let entry = self.entry(name, *entry)?;
                let pattern = self.resolver.entries[entry].pattern.as_ref()?;
                pattern.matcher_with(wildcard, meter).map_err(|cause| (None, cause))
            }
            Callee::Pattern(outline, words) => {
                let letters = |word| self.letters(std::slice::from_ref(word), arguments);
                let meanings: Vec<_> = words.iter().map(letters).collect();
                let meanings: Vec<&[Letter]> =
                    meanings.iter().map(Option::as_deref).collect::<Option<_>>()?;
                let mentions = outline.words().zip(&meanings).flat_map(|(word, letters)| {
                    letters.iter().map(|&letter| (Some(word.span.clone()), letter))
                });
                // This marks the letter at fault, which the matcher no longer can.
                if let Subject::History(_) = matching.subject {
                    self.in_pattern(matching, require_one_history(&self.alphabet, mentions))?;
                }
                outline.matcher(&self.alphabet, &meanings, wildcard, meter).map(Arc::new)
            }
            _ => return None,
        };
        let matcher = self.in_pattern(matching, matcher);
        self.spend(arguments, meter.steps())?;
        matcher
    }

    /// The value, or `None` after reporting the mistake in the pattern.
    fn in_pattern<T>(&mut self, matching: &Matching, result: Result<T, Mistake>) -> Option<T> {
        let place = matching.pattern.place;
        self.reported(
            result.map_err(|(span, cause)| Diagnostic::malformed(place, cause).inside(span)),
        )
    }

    /// The value, or `None` after reporting the error if it is new.
    fn reported<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        let report = |error: Diagnostic| {
            if self.is_new(error.place, error.inside.as_ref().map(|span| span.start)) {
                self.report(error);
            }
        };
        result.map_err(report).ok()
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
