//! From terms to the normal form, innermost quantifier first.
//!
//! The body of a quantifier speaks of two elements. It is split into cases that each have a part
//! about the outer element, a set of regions, and a part about the bound element. The first part
//! moves out of the quantifier, and what remains is a modality. The split is a disjunctive normal
//! form, so it can be exponential: it runs under the budget.

use std::sync::Arc;

use super::{Form, Normal, Unary};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Atom, Join, Orderings};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regions::Regions;
use crate::model::term::{Free, Rules, Shape, Term, Var};

/// The outer element has `outer`, and the bound one lies in `regions` and has `bound`. Their keys
/// compare as the join with this number says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Case {
    outer: Unary,
    regions: Regions,
    join: u32,
    bound: Unary,
}

impl Case {
    const TRUE: Case =
        Case { outer: Unary::TRUE, regions: Regions::ALL, join: 0, bound: Unary::TRUE };

    fn is_possible(&self) -> bool {
        self.outer != Unary::FALSE && self.bound != Unary::FALSE && !self.regions.is_empty()
    }
}

impl Normal {
    /// A term with at most one free variable, as a property of that element.
    pub(crate) fn unary(
        &mut self,
        rules: &Rules,
        term: Term,
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        if let Some(&unary) = self.unaries.get(&term) {
            return Ok(unary);
        }
        let unary = match *rules.shape(term) {
            Shape::Exists(var, body) => self.exists(rules, var, body, true, meter)?,
            Shape::Forall(var, body) => self.exists(rules, var, body, false, meter)?.negated(),
            Shape::Past(Past::History(ref matcher, _)) => {
                self.intern(Form::History(Arc::clone(matcher), true), meter)?
            }
            Shape::Past(Past::EachValue(ref matcher)) => {
                self.some_mismatch(matcher, meter)?.negated()
            }
            Shape::Past(Past::EachSlice(ref slicing)) => {
                self.intern(Form::Atom(Atom::EachSlice(Arc::clone(slicing)), true), meter)?
            }
            Shape::Past(Past::Set(ref test, _)) => {
                self.intern(Form::Atom(Atom::Set(Arc::clone(test)), true), meter)?
            }
            Shape::Keys(sign, [(_, first), (_, second)]) => {
                self.own_keys((first, second, Orderings::of(sign)), meter)?
            }
            ref shape => {
                let mut parts = Vec::new();
                for &part in shape.parts() {
                    parts.push(self.unary(rules, part, meter)?);
                }
                self.connect(shape, &parts, meter)?
            }
        };
        self.unaries.insert(term, unary);
        Ok(unary)
    }

    /// The last element of some layer has a history that does not match.
    fn some_mismatch(
        &mut self,
        matcher: &Arc<Matcher>,
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        let mismatch = self.intern(Form::History(Arc::clone(matcher), false), meter)?;
        let goes_on = self.some(Regions::single(1, 0), Unary::TRUE, meter)?;
        let ends_wrong = self.and(&[mismatch, goes_on.negated()], meter)?;
        self.some(Regions::ALL, ends_wrong, meter)
    }

    /// An atom or connective about one element, given the forms of its parts.
    fn connect(
        &mut self,
        shape: &Shape,
        parts: &[Unary],
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        match *shape {
            Shape::Constant(truth) => Ok(Unary::TRUE.signed(truth)),
            Shape::Letter(letter, _) => self.letters(Bits::single(letter.index()), meter),
            Shape::Related(relation, ..) => {
                Ok(Unary::TRUE.signed(relation.regions().meets(Regions::ITSELF)))
            }
            Shape::Not(_) => Ok(parts[0].negated()),
            Shape::Or(_) => self.or(parts, meter),
            Shape::Implies(_) => self.or(&[parts[0].negated(), parts[1]], meter),
            Shape::Iff(_) => {
                let neither = self.or(parts, meter)?.negated();
                let both = self.and(parts, meter)?;
                self.or(&[both, neither], meter)
            }
            _ => self.and(parts, meter),
        }
    }

    /// Some element for `var` gives `body` this truth.
    fn exists(
        &mut self,
        rules: &Rules,
        var: Var,
        body: Term,
        truth: bool,
        meter: &mut Meter,
    ) -> Result<Unary, GaveUp> {
        let mut options = Vec::new();
        for case in self.split(rules, body, var, truth, meter)? {
            let found = self.some_joined(case.regions, case.join, case.bound, meter)?;
            options.push(self.and(&[case.outer, found], meter)?);
        }
        self.or(&options, meter)
    }

    /// The cases in which `term` has this truth, with `var` as the bound variable.
    fn split(
        &mut self,
        rules: &Rules,
        term: Term,
        var: Var,
        truth: bool,
        meter: &mut Meter,
    ) -> Result<Vec<Case>, GaveUp> {
        let free = rules.free[term.index()];
        if free != Free::BOTH {
            let unary = self.unary(rules, term, meter)?.signed(truth);
            let case = if free.has(var) {
                Case { bound: unary, ..Case::TRUE }
            } else {
                Case { outer: unary, ..Case::TRUE }
            };
            return Ok(if case.is_possible() { vec![case] } else { Vec::new() });
        }
        if let Some(cases) = self.cases.get(&(term, var, truth)) {
            meter.spend(cases.len())?;
            return Ok(cases.clone());
        }
        let shape = rules.shape(term);
        let mut parts = Vec::new();
        for (part, truth) in signed_parts(shape, truth) {
            parts.push(self.split(rules, part, var, truth, meter)?);
        }
        let cases = self.combine(shape, var, truth, parts, meter)?;
        self.hold(64 + size_of_val(&cases[..]), meter)?;
        self.cases.insert((term, var, truth), cases.clone());
        Ok(cases)
    }

    /// The cases of a term about two elements, from those of its [`signed_parts`].
    fn combine(
        &mut self,
        shape: &Shape,
        var: Var,
        truth: bool,
        mut parts: Vec<Vec<Case>>,
        meter: &mut Meter,
    ) -> Result<Vec<Case>, GaveUp> {
        match (shape, truth) {
            (&Shape::Related(relation, _, second), _) => {
                let regions =
                    if second == var { relation.regions() } else { relation.regions().converse() };
                Ok(vec![Case { regions: if truth { regions } else { !regions }, ..Case::TRUE }])
            }
            (Shape::Keys(..), _) => {
                let join = Join::new(Join::comparison(shape, var, truth));
                let join = join.expect("each comparison admits some outcome");
                Ok(vec![Case { join: self.join_id(join, meter)?, ..Case::TRUE }])
            }
            (Shape::Iff(_), _) => {
                let second = self.product(parts.split_off(2), meter)?;
                let first = self.product(parts, meter)?;
                self.merge([first, second].concat(), meter)
            }
            (Shape::And(_), true) | (Shape::Or(_) | Shape::Implies(_), false) => {
                self.product(parts, meter)
            }
            _ => self.merge(parts.concat(), meter),
        }
    }

    fn product(&mut self, parts: Vec<Vec<Case>>, meter: &mut Meter) -> Result<Vec<Case>, GaveUp> {
        // Parts with one case are joined at once: one by one, a long list would take quadratic time.
        let (single, several): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|cases| cases.len() == 1);
        let mut cases = vec![self.joined(&single.concat(), meter)?];
        for part in several {
            let part = self.disjoint(part, meter)?;
            let bytes = (cases.len().saturating_mul(part.len())).saturating_mul(size_of::<Case>());
            meter.hold(bytes)?;
            let mut longer = Vec::new();
            for &case in &cases {
                for &other in &part {
                    longer.push(self.joined(&[case, other], meter)?);
                }
            }
            cases = self.merge(longer, meter)?;
            meter.release(bytes);
        }
        cases.retain(Case::is_possible);
        Ok(cases)
    }

    fn joined(&mut self, cases: &[Case], meter: &mut Meter) -> Result<Case, GaveUp> {
        let each = |part: fn(&Case) -> Unary| cases.iter().map(part).collect::<Vec<_>>();
        let Some(join) = self.all_joins(cases.iter().map(|case| case.join), meter)? else {
            return Ok(Case { outer: Unary::FALSE, ..Case::TRUE });
        };
        Ok(Case {
            join,
            outer: self.and(&each(|case| case.outer), meter)?,
            regions: cases.iter().fold(Regions::ALL, |regions, case| regions & case.regions),
            bound: self.and(&each(|case| case.bound), meter)?,
        })
    }

    /// Takes the outer letters that make a disjunction true by themselves out of its other cases.
    /// A product of guarded clauses then has a case per letter, and not one per set of letters.
    fn disjoint(&mut self, mut cases: Vec<Case>, meter: &mut Meter) -> Result<Vec<Case>, GaveUp> {
        let by_letter = |case: &Case| {
            Case { outer: Unary::TRUE, ..*case } == Case::TRUE
                && matches!(self.form(case.outer), Form::Letters(_))
        };
        if let Some(guard) = cases.iter().copied().find(by_letter) {
            for case in cases.iter_mut().filter(|case| **case != guard) {
                case.outer = self.and(&[case.outer, guard.outer.negated()], meter)?;
            }
        }
        Ok(cases)
    }

    /// Merges cases that differ in one part only.
    fn merge(&mut self, mut cases: Vec<Case>, meter: &mut Meter) -> Result<Vec<Case>, GaveUp> {
        cases.retain(Case::is_possible);
        let keys: [fn(&Case) -> Case; 3] = [
            |case| Case { outer: Unary::TRUE, ..*case },
            |case| Case { regions: Regions::ALL, ..*case },
            |case| Case { bound: Unary::TRUE, ..*case },
        ];
        for key in keys {
            meter.spend(4 * cases.len())?;
            cases.sort_by_key(key);
            let mut merged = Vec::new();
            for group in cases.chunk_by(|a, b| key(a) == key(b)) {
                let mut any = |part: fn(&Case) -> Unary| {
                    let mut parts: Vec<Unary> = group.iter().map(part).collect();
                    parts.dedup();
                    self.or(&parts, meter)
                };
                let regions =
                    group.iter().fold(Regions::NONE, |regions, case| regions | case.regions);
                merged.push(Case {
                    outer: any(|case| case.outer)?,
                    regions,
                    join: group[0].join,
                    bound: any(|case| case.bound)?,
                });
            }
            cases = merged;
        }
        Ok(if cases.contains(&Case::TRUE) { vec![Case::TRUE] } else { cases })
    }
}

/// The parts of a connective, with the truths that give it `truth`. For `<==>`, two such pairs.
pub(super) fn signed_parts(shape: &Shape, truth: bool) -> Vec<(Term, bool)> {
    match *shape {
        Shape::Not(part) => vec![(part, !truth)],
        Shape::Implies([premise, conclusion]) => vec![(premise, !truth), (conclusion, truth)],
        Shape::Iff([left, right]) => {
            vec![(left, true), (right, truth), (left, false), (right, !truth)]
        }
        _ => shape.parts().iter().map(|&part| (part, truth)).collect(),
    }
}
