//! Long words of the languages that membership is measured on, and a recogniser for each that is
//! written by hand. The tests and the benchmark share this file.
//!
//! A rejected word has the letter counts of an accepted one and its fault in the middle, unless the
//! language depends on nothing but the counts or the ends.

use fastrand::Rng;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Automaton, Letter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Regular,
    Basic,
    Bordered,
    Projection,
}

pub(crate) struct Language {
    pub(crate) kind: Kind,
    /// The automata for it.
    pub(crate) names: &'static [&'static str],
    /// The byte that stands for each letter of their alphabet.
    letters: &'static [u8],
    /// A word of about this length, which is accepted or not.
    pub(crate) word: fn(usize, bool, &mut Rng) -> Vec<u8>,
    pub(crate) by_hand: fn(&[u8]) -> bool,
}

impl Language {
    pub(crate) fn spell(&self, automaton: &Automaton, word: &[u8]) -> Vec<Letter> {
        let letters: Vec<Letter> = automaton.alphabet().letters().collect();
        let place = |byte| self.letters.iter().position(|letter| letter == byte).unwrap();
        word.iter().map(|byte| letters[place(byte)]).collect()
    }
}

/// An automaton, or a formula's projection, by its name.
pub(crate) fn catalogue() -> impl Fn(&str) -> Automaton {
    let automata = concat!(include_str!("../cases/automata.pia"), include_str!("variants.pia"));
    let specs =
        [automata, include_str!("../cases/formulas.pia")].map(|text| Spec::parse(text).unwrap());
    move |name| specs.iter().find_map(|spec| spec.item(name)).unwrap().automaton().clone()
}

pub(crate) fn random(len: usize, letters: &[u8], rng: &mut Rng) -> Vec<u8> {
    (0..len).map(|_| letters[rng.usize(..letters.len())]).collect()
}

pub(crate) fn interleaved(one: &[u8], other: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut sides = [vec![0; one.len()], vec![1; other.len()]].concat();
    rng.shuffle(&mut sides);
    let mut parts = [one.iter(), other.iter()];
    sides.into_iter().filter_map(|side: usize| parts[side].next().copied()).collect()
}

fn reversed(word: &[u8]) -> Vec<u8> {
    word.iter().rev().copied().collect()
}

/// Unless `accepted`, swaps the letter at `at` with the next one that differs.
fn spoiled(mut word: Vec<u8>, at: usize, accepted: bool) -> Vec<u8> {
    if !accepted {
        let other = (at..word.len()).chain(0..at).find(|&other| word[other] != word[at]).unwrap();
        word.swap(at, other);
    }
    word
}

/// Interleaved copies of `stages`, with the first two letters of one in the middle swapped if not
/// `accepted`.
fn staged(len: usize, stages: &[u8], accepted: bool, rng: &mut Rng) -> Vec<u8> {
    let mut half = || {
        let mut done = vec![0; stages.len() + 1];
        done[0] = len / stages.len() / 2;
        let mut word = Vec::new();
        while done[stages.len()] < done[0] {
            let stage = rng.usize(..stages.len());
            if done[stage + 1] < done[stage] {
                done[stage + 1] += 1;
                word.push(stages[stage]);
            }
        }
        word
    };
    [half(), spoiled(stages.to_vec(), 0, accepted), half()].concat()
}

/// Two letters that differ in the middle of a random word, in either order.
fn halves(len: usize, letters: &[u8], accepted: bool, rng: &mut Rng) -> [Vec<u8>; 2] {
    let word =
        [random(len / 2, letters, rng), letters[..2].to_vec(), random(len / 2, letters, rng)];
    [word.concat(), spoiled(word.concat(), len / 2, accepted)]
}

fn copy(len: usize, accepted: bool, rng: &mut Rng) -> Vec<u8> {
    halves(len / 2, b"01", accepted, rng).join(&b'$')
}

fn sorted(len: usize, marker: &[u8], accepted: bool, rng: &mut Rng) -> Vec<u8> {
    let word = [random(len / 2, b"abc", rng), b"abc".to_vec()].concat();
    let mut ordered = word.clone();
    ordered.sort_unstable();
    [word, marker.to_vec(), spoiled(ordered, len / 5, accepted)].concat()
}

fn folded(len: usize, accepted: bool, rng: &mut Rng) -> Vec<u8> {
    let [word, third] = halves(len / 4, b"01", accepted, rng);
    [word.clone(), reversed(&word), third, word].concat()
}

/// Rounds of every size up to a tenth of the word.
fn zero_tested(len: usize, accepted: bool, rng: &mut Rng) -> Vec<u8> {
    let mut half = || {
        let mut word = Vec::new();
        while word.len() < len / 2 {
            let size = if rng.usize(..len / 500 + 1) == 0 { len / 10 } else { 40 };
            word.extend(staged(rng.usize(..=size).min(len / 2 - word.len()), b"+-", true, rng));
            word.push(b'j');
        }
        word
    };
    [half(), if accepted { b"+-j" } else { b"+j-" }.to_vec(), half(), vec![b'h']].concat()
}

/// The depth after the last bracket, unless it drops below 0.
fn depth(word: impl IntoIterator<Item = u8>, open: u8, close: u8) -> Option<i64> {
    word.into_iter().try_fold(0, |depth, letter| {
        Some(depth + i64::from(letter == open) - i64::from(letter == close))
            .filter(|&depth| depth >= 0)
    })
}

fn nested(word: &[u8], open: u8, close: u8) -> bool {
    depth(word.iter().copied(), open, close) == Some(0)
}

/// Whether every prefix has at least as many `a` as `b`, and `c` as `d`, and the word as many.
fn both_nested(word: &[u8], [a, b, c, d]: [u8; 4]) -> bool {
    let mut one = 0;
    let mut other = 0;
    let fits = word.iter().all(|&letter| {
        one += i64::from(letter == a) - i64::from(letter == b);
        other += i64::from(letter == c) - i64::from(letter == d);
        one >= 0 && other >= 0
    });
    fits && one == 0 && other == 0
}

fn same<'a>(
    one: impl IntoIterator<Item = &'a u8>,
    other: impl IntoIterator<Item = &'a u8>,
) -> bool {
    one.into_iter().eq(other)
}

fn counts(word: &[u8]) -> [usize; 3] {
    let mut counts = [0; 4];
    word.iter().for_each(|&letter| counts[usize::from(letter % 4)] += 1);
    [counts[1], counts[2], counts[3]]
}

/// Whether the word is these runs of letters.
fn is_runs(word: &[u8], runs: &[(u8, usize)]) -> bool {
    let mut letters = word.iter();
    runs.iter().all(|&(letter, count)| (0..count).all(|_| letters.next() == Some(&letter)))
        && letters.next().is_none()
}

fn is_sorted_copy(word: &[u8], ordered: &[u8]) -> bool {
    let [a, b, c] = counts(word);
    is_runs(ordered, &[(b'a', a), (b'b', b), (b'c', c)])
}

fn is_copy(word: &[u8]) -> bool {
    let half = word.iter().take_while(|&&letter| letter != b'$').count();
    half > 0 && half < word.len() && same(&word[..half], &word[half + 1..])
}

fn is_folded(word: &[u8]) -> bool {
    let part = |number: usize| &word[number * word.len() / 4..(number + 1) * word.len() / 4];
    word.len().is_multiple_of(4)
        && same(part(0), part(1).iter().rev())
        && same(part(0), part(2))
        && same(part(0), part(3))
}

fn is_zero_tested(word: &[u8]) -> bool {
    let balanced = |part: &[u8]| !part.contains(&b'h') && nested(part, b'+', b'-');
    word.strip_suffix(b"h").is_some_and(|rest| rest.split(|&letter| letter == b'j').all(balanced))
}

pub(crate) const LANGUAGES: &[Language] = &[
    Language {
        kind: Kind::Regular,
        names: &["THIRD_LAST", "THIRD_LAST_FROM_THE_END"],
        letters: b"01",
        word: |len, accepted, rng| {
            [random(len, b"01", rng), spoiled(b"100".to_vec(), 0, accepted)].concat()
        },
        by_hand: |word| word.len() >= 3 && word[word.len() - 3] == b'1',
    },
    Language {
        kind: Kind::Basic,
        names: &["DYCK", "DYCK_CLOSE_FIRST", "DYCK_QUEUED"],
        letters: b"[]",
        word: |len, accepted, rng| staged(len, b"[]", accepted, rng),
        by_hand: |word| nested(word, b'[', b']'),
    },
    Language {
        kind: Kind::Basic,
        names: &["DYCK_PREFIX"],
        letters: b"[]",
        word: |len, accepted, rng| {
            let open = interleaved(&staged(len / 4, b"[]", true, rng), &vec![b'['; len / 4], rng);
            [staged(len / 2, b"[]", accepted, rng), open].concat()
        },
        by_hand: |word| depth(word.iter().copied(), b'[', b']').is_some(),
    },
    Language {
        kind: Kind::Basic,
        names: &["TWO_DYCK"],
        letters: b"[]()",
        word: |len, accepted, rng| {
            interleaved(
                &staged(len / 2, b"[]", true, rng),
                &staged(len / 2, b"()", accepted, rng),
                rng,
            )
        },
        by_hand: |word| both_nested(word, *b"[]()"),
    },
    Language {
        kind: Kind::Basic,
        names: &["STAGES", "STAGES_MIDDLE_FIRST"],
        letters: b"abc",
        word: |len, accepted, rng| staged(len, b"abc", accepted, rng),
        by_hand: |word| both_nested(word, *b"abbc"),
    },
    Language {
        kind: Kind::Basic,
        names: &["COUNTED", "COUNTED_OUTWARDS"],
        letters: b"abc$#",
        word: |len, accepted, _| {
            let [a, b, c] = b"abc".map(|letter| vec![letter; len / 3]);
            let mut word = [a, vec![b'$'], b, vec![b'#'], c].concat();
            word.swap(len / 2, if accepted { len / 2 } else { len - 1 });
            word
        },
        by_hand: |word| {
            let n = word.len() / 3;
            is_runs(word, &[(b'a', n), (b'$', 1), (b'b', n), (b'#', 1), (b'c', n)])
        },
    },
    Language {
        kind: Kind::Basic,
        names: &["COPY", "COPY_FROM_THE_END"],
        letters: b"01$",
        word: copy,
        by_hand: is_copy,
    },
    Language {
        kind: Kind::Basic,
        names: &["SQUARE"],
        letters: b"01",
        word: |len, accepted, rng| halves(len / 2, b"01", accepted, rng).concat(),
        by_hand: |word| same(&word[..word.len() / 2], &word[word.len() / 2..]),
    },
    Language {
        kind: Kind::Basic,
        names: &["MIX", "MIX_ANY_ORDER"],
        letters: b"abc",
        word: |len, accepted, rng| {
            let mut word = b"abc".repeat(len / 3);
            word[0] += u8::from(!accepted);
            rng.shuffle(&mut word);
            word
        },
        by_hand: |word| counts(word).map(|count| 3 * count) == [word.len(); 3],
    },
    Language {
        kind: Kind::Basic,
        names: &["PALINDROME", "PALINDROME_OUTWARDS"],
        letters: b"ab",
        word: |len, accepted, rng| {
            let [left, right] = halves(len / 2, b"ab", accepted, rng);
            [left, random(rng.usize(..2), b"ab", rng), reversed(&right)].concat()
        },
        by_hand: |word| {
            word.iter().zip(word.iter().rev()).take(word.len() / 2).all(|(a, b)| a == b)
        },
    },
    Language {
        kind: Kind::Basic,
        names: &["MAJORITY", "MAJORITY_SURPLUS_FIRST"],
        letters: b"ab",
        word: |len, accepted, rng| {
            let minority = if accepted { 2 * len / 5 } else { len.div_ceil(2) };
            interleaved(&vec![b'a'; len - minority], &vec![b'b'; minority], rng)
        },
        by_hand: |word| 2 * counts(word)[0] > word.len(),
    },
    Language {
        kind: Kind::Basic,
        names: &["SORTED"],
        letters: b"abc$",
        word: |len, accepted, rng| sorted(len, b"$", accepted, rng),
        by_hand: |word| {
            let half = word.iter().take_while(|&&letter| letter != b'$').count();
            half < word.len() && is_sorted_copy(&word[..half], &word[half + 1..])
        },
    },
    Language {
        kind: Kind::Basic,
        names: &["SORTED_UNMARKED"],
        letters: b"abc",
        word: |len, accepted, rng| sorted(len, b"", accepted, rng),
        by_hand: |word| is_sorted_copy(&word[..word.len() / 2], &word[word.len() / 2..]),
    },
    Language {
        kind: Kind::Bordered,
        names: &["FOLDED"],
        letters: b"01",
        word: folded,
        by_hand: is_folded,
    },
    Language {
        kind: Kind::Bordered,
        names: &["FOLDED_REVERSED"],
        letters: b"01",
        word: |len, accepted, rng| reversed(&folded(len, accepted, rng)),
        by_hand: |word| is_folded(&reversed(word)),
    },
    Language {
        kind: Kind::Bordered,
        names: &["ZERO_TESTED"],
        letters: b"+-jh",
        word: zero_tested,
        by_hand: is_zero_tested,
    },
    Language {
        kind: Kind::Bordered,
        names: &["ZERO_TESTED_REVERSED"],
        letters: b"+-jh",
        word: |len, accepted, rng| reversed(&zero_tested(len, accepted, rng)),
        by_hand: |word| is_zero_tested(&reversed(word)),
    },
    Language {
        kind: Kind::Bordered,
        names: &["COPY_STAR"],
        letters: b"01$",
        word: |len, accepted, rng| {
            let rounds = len / 25;
            (0..=rounds).flat_map(|round| copy(20, accepted || round != rounds / 2, rng)).collect()
        },
        by_hand: |mut word| {
            while let Some(half) = word.iter().position(|&letter| letter == b'$') {
                match word.split_at_checked(2 * half + 1) {
                    Some((round, rest)) if is_copy(round) => word = rest,
                    _ => return false,
                }
            }
            word.is_empty()
        },
    },
    Language {
        kind: Kind::Bordered,
        names: &["DYCK_THEN_COPY", "DYCK_AMID_COPY"],
        letters: b"[]01$",
        word: |len, accepted, rng| {
            [staged(len / 2, b"[]", true, rng), copy(len / 2, accepted, rng)].concat()
        },
        by_hand: |word| {
            let brackets = word.iter().take_while(|letter| b"[]".contains(letter)).count();
            nested(&word[..brackets], b'[', b']') && is_copy(&word[brackets..])
        },
    },
    Language {
        kind: Kind::Bordered,
        names: &["DYCK_OR_MIRROR"],
        letters: b"[]",
        word: |len, accepted, rng| staged(len, b"][", accepted, rng),
        by_hand: |word| nested(word, b'[', b']') || nested(word, b']', b'['),
    },
    Language {
        kind: Kind::Bordered,
        names: &["DYCK_THEN_MIRROR"],
        letters: b"[]",
        word: |len, accepted, rng| {
            [staged(len / 2, b"[]", true, rng), staged(len / 2, b"][", accepted, rng)].concat()
        },
        by_hand: |word| {
            let first = (0..word.len()).scan(0, |depth, at| {
                *depth += if word[at] == b'[' { 1 } else { -1 };
                (*depth >= 0).then_some(at)
            });
            let (one, other) = word.split_at(first.count());
            nested(one, b'[', b']') && nested(other, b']', b'[')
        },
    },
    Language {
        kind: Kind::Projection,
        names: &["RUNNING"],
        letters: b"ab",
        word: |len, accepted, rng| {
            [b"a".to_vec(), random(len, b"ab", rng), spoiled(b"ab".to_vec(), 0, accepted)].concat()
        },
        by_hand: |word| word.is_empty() || word.starts_with(b"a") && word.ends_with(b"b"),
    },
    Language {
        kind: Kind::Projection,
        names: &["FILES"],
        letters: b"orc",
        word: |len, accepted, rng| {
            let mut half = || {
                let inner =
                    interleaved(&staged(len / 4, b"oc", true, rng), &vec![b'r'; len / 4], rng);
                [b"o", &inner[..], b"c"].concat()
            };
            [half(), spoiled(b"orc".to_vec(), 0, accepted), half()].concat()
        },
        by_hand: |word| {
            let open = word.iter().try_fold(0u64, |open, letter| match letter {
                b'o' => Some(open + 1),
                b'r' => (open > 0).then_some(open),
                _ => open.checked_sub(1),
            });
            open == Some(0)
        },
    },
    Language {
        kind: Kind::Projection,
        names: &["FIFO"],
        letters: b"[]",
        word: |len, accepted, rng| [staged(len, b"[]", accepted, rng), b"[[][".to_vec()].concat(),
        by_hand: |word| depth(word.iter().copied(), b'[', b']').is_some(),
    },
    Language {
        kind: Kind::Projection,
        names: &["TRIPLES"],
        letters: b"abc",
        word: |len, accepted, _| {
            spoiled(b"abc".map(|letter| vec![letter; len / 3]).concat(), len / 2, accepted)
        },
        by_hand: |word| is_runs(word, &b"abc".map(|letter| (letter, word.len() / 3))),
    },
];
