//! `pia verify`.

mod support;

use serde_json::{Value, json};
use support::pia;

const BROKEN: &str = "letter,value\nOpen,9\nRead,10\nClose,9\n\nRead,9\n";

fn verify(formula: &str, flags: &[&str], log: &str) -> (i32, String, String) {
    pia(&[&["verify", "formulas.pia", formula, "-"], flags].concat(), log)
}

#[test]
fn a_report_names_rules_lines_and_the_order() {
    let report = "\
4 events, with values compared as integers
rule `opened_first` is broken by 1 event
  line 3 (Read 10) has no earlier Open with the same value
rule `close_is_last` is broken by 1 event
  line 4 (Close 9) clashes with line 6 (Read 9)
2 of 4 rules are broken
";
    assert_eq!(verify("FILES", &[], BROKEN), (1, report.into(), String::new()));
    let (status, out, _) = verify("RENAMED", &[], "letter\na\nB\nc\n");
    assert_eq!((status, &*out), (0, "3 events; the formula ignores values\nthe rule holds\n"));
}

#[test]
fn json_has_a_row_for_each_rule() {
    let (status, out, _) = verify("FILES", &["--json"], BROKEN);
    let rows: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(status, 1);
    assert!(rows.iter().map(|row| row["offenders"].as_u64().unwrap()).eq([1, 0, 0, 1]));
    let example = json!({"position": 2, "line": 4, "clashes": [6], "lacks": [], "mismatch": null, "unfinished": null});
    let row = json!({"rule": "close_is_last", "holds": false, "offenders": 1, "offending_values": 1, "examples": [example], "lacks": [], "order": "integer"});
    assert_eq!(rows[3], row);
}

#[test]
fn flags_name_columns_and_settle_unknown_letters_and_the_order() {
    let log = "{\"op\":\"Push\",\"n\":9}\n{\"op\":\"Peek\",\"n\":9}\n{\"op\":\"Push\",\"n\":10}\n";
    let with = |flags: &[&str]| {
        verify("FIFO", &[&["--letter", "op", "--value", "n"], flags].concat(), log)
    };
    let (status, _, error) = with(&[]);
    assert_eq!(status, 2);
    assert!(
        error.starts_with("error: <stdin>: line 2: `Peek` is not a letter of `QueueOp`"),
        "{error}"
    );
    assert!(error.contains("--skip-unknown"));
    let (status, _, note) = with(&["--skip-unknown"]);
    assert_eq!(
        (status, &*note),
        (0, "note: skipped 1 row with an unknown letter, first `Peek` on line 2\n")
    );
    assert_eq!([with(&["--unknown-as", "Pop"]).0, with(&["--unknown-as", "Push"]).0], [0, 1]);
    let (status, out, _) = with(&["--skip-unknown", "--order", "text"]);
    assert_eq!((status, out.lines().next()), (1, Some("2 events, with values compared as text")));
}

#[test]
fn the_grid_of_a_long_log_shows_the_offender_and_its_clash() {
    let pushes: String = (2..50).map(|ticket| format!("Push,{ticket}\n")).collect();
    let log = format!("letter,value\n{pushes}Pop,2\nPop,77\n");
    let svg = format!("{}/verify-grid.svg", env!("CARGO_TARGET_TMPDIR"));
    let (status, out, note) = verify("FIFO", &["--grid", "--window", "3", "--svg", &svg], &log);
    assert_eq!((status, &*note), (1, "note: the grid has 3 of 50 events; see --window\n"));
    assert_eq!(out.matches(">Pop<").count(), 1, "{out}");
    assert!(
        out.lines().any(|line| line.split_whitespace().eq(["line", "49", "50", "51"])),
        "{out}"
    );
    assert!(std::fs::read_to_string(svg).unwrap().contains("pushed_first is broken at line 51"));
    let log = "letter,value\nElected,5\nVote,1\nVote,1\nVote,1\nVote,1\nCommit,1\nVote,1\n";
    let (_, out, _) = verify("ELECTION", &["--grid"], log);
    assert!(out.contains("fenced is broken at line 7"), "{out}");
}

#[test]
fn bad_usage_and_budgets_have_their_own_status() {
    assert_eq!(pia(&["verify", "automata.pia", "DYCK", "-"], BROKEN).0, 2);
    assert_eq!(pia(&["verify", "formulas.pia", "FILES", "missing.csv"], "").0, 2);
    assert_eq!(pia(&["verify", "-", "FILES", "-"], "").0, 2);
    assert_eq!(verify("FILES", &["--encoding", "klingon"], BROKEN).0, 2);
    assert_eq!(verify("FILES", &["--budget", "1"], BROKEN).0, 3);
    assert_eq!(verify("FILES", &["--memory", "0"], BROKEN).0, 3);
}
