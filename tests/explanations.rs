//! What a failed check says, and the ways to pass a trace.

use pebble_intervals::syntax::Spec;
use pebble_intervals::verify::Cause;
use pebble_intervals::{Budget, fo2};

fo2! {
    alphabet FileOp { Open, Read, Close }

    formula FILES: FileOp {
        let same(x, y) = x.value == y.value;
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
        rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
    }
}

use FileOp::{Close, Open, Read};

/// The report on one rule over `A`, `B` and `C`, without its first and last lines.
fn explained(rule: &str, word: &str) -> String {
    let text = format!("alphabet L {{ A, B, C }} formula F: L {{ rule r: {rule}; }}");
    let spec = Spec::parse(&text).unwrap();
    let formula = spec.formula("F").unwrap();
    let report = formula.verify(formula.alphabet().parse_data_word(word).unwrap());
    let text = report.to_string_with(|position| format!("#{position}"));
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    lines[1..lines.len() - 1].join("; ")
}

#[test]
fn a_lacking_witness_is_described_by_letter_side_and_value() {
    let cases = [
        ("B(y)", "B"),
        ("B(y) && x < y", "later B"),
        ("!A(y) && y <= x && y.value < x.value", "earlier B or C with a lower value"),
        ("x != y && x.value == y.value", "other event with the same value"),
        ("y.value != x.value", "event with another value"),
        ("next_value(x, y)", "event with the next higher value"),
        ("C(y) && y.value >= x.value", "C with the same value or a higher value"),
        ("y.value < x.value && !next_value(y, x)", "event with a value beyond the next lower one"),
        ("A(x) && B(y) && x < y || B(x) && C(y)", "later B"),
        ("B(y) && x < y || C(y) && y < x", "later B, and has no earlier C"),
        ("x < y && exists|z| y < z", "later event that meets the rule's inner condition"),
    ];
    for (body, kind) in cases {
        let rule = format!("forall|x| A(x) ==> exists|y| {body}");
        assert_eq!(explained(&rule, "A:1"), format!("#0 has no {kind}"), "{body}");
    }
}

#[test]
fn every_shape_of_rule_is_explained() {
    let cases = [
        ("forall|x| !B(x)", "A:1 B:1", "#1 breaks it by itself"),
        ("forall|x, y| !(A(x) && A(y))", "A:1", "#0 breaks it by itself"),
        ("exists|x| C(x)", "A:1", "there is no C"),
        ("exists|x| C(x)", "", "there is no C"),
        ("!exists|x, y| B(x) && A(y) && x < y", "A:1 B:1 C:1 A:1 A:1", "#1 clashes with #3"),
        ("(exists|x| A(x)) ==> exists|x| B(x)", "A:1", "there is no B"),
        ("(exists|x| C(x)) && forall|x| A(x)", "A:1 B:1", "there is no C; #1 breaks it by itself"),
        ("forall|x| (exists|y| B(y) && y < x) ==> C(x)", "B:1 A:1", "#1 clashes with #0"),
        (
            "forall|x| A(x) <==> exists|y| B(y) && x < y",
            "C:1 B:1 A:1",
            "#0 clashes with #1; #2 has no later B",
        ),
        (
            "forall|x| B(x) ==> (exists|y| y < x) && (exists|y| x < y)",
            "A:1 B:1",
            "#1 has no later event",
        ),
    ];
    for (rule, word, explanation) in cases {
        assert_eq!(explained(rule, word), explanation, "{rule}");
    }
}

#[test]
fn a_report_counts_all_offenders_and_explains_the_first() {
    let reads = (0..1000).map(|handle| (Read, handle));
    let trace = [(Open, 0), (Close, 0)].into_iter().chain(reads);
    let report = FILES.try_verify(trace, 2, &Budget::default()).unwrap();
    assert_eq!(
        report.to_string(),
        "rule `opened_first` is broken by 999 events
  trace[3] (Read) has no earlier Open with the same value
  trace[4] (Read) has no earlier Open with the same value
  and 997 more
rule `close_is_last` is broken by 1 event
  trace[1] (Close) clashes with trace[2] (Read)
2 of 2 rules are broken"
    );
    assert_eq!(report.verdicts()[1].offences()[0].causes(), [Cause::Clash(2)]);
}

#[test]
#[should_panic(expected = "trace[1] (Close \"a.txt\") clashes with trace[2] (Read \"a.txt\")")]
fn the_assertion_prints_the_report_with_values() {
    FILES.assert_holds(&[(Open, "a.txt"), (Close, "a.txt")]);
    FILES.assert_holds(&[(Open, "a.txt"), (Close, "a.txt"), (Read, "a.txt")]);
}

#[test]
fn events_are_borrowed_and_values_need_only_an_order() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Handle(String);
    struct Call {
        op: FileOp,
        handle: Handle,
    }
    let calls = [(Open, "a"), (Read, "a"), (Read, "b")];
    let calls = calls.map(|(op, name)| Call { op, handle: Handle(name.to_owned()) });
    let events = || calls.iter().map(|call| (&call.op, &call.handle));
    assert!(FILES.holds_for(events().take(2)));
    assert!(!FILES.holds_for(events()));
}

#[test]
fn a_long_trace_is_checked_to_its_end() {
    let session = |handle| [(Open, handle), (Read, handle), (Close, handle)];
    let mut trace: Vec<_> = (-50_000..50_000).flat_map(session).collect();
    assert!(FILES.holds(&trace));
    trace.push((Read, -50_000));
    let report = FILES.verify(&trace);
    assert!(report.verdicts()[0].holds());
    assert!(report.verdicts()[1].offences()[0].clashes().eq([300_000]));
}
