//! A formula's statements, with the parentheses that the grammar needs to give the same terms back.

use super::machine::machine;
use super::names::{letter, name};
use super::terms::{Dialect, Patterns, sentences};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::term::{Relation, Rules, Shape, Var};
use crate::words::alphabet::Alphabet;

/// The words that mean something else at the start of an operand.
const KEYWORDS: [&str; 5] = ["true", "false", "forall", "exists", "next_value"];

/// The machines that must stand before the formula called `item`, and then its statements.
pub(super) fn statements(item: &str, alphabet: &Alphabet, rules: &Rules) -> (String, String) {
    let letters = || alphabet.indices().map(|letter| alphabet.name_at(letter));
    let dialect = Pia {
        alphabet,
        prefix: unused_prefix("part", &letters().chain([item]).collect::<Vec<_>>()),
        machine_prefix: unused_prefix("PATTERN", &[item, alphabet.name()]),
        machines: Patterns::of(rules, |matcher| matcher.text.is_none()),
    };
    let machines = dialect.machines.list.iter();
    let machines = machines.map(|&matcher| machine(&dialect.machine(matcher), alphabet, matcher));
    let mut out = String::new();
    let sentences = sentences(rules, &dialect, &mut out);
    for (rule, sentence) in rules.names.iter().zip(sentences) {
        out += &format!("    rule {}: {};\n", name(rule), sentence.text);
    }
    (machines.collect(), out)
}

/// A prefix that is none of the names, whatever number is appended to it.
fn unused_prefix(stem: &str, names: &[&str]) -> String {
    let is_taken = |prefix: &str| {
        let mut numbers = names.iter().filter_map(|name| name.strip_prefix(prefix));
        numbers.any(|number| number.parse::<usize>().is_ok())
    };
    let mut prefix = String::from(stem);
    while is_taken(&prefix) {
        prefix.push('_');
    }
    prefix
}

/// How tightly a text binds, loosest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    /// A comparison or a quantifier. After `!` these would be misread by people, if not by parsers.
    Operand,
    #[default]
    Atom,
}

#[derive(Clone, Default)]
struct Text {
    text: String,
    level: Level,
    /// Whether the text ends in a quantifier's body, which would swallow whatever came next.
    open: bool,
}

impl Text {
    fn closed(text: String, level: Level) -> Text {
        Text { text, level, open: false }
    }

    /// The text as an operand. It gets parentheses unless it binds at least as tightly as `least`
    /// and cannot swallow what follows.
    fn operand(self, least: Level, is_last: bool) -> Text {
        if self.level >= least && (is_last || !self.open) {
            return self;
        }
        Text::closed(format!("({})", self.text), Level::Atom)
    }
}

/// Joins the parts with an operator. `least` is how tightly the earlier operands must bind, and
/// then the last one.
fn joined(parts: Vec<Text>, operator: &str, level: Level, least: [Level; 2]) -> Text {
    let count = parts.len();
    let mut whole = Text::closed(String::new(), level);
    for (index, part) in parts.into_iter().enumerate() {
        let is_last = index + 1 == count;
        let part = part.operand(least[usize::from(is_last)], is_last);
        whole.text += &part.text;
        whole.text += if is_last { "" } else { operator };
        whole.open = part.open;
    }
    whole
}

/// Puts a quantifier before a body. Two quantifiers of one kind are merged, as in `forall|x, y|`.
fn quantified(keyword: &str, var: Var, body: &Text) -> Text {
    let outer = var.name();
    let inner = var.other().name();
    let text = match body.text.strip_prefix(&format!("{keyword}|{inner}| ")) {
        Some(rest) => format!("{keyword}|{outer}, {inner}| {rest}"),
        None => format!("{keyword}|{outer}| {}", body.text),
    };
    Text { text, level: Level::Operand, open: true }
}

struct Pia<'a> {
    alphabet: &'a Alphabet,
    /// The prefix of the numbered abbreviations, chosen so that none has a letter's name.
    prefix: String,
    /// The prefix of the numbered machines, chosen so that none has the item's name.
    machine_prefix: String,
    machines: Patterns<'a>,
}

impl Pia<'_> {
    fn machine(&self, matcher: &Matcher) -> String {
        format!("{}{}", self.machine_prefix, self.machines.number(matcher) + 1)
    }

    fn past(&self, past: &Past) -> Text {
        let matcher = past.matcher();
        let pattern = match &matcher.text {
            Some(text) => format!("{text:?}"),
            None => self.machine(matcher),
        };
        Text::closed(past.text(&self.alphabet.roles, &pattern), Level::Operand)
    }
}

impl Dialect for Pia<'_> {
    type Text = Text;

    fn term(&self, shape: &Shape, mut parts: Vec<Text>) -> Text {
        match *shape {
            Shape::Keys(..) => todo!(),
            Shape::Past(ref past) => self.past(past),
            Shape::Constant(value) => Text::closed(value.to_string(), Level::Atom),
            Shape::Letter(tested, var) => {
                let tested = letter(self.alphabet, tested);
                let raw = if KEYWORDS.contains(&&*tested) { "r#" } else { "" };
                Text::closed(format!("{raw}{tested}({})", var.name()), Level::Atom)
            }
            Shape::Related(relation, first, second) => {
                let x = first.name();
                let y = second.name();
                let (text, level) = match relation {
                    Relation::Position(c) => (format!("{x} {} {y}", c.symbol()), Level::Operand),
                    Relation::Value(c) => {
                        (format!("{x}.value {} {y}.value", c.symbol()), Level::Operand)
                    }
                    Relation::NextValue => (format!("next_value({x}, {y})"), Level::Atom),
                };
                Text::closed(text, level)
            }
            Shape::Not(_) => {
                let operand = parts.remove(0).operand(Level::Atom, true);
                Text::closed(format!("!{}", operand.text), Level::Atom)
            }
            Shape::And(_) => joined(parts, " && ", Level::And, [Level::Operand; 2]),
            Shape::Or(_) => joined(parts, " || ", Level::Or, [Level::And; 2]),
            Shape::Implies(_) => {
                joined(parts, " ==> ", Level::Implies, [Level::Or, Level::Implies])
            }
            Shape::Iff(_) => joined(parts, " <==> ", Level::Iff, [Level::Implies; 2]),
            Shape::Exists(var, _) => quantified("exists", var, &parts[0]),
            Shape::Forall(var, _) => quantified("forall", var, &parts[0]),
        }
    }

    fn define(&self, number: usize, free: &[&str], body: Text) -> (String, Text) {
        let call = format!("{}{number}({})", self.prefix, free.join(", "));
        (format!("    let {call} = {};\n", body.text), Text::closed(call, Level::Atom))
    }
}
