//! What the macros define, used as a user would.

use pebble_intervals::syntax::Spec;
use pebble_intervals::{Budget, fo2, pia};

pia! {
    pub alphabet Bracket { Open = '[', Close = ']' }

    /// Well-nested brackets.
    pub automaton DYCK: Bracket {
        pebbles p;
        start even;
        accept even;
        even -> odd: p reads Open;
        odd -> even: p reads Close in p..;
    }

    pub automaton WRAPPED: Bracket = concat("[", DYCK, "]");
    automaton FLAT: Bracket = regex(r"(\[\])*");

    assert DYCK accepts "[[][]]";
    assert WRAPPED rejects "[][]";
    assert FLAT implies DYCK up to 8;
    assert FLAT equivalent DYCK up to 3;

    fixtures SHORT = words(DYCK, max_len = 4);
    fixtures FIRST = words(DYCK, min_len = 5, count = 2);
    fixtures LONG = samples(DYCK, len = 30, count = 5, seed = 7);
    fixtures ALMOST = near_misses(DYCK, len = 2);
    fixtures COVER = coverage(DYCK);
}

fo2! {
    pub alphabet FileOp { Open, Read, Close }

    /// The value of an event is its file handle.
    pub formula FILES: FileOp {
        let same(x, y) = x.value == y.value;
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
        rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
    }

    assert FILES accepts "Open:7 Read:7 Close:7";
    assert FILES implies forall|c, r| Close(c) && Read(r) && c < r ==> !same(c, r);

    fixtures PAIRS = models(FILES, len = 2);
    fixtures TRACES = samples(FILES, len = 12, count = 4);
    fixtures BROKEN = violations(FILES);
}

#[test]
fn statics_answer_questions() {
    assert!(DYCK.accepts(&[Bracket::Open, Bracket::Close]));
    assert!(!WRAPPED.accepts(&[]));
    assert!(!FILES.holds(&[(FileOp::Read, "log.txt"), (FileOp::Open, "log.txt")]));
    assert!(FILES.accepts(&[FileOp::Open]));
    assert!(!FILES.accepts(&[FileOp::Open, FileOp::Close, FileOp::Read]));
}

#[test]
fn fixtures_are_typed_tables() {
    let texts = |words: &[&[Bracket]]| -> Vec<String> {
        words.iter().map(|word| DYCK.alphabet().format_word(word)).collect()
    };
    assert_eq!(texts(SHORT), ["", "[]", "[[]]", "[][]"]);
    assert_eq!(texts(FIRST), ["[[[]]]", "[[][]]"]);
    assert_eq!(texts(COVER), ["[]"]);
    assert!(texts(ALMOST).contains(&"[[".to_owned()));
    assert!(!ALMOST.iter().any(|word| DYCK.accepts(word)));
    let at_run_time = DYCK.sample_words(30, 7, &Budget::default()).unwrap().unwrap();
    assert_eq!(at_run_time.take(5).collect::<Vec<_>>(), LONG);

    // Two opens in three orders of values, and an open with its read or its close.
    assert_eq!((PAIRS.len(), TRACES.len()), (5, 4));
    assert!(PAIRS.iter().chain(TRACES).all(|trace| FILES.holds(trace)));
    assert_eq!(BROKEN.len(), 2);
    for (rule, trace) in BROKEN {
        assert!(FILES.verify(*trace).broken().map(|verdict| verdict.rule()).eq([*rule]));
    }
}

#[test]
fn macros_work_inside_a_function_on_an_enum_of_the_user() {
    enum Door {
        Shut,
        Ajar,
    }
    fo2! {
        extern alphabet Door { Ajar = 'a', Shut = 's' }
        formula ENDS_SHUT: Door { rule shut: forall|x| Ajar(x) ==> exists|y| x < y && Shut(y); }
    }
    pia! {
        extern alphabet Door { Shut, Ajar }
        extern alphabet FileOp { Open, Read, Close }
        automaton ONCE: Door = "Ajar Shut";
        automaton SESSION: FileOp = rename(ONCE, Ajar => Open, Shut => Close);
    }
    pia! { extern alphabet Door { Shut, Ajar } }
    pia! { extern alphabet Door { Shut, Ajar } }
    assert!(ENDS_SHUT.accepts(&[Door::Ajar, Door::Shut]) && !ENDS_SHUT.accepts(&[Door::Ajar]));
    assert!(ONCE.accepts(&[Door::Ajar, Door::Shut]));
    assert!(SESSION.accepts(&[FileOp::Open, FileOp::Close]));
}

#[test]
fn enums_are_stored_by_name_and_keep_the_users_derives() {
    pia! {
        #[derive(Clone, Copy, Debug, Default, serde::Serialize)]
        alphabet Light { Red, #[default] #[serde(rename = "go")] Green }
    }
    assert_eq!(serde_json::to_string(&[Bracket::Close]).unwrap(), r#"["Close"]"#);
    assert_eq!(serde_json::from_str::<FileOp>(r#""Read""#).unwrap(), FileOp::Read);
    let error = serde_json::from_str::<FileOp>(r#""Write""#).unwrap_err().to_string();
    assert!(error.starts_with("unknown variant `Write`, expected one of `Open`"), "{error}");
    assert_eq!(serde_json::to_string(&[Light::Red, Light::default()]).unwrap(), r#"["Red","go"]"#);
}

#[allow(dead_code)]
mod automata {
    pebble_intervals::pia! {
        #[allow(warnings)]
        pub(crate) include "tests/cases/automata.pia";
    }
}

#[allow(dead_code)]
mod formulas {
    pebble_intervals::fo2! {
        #[allow(warnings)]
        pub(crate) include "tests/cases/formulas.pia";
    }
}

#[test]
fn an_included_file_gives_the_items_that_loading_it_gives() {
    let spec = Spec::parse(include_str!("cases/automata.pia")).unwrap();
    assert_eq!(Some(&automata::FOLDED.untyped()), spec.automaton("FOLDED"));
    assert_eq!(Some(&automata::ZERO_TESTED.untyped()), spec.automaton("ZERO_TESTED"));

    let spec = Spec::parse(include_str!("cases/formulas.pia")).unwrap();
    assert_eq!(Some(&formulas::ELECTION.untyped()), spec.formula("ELECTION"));
    // The translation of the first is embedded, and that of the second is too large.
    for (name, included) in
        [("RUNNING", formulas::RUNNING.untyped()), ("MARKED_COPY", formulas::MARKED_COPY.untyped())]
    {
        let [included, loaded] = [&included, spec.formula(name).unwrap()]
            .map(|formula| formula.words(..=5, &Budget::default()).collect::<Result<Vec<_>, _>>());
        assert_eq!(included.unwrap(), loaded.unwrap());
    }
}

#[test]
fn letters_are_shown_and_parsed_on_request() {
    enum Own {
        Only,
    }
    pia! {
        #[pia(display, from_str)]
        alphabet Ward { Triage = "ER Triage", Err, Left = "Right", Right = "Left" }
        #[pia(display)]
        extern alphabet Own { Only = 'o' }
    }
    assert_eq!(format!("{} {:>4} {}", Ward::Triage, Ward::Err, Own::Only), "ER Triage  Err o");
    for letter in [Ward::Triage, Ward::Err, Ward::Left, Ward::Right] {
        assert_eq!(letter.to_string().parse(), Ok(letter));
    }
    assert_eq!("Triage".parse(), Ok(Ward::Triage));
    let error = "Triag".parse::<Ward>().unwrap_err().to_string();
    assert_eq!(error, "`Triag` is not a letter of `Ward`; did you mean `Triage`?");
}

#[test]
fn the_users_own_text_traits_and_methods_stand() {
    pia! { alphabet Coin { Heads, Tails } }
    impl std::fmt::Display for Coin {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str(self.name())
        }
    }
    impl std::str::FromStr for Coin {
        type Err = ();
        fn from_str(_: &str) -> Result<Coin, ()> {
            Ok(Coin::Tails)
        }
    }
    impl Coin {
        fn name(self) -> &'static str {
            "coin"
        }
    }
    assert_eq!(Coin::Heads.to_string(), "coin");
    assert_eq!("Heads".parse(), Ok(Coin::Tails));
}

#[test]
fn a_namesake_of_serdes_derive_leaves_ours_on() {
    mod archive {
        pub(super) use core::default::Default as Serialize;
    }
    pia! {
        #[derive(archive::Serialize)]
        alphabet Kept { #[default] A }
    }
    assert_eq!(serde_json::to_string(&Kept::default()).unwrap(), r#""A""#);
}
