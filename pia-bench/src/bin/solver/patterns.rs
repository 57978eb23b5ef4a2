//! Forty patterns for each value over twelve letters: a model, and every shortest violation.

use std::time::Instant;

use fastrand::Rng;
use pebble_intervals::Budget;
use pebble_intervals::solve::Solution;

use super::{Fallible, parse};

const LETTERS: usize = 12;
const RULES: usize = 40;
const SEEDS: u64 = 5;

/// The templates of Declare that are patterns, over the letters `A` and `B`.
const TEMPLATES: [&str; 14] = [
    r#"each value matches ".* A .*""#,
    r#"each value matches "(.* A){2} .*""#,
    r#"each value matches "A?""#,
    r#"each value matches "[^A]* A [^A]*""#,
    r#"each value matches "A .*""#,
    r#"each value matches ".* A""#,
    r#"each value matches ".* (A | B) .*""#,
    r#"each value matches "(A? B)*""#,
    r#"each value matches "(A B?)*""#,
    r#"each value matches "(A B)*""#,
    r#"each value matches "([^A] | A B)*""#,
    r#"each value matches "([^B] | A B)*""#,
    r#"each value matches "([^A B] | A B)*""#,
    r#"forall|x| !(x.history matches ".* A B")"#,
];

/// Each input's name and seed.
pub(crate) fn all() -> Vec<(String, u64)> {
    (1..=SEEDS).map(|seed| (format!("patterns-{RULES}-seed-{seed}"), seed)).collect()
}

fn file(rules: &[String]) -> String {
    let letters: Vec<String> = (0..LETTERS).map(|letter| format!("L{letter}")).collect();
    let rule = |(index, rule)| format!("    rule r{index}: {rule};\n");
    let rules: String = rules.iter().enumerate().map(rule).collect();
    let letters = letters.join(", ");
    format!(
        "alphabet L {{ {letters} }}\nformula F: L {{\n    rule busy: exists|x| true;\n{rules}}}\n"
    )
}

/// Different rules that one hidden case keeps. It has every letter, and some of them again.
pub(crate) fn text(seed: u64) -> Fallible<String> {
    let mut rng = Rng::with_seed(seed);
    let mut hidden: Vec<usize> = (0..LETTERS).chain((0..3).map(|_| rng.usize(..LETTERS))).collect();
    rng.shuffle(&mut hidden);
    let hidden: String = hidden.iter().map(|letter| format!("L{letter}:1 ")).collect();
    let mut rules = Vec::new();
    while rules.len() < RULES {
        // The template is drawn first, so that those which few letters fit are not crowded out.
        let template = TEMPLATES[rng.usize(..TEMPLATES.len())];
        for _ in 0..50 {
            let a = rng.usize(..LETTERS);
            let b = (a + rng.usize(1..LETTERS)) % LETTERS;
            let rule = template.replace('A', &format!("L{a}")).replace('B', &format!("L{b}"));
            let alone = parse(&file(std::slice::from_ref(&rule)))?;
            if !rules.contains(&rule) && alone.holds(&alone.alphabet().parse_data_word(&hidden)?) {
                rules.push(rule);
                break;
            }
        }
    }
    Ok(file(&rules))
}

/// Prints a row for each input, with the best of three rounds on fresh copies.
pub(crate) fn table(inputs: &[(String, u64)]) -> Fallible<()> {
    println!("| Input | Violations | Implied rules | Model | Model and all violations |");
    println!("|---|--:|--:|--:|--:|");
    for (name, seed) in inputs {
        let text = text(*seed)?;
        let rounds = [round(&text), round(&text), round(&text)];
        let rounds = rounds.into_iter().collect::<Fallible<Vec<Round>>>()?;
        let least = |time: fn(&Round) -> f64| rounds.iter().map(time).fold(f64::MAX, f64::min);
        let solving = least(|round| round.solving);
        let total = least(|round| round.total);
        let Round { violations, implied, .. } = rounds[0];
        println!("| `{name}` | {violations} | {implied} | {solving:.1} ms | {total:.1} ms |");
    }
    Ok(())
}

/// Times are in milliseconds.
struct Round {
    violations: usize,
    implied: usize,
    solving: f64,
    total: f64,
}

fn round(text: &str) -> Fallible<Round> {
    let formula = parse(text)?;
    let budget = Budget::default();
    let start = Instant::now();
    let Solution::Model(_) = formula.solve(&budget)? else {
        return Err("no model was found, though the hidden case is one".into());
    };
    let solving = 1e3 * start.elapsed().as_secs_f64();
    let found: Vec<_> = formula.violations(&budget).collect();
    let total = 1e3 * start.elapsed().as_secs_f64();
    let mut round = Round { violations: 0, implied: 0, solving, total };
    for (rule, word) in found {
        let Some(word) = word? else {
            round.implied += 1;
            continue;
        };
        if !formula.verify(&word).broken().map(|verdict| verdict.rule()).eq([rule]) {
            return Err(format!("the violation of `{rule}` does not break just that rule").into());
        }
        round.violations += 1;
    }
    Ok(round)
}
