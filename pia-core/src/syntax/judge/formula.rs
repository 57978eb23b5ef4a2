//! Checks that a formula has a model, and then runs the lints about its letters and rules.
//!
//! The empty word keeps every rule that starts with `forall`, so it shows little. If it is a model,
//! the check asks for another one, and it is only a warning if there is none.

use super::lints::{Emptiness, LINT_SHARE, undecided};
use super::questions::{Questions, rule_names};
use super::{declare, implied_rules, impossible_letters, quadratic_rules};
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::prove::solve::{Conflict, Solution};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, Severity, listed, shown};
use crate::syntax::resolve::{CheckedRule, Entry};
use crate::words::data_word::DataWord;

/// Adds the warnings, and returns the error if the formula has no model.
pub(super) fn judge(
    entry: &Entry,
    formula: &Formula,
    known: Emptiness,
    budget: &Budget,
    found: &mut Diagnostics,
) -> Option<Diagnostic> {
    quadratic_rules::lint(entry, formula, found);
    let lint_steps = if entry.syntax.is_declare {
        // The lints are all that there is to learn of a Declare model, so they get more steps.
        budget.steps().saturating_mul(4)
    } else if formula.rules.is_decidable() {
        budget.steps() / LINT_SHARE
    } else {
        // A question about such rules often has no answer, and then takes all that it is given.
        budget.steps() / LINT_SHARE / 4
    };
    let lint_budget = budget.clone().with_steps(lint_steps);
    let mut questions = Questions::new(entry, formula, &lint_budget)?;

    let mut wanted = formula.rules.all_true();
    let admits_empty = formula.rules.on_empty_word().into_iter().all(|holds| holds);
    if admits_empty {
        wanted.push((questions.nonempty_rule(), true));
    }
    // If the user needs no answer, the model only serves the lints, and gets only their budget.
    let needs_answer = if admits_empty {
        !entry.syntax.head.settings.levels.allow(Lint::OnlyEmptyModel)
    } else {
        known == Emptiness::Open
    };
    let mut meter = if needs_answer { budget.meter() } else { lint_budget.meter() };

    match questions.solver.solve(&wanted, false, &mut meter) {
        Ok(Solution::Model(model)) => run_lints(&mut questions, &model, found),
        Ok(Solution::Conflict(conflict)) if entry.syntax.is_declare => {
            return Some(declare::conflict(entry, &conflict));
        }
        Ok(Solution::Conflict(conflict)) if admits_empty => {
            if questions.is_inherited(questions.nonempty_rule()) == Ok(false) {
                warn_only_empty(entry, &conflict, found);
            }
        }
        Ok(Solution::Conflict(conflict)) => return Some(no_model(entry, &conflict)),
        Err(cause) if needs_answer && known == Emptiness::Open => {
            let has =
                if admits_empty { "has a model besides the empty word" } else { "has a model" };
            undecided(entry, has, cause, found);
        }
        Err(_) => {}
    }
    None
}

/// Runs the lints until their budget ends. Only the author of a Declare model is told if it does.
fn run_lints(questions: &mut Questions, model: &DataWord, found: &mut Diagnostics) {
    let premises = impossible_letters::lint(questions, model, found)
        .and_then(|()| implied_rules::lint(questions, found));
    let entry = questions.entry;
    if entry.syntax.is_declare {
        match (premises, questions.unanswered) {
            (Ok(premises), None) => declare::suggest_subset(entry, &premises, found),
            (Err(cause), _) | (_, Some(cause)) => {
                undecided(entry, "has more to report", cause, found)
            }
        }
    }
}

fn warn_only_empty(entry: &Entry, conflict: &Conflict, found: &mut Diagnostics) {
    let name = &entry.syntax.name;
    let message = format!("the only model of `{}` is the empty word", shown(&name.text));
    let rules: Vec<_> = rule_names(entry, conflict).collect();
    let cause = if rules.is_empty() {
        "the alphabet has no letters".to_owned()
    } else {
        format!("no other data word keeps {}", listed(rules, "and"))
    };
    let warning = Diagnostic::warning(name.place, message).note(cause);
    found.lint(Lint::OnlyEmptyModel, entry.syntax.head.settings.levels, warning);
}

fn no_model(entry: &Entry, conflict: &Conflict) -> Diagnostic {
    let name = &entry.syntax.name;
    let text = shown(&name.text);
    let error = Diagnostic::new(Severity::Failed, name.place, format!("`{text}` has no model"));
    let help = format!("if that is intended, add `assert {text} unsatisfiable;`");
    blame(error, entry, conflict).help(help)
}

/// Adds to an error the places of the rules in conflict, and a note that lists them.
pub(super) fn blame(mut error: Diagnostic, entry: &Entry, conflict: &Conflict) -> Diagnostic {
    let is_alone = conflict.rules().len() == 1;
    for &index in conflict.rules() {
        let CheckedRule { syntax, origin } = entry.rules[index];
        let name = &syntax.name;
        let of = origin.map_or(String::new(), |origin| format!(" of `{}`", shown(&origin.text)));
        let role = if is_alone { "cannot hold" } else { "is part of the conflict" };
        error = error.also(name.place, format!("the rule `{}`{of} {role}", shown(&name.text)));
    }
    let names = listed(rule_names(entry, conflict), "and");
    error.note(match (is_alone, conflict.is_minimal()) {
        (true, _) => format!("no finite data word keeps {names}"),
        (false, true) => {
            format!("no finite data word keeps {names} together, though any fewer of them can hold")
        }
        (false, false) => format!(
            "no finite data word keeps {names} together; the budget ran out while leaving out rules"
        ),
    })
}
