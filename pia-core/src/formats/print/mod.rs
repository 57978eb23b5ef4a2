//! Automata and formulas as `.pia` text. Parsing the text gives an equal item.
//!
//! ```
//! use pebble_intervals::{Alphabet, Automaton, Budget, print};
//!
//! let bits = Alphabet::with_spellings("Bit", [("Zero", "0"), ("One", "1")])?;
//! let mut ones = Automaton::builder(&bits);
//! let (s, p) = (ones.state("s"), ones.pebble("p"));
//! ones.start(s).accept(s).read(s, s, p, &bits.letter("1").unwrap(), (None, None));
//!
//! let text = print::automaton("ONES", &ones.build()?, &Budget::default())?;
//! assert!(text.starts_with("alphabet Bit { Zero = '0', One = '1' }\n"));
//! assert!(text.contains("    s -> s: p reads One;\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod machine;
pub(crate) mod names;
mod rules;
pub(crate) mod terms;
#[cfg(all(test, feature = "parse"))]
mod tests;

use std::fmt;

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::model::definition::{Definition, Move, Transition};
use crate::words::alphabet::Alphabet;
use crate::words::roles::Role;
use names::{declared_keys, letter, list, literal, name};

// The command writes with these. They are no part of the public interface.
#[doc(hidden)]
pub use crate::base::escape;
#[doc(hidden)]
pub use crate::words::cells::letter_cells;

/// A file with the automaton's alphabet and the automaton, called `name`.
///
/// # Errors
/// If the automaton is generated on demand and writing it out exceeds the budget.
pub fn automaton<L>(
    name: &str,
    automaton: &Automaton<L>,
    budget: &Budget,
) -> Result<String, GaveUp> {
    let alphabet = automaton.alphabet().untyped();
    let body = statements(&alphabet, &*automaton.written_definition(budget)?);
    Ok(file(&alphabet, "", "automaton", name, &body))
}

/// A file with the formula's alphabet and the formula, called `name`.
///
/// The variables are called `x` and `y`. A subformula that comes several times is an abbreviation,
/// so the text is linear in the formula. A pattern that has no text becomes a `machine`. A set
/// gets another name if its own is taken or is no identifier.
pub fn formula<L>(name: &str, formula: &Formula<L>) -> String {
    let alphabet = formula.alphabet().untyped();
    let (machines, body) = rules::statements(name, &alphabet, &formula.rules);
    file(&alphabet, &machines, "formula", name, &body)
}

/// The rules as the language writes them, one a line: the body of [`print::formula`](formula).
/// The machines that they use come first.
///
/// ```
/// pebble_intervals::fo2! {
///     alphabet Op { Open, Close }
///     formula USED: Op {
///         rule opened: exists|o| Open(o);
///         rule closed: exists|c| Close(c);
///     }
/// }
/// assert_eq!(USED.to_string(), "rule opened: exists|x| Open(x);\nrule closed: exists|x| Close(x);");
/// ```
impl<L> fmt::Display for Formula<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (machines, body) = rules::statements("", &self.alphabet().untyped(), &self.rules);
        f.pad(&(machines + &body.lines().map(str::trim_start).collect::<Vec<_>>().join("\n")))
    }
}

/// The text of a file with an alphabet and one item. `before` stands between the two.
fn file(alphabet: &Alphabet, before: &str, keyword: &str, item: &str, body: &str) -> String {
    let declared = |letter| {
        let role = match alphabet.roles.of(letter) {
            _ if alphabet.roles.has_lists() => "",
            Role::Keyed => "",
            Role::Keyless => "#[keyless] ",
            Role::Reset => "#[resets] ",
        };
        let keys = match declared_keys(alphabet, letter).join(", ") {
            keys if keys.is_empty() => keys,
            keys => format!("({keys})"),
        };
        match (alphabet.name_at(letter), alphabet.spelling_at(letter)) {
            (text, spelling) if text == spelling => format!("{role}{}{keys}", name(text)),
            (text, spelling) => format!("{role}{}{keys} = {}", name(text), literal(spelling)),
        }
    };
    let letters = match list(alphabet.indices().map(declared), "    ") {
        letters if letters.is_empty() => letters,
        letters if letters.contains('\n') => format!("\n    {letters},\n"),
        letters => format!(" {letters} "),
    };
    let alphabet = name(alphabet.name());
    let item = name(item);
    format!(
        "alphabet {alphabet} {{{letters}}}\n\n{before}{keyword} {item}: {alphabet} {{\n{body}}}\n"
    )
}

fn statements(alphabet: &Alphabet, definition: &Definition) -> String {
    let state = |state| name(definition.state_name(state));
    let pebble = |pebble| name(definition.pebble_name(pebble));
    let accepting = definition.states().filter(|&state| definition.is_accepting(state));
    let mut out = String::new();
    for (keyword, names) in [
        ("pebbles", list(definition.pebbles().map(pebble), "        ")),
        ("start", state(definition.start).into_owned()),
        ("accept", list(accepting.map(state), "        ")),
    ] {
        if !names.is_empty() {
            out += &format!("    {keyword} {names};\n");
        }
    }
    // Only neighbours share a line, because runs refer to transitions by their place.
    for line in definition.transitions.chunk_by(differ_by_a_later_letter) {
        out += &format!("    {} -> {}", state(line[0].from), state(line[0].to));
        if let Some(action) = line[0].action {
            let actions = line.iter().filter_map(|transition| transition.action);
            let letters: Vec<_> = actions.map(|action| letter(alphabet, action.letter)).collect();
            let any = letters.len() == alphabet.len() && letters.len() > 1;
            let letters = if any { "_".into() } else { letters.join(" | ") };
            let bounds = [action.left, action.right].map(|bound| Some(pebble(bound?).into_owned()));
            out += &format!(": {}", reading(&pebble(action.pebble), &letters, bounds));
        }
        out += ";\n";
    }
    out
}

fn differ_by_a_later_letter(first: &Transition, second: &Transition) -> bool {
    let actions = first.action.zip(second.action);
    (first.from, first.to) == (second.from, second.to)
        && actions.is_some_and(|(a, b)| a.letter < b.letter && Move { letter: b.letter, ..a } == b)
}

/// A move as the language writes it, such as `p reads A in p..`.
pub(crate) fn reading(pebble: &str, letters: &str, bounds: [Option<String>; 2]) -> String {
    let interval = match bounds {
        [None, None] => String::new(),
        [left, right] => format!(" in {}..{}", left.unwrap_or_default(), right.unwrap_or_default()),
    };
    format!("{pebble} reads {letters}{interval}")
}
