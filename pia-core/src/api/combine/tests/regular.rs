//! Regular expressions and finite automata.

use super::*;

const ATOMS: [(&str, &[&[u16]]); 7] = [
    ("a", &[&[0]]),
    ("b", &[&[1]]),
    ("'B'", &[&[1]]),
    (".", &[&[0], &[1]]),
    ("[^b]", &[&[0]]),
    ("[a-b]", &[&[0], &[1]]),
    ("()", &[&[]]),
];

/// An expression that a repetition can follow, and its words.
fn expression(rng: &mut Rng, depth: usize) -> (String, Words) {
    if depth == 0 {
        let (text, words) = ATOMS[rng.usize(..ATOMS.len())];
        return (
            text.into(),
            words.iter().map(|w| w.iter().copied().map(Letter).collect()).collect(),
        );
    }
    let (text, words) = expression(rng, depth - 1);
    let power =
        |count| (0..count).fold(Words::from([vec![]]), |all, _| joined(&all, &words, false));
    let least = rng.usize(..3);
    let more = rng.usize(..3);
    let other_depth = rng.usize(..depth);
    let (other_text, other) = expression(rng, other_depth);
    let counted = |least, most| (least..=most).flat_map(power).collect();
    match rng.u8(..12) {
        0..2 => (format!("({text}|{other_text})"), &words | &other),
        2..6 => (format!("({text} {other_text})"), joined(&words, &other, false)),
        6 => (format!("{text}*"), counted(0, MAX_LEN)),
        7 => (format!("{text}+"), counted(1, MAX_LEN)),
        8 => (format!("({text})?"), counted(0, 1)),
        9 => (format!("{text}{{{least}}}"), power(least)),
        10 => (format!("{text}{{{least},}}"), counted(least, MAX_LEN)),
        _ => (format!("{text}{{{least}, {}}}", least + more), counted(least, least + more)),
    }
}

#[test]
fn regular_expressions_give_unidirectional_automata_for_their_words() {
    let mut rng = Rng::with_seed(1);
    for round in 0..200 {
        let (text, expected) = expression(&mut rng, 1 + round % 4);
        let automaton = regex(&testing::alphabet(2), &text, &Budget::default()).unwrap();
        assert_eq!(language(&automaton), expected, "{text}");
        assert!(Nfa::from_unidirectional(&automaton).is_some(), "{text}");
    }
}

#[test]
fn letters_are_written_as_in_words_or_escaped() {
    let words = |spellings: &[&str], pattern| {
        let named = spellings.iter().enumerate().map(|(i, &spelling)| (format!("L{i}"), spelling));
        let alphabet = Alphabet::with_spellings("L", named).unwrap();
        let automaton = regex(&alphabet, pattern, &Budget::default()).unwrap();
        let text = |word: &Vec<Letter>| word.iter().map(|l| l.index().to_string()).collect();
        testing::language(&automaton, 3).iter().map(text).collect::<Vec<String>>()
    };
    assert_eq!(words(&["[", "]"], r"\[ \]? | ']'"), ["0", "1", "01"]);
    assert_eq!(words(&["+", "-", "é"], r"[+-]é|[-]"), ["1", "02", "12"]);
    assert_eq!(words(&[" ", "'", "\\"], r"\' \\"), ["102"]);
    let mixed = ["7", "é", "_", " ", "-", "\t"];
    assert_eq!(words(&mixed, r"\d|\s\d"), ["0", "30", "50"]);
    assert_eq!(words(&mixed, r"\w"), ["0", "1", "2"]);
    assert_eq!(words(&mixed, r"[^\w\s]|[\d-é]"), ["0", "1", "4"]);
    assert_eq!(words(&["1", "12", "go"], r"go \d \s*"), ["20"]);
    assert_eq!(words(&["c", "a", "z", "b"], "[a-c]"), ["0", "1", "3"]);
    assert_eq!(
        words(&["go", "ER Triage", "check-in"], "go 'ER Triage'?|[L1 check-in]|"),
        ["", "0", "1", "2", "01"]
    );
}

#[test]
fn a_malformed_expression_is_an_error_at_its_place() {
    let alphabet = Alphabet::new("Op", ["Open", "Close"]).unwrap();
    for (pattern, expected) in [
        ("Open (Close", "character 6 of the regular expression: this `(` is never closed"),
        ("Open)", "5 of the regular expression: this `)` closes nothing"),
        ("Open|*", "6 of the regular expression: there is nothing to repeat"),
        ("Open Clsoe", "`Clsoe` is not a letter of `Op`; did you mean `Close`?"),
        ("Open $", "without anchors"),
        ("Open+?", "6 of the regular expression: a `?` after a repetition is ambiguous"),
        ("Open{2} ?", "9 of the regular expression: a `?` after"),
        ("[Open", "never closed"),
        ("[]", "lists no letter"),
        ("'Open", "this quote is never closed"),
        ("Open{2,1}", "the second count is below the first"),
        ("Open{,1}", "expected `{n}`"),
        (r"\b", "must stand before punctuation"),
        ("Open{99999999999999999999999}", "the limit of 50000 states"),
        ("Open{1000}{1000}", "the limit of 50000 states"),
        (&"(".repeat(100_000), "the limit of 50000 states"),
    ] {
        let message = regex(&alphabet, pattern, &Budget::default()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn any_text_gives_an_automaton_or_an_error_inside_it() {
    let mut rng = Rng::with_seed(2);
    let characters = Vec::from_iter(r"ab2|*+?(){}[].,^-'\ é".chars());
    let alphabets = [testing::alphabet(2), Alphabet::new("L", ["a", "bb"]).unwrap()];
    for round in 0..10_000 {
        let text: String = (0..rng.usize(..7)).filter_map(|_| rng.choice(&characters)).collect();
        match regex(&alphabets[round % 2], &text, &Budget::default()) {
            Ok(automaton) => assert_eq!(automaton.definition().unwrap().check(2), Ok(())),
            Err(CombineError::Pattern { position, .. }) => assert!(position < text.chars().count()),
            Err(other) => panic!("{text}: {other}"),
        }
    }
}

fn finite_language(nfa: &Nfa) -> Words {
    let mut seen = BTreeSet::from([(nfa.start(), Vec::new())]);
    let mut todo = Vec::from_iter(seen.clone());
    while let Some((state, word)) = todo.pop() {
        for (_, letter, to) in nfa.transitions().filter(|transition| transition.0 == state) {
            let next = (to, word.iter().copied().chain(letter).collect::<Vec<_>>());
            if next.1.len() <= MAX_LEN && seen.insert(next.clone()) {
                todo.push(next);
            }
        }
    }
    seen.into_iter()
        .filter(|end| nfa.accepting().any(|state| state == end.0))
        .map(|end| end.1)
        .collect()
}

#[test]
fn finite_automata_become_unidirectional_or_jumping() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let transitions: Vec<_> = (0..rng.usize(..8))
            .map(|_| {
                (rng.usize(..4), (rng.u8(..5) > 0).then(|| Letter(rng.u16(..2))), rng.usize(..4))
            })
            .collect();
        let entered = transitions.iter().any(|transition| transition.2 == 1);
        let nfa = Nfa::new(&testing::alphabet(2), 4, 1, [rng.usize(..4)], transitions).unwrap();
        let expected = finite_language(&nfa);
        let automaton = nfa.unidirectional();
        assert_eq!(language(&automaton), expected, "{nfa:?}");
        let back = Nfa::from_unidirectional(&automaton).unwrap();
        assert_eq!(
            (finite_language(&back), back.states()),
            (expected.clone(), 4 + usize::from(entered))
        );
        let counts = |word: &Vec<Letter>| (word.len(), word.iter().filter(|l| l.0 == 0).count());
        let mut permuted = testing::words(2, MAX_LEN);
        permuted.retain(|word| expected.iter().any(|other| counts(other) == counts(word)));
        assert_eq!(language(&nfa.jumping()), Words::from_iter(permuted));
    }
    let fault =
        Nfa::new(&testing::alphabet(2), 2, 0, [1], [(0, None, 1), (1, None, 2)]).unwrap_err();
    assert_eq!(fault.to_string(), "transition 1: state 2 does not exist");
}

#[test]
fn whatever_is_taken_for_unidirectional_keeps_its_language() {
    let mut rng = Rng::with_seed(4);
    let mut converted = 0;
    for _ in 0..20_000 {
        let automaton = testing::random_automaton(&mut rng, 2);
        if let Some(nfa) = Nfa::from_unidirectional(&automaton) {
            assert_eq!(finite_language(&nfa), language(&automaton), "{automaton:?}");
            converted += 1;
        }
    }
    assert!(converted > 50, "{converted}");
}
