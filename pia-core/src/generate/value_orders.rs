//! Every order of values on some positions, for formulas that ignore values.

use super::count::Count;
use crate::base::budget::{GaveUp, Meter};

/// Lists every way to give `len` positions the ranks `1..=k`, for any `k`, so that each rank is
/// used. The lists come in lexicographic order.
pub(super) fn value_orders(len: usize) -> impl Iterator<Item = Vec<u32>> + Send {
    std::iter::successors(Some(vec![1; len]), |ranks| following(ranks))
}

/// Returns the next list in lexicographic order, by raising the last rank that can be raised. The
/// later positions must then supply the ranks that are missing below the highest. The smallest way
/// to do so is to put those last, and rank 1 before them.
fn following(ranks: &[u32]) -> Option<Vec<u32>> {
    let mut uses = vec![0_usize; ranks.len() + 2];
    ranks.iter().for_each(|&rank| uses[rank as usize] += 1);
    for (position, &old) in ranks.iter().enumerate().rev() {
        uses[old as usize] -= 1;
        let top = uses.iter().rposition(|&count| count > 0).unwrap_or(0);
        let distinct = uses.iter().filter(|&&count| count > 0).count();
        let later = ranks.len() - position - 1;
        let fits = |&new: &usize| new.max(top) - distinct - usize::from(uses[new] == 0) <= later;
        if let Some(new) = (old as usize + 1..=ranks.len()).find(fits) {
            let missing = (1..new.max(top)).filter(|&rank| rank != new && uses[rank] == 0);
            let mut next = [&ranks[..position], &[new as u32]].concat();
            next.resize(ranks.len() - missing.clone().count(), 1);
            next.extend(missing.map(|rank| rank as u32));
            return Some(next);
        }
    }
    None
}

/// The number of data words that `words` words of length `len` make.
pub(super) fn with_any_values(
    words: Count,
    len: usize,
    meter: &mut Meter,
) -> Result<Count, GaveUp> {
    // `counts[k]` is the number of data words with `k` layers on the positions so far. One more
    // position joins one of `k` layers, or forms a new layer in one of `k` places.
    let mut counts = vec![words];
    for _ in 0..len {
        counts.push(Count::default());
        for layers in (1..counts.len()).rev() {
            let fewer = counts[layers - 1].clone();
            counts[layers].add(&fewer);
            counts[layers].multiply(layers);
            meter.spend(8 * counts[layers].steps())?;
        }
        counts[0] = Count::default();
    }
    let mut total = Count::default();
    counts.iter().for_each(|count| total.add(count));
    Ok(total)
}
