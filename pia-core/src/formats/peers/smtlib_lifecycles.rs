//! What an SMT-LIB script says of letters without a value, and of patterns.
//!
//! Each event has a state for each pattern, which follows from its letter and from the state of the
//! previous event with its value. On finitely many events that fixes every state, by induction on
//! the position, so a finite model gives each pattern its true meaning.

use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

const KEYLESS: &str = "\
; Keyless events share one value, below all others.
(assert (forall ((x Event) (y Event))
  (=> (keyless x) (ite (keyless y) (= (value x) (value y)) (< (value x) (value y))))))
";

const RESETS: &str = "\
; A reset lies above the earlier values and below the later ones.
(assert (forall ((x Event) (y Event))
  (=> (and (resets x) (not (keyless y)))
      (and (=> (< (position y) (position x)) (< (value y) (value x)))
           (=> (< (position x) (position y)) (< (value x) (value y)))))))
";

pub(super) const HISTORIES: &str = "\
; Each event but the first of its value has a previous one.
(define-fun precedes ((x Event) (y Event)) Bool
  (and (= (value x) (value y)) (< (position x) (position y))))
(declare-fun is_first (Event) Bool)
(declare-fun previous (Event) Event)
(assert (forall ((x Event)) (or (is_first x) (precedes (previous x) x))))
(assert (forall ((x Event) (y Event))
  (=> (precedes y x) (and (not (is_first x)) (<= (position y) (position (previous x)))))))
";

/// Gives the text which says that `x` has this letter.
pub(super) type HasLetter<'a> = &'a dyn Fn(Letter) -> String;

/// Joins the parts with `or` or `and`. The standard wants two or more operands, so fewer are
/// written without the operator.
fn chain(operator: &str, neutral: bool, parts: impl Iterator<Item = String>) -> String {
    match &parts.collect::<Vec<_>>()[..] {
        [] => neutral.to_string(),
        [only] => only.clone(),
        parts => format!("({operator} {})", parts.join(" ")),
    }
}

fn predicate(name: &str, cases: impl Iterator<Item = String>) -> String {
    format!("(define-fun {name} ((x Event)) Bool {})\n", chain("or", false, cases))
}

/// The axioms that place the events without a value in the order of values.
pub(super) fn background(roles: &Roles, has_letter: HasLetter) -> String {
    let mut out = predicate("keyless", roles.letters(Role::Keyless).map(has_letter));
    if roles.letters(Role::Keyless).next().is_some() {
        out += KEYLESS;
    }
    if roles.letters(Role::Reset).next().is_some() {
        out += &predicate("resets", roles.letters(Role::Reset).map(has_letter));
        out += RESETS;
    }
    out
}

/// Defines `matches{number}`: whether an event's history matches.
pub(super) fn pattern(number: usize, matcher: &Matcher, has_letter: HasLetter) -> String {
    let state_name = |state: DfaState| format!("stage{number}_{}", state.index());
    let states: Vec<String> = matcher.states().map(|s| format!("({})", state_name(s))).collect();
    let mut out = format!(
        "(declare-datatype Stage{number} ({}))\n\
         (declare-fun after{number} (Event) Stage{number})\n\
         (define-fun before{number} ((x Event)) Stage{number} \
         (ite (is_first x) {} (after{number} (previous x))))\n",
        states.join(" "),
        state_name(DfaState::START),
    );
    let mut columns = vec![Vec::new(); matcher.width];
    for (letter, &column) in matcher.columns.iter().enumerate() {
        columns[usize::from(column)].push(Letter::at(letter));
    }
    for letters in columns.iter().filter(|letters| !letters.is_empty()) {
        let step = |from: DfaState| {
            let to = state_name(matcher.step(from, letters[0]));
            format!("(=> (= (before{number} x) {}) (= (after{number} x) {to}))", state_name(from))
        };
        let reads = chain("or", false, letters.iter().copied().map(has_letter));
        let steps = chain("and", true, matcher.states().map(step));
        out += &format!("(assert (forall ((x Event)) (=> {reads} {steps})))\n");
    }
    let accepting = matcher.states().filter(|&s| matcher.accepts(s));
    let cases = accepting.map(|s| format!("(= (after{number} x) {})", state_name(s)));
    out + &predicate(&format!("matches{number}"), cases)
}
