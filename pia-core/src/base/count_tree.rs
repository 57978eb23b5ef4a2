//! Counts that change, and their sums over a prefix, in logarithmic time.
//!
//! The slots are the leaves of a complete binary tree, whose root is node 1 and whose node `n` has
//! the children `2n` and `2n + 1`. An inner node holds the sum under its left child. The slots
//! before a leaf are those under the left children that the path to it passes by: of 8 slots, those
//! before slot 5 are under the left children of node 1 (slots 0 to 3) and of node 6 (slot 4).

/// A list of slots, each with the same number of counters.
#[derive(Default)]
pub(crate) struct CountTree {
    /// The number of leaves, which is a power of two.
    leaves: usize,
    width: usize,
    /// `width` sums for each node below `leaves`. Node 0 is not used.
    sums: Vec<u32>,
}

impl CountTree {
    /// Starts over with `width` counters at 0 in each slot, and keeps the buffer.
    pub(crate) fn reset(&mut self, slots: usize, width: usize) {
        self.leaves = slots.next_power_of_two();
        self.width = width;
        self.sums.clear();
        self.sums.resize(self.leaves * width, 0);
    }

    #[inline]
    pub(crate) fn add(&mut self, slot: usize, counter: usize, change: i32) {
        debug_assert!(slot < self.leaves && counter < self.width);
        let mut node = self.leaves + slot;
        loop {
            // Climb to the nearest ancestor that has the node under its left child.
            node >>= node.trailing_ones() + 1;
            if node == 0 {
                return;
            }
            let sum = &mut self.sums[node * self.width + counter];
            *sum = sum.wrapping_add_signed(change);
        }
    }

    /// Adds each counter's sum over the slots before `slot` to its place in `totals`.
    #[inline]
    pub(crate) fn sum_before(&self, slot: usize, totals: &mut [i64]) {
        debug_assert!(slot < self.leaves && totals.len() == self.width);
        let mut node = self.leaves + slot;
        while node & (node - 1) != 0 {
            node >>= node.trailing_zeros() + 1;
            let sums = &self.sums[node * self.width..];
            totals.iter_mut().zip(sums).for_each(|(total, &sum)| *total += i64::from(sum));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CountTree;

    #[test]
    fn sums_agree_with_a_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut tree = CountTree::default();
        for slots in 1..20 {
            tree.reset(slots, 2);
            let mut list = vec![[0i32; 2]; slots];
            for _ in 0..50 {
                let slot = rng.usize(..slots);
                let counter = rng.usize(..2);
                let change = rng.i32(-list[slot][counter]..9);
                list[slot][counter] += change;
                tree.add(slot, counter, change);
                let end = rng.usize(..slots);
                let mut totals = [0; 2];
                tree.sum_before(end, &mut totals);
                let sum = |at: usize| list[..end].iter().map(|row| i64::from(row[at])).sum::<i64>();
                assert_eq!(totals, [0, 1].map(sum));
            }
        }
    }
}
