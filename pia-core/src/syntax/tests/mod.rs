mod checks;
mod keys;
mod lifecycles;
mod meaning;
mod robustness;

use super::{Report, Severity, Source, Spec, check_budget};
use crate::testing::case_file;

const AB: &str = "alphabet L { A = 'a', B = 'b' }\n";

fn check(text: &str) -> Report {
    Source::new("test.pia", text).check(&check_budget())
}

/// The first lines of what checking says about a text over the alphabet `L`.
fn said(text: &str) -> Vec<String> {
    check(&format!("{AB}{text}"))
        .messages()
        .iter()
        .map(|message| message.text().to_owned())
        .collect()
}

#[test]
fn every_item_of_the_case_files_loads_and_passes_its_checks() {
    for file in [
        "automata",
        "formulas",
        "random_automata",
        "random_combinations",
        "random_formulas",
        "lifecycles",
        "random_lifecycles",
        "declare",
    ] {
        let text = case_file(file);
        let starts = |line: &&str| line.starts_with("automaton") || line.starts_with("formula");
        assert_eq!(Spec::parse(&text).unwrap().items().len(), text.lines().filter(starts).count());
        let report = check(&text);
        assert!(report.severity() <= Some(Severity::Warning), "{file}: {report}");
    }
}

#[test]
fn a_message_is_drawn_with_its_lines() {
    let report = check(&format!("{AB}formula F: L {{\n    rule r: true;\n\n    rule r: true;\n}}"));
    let drawn = "\
error: the rule `r` is declared twice
 --> test.pia:5:10
  |
3 |     rule r: true;
  |          - `r` is first declared here
4 |
5 |     rule r: true;
  |          ^";
    assert_eq!(report.to_string(), drawn);
    assert_eq!(report.messages()[0].position(), Some((5, 10)));
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let text =
        "// Größe\nalphabet Ü { Ä = 'ä', B = \"b\\u{1F600}\" }\nautomaton W: Ü = \"ä\nä\";\n";
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let latin_comment = [&b"// Gr\xF6\xDFe\n"[..], text.as_bytes()].concat();
    let mut files =
        vec![marked.clone().into_bytes(), text.replace('\n', "\r").into_bytes(), latin_comment];
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        files.extend([wide(&marked, bytes), wide(text, bytes)]);
    }
    for file in files {
        let item = Source::new("file", file).item("W", &check_budget()).unwrap();
        assert_eq!(Some(&item), Spec::parse(text).unwrap().item("W"));
    }
    let report = Source::new("file", b"alphabet L {\n A = '\xE4' }").check(&check_budget());
    assert_eq!(report.messages()[0].text(), "this character is neither UTF-8 nor UTF-16");
    assert_eq!(report.messages()[0].position(), Some((2, 7)));
}

#[test]
fn faults_below_the_grammar_name_their_cause() {
    for (text, message) in [
        ("formula F: L { rule r: (true; }", "this `}` does not match the `(` before it"),
        ("formula F: L {", "this `{` is never closed"),
        (")", "this `)` closes nothing"),
        (
            "automaton W: L = \u{200b}W;",
            "expected an automaton, a formula or a word in quotes, found `\\u{200b}`",
        ),
        ("/* /* */", "this comment is never closed"),
        ("automaton W: L = \"ab;", "this quote is never closed"),
        ("automaton W: L = r#\"ab\";", "this quote is never closed"),
        ("alphabet M { A = 'ab' }", "expected a spelling in quotes, found `'ab'`"),
        ("include \"other.pia\";", "a file cannot include another"),
    ] {
        assert_eq!(said(text), [message], "{text}");
    }
}
