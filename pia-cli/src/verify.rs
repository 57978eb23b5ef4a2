//! `pia verify`: checks an event log against a formula.

use std::collections::BTreeMap;
use std::fmt;
use std::fs;
use std::io::{self, Write};
use std::iter;
use std::path::PathBuf;

use clap::Args;
use pia_core::fixtures::Coverage;
use pia_core::log::Log;
use pia_core::picture::Grid;
use pia_core::verify::{Cause, Offence, Report, Verdict};
use pia_core::{Alphabet, Budget, Role};
use serde_json::{Value, json};

use crate::options::Limits;
use crate::order::{OrderName, comparison, has_several_keys};
use crate::outcome::{Failure, Outcome, Status, counted, note};
use crate::source::Source;

/// Check an event log against a formula, and say which rows break which rule
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia verify rules.pia FILES events.csv --letter operation --value handle
  pia verify rules.pia FILES events.jsonl.gz --value file.id --sort-by time --skip-unknown
  pia verify rules.pia LOCKS events.csv --key thread=tid --order lock=text
  pia verify rules.pia FILES server.log --regex '(?<letter>open|close) fd=(?<value>[0-9]+)'")]
pub(crate) struct Verify {
    #[command(flatten)]
    source: Source,
    /// Sort the rows by this column; a further one breaks ties
    #[arg(long, value_name = "COLUMN")]
    sort_by: Vec<String>,
    /// How the cells of those columns compare [default: worked out from the log]
    #[arg(long, value_name = "ORDER", requires = "sort_by", hide_possible_values = true)]
    sort_order: Option<OrderName>,
    /// Explain this many offenders of each rule
    #[arg(long, value_name = "COUNT", default_value_t = Report::SHOWN)]
    show: usize,
    /// Draw the log as a grid of line against value, with the offenders marked
    #[arg(long, conflicts_with = "json")]
    grid: bool,
    /// Write that grid to a file as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Draw this many events of a longer log, from just before the first offender
    #[arg(long, value_name = "EVENTS", default_value_t = 16)]
    window: usize,
    /// Also say which transitions and premises the log leaves out
    #[arg(long)]
    coverage: bool,
    /// Print one JSON object for each rule
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Verify {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let formula = &self.source.formula(&self.limits)?;
        let wants_grid = self.grid || self.svg.is_some();
        if wants_grid && has_several_keys(formula.alphabet()) {
            let flag = if self.grid { "--grid" } else { "--svg" };
            let name = formula.alphabet().name();
            let cause =
                format!("{flag} draws one value for each event, and `{name}` has several keys");
            return Err(Failure::input(cause));
        }
        let budget = self.limits.budget();
        let mut options = self.source.options(formula.alphabet())?.with_sort_columns(&self.sort_by);
        if let Some(name) = self.sort_order {
            options = options.with_sort_order(name.order());
        }
        let log = Log::read(self.source.open_with_progress()?, formula, &options, &budget)
            .map_err(|error| self.source.failure(&error))?;
        log.notes().iter().for_each(note);
        let report = log.verify(self.show, &budget)?;
        let grid = wants_grid.then(|| self.draw(&log, formula.alphabet(), &budget)).transpose()?;
        let mut coverage = self.coverage.then(|| log.coverage(&budget)).transpose()?;
        if let Some(coverage) = &mut coverage {
            // This search only shortens the list, so it must not take long.
            coverage.excuse_impossible(&budget.clone().with_steps(budget.steps() / 10));
        }
        drop(budget);
        if let Some((path, grid)) = self.svg.as_ref().zip(grid.as_ref()) {
            fs::write(path, grid.svg()).map_err(|error| {
                Failure::input(format!("cannot write {}: {error}", path.display()))
            })?;
        }
        let status = if report.holds() { Status::Yes } else { Status::No };
        let grid = grid.filter(|_| self.grid);
        match self.print(formula.alphabet(), &log, &report, coverage.as_ref(), grid, out) {
            // A reader that leaves early must not turn a broken rule into success.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(status),
        }
    }

    fn print(
        &self,
        alphabet: &Alphabet,
        log: &Log,
        report: &Report,
        coverage: Option<&Coverage>,
        grid: Option<Grid>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let has_values = (0..log.len()).any(|position| log.keys(position).next().is_some());
        if self.json {
            let mut missing = coverage.into_iter().flat_map(Coverage::missing).peekable();
            let mut untested = coverage.into_iter().flat_map(Coverage::untested_rules).peekable();
            let conforming = report.conforming_cases();
            for verdict in report.verdicts() {
                let mut row = row(alphabet, log, verdict, has_values);
                if let Some(cases) = log.cases() {
                    let offences = verdict.offences().iter();
                    let mut names: Vec<_> = offences.map(|o| log.value(o.position())).collect();
                    names.dedup();
                    row["example_cases"] = names.into();
                    row["cases"] = cases.into();
                    row["conforming_cases"] = conforming.into();
                }
                if coverage.is_some() {
                    let own = iter::from_fn(|| missing.next_if(|g| g.rule() == verdict.rule()));
                    row["tested"] = untested.next_if_eq(&verdict.rule()).is_none().into();
                    row["missing"] = own.map(|goal| goal.to_string()).collect();
                }
                writeln!(out, "{row}")?;
            }
            return Ok(());
        }
        write!(out, "{}", counted(log.len(), "event"))?;
        let all_keyed = alphabet.letters().all(|letter| alphabet.role_of(&letter) == Role::Keyed);
        match (log.cases(), comparison(alphabet, |key| log.order_of(key))) {
            (Some(cases), _) => writeln!(out, " in {}", counted(cases, "case"))?,
            (_, Some(comparison)) => writeln!(out, "{comparison}")?,
            _ if log.is_empty() || has_values => writeln!(out)?,
            _ if all_keyed => writeln!(out, "; the formula ignores values")?,
            _ => writeln!(out, "; no values were read")?,
        }
        writeln!(out, "{}", report.to_string_with(|position| log.describe(position)))?;
        coverage.map_or(Ok(()), |coverage| writeln!(out, "\n{coverage}"))?;
        grid.map_or(Ok(()), |grid| write!(out, "\n{}", grid.text()))
    }

    /// Draws the events in the window, and the earlier events that its offenders clash with.
    fn draw(&self, log: &Log, alphabet: &Alphabet, budget: &Budget) -> Result<Grid, Failure> {
        // No offender comes before the window, so those in it are among each rule's first.
        let report = log.verify(self.window, budget)?;
        let offences = || report.broken().flat_map(Verdict::offences);
        let first = offences().map(Offence::position).min().unwrap_or(0);
        let start =
            first.saturating_sub(self.window / 2).min(log.len().saturating_sub(self.window));
        let window = start..log.len().min(start.saturating_add(self.window));
        let inside = offences().filter(|offence| window.contains(&offence.position()));
        let mut drawn: Vec<usize> =
            inside.flat_map(Offence::clashes).filter(|&p| p < start).collect();
        drawn.sort_unstable();
        drawn.dedup();
        drawn.extend(window);
        if drawn.len() < log.len() {
            let drawn = drawn.len();
            let all = log.len();
            note(format_args!("the grid has {drawn} of {all} events; see --window"));
        }
        let word = log.to_data_word();
        // `7` and `7.0` are one value, so they share a label.
        let mut labels = BTreeMap::new();
        // Resets that are not drawn keep values apart too.
        let resets: Vec<usize> =
            (0..word.len()).filter(|&p| alphabet.role_of(&word[p].0) == Role::Reset).collect();
        let event = |&position: &usize| {
            let (letter, rank) = word[position];
            let layer = (resets.partition_point(|&reset| reset < position), rank);
            let label = labels.entry(layer).or_insert(log.value(position).unwrap_or("any"));
            (letter, Labelled(layer, label))
        };
        let mut grid = Grid::new(alphabet, &drawn.iter().map(event).collect::<Vec<_>>())
            .map_err(|error| Failure::Input(format!("{error}; lower --window")))?
            .with_columns("line", drawn.iter().map(|&position| log.line(position)));
        for verdict in report.broken() {
            let places = verdict.offences().iter().map(|o| drawn.binary_search(&o.position()));
            grid = grid.with_offenders(verdict.rule(), places.flatten());
        }
        Ok(grid)
    }
}

fn row(alphabet: &Alphabet, log: &Log, verdict: &Verdict, has_values: bool) -> Value {
    let has_names = alphabet.named_keys().next().is_some();
    let example = |offence: &Offence| {
        let lacks = offence.causes().iter().filter_map(|cause| match cause {
            Cause::Lacks(kind) => Some(kind),
            _ => None,
        });
        let mismatch = offence.causes().iter().find_map(|cause| match cause {
            Cause::Mismatch(phrase) => Some(phrase),
            _ => None,
        });
        let unfinished = offence.causes().iter().find_map(|cause| match cause {
            Cause::Unfinished(phrase) => Some(phrase),
            _ => None,
        });
        let mut example = json!({
            "position": offence.position(),
            "line": log.line(offence.position()),
            "clashes": offence.clashes().map(|other| log.line(other)).collect::<Vec<_>>(),
            "lacks": lacks.collect::<Vec<_>>(),
            "mismatch": mismatch,
            "unfinished": unfinished,
        });
        if has_names {
            example["keys"] = log.keys(offence.position()).collect();
        }
        example
    };
    let mut row = json!({
        "rule": verdict.rule(),
        "holds": verdict.holds(),
        "offenders": verdict.offenders(),
        "offending_values": has_values.then(|| verdict.offending_values()),
        "examples": verdict.offences().iter().map(example).collect::<Vec<_>>(),
        "lacks": verdict.lacks(),
        "order": log.order().filter(|_| !has_several_keys(alphabet)).and_then(OrderName::of),
    });
    if has_names {
        let order = |key| (key, log.order_of(key).and_then(OrderName::of));
        row["orders"] = alphabet.named_keys().map(order).collect();
    }
    row
}

/// The number of resets before a value, and its rank. It prints as the log writes the value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Labelled<'a>((usize, u32), &'a str);

impl fmt::Display for Labelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.1)
    }
}
