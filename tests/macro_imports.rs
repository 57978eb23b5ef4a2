//! `use` between macro calls, and that what it leaves behind is in nobody's way.

#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications)]
#![forbid(unused_imports, unused_macros)]

use pebble_intervals::{Alphabet, fo2, pia};

mod base {
    pebble_intervals::pia! {
        pub(crate) alphabet File { Open = "o\n\"", Read, Close, #[keyless] Sync, #[resets] Crash }
        let same(x, y) = x.value == y.value;
        let before[A, B] = forall|b| B(b) ==> exists|a| A(a) && same(a, b) && a < b;
        machine HELPER: File { start s; accept s, t; s -> t: Open; t -> t: Read; t -> s: Close; }
        pub(crate) machine ONCE: File { start s; accept s, t; s -> t: Open; t -> t: Read | Close; }
        pub(crate) formula FILES: File {
            let lives() = each value matches HELPER;
            /// Only this has a comment.
            #[allow(implied_rule)]
            rule opened: before[Open, Read];
            rule lifecycle: lives();
        }
        assert FILES rejects "Read:1";
    }
}

mod left {
    pebble_intervals::fo2! {
        use super::base::{File, FILES};
        pub(crate) formula LEFT: File { use FILES; rule read: exists|x| Read(x); }
    }
}

mod right {
    pebble_intervals::fo2! {
        use crate::base::FILES as BASE;
        use crate::base::File as Op;
        pub(crate) formula RIGHT: Op { use BASE; rule closed: exists|x| Close(x); }
    }
}

#[test]
fn a_rule_that_arrives_by_two_ways_is_one() {
    use base::File::{Close, Open, Read};
    fo2! {
        use left::LEFT;
        use base::File;
        use right::RIGHT;
        formula BOTH: File { use LEFT; use RIGHT; }
        fixtures SHORTEST = models(BOTH, count = 1);
    }
    assert_eq!(BOTH.rule_names().collect::<Vec<_>>(), ["opened", "lifecycle", "read", "closed"]);
    assert_eq!(SHORTEST, [[(Open, 1), (Read, 1), (Close, 1)]]);
    assert_eq!(BOTH.alphabet().spelling_of(&Open), "o\n\"");
}

#[test]
fn private_names_of_the_other_call_keep_their_meaning() {
    fo2! {
        use base::{FILES, File, ONCE};
        let same(x, y) = x == y;
        machine HELPER: File { start s; accept s; s -> s: Read; }
        formula MINE: File { rule reads: each value matches HELPER && forall|x, y| same(x, y); }
        formula FRESH: File { use FILES; rule once: each value matches ONCE; }
        assert MINE accepts "Read:1";
        assert FILES accepts "Open:1 Read:1 Sync Crash Open:1";
        assert FRESH implies lives();
        assert FRESH rejects "Open:1 Close:1 Open:1";
    }
    assert!(FRESH.holds(&[(base::File::Open, 1), (base::File::Read, 1)]));
}

#[test]
fn an_automaton_of_another_crate_is_an_operand() {
    use rules::doors::Door::{Opened, Shut};
    pia! {
        use ::rules::doors::{Door, VISITS};
        automaton VISIT: Door = concat(VISITS, "o");
        fixtures SHORT = words(VISITS, max_len = 2);
    }
    assert!(VISIT.accepts(&[Opened, Shut, Opened]) && !VISIT.accepts(&[Opened, Shut]));
    assert_eq!(SHORT, [&[][..], &[Opened, Shut]]);
}

#[test]
fn a_derived_alphabet_comes_with_its_formula() {
    use rules::ops::Op::{Insert, Len};
    fo2! {
        use rules::SLAB;
        formula COUNTED: Op { use SLAB; rule counted: exists|x| Len(x); }
    }
    assert!(COUNTED.check(&[Insert(1, String::new()), Len]).is_ok());
    assert!(COUNTED.check(&[Insert(1, String::new())]).is_err());
}

#[test]
fn a_generic_enum_takes_arguments_for_fixtures() {
    #[derive(Debug, PartialEq, Alphabet)]
    enum Call<'a, K> {
        Put(#[pia(value)] K, &'a str),
        Len,
    }
    fo2! {
        use Call<'static, u8>;
        formula PUT: Call { rule put: exists|x| Put(x); }
        fixtures MODELS = models(PUT, len = 1);
        fixtures WORDS = words(PUT, len = 2);
    }
    assert!(matches!(MODELS[0][..], [Call::Put(_, "")]));
    assert!(WORDS.len() == 3 && WORDS.iter().any(|word| word[0] == Call::Len));
    assert!(PUT.check(&[Call::Put("any key", "")]).is_ok());
}

mod foreign {
    pub(crate) enum Light {
        On,
        Off,
    }
    pebble_intervals::pia! {
        extern alphabet Light { On, Off }
        pub(crate) automaton BLINK: Light = "On Off";
    }
}

#[test]
fn an_extern_alphabet_is_repeated() {
    use foreign::Light;
    pia! {
        use foreign::BLINK;
        extern alphabet Light { On, Off }
        automaton TWICE: Light = concat(BLINK, BLINK);
    }
    assert!(TWICE.accepts(&[Light::On, Light::Off, Light::On, Light::Off]));
}

mod included {
    pebble_intervals::fo2! {
        pub(crate) include "tests/cases/imported.pia";
    }
}

mod prelude {
    pub(crate) use super::included::{Job as Task, *};
}

#[test]
fn an_included_item_is_found_through_re_exports() {
    fo2! {
        use prelude::{JOBS, Task};
        formula BUSY: Task { use JOBS; rule busy: exists|x| Finish(x); }
        assert BUSY implies exists|x| Start(x);
    }
    assert!(!BUSY.holds(&[(prelude::Task::Finish, 1)]));
}

macro_rules! twins {
    ($($module:ident)*) => {$(
        /// The same as its twin.
        pub mod $module {
            pebble_intervals::fo2! {
                pub alphabet Twin { A, B }
                pub formula TWIN: Twin { rule a: exists|x| A(x); }
            }
            pebble_intervals::fo2! {
                use $crate::$module::{TWIN, Twin};
                pub formula BOTH: Twin { rule both: TWIN && exists|x| B(x); }
            }
        }
    )*};
}

twins!(first second);
twins!(third);

/// Shadows what it imports with a glob.
pub mod fourth {
    pub use super::first::*;
    pebble_intervals::fo2! {
        use self::Twin;
        pub formula TWIN: Twin { rule b: exists|x| B(x); }
        pub formula LAST: Twin { use TWIN; }
    }
}

#[test]
fn equal_definitions_stay_apart() {
    pia! {
        use first::Twin as First;
        use second::Twin as Second;
        use fourth::LAST;
        pub automaton ONE: First = LAST;
        pub automaton TWO: Second = LAST;
    }
    assert!(ONE.accepts(&[first::Twin::B]) && !TWO.accepts(&[second::Twin::A]));
    assert!(!fourth::TWIN.accepts(&[first::Twin::A]));
    assert!(third::BOTH.accepts(&[third::Twin::B, third::Twin::A]));
}

/// Items that are called as macros are, or as each other.
pub mod namesakes {
    pub use core::prelude::v1::derive as Error;

    pebble_intervals::fo2! {
        pub alphabet Debug { A }
        pub alphabet Default { A }
        pub alphabet Error { A }
        pub alphabet F { A }
        pub formula F: F { rule a: exists|x| A(x); }
        pub formula vec: Debug { rule a: exists|x| A(x); }
        pub formula test: Error { rule a: exists|x| A(x); }
        #[cfg(any())]
        pub formula SWITCHED: F { rule a: exists|x| A(x); }
    }
    pebble_intervals::fo2! {
        use Debug;
        use vec;
        pub formula SWITCHED: Debug { use vec; }
    }

    #[derive(Debug, Default)]
    struct Derives;

    #[test]
    fn macros_keep_their_names() {
        let mut word = vec![Debug::A];
        word.push(Debug::A);
        assert!(SWITCHED.accepts(&word));
        assert_eq!(format!("{Derives:?}"), "Derives");
    }
}

/// Each formula uses the two before it.
macro_rules! ladder {
    ($last:ident $next:ident) => {};
    ($first:ident $second:ident $third:ident $($rest:ident)*) => {
        fo2! {
            use {$first, $second, Rung};
            formula $third: Rung { use $first; use $second; }
        }
        ladder!($second $third $($rest)*);
    };
}

#[test]
fn a_long_chain_does_not_double() {
    fo2! {
        alphabet Rung { Up }
        formula A0: Rung { rule some: exists|x| Up(x); }
        formula A1: Rung { use A0; }
    }
    ladder!(A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9
        C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9);
    assert!(D9.accepts(&[Rung::Up]) && !D9.accepts(&[]));
}

mod around {
    pub(crate) use super::base::*;
    pebble_intervals::fo2! {
        use crate::around::File;
        use FILES;
        pub(crate) formula SAME: File { use FILES; }
    }
}

#[test]
fn a_glob_in_the_module_of_the_call_is_followed() {
    assert!(!around::SAME.accepts(&[base::File::Read]));
}

macro_rules! either {
    ($name:ident, $alphabet:path, $test:expr) => {
        fo2! {
            use $alphabet;
            #[allow(impossible_letter)]
            formula $name: File { rule all: forall|x| !$test; }
        }
    };
}

#[test]
fn fragments_keep_their_grouping_on_the_way() {
    either!(NEITHER, base::File, Open(x) || Read(x));
    assert!(NEITHER.accepts(&[base::File::Close]) && !NEITHER.accepts(&[base::File::Read]));
}
