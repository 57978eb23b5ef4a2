//! The operations, held against the same operations on sets of words.

mod regular;
mod sizes;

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
    let budget = &Budget::default();
    let operation = rng.u8(..12);
    let count = if operation < 5 { rng.usize(2..=3) } else { 1 };
    let operand = |index| {
        let depth = if index == 0 { depth - 1 } else { rng.usize(..depth) };
        combination(rng, depth)
    };
    let mut operands: Vec<_> = (0..count).map(operand).collect();
    rng.shuffle(&mut operands);
    let all = operands.iter().map(|o| &o.0).collect::<Vec<_>>();
    let (one, words) = &operands[0];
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

#[test]
fn operands_with_too_many_last_letters_to_guess_track_their_border() {
    let mut rng = Rng::with_seed(2);
    let budget = &Budget::default();
    let wide = testing::alphabet(20);
    let noise = regex(&wide, "[c-t]", budget).unwrap();
    for _ in 0..40 {
        let mut operand = || {
            let (narrow, words) = leaf(&mut rng);
            let widened = rename(&narrow, &wide, |&letter| letter, budget).unwrap();
            (union(&[&widened, &noise], budget).unwrap(), words)
        };
        let (one, first) = operand();
        let (other, second) = operand();
        let results = [concat(&[&one, &other], budget), plus(&one, budget)].map(Result::unwrap);
        let expected = [joined(&first, &second, false), repeated(&first, false, false)];
        for (result, expected) in results.iter().zip(expected) {
            let mut words = testing::words(2, MAX_LEN);
            words.retain(|word| testing::accepts(result.definition().unwrap(), word));
            assert_eq!(Words::from_iter(words), expected, "{one:?} {other:?}");
        }
    }
}

#[test]
fn a_formula_is_an_operand_for_its_projection() {
    let mut rng = Rng::with_seed(3);
    let budget = &Budget::default();
    for _ in 0..12 {
        let formula = testing::random_formula(&mut rng, 2, 1);
        let (other, words) = leaf(&mut rng);
        let result = concat(&[&formula, &other], budget).unwrap();
        let mut expected =
            joined(&Words::from_iter(testing::projections(&formula, 4)), &words, false);
        expected.retain(|word| word.len() <= 4);
        assert_eq!(Words::from_iter(testing::language(&result, 4)), expected, "{formula:?}");
    }
}

#[test]
fn a_comparison_finds_the_first_word_that_only_one_accepts() {
    let mut rng = Rng::with_seed(4);
    let budget = &Budget::default();
    let mut equal = 0;
    for _ in 0..100 {
        let (one, words) = leaf(&mut rng);
        let max_len = rng.usize(..=MAX_LEN);
        let other = [plus, shuffle_plus, reverse][rng.usize(..3)](&one, budget).unwrap();
        let other_words = language(&other);
        let swapped = rng.bool();
        let differing = words.symmetric_difference(&other_words).filter(|w| w.len() <= max_len);
        let expected = differing.min_by_key(|word| word.len());
        let (first, second) = if swapped { (&other, &one) } else { (&one, &other) };
        let found = compare(first, second, max_len, budget).unwrap();
        assert_eq!(
            found.as_ref().map(|found| (found.word(), found.in_first())),
            expected.map(|word| (&word[..], words.contains(word) != swapped))
        );
        equal += usize::from(found.is_none());
    }
    assert!((20..90).contains(&equal), "{equal}");
}

#[test]
fn a_comparison_without_an_end_gives_up() {
    let budget = &Budget::default().with_steps(200_000);
    for pattern in ["a*", ".*"] {
        let endless = regex(&testing::alphabet(2), pattern, budget).unwrap();
        let outcome = compare(&endless, &endless, usize::MAX, budget);
        assert_eq!(outcome, Err(CombineError::GaveUp(crate::base::budget::GaveUp::Steps(200_000))));
    }
}

#[test]
fn wrong_operands_are_errors_that_name_the_cause() {
    let budget = &Budget::default();
    let two = testing::alphabet(2);
    let one = word(&two, &[]).unwrap();
    let other = word(&testing::alphabet(3), &[]).unwrap();
    let third = word(&Alphabet::new("M", ["A", "B"]).unwrap(), &[]).unwrap();
    let message = |outcome: Result<Automaton, CombineError>| outcome.unwrap_err().to_string();
    assert!(message(union(&[&one, &other], budget)).contains("both named `L`"));
    assert!(message(concat(&[&one, &one, &third], budget)).contains("`L` and `M`; `rename`"));
    assert!(matches!(compare(&one, &third, 1, budget), Err(CombineError::MixedAlphabets { .. })));
    assert_eq!(message(shuffle(&[], budget)), "a combination needs at least one operand");
    let unknown = "the alphabet `L` has no letter number 2";
    assert_eq!(message(word(&two, &[Letter(2)])), unknown);
    assert_eq!(message(rename(&other, &two, |&letter| letter, budget)), unknown);
}
