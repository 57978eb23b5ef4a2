//! A formula's statements, with the parentheses that the grammar needs to give the same terms back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::machine;
use super::names::{letter, name};
use super::terms::{Dialect, Patterns, sentences, sets};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::set::Set;
use crate::model::term::{Comparison, Relation, Rules, Shape, Var};
use crate::words::alphabet::Alphabet;
use crate::words::identifier::is_identifier;
use crate::words::keys::KeyId;

/// The words that mean something else at the start of an operand.
const KEYWORDS: [&str; 5] = ["true", "false", "forall", "exists", "next_value"];

/// The machines that must stand before the formula called `item`, and then its statements.
pub(super) fn statements(item: &str, alphabet: &Alphabet, rules: &Rules) -> (String, String) {
    let letters = || alphabet.indices().map(|letter| alphabet.name_at(letter));
    let sets = sets(rules);
    let names = || sets.iter().map(|set| set.name.as_str()).chain([item]);
    let dialect = Pia {
        alphabet,
        prefix: unused_prefix("part", &letters().chain(names()).collect::<Vec<_>>()),
        machine_prefix: unused_prefix("PATTERN", &[item, alphabet.name()]),
        set_names: set_names(&sets, &letters().chain(names()).collect::<Vec<_>>()),
        machines: Patterns::of(rules, |matcher| matcher.text.is_none()),
    };
    let machines = dialect.machines.list.iter();
    let has_wildcard = rules.is_decidable();
    let machines = machines.map(|&of| machine(&dialect.machine(of), alphabet, of, has_wildcard));
    let mut out: String = sets.iter().map(|set| dialect.set(set)).collect();
    let sentences = sentences(rules, &dialect, &mut out);
    for (rule, sentence) in rules.names.iter().zip(sentences) {
        out += &format!("    rule {}: {};\n", name(rule), sentence.text);
    }
    (machines.collect(), out)
}

/// What to call each set: by its own name if it is the first with that name and the language takes
/// it, and else by one that is not among `taken`.
fn set_names<'a>(sets: &[&'a Set], taken: &[&str]) -> FxHashMap<&'a Set, String> {
    let prefix = unused_prefix("set", taken);
    let mut used = FxHashSet::default();
    let named = |(&set, number): (&&'a Set, usize)| match set.name.as_str() {
        own if !is_identifier(own) || !used.insert(own) => (set, format!("{prefix}{number}")),
        own if KEYWORDS.contains(&own) => (set, format!("r#{own}")),
        own => (set, own.to_owned()),
    };
    sets.iter().zip(1..).map(named).collect()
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
    /// The prefix of the numbered abbreviations, chosen so that none has a letter's or set's name.
    prefix: String,
    /// The prefix of the numbered machines, chosen so that none has the item's name.
    machine_prefix: String,
    machines: Patterns<'a>,
    set_names: FxHashMap<&'a Set, String>,
}

impl Pia<'_> {
    fn machine(&self, matcher: &Matcher) -> String {
        format!("{}{}", self.machine_prefix, self.machines.number(matcher) + 1)
    }

    fn pattern(&self, matcher: &Matcher) -> String {
        match &matcher.text {
            Some(text) => format!("{text:?}"),
            None => self.machine(matcher),
        }
    }

    /// The line that declares a set.
    fn set(&self, set: &Set) -> String {
        let keys = set.slicing.keys.iter().map(|&key| self.alphabet.roles.key_name(key));
        let keys = keys.collect::<Vec<_>>().join(", ");
        let pattern = self.pattern(&set.slicing.matcher);
        format!("    set {}({keys}) = {pattern};\n", self.set_names[set])
    }

    fn past(&self, past: &Past) -> Text {
        let subject = match past {
            Past::Set(test, _) => self.set_names[&*test.set].clone(),
            _ => self.pattern(past.matcher()),
        };
        Text::closed(past.text(&self.alphabet.roles, &subject), Level::Operand)
    }

    fn keys(&self, sign: Comparison, sides: [(Var, KeyId); 2]) -> Text {
        let roles = &self.alphabet.roles;
        let [left, right] =
            sides.map(|(var, key)| format!("{}.{}", var.name(), roles.key_name(key)));
        Text::closed(format!("{left} {} {right}", sign.symbol()), Level::Operand)
    }
}

impl Dialect for Pia<'_> {
    type Text = Text;

    fn term(&self, shape: &Shape, mut parts: Vec<Text>) -> Text {
        match *shape {
            Shape::Keys(sign, sides) => self.keys(sign, sides),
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
                match relation {
                    Relation::Position(sign) => {
                        Text::closed(format!("{x} {} {y}", sign.symbol()), Level::Operand)
                    }
                    Relation::Value(sign) => {
                        self.keys(sign, [first, second].map(|var| (var, KeyId::ONLY)))
                    }
                    Relation::NextValue => {
                        Text::closed(format!("next_value({x}, {y})"), Level::Atom)
                    }
                }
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
