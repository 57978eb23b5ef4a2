//! The manual. Start with the [`tutorial`].
//!
//! | Page | Topic |
//! |---|---|
//! | [`tutorial`] | From an enum to a shrunk failure and a log check |
//! | [`operations`] | `#[derive(Alphabet)]` for your own enums and structs |
//! | [`recipes`] | Common rules |
//! | [`keys`] | Several keys, modes and sets |
//! | [`language`] | Alphabets, automata, formulas and assertions |
//! | [`macros`], [`diagnostics`] | What `pia!` and `fo2!` generate, and each error with its fix |
//! | [`cli`] | The `pia` command |
//! | [`fixtures`] | Lists, samples, violations and proptest |
//! | [`bugs`] | Finding and shrinking, beside proptest-state-machine |
//! | [`coverage`] | What traces leave out, and models that leave out nothing |
//! | [`logs`], [`reading`] | Checking traces and log files, and the formats of those |
//! | [`monitor`] | Checking a running system, one event at a time |
//! | [`declare`] | Declare models and XES logs |
//! | [`solver`] | Models, conflicts and counterexamples |
//! | [`automata`], [`closures`], [`membership`] | Building, combining and running automata |
//! | [`pictures`], [`formats`] | DOT, SVG, JSON, SMT-LIB and MONA |
//! | [`paper`] | The paper's definitions and theorems, as code |
//! | [`architecture`], [`performance`] | How it is built, and the benchmarks |
//!
//! These modules exist only in the documentation.

/// A module for each page of `docs`. Readers get the copy whose links `build.rs` has rewritten.
/// Doctests run the page itself, so that a failure names the file to edit.
macro_rules! pages {
    ($($page:ident)*) => {$(
        #[cfg_attr(doctest, doc = include_str!(concat!("../docs/", stringify!($page), ".md")))]
        #[cfg_attr(
            not(doctest),
            doc = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($page), ".md"))
        )]
        pub mod $page {}
    )*};
}

pages! {
    architecture automata bugs cli closures coverage declare diagnostics fixtures formats keys language logs macros
    membership monitor operations paper performance pictures reading recipes solver tutorial
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
