//! Finds the rules that say that every value matches some patterns, or that not every value does.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::term::{Rules, Shape, Term};
use crate::prove::translation::{Due, Dues, Wanted};
use crate::words::alphabet::Letter;

/// By stage, the next one, unless that is dead.
pub(super) type Steps = Arc<[Option<DfaState>]>;

/// A pattern, with what a search asks of it.
pub(super) struct Piece {
    pub(super) matcher: Arc<Matcher>,
    pub(super) dues: Dues,
    /// By class, unless that changes no stage.
    pub(super) steps: Vec<Option<Steps>>,
    /// The first of the classes that have steps.
    pub(super) moving: Due,
}

/// A rule has the truth `sign` exactly if every value matches all its patterns. Each of those matches
/// the empty history.
struct Reading {
    sign: bool,
    patterns: Vec<Arc<Piece>>,
    complements: Vec<Arc<Piece>>,
    /// Whether any event at all fails its patterns.
    fails_at_once: bool,
}

#[derive(Default)]
pub(super) struct ByValue {
    /// By rule. Empty if the rules have no pattern, are very large, or have a letter without a value.
    readings: Vec<Option<Reading>>,
    /// Letters that none of the patterns tells apart.
    pub(super) classes: Vec<Vec<Letter>>,
}

impl ByValue {
    /// Of letters times terms. Each pattern has a column for each letter.
    const MAX_SIZE: usize = 1 << 20;

    pub(super) fn new(rules: &Rules, meter: &mut Meter) -> Result<ByValue, GaveUp> {
        let has_pattern = rules.shapes.iter().any(|shape| shape.matcher().is_some());
        if !has_pattern
            || !rules.roles.all_keyed()
            || rules.letters * rules.shapes.len() > Self::MAX_SIZE
        {
            return Ok(ByValue::default());
        }
        let mut found = Vec::new();
        let mut numbers = vec![0; rules.letters];
        for &root in &rules.roots {
            found.push(patterns(rules, root, meter)?);
            for matcher in found.last().into_iter().flatten().flat_map(|(_, all)| all) {
                meter.spend(1 + rules.letters / 4)?;
                let mut refined = FxHashMap::default();
                for (number, column) in numbers.iter_mut().zip(&matcher.columns) {
                    let next = refined.len();
                    *number = *refined.entry((*number, column)).or_insert(next);
                }
            }
        }
        let mut classes = vec![Vec::new(); numbers.iter().max().map_or(0, |most| most + 1)];
        numbers.iter().enumerate().for_each(|(at, &class)| classes[class].push(Letter::at(at)));
        let mut piece = |matcher: Arc<Matcher>| {
            meter.spend(4 + classes.len() * matcher.states().len() / 2)?;
            let steps = |class: &Vec<Letter>| {
                let next = matcher.states().map(|stage| matcher.step(stage, class[0]));
                let alive = |stage| Some(stage).filter(|&stage| !matcher.is_dead(stage));
                next.clone().ne(matcher.states()).then(|| next.map(alive).collect::<Steps>())
            };
            let steps: Vec<Option<Steps>> = classes.iter().map(steps).collect();
            let moving = steps
                .iter()
                .zip(0..63)
                .map(|(steps, class)| u64::from(steps.is_some()) << class)
                .sum();
            Ok(Arc::new(Piece {
                dues: Dues::new(&matcher, &classes, meter)?,
                steps,
                moving,
                matcher,
            }))
        };
        let mut reading = |(sign, all): Signed| {
            let fails = |matcher: &Arc<Matcher>| {
                classes.iter().all(|class| matcher.is_dead(matcher.step(DfaState::START, class[0])))
            };
            let complements = all.iter().map(|matcher| piece(Arc::new(matcher.complement())));
            Ok(Reading {
                sign,
                fails_at_once: all.iter().any(fails),
                complements: complements.collect::<Result<_, GaveUp>>()?,
                patterns: all.into_iter().map(&mut piece).collect::<Result<_, GaveUp>>()?,
            })
        };
        let readings = found.into_iter().map(|found| found.map(&mut reading).transpose());
        Ok(ByValue { readings: readings.collect::<Result<_, GaveUp>>()?, classes })
    }

    /// Whether all the rules are of this kind, and one value can meet all their demands.
    pub(super) fn fits(&self, wanted: &[Wanted]) -> bool {
        wanted.iter().all(|&(rule, _)| self.readings.get(rule).is_some_and(Option::is_some))
            && self.with_sign(wanted, false).filter(|reading| !reading.fails_at_once).count() <= 1
    }

    /// The pieces that every value must match, and those of which some value must match one.
    pub(super) fn pieces(&self, wanted: &[Wanted]) -> (Vec<Arc<Piece>>, Vec<Arc<Piece>>) {
        let kept = self.with_sign(wanted, true).flat_map(|reading| &reading.patterns);
        let denied = self.with_sign(wanted, false).min_by_key(|reading| reading.fails_at_once);
        (
            kept.cloned().collect(),
            denied.map_or_else(Vec::new, |reading| reading.complements.clone()),
        )
    }

    /// Those whose patterns are wanted to hold, or to fail.
    fn with_sign(&self, wanted: &[Wanted], holds: bool) -> impl Iterator<Item = &Reading> {
        wanted.iter().filter_map(move |&(rule, truth)| {
            self.readings[rule].as_ref().filter(|reading| (reading.sign == truth) == holds)
        })
    }
}

/// The sign and the patterns of a [`Reading`].
type Signed = (bool, Vec<Arc<Matcher>>);

fn patterns(rules: &Rules, root: Term, meter: &mut Meter) -> Result<Option<Signed>, GaveUp> {
    'signs: for sign in [true, false] {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        // Each term with the truth that it must have, and whether that is for every event.
        let mut todo = vec![(root, sign, false)];
        while let Some(task @ (term, truth, is_inside)) = todo.pop() {
            meter.spend(1)?;
            match (rules.shape(term), truth, is_inside) {
                _ if !seen.insert(task) => {}
                (&Shape::Not(part), ..) => todo.push((part, !truth, is_inside)),
                (Shape::And(parts), true, _) | (Shape::Or(parts), false, _) => {
                    todo.extend(parts.iter().map(|&part| (part, truth, is_inside)));
                }
                (&Shape::Forall(_, body), true, false)
                | (&Shape::Exists(_, body), false, false) => {
                    todo.push((body, truth, true));
                }
                (Shape::EachValue(matcher), true, false) => found.push(Arc::clone(matcher)),
                (&Shape::Letter(letter, _), false, true) => {
                    found.push(without(rules, |other| other == letter))
                }
                (&Shape::Constant(value), _, true) if value != truth => {
                    found.push(without(rules, |_| true))
                }
                (Shape::History(matcher, _), false, true) if !matcher.accepts(DfaState::START) => {
                    found.push(never_matching(matcher));
                }
                _ => continue 'signs,
            }
        }
        return Ok(Some((sign, found)));
    }
    Ok(None)
}

/// Of the histories without these letters.
fn without(rules: &Rules, is_banned: impl Fn(Letter) -> bool) -> Arc<Matcher> {
    let columns = (0..rules.letters).map(|at| u16::from(is_banned(Letter::at(at)))).collect();
    Arc::new(Matcher::new(columns, [0, 1, 1, 1].map(DfaState::at).into(), &[true, false]))
}

/// Of the histories that do not start with a match. It is not minimal, and is never compared.
fn never_matching(matcher: &Matcher) -> Arc<Matcher> {
    let mut table = matcher.table.clone();
    for (stage, row) in matcher.states().zip(table.chunks_mut(matcher.width)) {
        if matcher.accepts(stage) {
            row.fill(stage);
        }
    }
    let accepting: Vec<bool> = matcher.states().map(|stage| !matcher.accepts(stage)).collect();
    Arc::new(Matcher::new(matcher.columns.clone(), table, &accepting))
}
