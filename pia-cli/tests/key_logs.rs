//! `pia verify` and `pia monitor` on logs with named keys, and `--recover`.

mod support;

use serde_json::{Value, json};
use support::pia;

const RULES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/key_logs.pia");

/// `arguments` has the formula and then the flags, with spaces between them.
fn run(command: &str, arguments: &str, log: &str) -> (i32, String, String) {
    let mut arguments: Vec<&str> = arguments.split(' ').collect();
    arguments.insert(1, "-");
    pia(&[&[command, RULES], &arguments[..]].concat(), log)
}

fn rows(command: &str, arguments: &str, log: &str) -> Vec<Value> {
    let out = run(command, &format!("{arguments} --json"), log).1;
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Both commands end with this status, and print this somewhere.
#[track_caller]
fn assert_both(arguments: &str, log: &str, status: i32, text: &str) {
    for command in ["verify", "monitor"] {
        let (actual, out, errors) = run(command, arguments, log);
        let all = out + &errors;
        assert!(actual == status && all.contains(text), "{command} {arguments}: {actual}\n{all}");
    }
}

#[test]
fn every_format_gives_the_same_events() {
    let xes = r#"<log><trace><int key="thread" value="1"/>
        <event><string key="concept:name" value="Lock"/><int key="lock" value="7"/></event>
        <event><string key="concept:name" value="Tick"/></event></trace><trace>
        <event><string key="concept:name" value="Unlock"/><int key="lock" value="7"/></event>
        <int key="thread" value="2"/></trace></log>"#;
    for (flags, log) in [
        ("", "lock,letter,thread\n7,Lock,1\n,Sleep,2\n,Tick\n7,Unlock,2\n"),
        (" --key thread=tid", "letter;tid;Lock;thread\nLock;1;7;x\nUnlock;2;7;x\n"),
        (" --no-header", "Tick\nSleep,2\nLock,1,7\nUnlock,2,7"),
        (" --no-header", "Sleep 2\nLock  1 7\nTick\nUnlock 2 7\n"),
        (" --no-header --letter 2", "9:00,Lock,1,7\n9:01,Unlock,2,7\n"),
        (" --no-header --key thread=3 --key lock=2", "Lock,7,1\nSleep,,2\nUnlock,7,2\n"),
        ("", "letter=Lock thread=1 lock=7\nletter=Tick\nlock=7 thread=2 letter=Unlock\n"),
        (
            " --key lock=a.0",
            "{\"letter\":\"Tick\"}\n{\"letter\":\"Unlock\",\"thread\":2,\"a\":[7e0]}",
        ),
        (r" --regex (?<letter>\w+)/(?<thread>\d)(/(?<lock>\d))?", "Sleep/1\nUnlock/2/7\n"),
        ("", xes),
    ] {
        assert_both(&format!("OWNER{flags}"), log, 1, "(Unlock thread 2, lock 7) ");
    }
}

#[test]
fn several_columns_make_one_key() {
    let log = "letter,pid,tid,lock\nLock,1,5,7\nUnlock,2,5,7\n";
    assert_both("OWNER --key thread=tid", log, 0, "2 events");
    assert_both("OWNER --key thread=pid --key thread=tid", log, 1, "(Unlock thread 2+5, lock 7)");
    assert_both("GRAPH --key to=a --key to=b", "", 2, "`node` has 1 column and `to` has 2");
}

#[test]
fn a_missing_key_is_named_with_its_line_and_column() {
    for (flags, log, cause) in [
        ("", "letter,thread,lock\nSleep,1\nLock,1,\n", "the column `lock` is empty"),
        ("", "letter,thread\nSleep,1\nLock,1\n", "there is no column `lock`"),
        (" --key lock=m", "letter,thread,m\n\nLock,1\n", "the column `m` is empty"),
        (" --no-header", "Tick\nSleep,1\nLock,1\n", "the column `3` is empty"),
        ("", "\n\n{\"letter\":\"Lock\",\"thread\":1}\n", "there is no key `lock`"),
    ] {
        let text = format!("line 3: `Lock` needs the key `lock`, but {cause}");
        assert_both(&format!("OWNER{flags}"), log, 2, &text);
    }
    let log = "letter,thread,lock\nLock,1,\nLock,1,7\n";
    assert_both("OWNER --skip-bad-lines", log, 0, "skipped 1 bad line");
    assert_both("OWNER", "letter,thread\nSleep,1\n", 0, "1 event");
    assert_both("ALIKE", "letter,id\nCopy,1\n", 2, "there is no column `_id`");
    assert_both("ALIKE", "letter=Copy id=1\n", 2, "there is no key `_id`");
}

#[test]
fn a_key_that_no_rule_looks_at_is_shown_but_not_needed() {
    assert_both("EXCLUSIVE", "letter,lock\nSleep,\nUnlock,7\n", 1, "line 3 (Unlock lock 7)");
    let log = "letter,thread,lock\nSleep,1,\nUnlock,main,7\n";
    assert_both("EXCLUSIVE --order integer", log, 1, "line 3 (Unlock thread main, lock 7)");
    let log = "letter,thread,lock\nLock,9:30:00,7\nUnlock,9:20:00,7\n";
    assert_both("EXCLUSIVE --time-format %T", log, 0, "`thread` goes back in time");
}

#[test]
fn settings_that_fit_no_key_are_errors() {
    for (arguments, text) in [
        ("OWNER --key tread=tid", "`tread` is not a key of `Op`; did you mean `thread`?"),
        ("OWNER --order x=text", "`x` is not a key of `Op` (`thread`, `lock`)"),
        ("OWNER --time-format x=%s", "`x` is not a key of `Op`"),
        ("OWNER --key thread", "such as thread=tid"),
        ("OWNER --value lock", "`Op` has several keys (`thread`, `lock`)"),
        ("OWNER --letter lock", "the key `lock` has the name of the column of letters"),
        ("OWNER --order text --order integer", "--order is given twice"),
        ("GRAPH --order from=text --order to=integer", "for the domain `node`, two orders"),
        ("ITEMS --value a --key item=b", "both the values and the key `item`"),
    ] {
        assert_both(arguments, "", 2, text);
    }
    let (status, _, errors) = run("verify", "OWNER --grid", "");
    assert!(status == 2 && errors.contains("--grid draws one value"), "{errors}");
}

#[test]
fn an_only_key_is_also_the_value() {
    assert_both("ITEMS", "letter,item\nIdle,\nReceive,4\n", 1, "line 3 (Receive item 4)");
    for flags in ["--value n", "--key item=n"] {
        let log = "letter,n\nSend,4\nReceive,4\n";
        assert_both(&format!("ITEMS {flags}"), log, 0, "2 events");
    }
}

#[test]
fn keys_of_one_domain_share_values_and_order() {
    let log = "letter,node,from,to\nAdd,10,,\nEdge,,9,10.0\n";
    assert_both("GRAPH", log, 0, "with `node`, `from` and `to` compared as decimals");
    assert_both("GRAPH --order to=text", log, 1, "2 of 2 rules are broken");
    let log = "letter,node,from,to\nAdd,10,,\nEdge,,9,10\nEdge,,x,10\n";
    assert_both("GRAPH", log, 2, "line 4: for the domain `node`, the value `x`");
}

#[test]
fn each_domain_has_its_own_order() {
    let log = "letter,thread,lock\nLock,main,9\nLock,1,9\nLock,main,10\n";
    assert_both("RISING", log, 0, "`lock` ");
    assert_both("RISING --order lock=text", log, 1, "(Lock thread main, lock 10)");
    assert_both("RISING --order text --order lock=integer", log, 0, "and `lock` as integers");
    let log = "letter,thread,lock\nLock,1,02/01/2024\nLock,1,01/02/2024\n";
    assert_both("RISING", log, 2, "--order lock=day-first or --order lock=month-first");
    for flags in ["--order day-first", "--time-format %d/%m/%Y", "--time-format lock=%d/%m/%Y"] {
        assert_both(&format!("RISING {flags}"), log, 0, "2 events");
    }
    assert_both("RISING --order lock=month-first", log, 1, "`rising`");
    assert_both("RISING --time-format thread=%d/%m/%Y", log, 2, "for the key `thread`");
    assert_both("RISING --time-format %Y-%j", log, 2, "for the key `");
}

#[test]
fn rows_are_sorted_skipped_and_stood_in_for_with_all_their_keys() {
    let log = "letter,at,node,from,to\nEdge,3,,1,2\nAdd,1,2,,\nEdge,2,,3,2\n";
    let (_, out, _) = run("verify", "GRAPH --sort-by at", log);
    assert!(out.contains("line 4 (Edge from 3, to 2)") && out.contains("1 of 2 rules"), "{out}");
    let log = "letter,thread,lock\nGrab,1,\nGrab,1,\nGrab,1,7\nUnlock,1,7\n";
    assert_both("OWNER --unknown-as Lock", log, 0, "no value for 2 keys");
    assert_both("OWNER --skip-unknown", log, 1, "skipped 3 rows");
}

#[test]
fn json_rows_have_keys_and_orders() {
    let row = &rows("verify", "OWNER", "letter,thread,lock\nUnlock,main,7\n")[0];
    assert_eq!(row["examples"][0]["keys"], json!({"thread": "main", "lock": "7"}));
    assert_eq!(row["orders"], json!({"thread": "text", "lock": "integer"}));
    assert_eq!((&row["order"], &row["offending_values"]), (&Value::Null, &json!(1)));
}

#[test]
fn a_refused_row_changes_nothing_but_still_counts() {
    for (formula, log) in [
        ("SLOTS", "Get,1\nInsert,1\nInsert,1\nRemove,1\nGet,1\n"),
        ("OWNER", "Unlock,1,7\nLock,1,7\nLock,1,7\nUnlock,1,7\nUnlock,1,7\n"),
    ] {
        let arguments = format!("{formula} --no-header --recover");
        let found = rows("monitor", &arguments, log);
        let places: Vec<_> =
            found.iter().map(|row| json!([row["position"], row["line"]])).collect();
        assert_eq!(json!(places), json!([[0, 1], [2, 3], [4, 5]]), "{formula}");
        let (status, out, _) = run("monitor", &arguments, log);
        assert!(status == 1 && out.contains("\n5 events"), "{out}");
    }
}
