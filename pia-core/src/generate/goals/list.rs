//! The goals of a formula, those that a trace meets, and a model for one.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::premises::Terms;
use super::slices::{avoiding, transitions};
use crate::api::logic::Formula;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::{Rulebook, Trace};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::regular::Finite;
use crate::model::slicing::Slicing;
use crate::model::term::{Rules, Shape, Term, Var};
use crate::prove::solve::Solver;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// Identifies a goal. Rules that share a pattern share the ids of its transitions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum GoalId {
    /// A premise, as an index into the roots of [`Goals::premises`].
    Premise(usize),
    /// A transition: an index into [`Goals::patterns`], the state that it leaves, and its letter.
    Transition(usize, DfaState, Letter),
}

/// All the goals of one formula.
pub(super) struct Goals {
    pub(super) formula: Formula,
    /// A rulebook with one rule for each premise. It keeps all the formula's terms, so that it
    /// ranks a trace's values as the formula does.
    pub(super) premises: Rulebook,
    /// The distinct patterns of all rules.
    pub(super) patterns: Vec<Pattern>,
    /// For each rule of the formula, which premises and patterns it has.
    pub(super) by_rule: Vec<RuleGoals>,
}

pub(super) struct Pattern {
    pub(super) matcher: Arc<Matcher>,
    /// The keys that it runs by, unless it runs on the history of each value.
    pub(super) slicing: Option<Slicing>,
    /// The name of the set that it defines, if it defines one.
    pub(super) set: Option<String>,
    /// For each state, the last transition of a shortest history that leads there. The start has
    /// none.
    pub(super) arrivals: Vec<Option<(DfaState, Letter)>>,
    /// How goals describe each state. It is filled when the first goal is put into words.
    pub(super) descriptions: OnceLock<Vec<String>>,
}

/// The premises and patterns of one rule. It has at least one premise or pattern.
pub(super) struct RuleGoals {
    /// Indices into the roots of [`Goals::premises`], ascending.
    pub(super) premises: Vec<usize>,
    /// Indices into [`Goals::patterns`], ascending and distinct.
    pub(super) patterns: Vec<usize>,
}

impl Goals {
    pub(super) fn new(formula: Formula) -> Goals {
        let rules = &formula.rules;
        let mut terms = Terms::new(rules);
        let mut roots = Vec::new();
        let mut patterns = Vec::new();
        let mut places = FxHashMap::default();
        let mut by_rule = Vec::new();
        for &root in &rules.roots {
            let place = |past: &Past| {
                let matcher = Arc::clone(past.matcher());
                let slicing = past.slicing().cloned();
                let set =
                    if let Past::Set(test, _) = past { Some(test.set.name.clone()) } else { None };
                *places.entry((Arc::clone(&matcher), slicing.clone(), set.clone())).or_insert_with(
                    || {
                        let arrivals = matcher.arrivals();
                        let descriptions = OnceLock::new();
                        patterns.push(Pattern { matcher, slicing, set, arrivals, descriptions });
                        patterns.len() - 1
                    },
                )
            };
            let mut own: Vec<usize> = pasts(rules, root).into_iter().map(place).collect();
            own.sort_unstable();
            own.dedup();
            let mut premises = terms.premises(root, true);
            if premises.is_empty() && own.is_empty() {
                premises.push(terms.any_event());
            }
            let first = roots.len();
            roots.extend(premises);
            by_rule.push(RuleGoals { premises: (first..roots.len()).collect(), patterns: own });
        }
        let premises = rulebook(rules, terms.shapes, roots);
        Goals { formula, premises, patterns, by_rule }
    }

    /// Lists the goals of one rule, premises first. A transition after which nothing can match is
    /// not a goal.
    pub(super) fn of_rule(&self, rule: usize) -> impl Iterator<Item = GoalId> {
        let own = &self.by_rule[rule];
        let transitions = own.patterns.iter().flat_map(|&pattern| {
            let matcher = &*self.patterns[pattern].matcher;
            let steps = matcher.states().flat_map(|from| matcher.named().map(move |by| (from, by)));
            steps
                .filter(|&(from, by)| !matcher.is_dead(matcher.step(from, by)))
                .map(move |(from, by)| GoalId::Transition(pattern, from, by))
        });
        own.premises.iter().map(|&premise| GoalId::Premise(premise)).chain(transitions)
    }

    /// Every goal, with its rule.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, GoalId)> {
        (0..self.by_rule.len()).flat_map(|rule| self.of_rule(rule).map(move |id| (rule, id)))
    }

    /// Adds the goals that the trace meets to `met`. A trace with a letter of another alphabet
    /// meets none.
    pub(super) fn record(
        &self,
        trace: &Trace,
        met: &mut FxHashSet<GoalId>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if trace.letters.iter().any(|letter| letter.index() >= self.premises.letters) {
            return Ok(());
        }
        let unmet = self.premises.checker().broken(&self.premises, trace, true, meter)?;
        let premises = 0..self.premises.roots.len();
        met.extend(premises.filter(|at| unmet.binary_search(at).is_err()).map(GoalId::Premise));
        for (pattern, Pattern { matcher, slicing, .. }) in self.patterns.iter().enumerate() {
            if let Some(slicing) = slicing {
                let id = |(from, letter)| GoalId::Transition(pattern, from, letter);
                let known = |from, letter| met.contains(&id((from, letter)));
                let taken = transitions(slicing, &self.premises, trace, known, meter)?;
                met.extend(taken.into_iter().map(id));
                continue;
            }
            trace.follow(matcher, meter, |position, _, [from, to]| {
                let letter = trace.letters[position];
                if matcher.names(letter) && !matcher.is_dead(to) {
                    met.insert(GoalId::Transition(pattern, from, letter));
                }
            })?;
        }
        Ok(())
    }

    /// Finds a model that meets the goal: a shortest one, if that takes at most `shortest_steps`
    /// steps. `None` proves that no model does.
    pub(super) fn model(
        &self,
        id: GoalId,
        shortest_steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<DataWord>, GaveUp> {
        let rules = &self.formula.rules;
        meter.spend(64 + 16 * self.premises.shapes.len())?;
        let (shapes, sentence) = match id {
            GoalId::Premise(premise) => {
                (self.premises.shapes.clone(), self.premises.roots[premise])
            }
            GoalId::Transition(pattern, from, letter) => {
                let mut terms = Terms::new(rules);
                let sentence =
                    self.taking(&self.patterns[pattern], from, letter, &mut terms, meter)?;
                (terms.shapes, sentence)
            }
        };
        let book = Arc::new(rulebook(rules, shapes, [&rules.roots[..], &[sentence]].concat()));
        let solve = |shortest, meter: &mut Meter| {
            Solver::new(&book).model(&book.all_true(), shortest, meter)
        };
        match meter.attempt(shortest_steps, |meter| solve(true, meter))? {
            Some(answer) => Ok(answer),
            None => solve(false, meter),
        }
    }

    /// The sentence that some history or slice takes this transition.
    fn taking(
        &self,
        pattern: &Pattern,
        from: DfaState,
        letter: Letter,
        terms: &mut Terms,
        meter: &mut Meter,
    ) -> Result<Term, GaveUp> {
        let Some(slicing) = &pattern.slicing else {
            let ending = ending_with(&pattern.matcher, from, letter, meter)?;
            let history = terms.term(Shape::Past(Past::History(Arc::new(ending), Var::X)));
            return Ok(terms.term(Shape::Exists(Var::X, history)));
        };
        let Slicing { keys, matcher } = avoiding(slicing, from, letter, meter)?;
        let each = Past::each(self.formula.alphabet(), &keys, &matcher);
        let each =
            terms.term(Shape::Past(each.expect("it names the letters of a checked pattern")));
        Ok(terms.term(Shape::Not(each)))
    }
}

fn rulebook(like: &Rules, shapes: Vec<Shape>, roots: Vec<Term>) -> Rulebook {
    let names = vec![String::new(); roots.len()];
    Rulebook::new(Rules::new(like.letters, like.roles.clone(), shapes, names, roots))
}

/// The parts of a term that run a pattern.
fn pasts(rules: &Rules, root: Term) -> Vec<&Past> {
    let mut seen = FxHashSet::default();
    let mut todo = vec![root];
    let mut found = Vec::new();
    while let Some(term) = todo.pop() {
        if seen.insert(term) {
            if let Shape::Past(past) = rules.shape(term) {
                found.push(past);
            }
            todo.extend(rules.shape(term).parts().iter().rev());
        }
    }
    found
}

/// The pattern of the histories whose last step is this transition.
fn ending_with(
    matcher: &Matcher,
    from: DfaState,
    letter: Letter,
    meter: &mut Meter,
) -> Result<Matcher, GaveUp> {
    let end = matcher.states().len();
    let size = end * matcher.columns.len();
    meter.spend(8 * size)?;
    meter.scope(|meter| meter.hold(64 * size))?;
    let steps = matcher.states().flat_map(|state| {
        matcher.named().map(move |by| (state.index(), Some(by), matcher.step(state, by).index()))
    });
    let finite = Finite {
        named: matcher.columns.iter().map(|&column| column != 0).collect(),
        start: DfaState::START.index(),
        accepting: (0..=end).map(|state| state == end).collect(),
        transitions: steps.chain([(from.index(), Some(letter), end)]).collect(),
    };
    finite.matcher().map_err(|_| GaveUp::PatternTooLarge)
}
