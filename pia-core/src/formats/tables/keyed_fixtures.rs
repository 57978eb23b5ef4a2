//! What the code for a `fixtures` item over several keys calls.

use std::any::type_name;

use crate::generate::fixtures::FromRank;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keyed_event::KeyedEvent;

/// Each event's letter, and the ranks of its keys.
type Row<'a> = &'a [(usize, &'a [u32])];

/// The rows of a `fixtures` item. `build` is like [`BuildKeys::build`].
pub fn keyed_traces<E>(rows: &[Row], build: impl Fn(usize, &[u32], u32) -> E) -> Vec<Vec<E>> {
    let trace = |row: &Row| {
        let highest = row.iter().flat_map(|event| event.1).copied().max().unwrap_or(1);
        row.iter().map(|&(letter, ranks)| build(letter, ranks, highest)).collect()
    };
    rows.iter().map(trace).collect()
}

/// The rows of a `violations` item, each with the rule that it breaks.
pub fn keyed_violations<E>(
    rows: &[(&'static str, Row)],
    build: impl Fn(usize, &[u32], u32) -> E,
) -> Vec<(&'static str, Vec<E>)> {
    let (rules, rows): (Vec<_>, Vec<_>) = rows.iter().copied().unzip();
    rules.into_iter().zip(keyed_traces(&rows, build)).collect()
}

/// Builds the events of an alphabet that is not derived.
pub fn keyed_event<L>(alphabet: Alphabet<L>) -> impl Fn(usize, &[u32], u32) -> KeyedEvent<L, u32> {
    move |letter, ranks, _| {
        KeyedEvent::new(alphabet.typed(Letter::at(letter)), ranks.iter().copied())
    }
}

/// A derived enum with several keys, whose values can be fixtures.
#[diagnostic::on_unimplemented(
    message = "fixtures cannot be values of `{Self}`",
    note = "a `fixtures` item knows only the kind, and not the struct that holds it"
)]
pub trait BuildKeys {
    /// The variant with this index, with keys of these ranks. No rank in its trace is above `highest`.
    fn build(letter: usize, ranks: &[u32], highest: u32) -> Self;
}

/// [`FromRank`] for the field with number `N`. Without the number, rustc could not choose between
/// two bounds that differ only in a lifetime.
pub trait RankField<const N: usize>: Sized {
    /// # Panics
    /// If the type has too few values.
    fn of_rank(rank: u32, highest: u32) -> Self;
}

impl<Field: FromRank, const N: usize> RankField<N> for Field {
    fn of_rank(rank: u32, highest: u32) -> Field {
        Field::from_rank(rank, highest).unwrap_or_else(|| {
            panic!(
                "cannot build a fixture: `{}` has fewer than {rank} values",
                type_name::<Field>()
            )
        })
    }
}
