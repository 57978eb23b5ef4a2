//! The checker and the monitor against the plain definition, on several keys, sets and slices.

use std::collections::BTreeSet;
use std::fmt::Debug;

use fastrand::Rng;

use crate::api::logic::Formula;
use crate::api::monitor::MonitorError;
use crate::base::budget::Meter;
use crate::check::verify::{Checker, Trace};
use crate::testing::keys::{random_keyed_formula, random_trace, truths};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;
use crate::words::keyed_event::KeyedEvent;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("PIA_TEST_SEEDS").map_or(400, |seeds| seeds.parse().unwrap())
}

fn broken(formula: &Formula, word: &DataWord) -> BTreeSet<String> {
    let rules = formula.rule_names().zip(truths(formula, word));
    rules.filter(|rule| !rule.1).map(|rule| rule.0.to_owned()).collect()
}

fn reported(outcome: &Result<(), MonitorError>) -> BTreeSet<String> {
    let breaches = outcome.as_ref().err().map_or(&[][..], MonitorError::breaches);
    breaches.iter().map(|breach| breach.rule().to_owned()).collect()
}

fn events<V>(word: &DataWord, value: fn(u32) -> V) -> Vec<KeyedEvent<Letter, V>> {
    let event = |event: KeyedEvent<Letter, u32>| {
        KeyedEvent::new(*event.letter(), event.keys().iter().copied().map(value))
    };
    word.keyed_events().map(event).collect()
}

fn word_of<V: Ord + Clone>(formula: &Formula, events: &[KeyedEvent<Letter, V>]) -> DataWord {
    let events: Vec<_> = events.iter().map(|it| (*it.letter(), it.keys().to_vec())).collect();
    DataWord::of_keys(&formula.alphabet().roles, &events)
}

/// Both keep the order of up to four ranks, and the integers reach both ends of their range.
const SIGNED: fn(u32) -> i64 = |rank| [0, i64::MIN, -1, 0, i64::MAX][rank as usize];
const TEXT: fn(u32) -> String = |rank| format!("v{rank}");

#[test]
fn the_checker_agrees_with_the_plain_definition() {
    let mut verdicts = [0; 2];
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 3, false);
        // Without steps for the normal form, every quantifier is split on the trace.
        let exploded = Checker::new(&formula.rules, 0);
        for len in [0, 1, 2, 3, 5, 8, 14] {
            let word = random_trace(rng, formula.alphabet(), len, 2 + seed as u8 % 3);
            let expected = truths(&formula, &word);
            for report in
                [formula.verify(events(&word, SIGNED)), formula.verify(events(&word, TEXT))]
            {
                let found: Vec<bool> = report.verdicts().iter().map(|it| it.holds()).collect();
                assert_eq!(found, expected, "seed {seed}: {word:?}\n{report}");
                assert_eq!(report.to_string().matches("is broken").count() > 0, !report.holds());
            }
            let trace = Trace::of_word(&word, &formula.rules.roles);
            let found =
                Meter::unlimited(|meter| exploded.broken(&formula.rules, &trace, true, meter));
            assert!((0..3).filter(|&rule| !expected[rule]).eq(found), "seed {seed}: {word:?}");
            assert_eq!(formula.holds_for(word.keyed_events()), !expected.contains(&false));
            expected.iter().for_each(|&holds| verdicts[usize::from(holds)] += 1);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

fn monitors_rightly<V: Ord + Clone + Debug>(
    formula: &Formula,
    events: &[KeyedEvent<Letter, V>],
    is_prompt: bool,
) {
    let mut monitor = formula.monitor();
    let mut so_far = BTreeSet::new();
    for (position, event) in events.iter().enumerate() {
        let mut guard = monitor.clone();
        let (allowed, tried) = (monitor.allows(event), guard.try_push(event));
        let outcome = monitor.push(event);
        assert_eq!(
            (allowed, reported(&tried)),
            (outcome.is_ok(), reported(&outcome)),
            "{events:?}"
        );
        assert_eq!(guard.events(), position as u64 + u64::from(allowed));
        so_far.extend(reported(&outcome));
        let expected = broken(formula, &word_of(formula, &events[..=position]));
        assert_eq!(&so_far | &reported(&monitor.owed()), expected, "at {position} of {events:?}");
        assert!(!is_prompt || so_far == expected, "at {position} of {events:?}");
    }
}

#[test]
fn the_monitor_agrees_with_it_after_every_event_and_is_prompt_on_the_past() {
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let past_only = seed % 2 == 0;
        let formula = random_keyed_formula(rng, 2, past_only);
        assert!(!past_only || formula.monitor::<u8>().kept_rules().next().is_none(), "seed {seed}");
        println!("seed {seed}");
        for _ in 0..2 {
            let word = random_trace(rng, formula.alphabet(), 10, 2 + seed as u8 % 3);
            monitors_rightly(&formula, &events(&word, SIGNED), past_only);
            monitors_rightly(&formula, &events(&word, TEXT), past_only);
        }
    }
}

#[test]
fn a_guard_refuses_just_the_events_that_break_a_rule() {
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 2, true);
        let mut monitor = formula.monitor();
        let mut taken = Vec::new();
        for event in events(&random_trace(rng, formula.alphabet(), 24, 4), TEXT) {
            taken.push(event.clone());
            let expected = broken(&formula, &word_of(&formula, &taken));
            assert_eq!(reported(&monitor.try_push(event)), expected, "seed {seed}: {taken:?}");
            taken.truncate(taken.len() - usize::from(!expected.is_empty()));
        }
    }
}

/// This is long enough for deep heaps, and for the numbers of texts to be used again.
#[test]
fn texts_and_integers_give_the_same_breaches_on_long_traces() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 2, true);
        if formula.rules.checker().quadratic_rules().is_empty() {
            let (mut by_integer, mut by_text) = (formula.monitor(), formula.monitor());
            let mut all = Vec::new();
            for position in 0..6000_u32 {
                let letter = Letter::at(rng.usize(..formula.alphabet().len()));
                let keys = formula.alphabet().keys_of(&letter).map(|_| 2 * position + rng.u32(..8));
                let event = KeyedEvent::new(letter, keys.collect::<Vec<_>>());
                let text = KeyedEvent::new(letter, event.keys().iter().map(|&key| [key]));
                assert_eq!(
                    reported(&by_integer.try_push(&event)),
                    reported(&by_text.try_push(text))
                );
                all.extend((by_integer.events() > all.len() as u64).then_some(event));
            }
            assert!(formula.holds_for(&all), "seed {seed}");
        }
    }
}
