use std::ops::ControlFlow;

use fastrand::Rng;

use super::grounding::Grounding;
use super::tuning::Tuning;
use super::*;
use crate::api::logic::Formula;
use crate::api::solve::CompareError;
use crate::base::budget::Budget;
use crate::base::budget::GaveUp;
use crate::model::evaluate::Evaluator;
use crate::model::term::{Comparison, Relation, Var};
use crate::prove::translation::Direction;
use crate::testing::{alphabet, data_words, holds, random_formula, random_lifecycles};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// Everything off, everything on, and each optimisation alone and missing.
fn tunings() -> Vec<Tuning> {
    let with = |on: [bool; 10]| Tuning {
        lengths: on[6],
        witnesses: on[7],
        without_values: on[8],
        product: on[9],
        prune: on[0],
        dominance: on[1],
        refinement: on[2],
        mirrors: on[3],
        width: if on[4] { 1 } else { usize::MAX },
        focus: on[5],
        eager: true,
    };
    let mut all = vec![with([false; 10]), Tuning::default()];
    for one in 0..10 {
        all.push(with(std::array::from_fn(|i| i == one)));
        all.push(with(std::array::from_fn(|i| i != one)));
    }
    all
}

fn random_direction(rng: &mut Rng) -> Direction {
    Direction { reverse_positions: rng.bool(), reverse_values: rng.bool() }
}

fn keeps(formula: &Formula, rules: &[usize], word: &DataWord) -> bool {
    let word = formula.rules.roles.compared(word);
    let mut evaluator = Evaluator::new(&formula.rules, &word);
    rules.iter().all(|&rule| evaluator.sentence(formula.rules.roots[rule]))
}

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PIA_TEST_SEEDS").map_or(default, |count| count.parse().unwrap())
}

/// Letters that need and forbid each other in random regions. Models are long, and conflicts deep.
fn chained_formula(rng: &mut Rng, letters: usize, rules: usize) -> Formula {
    let mut f = Formula::builder(&alphabet(letters));
    let first = f.letter(&Letter::at(0), Var::X);
    let some = f.exists(Var::X, first);
    f.rule("some", some);
    for index in 0..rules {
        let needs = index + 1 < letters || rng.u8(..3) == 0;
        let from = index % letters;
        let to = if index + 1 < letters { index + 1 } else { rng.usize(..letters) };
        let x = f.letter(&Letter::at(from), Var::X);
        let y = f.letter(&Letter::at(to), Var::Y);
        let comparison = |rng: &mut Rng| Comparison::ALL[rng.usize(..6)];
        let side = f.related(Var::X, Relation::Position(comparison(rng)), Var::Y);
        let layer = match rng.u8(..6) {
            0 => f.related(Var::X, Relation::NextValue, Var::Y),
            1 => f.related(Var::Y, Relation::NextValue, Var::X),
            2 => f.constant(true),
            _ => f.related(Var::X, Relation::Value(comparison(rng)), Var::Y),
        };
        let apart = f.related(Var::X, Relation::Position(Comparison::NotEqual), Var::Y);
        let side = if rng.u8(..4) == 0 { apart } else { side };
        let found = f.and([y, side, layer]);
        let found = f.exists(Var::Y, found);
        let wanted = if needs { found } else { f.not(found) };
        let body = f.implies(x, wanted);
        let rule = f.forall(Var::X, body);
        f.rule(&format!("r{index}"), rule);
    }
    f.build().unwrap()
}

#[test]
fn every_tuning_and_direction_agrees_with_brute_force() {
    let words = data_words(4, 3);
    let mut conflicts = 0;
    let mut long = 0;
    let mut undecided = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let rules = rng.usize(2..=5);
        let formula = if seed % 3 == 2 {
            random_lifecycles(rng, 4, rules)
        } else if seed % 3 == 0 {
            random_formula(rng, 4, rules)
        } else {
            chained_formula(rng, 4, 2 + rules)
        };
        let mut lengths = Vec::new();
        for tuning in tunings() {
            for shortest in [true, false] {
                let mut solver = Solver::new(formula.rules.shared());
                solver.context.tuning = tuning;
                solver.context.direction = random_direction(rng);
                let meter = &mut Budget::default().with_steps(100_000).meter();
                let Ok(model) = solver.model(&formula.rules.all_true(), shortest, meter) else {
                    undecided += 1;
                    continue;
                };
                assert!(model.iter().all(|model| holds(&formula, model)), "seed {seed}");
                lengths.push((shortest, model.map(|model| model.len())));
            }
        }
        let brute = words.iter().find(|word| holds(&formula, word)).map(|word| word.len());
        let least = lengths.iter().find(|(shortest, _)| *shortest).map_or(brute, |found| found.1);
        assert_eq!(least.filter(|&len| len <= 3), brute, "seed {seed}");
        for (shortest, len) in lengths {
            assert!(len == least || !shortest && least.is_some() && len > least, "seed {seed}");
        }
        conflicts += usize::from(least.is_none());
        long += usize::from(least > Some(1));
    }
    assert!(
        conflicts > 20 && long > 3 && undecided < seeds(120).end,
        "{conflicts} {long} {undecided}"
    );
}

#[test]
fn rules_with_a_planted_model_are_never_refuted() {
    let mut long = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let letters = rng.usize(3..=6);
        let len = rng.usize(4..=7);
        let formula = match seed % 3 {
            0 if seed % 2 == 0 => random_lifecycles(rng, letters, 12),
            0 => random_formula(rng, letters, 20),
            _ => chained_formula(rng, letters, 80),
        };
        let planted =
            DataWord::new((0..len).map(|_| (Letter::at(rng.usize(..letters)), rng.u8(..4))));
        let truth = |rule| (rule, keeps(&formula, &[rule], &planted));
        let mut wanted: Vec<_> = (0..formula.rules.roots.len()).map(truth).collect();
        wanted.retain(|&(_, truth)| truth || rng.u8(..12) == 0);
        let mut solver = Solver::new(formula.rules.shared());
        solver.context.direction = random_direction(rng);
        let meter = &mut Budget::default().with_steps(300_000).meter();
        let Ok(model) = solver.model(&wanted, true, meter) else { continue };
        let model = model.unwrap_or_else(|| panic!("seed {seed}"));
        assert!(model.len() <= len, "seed {seed}");
        assert!(wanted.iter().all(|&(rule, truth)| keeps(&formula, &[rule], &model) == truth));
        long += usize::from(model.len() > 3);
    }
    assert!(long > 30, "{long}");
}

#[test]
fn conflicts_have_no_model_and_need_every_rule() {
    let words = data_words(2, 4);
    let budget = Budget::default();
    let mut sizes = Vec::new();
    for seed in seeds(120) {
        let formula = random_formula(&mut Rng::with_seed(seed), 2, 8);
        let Solution::Conflict(conflict) = formula.solve(&budget).unwrap() else { continue };
        let rules = conflict.rules();
        assert!(conflict.is_minimal());
        assert!(!words.iter().any(|word| keeps(&formula, rules, word)), "seed {seed}");
        for left_out in rules {
            let rest: Vec<_> = rules.iter().copied().filter(|rule| rule != left_out).collect();
            let wanted: Vec<_> = rest.iter().map(|&rule| (rule, true)).collect();
            let model =
                Solver::new(formula.rules.shared()).model(&wanted, false, &mut budget.meter());
            assert!(keeps(&formula, &rest, &model.unwrap().unwrap()), "seed {seed}");
        }
        sizes.push(rules.len());
    }
    assert!(sizes.contains(&1) && sizes.contains(&3));
}

#[test]
fn counterexamples_and_differences_are_shortest() {
    let words = data_words(2, 4);
    let budget = Budget::default();
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let random = if seed % 2 == 0 { random_formula } else { random_lifecycles };
        let one = random(rng, 2, 2);
        let mut others = std::iter::repeat_with(|| random(rng, 2, 2));
        let other = others.find(|other| other.alphabet() == one.alphabet()).unwrap();
        let check = |found: Option<DataWord>, test: &dyn Fn(&DataWord) -> bool| {
            assert!(found.iter().all(test), "seed {seed}");
            let brute = words.iter().find(|word| test(word)).map(|word| word.len());
            assert_eq!(found.map(|word| word.len()).filter(|&len| len <= 4), brute, "seed {seed}");
        };
        let breaks = |word: &DataWord| holds(&one, word) && !holds(&other, word);
        check(one.counterexample(&other, &budget).unwrap(), &breaks);
        let differs = |word: &DataWord| holds(&one, word) != holds(&other, word);
        check(one.difference(&other, &budget).unwrap(), &differs);
        assert_eq!(one.difference(&one, &budget), Ok(None));
    }
}

/// A formula over the letters `T0` and so on, with `count` parts joined into a rule by `rule`.
#[cfg(feature = "parse")]
fn wide(count: usize, part: fn(usize) -> String, rule: fn(String) -> String) -> Formula {
    let letters: Vec<_> = (0..count).map(|i| format!("T{i}")).collect();
    let rule = rule((0..count).map(part).collect::<Vec<_>>().join(" && "));
    let text = format!("alphabet L {{ {} }} formula F: L {{ rule r: {rule}; }}", letters.join(","));
    crate::syntax::Spec::parse(&text).unwrap().formula("F").unwrap().clone()
}

#[test]
#[cfg(feature = "parse")]
fn a_normal_form_that_explodes_does_not_hide_a_short_model() {
    let part = |i| format!("((exists|y| T{i}(y) && y < x) <==> exists|x| T{i}(x) && x < y)");
    let formula =
        wide(40, part, |parts| format!("exists|x, y| x < y && !({parts}) || x == y && {parts}"));
    let budget = Budget::default().with_steps(20_000_000);
    assert_eq!(formula.solve_shortest(&budget).unwrap().model().map(|word| word.len()), Some(1));
}

#[test]
#[cfg(feature = "parse")]
fn many_letters_do_not_multiply_the_work() {
    let formula = wide(200, |i| format!("(exists|x| T{i}(x))"), |parts| parts);
    let budget = Budget::default().with_steps(5_000_000);
    assert_eq!(formula.solve(&budget).unwrap().model().map(|word| word.len()), Some(200));
}

#[test]
fn formulas_over_different_alphabets_are_not_compared() {
    let rng = &mut Rng::with_seed(0);
    let one = random_formula(rng, 2, 1);
    let other = random_formula(rng, 3, 1);
    let error = one.counterexample(&other, &Budget::default()).unwrap_err();
    assert!(matches!(error, CompareError::Alphabets(..)));
}

#[test]
fn a_small_budget_or_a_monitor_gives_up_and_never_misleads() {
    let cancel = Budget::default().with_monitor(|_| ControlFlow::Break(()));
    let mut gave_up = 0;
    for seed in 0..40 {
        let formula = random_formula(&mut Rng::with_seed(seed), 3, 6);
        let satisfiable = formula.solve(&Budget::default()).unwrap().model().is_some();
        let starved = formula.solve(&Budget::default().with_memory(0));
        assert!(matches!(starved, Ok(Solution::Model(_)) | Err(GaveUp::Memory(0))));
        assert_eq!(formula.solve(&cancel), Err(GaveUp::Cancelled));
        for limit in [10, 1_000, 3_000, 30_000] {
            let default = Budget::default;
            for budget in [default().with_steps(limit), default().with_memory(limit as usize)] {
                match formula.solve(&budget) {
                    Ok(solution) => assert_eq!(solution.model().is_some(), satisfiable),
                    Err(_) => gave_up += 1,
                }
            }
        }
    }
    assert!(gave_up > 40);
}

#[test]
#[cfg(feature = "parse")]
fn forty_patterns_have_their_violations_found_in_few_steps() {
    let templates = [
        ".* A .*",
        "(.* A){2} .*",
        "A?",
        "[^A]* A [^A]*",
        "(A? B)*",
        "(A B?)*",
        "(A B)*",
        "([^A] | A B)*",
        "([^B] | A B)*",
    ];
    let letters: Vec<_> = (0..12).map(|letter| format!("L{letter}")).collect();
    let alphabet = crate::words::alphabet::Alphabet::new("L", letters.clone()).unwrap();
    for seed in 2..4 {
        let rng = &mut Rng::with_seed(seed);
        let mut hidden: Vec<_> = (0..12).chain([3, 5, 7]).map(Letter::at).collect();
        rng.shuffle(&mut hidden);
        let mut builder = Formula::builder(&alphabet);
        let mut rules = 0;
        while rules < 40 {
            let template = templates[rng.usize(..templates.len())];
            let text = template
                .replace('A', &letters[rng.usize(..12)])
                .replace('B', &letters[rng.usize(..12)]);
            let pattern = crate::api::logic::Pattern::new(&alphabet, &text).unwrap();
            if pattern.matches(&hidden) {
                let each = builder.each_value(&pattern);
                builder.rule(&format!("r{rules}"), each);
                rules += 1;
            }
        }
        let formula = builder.build().unwrap();
        let meter = &mut Budget::default().meter();
        for rule in 0..40 {
            let wanted: Vec<_> = (0..40).map(|other| (other, other != rule)).collect();
            let model = Solver::new(formula.rules.shared()).model(&wanted, true, meter).unwrap();
            assert!(model.is_none_or(|model| formula.verify(&model).broken().count() == 1));
        }
        assert!(meter.steps() < 10_000_000, "{} steps", meter.steps());
    }
}

/// The layer automaton alone, which shares nothing with the circuits.
fn shortest_by_layer_automaton(formula: &Formula) -> Option<Option<usize>> {
    let mut solver = Solver::new(formula.rules.shared());
    solver.context.tuning =
        Tuning { lengths: false, witnesses: false, without_values: false, ..Tuning::default() };
    let meter = &mut Budget::default().with_steps(100_000).meter();
    Some(solver.model(&formula.rules.all_true(), true, meter).ok()?.map(|model| model.len()))
}

fn mixed_formula(seed: u64) -> Formula {
    let rng = &mut Rng::with_seed(seed);
    let rules = rng.usize(2..=5);
    match seed % 3 {
        0 => random_formula(rng, 3, rules),
        1 => random_lifecycles(rng, 3, rules),
        _ => chained_formula(rng, 4, 2 + rules),
    }
}

#[test]
fn a_bounded_circuit_has_a_solution_exactly_if_there_is_so_short_a_model() {
    let mut longer = 0;
    for seed in seeds(400) {
        let formula = mixed_formula(seed);
        let Some(shortest) = shortest_by_layer_automaton(&formula).filter(|&len| len != Some(0))
        else {
            continue;
        };
        let meter = &mut Budget::default().meter();
        let mut bounded = bounded::Bounded::new(&formula.rules, 5, meter).unwrap();
        for most in 1..=5 {
            let assumed = bounded
                .assumptions(&formula.rules, &formula.rules.all_true(), most, meter)
                .unwrap();
            let found = bounded.circuit.solve(&assumed, u64::MAX, meter).unwrap().unwrap();
            assert_eq!(found, shortest.is_some_and(|len| len <= most), "seed {seed}");
            assert!(
                !found || bounded.word().len() <= most && holds(&formula, &bounded.word()),
                "seed {seed}"
            );
        }
        longer += usize::from(shortest > Some(2));
    }
    assert!(longer > 10, "{longer}");
}

#[test]
fn witnesses_refute_only_rules_that_have_no_model() {
    let mut refuted = 0;
    for seed in seeds(400) {
        let formula = mixed_formula(seed);
        let wanted = formula.rules.all_true();
        let mut solver = Solver::new(formula.rules.shared());
        let meter = &mut Budget::default().meter();
        let mut witnesses =
            witnesses::Witnesses::new(&formula.rules, &wanted, solver.context.background, meter)
                .unwrap();
        let polls = (0..12).map(|_| witnesses.step(&wanted, meter).unwrap());
        let Some(std::task::Poll::Ready(Some(mut rules))) = { polls }.find(|poll| poll.is_ready())
        else {
            continue;
        };
        let Some(against_empty) = solver.context.against_empty(&wanted) else { continue };
        rules.push(against_empty);
        solver.context.tuning =
            Tuning { lengths: false, witnesses: false, without_values: false, ..Tuning::default() };
        assert_eq!(solver.model(&rules, false, meter), Ok(None), "seed {seed}");
        refuted += 1;
    }
    assert!(refuted > 50, "{refuted}");
}
