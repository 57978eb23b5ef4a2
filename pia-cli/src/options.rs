//! Arguments that several commands share.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use pia_core::Budget;

use crate::progress::Bar;

/// A file of definitions.
#[derive(Args, Clone)]
pub(crate) struct File {
    /// A .pia file, a Declare model, or JSON from `pia export --format json`
    #[arg(value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Leave out a Declare model's constraints that have a condition on data or time
    #[arg(long)]
    pub(crate) skip_conditions: bool,
}

/// One item of a file.
#[derive(Args)]
pub(crate) struct Target {
    #[command(flatten)]
    pub(crate) file: File,
    /// The automaton or formula in it; MODEL for a Declare model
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
        let template = "searching {wide_bar} {percent}% of the budget, {elapsed}";
        let Some(bar) = Bar::new(template, Some(steps)) else { return budget };
        budget.with_monitor(move |progress| {
            bar.set(progress.steps);
            ControlFlow::Continue(())
        })
    }
}
