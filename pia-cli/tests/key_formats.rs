//! Formulas with named keys in `run`, `sample`, `words`, `export`, `explain` and `verify --coverage`.

mod support;

use support::pia;

const SYSTEMS: &str = "keys/systems.pia";

const CHANNEL: &str = r#"
    alphabet Op { Send(item), Take(item), Tick }
    formula F: Op {
        rule once: each item follows "Send Take";
        rule in_order: forall|x, y| Take(x) && Take(y) && x < y ==> x.item < y.item;
    }"#;

/// It has one key, and is beyond the translation only by its set.
const BOUNDED: &str = r#"
    alphabet Op { Send = "Lock", Take }
    formula F: Op {
        set sent(value) = "Send";
        rule few: forall|x| sent.len(x) < 3;
    }"#;

fn output(arguments: &[&str], input: &str) -> String {
    let (status, out, errors) = pia(arguments, input);
    assert_eq!(status, 0, "{arguments:?}: {out}{errors}");
    out
}

#[test]
fn run_checks_a_trace_with_keys() {
    let run = |trace| pia(&["run", SYSTEMS, "LOCKS", trace], "");
    assert_eq!(run("Lock(1, 7) Tick Unlock(1, 7)").1, "accepted\n");
    assert_eq!(run("Tick").1, "accepted\n");
    assert_eq!(run("Lock(1, 7) Unlock(2, 7)").1, "rejected: it breaks `owner`\n");
    let (status, _, errors) = run("Lock(1)");
    assert!(status == 2 && errors.contains("expected `Lock(thread, lock)`"), "{errors}");
}

#[test]
fn what_needs_the_translation_refuses_by_name() {
    for (command, cause) in [
        ("sample --len 4", "sampling does not take"),
        ("sample --len 4 --format csv", "sampling does not take"),
        ("words --max-len 2", "does not take several keys"),
        ("words --max-len 2 --count", "does not take several keys"),
        ("words --max-len 2 --models", "listing or counting models does not take"),
        ("words --max-len 2 --models --count", "listing or counting models does not take"),
        ("words --cover --models", "the search for covering models does not take"),
        ("run Lock", "give the events their values"),
        ("explain", "the paper's construction does not take"),
        ("export --format pia", "does not take several keys"),
        ("export --format dot", "does not take several keys"),
        ("export --format smtlib", "the export to SMT-LIB does not take"),
        ("export --format mona", "MONA has only positions"),
    ] {
        for (file, name, input) in [(SYSTEMS, "LOCKS", ""), ("-", "F", BOUNDED)] {
            let mut arguments: Vec<&str> = command.split(' ').collect();
            arguments.splice(1..1, [file, name]);
            let (status, out, errors) = pia(&arguments, input);
            assert!(status == 2 && out.is_empty(), "{arguments:?}: {status} {out}{errors}");
            assert!(errors.contains(cause), "{arguments:?}: {errors}");
        }
    }
}

#[test]
fn samples_of_one_listed_key_name_it() {
    let sample = |flags: &[&str]| {
        let arguments = ["sample", "-", "F", "--len", "1", "--weight", "Tick=0"];
        output(&[&arguments, flags].concat(), CHANNEL)
    };
    assert_eq!(sample(&[]), "Send(1)\n");
    assert!(sample(&["--json"]).contains(r#""keys":[{"item":1}]"#));
    assert_eq!(sample(&["--format", "csv"]), "letter,item\nSend,1\n");
    assert!(sample(&["--format", "jsonl"]).contains(r#""item":1"#));
    assert_eq!(output(&["words", "-", "F", "--cover", "--models"], CHANNEL).lines().count(), 1);
}

#[test]
fn a_sampled_log_with_one_listed_key_is_verified_without_flags() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    for format in ["csv", "jsonl", "xes"] {
        let flags = ["--len", "20", "--format", format, "--output", folder];
        let path = output(&[&["sample", "-", "F"], &flags[..]].concat(), CHANNEL);
        assert!(output(&["verify", "-", "F", path.trim_end()], CHANNEL).starts_with("20 events"));
    }
}

#[test]
fn exports_load_again() {
    for name in ["LOCKS", "STREAMS", "BOUNDED", "EDGES"] {
        let json = output(&["export", SYSTEMS, name, "--format", "json"], "");
        for (file, input) in [(SYSTEMS, ""), ("-", &json)] {
            let rules = output(&["export", file, name, "--format", "rules"], input);
            assert_eq!(output(&["export", "-", name, "--format", "json"], &rules), json);
        }
    }
}

#[test]
fn coverage_names_the_transitions_of_a_set() {
    let log = "letter,thread,lock\nLock,1,7\n";
    let out = output(&["verify", SYSTEMS, "LOCKS", "-", "--coverage"], log);
    assert!(out.contains("rule `owner` misses 1 goal\n  after Lock: Unlock\n"), "{out}");
    assert!(out.contains("  set held, after Lock: Unlock\n"), "{out}");
}
