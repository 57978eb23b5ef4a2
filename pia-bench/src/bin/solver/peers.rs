//! Asking the other solvers, each as a process of its own.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use pebble_intervals::{Formula, peers};

use crate::Outcome;

pub(crate) struct Peer {
    pub(crate) name: &'static str,
    command: &'static [&'static str],
    /// `None` if the peer cannot be asked about this formula.
    export: fn(&Formula) -> Option<String>,
    /// Whether the output says "satisfiable".
    answer: fn(&str) -> Option<bool>,
    /// What the process takes on a formula without rules. It is not held against the peer.
    pub(crate) start_up: Duration,
}

fn mona_answer(output: &str) -> Option<bool> {
    if output.contains("Formula is unsatisfiable") {
        return Some(false);
    }
    (output.contains("A satisfying example") || output.contains("Formula is valid")).then_some(true)
}

fn smt_answer(output: &str) -> Option<bool> {
    match output.trim() {
        "sat" => Some(true),
        "unsat" => Some(false),
        _ => None,
    }
}

/// The peers that answer `trivial`. The others are named on standard error.
pub(crate) fn installed(trivial: &Formula, scratch: &Path) -> Vec<Peer> {
    let smt = |name, command| Peer {
        name,
        command,
        export: |formula| Some(peers::smtlib(formula)),
        answer: smt_answer,
        start_up: Duration::ZERO,
    };
    let mona = Peer {
        name: "MONA",
        command: &["mona", "-q"],
        export: |formula| peers::mona(formula).ok(),
        answer: mona_answer,
        start_up: Duration::ZERO,
    };
    let cvc5 = smt("cvc5", &["cvc5", "--lang=smt2", "--finite-model-find"]);
    let probe = |peer: Peer| {
        let time = |_| match peer.ask(trivial, scratch, Duration::from_secs(10)) {
            Ok(Outcome::Answer(true, time)) => Some(time),
            _ => None,
        };
        let start_up = (0..3).filter_map(time).min();
        if start_up.is_none() {
            eprintln!("skipping {}: `{}` does not run", peer.name, peer.command[0]);
        }
        Some(Peer { start_up: start_up?, ..peer })
    };
    [mona, cvc5, smt("Z3", &["z3", "-smt2"])].into_iter().filter_map(probe).collect()
}

impl Peer {
    pub(crate) fn ask(
        &self,
        formula: &Formula,
        scratch: &Path,
        limit: Duration,
    ) -> io::Result<Outcome> {
        let Some(text) = (self.export)(formula) else { return Ok(Outcome::Inexpressible) };
        let (question, reply) = (scratch.join("question"), scratch.join("reply"));
        fs::write(&question, text)?;
        let mut command = Command::new(self.command[0]);
        command.args(&self.command[1..]).arg(question);
        command.stdin(Stdio::null()).stdout(File::create(&reply)?).stderr(Stdio::null());
        let start = Instant::now();
        let mut child = command.spawn()?;
        while child.try_wait()?.is_none() {
            if start.elapsed() > limit + self.start_up {
                child.kill()?;
                child.wait()?;
                return Ok(Outcome::TimedOut);
            }
            // Polling adds at most a percent to the time.
            thread::sleep(start.elapsed() / 100);
        }
        let time = start.elapsed().saturating_sub(self.start_up);
        let answer = (self.answer)(&String::from_utf8_lossy(&fs::read(reply)?));
        Ok(answer.map_or(Outcome::GaveUp, |satisfiable| Outcome::Answer(satisfiable, time)))
    }
}
