//! The forms of one sentence, with the letters that each can and must be true of.
//!
//! Letters that no form tells apart make one *class*, and all sets here are sets of classes.
//!
//! Each property has a bound on either side: `must` from its letter tests alone, and `may`, which
//! `narrow` and `tighten` shrink. Between the two, only a run can tell.

use std::sync::Arc;

use super::ids::{ClassId, Classes, IdSet, IdVec, PropertyId};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Form, Normal, NormalSentence, Unary};
use crate::model::matcher::Matcher;
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;
use crate::words::partition::LetterPartition;

/// A [`Form`] without its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Letters,
    /// A place among the matchers, and whether the event's history must match it.
    History(usize, bool),
    And,
    Or,
    Some(Regions),
    All(Regions),
}

/// A subformula of the sentence.
pub(super) struct Property {
    pub(super) operator: Operator,
    /// Earlier properties. A modality has one: its subject.
    pub(super) parts: Box<[PropertyId]>,
    /// In a model, only events of these classes have the property.
    pub(super) may: Classes,
    /// In any word, all events of these classes have it.
    pub(super) must: Classes,
}

/// The subformulas of one sentence, over its classes of letters.
pub(super) struct Forms {
    pub(super) properties: IdVec<PropertyId, Property>,
    /// The properties that every event must satisfy.
    pub(super) always: Vec<PropertyId>,
    /// The properties that the first event to be read must satisfy.
    pub(super) once: Vec<PropertyId>,
    /// The matchers of all patterns in the sentence.
    pub(super) matchers: Vec<Arc<Matcher>>,
    /// Every layer must match this many of `matchers`, from the first on.
    pub(super) required: usize,
    /// The letters of each class: a partition of the alphabet, with no empty block.
    pub(super) classes: IdVec<ClassId, Vec<Letter>>,
    /// The classes that a model may contain.
    pub(super) possible: Classes,
}

impl Forms {
    /// `turn` is applied to the regions of every modality.
    pub(super) fn new(
        normal: &Normal,
        sentence: &NormalSentence,
        turn: impl Fn(Regions) -> Regions,
        meter: &mut Meter,
    ) -> Result<Forms, GaveUp> {
        let unaries = normal.below(sentence.always.iter().chain(&sentence.once).copied());
        let id = |unary: &Unary| PropertyId::at(unaries.partition_point(|other| other < unary));
        let classes = letter_classes(normal, &unaries, &sentence.matchers, meter)?;
        let mut class_of = vec![0; normal.all_letters().len()];
        for (class, letters) in classes.iter().enumerate() {
            letters.iter().for_each(|letter| class_of[letter.index()] = class);
        }
        let everything = Classes::below(classes.len());
        meter.hold(unaries.len() * (256 + 2 * everything.bytes()))?;
        let mut properties: IdVec<PropertyId, Property> = Vec::with_capacity(unaries.len()).into();
        for &unary in &unaries {
            let form = normal.form(unary);
            let parts: Box<[PropertyId]> = form.parts().iter().map(id).collect();
            meter.spend((3 + parts.len()) * (1 + classes.len() / 512))?;
            let of_parts = |operator, set: fn(&Property) -> &Classes| {
                joined(operator, parts.iter().map(|&part| set(&properties[part])), &everything)
            };
            let connective = |operator| {
                (operator, of_parts(operator, |p| &p.may), of_parts(operator, |p| &p.must))
            };
            let (operator, may, must) = match *form {
                Form::Letters(_) => {
                    let (letters, complemented) = smaller_side(normal, unary);
                    let listed: Classes =
                        letters.map(|letter| ClassId::at(class_of[letter])).collect();
                    let set = if complemented { everything.without(&listed) } else { listed };
                    (Operator::Letters, set.clone(), set)
                }
                Form::History(ref matcher, truth) => {
                    meter.spend(
                        (sentence.matchers.len() + classes.len() * matcher.states().len()) / 8,
                    )?;
                    let place =
                        sentence.matchers.iter().take_while(|other| *other != matcher).count();
                    let leading_to = |truth: bool| {
                        let can = |class: &ClassId| {
                            let letter = classes[*class][0];
                            matcher
                                .states()
                                .any(|at| matcher.accepts(matcher.step(at, letter)) == truth)
                        };
                        everything.iter().filter(can).collect::<Classes>()
                    };
                    let must = everything.without(&leading_to(!truth));
                    (Operator::History(place, truth), leading_to(truth), must)
                }
                Form::Atom(..) | Form::Joined { .. } => {
                    return Err(GaveUp::UnsupportedKeys("the translation"));
                }
                Form::And(_) => connective(Operator::And),
                Form::Or(_) => connective(Operator::Or),
                Form::Some(at, _) => {
                    (Operator::Some(turn(at)), everything.clone(), Classes::default())
                }
                Form::All(at, _) => {
                    (Operator::All(turn(at)), everything.clone(), Classes::default())
                }
            };
            debug_assert!(parts.iter().all(|&part| part < properties.next_id()));
            debug_assert!(must.is_subset(&may));
            properties.push(Property { operator, parts, may, must });
        }
        Ok(Forms {
            properties,
            always: sentence.always.iter().map(id).collect(),
            once: sentence.once.iter().map(id).collect(),
            matchers: sentence.matchers.clone(),
            required: sentence.required,
            classes: classes.into(),
            possible: everything,
        })
    }

    /// The regions of all modalities.
    pub(super) fn regions(&self) -> impl Iterator<Item = Regions> {
        self.properties.iter().filter_map(|property| match property.operator {
            Operator::Some(regions) | Operator::All(regions) => Some(regions),
            _ => None,
        })
    }

    /// The modalities that an event of one of `classes` needs in order to have all of `roots`.
    pub(super) fn forced(
        &self,
        roots: impl IntoIterator<Item = PropertyId>,
        classes: &Classes,
        meter: &mut Meter,
    ) -> Result<Vec<PropertyId>, GaveUp> {
        let mut todo = Vec::from_iter(roots);
        let mut seen = IdSet::default();
        let mut found = Vec::new();
        while let Some(id) = todo.pop() {
            let Property { operator, parts, .. } = &self.properties[id];
            meter.spend(1 + parts.len() / 2)?;
            match operator {
                _ if !seen.insert(id) => {}
                Operator::Letters | Operator::History(..) => {}
                Operator::And => todo.extend(parts),
                Operator::Or => {
                    let mut open = parts.iter().filter(|&&p| self.properties[p].may.meets(classes));
                    if let (Some(&only), None) = (open.next(), open.next()) {
                        todo.push(only);
                    }
                }
                Operator::Some(_) | Operator::All(_) => found.push(id),
            }
        }
        Ok(found)
    }
}

/// The union of the sets for `Or`, and else their intersection with `everything`.
pub(super) fn joined<'a>(
    operator: Operator,
    sets: impl Iterator<Item = &'a Classes>,
    everything: &Classes,
) -> Classes {
    if operator == Operator::Or {
        let mut union = Classes::default();
        sets.for_each(|set| union.add(set));
        union
    } else {
        let mut intersection = everything.clone();
        sets.for_each(|set| intersection.keep(set));
        intersection
    }
}

/// The letters that a form lists, or if those are most of them, the others and `true`.
fn smaller_side(normal: &Normal, unary: Unary) -> (impl Iterator<Item = usize>, bool) {
    let letters = |unary| match normal.form(unary) {
        Form::Letters(letters) => Some(letters),
        _ => None,
    };
    let complemented = letters(unary).map(Bits::len) > letters(unary.negated()).map(Bits::len);
    (letters(unary.signed(!complemented)).into_iter().flat_map(Bits::iter), complemented)
}

/// Groups the letters that neither a letter test nor a pattern tells apart.
fn letter_classes(
    normal: &Normal,
    unaries: &[Unary],
    matchers: &[Arc<Matcher>],
    meter: &mut Meter,
) -> Result<Vec<Vec<Letter>>, GaveUp> {
    let letters = normal.all_letters().len();
    let mut partition = LetterPartition::new(letters);
    for &unary in unaries {
        let listed: Vec<Letter> = smaller_side(normal, unary).0.map(Letter::at).collect();
        meter.spend(listed.len())?;
        partition.split_off(listed);
    }
    for matcher in matchers {
        meter.spend(letters)?;
        partition.split_by(&matcher.columns);
    }
    meter.spend(letters)?;
    Ok(partition.classes())
}
