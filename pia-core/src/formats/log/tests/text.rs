//! logfmt, the text of `tracing`, plain text, and logs without values.

use super::*;
use crate::model::term::Comparison::Equal;
use crate::words::alphabet::Letter;
use crate::words::roles::Role;

/// The events and then the notes, or the error.
fn told(log: impl AsRef<[u8]>, formula: &Formula, options: &Options) -> String {
    let story = |log: Log| {
        let events: Vec<String> = (0..log.len()).map(|at| log.describe(at)).collect();
        [&[events.join(", ").replace("line ", "")], log.notes()].concat().join(" | ")
    };
    let log = Log::read(log.as_ref(), formula, options, &Budget::default());
    log.map_or_else(|error| format!("error: {error}"), story)
}

fn told_plainly(log: &str) -> String {
    told(log, &formula(Some(Equal)), &Options::default())
}

#[test]
fn a_field_is_read_whole_in_any_span_and_in_the_event() {
    let values = [
        ("7", "7"),
        (r#""a}: b=1 \"{""#, r#"a}: b=1 "{"#),
        (r#"Key { id: 1, at: "}: x=" }"#, r#"Key { id: 1, at: "}: x=" }"#),
        ("Some(A { b: [1, 2] })", "Some(A { b: [1, 2] })"),
        ("{{1}: (2, 3)}", "{{1}: (2, 3)}"),
        ("[::1]:80", "[::1]:80"),
        ("/a?b=(c", "/a?b=(c"),
        (":(", ":("),
    ];
    let lines = [
        "2026-01-05T10:00:00.1Z  INFO file{value=@}: app::fs: opened letter=\"Open\"",
        "INFO main ThreadId(01) job{id=1}:retry:file{mode=\"r\" value=@}:io: app: letter=Open",
        "INFO HTTP request{value=@ by=Ann Lee}:a b{r=R { n: 1 }}: src/a.rs:9: letter=Open",
        "INFO a{a message}:b{another one value=@}:c{letter=Open}: app: done",
        "INFO job{id=1}: app: opened {it} value=@ letter=Open",
        "INFO app: opened letter=Open value=@ mood=:)",
        "INFO file{value=@}: app: letter=Open value=@",
    ];
    for (written, read) in values {
        for line in lines.map(|line| line.replace('@', written)) {
            assert_eq!(told_plainly(&line), format!("1 (Open {read})"), "{line}");
        }
    }
}

#[test]
fn the_innermost_field_counts_with_a_note() {
    let note = "took the innermost of several values that spans give a key in 1 row, first on 1";
    for line in [
        "a{value=1}:b{value=2}: letter=Open",
        "a{value=1 value=2}: letter=Open",
        "a{value=1}:b{value=2}: letter=Open value=2",
    ] {
        assert_eq!(told_plainly(line).replace("line ", ""), format!("1 (Open 2) | {note}"));
    }
    assert_eq!(told_plainly("a{n=1}:b{n=2}: letter=Open value=2"), "1 (Open 2)");
    assert!(told_plainly("a{value=1}: letter=Open value=2 value=3").contains("are both `value`"));
}

#[test]
fn spaces_belong_to_a_bare_value_only_in_a_span() {
    assert_eq!(told_plainly("a{value=Ann Lee}: app: letter=Open"), "1 (Open Ann Lee)");
    let told = told_plainly("app: letter=Open value=Ann Lee");
    assert!(told.starts_with("1 (Open Ann) | took only the first word"), "{told}");
}

#[test]
fn a_brace_that_opens_no_span_hides_nothing() {
    assert_eq!(told_plainly("hits{code=200} letter=Open value=1"), "1 (Open 1)");
    assert_eq!(
        told_plainly("letter=Open value=1\na{value={x}: letter=Open"),
        "error: line 2: a span opens with a brace that is not closed"
    );
}

#[test]
fn null_is_no_value_unless_it_is_quoted() {
    assert_eq!(told_plainly("letter=Open value=null"), "error: line 1: `value` is `null`");
    assert_eq!(told_plainly("letter=Open value=\"null\""), "1 (Open null)");
    assert_eq!(told("letter=Tick value=null", &with_tick(), &Options::default()), "1 (Tick)");
}

#[test]
fn a_quoted_key_is_one_key() {
    assert_eq!(told_plainly(r#"letter=Open "my key"="x value=2 y" value=1"#), "1 (Open 1)");
    assert_eq!(told_plainly(r#""letter"=Open "a value=2"=3 "value"=1"#), "1 (Open 1)");
}

#[test]
fn a_line_of_any_marks_is_read_or_refused_with_its_number() {
    let formula = formula(Some(Equal));
    let parts = ["a", "A", "=", " ", "\"", "\\", "{", " { ", "}", "}:", "(", ")", "s{", "value="];
    let mut rng = fastrand::Rng::with_seed(24);
    for _ in 0..3000 {
        let noise: String = (0..rng.usize(..12)).map(|_| parts[rng.usize(..parts.len())]).collect();
        let log = format!("letter=Open value=1\nletter=Close {noise}");
        let told = told(&log, &formula, &Options::default());
        let is_read = told.starts_with("1 (Open 1), 2 (Close ");
        assert!(is_read || told.starts_with("error: line 2: "), "{log}: {told}");
    }
}

#[test]
fn a_stray_byte_changes_no_other_field() {
    let options = Options::default().with_regex(r"(?<letter>\w+) (?<value>\S+)");
    let log = [b"\x80 ", "Terminé à ".as_bytes(), b"\xc3"].concat();
    let told = told(log, &formula(Some(Equal)), &options);
    assert!(told.contains(" à) | read 1 line"), "{told}");
}

/// A formula that compares values, over the keyed `Open` and the keyless `Tick`.
fn with_tick() -> Formula {
    let alphabet = Alphabet::with_spellings("Op", [("Open", "Open"), ("Tick", "Tick")]).unwrap();
    let mut f = Formula::builder(&alphabet.with_role([Letter(1)], Role::Keyless));
    let body = f.related(Var::X, Relation::Value(Equal), Var::Y);
    let inner = f.exists(Var::Y, body);
    let rule = f.forall(Var::X, inner);
    f.rule("r", rule);
    f.build().unwrap()
}

#[test]
fn only_a_keyed_letter_needs_the_column_of_values() {
    let usual = Options::default;
    for (log, options, cause) in [
        ("letter\n@", usual(), "no column `value`"),
        ("n;letter\n1;@", usual().skipping_bad_lines(), "no column `value`"),
        ("letter\n@", usual().with_value_column("id"), "no column `id`"),
        ("\n{\"letter\":\"@\"}", usual(), "`value`"),
        ("\nletter=@", usual(), "no key `value`"),
        ("\n@", usual().with_regex("(?<letter>.+)"), "no group `value`"),
    ] {
        assert_eq!(told(log.replace('@', "Tick"), &with_tick(), &options), "2 (Tick)");
        let keyed = told(log.replace('@', "Open"), &with_tick(), &options);
        assert!(keyed.starts_with("error") && keyed.contains(cause), "{keyed}");
    }
}
