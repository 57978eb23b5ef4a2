//! Values that are built at run time or unpacked, on first use, from a macro's constant tables.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// What a macro embeds for one item.
#[derive(Clone, Copy)]
pub(crate) struct Packed {
    pub(crate) names: &'static [&'static str],
    pub(crate) numbers: &'static [u32],
}

/// A shared value that a `static` can hold.
pub(crate) enum Held<T> {
    Built(Arc<T>),
    Packed { tables: Packed, unpack: fn(Packed) -> T, value: OnceLock<Arc<T>> },
}

impl<T> Held<T> {
    pub(crate) fn new(value: T) -> Held<T> {
        Held::Built(Arc::new(value))
    }

    pub(crate) const fn packed(tables: Packed, unpack: fn(Packed) -> T) -> Held<T> {
        Held::Packed { tables, unpack, value: OnceLock::new() }
    }

    pub(crate) fn shared(&self) -> &Arc<T> {
        match self {
            Held::Built(value) => value,
            Held::Packed { tables, unpack, value } => {
                value.get_or_init(|| Arc::new(unpack(*tables)))
            }
        }
    }
}

impl<T> Clone for Held<T> {
    fn clone(&self) -> Held<T> {
        Held::Built(Arc::clone(self.shared()))
    }
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.shared()
    }
}
