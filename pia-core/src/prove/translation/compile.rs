//! A sentence compiled for the sweep: which markers there are, and what each letter owes.
//!
//! Each modality is split into the regions that are read before its element and those read after.
//! Halves that say the same share a channel.
//!
//! An offer or spoil is *passing* if only the closed part of the sentence leads to its modality.
//! The first element vouches for that part, so later ones look at such a channel only on behalf of
//! an open debt. Once no open debt consults it, no later element can, and states drop it.
//!
//! Rivals, clashes, bans and needs are consequences of the sentence. They only cut off runs that
//! cannot accept, so it does no harm to miss some.

use super::channels::{Channel, Debt, Duties, Halves, MarkerKind};
use super::cover::Reach;
use super::dues::Dues;
use super::forms::{Forms, Operator};
use super::ids::{ChannelId, Channels, ClassId, Classes, DebtId, Debts, IdSet, IdVec, PropertyId};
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
pub(crate) struct Sweep {
    pub(super) forms: Forms,
    /// Whether several values are needed. If not, the whole word is read as one layer.
    pub(super) layered: bool,
    /// Whether a layer is read from left to right, and not in any order. True unless `layered`.
    pub(super) cursor: bool,
    /// Whether to cut off what cannot lead to acceptance. The words are the same either way.
    pub(super) prune: bool,
    /// In the order of their kinds, so that the markers of a state are too.
    pub(super) channels: IdVec<ChannelId, Channel>,
    /// In the order of their channels.
    pub(super) debts: IdVec<DebtId, Debt>,
    /// Empty for all but the modalities that some class may have.
    pub(super) halves: IdVec<PropertyId, Halves>,
    /// For the subject of a `some`, `some`s that every element with it has in every model.
    pub(super) needs: IdVec<PropertyId, Vec<PropertyId>>,
    pub(super) duties: IdVec<ClassId, Duties>,
    /// The offers and spoils that matter only while a debt consults them.
    pub(super) passing: Channels,
    pub(super) dues: Vec<Dues>,
}

impl Sweep {
    /// The steps after which the analysis of letters settles for what it has.
    const NARROWING_STEPS: u64 = 5_000_000;
    /// Rivals are looked for only among this many pairs.
    const MAX_PAIRS: usize = 1 << 20;

    pub(crate) fn new(
        normal: &Normal,
        sentence: &NormalSentence,
        purpose: Purpose,
        prune: bool,
        meter: &mut Meter,
    ) -> Result<Sweep, GaveUp> {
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
        let mut sweep = Sweep {
            halves: forms.properties.each(Halves::default()),
            needs: forms.properties.each(Vec::new()),
            duties: forms.classes.each(Duties::default()),
            forms,
            layered,
            cursor,
            prune,
            channels: IdVec::default(),
            debts: IdVec::default(),
            passing: Channels::default(),
            dues: Vec::new(),
        };
        sweep.split_modalities(meter)?;
        debug_assert!(sweep.channels.is_sorted_by_key(|channel| channel.kind));
        debug_assert!(sweep.debts.is_sorted_by_key(|debt| debt.channel));
        let watched = sweep.find_passing(meter)?;
        sweep.assign_duties(&watched, meter)?;
        if prune {
            sweep.find_rivals(meter)?;
            sweep.find_needs(meter)?;
            let required = sweep.forms.matchers[..sweep.forms.required].iter();
            let dues = required.map(|matcher| Dues::new(matcher, &sweep.forms.classes, meter));
            sweep.dues = dues.collect::<Result<_, _>>()?;
        }
        Ok(sweep)
    }

    pub(crate) fn kind(&self, channel: ChannelId) -> MarkerKind {
        self.channels[channel].kind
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

    /// The classes that can claim a channel's subject.
    pub(super) fn able(&self, channel: ChannelId) -> &Classes {
        &self.forms.properties[self.channels[channel].subject].may
    }

    fn split_modalities(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        // A modality, the channel that it uses, and the reach if that is for a debt.
        let mut uses = Vec::new();
        for (id, property) in self.forms.properties.ids().zip(self.forms.properties.iter()) {
            let (regions, watch, debt) = match property.operator {
                _ if property.may.is_empty() => continue,
                Operator::Some(regions) => (regions, MarkerKind::Offer, MarkerKind::Promise),
                Operator::All(regions) => (regions, MarkerKind::Spoil, MarkerKind::Demand),
                _ => continue,
            };
            meter.spend(10)?;
            meter.hold(4 * size_of::<Channel>())?;
            let subject = property.parts[0];
            let past = Reach::ahead(regions.converse(), self.layered);
            let future = Reach::ahead(regions, self.layered);
            uses.extend((!past.is_empty()).then_some(((watch, subject, past), None, id)));
            let reaches =
                if debt == MarkerKind::Promise { future.one_sided() } else { vec![future] };
            for reach in reaches.into_iter().filter(|reach| !reach.is_empty()) {
                uses.push(((debt, subject, Reach::default()), Some(reach), id));
            }
        }
        uses.sort_unstable();
        for sharing in uses.chunk_by(|a, b| a.0 == b.0) {
            let channel = self.channels.next_id();
            let (kind, subject, reach) = sharing[0].0;
            let (bans, rivals, consults) = Default::default();
            self.channels.push(Channel { kind, subject, reach, bans, rivals, consults });
            for alike in sharing.chunk_by(|a, b| a.1 == b.1) {
                for &(_, reach, modality) in alike {
                    match reach {
                        None => self.halves[modality].watch = Some(channel),
                        Some(_) => self.halves[modality].debts.push(self.debts.next_id()),
                    }
                }
                let debt = |reach| Debt { channel, reach, clashes: Debts::default() };
                self.debts.extend(alike[0].1.map(debt));
            }
        }
        Ok(())
    }

    /// Finds the offers and spoils that only the closed part of the sentence leads to. Returns all
    /// that some element after the first may look at.
    fn find_passing(&mut self, meter: &mut Meter) -> Result<Channels, GaveUp> {
        let properties = &self.forms.properties;
        let mut lasting = properties.each(false);
        self.forms.always.iter().for_each(|&root| lasting[root] = true);
        let mut watched = Channels::default();
        for id in properties.ids().rev() {
            if lasting[id] && !properties[id].may.is_empty() {
                properties[id].parts.iter().for_each(|&part| lasting[part] = true);
                watched.extend(self.halves[id].watch);
            }
        }
        let mut consults: IdVec<PropertyId, Channels> = Vec::with_capacity(properties.len()).into();
        for (property, halves) in properties.iter().zip(self.halves.iter()) {
            let mut set: Channels =
                halves.watch.into_iter().filter(|&c| !watched.contains(c)).collect();
            self.passing.add(&set);
            property.parts.iter().for_each(|&part| set.add(&consults[part]));
            meter.spend(1 + property.parts.len() * set.bytes() / 128)?;
            meter.hold(2 * set.bytes())?;
            consults.push(set);
        }
        for channel in self.channels.iter_mut() {
            channel.consults = consults[channel.subject].clone();
            if channel.kind <= MarkerKind::Demand {
                watched.add(&channel.consults);
            }
        }
        Ok(watched)
    }

    fn assign_duties(&mut self, watched: &Channels, meter: &mut Meter) -> Result<(), GaveUp> {
        let Forms { properties, possible, always, .. } = &self.forms;
        let charge = |classes: &Classes, meter: &mut Meter| {
            meter.spend(1 + classes.len() / 4)?;
            meter.hold(16 * classes.len())
        };
        for &root in always {
            let owing = possible.without(&properties[root].must);
            charge(&owing, meter)?;
            owing.iter().for_each(|class| self.duties[class].always.push(root));
        }
        for id in watched.iter() {
            let channel = &self.channels[id];
            let subject = &properties[channel.subject];
            let mut open = subject.may.without(&subject.must);
            open.keep(possible);
            let marking = match channel.kind {
                MarkerKind::Offer => subject.may.without(&open),
                _ => possible.without(&subject.may),
            };
            charge(&marking, meter)?;
            marking.iter().for_each(|class| self.duties[class].marks.push(id));
            charge(&open, meter)?;
            open.iter().for_each(|class| self.duties[class].open.push(id));
        }
        Ok(())
    }

    fn find_rivals(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let kind_of = |debt: &Debt| self.channels[debt.channel].kind;
        let promises = self.debts.partition_point(|debt| kind_of(debt) == MarkerKind::Promise);
        if promises * (self.debts.len() - promises) > Self::MAX_PAIRS {
            return Ok(());
        }
        meter.hold(self.debts.len() * self.debts.len() / 4)?;
        for promise in (0..promises).map(DebtId::at) {
            meter.spend(1 + (self.debts.len() - promises) / 2)?;
            for demand in (promises..self.debts.len()).map(DebtId::at) {
                let [wanting, forbidding] = [promise, demand].map(|debt| self.debts[debt].channel);
                if !self.able(wanting).meets(self.able(forbidding)) {
                    self.channels[wanting].rivals.insert(forbidding);
                    self.channels[forbidding].rivals.insert(wanting);
                    if self.debts[promise].reach.is_within(self.debts[demand].reach) {
                        self.debts[promise].clashes.insert(demand);
                        self.debts[demand].clashes.insert(promise);
                    }
                }
            }
        }
        Ok(())
    }

    /// Finds what each channel bans and what each subject needs.
    fn find_needs(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let forms = &self.forms;
        let is_some = |id: PropertyId| matches!(forms.properties[id].operator, Operator::Some(_));
        for class in forms.possible.iter() {
            let roots = self.duties[class].always.iter().copied();
            for modality in forms.forced(roots, &Classes::single(class), meter)? {
                if let Some(spoil) = self.halves[modality].watch.filter(|_| !is_some(modality)) {
                    self.channels[spoil].bans.insert(class);
                }
            }
        }
        let mut done = IdSet::default();
        for channel in self.channels.iter_mut() {
            let may = &forms.properties[channel.subject].may;
            match (channel.kind, may.iter().next()) {
                (MarkerKind::Demand, _) => channel.bans = forms.possible.without(may),
                (MarkerKind::Promise | MarkerKind::Offer, Some(class))
                    if done.insert(channel.subject) =>
                {
                    // What all of the classes need, the first of them needs.
                    let roots = self.duties[class].always.iter().copied().chain([channel.subject]);
                    let mut needs = forms.forced(roots, may, meter)?;
                    needs.retain(|&modality| is_some(modality));
                    meter.hold(8 * needs.capacity())?;
                    self.needs[channel.subject] = needs;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
