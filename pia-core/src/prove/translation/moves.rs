//! The moves from a state: open the next layer, or read an event into a gap.
//!
//! Opening a layer moves every extent on by one time. A new event must satisfy the sentence, the
//! subject of each restriction that applies to it, and that of each task for which it is the last
//! chance. Each guess for it gives one move, which drops the tasks that it completes and adds its
//! obligations, witnesses and counterexamples. Every gap from the cursor on and every possible
//! class is tried, so every data word has its path.

use super::compile::LayerAutomaton;
use super::extent::{Cut, Extent, Gap};
use super::guesses::{Guess, Guesser, NewEvent};
use super::ids::{ClassId, Classes, FactId, IdSet, PredicateId, Predicates};
use super::predicates::FactKind;
use super::state::{Fact, LayerStatus, State};
use crate::automata::graph::{Edge, Label, NodeId, Read};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

pub(crate) struct Move {
    /// The class and the gap of the event; `None` opens the next layer.
    pub(crate) read: Option<(ClassId, Gap)>,
    /// The pebbles that the target has no use for, as ascending places among all pebbles, including
    /// the new one.
    pub(crate) lifted: Box<[u16]>,
}

impl Move {
    /// The move as an edge. It reads the letter that `choose` picks from its class.
    pub(crate) fn edge(&self, choose: impl FnOnce(ClassId) -> Letter, target: NodeId) -> Edge {
        Edge {
            read: self.read.map(|(class, gap)| Read { letter: choose(class), gap: gap.0 }),
            lifted: self.lifted.clone(),
            target,
            label: if self.read.is_some() { Label::None } else { Label::NextLayer },
        }
    }
}

/// Generates moves, and keeps its tables from one state to the next.
#[derive(Default)]
pub(crate) struct MoveGenerator {
    guesser: Guesser,
    /// The moves found so far from the current state.
    found: Vec<(Move, State)>,
    /// A buffer for the facts of the next target.
    facts: Vec<Fact>,
}

/// The moves from a state, with their targets.
pub(crate) struct Successors {
    pub(crate) found: Vec<(Move, State)>,
    /// Whether a greater breadth would find more.
    pub(crate) truncated: bool,
}

/// How many of a state's moves to look for.
#[derive(Clone, Copy)]
pub(crate) struct Breadth {
    /// The most guesses for each gap and class.
    pub(crate) width: usize,
    /// Whether to read only a few letters in each gap, and while tasks are open, only letters that
    /// could complete one.
    pub(crate) focused: bool,
}

impl Breadth {
    /// A focused search leaves a gap once it has found this many moves there.
    const FOCUSED_MOVES: usize = 16;

    pub(super) const ALL: Breadth = Breadth { width: usize::MAX, focused: false };
}

impl MoveGenerator {
    pub(crate) fn moves(
        &mut self,
        automaton: &LayerAutomaton,
        state: &State,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<Successors, GaveUp> {
        // The highest cut means "no pebble", so there is no room for more.
        if state.pebbles >= u16::MAX - 2 {
            meter.hold(usize::MAX)?;
        }
        self.found.clear();
        self.guesser.truncated = false;
        if automaton.layered
            && state.layer == LayerStatus::Used
            && automaton.layer_may_end(&state.dfa_states)
        {
            meter.spend(4 + state.facts.len() / 2)?;
            self.facts.clear();
            let aged = |fact: &Fact| Fact { extent: fact.extent.aged(), ..*fact };
            self.facts.extend(state.facts.iter().map(aged));
            let next = automaton.canonical_state(
                &self.facts,
                state.pebbles,
                Cut::START,
                LayerStatus::Fresh,
                &automaton.fresh_dfa_states(),
            );
            self.found.extend(next.map(|(next, lifted)| (Move { read: None, lifted }, next)));
        }
        meter.scope(|meter| {
            (state.cursor.gap_after().0..=state.pebbles)
                .map(Gap)
                .try_for_each(|gap| self.read(automaton, state, gap, breadth, meter))
        })?;
        Ok(Successors { found: std::mem::take(&mut self.found), truncated: self.guesser.truncated })
    }

    /// Adds to `found` the moves that read an event into this gap.
    fn read(
        &mut self,
        automaton: &LayerAutomaton,
        state: &State,
        gap: Gap,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(4 + state.facts.len())?;
        debug_assert!(gap >= state.cursor.gap_after());
        let cut = gap.new_cut();
        let cursor = if automaton.cursor { cut } else { Cut::START };
        let mut near = Predicates::default();
        let mut meeting = IdSet::default();
        let mut classes = automaton.forms.possible.clone();
        let mut mandatory = Vec::new();
        let mut facts = Vec::with_capacity(state.facts.len());
        for (place, fact) in state.facts.iter().enumerate() {
            let predicate = &automaton.predicates[fact.predicate];
            let extent = fact.extent.map_cuts(|old| old.making_room(gap)).beyond(cursor);
            facts.push(Fact { extent, ..*fact });
            let last_chance = predicate.kind == FactKind::Task && extent == Extent::NONE;
            if !fact.extent.meets(gap) {
                if last_chance {
                    return Ok(());
                }
                continue;
            }
            near.insert(fact.predicate);
            classes.remove(&predicate.bans);
            if predicate.kind == FactKind::Task {
                meeting.insert(FactId::at(place));
            }
            if predicate.kind == FactKind::Restriction || last_chance {
                mandatory.push(predicate.subject);
            }
        }
        let Breadth { width, focused } = breadth;
        if focused && !automaton.of_kind(&facts, FactKind::Task).is_empty() {
            let mut helpful = Classes::default();
            meeting
                .iter()
                .for_each(|place| helpful.add(automaton.able(facts[place.index()].predicate)));
            self.guesser.truncated |= !classes.is_subset(&helpful);
            classes.keep(&helpful);
        }
        let forgotten = if state.layer == LayerStatus::Start {
            mandatory.extend(&automaton.forms.once);
            Predicates::default()
        } else {
            automaton.transient.without(&automaton.consulted(&facts))
        };
        // A witness or counterexample adds nothing where the predicate already reaches.
        let matters = |&predicate: &PredicateId| {
            let place = facts.binary_search_by_key(&predicate, |fact| fact.predicate);
            let extent = automaton.predicates[predicate].reach.at(cut);
            !forgotten.contains(predicate)
                && !place.is_ok_and(|i| extent.is_within(facts[i].extent))
        };
        let shared = mandatory.len();
        let mut useful = Vec::new();
        let mut served = Vec::new();
        let mut observed = Vec::new();
        let mut dfa_states = Vec::new();
        let enough = self.found.len() + Breadth::FOCUSED_MOVES;
        for class in classes.iter() {
            if focused && self.found.len() >= enough {
                self.guesser.truncated = true;
                break;
            }
            let effects = &automaton.effects[class];
            meter.spend(
                2 + effects.conditional.len() + (meeting.len() + state.dfa_states.len()) / 8,
            )?;
            if !automaton.advance(&state.dfa_states, class, &mut dfa_states) {
                continue;
            }
            mandatory.truncate(shared);
            mandatory.extend(&effects.always);
            let predicate_of = |place: FactId| facts[place.index()].predicate;
            served.clear();
            served.extend(
                meeting.iter().filter(|&i| automaton.able(predicate_of(i)).contains(class)),
            );
            observed.clear();
            observed.extend(effects.conditional.iter().copied().filter(matters));
            let predicates =
                served.iter().map(|&place| predicate_of(place)).chain(observed.clone());
            useful.clear();
            useful.extend(predicates.map(|predicate| automaton.predicates[predicate].subject));
            let near = &near;
            let meeting = &meeting;
            let dfa_states = &dfa_states;
            let event =
                NewEvent { automaton, facts: &facts, near, meeting, cut, class, dfa_states, width };
            for guess in
                meter.scope(|meter| self.guesser.guesses(&event, &mandatory, &useful, meter))?
            {
                self.list_facts_after(&event, &guess, &served, &observed);
                meter.spend(8 + self.facts.len() / 2)?;
                let next = automaton.canonical_state(
                    &self.facts,
                    state.pebbles + 1,
                    cursor,
                    LayerStatus::Used,
                    dfa_states,
                );
                if let Some((next, lifted)) = next {
                    meter.hold(64 + next.bytes())?;
                    self.found.push((Move { read: Some((class, gap)), lifted }, next));
                }
            }
        }
        Ok(())
    }

    /// Fills `self.facts` with the facts after a guess. The guess's useful properties were the
    /// subjects of the tasks at the places `served`, and then those of the `observed` predicates.
    fn list_facts_after(
        &mut self,
        event: &NewEvent,
        guess: &Guess,
        served: &[FactId],
        observed: &[PredicateId],
    ) {
        let automaton = event.automaton;
        let facts = &mut self.facts;
        facts.clear();
        facts.extend(event.facts);
        for (index, &place) in served.iter().enumerate().rev() {
            if guess.satisfied.contains(index) {
                debug_assert!(automaton.kind(facts[place.index()].predicate) == FactKind::Task);
                facts.remove(place.index());
            }
        }
        let marking = observed.iter().zip(served.len()..).filter_map(|(predicate, index)| {
            let witness = automaton.predicates[*predicate].kind == FactKind::Witness;
            (guess.satisfied.contains(index) == witness).then_some(predicate)
        });
        let records = marking.chain(&automaton.effects[event.class].certain);
        let records = records.map(|&predicate| (predicate, automaton.predicates[predicate].reach));
        let obligations =
            guess.obligations.iter().map(|obligation| &automaton.obligations[obligation]);
        let new =
            obligations.map(|obligation| (obligation.predicate, obligation.reach)).chain(records);
        facts.extend(new.map(|(predicate, reach)| Fact { predicate, extent: reach.at(event.cut) }));
        // The stable sort merges the runs that are in order already.
        facts.sort_by_key(|fact| fact.predicate);
    }
}
