//! The paper's examples and lemmas, and the places where its text needs a correction.

mod appendix;
mod departures;
mod examples;
mod lemmas;
mod normal_forms;
mod sketches;
mod translations;

use fastrand::Rng;

use super::{NormalForm, ScottForm, TaskWord, WitnessTypeSet};
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::syntax::Spec;
use crate::testing::{case_file, random_formula};
use crate::words::data_word::DataWord;

/// Parses items over the alphabet `L` of the letters `a` and `b`.
fn items(text: &str) -> Spec {
    Spec::parse(&format!("alphabet L {{ A = 'a', B = 'b' }} {text}")).unwrap()
}

/// The formula over `a` and `b` with these sentences as its rules.
fn formula(sentences: &[&str]) -> Formula {
    let rules = sentences.iter().enumerate().map(|(n, sentence)| format!("rule r{n}: {sentence};"));
    let text = format!("formula F: L {{ {} }}", rules.collect::<String>());
    items(&text).formula("F").unwrap().clone()
}

fn cases() -> Spec {
    Spec::parse(&case_file("formulas")).unwrap()
}

fn normal_form(formula: &Formula) -> NormalForm {
    NormalForm::new(formula, &Budget::default()).unwrap()
}

fn data_word(formula: &Formula, text: &str) -> DataWord {
    formula.alphabet().parse_data_word(text).unwrap()
}

fn task_word(choices: &DataWord<WitnessTypeSet>) -> TaskWord {
    TaskWord::new(choices, &Budget::default()).unwrap()
}

/// Ω: the witness type sets of all letters.
fn witness_type_sets(normal: &NormalForm) -> Vec<WitnessTypeSet> {
    normal.alphabet().indices().flat_map(|letter| normal.witness_type_sets(letter)).collect()
}

/// Random formulas over two letters, with up to two rules and at most this many predicates.
fn small_formulas(seed: u64, predicates: usize) -> impl Iterator<Item = Formula> {
    let mut rng = Rng::with_seed(seed);
    let random = std::iter::repeat_with(move || {
        let rules = rng.usize(1..=2);
        random_formula(&mut rng, 2, rules)
    });
    random.filter(move |formula| {
        ScottForm::new(formula, &Budget::default()).unwrap().predicates() <= predicates
    })
}
