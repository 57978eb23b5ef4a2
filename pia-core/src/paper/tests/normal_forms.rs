//! Scott normal form and the normal form theorem.

use fastrand::Rng;

use super::{cases, data_word, formula, normal_form, small_formulas};
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::paper::{NormalForm, ScottForm};
use crate::testing::{data_words, holds};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

fn scott(formula: &Formula) -> ScottForm {
    ScottForm::new(formula, &Budget::default()).unwrap()
}

#[test]
fn theorem_4_the_substitution_maps_models_onto_models() {
    let budget = Budget::default();
    let words = data_words(2, 3);
    let mut rng = Rng::with_seed(1);
    let mut guessed_models = 0;
    for formula in small_formulas(1, 2).take(40) {
        let normal = normal_form(&formula);
        let spelled_out = normal.formula(&budget).unwrap();
        let substituted = |word: &DataWord| {
            DataWord::new(word.iter().map(|&(letter, value)| (normal.substitute(letter), value)))
        };
        for word in &words {
            let expanded = normal.expand(word, &budget).unwrap().unwrap();
            assert_eq!(&substituted(&expanded), word);
            assert_eq!(
                holds(&spelled_out, &expanded),
                holds(&formula, word),
                "{}",
                scott(&formula)
            );
            // Predicates that are guessed wrongly must not make a model of a word that is none.
            let letters =
                word.values().map(|v| (Letter::at(rng.usize(..normal.alphabet().len())), v));
            let guessed = DataWord::new(letters);
            if normal.scott_form().predicates() > 0 && holds(&spelled_out, &guessed) {
                assert!(holds(&formula, &substituted(&guessed)), "{}", scott(&formula));
                guessed_models += 1;
            }
        }
    }
    assert!(guessed_models > 50, "{guessed_models}");
}

#[test]
fn a_rule_in_normal_form_gets_no_predicate() {
    for sentence in [
        "forall|x, y| A(x) && x < y ==> B(y)",
        "forall|y, x| A(x) && x < y ==> B(y)",
        "forall|x| exists|y| x != y",
        "forall|x| A(x) ==> exists|y| x < y",
        "forall|x| A(x) ==> forall|y| x <= y",
        "forall|x| (exists|y| x < y) || B(x)",
        "forall|x| A(x) ==> (exists|y| x < y) && (exists|y| y < x)",
        "forall|x| (A(x) ==> exists|y| x < y) && (B(x) ==> exists|y| y < x)",
        "(exists|x| true) && (forall|x, y| x == y) && (forall|x| exists|y| A(y))",
        "!(exists|x, y| A(x) && x < y)",
        "exists|x| A(x)",
        "false",
    ] {
        assert_eq!(scott(&formula(&[sentence])).predicates(), 0, "{sentence}");
    }
    let cases = cases();
    for name in ["RUNNING", "FILES", "ELECTION", "TRIPLES", "BYSTANDER"] {
        assert_eq!(scott(cases.formula(name).unwrap()).predicates(), 0, "{name}");
    }
    // `left(x)` and `left(y)` are one predicate.
    assert_eq!(scott(cases.formula("MARKED_COPY").unwrap()).predicates(), 1);
}

#[test]
fn the_normal_form_of_a_normal_form_is_the_same() {
    for formula in small_formulas(2, 1).take(20) {
        let normal = normal_form(&formula);
        let again = normal_form(&normal.formula(&Budget::default()).unwrap());
        assert_eq!(again.alphabet(), normal.alphabet());
        assert_eq!(again.admits_empty_word(), normal.admits_empty_word());
        assert!(again.universal_types().eq(normal.universal_types()));
        assert_eq!(again.existential_types(), normal.existential_types());
    }
}

#[test]
fn a_letter_has_no_constraint_twice_and_none_that_it_meets_itself() {
    let formula = formula(&[
        "forall|x| exists|y| x < y && B(y)",
        "forall|x| exists|y| x < y && !A(y)",
        "forall|x| exists|y| x <= y",
    ]);
    let normal = normal_form(&formula);
    assert!(normal.alphabet().indices().all(|letter| normal.constraints(letter).len() == 1));
}

#[test]
fn a_nested_quantifier_becomes_a_predicate() {
    let formula = formula(&["exists|x| A(x) && exists|y| B(y) && x < y"]);
    let normal = normal_form(&formula);
    assert_eq!(
        normal.scott_form().to_string(),
        "forall|x| exists|y| A(y) && P1(y)\n\
         forall|x| P1(x) ==> exists|y| B(y) && x < y\n\
         P1(x) stands for exists|y| B(y) && x < y\n"
    );
    assert!(!normal.admits_empty_word());
    let word = normal.expand(&data_word(&formula, "a:1 b:1 a:2"), &Budget::default());
    let text = normal.alphabet().format_data_word(&word.unwrap().unwrap());
    assert_eq!(text, "A+P1:1 B-P1:1 A-P1:2");
}

#[test]
fn the_printed_sentences_mean_what_the_formula_does() {
    let words = data_words(2, 3);
    for original in small_formulas(3, 0).take(40) {
        let text = scott(&original).to_string();
        let parsed = formula(&text.lines().collect::<Vec<_>>());
        assert!(words[1..].iter().all(|w| holds(&parsed, w) == holds(&original, w)), "{text}");
    }
}

#[test]
fn too_many_predicates_give_up() {
    for depth in [12, 16, 100] {
        let nested = "exists|y| x < y && exists|x| y < x && ".repeat(depth / 2);
        let formula = formula(&[&format!("exists|x| {nested} A(x)")]);
        assert_eq!(scott(&formula).predicates(), depth);
        let budget = Budget::default().with_memory(16 << 20);
        assert_eq!(NormalForm::new(&formula, &budget).err(), Some(GaveUp::Memory(16 << 20)));
    }
}
