//! The passes over a trace for rules with several keys, sets or slices.

use super::trace::{Column, Trace};
use crate::base::bits::Bits;
use crate::base::blocks::{insert, ones};
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Atom, Atoms, Join, JoinIndex, KeyOrder, Layout, Mismatch, Row};
use crate::model::term::Rules;

/// Charges for tables that grow, and gives their memory back at the end.
#[derive(Default)]
struct Growing(usize);

impl Growing {
    fn reach(&mut self, bytes: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let more = bytes.saturating_sub(self.0);
        self.0 += more;
        meter.hold(more)
    }
}

/// A pass of [`Atoms`] over a trace, which can stop and go on.
pub(super) struct AtomPass {
    pub(super) atoms: Atoms,
    layout: Layout,
    /// The event before which it has stopped, once it has.
    pub(super) row: Row,
    /// The number of events that it has taken.
    pub(super) taken: usize,
    /// The steps for every 64 events.
    cost: usize,
    memory: Growing,
}

impl AtomPass {
    pub(super) fn new(atoms: &[Atom], rules: &Rules) -> AtomPass {
        AtomPass {
            atoms: Atoms::new(atoms, &rules.roles),
            layout: Layout::new(rules),
            row: Row::new(),
            taken: 0,
            cost: 16 * atoms.len(),
            memory: Growing::default(),
        }
    }

    /// Takes the events before `end`. `before` sees each just before that, and `mismatch` hears of
    /// each slice that one makes hopeless.
    #[inline]
    pub(super) fn advance(
        &mut self,
        trace: &Trace,
        end: usize,
        meter: &mut Meter,
        mut before: impl FnMut(usize, &Atoms, &Row),
        mut mismatch: impl FnMut(usize, Mismatch),
    ) -> Result<(), GaveUp> {
        for event in self.taken..end {
            if event % 64 == 0 {
                meter.spend(self.cost)?;
                self.memory.reach(self.atoms.bytes(), meter)?;
            }
            trace.load(event, &self.layout, &mut self.row);
            before(event, &self.atoms, &self.row);
            let changes = self.atoms.step(&self.row, event as u64, KeyOrder::PLAIN);
            if changes > 0 {
                meter.spend(changes)?;
            }
            while let Some(found) = self.atoms.mismatches.pop() {
                mismatch(event, found);
            }
        }
        self.taken = end;
        if end < trace.len() {
            trace.load(end, &self.layout, &mut self.row);
        }
        Ok(())
    }

    /// Gives back the memory that it has been charged.
    pub(super) fn end(self, meter: &mut Meter) {
        meter.release(self.memory.0);
    }
}

impl Trace {
    /// The column of each atom. It is right for the events whose letters `relevant` has for that atom.
    pub(super) fn atom_columns(
        &self,
        atoms: &[Atom],
        relevant: &[Bits],
        rules: &Rules,
        meter: &mut Meter,
    ) -> Result<Vec<Column>, GaveUp> {
        let is_closed = |atom: usize| matches!(atoms[atom], Atom::EachSlice(_));
        let mut by_letter = vec![Vec::new(); rules.letters];
        for atom in (0..atoms.len()).filter(|&atom| !is_closed(atom)) {
            relevant[atom].iter().for_each(|letter| by_letter[letter].push(atom));
        }
        let mut columns = vec![self.constant(false); atoms.len()];
        let mut has_mismatch = vec![false; atoms.len()];
        let mut pass = AtomPass::new(atoms, rules);
        let test = |event: usize, atoms: &Atoms, row: &Row| {
            for &atom in &by_letter[row.letter.index()] {
                if atoms.holds(atom, row, KeyOrder::PLAIN) {
                    insert(&mut columns[atom], event);
                }
            }
        };
        pass.advance(self, self.len(), meter, test, |_, found| has_mismatch[found.atom] = true)?;
        for atom in (0..atoms.len()).filter(|&atom| is_closed(atom)) {
            columns[atom] =
                self.constant(!has_mismatch[atom] && pass.atoms.unfinished(atom).next().is_none());
        }
        pass.end(meter);
        Ok(columns)
    }

    /// Removes from `asked` the events that see one of `members` on this side, by way of the join.
    pub(super) fn remove_joined(
        &self,
        asked: &mut [u64],
        (side, join): (i8, &Join),
        members: &[u64],
        rules: &Rules,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let layout = Layout::new(rules);
        let mut index = JoinIndex::new(join);
        let mut memory = Growing::default();
        let mut row = Row::new();
        for step in 0..self.blocks() {
            let block = if side < 0 { step } else { self.blocks() - 1 - step };
            let bits = asked[block] | members[block];
            let mut tried = 0;
            for bit in ones(if side < 0 { bits } else { bits.reverse_bits() }) {
                let bit = if side < 0 { bit } else { 63 - bit };
                self.load(64 * block + bit as usize, &layout, &mut row);
                if asked[block] >> bit & 1 == 1
                    && index.find(&row, KeyOrder::PLAIN, &mut tried).is_some()
                {
                    asked[block] ^= 1 << bit;
                }
                if members[block] >> bit & 1 == 1 {
                    index.insert(&row, 0, KeyOrder::PLAIN);
                }
            }
            meter.spend(1 + (bits.count_ones() as usize + tried) / 4)?;
            memory.reach(index.bytes(), meter)?;
        }
        meter.release(memory.0);
        Ok(())
    }
}
