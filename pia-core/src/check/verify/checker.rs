//! Picks for each rule the way to check it: by its normal form, or by kinds of events.

use std::hash::Hash;
use std::ops::{ControlFlow, Deref};
use std::sync::{Arc, OnceLock};

use super::circuit::quantifier;
use super::columns::Columns;
use super::passes::Passes;
use super::stream;
use super::trace::Trace;
use crate::base::blocks::first;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::normal::{Form, Normal, Unary};
use crate::model::matcher::Matcher;
use crate::model::term::ValueUse;
use crate::model::term::{Free, Rules, Shape, Term};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// What checking data words works out about a formula once.
#[derive(Debug)]
pub(crate) struct Checker {
    pub(crate) values: ValueUse,
    /// Whether it is known that no rule minds how the events of different values interleave.
    pub(crate) interleaves_freely: bool,
    pub(super) normal: Normal,
    /// The form of each term. It has none if it has two free variables or its case split explodes.
    pub(super) forms: Vec<Option<Unary>>,
    /// Works out a property that every event must have for each rule in `compiled`.
    passes: Passes,
    compiled: Vec<usize>,
    /// The rules whose case split is too large, which are checked by kinds of events.
    exploded: Vec<usize>,
    /// The rules that are just `each value matches`, which takes no column.
    lifecycles: Vec<(usize, Arc<Matcher>)>,
    /// The rules for which an event may have to look at every other.
    quadratic: Vec<usize>,
}

impl Checker {
    /// A term's case split may take `steps`, and those of all terms twenty times as many. No
    /// caller's budget is charged, so that an outcome does not depend on earlier calls.
    pub(crate) fn new(rules: &Rules, steps: u64) -> Checker {
        let mut meter = Budget::default().with_steps(steps.saturating_mul(20)).meter();
        let mut normal = Normal::new(rules.letters);
        let mut forms = Vec::new();
        let mut too_large = Vec::<bool>::new();
        for (term, shape) in (0..).map(Term).zip(&rules.shapes) {
            let hopeless = shape.parts().iter().any(|part| too_large[part.index()]);
            let tried = !hopeless && rules.free[term.index()] != Free::BOTH;
            let form =
                tried.then(|| meter.attempt(steps, |meter| normal.unary(rules, term, meter)));
            let form = form.and_then(|outcome| outcome.ok().flatten());
            too_large.push(hopeless || tried && form.is_none());
            forms.push(form);
        }
        let mut properties = Vec::new();
        let mut compiled = Vec::new();
        let mut exploded = Vec::new();
        let mut lifecycles = Vec::new();
        for (rule, &root) in rules.roots.iter().enumerate() {
            if let Some(matcher) = rules.shape(root).lifecycle() {
                lifecycles.push((rule, Arc::clone(matcher)));
                continue;
            }
            let of_all = if let Shape::Forall(_, body) = *rules.shape(root) { body } else { root };
            let property = forms[of_all.index()];
            properties.extend(property);
            if property.is_some() {
                compiled.push(rule);
            } else {
                exploded.push(rule);
            }
        }
        let passes = Passes::new(&normal, &properties);
        let tells_sides = |unary| match *normal.form(unary) {
            Form::Some(regions, _) | Form::All(regions, _) => {
                [-2, -1, 1, 2].iter().any(|&layer| regions.has(-1, layer) != regions.has(1, layer))
            }
            _ => false,
        };
        let mut is_quadratic = vec![false; rules.shapes.len()];
        for (term, shape) in
            rules.shapes.iter().enumerate().filter(|_| rules.roles.has_several_keys())
        {
            let has_quadratic_join = |form: Unary| {
                let is_quadratic = |part| matches!(normal.form(part), Form::Joined { join, .. } if join.is_quadratic());
                normal.below([form]).into_iter().any(is_quadratic)
            };
            is_quadratic[term] = match forms[term] {
                Some(form) if quantifier(shape).is_some() => has_quadratic_join(form),
                None if matches!(shape, Shape::Keys(..)) => true,
                _ => shape.parts().iter().any(|part| is_quadratic[part.index()]),
            };
        }
        let quadratic =
            (0..rules.roots.len()).filter(|&rule| is_quadratic[rules.roots[rule].index()]);
        let interleaves_freely = rules.is_decidable()
            && exploded.is_empty()
            && !normal.below(properties).into_iter().any(tells_sides);
        Checker {
            values: rules.value_use(),
            interleaves_freely,
            normal,
            forms,
            passes,
            compiled,
            exploded,
            lifecycles,
            quadratic: quadratic.collect(),
        }
    }

    /// The rules whose check may take time quadratic in the trace because of how they compare keys.
    pub(crate) fn quadratic_rules(&self) -> &[usize] {
        &self.quadratic
    }

    /// The rules that the trace breaks in ascending order, or only one of them if not `all`.
    pub(crate) fn broken(
        &self,
        rules: &Rules,
        trace: &Trace,
        all: bool,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, GaveUp> {
        let mut broken = self.surely_broken(rules, trace, all, meter)?;
        for &rule in self.undecided(trace) {
            if all || broken.is_empty() {
                let root = rules.roots[rule];
                let holds =
                    meter.scope(|m| Columns::new(rules, self, trace, m).truth(root, None))?;
                broken.extend((!holds).then_some(rule));
            }
        }
        broken.sort_unstable();
        Ok(broken)
    }

    /// Whether there are rules, and each is just `each value matches`.
    pub(crate) fn has_only_lifecycles(&self) -> bool {
        !self.lifecycles.is_empty() && self.compiled.is_empty() && self.exploded.is_empty()
    }

    /// Whether the events keep the lifecycles, of which there must be some.
    #[inline]
    pub(crate) fn keeps_lifecycles<V: Hash + Eq>(
        &self,
        rules: &Rules,
        events: impl Iterator<Item = (Letter, V)>,
    ) -> bool {
        let matchers: Vec<&Matcher> =
            self.lifecycles.iter().map(|(_, matcher)| &**matcher).collect();
        stream::each_value_matches(&matchers, &rules.roles, events)
    }

    /// The rules that only [`Columns`] can decide.
    pub(super) fn undecided(&self, trace: &Trace) -> &[usize] {
        if trace.len() == 0 { &[] } else { &self.exploded }
    }

    /// [`Checker::broken`] for all other rules.
    pub(super) fn surely_broken(
        &self,
        rules: &Rules,
        trace: &Trace,
        all: bool,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, GaveUp> {
        let mut broken = Vec::new();
        if trace.len() == 0 {
            meter.spend(rules.shapes.len())?;
            broken.extend(rules.on_empty_word().iter().zip(0..).filter(|r| !r.0).map(|r| r.1));
            return Ok(broken);
        }
        for (rule, matcher) in &self.lifecycles {
            if !trace.each_value_matches(matcher, meter)? {
                broken.push(*rule);
                if !all {
                    return Ok(broken);
                }
            }
        }
        meter.scope(|meter| {
            self.passes.run(rules, trace, meter, |index, lacking| {
                broken.extend(first(lacking).map(|_| self.compiled[index]));
                if all || broken.is_empty() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })
        })?;
        Ok(broken)
    }
}

/// Rules with their [`Checker`], which is worked out on first use.
#[derive(Debug)]
pub(crate) struct Rulebook {
    rules: Rules,
    /// The rules that were negated to break them, which samples do at one place.
    pub(crate) negated: Vec<usize>,
    checker: OnceLock<Checker>,
}

impl Deref for Rulebook {
    type Target = Rules;

    fn deref(&self) -> &Rules {
        &self.rules
    }
}

impl Rulebook {
    pub(crate) fn new(rules: Rules) -> Rulebook {
        Rulebook { rules, negated: Vec::new(), checker: OnceLock::new() }
    }

    pub(crate) fn checker(&self) -> &Checker {
        self.checker.get_or_init(|| {
            let size: usize = self.shapes.iter().map(|shape| 1 + shape.parts().len()).sum();
            Checker::new(self, 100_000 + 50 * size as u64)
        })
    }

    /// The indices of the rules that the word breaks, in ascending order.
    pub(crate) fn broken(&self, word: &DataWord, meter: &mut Meter) -> Result<Vec<usize>, GaveUp> {
        self.checker().broken(self, &Trace::of_word(word, &self.roles), true, meter)
    }
}
