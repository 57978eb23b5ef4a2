//! The most memory that one entry of a growing table takes, for charging a budget.

/// A list has room for up to twice its entries.
pub(crate) const fn in_list<T>() -> usize {
    2 * size_of::<T>()
}

/// A hash table grows when it is seven eighths full, and then has its old self beside one of twice
/// the size. Each place has a control byte.
pub(crate) const fn in_map<K, V>() -> usize {
    (size_of::<(K, V)>() + 1) * 24 / 7
}

/// An allocator puts a header before a block, and rounds its size up.
pub(crate) const fn allocated(bytes: usize) -> usize {
    (bytes + 8).next_multiple_of(16) + 8
}
