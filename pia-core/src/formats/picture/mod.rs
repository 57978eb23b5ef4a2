//! Pictures: an automaton as a [`Diagram`], a run as a [`Timeline`], a data word as a [`Grid`].
//!
//! An SVG paints its own background, light or dark as the reader prefers, so it reads on any page.
//! Users' names are drawn as text whatever they contain, and cut after 60 characters.

mod diagram;
mod error;
mod grid;
mod layers;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod timeline;

pub use diagram::Diagram;
pub use error::{Error, MAX_CELLS};
pub use grid::Grid;
pub use timeline::Timeline;
