//! The errors for what the theory rules out, each with what can be done in its place.

use super::diagnostic::Diagnostic;
use super::place::Place;

const COMPARE: &str = "to compare two automata on all words up to a length, write \
    `assert A equivalent B up to 8;` or `assert A implies B up to 8;`";

fn not_closed(place: Place, operation: &str, operators: &str) -> Diagnostic {
    Diagnostic::malformed(place, format!("automata have no {operation}"))
        .note(format!("pebble-intervals languages are not effectively closed under {operation}"))
        .help(format!("write the conditions as a formula, where {operators}"))
        .help(COMPARE)
}

pub(super) fn intersection(place: Place) -> Diagnostic {
    not_closed(place, "intersection", "`&&` joins them and `!` negates them")
}

pub(super) fn complement(place: Place) -> Diagnostic {
    not_closed(place, "complement", "`!` negates them and `&&` joins them")
}

pub(super) fn difference(place: Place) -> Diagnostic {
    not_closed(place, "difference", "`&&` and `!` express it")
}

/// The error for asking to decide `problem`, which is inclusion, equivalence or universality.
pub(super) fn undecidable(place: Place, problem: &str) -> Diagnostic {
    Diagnostic::malformed(place, format!("{problem} of pebble-intervals automata is undecidable"))
        .help(COMPARE)
        .help("on formulas, which have `&&` and `!`, `implies` and `equivalent` need no length")
}

/// The error for a function of this name, if the name suggests an impossible operation.
pub(super) fn function(name: &str, place: Place) -> Option<Diagnostic> {
    match name {
        "intersect" | "intersection" | "inter" | "and" | "product" => Some(intersection(place)),
        "complement" | "not" | "negate" => Some(complement(place)),
        "difference" | "minus" | "subtract" | "except" => Some(difference(place)),
        _ => verb(name, place),
    }
}

/// The error for an assertion with this verb, if the verb suggests an undecidable problem.
pub(super) fn verb(word: &str, place: Place) -> Option<Diagnostic> {
    match word {
        "universal" | "total" | "accepts_all" => Some(undecidable(place, "universality")),
        "includes" | "included" | "included_in" | "inclusion" | "contains" | "subset"
        | "subset_of" | "superset" | "in" | "<=" | ">=" | "⊆" => {
            Some(undecidable(place, "inclusion"))
        }
        "disjoint" | "intersects" | "&" | "&&" => Some(intersection(place)),
        _ => None,
    }
}
