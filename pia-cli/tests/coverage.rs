//! `pia words --cover --models` and `pia verify --coverage`.

mod support;

use std::fs;
use std::path::Path;

use support::pia;

const LINK: &str = r#"
    alphabet Op { Connect, Auth, Close, Fail }
    machine SESSION: Op {
        start idle;
        accept done;
        idle -> open: Connect;
        open -> ready: Auth;
        open -> done: Close;
        ready -> done: Close | Fail;
    }
    formula LINK: Op {
        rule session: each value matches SESSION;
        rule text: forall|c| Close(c) ==> c.history matches "Connect Auth? Close";
        rule calm: forall|x| !Fail(x);
        rule apart: forall|a, c| !(Auth(a) && Close(c) && c < a);
    }
"#;

fn verify(name: &str, flags: &[&str]) -> (i32, String, String) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, "letter,value\nConnect,1\nAuth,1\n").unwrap();
    pia(&[&["verify", "-", "LINK", path.to_str().unwrap(), "--coverage"], flags].concat(), LINK)
}

#[test]
fn a_report_names_states_histories_and_untested_rules() {
    let (status, out, _) = verify("coverage.csv", &[]);
    let expected = "\
rule `session` misses 2 goals
  in state open: Close
  in state ready: Close
rule `text` was never put to the test
  premise: exists|x| Close(x)
  after Connect: Close
  after Connect, Auth: Close
rule `apart` misses 2 goals
  premise: exists|x| exists|y| Auth(x) && Close(y)
  premise: exists|x| exists|y| Close(y) && y < x
met 6 of 13 goals, without 1 that no model can meet
";
    assert_eq!((status, out.split_once("\n\n").unwrap().1), (1, expected));
}

#[test]
fn json_has_each_rules_goals() {
    let (_, out, _) = verify("coverage-json.csv", &["--json"]);
    let rows: Vec<serde_json::Value> = out.lines().map(|row| row.parse().unwrap()).collect();
    let summary =
        rows.iter().map(|row| (row["tested"] == true, row["missing"].as_array().unwrap().len()));
    assert_eq!(summary.collect::<Vec<_>>(), [(true, 2), (false, 3), (true, 0), (true, 2)]);
}

#[test]
fn covering_models_tell_impossible_goals_from_undecided_ones() {
    let line = ["words", "-", "LINK", "--cover", "--models", "--budget", "10"];
    let (status, out, errors) = pia(&line[..5], LINK);
    assert_eq!(errors, "note: no model meets `session`, in state ready: Fail\n");
    assert!(status == 0 && out.contains("Connect:1 Auth:1 Close:1\n"), "{out}");
    let (status, _, errors) = pia(&line, LINK);
    assert!(status == 3 && errors.contains("gave up on") && !errors.contains("no model"));
    let table = format!("{LINK} fixtures ALL = covering_models(LINK);");
    assert_eq!(pia(&["check", "-"], table).0, 0);
}
