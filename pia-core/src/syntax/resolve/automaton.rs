//! Automata that are written out as transitions.

use super::alphabet::Letters;
use super::scope::{Scope, unknown};
use crate::api::automaton::Automaton;
use crate::model::definition::{Definition, Pebble};
use crate::syntax::ast::{self, Name};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, shown};
use crate::words::alphabet::Letter;

/// The most transitions of one automaton, counting one for each letter that a statement reads.
const MAX_TRANSITIONS: usize = 1 << 22;

/// A move with its names looked up.
struct Action {
    pebble: Pebble,
    /// The letters that the move reads. `None` stands for any letter.
    letters: Option<Vec<Letter>>,
    bounds: (Option<Pebble>, Option<Pebble>),
}

struct Pebbles<'a> {
    scope: Scope<'a>,
    used: Vec<bool>,
    /// Whether a declaration may have been lost to a syntax error.
    may_lack_names: bool,
}

pub(super) fn resolve(
    syntax: &ast::Definition,
    body: &ast::Automaton,
    letters: Option<&Letters>,
    found: &mut Diagnostics,
) -> Option<Automaton> {
    let faults = found.faults();
    let mut scope = Scope::default();
    for (name, _) in &body.pebbles {
        scope.declare("pebble", name, found);
    }
    if let Some(name) = scope.names.get(Definition::MAX_PEBBLES) {
        let message = format!("an automaton can have at most {} pebbles", Definition::MAX_PEBBLES);
        found.push(Diagnostic::malformed(name.place, message));
    }
    let mut pebbles =
        Pebbles { used: vec![false; scope.names.len()], scope, may_lack_names: body.lost_pebbles };
    let actions: Vec<_> = (body.transitions.iter())
        .map(|transition| pebbles.action(transition.action.as_ref()?, letters, found))
        .collect();
    check_start(syntax, body, found);
    let alphabet =
        letters?.alphabet.as_ref().filter(|_| syntax.complete && found.faults() == faults)?;
    let error = |message| Diagnostic::malformed(syntax.name.place, message);
    if body.transitions.iter().map(|t| t.count(alphabet.len())).sum::<usize>() > MAX_TRANSITIONS {
        found.push(error(format!("this automaton has more than {MAX_TRANSITIONS} transitions")));
        return None;
    }

    let mut builder = Automaton::builder(alphabet);
    for (name, _) in &body.states {
        builder.state(&name.text);
    }
    for ((name, levels), used) in body.pebbles.iter().zip(pebbles.used) {
        builder.pebble(&name.text);
        if !used {
            let message = format!("the pebble `{}` is never used", shown(&name.text));
            found.lint(Lint::UnusedPebble, *levels, Diagnostic::warning(name.place, message));
        }
    }
    let start = builder.state(&body.starts.first()?.text);
    builder.start(start);
    for name in &body.accepting {
        let state = builder.state(&name.text);
        builder.accept(state);
    }
    for (transition, action) in body.transitions.iter().zip(actions) {
        let from = builder.state(&transition.from.text);
        let to = builder.state(&transition.to.text);
        let Some(Action { pebble, letters, bounds }) = action else {
            builder.silent(from, to);
            continue;
        };
        for letter in letters.unwrap_or_else(|| alphabet.letters().collect()) {
            builder.read(from, to, pebble, &letter, bounds);
        }
    }
    builder.build().map_err(|cause| found.push(error(cause.to_string()))).ok()
}

pub(super) fn check_start(
    syntax: &ast::Definition,
    body: &ast::Automaton,
    found: &mut Diagnostics,
) {
    match &body.starts[..] {
        [] if syntax.complete => {
            let message = format!("`{}` has no start state", shown(&syntax.name.text));
            let first =
                body.transitions.first().map(|t| &t.from).or(body.states.first().map(|s| &s.0));
            let state = first.map_or("state".to_owned(), |name| shown(&name.text));
            let help = format!("add `start {state};`");
            found.push(Diagnostic::malformed(syntax.name.place, message).help(help));
        }
        [] => {}
        [first, others @ ..] => others.iter().for_each(|other| {
            let message = format!("{} has only one start state", syntax.kind.with_article());
            let help = match syntax.kind {
                ast::Kind::Machine => {
                    "start in a state of its own, with the transitions of them all"
                }
                _ => "start in a state of its own, with a silent transition to each of them",
            };
            found.push(
                Diagnostic::malformed(other.place, message)
                    .also(first.place, "the first start state is here")
                    .help(help),
            );
        }),
    }
}

impl Pebbles<'_> {
    fn action(
        &mut self,
        syntax: &ast::Move,
        letters: Option<&Letters>,
        found: &mut Diagnostics,
    ) -> Option<Action> {
        let pebble = self.pebble(&syntax.pebble, found);
        let [left, right] =
            [&syntax.left, &syntax.right].map(|bound| self.pebble(bound.as_ref()?, found));
        if let (Some(first), Some(second)) = (&syntax.left, &syntax.right)
            && first.text == second.text
        {
            let name = shown(&first.text);
            found.push(
                Diagnostic::malformed(
                    first.place.to(second.place),
                    format!("the pebble `{name}` is both bounds"),
                )
                .note("no position lies strictly between a pebble and itself")
                .help(format!("`{name}..` is right of the pebble, and `..{name}` is left of it")),
            );
        }
        let letters = (syntax.letters.as_ref())
            .map(|names| names.iter().filter_map(|name| letters?.letter(name, found)).collect());
        Some(Action { pebble: pebble?, letters, bounds: (left, right) })
    }

    fn pebble(&mut self, name: &Name, found: &mut Diagnostics) -> Option<Pebble> {
        let Some(index) = self.scope.find(&name.text) else {
            if !self.may_lack_names {
                let declare = || format!("declare it: `pebbles {};`", shown(&name.text));
                found.push_with(name.place, || {
                    unknown("pebble", name).suggest(&name.text, self.scope.texts(), declare)
                });
            }
            return None;
        };
        self.used[index] = true;
        Some(Pebble(index as u16))
    }
}
