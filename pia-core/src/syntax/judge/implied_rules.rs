//! The lint about rules that follow from the other rules of their formula.
//!
//! A rule follows from some premises if no data word keeps the premises and breaks the rule.

use super::declare;
use super::questions::{Questions, rule_names};
use crate::base::budget::GaveUp;
use crate::model::term::{Rules, Shape, Term};
use crate::prove::solve::{Conflict, Solution};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, listed, shown};

/// Warns of each implied rule, and returns the places of the premises that are left.
///
/// A rule that is reported, or that allows this lint, is no premise for the others. So all the
/// reported rules can be removed together. A rule from another formula cannot be removed here, so
/// it is only ever a premise.
pub(super) fn lint(
    questions: &mut Questions,
    found: &mut Diagnostics,
) -> Result<Vec<usize>, GaveUp> {
    let rules = &questions.entry.rules;
    let is_inherited = |rule: usize| rules[rule].origin.is_some();
    let is_allowed = |rule: usize| rules[rule].syntax.levels.allow(Lint::ImpliedRule);
    let mut premises: Vec<usize> =
        (0..rules.len()).filter(|&rule| is_inherited(rule) || !is_allowed(rule)).collect();
    // Going backwards reports the later of two equal rules.
    for place in (0..premises.len()).rev() {
        let rule = premises[place];
        if is_inherited(rule) {
            continue;
        }
        let mut wanted = vec![(rule, false)];
        wanted.extend(premises.iter().filter(|&&other| other != rule).map(|&other| (other, true)));
        if let Some(Solution::Conflict(conflict)) = questions.ask(&wanted)? {
            premises.remove(place);
            warn(questions, rule, &conflict, found);
        }
    }
    Ok(premises)
}

fn warn(questions: &Questions, index: usize, conflict: &Conflict, found: &mut Diagnostics) {
    let entry = questions.entry;
    if entry.syntax.is_declare {
        return declare::implied(entry, index, conflict, found);
    }
    let rule = entry.rules[index].syntax;
    let premises: Vec<_> =
        rule_names(entry, conflict).filter(|&name| name != rule.name.text).collect();
    let fact = match premises[..] {
        [] => "holds on every data word".to_owned(),
        _ => format!("follows from {}", listed(premises, "and")),
    };
    let message = format!("the rule `{}` {fact}", shown(&rule.name.text));
    let warning = Diagnostic::warning(rule.name.place, message);
    let rules = &questions.formula.rules;
    let warning = if has_weak_exists(rules, rules.roots[index]) {
        warning
            .note("`exists|y| A ==> B` holds as soon as `A` fails for some `y`")
            .help("did you mean `exists|y| A && B`?")
    } else {
        let name = shown(&entry.syntax.name.text);
        warning.help(format!("remove it, or state it as `assert {name} implies …;`"))
    };
    found.lint(Lint::ImpliedRule, rule.levels, warning);
}

/// Whether the term has an `exists` whose body is an implication, which is nearly always a slip.
fn has_weak_exists(rules: &Rules, root: Term) -> bool {
    let mut seen = vec![false; rules.shapes.len()];
    let mut todo = vec![root];
    while let Some(term) = todo.pop() {
        let shape = rules.shape(term);
        if matches!(shape, Shape::Exists(_, body) if matches!(rules.shape(*body), Shape::Implies(_)))
        {
            return true;
        }
        for &part in shape.parts() {
            if !seen[part.index()] {
                seen[part.index()] = true;
                todo.push(part);
            }
        }
    }
    false
}
