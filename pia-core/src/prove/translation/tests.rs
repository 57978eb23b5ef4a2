use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Purpose, source};
use crate::api::logic::Formula;
use crate::automata::graph::{Label, NodeId};
use crate::base::budget::Budget;
use crate::testing::{models, projections, random_formula, random_lifecycles};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// The data words of at most `max_len` events that the graph's paths spell.
fn spelled(formula: &Formula, purpose: Purpose, prune: bool, max_len: usize) -> BTreeSet<DataWord> {
    let meter = &mut Budget::default().meter();
    let wanted = formula.rules.all_true();
    let mut graph = source::explore(&formula.rules, &wanted, purpose, prune, meter).unwrap();
    let mut todo = vec![(NodeId::START, Vec::<(Letter, u32)>::new(), Vec::<usize>::new(), 1)];
    let mut seen = BTreeSet::new();
    let mut found = BTreeSet::new();
    while let Some((node, word, pebbles, layer)) = todo.pop() {
        assert_eq!(usize::from(graph.node(node).pebbles), pebbles.len());
        if graph.node(node).accepting {
            found.insert(DataWord::ranked(word.clone()));
        }
        if word.len() == max_len || !seen.insert((node, word.clone(), pebbles.clone(), layer)) {
            continue;
        }
        for edge in graph.expand(node, meter).unwrap() {
            let Some(read) = edge.read else {
                assert_eq!(edge.label, Label::NextLayer);
                let mut kept = pebbles.clone();
                edge.apply(&mut kept, 0);
                todo.push((edge.target, word.clone(), kept, layer + 1));
                continue;
            };
            let gap = usize::from(read.gap);
            let first = if gap == 0 { 0 } else { pebbles[gap - 1] + 1 };
            for at in first..=pebbles.get(gap).copied().unwrap_or(word.len()) {
                let mut longer = word.clone();
                longer.insert(at, (read.letter, layer));
                let mut moved = pebbles.iter().map(|&p| p + usize::from(p >= at)).collect();
                edge.apply(&mut moved, at);
                todo.push((edge.target, longer, moved, layer));
            }
        }
    }
    found
}

#[test]
#[cfg(feature = "parse")]
fn the_cases_translate_to_few_pebbles() {
    let spec = crate::syntax::Spec::parse(&crate::testing::case_file("formulas")).unwrap();
    for name in ["RUNNING", "FILES", "ELECTION", "MARKED_COPY"] {
        let formula = spec.formula(name).unwrap();
        let plain = formula.written_out(&Budget::default().with_steps(5_000_000)).unwrap();
        assert!(plain.definition().unwrap().pebbles().len() <= 5, "{name}");
        assert_eq!(crate::testing::language(&plain, 4), projections(formula, 4), "{name}");
    }
}

#[test]
fn paths_spell_the_models_and_their_projections() {
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let (letters, max_len) = if seed % 8 == 0 { (2, 4) } else { (rng.usize(1..=3), 3) };
        let rules = rng.usize(1..=3);
        let formula =
            if seed < 400 { random_formula } else { random_lifecycles }(rng, letters, rules);
        let prune = seed % 3 != 0;
        let expected: BTreeSet<_> = models(&formula, max_len).into_iter().collect();
        assert_eq!(spelled(&formula, Purpose::Models, prune, max_len), expected, "seed {seed}");
        let words = spelled(&formula, Purpose::Words, prune, max_len);
        let words: BTreeSet<Vec<_>> =
            words.iter().map(|w| w.letters().copied().collect()).collect();
        assert_eq!(words, projections(&formula, max_len).into_iter().collect(), "seed {seed}");
    }
}
