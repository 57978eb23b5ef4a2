//! Membership on long words, in a debug build and on a test thread's stack.

mod languages;

use std::ops::ControlFlow;

use fastrand::Rng;
use languages::{Kind, LANGUAGES};
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Automaton, Budget, GaveUp};

/// Holds each automaton that fits against its recogniser, within `steps` steps.
fn check(fits: impl Fn(Kind, &str) -> bool, len: usize, words: usize, steps: u64) {
    let automaton = languages::catalogue();
    let rng = &mut Rng::with_seed(1);
    let budget = Budget::default().with_steps(steps);
    for language in LANGUAGES {
        for name in language.names.iter().filter(|name| fits(language.kind, name)) {
            let automaton = automaton(name);
            for accepted in [true, false].repeat(words) {
                let text = (language.word)(len, accepted, rng);
                assert_eq!((language.by_hand)(&text), accepted, "{name}");
                let word = language.spell(&automaton, &text);
                let run = automaton.run(&word, &budget);
                assert_eq!(run.as_ref().map(Result::is_ok), Ok(accepted), "{name}");
                if let Ok(Ok(run)) = run {
                    assert_eq!(automaton.check_run(&word, &run, &Budget::default()), Ok(Ok(())));
                }
            }
        }
    }
}

#[test]
fn every_language_takes_a_few_steps_a_letter() {
    check(|kind, _| matches!(kind, Kind::Regular | Kind::Basic), 10_000, 1, 10 * 10_000);
    check(|kind, _| matches!(kind, Kind::Bordered | Kind::Projection), 10_000, 1, 60 * 10_000);
}

#[test]
fn short_words_get_the_same_answers() {
    check(|_, _| true, 30, 5, 10_000_000);
}

#[test]
fn a_million_letters_fit_the_default_budget() {
    let fits = |_, name: &str| ["THIRD_LAST", "DYCK", "PALINDROME_OUTWARDS"].contains(&name);
    check(fits, 1_000_000, 1, Budget::default().steps() / 100);
}

#[test]
fn a_rejection_names_the_position_or_the_counts() {
    let automaton = languages::catalogue();
    for (name, text, position, part) in [
        ("DYCK", "[[]", None, "no accepted word has 2 `[` and 1 `]`"),
        ("DYCK", "[]][", Some(2), "letter 3 (`]`) cannot come after 1 `[` and 1 `]`"),
        ("COPY", "0101010$0100110", Some(11), "cannot read letter 12 (`0`)"),
        ("SHUFFLE_SQUARE", "0111", None, "no accepted word has 1 `0` and 3 `1`"),
        ("ZERO_TESTED", "+j-h", Some(1), "letter 2 (`j`)"),
        ("THIRD_LAST", "011", None, "ends before a run accepts"),
        ("THIRD_LAST_FROM_THE_END", "1011", Some(1), "cannot come before"),
        ("BALANCED", "+-j", Some(2), "letter 3 (`j`) occurs in no accepted word"),
    ] {
        let automaton = automaton(name);
        let word = automaton.alphabet().parse_word(text).unwrap();
        let rejection = automaton.run(&word, &Budget::default()).unwrap().unwrap_err();
        assert!(rejection.to_string().contains(part), "{name}: {rejection}");
        assert_eq!(rejection.position(), position, "{name}: {rejection}");
    }
}

#[test]
fn a_hard_word_stops_at_each_kind_of_limit() {
    let square = languages::catalogue()("SHUFFLE_SQUARE");
    let text = ["0110100".repeat(20), "0".repeat(151), "1".repeat(150), "0110100".repeat(20)];
    let word = square.alphabet().parse_word(&(text.concat() + "0")).unwrap();
    let budget = Budget::default();
    for (budget, cause) in [
        (budget.clone().with_steps(200_000), GaveUp::Steps(200_000)),
        (budget.clone().with_memory(200_000), GaveUp::Memory(200_000)),
        (
            budget.with_monitor(|at| {
                if at.steps > 100_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            }),
            GaveUp::Cancelled,
        ),
    ] {
        assert_eq!(square.try_accepts(&word, &budget), Err(cause));
    }
}

fn parsed(text: &str) -> Automaton {
    Spec::parse(text).unwrap().automaton("A").unwrap().clone()
}

#[test]
fn an_nfa_with_a_huge_dfa_is_scanned_in_bounded_memory() {
    let chain: String = (1..40).map(|n| format!("s{n} -> s{}: p reads _ in p..;", n + 1)).collect();
    let automaton = parsed(&format!(
        "alphabet Bit {{ Zero = '0', One = '1' }} automaton A: Bit {{ pebbles p; start begin; accept s40;
         begin -> skip: p reads _; skip -> skip: p reads _ in p..; skip -> s1: p reads One in p..; {chain} }}"
    ));
    let mut text = languages::random(120_000, b"01", &mut Rng::with_seed(1));
    for (letter, len) in [(b'1', 120_000), (b'0', 500), (b'1', 500)] {
        text[len - 40] = letter;
        let word = automaton.alphabet().parse_word(str::from_utf8(&text[..len]).unwrap()).unwrap();
        let budget = Budget::default().with_memory(17 << 20);
        assert_eq!(automaton.try_accepts(&word, &budget), Ok(letter == b'1'));
        if let Ok(Ok(run)) = automaton.run(&word[..len.min(500)], &budget) {
            assert_eq!(automaton.check_run(&word[..500], &run, &budget), Ok(Ok(())));
        }
    }
}

#[test]
fn the_middle_is_found_over_a_large_alphabet() {
    let letters: Vec<String> = (0..150).map(|n| format!("L{n}")).collect();
    let moves = |l: &String| {
        format!(
            "begin -> first_{l}: l reads {l}; first_{l} -> equal: r reads {l} in l..;
             equal -> next_{l}: l reads {l} in ..l; next_{l} -> equal: r reads {l} in r..;"
        )
    };
    let automaton = parsed(&format!(
        "alphabet L {{ {} }} automaton A: L {{ pebbles l, r; start begin; accept equal; {} }}",
        letters.join(", "),
        letters.iter().map(moves).collect::<String>()
    ));
    let all = Vec::from_iter(automaton.alphabet().letters());
    let rng = &mut Rng::with_seed(1);
    let mut word: Vec<_> = (0..5000).map(|_| all[rng.usize(..all.len())]).collect();
    word.extend(word.clone().into_iter().rev());
    let budget = Budget::default().with_steps(1_000_000);
    assert_eq!(automaton.try_accepts(&word, &budget), Ok(true));
    word[2000..2100].rotate_left(1);
    assert_eq!(automaton.try_accepts(&word, &budget), Ok(false));
}

#[test]
fn brackets_of_many_kinds_are_rejected_at_the_fault() {
    let letters: Vec<String> = (0..40).map(|n| format!("Open{n}, Close{n}")).collect();
    let moves = |n| format!("s -> t{n}: p reads Open{n}; t{n} -> s: p reads Close{n} in p..;");
    let automaton = parsed(&format!(
        "alphabet L {{ {} }} automaton A: L {{ pebbles p; start s; accept s; {} }}",
        letters.join(", "),
        (0..40).map(moves).collect::<String>()
    ));
    let mut word = Vec::from_iter(automaton.alphabet().letters()).repeat(50);
    word.swap(2010, 2011);
    let run = automaton.run(&word, &Budget::default().with_steps(100_000));
    assert_eq!(run.unwrap().unwrap_err().position(), Some(2010));
}

#[test]
fn a_fault_between_two_bracketed_parts_does_not_retry_them() {
    let spec = Spec::parse(concat!(
        include_str!("../cases/automata.pia"),
        include_str!("variants.pia"),
        "automaton A: Both = concat(DYCK_THEN_COPY, rename(DYCK));"
    ));
    let automaton = spec.unwrap().automaton("A").unwrap().clone();
    let brackets = "[[][[]]]".repeat(30);
    for (copy, accepted) in [("0101010$0101010", true), ("0101010$0100110", false)] {
        let word = automaton.alphabet().parse_word(&[&brackets, copy, &brackets].concat()).unwrap();
        let budget = Budget::default().with_steps(300_000);
        assert_eq!(automaton.try_accepts(&word, &budget), Ok(accepted));
    }
}

#[test]
fn an_automaton_too_large_to_analyse_still_decides_short_words() {
    // Eleven pebbles in any order, each of which bounds a later move.
    let moves = |n| {
        format!(
            "s{n} -> s{}: p{n} reads A; s{} -> s{}: q reads B in p{n}..;",
            n + 1,
            n + 11,
            n + 12
        )
    };
    let automaton = parsed(&format!(
        "alphabet L {{ A = 'a', B = 'b' }} automaton A: L {{ pebbles q {}; start s0; accept s22; {} }}",
        (0..11).map(|n| format!(", p{n}")).collect::<String>(),
        (0..11).map(moves).collect::<String>()
    ));
    for (text, accepted) in [("ab".repeat(11), true), ("aabb".to_owned(), false)] {
        assert_eq!(automaton.accepts(&automaton.alphabet().parse_word(&text).unwrap()), accepted);
    }
}
