//! JSON and XES as programs write them. `verify` and `monitor` must agree on each log.

mod support;

use support::pia;

/// Checks both commands' status on the log, and that their output has `says`. It returns their notes
/// and errors. The status is 0 if each file is opened and then closed.
#[track_caller]
fn check(log: &str, flags: &str, status: i32, says: &str) -> String {
    let mut all_errors = String::new();
    for command in ["verify", "monitor"] {
        let mut arguments = vec![command, "../../examples/files.pia", "FILES", "-"];
        arguments.extend(flags.split_whitespace());
        let (actual, output, errors) = pia(&arguments, log);
        let text = output + &errors;
        assert!(actual == status && text.contains(says), "{command} gave {actual}: {text}\n{log}");
        all_errors += &errors;
    }
    all_errors
}

const OPEN: &str = r#"{"letter":"Open","value":1}"#;
const CLOSE: &str = r#"{"letter":"Close","value":1}"#;

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// An `Open` and a `Close` of XES, each with a further attribute.
fn events(open: &str, close: &str) -> String {
    let event =
        |name, more| format!(r#"<event><string key="concept:name" value="{name}"/>{more}</event>"#);
    event("Open", open) + &event("Close", close)
}

fn attribute(kind: &str, key: &str, value: &str) -> String {
    format!(r#"<{kind} key="{key}" value="{value}"/>"#)
}

#[test]
fn typed_numbers_are_equal_however_they_are_spelled() {
    let json = |a: &str, b: &str| format!("{}\n{}\n", OPEN.replace('1', a), CLOSE.replace('1', b));
    let xes = |kind, a, b| {
        format!("<log>{}</log>", events(&attribute(kind, "value", a), &attribute(kind, "value", b)))
    };
    let long = format!("1{}", "0".repeat(60));
    for (a, b) in
        [("1.50", "1.5"), ("12e3", "12000"), ("-0.0", "0"), ("1E-2", "0.010"), (&long, "1e60")]
    {
        check(&json(a, b), "", 0, "");
        check(&json(a, b), "--order text", 1, "");
        check(&json(&quoted(a), &quoted(b)), "", 1, "");
        check(&xes("float", a, b), "--value value", 0, "");
        check(&xes("string", a, b), "--value value", 1, "");
    }
    check(&xes("int", "007", "+7"), "--value value", 0, "");
    check(&json("9007199254740993", "9007199254740992.0"), "", 1, "");
}

#[test]
fn rows_are_found_within_documents() {
    let rows = "--rows batch.*.rows";
    check(
        &format!(r#"{{"batch":[{{"rows":[{OPEN}]}},{{}},{{"rows":[{CLOSE}]}}]}}"#),
        rows,
        0,
        "2 events",
    );
    check(
        &format!(r#"{{"batch":{{"a":{{"rows":{OPEN}}},"b":{{"rows":{CLOSE}}}}}}}"#),
        rows,
        0,
        "2 events",
    );
    check(
        &format!("{{\"r\":[\r\n{OPEN},\r\n{CLOSE},\r\n\r\n{CLOSE}]}}"),
        "--rows r",
        1,
        "line 5 (Close 1)",
    );
    let with_gap = format!("{{\"r\":[{OPEN},{CLOSE}]}}\n{{\"r\":null}}\n");
    check(&with_gap, "--rows r", 0, "skipped 1 document");
    check(&with_gap, "--rows other", 2, "no row is left");
    check(&with_gap, "--letter r.*.letter", 2, "several different cells");
    check(&format!("{{\"r\":[{OPEN},7,{CLOSE}]}}"), "--rows r", 2, "--skip-bad-lines");
    check("letter,value\nOpen,1\n", "--rows r", 2, "not JSON");
}

#[test]
fn an_index_that_skips_rows_gets_a_note() {
    let batch = format!("{{\"r\":[{OPEN},{CLOSE}]}}");
    check(&batch, "--letter r.0.letter --value r.0.value", 1, "--rows");
    check(&format!("{{\"b\":[{batch},{batch}]}}"), "--rows b.0.r", 0, "skips others");
    let spans = r#"{"letter":"Open","s":[{"fd":7}]}
        {"letter":"Close","s":[{"job":1},{"fd":null},{"fd":7},{"fd":7.0}]}"#;
    assert_eq!(check(spans, "--value s.*.fd", 0, ""), "");
    let one = r#"{"letter":"Open","s":[{"fd":7},{"job":1}]}"#;
    assert_eq!(check(one, "--value s.0.fd", 1, ""), "");
}

#[test]
fn json_is_read_within_strings_and_after_prefixes() {
    let docker = |row: &str| format!("{{\"log\":{}}}\n", quoted(&format!("{row}\n")));
    let log = docker(OPEN) + &docker(CLOSE);
    let paths = "--letter log.letter --value log.value";
    check(&log, paths, 0, "2 events");
    check(&log, "--rows log", 0, "2 events");
    check(&(log.clone() + &docker(&OPEN[..12])), paths, 2, "line 3: within a string");
    let pod = |row: &str| format!("2026-01-05T10:00:00Z stdout F {row}\n");
    check(&(pod(OPEN) + &pod(CLOSE)), "", 0, "before the JSON object in 2 lines");
    check(&(pod(OPEN) + &pod(CLOSE)), "--letter op", 2, "no key `op`");
    let noisy = pod("starting") + &pod(OPEN) + &pod(CLOSE);
    check(&noisy, "", 2, "line 1");
    check(&noisy, "--skip-bad-lines", 0, "2 events");
    check(&format!("letter=Open value=1 was={CLOSE}\nletter=Close value=1\n"), "", 0, "2 events");
    check("export {\"by\":1}\nletter,value\nOpen,1\nClose,1\n", "", 0, "2 events");
}

#[test]
fn a_repeated_key_spoils_only_its_row() {
    let log = format!("{OPEN}\n{{\"letter\":\"Open\",\"letter\":\"Read\",\"value\":2}}\n{CLOSE}\n");
    check(&log, "", 2, "line 2");
    check(&log, "--skip-bad-lines", 0, "line 2");
}

#[test]
fn a_list_in_a_cell_gets_a_note() {
    for list in ["['a']", "[1, 2]", "{a,b}"] {
        check(&format!("letter,value\nOpen,\"{list}\"\n"), "", 1, "looks like a list");
    }
    assert_eq!(check("letter,value\nOpen,[main]\n", "", 1, ""), "");
}

#[test]
fn starts_and_completions_of_one_activity_get_a_note() {
    let step = |name| attribute("string", "lifecycle:transition", name);
    let log = |events: String| format!("<log><trace>{events}</trace></log>");
    let apart = events(&step("START"), &step("complete"));
    assert_eq!(check(&log(apart.clone()), "", 0, ""), "");
    check(&log(apart.replace("Close", "Open")), "", 1, "--letter lifecycle:transition");
}

#[test]
fn an_attribute_may_be_called_like_one_of_the_trace() {
    let case = |name| attribute("string", "case:concept:name", name);
    let flag = "--value case:concept:name";
    for (other, status) in [("a", 0), ("b", 1)] {
        let events = events(&case("a"), &case(other));
        check(&format!("<log><trace>{events}</trace></log>"), flag, status, "2 events");
        check(&format!("<log>{events}</log>"), flag, status, "2 events");
        check(&format!("<log>{events}</log>"), "", status, "2 events");
        check(&format!("<log>{events}<trace/></log>"), "", 2, "in no trace");
    }
    check(
        &format!("<log><trace>{}{}</trace></log>", events("", ""), case("a")),
        flag,
        0,
        "2 events",
    );
}

#[test]
fn edn_and_ocel_are_refused_by_name() {
    for edn in
        ["{:type :invoke, :f :read}\n", "[\n {:f :read}\n]", "#jepsen.history.Op{:index 0}\n"]
    {
        check(edn, "--skip-bad-lines", 2, "is EDN");
    }
    for ocel in [
        r#"{"ocel:global-log":{},"ocel:events":{}}"#,
        "{\n\"objectTypes\":[],\"eventTypes\":[],\"objects\":[],\"events\":[]}",
        r#"<log><global scope="log"/><events><event/></events></log>"#,
        "<log><object-types/></log>",
    ] {
        check(ocel, "--skip-unknown", 2, "is OCEL");
    }
}
