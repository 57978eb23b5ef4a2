//! Sets of numbers as slices of 64-bit blocks: number `n` is bit `n % 64` of block `n / 64`.
//!
//! The caller owns the blocks, so that many sets can share one buffer. A number must lie within
//! the slice.

#[inline(always)]
pub(crate) fn has(set: &[u64], number: usize) -> bool {
    set[number / 64] >> (number % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], number: usize) {
    set[number / 64] |= 1 << (number % 64);
}

#[inline(always)]
pub(crate) fn remove(set: &mut [u64], number: usize) {
    set[number / 64] &= !(1 << (number % 64));
}

/// Removes what is greater than `number`, if there is one.
pub(crate) fn remove_after(set: &mut [u64], number: Option<usize>) {
    if let Some(number) = number {
        set[number / 64] &= u64::MAX >> (63 - number % 64);
        set[number / 64 + 1..].fill(0);
    }
}

/// Removes what is less than `number`, if there is one.
pub(crate) fn remove_before(set: &mut [u64], number: Option<usize>) {
    if let Some(number) = number {
        set[number / 64] &= u64::MAX << (number % 64);
        set[..number / 64].fill(0);
    }
}

#[inline]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|block| block.count_ones() as usize).sum()
}

#[inline]
pub(crate) fn first(set: &[u64]) -> Option<usize> {
    let index = set.iter().position(|&block| block != 0)?;
    Some(64 * index + set[index].trailing_zeros() as usize)
}

#[inline]
pub(crate) fn last(set: &[u64]) -> Option<usize> {
    let index = set.iter().rposition(|&block| block != 0)?;
    Some(64 * index + set[index].ilog2() as usize)
}

/// The numbers in the set, in ascending order.
#[inline]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let blocks = set.iter().enumerate();
    blocks.flat_map(|(index, &block)| ones(block).map(move |bit| 64 * index + bit as usize))
}

/// Fills `set` with the indices of the items that pass the test.
#[inline]
pub(crate) fn select<T: Copy>(set: &mut [u64], items: &[T], test: impl Fn(T) -> bool) {
    for (block, items) in set.iter_mut().zip(items.chunks(64)) {
        let mut flags = [0; 64];
        for (flag, &item) in flags.iter_mut().zip(items) {
            *flag = u8::from(test(item));
        }
        *block = gather(&flags);
    }
}

/// The block whose bits are the flags, each 0 or 1. The compiler vectorises a loop that writes
/// bytes, and not one that writes bits.
#[inline(always)]
pub(crate) fn gather(flags: &[u8; 64]) -> u64 {
    // The product has the lowest bits of eight bytes in its top byte.
    let product = |bytes| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080);
    let eights = flags.as_chunks().0;
    u64::from_le_bytes(std::array::from_fn(|index| (product(eights[index]) >> 56) as u8))
}

/// A block of all ones for `true`, and of all zeros for `false`.
#[inline(always)]
pub(crate) fn spread(truth: bool) -> u64 {
    u64::from(truth).wrapping_neg()
}

/// The bits of a block that are set, from the lowest.
#[inline]
pub(crate) fn ones(mut block: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (block != 0).then(|| block.trailing_zeros())?;
        block &= block - 1;
        Some(bit)
    })
}

/// The first bit of a block that is set, going up from `offset` or else down.
#[inline(always)]
pub(crate) fn nearest(block: u64, offset: usize, backward: bool) -> Option<usize> {
    if backward {
        let rest = block << (63 - offset);
        (rest != 0).then(|| offset - rest.leading_zeros() as usize)
    } else {
        let rest = block >> offset;
        (rest != 0).then(|| offset + rest.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 1..200usize {
            let flags: Vec<bool> = (0..len).map(|_| rng.usize(..len) < 5).collect();
            let list: Vec<usize> = (0..len).filter(|&at| flags[at]).collect();
            let mut set = vec![u64::MAX; len.div_ceil(64)];
            select(&mut set, &flags, |flag| flag);
            assert_eq!(Vec::from_iter(members(&set)), list);
            assert_eq!(count(&set), list.len());
            assert_eq!(first(&set), list.first().copied());
            assert_eq!(last(&set), list.last().copied());
            let at = rng.usize(..len);
            assert_eq!(has(&set, at), flags[at]);
            let offset = at % 64;
            let is_set = |bit: &usize| list.contains(bit);
            assert_eq!(nearest(set[0], offset, false), (offset..64).find(is_set));
            assert_eq!(nearest(set[0], offset, true), (0..=offset).rfind(is_set));
            insert(&mut set, at);
            remove_after(&mut set, Some(at));
            remove_before(&mut set, Some(at));
            assert!(members(&set).eq([at]));
            remove(&mut set, at);
            assert_eq!(count(&set), 0);
        }
    }
}
