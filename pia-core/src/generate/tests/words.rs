use std::collections::HashSet;

use fastrand::Rng;

use crate::automata::graph::Label;
use crate::base::budget::Budget;
use crate::generate::diagram::Diagram;
use crate::generate::fixtures::NearMisses;
use crate::generate::language::Language;
use crate::generate::length_cursor::LengthCursor;
use crate::generate::listing::first_words;
use crate::testing::{language, random_automaton, words};
use crate::words::alphabet::Letter;

#[test]
fn words_and_counts_are_those_of_the_definition() {
    let mut rng = Rng::with_seed(1);
    let budget = Budget::default();
    for _ in 0..300 {
        let automaton = random_automaton(&mut rng, 2);
        let expected = language(&automaton, 5);
        let words: Vec<_> = automaton.words(..=5, &budget).map(Result::unwrap).collect();
        assert_eq!(words, expected, "{automaton:?}");
        let counts: Vec<_> = automaton.count_words(2..6, &budget).map(Result::unwrap).collect();
        assert!(counts.iter().map(|row| row.0).eq(2..6));
        for (len, count) in counts {
            assert_eq!(count, expected.iter().filter(|word| word.len() == len).count() as u128);
        }
    }
}

#[test]
fn diagrams_and_lists_of_any_size_agree() {
    let mut rng = Rng::with_seed(2);
    let meter = &mut Budget::default().meter();
    for _ in 0..300 {
        let automaton = random_automaton(&mut rng, 3);
        let mut cursor = LengthCursor::new(Language::words(&automaton), &(..=6));
        while let Some(len) = cursor.next_with_words(meter).unwrap() {
            let graph = cursor.graph().unwrap();
            let diagram = Diagram::new(graph, len, meter).unwrap();
            let count = diagram.count(meter).unwrap();
            let all: Vec<Vec<Letter>> = diagram.into_words().collect();
            assert_eq!(count, all.len() as u128);
            for keep in [1, 3, 10, usize::MAX] {
                let listed = first_words(graph, len, keep, meter).unwrap();
                assert_eq!(listed, all[..keep.min(all.len())], "{automaton:?}");
            }
        }
    }
}

fn one_edit_apart(one: &[Letter], other: &[Letter]) -> bool {
    let common = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let one = &one[common..];
    let other = &other[common..];
    one != other
        && (one.get(1..) == Some(other)
            || other.get(1..) == Some(one)
            || one.get(1..) == other.get(1..))
}

#[test]
fn near_misses_are_the_rejected_neighbours_each_once() {
    let mut rng = Rng::with_seed(3);
    let budget = Budget::default();
    for _ in 0..100 {
        let automaton = random_automaton(&mut rng, 2);
        let accepted = language(&automaton, 4);
        let mut rejected = words(2, 4);
        rejected.retain(|word| !accepted.contains(word));
        let check = |found: NearMisses, sources: &[Vec<Letter>]| {
            let mut found: Vec<_> = found.map(Result::unwrap).collect();
            found.sort_by_key(|word| (word.len(), word.clone()));
            let near =
                |word: &&Vec<Letter>| sources.iter().any(|source| one_edit_apart(source, word));
            assert!(found.iter().eq(rejected.iter().filter(near)), "{automaton:?}");
        };
        let sources = &accepted[..accepted.partition_point(|word| word.len() <= 3)];
        check(automaton.near_misses(..=3, &budget), sources);
        for source in sources.chunks(1) {
            check(automaton.near_misses_of(&source[0], &budget), source);
        }
    }
}

#[test]
fn a_cover_has_what_accepting_paths_have_and_no_spare_word() {
    let mut rng = Rng::with_seed(4);
    let budget = Budget::default();
    for _ in 0..300 {
        let automaton = random_automaton(&mut rng, 2);
        let graph = automaton.recognizer.whole_graph(&mut budget.meter()).unwrap();
        let usable: HashSet<Label> = graph.edges.iter().flatten().map(|edge| edge.label).collect();
        let cover = automaton.covering_words(&budget).unwrap();
        let without = |left_out: usize| -> HashSet<Label> {
            let runs = cover.iter().enumerate().filter(|&(place, _)| place != left_out);
            let steps = runs.flat_map(|(_, (_, runs))| runs).flat_map(|run| run.steps());
            steps.map(|step| Label::Transition(step.transition().unwrap() as u32)).collect()
        };
        assert_eq!(without(cover.len()), usable, "{automaton:?}");
        assert_eq!(cover.iter().map(|row| &row.0).collect::<HashSet<_>>().len(), cover.len());
        for (place, (word, runs)) in cover.iter().enumerate() {
            assert!(
                runs.iter().all(|run| automaton.check_run(word, run, &budget).unwrap().is_ok())
            );
            assert!(usable.is_empty() || without(place) != usable);
        }
    }
}
