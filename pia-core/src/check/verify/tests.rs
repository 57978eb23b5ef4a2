//! Holds both ways of checking, and the explanations, against the plain definition.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::circuit::quantifier;
use super::*;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::model::evaluate::Evaluator;
use crate::model::term::{Comparison, Relation, Shape, Var};
use crate::testing::{alphabet, data_words, random_formula, random_lifecycles};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

fn random_word(rng: &mut Rng, letters: usize, len: usize) -> DataWord {
    let values = rng.usize(1..=len.max(1));
    let common = rng.usize(..letters);
    // One letter may crowd out the others, so that rare witnesses lie blocks away.
    let rarity = if rng.bool() { 1 } else { len.div_ceil(4).max(1) };
    DataWord::new((0..len).map(|_| {
        let letter = if rng.usize(..rarity) == 0 { rng.usize(..letters) } else { common };
        (Letter::at(letter), rng.usize(..values))
    }))
}

#[test]
fn both_checkers_agree_with_the_plain_definition() {
    let mut rng = Rng::with_seed(8);
    let short = data_words(2, 3);
    let mut meter = Budget::default().with_steps(u64::MAX).meter();
    for round in 0..450 {
        let letters = 2 + round % 3;
        let formula =
            if round < 300 { random_formula } else { random_lifecycles }(&mut rng, letters, 4);
        let rules = &*formula.rules;
        // With no steps every rule is checked by kinds, and with a few the two ways are mixed.
        let checkers = [0, 25, 1 << 20].map(|steps| Checker::new(rules, steps));
        let lens = [4, 5, 6, 7, 9, 12, 20, [63, 64, 65, 130][round % 4]];
        let long = lens.map(|len| random_word(&mut rng, letters, len));
        for word in short.iter().skip(round % 4).step_by(4).chain(&long) {
            let compared = rules.roles.compared(word);
            let mut plain = Evaluator::new(rules, &compared);
            let broken: Vec<usize> = (0..4).filter(|&r| !plain.sentence(rules.roots[r])).collect();
            for checker in &checkers {
                let found =
                    checker.broken(rules, &Trace::of_word(word, &rules.roles), true, &mut meter);
                assert_eq!(found.as_ref(), Ok(&broken), "{rules:?} on {word:?}");
            }
            assert_eq!(formula.holds(word), broken.is_empty());
            assert_eq!(rules.broken(word, &mut meter), Ok(broken));
        }
    }
}

#[test]
fn offenders_and_clashes_are_those_of_the_plain_definition() {
    let mut rng = Rng::with_seed(9);
    let mut clashes = 0;
    for round in 0..1500 {
        let formula = random_formula(&mut rng, 3, 3);
        let word = random_word(&mut rng, 3, if round % 10 == 0 { 150 } else { round % 13 });
        let rules = &*formula.rules;
        let report = formula.verify(&word);
        let mut plain = Evaluator::new(rules, &word);
        for (&root, verdict) in rules.roots.iter().zip(report.verdicts()) {
            assert_eq!(verdict.holds(), plain.sentence(root));
            let Shape::Forall(_, body) = *rules.shape(root) else { continue };
            let offenders: Vec<_> =
                (0..word.len()).filter(|&x| !plain.truth(body, [x, x])).collect();
            assert_eq!(verdict.offenders(), offenders.len());
            let shown = verdict.offences().iter().map(Offence::position);
            assert!(shown.eq(offenders.into_iter().take(Report::SHOWN)));
            let inner = match *rules.shape(body) {
                Shape::Implies([guard, inner]) if rules.shape(guard).parts().is_empty() => inner,
                _ => body,
            };
            let Some(search) = quantifier(rules.shape(inner)).filter(|s| !s.sought) else {
                continue;
            };
            for offence in verdict.offences() {
                let x = offence.position();
                let at = |y| if search.var == Var::Y { [x, y] } else { [y, x] };
                let all = (0..word.len()).filter(|&y| y != x && !plain.truth(search.body, at(y)));
                assert_eq!(offence.clashes().next(), all.min_by_key(|y| y.abs_diff(x)));
                clashes += offence.clashes().count();
            }
        }
    }
    assert!(clashes > 300, "only {clashes} clashes were compared");
}

/// Events with one value agree on whether each letter comes after them: 2^letters cases.
fn exploding(letters: usize) -> Formula {
    let mut f = Formula::builder(&alphabet(letters));
    let mut agreements = Vec::new();
    for letter in (0..letters).map(Letter::at) {
        let [x, y] = [Var::X, Var::Y].map(|var| {
            let later = f.related(var, Relation::Position(Comparison::Less), var.other());
            let parts = [later, f.letter(&letter, var.other())];
            let body = f.and(parts);
            f.exists(var.other(), body)
        });
        agreements.push(f.iff(x, y));
    }
    let same = f.related(Var::X, Relation::Value(Comparison::Equal), Var::Y);
    let agree = f.and(agreements);
    let differ = f.related(Var::X, Relation::Position(Comparison::NotEqual), Var::Y);
    let body = f.and([same, differ, agree]);
    let partner = f.exists(Var::Y, body);
    let rule = f.forall(Var::X, partner);
    f.rule("partnered", rule);
    f.build().unwrap()
}

#[test]
fn a_rule_whose_split_explodes_is_checked_on_a_long_trace() {
    let formula = exploding(26);
    assert!(formula.rules.checker().forms.last().unwrap().is_none());
    // Each letter has one stretch, with one value. Its last event no longer has the letter ahead.
    let trace = || (0..26_000).map(|position| (Letter::at(position / 1000), position / 1000));
    let budget = Budget::default().with_steps(5_000_000);
    let report = formula.try_verify(trace(), 2, &budget).unwrap();
    let verdict = &report.verdicts()[0];
    assert_eq!(verdict.offenders(), 26);
    assert!(verdict.offences().iter().map(Offence::position).eq([999, 1999]));
    assert_eq!(formula.try_verify(trace(), 2, &budget.with_steps(1000)), Err(GaveUp::Steps(1000)));
}

#[test]
fn hundreds_of_guarded_clauses_are_checked_in_few_steps() {
    // Each letter needs the next one later on.
    let names = (0..600).map(|letter| format!("L{letter}"));
    let mut f = Formula::builder(&crate::words::alphabet::Alphabet::new("L", names).unwrap());
    let mut parts = vec![f.related(Var::X, Relation::Position(Comparison::Less), Var::Y)];
    for letter in 0..600 {
        let this = f.letter(&Letter::at(letter), Var::X);
        let next = f.letter(&Letter::at((letter + 1) % 600), Var::Y);
        parts.push(f.implies(this, next));
    }
    let body = f.and(parts);
    let followed = f.exists(Var::Y, body);
    let rule = f.forall(Var::X, followed);
    f.rule("followed", rule);
    let rules = &*f.build().unwrap().rules;
    let mut rng = Rng::with_seed(10);
    let word = DataWord::new((0..3000).map(|_| (Letter::at(rng.usize(..600)), 0)));
    let checker = Checker::new(rules, 0);
    let trace = Trace::of_word(&word, &rules.roles);
    let mut meter = Budget::default().meter();
    let search = rules.shape(rules.roots[0]).parts()[0];
    let mut columns = columns::Columns::new(rules, &checker, &trace, &mut meter);
    for (event, (letter, _)) in word.iter().enumerate() {
        let next = Letter::at((letter.index() + 1) % 600);
        let is_followed = word[event..].iter().any(|later| later.0 == next);
        assert_eq!(columns.truth(search, Some(event)), Ok(is_followed));
    }
    assert!(meter.steps() < 1_000_000, "{} steps", meter.steps());
}

#[test]
fn the_deepest_formula_fits_a_test_threads_stack() {
    let mut f = Formula::builder(&alphabet(2));
    let mut term = f.letter(&Letter::at(0), Var::X);
    let mut var = Var::X;
    for _ in 0..Formula::MAX_DEPTH / 2 - 1 {
        let later = f.related(var.other(), Relation::Position(Comparison::Less), var);
        let body = f.and([later, term]);
        term = f.exists(var, body);
        var = var.other();
    }
    let rule = f.forall(var, term);
    f.rule("far_from_the_end", rule);
    let formula = f.build().unwrap();
    let word = DataWord::new((0..300).map(|_| (Letter::at(0), 0)));
    assert_eq!(formula.verify(&word).verdicts()[0].offenders(), 255);
    let rules = &formula.rules;
    let mut meter = Budget::default().meter();
    let by_kinds = Checker::new(rules, 0).broken(
        rules,
        &Trace::of_word(&word, &rules.roles),
        true,
        &mut meter,
    );
    assert_eq!(by_kinds, Ok(vec![0]));
}

#[test]
fn a_letter_of_a_larger_alphabet_is_in_no_model() {
    let formula = Formula::builder(&alphabet(2)).build().unwrap();
    let trace = [(Letter::at(1), 0), (Letter::at(2), 0)];
    assert!(formula.holds(&trace[..1]) && !formula.holds(&trace));
    let report = formula.verify(trace);
    assert!(!report.holds());
    assert_eq!(report.to_string(), "trace[1] has a letter that is not of `L`");
}

#[test]
fn each_failing_value_has_one_offender_which_is_where_it_went_wrong() {
    let mut rng = Rng::with_seed(11);
    let mut causes = [0; 2];
    for round in 0..1000 {
        let formula = random_lifecycles(&mut rng, 4, 3);
        let word = random_word(&mut rng, 4, round % 30);
        let report = formula.try_verify(&word, usize::MAX, &Budget::default()).unwrap();
        let word = formula.rules.roles.compared(&word);
        let mut plain = Evaluator::new(&formula.rules, &word);
        for (&root, verdict) in formula.rules.roots.iter().zip(report.verdicts()) {
            assert_eq!(verdict.holds(), plain.sentence(root));
            let values: BTreeSet<_> =
                verdict.offences().iter().map(|o| word[o.position()].1).collect();
            assert_eq!(verdict.offending_values(), values.len());
            let Some(matcher) = formula.rules.shape(root).lifecycle() else { continue };
            let state = |value, end| {
                matcher.after(word[..end].iter().filter(|e| e.1 == value).map(|e| e.0))
            };
            let failing = word.values().filter(|&value| !matcher.accepts(state(value, word.len())));
            assert_eq!(values, failing.collect());
            assert_eq!(verdict.offenders(), values.len());
            for offence in verdict.offences() {
                let at = offence.position();
                let value = word[at].1;
                let is_mismatch = matches!(offence.causes(), [Cause::Mismatch(_)]);
                assert!(!matcher.is_dead(state(value, at)));
                assert_eq!(is_mismatch, matcher.is_dead(state(value, at + 1)));
                assert_eq!(state(value, at + 1), state(value, word.len()));
                causes[usize::from(is_mismatch)] += 1;
            }
        }
    }
    assert!(causes.iter().all(|&count| count > 50), "{causes:?}");
}
