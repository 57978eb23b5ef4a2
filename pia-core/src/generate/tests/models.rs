use fastrand::Rng;

use crate::base::budget::Budget;
use crate::generate::value_orders::value_orders;
use crate::model::evaluate::Evaluator;
use crate::testing::{
    self, data_words, holds, models, projections, random_formula, random_lifecycles,
};
use crate::words::data_word::DataWord;

#[test]
fn models_words_and_counts_are_those_of_the_definition() {
    let mut rng = Rng::with_seed(1);
    let budget = Budget::default();
    for round in 0..150 {
        let formula =
            if round < 90 { random_formula } else { random_lifecycles }(&mut rng, 2, 1 + round % 3);
        let written = |model: &DataWord| model.typed(formula.alphabet());
        let mut expected: Vec<_> = models(&formula, 4).iter().map(written).collect();
        let mut found: Vec<_> = formula.models(..=4, &budget).map(Result::unwrap).collect();
        assert!(found.is_sorted_by_key(|model| model.len()));
        for row in formula.count_models(..=4, &budget) {
            let (len, count) = row.unwrap();
            assert_eq!(count, expected.iter().filter(|model| model.len() == len).count() as u128);
        }
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "round {round}");
        assert!(formula.words(..=3, &budget).map(Result::unwrap).eq(projections(&formula, 3)));
    }
}

#[test]
fn every_ranking_comes_once() {
    for len in 0..=6 {
        let mut expected = testing::rankings(len);
        expected.sort();
        assert!(value_orders(len).eq(expected));
    }
}

#[test]
fn violations_break_one_rule_and_are_shortest() {
    let mut rng = Rng::with_seed(2);
    let budget = Budget::default();
    let short = data_words(2, 3);
    for round in 0..120 {
        let formula = if round < 60 { random_formula } else { random_lifecycles }(&mut rng, 2, 3);
        for (rule, (name, found)) in formula.violations(&budget).enumerate() {
            let breaks_it_alone = |word: &DataWord| {
                let word = formula.rules.roles.compared(word);
                let mut evaluator = Evaluator::new(&formula.rules, &word);
                let mut roots = formula.rules.roots.iter().enumerate();
                roots.all(|(other, &root)| evaluator.sentence(root) == (other != rule))
            };
            let found = found.unwrap();
            assert!(found.iter().all(breaks_it_alone));
            let shortest = short.iter().find(|word| breaks_it_alone(word)).map(|word| word.len());
            assert_eq!(found.map(|word| word.len()).filter(|&len| len <= 3), shortest);
            let breaking = formula.breaking(name).unwrap();
            assert!(short.iter().all(|word| holds(&breaking, word) == breaks_it_alone(word)));
        }
        assert_eq!(formula.breaking("no such rule"), None);
    }
}
