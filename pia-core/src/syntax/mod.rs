//! The language of the macros and of `.pia` files.
//!
//! `Spec::parse` loads a text at run time, and `Source` gives more control. Both need the
//! feature `parse`.

// The passes, each with a type of its own: tokens, the syntax tree (`parser`, `ast`), checked items
// (`resolve`, `build`), their verdicts (`judge`), and then plain data for the macros
// (`macro_support`) or a `report`. A type of `ast` is what was written, and its `Checked` namesake
// has its names looked up.
mod ast;
mod build;
#[cfg(feature = "declare")]
mod declare;
mod diagnostic;
mod impossible;
mod judge;
#[doc(hidden)]
pub mod macro_support;
mod parser;
mod place;
#[cfg(feature = "parse")]
mod report;
mod resolve;
#[cfg(feature = "parse")]
mod spec;
#[cfg(all(test, feature = "parse"))]
mod tests;
mod tokens;

pub use diagnostic::Severity;
pub use judge::check_budget;
#[cfg(feature = "parse")]
pub use report::{Message, Report};
#[cfg(feature = "parse")]
pub use spec::{Source, Spec};
