//! The keys of all events of a trace, if its alphabet has several.

use crate::words::roles::Roles;

/// For each event, a number for each of its keys. The numbers of one domain compare as its values do.
#[derive(Clone, Debug)]
pub(crate) struct KeyRows {
    /// Every row has this many places, and an event with fewer keys leaves the last ones unused.
    width: usize,
    pub(crate) values: Vec<u64>,
}

impl KeyRows {
    pub(crate) fn new(roles: &Roles) -> KeyRows {
        KeyRows { width: roles.most_keys(), values: Vec::new() }
    }

    /// The number of places in each row.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// Adds an event. The values are in the order of its letter's keys.
    #[inline]
    pub(crate) fn push(&mut self, values: impl IntoIterator<Item = u64>) {
        let end = self.values.len() + self.width;
        self.values.extend(values);
        self.values.resize(end, 0);
    }

    #[inline]
    pub(crate) fn get(&self, event: usize) -> &[u64] {
        &self.values[event * self.width..][..self.width]
    }
}
