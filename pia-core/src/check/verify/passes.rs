//! The linear checker: normal forms compiled to a list of passes over columns.
//!
//! A form's column holds the events that have it. A conjunction narrows one column part by part,
//! and a part that nothing else uses is worked out only for the events that are still in it. A
//! column's register is used again after its last reader, so memory follows the depth of a
//! formula and what it shares, not its size.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::trace::{Extremes, Trace};
use crate::base::bits::Bits;
use crate::base::blocks::{select, spread};
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Atom, Gate, Join, relevant_letters};
use crate::check::normal::{Form, Normal, Unary};
use crate::model::matcher::Matcher;
use crate::model::regions::Regions;
use crate::model::term::Rules;
use crate::words::alphabet::Letter;

/// The most sets of letters whose columns are kept for later readers. Others are selected anew.
const LETTER_SETS_KEPT: usize = 64;

/// The register that holds every event.
const EVERY_EVENT: usize = 0;
/// The register for the events that a modality looks out for.
const MEMBERS: usize = 1;

/// A register's column, or its complement.
#[derive(Clone, Copy, Debug)]
struct Operand {
    register: usize,
    truth: bool,
}

/// What happens to a register.
#[derive(Debug)]
enum Operation {
    Letter(Letter),
    Letters(Bits),
    Matching(Arc<Matcher>),
    /// It takes the column of the atom with this index.
    Atom(usize),
    Copy(Operand),
    And(Operand),
    /// Removes the events that see one of [`MEMBERS`] in these regions.
    RemoveSeeing(Regions),
    /// Removes the events that see one of [`MEMBERS`] on this side, by way of the join.
    RemoveJoined(i8, Arc<Join>),
    /// It holds the events that lack the next of the properties asked for.
    Yield,
}

#[derive(Debug)]
pub(super) struct Passes {
    operations: Vec<(usize, Operation)>,
    registers: usize,
    /// One pass works out all of these, before the operations.
    atoms: Vec<Atom>,
    /// For each atom, the letters at which it matters.
    relevant: Vec<Bits>,
}

impl Passes {
    pub(super) fn new(normal: &Normal, properties: &[Unary]) -> Passes {
        let mut compiler = Compiler {
            normal,
            operations: Vec::new(),
            uses: FxHashMap::default(),
            kept: FxHashMap::default(),
            letter_sets: 0,
            readers: vec![0; 2],
            free: Vec::new(),
            atoms: Vec::new(),
        };
        let mut todo = properties.to_vec();
        while let Some(unary) = todo.pop() {
            let stored = compiler.stored(unary);
            let uses = compiler.uses.entry(stored).or_default();
            *uses += 1;
            if *uses == 1 {
                todo.extend(normal.form(stored).parts());
            }
        }
        for property in properties {
            compiler.load_members(property.negated());
            compiler.operations.push((MEMBERS, Operation::Yield));
        }
        let relevant = compiler.relevant_letters(properties);
        let atoms = compiler.atoms.into_iter().map(|(_, atom)| atom).collect();
        Passes {
            operations: compiler.operations,
            registers: compiler.readers.len(),
            atoms,
            relevant,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.operations.len()
    }

    /// Calls `visit` with each property's index and the events that lack it, until it breaks.
    pub(super) fn run(
        &self,
        rules: &Rules,
        trace: &Trace,
        meter: &mut Meter,
        mut visit: impl FnMut(usize, &[u64]) -> ControlFlow<()>,
    ) -> Result<(), GaveUp> {
        let blocks = trace.blocks();
        let bytes =
            8 * ((self.registers + self.atoms.len()) * blocks + trace.ranks.layers as usize);
        meter.hold(bytes)?;
        let atoms = match self.atoms.is_empty() {
            true => Vec::new(),
            false => trace.atom_columns(&self.atoms, &self.relevant, rules, meter)?,
        };
        let mut memory = vec![0; self.registers * blocks];
        let mut extremes = Extremes::default();
        trace.invert(&mut memory[..blocks]);
        let mut yielded = 0;
        for (register, operation) in &self.operations {
            let (before, rest) = memory.split_at_mut(register * blocks);
            let (column, after) = rest.split_at_mut(blocks);
            let read = |other: usize| match other.checked_sub(register + 1) {
                Some(beyond) => &after[beyond * blocks..][..blocks],
                None => &before[other * blocks..][..blocks],
            };
            let operand = |&Operand { register, truth }| {
                read(register).iter().map(move |block| block ^ spread(!truth))
            };
            meter.spend(match operation {
                Operation::Letters(_) => trace.pass(),
                Operation::Letter(_) => 1 + blocks / 2,
                _ => 1 + blocks / 16,
            })?;
            match operation {
                &Operation::Letter(only) => select(column, &trace.letters, |letter| letter == only),
                Operation::Letters(set) => {
                    select(column, &trace.letters, |l| set.contains(l.index()))
                }
                Operation::Matching(matcher) => trace.matching(matcher, column, meter)?,
                &Operation::Atom(index) => column.copy_from_slice(&atoms[index]),
                Operation::RemoveJoined(side, join) => {
                    trace.remove_joined(column, (*side, join), read(MEMBERS), rules, meter)?;
                }
                Operation::Copy(from) => {
                    column.iter_mut().zip(operand(from)).for_each(|(block, from)| *block = from);
                    trace.clip(column);
                }
                Operation::And(with) => {
                    column.iter_mut().zip(operand(with)).for_each(|(block, with)| *block &= with);
                }
                &Operation::RemoveSeeing(regions) => {
                    trace.remove_seeing(column, regions, read(MEMBERS), &mut extremes, meter)?;
                }
                Operation::Yield if visit(yielded, column).is_break() => break,
                Operation::Yield => yielded += 1,
            }
        }
        meter.release(bytes);
        Ok(())
    }
}

struct Compiler<'a> {
    normal: &'a Normal,
    operations: Vec<(usize, Operation)>,
    /// For each stored form, how many readers it has.
    uses: FxHashMap<Unary, usize>,
    /// The registers of stored forms with several readers.
    kept: FxHashMap<Unary, usize>,
    letter_sets: usize,
    /// For each register, how many readers are still to come.
    readers: Vec<usize>,
    free: Vec<usize>,
    /// The atoms so far, each with its stored form.
    atoms: Vec<(Unary, Atom)>,
}

impl Compiler<'_> {
    /// Only one of a property and its negation gets a column. This picks it.
    fn stored(&self, unary: Unary) -> Unary {
        let size = |unary: Unary| match self.normal.form(unary) {
            Form::Letters(letters) => (letters.len(), unary),
            Form::And(_) | Form::All(..) => (0, unary),
            Form::Or(_) | Form::Some(..) => (1, unary),
            &Form::History(_, truth) | &Form::Atom(_, truth) => (usize::from(!truth), unary),
            &Form::Joined { is_some, .. } => (usize::from(is_some), unary),
        };
        size(unary).min(size(unary.negated())).1
    }

    /// For each atom, the letters at which one of the properties may depend on it.
    fn relevant_letters(&self, properties: &[Unary]) -> Vec<Bits> {
        if self.atoms.is_empty() {
            return Vec::new();
        }
        let mut forms: Vec<Unary> = self.uses.keys().copied().collect();
        forms.sort_unstable();
        let gate = |unary: Unary| forms.partition_point(|&other| other < self.stored(unary));
        let mut roots: Vec<usize> = properties.iter().map(|&property| gate(property)).collect();
        let mut gates = Vec::new();
        for &unary in &forms {
            gates.push(match self.normal.form(unary) {
                Form::Letters(letters) => Gate::Letters(letters),
                Form::And(parts) => {
                    Gate::And(parts.iter().map(|&p| (gate(p), self.stored(p) == p)).collect())
                }
                modality => {
                    roots.extend(modality.parts().iter().map(|&part| gate(part)));
                    Gate::Input
                }
            });
        }
        let relevant = relevant_letters(&gates, roots, self.normal.all_letters().len());
        self.atoms.iter().map(|&(unary, _)| relevant[gate(unary)].clone()).collect()
    }

    fn start(&mut self, operation: Operation) -> usize {
        let register = self.free.pop().unwrap_or_else(|| {
            self.readers.push(0);
            self.readers.len() - 1
        });
        self.operations.push((register, operation));
        register
    }

    /// Applies an operation that reads the column of `unary` for the events in `asked`.
    fn apply(
        &mut self,
        to: usize,
        operation: fn(Operand) -> Operation,
        unary: Unary,
        asked: usize,
    ) {
        let stored = self.stored(unary);
        let register = match self.kept.get(&stored) {
            Some(&register) => register,
            None => self.compute(stored, asked),
        };
        self.operations.push((to, operation(Operand { register, truth: stored == unary })));
        self.readers[register] -= 1;
        if self.readers[register] == 0 {
            self.free.push(register);
        }
    }

    fn load_members(&mut self, unary: Unary) {
        self.apply(MEMBERS, Operation::Copy, unary, EVERY_EVENT);
    }

    /// A register whose column is right for the events in `asked`.
    fn compute(&mut self, stored: Unary, asked: usize) -> usize {
        let normal = self.normal;
        let mut readers = self.uses[&stored];
        let asked = if readers == 1 { asked } else { EVERY_EVENT };
        let copy = Operation::Copy(Operand { register: asked, truth: true });
        let register = match normal.form(stored) {
            Form::Letters(letters) => {
                self.letter_sets += usize::from(readers > 1);
                if self.letter_sets > LETTER_SETS_KEPT {
                    readers = 1;
                }
                self.start(match letters.iter().next() {
                    Some(only) if letters.len() == 1 => Operation::Letter(Letter::at(only)),
                    _ => Operation::Letters(letters.clone()),
                })
            }
            Form::History(matcher, _) => self.start(Operation::Matching(Arc::clone(matcher))),
            &Form::All(regions, part) => {
                self.load_members(part.negated());
                let register = self.start(copy);
                self.operations.push((register, Operation::RemoveSeeing(regions)));
                register
            }
            Form::Atom(atom, _) => {
                self.atoms.push((stored, atom.clone()));
                self.start(Operation::Atom(self.atoms.len() - 1))
            }
            &Form::Joined { side, ref join, part, .. } => {
                self.load_members(part.negated());
                let register = self.start(copy);
                self.operations.push((register, Operation::RemoveJoined(side, Arc::clone(join))));
                register
            }
            conjunction => {
                let register = self.start(copy);
                // Letters cost least, and leave fewer events to ask the modalities about.
                let mut parts = conjunction.parts().to_vec();
                parts.sort_by_key(|&part| !matches!(normal.form(part), Form::Letters(_)));
                for part in parts {
                    self.apply(register, Operation::And, part, register);
                }
                register
            }
        };
        self.readers[register] = readers;
        if readers > 1 {
            self.kept.insert(stored, register);
        }
        register
    }
}
