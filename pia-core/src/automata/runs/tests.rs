//! Stepping and checking, held against the plain definition.

use fastrand::Rng;

use super::Configuration;
use crate::automata::plain::tests::generated;
use crate::base::budget::Budget;
use crate::model::run::{Run, Step};
use crate::testing;

/// Whether stepping reaches acceptance, reading in the given `order` if there is one.
fn steps_to_acceptance(first: Configuration, len: usize, order: Option<&[usize]>) -> bool {
    let mut seen = std::collections::BTreeSet::new();
    let mut todo = vec![first];
    while let Some(at) = todo.pop() {
        let read: Vec<usize> = (0..len).filter(|&position| at.is_read(position)).collect();
        if at.is_accepting() {
            return true;
        }
        let done = read.len();
        if seen.insert((at.state(), at.pebbles().to_vec(), read)) {
            let in_order = |next: &Configuration| {
                order.zip(next.placement()).is_none_or(|(order, put)| order[done] == put.position)
            };
            todo.extend(at.successors(&Budget::default()).unwrap().into_iter().filter(in_order));
        }
    }
    false
}

#[test]
fn successors_and_runs_agree_with_the_definition() {
    let mut rng = Rng::with_seed(1);
    let budget = Budget::default();
    let mut accepted = 0;
    for _ in 0..150 {
        let plain = testing::random_automaton(&mut rng, 2);
        for automaton in [plain.clone(), generated(&plain)] {
            for word in testing::words(2, 3) {
                let expected = testing::accepts(plain.definition().unwrap(), &word);
                let first = automaton.configuration(&word, &budget).unwrap();
                assert_eq!(steps_to_acceptance(first, word.len(), None), expected);
                let run = automaton.run(&word, &budget).unwrap();
                assert_eq!(run.is_ok(), expected, "{plain:?} {word:?}");
                let Ok(run) = run else { continue };
                accepted += 1;
                let trace: Vec<_> =
                    automaton.trace(&word, &run, &budget).unwrap().unwrap().collect();
                assert!(trace.last().unwrap().is_accepting());
                for pair in trace.windows(2) {
                    let same = |next: &Configuration| {
                        (next.state(), next.pebbles(), next.placement())
                            == (pair[1].state(), pair[1].pebbles(), pair[1].placement())
                    };
                    assert!(pair[0].successors(&budget).unwrap().iter().any(same));
                    assert!(
                        pair[1].placement().is_none_or(|put| put.interval.contains(&put.position))
                    );
                }
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn a_changed_run_passes_only_if_stepping_follows_it() {
    let mut rng = Rng::with_seed(2);
    let budget = Budget::default();
    let mut outcomes = [0; 2];
    for _ in 0..400 {
        let automaton = testing::random_automaton(&mut rng, 2);
        for word in &testing::words(2, 3)[1..] {
            let Ok(run) = automaton.run(word, &budget).unwrap() else { continue };
            let mut steps = run.steps().to_vec();
            let one = rng.usize(..steps.len());
            let other = rng.usize(..steps.len());
            match rng.u8(..4) {
                0 => steps.swap(one, other),
                1 => drop(steps.remove(one)),
                2 => steps[one] = Step::new(Some(rng.usize(..10)), steps[one].position()),
                _ => steps[one] = Step::new(steps[one].transition(), Some(rng.usize(..5))),
            }
            let first = automaton.configuration(word, &budget).unwrap();
            let last = steps.iter().try_fold(first, |at, &step| {
                at.successors(&budget).unwrap().into_iter().find(|next| next.step() == Some(step))
            });
            let valid = automaton.check_run(word, &steps.into(), &budget).unwrap().is_ok();
            assert_eq!(valid, last.is_some_and(|last| last.is_accepting()));
            outcomes[usize::from(valid)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn an_order_of_reading_passes_only_if_some_path_follows_it() {
    let mut rng = Rng::with_seed(3);
    let budget = Budget::default();
    let mut outcomes = [0; 2];
    for _ in 0..300 {
        let plain = testing::random_automaton(&mut rng, 2);
        let automaton = generated(&plain);
        for word in testing::words(2, 3) {
            let mut order: Vec<usize> = (0..word.len()).collect();
            rng.shuffle(&mut order);
            let steps: Vec<Step> = order.iter().map(|&at| Step::new(None, Some(at))).collect();
            let valid = automaton.check_run(&word, &Run::from(steps), &budget).unwrap().is_ok();
            let first = plain.configuration(&word, &budget).unwrap();
            assert_eq!(valid, steps_to_acceptance(first, word.len(), Some(&order)));
            outcomes[usize::from(valid)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
