//! `pia solve`, and what all commands share.

mod support;

use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use support::pia;

const FORMULAS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/formulas.pia");

fn solve(file: &str, name: &str, flags: &[&str], input: &str) -> (i32, Value) {
    let (status, out, _) = pia(&[&["solve", file, name, "--json"], flags].concat(), input);
    (status, serde_json::from_str(&out).unwrap_or_default())
}

#[test]
fn a_shortest_model_comes_with_its_values() {
    let model =
        json!({ "letters": ["Vote", "Elected", "Append", "Commit"], "values": [1, 1, 1, 1] });
    assert_eq!(solve(FORMULAS, "ELECTION", &["--shortest"], ""), (0, model));
    let one = json!({ "letters": ["A"], "values": [1] });
    assert_eq!(solve(FORMULAS, "NOT_EMPTY", &["--construction", "paper"], ""), (0, one));
}

#[test]
fn a_formula_with_only_infinite_models_has_a_core() {
    let core = json!({ "core": ["some", "later_b", "later_a"], "minimal": true });
    assert_eq!(solve(FORMULAS, "ENDLESS", &[], ""), (1, core));
}

#[test]
fn an_automaton_has_a_word_or_none() {
    let text = "alphabet L { A }
        automaton ONE: L { pebbles p; start s; accept t; s -> t: p reads A; }
        automaton NONE: L { pebbles p; start s; accept t; s -> t: p reads A in p..; }";
    assert_eq!(solve("-", "ONE", &[], text), (0, json!({ "letters": ["A"] })));
    assert_eq!(pia(&["solve", "-", "NONE"], text), (1, "NONE accepts no word\n".into(), "".into()));
}

#[test]
fn giving_up_is_no_answer() {
    for (flag, limit) in [("--budget", "20"), ("--memory", "0")] {
        let (status, out, errors) = pia(&["solve", FORMULAS, "ENDLESS", flag, limit], "");
        assert_eq!((status, out.as_str()), (3, ""));
        assert!(errors.contains("gave up") && errors.contains(flag), "{errors}");
    }
}

#[test]
fn there_are_completions_and_every_command_has_an_example() {
    assert!(pia(&["completions", "bash"], "").1.contains("--shortest"));
    for command in "check run solve words sample violations verify export explain".split(' ') {
        assert!(
            pia(&[command, "--help"], "").1.contains(&format!("  pia {command} ")),
            "{command}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pia"));
    command.args(["words", FORMULAS, "NO_RULES", "--max-len", "60"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
