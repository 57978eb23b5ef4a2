//! Small formulas that are hard, and how many random ones the macros' budget leaves undecided.

use std::time::{Duration, Instant};

use pebble_intervals::Formula;
use pebble_intervals::syntax::check_budget;

use super::{Fallible, parse, specifications};

pub(crate) const FILES: [(&str, &str); 4] = [
    ("hard-no-answer", include_str!("../../../../tests/cases/hard/no_answer.pia")),
    ("hard-short-model", include_str!("../../../../tests/cases/hard/short_model.pia")),
    ("hard-slow-violations", include_str!("../../../../tests/cases/hard/slow_violations.pia")),
    (
        "hard-unsat-but-not-shortest",
        include_str!("../../../../tests/cases/hard/unsat_but_not_shortest.pia"),
    ),
];

pub(crate) const SPECIFICATIONS: u64 = 1000;

/// Each gives the number of its questions that have no answer within the macros' budget.
const QUESTIONS: [fn(&Formula) -> usize; 3] = [
    |formula| usize::from(formula.solve(&check_budget()).is_err()),
    |formula| usize::from(formula.solve_shortest(&check_budget()).is_err()),
    |formula| formula.violations(&check_budget()).filter(|(_, word)| word.is_err()).count(),
];

fn timed(question: fn(&Formula) -> usize, text: &str) -> Fallible<(usize, Duration)> {
    let formula = parse(text)?;
    let start = Instant::now();
    Ok((question(&formula), start.elapsed()))
}

pub(crate) fn table(files: &[(&str, &str)]) -> Fallible<()> {
    println!("| Input | `solve` | `solve_shortest` | `violations` |\n|---|--:|--:|--:|");
    for (name, text) in files {
        print!("| `{name}` |");
        for question in QUESTIONS {
            let (undecided, time) = timed(question, text)?.min(timed(question, text)?);
            let rest =
                if undecided > 0 { format!(", {undecided} undecided") } else { String::new() };
            print!(" {:.0} ms{rest} |", 1e3 * time.as_secs_f64());
        }
        println!();
    }
    Ok(())
}

pub(crate) fn random_table() -> Fallible<()> {
    println!("| Of {SPECIFICATIONS} | Undecided | Median | 99th percentile |\n|---|--:|--:|--:|");
    for (name, question) in ["solve", "solve_shortest"].into_iter().zip(QUESTIONS) {
        let outcomes = (0..SPECIFICATIONS).map(|seed| timed(question, &specifications::text(seed)));
        let (undecided, mut times): (Vec<usize>, Vec<Duration>) =
            outcomes.collect::<Fallible<_>>()?;
        times.sort_unstable();
        let [median, high] =
            [50, 99].map(|percent| 1e3 * times[times.len() * percent / 100].as_secs_f64());
        println!(
            "| `{name}` | {} | {median:.1} ms | {high:.0} ms |",
            undecided.iter().sum::<usize>()
        );
    }
    Ok(())
}
