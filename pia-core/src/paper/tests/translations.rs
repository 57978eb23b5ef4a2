//! The paper's automaton against brute force and against the fast translation.

use std::collections::BTreeSet;

use super::{cases, formula, small_formulas};
use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::automata::graph::NodeId;
use crate::base::budget::{Budget, GaveUp};
use crate::paper::{Size, State, Translation};
use crate::testing::{holds, projections};
use crate::words::alphabet::Letter;

/// The words of at most `max_len` letters that the paths of the graph spell, by length and then in
/// the alphabet's order; `None` if that takes more than `steps`.
pub(super) fn spelled(
    automaton: &Automaton,
    max_len: usize,
    steps: u64,
) -> Option<Vec<Vec<Letter>>> {
    let meter = &mut Budget::default().with_steps(steps).meter();
    let mut graph = automaton.recognizer.explore(Some(max_len), meter).ok()?;
    let start = (NodeId::START, Vec::<Letter>::new(), Vec::<usize>::new());
    let mut seen = BTreeSet::from([start.clone()]);
    let mut todo = vec![start];
    let mut words = BTreeSet::new();
    while let Some((node, word, pebbles)) = todo.pop() {
        assert_eq!(usize::from(graph.node(node).pebbles), pebbles.len());
        if graph.node(node).accepting {
            words.insert((word.len(), word.clone()));
        }
        for edge in graph.expand(node, meter).ok()? {
            let places = match edge.read.map(|read| usize::from(read.gap)) {
                None => 0..1,
                Some(_) if word.len() == max_len => continue,
                Some(gap) => {
                    let first = gap.checked_sub(1).map_or(0, |left| pebbles[left] + 1);
                    first..pebbles.get(gap).unwrap_or(&word.len()) + 1
                }
            };
            for place in places {
                let mut word = word.clone();
                let mut pebbles = pebbles.clone();
                if let Some(read) = edge.read {
                    word.insert(place, read.letter);
                    pebbles.iter_mut().for_each(|at| *at += usize::from(*at >= place));
                }
                edge.apply(&mut pebbles, place);
                let next = (edge.target, word, pebbles);
                if seen.insert(next.clone()) {
                    todo.push(next);
                }
            }
        }
    }
    Some(words.into_iter().map(|(_, word)| word).collect())
}

fn translate(formula: &Formula) -> Translation {
    Translation::new(formula, &Budget::default()).unwrap()
}

/// Holds both translations against brute force; `false` if the paper's takes more than `steps`.
fn agree(formula: &Formula, max_len: usize, steps: u64) -> bool {
    let translation = translate(formula);
    let Some(words) = spelled(translation.automaton(), max_len, steps) else { return false };
    let scott = translation.normal_form().scott_form();
    assert_eq!(words, projections(formula, max_len), "{scott}");
    assert_eq!(Some(words), spelled(formula.projection(), max_len, u64::MAX), "{scott}");
    true
}

#[test]
fn both_translations_and_brute_force_agree_on_random_formulas() {
    assert!(small_formulas(5, 1).take(60).all(|formula| agree(&formula, 2, u64::MAX)));
    let compared = small_formulas(6, 1).take(40).filter(|formula| agree(formula, 4, 400_000));
    let compared = compared.count();
    assert!(compared >= 20, "{compared}");
}

#[test]
fn both_translations_and_brute_force_agree_on_the_cases() {
    let cases = cases();
    let names = "RUNNING ALTERNATING ONLY_EMPTY NOT_EMPTY NO_RULES OWN_WITNESS OWN_SPOILER SKEW \
                 TWO_REGIONS BYSTANDER FILES TRIPLES CIRCLE ENDLESS";
    for name in names.split_whitespace() {
        assert!(agree(cases.formula(name).unwrap(), 4, u64::MAX));
    }
}

/// Words of four letters hardly need the spare pebble, or a position of the rest.
#[test]
fn both_translations_agree_on_longer_words() {
    for sentences in [
        &["forall|x| A(x) ==> exists|y| B(y) && x < y && x.value == y.value"][..],
        &[
            "forall|x| A(x) ==> exists|y| B(y) && x < y && next_value(x, y)",
            "forall|x, y| x != y && x.value == y.value ==> A(x) && A(y)",
        ],
        &[
            "forall|x| A(x) ==> exists|y| B(y) && x < y && x.value == y.value",
            "forall|x, y| x != y && x.value == y.value ==> (A(x) <==> B(y))",
        ],
    ] {
        let formula = formula(sentences);
        let words = spelled(translate(&formula).automaton(), 6, u64::MAX).unwrap();
        assert!(words.iter().any(|word| word.len() == 6));
        assert_eq!(Some(words), spelled(formula.projection(), 6, u64::MAX), "{sentences:?}");
    }
}

#[test]
fn a_shortest_model_is_a_model_and_shortest() {
    let budget = Budget::default().with_steps(200_000);
    let mut seen = [0, 0];
    let inhabited = small_formulas(7, 1).filter(|formula| !holds(formula, &[]));
    for formula in inhabited.take(80) {
        let Ok(model) = translate(&formula).shortest_model(&budget) else { continue };
        let shortest = projections(&formula, 3).first().map(Vec::len);
        assert_eq!(model.as_ref().map(|model| model.len()).filter(|&len| len <= 3), shortest);
        assert!(model.iter().all(|model| holds(&formula, model)));
        seen[usize::from(model.is_some())] += 1;
    }
    assert!(seen[0] >= 5 && seen[1] >= 40, "{seen:?}");
}

#[test]
fn the_automaton_has_the_interface_of_any_other() {
    let budget = Budget::default();
    let formula = cases().formula("ALTERNATING").unwrap().clone();
    let automaton = translate(&formula).automaton().clone();
    let word = formula.alphabet().parse_word("abababab").unwrap();
    let run = automaton.run(&word, &budget).unwrap().unwrap();
    assert!(automaton.check_run(&word, &run, &budget).unwrap().is_ok());
    assert!(!automaton.accepts(&word[1..]));
    let plain = automaton.written_out(&budget).unwrap();
    assert_eq!(crate::testing::language(&plain, 4), projections(&formula, 4));

    let formula = super::formula(&["exists|x| A(x) && exists|y| B(y) && y < x"]);
    let (word, _) = translate(&formula).automaton().shortest_witness(&budget).unwrap().unwrap();
    assert_eq!(formula.alphabet().format_word(&word), "ba");
}

#[test]
fn the_states_keep_to_the_pebbles_and_follow_consecutive_strings() {
    let budget = Budget::default();
    let translation = translate(&formula(&["forall|x| A(x)"]));
    let mut states = vec![(State::default(), State::default())];
    let mut next = 0;
    while let Some((state, last_extremal)) = states.get(next).cloned() {
        assert!(translation.normal_form().is_perfect(state.string()));
        assert!(state.pebbles() <= translation.pebbles());
        for transition in translation.transitions(&state, None, &budget).unwrap() {
            let target = transition.target();
            let placed = usize::from(transition.read().is_some());
            assert_eq!(target.pebbles(), state.pebbles() + placed - transition.lifted().len());
            let extremal = target.next_position().is_none();
            assert_eq!(translation.is_final(target), extremal);
            if extremal {
                let embedding = last_extremal.string().partial_embedding(target.string(), &budget);
                assert!(embedding.unwrap().is_some(), "{last_extremal} and {target}");
            }
            if states.iter().all(|(known, _)| known != target) {
                states
                    .push((target.clone(), if extremal { target } else { &last_extremal }.clone()));
            }
        }
        next += 1;
    }
    let size = translation.size(None, &budget).unwrap();
    // Two in each layer. The spare pebble is lifted when the second of the top layer is placed.
    assert_eq!((size.states, size.pebbles), (states.len(), 6));
}

#[test]
fn only_what_fits_the_length_is_generated() {
    let formula = cases().formula("RUNNING").unwrap().clone();
    let translation = translate(&formula);
    let budget = Budget::default();
    let sizes = [0, 2, 3, 4].map(|max_len| translation.size(Some(max_len), &budget).unwrap());
    assert_eq!(sizes.map(|size| size.pebbles), [0, 2, 3, 4]);
    assert!(sizes[0].states == 1 && sizes.is_sorted_by(|a, b| a.states < b.states));
    assert!(Size::of(formula.projection(), &budget).unwrap().pebbles <= 5);
}

#[test]
fn no_string_is_guessed_that_no_model_needs() {
    let budget = Budget::default();
    let guessed = |formula: &Formula, state: &State, letters_left| {
        let transitions = translate(formula).transitions(state, letters_left, &budget).unwrap();
        transitions.iter().map(|t| t.target().string().to_string()).collect::<Vec<_>>()
    };
    let cases = cases();
    let start = State::default();
    assert_eq!(guessed(cases.formula("SUCCESSOR_IS_STRICT").unwrap(), &start, None), [""; 0]);
    assert_eq!(guessed(cases.formula("RUNNING").unwrap(), &start, Some(1)), [""; 0]);
    assert_eq!(guessed(cases.formula("RUNNING").unwrap(), &start, Some(2)), ["(1top, {P1})"]);
    let beside = formula(&["forall|x| A(x) ==> exists|y| B(y) && x < y && x.value == y.value"]);
    let layers = guessed(&beside, &start, None);
    assert!(!layers.is_empty() && layers.iter().all(|layer| !layer.contains('P')), "{layers:?}");
}

#[test]
fn the_budget_is_respected() {
    let translation = translate(cases().formula("ELECTION").unwrap());
    let steps = Budget::default().with_steps(10_000);
    assert_eq!(translation.size(None, &steps), Err(GaveUp::Steps(10_000)));
    assert_eq!(translation.shortest_model(&steps), Err(GaveUp::Steps(10_000)));
    let memory = Budget::default().with_memory(10_000);
    assert_eq!(translation.size(None, &memory), Err(GaveUp::Memory(10_000)));
}
