//! Our solver against MONA, cvc5 and Z3, on the same formulas. Prints a Markdown table, and fails
//! if two answers differ. The inputs called `patterns`, `hard` and `specifications` have
//! tables of their own.

mod hard;
mod inputs;
mod patterns;
mod peers;
mod specifications;

use std::collections::BTreeSet;
use std::error::Error;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{env, fmt, fs, process};

use pebble_intervals::solve::Solution;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Budget, Formula, GaveUp};

use inputs::Input;
use peers::Peer;

const USAGE: &str = "usage: solver [--no-peers] [--limit SECONDS] [--write DIR] [PART-OF-NAME]...";

type Fallible<T> = Result<T, Box<dyn Error>>;

struct Options {
    filters: Vec<String>,
    peers: bool,
    limit: Duration,
    /// Where to write the inputs, instead of solving them.
    write: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Outcome {
    /// Whether the formula is satisfiable, and how long that took.
    Answer(bool, Duration),
    TimedOut,
    GaveUp,
    Inexpressible,
    /// The peer had no answer for a smaller input of the same series.
    NotAsked,
}

impl Outcome {
    fn answer(self) -> Option<(bool, Duration)> {
        match self {
            Outcome::Answer(satisfiable, time) => Some((satisfiable, time)),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Answer(_, time) => match time.as_secs_f64() * 1e3 {
                milliseconds @ ..10.0 => write!(f, "{milliseconds:.2} ms"),
                milliseconds => write!(f, "{milliseconds:.0} ms"),
            },
            Outcome::TimedOut => f.write_str("timed out"),
            Outcome::GaveUp => f.write_str("gave up"),
            Outcome::Inexpressible => f.write_str("no values"),
            Outcome::NotAsked => f.write_str("not asked"),
        }
    }
}

fn options() -> Fallible<Options> {
    let mut options =
        Options { filters: Vec::new(), peers: true, limit: Duration::from_secs(10), write: None };
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(USAGE);
        match argument.as_str() {
            "--no-peers" => options.peers = false,
            "--limit" => options.limit = Duration::try_from_secs_f64(value()?.parse()?)?,
            "--write" => options.write = Some(value()?.into()),
            flag if flag.starts_with('-') => return Err(USAGE.into()),
            _ => options.filters.push(argument),
        }
    }
    Ok(options)
}

fn parse(text: &str) -> Fallible<Formula> {
    Ok(Spec::parse(text)?.formula("F").ok_or("the input has no formula F")?.clone())
}

/// Solves a fresh copy, so that nothing is left from an earlier round. Only the clock and the
/// default memory limit it. The time includes checking the model or making the core minimal.
fn solve(text: &str, limit: Duration) -> Fallible<Outcome> {
    let formula = parse(text)?;
    let start = Instant::now();
    let budget = Budget::default().with_steps(u64::MAX).with_monitor(move |_| {
        if start.elapsed() > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    Ok(match formula.solve(&budget) {
        Ok(solution) => Outcome::Answer(matches!(solution, Solution::Model(_)), start.elapsed()),
        Err(GaveUp::Cancelled) => Outcome::TimedOut,
        Err(_) => Outcome::GaveUp,
    })
}

/// The time of a step in a search that took `time`, if it has enough of them to tell.
fn step_time(text: &str, time: Duration) -> Fallible<String> {
    let formula = parse(text)?;
    let steps = Arc::new(AtomicU64::new(0));
    let seen = Arc::clone(&steps);
    let budget = Budget::default().with_monitor(move |progress| {
        seen.store(progress.steps, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    // Only the count matters here. The monitor's last reading is at most 65,536 steps short of it.
    _ = formula.solve(&budget);
    let steps = steps.load(Ordering::Relaxed);
    Ok(if steps < 500_000 {
        String::new()
    } else {
        format!("{} ns", time.as_nanos() / u128::from(steps))
    })
}

/// The best of three rounds if a round is short, because other load only ever adds to a time.
fn measured(mut round: impl FnMut() -> Fallible<Outcome>) -> Fallible<Outcome> {
    let mut best = round()?;
    for _ in 0..2 {
        let Some((_, time)) = best.answer().filter(|(_, time)| time.as_millis() < 500) else {
            break;
        };
        best =
            Some(round()?).filter(|new| new.answer().is_some_and(|a| a.1 < time)).unwrap_or(best);
    }
    Ok(best)
}

/// The fastest peer's time divided by ours, if there are both.
fn ratio(ours: Outcome, theirs: &[Outcome]) -> String {
    let best = theirs.iter().filter_map(|outcome| outcome.answer()).map(|(_, time)| time).min();
    match (ours.answer(), best) {
        (Some((_, ours)), Some(best)) => format!("{:.1}", best.div_duration_f64(ours)),
        _ => "–".into(),
    }
}

fn table(inputs: &[Input], peers: &[Peer], limit: Duration, scratch: &Path) -> Fallible<()> {
    let names: String = peers.iter().map(|peer| format!(" {} |", peer.name)).collect();
    println!("| Input | Answer | pia | A step |{names} Fastest peer ÷ pia |");
    println!("|---|---|--:|--:|{}--:|", "--:|".repeat(peers.len()));
    let mut exhausted = BTreeSet::new();
    let mut disputed = Vec::new();
    for input in inputs {
        let formula = parse(&input.text)?;
        let ours = measured(|| solve(&input.text, limit))?;
        let mut theirs = Vec::new();
        for peer in peers {
            let series = input.series.as_ref().map(|series| (peer.name, series));
            let outcome = if series.is_some_and(|series| exhausted.contains(&series)) {
                Outcome::NotAsked
            } else {
                measured(|| Ok(peer.ask(&formula, scratch, limit)?))?
            };
            if matches!(outcome, Outcome::TimedOut | Outcome::GaveUp) {
                exhausted.extend(series);
            }
            theirs.push(outcome);
        }
        let given = theirs.iter().chain([&ours]).filter_map(|outcome| Some(outcome.answer()?.0));
        let answers: BTreeSet<bool> = given.chain(input.satisfiable).collect();
        let answer = match Vec::from_iter(answers)[..] {
            [] => "unknown",
            [true] => "sat",
            [false] => "unsat",
            _ => {
                disputed.push(input.name.as_str());
                "**disputed**"
            }
        };
        let cells: String = theirs.iter().map(|outcome| format!(" {outcome} |")).collect();
        let step = ours
            .answer()
            .map(|(_, time)| step_time(&input.text, time))
            .transpose()?
            .unwrap_or_default();
        println!(
            "| `{}` | {answer} | {ours} | {step} |{cells} {} |",
            input.name,
            ratio(ours, &theirs)
        );
    }
    println!("\nThe limit is {limit:?}.");
    for peer in peers {
        println!("{}'s times are without its start-up of {:.1?}.", peer.name, peer.start_up);
    }
    match disputed[..] {
        [] => Ok(()),
        _ => Err(format!("the answers differ on {}", disputed.join(", ")).into()),
    }
}

fn run() -> Fallible<()> {
    let Options { filters, peers, limit, write } = options()?;
    let is_chosen =
        |name: &str| filters.is_empty() || filters.iter().any(|part| name.contains(part));
    let mut inputs = inputs::all();
    inputs.retain(|input| is_chosen(&input.name));
    let mut mixes = patterns::all();
    mixes.retain(|(name, _)| is_chosen(name));
    let has_random = is_chosen("specifications");
    if inputs.is_empty() && mixes.is_empty() && !has_random {
        return Err("no input has such a name".into());
    }
    if let Some(folder) = write {
        fs::create_dir_all(&folder)?;
        for input in inputs {
            fs::write(folder.join(format!("{}.pia", input.name)), input.text)?;
        }
        for (name, seed) in mixes {
            fs::write(folder.join(format!("{name}.pia")), patterns::text(seed)?)?;
        }
        for seed in (0..hard::SPECIFICATIONS).filter(|_| has_random && !filters.is_empty()) {
            fs::write(
                folder.join(format!("specification-{seed}.pia")),
                specifications::text(seed),
            )?;
        }
        return Ok(());
    }
    let files: Vec<_> = hard::FILES.into_iter().filter(|file| is_chosen(file.0)).collect();
    if !files.is_empty() {
        hard::table(&files)?;
        println!();
    }
    if has_random {
        hard::random_table()?;
        println!();
    }
    if !mixes.is_empty() {
        patterns::table(&mixes)?;
        println!();
    }
    if inputs.is_empty() {
        return Ok(());
    }
    let trivial = parse("alphabet L { A } formula F: L {}")?;
    let scratch = env::temp_dir().join(format!("pia-bench-solver-{}", process::id()));
    fs::create_dir(&scratch)?;
    let peers = if peers { peers::installed(&trivial, &scratch) } else { Vec::new() };
    let result = table(&inputs, &peers, limit, &scratch);
    fs::remove_dir_all(scratch)?;
    result
}

fn main() -> process::ExitCode {
    let result = run().inspect_err(|error| eprintln!("error: {error}"));
    u8::from(result.is_err()).into()
}

/// Steps are the same on every machine, so they can guard the methods that make these inputs easy.
#[test]
fn the_inputs_have_their_known_answers_within_a_small_budget() {
    let budget = Budget::default().with_steps(10_000_000);
    let slow = ["counter-6-sat", "pipeline-24-unsat", "hard-no-answer"];
    for input in inputs::all().iter().filter(|input| !slow.contains(&input.name.as_str())) {
        let satisfiable = match parse(&input.text).unwrap().solve(&budget) {
            Ok(Solution::Model(_)) => true,
            Ok(Solution::Conflict(conflict)) if conflict.is_minimal() => false,
            other => panic!("{}: {other:?}", input.name),
        };
        assert!(input.satisfiable.is_none_or(|known| known == satisfiable), "{}", input.name);
    }
}
