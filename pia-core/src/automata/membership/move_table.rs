//! The moves, compiled for the search: what each one requires, and which to try first.
//!
//! Pebbles live in *registers*. Each node fixes a register for each of its borders, so that most
//! moves write one register and are undone by writing it back.
//!
//! A move must not leave a letter in a gap where [`Readable`] says that nothing reads it. Four
//! things follow from that, and only they rule runs out:
//!
//! | What | When it applies |
//! |---|---|
//! | A [`Guard`] | Letters of some class, left in some place, would never be read. |
//! | [`Lookup::skips_nothing`] | No letter that the move passes would ever be read. |
//! | [`Instruction::nearest_suffices`] | The same, for letters of its own class. Or the move leaves no pebble in a gap that is never split again, so that any position leaves the same counts. |
//! | [`Instruction::no_alternative`] | Besides, each other move of the node needs a letter that this move rules out, or rules out this move's letter. |
//!
//! Directions and the order of moves are guesses: a wrong one is only slow.

use std::ops::Range;

use super::class_graph::{ClassGraph, ClassMove};
use super::ids::{ClassNodeId, GroupId, MoveId, Register};
use super::readable::{Readable, ReadableInGap};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

/// A place where a move must not leave unread letters of a class, because nothing would read them.
/// The class [`ClassGraph::classes`] stands for every letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    /// No such letter may lie between the two registers.
    Absent { class: usize, left: Register, right: Register },
    /// No such letter may lie in the move's interval on the given side of the position that it
    /// reads.
    Beside { class: usize, right: bool },
}

/// Where a move looks for its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lookup {
    /// Whether only the nearest unread position will do, whatever its letter.
    pub(super) skips_nothing: bool,
    /// Whether the lookup starts at the right bound and goes left.
    pub(super) backward: bool,
    /// The registers of the bounds.
    pub(super) left: Register,
    pub(super) right: Register,
}

/// A compiled [`ClassMove`], with the same number.
pub(super) struct Instruction {
    pub(super) source: ClassNodeId,
    pub(super) target: ClassNodeId,
    pub(super) class: u16,
    pub(super) lookup: Lookup,
    /// The register that takes the position, and the swaps that then give the target's layout.
    pub(super) register: Register,
    pub(super) swaps: Box<[(Register, Register)]>,
    pub(super) guards: Box<[Guard]>,
    /// Whether no other position is worth trying once the nearest has failed.
    pub(super) nearest_suffices: bool,
    /// Whether nothing else is worth trying where this move was possible. Implies
    /// `nearest_suffices`.
    pub(super) no_alternative: bool,
    /// Whether a run can take the move more than once.
    pub(super) repeats: bool,
    /// Its place in [`MoveTable::groups`].
    pub(super) group: GroupId,
}

/// Moves of one node with the same lookup. The nearest letter that one of them reads picks it.
pub(super) struct MoveGroup {
    pub(super) lookup: Lookup,
    /// The class to look for first: the only one, or else every letter.
    pub(super) sought: u16,
    /// Where the group's move for each class starts in [`MoveTable::picks`].
    pub(super) picks: u32,
    /// The group to try next, if any.
    pub(super) next: GroupId,
    /// One move for each class, to look for in turn if the nearest letter fits none.
    pub(super) others: Box<[MoveId]>,
}

/// The order in which a node's moves are tried.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    /// A move on a cycle, other than an idle one.
    Cycle,
    /// A loop that places no pebble, and so can be taken later as well.
    Idle,
    /// A move after which the node is never reached again.
    Exit,
}

/// Where a node's pebbles are, and how its moves are tried.
pub(super) struct NodeLayout {
    /// The register of each border, from left to right.
    pub(super) registers: Box<[Register]>,
    /// Its moves, in the order to try them in.
    pub(super) order: Box<[MoveId]>,
    /// Its first group, if it has moves.
    pub(super) group: GroupId,
}

pub(super) struct MoveTable {
    /// One layout for each node.
    pub(super) layouts: Vec<NodeLayout>,
    /// One instruction for each move.
    pub(super) instructions: Vec<Instruction>,
    /// The groups of all nodes. Those of one node are adjacent, in the order to try them in.
    pub(super) groups: Vec<MoveGroup>,
    /// For each group and class, the first move that reads it, or [`MoveId::NONE`].
    pub(super) picks: Vec<MoveId>,
    /// Enough for any node's borders and the position that a move reads.
    pub(super) registers: usize,
}

impl MoveTable {
    /// Guards only prune, so those past this number can be left out.
    const MAX_GUARDS: usize = 64;

    pub(super) fn new(
        moves: &ClassGraph,
        readable: &Readable,
        meter: &mut Meter,
    ) -> Result<MoveTable, GaveUp> {
        let mut layouts: Vec<Option<Box<[Register]>>> = vec![None; moves.nodes.len()];
        layouts[0] = Some(Register::ENDS.into());
        let mut table = MoveTable {
            layouts: Vec::new(),
            instructions: Vec::with_capacity(moves.moves.len()),
            groups: Vec::new(),
            picks: Vec::new(),
            registers: moves.nodes.iter().map(|node| node.pebbles + 3).max().unwrap_or(0),
        };
        for (number, node) in moves.node_ids().zip(&moves.nodes) {
            let registers = layouts[number].clone().unwrap_or_default();
            let just_placed = just_placed_borders(moves, number);
            for step in moves.leaving(number) {
                let op = compile(moves, readable, step, &registers, &mut layouts, &just_placed);
                meter.spend(4 + node.pebbles * (1 + node.pebbles / 16) + op.guards.len() / 4)?;
                meter.hold(size_of::<Instruction>() + size_of_val(&*op.guards) + 64)?;
                table.instructions.push(op);
            }
            table.mark_no_alternative(moves, node.moves.clone(), meter)?;
            let group =
                if node.moves.is_empty() { GroupId::NONE } else { GroupId::at(table.groups.len()) };
            let order = table.group(moves, &readable.gaps[number], number, meter)?;
            table.layouts.push(NodeLayout { registers, order, group });
        }
        Ok(table)
    }

    fn mark_no_alternative(
        &mut self,
        moves: &ClassGraph,
        range: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let instructions = &mut self.instructions[range];
        let any = moves.classes;
        let forbids = |one: &Instruction, other: &Instruction| {
            let Lookup { left, right, .. } = other.lookup;
            let absent = |class| one.guards.contains(&Guard::Absent { class, left, right });
            absent(other.class.into()) || absent(any)
        };
        let exclusive = |one: &Instruction, other: &Instruction| {
            one.lookup.skips_nothing && one.lookup == other.lookup && one.class != other.class
                || forbids(one, other)
                || forbids(other, one)
        };
        for index in 0..instructions.len() {
            let rival = |&other: &usize| {
                other != index && !exclusive(&instructions[index], &instructions[other])
            };
            let mut no_alternative = false;
            if instructions[index].nearest_suffices {
                let first = (0..instructions.len()).find(rival);
                meter.spend(first.map_or(instructions.len(), |first| first + 1) / 16)?;
                no_alternative = first.is_none();
            }
            instructions[index].no_alternative = no_alternative;
        }
        Ok(())
    }

    /// Makes a node's groups, and gives its moves in order.
    fn group(
        &mut self,
        moves: &ClassGraph,
        gaps: &[ReadableInGap],
        node: ClassNodeId,
        meter: &mut Meter,
    ) -> Result<Box<[MoveId]>, GaveUp> {
        let leaving = moves.leaving(node);
        let read: Bits = leaving.iter().map(|step| step.class).collect();
        let key = |index: MoveId| {
            let op = &self.instructions[index];
            let effect = &moves.moves[index].effect;
            let priority = match (op.source == op.target && !effect.placed, op.repeats) {
                (false, true) => Priority::Cycle,
                (true, _) => Priority::Idle,
                (false, false) => Priority::Exit,
            };
            // Where order does not matter, a nearest letter that no move reads is only in the way.
            let gap = &gaps[effect.left];
            let alone = !op.lookup.skips_nothing && !gap.split && !gap.classes.is_subset(&read);
            (priority, !op.lookup.skips_nothing, op.lookup, alone.then_some(op.class))
        };
        let mut order: Vec<_> =
            moves.nodes[node].moves.clone().map(MoveId::at).map(|at| (key(at), at)).collect();
        order.sort_unstable();

        let mut chunks = order.chunk_by(|one, other| one.0 == other.0).peekable();
        while let Some(chunk) = chunks.next() {
            meter.spend(1 + moves.classes / 32)?;
            meter.hold(4 * moves.classes + 128)?;
            let lookup = chunk[0].0.2;
            let picks = self.picks.len();
            let number = GroupId::at(self.groups.len());
            self.picks.resize(picks + moves.classes, MoveId::NONE);
            let mut others = Vec::new();
            for &(_, index) in chunk {
                let op = &mut self.instructions[index];
                op.group = number;
                let pick = &mut self.picks[picks + usize::from(op.class)];
                if *pick == MoveId::NONE {
                    *pick = index;
                    if !lookup.skips_nothing {
                        others.push(index);
                    }
                }
            }
            let mut sought = moves.classes as u16;
            if let [only] = others[..] {
                sought = self.instructions[only].class;
                others = Vec::new();
            }
            let next = if chunks.peek().is_some() {
                GroupId::at(number.index() + 1)
            } else {
                GroupId::NONE
            };
            self.groups.push(MoveGroup {
                lookup,
                sought,
                picks: picks as u32,
                next,
                others: others.into(),
            });
        }
        Ok(order.into_iter().map(|(_, index)| index).collect())
    }
}

/// Marks each border of the node whose pebble some move into the node has just placed.
fn just_placed_borders(moves: &ClassGraph, node: ClassNodeId) -> Vec<bool> {
    let mut just_placed = vec![false; moves.nodes[node].pebbles + 2];
    for effect in moves.nodes[node].entering.iter().map(|&index| &moves.moves[index].effect) {
        just_placed[effect.sides()[1]] |= effect.placed;
    }
    just_placed
}

/// Whether to look from the right when the letters do not say: next to the pebble that is moved
/// on or was just placed, or else on the side away from where the next move will look.
fn looks_backward(moves: &ClassGraph, step: &ClassMove, just_placed: &[bool]) -> bool {
    let effect = &step.effect;
    let end = moves.nodes[step.source].pebbles + 1;
    let pull = |border: usize| {
        let pebble = border != 0 && border != end;
        (pebble, pebble && !effect.kept.contains(&(border as u16)), pebble && just_placed[border])
    };
    if pull(effect.left) != pull(effect.right) {
        return pull(effect.right) > pull(effect.left);
    }
    let next = moves.leaving(effect.target);
    let new = effect.sides()[1];
    effect.placed && next.iter().take(16).all(|next| next.effect.right <= new)
}

fn compile(
    moves: &ClassGraph,
    readable: &Readable,
    step: &ClassMove,
    registers: &[Register],
    layouts: &mut [Option<Box<[Register]>>],
    just_placed: &[bool],
) -> Instruction {
    let effect = &step.effect;
    let any = moves.classes;
    let before = &readable.gaps[step.source];
    let after = &readable.gaps[effect.target];
    // Lists the classes in `held` that no later move can read in the target's gap `gap_after`.
    let lost = |held: &Bits, gap_after: usize| -> Vec<usize> {
        let mut lost = held.clone();
        lost.remove(&after[gap_after].classes);
        if after[gap_after].classes.is_empty() && !lost.is_empty() {
            return vec![any];
        }
        lost.iter().take(MoveTable::MAX_GUARDS).collect()
    };
    let mut guards = Vec::new();
    let mut inside = Bits::default();
    for (number, gap) in before.iter().enumerate() {
        if effect.gaps().contains(&number) {
            inside.add(&gap.classes);
        } else {
            let left = registers[number];
            let right = registers[number + 1];
            let absent = |class| Guard::Absent { class, left, right };
            guards.extend(lost(&gap.classes, effect.gap_after(number)).into_iter().map(absent));
        }
    }
    let mut beside = effect.sides().map(|side| lost(&inside, side));
    let strictness = |lost: &[usize]| (lost == [any], lost.contains(&step.class), !lost.is_empty());
    let left = strictness(&beside[0]);
    let right = strictness(&beside[1]);
    let backward =
        if left == right { looks_backward(moves, step, just_placed) } else { right > left };
    let (skips_nothing, nearest, _) = left.max(right);
    // A move that takes the nearest position satisfies these guards anyway.
    beside[usize::from(backward)].retain(|&class| class != any && class != step.class);
    for (lost, right) in beside.into_iter().zip([false, true]) {
        guards.extend(lost.into_iter().map(|class| Guard::Beside { class, right }));
    }
    guards.truncate(MoveTable::MAX_GUARDS);
    let (register, swaps) = allocate(step, registers, &mut layouts[effect.target.index()]);
    Instruction {
        source: step.source,
        target: effect.target,
        class: step.class as u16,
        lookup: Lookup {
            skips_nothing,
            backward,
            left: registers[effect.left],
            right: registers[effect.right],
        },
        register,
        swaps,
        guards: guards.into(),
        nearest_suffices: skips_nothing
            || nearest
            || !after[effect.sides()[0]].split && !effect.placed,
        no_alternative: false,
        repeats: readable.repeats(step),
        group: GroupId::NONE,
    }
}

/// The register for a move's position and the swaps after it. Fixes the target's layout if the
/// move is the first to get there.
fn allocate(
    step: &ClassMove,
    registers: &[Register],
    layout: &mut Option<Box<[Register]>>,
) -> (Register, Box<[(Register, Register)]>) {
    let effect = &step.effect;
    let free =
        |register: &Register| effect.kept.iter().all(|&at| registers[usize::from(at)] != *register);
    let wanted = layout.as_ref().filter(|_| effect.placed).map(|layout| layout[effect.sides()[1]]);
    let all = (Register::ENDS.len()..).map(Register::at);
    let register = wanted.into_iter().chain(all).find(free).unwrap_or_default();
    let mut now =
        [&Register::ENDS[..1], &effect.pebbles(registers, register), &Register::ENDS[1..]].concat();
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
    debug_assert_eq!(now[..], layout[..]);
    (register, swaps.into())
}
