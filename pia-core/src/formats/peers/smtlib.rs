//! SMT-LIB 2.6.
//!
//! Events are a declared sort, and positions and values are functions into the reals, which the
//! solvers handle faster than axioms of order. A finite model of the script is a data word, and
//! every data word gives one. A sort cannot be empty, so the empty word is a flag under which each
//! rule has the truth that it has on no events.

use super::smtlib_lifecycles::{HISTORIES, background, pattern};
use super::symbol::symbol;
use crate::api::logic::Formula;
use crate::base::budget::GaveUp;
use crate::formats::print::terms::{Dialect, Patterns, sentences};
use crate::model::past::Past;
use crate::model::term::{Comparison, Relation, Rules, Shape, ValueUse};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

const HEADER: &str = "\
; Does a data word keep every rule? Run one of these:
;   cvc5 --finite-model-find FILE
;   z3 smt.ematching=false FILE
;   z3 FILE
; unsat: none does. sat, with finitely many events: one does.
; If only infinite words keep the rules, a solver may never answer.
(set-logic ALL)
(declare-sort Event 0)
; With this flag the word is empty, and the events mean nothing.
(declare-const empty Bool)
";

const POSITIONS: &str = "\
(declare-fun position (Event) Real)
(assert (forall ((x Event) (y Event)) (=> (= (position x) (position y)) (= x y))))
";

const VALUES: &str = "(declare-fun value (Event) Real)\n";

const NEXT_VALUE: &str = "\
(define-fun next_value ((x Event) (y Event)) Bool
  (and (< (value x) (value y))
       (not (exists ((z Event)) (and (< (value x) (value z)) (< (value z) (value y)))))))
";

/// An SMT-LIB script that asks whether the formula is satisfiable.
///
/// `unsat` means that it is not, and `sat` with a finite model that it is. First-order logic cannot
/// say "finite", so a solver may run for ever on rules that only infinite words keep.
///
/// Where [`try_smtlib`] refuses, the script asks nothing: it is one `error` with the cause.
pub fn smtlib<L>(formula: &Formula<L>) -> String {
    try_smtlib(formula).unwrap_or_else(|cause| format!("(error \"{cause}\")\n"))
}

/// [`smtlib`] as a result.
///
/// # Errors
/// If the formula has several keys, a set, or a pattern whose slices share events.
pub fn try_smtlib<L>(formula: &Formula<L>) -> Result<String, GaveUp> {
    if !formula.rules.is_decidable() {
        return Err(GaveUp::UnsupportedKeys("the export to SMT-LIB"));
    }
    Ok(script(&formula.alphabet().untyped(), &formula.rules))
}

fn script(alphabet: &Alphabet, rules: &Rules) -> String {
    let dialect = SmtLib { alphabet, patterns: Patterns::of(rules, |_| true) };
    let mut out = String::from(HEADER);
    if alphabet.is_empty() {
        out += "(assert empty)\n";
    } else {
        let letters = alphabet.indices().map(|letter| format!("({})", dialect.letter(letter)));
        out += &format!("(declare-datatype Letter ({}))\n", letters.collect::<Vec<_>>().join(" "));
        out += "(declare-fun letter (Event) Letter)\n";
    }
    let uses = |wanted: fn(Relation) -> bool| {
        rules.shapes.iter().any(|shape| matches!(*shape, Shape::Related(r, ..) if wanted(r)))
    };
    let uses_values = rules.value_use() != ValueUse::Ignored;
    let uses_patterns = !dialect.patterns.list.is_empty();
    let uses_resets = uses_values && rules.roles.letters(Role::Reset).next().is_some();
    // Axioms that no rule needs are left out, since they would only slow a solver down.
    if uses_patterns || uses_resets || uses(|relation| matches!(relation, Relation::Position(_))) {
        out += POSITIONS;
    }
    if uses_values {
        out += VALUES;
    }
    if uses(|relation| relation == Relation::NextValue) {
        out += NEXT_VALUE;
    }
    let has_letter = |letter| format!("(= (letter x) {})", dialect.letter(letter));
    if uses_values && !rules.roles.all_keyed() {
        out += &background(&rules.roles, &has_letter);
    }
    if uses_patterns {
        out += HISTORIES;
    }
    for (number, matcher) in dialect.patterns.list.iter().enumerate() {
        out += &pattern(number, matcher, &has_letter);
    }
    out += "; The rules.\n";
    let on_empty_word = rules.on_empty_word();
    for (index, sentence) in sentences(rules, &dialect, &mut out).iter().enumerate() {
        let guard = if on_empty_word[index] { "or empty" } else { "and (not empty)" };
        let name = symbol("rule", index, &rules.names[index]);
        out += &format!("(assert (! ({guard} {sentence}) :named {name}))\n");
    }
    out + "(check-sat)\n"
}

struct SmtLib<'a> {
    alphabet: &'a Alphabet,
    patterns: Patterns<'a>,
}

impl SmtLib<'_> {
    fn letter(&self, letter: Letter) -> String {
        symbol("letter", letter.index(), self.alphabet.name_at(letter))
    }
}

impl Dialect for SmtLib<'_> {
    /// Each text can be an operand of any connective without further parentheses.
    type Text = String;

    fn term(&self, shape: &Shape, parts: Vec<String>) -> String {
        let parts = parts.join(" ");
        match *shape {
            Shape::Keys(..) | Shape::Past(Past::EachSlice(_) | Past::Set(..)) => {
                unreachable!("several keys, slices and sets are refused")
            }
            Shape::Past(Past::History(ref matcher, var)) => {
                format!("(matches{} {})", self.patterns.number(matcher), var.name())
            }
            Shape::Past(Past::EachValue(ref matcher)) => format!(
                "(forall ((x Event)) (or (matches{} x) (exists ((y Event)) (precedes x y))))",
                self.patterns.number(matcher)
            ),
            Shape::Constant(value) => value.to_string(),
            Shape::Letter(letter, var) => {
                format!("(= (letter {}) {})", var.name(), self.letter(letter))
            }
            Shape::Related(relation, first, second) => atom(relation, first.name(), second.name()),
            Shape::Not(_) => format!("(not {parts})"),
            Shape::And(_) => format!("(and {parts})"),
            Shape::Or(_) => format!("(or {parts})"),
            Shape::Implies(_) => format!("(=> {parts})"),
            Shape::Iff(_) => format!("(= {parts})"),
            Shape::Exists(var, _) => format!("(exists (({} Event)) {parts})", var.name()),
            Shape::Forall(var, _) => format!("(forall (({} Event)) {parts})", var.name()),
        }
    }

    fn define(&self, number: usize, free: &[&str], body: String) -> (String, String) {
        let name = format!("part{number}");
        let parameters: Vec<_> = free.iter().map(|var| format!("({var} Event)")).collect();
        let call =
            if free.is_empty() { name.clone() } else { format!("({name} {})", free.join(" ")) };
        (format!("(define-fun {name} ({}) Bool {body})\n", parameters.join(" ")), call)
    }
}

fn atom(relation: Relation, first: &str, second: &str) -> String {
    let (comparison, of) = match relation {
        Relation::Position(comparison) => (comparison, "position"),
        Relation::Value(comparison) => (comparison, "value"),
        Relation::NextValue => return format!("(next_value {first} {second})"),
    };
    let symbol = match comparison {
        Comparison::Equal => "=",
        Comparison::NotEqual => "distinct",
        _ => comparison.symbol(),
    };
    match (of, comparison) {
        ("position", Comparison::Equal | Comparison::NotEqual) => {
            format!("({symbol} {first} {second})")
        }
        _ => format!("({symbol} ({of} {first}) ({of} {second}))"),
    }
}
