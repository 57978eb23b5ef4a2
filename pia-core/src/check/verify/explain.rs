//! Why a rule is broken: follows the rule as it is written down to the quantifiers at fault.
//!
//! A quantifier can have the wrong truth in two ways. Its search finds an event that should not be
//! there: an offender for the outermost quantifier, and a clash for one inside. Or its search finds
//! nothing, and a witness is lacking.

use rustc_hash::FxHashSet;

use super::circuit::quantifier;
use super::columns::Columns;
use super::report::{Cause, Offence, Verdict};
use super::{witness, wording};
use crate::base::blocks::{count, has, insert, members, spread};
use crate::base::budget::GaveUp;
use crate::model::term::{Shape, Term};
use crate::words::alphabet::Alphabet;

/// The most quantifiers that are blamed for one offence.
const MOST_CAUSES: usize = 4;

/// What is lacking where a rule wants some value to break a pattern.
const NO_MISMATCH: &str = "value that breaks the pattern";

/// Fills in the verdict on a broken rule, with its first `shown` offenders. Returns the set of
/// all offenders' layers.
pub(super) fn explain(
    columns: &mut Columns,
    alphabet: &Alphabet,
    root: Term,
    shown: usize,
    verdict: &mut Verdict,
) -> Result<Vec<u64>, GaveUp> {
    let trace = columns.trace;
    let mut offenders = trace.constant(false);
    // Each culprit that has offenders, with them.
    let mut culprits = Vec::new();
    for (term, truth) in blame(columns, root, None)? {
        let shape = columns.rules.shape(term);
        let column = match (quantifier(shape), shape) {
            (Some(search), _) if truth == search.sought => {
                let flip = spread(!search.sought);
                columns.of(search.body)?.iter().map(|block| block ^ flip).collect()
            }
            (Some(search), _) if verdict.lacks.len() < MOST_CAUSES => {
                verdict.lacks.extend(witness::kinds(columns, alphabet, search, None)?);
                continue;
            }
            (None, Shape::EachValue(matcher)) if !truth => {
                trace.mismatches(matcher, columns.meter)?
            }
            (None, _) if verdict.lacks.len() < MOST_CAUSES => {
                verdict.lacks.push(NO_MISMATCH.to_owned());
                continue;
            }
            _ => continue,
        };
        columns.meter.hold(8 * column.len())?;
        offenders.iter_mut().zip(&column).for_each(|(block, more)| *block |= more);
        culprits.push((shape, column));
    }
    trace.clip(&mut offenders);
    verdict.offenders = count(&offenders);
    let mut layers = vec![0; trace.ranks.layers as usize / 64 + 1];
    members(&offenders).for_each(|at| insert(&mut layers, trace.ranks.by_position[at] as usize));
    verdict.offending_values = count(&layers);
    for position in members(&offenders).take(shown) {
        let causes = match culprits.iter().find(|(_, column)| has(column, position)) {
            Some((Shape::EachValue(matcher), _)) => {
                vec![trace.mismatch(matcher, alphabet, position, columns.meter)?]
            }
            Some((quantifier, _)) => causes_at(columns, alphabet, quantifier.parts()[0], position)?,
            None => Vec::new(),
        };
        columns.meter.hold(128 * (1 + causes.len()))?;
        verdict.offences.push(Offence { position, causes });
    }
    Ok(layers)
}

/// Why a term about `event` does not have the other truth.
fn causes_at(
    columns: &mut Columns,
    alphabet: &Alphabet,
    term: Term,
    event: usize,
) -> Result<Vec<Cause>, GaveUp> {
    let mut causes = Vec::new();
    for (term, truth) in blame(columns, term, Some(event))?.into_iter().take(MOST_CAUSES) {
        let shape = columns.rules.shape(term);
        let Some(search) = quantifier(shape) else {
            causes.extend(pattern_cause(columns, alphabet, shape, event)?);
            continue;
        };
        let more = if truth == search.sought {
            let other = columns.nearest(search, event)?;
            (other != event).then_some(Cause::Clash(other)).into_iter().collect()
        } else {
            let about = columns.rules.free[search.body.index()].has(search.var.other());
            let kinds = witness::kinds(columns, alphabet, search, about.then_some(event))?;
            kinds.into_iter().map(Cause::Lacks).collect::<Vec<_>>()
        };
        for cause in more {
            if !causes.contains(&cause) {
                causes.push(cause);
            }
        }
    }
    Ok(causes)
}

/// What a pattern inside a rule has to say of `event`.
fn pattern_cause(
    columns: &mut Columns,
    alphabet: &Alphabet,
    shape: &Shape,
    event: usize,
) -> Result<Option<Cause>, GaveUp> {
    let Columns { trace, meter, .. } = columns;
    Ok(match shape {
        Shape::History(matcher, _) => {
            let history = trace.history(matcher, event, meter)?;
            Some(Cause::Mismatch(wording::tested(alphabet, matcher, &history)))
        }
        Shape::EachValue(matcher) => match members(&trace.mismatches(matcher, meter)?).next() {
            Some(other) if other == event => Some(trace.mismatch(matcher, alphabet, event, meter)?),
            Some(other) => Some(Cause::Clash(other)),
            None => Some(Cause::Lacks(NO_MISMATCH.to_owned())),
        },
        _ => None,
    })
}

/// The outermost quantifiers and patterns that give a term its truth, each with its own truth.
fn blame(
    columns: &mut Columns,
    term: Term,
    event: Option<usize>,
) -> Result<Vec<(Term, bool)>, GaveUp> {
    let rules = columns.rules;
    let mut blamed = Vec::new();
    let mut seen = FxHashSet::default();
    let mut todo = vec![(term, columns.truth(term, event)?)];
    // Premises say when a rule applies. They are blamed only if nothing else is.
    let mut premises = Vec::new();
    while let Some((term, truth)) =
        todo.pop().or_else(|| premises.pop().filter(|_| blamed.is_empty()))
    {
        if !seen.insert(term) {
            continue;
        }
        let shape = rules.shape(term);
        if quantifier(shape).is_some() || shape.matcher().is_some() {
            blamed.push((term, truth));
            continue;
        }
        match (shape, truth) {
            (&Shape::Not(part), _) => todo.push((part, !truth)),
            (&Shape::Implies([premise, conclusion]), false) => {
                premises.push((premise, true));
                todo.push((conclusion, false));
            }
            (Shape::And(parts), true) | (Shape::Or(parts), false) => {
                todo.extend(parts.iter().rev().map(|&part| (part, truth)));
            }
            _ => {
                for (index, &part) in shape.parts().iter().enumerate().rev() {
                    let actual = columns.truth(part, event)?;
                    let decides = match shape {
                        Shape::Iff(_) => true,
                        Shape::Implies(_) => actual == (index == 1),
                        _ => actual == truth,
                    };
                    todo.extend(decides.then_some((part, actual)));
                }
            }
        }
    }
    Ok(blamed)
}
