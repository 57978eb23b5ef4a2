//! What the checks of a formula say to the author of a Declare model.

use crate::base::wording::counted;
use crate::prove::solve::Conflict;
use crate::syntax::ast::Name;
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, Severity, listed};
use crate::syntax::resolve::Entry;
use crate::words::alphabet::OTHER;

/// The error for a model that only a log without cases keeps.
pub(super) fn conflict(entry: &Entry, conflict: &Conflict) -> Diagnostic {
    let names = constraints(entry, conflict.rules());
    let message = format!("the model has a conflict: no case keeps {}", in_full(&names));
    let error = pointing(entry, &names, Severity::Failed, message);
    match conflict.is_minimal() {
        true => error,
        false => error.note("the budget ran out while leaving out constraints"),
    }
}

/// Warns of activities that no case can have.
pub(super) fn dead<'a>(
    entry: &Entry,
    activities: impl Iterator<Item = &'a str>,
    conflict: &Conflict,
    found: &mut Diagnostics,
) {
    let names = constraints(entry, conflict.rules());
    for activity in activities.filter(|&activity| activity != OTHER) {
        let message = format!("the activity {} can never occur", listed([activity], ""));
        let cause = format!("that follows from {}", in_full(&names));
        let warning = pointing(entry, &names, Severity::Warning, message).note(cause);
        found.lint(Lint::ImpossibleLetter, entry.syntax.head.settings.levels, warning);
    }
}

/// Warns of a rule that follows from the others in its conflict.
pub(super) fn implied(entry: &Entry, rule: usize, conflict: &Conflict, found: &mut Diagnostics) {
    let name = &entry.rules[rule].syntax.name;
    let mut premises = constraints(entry, conflict.rules());
    premises.retain(|premise| premise.text != name.text);
    let message = match premises[..] {
        [] => format!("`{}` holds in every case", name.text),
        _ => format!("`{}` follows from {}", name.text, in_full(&premises)),
    };
    let levels = entry.syntax.head.settings.levels;
    found.lint(Lint::ImpliedRule, levels, Diagnostic::warning(name.place, message));
}

/// Lists the constraints that are `kept`, if the others follow from them. None of them follows from
/// the rest.
pub(super) fn suggest_subset(entry: &Entry, kept: &[usize], found: &mut Diagnostics) {
    let Some(last) = entry.rules.last().filter(|_| kept.len() < entry.rules.len()) else { return };
    let all = counted(entry.rules.len(), "constraint");
    let message = format!("the model says no more than {} of its {all}", kept.len());
    let mut help = "these are equivalent to it, and none can be left out:".to_owned();
    help.extend(constraints(entry, kept).iter().map(|name| format!("\n{}", name.text)));
    let warning = Diagnostic::warning(last.syntax.name.place, message);
    let warning = if kept.is_empty() { warning } else { warning.help(help) };
    found.make_room();
    found.lint(Lint::ImpliedRule, entry.syntax.head.settings.levels, warning);
}

/// The names of the constraints among these rules. A rule that the lints have added has none.
fn constraints<'a>(entry: &'a Entry, rules: &[usize]) -> Vec<&'a Name> {
    rules.iter().filter_map(|&index| Some(&entry.rules.get(index)?.syntax.name)).collect()
}

/// Constraints often differ only in their ends, so none is shortened.
fn in_full(constraints: &[&Name]) -> String {
    constraints.iter().map(|name| format!("`{}`", name.text)).collect::<Vec<_>>().join(" and ")
}

fn pointing(
    entry: &Entry,
    constraints: &[&Name],
    severity: Severity,
    message: String,
) -> Diagnostic {
    let first = constraints.first().map_or(entry.syntax.name.place, |name| name.place);
    let diagnostic = Diagnostic::new(severity, first, message);
    constraints.iter().skip(1).fold(diagnostic, |all, name| all.also(name.place, "and this"))
}
