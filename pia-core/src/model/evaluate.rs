//! The plain definition of truth: a quantifier tries every element.
//!
//! It takes time quadratic in the word and works for every formula. It is the reference for the
//! linear checker and the translation, and shares no code with them.

use crate::model::past::Past;
use crate::model::term::{Free, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;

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
    /// For each quantifier that was asked about, its truth by the element of its free variable.
    quantifiers: Vec<Vec<Option<bool>>>,
    /// For each term, the elements that it was last asked about and the answer. Shared terms would
    /// otherwise take exponential time.
    latest: Vec<Option<([usize; 2], bool)>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(rules: &'a Rules, word: &'a [(Letter, u32)]) -> Evaluator<'a> {
        let terms = rules.shapes.len();
        Evaluator { rules, word, quantifiers: vec![Vec::new(); terms], latest: vec![None; terms] }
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
