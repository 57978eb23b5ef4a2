//! Declare models and XES logs, through the command.

mod support;

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use support::pia;

fn saved(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("declare-{name}"));
    fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

fn rows(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn event(name: &str) -> String {
    format!("<event><string key=\"concept:name\" value=\"{name}\"/></event>")
}

/// Each character of a case is an activity. All traces have one name.
fn xes(cases: &[String]) -> String {
    let trace = |case: &String| {
        let events: String = case.chars().map(|c| event(&c.to_string())).collect();
        format!("<trace><string key=\"concept:name\" value=\"x\"/>{events}</trace>\n")
    };
    format!("<log>\n{}</log>", cases.iter().map(trace).collect::<String>())
}

/// All of up to `len` events.
fn cases(len: u32) -> Vec<String> {
    let spell = |len, code: u32| {
        (0..len).map(|at| b"abc"[(code / 3_u32.pow(at) % 3) as usize] as char).collect()
    };
    (1..=len).flat_map(|len| (0..3_u32.pow(len)).map(move |code| spell(len, code))).collect()
}

/// The plain definition.
fn keeps(template: &str, a: u8, b: u8, case: &[u8]) -> bool {
    let count = case.iter().filter(|&&c| c == a).count();
    let each = |letter, test: &dyn Fn(usize) -> bool| {
        (0..case.len()).all(|i| case[i] != letter || test(i))
    };
    let both = |one: &str, other: &str| keeps(one, a, b, case) && keeps(other, a, b, case);
    let name = template.trim_end_matches(char::is_numeric);
    let n = template[name.len()..].parse().unwrap_or(1);
    match name {
        "Existence" => count >= n,
        "Absence" => count < n,
        "Exactly" => count == n,
        "Init" => case[0] == a,
        "End" => case[case.len() - 1] == a,
        "Choice" => count > 0 || case.contains(&b),
        "Exclusive Choice" => (count > 0) != case.contains(&b),
        "Responded Existence" => count == 0 || case.contains(&b),
        "Co-Existence" => (count > 0) == case.contains(&b),
        "Response" => each(a, &|i| case[i..].contains(&b)),
        "Precedence" => each(b, &|i| case[..=i].contains(&a)),
        "Succession" => both("Response", "Precedence"),
        "Alternate Response" => {
            each(a, &|i| a == b || case[i + 1..].iter().find(|&&c| c == a || c == b) == Some(&b))
        }
        "Alternate Precedence" => {
            each(b, &|i| a == b || case[..i].iter().rfind(|&&c| c == a || c == b) == Some(&a))
        }
        "Alternate Succession" => both("Alternate Response", "Alternate Precedence"),
        "Chain Response" => each(a, &|i| case.get(i + 1) == Some(&b)),
        "Chain Precedence" => each(b, &|i| case[..i].last() == Some(&a)),
        "Chain Succession" => both("Chain Response", "Chain Precedence"),
        "Not Responded Existence" | "Not Co-Existence" => count == 0 || !case.contains(&b),
        "Not Response" | "Not Precedence" | "Not Succession" => {
            each(a, &|i| !case[i..].contains(&b))
        }
        _ => each(a, &|i| case.get(i + 1) != Some(&b)),
    }
}

/// Each with its template and its activities.
fn constraints() -> Vec<(String, String, u8, u8)> {
    let counted = ["Existence", "Absence", "Exactly"]
        .map(|name| ["", "1", "2", "3", "4"].map(|n| format!("{name}{n}")));
    let unary = counted.concat().into_iter().chain(["Init", "End", "Exactly0"].map(String::from));
    let orders = ["", "Alternate ", "Chain ", "Not ", "Not Chain "]
        .map(|kind| ["Response", "Precedence", "Succession"].map(|name| format!("{kind}{name}")));
    let others = [
        "Choice",
        "Exclusive Choice",
        "Responded Existence",
        "Co-Existence",
        "Not Responded Existence",
        "Not Co-Existence",
    ];
    let mut all: Vec<_> = unary.map(|name| (format!("{name}[a]"), name, b'a', b'a')).collect();
    for name in orders.concat().into_iter().chain(others.map(String::from)) {
        for [a, b] in [*b"ab", *b"ba", *b"aa"] {
            all.push((format!("{name}[{}, {}]", a as char, b as char), name.clone(), a, b));
        }
    }
    all
}

#[test]
fn every_template_has_its_plain_meaning_also_once_it_is_exported() {
    let all = constraints();
    let model =
        saved("all.decl", all.iter().map(|c| format!("{} | | |\n", c.0)).collect::<String>());
    let exported = saved("all.pia", pia(&["export", &model, "MODEL", "--format", "pia"], "").1);
    let cases = cases(5);
    for file in [model, exported] {
        let (status, output, _) =
            pia(&["verify", &file, "MODEL", "-", "--json", "--show", "9999"], xes(&cases));
        assert_eq!((status, rows(&output).len()), (1, all.len()));
        for (row, (text, template, a, b)) in rows(&output).iter().zip(&all) {
            let broken =
                cases.iter().zip(2..).filter(|(case, _)| !keeps(template, *a, *b, case.as_bytes()));
            let expected: Vec<u64> = broken.map(|(_, line)| line).collect();
            let mut lines: Vec<u64> = row["examples"]
                .as_array()
                .unwrap()
                .iter()
                .map(|e| e["line"].as_u64().unwrap())
                .collect();
            lines.dedup();
            assert_eq!((row["rule"].as_str().unwrap(), &lines), (&**text, &expected));
            assert_eq!(row["offending_values"], expected.len(), "{text}");
        }
    }
}

#[test]
fn violations_and_counts_of_random_models_agree_with_all_short_cases() {
    let all = constraints();
    let cases = cases(6);
    let log = saved("short.xes", xes(&cases[..120]));
    let mut found = 0;
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let chosen = rng.choose_multiple(&all, 2 + seed as usize % 4);
        let text: String = chosen.iter().map(|c| format!("{}\n", c.0)).collect();
        let text = format!("activity a\nactivity b\n{text}");
        let broken = |case: &str| -> Vec<usize> {
            (0..chosen.len())
                .filter(|&i| !keeps(&chosen[i].1, chosen[i].2, chosen[i].3, case.as_bytes()))
                .collect()
        };
        for (rule, row) in
            rows(&pia(&["violations", "-", "MODEL", "--json"], &text).1).iter().enumerate()
        {
            let case = row["letters"].as_array().map(|letters| {
                letters
                    .iter()
                    .map(|l| l.as_str().unwrap().replace("(other)", "c"))
                    .collect::<String>()
            });
            assert!(case.iter().all(|case| broken(case) == [rule]), "{text}");
            let shortest = cases.iter().find(|case| broken(case) == [rule]).map(String::len);
            assert_eq!(case.map(|case| case.len()).filter(|&len| len <= 6), shortest, "{text}");
            found += usize::from(shortest.is_some());
        }
        let conforming = cases[..120].iter().filter(|case| broken(case).is_empty()).count();
        let row = &rows(&pia(&["verify", "-", "MODEL", &log, "--json"], &text).1)[0];
        assert_eq!((&row["cases"], &row["conforming_cases"]), (&120.into(), &conforming.into()));
    }
    assert!(found > 50, "{found}");
}

#[test]
fn models_are_read_as_people_write_them() {
    let text = "\u{feff}# mined\r\nactivity Check, approve\r\nbind Pay: org:group, end\r\norg:group: A, B\r\nend: 1, 2\r\n\
        not-co existence [Check, approve,Pay] | | | // rare\r\nCHAIN_RESPONSE[a: \"b\" [1], init]\r\nInit[init]\r\nInit[init]";
    let (status, output, _) = pia(&["export", "-", "MODEL", "--format", "pia"], text);
    assert_eq!(status, 0);
    for line in [
        r#"rule "not-co existence [Check, approve,Pay]": not_co_existence["Check, approve", "Pay"];"#,
        r#"chain_response["a: \"b\" [1]", "init"];"#,
        r#"rule "Init[init] (2)": init["init"];"#,
    ] {
        assert!(output.contains(line), "{output}");
    }
}

#[test]
fn a_faulty_line_is_an_error_that_names_it() {
    for (line, cause) in [
        ("Respons[a, b]", "did you mean `response`?"),
        ("Response[a]", "takes two activities"),
        ("Response[a, b, c]", "takes two activities"),
        ("Existence[a, 2]", "takes one activity"),
        ("Response2[a, b]", "take a count"),
        ("Absence0[a]", "at least 1"),
        ("Existence99999999999[a]", "at most 1000"),
        ("Response[a, b", "expected `]`"),
        ("Response[a, b] Init[a]", "one constraint"),
        ("Response(a, b)", "expected a constraint"),
        ("Response: a, b", "in brackets"),
        ("Response[a, \u{1b}b]", "control character"),
        ("Response[a, b] | | |1,5,s", "condition"),
        ("Existence[a] |A.cost > 1 |", "condition"),
    ] {
        let (status, _, errors) = pia(&["solve", "-", "MODEL"], format!("activity a\n{line}\n"));
        assert!(
            status == 2 && errors.contains(cause) && errors.contains("<stdin>:2:1"),
            "{line}: {errors}"
        );
    }
    assert!(
        pia(&["check", &saved("empty.decl", "")], "").2.contains("no activity and no constraint")
    );
    assert!(pia(&["check", "-"], b"Init[caf\xe9]").2.contains("save the file as UTF-8"));
    let (status, output, notes) =
        pia(&["violations", "-", "MODEL", "--skip-conditions"], "Init[b] |A.x is y|\nEnd[a]\n");
    assert_eq!((status, &*output), (0, "End[a]: b:1\n"));
    assert_eq!(notes, "note: left out 1 constraint with a condition:\n  line 1: Init[b]\n");
}

#[test]
fn check_finds_conflicts_dead_activities_and_implied_constraints() {
    let (status, _, errors) =
        pia(&["check", "-"], "Existence[a]\nEnd[c]\nResponse[a, b]\nAbsence[b]");
    assert_eq!(status, 1);
    assert!(
        errors.contains("no case keeps `Existence[a]` and `Response[a, b]` and `Absence[b]`"),
        "{errors}"
    );
    let model = "Response[a, b]\nResponse[b, a]\nChain Response[c, d]\nResponse[c, d]";
    let (status, _, warnings) = pia(&["check", "-"], model);
    assert_eq!(status, 0);
    for text in [
        "the activity `a` can never occur",
        "the activity `b` can never occur",
        "`Response[c, d]` follows from `Chain Response[c, d]`",
        "no more than 3 of its 4 constraints",
    ] {
        assert!(warnings.contains(text), "{warnings}");
    }
    assert!(pia(&["check", "-"], "Init[a]\n".repeat(210)).2.contains("no more than 1 of its 210"));
}

#[test]
fn samples_are_logs_with_their_names_escaped() {
    let model = saved("odd.decl", "Init[<a> & \"b\"]\nAlternate Succession[<a> & \"b\", é\t'c']\n");
    let sample = |more: &[&str]| {
        let arguments =
            [&["sample", &model, "MODEL", "--len", "20", "--count", "3", "--format", "xes"], more]
                .concat();
        rows(&pia(&["verify", &model, "MODEL", "-", "--json"], pia(&arguments, "").1).1)
    };
    assert!(sample(&[]).iter().map(|row| &row["holds"]).eq([true, true].iter()));
    let deviating = sample(&["--breaking", "Init[<a> & \"b\"]"]);
    assert!(deviating[0]["offending_values"].as_u64() >= Some(3) && deviating[1]["holds"] == true);
    let rising = "alphabet L { A } formula F: L { rule one: forall|x, y| x.value == y.value; }";
    assert_eq!(
        pia(&["sample", "-", "F", "--len", "2", "--count", "2", "--format", "xes"], rising).0,
        2
    );
}

#[test]
fn xes_is_read_in_all_its_forms() {
    let model = saved("pair.decl", "Chain Response[1, é&]\n");
    let pair = event("1") + &event("&#233;&amp;");
    let plain = format!("<log><trace>{pair}</trace><trace>{}</trace></log>", event("1"));
    let declared = |name: &str| {
        format!("<?xml version='1.0' encoding='{name}'?>\n{}", plain.replace("&#233;", "é"))
    };
    let logs: Vec<Vec<u8>> = vec![
        plain.clone().into(),
        format!("\u{feff}\r\n<!-- x -->\r\n<!DOCTYPE log SYSTEM \"absent.dtd\">{plain}\n").into(),
        plain
            .replace('<', "<x:")
            .replace("<x:/", "</x:")
            .replacen("log", "log xmlns:x='u'", 1)
            .into(),
        plain
            .replace(
                "<string key=\"concept:name\" value=\"1\"",
                "<int value='1' key='concept:name'",
            )
            .into(),
        plain
            .replace(
                "<event>",
                "<event><list key='l'><values><id key='concept:name' value='no'/></values></list>",
            )
            .into(),
        plain
            .replace("</trace>", "<string key='concept:name' value='late'/></trace><trace/>")
            .into(),
        plain
            .replace(&event("1"), "<event/>")
            .replace("<log>", "<log><global><string key='concept:name' value='1'/></global>")
            .into(),
        declared("ISO-8859-1").chars().map(|c| c as u8).collect(),
        declared("UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        declared("UTF-16").into(),
    ];
    for log in logs {
        let (_, output, errors) = pia(&["verify", &model, "MODEL", "-"], &log);
        assert!(
            output.starts_with("3 events in 2 cases\n")
                && output.ends_with("1 of 2 cases keeps all rules\n"),
            "{}{errors}",
            log.escape_ascii()
        );
        assert_eq!(pia(&["monitor", &model, "MODEL", "-", "--json"], &log).1.lines().count(), 1);
    }
    assert!(
        pia(&["verify", &model, "MODEL", "-"], "<log><trace/></log>")
            .2
            .contains("skipped 1 empty trace")
    );
    let deep = format!("<log>{}", "<a>".repeat(300));
    let cut =
        (5..plain.len()).step_by(7).map(|len| (plain[..len].to_owned(), "line 1: malformed XML"));
    for (log, cause) in cut.chain([
        (plain.replace("</event></trace></log>", "\n\n</trace></log>"), "line 3: malformed XML"),
        (plain.replace("&amp;", "&x;"), "malformed XML"),
        (plain.repeat(2), "second root"),
        (format!("<!DOCTYPE log [<!ENTITY x \"y\">]>{plain}"), "DOCTYPE"),
        (deep, "limit of 256"),
        ("<?xml version='1.0'?><html/>".into(), "not XES"),
        (format!("<log>{pair}</log>"), "in no trace"),
        (format!("<log><trace>{pair}<event/></trace></log>"), "no attribute `concept:name`"),
        (format!("<log><traces><trace>{pair}</trace></traces></log>"), "no `trace` within"),
    ]) {
        let (status, _, errors) = pia(&["verify", &model, "MODEL", "-"], &log);
        assert!(status == 2 && errors.contains(cause), "{log}: {errors}");
    }
}

#[test]
fn flags_name_other_attributes() {
    let model = saved("flags.decl", "Precedence[a+start, a+end]\n");
    let event = |step: &str, who: &str, hour: u8| {
        let more = format!(
            "<id key='step' value='{step}'/><id key='who' value='{who}'/><date key='time:timestamp' value='2024-01-01T0{hour}:00:00Z'/></event>"
        );
        event("a").replace("</event>", &more)
    };
    let trace = |events: String| format!("<trace>{events}<id key='shop' value='s'/></trace>");
    let log = format!(
        "<log>{}{}</log>",
        trace(event("end", "p", 2) + &event("start", "q", 1)),
        trace(event("end", "q", 3))
    );
    for (flags, broken, cases) in [
        ("", 2, 2),
        ("--sort-by time:timestamp", 1, 2),
        ("--value who", 1, 2),
        ("--value shop", 1, 1),
        ("--value case:shop --sort-by time:timestamp", 0, 1),
    ] {
        let fixed = [
            "verify",
            &model,
            "MODEL",
            "-",
            "--json",
            "--letter",
            "concept:name",
            "--letter",
            "step",
        ];
        let (_, output, notes) =
            pia(&[&fixed[..], &flags.split_whitespace().collect::<Vec<_>>()].concat(), &log);
        let row = &rows(&output)[0];
        assert_eq!(
            (&row["offending_values"], &row["cases"]),
            (&broken.into(), &cases.into()),
            "{flags}"
        );
        assert_eq!(notes.contains("goes back in time"), !flags.contains("--sort-by"), "{flags}");
    }
}
