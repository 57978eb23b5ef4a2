//! `pia check`, `solve` and `violations` on rules with several keys, sets and slices.

mod support;

use serde_json::{Value, json};
use support::pia;

const SYSTEMS: &str = include_str!("../../tests/cases/keys/systems.pia");

/// It is true of `BOUNDED`, but only by induction.
const BEYOND_PROOF: &str = "forall|x| Receive(x) ==> queued.len(x) < 3";

fn run(arguments: &[&str], more: &str) -> (i32, String, String) {
    let arguments = [&arguments[..1], &["-"], &arguments[1..]].concat();
    pia(&arguments, format!("{SYSTEMS}\n{more}"))
}

#[test]
fn the_systems_pass_without_a_word_and_views_prove_more_of_them() {
    let claims = r#"
        assert HIERARCHY implies LOCKS;
        assert LOCKS implies forall|x| Unlock(x) ==> held.contains(x.thread, x.lock);
        assert LOCKS implies each lock follows "Lock [Lock Unlock]*";
        assert STREAMS implies forall|c, d| Close(c) && Data(d) && c.conn == d.conn ==> d < c;
        assert TRANSACTIONS implies forall|p| Put(p) ==> exists|b| Begin(b) && b < p;
        assert BOUNDED implies forall|r| Receive(r) ==> exists|s| Send(s) && s < r && s.item == r.item;
        assert BOUNDED implies forall|x| Send(x) ==> queued.len(x) < 3;
        assert EDGES implies (forall|e| Link(e) ==> e.from != e.to)
            && (forall|e| Link(e) ==> exists|a| Add(a) && a < e && a.node == e.from)
            && (forall|e| Link(e) ==> exists|a| Add(a) && a < e && a.node == e.to);
        assert CURSORS implies forall|n| Next(n) ==> exists|i| Iterate(i) && i.cursor == n.cursor;
        assert ARENA implies forall|s| Stale(s) ==> exists|c| Clear(c) && c < s;
    "#;
    assert_eq!(run(&["check"], claims), (0, "-: ok\n".to_owned(), String::new()));
}

#[test]
fn an_undecided_implication_suggests_a_length_which_then_counts_events() {
    let check = |claim: &str| run(&["check"], &format!("#[budget(900000)] assert {claim};"));
    let (status, _, err) = check(&format!("BOUNDED implies {BEYOND_PROOF}"));
    assert!(status == 3 && err.contains("help: add `up to "), "{err}");
    assert_eq!(check(&format!("BOUNDED implies {BEYOND_PROOF} up to 5")).0, 0);

    let wrong = "BOUNDED implies forall|x| Receive(x) ==> queued.len(x) < 2";
    assert_eq!(check(&format!("{wrong} up to 2")).0, 0);
    let (status, _, err) = check(&format!("{wrong} up to 3"));
    assert!(status == 1 && err.contains(r#""Send(1) Send(2) Receive(1)""#), "{err}");
    assert_eq!(check("LOCKS equivalent HIERARCHY up to 0").0, 0);
    assert_eq!(check("LOCKS equivalent HIERARCHY up to 1").0, 1);
}

#[test]
fn an_undecided_question_is_never_a_no() {
    let formula = format!("formula F: Channel {{ use BOUNDED; rule over: !({BEYOND_PROOF}); }}");
    let (status, out, err) = run(&["solve", "F", "--budget", "300000"], &formula);
    assert!(status == 3 && out.is_empty() && err.contains("undecided"), "{err}");

    let formula = format!("formula F: Channel {{ use BOUNDED; rule within: {BEYOND_PROOF}; }}");
    let (status, out, _) = run(&["violations", "F", "--budget", "300000", "--json"], &formula);
    let last: Value = serde_json::from_str(out.lines().last().unwrap()).unwrap();
    assert_eq!((status, &last["gave_up"]), (3, &json!(true)));
    assert!(last["none_up_to"].as_u64().is_some_and(|len| len >= 4), "{last}");
}

#[test]
fn violations_and_conflicts_come_with_all_keys_and_only_the_needed_rules() {
    let expected = "exclusive: Lock(1, 1) Lock(2, 1)\nowner: Lock(1, 1) Unlock(2, 1)\nawake: Lock(1, 1) Sleep(1)\n";
    assert_eq!(run(&["violations", "LOCKS"], "").1, expected);
    let (_, out, _) = run(&["violations", "LOCKS", "--json"], "");
    let awake: Value = serde_json::from_str(out.lines().last().unwrap()).unwrap();
    assert_eq!(awake["keys"], json!([{ "thread": 1, "lock": 1 }, { "thread": 1 }]));

    let (status, out, _) = run(&["solve", "STUCK", "--json"], "");
    let conflict: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &conflict["minimal"]), (1, &json!(true)));
    assert_eq!(conflict["core"].as_array().map(Vec::len), Some(3));
}

#[test]
fn long_models_come_from_the_search_or_from_a_view() {
    let formulas = r#"
        formula FILLED: Channel {
            set queued(item) = "(Send Receive)* Send";
            rule in_order: forall|x| Receive(x) ==> queued.oldest(x) == x.item;
            rule full: exists|x| Full(x) && queued.len(x) == 12;
        }
        formula BUSY: Sync {
            rule some: exists|x| Lock(x);
            rule busy: each lock matches "(Lock Unlock){150}";
        }
    "#;
    for (name, len) in [("FILLED", 13), ("BUSY", 300)] {
        let (status, out, err) = run(&["solve", name, "--shortest", "--json"], formulas);
        let model: Value = serde_json::from_str(&out).expect(&err);
        assert_eq!((status, model["letters"].as_array().map(Vec::len)), (0, Some(len)));
    }
}

#[test]
fn words_without_keys_are_refused_by_name() {
    let (status, _, err) = run(&["check"], r#"assert BOUNDED accepts "Send Receive";"#);
    assert!(status == 2 && err.contains("the projection of a formula"), "{err}");
}

#[test]
fn a_quadratic_rule_is_reported_once_unless_it_is_allowed() {
    let rule =
        "rule alike: forall|x, y| Lock(x) && Lock(y) && x.thread < y.thread ==> x.lock < y.lock;";
    for (attribute, warnings) in [("", 1), ("#[allow(quadratic_rule)]", 0)] {
        let formulas =
            format!("formula F: Sync {{ {attribute} {rule} }} formula G: Sync {{ use F; }}");
        let (status, _, err) = run(&["check"], &formulas);
        assert_eq!((status, err.matches("`alike` takes quadratic time").count()), (0, warnings));
    }
}
