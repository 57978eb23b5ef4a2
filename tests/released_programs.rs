//! Programs that compile against an earlier release, and that a carrier could get in the way of.

#![deny(warnings)]
#![forbid(non_local_definitions)]

mod other {
    macro_rules! token {
        () => {
            1
        };
    }
    pub(crate) use token as Token;
}
use other::Token;

pebble_intervals::pia! {
    pub alphabet Token { Word, Space }
}

#[test]
fn an_alphabet_may_have_the_name_of_an_imported_macro() {
    assert_eq!(Token!(), 1);
    assert_ne!(Token::Word, Token::Space);
}

#[test]
fn public_items_in_a_function_are_no_non_local_definitions() {
    pebble_intervals::pia! {
        pub alphabet Local { A }
        pub automaton ONE: Local = "A";
    }
    pebble_intervals::pia! {
        use {Local, ONE};
        pub automaton TWO: Local = concat(ONE, ONE);
    }
    assert!(TWO.accepts(&[Local::A, Local::A]) && !ONE.accepts(&[]));
}

#[allow(missing_docs)]
pub mod general {
    #[derive(pebble_intervals::Alphabet)]
    pub enum Op {
        Get,
    }
    pebble_intervals::pia! {
        pub alphabet Bit { Zero, One }
        pub automaton WORD: Bit = "Zero";
    }
}

#[allow(missing_docs)]
pub mod special {
    pub use super::general::*;

    #[derive(pebble_intervals::Alphabet)]
    pub enum Op {
        Put,
    }
    pebble_intervals::pia! {
        use super::general::Bit;
        pub automaton WORD: Bit = "One";
    }
}

#[test]
fn a_static_or_a_derived_enum_may_shadow_a_re_exported_one() {
    assert!(special::WORD.accepts(&[special::Bit::One]));
}
