//! Recognises the rules that speak of one value at a time, so that `product` can solve them.
//!
//! Such a rule is equivalent to "every value matches all of these patterns", or to its negation:
//!
//! | Rule | Patterns | Negated |
//! |---|---|---|
//! | Each value matches `(A B)*`. | `(A B)*` | No |
//! | No event is a `C`. | The histories without a `C` | No |
//! | Some event is a `C`. | The histories without a `C` | Yes |
//!
//! A question wants each of its rules true or false, so it either *keeps* a rule's patterns, which
//! every value must then match, or *breaks* them, so that some value must fail one. If it breaks
//! the patterns of just one rule, the value that fails is a model by itself.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::factor::Factor;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::term::{Rules, Shape, Term};
use crate::prove::translation::Wanted;
use crate::words::alphabet::Letter;
use crate::words::partition::LetterPartition;

/// A rule that has the truth `truth_if_kept` exactly if every value matches all of `matchers`.
struct Patterns {
    truth_if_kept: bool,
    /// Each of them matches the empty history.
    matchers: Vec<Arc<Matcher>>,
}

/// The [`Patterns`] of one rule, prepared for the search.
struct PatternRule {
    truth_if_kept: bool,
    patterns: Vec<Arc<Factor>>,
    /// The complement of each pattern. A value breaks the patterns if it matches one of these.
    complements: Vec<Arc<Factor>>,
    /// Whether every nonempty word breaks the patterns, as for the rule "there is an event".
    fails_at_once: bool,
}

impl PatternRule {
    fn new(found: Patterns, classes: &[Vec<Letter>], meter: &mut Meter) -> Result<Self, GaveUp> {
        let mut rule = PatternRule {
            truth_if_kept: found.truth_if_kept,
            patterns: Vec::new(),
            complements: Vec::new(),
            fails_at_once: false,
        };
        for matcher in found.matchers {
            let is_fatal = |letter| matcher.is_dead(matcher.step(DfaState::START, letter));
            rule.fails_at_once |= classes.iter().all(|class| is_fatal(class[0]));
            let complement = Arc::new(matcher.complement());
            rule.complements.push(Arc::new(Factor::new(complement, classes, meter)?));
            rule.patterns.push(Arc::new(Factor::new(matcher, classes, meter)?));
        }
        Ok(rule)
    }
}

/// The rules of one formula, as far as they speak of one value at a time.
#[derive(Default)]
pub(super) struct ByValue {
    /// An entry for each rule, which is `None` if the rule says something else. The list is empty
    /// if the formula has no pattern, is very large, or has a letter without a value.
    rules: Vec<Option<PatternRule>>,
    /// The classes of letters that none of the patterns tells apart.
    pub(super) classes: Vec<Vec<Letter>>,
}

impl ByValue {
    /// The largest formula (letters × terms) that is turned into patterns. Each term can become a
    /// matcher with an entry for each letter. Above this size the layer automaton takes over.
    const MAX_SIZE: usize = 1 << 20;

    pub(super) fn new(rules: &Rules, meter: &mut Meter) -> Result<ByValue, GaveUp> {
        let has_pattern = rules.shapes.iter().any(|shape| shape.matcher().is_some());
        let is_too_large = rules.letters * rules.shapes.len() > Self::MAX_SIZE;
        if !has_pattern || is_too_large || !rules.roles.all_keyed() {
            return Ok(ByValue::default());
        }
        let mut found = Vec::new();
        for &root in &rules.roots {
            found.push(patterns(rules, root, meter)?);
        }
        let mut partition = LetterPartition::new(rules.letters);
        for matcher in found.iter().flatten().flat_map(|patterns| &patterns.matchers) {
            meter.spend(1 + rules.letters / 4)?;
            partition.split_by(&matcher.columns);
        }
        let classes = partition.classes();
        let mut prepared = Vec::new();
        for patterns in found {
            prepared.push(match patterns {
                Some(patterns) => Some(PatternRule::new(patterns, &classes, meter)?),
                None => None,
            });
        }
        Ok(ByValue { rules: prepared, classes })
    }

    /// Whether one value is enough to answer the question: all its rules speak of one value at a
    /// time, and it breaks at most one of them, besides those that any event breaks.
    pub(super) fn fits(&self, wanted: &[Wanted]) -> bool {
        wanted.iter().all(|&(rule, _)| self.rules.get(rule).is_some_and(Option::is_some))
            && self.broken(wanted).filter(|rule| !rule.fails_at_once).count() <= 1
    }

    /// The factors that the one value of a model must all match. The question must fit.
    pub(super) fn required(&self, wanted: &[Wanted]) -> Vec<Arc<Factor>> {
        let kept = self.asked(wanted).filter(|&(rule, truth)| rule.truth_if_kept == truth);
        kept.flat_map(|(rule, _)| &rule.patterns).cloned().collect()
    }

    /// The factors of which that value must match at least one. The question must fit.
    pub(super) fn alternatives(&self, wanted: &[Wanted]) -> Vec<Arc<Factor>> {
        // A value that breaks one rule has an event, so it also breaks those that fail at once.
        let hardest = self.broken(wanted).min_by_key(|rule| rule.fails_at_once);
        hardest.map_or_else(Vec::new, |rule| rule.complements.clone())
    }

    /// The rules whose patterns the question breaks.
    fn broken(&self, wanted: &[Wanted]) -> impl Iterator<Item = &PatternRule> {
        self.asked(wanted)
            .filter(|&(rule, truth)| rule.truth_if_kept != truth)
            .map(|(rule, _)| rule)
    }

    /// The rules of the question, each with the truth that it should have.
    fn asked(&self, wanted: &[Wanted]) -> impl Iterator<Item = (&PatternRule, bool)> {
        wanted.iter().filter_map(|&(rule, truth)| Some((self.rules[rule].as_ref()?, truth)))
    }
}

/// The patterns of a rule, or `None` if neither it nor its negation is a conjunction of patterns.
fn patterns(rules: &Rules, root: Term, meter: &mut Meter) -> Result<Option<Patterns>, GaveUp> {
    for truth_if_kept in [true, false] {
        if let Some(matchers) = conjuncts(rules, root, truth_if_kept, meter)? {
            return Ok(Some(Patterns { truth_if_kept, matchers }));
        }
    }
    Ok(None)
}

/// Matchers that every value matches exactly if `root` has the given truth. It pushes negations
/// inwards and splits conjunctions, and returns `None` when it meets a part that is no pattern.
fn conjuncts(
    rules: &Rules,
    root: Term,
    truth: bool,
    meter: &mut Meter,
) -> Result<Option<Vec<Arc<Matcher>>>, GaveUp> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    // Each entry has a term, the truth that it must have, and whether it is inside a quantifier,
    // so that it must have that truth for every event.
    let mut todo = vec![(root, truth, false)];
    while let Some(entry @ (term, truth, is_inside)) = todo.pop() {
        meter.spend(1)?;
        if !seen.insert(entry) {
            continue;
        }
        match (rules.shape(term), truth, is_inside) {
            (&Shape::Not(part), ..) => todo.push((part, !truth, is_inside)),
            (Shape::And(parts), true, _) | (Shape::Or(parts), false, _) => {
                todo.extend(parts.iter().map(|&part| (part, truth, is_inside)));
            }
            (&Shape::Forall(_, body), true, false) | (&Shape::Exists(_, body), false, false) => {
                todo.push((body, truth, true));
            }
            (Shape::Past(Past::EachValue(matcher)), true, false) => found.push(Arc::clone(matcher)),
            (&Shape::Letter(letter, _), false, true) => {
                found.push(without(rules, |other| other == letter))
            }
            // No event can satisfy this, so every history must be empty.
            (&Shape::Constant(value), _, true) if value != truth => {
                found.push(without(rules, |_| true))
            }
            (Shape::Past(Past::History(matcher, _)), false, true)
                if !matcher.accepts(DfaState::START) =>
            {
                found.push(never_matching(matcher));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(found))
}

/// A matcher for the histories that have no banned letter. Such a letter has column 1, which leads
/// from the accepting state 0 to the dead state 1.
fn without(rules: &Rules, is_banned: impl Fn(Letter) -> bool) -> Arc<Matcher> {
    let columns = (0..rules.letters).map(|at| u16::from(is_banned(Letter::at(at)))).collect();
    Arc::new(Matcher::new(columns, [0, 1, 1, 1].map(DfaState::at).into(), &[true, false]))
}

/// A matcher for the histories of which no prefix matches `matcher`: each accepting state becomes a
/// dead end. The result is not minimal, which does no harm because it is never compared.
fn never_matching(matcher: &Matcher) -> Arc<Matcher> {
    let mut table = matcher.table.clone();
    for (dfa_state, row) in matcher.states().zip(table.chunks_mut(matcher.width)) {
        if matcher.accepts(dfa_state) {
            row.fill(dfa_state);
        }
    }
    let accepting: Vec<bool> =
        matcher.states().map(|dfa_state| !matcher.accepts(dfa_state)).collect();
    Arc::new(Matcher::new(matcher.columns.clone(), table, &accepting))
}
