//! The text that describes a goal to the user.

use std::fmt;

use rustc_hash::FxHashMap;

use super::list::{GoalId, Goals, Pattern};
use crate::base::wording::shortened;
use crate::model::matcher::DfaState;
use crate::model::past::Past;
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::keys::KeyId;

/// A longer premise is cut off at about this many bytes.
const MAX_TEXT: usize = 200;

/// The most letters of a history that are named.
const MAX_HISTORY: usize = 12;

/// A transition of a pattern, or a premise of a rule.
///
/// It prints as `after Connect, Auth: Close`, as `in state ready: Close` for a machine, as
/// `set held, after Lock: Unlock` for a set, or as `premise: exists|x| Read(x)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    rule: String,
    text: String,
}

impl Goal {
    /// The name of the rule that has it.
    pub fn rule(&self) -> &str {
        &self.rule
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Goals {
    pub(super) fn goal(&self, rule: usize, id: GoalId) -> Goal {
        let mut text = String::new();
        match id {
            GoalId::Premise(premise) => {
                text += "premise: ";
                self.write(self.premises.roots[premise], &mut text);
            }
            GoalId::Transition(pattern, from, letter) => {
                let own = &self.by_rule[rule].patterns;
                let Pattern { matcher, slicing, set, .. } = &self.patterns[pattern];
                if let Some(set) = set {
                    text += &format!("set {}, ", shortened(set));
                } else if own.len() > 1 {
                    text += &match slicing {
                        Some(slicing) if slicing.keys.is_empty() => "trace ".to_owned(),
                        Some(slicing) => {
                            format!("each {} ", slicing.keys_text(&self.premises.roles))
                        }
                        None => String::new(),
                    };
                    text += &match &matcher.text {
                        Some(written) => format!("\"{}\", ", shortened(written)),
                        None => format!("pattern {}, ", own.partition_point(|&p| p <= pattern)),
                    };
                }
                let letter = shortened(self.formula.alphabet().name_at(letter));
                let pattern = &self.patterns[pattern];
                let states = pattern.descriptions.get_or_init(|| self.descriptions(pattern));
                text += &format!("{}: {letter}", states[from.index()]);
            }
        }
        Goal { rule: self.formula.rules.names[rule].clone(), text }
    }

    /// Describes each state by its name, or by a shortest history if it has none. Where live states
    /// would read alike, they get the history too, and if that does not suffice, a number.
    fn descriptions(&self, pattern: &Pattern) -> Vec<String> {
        let matcher = &pattern.matcher;
        let name = |state: DfaState| matcher.state_names.get(state.index()).map(|n| shortened(n));
        let live = || matcher.states().filter(|&state| !matcher.is_dead(state));
        let mut namesakes = FxHashMap::<String, usize>::default();
        for name in live().filter_map(name) {
            *namesakes.entry(name).or_default() += 1;
        }
        let mut descriptions = vec![String::new(); matcher.states().len()];
        let mut repeats = FxHashMap::<String, usize>::default();
        for state in live() {
            let text = match name(state) {
                Some(name) if namesakes[&name] == 1 => format!("in state {name}"),
                Some(name) => format!("in state {name}, {}", self.history(pattern, state)),
                None => self.history(pattern, state),
            };
            let count = repeats.entry(text.clone()).or_default();
            *count += 1;
            descriptions[state.index()] =
                if *count > 1 { format!("{text} ({count})") } else { text };
        }
        descriptions
    }

    fn history(&self, pattern: &Pattern, state: DfaState) -> String {
        let arrival = |state: DfaState| pattern.arrivals[state.index()];
        let steps = std::iter::successors(arrival(state), |step| arrival(step.0));
        let length = steps.clone().count();
        let name = |(_, letter)| shortened(self.formula.alphabet().name_at(letter));
        let mut names: Vec<String> = steps.take(MAX_HISTORY).map(name).collect();
        names.reverse();
        match length {
            0 => "at the start".to_owned(),
            1..=MAX_HISTORY => format!("after {}", names.join(", ")),
            _ => format!("after {length} events that end with {}", names.join(", ")),
        }
    }

    fn write(&self, term: Term, out: &mut String) {
        if out.len() > MAX_TEXT {
            if !out.ends_with('…') {
                out.push('…');
            }
            return;
        }
        let shape = self.premises.shape(term);
        let pattern = || match shape.matcher().and_then(|matcher| matcher.text.as_ref()) {
            Some(text) => format!("\"{}\"", shortened(text)),
            None => "a machine".to_owned(),
        };
        let roles = &self.premises.roles;
        let keys = |by: Comparison, sides: [(Var, KeyId); 2]| {
            let [one, other] = sides
                .map(|(var, key)| format!("{}.{}", var.name(), shortened(roles.key_name(key))));
            format!("{one} {} {other}", by.symbol())
        };
        *out += &match *shape {
            Shape::Constant(truth) => truth.to_string(),
            Shape::Letter(letter, var) => {
                format!("{}({})", shortened(self.formula.alphabet().name_at(letter)), var.name())
            }
            Shape::Related(relation, one, other) => match relation {
                Relation::Position(by) => {
                    format!("{} {} {}", one.name(), by.symbol(), other.name())
                }
                Relation::Value(by) => keys(by, [(one, KeyId::ONLY), (other, KeyId::ONLY)]),
                Relation::NextValue => format!("next_value({}, {})", one.name(), other.name()),
            },
            Shape::Keys(by, sides) => keys(by, sides),
            Shape::Past(Past::Set(ref test, var)) => {
                test.text(roles, &shortened(&test.set.name), var.name())
            }
            Shape::Past(ref past) => past.text(roles, &pattern()),
            Shape::Not(_) => "!".to_owned(),
            Shape::Exists(var, _) => format!("exists|{}| ", var.name()),
            Shape::Forall(var, _) => format!("forall|{}| ", var.name()),
            _ => String::new(),
        };
        let operator = match shape {
            Shape::And(_) => " && ",
            Shape::Or(_) => " || ",
            Shape::Implies(_) => " ==> ",
            _ => " <==> ",
        };
        for (index, &part) in shape.parts().iter().enumerate() {
            if out.ends_with('…') {
                return;
            }
            let inner = self.premises.shape(part);
            let is_bare = match (shape, inner) {
                (Shape::Exists(..) | Shape::Forall(..), _)
                | (_, Shape::Letter(..) | Shape::Not(_))
                | (Shape::And(_), Shape::And(_)) => true,
                (Shape::Not(_), _) => false,
                _ => inner.parts().is_empty(),
            };
            if index > 0 {
                *out += operator;
            }
            if !is_bare {
                out.push('(');
            }
            self.write(part, out);
            if !is_bare && !out.ends_with('…') {
                out.push(')');
            }
        }
    }
}
