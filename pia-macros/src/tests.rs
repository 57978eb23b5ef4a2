//! Snapshots of the generated code. After a change, `INSTA_UPDATE=always cargo test -p pia-macros`
//! records them again; read them before you commit.

use insta::assert_snapshot;

/// The code for a call of `pia!`, which must be Rust, with its hashes blanked.
fn expanded(input: &str) -> String {
    let code = crate::run(format!("library {input}").parse().unwrap(), true);
    let file = syn::parse2(code).unwrap_or_else(|error| panic!("{error}: {input}"));
    let text = prettyplease::unparse(&file);
    let fingerprint = text.split("__PIA_ALPHABET_").nth(1).and_then(|rest| rest.split('_').next());
    let text = fingerprint.map_or(text.clone(), |digits| text.replace(digits, "X"));
    let text = fingerprint.map_or(text.clone(), |digits| text.replace(&digits.to_lowercase(), "x"));
    let mut parts = text.split("__pia_carrier_");
    let start = parts.next().unwrap().to_owned();
    let is_suffix = |c: char| c.is_ascii_hexdigit() || c == '_';
    parts.fold(start, |text, part| text + "__pia_carrier" + part.trim_start_matches(is_suffix))
}

const FORMULA: &str = r#"
    extern alphabet Op { Open, Close }
    /// Handles are opened first.
    pub formula FILES: Op {
        #![budget(steps = 100_000)]
        let same(x, y) = x.value == y.value;
        /// Not the other way round.
        #[allow(implied_rule)]
        rule opened: forall|c| !Open(c) ==> exists|o| Open(o) && (same(o, c) && o < c);
        rule once: forall|x, y| same(x, y) && Open(x) && Open(y) ==> x == y;
    }
    fixtures GOOD = models(FILES, len = 1);
    fixtures BAD = violations(FILES);"#;

#[test]
fn alphabet() {
    assert_snapshot!(expanded(
        "/// Brackets.
        #[cfg(test)] #[derive(Default, Debug)] #[pia(display, from_str)]
        pub(crate) alphabet Bracket { #[default] Open = '[', r#type }"
    ));
}

#[test]
fn automaton() {
    assert_snapshot!(expanded(
        r#"extern alphabet Bracket { Open = '[', Close = ']' }
        pub automaton DYCK: Bracket {
            pebbles p; start even; accept even;
            even -> odd: p reads Open in ..;
            odd -> even: p reads ']' in p..;
        }
        automaton PAIR: Bracket = "[]";
        fixtures SHORT = words(DYCK, max_len = 2);"#
    ));
}

#[test]
fn formula() {
    // The numbers end with the translation, which is the engines' business.
    let code = expanded(FORMULA);
    let (before, rest) = code.split_once("\"once\"],").unwrap();
    let (_, after) = rest.split_once("],").unwrap();
    assert_snapshot!(format!("{before}\"once\"], &[…],{after}"));
}

#[test]
fn errors_and_warnings() {
    assert_snapshot!(expanded(
        "#[pia(debug)] extern alphabet Ab { A }
        #[pia(display)] automaton IDLE: Ab { pebbles p; start s; accept s; }
        formula WRONG: Ab { rule r: exists|x| B(x); }
        fixtures NONE = violations(WRONG);"
    ));
}

#[test]
fn a_call_with_a_word_left_out_still_gives_rust() {
    let words: Vec<&str> = FORMULA.split(' ').collect();
    let mut calls = 0;
    for gap in (0..words.len()).filter(|&gap| !words[gap].is_empty()) {
        let input = [&words[..gap], &words[gap + 1..]].concat().join(" ");
        if input.parse::<proc_macro2::TokenStream>().is_ok() {
            calls += usize::from(expanded(&input).contains("compile_error"));
        }
    }
    assert!(calls > 30);
}

#[test]
fn only_a_derive_of_serde_replaces_our_serde() {
    let has_ours =
        |head| expanded(&format!("{head} alphabet L {{ A }}")).contains("::serialize_letter");
    for head in [
        "#[derive(Serialize)]",
        "#[derive(Default, ::serde::Serialize)]",
        "#[derive(serde_derive::Serialize)]",
        "#[derive(rocket::serde::Serialize)]",
        "#[derive(crate::common::Serialize)]",
        "#[derive(renamed::Serialize)] #[serde(crate = \"renamed\")]",
        "#[cfg_attr(true, cfg_attr(all(a, b), derive(serde::Serialize)))]",
    ] {
        assert!(!has_ours(head), "{head}");
    }
    for head in [
        "#[derive(rkyv::Serialize)]",
        "#[derive(miniserde::Serialize, serde::Deserialize)]",
        "#[cfg_attr(Serialize, rkyv(derive(Serialize)))]",
    ] {
        assert!(has_ours(head), "{head}");
    }
}

#[test]
fn a_standard_trait_is_derived_once() {
    let has_ours = |head| expanded(&format!("{head} alphabet L {{ A }}")).contains("fmt::Debug");
    assert!(!has_ours("#[derive(derive_more::Debug)]"));
    assert!(has_ours("#[cfg_attr(test, rkyv(derive(Debug)))]"));
}

#[test]
fn a_long_listing_is_cut() {
    let moves = "s -> s: p reads A;".repeat(2000);
    let code = expanded(&format!(
        "alphabet L {{ A }} automaton M: L {{ pebbles p; start s; accept s; {moves} }}"
    ));
    let (listing, _) = code.split_once("macro_rules").unwrap().1.split_once("macro_rules").unwrap();
    assert!(listing.contains('…') && listing.matches("reads A").count() < 2000);
}
