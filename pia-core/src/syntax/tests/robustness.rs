//! Half-typed, garbled, huge and deep input.

use std::process::Command;

use fastrand::Rng;

use super::{AB, Source, Spec, said};
use crate::base::budget::Budget;
use crate::syntax::macro_support::{self, Input};
use crate::syntax::place::Place;
use crate::syntax::tokens::{Kind, Text, Tokens};
use crate::testing::case_file;

/// Has every kind of item and statement.
const SAMPLE: &str = r##"#![budget(steps = 3000, memory_mib = 8)]
/// Letters.
#[derive(Default)] pub(crate) alphabet L { #[default] A = 'a', r#B = r#"é"# }
extern alphabet M { C }
#[allow(unused_state, dead_code)] automaton D: L { pebbles p, q; states s; start s; accept s, 1;
    s -> 1: p reads A | 'é'; 1 -> s: q reads _ in p..q; 1 -> 1; }
automaton E: M = rename(union(star(D), "aé", regex("a+")), A => C, B => C);
pub formula F: L { let f(x, y) = x.value <= y.value; /* rules */
    rule r: forall|x| A(x) ==> exists|y| !(f(x, y) || next_value(y, x)) && (x < y <==> true); }
alphabet N { P, #[keyless] Q, #[resets] R } machine K: N { start s; accept s; s | t -> s: P; s -> t: _; }
let t[U](x) = U(x) || x.history matches "[^U]+ ."; formula G: N { rule g: each value matches K; }
formula H: N { use G; rule h: G ==> exists|x| t[P | P](x); }
assert F accepts "é:1"; assert D nonempty; assert F implies forall|x| f(x, x);
assert D equivalent F up to 1; fixtures T = samples(F, len = 2, count = 1); fixtures V = violations(F);
"##;

/// The text as the input of a macro, if its delimiters and quotes are balanced.
fn input(text: &str) -> Option<Vec<Input>> {
    let mut tokens = Tokens::default();
    let mut input = vec![Input::Word("library".into())];
    tokens.add_text(Text::decode("", text.as_bytes()), None).ok()?;
    for (index, token) in tokens.list.iter().enumerate() {
        let (text, bytes) = tokens.in_text(Place::at(index))?;
        let written = &text.content[bytes];
        match token.kind {
            Kind::Word | Kind::RawWord => input.push(Input::Word(written.into())),
            Kind::Number | Kind::Quoted | Kind::Other => input.push(Input::Literal(written.into())),
            Kind::Symbol => input.extend(
                written
                    .char_indices()
                    .map(|(at, symbol)| Input::Symbol(symbol, at + 1 < written.len())),
            ),
            Kind::Open(close) => input.push(Input::Open(Some([
                written.parse().ok()?,
                tokens.list[close].text.parse().ok()?,
            ]))),
            Kind::Close => input.push(Input::Close),
            Kind::End => {}
        }
    }
    Some(input)
}

fn handed_over(text: &str) -> String {
    format!("{:?}", macro_support::check(&input(text).unwrap(), &[], true))
}

/// Checks the text as a file, and as a macro call if Rust would pass it on.
fn survive(text: &str) {
    Source::new("file", text).check(&Budget::default().with_steps(3000));
    if let Some(input) = input(text) {
        let messages = macro_support::check(&input, &[], true).messages;
        assert!(messages.iter().all(|message| message.extent.last < input.len()));
    }
}

#[test]
fn every_prefix_gives_an_error_or_a_result() {
    Spec::parse(SAMPLE).unwrap();
    let mut closers = Vec::new();
    for (at, character) in SAMPLE.char_indices() {
        // An editor closes the delimiters that are open.
        survive(&SAMPLE[..at]);
        survive(&format!("{}\n{}", &SAMPLE[..at], closers.iter().rev().collect::<String>()));
        match "([{".find(character) {
            Some(kind) => closers.push([')', ']', '}'][kind]),
            None if ")]}".contains(character) => drop(closers.pop()),
            None => {}
        }
    }
}

/// `PIA_FUZZ_ROUNDS=1000000` makes this a longer search.
#[test]
fn garbled_text_gives_an_error_or_a_result() {
    const EXTRA: [&str; 24] = [
        "()",
        "{}",
        "[]",
        "#[]",
        "#![]",
        "\"\"",
        "''",
        "'\\",
        "r#",
        "_",
        "Self",
        "\t",
        "\u{202e}",
        "\u{301}",
        "開",
        "\0",
        "\n",
        "99999999999999999999",
        "not ",
        "include ",
        "#[doc]",
        "#[allow]",
        "#[cfg]",
        "intersect",
    ];
    let rounds = std::env::var("PIA_FUZZ_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap());
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let characters: Vec<char> = SAMPLE.chars().collect();
    let pieces: Vec<String> =
        characters.chunk_by(|&a, &b| is_word(a) && is_word(b)).map(String::from_iter).collect();
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let mut text = pieces.iter().map(String::as_str).collect::<Vec<_>>();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..text.len());
            let other = &pieces[rng.usize(..pieces.len())];
            // Most edits keep the delimiters, since a text without their balance is not parsed.
            if "()[]{}\"'".contains(text[at]) && rng.u8(..8) > 0 {
                continue;
            }
            match rng.u8(..5) {
                0 => text[at] = "",
                1 => text.insert(at, other),
                2 => text.insert(at, EXTRA[rng.usize(..EXTRA.len())]),
                3 => text[at] = EXTRA[rng.usize(..EXTRA.len())],
                _ => text[at] = other,
            }
        }
        let text = text.concat();
        assert!(std::panic::catch_unwind(|| survive(&text)).is_ok(), "seed {seed}: {text:?}");
    }
}

fn rule(sentence: &str) -> String {
    format!("formula F: L {{ rule r: {sentence}; }}")
}

#[test]
fn deep_input_is_handled_or_refused_at_a_stated_limit() {
    let nested =
        |open: &str, inner, close: &str, depth| open.repeat(depth) + inner + &close.repeat(depth);
    let parentheses = rule(&nested("(", "exists|x| A(x)", ")", 100_000));
    assert_eq!(said(&parentheses), [""; 0]);
    assert!(
        macro_support::check(&input(&format!("{AB}{parentheses}")).unwrap(), &[], true)
            .messages
            .is_empty()
    );
    for sentence in [
        nested("!", "true", "", 100_000),
        nested("true ==> ", "true", "", 5000),
        nested("exists|x| (", "true", ")", 5000),
    ] {
        assert_eq!(said(&rule(&sentence)), ["this formula is nested more than 512 deep"]);
    }
    assert_eq!(said(&rule(&format!("exists|x| {}", nested("!(", "A(x)", ")", 511)))), [""; 0]);
    let stars = format!("automaton S: L = {};", nested("star(", "\"a\"", ")", 5000));
    assert_eq!(said(&stars), ["this expression is nested more than 128 deep"]);
}

#[test]
fn definitions_that_double_are_shared_or_refused() {
    let lets = |count, step: fn(usize) -> String| {
        let lets: String = (0..count)
            .map(|level| format!("let f{}(x, y) = {};", level + 1, step(level)))
            .collect();
        format!(
            "formula F: L {{ let f0(x, y) = x <= y; {lets} rule r: exists|x, y| f{count}(x, y); }}"
        )
    };
    assert_eq!(said(&lets(60, |n| format!("f{n}(x, y) && f{n}(y, x)"))), [""; 0]);
    assert_eq!(said(&lets(5000, |n| format!("f{n}(y, x)"))), [""; 0]);
    assert_eq!(
        said(&lets(5000, |n| format!("!f{n}(x, y)"))),
        ["rule `r`: nested more than 512 deep"]
    );

    let words: String =
        (0..60).map(|n| format!("automaton W{}: L = concat(W{n}, W{n});", n + 1)).collect();
    let refusal = said(&format!("automaton W0: L = \"ab\"; {words}"));
    assert!(refusal.len() == 1 && refusal[0].contains("limit"), "{refusal:?}");
}

#[test]
fn flat_input_of_real_size_works() {
    let letters: String = (0..1000).map(|n| format!("L{n},")).collect();
    let conjuncts: Vec<_> =
        (0..20_000).map(|n| format!("(L{}(x) ==> !L{}(y))", n % 500, 500 + n / 40)).collect();
    let sentence = format!("forall|x, y| x < y ==> {}", conjuncts.join(" && "));
    let assertions = "assert F accepts \"L500:1 L0:1\"; assert F rejects \"L0:1 L500:1\";";
    assert_eq!(
        said(&format!(
            "alphabet M {{ {letters} }} formula F: M {{ rule r: {sentence}; }} {assertions}"
        )),
        [""; 0]
    );

    let each = |statement: fn(usize) -> String| (0..20).map(statement).collect::<String>();
    let placed = each(|n| format!("pebbles p{n}; s{n} -> s{}: p{n} reads A;", n + 1));
    let used = each(|n| format!("s{} -> s{}: p{n} reads B in p{n}..;", n + 20, n + 21));
    assert_eq!(
        said(&format!("automaton P: L {{ start s0; accept s40; {placed} {used} }}")),
        [""; 0]
    );

    let errors = said(&rule(&vec!["unknown"; 2000].join(" && ")));
    assert_eq!((errors.len(), errors[200].as_str()), (201, "this and 1799 more are not shown"));
}

#[test]
fn a_small_translation_is_embedded() {
    let size = |steps| {
        let formula =
            format!("#[budget({steps})] {}", rule("forall|x| A(x) ==> exists|y| B(y) && x < y"));
        handed_over(&format!("{AB}#![allow(warnings)] {formula}")).len()
    };
    assert!(size(5_000_000) > size(100) + 20);
}

#[test]
fn the_expansion_is_the_same_in_every_process() {
    if std::env::var_os("PIA_PRINT_EXPANSION").is_some() {
        let text = format!("{SAMPLE} #![budget(100_000)] {}", case_file("formulas"));
        return println!("<<{}>>", handed_over(&text));
    }
    let expansion = || {
        let mut test = Command::new(std::env::current_exe().unwrap());
        test.args(["the_expansion_is_the_same_in_every_process", "--nocapture"]);
        let output =
            String::from_utf8(test.env("PIA_PRINT_EXPANSION", "1").output().unwrap().stdout)
                .unwrap();
        output[output.find("<<").unwrap()..output.rfind(">>").unwrap()].to_owned()
    };
    assert_eq!(expansion(), expansion());
}

/// The items of a call, with the name of each and of its alphabet.
fn statics(text: &str, export_texts: &[String]) -> Vec<(String, String, macro_support::Content)> {
    let call = macro_support::check(&input(text).unwrap(), export_texts, true);
    let alphabet = |index: usize| call.enums[index].as_ref().unwrap().signature.name.text.clone();
    let items = call.items.into_iter();
    items.map(|it| (it.signature.name.text, alphabet(it.alphabet.unwrap()), it.content)).collect()
}

#[test]
fn an_imported_definition_serves_as_a_local_one_does() {
    use macro_support::Content::{Automaton, Formula};
    let mut compared = 0;
    for (name, alphabet, content) in statics(SAMPLE, &[]) {
        let (copy, original) = match content {
            Automaton(it) => {
                (format!("#[budget(1_000_000)] automaton COPY: {alphabet} = {name};"), it)
            }
            Formula(it) => {
                (format!("#[budget(1_000_000)] formula COPY: {alphabet} {{ use {name}; }}"), it)
            }
            _ => continue,
        };
        let call = macro_support::check(&input(SAMPLE).unwrap(), &[], true);
        let letters =
            call.enums.into_iter().flatten().find(|it| it.signature.name.text == alphabet);
        let macro_support::Origin::Declared(letters) = letters.unwrap().origin else { continue };
        let text = format!("use {name}; use {alphabet}; {copy}");
        let (.., Automaton(imported) | Formula(imported)) =
            statics(&text, &[original.export_text.unwrap(), letters]).remove(0)
        else {
            panic!("{text}")
        };
        let (.., Automaton(local) | Formula(local)) = statics(&format!("{SAMPLE}\n{copy}"), &[])
            .into_iter()
            .find(|(name, ..)| name == "COPY")
            .unwrap()
        else {
            panic!("{copy}")
        };
        assert_eq!(imported.tables.unwrap(), local.tables.unwrap(), "{name}");
        compared += 1;
    }
    assert!(compared >= 2);
}
