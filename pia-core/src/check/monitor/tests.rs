use std::collections::BTreeSet;

use fastrand::Rng;

use crate::api::logic::Formula;
use crate::api::monitor::MonitorError;
use crate::base::budget::{Budget, GaveUp};
use crate::model::evaluate::Evaluator;
use crate::syntax::Spec;
use crate::testing::{random_formula, random_lifecycles};
use crate::words::alphabet::Letter;

type Trace = Vec<(Letter, u32)>;

fn random_trace(rng: &mut Rng, formula: &Formula, len: usize, values: u32) -> Trace {
    (0..len)
        .map(|_| (Letter::at(rng.usize(..formula.alphabet().len())), rng.u32(..values)))
        .collect()
}

/// Follows the plain definition.
fn broken(formula: &Formula, trace: &[(Letter, u32)]) -> BTreeSet<String> {
    let compared = formula.rules.roles.compared(trace);
    let mut evaluator = Evaluator::new(&formula.rules, &compared);
    let rules = formula.rules.names.iter().zip(&formula.rules.roots);
    rules.filter(|rule| !evaluator.sentence(*rule.1)).map(|rule| rule.0.clone()).collect()
}

fn rules(outcome: Result<(), MonitorError>) -> Vec<String> {
    assert!(outcome.as_ref().err().is_none_or(|error| error.gave_up().is_none()));
    outcome.err().iter().flat_map(MonitorError::breaches).map(|b| b.rule().to_owned()).collect()
}

/// After each event, what it has reported and what it says is owed are just the broken rules. So
/// nothing that it has reported is mended by the rest of the trace.
fn assert_exact(formula: &Formula, trace: &[(Letter, u32)]) {
    let mut by_hash = formula.monitor();
    let mut by_order = formula.monitor();
    let mut reported = BTreeSet::new();
    for len in 0..=trace.len() {
        if let Some(&(letter, value)) = trace[..len].last() {
            let found = rules(by_hash.push((letter, value)));
            assert_eq!(found, rules(by_order.push((letter, [value]))));
            reported.extend(found);
        }
        let mut all = reported.clone();
        all.extend(rules(by_hash.owed()));
        assert_eq!(all, broken(formula, &trace[..len]), "{formula}\n{:?}", &trace[..len]);
    }
}

#[test]
fn it_is_sound_and_complete_on_random_formulas() {
    let mut rng = Rng::with_seed(1);
    let mut kept = 0;
    for round in 0..1500 {
        let random = if round % 2 == 0 { random_formula } else { random_lifecycles };
        let formula = random(&mut rng, 3, 2);
        kept += formula.monitor::<u32>().kept_rules().count();
        for values in [1, 2, 3, 8] {
            assert_exact(&formula, &random_trace(&mut rng, &formula, 9, values));
        }
    }
    assert!((100..1000).contains(&kept), "{kept} of 3,000 rules are kept");
}

fn formula(rule: &str) -> Formula {
    let alphabet = "alphabet L { A, B, C, #[keyless] K, #[resets] R }";
    let text = format!(
        "{alphabet} let same(x, y) = x.value == y.value; formula F: L {{ rule r: {rule}; }}"
    );
    Spec::parse(&text).unwrap().formula("F").unwrap().clone()
}

const VALUES: [&str; 7] = [
    "true",
    "x.value < y.value",
    "x.value <= y.value",
    "x.value == y.value",
    "x.value != y.value",
    "x.value >= y.value",
    "x.value > y.value",
];

#[test]
fn answers_with_any_order_of_values_and_amnesties_are_exact() {
    let mut rng = Rng::with_seed(2);
    for value in VALUES {
        for (position, other) in
            [("x < y", "false"), ("true", "false"), ("x < y", "C(y)"), ("x < y", "R(y)")]
        {
            for (asks, answers) in [("A(x)", "B(y)"), ("!B(x)", "!A(y)")] {
                let rule = format!(
                    "forall|x| {asks} ==> exists|y| {position} && ({answers} && {value} || {other})"
                );
                let formula = formula(&rule);
                let is_small = !value.contains("!=")
                    && (other == "false" || value.contains("==") || value == "true");
                assert!(!is_small || formula.monitor::<u8>().kept_rules().count() == 0, "{rule}");
                for _ in 0..25 {
                    assert_exact(&formula, &random_trace(&mut rng, &formula, 10, 3));
                }
            }
        }
    }
}

#[test]
fn a_pair_rule_reports_each_event_that_clashes_and_names_the_other() {
    let mut rng = Rng::with_seed(3);
    for value in VALUES {
        for position in ["true", "x < y", "x >= y", "x != y"] {
            for letters in ["A(x) && B(y)", "!A(x) && !B(y)", "(A(x) <==> A(y))"] {
                let formula = formula(&format!("forall|x, y| {letters} && {position} ==> {value}"));
                for _ in 0..10 {
                    let trace = random_trace(&mut rng, &formula, 10, 3);
                    let compared = formula.rules.roles.compared(&trace);
                    let clash = |pair: &[usize]| {
                        let mut evaluator = Evaluator::new(&formula.rules, &compared);
                        let outer = formula.rules.shape(formula.rules.roots[0]).parts()[0];
                        let body = formula.rules.shape(outer).parts()[0];
                        !evaluator.truth(body, [pair[0], pair[1]])
                            || !evaluator.truth(body, [pair[1], pair[0]])
                    };
                    let mut monitor = formula.monitor();
                    for (at, event) in trace.iter().enumerate() {
                        let outcome = monitor.push(event);
                        assert_eq!(
                            outcome.is_err(),
                            (0..=at).any(|other| clash(&[other, at])),
                            "{formula}"
                        );
                        for breach in outcome.err().iter().flat_map(MonitorError::breaches) {
                            assert_eq!(breach.position(), Some(at as u64));
                            assert!(clash(&[
                                breach.earlier().map_or(at, |other| other as usize),
                                at
                            ]));
                        }
                    }
                    monitor.finish().unwrap();
                }
            }
        }
    }
}

#[test]
fn a_rule_that_looks_only_back_reports_each_offender() {
    let mut rng = Rng::with_seed(4);
    for (outer, inner) in VALUES.into_iter().flat_map(|outer| VALUES.map(|inner| (outer, inner))) {
        let formula = formula(&format!(
            "forall|x| A(x) ==> exists|y| y < x && {outer} && !A(y) && (y.history matches \"B B\" || forall|x| x < y && {inner} ==> !C(x))"
        ));
        let body = formula.rules.shape(formula.rules.roots[0]).parts()[0];
        for _ in 0..10 {
            let trace = random_trace(&mut rng, &formula, 12, 3);
            let compared = formula.rules.roles.compared(&trace);
            let mut evaluator = Evaluator::new(&formula.rules, &compared);
            let mut monitor = formula.monitor();
            for (at, event) in trace.iter().enumerate() {
                assert_eq!(
                    monitor.push(event).is_ok(),
                    evaluator.truth(body, [at, at]),
                    "{formula}"
                );
            }
        }
    }
}

fn messages(rule: &str, trace: &str) -> Vec<String> {
    let formula = formula(rule);
    let mut monitor = formula.monitor();
    let mut outcomes = Vec::new();
    for event in trace.split(' ') {
        let letter = formula.alphabet().letter(&event[..1]).unwrap();
        outcomes.push(monitor.push((letter, event[1..].parse().unwrap_or(0))));
    }
    outcomes.push(monitor.finish());
    let text =
        |error: MonitorError| error.to_string().replace("rule `r`: ", "").replace("trace", "");
    outcomes.into_iter().filter_map(Result::err).map(text).collect()
}

#[test]
fn messages_blame_the_event_that_arrived() {
    assert_eq!(
        messages("each value matches \"(A B)*\"", "A1 A1 A1 B1 B2 A3 R A4"),
        [
            "[1] (A 1) follows [0] (A 1); expected B",
            "[4] (B 2) begins a life; expected A",
            "[6] (R) resets all values, but [5] (A 3) ends a life that still needs B",
            "[7] (A 4) ends a life that still needs B",
        ]
    );
    assert_eq!(
        messages("forall|x, y| A(x) && A(y) && x < y ==> x.value < y.value", "A1 A7 B9 A-3"),
        ["[3] (A -3) clashes with [1] (A 7)"]
    );
    assert_eq!(
        messages("forall|x| B(x) ==> exists|y| A(y) && y < x && same(x, y)", "A1 B2"),
        ["[1] (B 2) has no earlier A with the same value"]
    );
    assert_eq!(
        messages("forall|x| A(x) ==> exists|y| x < y && (B(y) && same(x, y) || K(y))", "A1 K A2 R"),
        ["[2] (A 2) has no later B with the same value, nor any K"]
    );
    assert_eq!(messages("exists|x| B(x)", "A1"), ["there is no B"]);
    assert_eq!(
        messages("exists|x, y| A(x) && B(y) && x < y", "B1 A1"),
        ["the  as a whole breaks it"]
    );
    assert_eq!(
        messages("forall|x| A(x) ==> exists|y| B(y) && next_value(x, y)", "A1 A2 B3"),
        ["[0] (A 1) has no B with the next higher value"]
    );
}

#[test]
fn memory_follows_the_keys_that_matter() {
    let budget = Budget::default().with_memory(1 << 20);
    for (rule, life) in [
        ("each value matches \"(A C* B)*\"", "ACB"),
        ("each value matches \"A B\"", "ABR"),
        ("forall|x, y| A(x) && A(y) && x < y ==> x.value < y.value", "AB"),
        ("forall|x| A(x) ==> exists|y| B(y) && x < y && same(x, y)", "AB"),
        ("forall|x| A(x) ==> exists|y| x < y && (B(y) && same(x, y) || K(y))", "AK"),
        ("(exists|x| A(x)) ==> exists|x, y| A(x) && B(y) && x < y", "AB"),
    ] {
        let formula = formula(rule);
        let life = formula.alphabet().parse_word(life).unwrap();
        let mut monitor = formula.monitor().with_budget(&budget);
        for key in 0..30_000 {
            life.iter().for_each(|&letter| monitor.push((letter, key)).unwrap());
        }
        monitor.finish().unwrap();
    }
}

#[test]
fn running_out_of_memory_is_no_verdict() {
    let budget = Budget::default().with_memory(10_000);
    let [a, b] = [0, 1].map(Letter::at);
    let mut monitor = formula("(forall|x| !B(x)) && forall|x| exists|y| next_value(x, y) || A(x) && A(y) && next_value(y, x)")
        .monitor()
        .with_budget(&budget);
    assert_eq!(monitor.kept_rules().collect::<Vec<_>>(), ["r"]);
    let errors: Vec<_> = (0..1000).filter_map(|key| monitor.push((a, key)).err()).collect();
    assert!(
        matches!(&errors[..], [only] if only.gave_up() == Some(GaveUp::Memory(10_000)) && only.breaches().is_empty())
    );
    assert_eq!(monitor.push((b, 0)).unwrap_err().breaches().len(), 1);
    assert!(monitor.finish().unwrap_err().gave_up().is_some());

    let mut monitor = formula("each value matches \"A B\"").monitor().with_budget(&budget);
    let first = (0..1000).position(|key| monitor.push((a, key)).is_err()).unwrap();
    assert!(first > 50 && monitor.push((b, 0)).unwrap_err().gave_up().is_some());
    assert!(monitor.finish().unwrap_err().breaches().is_empty());
}

#[test]
fn keys_with_one_hash_stay_apart_and_collecting_garbage_changes_nothing() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    struct Colliding(u32);
    impl std::hash::Hash for Colliding {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            state.write_u32(self.0 % 2);
        }
    }
    // Three counters have more ids than a collection of garbage keeps.
    let formula = formula(
        "each value matches \"(A{19})*\" && each value matches \"(B{20})*\" && each value matches \"(C{21})*\"",
    );
    let mut rng = Rng::with_seed(5);
    let mut monitor = formula.monitor().hashed();
    let mut counts = [[0; 3]; 6];
    for _ in 0..30_000 {
        let (letter, key) = (rng.usize(..3), rng.usize(..6));
        counts[key][letter] = (counts[key][letter] + 1) % (19 + letter);
        monitor.push((Letter::at(letter), Colliding(key as u32))).unwrap();
    }
    for (key, counts) in counts.into_iter().enumerate() {
        for (letter, count) in counts.into_iter().enumerate().filter(|left| left.1 > 0) {
            assert!(monitor.owed().is_err());
            (count..19 + letter)
                .for_each(|_| monitor.push((Letter::at(letter), Colliding(key as u32))).unwrap());
        }
    }
    assert_eq!(monitor.keys(), 0);
    monitor.finish().unwrap();
}
