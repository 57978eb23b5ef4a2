//! Where the translation departs from the paper's text. Each test takes one place as printed and
//! shows a wrong answer. `docs/paper.md` lists the same inputs.

use super::appendix::{Printed, accepts};
use super::translations::spelled;
use super::{cases, data_word, formula, normal_form};
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::paper::{AbstractString, NormalForm, TaskWord, Translation, TwoType};
use crate::testing::{holds, projections, rankings, words};
use crate::words::alphabet::Letter;

fn tasks(formula: &Formula, word: &str) -> (NormalForm, TaskWord) {
    let normal = normal_form(formula);
    let tasks = normal.task_word(&data_word(formula, word), &Budget::default());
    (normal, tasks.unwrap().unwrap())
}

fn translation_accepts(formula: &Formula, word: &str) -> bool {
    let translation = Translation::new(formula, &Budget::default()).unwrap();
    let word = formula.alphabet().parse_word(word).unwrap();
    spelled(translation.automaton(), word.len(), u64::MAX).unwrap().contains(&word)
}

fn is_projection(formula: &Formula, word: &[Letter]) -> bool {
    let valued = |ranks: Vec<u32>| word.iter().copied().zip(ranks).collect::<Vec<_>>();
    rankings(word.len()).into_iter().any(|ranks| holds(formula, &valued(ranks)))
}

/// With one place as printed, the automaton is wrong on `text` and on no shorter word.
/// Corrected, it is right.
fn goes_wrong(printed: Printed, sentences: &[&str], text: &str) {
    let formula = formula(sentences);
    let normal = normal_form(&formula);
    let word = formula.alphabet().parse_word(text).unwrap();
    let expected = is_projection(&formula, &word);
    assert_eq!(accepts(&normal, Some(printed), &word), !expected);
    assert_eq!(accepts(&normal, None, &word), expected);
    assert_eq!(translation_accepts(&formula, text), expected);
    for shorter in words(2, word.len() - 1) {
        let expected = is_projection(&formula, &shorter);
        assert_eq!(accepts(&normal, Some(printed), &shorter), expected, "{shorter:?}");
    }
}

const B_BESIDE: &str = "forall|x| A(x) ==> exists|y| B(y) && x < y && x.value == y.value";

#[test]
fn corrected_the_appendix_automaton_accepts_the_projection() {
    let cases = cases();
    for name in ["RUNNING", "ALTERNATING", "OWN_SPOILER", "ONLY_EMPTY", "SKEW"] {
        let formula = cases.formula(name).unwrap();
        let normal = normal_form(formula);
        let mut accepted = words(2, 3);
        accepted.retain(|word| accepts(&normal, None, word));
        assert_eq!(accepted, projections(formula, 3), "{name}");
    }
}

#[test]
fn a_non_extremal_move_needs_a_right_bound() {
    goes_wrong(Printed::OpenRightBound, &[B_BESIDE], "ababa");
}

#[test]
fn an_extremal_move_stays_right_of_the_spare_pebble() {
    goes_wrong(Printed::SpareIsNoBound, &[B_BESIDE], "aaba");
}

#[test]
fn a_non_extremal_move_reads_the_top_layer_only() {
    let at_most_two = "forall|x, y| A(x) && A(y) && x < y ==> next_value(x, y)";
    goes_wrong(Printed::AnyLayer, &[at_most_two], "aaabb");
}

#[test]
fn an_extremal_move_records_its_pebble() {
    goes_wrong(Printed::OldAssignment, &[], "a");
}

#[test]
fn a_symbol_that_takes_over_from_an_equal_one_is_extremal() {
    let b_before = "forall|x| A(x) ==> exists|y| B(y) && y < x && next_value(x, y)";
    goes_wrong(Printed::SameString, &[b_before], "abaa");
}

#[test]
fn a_promise_keeps_its_pebble_until_the_witness_is_placed() {
    let sentences = [
        "forall|x| A(x) ==> exists|y| B(y) && x < y && x.value < y.value && !next_value(x, y)",
        "forall|x, y| B(x) && B(y) && x < y ==> y.value < x.value",
        "forall|x, y| A(x) && A(y) && x < y ==> x.value < y.value || next_value(y, x)",
    ];
    goes_wrong(Printed::EarlyLifting, &sentences, "abaab");
}

#[test]
fn the_successor_is_strict() {
    // Without strictness, S₂ also holds of equal values. Example 2 would then have this model,
    // although it says that no ξ₁ has the maximal value.
    let lax = formula(&[
        "forall|x, y| B(x) && B(y) ==> x.value == y.value",
        "forall|x| A(x) ==> exists|y| B(y) && x < y && x.value <= y.value",
        "forall|x| B(x) ==> exists|y| A(y) && y < x && y.value <= x.value",
    ]);
    let word = data_word(&lax, "a:1 b:1");
    assert!(holds(&lax, &word));
    let running = normal_form(cases().formula("RUNNING").unwrap());
    assert!(!holds(&running.formula(&Budget::default()).unwrap(), &word));
    assert!(!translation_accepts(&formula(&["exists|x| next_value(x, x)"]), "a"));
}

#[test]
fn an_element_can_be_its_own_witness() {
    // Definition 12 lets a position be paired with itself, but *perf* always says `x < y`. So it
    // gives the one position of a string the type of two.
    let printed_completes = |string: &AbstractString| {
        let twice: AbstractString = [string[0].clone(), string[0].clone()].into_iter().collect();
        twice.two_type(0, 1) == Some(string[0].task_set().tasks()[0].two_type())
    };
    for (witness, expected) in [("x == y", true), ("A(y) && x < y && x.value == y.value", false)] {
        let formula = formula(&[&format!("forall|x| exists|y| {witness}")]);
        assert_eq!(holds(&formula, &data_word(&formula, "a:1")), expected);
        let (normal, tasks) = tasks(&formula, "a:1");
        let layer = [(0, tasks.elements()[0].0.witness_types())];
        let string = AbstractString::default().extended(&layer).unwrap();
        assert_eq!(printed_completes(&string), !expected);
        assert_eq!(normal.is_completed(&string), expected);
        assert_eq!(translation_accepts(&formula, "a"), expected);
    }
}

#[test]
fn the_universal_part_pairs_an_element_with_itself() {
    let formula = formula(&["forall|x, y| x != y"]);
    let (normal, tasks) = tasks(&formula, "a:1");
    assert!(!holds(&formula, &tasks.data_word()));
    // There are no two positions, so as printed the string is perfect.
    assert_eq!(normal.forbidden_pair(&tasks.extremal_string()), Some((0, 0)));
    assert!(!translation_accepts(&formula, "a"));
}

#[test]
fn every_trimming_must_be_perfect() {
    let formula = formula(&["forall|x, y| A(x) ==> x != y"]);
    let (normal, tasks) = tasks(&formula, "a:1 b:2 b:3");
    assert!(!holds(&formula, &tasks.data_word()));
    let as_printed = [tasks.extremal_string(), tasks.trimming().extremal_string()];
    assert!(as_printed.iter().all(|string| normal.is_perfect(string)));
    assert_eq!(normal.is_perfect_word(&tasks, &Budget::default()), Ok(false));
}

#[test]
fn a_letter_that_needs_no_witness_still_has_extremal_positions() {
    let formula = formula(&["forall|x, y| x == y"]);
    let (normal, tasks) = tasks(&formula, "a:1 a:1");
    assert!(!holds(&formula, &tasks.data_word()));
    // As printed there is no existential type, so the extremal string is empty, and perfect.
    assert_eq!(normal.scott_form().existential_sentences(), 0);
    assert!(normal.is_perfect(&AbstractString::default()));
    let own = formula.alphabet().indices().map(TwoType::own);
    assert!(own.eq(normal.existential_types().iter().copied()));
    assert_eq!(normal.forbidden_pair(&tasks.extremal_string()), Some((0, 1)));
    assert!(!translation_accepts(&formula, "aa"));
}

#[test]
fn the_search_for_consecutive_strings_starts_from_promises_and_ends_in_an_extremal_string() {
    // The proof of Lemma 11 takes r from the completed symbols, which never become promised.
    let (_, promised) = tasks(&formula(&[B_BESIDE]), "a:1");
    let string = promised.extremal_string();
    assert!(!string[0].task_set().is_completed());
    let found = AbstractString::default().partial_embedding(&string, &Budget::default());
    assert_eq!(found, Ok(Some(vec![None])));

    // It also compares with the extended string itself, which keeps every old position.
    let (_, tasks) = tasks(&formula(&[]), "a:1 a:1 a:2 a:3 a:4");
    let before = tasks.trimming().extremal_string();
    let after = tasks.extremal_string();
    assert_eq!((before.len(), after.len()), (4, 4));
    assert!(before.partial_embedding(&after, &Budget::default()).unwrap().is_some());
}
