//! Whether an automaton accepts anything, and which of its states and transitions take part.

use rustc_hash::FxHashSet;

use super::lints::{Emptiness, LINT_SHARE, undecided};
use crate::api::automaton::{Automaton, Usage, Use};
use crate::automata::plain::Draft;
use crate::base::budget::Budget;
use crate::base::wording::nearest;
use crate::model::definition::Definition;
use crate::syntax::ast::{self, Body};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, Severity, shown};
use crate::syntax::resolve::Entry;

/// Adds the warnings, and returns the error if the automaton accepts nothing.
pub(super) fn judge(
    entry: &Entry,
    automaton: &Automaton,
    known: Emptiness,
    budget: &Budget,
    found: &mut Diagnostics,
) -> Option<Diagnostic> {
    let written = match &entry.syntax.body {
        Some(Body::Automaton(body)) => automaton.definition().map(|definition| (body, definition)),
        _ => None,
    };
    if known == Emptiness::Open {
        match automaton.witness(budget) {
            Ok(Some(_)) => {}
            Ok(None) => {
                return Some(accepts_nothing(
                    &entry.syntax.name,
                    written.map(|(_, definition)| definition),
                ));
            }
            Err(cause) => {
                undecided(entry, "accepts any word", cause, found);
                return None;
            }
        }
    }
    let (body, definition) = written?;
    let usage = automaton.usage(&budget.clone().with_steps(budget.steps() / LINT_SHARE))?;
    unused_states(body, definition, &usage, found);
    unused_transitions(body, definition, automaton.alphabet().len(), &usage, found);
    None
}

fn accepts_nothing(name: &ast::Name, definition: Option<&Definition>) -> Diagnostic {
    let text = shown(&name.text);
    let mut error =
        Diagnostic::new(Severity::Failed, name.place, format!("`{text}` accepts no word"));
    if let Some(definition) = definition {
        error = error.note(if !definition.accepting.contains(&true) {
            "it has no `accept` statement"
        } else if Draft::of(definition).useful_states()[definition.start.index()] {
            "every path to an accepting state has a move whose bounds are crossed, or not yet on the word"
        } else {
            "no path leads from the start state to an accepting one"
        });
    }
    error.help(format!("if that is intended, add `assert {text} empty;`"))
}

fn unused_states(
    body: &ast::Automaton,
    definition: &Definition,
    usage: &Usage,
    found: &mut Diagnostics,
) {
    let allowed = body.states.iter().filter(|(_, levels)| levels.allow(Lint::UnusedState));
    let allowed: FxHashSet<&str> = allowed.map(|(name, _)| name.text.as_str()).collect();
    let used = definition.states().filter(|&state| usage.state(state) == Use::Used);
    let used: Vec<&str> = used.map(|state| definition.state_name(state)).collect();
    // States are numbered by their first mention.
    let mut seen = FxHashSet::default();
    let first_mentions = body.states.iter().filter(|(name, _)| seen.insert(name.text.as_str()));
    for (state, (name, levels)) in definition.states().zip(first_mentions) {
        if usage.state(state) != Use::Unused || allowed.contains(name.text.as_str()) {
            continue;
        }
        let message = format!("no accepting run visits the state `{}`", shown(&name.text));
        let mut warning = Diagnostic::warning(name.place, message);
        // Short names are all alike, and comparing each pair of very many takes too long.
        if name.text.len() > 2
            && definition.states().len() <= 200
            && let Some(near) = nearest(&name.text, used.iter().copied())
        {
            warning = warning
                .help(format!("states are declared by use: did you mean `{}`?", shown(near)));
        }
        found.lint(Lint::UnusedState, *levels, warning);
    }
}

fn unused_transitions(
    body: &ast::Automaton,
    definition: &Definition,
    letters: usize,
    usage: &Usage,
    found: &mut Diagnostics,
) {
    let mut next = 0;
    for syntax in &body.transitions {
        let mut indices = next..next + syntax.count(letters);
        next = indices.end;
        // What leaves an unused state is covered by the warning about that state.
        let Some(transition) = definition.transitions[indices.clone()].first() else { continue };
        if usage.state(transition.from) == Use::Unused
            || indices.any(|index| usage.transition(index) != Use::Unused)
        {
            continue;
        }
        let from = shown(&syntax.from.text);
        let to = shown(&syntax.to.text);
        let mut warning = Diagnostic::warning(
            syntax.place,
            format!("no accepting run takes this transition from `{from}` to `{to}`"),
        );
        if usage.state(transition.to) == Use::Used {
            warning = warning.note(
                "on every path through it, some move's bounds are crossed or not yet on the word",
            );
        }
        found.lint(Lint::UnusedTransition, syntax.levels, warning);
    }
}
