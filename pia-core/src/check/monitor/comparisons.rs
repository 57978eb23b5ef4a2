//! How the value of an arriving event compares with the extremes, in a form that is quick to look up.

use std::cmp::Ordering;

#[derive(Clone)]
pub(super) struct Comparisons {
    /// For each extreme, how its value compares with that of the event; `None` if it is empty.
    orders: Vec<Option<Ordering>>,
    /// The first [`Comparisons::CODED`] orders, in two bits each.
    code: u16,
    /// A hash of all orders.
    hash: usize,
}

impl Comparisons {
    const CODED: usize = 8;

    /// Every extreme starts empty.
    pub(super) fn new(extremes: usize) -> Comparisons {
        Comparisons { orders: vec![None; extremes], code: 0, hash: 0 }
    }

    #[inline]
    pub(super) fn get(&self, extreme: usize) -> Option<Ordering> {
        self.orders[extreme]
    }

    #[inline]
    pub(super) fn set(&mut self, extreme: usize, order: Option<Ordering>) {
        let digit = |order: Option<Ordering>| order.map_or(0, |order| (order as i8 + 2) as usize);
        let old = digit(std::mem::replace(&mut self.orders[extreme], order));
        let new = digit(order);
        if extreme < Self::CODED {
            self.code ^= ((old ^ new) << (2 * extreme)) as u16;
        }
        let weight = (extreme + 1).wrapping_mul(0x9e37_79b9).rotate_right(7) | 1;
        self.hash = self.hash.wrapping_add(new.wrapping_sub(old).wrapping_mul(weight));
    }

    #[inline]
    pub(super) fn code(&self) -> u16 {
        self.code
    }

    #[inline]
    pub(super) fn hash(&self) -> usize {
        self.hash
    }

    /// The orders that the code leaves out.
    #[inline]
    pub(super) fn uncoded(&self) -> &[Option<Ordering>] {
        self.orders.get(Self::CODED..).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_code_and_the_rest_tell_sights_apart_however_they_came_about() {
        let orders = [None, Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater)];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut comparisons = Comparisons::new(Comparisons::CODED + 2);
        for _ in 0..1000 {
            let before = comparisons.clone();
            comparisons.set(rng.usize(..Comparisons::CODED + 2), orders[rng.usize(..4)]);
            let looks_alike =
                (comparisons.code, comparisons.uncoded()) == (before.code, before.uncoded());
            assert_eq!(looks_alike, comparisons.orders == before.orders);
            let mut direct = Comparisons::new(Comparisons::CODED + 2);
            (0..Comparisons::CODED + 2)
                .for_each(|extreme| direct.set(extreme, comparisons.get(extreme)));
            assert_eq!((direct.code, direct.hash), (comparisons.code, comparisons.hash));
        }
    }
}
