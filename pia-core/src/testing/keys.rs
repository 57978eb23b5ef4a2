//! Random formulas with several keys, sets and slices, random traces for them, and their plain truth.

use std::sync::Arc;

use fastrand::Rng;

use super::{alphabet, random_finite};
use crate::api::logic::{Builder, Formula};
use crate::model::evaluate::Evaluator;
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::prefixes;
use crate::model::set::{Pick, Set, SetQuery, SetTest};
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;
use crate::words::keys::KeyId;
use crate::words::roles::Role;

/// Mostly `A(p, q), B(q, p), C(p), D(q, r: p), E`, and else an alphabet with one key.
pub(crate) fn random_alphabet(rng: &mut Rng) -> Alphabet {
    let listing =
        |lists: [&[&str]; 4]| alphabet(5).with_keys((0..).map(Letter::at).zip(lists)).unwrap();
    let keyless = alphabet(4).with_role([Letter::at(3)], Role::Keyless);
    match rng.u8(..8) {
        0 => keyless,
        1 => keyless.with_role([Letter::at(2)], Role::Reset),
        2 => listing([&["item"], &["item"], &["item"], &[]]),
        _ => listing([&["p", "q"], &["q", "p"], &["p"], &["q", "r: p"]]),
    }
}

/// A formula over a [`random_alphabet`]. If `past_only`, a rule that is broken stays broken.
pub(crate) fn random_keyed_formula(rng: &mut Rng, rules: usize, past_only: bool) -> Formula {
    let alphabet = random_alphabet(rng);
    let builder = Formula::builder(&alphabet);
    let mut random = RandomTerms { rng, alphabet, builder, past_only };
    for index in 0..rules {
        let sentence = random.sentence();
        random.builder.rule(&format!("r{index}"), sentence);
    }
    random.builder.build().unwrap()
}

/// A trace as it is written, whose keys have at most this many values.
pub(crate) fn random_trace(rng: &mut Rng, alphabet: &Alphabet, len: usize, values: u8) -> DataWord {
    let event = |_| {
        let letter = Letter::at(rng.usize(..alphabet.len()));
        (letter, alphabet.roles.keys_of(letter).map(|_| rng.u8(..values)).collect())
    };
    DataWord::of_keys(&alphabet.roles, &(0..len).map(event).collect::<Vec<_>>())
}

/// The truth of each rule, by the plain definition.
pub(crate) fn truths(formula: &Formula, word: &DataWord) -> Vec<bool> {
    let compared = formula.rules.roles.compared(word);
    let word = if word.has_several_keys() { word } else { &compared };
    let mut evaluator = Evaluator::of_word(&formula.rules, word);
    formula.rules.roots.iter().map(|&root| evaluator.sentence(root)).collect()
}

struct RandomTerms<'a> {
    rng: &'a mut Rng,
    alphabet: Alphabet,
    builder: Builder,
    past_only: bool,
}

impl RandomTerms<'_> {
    fn sentence(&mut self) -> Term {
        match self.rng.u8(..if self.past_only { 6 } else { 8 }) {
            0 | 1 => self.each(),
            2..6 => {
                let guard = self.letter(Var::X);
                let property = self.property(Var::X, 2);
                let body = self.builder.implies(guard, property);
                self.builder.forall(Var::X, body)
            }
            6 => {
                let sentence = self.sentence();
                self.builder.not(sentence)
            }
            _ => {
                let parts = [self.each(), self.sentence()];
                self.connect(parts)
            }
        }
    }

    fn key(&mut self) -> KeyId {
        self.rng.choice(self.alphabet.roles.keys()).unwrap()
    }

    /// A key of the same domain.
    fn peer(&mut self, key: KeyId) -> KeyId {
        let roles = &self.alphabet.roles;
        let peers = roles.keys().filter(|&other| roles.domain(other) == roles.domain(key));
        self.rng.choice(peers.collect::<Vec<_>>()).unwrap()
    }

    fn sign(&mut self) -> Comparison {
        if self.rng.u8(..3) == 0 { Comparison::Equal } else { Comparison::ALL[self.rng.usize(..6)] }
    }

    fn matcher(&mut self) -> Matcher {
        let letters: Vec<Letter> = self.alphabet.indices().collect();
        random_finite(self.rng, &letters, letters.len()).matcher().unwrap()
    }

    fn each(&mut self) -> Term {
        loop {
            let keys: Vec<KeyId> = (0..self.rng.usize(..3)).map(|_| self.key()).collect();
            let matcher = self.matcher();
            let follows = self.past_only || self.rng.bool();
            let matcher = Arc::new(if follows { prefixes(&matcher) } else { matcher });
            let is_hopeless = matcher.states().all(|state| matcher.is_dead(state));
            if let Ok(past) = Past::each(&self.alphabet, &keys, &matcher)
                && !(self.past_only && is_hopeless)
            {
                return self.builder.term(Shape::Past(past));
            }
        }
    }

    fn set_test(&mut self, var: Var) -> Option<Term> {
        let keys: Vec<KeyId> = (0..self.rng.usize(1..3)).map(|_| self.key()).collect();
        let matcher = Arc::new(self.matcher());
        let set = Arc::new(Set::new(&self.alphabet, "s", &keys, matcher).ok()?);
        let given = self.rng.usize(..=keys.len());
        let arguments: Vec<KeyId> = keys[..given].iter().map(|&key| self.peer(key)).collect();
        let query = match (self.rng.u8(..6), keys.get(given)) {
            (0, _) => SetQuery::Contains,
            (1, _) | (_, None) => SetQuery::Len(self.sign(), self.rng.u64(..3)),
            (_, Some(&next)) => {
                SetQuery::Key(Pick::ALL[self.rng.usize(..4)], self.sign(), self.peer(next))
            }
        };
        let test = SetTest::new(&self.alphabet.roles, set, &arguments, query).unwrap();
        Some(self.builder.term(Shape::Past(Past::Set(Arc::new(test), var))))
    }

    fn letter(&mut self, var: Var) -> Term {
        self.builder.letter(&Letter::at(self.rng.usize(..self.alphabet.len())), var)
    }

    fn comparison(&mut self, first: Var, second: Var) -> Term {
        let (sign, key) = (self.sign(), self.key());
        let peer = self.peer(key);
        match self.alphabet.roles.has_several_keys() {
            true => self.builder.term(Shape::Keys(sign, [(first, key), (second, peer)])),
            false => self.builder.related(first, Relation::Value(sign), second),
        }
    }

    fn connect(&mut self, [left, right]: [Term; 2]) -> Term {
        match self.rng.u8(..8) {
            0..4 => self.builder.and([left, right]),
            4..6 => self.builder.or([left, right]),
            6 => self.builder.implies(left, right),
            _ => self.builder.iff(left, right),
        }
    }

    fn property(&mut self, var: Var, depth: u8) -> Term {
        match self.rng.u8(..if depth == 0 { 5 } else { 12 }) {
            0 | 1 => self.letter(var),
            2 => self.comparison(var, var),
            3..7 => (0..20).find_map(|_| self.set_test(var)).unwrap_or_else(|| self.letter(var)),
            7 => {
                let parts = [self.property(var, depth - 1), self.property(var, depth - 1)];
                self.connect(parts)
            }
            _ => self.quantifier(var, depth - 1),
        }
    }

    fn quantifier(&mut self, outer: Var, depth: u8) -> Term {
        let var = outer.other();
        let mut related = self.comparison(outer, var);
        for _ in 0..self.rng.usize(..3) {
            let more = self.comparison(var, outer);
            related = self.connect([related, more]);
        }
        let side = Comparison::ALL[self.rng.usize(..if self.past_only { 2 } else { 6 })];
        let side = self.builder.related(var, Relation::Position(side), outer);
        let property = self.property(var, depth);
        let body = self.builder.and([side, related, property]);
        let found = self.builder.exists(var, body);
        if self.rng.bool() { found } else { self.builder.not(found) }
    }
}
