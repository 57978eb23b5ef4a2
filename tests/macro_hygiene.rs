//! The generated code compiles without a warning, whatever surrounds it.

#![deny(warnings, missing_docs, unused_qualifications, clippy::pedantic, clippy::nursery)]

/// Nothing is in scope here, and what seems to be is something else.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, unused_macros)]
pub mod hostile {
    struct Some;
    struct None;
    struct Ok;
    struct Option;
    struct Result;
    struct Vec;
    struct Clone;
    struct Automaton;
    struct u8;
    struct u16;
    struct u32;
    struct str;
    mod core {}
    mod std {}
    mod serde {}
    mod pebble_intervals {}
    macro_rules! include_bytes {
        () => {};
    }

    ::pebble_intervals::pia! {
        #[pia(display, from_str)]
        pub alphabet S { A, B }
        pub formula SOME: S { rule some: exists|x| A(x); }
        pub automaton TWICE: S = concat(SOME, SOME);
        pub fixtures BROKEN = violations(SOME);
    }
    ::pebble_intervals::fo2! {
        use ::rules::{SLAB, ops::Op};
        use {S, SOME};
        pub formula AGAIN: S { use SOME; }
        pub fixtures OPERATIONS = violations(SLAB);
    }
}

/// Nothing in here has docs of its own, or a conventional name.
pub mod names {
    pebble_intervals::pia! {
        pub alphabet alphabet { r#type, r#true, forall, next_value, match, rule, Größe, 開く = '開' }
        pub alphabet Nothing {}

        pub formula formula: alphabet {
            let exists(value) = forall(value) || r#true(value);
            let r#let() = exists|rule| rule(rule);
            rule rule: forall|forall, true| next_value(forall, true) && next_value(forall) ==> exists(true);
            rule r#in: r#let() ==> exists|ü| Größe(ü) || '開'(ü);
        }

        pub automaton assert: alphabet {
            pebbles reads, in;
            start start;
            accept accept;
            start -> pebbles: in reads r#type;
            pebbles -> accept: reads reads match | '開' in in..;
        }

        pub automaton NO_LETTERS: Nothing = "";
        assert assert accepts "type 開";
    }
}

/// Items that are switched off take their hidden companions with them.
pub mod conditional {
    pebble_intervals::pia! {
        #[cfg(any())]
        #[pia(display, from_str)]
        pub alphabet Absent { A }
        #[cfg(any())]
        pub automaton ABSENT: Absent = "A";

        #[non_exhaustive]
        pub alphabet Present { A }
        // Only an assertion uses it.
        automaton PRIVATE: Present = "A";
        assert PRIVATE nonempty;
    }
}

macro_rules! ordered {
    ($(#[$meta:meta])* $visibility:vis $name:ident: $alphabet:ident, $first:ident, $word:literal, $test:expr) => {
        pebble_intervals::fo2! {
            $visibility alphabet $alphabet { $first, Middle, Last }
            $(#[$meta])*
            $visibility formula $name: $alphabet {
                rule first: forall|x, y| $first(x) && !$first(y) ==> x < y;
                rule same: forall|x, y| x == y <==> x.value == y.value;
                rule grouped: forall|x| !$test ==> $first(x);
            }
            assert $name accepts $word;
        }
    };
}

ordered! {
    /// Made by a `macro_rules!`.
    #[allow(implied_rule, dead_code)]
    pub ORDERED: Stage, First, "First:1 Last:2", Middle(x) || Last(x)
}

#[test]
fn shadowed_names_do_not_matter() {
    assert!(hostile::TWICE.accepts(&[hostile::S::A, hostile::S::B, hostile::S::A]));
    assert!(hostile::AGAIN.accepts(&[hostile::S::A]));
    assert!(rules::SLAB.check(&hostile::OPERATIONS[0].1).is_err());
    assert_eq!(hostile::BROKEN, [("some", &[][..])]);
}

#[test]
fn keywords_are_names() {
    use names::alphabet::{forall, r#match, next_value, rule, r#type, 開く};
    assert!(names::assert.accepts(&[r#type, r#match]) && names::assert.accepts(&[r#type, 開く]));
    assert!(names::formula.holds(&[(next_value, 1), (forall, 2)]));
    assert!(!names::formula.holds(&[(next_value, 1), (r#type, 2)]));
    assert!(!names::formula.holds(&[(rule, 1)]));
    assert!(names::NO_LETTERS.accepts(&[]));
}

#[test]
fn a_fragment_of_a_macro_keeps_its_grouping() {
    assert!(ORDERED.accepts(&[Stage::Last]));
    assert!(!ORDERED.accepts(&[Stage::Last, Stage::First]));
}
