//! Compiles a sentence to the tables of its layer automaton: which facts there can be, and what an
//! event of each class must satisfy.
//!
//! Each modality is split into the regions that are read before its event and those read after.
//! Halves that say the same share a predicate.
//!
//! A predicate of witnesses or counterexamples is *transient* if only the closed part of the
//! sentence leads to its modality. The first event must satisfy that part, so later events look at
//! such a predicate only on behalf of an open obligation. Once no open obligation consults it, no
//! later event can, and states drop its facts.
//!
//! The tables `opposed`, `excludes`, `bans` and `needs` hold consequences of the sentence. They
//! only cut off runs that cannot accept, so it does no harm to miss some.

use super::extent::Reach;
use super::forms::{Forms, Operator};
use super::ids::{
    ClassId, Classes, IdSet, IdVec, ObligationId, Obligations, PredicateId, Predicates, PropertyId,
};
use super::needed_letters::NeededLetters;
use super::predicates::{ClassEffects, FactKind, Halves, Obligation, Predicate};
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Normal, NormalSentence};
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;

/// What the automaton is for. That decides how much of a data word its paths must tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Every word of the projection has a path.
    Words,
    /// Every model is one sequence of moves.
    Models,
    /// Some shortest model has a path, which reads it in this direction. A pattern reads from left
    /// to right, so with one the positions must not be reversed.
    Solving(Direction),
}

/// Which mirror image of a data word is read. The default is the word itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Direction {
    pub(crate) reverse_positions: bool,
    pub(crate) reverse_values: bool,
}

/// The automaton of one sentence, as the tables from which its states and moves are generated.
pub(crate) struct LayerAutomaton {
    pub(super) forms: Forms,
    /// Whether several values are needed. If not, the whole word is read as one layer.
    pub(super) layered: bool,
    /// Whether a layer is read from left to right, and not in any order. It is always true if
    /// `layered` is false.
    pub(super) cursor: bool,
    /// Whether to cut off what cannot lead to acceptance. The words are the same either way.
    pub(super) prune: bool,
    /// They are sorted by kind, so that the facts of a state are too.
    pub(super) predicates: IdVec<PredicateId, Predicate>,
    /// They are sorted by predicate, so the tasks come first.
    pub(super) obligations: IdVec<ObligationId, Obligation>,
    /// The two halves of each modality that some class may satisfy. Other entries are empty.
    pub(super) halves: IdVec<PropertyId, Halves>,
    /// For the subject of a `some`, further `some`s that every event with that subject satisfies in
    /// every model.
    pub(super) needs: IdVec<PropertyId, Vec<PropertyId>>,
    pub(super) effects: IdVec<ClassId, ClassEffects>,
    /// The witnesses and counterexamples that matter only while an obligation consults them.
    pub(super) transient: Predicates,
    /// One entry for each required matcher, or none at all if `prune` is false.
    pub(super) needed_letters: Vec<NeededLetters>,
}

impl LayerAutomaton {
    /// The steps after which the analysis of letters settles for what it has.
    const NARROWING_STEPS: u64 = 5_000_000;
    /// Opposed predicates are looked for only if there are at most this many pairs of obligations.
    const MAX_PAIRS: usize = 1 << 20;

    pub(crate) fn new(
        normal: &Normal,
        sentence: &NormalSentence,
        purpose: Purpose,
        prune: bool,
        meter: &mut Meter,
    ) -> Result<LayerAutomaton, GaveUp> {
        let turn = |regions: Regions| match purpose {
            Purpose::Solving(Direction { reverse_positions, reverse_values }) => {
                regions.mirrored(reverse_positions, reverse_values)
            }
            _ => regions,
        };
        let mut forms = Forms::new(normal, sentence, turn, meter)?;
        let has_patterns = !sentence.matchers.is_empty();
        let tells_values = has_patterns || forms.regions().any(Regions::tells_values);
        let layered = match purpose {
            Purpose::Models => true,
            Purpose::Words => tells_values,
            Purpose::Solving(direction) => {
                debug_assert!(!(has_patterns && direction.reverse_positions));
                tells_values && !sentence.one_layer
            }
        };
        let cursor = !layered
            || has_patterns
            || match purpose {
                Purpose::Models => true,
                Purpose::Words => forms.regions().any(Regions::tells_positions),
                Purpose::Solving(_) => forms.regions().any(|at| at.has(-1, 0) != at.has(1, 0)),
            };
        if prune {
            meter.attempt(Self::NARROWING_STEPS, |meter| {
                forms.narrow(meter)?;
                while forms.tighten(meter)? {
                    forms.narrow(meter)?;
                }
                Ok(())
            })?;
        }
        let mut automaton = LayerAutomaton {
            halves: forms.properties.each(Halves::default()),
            needs: forms.properties.each(Vec::new()),
            effects: forms.classes.each(ClassEffects::default()),
            forms,
            layered,
            cursor,
            prune,
            predicates: IdVec::default(),
            obligations: IdVec::default(),
            transient: Predicates::default(),
            needed_letters: Vec::new(),
        };
        automaton.split_modalities(meter)?;
        debug_assert!(automaton.predicates.is_sorted_by_key(|predicate| predicate.kind));
        debug_assert!(automaton.obligations.is_sorted_by_key(|obligation| obligation.predicate));
        let observed = automaton.find_transient(meter)?;
        automaton.assign_effects(&observed, meter)?;
        if prune {
            automaton.find_opposed(meter)?;
            automaton.find_needs(meter)?;
            let required = automaton.forms.matchers[..automaton.forms.required].iter();
            let needed_letters = required
                .map(|matcher| NeededLetters::new(matcher, &automaton.forms.classes, meter));
            automaton.needed_letters = needed_letters.collect::<Result<_, _>>()?;
        }
        Ok(automaton)
    }

    pub(crate) fn kind(&self, predicate: PredicateId) -> FactKind {
        self.predicates[predicate].kind
    }

    pub(crate) fn letters(&self, class: ClassId) -> &[Letter] {
        &self.forms.classes[class]
    }

    /// Whether a mirror image of the word may be read and can make a difference:
    /// for positions, and for values.
    pub(crate) fn is_directed(&self) -> (bool, bool) {
        let differs = |positions, values| {
            self.forms.regions().any(|regions| regions.mirrored(positions, values) != regions)
        };
        (
            self.forms.matchers.is_empty() && differs(true, false),
            self.layered && differs(false, true),
        )
    }

    /// The classes that can satisfy a predicate's subject.
    pub(super) fn able(&self, predicate: PredicateId) -> &Classes {
        &self.forms.properties[self.predicates[predicate].subject].may
    }

    /// Fills `halves`, and makes the predicates and obligations that they refer to.
    fn split_modalities(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        // Each entry has a predicate's key, the reach if it is for an obligation, and the modality
        // that uses it.
        let mut uses = Vec::new();
        for (id, property) in self.forms.properties.ids().zip(self.forms.properties.iter()) {
            let (regions, observed, obligation) = match property.operator {
                _ if property.may.is_empty() => continue,
                Operator::Some(regions) => (regions, FactKind::Witness, FactKind::Task),
                Operator::All(regions) => {
                    (regions, FactKind::Counterexample, FactKind::Restriction)
                }
                _ => continue,
            };
            meter.spend(10)?;
            meter.hold(4 * size_of::<Predicate>())?;
            let subject = property.parts[0];
            let past = Reach::ahead(regions.converse(), self.layered);
            let future = Reach::ahead(regions, self.layered);
            if !past.is_empty() {
                uses.push(((observed, subject, past), None, id));
            }
            let reaches =
                if obligation == FactKind::Task { future.one_sided() } else { vec![future] };
            for reach in reaches.into_iter().filter(|reach| !reach.is_empty()) {
                uses.push(((obligation, subject, Reach::default()), Some(reach), id));
            }
        }
        uses.sort_unstable();
        for sharing in uses.chunk_by(|a, b| a.0 == b.0) {
            let predicate = self.predicates.next_id();
            let (kind, subject, reach) = sharing[0].0;
            let (bans, opposed, consults) = Default::default();
            self.predicates.push(Predicate { kind, subject, reach, bans, opposed, consults });
            for alike in sharing.chunk_by(|a, b| a.1 == b.1) {
                for &(_, reach, modality) in alike {
                    match reach {
                        None => self.halves[modality].past = Some(predicate),
                        Some(_) => {
                            self.halves[modality].obligations.push(self.obligations.next_id())
                        }
                    }
                }
                let obligation =
                    |reach| Obligation { predicate, reach, excludes: Obligations::default() };
                self.obligations.extend(alike[0].1.map(obligation));
            }
        }
        Ok(())
    }

    /// Finds the witnesses and counterexamples that only the closed part of the sentence leads to.
    /// Returns all that some event after the first may look at.
    fn find_transient(&mut self, meter: &mut Meter) -> Result<Predicates, GaveUp> {
        let properties = &self.forms.properties;
        let mut lasting = properties.each(false);
        self.forms.always.iter().for_each(|&root| lasting[root] = true);
        let mut observed = Predicates::default();
        for id in properties.ids().rev() {
            if lasting[id] && !properties[id].may.is_empty() {
                properties[id].parts.iter().for_each(|&part| lasting[part] = true);
                observed.extend(self.halves[id].past);
            }
        }
        let mut consults: IdVec<PropertyId, Predicates> =
            Vec::with_capacity(properties.len()).into();
        for (property, halves) in properties.iter().zip(self.halves.iter()) {
            let mut set: Predicates =
                halves.past.into_iter().filter(|&c| !observed.contains(c)).collect();
            self.transient.add(&set);
            property.parts.iter().for_each(|&part| set.add(&consults[part]));
            meter.spend(1 + property.parts.len() * set.bytes() / 128)?;
            meter.hold(2 * set.bytes())?;
            consults.push(set);
        }
        for predicate in self.predicates.iter_mut() {
            predicate.consults = consults[predicate.subject].clone();
            if predicate.kind <= FactKind::Restriction {
                observed.add(&predicate.consults);
            }
        }
        Ok(observed)
    }

    /// Fills `effects`. Events leave facts only for the `observed` predicates.
    fn assign_effects(&mut self, observed: &Predicates, meter: &mut Meter) -> Result<(), GaveUp> {
        let Forms { properties, possible, always, .. } = &self.forms;
        let charge = |classes: &Classes, meter: &mut Meter| {
            meter.spend(1 + classes.len() / 4)?;
            meter.hold(16 * classes.len())
        };
        for &root in always {
            let owing = possible.without(&properties[root].must);
            charge(&owing, meter)?;
            owing.iter().for_each(|class| self.effects[class].always.push(root));
        }
        for id in observed.iter() {
            let predicate = &self.predicates[id];
            let subject = &properties[predicate.subject];
            let mut open = subject.may.without(&subject.must);
            open.keep(possible);
            let marking = match predicate.kind {
                FactKind::Witness => subject.may.without(&open),
                _ => possible.without(&subject.may),
            };
            charge(&marking, meter)?;
            marking.iter().for_each(|class| self.effects[class].certain.push(id));
            charge(&open, meter)?;
            open.iter().for_each(|class| self.effects[class].conditional.push(id));
        }
        Ok(())
    }

    /// Fills `opposed` of each predicate and `excludes` of each obligation.
    fn find_opposed(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let kind_of = |obligation: &Obligation| self.predicates[obligation.predicate].kind;
        let tasks =
            self.obligations.partition_point(|obligation| kind_of(obligation) == FactKind::Task);
        if tasks * (self.obligations.len() - tasks) > Self::MAX_PAIRS {
            return Ok(());
        }
        meter.hold(self.obligations.len() * self.obligations.len() / 4)?;
        for task in (0..tasks).map(ObligationId::at) {
            meter.spend(1 + (self.obligations.len() - tasks) / 2)?;
            for restriction in (tasks..self.obligations.len()).map(ObligationId::at) {
                let [wanting, forbidding] =
                    [task, restriction].map(|obligation| self.obligations[obligation].predicate);
                if !self.able(wanting).meets(self.able(forbidding)) {
                    self.predicates[wanting].opposed.insert(forbidding);
                    self.predicates[forbidding].opposed.insert(wanting);
                    if self.obligations[task].reach.is_within(self.obligations[restriction].reach) {
                        self.obligations[task].excludes.insert(restriction);
                        self.obligations[restriction].excludes.insert(task);
                    }
                }
            }
        }
        Ok(())
    }

    /// Finds what each predicate bans and what each subject needs.
    fn find_needs(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let forms = &self.forms;
        let is_some = |id: PropertyId| matches!(forms.properties[id].operator, Operator::Some(_));
        for class in forms.possible.iter() {
            let roots = self.effects[class].always.iter().copied();
            for modality in forms.forced(roots, &Classes::single(class), meter)? {
                if let Some(counterexample) =
                    self.halves[modality].past.filter(|_| !is_some(modality))
                {
                    self.predicates[counterexample].bans.insert(class);
                }
            }
        }
        let mut done = IdSet::default();
        for predicate in self.predicates.iter_mut() {
            let may = &forms.properties[predicate.subject].may;
            match (predicate.kind, may.iter().next()) {
                (FactKind::Restriction, _) => predicate.bans = forms.possible.without(may),
                (FactKind::Task | FactKind::Witness, Some(class))
                    if done.insert(predicate.subject) =>
                {
                    // What all of the classes need, the first of them needs.
                    let roots =
                        self.effects[class].always.iter().copied().chain([predicate.subject]);
                    let mut needs = forms.forced(roots, may, meter)?;
                    needs.retain(|&modality| is_some(modality));
                    meter.hold(8 * needs.capacity())?;
                    self.needs[predicate.subject] = needs;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
