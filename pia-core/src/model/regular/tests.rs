//! Pattern text against a backtracking matcher.

use fastrand::Rng;

use crate::api::logic::Pattern;
use crate::testing::words;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

const NAMES: [&str; 5] = ["A", "'b \\'c'", "C", "K", "R"];

fn alphabet() -> Alphabet {
    let alphabet = Alphabet::new("L", ["A", "b 'c", "C", "K", "R"]).unwrap();
    alphabet.with_role([Letter(3)], Role::Keyless).with_role([Letter(4)], Role::Reset)
}

enum Tree {
    /// The letters, and whether the others are meant.
    OneOf(Vec<u16>, bool),
    Then(Box<[Tree; 2]>),
    Or(Box<[Tree; 2]>),
    Repeat(Box<Tree>, usize, Option<usize>),
}

/// Marks the letters that it names.
fn random(rng: &mut Rng, depth: usize, named: &mut [bool; 5]) -> (String, Tree) {
    if depth == 0 {
        let letters: Vec<u16> = (0..rng.usize(..8).div_ceil(5)).map(|_| rng.u16(..3)).collect();
        let is_negated = letters.is_empty() || rng.u8(..8) == 0;
        (0..3).for_each(|l| named[usize::from(l)] |= is_negated || letters.contains(&l));
        let names = Vec::from_iter(letters.iter().map(|&l| NAMES[usize::from(l)])).join(" ");
        let text = match (letters.len(), is_negated) {
            (0, _) => ".".to_owned(),
            (1, false) => names,
            (_, false) => format!("[{names}]"),
            (_, true) => format!("[^{names}]"),
        };
        return (text, Tree::OneOf(letters, is_negated));
    }
    let (text, tree) = random(rng, depth - 1, named);
    let least = rng.usize(..3);
    let (suffix, least, most) = match rng.u8(..12) {
        0 => ("*".to_owned(), 0, None),
        1 => ("+".to_owned(), 1, None),
        2 => ("?".to_owned(), 0, Some(1)),
        3 => (format!("{{{least}}}"), least, Some(least)),
        4 => (format!("{{{least},}}"), least, None),
        5 => (format!("{{{least},2}}"), least, Some(2)),
        kind => {
            let other_depth = rng.usize(..depth);
            let (other_text, other) = random(rng, other_depth, named);
            return match kind < 8 {
                true => (format!("({text}|{other_text})"), Tree::Or(Box::new([tree, other]))),
                false => (format!("{text}\n {other_text}"), Tree::Then(Box::new([tree, other]))),
            };
        }
    };
    (format!("({text}){suffix}"), Tree::Repeat(Box::new(tree), least, most))
}

type Rest<'a> = &'a dyn Fn(&[Letter]) -> bool;

/// Whether the tree matches a start of the word whose remainder `rest` takes.
fn matches(tree: &Tree, word: &[Letter], rest: Rest) -> bool {
    match tree {
        Tree::OneOf(letters, is_negated) => (word.split_first())
            .is_some_and(|(first, word)| letters.contains(&first.0) != *is_negated && rest(word)),
        Tree::Then(parts) => matches(&parts[0], word, &|word| matches(&parts[1], word, rest)),
        Tree::Or(parts) => parts.iter().any(|part| matches(part, word, rest)),
        Tree::Repeat(part, least, most) => repeats(part, *least, *most, word, rest),
    }
}

fn repeats(part: &Tree, least: usize, most: Option<usize>, word: &[Letter], rest: Rest) -> bool {
    let again = |shorter: &[Letter]| {
        (least > 0 || shorter.len() < word.len())
            && repeats(part, least.saturating_sub(1), most.map(|most| most - 1), shorter, rest)
    };
    least == 0 && rest(word) || most != Some(0) && matches(part, word, &again)
}

#[test]
fn a_pattern_matches_what_backtracking_matches_and_its_text_parses_back() {
    let mut rng = Rng::with_seed(1);
    let alphabet = alphabet();
    let words = words(4, 4);
    let mut verdicts = [0; 2];
    for round in 0..200 {
        let mut named = [false; 5];
        let (text, tree) = random(&mut rng, round % 5, &mut named);
        let pattern = Pattern::new(&alphabet, &text).unwrap();
        assert!(
            pattern.matcher.named().eq(alphabet.letters().filter(|l| named[l.index()])),
            "{text}"
        );
        for word in &words {
            let seen: Vec<_> = word.iter().copied().filter(|l| named[l.index()]).collect();
            let expected = matches(&tree, &seen, &|rest| rest.is_empty());
            assert_eq!(pattern.matches(word), expected, "{text} on {word:?}");
            verdicts[usize::from(expected)] += 1;
        }
        assert_eq!(Pattern::new(&alphabet, pattern.matcher.text.as_ref().unwrap()), Ok(pattern));
    }
    assert!(verdicts.iter().all(|&count| count > 5000), "{verdicts:?}");
}

#[test]
fn a_wildcard_beside_a_keyless_letter_names_only_those() {
    assert!(Pattern::new(&alphabet(), ". K").unwrap().matcher.named().eq([Letter(3)]));
}

#[test]
fn a_mistake_has_its_position() {
    for (text, position, cause) in [
        ("A (C", 2, "this `(` is never closed"),
        ("'b \\'c' c", 8, "`c` is not a letter of `L`; did you mean `C`?"),
        ("[A | C]", 3, "white space separates letters, also in `[…]`"),
        ("A{99999999}", 0, "it may have 50000 states"),
        ("A{5000}", 0, "steps to build"),
        (".* A .{20}", 0, "steps to build"),
    ] {
        let error = Pattern::new(&alphabet(), text).unwrap_err();
        assert!(error.position() == position && error.to_string().ends_with(cause), "{error}");
    }
}

#[test]
fn any_text_gives_a_pattern_that_parses_back_or_an_error_inside_it() {
    let mut rng = Rng::with_seed(2);
    let characters = Vec::from_iter(r"AACK2|*+?(){}[].,^''\ é".chars());
    let alphabet = alphabet();
    for _ in 0..10_000 {
        let text: String = (0..rng.usize(..7)).filter_map(|_| rng.choice(&characters)).collect();
        match Pattern::new(&alphabet, &text) {
            Ok(pattern) => {
                let again = Pattern::new(&alphabet, pattern.matcher.text.as_ref().unwrap());
                assert_eq!(again, Ok(pattern), "{text}");
            }
            Err(error) => assert!(error.position() < text.chars().count(), "{text}"),
        }
    }
}
