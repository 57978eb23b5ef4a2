//! `pia export`.

mod support;

use support::pia;

fn export(file: &str, name: &str, format: &str, input: &str) -> String {
    let (status, out, errors) = pia(&["export", file, name, "--format", format], input);
    assert_eq!((status, errors.as_str()), (0, ""));
    out
}

fn words(file: &str, name: &str, input: &str) -> String {
    let (status, out, _) = pia(&["words", file, name, "--max-len", "5"], input);
    assert!(status == 0 && out.lines().count() > 2);
    out
}

#[test]
fn exported_files_have_the_same_words() {
    for (file, name, formats) in [
        ("automata.pia", "ZERO_TESTED", &["pia", "json"][..]),
        ("formulas.pia", "FIFO", &["pia", "json", "rules"]),
    ] {
        for format in formats {
            let exported = export(file, name, format, "");
            assert_eq!(words("-", name, &exported), words(file, name, ""), "{name} as {format}");
            assert_eq!(export("-", name, format, &exported), exported, "{name} as {format}");
        }
    }
}

#[test]
fn each_format_is_what_it_says() {
    let text = "alphabet L { A } formula F: L { rule some: exists|x| A(x); }";
    for (format, part) in [
        ("pia", "automaton F: L {"),
        ("rules", "rule some: exists|x| A(x);"),
        ("json", "\"kind\": \"formula\""),
        ("dot", "digraph {"),
        ("SVG", "<svg xmlns="),
        ("smtlib", "(check-sat)"),
        ("mona", "ws1s;"),
    ] {
        assert!(export("-", "F", format, text).contains(part), "{format}");
    }
}

#[test]
fn a_refusal_names_its_cause_and_prints_nothing() {
    let chain: String = (0..600).map(|state| format!("s{state} -> s{};", state + 1)).collect();
    let chain =
        format!("alphabet L {{ A }} automaton LONG: L {{ start s0; accept s600; {chain} }}");
    for (arguments, expected, cause) in [
        ("formulas.pia RUNNING --format mona", 2, "the rule `b_level` compares data values"),
        ("automata.pia DYCK --format smtlib", 2, "`DYCK` is an automaton"),
        ("- LONG --format svg", 2, "601 states, and the limit is 500; --format dot"),
        ("formulas.pia ELECTION --format pia --budget 100", 3, "budget of 100 steps"),
    ] {
        let arguments: Vec<_> = ["export"].into_iter().chain(arguments.split(' ')).collect();
        let (status, out, errors) = pia(&arguments, &chain);
        assert_eq!((status, out.as_str()), (expected, ""));
        assert!(errors.contains(cause), "{errors}");
    }
}

#[test]
fn a_machine_is_drawn_as_it_is_written() {
    let dot = export("lifecycles.pia", "CONNECTION", "dot", "");
    assert!(dot.contains(r#"s0 [label="closed", peripheries=2]"#), "{dot}");
    assert!(dot.contains(r#"s2 -> s0 [label="Close"]"#), "{dot}");
    assert!(export("lifecycles.pia", "CONNECTION", "svg", "").contains(">ready</text>"));
    let (status, _, errors) =
        pia(&["export", "lifecycles.pia", "CONNECTION", "--format", "json"], "");
    assert!(status == 2 && errors.contains("`CONNECTION` is a machine"), "{errors}");
}
