//! The error for a subformula with more than two free variables, and what to write instead.

use crate::syntax::ast::{Form, Node};
use crate::syntax::diagnostic::{Diagnostic, listed, shown};
use crate::syntax::place::Place;

const MOVING: &str = "move each condition outside the quantifiers whose variable it does not use";

const PATTERN: &str = "a pattern says what may come between the events of one value: \
    `each value matches \"(Open Read* Close)*\"`";

const SET: &str = "a set remembers what earlier events did, so one variable can ask it: \
    `set open(id) = \"(Open Close)* Open\";` and `open.contains(x.id)`";

/// `quantifiers` has the nodes of those around the subformula, outermost first, and `bound` the
/// variables in scope.
pub(super) fn too_many(
    place: Place,
    free: &[&str],
    bound: &[&str],
    quantifiers: &[usize],
    nodes: &[Node],
) -> Diagnostic {
    let count = if free.len() == 3 { "three" } else { "four" };
    let names = listed(free.iter().copied(), "and");
    let error =
        Diagnostic::malformed(place, format!("{count} variables are free here at once: {names}"))
            .note("the logic relates at most two events at a time; with three it is undecidable");
    let innermost = quantifiers.iter().rev().find_map(|&index| match &nodes[index].form {
        Form::Exists(name) | Form::Forall(name) if free.contains(&name.text.as_str()) => {
            Some((name.text.as_str(), nodes[index].parts[0]))
        }
        _ => None,
    });
    let Some((variable, body)) = innermost else { return error };
    let mut partners = Vec::new();
    find_partners(nodes, body, variable, &mut Vec::new(), &mut partners);
    partners.retain(|partner| bound.contains(partner));
    // Conditions that use the innermost variable must stay under its quantifier.
    if partners.len() < 2 {
        return error.help(MOVING);
    }
    let [variable, partners] = [shown(variable), listed(partners, "and")];
    let note = format!("`{variable}` is related to {partners}, so moving conditions does not help");
    error.note(note).help(PATTERN).help(SET)
}

/// Adds the variables that share an atom with `variable` within a node, except those that
/// quantifiers within it have `hidden`.
fn find_partners<'a>(
    nodes: &'a [Node],
    index: usize,
    variable: &str,
    hidden: &mut Vec<&'a str>,
    partners: &mut Vec<&'a str>,
) {
    let Node { form, parts, .. } = &nodes[index];
    let outer = hidden.len();
    match form {
        Form::Exists(name) | Form::Forall(name) if name.text == variable => return,
        Form::Exists(name) | Form::Forall(name) => hidden.push(&name.text),
        _ => {}
    }
    if let [first, second] = form.variables() {
        for (one, other) in [(first, second.text.as_str()), (second, first.text.as_str())] {
            let is_new =
                other != variable && !hidden.contains(&other) && !partners.contains(&other);
            if one.text == variable && is_new {
                partners.push(other);
            }
        }
    }
    parts.iter().for_each(|&part| find_partners(nodes, part, variable, hidden, partners));
    hidden.truncate(outer);
}
