//! What a new element claims to satisfy, and the debts that this costs.
//!
//! The element's letter and the markers that it meets decide all that a property says about the
//! element itself and about the past. What it says about the future, the element can only vouch
//! for, with a promise or a demand. So a property is a monotone Boolean function of debts, and an
//! *implicant* is a set of debts that makes it true. A letter test has the empty implicant or none.
//! A modality has the empty one, none, or single debts. An `or` pools the implicants of its parts,
//! and an `and` unites one from each part.
//!
//! The element takes an implicant of all that it *owes*. It may add one for each *useful* subject:
//! one whose claim keeps a promise, leaves an offer or avoids a spoil. Each result is a [`Bid`].
//!
//! # Why it is right
//!
//! A subject counts as claimed only if the bid's debts include an implicant of it, so every claim
//! is true once the debts are paid. Conversely, in a model the debts that are true of an element
//! include a minimal implicant of each property that it has. So some bid claims all that is true
//! and useful, and incurs only debts that the model pays. Fewer debts and more claims never hurt,
//! so it is enough to keep minimal implicants, and bids that no other beats on both counts.
//!
//! A limit on the width does lose bids. It sets `truncated`, and the search comes back for more.
//!
//! # Example
//!
//! Let `b`, `c` and `d` be the promises of a later `B`, `C` and `D`, and `n` the demand that no `C`
//! comes later. The element owes the first two properties, and the third is useful.
//!
//! | Property | Minimal implicants |
//! |---|---|
//! | `some(right, B) or some(right, C)` | `{b}`, `{c}` |
//! | `all(right, not C)` | `{n}` |
//! | `some(right, D)` | `{d}` |
//!
//! What it owes has the implicants `{b, n}` and `{c, n}`, but `c` clashes with `n`. That leaves two
//! bids: `{b, n}`, which claims nothing useful, and `{b, n, d}`, which claims the third property.
//! Neither beats the other, so each becomes a move.

use std::ops::Range;

use super::channels::MarkerKind;
use super::compile::Sweep;
use super::cover::Cut;
use super::forms::Operator;
use super::ids::{ChannelId, Channels, ClassId, DebtId, Debts, IdSet, IdVec, MarkerId, PropertyId};
use super::state::Marker;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::DfaState;

/// A new element of one class in one gap.
pub(super) struct Spot<'a> {
    pub(super) sweep: &'a Sweep,
    /// The markers from before, with the new pebble among their cuts.
    pub(super) markers: &'a [Marker],
    /// The channels that meet the element.
    pub(super) near: &'a Channels,
    /// The promises among `markers` that meet it.
    pub(super) meeting: &'a IdSet<MarkerId>,
    /// That of the new pebble.
    pub(super) cut: Cut,
    pub(super) class: ClassId,
    /// Those of its layer, with it.
    pub(super) stages: &'a [DfaState],
    /// The most alternatives to keep at any point. At least 1.
    pub(super) width: usize,
}

impl Spot<'_> {
    /// What the markers from before say of a debt: that they imply it, refute it, or neither.
    fn verdict(&self, debt: DebtId) -> Option<bool> {
        let sweep = self.sweep;
        let debt = &sweep.debts[debt];
        let channel = &sweep.channels[debt.channel];
        let cover = debt.reach.at(self.cut);
        let find = |kind, test: &dyn Fn(ChannelId) -> bool| match kind {
            // Promises come first, so their places are those in `markers`. One that this element
            // might keep says nothing about the future.
            MarkerKind::Promise => {
                sweep.of_kind(self.markers, kind).iter().enumerate().any(|(i, m)| {
                    let other = m.channel;
                    test(other)
                        && m.cover.is_within(cover)
                        && !(self.meeting.contains(MarkerId::at(i))
                            && sweep.able(other).contains(self.class))
                })
            }
            _ => (sweep.of_kind(self.markers, kind).iter())
                .any(|m| test(m.channel) && cover.is_within(m.cover)),
        };
        let opposite = if channel.kind == MarkerKind::Promise {
            MarkerKind::Demand
        } else {
            MarkerKind::Promise
        };
        if find(channel.kind, &|other| other == debt.channel) {
            Some(true)
        } else if !channel.rivals.is_empty() && find(opposite, &|c| channel.rivals.contains(c)) {
            Some(false)
        } else {
            None
        }
    }

    /// Both sets of debts, unless they clash.
    fn both(&self, one: &Debts, other: &Debts) -> Option<Debts> {
        let mut both = one.clone();
        both.add(other);
        other.iter().all(|debt| !self.sweep.debts[debt].clashes.meets(one)).then_some(both)
    }
}

/// The debts that an element takes on, and what they let it claim.
pub(super) struct Bid {
    pub(super) debts: Debts,
    /// The places in the list of useful subjects of all that `debts` make true.
    pub(super) claimed: Bits,
}

/// Works out bids, and keeps its tables from one element to the next.
#[derive(Default)]
pub(super) struct Claims {
    /// For each property, the element that it was last asked about, and its implicants in `pool`.
    known: IdVec<PropertyId, (u64, Range<usize>)>,
    /// Counts the elements from 1, so that `known` needs no clearing between them.
    element: u64,
    /// Starts with the empty implicant. No implicant of a property includes another of it.
    pool: Vec<Debts>,
    /// Whether the width has cost an alternative.
    pub(super) truncated: bool,
}

/// No implicant: the property is false here.
const NEVER: Range<usize> = 0..0;
/// The empty implicant: the property is true here without any debt.
const FREE: Range<usize> = 0..1;

impl Claims {
    /// The bids that make all of `owed` true.
    pub(super) fn bids(
        &mut self,
        spot: &Spot,
        owed: &[PropertyId],
        useful: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Bid>, GaveUp> {
        debug_assert!(spot.width > 0);
        self.known.resize(spot.sweep.forms.properties.len(), (0, NEVER));
        self.element += 1;
        self.pool.clear();
        self.pool.push(Debts::default());
        let mut options = self.all(spot, owed, meter)?;
        if options.is_empty() {
            return Ok(Vec::new());
        }
        let mut ranges = Vec::with_capacity(useful.len());
        for &subject in useful {
            let range = self.implicants(spot, subject, meter)?;
            if range != FREE && range != NEVER && !ranges.contains(&range) {
                self.branch(spot, &mut options, range.clone(), meter)?;
            }
            ranges.push(range);
        }
        let mut bids: Vec<Bid> = Vec::with_capacity(options.len());
        let total: usize = ranges.iter().map(Range::len).sum();
        // A bid can be beaten only by one with fewer debts, so those come first.
        options.sort_by_key(Debts::len);
        for debts in options {
            meter.spend(1 + (total + bids.len()) / 8)?;
            let has = |&place: &usize| {
                self.pool[ranges[place].clone()].iter().any(|implicant| implicant.is_subset(&debts))
            };
            let claimed: Bits = (0..useful.len()).filter(has).collect();
            let better = |c: &Bid| claimed.is_subset(&c.claimed) && c.debts.is_subset(&debts);
            if !bids.iter().any(better) {
                bids.push(Bid { debts, claimed });
            }
        }
        Ok(bids)
    }

    /// Adds to the options those that also take one of these implicants.
    fn branch(
        &mut self,
        spot: &Spot,
        options: &mut Vec<Debts>,
        implicants: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let implicants = &self.pool[implicants];
        for index in 0..options.len() {
            meter.spend(2 * implicants.len())?;
            if !implicants.iter().any(|implicant| implicant.is_subset(&options[index])) {
                meter.hold(2 * implicants.len() * options[index].bytes())?;
                for implicant in implicants {
                    options.extend(spot.both(&options[index], implicant));
                }
            }
        }
        options.sort_unstable();
        options.dedup();
        if options.len() > spot.width {
            // The modest options stay, and the boldest.
            options.sort_by_key(Debts::len);
            options.drain(spot.width - 1..options.len() - 1);
            self.truncated = true;
        }
        Ok(())
    }

    /// The minimal implicants of a property, as places in `pool`.
    fn implicants(
        &mut self,
        spot: &Spot,
        id: PropertyId,
        meter: &mut Meter,
    ) -> Result<Range<usize>, GaveUp> {
        let property = &spot.sweep.forms.properties[id];
        if !property.may.contains(spot.class) {
            return Ok(NEVER);
        } else if property.must.contains(spot.class) {
            return Ok(FREE);
        } else if self.known[id].0 == self.element {
            return Ok(self.known[id].1.clone());
        }
        meter.spend(1 + property.parts.len() / 4)?;
        let implicants = match property.operator {
            Operator::History(place, truth) => {
                let matches = spot.sweep.forms.matchers[place].accepts(spot.stages[place]);
                Vec::from_iter((matches == truth).then(Debts::default))
            }
            Operator::And => self.all(spot, &property.parts, meter)?,
            Operator::Or => self.any(spot, &property.parts, meter)?,
            operator => modality(spot, id, matches!(operator, Operator::Some(_)), meter)?,
        };
        let range = match &implicants[..] {
            [] => NEVER,
            [only] if only.is_empty() => FREE,
            _ => self.pool.len()..self.pool.len() + implicants.len(),
        };
        self.pool.extend(implicants);
        self.known[id] = (self.element, range.clone());
        Ok(range)
    }

    fn any(
        &mut self,
        spot: &Spot,
        parts: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Debts>, GaveUp> {
        let mut implicants = Vec::new();
        for &part in parts {
            let range = self.implicants(spot, part, meter)?;
            if range == FREE {
                return Ok(vec![Debts::default()]);
            }
            implicants.extend_from_slice(&self.pool[range]);
        }
        self.minimal(implicants, spot.width, meter)
    }

    fn all(
        &mut self,
        spot: &Spot,
        parts: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Debts>, GaveUp> {
        let mut certain = Debts::default();
        let mut several = Vec::new();
        meter.spend(parts.len() / 4)?;
        for &part in parts {
            let range = self.implicants(spot, part, meter)?;
            match range.len() {
                0 => return Ok(Vec::new()),
                1 if range == FREE => {}
                1 => match spot.both(&certain, &self.pool[range.start]) {
                    Some(both) => certain = both,
                    None => return Ok(Vec::new()),
                },
                _ => several.push(range),
            }
        }
        let mut implicants = vec![certain];
        several.sort_by_key(Range::len);
        for range in several {
            let more = &self.pool[range];
            let mut longer = Vec::new();
            for implicant in implicants {
                meter.spend(more.len())?;
                if more.iter().any(|other| other.is_subset(&implicant)) {
                    longer.push(implicant);
                } else {
                    meter.hold(2 * more.len() * implicant.bytes())?;
                    longer.extend(more.iter().filter_map(|other| spot.both(&implicant, other)));
                }
            }
            implicants = self.minimal(longer, spot.width, meter)?;
        }
        Ok(implicants)
    }

    /// The implicants that include no other.
    fn minimal(
        &mut self,
        mut implicants: Vec<Debts>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Debts>, GaveUp> {
        if implicants.len() < 2 {
            return Ok(implicants);
        }
        implicants.sort_by_key(Debts::len);
        let mut kept = 0;
        for index in 0..implicants.len() {
            meter.spend(1 + kept / 16)?;
            if !implicants[..kept].iter().any(|implicant| implicant.is_subset(&implicants[index])) {
                if kept == width {
                    self.truncated = true;
                    break;
                }
                implicants.swap(kept, index);
                kept += 1;
            }
        }
        implicants.truncate(kept);
        Ok(implicants)
    }
}

/// The implicants of a `some` or an `all`.
fn modality(
    spot: &Spot,
    id: PropertyId,
    some: bool,
    meter: &mut Meter,
) -> Result<Vec<Debts>, GaveUp> {
    let halves = &spot.sweep.halves[id];
    let constant = |truth: bool| Ok(Vec::from_iter(truth.then(Debts::default)));
    if halves.watch.is_some_and(|channel| spot.near.contains(channel)) {
        return constant(some);
    } else if halves.debts.is_empty() {
        return constant(!some);
    }
    meter.spend(2 + spot.markers.len() / 16)?;
    debug_assert!(some || halves.debts.len() == 1, "an `all` needs its whole future covered");
    let mut implicants = Vec::new();
    for &debt in &halves.debts {
        match spot.sweep.prune.then(|| spot.verdict(debt)).flatten() {
            Some(true) => return constant(true),
            Some(false) => {}
            None => implicants.push(Debts::single(debt)),
        }
    }
    Ok(implicants)
}
