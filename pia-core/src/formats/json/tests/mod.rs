mod keys;

use fastrand::Rng;
use serde_json::{Value, from_str, from_value, json, to_string, to_value};

use super::*;
use crate::api::logic::Pattern;
use crate::model::regular::Finite;
use crate::model::run::{Run, Step};
use crate::testing::samples::{doubling_formula, odd_automaton, odd_formula, odd_lifecycles};
use crate::testing::{alphabet, random_automaton, random_formula, random_lifecycles};
use crate::words::roles::Role;

#[test]
fn items_come_back_equal() {
    let mut rng = Rng::with_seed(1);
    for automaton in (0..300).map(|_| random_automaton(&mut rng, 3)).chain([odd_automaton()]) {
        let text = write_automaton("A", &automaton, &Budget::default()).unwrap();
        assert_eq!(from_str::<Automaton>(&to_string(&automaton).unwrap()).unwrap(), automaton);
        assert_eq!(read_item(&text), Ok((Some("A".into()), Item::Automaton(automaton))));
    }
    let mut awkward = vec![odd_formula(), doubling_formula(), odd_lifecycles()];
    awkward.extend((0..300).map(|_| random_lifecycles(&mut rng, 4, 3)));
    for formula in (0..300).map(|_| random_formula(&mut rng, 3, 3)).chain(awkward) {
        assert_eq!(from_str::<Formula>(&write_formula("F", &formula)).unwrap(), formula);
        assert_eq!(read_item(&to_string(&formula).unwrap()), Ok((None, Item::Formula(formula))));
    }
}

#[test]
fn runs_and_words_come_back_equal() {
    let run = Run::from(vec![Step::new(Some(1), None), Step::new(None, Some(0))]);
    assert_eq!(from_str::<Run>(&to_string(&run).unwrap()).unwrap(), run);

    let odd = odd_automaton().alphabet().clone();
    let word: Vec<_> = odd.letters().collect();
    for text in [write_word(&odd, &word), to_string(&Word(word.clone())).unwrap()] {
        assert_eq!(read_word(&odd, &text).as_ref(), Ok(&word));
    }
    let word = DataWord::new(word.into_iter().zip([3, 1, 2].into_iter().cycle()));
    for text in [write_data_word(&odd, &word), to_string(&word).unwrap()] {
        assert_eq!(read_data_word(&odd, &text).as_ref(), Ok(&word));
    }
}

fn automaton() -> Value {
    json!({
        "version": 1, "kind": "automaton",
        "alphabet": {"name": "L", "letters": ["A", "B"], "spellings": ["a", "b"]},
        "states": ["s", "t"], "pebbles": ["p"], "start": 0, "accepting": [1],
        "transitions": [{"from": 0, "to": 1, "move": {"pebble": 0, "letter": 1, "left": 0}}],
    })
}

fn formula() -> Value {
    json!({
        "version": 1, "kind": "formula",
        "alphabet": {"name": "L", "letters": ["A"], "spellings": ["a"]},
        "terms": [{"letter": [0, "x"]}, {"letter": [0, "x"]}, {"and": [1]}, {"exists": ["x", 2]}],
        "rules": [{"name": "some", "term": 3}],
    })
}

/// Checks that each change is refused with that message, both by [`read_item`] and by the trait.
fn assert_refused<T: DeserializeOwned>(document: &Value, changes: &[(&str, Value, &str)]) {
    assert!(read_item(&document.to_string()).is_ok());
    for (pointer, value, message) in changes {
        let mut changed = document.clone();
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match changed.pointer_mut(parent).unwrap() {
            Value::Array(list) => list[key.parse::<usize>().unwrap()] = value.clone(),
            object => object[key] = value.clone(),
        }
        let error = read_item(&changed.to_string()).unwrap_err().to_string();
        assert!(error.contains(message), "{pointer}: {error}");
        assert!(from_value::<T>(changed).is_err(), "{pointer}");
    }
}

#[test]
fn a_stored_automaton_is_checked_as_the_builder_checks() {
    let pebbles: Vec<_> = (0..5000).map(|i| format!("p{i}")).collect();
    assert_refused::<Automaton>(
        &automaton(),
        &[
            ("/version", json!(4), "unknown format version 4"),
            ("/kind", json!("run"), "expected an automaton or a formula, found a run"),
            ("/kind", json!("tree"), "unknown variant `tree`"),
            ("/start", json!(2), "the start state 2 does not exist"),
            ("/start", json!(-1), "invalid value: integer `-1`"),
            ("/accepting/0", json!(2), "the accepting state 2 does not exist"),
            ("/states/1", json!("s"), "the state name `s` is used twice"),
            ("/pebbles/0", json!(""), "a pebble name is empty"),
            ("/pebbles", json!(pebbles), "more than 4096 pebbles"),
            ("/alphabet/letters/1", json!("A"), "the letter name `A` is used twice"),
            ("/alphabet/spellings", json!(["a"]), "2 letters but 1 spellings"),
            ("/transitions/0/to", json!(2), "transition 0: state 2 does not exist"),
            ("/transitions/0/move/pebble", json!(1), "transition 0: pebble 1 does not exist"),
            ("/transitions/0/move/letter", json!(2), "transition 0: letter 2 does not exist"),
            ("/transitions/0/move/letter", json!(65536), "invalid value: integer `65536`"),
            ("/transitions/0/move/right", json!(0), "the pebble `p` is both bounds"),
            ("/transitions/0/move/rigth", json!(0), "unknown field `rigth`"),
        ],
    );
}

#[test]
fn a_stored_formula_is_checked_as_the_builder_checks() {
    let negations = (0..100_000).map(|term| json!({ "not": term }));
    let mut deep = formula();
    deep["terms"] = [json!({"constant": true})].into_iter().chain(negations).collect();
    assert_refused::<Formula>(&deep, &[("/rules/0/term", json!(100_000), "more than 512 deep")]);
    let twice = json!([{"name": "r", "term": 3}, {"name": "r", "term": 3}]);
    assert_refused::<Formula>(
        &formula(),
        &[
            ("/version", json!(0), "unknown format version 0"),
            ("/terms/2", json!({"not": 2}), "term 2: term 2 does not come before it"),
            ("/terms/1", json!({"letter": [1, "x"]}), "term 1: letter 1 does not exist"),
            ("/terms/1", json!({"letter": [0, "z"]}), "unknown variant `z`"),
            ("/terms/1", json!({"letter": [0, "y"]}), "rule `some`: the variable `y` is not bound"),
            ("/rules/0/term", json!(4), "rule `some`: term 4 does not exist"),
            ("/rules", twice, "the rule name `r` is used twice"),
        ],
    );
}

/// Each value is `(A B)*`, with the columns out of order and a state twice.
fn lifecycle() -> Value {
    json!({
        "version": 2, "kind": "formula",
        "alphabet": {"name": "L", "letters": ["A", "B", "C", "D"], "spellings": ["a", "b", "c", "d"]},
        "terms": [{"each_value": 0}], "rules": [{"name": "turns", "term": 0}],
        "roles": ["keyed", "keyed", "keyless", "resets"],
        "patterns": [{
            "columns": [[1], [0]], "start": 3, "accepting": [0, 3],
            "next": [[1, 2], [1, 1], [0, 1], [1, 2]],
        }],
    })
}

#[test]
fn a_stored_pattern_is_checked_and_made_canonical() {
    let formula: Formula = from_value(lifecycle()).unwrap();
    let canonical = json!([{
        "columns": [[0], [1]], "start": 0, "accepting": [0], "next": [[1, 2], [2, 0], [2, 2]],
    }]);
    assert_eq!(to_value(&formula).unwrap()["patterns"], canonical);
    let ring: Vec<_> = (0..5000).map(|state| [(state + 1) % 5000; 2]).collect();
    assert_refused::<Formula>(
        &lifecycle(),
        &[
            ("/roles", json!(["keyed"]), "4 letters but 1 roles"),
            ("/terms/0", json!({"each_value": 1}), "term 0: pattern 1 does not exist"),
            ("/patterns/0/columns/0", json!([]), "pattern 0: a column has no letter"),
            ("/patterns/0/columns/0", json!([0]), "letter 0 comes twice"),
            ("/patterns/0/columns/0", json!([2]), "both keyless and other letters"),
            ("/patterns/0/columns/0", json!([3]), "letter 3 resets"),
            ("/patterns/0/columns/0", json!([4]), "letter 4 does not exist"),
            ("/patterns/0/start", json!(4), "state 4 does not exist"),
            ("/patterns/0/next/1", json!([1]), "state 1 has 1 targets for 2 columns"),
            ("/patterns/0/next", json!(ring), "the pattern is too large"),
        ],
    );
}

#[test]
fn the_largest_pattern_comes_back() {
    let states = Pattern::MAX_STATES;
    let ring = Finite {
        named: vec![true, false],
        start: 0,
        accepting: (0..states).map(|state| state == 1).collect(),
        transitions: (0..states).map(|s| (s, Some(Letter(0)), (s + 1) % states)).collect(),
    };
    let mut f = Formula::builder(&alphabet(2));
    let each = f.each_value(&Pattern::of_matcher(&alphabet(2), ring.matcher().unwrap()));
    f.rule("each", each);
    let formula = f.build().unwrap();
    assert_eq!(formula.rules.shapes[0].matcher().unwrap().states().len(), states + 1);
    assert_eq!(from_str::<Formula>(&to_string(&formula).unwrap()).unwrap(), formula);
}

#[test]
fn without_field_names_the_version_says_how_many_fields_follow() {
    let fields =
        |version| json!([version, "formula", null, ["L", ["A"], ["a"]], [], [], ["keyless"], []]);
    let formula: Formula = from_value(fields(2)).unwrap();
    assert_eq!(formula.alphabet().role_of(&Letter(0)), Role::Keyless);
    assert!(from_value::<Formula>(fields(1)).is_err());
    assert!(
        from_value::<Formula>(json!([1, "formula", null, ["L", ["A"], ["a"]], [], []])).is_ok()
    );
}

#[test]
fn an_event_without_a_value_has_null() {
    let alphabet = from_value::<Formula>(lifecycle()).unwrap().alphabet().clone();
    let word = alphabet.parse_data_word("a:7 c a:5 d a:9").unwrap();
    let text = write_data_word(&alphabet, &word);
    assert!(text.contains(r#""version": 2"#) && text.contains("[2, null, 1, null, 1]"));
    assert_eq!(from_str::<DataWord>(&to_string(&word).unwrap()).unwrap(), word);
    let read = |values| read_data_word(&alphabet, &text.replace("2, null, 1, null, 1", values));
    assert_eq!(read("7, 6, 5, null, 9"), Ok(word));
    assert_eq!(read("7, 6, null, 0, 9").unwrap_err().to_string(), "values[2]: `A` needs a value");
}

#[test]
fn a_later_version_is_named_whatever_else_has_changed() {
    let error = read_item(r#"{"kind": "tree", "states": 5, "version": 7}"#).unwrap_err();
    assert!(error.to_string().starts_with("unknown format version 7 (this release reads 1 to 3)"));
}

#[test]
fn deep_or_cut_text_is_an_error() {
    let open = "[".repeat(100_000);
    let close = "]".repeat(100_000);
    let deep = |kind, field| format!(r#"{{"version":1,"kind":"{kind}","{field}":{open}{close}}}"#);
    assert!(read_item(&deep("formula", "terms")).is_err());
    assert!(read_word(&alphabet(1), &deep("word", "letters")).is_err());
    let text = formula().to_string();
    assert!((0..text.len()).all(|end| read_item(&text[..end]).is_err()));
    assert!(read_item(&format!("\u{feff}{text}")).is_ok());
}

#[test]
fn stored_words_are_checked_against_the_alphabet() {
    let ops = Alphabet::new("Op", ["Open", "Close"]).unwrap();
    let read = |letters: Value, values: Value| {
        let document =
            json!({"version": 1, "kind": "data_word", "letters": letters, "values": values});
        read_data_word(&ops, &document.to_string()).map_err(|error| error.to_string())
    };
    assert_eq!(
        read(json!(["Open", 1]), json!([70, -5])).ok(),
        ops.parse_data_word("Open:2 Close:1").ok()
    );
    assert_eq!(
        read(json!(["Open", "Clsoe"]), json!([1, 1])).unwrap_err(),
        "letters[1]: `Clsoe` is not a letter of `Op`; did you mean `Close`?"
    );
    assert_eq!(read(json!([2]), json!([1])).unwrap_err(), "letters[0]: 2 is not a letter of `Op`");
    assert_eq!(
        read(json!([0]), json!([])).unwrap_err(),
        "the data word has 1 letters but 0 values"
    );
    let data_word = to_value(DataWord::<Letter>::default()).unwrap().to_string();
    assert_eq!(
        read_word(&ops, &data_word).unwrap_err().to_string(),
        "expected a word, found a data word"
    );
    assert!(from_str::<Letter>("65535").is_err());
}
