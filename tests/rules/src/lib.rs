//! A crate that publishes its operations and their rules. It does not depend on proptest.
#![deny(warnings, missing_docs)]

/// What a client does.
pub mod ops {
    use pebble_intervals::Alphabet;

    /// An operation on a slab. A variant with no value is keyless.
    #[derive(Clone, Debug, PartialEq, Alphabet)]
    pub enum Op {
        /// Stores a text under a free key.
        Insert(#[pia(value)] u16, String),
        /// Looks a key up.
        Get {
            /// Which entry.
            #[pia(value)]
            key: u16,
        },
        /// Frees a key.
        Remove(#[pia(value)] u16),
        /// Frees all keys.
        #[pia(resets)]
        Clear,
        /// Counts the entries.
        Len,
    }
}

pebble_intervals::fo2! {
    use crate::ops::Op;

    /// Keys are used again after their removal.
    pub formula SLAB: Op {
        rule lifecycle: each value matches "(Insert Get* Remove)* (Insert Get*)?";
    }
}

/// Has [`doors::Door`] and [`doors::VISITS`], which are no part of the slab.
pub mod doors {
    pebble_intervals::pia! {
        #[non_exhaustive]
        pub alphabet Door { Opened = 'o', Shut = 's' }
        automaton VISIT: Door = "os";
        pub automaton VISITS: Door = star(VISIT);
    }
}
