//! Fixtures of named languages: closed forms, cost, variety and shrinking.

use std::collections::{BTreeSet, HashSet};
use std::fmt::{Debug, Write};
use std::sync::LazyLock;

use pebble_intervals::fixtures::strategy;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Automaton, Budget, DataWord, Formula, GaveUp, Letter};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

static AUTOMATA: LazyLock<Spec> =
    LazyLock::new(|| Spec::parse(include_str!("cases/automata.pia")).unwrap());
static FORMULAS: LazyLock<Spec> =
    LazyLock::new(|| Spec::parse(include_str!("cases/formulas.pia")).unwrap());

fn automaton(name: &str) -> &'static Automaton {
    AUTOMATA.automaton(name).unwrap()
}

fn formula(name: &str) -> &'static Formula {
    FORMULAS.formula(name).unwrap()
}

fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

fn choose(n: usize, k: usize) -> u128 {
    (0..k).fold(1, |product, i| product * (n - i) as u128 / (i + 1) as u128)
}

fn catalan(n: usize) -> u128 {
    choose(2 * n, n) / (n + 1) as u128
}

#[test]
fn counts_match_their_closed_forms() {
    let check = |name, period, most, closed: fn(usize) -> u128| {
        let rows: Vec<_> =
            automaton(name).count_words(..=period * most, &Budget::default()).collect();
        assert_eq!(rows.len(), period * most + 1);
        for (len, count) in rows.into_iter().map(Result::unwrap) {
            assert_eq!(
                count,
                if len % period == 0 { closed(len / period) } else { 0 },
                "{name} {len}"
            );
        }
    };
    check("DYCK", 2, 20, catalan);
    check("TWO_DYCK", 2, 8, |n| catalan(n) * catalan(n + 1));
    check("MIX", 3, 6, |n| choose(3 * n, n) * choose(2 * n, n));
}

#[test]
fn models_are_counted_by_orders_of_values() {
    // Each of `n` values has an A, a B and a C, in any order among its kind.
    let count = |name, len| {
        formula(name).count_models(len..=len, &Budget::default()).next().unwrap().unwrap().1
    };
    assert_eq!(count("TRIPLES", 12), 24 * 24 * 24);
    assert_eq!(count("NO_RULES", 20), 2_677_687_796_244_384_203_115 << 20);
}

#[test]
fn a_sparse_language_costs_what_it_has() {
    let counted = automaton("COUNTED");
    let words = counted.words(.., &steps(200_000)).take(40).map(Result::unwrap);
    let expected =
        (0..40).map(|n| format!("{}${}#{}", "a".repeat(n), "b".repeat(n), "c".repeat(n)));
    assert!(words.map(|word| counted.alphabet().format_word(&word)).eq(expected));
}

#[test]
fn lengths_below_the_shortest_need_no_large_graph() {
    let letters: Vec<_> = (0..30).map(|n| format!("L{n}")).collect();
    let rules: String =
        letters.iter().map(|name| format!("rule has_{name}: exists|x| {name}(x);")).collect();
    let spec =
        Spec::parse(&format!("alphabet L {{ {} }} formula F: L {{ {rules} }}", letters.join(",")))
            .unwrap();
    let every_letter = spec.formula("F").unwrap();
    assert_eq!(every_letter.words(..30, &steps(10_000_000)).next(), None);
    assert!(every_letter.sample_models(29, 0, &steps(10_000_000)).unwrap().is_none());
}

#[test]
fn the_first_words_of_a_huge_length_come_at_once() {
    let copy = automaton("COPY");
    let words = copy.words(81.., &steps(2_000_000)).take(100).map(Result::unwrap);
    let expected = (0..100).map(|n| format!("{n:040b}${n:040b}"));
    assert!(words.map(|word| copy.alphabet().format_word(&word)).eq(expected));
    let models = formula("FILES").models(100.., &steps(1_000_000)).take(20).map(Result::unwrap);
    assert_eq!(
        models.filter(|model| formula("FILES").holds(model)).collect::<HashSet<_>>().len(),
        20
    );
}

#[test]
fn a_thousand_letters_are_ordinary() {
    let letters: Vec<_> = (0..1000).map(|n| format!("L{n}")).collect();
    let body = "pebbles p; start s; accept s; s -> s: p reads _;";
    let spec = Spec::parse(&format!(
        "alphabet L {{ {} }} automaton ALL: L {{ {body} }}",
        letters.join(",")
    ))
    .unwrap();
    let all = spec.automaton("ALL").unwrap();
    let budget = steps(1_000_000);
    let word = all.words(6.., &budget).nth(2003).unwrap().unwrap();
    assert_eq!(all.alphabet().format_word(&word), "L0 L0 L0 L0 L2 L3");
    let count = all.count_words(14.., &budget).next().unwrap().unwrap().1;
    assert_eq!((count.to_string(), count.to_u128()), (format!("1{}", "000".repeat(14)), None));
    let sample = all.sample_words(20_000, 1, &budget).unwrap().unwrap().next().unwrap();
    assert!(sample.iter().collect::<HashSet<_>>().len() > 500);
}

#[test]
fn a_finite_language_ends_and_so_does_a_search_that_gives_up() {
    let budget = Budget::default();
    assert_eq!(automaton("OVERTAKE").words(.., &budget).count(), 1);
    assert_eq!(formula("ENDLESS").models(.., &budget).count(), 0);
    assert!(automaton("OVERTAKE").sample_words(usize::MAX, 0, &budget).unwrap().is_none());
    assert_eq!(automaton("DYCK").words(.., &steps(500)).last(), Some(Err(GaveUp::Steps(500))));
    let counts = automaton("COPY").count_words(.., &budget.with_memory(100_000));
    assert_eq!(counts.last(), Some(Err(GaveUp::Memory(100_000))));
    let everything = formula("NO_RULES").near_misses(.., &steps(50_000));
    assert!(everything.eq([Err(GaveUp::Steps(50_000))]));
}

fn samples(formula: &Formula, len: usize) -> impl Iterator<Item = DataWord> {
    formula.sample_models(len, 1, &Budget::default()).unwrap().unwrap()
}

#[test]
fn samples_of_files_differ_in_letters_and_in_their_number_of_values() {
    let all: Vec<_> = samples(formula("FILES"), 40).take(1000).collect();
    assert!(all.iter().all(|model| model.len() == 40 && formula("FILES").holds(model)));
    assert_eq!(
        all.iter().map(|model| model.letters().collect()).collect::<HashSet<Vec<_>>>().len(),
        1000
    );
    assert!(all.iter().map(DataWord::layers).collect::<BTreeSet<_>>().into_iter().eq(1..=20));
}

#[test]
fn long_samples_do_not_sink_into_a_corner() {
    // After one ticket without a pop there are only pushes, and a plain walk soon takes that turn.
    let pops = |model: DataWord| model.letters().filter(|letter| letter.index() == 1).count();
    let counts: Vec<_> = samples(formula("FIFO"), 2000).take(30).map(pops).collect();
    assert!(counts.iter().filter(|&&pops| pops > 200).count() >= 10, "{counts:?}");
    for name in ["FILES", "FIFO", "ELECTION"] {
        assert!(samples(formula(name), 5000).take(3).all(|model| formula(name).holds(&model)));
    }
}

#[test]
fn samples_have_many_values_even_if_a_layer_seldom_ends_by_chance() {
    let letters: Vec<_> = (0..30).map(|n| format!("Ask{n}, Answer{n}")).collect();
    let rule = |n| {
        format!(
            "rule r{n}: forall|x| Ask{n}(x) ==> exists|y| Answer{n}(y) && x < y && x.value == y.value;"
        )
    };
    let rules: String = (0..30).map(rule).collect();
    let spec =
        Spec::parse(&format!("alphabet L {{ {} }} formula F: L {{ {rules} }}", letters.join(",")))
            .unwrap();
    let pairs = spec.formula("F").unwrap();
    let models: Vec<_> =
        pairs.sample_models(300, 1, &steps(3_000_000)).unwrap().unwrap().take(40).collect();
    assert!(models.iter().all(|model| pairs.holds(model)));
    let values: BTreeSet<_> = models.iter().map(DataWord::layers).collect();
    assert!(values.first() < Some(&5) && values.last() > Some(&100), "{values:?}");
}

#[test]
fn a_formula_is_covered_by_runs_of_its_own() {
    let running = formula("RUNNING");
    let budget = Budget::default();
    let cover = running.covering_words(&budget).unwrap();
    assert!(!cover.is_empty());
    for (word, runs) in cover {
        assert!(runs.iter().all(|run| running.check_run(&word, run, &budget).unwrap().is_ok()));
    }
}

#[test]
fn a_formula_too_large_to_translate_gives_long_samples() {
    // Jobs pass 40 stages, each in job order.
    let mut rules = String::new();
    for stage in 0..40 {
        write!(rules, "rule order{stage}: forall|x, y| S{stage}(x) && S{stage}(y) && x < y ==> x.value < y.value;").unwrap();
    }
    for (early, late) in (0..39).zip(1..) {
        write!(rules, "rule back{late}: forall|x| S{late}(x) ==> exists|y| S{early}(y) && y < x && y.value == x.value;").unwrap();
        write!(
            rules,
            "rule on{late}: forall|x| S{early}(x) ==> exists|y| S{late}(y) && y.value == x.value;"
        )
        .unwrap();
    }
    let letters: Vec<_> = (0..40).map(|stage| format!("S{stage}")).collect();
    let spec =
        Spec::parse(&format!("alphabet L {{ {} }} formula F: L {{ {rules} }}", letters.join(",")))
            .unwrap();
    let pipeline = spec.formula("F").unwrap();
    let budget = steps(3_000_000);
    assert!(pipeline.written_out(&budget).is_err());
    let models: HashSet<_> =
        pipeline.sample_models(1600, 1, &budget).unwrap().unwrap().take(5).collect();
    assert!(
        models.len() == 5
            && models.iter().all(|model| model.len() == 1600 && pipeline.holds(model))
    );
}

/// What a failure shrinks to. Everything that is tried on the way must be `valid`.
fn shrunk<S: Strategy>(
    seed: u8,
    strategy: &S,
    valid: impl Fn(&S::Value) -> bool,
    fails: impl Fn(&S::Value) -> bool,
) -> Result<S::Value, String>
where
    S::Value: Debug,
{
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
    let all_valid = std::cell::Cell::new(true);
    let outcome = runner.run(strategy, |value| {
        all_valid.set(all_valid.get() && valid(&value));
        prop_assert!(!fails(&value));
        Ok(())
    });
    assert!(all_valid.get());
    match outcome.unwrap_err() {
        TestError::Fail(_, value) => Ok(value),
        TestError::Abort(why) => Err(why.to_string()),
    }
}

#[test]
fn words_shrink_inside_their_language() {
    let cases = [
        ("DYCK", 0..100, "[[[", "[[[]]]"),
        ("DYCK", 9..100, "][", "[[[[][]]]]"),
        ("COPY", 0..100, "10", "10$10"),
        ("COUNTED", 0..300, "bb", "aa$bb#cc"),
        ("MIX", 0..100, "cb", "acb"),
        ("FOLDED", 0..40, "1", "1111"),
    ];
    for (name, lengths, part, smallest) in cases {
        let automaton = automaton(name);
        let text = |word: &Vec<Letter>| automaton.alphabet().format_word(word);
        let words = strategy::words(automaton, lengths.clone());
        for seed in 0..3 {
            let valid =
                |word: &Vec<Letter>| lengths.contains(&word.len()) && automaton.accepts(word);
            let word = shrunk(seed, &words, valid, |word| text(word).contains(part)).unwrap();
            assert_eq!(word.len(), smallest.len(), "{name}: {}", text(&word));
        }
    }
}

#[test]
fn models_shrink_to_a_few_events_with_small_values() {
    let files = formula("FILES");
    let models = strategy::models(files, 50..200).with_values(any::<u32>());
    let overlap = |trace: &Vec<(Letter, u32)>| {
        trace.windows(2).any(|pair| pair[0].0.index() == 0 && pair[1].0.index() == 0)
    };
    assert_eq!(shrunk(0, &models, |trace| files.holds(trace), overlap).unwrap().len(), 50);
    let models = strategy::models(files, 0..200).with_values(any::<u32>());
    for seed in 0..5 {
        let trace = shrunk(seed, &models, |trace| files.holds(trace), overlap).unwrap();
        assert_eq!(files.alphabet().format_data_word(&trace), "Open:0 Open:1 Close:0 Close:1");
    }
}

#[test]
fn violations_keep_their_rule_as_they_shrink() {
    let election = formula("ELECTION");
    let violations = strategy::violations(election, 0..40).with_values("[a-z]{1,3}");
    for (rule, shortest) in election.violations(&Budget::default()) {
        let valid = |(rule, trace): &(String, Vec<(Letter, String)>)| {
            election.breaking(rule).unwrap().holds(trace)
        };
        let (_, trace) = shrunk(0, &violations, valid, |found| found.0 == rule).unwrap();
        assert_eq!(trace.len(), shortest.unwrap().unwrap().len(), "{rule}");
    }
}

#[test]
fn few_values_are_enough_and_an_impossible_strategy_says_why() {
    let files = formula("FILES");
    let two = strategy::models(files, 0..50).with_values(any::<bool>());
    let both = |trace: &Vec<(Letter, bool)>| trace.iter().any(|event| event.1 != trace[0].1);
    assert_eq!(shrunk(0, &two, |trace| files.holds(trace), both).unwrap().len(), 4);

    let odd = strategy::words(automaton("DYCK"), 7);
    assert_eq!(
        shrunk(0, &odd, |_| false, |_| true).unwrap_err(),
        "there is no accepted word with a length in 7..=7"
    );
    let starved = strategy::models(files, 0..9).with_budget(&steps(5));
    assert!(shrunk(0, &starved, |_| false, |_| true).unwrap_err().contains("gave up"));
    let one = strategy::models(formula("FIFO"), 3..9).with_values(Just(1));
    assert!(shrunk(0, &one, |_| false, |_| true).unwrap_err().contains("only 1 distinct"));
}
