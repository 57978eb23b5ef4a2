//! Arguments that several commands share.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pia_core::Budget;

/// One item of a file.
#[derive(Args)]
pub(crate) struct Target {
    /// A .pia file, or JSON from `pia export --format json`
    pub(crate) file: PathBuf,
    /// The automaton or formula in it
    pub(crate) name: String,
}

/// The limits of a search.
#[derive(Args)]
pub(crate) struct Limits {
    /// Give up after this many steps
    #[arg(long, value_name = "STEPS")]
    pub(crate) budget: Option<u64>,
    /// Give up past this much memory
    #[arg(long, value_name = "MIB")]
    memory: Option<usize>,
}

impl Limits {
    /// On a terminal, a search that takes long shows a progress bar until the budget is dropped.
    pub(crate) fn budget(&self) -> Budget {
        let default = Budget::default();
        let steps = self.budget.unwrap_or(default.steps());
        let memory =
            self.memory.map_or(default.memory(), |mebibytes| mebibytes.saturating_mul(1 << 20));
        let budget = default.with_steps(steps).with_memory(memory);
        if !io::stderr().is_terminal() {
            return budget;
        }
        let start = Instant::now();
        let bar = OnceLock::new();
        budget.with_monitor(move |progress| {
            if start.elapsed() > Duration::from_millis(500) {
                bar.get_or_init(|| progress_bar(steps)).set_position(progress.steps);
            }
            ControlFlow::Continue(())
        })
    }
}

fn progress_bar(steps: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("searching {wide_bar} {percent}% of the budget, {elapsed}");
    ProgressBar::new(steps)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
