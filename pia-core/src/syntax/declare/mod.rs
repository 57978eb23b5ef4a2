//! Declare models (`.decl`), which are read by translating them into the language.
//!
//! `line` tells the kinds of line apart, `model` finds the activities and constraints, and
//! `template` writes a constraint as a call into the prelude. Each piece of the translation knows
//! the bytes of the model that it stands for, so messages point at the model.

mod line;
mod model;
mod template;

pub(super) use model::Model;
#[cfg(feature = "parse")]
pub(super) use model::Piece;
pub(super) use template::PRELUDE;

/// Whether a text starts as a model does, and as no text of the language can.
pub(super) fn starts_as_model(text: &str) -> bool {
    use line::Line;
    let mut lines = text.lines().map(|text| Line::of(text.trim()));
    let first = lines.find(|line| !matches!(line, Ok(Line::Comment)));
    matches!(first, Some(Ok(Line::Activity(_) | Line::Bind(_) | Line::Constraint(_))))
}
