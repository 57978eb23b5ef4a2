//! Finds the letters for which an input of a circuit matters, so that it is worked out only there.

use crate::base::bits::Bits;

/// A gate of a circuit about one event. It comes after its parts.
pub(crate) enum Gate<'a> {
    Letters(&'a Bits),
    /// All of these gates have these truths.
    And(Vec<(usize, bool)>),
    /// The letter does not decide it.
    Input,
}

/// For each gate, the letters at which some root may depend on it. At any other letter, an input can
/// have either truth without changing a root.
pub(crate) fn relevant_letters(
    gates: &[Gate],
    roots: impl IntoIterator<Item = usize>,
    letters: usize,
) -> Vec<Bits> {
    let all = Bits::below(letters);
    // For each gate, the letters at which it may be false, and those at which it may be true.
    let mut possible: Vec<[Bits; 2]> = Vec::with_capacity(gates.len());
    for gate in gates {
        possible.push(match gate {
            Gate::Letters(set) => [all.without(set), (*set).clone()],
            Gate::Input => [all.clone(), all.clone()],
            Gate::And(parts) => {
                let [mut fails, mut holds] = [Bits::default(), all.clone()];
                for &(part, truth) in parts {
                    fails.add(&possible[part][usize::from(!truth)]);
                    holds.keep(&possible[part][usize::from(truth)]);
                }
                [fails, holds]
            }
        });
    }
    let mut relevant = vec![Bits::default(); gates.len()];
    roots.into_iter().for_each(|root| relevant[root] = all.clone());
    for (index, gate) in gates.iter().enumerate().rev() {
        if let Gate::And(parts) = gate {
            let mut open = relevant[index].clone();
            possible[index].iter().for_each(|letters| open.keep(letters));
            parts.iter().for_each(|&(part, _)| relevant[part].add(&open));
        }
    }
    relevant
}
