//! What the macros' code calls. It changes with them, and is no part of the public interface.

pub use pia_core::tables::*;
#[cfg(feature = "proptest")]
pub use proptest;

#[cfg(feature = "proptest")]
pub use crate::fixtures::strategy::fields::{AnyField, field_range, field_strategy};

/// Keeps its input. The feature is this crate's, so a `cfg` in generated code could not see it.
#[cfg(feature = "proptest")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_proptest {
    ($($code:tt)*) => { $($code)* };
}

/// Drops its input.
#[cfg(not(feature = "proptest"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_proptest {
    ($($code:tt)*) => {};
}
