//! From values of any `Ord` type to their ranks.
//!
//! In a trace, equal values lie close together. So repeats are first removed nearby, in the cache,
//! and only the *entries* that remain are sorted. A repeat that is missed costs time and nothing else.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};

use castaway::cast;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::term::ValueUse;
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

/// The number of values that are sorted together to find repeats, if they cannot be hashed.
const CHUNK: usize = 4096;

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

    /// Each value stands beside its position. They end up in order.
    pub(crate) fn of_indexed<V: Ord>(values: &mut [(V, u32)]) -> Ranks {
        values.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut by_position = vec![1; values.len()];
        let mut layers = u32::from(!values.is_empty());
        for pair in values.windows(2) {
            layers += u32::from(pair[0].0.cmp(&pair[1].0).is_ne());
            by_position[pair[1].1 as usize] = layers;
        }
        Ranks { by_position, layers }
    }

    /// Given the ranks of the entries, ranks the positions that have these entries.
    ///
    /// Where only equality counts, values are ranked as they first appear. Neighbours in the trace
    /// are then neighbours in the checker's tables too, which keeps those in the cache.
    pub(crate) fn at_positions(&self, mut entries: Vec<u32>, value_use: ValueUse) -> Ranks {
        let mut ranks = Cow::from(&self.by_position);
        if value_use != ValueUse::Order {
            let mut renamed = vec![0; self.layers as usize + 1];
            let mut seen = 0;
            for rank in ranks.to_mut() {
                let name = &mut renamed[*rank as usize];
                seen += u32::from(*name == 0);
                *name = if *name == 0 { seen } else { *name };
                *rank = *name;
            }
        }
        entries.iter_mut().for_each(|entry| *entry = ranks[*entry as usize]);
        Ranks { by_position: entries, layers: self.layers }
    }

    pub(crate) fn by_comparing<V: Ord>(
        mut values: impl Iterator<Item = V>,
        value_use: ValueUse,
    ) -> Ranks {
        let mut entry_at: Vec<u32> = Vec::with_capacity(values.size_hint().0);
        let mut entries = Vec::<(V, u32)>::new();
        let mut chunk = Vec::<(V, u32)>::new();
        loop {
            let start = entry_at.len();
            let known = entries.len() as u32;
            for value in values.by_ref().take(CHUNK) {
                if chunk.last().is_none_or(|(last, _)| value.cmp(last).is_ne()) {
                    chunk.push((value, chunk.len() as u32));
                }
                entry_at.push(chunk.len() as u32 - 1);
            }
            let ranks = Ranks::of_indexed(&mut chunk).by_position;
            let entry = |index: u32| known + ranks[index as usize] - 1;
            entry_at[start..].iter_mut().for_each(|index| *index = entry(*index));
            for (value, index) in chunk.drain(..) {
                if entry(index) as usize == entries.len() {
                    entries.push((value, entry(index)));
                }
            }
            if entry_at.len() < start + CHUNK {
                return Ranks::of_indexed(&mut entries).at_positions(entry_at, value_use);
            }
        }
    }

    pub(crate) fn by_hashing(values: impl Iterator<Item = u64>, value_use: ValueUse) -> Ranks {
        let (least, most) = values.size_hint();
        let mut recent = Recent::new(most);
        let mut entries = Vec::<(u64, u32)>::new();
        let mut entry_at = Vec::with_capacity(least);
        entry_at.extend(values.map(|value| {
            let mut slot = recent.slot(value);
            let next = entries.len() as u32;
            slot.entry().filter(|&entry| entries[entry as usize].0 == value).unwrap_or_else(|| {
                entries.push((value, next));
                slot.set(next);
                next
            })
        }));
        Ranks::of_indexed(&mut entries).at_positions(entry_at, value_use)
    }

    /// This suits values that may be costly to sort. It finds every repeat, and sorts only if order counts.
    pub(crate) fn by_looking_up<V: Ord + Hash>(
        values: impl Iterator<Item = V>,
        value_use: ValueUse,
    ) -> Ranks {
        let mut entries = FxHashMap::<V, u32>::default();
        let entry = |value| {
            let next = entries.len() as u32;
            *entries.entry(value).or_insert(next)
        };
        let mut entry_at: Vec<u32> = values.map(entry).collect();
        if value_use == ValueUse::Order {
            let mut entries: Vec<(V, u32)> = entries.into_iter().collect();
            return Ranks::of_indexed(&mut entries).at_positions(entry_at, value_use);
        }
        entry_at.iter_mut().for_each(|entry| *entry += 1);
        Ranks { by_position: entry_at, layers: entries.len() as u32 }
    }

    /// Turns the ranks into the layers that rules compare: see [`Roles::compared`].
    pub(super) fn make_layers(&mut self, letters: &[Letter], roles: &Roles, value_use: ValueUse) {
        let has = |role| move |&letter: &Letter| roles.of(letter) == role;
        let mut top = u32::from(letters.iter().any(has(Role::Keyless)));
        // This has the layer of each rank. One that is not above `floor` is from before the last reset.
        let mut layer_of = vec![0; self.layers as usize + 1];
        let mut floor = top;
        let mut ranked_until = 0;
        for (position, &letter) in letters.iter().enumerate() {
            if value_use == ValueUse::Order && position == ranked_until {
                let chunk = letters[position..].iter().take_while(|l| !has(Role::Reset)(l));
                ranked_until += chunk.clone().count() + 1;
                let keyed =
                    chunk.zip(&self.by_position[position..]).filter(|e| has(Role::Keyed)(e.0));
                let is_new = |&rank: &u32| {
                    std::mem::replace(&mut layer_of[rank as usize], u32::MAX) <= floor
                };
                let mut ranks: Vec<u32> = keyed.map(|event| *event.1).filter(is_new).collect();
                ranks.sort_unstable();
                for rank in ranks {
                    top += 1;
                    layer_of[rank as usize] = top;
                }
            }
            let rank = &mut self.by_position[position];
            *rank = match roles.of(letter) {
                Role::Keyless => 1,
                Role::Reset => {
                    top += 1;
                    floor = top;
                    top
                }
                Role::Keyed => {
                    let layer = &mut layer_of[*rank as usize];
                    if *layer <= floor {
                        top += 1;
                        *layer = top;
                    }
                    *layer
                }
            };
        }
        self.layers = top;
    }

    /// The ranks of positions that all have one value.
    pub(crate) fn equal(len: usize) -> Ranks {
        Ranks { by_position: vec![1; len], layers: u32::from(len > 0) }
    }
}

/// For some hashes, the entry that was last made for them. The caller checks that it is the right one.
pub(crate) struct Recent(Vec<(u32, u32)>);

/// The place of one hash in [`Recent`].
pub(crate) struct Slot<'a> {
    /// More bits of the hash, never zero. They save a look at an old entry that has left the cache.
    tag: u32,
    stored: &'a mut (u32, u32),
}

impl Recent {
    /// Makes room for at most this many values, if that is known.
    pub(crate) fn new(values: Option<usize>) -> Recent {
        const MOST_SLOTS: usize = 1 << 14;
        Recent(vec![(0, 0); values.unwrap_or(usize::MAX).min(MOST_SLOTS).next_power_of_two()])
    }

    #[inline]
    pub(crate) fn slot(&mut self, value: impl Hash) -> Slot<'_> {
        let hash = FxBuildHasher.hash_one(value);
        let mask = self.0.len() - 1;
        Slot { tag: (hash >> 14) as u32 | 1, stored: &mut self.0[hash as usize & mask] }
    }
}

impl Slot<'_> {
    #[inline]
    pub(crate) fn entry(&self) -> Option<u32> {
        (self.stored.0 == self.tag).then_some(self.stored.1)
    }

    #[inline]
    pub(crate) fn set(&mut self, entry: u32) {
        *self.stored = (self.tag, entry);
    }
}

/// If `V` is a primitive integer of up to 64 bits, a number that compares as the value does.
#[inline]
pub(crate) fn as_integer<V>(value: &V) -> Option<u64> {
    as_integer_or_zero(std::slice::from_ref(value))
}

/// [`as_integer`] of the first value. If there is none, it still tells whether the type is one.
#[inline]
pub(crate) fn as_integer_or_zero<V>(values: &[V]) -> Option<u64> {
    macro_rules! try_types {
        ($($integer:ty),*) => {$(
            if let Ok(values) = cast!(values, &[$integer]) {
                return Some(values.first().map_or(0, |v| v.abs_diff(<$integer>::MIN) as u64));
            }
        )*};
    }
    try_types!(u64, u32, usize, i64, i32, isize, u16, i16, u8, i8);
    None
}

/// A `String` or a primitive integer as a message shows it; `None` for any other type.
pub(crate) fn key_text<V>(value: &V) -> Option<String> {
    let text = cast!(value, &String).ok().map(|text| format!("{text:?}"));
    text.or_else(|| integer_text(value))
}

/// A primitive integer as text; `None` for any other type.
pub(crate) fn integer_text<V>(value: &V) -> Option<String> {
    macro_rules! try_types {
        ($($integer:ty),*) => {
            None$(.or_else(|| cast!(value, &$integer).ok().map(ToString::to_string)))*
        };
    }
    try_types!(u128, u64, u32, usize, i128, i64, i32, isize, u16, i16, u8, i8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::words::data_word::DataWord;

    #[test]
    fn agrees_with_a_plain_sort_across_chunks() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in [0, 1, 2, 50, CHUNK - 1, CHUNK, CHUNK + 1, 3 * CHUNK] {
            for spread in [1, 3, 1000, u64::MAX] {
                let values: Vec<u64> = (0..len).map(|_| rng.u64(..spread)).collect();
                let word = DataWord::new(values.iter().map(|value| ((), value)));
                let plain = Ranks { by_position: word.values().collect(), layers: word.layers() };
                assert_eq!(Ranks::by_comparing(values.iter(), ValueUse::Order), plain);
                assert_eq!(Ranks::by_hashing(values.iter().copied(), ValueUse::Order), plain);
                assert_eq!(Ranks::by_looking_up(values.iter(), ValueUse::Order), plain);
                let unordered = Ranks::by_hashing(values.iter().copied(), ValueUse::Equality);
                assert_eq!(Ranks::by_looking_up(values.iter(), ValueUse::Equality), unordered);
                let pairs = DataWord::new(
                    word.values().zip(unordered.by_position.clone()).map(|pair| ((), pair)),
                );
                let distinct = DataWord::new(unordered.by_position.iter().map(|rank| ((), rank)));
                assert_eq!(
                    [pairs.layers(), distinct.layers(), unordered.layers],
                    [plain.layers; 3]
                );
            }
        }
    }

    #[test]
    fn only_integers_are_hashed_and_they_keep_their_order() {
        let rising = |keys: [Option<u64>; 4]| keys.map(Option::unwrap).is_sorted_by(|a, b| a < b);
        assert!(rising([i64::MIN, -1, 0, i64::MAX].map(|value| as_integer(&value))));
        assert!(rising([i8::MIN, -1, 0, i8::MAX].map(|value| as_integer(&value))));
        assert!(rising([0, 1, 1 << 63, u64::MAX].map(|value| as_integer(&value))));
        assert_eq!(as_integer(&std::cmp::Reverse(1u64)), None);
        assert_eq!(as_integer(&1u128), None);
    }
}
