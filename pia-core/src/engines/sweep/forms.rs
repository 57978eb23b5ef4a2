//! The forms of one sentence, with the letters that each can and must be true of.
//!
//! Letters that no form tells apart make one *class*, and all sets here are sets of classes.

use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::normal::{Form, Normal, Sentence, Unary};
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Letters,
    And,
    Or,
    Some(Regions),
    All(Regions),
}

pub(super) struct Property {
    pub(super) unary: Unary,
    pub(super) op: Op,
    /// Earlier properties. A modality has one: its subject.
    pub(super) parts: Box<[usize]>,
    /// In a model, only elements of these classes have the property.
    pub(super) may: Bits,
    /// In any word, all elements of these classes have it.
    pub(super) must: Bits,
}

pub(super) struct Forms {
    pub(super) properties: Vec<Property>,
    pub(super) always: Vec<usize>,
    pub(super) once: Vec<usize>,
    /// The letters of each class.
    pub(super) classes: Vec<Vec<Letter>>,
    /// The classes that a model may contain.
    pub(super) possible: Bits,
}

impl Forms {
    /// `turn` is applied to the regions of every modality.
    pub(super) fn new(
        normal: &Normal,
        sentence: &Sentence,
        turn: impl Fn(Regions) -> Regions,
        meter: &mut Meter,
    ) -> Result<Forms, GaveUp> {
        let unaries = normal.below(sentence.always.iter().chain(&sentence.once).copied());
        let index = |unary: &Unary| unaries.partition_point(|other| other < unary);
        let class_of = partition(normal, &unaries, meter)?;
        let mut classes = vec![Vec::new(); class_of.iter().max().map_or(0, |last| last + 1)];
        for (letter, &class) in class_of.iter().enumerate() {
            classes[class].push(Letter::at(letter));
        }
        let everything = Bits::below(classes.len());
        meter.hold(unaries.len() * (256 + 2 * everything.bytes()))?;
        let mut properties: Vec<Property> = Vec::with_capacity(unaries.len());
        for &unary in &unaries {
            let form = normal.form(unary);
            let parts: Box<[usize]> = form.parts().iter().map(index).collect();
            meter.spend((3 + parts.len()) * (1 + classes.len() / 512))?;
            let of_parts = |op, set: fn(&Property) -> &Bits| {
                joined(op, parts.iter().map(|&part| set(&properties[part])), &everything)
            };
            let connective = |op| (op, of_parts(op, |p| &p.may), of_parts(op, |p| &p.must));
            let (op, may, must) = match *form {
                Form::Letters(_) => {
                    let (letters, complemented) = smaller_side(normal, unary);
                    let listed: Bits = letters.map(|letter| class_of[letter]).collect();
                    let set = if complemented { everything.without(&listed) } else { listed };
                    (Op::Letters, set.clone(), set)
                }
                Form::And(_) => connective(Op::And),
                Form::Or(_) => connective(Op::Or),
                Form::Some(at, _) => (Op::Some(turn(at)), everything.clone(), Bits::default()),
                Form::All(at, _) => (Op::All(turn(at)), everything.clone(), Bits::default()),
            };
            properties.push(Property { unary, op, parts, may, must });
        }
        Ok(Forms {
            properties,
            always: sentence.always.iter().map(index).collect(),
            once: sentence.once.iter().map(index).collect(),
            classes,
            possible: everything,
        })
    }

    /// The regions of all modalities.
    pub(super) fn regions(&self) -> impl Iterator<Item = Regions> {
        self.properties.iter().filter_map(|property| match property.op {
            Op::Some(regions) | Op::All(regions) => Some(regions),
            _ => None,
        })
    }

    /// The modalities that an element of one of `classes` needs in order to have all of `roots`.
    pub(super) fn forced(
        &self,
        roots: impl IntoIterator<Item = usize>,
        classes: &Bits,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, GaveUp> {
        let mut todo = Vec::from_iter(roots);
        let mut seen = Bits::default();
        let mut found = Vec::new();
        while let Some(index) = todo.pop() {
            let Property { op, parts, .. } = &self.properties[index];
            meter.spend(1 + parts.len() / 2)?;
            match op {
                _ if !seen.insert(index) => {}
                Op::Letters => {}
                Op::And => todo.extend(parts),
                Op::Or => {
                    let mut open = parts.iter().filter(|&&p| self.properties[p].may.meets(classes));
                    if let (Some(&only), None) = (open.next(), open.next()) {
                        todo.push(only);
                    }
                }
                Op::Some(_) | Op::All(_) => found.push(index),
            }
        }
        Ok(found)
    }
}

/// The union of the sets for `Or`, and else their intersection with `everything`.
pub(super) fn joined<'a>(op: Op, sets: impl Iterator<Item = &'a Bits>, everything: &Bits) -> Bits {
    let mut result = if op == Op::Or { Bits::default() } else { everything.clone() };
    sets.for_each(|set| if op == Op::Or { result.add(set) } else { result.keep(set) });
    result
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

/// The class of each letter. Classes are numbered in the order of their first letters.
fn partition(normal: &Normal, unaries: &[Unary], meter: &mut Meter) -> Result<Vec<usize>, GaveUp> {
    let mut block = vec![0; normal.all_letters().len()];
    // For each block, the form that last split it and the block that took the listed letters.
    let mut split = vec![None];
    for &unary in unaries {
        for letter in smaller_side(normal, unary).0 {
            meter.spend(1)?;
            let old = block[letter];
            block[letter] = match split[old] {
                Some((by, new)) if by == unary => new,
                _ => {
                    meter.hold(32)?;
                    split[old] = Some((unary, split.len()));
                    split.push(None);
                    split.len() - 1
                }
            };
        }
    }
    meter.spend(block.len())?;
    let mut numbers = vec![None; split.len()];
    let mut count = 0..;
    let number = |block: usize| *numbers[block].get_or_insert_with(|| count.next().unwrap_or(0));
    Ok(block.into_iter().map(number).collect())
}
