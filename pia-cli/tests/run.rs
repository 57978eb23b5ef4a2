//! `pia run`.

mod support;

use support::pia;

fn run(name: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let file = if name == "FILES" { "formulas.pia" } else { "automata.pia" };
    pia(&[&["run", file, name], arguments].concat(), input)
}

#[test]
fn a_verdict_has_its_status_and_its_reason() {
    assert_eq!(run("DYCK", &["[[][]]"], ""), (0, "accepted\n".into(), String::new()));
    assert_eq!(run("DYCK", &[""], "").0, 0);
    let (status, output, _) = run("DYCK", &["[]]["], "");
    let reason = "letter 3 (`]`) cannot come after 1 `[` and 1 `]` in this word";
    assert_eq!((status, output), (1, format!("rejected: {reason}\n")));
}

#[test]
fn a_list_gives_a_row_for_each_line_however_it_was_saved() {
    let text = "\u{feff}[]\r\n\r\nOpen Open Close\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let (status, output, _) = run("DYCK", &["--words", "-", "--json"], bytes);
        let accepted =
            |row| serde_json::from_str::<serde_json::Value>(row).unwrap()["accepted"].as_bool();
        assert_eq!(
            output.lines().map(accepted).collect::<Vec<_>>(),
            [Some(true), Some(true), Some(false)]
        );
        assert_eq!(status, 1);
    }
}

#[test]
fn a_bad_line_is_named_and_gives_no_partial_answer() {
    let (status, output, error) = run("DYCK", &["--words", "-"], "[]\n[x]\n");
    assert_eq!((status, output.as_str()), (2, ""));
    assert!(error.starts_with("error: <stdin>:2: letter 2: "), "{error}");
    assert_eq!(run("DYCK", &[], "").0, 2);
    assert_eq!(
        pia(&["run", "-", "DYCK", "--words", "-"], include_str!("../../tests/cases/automata.pia"))
            .0,
        2
    );
}

#[test]
fn a_hyphen_is_a_letter_before_it_is_standard_input() {
    assert_eq!(run("BALANCED", &["-+", "--json"], "").0, 1);
    assert_eq!(run("BALANCED", &["-"], "+-").0, 1);
    assert_eq!(run("DYCK", &["-"], "[[\n]]\n").0, 0);
}

#[test]
fn giving_up_is_no_rejection() {
    let words = format!("]\n{}\n[]\n", "[]".repeat(5000));
    let (status, output, error) =
        run("DYCK", &["--words", "-", "--budget", "1000", "--json"], words);
    assert_eq!(status, 3);
    assert!(output.lines().nth(1).unwrap().starts_with(r#"{"accepted":null"#), "{output}");
    assert_eq!(output.lines().nth(2), Some(r#"{"accepted":true}"#));
    assert!(error.contains("--budget"), "{error}");
}

#[test]
fn a_formula_takes_words_and_data_words() {
    assert_eq!(run("FILES", &["Open Open Close Read Close"], "").0, 0);
    assert_eq!(run("FILES", &["Open Close Read"], "").0, 1);
    assert_eq!(run("FILES", &["Open:7 Close:7"], "").0, 0);
    let (status, output, _) = run("FILES", &["Open:7 Close:8"], "");
    assert_eq!((status, output.as_str()), (1, "rejected: it breaks `opened_first`, `closed`\n"));
}

#[test]
fn a_run_is_shown_as_text_as_json_and_as_a_picture() {
    let (status, output, _) = run("DYCK", &["[]", "--trace"], "");
    assert!(status == 0 && output.starts_with("accepted\n") && output.contains("odd"), "{output}");
    let steps = r#"[{"transition":0,"position":0},{"transition":1,"position":1}]"#;
    let row = format!(r#"{{"accepted":true,"steps":{steps}}}"#);
    assert_eq!(run("DYCK", &["[]", "--trace", "--json"], "").1.trim_end(), row);
    assert!(run("DYCK", &["[]", "--svg", "-"], "").1.trim_end().ends_with("</svg>"));
    let (status, output, error) = run("DYCK", &["][", "--svg", "-"], "");
    assert!(status == 1 && output.is_empty() && error.starts_with("rejected"), "{error}");
}
