//! Reading and writing.

#[cfg(feature = "serde")]
pub mod json;
#[cfg(feature = "log")]
pub mod log;
#[cfg(feature = "peers")]
pub mod peers;
#[cfg(feature = "pictures")]
pub mod picture;
pub mod print;
#[doc(hidden)]
pub mod tables;
