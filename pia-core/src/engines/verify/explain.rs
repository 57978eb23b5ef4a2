//! Why a rule is broken: follows the rule as it is written down to the quantifiers at fault.
//!
//! A quantifier can have the wrong truth in two ways. Its search finds an event that should not be
//! there: an offender for the outermost quantifier, and a clash for one inside. Or its search finds
//! nothing, and a witness is lacking.

use rustc_hash::FxHashSet;

use super::circuit::{Quantifier, quantifier};
use super::columns::Columns;
use super::report::{Cause, Offence, Verdict};
use super::witness;
use crate::base::blocks::{count, members, spread};
use crate::base::budget::GaveUp;
use crate::model::term::{Shape, Term};
use crate::words::alphabet::Alphabet;

/// The most quantifiers that are blamed for one offence.
const MOST_CAUSES: usize = 4;

/// Fills in the verdict on a broken rule, with its first `shown` offenders.
pub(super) fn explain(
    columns: &mut Columns,
    alphabet: &Alphabet,
    root: Term,
    shown: usize,
    verdict: &mut Verdict,
) -> Result<(), GaveUp> {
    let mut offenders = columns.trace.constant(false);
    let mut universal = Vec::new();
    for (search, found) in blame(columns, root, None)? {
        if found {
            let body = columns.of(search.body)?;
            let flip = spread(!search.sought);
            offenders.iter_mut().zip(&*body).for_each(|(block, body)| *block |= body ^ flip);
            universal.push(search);
        } else if verdict.lacks.len() < MOST_CAUSES {
            verdict.lacks.extend(witness::kinds(columns, alphabet, search, None)?);
        }
    }
    columns.trace.clip(&mut offenders);
    verdict.offenders = count(&offenders);
    for position in members(&offenders).take(shown) {
        let mut causes = Vec::new();
        for search in &universal {
            if columns.truth(search.body, Some(position))? == search.sought {
                causes = causes_at(columns, alphabet, search.body, position)?;
                break;
            }
        }
        columns.meter.hold(128 * (1 + causes.len()))?;
        verdict.offences.push(Offence { position, causes });
    }
    Ok(())
}

/// Why a term about `event` does not have the other truth.
fn causes_at(
    columns: &mut Columns,
    alphabet: &Alphabet,
    term: Term,
    event: usize,
) -> Result<Vec<Cause>, GaveUp> {
    let mut causes = Vec::new();
    for (search, found) in blame(columns, term, Some(event))?.into_iter().take(MOST_CAUSES) {
        let more = if found {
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

/// The outermost quantifiers that give a term its truth, each with whether its search found an event.
fn blame(
    columns: &mut Columns,
    term: Term,
    event: Option<usize>,
) -> Result<Vec<(Quantifier, bool)>, GaveUp> {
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
        if let Some(search) = quantifier(shape) {
            blamed.push((search, truth == search.sought));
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
