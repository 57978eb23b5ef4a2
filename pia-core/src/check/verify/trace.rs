//! A ranked trace, sets of its events as columns of bits, and the one pass that answers a modality.
//!
//! An event sees a member of a set on its left in some layers exactly if the leftmost member in
//! those layers is left of it. So one extreme position for each layer and side answers all events.

use super::Ranks;
use super::key_rows::KeyRows;
use crate::base::blocks::{count, first, last, ones, remove_after, remove_before, spread};
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Layout, Row};
use crate::model::regions::Regions;
use crate::model::term::ValueUse;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

/// A set of events, 64 to a block. The bits past the last event are clear.
pub(super) type Column = Vec<u64>;

/// A data word, laid out for passes over it.
#[derive(Debug)]
pub(crate) struct Trace {
    pub(crate) letters: Vec<Letter>,
    /// With several keys, all events have one rank.
    pub(crate) ranks: Ranks,
    /// The keys of each event, if the alphabet has several.
    pub(crate) rows: Option<KeyRows>,
}

/// Space for [`Trace::remove_seeing`], by layer.
#[derive(Default)]
pub(super) struct Extremes {
    within: Vec<u32>,
    reached: Vec<u32>,
}

impl Trace {
    /// `ranks` are those of the values, and any for an event without one. They are in order if
    /// `value_use` asks for that.
    pub(crate) fn new(
        letters: Vec<Letter>,
        mut ranks: Ranks,
        roles: &Roles,
        value_use: ValueUse,
    ) -> Trace {
        if !roles.all_keyed() && value_use != ValueUse::Ignored {
            ranks.make_layers(&letters, roles, value_use);
        }
        Trace { letters, ranks, rows: None }
    }

    /// A trace of an alphabet with several keys.
    pub(crate) fn with_keys(letters: Vec<Letter>, rows: KeyRows) -> Trace {
        Trace { ranks: Ranks::equal(letters.len()), letters, rows: Some(rows) }
    }

    /// The values of an event's keys, in its letter's order. Some more may follow, which mean nothing.
    #[inline]
    pub(crate) fn values(&self, event: usize) -> impl Iterator<Item = u64> {
        let row = self.rows.as_ref().map_or(&[][..], |rows| rows.get(event));
        row.iter().copied().chain([u64::from(self.ranks.by_position[event])])
    }

    /// Puts an event into `row`.
    #[inline(always)]
    pub(crate) fn load(&self, event: usize, layout: &Layout, row: &mut Row) {
        match &self.rows {
            Some(rows) => row.fill(layout, self.letters[event], rows.get(event).iter().copied()),
            None => row.fill(layout, self.letters[event], self.values(event)),
        }
    }

    /// The value of one key of an event, if it has that.
    pub(super) fn key(&self, event: usize, key: KeyId, roles: &Roles) -> Option<u64> {
        self.values(event).nth(roles.keys_of(self.letters[event]).position(|own| own == key)?)
    }

    pub(crate) fn of_word(word: &DataWord, roles: &Roles) -> Trace {
        if roles.has_several_keys() {
            let mut rows = KeyRows::new(roles);
            for position in 0..word.len() {
                rows.push(word.keys_at(position).iter().map(|&rank| rank.into()));
            }
            return Trace::with_keys(word.letters().copied().collect(), rows);
        }
        let ranks = Ranks { by_position: word.values().collect(), layers: word.layers() };
        Trace::new(word.letters().copied().collect(), ranks, roles, ValueUse::Order)
    }

    pub(crate) fn len(&self) -> usize {
        self.letters.len()
    }

    pub(super) fn blocks(&self) -> usize {
        self.len().div_ceil(64)
    }

    /// The steps that one pass over the events is charged.
    pub(super) fn pass(&self) -> usize {
        1 + self.len() / 32
    }

    /// Turns a column into its complement.
    pub(super) fn invert(&self, column: &mut [u64]) {
        column.iter_mut().for_each(|block| *block = !*block);
        self.clip(column);
    }

    /// Clears the bits past the last event.
    pub(super) fn clip(&self, column: &mut [u64]) {
        if let Some(last) = column.last_mut() {
            *last &= u64::MAX >> (self.len().wrapping_neg() % 64);
        }
    }

    pub(super) fn constant(&self, truth: bool) -> Column {
        let mut column = vec![spread(truth); self.blocks()];
        self.clip(&mut column);
        column
    }

    /// The region of `other` as seen from `event`.
    pub(super) fn region(&self, event: usize, other: usize) -> Regions {
        let ranks = &self.ranks.by_position;
        Regions::between((event, ranks[event]), (other, ranks[other]))
    }

    /// Removes from `asked` the events that see one of `members` in the regions.
    pub(super) fn remove_seeing(
        &self,
        asked: &mut [u64],
        regions: Regions,
        members: &[u64],
        extremes: &mut Extremes,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        debug_assert!(asked.len() == self.blocks() && members.len() == self.blocks());
        meter.spend(1 + self.blocks() / 16)?;
        if regions.tells_values() {
            meter.spend((count(asked) + count(members) + self.ranks.layers as usize) / 16)?;
        }
        if regions.meets(Regions::ITSELF) {
            asked.iter_mut().zip(members).for_each(|(block, members)| *block &= !members);
        }
        for side in [-1, 1] {
            let layers = [-2, -1, 0, 1, 2].map(|layer| regions.has(side, layer));
            if layers == [false; 5] || first(asked).is_none() {
                continue;
            }
            match (layers == [true; 5], side) {
                (true, -1) => remove_after(asked, first(members)),
                (true, _) => remove_before(asked, last(members)),
                (false, -1) => self.remove_by_layer(asked, layers, members, extremes, |at| !at),
                (false, _) => self.remove_by_layer(asked, layers, members, extremes, |at| at + 1),
            }
        }
        Ok(())
    }

    /// `outwards` says how far a position lies towards the side, from 1: 0 stands for no member.
    fn remove_by_layer(
        &self,
        asked: &mut [u64],
        layers: [bool; 5],
        members: &[u64],
        extremes: &mut Extremes,
        outwards: impl Fn(u32) -> u32,
    ) {
        let blocks =
            || self.ranks.by_position.chunks(64).zip((0..).step_by(64).map(|at: usize| at as u32));
        debug_assert!(self.ranks.by_position.iter().all(|r| (1..=self.ranks.layers).contains(r)));
        let within = &mut extremes.within;
        within.clear();
        within.resize(self.ranks.layers as usize + 2, 0);
        for (&block, (ranks, start)) in members.iter().zip(blocks()) {
            for bit in ones(block) {
                let extreme = &mut within[ranks[bit as usize] as usize];
                *extreme = outwards(start + bit).max(*extreme);
            }
        }
        let reached = extremes.reach(layers);
        for (block, (ranks, start)) in asked.iter_mut().zip(blocks()) {
            let sees = |bit: u32| reached[ranks[bit as usize] as usize] > outwards(start + bit);
            *block ^= ones(*block).fold(0, |seeing, bit| seeing | u64::from(sees(bit)) << bit);
        }
    }
}

impl Extremes {
    /// For each layer, the extreme of the given layers around it, from far below to far above.
    fn reach(&mut self, layers: [bool; 5]) -> &[u32] {
        if layers == [false, false, true, false, false] {
            return &self.within;
        }
        let [far_below, below, same, above, far_above] = layers.map(|has| spread(has) as u32);
        self.reached.resize(self.within.len(), 0);
        let mut far = 0;
        for (reached, near) in self.reached[1..].iter_mut().zip(self.within.windows(3)) {
            *reached = (near[0] & below).max(near[1] & same).max(near[2] & above).max(far);
            far = far.max(near[0] & far_below);
        }
        if far_above != 0 {
            let mut far = 0;
            for (reached, &extreme) in self.reached.iter_mut().zip(&self.within[2..]).rev() {
                far = far.max(extreme);
                *reached = far.max(*reached);
            }
        }
        &self.reached
    }
}
