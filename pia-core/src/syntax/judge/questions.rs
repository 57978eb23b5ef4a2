//! The solver to which the checks of one formula put their questions.
//!
//! A question lists rules, each with the truth that it should have. To ask about more than the
//! user's rules, the solver gets some extra ones after them:
//!
//! | Place | Rule |
//! |---|---|
//! | `0..n` | The `n` rules of the formula |
//! | `n` | The word is not empty. |
//! | `n + 1 + c` | The first letter of class `c` occurs. |
//!
//! All questions go to one solver, so that each profits from what the earlier ones have found.

use std::sync::Arc;

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::term::{Shape, Var};
use crate::prove::solve::{Conflict, Solution, Solver};
use crate::prove::translation::Wanted;
use crate::syntax::resolve::Entry;
use crate::words::alphabet::Letter;
use crate::words::partition::LetterPartition;

pub(super) struct Questions<'a> {
    pub(super) entry: &'a Entry<'a>,
    pub(super) formula: &'a Formula,
    /// Its rules are those of the table above.
    pub(super) solver: Solver,
    /// The classes of letters that the formula cannot tell apart. None is empty.
    pub(super) classes: Vec<Vec<Letter>>,
    /// All calls of [`Questions::ask`] share this meter.
    meter: Meter,
    /// The most steps for one question, so that a hard one leaves some for the others.
    steps_per_question: u64,
    /// Why some question got no answer, if that has happened.
    pub(super) unanswered: Option<GaveUp>,
}

impl<'a> Questions<'a> {
    /// Returns `None` if the extra rules cannot be built.
    pub(super) fn new(entry: &'a Entry<'a>, formula: &'a Formula, budget: &Budget) -> Option<Self> {
        let classes = letter_classes(formula);
        let mut builder = Formula::builder(formula.alphabet());
        let mut tests = vec![builder.constant(true)];
        tests.extend(classes.iter().map(|class| builder.letter(&class[0], Var::X)));
        for (index, test) in tests.into_iter().enumerate() {
            let occurs = builder.exists(Var::X, test);
            builder.rule(&index.to_string(), occurs);
        }
        let rules = formula.rules.followed_by(&builder.build().ok()?.rules);
        Some(Questions {
            entry,
            formula,
            solver: Solver::new(&Arc::new(Rulebook::new(rules))),
            classes,
            meter: budget.meter(),
            steps_per_question: budget.steps() / 4,
            unanswered: None,
        })
    }

    /// The place of the extra rule that the word is not empty.
    pub(super) fn nonempty_rule(&self) -> usize {
        self.formula.rules.roots.len()
    }

    /// The place of the extra rule that a letter of this class occurs.
    pub(super) fn occurrence_rule(&self, class: usize) -> usize {
        self.nonempty_rule() + 1 + class
    }

    /// Returns `None` if this question takes too many steps, and an error once all steps are gone.
    pub(super) fn ask(&mut self, wanted: &[Wanted]) -> Result<Option<Solution>, GaveUp> {
        self.meter.spend(wanted.len())?;
        let limit = self.steps_per_question;
        let solution =
            match self.meter.attempt(limit, |meter| self.solver.solve(wanted, false, meter)) {
                Err(GaveUp::Undecided(_)) => None,
                solution => solution?,
            };
        if solution.is_none() {
            self.unanswered = Some(GaveUp::Steps(limit));
        }
        Ok(solution)
    }

    /// Whether a formula that this one builds on already contradicts the `extra` rule. The warning
    /// then belongs to that formula, and is not repeated here.
    pub(super) fn is_inherited(&mut self, extra: usize) -> Result<bool, GaveUp> {
        for base in &self.entry.bases {
            let wanted: Vec<_> =
                base.rules.iter().chain([&extra]).map(|&rule| (rule, true)).collect();
            if let Some(Solution::Conflict(_)) = self.ask(&wanted)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The names of the user's rules in a conflict. The extra rules are left out.
pub(super) fn rule_names<'a>(
    entry: &'a Entry,
    conflict: &Conflict,
) -> impl Iterator<Item = &'a str> {
    conflict
        .rules()
        .iter()
        .filter_map(|&index| Some(entry.rules.get(index)?.syntax.name.text.as_str()))
}

/// Groups the letters that no test, pattern, role or key tells apart. The letters that some
/// rule tests come first, each in a class of its own.
fn letter_classes(formula: &Formula) -> Vec<Vec<Letter>> {
    let alphabet = formula.alphabet();
    let mut is_tested = vec![false; alphabet.len()];
    let mut partition = LetterPartition::new(alphabet.len());
    partition.split_by(alphabet.letters().map(|letter| alphabet.role_of(&letter) as usize));
    partition.split_by(alphabet.indices().map(|letter| alphabet.roles.key_set(letter)));
    for shape in &formula.rules.shapes {
        if let Shape::Letter(letter, _) = *shape {
            is_tested[letter.index()] = true;
            partition.split_off([letter]);
        } else if let Some(matcher) = shape.matcher() {
            partition.split_by(&matcher.columns);
        }
    }
    let mut classes = partition.classes();
    classes.sort_by_key(|class| !is_tested[class[0].index()]);
    classes
}
