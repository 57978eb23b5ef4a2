//! MONA's WS1S.
//!
//! The word is the positions below a free variable `length`, which admits the empty word. A letter
//! is its index in binary, one set of positions for each bit.

use std::fmt;

use super::symbol::symbol;
use crate::api::logic::Formula;
use crate::base::wording::shortened;
use crate::formats::print::terms::{Dialect, sentences};
use crate::model::past::Past;
use crate::model::term::{Comparison, Relation, Rules, Shape};
use crate::words::alphabet::{Alphabet, Letter};

const HEADER: &str = "\
# Does a word keep every rule? Run `mona -q FILE`.
# \"Formula is unsatisfiable\": none does. A satisfying example, or \"Formula is valid\": one does.
ws1s;
";

/// A formula has no MONA export, because a rule compares data values or has a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsesValues {
    rule: String,
    usage: Usage,
}

/// What a rule does with values. Of several, a message names the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Usage {
    Comparison,
    History,
    Slice,
    Set,
}

impl UsesValues {
    /// The name of the first rule that compares values or has a pattern.
    pub fn rule(&self) -> &str {
        &self.rule
    }
}

impl fmt::Display for UsesValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = shortened(&self.rule);
        let fault = match self.usage {
            Usage::Comparison => "compares data values",
            Usage::History => "matches a pattern against the events of a value",
            Usage::Slice => "matches a pattern against a slice of the trace",
            Usage::Set => "reads a set",
        };
        write!(f, "the rule `{rule}` {fault}, and MONA has only positions")
    }
}

impl std::error::Error for UsesValues {}

/// A MONA program that is satisfiable exactly if the formula is.
///
/// # Errors
/// If a rule compares values, uses `next_value`, has a pattern or reads a set.
pub fn mona<L>(formula: &Formula<L>) -> Result<String, UsesValues> {
    program(&formula.alphabet().untyped(), &formula.rules)
}

fn program(alphabet: &Alphabet, rules: &Rules) -> Result<String, UsesValues> {
    refuse_values(rules)?;
    let dialect = Mona(alphabet);
    let mut out = String::from(HEADER);
    let bits = alphabet.len().next_power_of_two().ilog2();
    out += "var1 length;\n";
    out.extend((0..bits).map(|bit| format!("var2 Bit{bit};\n")));
    for letter in alphabet.indices() {
        let test = |bit| {
            format!("x {} Bit{bit}", if letter.index() >> bit & 1 == 1 { "in" } else { "notin" })
        };
        let code = (0..bits).map(test).reduce(|low, high| format!("{low} & {high}"));
        let code = code.as_deref().unwrap_or("true");
        out += &format!("pred {}(var1 x) = {code};\n", dialect.letter(letter));
    }
    if !alphabet.len().is_power_of_two() {
        out += "# Every position has the code of a letter.\n";
        out += &format!("all1 x: x < length => {};\n", code_below(alphabet.len(), bits));
    }
    for (index, sentence) in sentences(rules, &dialect, &mut out).iter().enumerate() {
        out += &format!("# {}\n{sentence};\n", symbol("rule", index, &rules.names[index]));
    }
    if rules.roots.is_empty() {
        // MONA refuses a program without a formula.
        out += "true;\n";
    }
    Ok(out)
}

fn refuse_values(rules: &Rules) -> Result<(), UsesValues> {
    // For each term: `None` if it ignores values.
    let mut uses: Vec<Option<Usage>> = Vec::with_capacity(rules.shapes.len());
    for shape in &rules.shapes {
        uses.push(match shape {
            Shape::Past(Past::Set(..)) => Some(Usage::Set),
            Shape::Past(Past::EachSlice(_)) => Some(Usage::Slice),
            Shape::Past(_) => Some(Usage::History),
            Shape::Keys(..) | Shape::Related(Relation::Value(_) | Relation::NextValue, ..) => {
                Some(Usage::Comparison)
            }
            _ => shape.parts().iter().filter_map(|part| uses[part.index()]).max(),
        });
    }
    let refusal = rules.names.iter().zip(&rules.roots).find_map(|(rule, root)| {
        uses[root.index()].map(|usage| UsesValues { rule: rule.clone(), usage })
    });
    refusal.map_or(Ok(()), Err)
}

/// A formula which says that the letter index at `x` is less than `bound`. The bound fits in `bits`
/// bits.
fn code_below(bound: usize, bits: u32) -> String {
    (0..bits).fold("false".to_owned(), |lower, bit| {
        format!("(x notin Bit{bit} {} {lower})", if bound >> bit & 1 == 1 { '|' } else { '&' })
    })
}

struct Mona<'a>(&'a Alphabet);

impl Mona<'_> {
    fn letter(&self, letter: Letter) -> String {
        symbol("letter", letter.index(), self.0.name_at(letter))
    }
}

impl Dialect for Mona<'_> {
    /// Each text can be an operand of any connective without further parentheses.
    type Text = String;

    fn term(&self, shape: &Shape, parts: Vec<String>) -> String {
        let joined = |connective| format!("({})", parts.join(connective));
        match *shape {
            Shape::Keys(..) | Shape::Past(_) => unreachable!("keys and patterns are refused"),
            Shape::Constant(value) => value.to_string(),
            Shape::Letter(letter, var) => format!("{}({})", self.letter(letter), var.name()),
            Shape::Related(relation, first, second) => {
                let symbol = match relation {
                    Relation::Position(Comparison::Equal) => "=",
                    Relation::Position(Comparison::NotEqual) => "~=",
                    Relation::Position(comparison) => comparison.symbol(),
                    Relation::Value(_) | Relation::NextValue => unreachable!("values are refused"),
                };
                format!("({} {symbol} {})", first.name(), second.name())
            }
            Shape::Not(_) => format!("~{}", parts[0]),
            Shape::And(_) => joined(" & "),
            Shape::Or(_) => joined(" | "),
            Shape::Implies(_) => joined(" => "),
            Shape::Iff(_) => joined(" <=> "),
            Shape::Exists(var, _) => format!("(ex1 {0}: {0} < length & {1})", var.name(), parts[0]),
            Shape::Forall(var, _) => {
                format!("(all1 {0}: {0} < length => {1})", var.name(), parts[0])
            }
        }
    }

    fn define(&self, number: usize, free: &[&str], body: String) -> (String, String) {
        let name = format!("part{number}");
        let parameters: Vec<_> = free.iter().map(|var| format!("var1 {var}")).collect();
        let line = format!("pred {name}({}) = {body};\n", parameters.join(", "));
        (line, format!("{name}({})", free.join(", ")))
    }
}
