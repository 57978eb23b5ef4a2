//! What a conjunction of closed terms asks of a word that is not empty.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, Normal, Unary};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regions::Regions;
use crate::model::slicing::Slicing;
use crate::model::term::{Rules, Shape, Term};
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

#[derive(Clone, Debug, Default)]
pub(crate) struct NormalSentence {
    /// True of every element.
    pub(crate) always: Vec<Unary>,
    /// True of all elements or of none, so that any one of them can vouch for it.
    pub(crate) once: Vec<Unary>,
    /// The matchers that it needs. Every layer must match the first `required` of them,
    /// and the others stand in forms.
    pub(crate) matchers: Vec<Arc<Matcher>>,
    pub(crate) required: usize,
    /// The patterns that every slice must match. The translation takes none.
    pub(crate) slicings: Vec<Arc<Slicing>>,
    /// Whether every model has a layer that is a model by itself.
    one_layer_is_enough: bool,
    /// An entry of `once` which says that some layer does not match this.
    mismatch: Option<(Unary, Arc<Matcher>)>,
    /// Whether it speaks only of words with one layer.
    pub(crate) one_layer: bool,
}

impl NormalSentence {
    /// Keeps to words with one layer, if that loses no shortest model. The layer that must break a
    /// pattern is then known, so the pattern's complement can guide and prune the search.
    pub(crate) fn prefer_one_layer(&mut self) {
        self.one_layer = self.one_layer_is_enough;
        if let Some((unary, matcher)) = self.mismatch.take().filter(|_| self.one_layer) {
            self.once.retain(|&other| other != unary);
            self.matchers.insert(self.required, Arc::new(matcher.complement()));
            self.required += 1;
        }
    }
}

/// Stands for any number of layers above one.
const SEVERAL: u32 = 2;

impl Normal {
    /// The conjunction of closed terms, each wanted true or false. With `background`, the layers
    /// must also be as the letters without a value have them.
    pub(crate) fn sentence(
        &mut self,
        rules: &Rules,
        wanted: impl IntoIterator<Item = (Term, bool)>,
        background: bool,
        meter: &mut Meter,
    ) -> Result<NormalSentence, GaveUp> {
        let mut sentence = NormalSentence::default();
        let mut seen = FxHashSet::default();
        let mut known = FxHashMap::default();
        let mut layers = 0;
        let mut todo: Vec<(Term, bool)> = wanted.into_iter().collect();
        while let Some((term, truth)) = todo.pop() {
            meter.spend(1)?;
            if !seen.insert((term, truth)) {
                continue;
            }
            match (rules.shape(term), truth) {
                (&Shape::Not(part), _) => todo.push((part, !truth)),
                (Shape::And(parts), true) | (Shape::Or(parts), false) => {
                    todo.extend(parts.iter().map(|&part| (part, truth)))
                }
                (&Shape::Implies([premise, conclusion]), false) => {
                    todo.extend([(premise, true), (conclusion, false)])
                }
                (&Shape::Forall(_, body), true) | (&Shape::Exists(_, body), false) => {
                    let property = self.unary(rules, body, meter)?.signed(truth);
                    sentence.always.extend(self.conjuncts(&property));
                }
                (Shape::Past(Past::EachSlice(slicing)), true) => {
                    sentence.slicings.push(Arc::clone(slicing))
                }
                (shape, true) if shape.lifecycle().is_some() => {
                    sentence.matchers.extend(shape.lifecycle().cloned());
                }
                (shape, _) => {
                    let property = self.unary(rules, term, meter)?.signed(truth);
                    sentence.once.push(property);
                    if let Some(matcher) = shape.lifecycle() {
                        sentence.mismatch = Some((property, Arc::clone(matcher)));
                    }
                    layers += self.layers_needed(rules, term, truth, &mut known, meter)?;
                }
            }
        }
        if background && !rules.roles.all_keyed() {
            sentence.always.extend(self.background(&rules.roles, meter)?);
        }
        for list in [&mut sentence.always, &mut sentence.once] {
            list.sort_unstable();
            list.dedup();
        }
        sentence.one_layer_is_enough =
            layers <= 1 && sentence.always.iter().all(|&property| self.is_local(property));
        sentence.required = sentence.matchers.len();
        let mut listed: FxHashSet<Arc<Matcher>> = sentence.matchers.iter().cloned().collect();
        for unary in self.below(sentence.always.iter().chain(&sentence.once).copied()) {
            if let Form::History(matcher, _) = self.form(unary)
                && listed.insert(Arc::clone(matcher))
            {
                sentence.matchers.push(Arc::clone(matcher));
            }
        }
        Ok(sentence)
    }

    /// What every element keeps in a data word as it is compared: keyless events make the lowest
    /// layer, and the others lie below a reset if they are left of it, and else above.
    fn background(&mut self, roles: &Roles, meter: &mut Meter) -> Result<[Unary; 3], GaveUp> {
        let keyless =
            self.letters(roles.letters(Role::Keyless).map(Letter::index).collect(), meter)?;
        let reset = self.letters(roles.letters(Role::Reset).map(Letter::index).collect(), meter)?;
        let mut never = |holder, test: fn(i8, i8) -> bool, seen| {
            let sees = self.some(Regions::such_that(test) & Regions::OTHERS, seen, meter)?;
            Ok(self.and(&[holder, sees], meter)?.negated())
        };
        Ok([
            never(keyless, |_, layer| layer < 0, Unary::TRUE)?,
            never(keyless, |_, layer| layer == 0, keyless.negated())?,
            never(reset, |side, layer| side * layer <= 0, keyless.negated())?,
        ])
    }

    /// How many layers of a model must be kept, so that a closed term keeps its truth whatever else
    /// is kept, if that is one layer in all. A local property of all elements needs none, and one
    /// of some element needs that element's.
    fn layers_needed(
        &mut self,
        rules: &Rules,
        term: Term,
        truth: bool,
        known: &mut FxHashMap<(Term, bool), u32>,
        meter: &mut Meter,
    ) -> Result<u32, GaveUp> {
        if let Some(&layers) = known.get(&(term, truth)) {
            return Ok(layers);
        }
        let shape = rules.shape(term);
        let layers = if let Shape::Exists(_, body) | Shape::Forall(_, body) = *shape {
            let property = self.unary(rules, body, meter)?.signed(truth);
            let of_some = matches!(shape, Shape::Exists(..)) == truth;
            if self.is_local(property) { of_some.into() } else { SEVERAL }
        } else {
            let mut parts = Vec::new();
            for (part, truth) in super::cases::signed_parts(shape, truth) {
                parts.push(self.layers_needed(rules, part, truth, known, meter)?);
            }
            match (shape, truth) {
                (Shape::Past(_), false) => 1,
                (Shape::Iff(_), _) => (parts[0] + parts[1]).max(parts[2] + parts[3]),
                (Shape::And(_), true) | (Shape::Or(_) | Shape::Implies(_), false) => {
                    parts.iter().sum()
                }
                _ => parts.into_iter().max().unwrap_or(0),
            }
        };
        Ok(*known.entry((term, truth)).or_insert(layers.min(SEVERAL)))
    }
}
