//! Each fast path, held against the reference search on random automata.

use std::sync::Arc;

use fastrand::Rng;

use super::fast_paths::FastPaths;
use super::indexed_word::IndexedWord;
use super::query::{InputWord, Wanted};
use super::time_reversal::time_reversed;
use super::{Analysis, Decider, reference};
use crate::api::automaton::Automaton;
use crate::api::combine;
use crate::automata::graph::{Edge, Explorer, Graph, NodeId, replay};
use crate::base::budget::{Budget, GaveUp};
use crate::testing;
use crate::words::alphabet::Letter;

const EAGER: FastPaths = FastPaths { dfa: false, eager_analysis: true, ..FastPaths::ALL };
const NONE: FastPaths = FastPaths {
    fast_loop: false,
    time_reversal: false,
    span_limited: false,
    counts: false,
    cuts: false,
    memory: false,
    ..EAGER
};
const SETTINGS: [FastPaths; 6] = [
    FastPaths::ALL,
    EAGER,
    NONE,
    FastPaths { counts: true, ..NONE },
    FastPaths { cuts: true, ..NONE },
    FastPaths { memory: true, fast_loop: true, ..NONE },
];

/// The word of a random accepting path with `len` letters or a few less, if one is found.
fn sample(graph: &Graph, len: usize, rng: &mut Rng) -> Vec<Letter> {
    let mut node = NodeId::START;
    let mut path = Vec::<&Edge>::new();
    let mut accepted = 0;
    while let Some(edge) = rng.choice(&graph.edges[node.index()]).filter(|_| path.len() < len) {
        path.push(edge);
        node = edge.target;
        if graph.nodes[node.index()].accepting {
            accepted = path.len();
        }
    }
    replay(path[..accepted].iter().copied()).0.letters().copied().collect()
}

/// Accepted words, and words one swap or one changed letter away from them.
fn near_words(graph: &Graph, letters: usize, len: usize, rng: &mut Rng) -> Vec<Vec<Letter>> {
    let mut words = Vec::new();
    for round in 0..9 {
        let mut word = sample(graph, len, rng);
        if let Some((one, other)) = rng.choice(0..word.len()).zip(rng.choice(0..word.len())) {
            match round % 3 {
                0 => word.swap(one, other),
                1 => word[one] = Letter::at(rng.usize(..letters)),
                _ => {}
            }
        }
        words.push(word);
    }
    words
}

/// The reference's answer, unless that takes too long for a test.
fn reference(graph: &Arc<Graph>, word: &[Letter]) -> Option<bool> {
    let meter = &mut Budget::default().with_steps(10_000).meter();
    Some(reference::search(&mut Explorer::new(Arc::clone(graph)), word, meter).ok()?.is_some())
}

/// Holds every setting against the reference. Adds up the rejected and the accepted words.
fn compare(automaton: &Automaton, short: usize, long: usize, rng: &mut Rng, seen: &mut [usize; 2]) {
    let recognizer = &automaton.recognizer;
    let budget = Budget::default();
    let most_edges = rounds(40).min(200);
    let graph = recognizer.whole_graph(&mut Budget::default().with_steps(20_000).meter()).ok();
    let small = |graph: &Graph| graph.edges.iter().flatten().count() <= most_edges;
    let Some(graph) = graph.filter(small).map(Arc::new) else { return };
    let analyse = |paths| Analysis::new(&graph, recognizer.letters, paths, &mut budget.meter());
    let analyses = SETTINGS.map(|paths| (paths, analyse(paths).unwrap()));
    let moves = &analyses[0].1.moves;
    let time_reversed =
        time_reversed(moves, &mut Budget::default().with_steps(50_000).meter()).ok().map(Arc::new);
    let mut words = testing::words(recognizer.letters, short);
    words.extend(near_words(&graph, recognizer.letters, long, rng));
    for letters in &words {
        let Some(expected) = reference(&graph, letters) else { continue };
        seen[usize::from(expected)] += 1;
        let classes: Vec<_> = letters.iter().map(|&letter| Letter(moves.class(letter))).collect();
        let backwards =
            time_reversed.as_ref().and_then(|time_reversed| reference(time_reversed, &classes));
        assert_ne!(backwards, Some(!expected), "time_reversed {automaton:?} {letters:?}");
        let word = InputWord { letters, index: |letter: &Letter| *letter };
        for (paths, analysis) in &analyses {
            let wanted = if rng.bool() { Wanted::Run } else { Wanted::Answer };
            let meter = &mut Budget::default().with_steps(300_000).meter();
            let decision = match analysis.decide(&word, wanted, meter) {
                Err(GaveUp::Steps(_)) if !paths.memory => continue,
                decision => decision.unwrap(),
            };
            assert_eq!(
                decision.is_ok(),
                expected,
                "{paths:?} {automaton:?} {letters:?} {decision:?}"
            );
            if let (Ok(run), Wanted::Run) = (decision, wanted) {
                assert_eq!(automaton.check_run(letters, &run, &budget), Ok(Ok(())));
            }
        }
    }
}

/// `PIA_ROUNDS` multiplies the number and the size of the random automata, for a longer hunt.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("PIA_ROUNDS").map_or(1, |times| times.parse().unwrap())
}

#[test]
fn the_reference_agrees_with_the_definition() {
    let mut rng = Rng::with_seed(1);
    let meter = &mut Budget::default().meter();
    for _ in 0..rounds(200) {
        let automaton = testing::random_automaton(&mut rng, 2);
        let mut graph = automaton.recognizer.explore(None, meter).unwrap();
        for word in testing::words(2, 4) {
            let run = meter.scope(|meter| reference::search(&mut graph, &word, meter)).unwrap();
            assert_eq!(run.is_some(), testing::accepts(automaton.definition().unwrap(), &word));
        }
    }
}

#[test]
fn every_path_agrees_on_random_automata() {
    let mut rng = Rng::with_seed(2);
    let mut seen = [0; 2];
    for round in 0..rounds(50) {
        let automaton = testing::random_automaton(&mut rng, 2 + round % 2);
        compare(&automaton, 4 - round % 2, 9, &mut rng, &mut seen);
    }
    assert!(seen.iter().all(|&count| count > 150), "{seen:?}");
}

/// Loops through the start whose moves are bounded by the loop's earlier pebbles, perhaps after
/// some moves that place borders. Unlike most random automata, these count and match letters.
fn random_rounds(rng: &mut Rng, letters: usize) -> Automaton {
    let mut builder = Automaton::builder(&testing::alphabet(letters));
    let pebbles: Vec<_> = (0..4).map(|i| builder.pebble(&format!("p{i}"))).collect();
    let mut hub = builder.state("start");
    let borders = rng.usize(..3);
    builder.start(hub);
    let loops = rng.usize(1..=3);
    for round in 0..=loops {
        let len = if round == 0 { borders } else { rng.usize(1..=3) };
        let mut from = hub;
        let mut placed = if round == 0 { 0 } else { borders };
        for step in 0..len {
            let closes = round > 0 && step + 1 == len && rng.u8(..6) > 0;
            let to = if closes { hub } else { builder.state(&format!("s{round}_{step}")) };
            let bound =
                |rng: &mut Rng| rng.choice(&pebbles[..placed]).filter(|_| rng.bool()).copied();
            let left = bound(rng);
            let right = bound(rng);
            let moved =
                if round > 0 && rng.u8(..3) == 0 { rng.usize(..=placed) } else { placed }.min(3);
            let letter = Letter::at(rng.usize(..letters));
            builder.read(
                from,
                to,
                pebbles[moved],
                &letter,
                (left, right.filter(|_| right != left)),
            );
            from = to;
            placed = placed.max(moved + 1);
        }
        if round == 0 || rng.bool() {
            hub = from;
        }
        builder.accept(from);
    }
    builder.build().unwrap()
}

#[test]
fn every_path_agrees_on_automata_that_work_in_rounds() {
    let mut rng = Rng::with_seed(3);
    let mut seen = [0; 2];
    for round in 0..rounds(50) {
        compare(&random_rounds(&mut rng, 2 + round % 2), 3, 11, &mut rng, &mut seen);
    }
    assert!(seen.iter().all(|&count| count > 150), "{seen:?}");
}

#[test]
fn every_path_agrees_on_concatenations() {
    let mut rng = Rng::with_seed(7);
    let mut seen = [0; 2];
    for round in 0..rounds(50) {
        let parts = [random_rounds(&mut rng, 2), random_rounds(&mut rng, 2)];
        let both = combine::concat(&parts.each_ref(), &Budget::default()).unwrap();
        compare(
            &if round % 3 == 0 { combine::star(&both, &Budget::default()).unwrap() } else { both },
            3,
            11,
            &mut rng,
            &mut seen,
        );
    }
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
}

#[test]
fn every_path_agrees_on_projections() {
    let mut rng = Rng::with_seed(4);
    let mut seen = [0; 2];
    for _ in 0..rounds(60) {
        compare(testing::random_formula(&mut rng, 2, 2).projection(), 4, 9, &mut rng, &mut seen);
    }
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

fn random_nfa(rng: &mut Rng, backward: bool) -> Automaton {
    let mut builder = Automaton::builder(&testing::alphabet(2));
    let states: Vec<_> = (0..5).map(|i| builder.state(&format!("s{i}"))).collect();
    let pebble = builder.pebble("p");
    builder.start(states[0]).accept(states[rng.usize(..5)]);
    for index in 0..12 {
        let from = states[if index < 2 { 0 } else { rng.usize(1..5) }];
        let to = states[rng.usize(1..5)];
        let bound = (index >= 2).then_some(pebble);
        let bounds = if backward { (None, bound) } else { (bound, None) };
        match index {
            11 => builder.silent(from, to),
            _ => builder.read(from, to, pebble, &Letter::at(rng.usize(..2)), bounds),
        };
    }
    builder.build().unwrap()
}

#[test]
fn unidirectional_automata_run_as_dfas_and_agree() {
    let mut rng = Rng::with_seed(5);
    let mut seen = [0; 2];
    for round in 0..rounds(60) {
        let automaton = random_nfa(&mut rng, round % 2 == 1);
        compare(&automaton, 4, 8, &mut rng, &mut seen);
        automaton.accepts(&[]);
        let analysis = automaton.recognizer.plan.get().unwrap().0.as_ref().unwrap();
        assert!(matches!(analysis.decider, Decider::OneWayDfa(_)));
    }
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

/// These words are too long for the reference. Only such words have gaps that are remembered by
/// their positions.
#[test]
fn long_sampled_words_are_accepted_with_a_run() {
    let mut rng = Rng::with_seed(8);
    let budget = Budget::default();
    let mut decided = 0;
    for _ in 0..rounds(40) {
        let automaton = random_rounds(&mut rng, 2);
        let graph = automaton.recognizer.whole_graph(&mut budget.meter()).unwrap();
        let word = sample(&graph, 700, &mut rng);
        if graph.edges.iter().flatten().count() <= 30
            && word.len() > 300
            && let Ok(run) = automaton.run(&word, &budget.clone().with_steps(100_000))
        {
            assert_eq!(automaton.check_run(&word, &run.unwrap(), &budget), Ok(Ok(())));
            decided += 1;
        }
    }
    assert!(decided >= 8, "{decided}");
}

#[test]
fn the_index_finds_the_nearest_unread_letter() {
    let mut rng = Rng::with_seed(6);
    let mut indexed = IndexedWord::default();
    for (len, classes) in [(1, 1), (62, 2), (63, 7), (64, 3), (5000, 7), (600_000, 2)] {
        // Class 0 is so common that the summaries have work to do for the others.
        let class = |_| if rng.usize(..len) < 12 { rng.u16(..classes) } else { 0 };
        let word: Vec<u16> = (0..len).map(class).collect();
        indexed.load(word.iter().copied(), classes.into()).unwrap();
        let rare: Vec<usize> = (1..=len).filter(|&at| word[at - 1] != 0 || len < 100).collect();
        let mut read = vec![false; rare.len()];
        for _ in 0..500 {
            let index = rng.usize(..rare.len());
            read[index] = !read[index];
            if read[index] {
                indexed.take(rare[index])
            } else {
                indexed.put_back(rare[index])
            }
            let left = rng.usize(..=len);
            let class = word[rare[rng.usize(..rare.len())] - 1];
            let right = rng.usize(left + 1..=len + 1);
            let unread = rare.iter().zip(&read).filter(|(_, read)| !**read).map(|(&at, _)| at);
            let fits: Vec<_> =
                unread.filter(|&at| left < at && at < right && word[at - 1] == class).collect();
            assert_eq!(indexed.find(class.into(), left, right, false), fits.first().copied());
            assert_eq!(indexed.find(class.into(), left, right, true), fits.last().copied());
        }
    }
}
