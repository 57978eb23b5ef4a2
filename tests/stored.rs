//! Files that an earlier release wrote must open in every later one. Never change the files in
//! `stored/`: for another format version, add more.

use pebble_intervals::automaton::Run;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Alphabet, Automaton, Budget, DataWord, Formula, json};
use serde::Deserialize;

const AUTOMATON: &str = include_str!("stored/automaton.json");
const FORMULA: &str = include_str!("stored/formula.json");
const WORD: &str = include_str!("stored/word.json");
const DATA_WORD: &str = include_str!("stored/data_word.json");

#[test]
fn stored_items_equal_their_source() {
    let spec = Spec::parse(include_str!("stored/items.pia")).unwrap();
    for (text, name) in [(AUTOMATON, "ONE_FILE"), (FORMULA, "FILES")] {
        let expected = (Some(name.to_owned()), spec.item(name).unwrap().clone());
        assert_eq!(json::read_item(text), Ok(expected));
    }
}

#[test]
fn items_of_version_2_equal_their_source() {
    let spec = Spec::parse(include_str!("stored/items-2.pia")).unwrap();
    for (text, name) in [
        (include_str!("stored/automaton-2.json"), "COUNTED"),
        (include_str!("stored/formula-2.json"), "SLAB"),
    ] {
        let expected = (Some(name.to_owned()), spec.item(name).unwrap().clone());
        assert_eq!(json::read_item(text), Ok(expected));
    }
    let slab = spec.formula("SLAB").unwrap();
    let word = json::read_data_word(slab.alphabet(), include_str!("stored/data_word-2.json"));
    let word = word.unwrap();
    let text = "Insert:2 Len Insert:1 Remove:2 Clear Insert:1";
    assert_eq!(slab.alphabet().format_data_word(&word), text);
    assert!(slab.holds(&word) && !slab.holds(&word[1..]));
}

#[test]
fn items_of_version_3_equal_their_source() {
    let spec = Spec::parse(include_str!("stored/items-3.pia")).unwrap();
    for (text, name) in [
        (include_str!("stored/automaton-3.json"), "TICKS"),
        (include_str!("stored/formula-3.json"), "LOCKS"),
    ] {
        let expected = (Some(name.to_owned()), spec.item(name).unwrap().clone());
        assert_eq!(json::read_item(text), Ok(expected));
    }
    let locks = spec.formula("LOCKS").unwrap();
    let word = json::read_data_word(locks.alphabet(), include_str!("stored/data_word-3.json"));
    let word = word.unwrap();
    assert_eq!(locks.alphabet().format_trace(&word), "Lock(2, 1) Tick Wake(2, 1) Unlock(2, 1)");
    assert!(locks.holds_for(word.keyed_events()) && !locks.holds_for(word.keyed_events().skip(1)));
}

#[test]
fn what_version_2_can_hold_is_written_as_it_was() {
    let stored = include_str!("stored/formula-2.json").replace("\r\n", "\n");
    let formula: Formula = serde_json::from_str(&stored).unwrap();
    assert_eq!(json::write_formula("SLAB", &formula), stored);
}

#[test]
fn what_version_1_can_hold_is_written_as_it_was() {
    let automaton: Automaton = serde_json::from_str(AUTOMATON).unwrap();
    let formula: Formula = serde_json::from_str(FORMULA).unwrap();
    let word = json::read_data_word(formula.alphabet(), DATA_WORD).unwrap();
    for (written, stored) in [
        (json::write_automaton("ONE_FILE", &automaton, &Budget::default()).unwrap(), AUTOMATON),
        (json::write_formula("FILES", &formula), FORMULA),
        (json::write_data_word(formula.alphabet(), &word), DATA_WORD),
    ] {
        assert_eq!(written, stored.replace("\r\n", "\n"));
    }
}

#[test]
fn the_stored_run_accepts_the_stored_word() {
    let automaton: Automaton = serde_json::from_str(AUTOMATON).unwrap();
    let run: Run = serde_json::from_str(include_str!("stored/run.json")).unwrap();
    let word = json::read_word(automaton.alphabet(), WORD).unwrap();
    assert_eq!(word, automaton.alphabet().parse_word("Open Read Close").unwrap());
    assert_eq!(automaton.check_run(&word, &run, &Budget::default()), Ok(Ok(())));
}

#[test]
fn the_stored_data_word_is_a_model_of_the_stored_formula() {
    let formula: Formula = serde_json::from_str(FORMULA).unwrap();
    let word = json::read_data_word(formula.alphabet(), DATA_WORD).unwrap();
    assert_eq!(word, formula.alphabet().parse_data_word("Open:1 Open:2 Read:1 Close:2").unwrap());
    assert!(formula.holds(&word) && !formula.holds(&word[1..]));
}

#[test]
fn stored_words_load_into_an_enum() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum FileOp {
        Open,
        Read,
        Close,
    }
    use FileOp::{Close, Open, Read};
    assert_eq!(serde_json::from_str(WORD).ok(), Some(json::Word(vec![Open, Read, Close])));
    let expected = DataWord::new([(Open, 1), (Open, 2), (Read, 1), (Close, 2)]);
    assert_eq!(serde_json::from_str(DATA_WORD).ok(), Some(expected));
}

#[test]
fn a_loaded_item_takes_only_an_alphabet_with_its_letters() {
    let formula: Formula = serde_json::from_str(FORMULA).unwrap();
    let over = |letters: &[&str]| {
        formula.with_alphabet(&Alphabet::new("Op", letters.iter().copied()).unwrap())
    };
    assert_eq!(over(&["Open", "Read", "Close"]).unwrap().alphabet().name(), "Op");
    assert_eq!(over(&["Open", "Close", "Read"]), None);
    assert_eq!(over(&["Open", "Read"]), None);
}

#[test]
fn the_manual_shows_what_is_written() {
    let page = include_str!("../docs/formats.md").replace("\r\n", "\n");
    let automata = Spec::parse(include_str!("cases/automata.pia")).unwrap();
    let dyck =
        json::write_automaton("DYCK", automata.automaton("DYCK").unwrap(), &Budget::default());
    let formulas = Spec::parse(include_str!("cases/formulas.pia")).unwrap();
    let not_empty = json::write_formula("NOT_EMPTY", formulas.formula("NOT_EMPTY").unwrap());
    assert!(page.contains(&dyck.unwrap()) && page.contains(&not_empty));
}
