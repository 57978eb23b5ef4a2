//! What the code for a derived alphabet calls. The traits let rustc report a mistake in our words.

use crate::api::verify::Variant;
use crate::generate::fixtures::{Build, FromRank};
use crate::words::data_word::DataWord;

/// A trace of a `fixtures` item, from each event's letter and rank.
///
/// # Panics
/// If the type of the keys has too few values.
#[track_caller]
pub fn events<Op: Build<Letter: Indexed, Key: FromRank>>(rows: &[(usize, u32)]) -> Vec<Op> {
    let events = rows.iter().map(|&(index, rank)| (Op::Letter::at(index), rank));
    match DataWord::ranked(events.collect()).events() {
        Ok(events) => events,
        Err(error) => panic!("cannot build a fixture: {error}"),
    }
}

/// The rows of a `fixtures` item.
pub fn traces<Op: Build<Letter: Indexed, Key: FromRank>>(rows: &[Row]) -> Vec<Vec<Op>> {
    rows.iter().map(|row| events(row)).collect()
}

/// The rows of a `violations` item, each with the rule that it breaks.
pub fn violations<Op: Build<Letter: Indexed, Key: FromRank>>(
    rows: &[(&'static str, Row)],
) -> Vec<(&'static str, Vec<Op>)> {
    rows.iter().map(|&(rule, row)| (rule, events(row))).collect()
}

type Row<'a> = &'a [(usize, u32)];

/// Any [`Variant`], so that [`events`] has one parameter.
pub trait Indexed {
    fn at(index: usize) -> Self;
}

impl<const ID: u64> Indexed for Variant<ID> {
    fn at(index: usize) -> Self {
        Variant::at(index)
    }
}

/// An enum with `#[pia(kind)]`. Its keyed variants have the key `()`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of events",
    label = "this field is marked `#[pia(letter)]`",
    note = "its type must be an enum with `#[derive(Alphabet)]` and `#[pia(kind)]`"
)]
pub trait Kind: Sized {
    /// As in `Operation`, which is no supertrait so that a wrong type fails only one bound.
    type Letter: Copy;

    /// The name and the domain of each key that its variants list.
    const KEYS: &'static [[&'static str; 2]] = &[];

    /// The places in `KEYS` of this variant's keys.
    fn keys(&self) -> &'static [u8] {
        &[]
    }

    fn letter(&self) -> Self::Letter;
    fn is_keyed(&self) -> bool;
    fn of(letter: &Self::Letter) -> Self;
}

/// Type equality, for keys whose types are written differently.
#[diagnostic::on_unimplemented(
    message = "this key is a `{Self}`, but the first key of the enum is a `{First}`",
    label = "expected `{First}`",
    note = "keys are compared across variants: give them one type, such as an enum of both"
)]
pub trait SameKey<First> {
    fn as_first(&self) -> &First;
    fn from_first(key: First) -> Self;
}

#[diagnostic::do_not_recommend]
impl<Key> SameKey<Key> for Key {
    fn as_first(&self) -> &Key {
        self
    }

    fn from_first(key: Key) -> Key {
        key
    }
}

/// Type equality, for a field of a mirror. Every conversion that has the wrong field fails this one
/// bound, which rustc then reports once.
#[diagnostic::on_unimplemented(
    message = "this field is a `{Self}`, but the original's is a `{Original}`",
    label = "expected `{Original}`",
    note = "a mirror has the same fields as its original"
)]
pub trait SameField<Original> {
    fn from_original(field: Original) -> Self;
    fn into_original(self) -> Original;
    fn from_borrowed(field: &Original) -> &Self;
}

#[diagnostic::do_not_recommend]
impl<Field> SameField<Field> for Field {
    fn from_original(field: Field) -> Field {
        field
    }

    fn into_original(self) -> Field {
        self
    }

    fn from_borrowed(field: &Field) -> &Field {
        field
    }
}

/// No field has this type. With a single impl, rustc would infer `Original` from the mirror.
pub struct Decoy<Field>(Field);

#[diagnostic::do_not_recommend]
impl<Field> SameField<Decoy<Field>> for Field {
    fn from_original(field: Decoy<Field>) -> Field {
        field.0
    }

    fn into_original(self) -> Decoy<Field> {
        Decoy(self)
    }

    fn from_borrowed(field: &Decoy<Field>) -> &Field {
        &field.0
    }
}

/// `Default` for the field with number `N`. Without the number, rustc could not choose between two
/// bounds that differ only in a lifetime.
#[diagnostic::on_unimplemented(
    message = "fixtures cannot fill a field of type `{Self}`",
    label = "an operation has such a field",
    note = "implement `Default` for `{Self}`, or use `strategy::events` with `#[pia(strategy = …)]`"
)]
pub trait DefaultField<const N: usize>: Sized {
    fn default() -> Self;
}

#[diagnostic::do_not_recommend]
impl<Field: Default, const N: usize> DefaultField<N> for Field {
    fn default() -> Field {
        Default::default()
    }
}
