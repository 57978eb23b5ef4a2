//! Views: rules with several keys, sets or shared letters, weakened to rules about one key.
//!
//! A view turns each trace into a data word with one key, its *image*, and each rule into a rule
//! about images. If a trace gives a rule the wanted truth, its image keeps the weakened rule. So if
//! the weakened rules have no model, which the solver decides, the rules have none of any length.
//! A model of the weakened rules shows nothing.
//!
//! # The image
//!
//! A view lists tuples of keys, all of one length. An event keeps its letter and its position. Its
//! value is that of the first tuple that its letter has in full, and tuples are ordered
//! lexicographically. An event that has none of them is keyless.
//!
//! | View | Image of `Add(4) Link(4, 9) Link(9, 4) Clear` |
//! |---|---|
//! | `from`, or else `node` | `Add:1 Link:1 Link:2 Clear` |
//! | `(to, from)` | `Add Link:2 Link:1 Clear` |
//! | No tuple | `Add Link Link Clear`, which is one layer |
//!
//! # Why it is sound
//!
//! Each term is weakened for one truth: the result holds in the image wherever the term has that
//! truth in the trace. A negation asks for the other truth of its part, so a negated rule is
//! weakened anew and never negated afterwards. What remains are `&&`, `||` and quantifiers over the
//! same events, which are monotone. So it is enough that each atom is weakened, and `true` always
//! does that. `weaken` has the argument for comparisons and sets, and `slices` for patterns.
//!
//! # Example
//!
//! Through `(thread, lock)`, the rule `each (thread, lock) follows "(Lock Unlock)*"` becomes
//! `each value follows` the same pattern. "Some `Unlock` has no earlier `Lock` of its lock" becomes
//! "some `Unlock` has no earlier `Lock` of its value", since equal tuples have equal locks. These
//! two have no model, so the first rule implies that every `Unlock` has such a `Lock`.

mod choice;
mod image;
mod slices;
mod terms;
#[cfg(test)]
mod tests;
mod weaken;

pub(crate) use choice::views;
pub(crate) use image::View;
pub(crate) use weaken::weakened;
