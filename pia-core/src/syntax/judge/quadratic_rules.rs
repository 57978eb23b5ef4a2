//! The lint about rules that take quadratic time to check.

use crate::api::logic::Formula;
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, shown};
use crate::syntax::resolve::Entry;

/// Warns of each such rule, but for those that come from another formula.
pub(super) fn lint(entry: &Entry, formula: &Formula, found: &mut Diagnostics) {
    if !formula.rules.roles.has_several_keys() {
        return;
    }
    let quadratic = formula.rules.checker().quadratic_rules();
    let rules = quadratic.iter().filter_map(|&index| entry.rules.get(index));
    for rule in rules.filter(|rule| rule.origin.is_none()) {
        let name = &rule.syntax.name;
        let message = format!("checking the rule `{}` takes quadratic time", shown(&name.text));
        let warning = Diagnostic::warning(name.place, message)
            .note("a quantifier is about linear if it has at most one comparison of keys besides `==`")
            .help("split the rule, or ask a `set` for its `min` or `max`");
        found.lint(Lint::QuadraticRule, rule.syntax.levels, warning);
    }
}
