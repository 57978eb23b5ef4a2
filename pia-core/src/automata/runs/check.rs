//! Checking a given run, and stepping along it.
//!
//! A run of a plain automaton names its transitions, so each step is checked in constant time.
//! A run of a generated automaton gives only the order of reading. The check then looks for a path
//! that reads in that order, and visits each (step, node, pebbles' places) at most once.

use std::fmt;

use rustc_hash::FxHashSet;

use super::Configuration;
use super::configuration::{Control, locked};
use crate::automata::acceptor::Acceptor;
use crate::automata::graph::{Explorer, NodeId};
use crate::base::budget::{GaveUp, Meter};
use crate::base::wording::counted;
use crate::model::definition::Definition;
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

/// Some steps are not an accepting run on a word. The message names the step and the cause.
///
/// It counts steps and letters from 1, and `transitions[0]` is the first transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunError {
    step: usize,
    cause: String,
}

impl RunError {
    /// The first step that cannot be taken, from 0; the number of steps if they end too early.
    pub fn step(&self) -> usize {
        self.step
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "step {}: {}", self.step + 1, self.cause)
    }
}

impl std::error::Error for RunError {}

/// The steps of a run. Each names its transition, or its edge among those that leave the node, and
/// the position that it reads.
type Path = Vec<Step>;

/// The configurations along an accepting run, from the first to the last.
///
/// As an iterator it copies each configuration, which takes a bit for each letter of the word.
/// [`Trace::advance`] lends them instead. For an automaton that is generated on demand it also
/// shows the silent steps, which the run leaves out.
#[derive(Clone, Debug)]
pub struct Trace {
    current: Configuration,
    started: bool,
    path: std::vec::IntoIter<Step>,
}

impl Trace {
    /// The next configuration, without a copy.
    pub fn advance(&mut self) -> Option<&Configuration> {
        if std::mem::replace(&mut self.started, true) {
            let step = self.path.next()?;
            self.current.take(step.transition as usize, step.position());
        }
        Some(&self.current)
    }
}

impl Iterator for Trace {
    type Item = Configuration;

    fn next(&mut self) -> Option<Configuration> {
        self.advance().cloned()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.path.len() + usize::from(!self.started);
        (left, Some(left))
    }
}

impl ExactSizeIterator for Trace {}

impl Acceptor {
    pub(crate) fn trace(
        &self,
        word: Vec<Letter>,
        run: &Run,
        meter: &mut Meter,
    ) -> Result<Result<Trace, RunError>, GaveUp> {
        meter.spend(run.steps.len())?;
        let first = Configuration::first(self, word, meter)?;
        let word = &first.context.word;
        let path = match (&first.context.control, reads_once(word.len(), run)) {
            (Control::Plain(definition), _) => walk(definition, first.clone(), run),
            (Control::Generated(_), Err(error)) => Err(error),
            (Control::Generated(graph), Ok(())) => {
                meter.scope(|meter| follow(&mut locked(graph), word, run, meter))?
            }
        };
        Ok(path.map(|path| Trace { current: first, started: false, path: path.into_iter() }))
    }
}

/// A position as messages name it.
fn letter_at(position: usize) -> String {
    format!("letter {}", position + 1)
}

fn outside(position: usize, len: usize) -> String {
    format!("{} is not in a word of {}", letter_at(position), counted(len, "letter"))
}

fn read_twice(position: usize) -> String {
    format!("{} is already read", letter_at(position))
}

fn left_unread(position: usize) -> String {
    format!("the run ends with {} unread", letter_at(position))
}

fn walk(definition: &Definition, mut at: Configuration, run: &Run) -> Result<Path, RunError> {
    for (index, &step) in run.steps.iter().enumerate() {
        let way =
            allowed(definition, &at, step).map_err(|cause| RunError { step: index, cause })?;
        at.take(way, step.position());
    }
    let cause = match at.first_unread() {
        Some(position) => left_unread(position),
        None if at.is_accepting() => return Ok(run.steps.clone()),
        None => format!("the run ends in `{}`, which does not accept", at.state_name()),
    };
    Err(RunError { step: run.steps.len(), cause })
}

/// The step's transition, or why it cannot be taken.
fn allowed(definition: &Definition, at: &Configuration, step: Step) -> Result<usize, String> {
    let way = step.transition().ok_or("it names no transition")?;
    let missing = || format!("`transitions[{way}]` does not exist");
    let transition = definition.transitions.get(way).ok_or_else(missing)?;
    if transition.from.index() != at.state() {
        return Err(format!("`transitions[{way}]` does not leave `{}`", at.state_name()));
    }
    let (action, position) = match (transition.action, step.position()) {
        (None, None) => return Ok(way),
        (None, Some(_)) => return Err(format!("`transitions[{way}]` is silent and reads nothing")),
        (Some(_), None) => return Err(format!("`transitions[{way}]` must read a letter")),
        (Some(action), Some(position)) => (action, position),
    };
    let word = &at.context.word;
    if *word.get(position).ok_or_else(|| outside(position, word.len()))? != action.letter {
        return Err(format!("{} is not what `transitions[{way}]` reads", letter_at(position)));
    }
    if at.is_read(position) {
        return Err(read_twice(position));
    }
    match at.between(action) {
        Ok(interval) if interval.contains(&position) => Ok(way),
        Ok(_) => Err(format!(
            "{} is not between the bounds of `transitions[{way}]`",
            letter_at(position)
        )),
        Err(bound) => {
            Err(format!("the bound `{}` is not on the word", definition.pebble_name(bound)))
        }
    }
}

/// Whether the steps read each position once, and name no transition.
fn reads_once(len: usize, run: &Run) -> Result<(), RunError> {
    let mut read = vec![false; len];
    for (index, step) in run.steps.iter().enumerate() {
        let cause = match (step.transition(), step.position()) {
            (Some(_), _) => "a generated automaton has no numbered transitions".to_owned(),
            (None, Some(position)) if position >= len => outside(position, len),
            (None, Some(position)) if std::mem::replace(&mut read[position], true) => {
                read_twice(position)
            }
            _ => continue,
        };
        return Err(RunError { step: index, cause });
    }
    let unread = read.iter().position(|&read| !read);
    unread.map_or(Ok(()), |at| Err(RunError { step: run.steps.len(), cause: left_unread(at) }))
}

/// The number of positions read, the node, and the positions of its pebbles.
type Visit = (usize, NodeId, Vec<u32>);

/// A path from the start to an accepting node that reads the positions in the run's order.
fn follow(
    graph: &mut Explorer,
    word: &[Letter],
    run: &Run,
    meter: &mut Meter,
) -> Result<Result<Path, RunError>, GaveUp> {
    let order: Vec<u32> =
        run.steps.iter().filter_map(|s| s.position().map(|_| s.position)).collect();
    let first: Visit = (0, NodeId::START, Vec::new());
    let mut seen = FxHashSet::from_iter([first.clone()]);
    // Each visit on the current path, with the number of its edges that were tried.
    let mut stack = vec![(first, 0)];
    let mut furthest = 0;
    while let Some(((done, node, pebbles), tried)) = stack.last_mut() {
        meter.spend(1)?;
        furthest = furthest.max(*done);
        if *done == order.len() && graph.node(*node).accepting {
            let step = |pair: &[(Visit, usize)]| {
                let ((done, ..), tried) = &pair[0];
                let ((after, ..), _) = &pair[1];
                Step::new(Some(tried - 1), (after > done).then(|| order[*done] as usize))
            };
            return Ok(Ok(stack.windows(2).map(step).collect()));
        }
        let Some(edge) = graph.expand(*node, meter)?.get(*tried) else {
            stack.pop();
            continue;
        };
        *tried += 1;
        let position = order.get(*done).copied();
        let fits = edge.read.is_none_or(|read| {
            position.is_some_and(|position| {
                word[position as usize] == read.letter
                    && pebbles.partition_point(|&pebble| pebble < position) == usize::from(read.gap)
            })
        });
        if fits {
            let mut moved = pebbles.clone();
            edge.apply(&mut moved, position.unwrap_or(0));
            meter.spend(4 + moved.len() / 4)?;
            let visit = (*done + usize::from(edge.read.is_some()), edge.target, moved);
            if seen.insert(visit.clone()) {
                meter.hold(192 + 8 * visit.2.len())?;
                stack.push((visit, 0));
            }
        }
    }
    let reading = run.steps.iter().enumerate().filter(|(_, step)| step.position().is_some());
    Ok(Err(match reading.map(|(index, _)| index).nth(furthest) {
        Some(step) => {
            let letter = letter_at(order[furthest] as usize);
            RunError { step, cause: format!("no path reads {letter} next") }
        }
        None => RunError { step: run.steps.len(), cause: "no path in this order accepts".into() },
    }))
}
