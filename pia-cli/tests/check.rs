//! `pia check`, and how every command loads its item.

mod support;

use support::pia;

const RULES: &str = "alphabet Ab { A, B }\nformula F: Ab { rule some: exists|x| A(x); }\n";

#[test]
fn the_status_tells_malformed_from_failed_from_undecided() {
    for (more, status, summary) in [
        ("", 0, "ok"),
        ("formula G: Ab { let spare = true; }", 0, "ok, with 1 warning"),
        ("assert F accepts \"B\";", 1, "1 error"),
        ("formula G: Ab { rule never: false; }", 1, "1 error"),
        ("assert F accepts \"B\"; assert F accepts \"C\";", 2, "2 errors"),
        ("#[budget(1)] assert F satisfiable;", 3, "1 error"),
        ("#[budget(1)] assert F satisfiable; assert F rejects \"A\";", 1, "2 errors"),
    ] {
        let (code, out, err) = pia(&["check", "-"], format!("{RULES}{more}"));
        assert_eq!((code, out), (status, format!("-: {summary}\n")), "{err}");
        assert_eq!(err.contains("--> <stdin>:3:"), summary != "ok", "{err}");
        assert!(!err.contains('\x1b'));
    }
    assert_eq!(pia(&["check", "-", "--budget", "1"], format!("{RULES}assert F satisfiable;")).0, 3);
    let (code, _, err) = pia(&["check", "absent.pia"], "");
    assert!(code == 2 && err.starts_with("error: cannot read absent.pia: "), "{err}");
}

#[test]
fn json_has_a_line_for_each_message() {
    let (code, out, _) = pia(&["check", "-", "--json"], format!("{RULES}assert G empty;"));
    let row: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!(
        (code, &row["severity"], &row["line"], &row["column"]),
        (2, &"malformed".into(), &3.into(), &8.into())
    );
    assert_eq!(row["message"], "unknown automaton or formula `G`");
}

#[test]
fn other_commands_run_no_assertions_and_show_no_warnings() {
    let text = format!("{RULES}formula G: Ab {{ let spare = true; }} assert F unsatisfiable;");
    assert_eq!(
        pia(&["words", "-", "F", "--max-len", "1"], &text),
        (0, "A\n".into(), String::new())
    );
    let (code, _, err) = pia(&["words", "-", "NONE", "--max-len", "1"], &text);
    assert!(
        code == 2 && err.contains("no automaton or formula `NONE`; it has `F` and `G`"),
        "{err}"
    );
}

#[test]
fn stored_json_stands_for_a_file() {
    let (_, json, _) = pia(&["export", "-", "F", "--format", "json"], RULES);
    let wide: Vec<u8> =
        format!("\u{feff}{json}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(pia(&["words", "-", "F", "--max-len", "1"], wide).1, "A\n");
    assert_eq!(pia(&["check", "-"], &json).0, 0);
    let (code, _, err) = pia(&["words", "-", "G", "--max-len", "1"], &json);
    assert!(code == 2 && err.contains("it has `F`"), "{err}");
    assert_eq!(pia(&["check", "-"], &json[..json.len() / 2]).0, 2);
}
