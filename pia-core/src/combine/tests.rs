//! The operations, held against the same operations on sets of words.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::testing;

type Words = BTreeSet<Vec<Letter>>;

const MAX_LEN: usize = 5;

fn language(automaton: &Automaton) -> Words {
    testing::language(automaton, MAX_LEN).into_iter().collect()
}

fn interleavings(u: &[Letter], v: &[Letter]) -> Vec<Vec<Letter>> {
    if u.is_empty() || v.is_empty() {
        return vec![[u, v].concat()];
    }
    let first = interleavings(&u[1..], v).into_iter().map(|rest| [&u[..1], &rest].concat());
    first.chain(interleavings(u, &v[1..]).iter().map(|rest| [&v[..1], rest].concat())).collect()
}

fn joined(left: &Words, right: &Words, shuffled: bool) -> Words {
    let pairs = left.iter().flat_map(|u| right.iter().map(move |v| (&u[..], &v[..])));
    let short = pairs.filter(|(u, v)| u.len() + v.len() <= MAX_LEN);
    short
        .flat_map(|(u, v)| if shuffled { interleavings(u, v) } else { vec![[u, v].concat()] })
        .collect()
}

fn repeated(words: &Words, shuffled: bool, or_empty: bool) -> Words {
    let mut all = words.clone();
    (1..MAX_LEN).for_each(|_| all.extend(joined(&all, words, shuffled)));
    all.extend(or_empty.then(Vec::new));
    all
}

/// Mostly words and automata with few short words, where a misplaced border shows.
fn leaf(rng: &mut Rng) -> (Automaton, Words) {
    loop {
        let automaton = if rng.u8(..4) == 0 {
            let letters: Vec<_> = (0..rng.usize(..3)).map(|_| Letter(rng.u16(..2))).collect();
            word(&testing::alphabet(2), &letters).unwrap()
        } else {
            testing::random_automaton(rng, 2)
        };
        let words = language(&automaton);
        if (1..20).contains(&words.iter().filter(|word| !word.is_empty()).count())
            || rng.u8(..8) == 0
        {
            return (automaton, words);
        }
    }
}

fn combination(rng: &mut Rng, depth: usize) -> (Automaton, Words) {
    if depth == 0 {
        return leaf(rng);
    }
    let (budget, operation) = (&Budget::default(), rng.u8(..12));
    let count = if operation < 5 { rng.usize(2..=3) } else { 1 };
    let operand = |index| {
        let depth = if index == 0 { depth - 1 } else { rng.usize(..depth) };
        combination(rng, depth)
    };
    let mut operands: Vec<_> = (0..count).map(operand).collect();
    rng.shuffle(&mut operands);
    let (all, (one, words)) = (operands.iter().map(|o| &o.0).collect::<Vec<_>>(), &operands[0]);
    let fold =
        |shuffled| operands[1..].iter().fold(words.clone(), |l, r| joined(&l, &r.1, shuffled));
    let images = [Letter(rng.u16(..2)), Letter(0)];
    let image = |letter: &Letter| images[letter.index()];
    let (automaton, expected) = match operation {
        0 => (union(&all, budget), operands.iter().flat_map(|o| o.1.clone()).collect()),
        1 => (shuffle(&all, budget), fold(true)),
        2..5 => (concat(&all, budget), fold(false)),
        5 => (star(one, budget), repeated(words, false, true)),
        6 | 7 => (plus(one, budget), repeated(words, false, false)),
        8 => (shuffle_star(one, budget), repeated(words, true, true)),
        9 => (shuffle_plus(one, budget), repeated(words, true, false)),
        10 => (
            reverse(one, budget),
            words.iter().map(|w| w.iter().rev().copied().collect()).collect(),
        ),
        _ => (
            rename(one, one.alphabet(), image, budget),
            words.iter().map(|word| word.iter().map(image).collect()).collect(),
        ),
    };
    let automaton = automaton.unwrap();
    assert_eq!(automaton.definition().unwrap().check(2), Ok(()));
    assert_eq!(language(&automaton), expected, "operation {operation} on {all:?}");
    (automaton, expected)
}

#[test]
fn nested_combinations_have_the_words_of_the_same_operations_on_sets() {
    let mut rng = Rng::with_seed(1);
    for round in 0..240 {
        combination(&mut rng, [1, 1, 2, 1, 2, 3][round % 6]);
    }
}
