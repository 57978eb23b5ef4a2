//! What a `macro_rules!` passes on means the same as the tokens written in place.

#![deny(warnings)]

use pebble_intervals::pia;

macro_rules! machine {
    (
        $(#[$meta:meta])* $visibility:vis $name:ident: $alphabet:ty, $derived:path, $doc:expr,
        [$($letter:ident = $spelling:literal),*], $first:path, $rest:pat, $bounds:expr,
        $steps:literal, $lint:path, $combined:expr, $word:expr
    ) => {
        pia! {
            #![budget(steps = $steps)]
            #[doc = $doc]
            #[derive($derived)]
            $visibility alphabet $alphabet { #[default] $($letter = $spelling),* }

            $(#[$meta])*
            #[allow($lint)]
            $visibility automaton $name: $alphabet {
                pebbles p, q, spare; start 0; accept 1;
                0->1:p reads $first in..;
                /// Only to the right of the first.
                1->1:q reads $rest in $bounds;
            }
            $visibility automaton COMBINED: $alphabet = $combined;
            assert COMBINED accepts $word;
        }
    };
}

mod inner {
    use super::pia;

    machine! {
        /** A quote, then "the rest". */
        #[cfg(all())]
        #[allow(clippy::all, reason = "a path among the lints")]
        pub(in crate) QUOTED: Mark, core::default::Default, concat!("Some ", "marks."),
        [Quote = '"', Slash = r"\", Tab = '\u{9}'], Quote, Slash | '\t', p..,
        1_000_000, unused_pebble, concat(QUOTED, r#"""#), "\"\\\x09\""
    }
}

macro_rules! rules {
    ($visibility:vis $name:ident, $abbreviation:stmt, $less:tt, $some:expr, $($part:expr),*) => {
        pia! {
            $visibility alphabet Abc { A, B, C }
            #[allow(implied_rule)]
            $visibility formula $name: Abc {
                $abbreviation;
                rule closed: $some ==> exists|x| C(x);
                rule joined: forall|x, y| x $less y ==> $($part)&&*;
            }
        }
    };
}

rules!(PASSED, let early(x) = A(x) || B(x), <, exists|x| B(x), early(x) || C(y), !A(y), x != y);

pia! {
    extern alphabet Abc { A, B, C }
    #[allow(implied_rule)]
    formula GLUED: Abc {
        let early(x)=A(x)||B(x);
        rule closed:(exists|x|B(x))==>exists|x|C(x);
        rule joined:forall|x,y|x<y==>(early(x)||C(y))&&!A(y)&&x!=y;
    }
    assert GLUED implies forall|x,y|x<=y<==>!(x>y)&&(x.value>=y.value||x.value<y.value);
}

#[test]
fn fragments_of_every_kind_make_an_automaton() {
    use inner::Mark::{self, Quote, Slash, Tab};
    assert_eq!(Mark::default(), Quote);
    assert!(inner::QUOTED.accepts(&[Quote, Tab, Slash]) && !inner::QUOTED.accepts(&[Tab, Quote]));
    assert!(inner::COMBINED.accepts(&[Quote, Quote]) && !inner::COMBINED.accepts(&[Quote]));
}

#[test]
fn fragments_give_the_formula_that_glued_operators_do() {
    assert_eq!(PASSED, GLUED);
    assert!(PASSED.accepts(&[Abc::A, Abc::B, Abc::C]) && !PASSED.accepts(&[Abc::A, Abc::B]));
}
