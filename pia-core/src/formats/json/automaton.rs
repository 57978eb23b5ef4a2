//! Stored automata and runs.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::error::Error;
use super::extended::Extended;
use super::header::{Kind, StoredAlphabet, StoredLists, StoredRole, Version, stored_lists};
use crate::api::automaton::Automaton;
use crate::base::budget::{Budget, GaveUp};
use crate::model::definition::{Definition, Move, Pebble, State, Transition};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
pub(super) struct StoredAutomaton {
    version: Version,
    kind: Kind,
    pub(super) name: Option<String>,
    alphabet: StoredAlphabet,
    states: Vec<String>,
    pebbles: Vec<String>,
    start: u32,
    accepting: Vec<u32>,
    transitions: Vec<StoredTransition>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    roles: Option<Vec<StoredRole>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    keys: Option<StoredLists>,
}

impl Extended for StoredAutomaton {
    const NAME: &str = "StoredAutomaton";
    const FIELDS: &[&str] = &[
        "version",
        "kind",
        "name",
        "alphabet",
        "states",
        "pebbles",
        "start",
        "accepting",
        "transitions",
        "roles",
        "keys",
    ];
    const FIELD_COUNTS: [usize; 3] = [9, 10, 11];
    const EXPECTING: &str = "an automaton";
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a transition")]
struct StoredTransition {
    from: u32,
    to: u32,
    r#move: Option<StoredMove>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a move")]
struct StoredMove {
    pebble: u16,
    letter: u16,
    left: Option<u16>,
    right: Option<u16>,
}

impl StoredAutomaton {
    pub(super) fn new(
        name: Option<&str>,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<StoredAutomaton, GaveUp> {
        let definition = automaton.written_definition(budget)?;
        let stored = |transition: &Transition| StoredTransition {
            from: transition.from.0,
            to: transition.to.0,
            r#move: transition.action.map(|action| StoredMove {
                pebble: action.pebble.0,
                letter: action.letter.0,
                left: action.left.map(|bound| bound.0),
                right: action.right.map(|bound| bound.0),
            }),
        };
        let accepting = definition.states().filter(|&state| definition.is_accepting(state));
        let roles = &automaton.alphabet().roles;
        let version = Version::needed(!roles.all_keyed(), roles.has_lists());
        Ok(StoredAutomaton {
            version,
            kind: Kind::Automaton,
            name: name.map(String::from),
            alphabet: StoredAlphabet::new(automaton.alphabet()),
            states: definition.state_names.clone(),
            pebbles: definition.pebble_names.clone(),
            start: definition.start.0,
            accepting: accepting.map(|state| state.0).collect(),
            transitions: definition.transitions.iter().map(stored).collect(),
            roles: (version >= Version::LIFECYCLES).then(|| StoredRole::all(automaton.alphabet())),
            keys: (version >= Version::KEYS).then(|| stored_lists(automaton.alphabet())),
        })
    }

    pub(super) fn checked(self) -> Result<Automaton, Error> {
        self.kind.require(Kind::Automaton)?;
        let alphabet = self.alphabet.checked(self.roles, self.keys)?;
        let mut accepting = vec![false; self.states.len()];
        for state in self.accepting {
            let unknown = || Error(format!("the accepting state {state} does not exist"));
            *accepting.get_mut(state as usize).ok_or_else(unknown)? = true;
        }
        let transition = |stored: StoredTransition| Transition {
            from: State(stored.from),
            to: State(stored.to),
            action: stored.r#move.map(|action| Move {
                pebble: Pebble(action.pebble),
                letter: Letter(action.letter),
                left: action.left.map(Pebble),
                right: action.right.map(Pebble),
            }),
        };
        let definition = Definition {
            state_names: self.states,
            pebble_names: self.pebbles,
            start: State(self.start),
            accepting,
            transitions: self.transitions.into_iter().map(transition).collect(),
        };
        definition.check(alphabet.len())?;
        Ok(Automaton::plain(&alphabet, definition))
    }
}

/// An automaton that is generated on demand is written out first, within the default [`Budget`].
impl<L> Serialize for Automaton<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredAutomaton::new(None, &self.untyped(), &Budget::default());
        stored.map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Automaton {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Automaton, D::Error> {
        StoredAutomaton::read(deserializer)?.checked().map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a run")]
struct StoredRun {
    version: Version,
    kind: Kind,
    steps: Vec<StoredStep>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step")]
struct StoredStep {
    transition: Option<u32>,
    position: Option<u32>,
}

impl Serialize for Run {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = |step: &Step| StoredStep {
            transition: step.transition().map(|place| place as u32),
            position: step.position().map(|position| position as u32),
        };
        let steps = self.steps().iter().map(stored).collect();
        StoredRun { version: Version::FIRST, kind: Kind::Run, steps }.serialize(serializer)
    }
}

/// Whether the steps fit an automaton and a word is for [`Automaton::check_run`] to say.
impl<'de> Deserialize<'de> for Run {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Run, D::Error> {
        let stored = StoredRun::deserialize(deserializer)?;
        stored.kind.require(Kind::Run).map_err(de::Error::custom)?;
        let wide = |number: Option<u32>| number.map(|number| number as usize);
        let step = |step: StoredStep| Step::new(wide(step.transition), wide(step.position));
        Ok(Run::from(stored.steps.into_iter().map(step).collect::<Vec<_>>()))
    }
}
