//! What a monitor keeps and tests for one formula.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::base::bits::Bits;
use crate::check::keys::{self, Atom, Join};
use crate::model::matcher::Matcher;
use crate::model::term::Term;

/// A gate or its negation: a property that is known when its event arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Literal {
    pub(super) gate: usize,
    pub(super) truth: bool,
}

impl Literal {
    pub(super) fn negated(self) -> Literal {
        Literal { truth: !self.truth, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Letters(Bits),
    /// The event's history matches this matcher.
    Matches(usize),
    /// This lookback has an earlier member.
    Sees(usize),
    /// This input is true.
    Input(usize),
    And(Box<[Literal]>),
}

/// A property that needs more of an event than its letter and its value. It is worked out before
/// the event's transition is looked up, which finds it in an extreme that is filled if it is true.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub(super) source: Source,
    pub(super) extreme: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// The atom with this index holds.
    Atom(usize),
    /// The joined lookback with this index has a member that the event sees.
    Sees(usize),
}

/// Remembers the earlier members, for events that look for them by several keys.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct JoinedLookback {
    pub(super) join: Arc<Join>,
    pub(super) member: Literal,
}

/// Remembers the events that still need an answer, which must fit them by several keys.
#[derive(Clone, Debug)]
pub(super) struct JoinedObligation {
    pub(super) check: usize,
    /// How the keys of an answer compare with those of the event that asks. It has a hardest member.
    pub(super) join: Arc<Join>,
    pub(super) asks: Literal,
    pub(super) answers: Literal,
}

/// Where the value of an earlier event lies, as seen from one that arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    Any,
    Below,
    UpTo,
    Same,
    From,
    Above,
}

impl Scope {
    /// Whether it admits a lower value, the same, and a higher one.
    pub(super) fn layers(self) -> [bool; 3] {
        match self {
            Scope::Any => [true, true, true],
            Scope::Below => [true, false, false],
            Scope::UpTo => [true, true, false],
            Scope::Same => [false, true, false],
            Scope::From => [false, true, true],
            Scope::Above => [false, false, true],
        }
    }

    /// The reverse of [`Scope::layers`]. No scope is empty, or has all values but the same.
    pub(super) fn of_layers(layers: [bool; 3]) -> Option<Scope> {
        use Scope::{Above, Any, Below, From, Same, UpTo};
        [Any, Below, UpTo, Same, From, Above].into_iter().find(|scope| scope.layers() == layers)
    }

    pub(super) fn admits(self, earlier: Ordering) -> bool {
        self.layers()[(earlier as i8 + 1) as usize]
    }

    /// `Less` if a lower value is inside whenever a higher one is, and `Greater` for the converse.
    pub(super) fn inward(self) -> Option<Ordering> {
        match self {
            Scope::Below | Scope::UpTo => Some(Ordering::Less),
            Scope::From | Scope::Above => Some(Ordering::Greater),
            Scope::Any | Scope::Same => None,
        }
    }
}

/// Where one earlier event is remembered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    /// There is such a cell for each value.
    Flag(usize),
    /// There is one such cell for the whole trace. It has the least or the greatest candidate.
    Extreme(usize),
}

/// Remembers the earlier member that an arriving event is likeliest to see.
#[derive(Clone, Debug)]
pub(super) struct Lookback {
    pub(super) scope: Scope,
    pub(super) member: Literal,
    pub(super) cell: Cell,
}

/// Remembers the event that is hardest to answer, among those that still need an answer.
#[derive(Clone, Debug)]
pub(super) struct Obligation {
    pub(super) check: usize,
    /// Where the event that asks lies as seen from its answer.
    pub(super) scope: Scope,
    pub(super) asks: Literal,
    pub(super) answers: Literal,
    pub(super) cell: Cell,
    /// Only an obligation with [`Scope::Same`] can have this.
    pub(super) global: Option<GlobalAnswer>,
    /// Whether the rule asks this of the trace, and not of each event.
    pub(super) of_trace: bool,
}

/// An event that answers for every value, such as a shutdown.
#[derive(Clone, Copy, Debug)]
pub(super) struct GlobalAnswer {
    pub(super) answers: Literal,
    /// A flag that is never raised. Its place holds the position of the latest event that asked.
    pub(super) asked_at: usize,
    /// The extreme for an event that a reset has left no other answer.
    pub(super) after_reset: usize,
}

/// A sentence whose truth follows at the end from that of its quantified parts.
#[derive(Clone, Debug)]
pub(super) struct Combination {
    pub(super) rule: usize,
    pub(super) term: Term,
    /// The quantified parts, each with its check and with its truth if that check passes.
    pub(super) parts: Vec<(Term, usize, bool)>,
}

/// What a check needs of each value before the trace may end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Requirement {
    /// The value matches this matcher.
    Lifecycle(usize),
    /// The value has met this obligation.
    Obligation(usize),
}

/// A *check* is a sentence that is judged by itself. The first are the rules, and the others the
/// parts of combinations, whose breaches are not reported.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub(super) checks: usize,
    /// Each gate comes after its parts.
    pub(super) gates: Vec<Gate>,
    pub(super) matchers: Vec<Arc<Matcher>>,
    pub(super) lookbacks: Vec<Lookback>,
    pub(super) obligations: Vec<Obligation>,
    /// A check, and what it needs of every event.
    pub(super) conditions: Vec<(usize, Literal)>,
    /// A check, and the matcher that it needs every value to match.
    pub(super) lifecycles: Vec<(usize, usize)>,
    pub(super) inputs: Vec<Input>,
    pub(super) atoms: Vec<Atom>,
    /// A check, and the atom for a pattern that it needs every slice to match.
    pub(super) slicings: Vec<(usize, usize)>,
    pub(super) joined_lookbacks: Vec<JoinedLookback>,
    pub(super) joined_obligations: Vec<JoinedObligation>,
    pub(super) flags: usize,
    /// For each extreme, whether its value matters.
    pub(super) extremes: Vec<bool>,
    pub(super) combinations: Vec<Combination>,
    /// The rules that need the whole trace, ascending.
    pub(super) kept: Vec<usize>,
}

impl Plan {
    /// For each letter, the inputs that anything can depend on.
    pub(super) fn inputs_by_letter(&self, letters: usize) -> Vec<Vec<usize>> {
        let gates = self.gates.iter().map(|gate| match gate {
            Gate::Letters(set) => keys::Gate::Letters(set),
            Gate::And(parts) => keys::Gate::And(parts.iter().map(|p| (p.gate, p.truth)).collect()),
            _ => keys::Gate::Input,
        });
        let mut roots: Vec<Literal> = self.conditions.iter().map(|condition| condition.1).collect();
        roots.extend(self.lookbacks.iter().map(|lookback| lookback.member));
        roots.extend(self.joined_lookbacks.iter().map(|lookback| lookback.member));
        roots.extend(self.joined_obligations.iter().flat_map(|it| [it.asks, it.answers]));
        for obligation in &self.obligations {
            roots.extend([obligation.asks, obligation.answers]);
            roots.extend(obligation.global.map(|global| global.answers));
        }
        let gates: Vec<keys::Gate> = gates.collect();
        let relevant = keys::relevant_letters(&gates, roots.iter().map(|root| root.gate), letters);
        let mut by_letter = vec![Vec::new(); letters];
        for (gate, letters) in self.gates.iter().zip(relevant) {
            if let &Gate::Input(input) = gate {
                letters.iter().for_each(|letter| by_letter[letter].push(input));
            }
        }
        by_letter
    }

    /// The requirements of each check.
    pub(super) fn requirements(&self) -> Vec<Vec<Requirement>> {
        let mut requirements = vec![Vec::new(); self.checks];
        for &(check, matcher) in &self.lifecycles {
            requirements[check].push(Requirement::Lifecycle(matcher));
        }
        for (index, obligation) in self.obligations.iter().enumerate() {
            requirements[obligation.check].push(Requirement::Obligation(index));
        }
        requirements
    }

    pub(super) fn new_cell(&mut self, scope: Scope) -> Cell {
        if scope == Scope::Same {
            Cell::Flag(self.new_flag())
        } else {
            Cell::Extreme(self.new_extreme(scope))
        }
    }

    pub(super) fn new_flag(&mut self) -> usize {
        self.flags += 1;
        self.flags - 1
    }

    pub(super) fn new_extreme(&mut self, scope: Scope) -> usize {
        self.extremes.push(scope != Scope::Any);
        self.extremes.len() - 1
    }

    /// The letters that an event with the property may have, if they are plain to see, and whether
    /// that is all there is to it.
    pub(super) fn letters_of(&self, literal: Literal, letters: usize) -> (Bits, bool) {
        let all = Bits::below(letters);
        let plain = |literal: Literal| match &self.gates[literal.gate] {
            Gate::Letters(set) => Some(if literal.truth { set.clone() } else { all.without(set) }),
            _ => None,
        };
        match &self.gates[literal.gate] {
            Gate::And(parts) if literal.truth => {
                (parts.iter().find_map(|&part| plain(part)).unwrap_or_else(|| all.clone()), false)
            }
            _ => plain(literal).map_or_else(|| (all.clone(), false), |set| (set, true)),
        }
    }
}
