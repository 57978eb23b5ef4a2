//! Puts into words what kind of event would have served a quantifier as its witness.
//!
//! The body is evaluated for each letter of the witness and all regions at once. A quantifier about
//! the witness counts as unknown, so the description may admit too much, and then says so.

use std::ops::{BitAnd, BitOr, Not};

use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{Circuit, Quantifier, regions_of};
use super::columns::Columns;
use crate::base::budget::GaveUp;
use crate::check::keys::Join;
use crate::check::wording::{INNER_CONDITION, keys, noun, values};
use crate::model::regions::Regions;
use crate::model::term::{Rules, Shape, Term};
use crate::words::alphabet::{Alphabet, Letter};

/// The regions in which a term is surely true, and those in which it may be.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bounds {
    surely: Regions,
    maybe: Regions,
}

impl Bounds {
    fn exactly(regions: Regions) -> Bounds {
        Bounds { surely: regions, maybe: regions }
    }

    fn constant(truth: bool) -> Bounds {
        Bounds::exactly(if truth { Regions::ALL } else { Regions::NONE })
    }
}

impl Not for Bounds {
    type Output = Bounds;

    fn not(self) -> Bounds {
        Bounds { surely: !self.maybe, maybe: !self.surely }
    }
}

impl BitAnd for Bounds {
    type Output = Bounds;

    fn bitand(self, other: Bounds) -> Bounds {
        Bounds { surely: self.surely & other.surely, maybe: self.maybe & other.maybe }
    }
}

impl BitOr for Bounds {
    type Output = Bounds;

    fn bitor(self, other: Bounds) -> Bounds {
        !(!self & !other)
    }
}

/// Phrases such as "earlier Open with the same value": any such event would have ended the search
/// from `event`. Without an event the quantifier is closed.
pub(super) fn kinds(
    columns: &mut Columns,
    alphabet: &Alphabet,
    search: Quantifier,
    event: Option<usize>,
) -> Result<Vec<String>, GaveUp> {
    let rules = columns.rules;
    let about_witness = |term: Term| rules.free[term.index()].has(search.var);
    let circuit = Circuit::new(rules, search.body, |term| !about_witness(term));
    let (compared, join) = needed_comparisons(rules, search);
    let keys = keys(alphabet, &join.unwrap_or_default());
    let mut leaves = Vec::new();
    for &term in &circuit.leaves {
        let shape = rules.shape(term);
        leaves.push(match (regions_of(shape, search.var), shape) {
            _ if compared.contains_key(&term) => Bounds::constant(compared[&term]),
            (Some(regions), _) => Bounds::exactly(regions),
            _ if !about_witness(term) => Bounds::constant(columns.truth(term, event)?),
            (_, Shape::Related(relation, ..)) => {
                Bounds::constant(relation.regions().meets(Regions::ITSELF))
            }
            _ => Bounds { surely: Regions::NONE, maybe: Regions::ALL },
        });
    }
    let mut groups = Vec::<((Regions, bool), Vec<Letter>)>::new();
    let mut truths = Vec::new();
    for letter in alphabet.indices() {
        columns.meter.spend(circuit.steps())?;
        let inputs =
            circuit.leaves.iter().zip(&leaves).map(|(&term, &bounds)| match *rules.shape(term) {
                Shape::Letter(named, var) if var == search.var => Bounds::constant(named == letter),
                _ => bounds,
            });
        let body = circuit.evaluate(inputs, &mut truths);
        let Bounds { surely, maybe } = if search.sought { body } else { !body };
        let key = (maybe & Regions::OTHERS, (maybe & !surely).meets(Regions::OTHERS));
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(letter),
            None => groups.push((key, vec![letter])),
        }
    }
    let own = event.map(|event| columns.trace.letters[event]);
    let mut phrases = Vec::new();
    for ((regions, conditional), letters) in groups {
        let [left, right] = [-1, 1].map(|side| [-2, -1, 0, 1, 2].map(|l| regions.has(side, l)));
        let is_own = left[2] && own.is_some_and(|own| letters.contains(&own));
        let sides = if left == right {
            vec![(if is_own { "other " } else { "" }, left)]
        } else {
            vec![("earlier ", left), ("later ", right)]
        };
        let condition = if conditional { INNER_CONDITION } else { "" };
        for (side, layers) in sides.into_iter().filter(|(_, layers)| layers.contains(&true)) {
            let noun = noun(alphabet, &letters);
            let values = values(alphabet, layers);
            phrases.push(format!("{side}{noun}{values}{keys}{condition}"));
        }
    }
    Ok(phrases)
}

/// The comparisons between keys of the two events that every witness plainly needs, each with the
/// truth that it needs, and their conjunction.
fn needed_comparisons(rules: &Rules, search: Quantifier) -> (FxHashMap<Term, bool>, Option<Join>) {
    let mut needed = FxHashMap::default();
    let mut comparisons = Vec::new();
    let mut seen = FxHashSet::default();
    let mut todo = vec![(search.body, search.sought)];
    while let Some((term, truth)) = todo.pop() {
        match (rules.shape(term), truth) {
            _ if !seen.insert(term) => {}
            (&Shape::Not(part), _) => todo.push((part, !truth)),
            (Shape::And(parts), true) | (Shape::Or(parts), false) => {
                todo.extend(parts.iter().map(|&part| (part, truth)));
            }
            (&Shape::Implies([premise, conclusion]), false) => {
                todo.extend([(premise, true), (conclusion, false)])
            }
            (shape, _) => {
                if let Some(comparison) = Join::comparison(shape, search.var, truth) {
                    needed.insert(term, truth);
                    comparisons.push(comparison);
                }
            }
        }
    }
    (needed, Join::new(comparisons))
}
