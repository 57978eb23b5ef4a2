//! The plain definition of truth: a quantifier tries every element.
//!
//! It takes time quadratic in the word and works for every formula. It is the reference for the
//! linear checker and the translation, and shares no code with them.

use crate::model::past::Past;
use crate::model::set::{Pick, SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::model::term::{Free, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;

impl Rules {
    /// The truth of each rule on the empty word.
    pub(crate) fn on_empty_word(&self) -> Vec<bool> {
        let mut evaluator = Evaluator::new(self, &[]);
        self.roots.iter().map(|&root| evaluator.sentence(root)).collect()
    }
}

/// Evaluates terms on one data word, whose values are the layers that rules compare.
pub(crate) struct Evaluator<'a> {
    rules: &'a Rules,
    word: &'a [(Letter, u32)],
    /// The ranks of each event's keys, if the alphabet has several.
    keys: Vec<&'a [u32]>,
    /// For each quantifier that was asked about, its truth by the element of its free variable.
    quantifiers: Vec<Vec<Option<bool>>>,
    /// For each term, the elements that it was last asked about and the answer. Shared terms would
    /// otherwise take exponential time.
    latest: Vec<Option<([usize; 2], bool)>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(rules: &'a Rules, word: &'a [(Letter, u32)]) -> Evaluator<'a> {
        let terms = rules.shapes.len();
        let quantifiers = vec![Vec::new(); terms];
        Evaluator { rules, word, keys: Vec::new(), quantifiers, latest: vec![None; terms] }
    }

    /// Like [`Evaluator::new`], for a word that may have several keys.
    #[cfg(test)]
    pub(crate) fn of_word(
        rules: &'a Rules,
        word: &'a crate::words::data_word::DataWord,
    ) -> Evaluator<'a> {
        let positions = (0..word.len()).filter(|_| word.has_several_keys());
        Evaluator {
            keys: positions.map(|at| word.keys_at(at)).collect(),
            ..Evaluator::new(rules, word)
        }
    }

    fn key(&self, event: usize, key: KeyId) -> Option<u32> {
        let (letter, value) = self.word[event];
        let place = self.rules.roles.keys_of(letter).position(|own| own == key)?;
        Some(self.keys.get(event).map_or(value, |keys| keys[place]))
    }

    /// The tuples that count after this many events, in order, each with whether its slice matches.
    fn slices(&self, slicing: &Slicing, len: usize) -> Vec<(Vec<u32>, bool)> {
        let Slicing { keys, matcher } = slicing;
        let named = || (0..len).filter(|&event| matcher.names(self.word[event].0));
        let in_full = |event| keys.iter().map(|&key| self.key(event, key)).collect();
        let mut tuples: Vec<Vec<u32>> = named().filter_map(in_full).collect();
        tuples.extend(keys.is_empty().then(Vec::new));
        tuples.sort_unstable();
        tuples.dedup();
        let with_truth = |tuple: Vec<u32>| {
            let agrees = |&event: &usize| {
                let mut pairs = keys.iter().zip(&tuple);
                pairs.all(|(&key, &value)| self.key(event, key).is_none_or(|own| own == value))
            };
            let state = matcher.after(named().filter(agrees).map(|event| self.word[event].0));
            (tuple, matcher.accepts(state))
        };
        tuples.into_iter().map(with_truth).collect()
    }

    fn passes(&self, test: &SetTest, event: usize) -> bool {
        // The members are kept in the order of their age, the oldest first.
        let mut members: Vec<Vec<u32>> = Vec::new();
        for len in 1..=event {
            let mut now = self.slices(&test.set.slicing, len);
            now.retain(|slice| slice.1);
            members.retain(|member| now.iter().any(|slice| slice.0 == *member));
            now.retain(|slice| !members.contains(&slice.0));
            members.extend(now.into_iter().map(|slice| slice.0));
        }
        members.retain(|member| {
            test.arguments.iter().zip(member).all(|(&key, &own)| self.key(event, key) == Some(own))
        });
        let mut next = members.iter().map(|member| member[test.arguments.len()]);
        match test.query {
            SetQuery::Len(sign, len) => sign.admits((members.len() as u64).cmp(&len)),
            SetQuery::Contains => !members.is_empty(),
            SetQuery::Key(pick, sign, key) => {
                let picked = match pick {
                    Pick::Min => next.min(),
                    Pick::Max => next.max(),
                    Pick::Oldest => next.next(),
                    Pick::Newest => next.next_back(),
                };
                sign.admits(picked.cmp(&self.key(event, key)))
            }
        }
    }

    pub(crate) fn sentence(&mut self, term: Term) -> bool {
        self.truth(term, [0, 0])
    }

    /// The truth of a term with `x` and `y` at these positions.
    pub(crate) fn truth(&mut self, term: Term, at: [usize; 2]) -> bool {
        if let Some((_, truth)) = self.latest[term.index()].filter(|&(asked, _)| asked == at) {
            return truth;
        }
        let rules = self.rules;
        let word = self.word;
        let truth = match rules.shape(term) {
            &Shape::Constant(value) => value,
            &Shape::Letter(letter, var) => word[at[var as usize]].0 == letter,
            &Shape::Related(relation, first, second) => {
                let first = at[first as usize];
                let second = at[second as usize];
                match relation {
                    Relation::Position(comparison) => comparison.admits(first.cmp(&second)),
                    Relation::Value(comparison) => {
                        comparison.admits(word[first].1.cmp(&word[second].1))
                    }
                    Relation::NextValue => word[first].1 + 1 == word[second].1,
                }
            }
            Shape::Past(Past::History(matcher, var)) => {
                let event = at[*var as usize];
                let same = word[..=event].iter().filter(|other| other.1 == word[event].1);
                matcher.accepts(matcher.after(same.map(|other| other.0)))
            }
            Shape::Past(Past::EachValue(matcher)) => word.iter().all(|event| {
                let same = word.iter().filter(|other| other.1 == event.1);
                matcher.accepts(matcher.after(same.map(|other| other.0)))
            }),
            &Shape::Keys(sign, sides) => {
                let [left, right] = sides.map(|(var, key)| self.key(at[var as usize], key));
                sign.admits(left.cmp(&right))
            }
            Shape::Past(Past::EachSlice(slicing)) => {
                self.slices(slicing, word.len()).iter().all(|slice| slice.1)
            }
            Shape::Past(Past::Set(test, var)) => self.passes(test, at[*var as usize]),
            &Shape::Not(part) => !self.truth(part, at),
            Shape::And(parts) => parts.iter().all(|&part| self.truth(part, at)),
            Shape::Or(parts) => parts.iter().any(|&part| self.truth(part, at)),
            &Shape::Implies([premise, conclusion]) => {
                !self.truth(premise, at) || self.truth(conclusion, at)
            }
            &Shape::Iff([left, right]) => self.truth(left, at) == self.truth(right, at),
            &Shape::Exists(var, body) => self.finds(term, var, body, true, at),
            &Shape::Forall(var, body) => !self.finds(term, var, body, false, at),
        };
        self.latest[term.index()] = Some((at, truth));
        truth
    }

    /// Whether some element for `var` gives `body` the truth `wanted`.
    fn finds(
        &mut self,
        quantifier: Term,
        var: Var,
        body: Term,
        wanted: bool,
        mut at: [usize; 2],
    ) -> bool {
        let closed = self.rules.free[quantifier.index()] == Free::NONE;
        let (slot, slots) =
            if closed { (0, 1) } else { (at[var.other() as usize], self.word.len()) };
        self.quantifiers[quantifier.index()].resize(slots, None);
        if let Some(found) = self.quantifiers[quantifier.index()][slot] {
            return found;
        }
        let found = (0..self.word.len()).any(|element| {
            at[var as usize] = element;
            self.truth(body, at) == wanted
        });
        self.quantifiers[quantifier.index()][slot] = Some(found);
        found
    }
}
