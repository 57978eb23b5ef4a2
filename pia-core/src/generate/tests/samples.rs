use std::collections::BTreeSet;
use std::fmt::Debug;

use fastrand::Rng;

use crate::base::budget::Budget;
use crate::generate::sampling::{Controls, Origin, SampleError, Sampler};
use crate::testing::{
    accepts, holds, language, models, random_automaton, random_formula, random_lifecycles,
};
use crate::words::data_word::DataWord;

fn assert_reaches<T: Ord + Debug>(samples: Option<impl Iterator<Item = T>>, expected: BTreeSet<T>) {
    assert_eq!(samples.is_none(), expected.is_empty());
    let mut drawn = BTreeSet::new();
    for (count, sample) in samples.into_iter().flatten().enumerate().take(100_000) {
        drawn.insert(sample);
        if drawn.len() >= expected.len() && count > 50 {
            break;
        }
    }
    assert_eq!(drawn, expected);
}

#[test]
fn samples_reach_every_word_of_their_length_and_no_other() {
    let mut rng = Rng::with_seed(1);
    let budget = Budget::default();
    for seed in 0..200 {
        let automaton = random_automaton(&mut rng, 2);
        let len = rng.usize(..=4);
        let expected = language(&automaton, len).into_iter().filter(|word| word.len() == len);
        assert_reaches(automaton.sample_words(len, seed, &budget).unwrap(), expected.collect());
    }
}

#[test]
fn lengths_past_the_first_period_are_right() {
    let mut rng = Rng::with_seed(2);
    let budget = Budget::default();
    for seed in 0..300 {
        let automaton = random_automaton(&mut rng, 1);
        for len in 5..=7 {
            let word = vec![crate::words::alphabet::Letter::at(0); len];
            let expected = accepts(automaton.definition().unwrap(), &word).then_some(word);
            let samples = automaton.sample_words(len, seed, &budget).unwrap();
            assert_eq!(samples.and_then(|mut samples| samples.next()), expected);
        }
    }
}

#[test]
fn samples_reach_every_model_of_their_length_and_no_other() {
    let mut rng = Rng::with_seed(3);
    let budget = Budget::default();
    for seed in 0..150 {
        let random = if seed < 90 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 2, 1 + seed as usize % 3);
        let len = rng.usize(..=3);
        let expected = models(&formula, len).into_iter().filter(|model| model.len() == len);
        let expected = expected.map(|model| model.typed(formula.alphabet()));
        assert_reaches(formula.sample_models(len, seed, &budget).unwrap(), expected.collect());
        for model in formula.sample_models(25, seed, &budget).unwrap().into_iter().flatten().take(5)
        {
            assert!(model.len() == 25 && holds(&formula, &model), "seed {seed}");
            assert_eq!(DataWord::new(model.iter().copied()).typed(formula.alphabet()), model);
        }
    }
}

#[test]
fn a_part_of_the_graph_gives_the_same_answers() {
    let mut rng = Rng::with_seed(4);
    let budget = Budget::default();
    for round in 0..150 {
        let random = if round % 2 == 0 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 2, 1 + round % 3);
        let len = rng.usize(..12);
        let sampler = |whole_steps| {
            Sampler::with_whole_steps(
                &Origin::Models(formula.clone()),
                &(len..=len),
                &Controls::default(),
                whole_steps,
                &mut budget.meter(),
            )
            .unwrap()
        };
        let part = sampler(20);
        assert_eq!(part.is_some(), sampler(u64::MAX).is_some(), "round {round}");
        if let Some(part) = part {
            let model: Vec<_> =
                part.draw(len, &mut rng).iter().map(|event| (event.letter, event.layer)).collect();
            assert!(model.len() == len && holds(&formula, &model), "round {round}");
        }
    }
}

#[test]
fn weights_of_zero_and_a_limit_on_values_leave_exactly_the_models_that_meet_them() {
    let mut rng = Rng::with_seed(5);
    let budget = Budget::default();
    let mut unmet = 0;
    for seed in 0..200 {
        let random = if seed % 4 == 0 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 3, 1 + seed as usize % 2);
        let len = rng.usize(1..=3);
        let most = rng.u32(1..=2);
        let banned = formula.alphabet().letters().nth(rng.usize(..5));
        let mut controls = Controls::default().with_values(most as usize);
        if let Some(letter) = banned {
            controls = controls.with_weight(formula.alphabet().name_of(&letter), 0);
        }
        let all = models(&formula, len).into_iter().filter(|model| model.len() == len);
        let all: Vec<_> = all.map(|model| model.typed(formula.alphabet())).collect();
        let meets = |model: &&DataWord| {
            model.iter().all(|&(letter, value)| Some(letter) != banned && value <= most)
        };
        let expected: BTreeSet<_> = all.iter().filter(meets).cloned().collect();
        match formula.sample_models_with(len, seed, &controls, &budget) {
            Ok(samples) => {
                assert_eq!(samples.is_none(), all.is_empty(), "seed {seed}");
                assert_reaches(samples, expected);
            }
            Err(error) => {
                assert!(matches!(error, SampleError::Unmet(_)), "seed {seed}: {error}");
                assert!(expected.is_empty() && !all.is_empty(), "seed {seed}");
                unmet += 1;
            }
        }
    }
    assert!(unmet > 0);
}

#[test]
fn long_samples_keep_the_limits_that_shrinking_checks() {
    let mut rng = Rng::with_seed(6);
    let budget = Budget::default();
    let mut drawn = 0;
    for round in 0..150 {
        let random = if round % 3 == 0 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 3, 1 + round % 2);
        let controls =
            Controls::default().with_values(rng.usize(1..9)).with_overlap(rng.usize(1..4));
        let origin = Origin::Models(formula.clone());
        let Ok(Some(sampler)) = Sampler::new(&origin, &(20..=20), &controls, &budget) else {
            continue;
        };
        for _ in 0..10 {
            let events = sampler.draw(20, &mut rng);
            let model: Vec<_> = events.iter().map(|event| (event.letter, event.layer)).collect();
            assert!(model.len() == 20 && holds(&formula, &model), "round {round}");
            assert!(sampler.keeps_limits(&events), "round {round}");
            drawn += 1;
        }
    }
    assert!(drawn > 500);
}

#[test]
fn a_broken_formula_has_samples_exactly_where_it_has_models() {
    let mut rng = Rng::with_seed(7);
    let budget = Budget::default();
    for seed in 0..150 {
        let random = if seed % 2 == 0 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 2, 2);
        let broken = formula.breaking(formula.rule_names().next().unwrap()).unwrap();
        for len in [rng.usize(..=3), 12] {
            let samples = broken.sample_models(len, seed, &budget).unwrap();
            if len <= 3 {
                let exists = models(&broken, len).iter().any(|model| model.len() == len);
                assert_eq!(samples.is_some(), exists, "seed {seed}");
            }
            for model in samples.into_iter().flatten().take(5) {
                assert!(model.len() == len && holds(&broken, &model), "seed {seed}");
            }
        }
    }
}
