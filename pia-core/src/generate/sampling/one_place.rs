//! The models of a formula with a negated rule in which only one event breaks that rule.
//!
//! Code under test refuses the first nonsense that it sees, so a trace with many faults tests only
//! that. "At most one event offends" is itself a sentence with two variables:
//!
//! | Rule | An event offends if |
//! |---|---|
//! | `forall\|x\| A` | `A` is false of it |
//! | `forall\|x, y\| A` | `A` is false of it and some event up to it, in either order |
//! | `each value matches P` | `P` does not allow it, or it is its value's last and leaves `P` unfinished |
//!
//! An event that a pattern does not allow is taken as refused: the life goes on from before it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::api::logic::{Builder, Formula};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::Finite;
use crate::model::term::{Comparison, Relation, Rules, Shape, Term, Var};

/// A pattern with more transitions than this is left as it is.
const MOST_TRANSITIONS: usize = 1 << 18;

/// The formula, with one offender at most for each rule that [`Formula::breaking`] negated. `None`
/// if no such rule has offenders, or the result would pass a limit.
pub(super) fn narrowed(formula: &Formula) -> Option<Formula> {
    let rules = &**formula.rules;
    let builder = Formula::builder(formula.alphabet());
    let mut offences = Offences { rules, builder, copies: FxHashMap::default() };
    let mut conjuncts = Vec::new();
    for &rule in &formula.rules.negated {
        conjuncts.extend(offences.at_most_one(rules.roots[rule]));
    }
    if conjuncts.is_empty() {
        return None;
    }
    let mut builder = offences.builder;
    conjuncts.push(builder.sentence(formula));
    let all = builder.and(conjuncts);
    builder.rule("once", all);
    builder.build().ok()
}

struct Offences<'a> {
    rules: &'a Rules,
    builder: Builder,
    /// By term of the rules, and whether its variables are swapped.
    copies: FxHashMap<(Term, bool), Term>,
}

impl Offences<'_> {
    /// `negation` is that of the rule.
    fn at_most_one(&mut self, negation: Term) -> Option<Term> {
        let mut offends = Vec::new();
        for var in [Var::X, Var::Y] {
            let ways = self.ways(negation, var)?;
            offends.push(self.builder.or(ways));
        }
        let builder = &mut self.builder;
        let both = builder.and(offends);
        let same = builder.related(Var::X, Relation::Position(Comparison::Equal), Var::Y);
        let body = builder.implies(both, same);
        let inner = builder.forall(Var::Y, body);
        Some(builder.forall(Var::X, inner))
    }

    /// The ways in which the event `var` can make `negation` true, if there are any.
    fn ways(&mut self, negation: Term, var: Var) -> Option<Vec<Term>> {
        let rules = self.rules;
        let mut ways = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut todo = vec![(negation, true)];
        while let Some((term, truth)) = todo.pop() {
            if !seen.insert((term, truth)) {
                continue;
            }
            match (rules.shape(term), truth) {
                (&Shape::Not(part), _) => todo.push((part, !truth)),
                (Shape::And(parts), false) | (Shape::Or(parts), true) => {
                    todo.extend(parts.iter().map(|&part| (part, truth)));
                }
                (&Shape::Implies([_, conclusion]), false) => todo.push((conclusion, false)),
                (&Shape::Forall(bound, body), false) | (&Shape::Exists(bound, body), true) => {
                    ways.push(self.witnesses(body, truth, bound, var));
                }
                (shape, false) => {
                    if let Some(matcher) = shape.lifecycle() {
                        ways.push(self.slips(matcher, var)?);
                    }
                }
                _ => {}
            }
        }
        (!ways.is_empty()).then_some(ways)
    }

    /// That the event `var`, in the place of `bound`, gives the body this truth.
    fn witnesses(&mut self, body: Term, truth: bool, bound: Var, var: Var) -> Term {
        match (self.rules.shape(body), truth) {
            (&Shape::Forall(_, pair), false) | (&Shape::Exists(_, pair), true) => {
                let either = [false, true].map(|swapped| self.signed(pair, truth, swapped));
                let builder = &mut self.builder;
                let either = builder.or(either);
                let up_to = Relation::Position(Comparison::LessOrEqual);
                let earlier = builder.related(var.other(), up_to, var);
                let clash = builder.and([earlier, either]);
                builder.exists(var.other(), clash)
            }
            _ => self.signed(body, truth, bound != var),
        }
    }

    fn signed(&mut self, term: Term, truth: bool, swapped: bool) -> Term {
        let copy = self.copy(term, swapped);
        if truth { copy } else { self.builder.not(copy) }
    }

    /// The recursion is at most [`Formula::MAX_DEPTH`] deep.
    fn copy(&mut self, term: Term, swapped: bool) -> Term {
        if let Some(&copy) = self.copies.get(&(term, swapped)) {
            return copy;
        }
        let mut shape = self.rules.shape(term).clone();
        shape.parts_mut().iter_mut().for_each(|part| *part = self.copy(*part, swapped));
        match &mut shape {
            _ if !swapped => {}
            Shape::Related(_, first, second) => (*first, *second) = (first.other(), second.other()),
            Shape::Past(past) => *past = past.of_other_var(),
            Shape::Letter(_, var) | Shape::Exists(var, _) | Shape::Forall(var, _) => {
                *var = var.other()
            }
            _ => {}
        }
        let copy = self.builder.term(shape);
        self.copies.insert((term, swapped), copy);
        copy
    }

    /// That the pattern refuses the event `var`, or that this is the last and leaves it unfinished.
    fn slips(&mut self, matcher: &Matcher, var: Var) -> Option<Term> {
        let just_refused = lenient(matcher, |_, refused| refused)?;
        let unfinished = lenient(matcher, |accepts, _| !accepts)?;
        let builder = &mut self.builder;
        let named: Vec<Term> = matcher.named().map(|letter| builder.letter(&letter, var)).collect();
        let named = builder.or(named);
        let just_refused = builder.term(Shape::Past(Past::History(just_refused, var)));
        let refused = builder.and([named, just_refused]);
        let same = builder.related(var, Relation::Value(Comparison::Equal), var.other());
        let later = builder.related(var, Relation::Position(Comparison::Less), var.other());
        let follows = builder.and([same, later]);
        let followed = builder.exists(var.other(), follows);
        let last = builder.not(followed);
        let unfinished = builder.term(Shape::Past(Past::History(unfinished, var)));
        let abandoned = builder.and([last, unfinished]);
        Some(builder.or([refused, abandoned]))
    }
}

/// The pattern that stays where it is on a letter that `matcher` does not allow. It matches if the
/// test passes on whether that stage accepts, and whether the latest letter was such a one.
fn lenient(matcher: &Matcher, test: fn(bool, bool) -> bool) -> Option<Arc<Matcher>> {
    if matcher.states().len() * matcher.named().count() > MOST_TRANSITIONS {
        return None;
    }
    let named = matcher.columns.iter().map(|&column| column != 0).collect();
    let mut finite = Finite { named, ..Finite::default() };
    for stage in matcher.states() {
        for refused in [false, true] {
            let state = finite.accepting.len();
            finite.accepting.push(test(matcher.accepts(stage), refused));
            finite.transitions.extend(matcher.named().map(|letter| {
                let next = matcher.step(stage, letter);
                let target =
                    if matcher.is_dead(next) { 2 * stage.index() + 1 } else { 2 * next.index() };
                (state, Some(letter), target)
            }));
        }
    }
    finite.matcher().ok().map(Arc::new)
}
