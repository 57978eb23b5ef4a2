//! What the checker and the monitor say of several keys, sets and slices, and what that costs.

use pebble_intervals::syntax::Source;
use pebble_intervals::verify::KeyedEvent;
use pebble_intervals::{Budget, Formula, GaveUp, Letter};

type Event = KeyedEvent<Letter, u32>;

fn formula(rules: &str) -> Formula {
    let letters = "Connect(conn), Open(conn, stream), End(conn, stream), Close(conn), Tick";
    let text = format!("alphabet L {{ {letters} }} formula F: L {{ {rules} }}");
    Source::new("rules.pia", text).item("F", &Budget::default()).unwrap().formula().unwrap().clone()
}

fn event<V, const N: usize>(
    formula: &Formula,
    letter: &str,
    keys: [V; N],
) -> KeyedEvent<Letter, V> {
    KeyedEvent::new(formula.alphabet().letter(letter).unwrap(), keys)
}

/// The first finding of the checker, and the first of the monitor.
fn messages(rules: &str, trace: &str) -> [String; 2] {
    let formula = formula(rules);
    let events: Vec<Event> =
        formula.alphabet().parse_data_word(trace).unwrap().keyed_events().collect();
    let report = formula.check(&events).unwrap_err().to_string();
    let mut monitor = formula.monitor();
    let error = events.iter().try_for_each(|event| monitor.push(event)).and(monitor.finish());
    let breach = error.unwrap_err().breaches()[0].to_string();
    [report.lines().nth(1).unwrap().trim(), breach.strip_prefix("rule `r`: ").unwrap()]
        .map(str::to_owned)
}

#[test]
fn patterns_name_the_keys_and_the_state() {
    let paired = r#"rule r: each (conn, stream) follows "(Open End)*";"#;
    assert_eq!(
        messages(paired, "Open(1, 1) End(2, 1)"),
        [
            "trace[1] (End conn 2, stream 1) comes first; expected Open",
            "trace[1] (End conn 2, stream 1) begins a life; expected Open",
        ]
    );
    let closing = r#"rule r: each (conn, stream) follows "(Open End)* Close";"#;
    let slice =
        "trace[1] (Close conn 1) is in the slice of trace[0] (Open conn 1, stream 1), and follows";
    assert_eq!(
        messages(closing, "Open(1, 1) Close(1)"),
        [
            format!("{slice} Open; expected End"),
            format!("{slice} trace[0] (Open conn 1, stream 1); expected End")
        ]
    );
    assert_eq!(
        messages(r#"rule r: trace matches "Connect Close";"#, "Tick"),
        ["there is no Connect, then Close"; 2]
    );
}

#[test]
fn sets_say_what_they_held() {
    let rule =
        |body| format!(r#"set open(conn, stream) = "(Open End)* Open"; rule r: forall|x| {body};"#);
    let first = "trace[0] (Open conn 1, stream 2)";
    let second = "trace[1] (Open conn 1, stream 1)";
    assert_eq!(
        messages(&rule("Close(x) ==> open.len(x.conn) == 0"), "Open(1, 2) Open(1, 1) Close(1)"),
        [0; 2].map(|_| format!("trace[2] (Close conn 1) finds 2 members in `open` for its conn, from {first} and {second}"))
    );
    assert_eq!(
        messages(&rule("End(x) ==> open.min(x.conn) == x.stream"), "Open(1, 2) Open(1, 1) End(1, 2)"),
        [0; 2].map(|_| format!("trace[2] (End conn 1, stream 2) finds 2 members in `open` for its conn, the least from {second}"))
    );
    assert_eq!(
        messages(&rule("End(x) ==> open.contains(x.conn, x.stream)"), "End(1, 1)"),
        ["trace[0] (End conn 1, stream 1) finds nothing in `open` for its conn and stream"; 2]
    );
}

#[test]
fn quantifiers_say_how_the_keys_must_compare() {
    let later = "rule r: forall|x| Open(x) ==> exists|y| End(y) && x < y && x.conn == y.conn && x.stream < y.stream;";
    assert_eq!(
        messages(later, "Open(1, 1) End(1, 1)"),
        ["trace[0] (Open conn 1, stream 1) has no later End with the same conn and a higher stream";
            2]
    );
}

#[test]
fn an_event_without_the_keys_of_its_letter_gets_no_verdict() {
    let formula = formula("rule r: forall|x| Open(x) ==> x.conn == x.conn;");
    let short = event(&formula, "Open", [1]);
    let text = "trace[0] has 1 key, but its letter is `Open(conn, stream)`";
    let report = formula.verify([&short]);
    assert_eq!((report.to_string(), report.verdicts().len()), (text.to_owned(), 0));
    assert_eq!(formula.monitor().push(&short).unwrap_err().to_string(), text);
    let pair = (*short.letter(), 1);
    assert!(formula.check([pair]).unwrap_err().to_string().contains("`KeyedEvent`"));
    assert!(formula.monitor().push(pair).unwrap_err().to_string().contains("`KeyedEvent`"));
}

#[test]
fn an_event_in_many_slices_costs_only_those_that_it_changes() {
    let formula = formula(r#"rule r: each (conn, stream) follows "Tick* Open Tick* Close";"#);
    let opens = (0..20_000).map(|key| event(&formula, "Open", [key / 2, key]));
    let trace: Vec<Event> = opens.chain((0..20_000).map(|_| event(&formula, "Tick", []))).collect();
    assert!(formula.try_verify(&trace, 1, &Budget::default().with_steps(40_000)).unwrap().holds());
}

#[test]
fn one_inequality_is_linear_and_two_run_under_the_budget() {
    let rule = |more| format!("rule r: forall|x, y| x < y && x.conn < y.conn {more} ==> Tick(x);");
    let budget = Budget::default().with_steps(20_000);
    for (more, expected) in [
        ("&& x.stream == y.stream", Ok(true)),
        ("&& x.stream < y.stream", Err(GaveUp::Steps(20_000))),
    ] {
        let formula = formula(&rule(more));
        let trace: Vec<Event> =
            (0..2000).map(|key| event(&formula, "Open", [key, 2000 - key])).collect();
        assert_eq!(formula.try_verify(&trace, 1, &budget).map(|report| report.holds()), expected);
    }
}

#[test]
fn the_monitor_forgets_tuples_and_texts_that_no_longer_matter() {
    let formula = formula(
        r#"set open(conn, stream) = "[Open Close]* Open";
        rule limit: forall|x| Open(x) ==> open.len(x.conn) < 2;
        rule closed: forall|x| Open(x) ==> exists|y| Close(y) && x < y && x.conn == y.conn;"#,
    );
    let budget = Budget::default().with_memory(2 << 20);
    let (mut closing, mut leaking) =
        (formula.monitor().with_budget(&budget), formula.monitor().with_budget(&budget));
    let mut gave_up = None;
    for conn in (0..30_000).map(|conn| format!("c{conn}")) {
        let open = event(&formula, "Open", [conn.clone(), conn.clone()]);
        gave_up = leaking.push(&open).err().and_then(|error| error.gave_up());
        closing.push(open).unwrap();
        closing.push(event(&formula, "Close", [conn])).unwrap();
    }
    assert_eq!((closing.keys(), gave_up), (0, Some(GaveUp::Memory(2 << 20))));
    closing.finish().unwrap();
}
