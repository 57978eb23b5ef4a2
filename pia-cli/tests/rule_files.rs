//! What the command says about files of rules that are doubtful, or in a format that it lacks.

mod support;

use support::pia;

#[test]
fn a_line_with_a_colon_is_never_dropped_unread() {
    let check = |line: &str| {
        pia(&["check", "-"], format!("activity a\n{line}\nbind a: org:group, size\nInit[a]\n"))
    };
    for line in [
        "pos(a, 1, 1), payload(org:group, A, 1)",
        "Response(a:start, b)",
        "first: Response[a, b]",
        "first: Respons[a, b]",
        "size: Not Co-Existence [a, b]",
        "bind a: size Response[a, b]",
        "TODO: b must follow a",
        "AtMost1: a",
        "weight:",
    ] {
        let (status, _, errors) = check(line);
        assert!(status == 2 && errors.contains("<stdin>:2:1"), "{line}: {errors}");
    }
    for line in [
        "org:group: A, B",
        "org:group:A,B",
        "size, org:group: very large (XL)",
        "age: integer between 0 and 99",
    ] {
        assert_eq!(check(line), (0, "-: ok\n".to_owned(), String::new()));
    }
    let (status, _, warnings) = check("Respons: a, b");
    assert!(status == 0 && warnings.contains("no `bind` line names `Respons`"), "{warnings}");
}

#[test]
fn an_undeclared_activity_is_named_once_if_others_are_declared() {
    let model = "activity Order\nResponse[Ordr, Pay]\nAbsence2[Ordr]\nactivity Pay\n";
    let warning = "no `activity` line declares `Ordr`; did you mean `Order`?";
    let (status, _, notes) = pia(&["solve", "-", "MODEL"], model);
    assert_eq!((status, notes), (0, format!("note: -:2: {warning}\n")));
    let (status, _, warnings) = pia(&["check", "-"], model);
    assert_eq!((status, warnings.matches(warning).count()), (0, 1), "{warnings}");
    assert_eq!(pia(&["check", "-"], "Response[Ordr, Pay]").2, "");
}

#[test]
fn at_least_and_at_most_count_occurrences() {
    let run = |constraint: &str, count: usize| {
        let model = format!("{}/bounds.decl", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&model, constraint).unwrap();
        pia(
            &["verify", &model, "MODEL", "-"],
            format!("letter,value\nb,1\n{}", "a,1\n".repeat(count)),
        )
        .0
    };
    for bound in 0..5 {
        for count in 0..6 {
            assert_eq!(run(&format!("AtMost{bound}[a]\nInit[b]"), count), i32::from(count > bound));
            assert_eq!(
                run(&format!("At Least {bound}[a]\nInit[b]"), count),
                i32::from(count < bound)
            );
        }
    }
}

#[test]
fn check_advises_no_attribute_for_a_model() {
    let model = "Response[a, b]\nResponse[b, a]\nChain Response[c, d]\nResponse[c, d]";
    for (budget, said) in [("1000000", "follows from"), ("1", "--budget")] {
        let warnings = pia(&["check", "-", "--budget", budget], model).2;
        assert!(warnings.contains(said) && !warnings.contains("#["), "{warnings}");
    }
}

#[test]
fn formats_that_are_not_read_are_named() {
    let jflap = "<?xml version=\"1.0\"?><!--JFLAP--><structure><type>fa</type></structure>";
    let minerful = r#"{"name": "m", "constraints": [{"template": "Init", "parameters": [["a"]]}]}"#;
    for (text, name) in [(jflap, "a JFLAP file"), (minerful, "MINERful's JSON")] {
        for command in [&["check", "-"][..], &["solve", "-", "MODEL"]] {
            let (status, _, error) = pia(command, text);
            assert!(
                status == 2 && error.contains(&format!("{name}, which is not read")),
                "{error}"
            );
        }
    }
}
