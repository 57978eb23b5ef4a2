//! The `pia` command.

mod check;
mod construction;
mod explain;
mod export;
mod follow;
mod format;
mod generate;
mod load;
mod monitor;
mod options;
mod order;
mod outcome;
mod progress;
mod run;
mod sample;
mod solve;
mod source;
mod terminal;
mod verify;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::{Failure, Outcome, Status};

/// Pebble-intervals automata and two-variable logic over event traces.
#[derive(Parser)]
#[command(name = "pia", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  pia check rules.pia
  pia solve rules.pia FILES --shortest
  pia verify rules.pia FILES events.csv --value handle

Exit status: 0 yes or done, 1 no, 2 bad input or usage, 3 gave up at a budget.
A file name of `-` is standard input.";

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Run(run::Run),
    Solve(solve::Solve),
    Words(generate::Words),
    Sample(sample::Sample),
    Violations(generate::Violations),
    Verify(verify::Verify),
    Monitor(monitor::Monitor),
    Export(export::Export),
    Explain(explain::Explain),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(pia completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn execute(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Check(command) => command.execute(out),
        Command::Run(command) => command.execute(out),
        Command::Solve(command) => command.execute(out),
        Command::Words(command) => command.execute(out),
        Command::Sample(command) => command.execute(out),
        Command::Violations(command) => command.execute(out),
        Command::Verify(command) => command.execute(out),
        Command::Monitor(command) => command.execute(out),
        Command::Export(command) => command.execute(out),
        Command::Explain(command) => command.execute(out),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pia", &mut script);
            out.write_all(&script)?;
            Ok(Status::Yes)
        }
    }
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut out = terminal::Escaping(BufWriter::new(io::stdout().lock()));
    let outcome = execute(command, &mut out);
    // A reader that has left does not change an answer that is already known.
    let outcome = match out.flush() {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::from(error)),
        _ => outcome,
    };
    ExitCode::from(outcome.unwrap_or_else(Failure::report) as u8)
}
