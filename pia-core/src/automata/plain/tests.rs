//! Emptiness, usage and writing out, held against the plain definition and the arrangements.

use std::sync::Arc;

use fastrand::Rng;

use super::Draft;
use crate::api::automaton::{Automaton, Builder, Use};
use crate::automata::acceptor::LazyAutomaton;
use crate::automata::graph::{Explorer, Label, replay};
use crate::automata::membership::Recognizer;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::definition::{Pebble, State};
use crate::model::run::Accepted;
use crate::testing;
use crate::words::alphabet::Letter;

/// A plain automaton's graph without the names of its transitions.
struct Unnamed(Arc<Recognizer>);

impl LazyAutomaton for Unnamed {
    fn explore(&self, _max_len: Option<usize>, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        let mut graph = self.0.explore(None, meter)?.finish(meter)?;
        graph.edges.iter_mut().flatten().for_each(|edge| edge.label = Label::None);
        Ok(Explorer::new(Arc::new(graph)))
    }

    fn witness(&self, _shortest: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp> {
        let found = self.explore(None, meter)?.shortest_path(meter)?.map(replay);
        Ok(found.map(|(word, run)| (word.letters().copied().collect(), run)))
    }
}

pub(crate) fn generated(plain: &Automaton) -> Automaton {
    Automaton::generated(plain.alphabet(), Unnamed(Arc::clone(plain.recognizer.shared())))
}

/// Places four pebbles, then moves them mostly between two others, so that their order decides.
fn tangled(rng: &mut Rng) -> Automaton {
    let mut builder = Automaton::builder(&testing::alphabet(2));
    let states: Vec<_> = (0..9).map(|i| builder.state(&format!("s{i}"))).collect();
    let pebbles: Vec<_> = (0..4).map(|i| builder.pebble(&format!("p{i}"))).collect();
    builder.start(states[0]).accept(states[8]);
    for index in 0..rng.usize(8..14) {
        let (from, to) =
            if index < 8 { (index, index + 1) } else { (rng.usize(..9), rng.usize(..9)) };
        let placed = &pebbles[..index.min(4)];
        let mut bound = || rng.choice(placed).copied().filter(|_| rng.u8(..5) > 0);
        let left = bound();
        let right = bound();
        let pebble = pebbles[if index < 4 { index } else { rng.usize(..4) }];
        let bounds = (left, right.filter(|_| right != left));
        builder.read(states[from], states[to], pebble, &Letter::at(rng.usize(..2)), bounds);
    }
    builder.build().unwrap()
}

/// Many short cuts that need pebbles which only a detour places.
fn loose(rng: &mut Rng) -> Automaton {
    let mut builder = Automaton::builder(&testing::alphabet(2));
    let states: Vec<_> = (0..5).map(|i| builder.state(&format!("s{i}"))).collect();
    let pebbles: Vec<_> = (0..4).map(|i| builder.pebble(&format!("p{i}"))).collect();
    builder.start(states[0]).accept(states[4]);
    for _ in 0..rng.usize(8..20) {
        let from = rng.usize(..4);
        let to = if rng.bool() { from + 1 } else { rng.usize(..=from) };
        let mut bound = || Some(pebbles[rng.usize(..4)]).filter(|_| to > from && rng.u8(..4) > 0);
        let left = bound();
        let right = bound();
        let pebble = pebbles[rng.usize(..4)];
        let bounds = (left, right.filter(|_| right != left));
        builder.read(states[from], states[to], pebble, &Letter::at(rng.usize(..2)), bounds);
    }
    builder.build().unwrap()
}

fn random_automata(seed: u64, count: usize) -> impl Iterator<Item = Automaton> {
    let mut rng = Rng::with_seed(seed);
    let one = move |i| {
        if i % 2 == 0 { tangled(&mut rng) } else { testing::random_automaton(&mut rng, 2) }
    };
    (0..count).map(one)
}

#[test]
fn witnesses_are_accepted_and_shortest_on_request() {
    let budget = Budget::default();
    let mut empty = 0;
    for plain in random_automata(1, 500) {
        let shortest = testing::language(&plain, 4).first().map(Vec::len);
        let lengths = [plain.clone(), generated(&plain)].map(|automaton| {
            let found = [automaton.witness(&budget), automaton.shortest_witness(&budget)];
            let found = found.map(Result::unwrap);
            assert_eq!(found[0].is_some(), found[1].is_some());
            for (word, run) in found.iter().flatten() {
                assert_eq!(automaton.check_run(word, run, &budget), Ok(Ok(())), "{plain:?}");
            }
            found[1].as_ref().map(|(word, _)| word.len())
        });
        assert_eq!(lengths[0], lengths[1], "{plain:?}");
        assert_eq!(lengths[0].filter(|&length| length <= 4), shortest, "{plain:?}");
        empty += usize::from(lengths[0].is_none());
    }
    assert!((50..400).contains(&empty), "{empty}");
}

#[test]
fn counting_the_pebbles_still_to_place_loses_no_shortest_witness() {
    let mut rng = Rng::with_seed(5);
    let budget = Budget::default();
    let mut with_detours = 0;
    for _ in 0..1500 {
        let plain = loose(&mut rng);
        let length =
            |automaton: &Automaton| Some(automaton.shortest_witness(&budget).unwrap()?.0.len());
        assert_eq!(length(&plain), length(&generated(&plain)), "{plain:?}");
        with_detours += usize::from(length(&plain) > Some(4));
    }
    assert!(with_detours > 200, "{with_detours}");
}

#[test]
fn usage_is_what_the_trimmed_graph_of_arrangements_uses() {
    let budget = Budget::default();
    let mut only_by_order = 0;
    for automaton in random_automata(2, 1000) {
        let definition = automaton.definition().unwrap();
        let usage = automaton.usage(&budget).unwrap();
        let graph = automaton.recognizer.whole_graph(&mut budget.meter()).unwrap();
        let hopeful = Draft::of(definition).useful_states();
        let mut visited = vec![false; hopeful.len()];
        visited[definition.start.index()] = graph.nodes.iter().any(|node| node.accepting);
        for (index, transition) in definition.transitions.iter().enumerate() {
            let used =
                graph.edges.iter().flatten().any(|e| e.label == Label::Transition(index as u32));
            assert_eq!(usage.transition(index), if used { Use::Used } else { Use::Unused });
            let mut steps = usage.runs().iter().flat_map(|(_, run)| run.steps());
            assert_eq!(steps.any(|step| step.transition() == Some(index)), used);
            visited[transition.to.index()] |= used;
            let from = transition.from.index();
            let to = transition.to.index();
            only_by_order += usize::from(!used && hopeful[from] && hopeful[to]);
        }
        assert!(definition.states().map(|state| usage.state(state) == Use::Used).eq(visited));
        for (word, run) in usage.runs() {
            assert_eq!(automaton.check_run(word, run, &budget), Ok(Ok(())));
        }
    }
    assert!(only_by_order > 500, "{only_by_order}");
}

#[test]
fn a_small_budget_leaves_usage_undecided_but_never_wrong() {
    let mut undecided = 0;
    for (index, automaton) in random_automata(3, 300).enumerate() {
        let full = automaton.usage(&Budget::default()).unwrap();
        let partial = automaton.usage(&Budget::default().with_steps(2 * index as u64)).unwrap();
        for (partly, fully) in (0..14).map(|t| (partial.transition(t), full.transition(t))) {
            assert!(partly == fully || partly == Use::Undecided && partial.gave_up().is_some());
            undecided += usize::from(partly == Use::Undecided);
        }
    }
    assert!(undecided > 100, "{undecided}");
}

#[test]
fn writing_out_and_simplifying_keep_the_language() {
    let budget = Budget::default();
    for (index, plain) in random_automata(4, 200).enumerate() {
        let written = generated(&plain).written_out(&budget).unwrap();
        let simplified = Draft::of(plain.definition().unwrap()).simplified(&mut budget.meter());
        let simplified = Automaton::plain(plain.alphabet(), simplified.unwrap().named());
        let max_len = if index % 16 == 0 { 8 } else { 5 };
        let language = testing::language(&plain, max_len);
        for result in [written, simplified] {
            let definition = result.definition().unwrap();
            assert_eq!(definition.check(2), Ok(()));
            assert!(definition.pebbles().len() <= plain.definition().unwrap().pebbles().len());
            assert_eq!(testing::language(&result, max_len), language, "{plain:?}");
        }
    }
}

/// Twenty pebbles that are placed freely, in a row or in any order, and then each used as a bound.
fn twenty_pebbles(in_a_row: bool, two_sided: bool) -> (Builder, State, Vec<Pebble>) {
    let mut builder = Automaton::builder(&testing::alphabet(2));
    let pebbles: Vec<_> = (0..20).map(|i| builder.pebble(&format!("p{i}"))).collect();
    let mut at = builder.state("start");
    builder.start(at);
    for (i, &pebble) in pebbles.iter().enumerate() {
        let next = if in_a_row { builder.state(&format!("placed{i}")) } else { at };
        builder.read(std::mem::replace(&mut at, next), next, pebble, &Letter(0), (None, None));
    }
    let reader = builder.pebble("reader");
    for (i, &pebble) in pebbles.iter().enumerate() {
        let next = builder.state(&format!("used{i}"));
        let bounds = (Some(pebble), pebbles.get(i + 1).copied().filter(|_| two_sided));
        builder.read(std::mem::replace(&mut at, next), next, reader, &Letter(1), bounds);
    }
    (builder, at, pebbles)
}

#[test]
fn twenty_independent_pebbles_are_cheap() {
    let budget = Budget::default().with_steps(1_000_000);
    for (in_a_row, two_sided) in [(true, false), (true, true), (false, false), (false, true)] {
        let (mut builder, last, pebbles) = twenty_pebbles(in_a_row, two_sided);
        let end = builder.state("end");
        builder.accept(end);
        builder.read(last, end, pebbles[0], &Letter(1), (Some(pebbles[19]), Some(pebbles[0])));
        let automaton = builder.build().unwrap();
        // Only the two-sided bounds put the first pebble left of the last.
        assert_eq!(automaton.witness(&budget).unwrap().is_none(), two_sided);
        let usage = automaton.usage(&budget).unwrap();
        let expected = [Use::Used, Use::Unused];
        assert!((0..41).all(|index| usage.transition(index) == expected[usize::from(two_sided)]));
        let shortest = automaton.shortest_witness(&budget).unwrap();
        assert_eq!(shortest.map(|(word, _)| word.len()), (!two_sided).then_some(41));
    }
}

/// A million ways to place pebbles lead to a way out that is never open. The real one is longer.
#[test]
fn a_short_word_is_found_beside_a_trap() {
    let mut builder = Automaton::builder(&testing::alphabet(2));
    let [start, end] = ["start", "end"].map(|name| builder.state(name));
    let trap: Vec<_> = (0..=20).map(|i| builder.state(&format!("trap{i}"))).collect();
    let [reader, never] = ["reader", "never"].map(|name| builder.pebble(name));
    builder.start(start).accept(end).silent(start, trap[0]);
    builder.read(trap[20], end, reader, &Letter(0), (Some(never), None));
    for i in 0..40 {
        let pebble = builder.pebble(&format!("p{i}"));
        builder.read(trap[i / 2], trap[i / 2 + 1], pebble, &Letter(0), (None, None));
        builder.read(trap[20], trap[20], reader, &Letter(0), (Some(pebble), None));
    }
    let mut at = start;
    for i in 0..30 {
        let next = builder.state(&format!("long{i}"));
        builder.read(std::mem::replace(&mut at, next), next, reader, &Letter(1), (None, None));
    }
    builder.accept(at);
    let found = builder.build().unwrap().witness(&Budget::default().with_steps(1_000_000));
    assert_eq!(found.unwrap().unwrap().0, [Letter(1); 30]);
}

#[test]
fn running_out_of_budget_is_no_answer() {
    let (mut builder, last, _) = twenty_pebbles(true, true);
    builder.accept(last);
    let automaton = builder.build().unwrap();
    assert_eq!(automaton.witness(&Budget::default().with_steps(500)), Err(GaveUp::Steps(500)));
    let little = Budget::default().with_memory(100_000);
    assert_eq!(generated(&automaton).written_out(&little), Err(GaveUp::Memory(100_000)));
}

#[cfg(feature = "parse")]
#[test]
fn the_formulas_of_the_cases_are_written_out_small() {
    let spec = crate::syntax::Spec::parse(&testing::case_file("formulas")).unwrap();
    for name in ["RUNNING", "FIFO", "ELECTION", "TRIPLES", "MARKED_COPY", "BYSTANDER"] {
        let formula = spec.formula(name).unwrap();
        let plain = formula.written_out(&Budget::default()).unwrap();
        let definition = plain.definition().unwrap();
        assert!(definition.pebbles().len() <= 5 && definition.states().len() <= 200, "{name}");
        assert_eq!(testing::language(&plain, 4), testing::projections(formula, 4), "{name}");
    }
}
