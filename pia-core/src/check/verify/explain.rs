//! Why a rule is broken: follows the rule as it is written down to the quantifiers at fault.
//!
//! A quantifier can have the wrong truth in two ways. Its search finds an event that should not be
//! there: an offender for the outermost quantifier, and a clash for one inside. Or its search finds
//! nothing, and a witness is lacking.

use rustc_hash::FxHashSet;

use super::circuit::quantifier;
use super::columns::Columns;
use super::slices::{NO_MISMATCH, PastReasons};
use super::verdict::Verdict;
use super::witness;
use crate::base::blocks::{count, has, insert, members, spread};
use crate::base::budget::GaveUp;
use crate::check::finding::{Finding, Reason};
use crate::model::term::{Shape, Term};
use crate::words::alphabet::Alphabet;

/// The most quantifiers that are blamed for one offence.
const MOST_REASONS: usize = 4;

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
    let mut past = PastReasons::default();
    let mut offenders = trace.constant(false);
    // Each blamed term that has offenders, with the column of those.
    let mut culprits = Vec::new();
    for (term, truth) in blame(columns, root, None)? {
        let shape = columns.rules.shape(term);
        let column = match (quantifier(shape), shape) {
            (Some(search), _) if truth == search.sought => {
                let flip = spread(!search.sought);
                columns.of(search.body)?.iter().map(|block| block ^ flip).collect()
            }
            (Some(search), _) if verdict.lacks().len() < MOST_REASONS => {
                for kind in witness::kinds(columns, alphabet, search, None)? {
                    verdict.add(Finding::new(None, Some(Reason::Lacks(kind))));
                }
                continue;
            }
            (None, Shape::Past(sentence)) if !truth => {
                let column = past.offenders(columns, sentence)?;
                if count(&column) == 0 {
                    verdict
                        .add(Finding::new(None, PastReasons::without_offender(sentence, alphabet)));
                }
                column
            }
            (None, _) if verdict.lacks().len() < MOST_REASONS => {
                verdict.add(Finding::new(None, Some(Reason::Lacks(NO_MISMATCH.to_owned()))));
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
    verdict.offending_values = match &trace.rows {
        None => count(&layers),
        Some(rows) => {
            let keys = |at: usize| (alphabet.roles.key_set(trace.letters[at]), rows.get(at));
            members(&offenders).map(keys).collect::<FxHashSet<_>>().len()
        }
    };
    for position in members(&offenders).take(shown) {
        let reasons = match culprits.iter().find(|(_, column)| has(column, position)) {
            Some((Shape::Past(sentence), _)) => {
                past.of_offender(columns, alphabet, sentence, position)?
            }
            Some((quantifier, _)) => {
                reasons_at(columns, &mut past, alphabet, quantifier.parts()[0], position)?
            }
            None => Vec::new(),
        };
        columns.meter.hold(128 * (1 + reasons.len()))?;
        verdict.add(Finding { event: Some(position), reasons });
    }
    Ok(layers)
}

/// Why a term about `event` does not have the other truth.
fn reasons_at(
    columns: &mut Columns,
    past: &mut PastReasons,
    alphabet: &Alphabet,
    term: Term,
    event: usize,
) -> Result<Vec<Reason<usize>>, GaveUp> {
    let mut reasons = Vec::new();
    for (term, truth) in blame(columns, term, Some(event))?.into_iter().take(MOST_REASONS) {
        let shape = columns.rules.shape(term);
        let Some(search) = quantifier(shape) else {
            if let Shape::Past(property) = shape {
                let more = past.at(columns, alphabet, (property, truth), event)?;
                reasons.extend(
                    more.into_iter().filter(|reason| !reasons.contains(reason)).collect::<Vec<_>>(),
                );
            }
            continue;
        };
        let more = if truth == search.sought {
            let other = columns.nearest(search, event)?;
            (other != event).then_some(Reason::Clash(other)).into_iter().collect()
        } else {
            let about = columns.rules.free[search.body.index()].has(search.var.other());
            let kinds = witness::kinds(columns, alphabet, search, about.then_some(event))?;
            kinds.into_iter().map(Reason::Lacks).collect::<Vec<_>>()
        };
        for reason in more {
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
        }
    }
    Ok(reasons)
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
        if quantifier(shape).is_some() || matches!(shape, Shape::Past(_)) {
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
