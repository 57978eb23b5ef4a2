//! Patterns, templates and extension mean what they would if written out.

use super::{AB, Spec, check, said};

/// Both texts define `F`, with the same rules.
fn assert_same(text: &str, written_out: &str) {
    let [text, written_out] =
        [text, written_out].map(|text| Spec::parse(&format!("{AB}{text}")).unwrap());
    assert_eq!(text.formula("F").unwrap(), written_out.formula("F").unwrap());
}

#[test]
fn arguments_pass_through_templates_into_tests_and_patterns() {
    let text = r#"let outer[B](y) = inner[B | A, B](y);
        let inner[P, Q](x) = P(x) && x.history matches "P [^Q] Q 'a'";
        formula F: L { rule r: exists|x| outer[B](x); }"#;
    let pattern = "[A B] [^B] B A";
    let sentence = format!("exists|x| (A(x) || B(x)) && x.history matches {pattern:?}");
    assert_same(text, &format!("formula F: L {{ rule r: {sentence}; }}"));
    let spec = Spec::parse(&format!("{AB}{text}")).unwrap();
    let matcher = spec.formula("F").unwrap().rules.shapes.iter().find_map(|shape| shape.matcher());
    assert_eq!(matcher.unwrap().text.as_deref(), Some(pattern));
}

#[test]
fn a_name_means_what_it_means_where_it_is_written() {
    assert_same(
        "let p(x) = A(x); let some = exists|x| p(x); let t[A] = some && exists|x| A(x);
         formula F: L { let p(x) = B(x); rule r: t[B]; rule s: forall|x| p(x); }",
        "formula F: L { rule r: (exists|x| A(x)) && exists|x| B(x); rule s: forall|x| B(x); }",
    );
    assert_same(
        "let p = true; let p = !p; formula F: L { rule r: p; } let p = false;",
        "formula F: L { rule r: !true; }",
    );
}

#[test]
fn rules_are_taken_over_in_place_and_once() {
    assert_same(
        "formula E: L { let a = exists|x| A(x); rule e: a; }
         formula G: L { use E; rule g: true; } formula H: L { rule h: !E; use E; }
         formula F: L { rule first: !a; use G; use H; }",
        "formula F: L { let a = exists|x| A(x); rule first: !a; rule e: a; rule g: true; rule h: !a; }",
    );
}

#[test]
fn a_machine_is_the_pattern_of_its_words() {
    assert_same(
        "machine M: L { accept 2; start s; s -> s: _; s -> 1: A; 1 | 2 -> 2: 'b'; }
         formula F: L { rule r: each value matches M; }",
        r#"formula F: L { rule r: each value matches ".* A B+"; }"#,
    );
}

#[test]
fn the_new_words_are_still_names() {
    let text = "alphabet machine { each, history, matches, keyless }
        formula use: machine { let machine(value) = each(value); let let = true;
            rule use: let && forall|each, history| machine(each) && history(history) ==> each.value < history.value; }";
    assert_eq!(said(text), [""; 0]);
}

#[test]
fn warnings_about_a_base_are_not_repeated() {
    let base = r#"formula E: L { rule no_b: each value matches "A* B{0}"; rule e: true; }"#;
    let warnings =
        ["no model of `E` contains the letter `B`", "the rule `e` holds on every data word"];
    assert_eq!(
        said(&format!("{base} formula F: L {{ use E; rule r: exists|x| A(x); }}")),
        warnings
    );
    assert_eq!(
        said("formula E: L { rule e: false; } formula F: L { use E; }"),
        ["`E` has no model"]
    );
}

#[test]
fn templates_that_multiply_are_shared_or_refused() {
    let letters: String = (0..40).map(|n| format!("L{n},")).collect();
    let chain = |count: usize, step: fn(usize) -> String| {
        let lets: String =
            (0..count).map(|n| format!("let t{}[P] = {};", n + 1, step(n))).collect();
        Spec::parse(&format!(
            "alphabet M {{ {letters} }} let t0[P] = exists|x| P(x); {lets}
             formula F: M {{ rule r: t{count}[L0]; }}"
        ))
    };
    chain(60, |n| format!("t{n}[P] && t{n}[P | L1]")).unwrap();
    chain(5000, |n| format!("t{n}[P]")).unwrap();
    let report = chain(40, |n| format!("t{n}[P] && t{n}[P | L{n}]")).unwrap_err();
    let [only] = report.messages() else { panic!("{report}") };
    assert_eq!(only.text(), "filling in the templates passes the limit of 5000000 steps");
}

#[test]
fn a_mistake_is_marked_inside_the_literal() {
    for (literal, position) in [
        (r#""A X""#, (2, 4)),
        (r##"r#"A\ X"#"##, (2, 4)),
        (r#""\u{41}\t\x42 X""#, (2, 15)),
        ("\"A \\\n   X\"", (3, 4)),
        ("\"A\n (B\"", (3, 2)),
    ] {
        let text =
            format!("{} formula F: L {{ rule r: each value matches\n{literal}; }}", AB.trim());
        assert_eq!(check(&text).messages()[0].position(), Some(position), "{literal}");
    }
}

#[test]
fn a_slip_in_a_role_is_not_ignored() {
    assert_eq!(said("alphabet M { #[reset] Clear }"), ["unknown attribute"]);
}
