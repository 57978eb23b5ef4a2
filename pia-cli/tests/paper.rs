//! `pia explain` and `--construction paper`.

mod support;

use serde_json::{Value, json};
use support::pia;

const WORD: &str = "a:2 a:1 a:4 b:5 a:3 b:5";

/// Explains a formula of the cases, with a budget that makes the sizes quick to count.
fn explain(arguments: &[&str]) -> (i32, String, String) {
    pia(&[&["explain", "formulas.pia", "--budget", "1000000"], arguments].concat(), "")
}

fn rows(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_manual_shows_what_explain_prints() {
    let (status, output, _) =
        pia(&["explain", "formulas.pia", "RUNNING", WORD, "--budget", "3000000"], "");
    assert_eq!(status, 0);
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/paper.md")).unwrap();
    let shown = manual.split("```text").nth(1).unwrap().split("```").next().unwrap();
    for line in shown.lines().filter(|line| *line != "…") {
        assert!(
            line.is_empty() || output.lines().any(|printed| printed == line),
            "{line}\n{output}"
        );
    }
}

#[test]
fn json_has_the_normal_form_the_sizes_and_each_layer() {
    let (status, output, _) = explain(&["RUNNING", WORD, "--json", "--max-len", "2"]);
    let rows = rows(&output);
    assert_eq!((status, rows.len()), (0, 2 + 3 + 5 + 1));
    assert_eq!(rows[0]["predicates"], 0);
    assert_eq!(
        rows[1]["extended_alphabet"][0],
        json!({"name": "A", "for": "A", "needs": [[1, 3]]})
    );
    assert_eq!([&rows[3]["pebbles"], &rows[3]["pebbles_in_use"]], [29, 2]);
    assert_eq!(rows[4]["states"], Value::Null);
    assert_eq!(rows[8]["task_word"], json!(["{P3}:2", "{P3}:1", "{P1}:4", "{P3}:3"]));
    assert_eq!(rows[9]["extremal_positions"], json!([1, 3, 4, 5, 6]));
    assert_eq!(rows[10]["model"], true);
}

#[test]
fn a_word_that_is_no_model_gets_its_cause() {
    for (name, word, cause) in [
        ("RUNNING", "a:1 b:2 b:3", "the universal part forbids positions 2 and 3 together"),
        ("RUNNING", "a:1 b:2 a:1", "not a model: position 3 is left with a promised task"),
        ("OWN_SPOILER", "b:2 a:1", "not a model: the string of layer 1 is not perfect"),
        ("OWN_SPOILER", "b:2 a:1", "the universal part forbids position 2\n"),
        ("NOT_EMPTY", "", "not a model: the empty-word clause excludes it"),
        ("ONLY_EMPTY", "", "is a model"),
    ] {
        let (status, output, _) = explain(&[name, word]);
        assert!(status == 0 && output.contains(cause), "{output}");
    }
    let file = "alphabet L { A, B } formula F: L { rule r: forall|x| exists|y| B(x); }";
    let (_, output, _) = pia(&["explain", "-", "F", "B:1 A:1", "--budget", "100000"], file);
    assert!(output.contains("the letter at position 2 has no witness type set"), "{output}");
}

#[test]
fn long_lists_are_cut_unless_all_is_asked_for() {
    let cut = |arguments: &[&str]| explain(arguments).1.contains("more; --all shows them");
    assert!(cut(&["RENAMED"]) && !cut(&["RENAMED", "--all"]));
}

#[test]
fn bad_input_is_refused_before_anything_is_printed() {
    let long = "a:1 ".repeat(1001);
    for (arguments, cause) in [
        (["formulas.pia", "RUNNING", "a:1 c:2"], "in the data word, letter 2"),
        (["formulas.pia", "RUNNING", &long], "at most 1000"),
        (["automata.pia", "DYCK", ""], "`DYCK` is an automaton"),
    ] {
        let (status, output, error) = pia(&[&["explain"], &arguments[..]].concat(), "");
        assert!(status == 2 && output.is_empty() && error.contains(cause), "{error}");
    }
}

#[test]
fn the_scott_form_is_shown_even_if_the_next_step_gives_up() {
    let (status, output, error) =
        pia(&["explain", "formulas.pia", "RENAMED", "--budget", "1000"], "");
    assert!(status == 3 && error.contains("--budget"), "{error}");
    assert!(output.contains("P2(x) stands for"), "{output}");
}

#[test]
fn both_constructions_give_the_same_answers() {
    for command in [
        &["run", "formulas.pia", "ALTERNATING", "abab"][..],
        &["run", "formulas.pia", "ALTERNATING", "abba"],
        &["words", "formulas.pia", "ALTERNATING", "--max-len", "4"],
        &["solve", "formulas.pia", "SUCCESSOR_IS_STRICT"],
    ] {
        let with = |construction| {
            let (status, output, _) =
                pia(&[command, &["--json", "--construction", construction]].concat(), "");
            let answers = |row: &Value| ["accepted", "letters", "core"].map(|key| row[key].clone());
            (status, rows(&output).iter().map(answers).collect::<Vec<_>>())
        };
        let fast = with("fast");
        assert!(fast.0 < 2 && !fast.1.is_empty());
        assert_eq!(with("paper"), fast, "{command:?}");
    }
}
