//! Arguments that several commands share.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use pia_core::Budget;

use crate::progress::Bar;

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
        let template = "searching {wide_bar} {percent}% of the budget, {elapsed}";
        let Some(bar) = Bar::new(template, Some(steps)) else { return budget };
        budget.with_monitor(move |progress| {
            bar.set(progress.steps);
            ControlFlow::Continue(())
        })
    }
}
