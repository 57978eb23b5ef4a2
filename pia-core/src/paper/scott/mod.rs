//! Scott normal form: a conjunction of sentences `forall|x, y| …` and `forall|x| exists|y| …`.
//!
//! A rule is taken apart from the outside for as long as that leaves such sentences, so a rule that
//! is in normal form already gets no predicate. Each quantifier that remains inside a sentence is
//! read as a fresh predicate of its free variable. A further sentence says that the predicate
//! implies the quantifier, or the converse, or both, according to the signs that it occurs with.
//! So a model stays one when every predicate is made true exactly where its quantifier is; and in a
//! model of the normal form, putting the quantifiers back keeps every sentence true.
//!
//! All this assumes that there is an element. The empty word is decided on its own.

mod text;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::evaluate::Evaluator;
use crate::model::regions::Regions;
use crate::model::term::{Free, Rules, Shape, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};

/// A formula in Scott normal form, over its letters and some fresh predicates.
///
/// It displays as one sentence a line, and then what each predicate stands for.
#[derive(Clone, Debug)]
pub struct ScottForm {
    rules: Arc<Rulebook>,
    alphabet: Alphabet,
    /// For each predicate, a quantifier that it stands for.
    predicates: Vec<Term>,
    /// The index in `predicates` of the predicate that stands for each quantifier.
    predicate_of: FxHashMap<Term, usize>,
    conjuncts: Vec<Conjunct>,
}

/// A term or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Signed {
    term: Term,
    positive: bool,
}

/// `forall|x| guard ==> exists|y| body`, or the same with `forall|y|`. Quantifiers inside the guard
/// and the body stand for their predicates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Conjunct {
    /// A conjunction of terms about `x` alone, whatever they call it.
    guard: Vec<Signed>,
    existential: bool,
    body: Signed,
    /// The variable that the body uses for `x`.
    subject: Var,
}

/// A 1-type: a letter of the formula, and a bit for each predicate.
#[derive(Clone, Copy)]
pub(super) struct OneType {
    pub(super) letter: Letter,
    pub(super) predicates: usize,
}

impl Signed {
    fn negated(self) -> Signed {
        Signed { positive: !self.positive, ..self }
    }

    /// A part of this term, with the same sign.
    fn part(self, term: Term) -> Signed {
        Signed { term, ..self }
    }
}

impl ScottForm {
    /// The Scott normal form of a formula. Both have the same models, but for the empty word and
    /// the predicates.
    ///
    /// # Errors
    /// If the budget runs out, or the formula has several keys, a pattern or a letter without a value.
    pub fn new<L>(formula: &Formula<L>, budget: &Budget) -> Result<ScottForm, GaveUp> {
        ScottForm::of(&formula.untyped(), &mut budget.meter())
    }

    pub(super) fn of(formula: &Formula, meter: &mut Meter) -> Result<ScottForm, GaveUp> {
        let rules = Arc::clone(formula.rules.shared());
        if !rules.is_decidable() {
            return Err(GaveUp::UnsupportedKeys("the paper's construction"));
        }
        if rules.shapes.iter().any(|shape| shape.matcher().is_some()) {
            return Err(GaveUp::UnsupportedPattern);
        }
        if !rules.roles.all_keyed() {
            return Err(GaveUp::UnsupportedRole);
        }
        meter.spend(8 * rules.shapes.len())?;
        let mut form = ScottForm {
            conjuncts: take_apart(&rules, meter)?,
            rules,
            alphabet: formula.alphabet().clone(),
            predicates: Vec::new(),
            predicate_of: FxHashMap::default(),
        };
        form.define_predicates();
        Ok(form)
    }

    /// The number of fresh predicates.
    pub fn predicates(&self) -> usize {
        self.predicates.len()
    }

    /// The number of sentences `forall|x| exists|y| …`.
    pub fn existential_sentences(&self) -> usize {
        self.conjuncts.iter().filter(|conjunct| conjunct.existential).count()
    }

    /// The formula's own alphabet.
    pub(super) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Gives each quantifier inside a conjunct its predicate, and adds the defining conjuncts.
    fn define_predicates(&mut self) {
        let meanings = up_to_renaming(&self.rules);
        let mut numbers = FxHashMap::default();
        let mut defined = FxHashSet::default();
        let mut todo: Vec<Signed> = Vec::new();
        for conjunct in self.conjuncts.iter().rev() {
            todo.push(conjunct.body);
            todo.extend(conjunct.guard.iter().rev().map(|premise| premise.negated()));
        }
        let mut seen = FxHashSet::default();
        while let Some(signed) = todo.pop() {
            if !seen.insert(signed) {
                continue;
            }
            let Some(definition) = quantified(&self.rules, vec![signed], signed) else {
                todo.extend(signed_parts(&self.rules, signed).into_iter().rev());
                continue;
            };
            let meaning = meanings[signed.term.index()][definition.subject as usize];
            let number = *numbers.entry(meaning).or_insert_with(|| {
                self.predicates.push(signed.term);
                self.predicates.len() - 1
            });
            self.predicate_of.insert(signed.term, number);
            if defined.insert((number, signed.positive)) {
                todo.push(definition.body);
                self.conjuncts.push(definition);
            }
        }
    }

    pub(super) fn holds_on_the_empty_word(&self) -> bool {
        let mut evaluator = Evaluator::new(&self.rules, &[]);
        self.rules.roots.iter().all(|&root| evaluator.sentence(root))
    }

    /// Each element's 1-type, with every predicate true exactly where its quantifier is.
    pub(super) fn one_types(
        &self,
        word: &[(Letter, u32)],
        meter: &mut Meter,
    ) -> Result<Vec<OneType>, GaveUp> {
        if !self.predicates.is_empty() {
            // The evaluator cannot be interrupted, so its worst case is paid in advance.
            let pairs = word.len().saturating_mul(word.len());
            meter.spend(pairs.saturating_mul(self.rules.shapes.len()) / 4)?;
        }
        let mut evaluator = Evaluator::new(&self.rules, word);
        let one_type = |(position, &(letter, _)): (usize, &(Letter, u32))| {
            let truths = self.predicates.iter().map(|&term| evaluator.truth(term, [position; 2]));
            let bits = truths.enumerate().map(|(number, truth)| usize::from(truth) << number);
            OneType { letter, predicates: bits.sum() }
        };
        Ok(word.iter().enumerate().map(one_type).collect())
    }

    /// For each conjunct, whether it is existential and the regions of `y` in which its matrix
    /// holds, if `x` and `y` have these 1-types.
    pub(super) fn matrices(
        &self,
        x: OneType,
        y: OneType,
        meter: &mut Meter,
    ) -> Result<Vec<(bool, Regions)>, GaveUp> {
        let premises: usize = self.conjuncts.iter().map(|conjunct| conjunct.guard.len()).sum();
        meter.spend(4 + 2 * self.rules.shapes.len() + self.conjuncts.len() + premises)?;
        let alone = self.truths(Var::X, x, x);
        let together = [Var::X, Var::Y].map(|subject| self.truths(subject, x, y));
        let truth = |truths: &[Regions], signed: Signed| {
            let regions = truths[signed.term.index()];
            if signed.positive { regions } else { !regions }
        };
        let matrix = |conjunct: &Conjunct| {
            if conjunct.guard.iter().all(|&premise| truth(&alone, premise).has(0, 0)) {
                truth(&together[conjunct.subject as usize], conjunct.body)
            } else {
                Regions::ALL
            }
        };
        Ok(self.conjuncts.iter().map(|c| (c.existential, matrix(c))).collect())
    }

    /// For each term, the regions of `y` in which it holds, where the term calls `x` the `subject`.
    fn truths(&self, subject: Var, x: OneType, y: OneType) -> Vec<Regions> {
        let element = |var: Var| if var == subject { x } else { y };
        let constant = |value: bool| if value { Regions::ALL } else { Regions::NONE };
        let mut truths: Vec<Regions> = Vec::with_capacity(self.rules.shapes.len());
        for (term, shape) in (0..).map(Term).zip(&self.rules.shapes) {
            let of = |part: &Term| truths[part.index()];
            truths.push(match shape {
                Shape::Keys(..) | Shape::Past(_) => unreachable!("keys and patterns are refused"),
                &Shape::Constant(value) => constant(value),
                &Shape::Letter(letter, var) => constant(element(var).letter == letter),
                &Shape::Related(relation, first, second) if first == second => {
                    constant(relation.regions().has(0, 0))
                }
                &Shape::Related(relation, first, _) if first == subject => relation.regions(),
                &Shape::Related(relation, ..) => relation.regions().converse(),
                Shape::Not(part) => !of(part),
                Shape::And(parts) => parts.iter().fold(Regions::ALL, |all, part| all & of(part)),
                Shape::Or(parts) => parts.iter().fold(Regions::NONE, |any, part| any | of(part)),
                Shape::Implies([premise, conclusion]) => !of(premise) | of(conclusion),
                Shape::Iff([left, right]) => of(left) & of(right) | !of(left) & !of(right),
                Shape::Exists(..) | Shape::Forall(..) => {
                    let argument = element(free_variable(&self.rules, term).unwrap_or(subject));
                    let number = self.predicate_of.get(&term);
                    constant(number.is_some_and(|number| argument.predicates >> number & 1 == 1))
                }
            });
        }
        truths
    }
}

/// The first free variable of a term.
fn free_variable(rules: &Rules, term: Term) -> Option<Var> {
    [Var::X, Var::Y].into_iter().find(|&var| rules.free[term.index()].has(var))
}

/// The parts of a connective, each with the signs that it occurs with.
fn signed_parts(rules: &Rules, signed: Signed) -> Vec<Signed> {
    let parts = rules.shape(signed.term).parts().iter().map(|&part| signed.part(part));
    match rules.shape(signed.term) {
        Shape::Not(_) => parts.map(Signed::negated).collect(),
        &Shape::Implies([premise, conclusion]) => {
            vec![signed.part(premise).negated(), signed.part(conclusion)]
        }
        Shape::Iff(_) => parts.flat_map(|part| [part, part.negated()]).collect(),
        _ => parts.collect(),
    }
}

/// `forall|x| guard ==> signed` as a conjunct, if `signed` is a quantifier.
fn quantified(rules: &Rules, guard: Vec<Signed>, signed: Signed) -> Option<Conjunct> {
    let (existential, bound, body) = match *rules.shape(signed.term) {
        Shape::Exists(bound, body) => (signed.positive, bound, body),
        Shape::Forall(bound, body) => (!signed.positive, bound, body),
        _ => return None,
    };
    Some(Conjunct { guard, existential, body: signed.part(body), subject: bound.other() })
}

/// The conjuncts that the rules fall into.
fn take_apart(rules: &Rules, meter: &mut Meter) -> Result<Vec<Conjunct>, GaveUp> {
    let mut has_quantifier: Vec<bool> = Vec::new();
    for shape in &rules.shapes {
        let inside = shape.parts().iter().any(|part| has_quantifier[part.index()]);
        has_quantifier.push(inside || matches!(shape, Shape::Exists(..) | Shape::Forall(..)));
    }
    // Each entry says `forall|x| guard ==> signed`, and has no free variable but that `x`.
    let roots = rules.roots.iter().rev().map(|&term| (Vec::new(), Signed { term, positive: true }));
    let mut todo: Vec<(Vec<Signed>, Signed)> = roots.collect();
    let mut conjuncts = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some((guard, signed)) = todo.pop() {
        if !seen.insert((guard.clone(), signed)) {
            continue;
        }
        let shape = rules.shape(signed.term);
        let size = (1 + guard.len()) * (1 + shape.parts().len());
        meter.spend(8 + size)?;
        meter.hold(128 + 48 * size)?;
        if !has_quantifier[signed.term.index()] {
            let subject = free_variable(rules, signed.term).unwrap_or(Var::X);
            conjuncts.push(Conjunct { guard, existential: false, body: signed, subject });
            continue;
        }
        if let Some(conjunct) = quantified(rules, guard.clone(), signed) {
            let outermost = guard.is_empty() && rules.free[signed.term.index()] == Free::NONE;
            if outermost && !conjunct.existential {
                todo.push((guard, conjunct.body));
            } else {
                conjuncts.push(conjunct);
            }
            continue;
        }
        let parts = signed_parts(rules, signed);
        let clauses = match (shape, signed.positive) {
            (&Shape::Iff([left, right]), _) => {
                let left = Signed { term: left, positive: true };
                let right = signed.part(right);
                vec![vec![left.negated(), right], vec![left, right.negated()]]
            }
            (Shape::And(_), true) | (Shape::Or(_) | Shape::Implies(_), false) => {
                parts.into_iter().map(|part| vec![part]).collect()
            }
            _ => vec![parts],
        };
        for mut clause in clauses.into_iter().rev() {
            // Only one alternative can be taken apart further. The others join the guard.
            let last = clause.iter().rposition(|part| has_quantifier[part.term.index()]);
            let conclusion = clause.remove(last.unwrap_or(0));
            let premises = guard.iter().copied().chain(clause.into_iter().map(Signed::negated));
            todo.push((premises.collect(), conclusion));
        }
    }
    Ok(conjuncts)
}

/// For each term and each variable, a number that two terms share if they are the same once that
/// variable is called `x`. So `left(x)` and `left(y)` get one predicate.
fn up_to_renaming(rules: &Rules) -> Vec<[Term; 2]> {
    let mut numbers = FxHashMap::default();
    let mut all = Vec::<[Term; 2]>::new();
    for shape in &rules.shapes {
        all.push([Var::X, Var::Y].map(|subject| {
            let renamed = |var: Var| if var == subject { Var::X } else { Var::Y };
            let mut shape = match *shape {
                Shape::Letter(letter, var) => Shape::Letter(letter, renamed(var)),
                Shape::Related(relation, a, b) => Shape::Related(relation, renamed(a), renamed(b)),
                Shape::Exists(var, body) => Shape::Exists(renamed(var), body),
                Shape::Forall(var, body) => Shape::Forall(renamed(var), body),
                _ => shape.clone(),
            };
            for part in shape.parts_mut() {
                *part = all[part.index()][subject as usize];
            }
            let next = Term(numbers.len() as u32);
            *numbers.entry(shape).or_insert(next)
        }));
    }
    all
}
