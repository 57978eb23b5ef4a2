//! Awkward items, for the tests of every output format.

use crate::api::automaton::Automaton;
use crate::api::logic::{Formula, Pattern};
use crate::model::regular::Finite;
use crate::model::term::{Comparison, Relation, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// Keywords of ours, of Rust and of the formats, and text that needs escaping in one of them.
#[rustfmt::skip]
pub(crate) const ODD_NAMES: [&str; 49] = [
    "start", "accept", "pebbles", "states", "reads", "in", "rule", "let", "true", "false", "forall",
    "exists", "next_value", "value", "x", "y", "part1", "self", "crate", "loop", "automaton",
    "node", "graph", "empty", "length", "_", "|", "1", "r#a", "É", "日本", "e\u{301}", " ", "a b",
    "\"", "'", "\\", "\\N", "<b>&amp;</b>", "]]>", "a\nb", "\0", "\u{202e}\u{ffff}", "/* ; #",
    "each", "machine", "history", "matches", "use",
];

fn odd_alphabet() -> Alphabet {
    // Each letter is spelled as the next is named.
    let spellings = ODD_NAMES.iter().cycle().skip(1).copied();
    Alphabet::with_spellings("odd \"one\"", ODD_NAMES.into_iter().zip(spellings)).unwrap()
}

/// A chain that reads each letter once from left to right, with each odd name in each role.
pub(crate) fn odd_automaton() -> Automaton {
    let alphabet = odd_alphabet();
    let mut builder = Automaton::builder(&alphabet);
    let mut from = builder.state("first");
    let mut left = None;
    builder.start(from);
    for (name, letter) in ODD_NAMES.into_iter().zip(alphabet.letters()) {
        let to = builder.state(name);
        let pebble = builder.pebble(name);
        builder.accept(to).read(from, to, pebble, &letter, (left, None));
        builder.read(to, to, pebble, &letter, (None, Some(pebble)));
        from = to;
        left = Some(pebble);
    }
    builder.build().unwrap()
}

/// For each odd name, a rule of that name: its letter stands somewhere before another event.
pub(crate) fn odd_formula() -> Formula {
    let alphabet = odd_alphabet();
    let mut f = Formula::builder(&alphabet);
    let before = f.related(Var::X, Relation::Position(Comparison::Less), Var::Y);
    let followed = f.exists(Var::Y, before);
    let not_last = f.not(followed);
    let not_last = f.not(not_last);
    for (name, letter) in ODD_NAMES.into_iter().zip(alphabet.letters()) {
        let is_letter = f.letter(&letter, Var::X);
        let both = f.and([is_letter, not_last]);
        let sentence = f.exists(Var::X, both);
        f.rule(name, sentence);
    }
    f.build().unwrap()
}

/// For each odd name, a rule of that name: no value has its letter twice. Two letters have no value.
pub(crate) fn odd_lifecycles() -> Formula {
    let alphabet = odd_alphabet().with_role([Letter(1)], Role::Keyless);
    let alphabet = alphabet.with_role([Letter(0)], Role::Reset);
    let mut f = Formula::builder(&alphabet);
    for (name, letter) in ODD_NAMES.into_iter().zip(alphabet.letters()).skip(1) {
        let once = Finite {
            named: alphabet.letters().map(|other| other == letter).collect(),
            start: 0,
            accepting: vec![false, true],
            transitions: vec![(0, Some(letter), 1)],
        };
        let sentence = f.each_value(&Pattern::of_matcher(&alphabet, once.matcher().unwrap()));
        f.rule(name, sentence);
    }
    f.build().unwrap()
}

/// A formula as deep as can be, whose tree doubles at each level. It has shared terms with no, one
/// and two free variables.
pub(crate) fn doubling_formula() -> Formula {
    let mut f = Formula::builder(&crate::testing::alphabet(1));
    let mut term = f.related(Var::X, Relation::Position(Comparison::Less), Var::Y);
    for depth in 1..=Formula::MAX_DEPTH {
        term = match depth {
            100 => f.exists(Var::Y, term),
            200 => f.forall(Var::X, term),
            300.. => f.not(term),
            _ => f.iff(term, term),
        };
    }
    f.rule("deep", term);
    f.build().unwrap()
}
