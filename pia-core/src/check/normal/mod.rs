//! The normal form: formulas about one element, with modalities over regions in place of
//! quantifiers.
//!
//! Forms are in negation normal form and interned. Each is stored beside its negation, and after
//! its parts. They speak of an element, so they say nothing about the empty word. The module
//! `cases` gets from terms to forms.
//!
//! With two variables, the body of a quantifier can relate its two elements only by the region in
//! which one lies from the other. All else in it is about one of them alone. So each quantifier is
//! a Boolean combination of properties of the outer element and of modalities, and every step of
//! the rewriting is an equivalence.
//!
//! # Example
//!
//! In `forall|x, y| A(x) && B(y) ==> x < y`, the inner quantifier fails in one case: `x` is an `A`,
//! `y` is left of `x` or is `x` itself, and `y` is a `B`. The part about `x` moves out, and
//! "itself" needs no modality, which gives `A and (B or some(left, B))`. The sentence asks every
//! element for the negation: `not A or (not B and all(left, not B))`.

mod cases;
mod joins;
mod sentence;
mod without_values;

pub(crate) use sentence::NormalSentence;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Atom, Join};
use crate::check::normal::cases::Case;
use crate::model::matcher::Matcher;
use crate::model::regions::Regions;
use crate::model::term::Term;
use crate::model::term::Var;

/// A property of one element. It differs from its negation in the lowest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unary(u32);

impl Unary {
    pub(crate) const FALSE: Unary = Unary(0);
    pub(crate) const TRUE: Unary = Unary(1);

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn negated(self) -> Unary {
        Unary(self.0 ^ 1)
    }

    /// The property itself if `truth`, and else its negation.
    pub(crate) const fn signed(self, truth: bool) -> Unary {
        if truth { self } else { self.negated() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// The element has one of these letters. `TRUE` and `FALSE` have this form.
    Letters(Bits),
    /// The element's history matches, or does not if the flag is false.
    History(Arc<Matcher>, bool),
    /// It has two or more parts, in ascending order. None is an `And`, and at most one is a `Letters`.
    And(Box<[Unary]>),
    /// Like `And`.
    Or(Box<[Unary]>),
    /// Some element in these regions has the property. The element itself is never among them.
    Some(Regions, Unary),
    /// All elements in these regions have the property. The element itself is never among them.
    All(Regions, Unary),
    /// The atom has this truth. The translation takes neither this nor the next.
    Atom(Atom, bool),
    /// Some element, or else all elements, on one side whose keys compare as the join says have the
    /// property. The side is -1 for the left, and 1 for the right.
    Joined { is_some: bool, side: i8, join: Arc<Join>, part: Unary },
}

impl Form {
    pub(crate) fn parts(&self) -> &[Unary] {
        match self {
            Form::Letters(_) | Form::History(..) | Form::Atom(..) => &[],
            Form::And(parts) | Form::Or(parts) => parts,
            Form::Some(_, part) | Form::All(_, part) | Form::Joined { part, .. } => {
                std::slice::from_ref(part)
            }
        }
    }
}

/// The forms of the terms of one formula, worked out on demand. It stays usable after a budget
/// runs out.
#[derive(Debug)]
pub(crate) struct Normal {
    /// The whole alphabet.
    letters: Bits,
    /// The form of each [`Unary`]. No form stands twice.
    forms: Vec<Form>,
    /// For each [`Unary`], the answer of [`Normal::is_local`].
    local: Vec<bool>,
    /// The inverse of `forms`.
    ids: FxHashMap<Form, Unary>,
    /// The property of each term that is finished. A budget that runs out leaves no entry.
    unaries: FxHashMap<Term, Unary>,
    /// The finished cases for a term, a bound variable and a truth.
    cases: FxHashMap<(Term, Var, bool), Vec<Case>>,
    /// The joins of the cases. None stands twice, and the first is the empty one.
    joins: Vec<Arc<Join>>,
    join_ids: FxHashMap<Arc<Join>, u32>,
    bytes: usize,
}

impl Normal {
    pub(crate) fn new(letters: usize) -> Normal {
        let letters = Bits::below(letters);
        let forms = vec![Form::Letters(Bits::default()), Form::Letters(letters.clone())];
        let ids = forms.iter().cloned().zip([Unary::FALSE, Unary::TRUE]).collect();
        Normal {
            letters,
            forms,
            local: vec![true; 2],
            ids,
            unaries: FxHashMap::default(),
            cases: FxHashMap::default(),
            joins: vec![Arc::default()],
            join_ids: FxHashMap::from_iter([(Arc::default(), 0)]),
            bytes: 0,
        }
    }

    pub(crate) fn form(&self, unary: Unary) -> &Form {
        &self.forms[unary.index()]
    }

    /// Whether an element that has the property keeps it when all other layers are taken away: it
    /// needs no witness outside its own.
    fn is_local(&self, unary: Unary) -> bool {
        self.local[unary.index()]
    }

    pub(crate) fn all_letters(&self) -> &Bits {
        &self.letters
    }

    /// The memory that it has charged to meters so far.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    fn hold(&mut self, bytes: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        self.bytes += bytes;
        meter.hold(bytes)
    }

    /// The properties that `roots` are made of, `roots` included, each after its parts.
    pub(crate) fn below(&self, roots: impl IntoIterator<Item = Unary>) -> Vec<Unary> {
        let mut seen = Bits::default();
        let mut todo = Vec::from_iter(roots);
        while let Some(unary) = todo.pop() {
            if seen.insert(unary.index()) {
                todo.extend(self.form(unary).parts());
            }
        }
        seen.iter().map(|index| Unary(index as u32)).collect()
    }

    fn intern(&mut self, form: Form, meter: &mut Meter) -> Result<Unary, GaveUp> {
        let size = match &form {
            Form::Letters(_) => self.letters.bytes(),
            _ => 4 * form.parts().len(),
        };
        meter.spend(2 + size / 32)?;
        if let Some(&unary) = self.ids.get(&form) {
            return Ok(unary);
        }
        meter.spend(16 + size / 8)?;
        // Two forms, each in a list and in a table that have room to grow.
        self.hold(12 * size_of::<Form>() + 4 * size, meter)?;
        // Negating swaps neighbours, and no list holds both of a pair, so lists stay in order.
        let negated = |parts: &[Unary]| parts.iter().map(|part| part.negated()).collect();
        let negation = match &form {
            Form::Letters(letters) => {
                let mut others = self.letters.clone();
                others.remove(letters);
                Form::Letters(others)
            }
            Form::History(matcher, truth) => Form::History(Arc::clone(matcher), !truth),
            Form::And(parts) => Form::Or(negated(parts)),
            Form::Or(parts) => Form::And(negated(parts)),
            Form::Some(regions, part) => Form::All(*regions, part.negated()),
            Form::All(regions, part) => Form::Some(*regions, part.negated()),
            Form::Atom(atom, truth) => Form::Atom(atom.clone(), !truth),
            &Form::Joined { is_some, side, ref join, part } => Form::Joined {
                is_some: !is_some,
                side,
                join: Arc::clone(join),
                part: part.negated(),
            },
        };
        let unary = Unary(self.forms.len() as u32);
        debug_assert!(form.parts().iter().all(|&part| part < unary));
        debug_assert!(form.parts().is_sorted() && negation.parts().is_sorted());
        debug_assert!(!self.ids.contains_key(&negation), "forms are interned in pairs");
        self.ids.extend([(form.clone(), unary), (negation.clone(), unary.negated())]);
        for form in [form, negation] {
            let stays =
                !matches!(form, Form::Some(at, _) if at.iter().any(|(_, layer)| layer != 0));
            self.local.push(stays && form.parts().iter().all(|&part| self.is_local(part)));
            self.forms.push(form);
        }
        Ok(unary)
    }

    fn letters(&mut self, letters: Bits, meter: &mut Meter) -> Result<Unary, GaveUp> {
        self.intern(Form::Letters(letters), meter)
    }

    /// Some element in the regions, which may include the element itself, has the property.
    fn some(&mut self, regions: Regions, part: Unary, meter: &mut Meter) -> Result<Unary, GaveUp> {
        let others = regions & Regions::OTHERS;
        let itself = regions.meets(Regions::ITSELF);
        let elsewhere = if others.is_empty() || part == Unary::FALSE {
            Unary::FALSE
        } else {
            self.intern(Form::Some(others, part), meter)?
        };
        if itself { self.or(&[elsewhere, part], meter) } else { Ok(elsewhere) }
    }

    fn or(&mut self, parts: &[Unary], meter: &mut Meter) -> Result<Unary, GaveUp> {
        let negated: Vec<Unary> = parts.iter().map(|part| part.negated()).collect();
        Ok(self.and(&negated, meter)?.negated())
    }

    fn and(&mut self, parts: &[Unary], meter: &mut Meter) -> Result<Unary, GaveUp> {
        meter.spend(1)?;
        match *parts {
            [only] | [only, Unary::TRUE] | [Unary::TRUE, only] => return Ok(only),
            _ => {}
        }
        let mut letters = self.letters.clone();
        let mut flat = Vec::new();
        let mut universal = Vec::new();
        for part in parts {
            let conjuncts = self.conjuncts(part);
            meter.spend(conjuncts.len() * (1 + letters.bytes() / 128))?;
            for &conjunct in conjuncts {
                match self.form(conjunct) {
                    Form::Letters(these) => letters.keep(these),
                    &Form::All(regions, part) => universal.push((part, regions)),
                    _ => flat.push(conjunct),
                }
            }
        }
        if letters.is_empty() {
            return Ok(Unary::FALSE);
        }
        if letters != self.letters {
            flat.push(self.letters(letters, meter)?);
        }
        universal.sort_unstable();
        for group in universal.chunk_by(|a, b| a.0 == b.0) {
            let regions = group.iter().fold(Regions::NONE, |all, &(_, regions)| all | regions);
            flat.push(self.intern(Form::All(regions, group[0].0), meter)?);
        }
        meter.spend(2 + flat.len())?;
        flat.sort_unstable();
        flat.dedup();
        let contradicted = |part: &Unary| {
            self.conjuncts(&part.negated()).iter().all(|c| flat.binary_search(c).is_ok())
        };
        match *flat {
            [] => Ok(Unary::TRUE),
            [only] => Ok(only),
            _ if flat.iter().any(contradicted) => Ok(Unary::FALSE),
            _ => self.intern(Form::And(flat.into()), meter),
        }
    }

    /// The parts of an `And`, and of anything else the property itself.
    fn conjuncts<'a>(&'a self, unary: &'a Unary) -> &'a [Unary] {
        match self.form(*unary) {
            Form::And(parts) => parts,
            _ => std::slice::from_ref(unary),
        }
    }
}
