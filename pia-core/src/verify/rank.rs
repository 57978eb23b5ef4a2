//! From values of any `Ord` type to their ranks.
//!
//! In a trace, equal values lie close together. So repeats are removed from one short stretch at a
//! time, while it is in the cache, and only what remains is sorted as a whole.

/// The number of values that are sorted together in the first round.
const STRETCH: usize = 4096;

/// Each value's rank: 1 for the lowest, without gaps.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranks {
    pub(crate) by_position: Vec<u32>,
    /// The highest rank.
    pub(crate) layers: u32,
}

impl Ranks {
    /// The most values that can be ranked.
    pub(crate) const MAX_LEN: usize = u32::MAX as usize - 1;

    pub(crate) fn of<V: Ord>(mut values: impl Iterator<Item = V>) -> Ranks {
        // Until the end, a position holds the number of a value in `remaining`.
        let mut by_position: Vec<u32> = Vec::with_capacity(values.size_hint().0);
        let (mut remaining, mut stretch) = (Vec::<(V, u32)>::new(), Vec::<(V, u32)>::new());
        let mut numbers = Vec::new();
        loop {
            let start = by_position.len();
            for value in values.by_ref().take(STRETCH) {
                if stretch.last().is_none_or(|(last, _)| value.cmp(last).is_ne()) {
                    stretch.push((value, stretch.len() as u32));
                }
                by_position.push(stretch.len() as u32 - 1);
            }
            assert!(by_position.len() <= Ranks::MAX_LEN, "a trace has too many events");
            stretch.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            number(&stretch, remaining.len() as u32, &mut numbers);
            by_position[start..].iter_mut().for_each(|entry| *entry = numbers[*entry as usize]);
            for (value, index) in stretch.drain(..) {
                if numbers[index as usize] as usize == remaining.len() {
                    remaining.push((value, numbers[index as usize]));
                }
            }
            if by_position.len() < start + STRETCH {
                break;
            }
        }
        remaining.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let layers = number(&remaining, 1, &mut numbers);
        by_position.iter_mut().for_each(|entry| *entry = numbers[*entry as usize]);
        Ranks { by_position, layers }
    }

    /// One value for all positions.
    pub(crate) fn equal(len: usize) -> Ranks {
        assert!(len <= Ranks::MAX_LEN, "a trace has too many events");
        Ranks { by_position: vec![1; len], layers: u32::from(len > 0) }
    }
}

/// Numbers the distinct values from `first`, in `numbers` at the index beside each value. Returns
/// the last number.
fn number<V: Ord>(sorted: &[(V, u32)], first: u32, numbers: &mut Vec<u32>) -> u32 {
    numbers.clear();
    numbers.resize(sorted.len(), first);
    let mut current = first;
    for pair in sorted.windows(2) {
        current += u32::from(pair[0].0.cmp(&pair[1].0).is_ne());
        numbers[pair[1].1 as usize] = current;
    }
    if sorted.is_empty() { 0 } else { current }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::DataWord;

    #[test]
    fn agrees_with_a_plain_sort_across_stretches() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in [0, 1, 2, 50, STRETCH - 1, STRETCH, STRETCH + 1, 3 * STRETCH] {
            for spread in [1, 3, 1000, u64::MAX] {
                let values: Vec<u64> = (0..len).map(|_| rng.u64(..spread)).collect();
                let word = DataWord::new(values.iter().map(|value| ((), value)));
                let plain = Ranks { by_position: word.values().collect(), layers: word.layers() };
                assert_eq!(Ranks::of(values.iter()), plain);
            }
        }
    }
}
