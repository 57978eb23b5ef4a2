//! The paper's lemmas, on random task words of random formulas.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{cases, normal_form, small_formulas, task_word, witness_type_sets};
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::model::evaluate::Evaluator;
use crate::paper::{AbstractString, Layer, NormalForm, Task, TaskWord, TwoType, WitnessTypeSet};
use crate::testing::data_words;
use crate::words::data_word::DataWord;

/// Calls `check` on task words of up to 9 elements. Each word has only a few witness type sets, so
/// that many of its positions are not extremal.
fn on_task_words(mut check: impl FnMut(&NormalForm, &Formula, &TaskWord)) {
    let mut rng = Rng::with_seed(4);
    for formula in small_formulas(4, 1).take(40) {
        let normal = normal_form(&formula);
        let spelled_out = normal.formula(&Budget::default()).unwrap();
        let all = witness_type_sets(&normal);
        for _ in 0..if all.is_empty() { 0 } else { 25 } {
            let sets: Vec<_> = (0..rng.usize(1..=3)).map(|_| rng.choice(&all).unwrap()).collect();
            let length = rng.usize(..=9);
            let values = rng.u32(1..=6);
            let element = |_| (sets[rng.usize(..sets.len())].clone(), rng.u32(..values));
            check(&normal, &spelled_out, &task_word(&DataWord::new((0..length).map(element))));
        }
    }
}

/// The task word of the elements that pass the test, with their tasks worked out afresh.
fn restricted(tasks: &TaskWord, keep: impl Fn(usize) -> bool) -> TaskWord {
    let kept = tasks.elements().iter().enumerate().filter(|&(position, _)| keep(position));
    task_word(&DataWord::new(kept.map(|(_, (set, value))| (set.witness_types(), *value))))
}

/// The truth of the rules `universal`, `empty_word` and `existential`.
fn parts(spelled_out: &Formula, word: &DataWord) -> [bool; 3] {
    let mut evaluator = Evaluator::new(&spelled_out.rules, word);
    [0, 1, 2].map(|rule| evaluator.sentence(spelled_out.rules.roots[rule]))
}

/// The positions of the elements that the trimming's extremal string stands for.
fn extremal_in_trimming(tasks: &TaskWord) -> Vec<usize> {
    let word = tasks.elements();
    let old: Vec<_> = (0..word.len()).filter(|&at| word[at].1 < word.layers()).collect();
    tasks.trimming().abstraction().extremal_positions().into_iter().map(|at| old[at]).collect()
}

fn task_of(string: &AbstractString, position: usize, theta: TwoType) -> Option<Task> {
    string[position].task_set().tasks().iter().copied().find(|task| task.two_type() == theta)
}

#[test]
fn definition_7_the_extremal_positions() {
    let mut left_out = 0;
    on_task_words(|normal, _, tasks| {
        let string = tasks.abstraction();
        let mut expected = BTreeSet::<usize>::new();
        for &theta in normal.existential_types() {
            let positions = |layer: Layer, promised_only: bool| {
                let counts = |task: Task| !(promised_only && task.is_completed());
                let fits = |&at: &usize| {
                    string[at].layer() == layer && task_of(&string, at, theta).is_some_and(counts)
                };
                (0..string.len()).filter(fits).collect::<Vec<_>>()
            };
            for layer in [Layer::Top, Layer::SecondTop, Layer::Rest] {
                let all = positions(layer, false);
                expected.extend(all.first().into_iter().chain(all.last()));
            }
            let promised = positions(Layer::Rest, true);
            expected.extend(if theta.side().is_lt() { promised.first() } else { promised.last() });
        }
        assert_eq!(string.extremal_positions(), Vec::from_iter(expected), "{string}");
        let extremal = string.extremal();
        assert_eq!(extremal.extremal(), extremal);
        assert!(extremal.len() <= 7 * normal.existential_types().len());
        assert_eq!(normal.is_completed(&extremal), normal.is_completed(&string));
        left_out += string.len() - extremal.len();
    });
    assert!(left_out > 300, "{left_out}");
}

#[test]
fn lemma_1_a_completed_task_word_exists_if_the_existential_part_holds() {
    let mut seen = [0, 0];
    on_task_words(|normal, spelled_out, tasks| {
        let word = tasks.data_word();
        let [_, empty_word, existential] = parts(spelled_out, &word);
        let best = normal.task_word(&word, &Budget::default()).unwrap().unwrap();
        assert_eq!(best.data_word(), word);
        assert_eq!(normal.is_completed(&best.abstraction()), empty_word && existential);
        assert!(!normal.is_completed(&tasks.abstraction()) || empty_word && existential);
        seen[usize::from(existential)] += 1;
    });
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn lemma_2_a_task_word_is_perfect_if_the_universal_part_holds() {
    let mut seen = [0, 0];
    on_task_words(|normal, spelled_out, tasks| {
        let [universal, ..] = parts(spelled_out, &tasks.data_word());
        assert_eq!(normal.is_perfect_word(tasks, &Budget::default()), Ok(universal));
        let string = tasks.abstraction();
        assert_eq!(normal.is_perfect(&string), normal.is_perfect(&string.extremal()));
        seen[usize::from(universal)] += 1;
    });
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn lemma_6_the_trimming_is_the_task_word_with_the_same_witness_types() {
    on_task_words(|_, _, tasks| {
        let word = tasks.elements();
        assert_eq!(tasks.trimming(), restricted(tasks, |at| word[at].1 < word.layers()));
    });
}

#[test]
fn lemmas_7_and_16_the_abstraction_tells_the_types_and_an_extremal_witness() {
    on_task_words(|_, _, tasks| {
        let word = tasks.data_word();
        let string = tasks.abstraction();
        let extremal = string.extremal_positions();
        for (x, y) in (0..word.len()).flat_map(|x| (0..word.len()).map(move |y| (x, y))) {
            let reaches_top = word[x].1.max(word[y].1) == word.layers();
            let pair = TwoType::between(&word, x, y);
            assert_eq!(string.two_type(x, y), pair.filter(|_| reaches_top));
            if reaches_top && x != y {
                assert!(extremal.iter().any(|&other| TwoType::between(&word, x, other) == pair));
            }
        }
    });
}

#[test]
fn lemmas_9_and_10_the_next_string_needs_no_task_word() {
    on_task_words(|_, _, tasks| {
        let word = tasks.elements();
        let old = extremal_in_trimming(tasks);
        let is_new = |at: usize| word[at].1 == word.layers();
        let shuffled = (0..word.len()).filter(|&at| is_new(at) || old.contains(&at)).enumerate();
        let new = shuffled.filter(|&(_, at)| is_new(at));
        let layer: Vec<_> = new.map(|(place, at)| (place, word[at].0.witness_types())).collect();
        let extended = tasks.trimming().extremal_string().extended(&layer).unwrap_or_default();
        assert_eq!(extended.extremal(), tasks.extremal_string(), "{tasks}");
    });
}

#[test]
fn lemmas_12_to_15_a_witness_also_serves_those_further_from_it() {
    on_task_words(|normal, _, tasks| {
        let word = tasks.elements();
        let string = tasks.abstraction();
        let before = tasks.trimming().abstraction();
        let trimmed = |at| word[..at].iter().filter(|element| element.1 < word.layers()).count();
        for &theta in normal.existential_types() {
            let waited = |at: usize| {
                string[at].layer() == Layer::Rest
                    && task_of(&before, trimmed(at), theta).is_some_and(|t| !t.is_completed())
            };
            let holders =
                || (0..word.len()).filter_map(|at| Some((at, task_of(&string, at, theta)?)));
            for (near, _) in holders().filter(|(_, task)| task.is_completed()) {
                for (far, task) in holders().filter(|(far, _)| near.cmp(far) == theta.side()) {
                    let alike = word[near].1 == word[far].1 || waited(near) && waited(far);
                    assert!(!alike || task.is_completed(), "{tasks}");
                }
            }
        }
    });
}

#[test]
fn lemma_17_a_top_element_that_is_not_extremal_can_go() {
    on_task_words(|_, _, tasks| {
        let string = tasks.abstraction();
        let extremal = string.extremal_positions();
        for gone in (0..string.len()).filter(|&at| string[at].layer() == Layer::Top) {
            let others: AbstractString =
                string[..gone].iter().chain(&string[gone + 1..]).cloned().collect();
            assert_eq!(others.absorbs(gone, &string[gone]), !extremal.contains(&gone));
            if !extremal.contains(&gone) {
                assert_eq!(restricted(tasks, |at| at != gone).abstraction(), others);
                assert_eq!(others.extremal(), string.extremal());
            }
        }
    });
}

#[test]
fn lemmas_3_24_and_25_the_partial_embedding_is_that_of_any_task_word() {
    on_task_words(|_, _, tasks| {
        let string = tasks.abstraction();
        let old = extremal_in_trimming(tasks);
        let origin =
            |at: usize| (string[at].layer() != Layer::Top).then(|| old.binary_search(&at).unwrap());
        let expected = string.extremal_positions().into_iter().map(origin).collect();
        let before = tasks.trimming().extremal_string();
        let found = before.partial_embedding(&string.extremal(), &Budget::default());
        assert_eq!(found, Ok(Some(expected)), "{tasks}");
    });
}

#[test]
fn lemma_3_the_syntactic_test_accepts_only_consecutive_strings() {
    let sets = witness_type_sets(&normal_form(cases().formula("RUNNING").unwrap()));
    let chosen = |word: DataWord| -> DataWord<WitnessTypeSet> {
        DataWord::new(word.into_iter().map(|(letter, value)| (sets[letter.index()].clone(), value)))
    };
    let all = data_words(sets.len(), 3).into_iter().map(|word| task_word(&chosen(word)));
    let pairs: BTreeSet<_> =
        all.map(|tasks| (tasks.trimming().extremal_string(), tasks.extremal_string())).collect();
    let (firsts, seconds): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().cloned().unzip();
    for before in &firsts {
        // A word of two elements is its own extremal string, so three elements show these pairs.
        let top = |s: &AbstractString| s.iter().filter(|s| s.layer() == Layer::Top).count();
        for after in seconds.iter().filter(|after| before.len() + top(after) <= 3) {
            let found = before.partial_embedding(after, &Budget::default()).unwrap();
            let expected = pairs.contains(&(before.clone(), after.clone()));
            assert_eq!(found.is_some(), expected, "{before} and {after}");
        }
    }
}
