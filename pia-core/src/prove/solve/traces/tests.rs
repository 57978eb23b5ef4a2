use fastrand::Rng;

use super::Traces;
use crate::base::budget::Budget;
use crate::model::term::ValueUse;
use crate::prove::solve::grounding::Grounding;
use crate::testing::keys::{random_keyed_formula, random_trace, truths};
use crate::words::data_word::DataWord;

#[test]
fn the_gates_give_each_trace_its_plain_truths() {
    let seeds = std::env::var("PIA_TEST_SEEDS").map_or(200, |count| count.parse().unwrap());
    let meter = &mut Budget::default().with_steps(u64::MAX).with_memory(usize::MAX).meter();
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 3, false);
        let rules = &formula.rules;
        let uses = rules.key_uses();
        let mut traces = Traces::new(rules, 7, meter).unwrap();
        for round in 0..14 {
            let trace = random_trace(rng, formula.alphabet(), 1 + round / 2, 2 + round as u8 % 2);
            let expected = truths(&formula, &trace);
            let wanted: Vec<_> = expected.iter().copied().enumerate().collect();
            let mut assumptions = traces.assumptions(rules, &wanted, trace.len(), meter).unwrap();
            let events = &mut traces.events;
            let mut slots = Vec::new();
            for (event, &letter) in trace.letters().enumerate() {
                assumptions.push(events.letters[event][letter.index()]);
                let keys = rules.roles.keys_of(letter).zip(trace.keys_at(event));
                slots.extend(keys.map(|(key, &value)| ((event, key), value)));
            }
            for &(low, one) in &slots {
                for &(high, other) in &slots {
                    let holds = match uses[low.1] {
                        _ if rules.roles.domain(low.1) != rules.roles.domain(high.1) => continue,
                        ValueUse::Ignored => true,
                        ValueUse::Equality => one == other,
                        ValueUse::Order => one <= other,
                    };
                    let input = events.input(low, high);
                    assumptions.push(if holds { input } else { !input });
                }
            }
            let found = events.circuit.solve(&assumptions, u64::MAX, meter);
            assert_eq!(found, Ok(Some(true)), "seed {seed}: {trace:?}");
            let solution = DataWord::of_keys(&rules.roles, &traces.solution(rules));
            assert_eq!(truths(&formula, &solution), expected, "seed {seed}: {solution:?}");
        }
    }
}
