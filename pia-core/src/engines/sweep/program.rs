//! A sentence compiled for the sweep: which markers there are, and what each letter owes.

use super::cover::Reach;
use super::forms::{Forms, Op};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::normal::{Normal, Sentence, Unary};
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;

/// What the automaton is for. That decides how much of a data word its paths must tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Every word of the projection has a path.
    Words,
    /// Every model is one sequence of moves.
    Models,
    /// Some model of each length has a path, in a mirror image of the word if asked.
    Search { reverse_positions: bool, reverse_values: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Some element in the cover must claim the subject.
    Promise,
    /// Every element in the cover must claim the subject.
    Demand,
    /// The elements in the cover see one that did not claim the subject.
    Spoil,
    /// The elements in the cover see one that claimed the subject.
    Offer,
}

/// Markers that mean the same but for their covers. Channels are in the order of their kinds.
pub(super) struct Channel {
    pub(super) kind: Kind,
    pub(super) subject: usize,
    /// Of an offer or spoil. It is part of the channel's identity: a reach that has aged must not
    /// pass for another modality's.
    pub(super) reach: Reach,
    /// The classes that cannot be read where a marker meets them.
    pub(super) bans: Bits,
    /// Of a promise the demands, and of a demand the promises, whose subjects exclude its own.
    pub(super) rivals: Bits,
    /// The passing channels that claiming the subject may lead to look at.
    pub(super) consults: Bits,
}

/// A promise or demand that an element can make.
pub(super) struct Debt {
    pub(super) channel: usize,
    pub(super) reach: Reach,
    /// The debts that one element cannot keep together with this one.
    pub(super) clashes: Bits,
}

/// How a modality is decided: by a marker from the past, and debts towards the future.
#[derive(Clone, Default)]
pub(super) struct Link {
    pub(super) watch: Option<usize>,
    /// One of these promises, or this demand.
    pub(super) debts: Vec<usize>,
}

/// What reading a letter of one class involves.
#[derive(Clone, Default)]
pub(super) struct Duties {
    /// The conjuncts of the sentence that the letter alone does not make true.
    pub(super) always: Vec<usize>,
    /// The offers and spoils that it always leaves.
    pub(super) marks: Vec<usize>,
    /// The offers and spoils that depend on its claims.
    pub(super) open: Vec<usize>,
}

pub(crate) struct Program {
    pub(super) forms: Forms,
    pub(super) layered: bool,
    pub(super) cursor: bool,
    /// Whether to cut off what cannot lead to acceptance. The words are the same either way.
    pub(super) prune: bool,
    pub(super) channels: Vec<Channel>,
    pub(super) debts: Vec<Debt>,
    /// By property.
    pub(super) links: Vec<Link>,
    /// By property: for the subject of a `some`, the `some`s that an element with it needs.
    pub(super) needs: Vec<Vec<usize>>,
    /// By class.
    pub(super) duties: Vec<Duties>,
    /// The offers and spoils that matter only while a debt consults them.
    pub(super) passing: Bits,
}

impl Program {
    /// The steps after which the analysis of letters settles for what it has.
    const NARROWING_STEPS: u64 = 5_000_000;
    /// Rivals are looked for only among this many pairs.
    const MAX_PAIRS: usize = 1 << 20;

    pub(crate) fn new(
        normal: &Normal,
        sentence: &Sentence,
        purpose: Purpose,
        prune: bool,
        meter: &mut Meter,
    ) -> Result<Program, GaveUp> {
        let turn = |regions: Regions| match purpose {
            Purpose::Search { reverse_positions, reverse_values } => {
                regions.mirrored(reverse_positions, reverse_values)
            }
            _ => regions,
        };
        let mut forms = Forms::new(normal, sentence, turn, meter)?;
        let layered = purpose == Purpose::Models || forms.regions().any(Regions::tells_values);
        let cursor = !layered
            || match purpose {
                Purpose::Models => true,
                Purpose::Words => forms.regions().any(Regions::tells_positions),
                Purpose::Search { .. } => forms.regions().any(|at| at.has(-1, 0) != at.has(1, 0)),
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
        let mut program = Program {
            links: vec![Link::default(); forms.properties.len()],
            needs: vec![Vec::new(); forms.properties.len()],
            duties: vec![Duties::default(); forms.classes.len()],
            forms,
            layered,
            cursor,
            prune,
            channels: Vec::new(),
            debts: Vec::new(),
            passing: Bits::default(),
        };
        program.link(meter)?;
        let watched = program.find_passing(meter)?;
        program.assign_duties(&watched, meter)?;
        if prune {
            program.find_rivals(normal, meter)?;
            program.find_needs(meter)?;
        }
        Ok(program)
    }

    pub(crate) fn kind(&self, channel: u32) -> Kind {
        self.channels[channel as usize].kind
    }

    pub(crate) fn letters(&self, class: usize) -> &[Letter] {
        &self.forms.classes[class]
    }

    /// Whether a mirror image of the word can make a difference: for positions, and for values.
    pub(crate) fn is_directed(&self) -> (bool, bool) {
        let differs = |positions, values| {
            self.forms.regions().any(|regions| regions.mirrored(positions, values) != regions)
        };
        (differs(true, false), differs(false, true))
    }

    /// The classes that can claim a channel's subject.
    pub(super) fn able(&self, channel: usize) -> &Bits {
        &self.forms.properties[self.channels[channel].subject].may
    }

    /// Splits each modality into its past and its future.
    fn link(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        // A modality, the channel that it uses, and the reach if that is for a debt.
        let mut uses = Vec::new();
        for (index, property) in self.forms.properties.iter().enumerate() {
            let (regions, watch, debt) = match property.op {
                _ if property.may.is_empty() => continue,
                Op::Some(regions) => (regions, Kind::Offer, Kind::Promise),
                Op::All(regions) => (regions, Kind::Spoil, Kind::Demand),
                _ => continue,
            };
            meter.spend(10)?;
            meter.hold(4 * size_of::<Channel>())?;
            let subject = property.parts[0];
            let past = Reach::ahead(regions.converse(), self.layered);
            let future = Reach::ahead(regions, self.layered);
            uses.extend((!past.is_empty()).then_some(((watch, subject, past), None, index)));
            let reaches = if debt == Kind::Promise { future.one_sided() } else { vec![future] };
            for reach in reaches.into_iter().filter(|reach| !reach.is_empty()) {
                uses.push(((debt, subject, Reach::default()), Some(reach), index));
            }
        }
        uses.sort_unstable();
        for sharing in uses.chunk_by(|a, b| a.0 == b.0) {
            let channel = self.channels.len();
            let (kind, subject, reach) = sharing[0].0;
            let [bans, rivals, consults] = Default::default();
            self.channels.push(Channel { kind, subject, reach, bans, rivals, consults });
            for alike in sharing.chunk_by(|a, b| a.1 == b.1) {
                for &(_, reach, modality) in alike {
                    match reach {
                        None => self.links[modality].watch = Some(channel),
                        Some(_) => self.links[modality].debts.push(self.debts.len()),
                    }
                }
                let debt = |reach| Debt { channel, reach, clashes: Bits::default() };
                self.debts.extend(alike[0].1.map(debt));
            }
        }
        Ok(())
    }

    /// Finds the offers and spoils that only the closed part of the sentence leads to. Returns all
    /// that some element after the first may look at.
    fn find_passing(&mut self, meter: &mut Meter) -> Result<Bits, GaveUp> {
        let properties = &self.forms.properties;
        let mut lasting = vec![false; properties.len()];
        self.forms.always.iter().for_each(|&root| lasting[root] = true);
        let mut watched = Bits::default();
        for index in (0..properties.len()).rev() {
            if lasting[index] && !properties[index].may.is_empty() {
                properties[index].parts.iter().for_each(|&part| lasting[part] = true);
                watched.extend(self.links[index].watch);
            }
        }
        let mut consults: Vec<Bits> = Vec::with_capacity(properties.len());
        for (property, link) in properties.iter().zip(&self.links) {
            let mut set: Bits = link.watch.into_iter().filter(|&c| !watched.contains(c)).collect();
            self.passing.add(&set);
            property.parts.iter().for_each(|&part| set.add(&consults[part]));
            meter.spend(1 + property.parts.len() * set.bytes() / 128)?;
            meter.hold(2 * set.bytes())?;
            consults.push(set);
        }
        for channel in &mut self.channels {
            channel.consults = consults[channel.subject].clone();
            if channel.kind <= Kind::Demand {
                watched.add(&channel.consults);
            }
        }
        Ok(watched)
    }

    fn assign_duties(&mut self, watched: &Bits, meter: &mut Meter) -> Result<(), GaveUp> {
        let Forms { properties, possible, always, .. } = &self.forms;
        let mut assign = |classes: Bits, list: fn(&mut Duties) -> &mut Vec<usize>, entry| {
            classes.iter().for_each(|class| list(&mut self.duties[class]).push(entry));
            meter.spend(1 + classes.len() / 4)?;
            meter.hold(16 * classes.len())
        };
        for &root in always {
            assign(possible.without(&properties[root].must), |duties| &mut duties.always, root)?;
        }
        for index in watched.iter() {
            let channel = &self.channels[index];
            let subject = &properties[channel.subject];
            let mut open = subject.may.without(&subject.must);
            open.keep(possible);
            let marking = match channel.kind {
                Kind::Offer => subject.may.without(&open),
                _ => possible.without(&subject.may),
            };
            assign(marking, |duties| &mut duties.marks, index)?;
            assign(open, |duties| &mut duties.open, index)?;
        }
        Ok(())
    }

    fn find_rivals(&mut self, normal: &Normal, meter: &mut Meter) -> Result<(), GaveUp> {
        let kind_of = |debt: &Debt| self.channels[debt.channel].kind;
        let promises = self.debts.partition_point(|debt| kind_of(debt) == Kind::Promise);
        if promises * (self.debts.len() - promises) > Self::MAX_PAIRS {
            return Ok(());
        }
        let refutes = |one: Unary, other: Unary| {
            let known = normal.conjuncts(&one);
            normal.conjuncts(&other.negated()).iter().all(|c| known.binary_search(c).is_ok())
        };
        meter.hold(self.debts.len() * self.debts.len() / 4)?;
        for promise in 0..promises {
            meter.spend(1 + (self.debts.len() - promises) / 2)?;
            for demand in promises..self.debts.len() {
                let [wanting, forbidding] = [promise, demand].map(|debt| self.debts[debt].channel);
                let [a, b] = [wanting, forbidding]
                    .map(|channel| &self.forms.properties[self.channels[channel].subject]);
                if !a.may.meets(&b.may) || refutes(a.unary, b.unary) || refutes(b.unary, a.unary) {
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
        let is_some = |index: usize| matches!(forms.properties[index].op, Op::Some(_));
        for class in forms.possible.iter() {
            let roots = self.duties[class].always.iter().copied();
            for modality in forms.forced(roots, &Bits::single(class), meter)? {
                if let Some(spoil) = self.links[modality].watch.filter(|_| !is_some(modality)) {
                    self.channels[spoil].bans.insert(class);
                }
            }
        }
        let mut done = Bits::default();
        for channel in &mut self.channels {
            let may = &forms.properties[channel.subject].may;
            match (channel.kind, may.iter().next()) {
                (Kind::Demand, _) => channel.bans = forms.possible.without(may),
                (Kind::Promise | Kind::Offer, Some(class)) if done.insert(channel.subject) => {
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
