//! Machines, and the lint about their states.

use rustc_hash::FxHashSet;

use super::alphabet::Letters;
use super::automaton::check_start;
use crate::api::logic::Pattern;
use crate::base::error::BuildError;
use crate::model::regular::{Machine, require_few};
use crate::syntax::ast::{self, Arrow};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, shown};
use crate::words::alphabet::{Alphabet, Letter};

pub(super) fn resolve(
    syntax: &ast::Definition,
    body: &ast::Machine,
    letters: Option<&Letters>,
    found: &mut Diagnostics,
) -> Option<Pattern> {
    let faults = found.faults();
    check_start(syntax, &body.declared, found);
    let letters = letters?;
    for name in body.arrows.iter().flat_map(|arrow| arrow.letters.iter().flatten()) {
        letters.letter(name, found);
    }
    let alphabet = letters.alphabet.as_ref()?;
    if !syntax.complete || found.faults() > faults {
        return None;
    }
    let pattern = build(body, letters, alphabet)
        .map_err(|cause| found.push(Diagnostic::malformed(syntax.name.place, cause.to_string())))
        .ok()?;
    warn_of_states(body, pattern.machine.as_ref()?, found);
    Some(pattern)
}

/// Builds the machine. The start is state 0, and the others are numbered in the order of their
/// first occurrence.
fn build(
    body: &ast::Machine,
    letters: &Letters,
    alphabet: &Alphabet,
) -> Result<Pattern, BuildError> {
    let size = |arrow: &Arrow| {
        arrow.sources.len().saturating_mul(arrow.letters.as_ref().map_or(1, Vec::len))
    };
    require_few(body.arrows.iter().map(size).fold(0, usize::saturating_add))
        .map_err(BuildError::new)?;
    let mut builder = Pattern::machine(alphabet, &body.declared.starts[0].text);
    for (name, _) in &body.declared.states {
        builder.state(&name.text);
    }
    for name in &body.declared.accepting {
        builder.accept(&name.text);
    }
    for Arrow { sources, target, letters: names } in &body.arrows {
        let read: Option<Vec<Letter>> = names
            .as_ref()
            .map(|names| names.iter().filter_map(|name| letters.find(name)).collect());
        for source in sources {
            match &read {
                Some(read) => builder.transition(&source.text, &target.text, read.iter().copied()),
                None => builder.transition_on_any(&source.text, &target.text),
            };
        }
    }
    builder.build()
}

fn warn_of_states(body: &ast::Machine, machine: &Machine, found: &mut Diagnostics) {
    let lacking = |marked: Vec<bool>| -> FxHashSet<&str> {
        let states = machine.state_names.iter().zip(marked);
        states.filter(|(_, marked)| !marked).map(|(name, _)| name.as_str()).collect()
    };
    let mut unreachable = lacking(machine.reachable());
    let mut dead = lacking(machine.alive());
    for (name, levels) in &body.declared.states {
        let text = name.text.as_str();
        let warning =
            |fact| Diagnostic::warning(name.place, format!("the state `{}` {fact}", shown(text)));
        let warning = match [unreachable.remove(text), dead.remove(text)] {
            [true, _] => warning("is unreachable").note("no path leads to it from the start"),
            [false, true] => warning("is dead")
                .note("no path leads from it to an accepting state, so entering it is a mismatch"),
            [false, false] => continue,
        };
        found.lint(Lint::UnusedState, *levels, warning);
    }
}
