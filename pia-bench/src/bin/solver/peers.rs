//! Asking the other solvers, each as a process of its own.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use pebble_intervals::{Formula, peers};

use crate::Outcome;

pub(crate) struct Peer {
    pub(crate) name: &'static str,
    /// Several commands run side by side, and the first answer counts.
    commands: &'static [&'static [&'static str]],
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
    let smt = |name, commands| Peer {
        name,
        commands,
        export: |formula| Some(peers::smtlib(formula)),
        answer: smt_answer,
        start_up: Duration::ZERO,
    };
    let mona = Peer {
        name: "MONA",
        commands: &[&["mona", "-q"]],
        export: |formula| peers::mona(formula).ok(),
        answer: mona_answer,
        start_up: Duration::ZERO,
    };
    let cvc5 = smt("cvc5", &[&["cvc5", "--lang=smt2", "--finite-model-find"]]);
    // E-matching finds some proofs at once, and keeps Z3 from finding most models.
    let z3 = smt("Z3", &[&["z3", "-smt2"], &["z3", "-smt2", "smt.ematching=false"]]);
    let probe = |peer: Peer| {
        let time = |_| match peer.ask(trivial, scratch, Duration::from_secs(10)) {
            Ok(Outcome::Answer(true, time)) => Some(time),
            _ => None,
        };
        let start_up = (0..3).filter_map(time).min();
        if start_up.is_none() {
            eprintln!("skipping {}: `{}` does not run", peer.name, peer.commands[0][0]);
        }
        Some(Peer { start_up: start_up?, ..peer })
    };
    [mona, cvc5, z3].into_iter().filter_map(probe).collect()
}

impl Peer {
    pub(crate) fn ask(
        &self,
        formula: &Formula,
        scratch: &Path,
        limit: Duration,
    ) -> io::Result<Outcome> {
        let Some(text) = (self.export)(formula) else { return Ok(Outcome::Inexpressible) };
        let question = scratch.join("question");
        fs::write(&question, text)?;
        let start = Instant::now();
        let mut running = Vec::new();
        for (index, command) in self.commands.iter().enumerate() {
            let reply = scratch.join(format!("reply{index}"));
            let mut process = Command::new(command[0]);
            process.args(&command[1..]).arg(&question).stdin(Stdio::null()).stderr(Stdio::null());
            running.push(Running { child: process.stdout(File::create(&reply)?).spawn()?, reply });
        }
        while start.elapsed() < limit + self.start_up {
            let time = start.elapsed().saturating_sub(self.start_up);
            let mut ended = 0;
            for Running { child, reply } in &mut running {
                if child.try_wait()?.is_some() {
                    match (self.answer)(&String::from_utf8_lossy(&fs::read(reply)?)) {
                        Some(satisfiable) => return Ok(Outcome::Answer(satisfiable, time)),
                        None => ended += 1,
                    }
                }
            }
            if ended == running.len() {
                return Ok(Outcome::GaveUp);
            }
            // Polling adds at most a percent to the time.
            thread::sleep(start.elapsed() / 100);
        }
        Ok(Outcome::TimedOut)
    }
}

/// A process that ends when this is dropped.
struct Running {
    child: Child,
    reply: PathBuf,
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Err(error) = self.child.kill().and_then(|()| self.child.wait()) {
            eprintln!("cannot stop process {}: {error}", self.child.id());
        }
    }
}
