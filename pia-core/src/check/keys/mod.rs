//! What the checker and the monitor share for rules with several keys, sets or slices.
//!
//! Both hand over one event after another as a [`Row`] of numbers. [`Atoms`] then keeps the state of
//! every slice and the members of every set, and a [`JoinIndex`] keeps the earlier events that a
//! later one may see. Nothing here knows the type of a key.
//!
//! # Example
//!
//! Take `set held(thread, lock) = "(Lock Unlock)* Lock"`, and `held.len(x.thread) == 0`.
//!
//! | Event | Slices that are kept | Members, by thread | The test, just before |
//! |---|---|---|---|
//! | `Lock(1, 7)` | (1, 7) | 1: (1, 7) | True |
//! | `Sleep(1)` | (1, 7) | 1: (1, 7) | False |
//! | `Unlock(1, 7)` | None, since (1, 7) is as good as new | None | False |

mod atoms;
mod heaps;
mod join;
mod join_index;
mod members;
mod relevance;
mod row;
mod slice_table;
#[cfg(test)]
mod tests;
mod tuples;

pub(crate) use atoms::{Atom, Atoms, Mismatch};
pub(crate) use join::{Join, Orderings};
pub(crate) use join_index::JoinIndex;
pub(crate) use relevance::{Gate, relevant_letters};
pub(crate) use row::{KeyOrder, Layout, Row, number_text, signed_number};
pub(crate) use slice_table::{Change, SliceTable};
