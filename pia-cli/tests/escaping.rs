//! Users' text stays text in terminals and spreadsheets, and is read back as it was.

mod support;

use std::fs;
use std::path::Path;

use support::pia;

const RULES: &str = r#"
    alphabet L { A = "a\u{1b}[31m", B = "=1+1", C = "'=1+1", D = "\u{202e}d\u{9b}", E = " @e" }
    formula ALL: L { rule "r\u{1b}[2J\u{202e}": each value matches "A B C D E"; }
    formula NONE: L { rule "r\u{1b}[2J\u{202e}": forall|x| !A(x); }
"#;

/// Runs a command on the rules, which the argument `RULES` stands for.
fn run(test: &str, line: &str, input: &str) -> (i32, String) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("escaping-{test}.pia"));
    fs::write(&path, RULES).unwrap();
    let rules = |word| if word == "RULES" { path.to_str().unwrap() } else { word };
    let (status, out, errors) = pia(&line.split(' ').map(rules).collect::<Vec<_>>(), input);
    let marks = ['\u{1b}', '\u{9b}', '\u{202e}', '\r'];
    assert!(!out.contains(marks) && !errors.contains(marks), "{line}: {out:?} {errors:?}");
    (status, out)
}

#[test]
fn no_command_prints_an_active_character() {
    let log = "letter,value\nA,\u{202e}abc\nA,\u{202e}abc\n";
    for (line, status) in [
        ("check RULES", 0),
        ("violations RULES NONE", 0),
        ("words RULES ALL --max-len 5", 0),
        ("explain RULES NONE", 0),
        ("export RULES ALL --format rules", 0),
        ("export RULES ALL --format dot", 0),
        ("verify RULES ALL -", 1),
        ("verify RULES ALL - --grid --coverage", 1),
        ("monitor RULES ALL -", 1),
        ("run RULES ALL x", 2),
    ] {
        assert_eq!(run("commands", line, log).0, status, "{line}");
    }
}

#[test]
fn json_keeps_its_meaning() {
    let (_, out) = run("json", "violations RULES NONE --json", "");
    let row: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!(row["rule"], "r\u{1b}[2J\u{202e}");
}

#[test]
fn escaped_samples_are_read_back() {
    let (_, csv) = run("back", "sample RULES ALL --len 5 --format csv", "");
    assert!(csv.contains("\n\"''=1+1\",1\n\"'=1+1\",1\n") && csv.contains("\"' @e\""), "{csv}");
    assert_eq!(run("back", "verify RULES ALL -", &csv).0, 0);
    let (_, jsonl) = run("back", "sample RULES ALL --len 5 --format jsonl", "");
    assert_eq!(run("back", "verify RULES ALL -", &jsonl).0, 0);
    let (_, word) = run("back", "sample RULES ALL --len 5", "");
    assert_eq!(run("back", "run RULES ALL -", &word).0, 0);
}
