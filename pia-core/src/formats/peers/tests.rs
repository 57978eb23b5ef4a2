use super::{mona, smtlib, try_smtlib};
use crate::api::logic::Formula;
use crate::model::term::Var::{X, Y};
use crate::model::term::{Comparison, Relation};
use crate::testing::alphabet;
use crate::testing::keys::random_keyed_formula;
use crate::testing::samples::{doubling_formula, odd_formula, odd_lifecycles};
use crate::words::alphabet::Letter;

/// `some: exists|x| C(x)` and `followed: forall|x| exists|y| (x relation y)`, over three letters.
fn formula(relation: Relation) -> Formula {
    let mut f = Formula::builder(&alphabet(3));
    let is_c = f.letter(&Letter::at(2), X);
    let related = f.related(X, relation, Y);
    let some = f.exists(X, is_c);
    let witness = f.exists(Y, related);
    let followed = f.forall(X, witness);
    f.rule("some", some).rule("followed", followed);
    f.build().unwrap()
}

fn code(text: &str, comment: char) -> Vec<&str> {
    text.lines().filter(|line| !line.starts_with(comment)).collect()
}

#[test]
fn mona_codes_letters_in_binary() {
    let text = mona(&formula(Relation::Position(Comparison::NotEqual))).unwrap();
    let expected = [
        "ws1s;",
        "var1 length;",
        "var2 Bit0;",
        "var2 Bit1;",
        "pred letter0_A(var1 x) = x notin Bit0 & x notin Bit1;",
        "pred letter1_B(var1 x) = x in Bit0 & x notin Bit1;",
        "pred letter2_C(var1 x) = x notin Bit0 & x in Bit1;",
        "all1 x: x < length => (x notin Bit1 | (x notin Bit0 | false));",
        "(ex1 x: x < length & letter2_C(x));",
        "(all1 x: x < length => (ex1 y: y < length & (x ~= y)));",
    ];
    assert_eq!(code(&text, '#'), expected);
}

#[test]
fn mona_refuses_values_by_the_rule() {
    for relation in [Relation::NextValue, Relation::Value(Comparison::Equal)] {
        assert_eq!(mona(&formula(relation)).unwrap_err().rule(), "followed");
    }
}

#[test]
fn mona_refuses_a_pattern_by_name() {
    let refusal = mona(&odd_lifecycles()).unwrap_err().to_string();
    assert!(refusal.starts_with("the rule `accept` matches a pattern"), "{refusal}");
}

#[test]
fn smtlib_places_events_without_a_value_and_steps_each_pattern() {
    let text = smtlib(&odd_lifecycles());
    for part in [
        "(define-fun keyless ((x Event)) Bool (= (letter x) letter1_accept))",
        "(define-fun resets ((x Event)) Bool (= (letter x) letter0_start))",
        "(=> (= (letter x) letter1_accept) (and (=> (= (before0 x) stage0_0) (= (after0 x) stage0_1))",
        "(or empty (forall ((x Event)) (or (matches0 x) (exists ((y Event)) (precedes x y)))))",
    ] {
        assert!(text.contains(part), "{part}");
    }
}

#[test]
fn smtlib_judges_the_empty_word_and_declares_only_the_order_in_use() {
    let text = smtlib(&formula(Relation::Value(Comparison::LessOrEqual)));
    assert!(text.contains("(and (not empty) (exists ((x Event)) (= (letter x) letter2_C)))"));
    assert!(
        text.contains(
            "(or empty (forall ((x Event)) (exists ((y Event)) (<= (value x) (value y)))))"
        )
    );
    assert!(!text.contains("position") && !text.contains("next_value"));
}

#[test]
fn names_cannot_leave_their_identifier() {
    for (text, comment) in [(smtlib(&odd_formula()), ';'), (mona(&odd_formula()).unwrap(), '#')] {
        assert!(text.is_ascii());
        for line in code(&text, comment) {
            assert!(!line.contains(['"', '\'', '\\', '\0', '/', comment]), "{line}");
            assert_eq!(line.matches('(').count(), line.matches(')').count(), "{line}");
        }
    }
}

#[test]
fn shared_terms_are_written_once() {
    let formula = doubling_formula();
    assert!(smtlib(&formula).len() < 100 * Formula::MAX_DEPTH);
    assert!(mona(&formula).unwrap().len() < 100 * Formula::MAX_DEPTH);
}

#[test]
fn a_script_for_several_keys_or_sets_is_an_error_and_asks_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let formula = random_keyed_formula(&mut rng, 1, false);
        let script = smtlib(&formula);
        let is_taken = formula.rules.is_decidable();
        assert_eq!(try_smtlib(&formula).is_ok(), is_taken);
        assert_eq!(script.contains("(check-sat)"), is_taken);
        assert_eq!(script.starts_with("(error \"the export to SMT-LIB does not take"), !is_taken);
    }
}
