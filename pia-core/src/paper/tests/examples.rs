//! Every worked example of the paper, on its six-element data word. Positions count from 1 here.

use super::translations::spelled;
use super::{cases, data_word, normal_form, task_word, witness_type_sets};
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::paper::{AbstractString, NormalForm, TaskWord, Translation, TwoType, WitnessTypeSet};
use crate::testing::{data_words, holds, words};
use crate::words::data_word::DataWord;

struct Running {
    formula: Formula,
    normal: NormalForm,
    /// The paper's elements a to f. Its letters ξ₁ and ξ₂ are `a` and `b`.
    word: DataWord,
    /// {θ₁} to {θ₄}.
    sets: Vec<WitnessTypeSet>,
    tasks: TaskWord,
}

fn running() -> Running {
    let formula = cases().formula("RUNNING").unwrap().clone();
    let normal = normal_form(&formula);
    let word = data_word(&formula, "a:2 a:1 a:4 b:5 a:3 b:5");
    let mut sets = witness_type_sets(&normal);
    sets.sort();
    let chosen = [3, 3, 1, 2, 3, 4].map(|number| sets[number - 1].clone());
    let tasks = task_word(&DataWord::new(chosen.into_iter().zip(word.values())));
    Running { formula, normal, word, sets, tasks }
}

fn extremal_positions(string: &AbstractString) -> Vec<usize> {
    string.extremal_positions().into_iter().map(|position| position + 1).collect()
}

#[test]
fn example_1_the_data_word() {
    let Running { formula, word, .. } = running();
    let a = 0;
    let b = 1;
    let e = 4;
    assert_eq!(TwoType::between(&word, a, e).unwrap().rise(), 1);
    assert_eq!(TwoType::between(&word, b, e).unwrap().rise(), 2);
    assert_eq!(TwoType::between(&word, a, 6), None);
    let projection: Vec<_> = word.letters().copied().collect();
    assert_eq!(formula.alphabet().format_word(&projection), "aaabab");
}

#[test]
fn example_2_the_normal_form() {
    let Running { formula, normal, word, sets, .. } = running();
    assert_eq!(normal.scott_form().predicates(), 0);
    assert_eq!(normal.alphabet(), formula.alphabet());
    let types = normal.existential_types().iter().map(|theta| theta.text(normal.alphabet()));
    assert_eq!(
        types.collect::<Vec<_>>(),
        [
            "A(x) && B(y) && x < y && next_value(x, y)",
            "B(x) && A(y) && y < x && next_value(y, x)",
            "A(x) && B(y) && x < y && x.value < y.value && !next_value(x, y)",
            "B(x) && A(y) && y < x && y.value < x.value && !next_value(y, x)",
        ]
    );
    let [a, b] = ["a", "b"].map(|letter| formula.alphabet().letter(letter).unwrap());
    for (letter, expected) in [(a, [1, 3]), (b, [2, 4])] {
        let [choices] = normal.constraints(letter) else { panic!("B is not 1") };
        assert!(choices.iter().map(|task| task.index() + 1).eq(expected));
    }
    assert!(sets.iter().map(WitnessTypeSet::letter).eq([a, b, a, b]));
    assert!(sets.iter().flat_map(|set| set.types()).eq(normal.existential_types().iter().copied()));
    assert!(holds(&normal.formula(&Budget::default()).unwrap(), &word));
}

#[test]
fn example_2_the_models_and_their_projection() {
    let Running { formula, normal, .. } = running();
    let spelled_out = normal.formula(&Budget::default()).unwrap();
    let [a, b] = ["a", "b"].map(|letter| formula.alphabet().letter(letter).unwrap());
    for word in data_words(2, 4) {
        let described = word.is_empty()
            || (word[0].0, word[word.len() - 1].0) == (a, b)
                && word.iter().all(|&(letter, value)| (letter == b) == (value == word.layers()));
        assert_eq!(holds(&spelled_out, &word), described, "{word:?}");
    }
    let translation = Translation::new(&formula, &Budget::default()).unwrap();
    assert_eq!(translation.pebbles(), 29);
    let mut described = words(2, 6);
    described.retain(|word| word.is_empty() || (word[0], word[word.len() - 1]) == (a, b));
    assert_eq!(spelled(translation.automaton(), 6, u64::MAX), Some(described));
}

#[test]
fn example_3_the_task_sets() {
    for (number, set) in (1..).zip(running().sets) {
        for (completed, mark) in [(true, 'C'), (false, 'P')] {
            let tasks = set.realization(|_| completed);
            assert_eq!(tasks.to_string(), format!("{{{mark}{number}}}"));
            assert_eq!((tasks.witness_types(), tasks.is_completed()), (set.clone(), completed));
        }
    }
}

#[test]
fn example_4_the_task_word() {
    let Running { normal, word, tasks, .. } = running();
    assert_eq!(tasks.to_string(), "{C3}:2 {C3}:1 {C1}:4 {C2}:5 {C3}:3 {C4}:5");
    assert_eq!(tasks.data_word(), word);
    assert!(normal.is_completed(&tasks.abstraction()));
}

#[test]
fn example_5_the_trimming() {
    let Running { formula, normal, tasks, .. } = running();
    let trimming = tasks.trimming();
    assert_eq!(trimming.data_word(), data_word(&formula, "a:2 a:1 a:4 a:3"));
    assert_eq!(trimming.to_string(), "{P3}:2 {P3}:1 {P1}:4 {P3}:3");
    assert!(!normal.is_completed(&trimming.abstraction()));
}

#[test]
fn example_6_the_extremal_positions() {
    let tasks = running().tasks;
    assert_eq!(extremal_positions(&tasks.abstraction()), [1, 3, 4, 5, 6]);
    assert_eq!(
        tasks.extremal_string().to_string(),
        "(rest, {C3}) (2top, {C1}) (1top, {C2}) (rest, {C3}) (1top, {C4})"
    );
}

#[test]
fn example_7_the_perfect_string() {
    let Running { normal, tasks, .. } = running();
    let string = tasks.abstraction();
    let pair = string.two_type(2, 3).unwrap();
    assert_eq!(pair.text(normal.alphabet()), "A(x) && B(y) && x < y && next_value(x, y)");
    assert!(normal.allows(pair) && normal.allows(pair.converse()));
    assert!(normal.is_perfect(&string));
    assert_eq!(string.two_type(0, 2), None);
}

#[test]
fn example_8_the_next_string() {
    let Running { sets, tasks, .. } = running();
    let before = tasks.trimming().extremal_string();
    assert_eq!(before.lowered().to_string(), "(rest, {P3}) (rest, {P3}) (2top, {P1}) (rest, {P3})");
    let with = |g: [usize; 2]| {
        before.extended(&[(g[0] - 1, sets[1].clone()), (g[1] - 1, sets[3].clone())])
    };
    let extended = with([4, 6]).unwrap();
    assert_eq!(extended, tasks.abstraction());
    assert_eq!(extended.extremal(), tasks.extremal_string());
    assert_eq!(
        [with([4, 7]), with([4, 4]), with([5, 4]), before.extended(&[])],
        [const { None }; 4]
    );
}

#[test]
fn the_appendix_abstractions_and_embeddings() {
    let tasks = running().tasks;
    assert_eq!(
        tasks.abstraction().to_string(),
        "(rest, {C3}) (rest, {C3}) (2top, {C1}) (1top, {C2}) (rest, {C3}) (1top, {C4})"
    );
    let trimmed = tasks.trimming().abstraction();
    assert_eq!(trimmed.to_string(), "(rest, {P3}) (rest, {P3}) (1top, {P1}) (2top, {P3})");
    assert_eq!(extremal_positions(&trimmed), [1, 2, 3, 4]);
}

#[test]
fn the_appendix_partial_embedding() {
    let tasks = running().tasks;
    let before = tasks.trimming().extremal_string();
    let after = tasks.extremal_string();
    let embedding = before.partial_embedding(&after, &Budget::default()).unwrap().unwrap();
    let pairs = (1..).zip(embedding).filter_map(|(new, old)| Some((new, old? + 1)));
    assert!(pairs.eq([(1, 1), (2, 3), (4, 4)]));
    assert_eq!(after.partial_embedding(&before, &Budget::default()), Ok(None));
}
