//! `pia verify`: checks an event log against a formula.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::iter;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pia_core::fixtures::Coverage;
use pia_core::log::{self, Log, Options, Order, Remedy};
use pia_core::picture::Grid;
use pia_core::verify::{Cause, Offence, Report, Verdict};
use pia_core::{Alphabet, Budget, Formula, Role};
use serde_json::{Value, json};

use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status, counted};

/// Check an event log against a formula, and say which rows break which rule
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia verify rules.pia FILES events.csv --letter operation --value handle
  zcat events.jsonl.gz | pia verify rules.pia FILES - --value file.id --skip-unknown")]
pub(crate) struct Verify {
    #[command(flatten)]
    target: Target,
    /// CSV, TSV or JSON Lines, with the rows in the order of the trace
    log: PathBuf,
    /// The column or JSON key of the letters
    #[arg(long, value_name = "COLUMN", default_value = "letter")]
    letter: String,
    /// The column or JSON key of the values
    #[arg(long, value_name = "COLUMN", default_value = "value")]
    value: String,
    /// Leave out rows whose letter is not in the alphabet
    #[arg(long)]
    skip_unknown: bool,
    /// Read every letter that is not in the alphabet as this one
    #[arg(long, value_name = "LETTER", conflicts_with = "skip_unknown")]
    unknown_as: Option<String>,
    /// How values compare [default: worked out from the log]
    #[arg(long)]
    order: Option<OrderName>,
    /// The log's encoding, such as windows-1251 [default: worked out from the log]
    #[arg(long)]
    encoding: Option<String>,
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

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    /// Whole numbers of any size
    Integer,
    /// Numbers such as 1,234.5
    Decimal,
    /// Numbers such as 1.234,5
    DecimalComma,
    /// Dates and times, as instants
    Timestamp,
    /// Timestamps, with 01/02/2024 in February
    DayFirst,
    /// Timestamps, with 01/02/2024 in January
    MonthFirst,
    /// Text, by Unicode code point
    Text,
    /// Text without regard to letter case
    Caseless,
}

impl OrderName {
    fn order(self) -> Order {
        match self {
            OrderName::Integer => Order::Integer,
            OrderName::Decimal => Order::Decimal,
            OrderName::DecimalComma => Order::DecimalComma,
            OrderName::Timestamp => Order::Timestamp,
            OrderName::DayFirst => Order::DayFirst,
            OrderName::MonthFirst => Order::MonthFirst,
            OrderName::Text => Order::Text,
            OrderName::Caseless => Order::Caseless,
        }
    }

    /// What `--order` calls it.
    fn of(order: Order) -> Option<String> {
        let name = OrderName::value_variants().iter().find(|name| name.order() == order)?;
        Some(name.to_possible_value()?.get_name().to_owned())
    }
}

impl Verify {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        if is_standard_input(&self.target.file) && is_standard_input(&self.log) {
            return Err(Failure::input("the formula and the log cannot both be standard input"));
        }
        let item = load::item(&self.target, &self.limits)?;
        let formula = item.formula().ok_or_else(|| {
            let name = &self.target.name;
            Failure::input(format!("`{name}` is an automaton; `pia run` checks words against it"))
        })?;
        let budget = self.limits.budget();
        let log = self.read(formula, &budget)?;
        for note in log.notes() {
            // There is nowhere left to report a failure of standard error.
            let _ = writeln!(io::stderr(), "note: {note}");
        }
        let report = log.verify(self.show, &budget)?;
        let wants_grid = self.grid || self.svg.is_some();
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

    fn read(&self, formula: &Formula, budget: &Budget) -> Result<Log, Failure> {
        let mut options =
            Options::default().with_letter_column(&self.letter).with_value_column(&self.value);
        if self.skip_unknown {
            options = options.skipping_unknown();
        }
        if let Some(letter) = &self.unknown_as {
            options = options.with_unknown_as(letter);
        }
        if let Some(name) = self.order {
            options = options.with_order(name.order());
        }
        if let Some(label) = &self.encoding {
            options = options.with_encoding(label);
        }
        if is_standard_input(&self.log) {
            let log = Log::read(io::stdin().lock(), formula, &options, budget);
            return log.map_err(|error| failure("<stdin>", &error));
        }
        let name = self.log.display();
        let file = File::open(&self.log)
            .map_err(|error| Failure::input(format!("cannot read {name}: {error}")))?;
        Log::read(file, formula, &options, budget).map_err(|error| failure(name, &error))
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
        if self.json {
            let mut missing = coverage.into_iter().flat_map(Coverage::missing).peekable();
            let mut untested = coverage.into_iter().flat_map(Coverage::untested_rules).peekable();
            for verdict in report.verdicts() {
                let mut row = row(log, verdict);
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
        match log.order() {
            Some(order) => writeln!(out, ", with values compared as {order}")?,
            None if log.is_empty() => writeln!(out)?,
            None if all_keyed => writeln!(out, "; the formula ignores values")?,
            None => writeln!(out, "; no values were read")?,
        }
        writeln!(out, "{}", report.to_string_with(|position| log.describe(position)))?;
        coverage.map_or(Ok(()), |coverage| writeln!(out, "\n{coverage}"))?;
        grid.map_or(Ok(()), |grid| write!(out, "\n{}", grid.text()))
    }

    /// The window, and the earlier events that its offenders clash with.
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
            let _ =
                writeln!(io::stderr(), "note: the grid has {drawn} of {all} events; see --window");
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

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn failure(log: impl fmt::Display, error: &log::Error) -> Failure {
    let help = match error.remedy() {
        Some(Remedy::LetterColumn) => "name the column of letters with --letter",
        Some(Remedy::ValueColumn) => "name the column of values with --value",
        Some(Remedy::UnknownLetters) => {
            "--skip-unknown leaves such rows out, and --unknown-as LETTER reads them as that letter"
        }
        Some(Remedy::Order) => {
            "correct the log, or choose with --order: integer, decimal, decimal-comma, timestamp, \
             day-first, month-first, text or caseless"
        }
        Some(Remedy::Encoding) => "name the log's encoding with --encoding",
        _ => {
            return error
                .gave_up()
                .map_or(Failure::Input(format!("{log}: {error}")), Failure::from);
        }
    };
    Failure::Input(format!("{log}: {error}\nhelp: {help}"))
}

fn row(log: &Log, verdict: &Verdict) -> Value {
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
        json!({
            "position": offence.position(),
            "line": log.line(offence.position()),
            "clashes": offence.clashes().map(|other| log.line(other)).collect::<Vec<_>>(),
            "lacks": lacks.collect::<Vec<_>>(),
            "mismatch": mismatch,
            "unfinished": unfinished,
        })
    };
    json!({
        "rule": verdict.rule(),
        "holds": verdict.holds(),
        "offenders": verdict.offenders(),
        "offending_values": log.order().map(|_| verdict.offending_values()),
        "examples": verdict.offences().iter().map(example).collect::<Vec<_>>(),
        "lacks": verdict.lacks(),
        "order": log.order().and_then(OrderName::of),
    })
}

/// The number of resets before a value, and its rank. It prints as the log writes the value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Labelled<'a>((usize, u32), &'a str);

impl fmt::Display for Labelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.1)
    }
}
