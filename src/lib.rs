//! Automata and two-variable logic over event traces, checked at compile time.

mod macros;

pub use pia_core::*;
#[doc(hidden)]
pub use pia_macros::{expand_fo2, expand_pia};

/// Compiles and runs the Rust snippets of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/language.md")]
    mod language {}
    #[doc = include_str!("../docs/diagnostics.md")]
    mod diagnostics {}
    #[doc = include_str!("../docs/macros.md")]
    mod macros {}
    #[doc = include_str!("../docs/automata.md")]
    mod automata {}
    #[doc = include_str!("../docs/closures.md")]
    mod closures {}
    #[doc = include_str!("../docs/membership.md")]
    mod membership {}
    #[doc = include_str!("../docs/fixtures.md")]
    mod fixtures {}
    #[doc = include_str!("../docs/logs.md")]
    mod logs {}
    #[doc = include_str!("../docs/paper.md")]
    mod paper {}
    #[doc = include_str!("../docs/formats.md")]
    mod formats {}
    #[doc = include_str!("../docs/pictures.md")]
    mod pictures {}
    #[doc = include_str!("../docs/solver.md")]
    mod solver {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/recipes.md")]
    mod recipes {}
    #[doc = include_str!("../docs/cli.md")]
    mod cli {}
    #[doc = include_str!("../docs/architecture.md")]
    mod architecture {}
    #[doc = include_str!("../docs/performance.md")]
    mod performance {}
}
