//! `pia check`: what the macros check, on a file.

use std::io::Write;

use clap::Args;
use pia_core::print;
use pia_core::syntax::{Message, Severity, Source, check_budget};
use serde_json::{Value, json};

use crate::load;
use crate::options::{File, Limits};
use crate::outcome::{Outcome, Status, counted};

const AFTER_HELP: &str = "\
Example:
  pia check rules.pia

Each assertion and definition has the macros' budget of 10 million steps, unless --budget or a
#[budget(steps = N)] attribute sets another.

Exit status: 0 no errors, 1 a check fails, 2 the file is malformed, 3 an assertion is undecided.";

/// Check a file as the macros would: names, assertions, satisfiability and lints
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Check {
    #[command(flatten)]
    file: File,
    /// Print each error and warning as a line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Check {
    pub(crate) fn execute(mut self, out: &mut dyn Write) -> Outcome {
        self.limits.budget.get_or_insert(check_budget().steps());
        let mut source = load::unchecked(&self.file)?;
        let budget = self.limits.budget();
        if let Some((name, item)) = load::stored(&source, &self.file.path)? {
            // Messages need lines to point at.
            let name = name.as_deref().unwrap_or("ITEM");
            let text = match item.formula() {
                Some(formula) => print::formula(name, formula),
                None => print::automaton(name, item.automaton(), &budget)?,
            };
            source = Source::new(&format!("{} as .pia text", self.file.path.display()), text);
        }
        let report = source.check(&budget);
        drop(budget);
        let status = load::status(&report);
        // A reader that has left must not turn a failed check into a success.
        let written = if self.json {
            report.messages().iter().try_for_each(|message| writeln!(out, "{}", row(message)))
        } else {
            load::show(&report);
            writeln!(out, "{}: {}", self.file.path.display(), summary(report.messages()))
        };
        if status == Status::Yes {
            written?;
        }
        Ok(status)
    }
}

fn summary(messages: &[Message]) -> String {
    let warnings =
        messages.iter().filter(|message| message.severity() == Severity::Warning).count();
    match (messages.len() - warnings, warnings) {
        (0, 0) => "ok".to_owned(),
        (0, _) => format!("ok, with {}", counted(warnings, "warning")),
        (errors, 0) => counted(errors, "error"),
        (errors, _) => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

fn row(message: &Message) -> Value {
    let severity = match message.severity() {
        Severity::Warning => "warning",
        Severity::GaveUp => "gave_up",
        Severity::Failed => "failed",
        _ => "malformed",
    };
    let (line, column) = message.position().unzip();
    json!({
        "severity": severity,
        "message": message.text(),
        "line": line,
        "column": column,
        "rendered": message.to_string(),
    })
}
