//! `pia words`, `pia sample` and `pia violations`.

mod support;

use std::collections::HashSet;

use serde_json::Value;
use support::pia;

fn run(line: &str) -> (i32, String, String) {
    pia(&line.split(' ').collect::<Vec<_>>(), "")
}

fn output(line: &str) -> String {
    let (status, out, errors) = run(line);
    assert_eq!((status, errors.as_str()), (0, ""), "{line}");
    out
}

#[test]
fn words_are_listed_and_counted() {
    assert_eq!(output("words automata.pia DYCK --max-len 4"), "\n[]\n[[]]\n[][]\n");
    assert_eq!(
        output("words automata.pia DYCK --min-len 1 --max-len 3 --json"),
        "{\"letters\":[\"Open\",\"Close\"]}\n"
    );
    assert_eq!(
        output("words automata.pia DYCK --max-len 2 --count"),
        "length 0: 1\nlength 1: 0\nlength 2: 1\n"
    );
    assert_eq!(output("words automata.pia UNPLACED_BOUND --max-len 18446744073709551615"), "");
    assert_eq!(
        output("words automata.pia THIRD_LAST --min-len 131 --max-len 131 --count --json"),
        "{\"length\":131,\"count\":1361129467683753853853498429727072845824}\n"
    );
}

#[test]
fn words_has_models_near_misses_and_covers() {
    assert_eq!(
        output("words formulas.pia FILES --max-len 3 --models"),
        "\nOpen:1 Close:1\nOpen:1 Read:1 Close:1\n"
    );
    assert_eq!(
        output("words formulas.pia FILES --min-len 4 --max-len 4 --models --count"),
        "length 4: 7\n"
    );
    assert_eq!(output("words automata.pia DYCK --max-len 0 --near-misses"), "[\n]\n");
    assert_eq!(output("words automata.pia DYCK --cover"), "[]\n");
}

#[test]
fn both_constructions_give_the_same_words() {
    for construction in ["fast", "paper"] {
        let line = format!("words formulas.pia RUNNING --max-len 3 --construction {construction}");
        assert_eq!(output(&line), "\nab\naab\nabb\n");
    }
}

#[test]
fn samples_follow_the_seed() {
    let line = "sample formulas.pia FILES --len 12 --count 20 --json --seed";
    let first = output(&format!("{line} 1"));
    assert_eq!(first, output(&format!("{line} 1")));
    assert_ne!(first, output(&format!("{line} 2")));
    assert_eq!(first.lines().collect::<HashSet<_>>().len(), 20);
    for row in first.lines().map(|row| row.parse::<Value>().unwrap()) {
        assert_eq!(
            ["letters", "values"].map(|field| row[field].as_array().unwrap().len()),
            [12; 2]
        );
    }
    assert_eq!(output("sample formulas.pia FILES --len 1 --breaking closed"), "Open:1\n");
}

#[test]
fn a_length_without_words_is_a_no() {
    let none = "`DYCK` has no word of length 1000000000001\n";
    assert_eq!(
        run("sample automata.pia DYCK --len 1000000000001"),
        (1, String::new(), none.into())
    );
    assert_eq!(run("sample formulas.pia ENDLESS --len 50").0, 1);
}

#[test]
fn violations_have_a_row_for_each_rule() {
    let spec = "alphabet L { A, B } formula F: L {
        rule some_a: exists|x| A(x); rule no_b: forall|x| !B(x); rule fine: true; }";
    let text = pia(&["violations", "-", "F"], spec).1;
    assert!(text.starts_with("some_a: (the empty word)\nno_b: "), "{text}");
    assert!(text.ends_with("\nfine: (implied by the other rules)\n"), "{text}");
    let (status, json, _) = pia(&["violations", "-", "F", "--json"], spec);
    let rows: Vec<_> = json.lines().collect();
    assert_eq!((status, rows.len()), (0, 3));
    assert_eq!(rows[0], r#"{"rule":"some_a","letters":[],"values":[]}"#);
    assert_eq!(rows[2], r#"{"rule":"fine","letters":null}"#);
}

#[test]
fn giving_up_is_neither_yes_nor_no() {
    for line in [
        "words automata.pia DYCK --max-len 30 --budget 500",
        "words automata.pia DYCK --max-len 30 --count --budget 500",
        "sample formulas.pia FILES --len 10 --budget 10",
        "sample automata.pia DYCK --len 1000000000000",
        "violations formulas.pia FILES --json --budget 10",
    ] {
        let (status, out, errors) = run(line);
        assert!(
            status == 3 && errors.starts_with("gave up") && !out.contains("null"),
            "{line}: {errors}"
        );
    }
}

#[test]
fn bad_requests_name_their_cause() {
    for (line, cause) in [
        ("violations automata.pia DYCK", "only a formula has rules"),
        ("words automata.pia DYCK --max-len 2 --models", "only a formula has models"),
        ("words automata.pia DYCK --max-len 2 --min-len 3", "--min-len is greater"),
        ("words automata.pia DYCK", "--max-len"),
        (
            "sample formulas.pia FILES --len 2 --breaking shut",
            "no rule `shut`; its rules are: opened_first,",
        ),
    ] {
        let (status, _, errors) = run(line);
        assert!(status == 2 && errors.contains(cause), "{line}: {errors}");
    }
}

#[test]
fn long_words_are_counted_or_get_true_advice() {
    let source = r#"
        alphabet Bit { Zero = '0', One = '1' }
        automaton ANY: Bit = regex("[01]*");
        automaton TWICE: Bit = regex("[01]*|0[01]*");
        automaton BACKWARDS: Bit = reverse(ANY);
        formula FREE: Bit { rule any: forall|x| Zero(x) || One(x); }
        formula ENDS: Bit { rule ends: forall|x| Zero(x) ==> exists|y| One(y) && x < y; }
        automaton DYCK: Bit {
            pebbles p;
            start even;
            accept even;
            even -> odd: p reads Zero;
            odd -> even: p reads One in p..;
        }
    "#;
    let count = |name, len| {
        let line = format!("words - {name} --count --min-len {len} --max-len {len} --memory 8");
        pia(&line.split(' ').collect::<Vec<_>>(), source)
    };
    for (name, len) in
        [("ANY", 600), ("TWICE", 600), ("BACKWARDS", 600), ("FREE", 600), ("ENDS", 601)]
    {
        let (_, out, errors) = count(name, len);
        let digits = out.trim_end().rsplit(' ').next().unwrap();
        assert_eq!(digits.parse(), Ok(2f64.powi(600)), "{name}: {errors}");
        assert!(digits.ends_with("509523685376"), "{digits}");
    }
    let (status, _, errors) = count("DYCK", 600);
    assert!(status == 3 && errors.contains("at most 512") && !errors.contains("--memory"));
}
