//! Random inputs and the plain definitions, for the property tests.

pub(crate) mod keys;
pub(crate) mod samples;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::api::automaton::Automaton;
use crate::api::logic::Pattern;
use crate::api::logic::{Builder, Formula};
use crate::model::definition::Definition;
use crate::model::evaluate::Evaluator;
use crate::model::regular::Finite;
use crate::model::term::{Comparison, Relation, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// The letters `A = 'a'`, `B = 'b'` and so on.
pub(crate) fn alphabet(letters: usize) -> Alphabet {
    let named = ('A'..='Z').take(letters).map(|name| (name, name.to_ascii_lowercase()));
    Alphabet::with_spellings("L", named).unwrap()
}

/// The text of a file in `tests/cases`, such as `case_file("formulas")`.
pub(crate) fn case_file(file: &str) -> String {
    std::fs::read_to_string(format!("{}/../tests/cases/{file}.pia", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// All words of at most `max_len` letters, by length and then in the alphabet's order.
pub(crate) fn words(letters: usize, max_len: usize) -> Vec<Vec<Letter>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while next < all.len() && all[next].len() < max_len {
        let word = all[next].clone();
        all.extend((0..letters).map(|letter| [&word[..], &[Letter::at(letter)]].concat()));
        next += 1;
    }
    all
}

/// Every order of values on `len` positions.
pub(crate) fn rankings(len: usize) -> Vec<Vec<u32>> {
    let mut all = vec![Vec::new()];
    for _ in 0..len {
        let mut longer = Vec::new();
        for ranks in &all {
            let top = ranks.iter().copied().max().unwrap_or(0);
            longer.extend((1..=top).map(|rank| [&ranks[..], &[rank]].concat()));
            let between =
                |rank| ranks.iter().map(|&r| r + u32::from(r >= rank)).chain([rank]).collect();
            longer.extend((1..=top + 1).map(between));
        }
        all = longer;
    }
    all
}

/// All data words of at most `max_len` events, by length.
pub(crate) fn data_words(letters: usize, max_len: usize) -> Vec<DataWord> {
    let rankings: Vec<_> = (0..=max_len).map(rankings).collect();
    let mut all = Vec::new();
    for word in words(letters, max_len) {
        let valued = |ranks: &Vec<u32>| {
            DataWord::ranked(word.iter().copied().zip(ranks.iter().copied()).collect())
        };
        all.extend(rankings[word.len()].iter().map(valued));
    }
    all
}

/// Membership by a search of every configuration.
pub(crate) fn accepts(definition: &Definition, word: &[Letter]) -> bool {
    let first = (definition.start, vec![None; definition.pebble_names.len()], 0u64);
    let mut seen = BTreeSet::from([first.clone()]);
    let mut todo = vec![first];
    while let Some((state, at, read)) = todo.pop() {
        if definition.is_accepting(state) && read.count_ones() as usize == word.len() {
            return true;
        }
        let mut following = Vec::new();
        for transition in
            definition.transitions.iter().filter(|transition| transition.from == state)
        {
            let Some(action) = transition.action else {
                following.push((transition.to, at.clone(), read));
                continue;
            };
            for position in
                (0..word.len()).filter(|&p| word[p] == action.letter && read >> p & 1 == 0)
            {
                if action.left.is_none_or(|left| at[left.index()].is_some_and(|p| p < position))
                    && action
                        .right
                        .is_none_or(|right| at[right.index()].is_some_and(|p| position < p))
                {
                    let mut moved = at.clone();
                    moved[action.pebble.index()] = Some(position);
                    following.push((transition.to, moved, read | 1 << position));
                }
            }
        }
        todo.extend(
            following.into_iter().filter(|configuration| seen.insert(configuration.clone())),
        );
    }
    false
}

/// The words of a plain automaton with at most `max_len` letters, in the order of [`words`].
pub(crate) fn language(automaton: &Automaton, max_len: usize) -> Vec<Vec<Letter>> {
    let mut all = words(automaton.alphabet().len(), max_len);
    all.retain(|word| accepts(automaton.definition().unwrap(), word));
    all
}

pub(crate) fn holds(formula: &Formula, word: &[(Letter, u32)]) -> bool {
    let word = formula.rules.roles.compared(word);
    let mut evaluator = Evaluator::new(&formula.rules, &word);
    formula.rules.roots.iter().all(|&root| evaluator.sentence(root))
}

/// The models with at most `max_len` events, by length, as they are compared.
pub(crate) fn models(formula: &Formula, max_len: usize) -> Vec<DataWord> {
    let mut all = data_words(formula.alphabet().len(), max_len);
    all.retain(|word| formula.rules.roles.compared(word) == *word && holds(formula, word));
    all
}

/// The string projections of [`models`], in the order of [`words`].
pub(crate) fn projections(formula: &Formula, max_len: usize) -> Vec<Vec<Letter>> {
    let mut all: Vec<Vec<Letter>> =
        models(formula, max_len).iter().map(|m| m.letters().copied().collect()).collect();
    all.dedup();
    all
}

/// An automaton with up to 4 states and 3 pebbles. Bounds may be unplaced, crossed or the pebble itself.
pub(crate) fn random_automaton(rng: &mut Rng, letters: usize) -> Automaton {
    let mut builder = Automaton::builder(&alphabet(letters));
    let states: Vec<_> = (0..rng.usize(1..=4)).map(|i| builder.state(&format!("s{i}"))).collect();
    let pebbles: Vec<_> = (0..rng.usize(1..=3)).map(|i| builder.pebble(&format!("p{i}"))).collect();
    builder.start(states[0]);
    for _ in 0..rng.usize(1..=2) {
        builder.accept(states[rng.usize(..states.len())]);
    }
    for index in 0..rng.usize(2..=9) {
        let from = if index == 0 { states[0] } else { states[rng.usize(..states.len())] };
        let to = states[rng.usize(..states.len())];
        let mut bound = || (index > 0 && rng.bool()).then(|| pebbles[rng.usize(..pebbles.len())]);
        let left = bound();
        let right = bound();
        if rng.u8(..7) == 0 {
            builder.silent(from, to);
        } else {
            let pebble = pebbles[rng.usize(..pebbles.len())];
            let letter = Letter::at(rng.usize(..letters));
            builder.read(from, to, pebble, &letter, (left, right.filter(|_| right != left)));
        }
    }
    builder.build().unwrap()
}

/// A formula of `rules` rules, most in the guarded shape that people write, some of any shape.
pub(crate) fn random_formula(rng: &mut Rng, letters: usize, rules: usize) -> Formula {
    RandomTerms::formula(rng, alphabet(letters), rules, false)
}

/// Like [`random_formula`], with patterns too, and often with letters that have no value.
pub(crate) fn random_lifecycles(rng: &mut Rng, letters: usize, rules: usize) -> Formula {
    let mut alphabet = alphabet(letters);
    for letter in (1..letters).map(Letter::at) {
        let role =
            [Role::Keyless, Role::Reset, Role::Keyed, Role::Keyed, Role::Keyed][rng.usize(..5)];
        alphabet = alphabet.with_role([letter], role);
    }
    RandomTerms::formula(rng, alphabet, rules, true)
}

/// A finite automaton of up to 4 states that names some of `peers`, out of `letters` letters.
pub(crate) fn random_finite(rng: &mut Rng, peers: &[Letter], letters: usize) -> Finite {
    let states = rng.usize(1..=4);
    let mut named = vec![false; letters];
    let mut transitions = Vec::new();
    for index in 0..rng.usize(1..=7) {
        let letter = rng.choice(peers).copied().filter(|_| rng.u8(..8) > 0);
        letter.inspect(|letter| named[letter.index()] = true);
        transitions.push((index % states, letter, (index + rng.usize(..3)) % states));
    }
    Finite { named, start: 0, accepting: (0..states).map(|_| rng.bool()).collect(), transitions }
}

struct RandomTerms<'a> {
    rng: &'a mut Rng,
    alphabet: Alphabet,
    patterns: bool,
    builder: Builder,
}

impl RandomTerms<'_> {
    fn formula(rng: &mut Rng, alphabet: Alphabet, rules: usize, patterns: bool) -> Formula {
        let builder = Formula::builder(&alphabet);
        let mut random = RandomTerms { rng, alphabet, patterns, builder };
        for index in 0..rules {
            let sentence = if patterns && random.rng.bool() {
                random.each_value()
            } else if random.rng.u8(..4) == 0 {
                random.any(&[], 4)
            } else {
                random.guarded(None, 2)
            };
            random.builder.rule(&format!("r{index}"), sentence);
        }
        random.builder.build().unwrap()
    }

    fn pattern(&mut self) -> Pattern {
        let role = if self.rng.u8(..6) == 0 { Role::Keyless } else { Role::Keyed };
        let peers: Vec<_> =
            self.alphabet.letters().filter(|l| self.alphabet.role_of(l) == role).collect();
        let finite = random_finite(self.rng, &peers, self.alphabet.len());
        Pattern::of_matcher(&self.alphabet, finite.matcher().unwrap())
    }

    fn each_value(&mut self) -> Term {
        let pattern = self.pattern();
        let each = self.builder.each_value(&pattern);
        match self.rng.u8(..6) {
            0 | 1 => self.builder.not(each),
            2 => {
                let other = self.guarded(None, 1);
                self.connect(each, other)
            }
            _ => each,
        }
    }

    fn letter(&mut self, var: Var) -> Term {
        let letter = if self.patterns && self.rng.u8(..4) == 0 {
            let pattern = self.pattern();
            self.builder.history(var, &pattern)
        } else {
            self.builder.letter(&Letter::at(self.rng.usize(..self.alphabet.len())), var)
        };
        if self.rng.u8(..4) == 0 { self.builder.not(letter) } else { letter }
    }

    fn relation(&mut self, first: Var, second: Var) -> Term {
        let comparison = Comparison::ALL[self.rng.usize(..6)];
        let relations =
            [Relation::Position(comparison), Relation::Value(comparison), Relation::NextValue];
        self.builder.related(first, relations[self.rng.usize(..5) / 2], second)
    }

    fn connect(&mut self, left: Term, right: Term) -> Term {
        match self.rng.u8(..8) {
            0..4 => self.builder.and([left, right]),
            4..6 => self.builder.or([left, right]),
            6 => self.builder.implies(left, right),
            _ => self.builder.iff(left, right),
        }
    }

    /// A quantifier whose guard is a letter, or relations to the `outer` variable.
    fn guarded(&mut self, outer: Option<Var>, depth: u8) -> Term {
        let var = outer.map_or(Var::X, Var::other);
        let guard = match outer {
            None => self.letter(var),
            Some(outer) => {
                let one = self.relation(outer, var);
                let other = self.relation(var, outer);
                if self.rng.u8(..3) == 0 { one } else { self.connect(one, other) }
            }
        };
        let mut body = self.letter(var);
        if depth > 0 && (outer.is_none() || self.rng.u8(..4) == 0) {
            let inner = self.guarded(Some(var), depth - 1);
            body = if self.rng.u8(..4) == 0 { self.connect(inner, body) } else { inner };
        }
        if self.rng.u8(..3) < if outer.is_none() { 1 } else { 2 } {
            let both = self.builder.and([guard, body]);
            self.builder.exists(var, both)
        } else {
            let implied = self.builder.implies(guard, body);
            self.builder.forall(var, implied)
        }
    }

    fn any(&mut self, bound: &[Var], depth: u8) -> Term {
        let choice = if depth == 0 { 0 } else { self.rng.u8(u8::from(bound.len() < 2) * 2..9) };
        let first = self.rng.choice(bound);
        let second = self.rng.choice(bound);
        match (choice, first.zip(second)) {
            (0..=1, None) => self.builder.constant(self.rng.bool()),
            (0..=1, Some((&first, &second))) if first != second || self.rng.u8(..8) == 0 => {
                self.relation(first, second)
            }
            (0..=1, Some((&first, _))) => self.letter(first),
            (2, _) => {
                let inner = self.any(bound, depth - 1);
                self.builder.not(inner)
            }
            (3..=5, _) => {
                let left = self.any(bound, depth - 1);
                let right = self.any(bound, depth - 1);
                self.connect(left, right)
            }
            _ => {
                let var = if self.rng.bool() { Var::X } else { Var::Y };
                let inside =
                    if bound.contains(&var.other()) { vec![Var::X, Var::Y] } else { vec![var] };
                let body = self.any(&inside, depth - 1);
                if self.rng.bool() {
                    self.builder.exists(var, body)
                } else {
                    self.builder.forall(var, body)
                }
            }
        }
    }
}
