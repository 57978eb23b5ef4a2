//! What a new element claims to satisfy, and the debts that this costs.
//!
//! A *way* to have a property is a set of debts that makes it true, given the markers that the
//! element meets. Only the cheapest ways count. The element takes a way for all that it owes, and
//! may add ways for subjects that are of use to others.

use std::ops::Range;

use super::forms::Op;
use super::program::{Kind, Program};
use super::state::Marker;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

/// A new element of one class in one gap.
pub(super) struct Spot<'a> {
    pub(super) program: &'a Program,
    /// The markers from before, with the new pebble among their cuts.
    pub(super) markers: &'a [Marker],
    /// The channels that meet the element.
    pub(super) near: &'a Bits,
    /// The places in `markers` of the promises that it meets.
    pub(super) meeting: &'a Bits,
    pub(super) cut: u16,
    pub(super) class: usize,
    /// The most alternatives to keep at any point.
    pub(super) width: usize,
}

impl Spot<'_> {
    /// What the markers from before say of a debt: that they imply it, refute it, or neither.
    fn verdict(&self, debt: usize) -> Option<bool> {
        let program = self.program;
        let debt = &self.program.debts[debt];
        let channel = &program.channels[debt.channel];
        let cover = debt.reach.at(self.cut);
        let find = |kind, test: &dyn Fn(usize) -> bool| match kind {
            // Promises come first, so their places are those in `markers`. One that this element
            // might keep says nothing about the future.
            Kind::Promise => {
                program.of_kind(self.markers, kind).iter().enumerate().any(|(i, m)| {
                    let other = m.channel as usize;
                    test(other)
                        && m.cover.is_within(cover)
                        && !(self.meeting.contains(i) && program.able(other).contains(self.class))
                })
            }
            _ => (program.of_kind(self.markers, kind).iter())
                .any(|m| test(m.channel as usize) && cover.is_within(m.cover)),
        };
        let opposite = if channel.kind == Kind::Promise { Kind::Demand } else { Kind::Promise };
        if find(channel.kind, &|other| other == debt.channel) {
            Some(true)
        } else if !channel.rivals.is_empty() && find(opposite, &|c| channel.rivals.contains(c)) {
            Some(false)
        } else {
            None
        }
    }

    /// Both sets of debts, unless they clash.
    fn both(&self, one: &Bits, other: &Bits) -> Option<Bits> {
        let mut both = one.clone();
        both.add(other);
        other.iter().all(|debt| !self.program.debts[debt].clashes.meets(one)).then_some(both)
    }
}

/// One way to read an element.
pub(super) struct Choice {
    pub(super) debts: Bits,
    /// Places in the list of useful subjects.
    pub(super) claimed: Bits,
}

/// Works out choices, and keeps its tables from one element to the next.
#[derive(Default)]
pub(super) struct Claims {
    /// For each property, the element that it was last asked about, and its ways in `pool`.
    known: Vec<(u64, Range<usize>)>,
    element: u64,
    pool: Vec<Bits>,
    /// Whether the width has cost an alternative.
    pub(super) truncated: bool,
}

const NO_WAY: Range<usize> = 0..0;
const FREE: Range<usize> = 0..1;

impl Claims {
    /// The choices that make all of `owed` true.
    pub(super) fn choices(
        &mut self,
        spot: &Spot,
        owed: &[usize],
        useful: &[usize],
        meter: &mut Meter,
    ) -> Result<Vec<Choice>, GaveUp> {
        self.known.resize(spot.program.forms.properties.len(), (0, NO_WAY));
        self.element += 1;
        self.pool.clear();
        self.pool.push(Bits::default());
        let mut options = self.all(spot, owed, meter)?;
        if options.is_empty() {
            return Ok(Vec::new());
        }
        let mut ranges = Vec::with_capacity(useful.len());
        for &subject in useful {
            let range = self.ways(spot, subject, meter)?;
            if range != FREE && range != NO_WAY && !ranges.contains(&range) {
                self.offer(spot, &mut options, range.clone(), meter)?;
            }
            ranges.push(range);
        }
        let mut choices: Vec<Choice> = Vec::with_capacity(options.len());
        let ways: usize = ranges.iter().map(Range::len).sum();
        options.sort_by_key(Bits::len);
        for debts in options {
            meter.spend(1 + (ways + choices.len()) / 8)?;
            let has = |&place: &usize| {
                self.pool[ranges[place].clone()].iter().any(|way| way.is_subset(&debts))
            };
            let claimed: Bits = (0..useful.len()).filter(has).collect();
            let better = |c: &Choice| claimed.is_subset(&c.claimed) && c.debts.is_subset(&debts);
            if !choices.iter().any(better) {
                choices.push(Choice { debts, claimed });
            }
        }
        Ok(choices)
    }

    /// Adds to the options those that also take one of these ways.
    fn offer(
        &mut self,
        spot: &Spot,
        options: &mut Vec<Bits>,
        ways: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let ways = &self.pool[ways];
        for index in 0..options.len() {
            meter.spend(2 * ways.len())?;
            if !ways.iter().any(|way| way.is_subset(&options[index])) {
                meter.hold(2 * ways.len() * options[index].bytes())?;
                for way in ways {
                    options.extend(spot.both(&options[index], way));
                }
            }
        }
        options.sort_unstable();
        options.dedup();
        if options.len() > spot.width {
            // The modest options stay, and the boldest.
            options.sort_by_key(Bits::len);
            options.drain(spot.width - 1..options.len() - 1);
            self.truncated = true;
        }
        Ok(())
    }

    /// The cheapest ways to have a property, as places in `pool`.
    fn ways(
        &mut self,
        spot: &Spot,
        index: usize,
        meter: &mut Meter,
    ) -> Result<Range<usize>, GaveUp> {
        let property = &spot.program.forms.properties[index];
        if !property.may.contains(spot.class) {
            return Ok(NO_WAY);
        } else if property.must.contains(spot.class) {
            return Ok(FREE);
        } else if self.known[index].0 == self.element {
            return Ok(self.known[index].1.clone());
        }
        meter.spend(1 + property.parts.len() / 4)?;
        let ways = match property.op {
            Op::And => self.all(spot, &property.parts, meter)?,
            Op::Or => self.any(spot, &property.parts, meter)?,
            op => modality(spot, index, matches!(op, Op::Some(_)), meter)?,
        };
        let range = match &ways[..] {
            [] => NO_WAY,
            [only] if only.is_empty() => FREE,
            _ => self.pool.len()..self.pool.len() + ways.len(),
        };
        self.pool.extend(ways);
        self.known[index] = (self.element, range.clone());
        Ok(range)
    }

    fn any(
        &mut self,
        spot: &Spot,
        parts: &[usize],
        meter: &mut Meter,
    ) -> Result<Vec<Bits>, GaveUp> {
        let mut ways = Vec::new();
        for &part in parts {
            let range = self.ways(spot, part, meter)?;
            if range == FREE {
                return Ok(vec![Bits::default()]);
            }
            ways.extend_from_slice(&self.pool[range]);
        }
        self.cheapest(ways, spot.width, meter)
    }

    fn all(
        &mut self,
        spot: &Spot,
        parts: &[usize],
        meter: &mut Meter,
    ) -> Result<Vec<Bits>, GaveUp> {
        let mut certain = Bits::default();
        let mut several = Vec::new();
        meter.spend(parts.len() / 4)?;
        for &part in parts {
            let range = self.ways(spot, part, meter)?;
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
        let mut ways = vec![certain];
        several.sort_by_key(Range::len);
        for range in several {
            let more = &self.pool[range];
            let mut longer = Vec::new();
            for way in ways {
                meter.spend(more.len())?;
                if more.iter().any(|other| other.is_subset(&way)) {
                    longer.push(way);
                } else {
                    meter.hold(2 * more.len() * way.bytes())?;
                    longer.extend(more.iter().filter_map(|other| spot.both(&way, other)));
                }
            }
            ways = self.cheapest(longer, spot.width, meter)?;
        }
        Ok(ways)
    }

    /// The ways that include no other.
    fn cheapest(
        &mut self,
        mut ways: Vec<Bits>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Bits>, GaveUp> {
        if ways.len() < 2 {
            return Ok(ways);
        }
        ways.sort_by_key(Bits::len);
        let mut kept = 0;
        for index in 0..ways.len() {
            meter.spend(1 + kept / 16)?;
            if !ways[..kept].iter().any(|way| way.is_subset(&ways[index])) {
                if kept == width {
                    self.truncated = true;
                    break;
                }
                ways.swap(kept, index);
                kept += 1;
            }
        }
        ways.truncate(kept);
        Ok(ways)
    }
}

/// The ways to have a `some` or an `all`.
fn modality(spot: &Spot, index: usize, some: bool, meter: &mut Meter) -> Result<Vec<Bits>, GaveUp> {
    let link = &spot.program.links[index];
    let constant = |truth: bool| Ok(Vec::from_iter(truth.then(Bits::default)));
    if link.watch.is_some_and(|channel| spot.near.contains(channel)) {
        return constant(some);
    } else if link.debts.is_empty() {
        return constant(!some);
    }
    meter.spend(2 + spot.markers.len() / 16)?;
    let mut ways = Vec::new();
    for &debt in &link.debts {
        match spot.program.prune.then(|| spot.verdict(debt)).flatten() {
            Some(true) => return constant(true),
            Some(false) => {}
            None => ways.push(Bits::single(debt)),
        }
    }
    Ok(ways)
}
