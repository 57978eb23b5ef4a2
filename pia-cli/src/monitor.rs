//! `pia monitor`: checks an event log as it arrives.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use pia_core::Formula;
use pia_core::log::{self, Breach, Notice};
use serde_json::json;

use crate::follow::{Follow, Signal};
use crate::options::Limits;
use crate::order::comparison;
use crate::outcome::{Failure, Outcome, Status, counted, note};
use crate::progress;
use crate::source::Source;

/// Check an event log as it arrives, and print each breach as soon as it is certain
#[derive(Args)]
#[command(after_help = "\
Examples:
  server | pia monitor rules.pia FILES - --value file.id --skip-unknown
  pia monitor rules.pia FILES events.csv --value handle --follow
  pia monitor rules.pia LOCKS events.csv --key thread=tid --recover")]
pub(crate) struct Monitor {
    #[command(flatten)]
    source: Source,
    /// Wait for the log to grow, until Ctrl-C ends the trace
    #[arg(long)]
    follow: bool,
    /// Report a row that is a breach, and judge later rows as if it had not come
    #[arg(long)]
    recover: bool,
    /// Print only this many breaches of each rule [default: all]
    #[arg(long, value_name = "COUNT")]
    show: Option<usize>,
    /// Print one JSON object for each breach
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    refused: Refused,
}

/// Flags that need the whole log. They are known here only to say so.
#[derive(Args)]
struct Refused {
    #[arg(long, hide = true)]
    sort_by: Vec<String>,
    #[arg(long, hide = true)]
    grid: bool,
    #[arg(long, hide = true)]
    svg: Option<String>,
    #[arg(long, hide = true)]
    window: Option<String>,
    #[arg(long, hide = true)]
    coverage: bool,
}

impl Refused {
    fn check(&self) -> Result<(), Failure> {
        let sorting = "a later row might belong first; sort the log beforehand";
        let keeping = "`monitor` does not keep it; use `pia verify`";
        let flags = [
            (!self.sort_by.is_empty(), "--sort-by", sorting),
            (self.grid, "--grid", keeping),
            (self.svg.is_some(), "--svg", keeping),
            (self.window.is_some(), "--window", keeping),
            (self.coverage, "--coverage", keeping),
        ];
        flags.iter().find(|flag| flag.0).map_or(Ok(()), |(_, flag, reason)| {
            Err(Failure::input(format!("{flag} needs the whole log, as {reason}")))
        })
    }
}

/// Why the monitor stopped before its verdict.
enum Stop {
    Log(log::Error),
    Failed(Failure),
}

impl From<log::Error> for Stop {
    fn from(error: log::Error) -> Stop {
        Stop::Log(error)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Failed(failure)
    }
}

impl Monitor {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        self.refused.check()?;
        let formula = self.source.formula(&self.limits)?;
        let options = self.source.options(formula.alphabet())?;
        let mut monitor = log::Monitor::new(&formula, &options, &self.limits.budget());
        if self.recover {
            monitor = monitor.recovering();
        }
        let kept: Vec<String> = monitor.kept_rules().map(|rule| format!("`{rule}`")).collect();
        if !kept.is_empty() {
            let kept = kept.join(", ");
            note(format_args!(
                "the whole trace is kept for {kept}, whose breaches may show only at the end"
            ));
        }
        let mut printer = Printer { command: &self, out, breaches: BTreeMap::new() };
        let outcome = self.watch(monitor, &formula, &mut printer);
        let status = if printer.breaches.is_empty() { Status::Yes } else { Status::No };
        let failure = match outcome {
            Ok(()) => return Ok(status),
            Err(Stop::Log(error)) => self.source.failure(&error),
            Err(Stop::Failed(failure)) => failure,
        };
        // Neither a reader that leaves nor a budget undoes a breach.
        match failure {
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(status),
            Failure::GaveUp(_) if status == Status::No => {
                failure.report();
                Ok(status)
            }
            failure => Err(failure),
        }
    }

    fn watch(
        &self,
        mut monitor: log::Monitor,
        formula: &Formula,
        printer: &mut Printer,
    ) -> Result<(), Stop> {
        if self.follow {
            let unreadable = |error| self.source.unreadable(&error);
            let signal = Signal::catch().map_err(unreadable)?;
            let input = Follow::open(self.source.path(), signal.clone()).map_err(unreadable)?;
            monitor.follow(input, || signal.has_come(), |notice| printer.notice(notice))?;
            if signal.has_come() {
                note("stopped by a signal; the trace ends here");
            }
        } else if self.source.path().is_some_and(Path::is_file) {
            monitor.read(self.source.open_with_progress()?, |notice| printer.notice(notice))?;
        } else {
            monitor.read(self.source.open()?, |notice| printer.notice(notice))?;
        }
        let mut events = counted(usize::try_from(monitor.events()).unwrap_or(usize::MAX), "event");
        events.extend(comparison(formula.alphabet(), |key| monitor.order_of(key)));
        let monitor = monitor.finishing_with_at_most(self.show.unwrap_or(usize::MAX));
        monitor.finish(|notice| printer.notice(notice))?;
        Ok(printer.summary(&events, formula.rule_names().len()).map_err(Failure::from)?)
    }
}

struct Printer<'a> {
    command: &'a Monitor,
    out: &'a mut dyn Write,
    /// The number of breaches so far, for each rule that has any.
    breaches: BTreeMap<String, usize>,
}

impl Printer<'_> {
    fn notice(&mut self, notice: Notice) -> Result<(), Stop> {
        match notice {
            Notice::Breach(breach) => {
                progress::aside(|| self.breach(&breach)).map_err(Failure::from)?
            }
            Notice::Note(text) => note(text),
            _ => {}
        }
        Ok(())
    }

    fn breach(&mut self, breach: &Breach) -> io::Result<()> {
        let count = self.breaches.entry(breach.rule().to_owned()).or_default();
        *count = count.saturating_add(1);
        if self.command.show.is_some_and(|shown| *count > shown) {
            return Ok(());
        }
        if self.command.json {
            let row = json!({
                "rule": breach.rule(),
                "position": breach.position(),
                "line": breach.line(),
                "earlier_line": breach.earlier_line(),
                "message": breach.to_string(),
            });
            writeln!(self.out, "{row}")?;
        } else {
            writeln!(self.out, "{breach}")?;
        }
        self.out.flush()
    }

    fn summary(&mut self, events: &str, rules: usize) -> io::Result<()> {
        if self.command.json {
            return Ok(());
        }
        let rules = counted(rules, "rule");
        let broken: Vec<String> = self.breaches.keys().map(|rule| format!("`{rule}`")).collect();
        match broken.len() {
            0 => writeln!(self.out, "{events}; no rule is broken"),
            1 => writeln!(self.out, "{events}; 1 of {rules} is broken: {}", broken[0]),
            count => {
                writeln!(self.out, "{events}; {count} of {rules} are broken: {}", broken.join(", "))
            }
        }
    }
}
