//! Assertions and lints say what is true, and attributes steer them.

use fastrand::Rng;

use super::{AB, Severity, Source, check, check_budget, said};
use crate::base::budget::Budget;
use crate::formats::print;
use crate::model::evaluate::Evaluator;
use crate::testing::{data_words, random_formula};

#[test]
fn the_verdicts_on_random_formulas_are_right() {
    let mut rng = Rng::with_seed(2);
    let words = data_words(3, 3);
    let mut kinds = [0; 4];
    for _ in 0..120 {
        let formula = random_formula(&mut rng, 3, 3);
        let report = check(&print::formula("F", &formula));
        let says =
            |start: &str| report.messages().iter().any(|message| message.text().starts_with(start));
        let broken = |word| {
            let mut evaluator = Evaluator::new(&formula.rules, word);
            (0..3)
                .filter(|&rule| !evaluator.sentence(formula.rules.roots[rule]))
                .collect::<Vec<_>>()
        };
        let none = says("`F` has no model");
        let only_empty = says("the only model");
        let implied: Vec<_> = (0..3).filter(|rule| says(&format!("the rule `r{rule}`"))).collect();
        let impossible = |name: &str| {
            let mut texts = report.messages().iter().map(|message| message.text());
            texts.any(|text| text.starts_with("no model of") && text.contains(&format!("`{name}`")))
        };
        for word in &words {
            let broken = broken(word);
            if broken.is_empty() {
                assert!(!none && (word.is_empty() || !only_empty), "{report}");
                assert!(
                    !word.letters().any(|letter| impossible(formula.alphabet().name_of(letter))),
                    "{report}"
                );
            } else {
                assert!(!broken.iter().all(|rule| implied.contains(rule)), "{report}");
            }
        }
        assert_eq!(none, formula.witness(&Budget::default()).unwrap().is_none());
        if report.severity().is_none() {
            assert!(
                formula.violations(&Budget::default()).all(|(_, word)| word.unwrap().is_some())
            );
        }
        let seen = [none, only_empty, !implied.is_empty(), says("no model of")];
        kinds.iter_mut().zip(seen).for_each(|(count, seen)| *count += usize::from(seen));
    }
    assert!(kinds.iter().all(|&count| count >= 2), "{kinds:?}");
}

#[test]
fn a_counterexample_can_be_pasted_into_an_assertion() {
    let items = r#"alphabet M { Quote = "\"", Two = "a b", Back = "\\:" }
        formula F: M { rule all: (exists|x| Quote(x)) && (exists|x| Two(x)) && exists|x| Back(x); }
        formula G: M { rule level: forall|x, y| x.value == y.value; }"#;
    let report = check(&format!("{items} assert F implies G;")).to_string();
    let word = report.split("counterexample is ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(
        said(&format!("{items} assert F accepts {word}; assert G rejects {word};")),
        [""; 0]
    );
}

#[test]
fn each_warning_is_allowed_by_its_name_on_an_item_a_statement_or_the_file() {
    for (lint, item, statement, rest) in [
        ("unused_state", "automaton X: L { start s; accept s;", "states t;", "}"),
        (
            "unused_transition",
            "automaton X: L { pebbles p; start s; accept s;",
            "s -> s: p reads A in p..;",
            "}",
        ),
        ("unused_pebble", "automaton X: L { start s; accept s;", "pebbles p;", "}"),
        ("unused_let", "formula X: L {", "let f = true;", "}"),
        ("implied_rule", "formula X: L { rule a: exists|x| A(x);", "rule b: exists|x| A(x);", "}"),
        ("only_empty_model", "", "formula X: L { rule r: forall|x| false; }", ""),
        ("impossible_letter", "", "formula X: L { rule r: forall|x| A(x); }", ""),
        ("unused_state", "machine X: L { start s; accept s;", "s -> t: A;", "}"),
        ("unused_let", "", "let f = true;", ""),
        ("false_anchor", "", "automaton X: M = regex(\"$\");", "alphabet M { D = '$' }"),
        ("undecided", "", "#[budget(1)] formula X: L { rule r: exists|x| A(x); }", ""),
    ] {
        let severity = |text: String| check(&format!("{text}\n{AB}")).severity();
        assert_eq!(
            severity(format!("{item} {statement} {rest}")),
            Some(Severity::Warning),
            "{lint}"
        );
        assert_eq!(
            severity(format!("#[deny({lint})] {item} {statement} {rest}")),
            Some(Severity::Failed)
        );
        assert_eq!(severity(format!("#[allow({lint})] {item} {statement} {rest}")), None, "{lint}");
        assert_eq!(severity(format!("{item} #[allow({lint})] {statement} {rest}")), None, "{lint}");
        assert_eq!(
            severity(format!("#![allow({lint})] {item} {statement} {rest}")),
            None,
            "{lint}"
        );
    }
}

#[test]
fn an_undecided_assertion_is_neither_true_nor_false() {
    let items =
        format!("{AB}formula F: L {{ rule r: exists|x| A(x); }} automaton ALL: L = regex(\".*\");");
    for claim in [
        "F satisfiable",
        "F unsatisfiable",
        "F implies false",
        "ALL equivalent ALL up to 60",
        "ALL implies ALL up to 60",
    ] {
        let steps = if claim.starts_with('F') { 1 } else { 50_000 };
        let report = check(&format!("{items} #[budget(steps = {steps})] assert {claim};"));
        assert_eq!(report.severity(), Some(Severity::GaveUp), "{claim}");
    }
}

#[test]
fn an_assertion_uses_the_abbreviations_of_its_formula() {
    let formula = "formula F: L { let some = exists|x| true; rule r: exists|x| A(x); }";
    assert_eq!(said(&format!("assert F implies some; {formula}")), [""; 0]);
    assert_eq!(
        said(&format!("{formula} assert F equivalent some;")),
        ["assertion failed: `F` is not equivalent to the sentence"]
    );
}

#[test]
fn loading_one_item_ignores_assertions_lints_and_other_expressions() {
    let text = "#![deny(warnings)] automaton W: L { pebbles p; start s; accept s; }
        automaton HUGE: L = regex(\"(ab){40000}\"); automaton V: L = star(W); assert W empty;";
    let source = Source::new("file", format!("{AB}{text}"));
    let error =
        |name| source.item(name, &check_budget()).unwrap_err().messages()[0].text().to_owned();
    assert!(source.item("V", &check_budget()).unwrap().automaton().accepts(&[]));
    assert!(error("HUGE").contains("limit"));
    assert_eq!(error("HUG"), "file has no automaton or formula `HUG`; did you mean `HUGE`?");
}
