//! The interface through which every format presents a row.

use std::borrow::Cow;

use super::column::Column;
use crate::formats::log::error::Error;

/// The bytes of a field, without quotes or escapes.
pub(super) type Cell<'a> = Cow<'a, [u8]>;

pub(super) trait Record<'a> {
    /// The cell of one of the [`Columns`](super::column::Columns), unless the row lacks it.
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error>;

    /// The error for a column that the row lacks.
    fn missing(&self, line: u64, column: &Column) -> Error {
        let names = (0..).map_while(|place| Some(self.field(place)?.0));
        column.missing(line, "key", &names.collect::<Vec<_>>())
    }

    /// The name and cell of each field in turn, whether it is needed or not.
    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)>;

    /// The cell at this place, if that is of the field with this name. The name had that place in an
    /// earlier row.
    #[inline]
    fn field_again(&self, place: usize, name: &[u8]) -> Option<Cell<'a>> {
        self.field(place).filter(|field| field.0 == name).map(|field| field.1)
    }

    /// The number and the name of the trace that it stands in, if the format has traces.
    fn trace(&self) -> Option<(u64, Cow<'a, str>)> {
        None
    }

    /// Whether the row lacks so many fields that it may be no row at all.
    fn is_partial(&self) -> bool {
        false
    }
}
