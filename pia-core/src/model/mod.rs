//! What a definition is: plain data, with no engine and no cache in it.

pub(crate) mod definition;
pub(crate) mod evaluate;
pub(crate) mod liveness;
pub(crate) mod matcher;
pub(crate) mod regions;
pub(crate) mod run;
pub(crate) mod term;
