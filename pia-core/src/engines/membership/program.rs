//! The moves, compiled for the search: what each one requires, and which to try first.
//!
//! Pebbles live in *registers*. Each node fixes a register for each of its borders, so that most
//! moves write one register and are undone by writing it back.
//!
//! Only [`Guard`]s, [`Op::lengths`], [`Op::single`] and [`Op::sole_above`] rule runs out. Directions
//! and the order of moves are guesses, which a wrong one makes slow and never incorrect.

use std::ops::Range;

use super::moves::{Move, Moves};
use super::outlook::{Gap, Outlook};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

/// No move.
pub(super) const NONE: u32 = u32::MAX;

/// The registers for the two ends of the word. Those of the pebbles follow.
pub(super) const ENDS: [u16; 2] = [0, 1];

/// A place where a move must not leave unread letters of a class, because nothing would read them.
/// The class [`Moves::classes`] stands for every letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    /// Between two registers.
    Absent { class: usize, left: u16, right: u16 },
    /// In the move's interval, to the left of the position or to its right.
    Beside { class: usize, right: bool },
}

/// Where a move looks for its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach {
    /// Whether only the nearest unread position will do, whatever its letter.
    pub(super) forced: bool,
    pub(super) backward: bool,
    /// The registers of the bounds.
    pub(super) left: u16,
    pub(super) right: u16,
}

/// A compiled [`Move`], with the same number.
pub(super) struct Op {
    pub(super) source: u32,
    pub(super) target: u32,
    pub(super) class: u16,
    pub(super) reach: Reach,
    /// The register that takes the position, and the swaps that then give the target's layout.
    pub(super) register: u16,
    pub(super) swaps: Box<[(u16, u16)]>,
    pub(super) guards: Box<[Guard]>,
    /// The fewest and the most letters that the move can leave unread.
    pub(super) lengths: (u32, u32),
    /// Whether no other position is worth trying once the nearest has failed.
    pub(super) single: bool,
    /// If the move was possible and left at least this many letters, nothing else is worth trying.
    pub(super) sole_above: u32,
    pub(super) placed: bool,
    pub(super) repeats: bool,
    /// Its place in [`Program::groups`].
    pub(super) group: u32,
}

impl Op {
    pub(super) fn may_leave(&self, unread: usize) -> bool {
        (self.lengths.0..=self.lengths.1).contains(&(unread as u32))
    }
}

/// Moves of one node with the same reach. The nearest letter that one of them reads picks it.
pub(super) struct Group {
    pub(super) reach: Reach,
    /// The class to look for first: the only one, or else every letter.
    pub(super) sought: u16,
    /// Where the group's move for each class starts in [`Program::picks`].
    pub(super) picks: u32,
    /// The group to try next, if any.
    pub(super) next: u32,
    /// One move for each class, to look for in turn if the nearest letter fits none.
    pub(super) others: Box<[u32]>,
}

pub(super) struct Station {
    /// By border.
    pub(super) registers: Box<[u16]>,
    /// Its moves, in the order to try them in.
    pub(super) order: Box<[u32]>,
    /// Its first group, if it has moves.
    pub(super) group: u32,
}

pub(super) struct Program {
    /// By node.
    pub(super) stations: Vec<Station>,

    pub(super) ops: Vec<Op>,
    pub(super) groups: Vec<Group>,
    pub(super) picks: Vec<u32>,
    pub(super) registers: usize,
}

impl Program {
    /// Guards only prune, so those past this number can be left out.
    const MAX_GUARDS: usize = 64;

    pub(super) fn new(
        moves: &Moves,
        outlook: &Outlook,
        meter: &mut Meter,
    ) -> Result<Program, GaveUp> {
        let mut layouts: Vec<Option<Box<[u16]>>> = vec![None; moves.nodes.len()];
        layouts[0] = Some(ENDS.into());
        let mut program = Program {
            stations: Vec::new(),

            ops: Vec::with_capacity(moves.moves.len()),
            groups: Vec::new(),
            picks: Vec::new(),
            registers: moves.nodes.iter().map(|node| node.pebbles + 3).max().unwrap_or(0),
        };
        for (number, node) in moves.nodes.iter().enumerate() {
            let registers = layouts[number].clone().unwrap_or_default();
            let young = young_borders(moves, number);
            for step in moves.leaving(number) {
                let op = compile(moves, outlook, step, &registers, &mut layouts, &young);
                meter.spend(4 + node.pebbles * (1 + node.pebbles / 16) + op.guards.len() / 4)?;
                meter.hold(size_of::<Op>() + size_of_val(&*op.guards) + 64)?;
                program.ops.push(op);
            }
            program.mark_sole(moves, node.moves.clone(), meter)?;
            let group = if node.moves.is_empty() { NONE } else { program.groups.len() as u32 };
            let order = program.group(moves, &outlook.gaps[number], number, meter)?;
            program.stations.push(Station { registers, order, group });
        }
        Ok(program)
    }

    fn mark_sole(
        &mut self,
        moves: &Moves,
        range: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let ops = &mut self.ops[range];
        let any = moves.classes;
        let forbids = |one: &Op, other: &Op| {
            let Reach { left, right, .. } = other.reach;
            let absent = |class| one.guards.contains(&Guard::Absent { class, left, right });
            absent(other.class.into()) || absent(any)
        };
        let exclusive = |one: &Op, other: &Op| {
            one.reach.forced && one.reach == other.reach && one.class != other.class
                || forbids(one, other)
                || forbids(other, one)
        };
        for index in 0..ops.len() {
            let mut above = if ops[index].single { 0 } else { u32::MAX };
            let mut other = 0;
            while other < ops.len() && above < u32::MAX {
                if other != index && !exclusive(&ops[index], &ops[other]) {
                    above = above.max(ops[other].lengths.1.saturating_add(1));
                }
                other += 1;
            }
            meter.spend(other / 16)?;
            ops[index].sole_above = above;
        }
        Ok(())
    }

    /// Makes a node's groups, and gives its moves in order.
    fn group(
        &mut self,
        moves: &Moves,
        gaps: &[Gap],
        node: usize,
        meter: &mut Meter,
    ) -> Result<Box<[u32]>, GaveUp> {
        let leaving = moves.leaving(node);
        let mut lifted = vec![false; moves.nodes[node].pebbles + 2];
        for (step, op) in leaving.iter().zip(&self.ops[moves.nodes[node].moves.clone()]) {
            let pebbles = (1..).zip(&mut lifted[1..=moves.nodes[node].pebbles]);
            pebbles.for_each(|(at, gone)| *gone |= op.repeats && !step.shape.kept.contains(&at));
        }
        let read: Bits = leaving.iter().map(|step| step.class).collect();
        // A loop that changes no pebble can wait for as long as its bounds stay.
        let key = |&index: &u32| {
            let op = &self.ops[index as usize];
            let shape = &moves.moves[index as usize].shape;
            let rank = match op.source == op.target && !op.placed {
                true if lifted[shape.left] || lifted[shape.right] => 0,
                true => 2,
                false if op.repeats => 1,
                false if op.lengths.1 == u32::MAX => 3,
                false => 4,
            };
            let distance = if op.reach.backward { lifted.len() - shape.right } else { shape.left };
            // Where order does not matter, a nearest letter that no move reads is only in the way.
            let gap = &gaps[shape.left];
            let alone = !op.reach.forced && !gap.split && !gap.classes.is_subset(&read);
            (rank, !op.reach.forced, distance, op.reach, alone.then_some(op.class))
        };
        let mut order: Vec<_> =
            moves.nodes[node].moves.clone().map(|at| (key(&(at as u32)), at as u32)).collect();
        order.sort_unstable();

        let mut chunks = order.chunk_by(|one, other| one.0 == other.0).peekable();
        while let Some(chunk) = chunks.next() {
            meter.spend(1 + moves.classes / 32)?;
            meter.hold(4 * moves.classes + 128)?;
            let reach = chunk[0].0.3;
            let picks = self.picks.len();
            let number = self.groups.len() as u32;
            self.picks.resize(picks + moves.classes, NONE);
            let mut others = Vec::new();
            for &(_, index) in chunk {
                let op = &mut self.ops[index as usize];
                op.group = number;
                let pick = &mut self.picks[picks + usize::from(op.class)];
                if *pick == NONE {
                    *pick = index;
                    others.extend((!reach.forced).then_some(index));
                }
            }
            let mut sought = moves.classes as u16;
            if let [only] = others[..] {
                sought = self.ops[only as usize].class;
                others = Vec::new();
            }
            let next = if chunks.peek().is_some() { number + 1 } else { NONE };
            self.groups.push(Group {
                reach,
                sought,
                picks: picks as u32,
                next,
                others: others.into(),
            });
        }
        Ok(order.into_iter().map(|(_, index)| index).collect())
    }
}

/// By border, whether some move into the node placed it.
fn young_borders(moves: &Moves, node: usize) -> Vec<bool> {
    let mut young = vec![false; moves.nodes[node].pebbles + 2];
    for shape in moves.nodes[node].entering.iter().map(|&index| &moves.moves[index].shape) {
        young[shape.sides()[1]] |= shape.placed;
    }
    young
}

/// Whether to look from the right when the letters do not say: next to the pebble that is moved
/// on or was just placed, or else on the side away from where the next move will look.
fn looks_backward(moves: &Moves, step: &Move, young: &[bool]) -> bool {
    let shape = &step.shape;
    let end = moves.nodes[step.source].pebbles + 1;
    let pull = |border: usize| {
        let pebble = border != 0 && border != end;
        (pebble, pebble && !shape.kept.contains(&(border as u16)), pebble && young[border])
    };
    if pull(shape.left) != pull(shape.right) {
        return pull(shape.right) > pull(shape.left);
    }
    let next = moves.leaving(shape.target);
    let new = shape.sides()[1];
    shape.placed && next.iter().take(16).all(|next| next.shape.right <= new)
}

fn compile(
    moves: &Moves,
    outlook: &Outlook,
    step: &Move,
    registers: &[u16],
    layouts: &mut [Option<Box<[u16]>>],
    young: &[bool],
) -> Op {
    let shape = &step.shape;
    let any = moves.classes;
    let before = &outlook.gaps[step.source];
    let after = &outlook.gaps[shape.target];
    // The classes that `held` may have and that the target cannot read in `heir`.
    let lost = |held: &Bits, heir: usize| -> Vec<usize> {
        let mut lost = held.clone();
        lost.remove(&after[heir].classes);
        if after[heir].classes.is_empty() && !lost.is_empty() {
            return vec![any];
        }
        lost.iter().take(Program::MAX_GUARDS).collect()
    };
    let mut guards = Vec::new();
    let mut inside = Bits::default();
    for (number, gap) in before.iter().enumerate() {
        if shape.gaps().contains(&number) {
            inside.add(&gap.classes);
        } else {
            let left = registers[number];
            let right = registers[number + 1];
            let absent = |class| Guard::Absent { class, left, right };
            guards.extend(lost(&gap.classes, shape.heir(number)).into_iter().map(absent));
        }
    }
    let mut beside = shape.sides().map(|side| lost(&inside, side));
    let strictness = |lost: &[usize]| (lost == [any], lost.contains(&step.class), !lost.is_empty());
    let left = strictness(&beside[0]);
    let right = strictness(&beside[1]);
    let backward = if left == right { looks_backward(moves, step, young) } else { right > left };
    let (forced, nearest, _) = left.max(right);
    // Taking the nearest position keeps these guards.
    beside[usize::from(backward)].retain(|&class| class != any && class != step.class);
    for (lost, right) in beside.into_iter().zip([false, true]) {
        guards.extend(lost.into_iter().map(|class| Guard::Beside { class, right }));
    }
    guards.truncate(Program::MAX_GUARDS);
    let (register, swaps) = allocate(step, registers, &mut layouts[shape.target]);
    Op {
        source: step.source as u32,
        target: shape.target as u32,
        class: step.class as u16,
        reach: Reach {
            forced,
            backward,
            left: registers[shape.left],
            right: registers[shape.right],
        },
        register,
        swaps,
        guards: guards.into(),
        lengths: (outlook.fewest[shape.target], outlook.most[shape.target]),
        single: forced || nearest || !after[shape.sides()[0]].split && !shape.placed,
        sole_above: u32::MAX,
        placed: shape.placed,
        repeats: outlook.repeats(step),
        group: NONE,
    }
}

/// The register for a move's position and the swaps after it. Fixes the target's layout if the
/// move is the first to get there.
fn allocate(
    step: &Move,
    registers: &[u16],
    layout: &mut Option<Box<[u16]>>,
) -> (u16, Box<[(u16, u16)]>) {
    let shape = &step.shape;
    let free =
        |register: &u16| shape.kept.iter().all(|&at| registers[usize::from(at)] != *register);
    let wanted = layout.as_ref().filter(|_| shape.placed).map(|layout| layout[shape.sides()[1]]);
    let register = wanted.into_iter().chain(ENDS.len() as u16..).find(free).unwrap_or_default();
    let mut now = [&ENDS[..1], &shape.pebbles(registers, register), &ENDS[1..]].concat();
    let layout = layout.get_or_insert_with(|| now.clone().into());
    let mut swaps = Vec::new();
    for (border, &to) in layout.iter().enumerate() {
        let from = now[border];
        if from != to {
            swaps.push((from, to));
            now.iter_mut().filter(|other| **other == to).for_each(|other| *other = from);
            now[border] = to;
        }
    }
    (register, swaps.into())
}
