//! Refutes rules on a few events that every model would have to have.
//!
//! It starts from one event of a supposed model. A SAT solver picks letters, orders and the truths
//! of subformulas so that all that is said of *every* event holds among those it has. Where a pick
//! needs *some* event that is not there, a later event becomes its witness: one that the pick
//! leaves idle, or a new one. Each event serves the first of its needs that arises, and two may be
//! one. So a model always gives a solution, and if there is none, there is no model of any length.
//! Patterns are left out, which only allows more.
//!
//! This finds the short proofs that need many rules at once, where the layer automaton has too many
//! states.
//!
//! # Example
//!
//! "There is an `A`", "each `A` has a `B` with a lower value", "no `B` is below an `A`". The first
//! pick needs an `A`, and the next a lower `B` for it. Then the third rule leaves no pick.

use std::collections::VecDeque;
use std::task::Poll;

use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::Circuit;
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Form, Normal, Unary};
use crate::model::regions::Regions;
use crate::model::term::Rules;
use crate::prove::translation::Wanted;

/// The literals which say that one event is left of another, in a lower layer, and in the layer
/// just below.
#[derive(Clone, Copy)]
struct Pair {
    left: Lit,
    below: Lit,
    just_below: Lit,
}

/// If `arises` is true, `witness` has the property `part` and lies in these regions of `event`.
#[derive(Clone, Copy)]
struct Assignment {
    arises: Lit,
    event: usize,
    regions: Regions,
    part: Unary,
    witness: usize,
}

/// -1 if the regions are all on the left, 1 if they are all on the right, and else 0.
fn side_bias(regions: Regions) -> i32 {
    [-1, 1]
        .into_iter()
        .filter(|&side| regions.iter().any(|region| region.0 == side))
        .map(i32::from)
        .sum()
}

pub(super) struct Witnesses {
    circuit: Circuit,
    normal: Normal,
    /// The properties that matter, each after its parts.
    properties: Vec<Unary>,
    /// Pairs of a rule's switch and a property that the rule asks of every event.
    always: Vec<(Lit, Unary)>,
    /// Pairs of a rule's switch and a property that the rule asks of the first event.
    once: Vec<(Lit, Unary)>,
    /// The switch of each rule: a literal that is assumed true when a question has that rule.
    switches: FxHashMap<Wanted, Lit>,
    /// `letters[e][l]` says that event `e` has letter `l`.
    letters: Vec<Vec<Lit>>,
    /// `pairs[d][e]` says how event `d` lies relative to event `e`.
    pairs: Vec<Vec<Pair>>,
    /// `holds[e][p]` says that event `e` has property `p`.
    holds: Vec<FxHashMap<Unary, Lit>>,
    /// `busy[e]` says that event `e` is the witness for some need of an earlier one.
    busy: Vec<Lit>,
    assignments: Vec<Assignment>,
    /// The sum of the [`side_bias`] of all needs. It picks the outer side for needs that have none.
    side_bias: i32,
}

impl Witnesses {
    /// The most events in the circuit. Their orders take the cube of this many clauses.
    const MOST_EVENTS: usize = 32;
    /// The most conflicts of the SAT solver in one turn.
    const CONFLICTS: u64 = 200;

    /// The normal form is worked out without a limit, so it must be known not to explode.
    pub(super) fn new(
        rules: &Rules,
        wanted: &[Wanted],
        background: bool,
        meter: &mut Meter,
    ) -> Result<Witnesses, GaveUp> {
        let mut circuit = Circuit::new();
        let mut normal = Normal::new(rules.letters);
        let background = normal.sentence(rules, [], background, meter)?;
        let mut always: Vec<_> =
            background.always.into_iter().map(|property| (circuit.truth, property)).collect();
        let mut once = Vec::new();
        let mut switches = FxHashMap::default();
        for &(rule, truth) in wanted {
            let switch = circuit.input();
            let sentence = normal.sentence(rules, [(rules.roots[rule], truth)], false, meter)?;
            always.extend(sentence.always.into_iter().map(|property| (switch, property)));
            once.extend(sentence.once.into_iter().map(|property| (switch, property)));
            switches.insert((rule, truth), switch);
        }
        let properties = normal.below(always.iter().chain(&once).map(|&(_, property)| property));
        let biases = properties.iter().map(|&property| match *normal.form(property) {
            Form::Some(regions, _) => side_bias(regions),
            _ => 0,
        });
        let side_bias = biases.sum();
        let mut witnesses = Witnesses {
            circuit,
            normal,
            properties,
            always,
            once,
            switches,
            letters: Vec::new(),
            pairs: Vec::new(),
            holds: Vec::new(),
            busy: Vec::new(),
            assignments: Vec::new(),
            side_bias,
        };
        witnesses.add_event(meter)?;
        for &(switch, property) in &witnesses.once {
            witnesses.circuit.clause([!switch, witnesses.holds[0][&property]]);
        }
        Ok(witnesses)
    }

    /// Whether it can be asked about these rules.
    pub(super) fn knows(&self, wanted: &[Wanted]) -> bool {
        wanted.iter().all(|rule| self.switches.contains_key(rule))
    }

    pub(super) fn is_full(&self) -> bool {
        self.busy.len() == Self::MOST_EVENTS
    }

    pub(super) fn bytes(&self) -> usize {
        self.circuit.bytes + self.normal.bytes()
    }

    /// Ends with rules that have no model, or with `None` if it cannot go on.
    pub(super) fn step(
        &mut self,
        wanted: &[Wanted],
        meter: &mut Meter,
    ) -> Result<Poll<Option<Vec<Wanted>>>, GaveUp> {
        let switches: Vec<Lit> = wanted.iter().map(|rule| self.switches[rule]).collect();
        match self.circuit.solve(&switches, Self::CONFLICTS, meter)? {
            None => return Ok(Poll::Pending),
            Some(true) => {}
            Some(false) => {
                let needed =
                    wanted.iter().filter(|&rule| self.circuit.was_needed(self.switches[rule]));
                return Ok(Poll::Ready(Some(needed.copied().collect())));
            }
        }
        let Some((event, need)) = self.missing(&switches, meter)? else {
            return Ok(Poll::Ready(None));
        };
        let &Form::Some(regions, part) = self.normal.form(need) else {
            unreachable!("only those need events")
        };
        let is_true = |literal: &Lit| self.circuit.is_true(*literal);
        let letter = self.letters[event].iter().copied().find(is_true);
        let witness = match (event + 1..self.busy.len()).find(|&other| !is_true(&self.busy[other]))
        {
            Some(idle) => idle,
            None => self.add_event(meter)?,
        };
        let needs = self.circuit.and(letter.into_iter().chain([self.holds[event][&need]]));
        let arises = self.circuit.and([needs, !self.busy[witness]]);
        self.busy[witness] = self.circuit.or([self.busy[witness], needs]);
        let lies = self.lies(event, regions, witness);
        self.circuit.clause([!arises, lies]);
        self.circuit.clause([!arises, self.holds[witness][&part]]);
        let assignment = Assignment { arises, event, regions, part, witness };
        (0..self.holds.len()).for_each(|other| self.keep_outermost(assignment, other));
        self.assignments.push(assignment);
        Ok(if self.is_full() { Poll::Ready(None) } else { Poll::Pending })
    }

    /// A finite word has an outermost witness, and that is the one that is meant. So needs that
    /// lead ever further to one side end in a contradiction.
    fn keep_outermost(&mut self, assignment: Assignment, other: usize) {
        let Assignment { arises, event, regions, part, witness } = assignment;
        let bias = match side_bias(regions) {
            0 => self.side_bias,
            own => own,
        };
        let beyond = if bias > 0 {
            self.pairs[witness][other].left
        } else {
            self.pairs[other][witness].left
        };
        let lies = self.lies(event, regions, other);
        self.circuit.clause([!arises, !lies, !self.holds[other][&part], !beyond]);
    }

    /// The first need without a witness, among those that the solution rests on.
    fn missing(
        &mut self,
        switches: &[Lit],
        meter: &mut Meter,
    ) -> Result<Option<(usize, Unary)>, GaveUp> {
        let is_on =
            |rule: &&(Lit, Unary)| rule.0 == self.circuit.truth || switches.contains(&rule.0);
        let always: Vec<Unary> = self.always.iter().filter(is_on).map(|rule| rule.1).collect();
        let mut todo: VecDeque<_> =
            self.once.iter().filter(is_on).map(|rule| (0, rule.1)).collect();
        let mut reached = Vec::new();
        let mut seen = FxHashSet::default();
        let mut reach = Some(0);
        loop {
            if let Some(event) = reach.take().filter(|event| !reached.contains(event)) {
                reached.push(event);
                todo.extend(always.iter().map(|&property| (event, property)));
                // What is said of every event now speaks of this one too.
                todo.extend(
                    seen.iter()
                        .copied()
                        .filter(|&(_, all)| matches!(self.normal.form(all), Form::All(..))),
                );
                seen.retain(|&(_, all)| !matches!(self.normal.form(all), Form::All(..)));
            }
            let Some((event, property)) = todo.pop_front() else { return Ok(None) };
            meter.spend(1)?;
            if !seen.insert((event, property)) {
                continue;
            }
            let has =
                |event: usize, property: Unary| self.circuit.is_true(self.holds[event][&property]);
            match *self.normal.form(property) {
                Form::Letters(_) | Form::History(..) | Form::Atom(..) | Form::Joined { .. } => {}
                Form::And(ref parts) => {
                    parts.iter().for_each(|&part| todo.push_front((event, part)))
                }
                Form::Or(ref parts) => {
                    let true_part = parts
                        .iter()
                        .filter(|&&part| has(event, part))
                        .min_by_key(|&&part| !matches!(self.normal.form(part), Form::Letters(_)));
                    true_part.into_iter().for_each(|&part| todo.push_front((event, part)));
                }
                Form::All(regions, part) => {
                    let inside =
                        reached.iter().filter(|&&other| regions.meets(self.region(event, other)));
                    todo.extend(inside.map(|&other| (other, part)));
                }
                Form::Some(regions, part) => {
                    let serves = |&other: &usize| {
                        regions.meets(self.region(event, other)) && has(other, part)
                    };
                    reach = reached.iter().copied().chain(0..self.holds.len()).find(serves);
                    let Some(witness) = reach else { return Ok(Some((event, property))) };
                    todo.push_back((witness, part));
                }
            }
        }
    }

    /// Where the solution has `other`, as seen from `event`.
    fn region(&self, event: usize, other: usize) -> Regions {
        let way = |pair: Pair| {
            let [left, below, just_below] = [pair.left, pair.below, pair.just_below]
                .map(|literal| i8::from(self.circuit.is_true(literal)));
            (left, 2 * below - just_below)
        };
        let (right, above) = way(self.pairs[event][other]);
        let (left, below) = way(self.pairs[other][event]);
        Regions::single(right - left, above - below)
    }

    /// The literal which says that `other` lies in the regions, as seen from `event`.
    fn lies(&mut self, event: usize, regions: Regions, other: usize) -> Lit {
        let circuit = &mut self.circuit;
        let (forth, back) = (self.pairs[event][other], self.pairs[other][event]);
        let sides = [(-1, back.left), (1, forth.left)].map(|(side, is_side)| {
            let mut beyond =
                |way: i8, pair: Pair| match (regions.has(side, way), regions.has(side, 2 * way)) {
                    (true, true) => pair.below,
                    (true, false) => pair.just_below,
                    (false, true) => circuit.and([pair.below, !pair.just_below]),
                    (false, false) => !circuit.truth,
                };
            let layers = [beyond(-1, back), beyond(1, forth)];
            let is_layer = if regions.has(side, 0) {
                let outside =
                    [circuit.and([back.below, !layers[0]]), circuit.and([forth.below, !layers[1]])];
                !circuit.or(outside)
            } else {
                circuit.or(layers)
            };
            circuit.and([is_side, is_layer])
        });
        circuit.or(sides)
    }

    fn add_event(&mut self, meter: &mut Meter) -> Result<usize, GaveUp> {
        let new = self.holds.len();
        let circuit = &mut self.circuit;
        let from = circuit.order_encoding(self.normal.all_letters().len());
        self.letters.push(from.windows(2).map(|pair| circuit.and([pair[0], !pair[1]])).collect());
        self.relate(new);
        let mut holds = FxHashMap::default();
        for &property in &self.properties {
            let circuit = &mut self.circuit;
            let literal = match self.normal.form(property) {
                Form::Letters(set) => {
                    circuit.or(set.iter().map(|letter| self.letters[new][letter]))
                }
                Form::And(parts) => circuit.and(parts.iter().map(|part| holds[part])),
                Form::Or(parts) => circuit.or(parts.iter().map(|part| holds[part])),
                _ => holds
                    .get(&property.negated())
                    .map_or_else(|| circuit.input(), |&other: &Lit| !other),
            };
            holds.insert(property, literal);
        }
        self.always
            .iter()
            .for_each(|(switch, property)| self.circuit.clause([!*switch, holds[property]]));
        self.holds.push(holds);
        self.busy.push(!self.circuit.truth);
        for index in 0..self.properties.len() {
            let property = self.properties[index];
            let &Form::All(regions, part) = self.normal.form(property) else { continue };
            for (event, other) in (0..new).flat_map(|old| [(old, new), (new, old)]) {
                let lies = self.lies(event, regions, other);
                self.circuit.clause([
                    !self.holds[event][&property],
                    !lies,
                    self.holds[other][&part],
                ]);
            }
            self.circuit.pay(meter)?;
        }
        (0..self.assignments.len())
            .for_each(|assignment| self.keep_outermost(self.assignments[assignment], new));
        Ok(new)
    }

    /// Puts the new event into both orders. One at the same position is the same event.
    fn relate(&mut self, new: usize) {
        let circuit = &mut self.circuit;
        let never = !circuit.truth;
        let mut pair =
            || Pair { left: circuit.input(), below: circuit.input(), just_below: circuit.input() };
        self.pairs.iter_mut().for_each(|row| row.push(pair()));
        let itself = Pair { left: never, below: never, just_below: never };
        self.pairs.push((0..new).map(|_| pair()).chain([itself]).collect());
        let pairs = &self.pairs;
        for old in 0..new {
            let (forth, back) = (pairs[old][new], pairs[new][old]);
            circuit.clause([!forth.left, !back.left]);
            circuit.clause([!forth.below, !back.below]);
            for pair in [forth, back] {
                circuit.clause([!pair.just_below, pair.below]);
                circuit.clause([forth.left, back.left, !pair.below]);
            }
            for (&theirs, &ours) in self.letters[old].iter().zip(&self.letters[new]) {
                circuit.clause([forth.left, back.left, !theirs, ours]);
            }
            for other in (0..new).filter(|&other| other != old) {
                for [a, b, c] in [[new, old, other], [old, new, other], [old, other, new]] {
                    let (ab, bc, ac) = (pairs[a][b], pairs[b][c], pairs[a][c]);
                    circuit.clause([!ac.left, ab.left, bc.left]);
                    circuit.clause([!ac.below, ab.below, bc.below]);
                    circuit.clause([!ac.just_below, !ab.below, !bc.below]);
                    circuit.clause([!ac.just_below, !ab.below, pairs[c][b].below, ab.just_below]);
                    circuit.clause([!ac.just_below, !bc.below, pairs[b][a].below, bc.just_below]);
                }
            }
        }
    }
}
