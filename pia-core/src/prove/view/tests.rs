use fastrand::Rng;

use super::image::View;
use super::{views, weakened};
use crate::base::budget::Meter;
use crate::model::evaluate::Evaluator;
use crate::model::term::Rules;
use crate::testing::keys::{random_keyed_formula, random_trace, truths};
use crate::words::data_word::DataWord;
use crate::words::keys::KeyId;

/// The image of a trace, with the layers that the weakened rules compare.
fn image(view: &View, rules: &Rules, weak: &Rules, trace: &DataWord) -> DataWord {
    let events = trace.letters().enumerate().map(|(position, &letter)| {
        let value = |&key: &KeyId| {
            let place = rules.roles.keys_of(letter).position(|own| own == key).unwrap();
            trace.keys_at(position)[place]
        };
        (letter, view.keys_of(letter).iter().map(value).collect::<Vec<_>>())
    });
    weak.roles.compared(&DataWord::new(events))
}

#[test]
fn the_image_of_a_trace_keeps_each_rule_as_it_is_weakened_for_its_truth() {
    let seeds = std::env::var("PIA_TEST_SEEDS").map_or(300, |count| count.parse().unwrap());
    let mut asked = 0;
    let mut excluded = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_keyed_formula(rng, 2, false);
        let rules = &formula.rules;
        let wanted = [(0, false), (0, true), (1, false), (1, true)];
        let traces: Vec<_> = (0..24)
            .map(|n| random_trace(rng, formula.alphabet(), n / 3, 1 + n as u8 % 3))
            .map(|trace| (truths(&formula, &trace), trace))
            .collect();
        for view in Meter::unlimited(|meter| views(rules, &wanted, meter)) {
            let weak = Meter::unlimited(|meter| weakened(rules, &wanted, &view, meter));
            assert!(weak.is_decidable());
            for (truths, trace) in &traces {
                let image = image(&view, rules, &weak, trace);
                let mut evaluator = Evaluator::new(&weak, &image);
                for (&(rule, truth), &root) in wanted.iter().zip(&weak.roots) {
                    let holds = evaluator.sentence(root);
                    assert!(holds || truths[rule] != truth, "seed {seed}: {view:?} on {trace:?}");
                    asked += usize::from(truths[rule] != truth);
                    excluded += usize::from(!holds);
                }
            }
        }
    }
    assert!(2 * excluded > asked, "the views exclude only {excluded} of {asked} wrong truths");
}
