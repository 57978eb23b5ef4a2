use std::collections::BTreeMap;

use fastrand::Rng;

use crate::base::budget::{Budget, GaveUp};
use crate::prove::solve::Solver;
use crate::testing::keys::{random_keyed_formula, random_trace, truths};

/// Every combination of truths is asked for, and held against the traces that have it.
#[test]
fn no_trace_contradicts_a_proof_a_shortest_model_or_an_undecided_length() {
    let seeds = std::env::var("PIA_TEST_SEEDS").map_or(40, |count| count.parse().unwrap());
    let mut proofs = 0;
    let mut undecided = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 2, false);
        let mut lengths = BTreeMap::new();
        for round in 0..280 {
            let trace = random_trace(rng, formula.alphabet(), round / 40, 1 + round as u8 % 3);
            lengths.entry(truths(&formula, &trace)).or_insert(trace.len());
        }
        let mut solver = Solver::new(formula.rules.shared());
        for asked in [[true, true], [true, false], [false, true], [false, false]] {
            let wanted: Vec<_> = asked.into_iter().enumerate().collect();
            let known = lengths.get(&asked[..]).copied().unwrap_or(usize::MAX);
            let meter = &mut Budget::default().with_steps(600_000).meter();
            match solver.model(&wanted, true, meter) {
                Ok(Some(model)) => {
                    assert_eq!(truths(&formula, &model.typed(formula.alphabet())), asked);
                    assert!(model.len() <= known, "seed {seed}: {model:?} is not shortest");
                }
                Ok(None) => {
                    assert_eq!(known, usize::MAX, "seed {seed}: a wrong proof for {asked:?}");
                    proofs += 1;
                }
                Err(GaveUp::Undecided(len)) => {
                    assert!(len < known, "seed {seed}: a model for {asked:?} was missed");
                    undecided += 1;
                }
                Err(cause) => assert_eq!(cause, GaveUp::Steps(600_000)),
            }
        }
    }
    assert!(proofs > 2 * undecided, "{proofs} proofs, and {undecided} undecided questions");
}
