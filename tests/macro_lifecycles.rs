//! Patterns, machines and letters without a value, through the macros.

use pebble_intervals::logic::Pattern;
use pebble_intervals::picture::Diagram;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Role, fo2};

macro_rules! cases {
    ($($module:ident $path:literal)*) => {$(
        #[allow(dead_code)]
        mod $module {
            pebble_intervals::fo2! { #[allow(warnings)] pub(crate) include $path; }
        }
    )*};
}

cases! {
    lifecycles "tests/cases/lifecycles.pia"
    declare "tests/cases/declare.pia"
    random "tests/cases/random_lifecycles.pia"
}

#[test]
fn an_included_file_gives_the_items_that_loading_it_gives() {
    let spec = Spec::parse(include_str!("cases/lifecycles.pia")).unwrap();
    assert_eq!(Some(&lifecycles::POOL.untyped()), spec.formula("POOL"));
    assert_eq!(Some(&lifecycles::ONE_OF_THEM.untyped()), spec.formula("ONE_OF_THEM"));
    let loaded = Diagram::of_pattern(spec.machine("CONNECTION").unwrap());
    assert_eq!(Diagram::of_pattern(&lifecycles::CONNECTION).dot(), loaded.dot());

    let spec = Spec::parse(include_str!("cases/declare.pia")).unwrap();
    assert_eq!(Some(&declare::TAKING_TURNS.untyped()), spec.formula("TAKING_TURNS"));
    let spec = Spec::parse(include_str!("cases/random_lifecycles.pia")).unwrap();
    assert_eq!(Some(&random::F2.untyped()), spec.formula("F2"));
}

#[test]
fn a_machine_is_a_pattern() {
    let machine = &lifecycles::CONNECTION;
    let text = Pattern::new(machine.alphabet(), "(Connect (Auth Send*)? Close)*").unwrap();
    assert_eq!(*machine, text);
    // The dead state is not drawn.
    let dot = Diagram::of_pattern(&text).dot();
    assert!(dot.contains("s2 [") && !dot.contains("s3"), "{dot}");
}

#[test]
fn an_enum_of_the_user_has_letters_without_a_value() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Map {
        Put,
        Size,
        Clear,
    }
    fo2! {
        extern alphabet Map { Put, #[keyless] Size, #[resets] Clear }
        formula ONCE: Map { rule once: each value matches "Put"; }
        assert ONCE accepts "Size Clear Size";
        assert ONCE rejects "Put:1 Size Put:1";
        fixtures SINGLE = models(ONCE, len = 1);
    }
    assert_eq!(ONCE.alphabet().role_of(&Map::Clear), Role::Reset);
    assert!(ONCE.holds(&[(Map::Put, 1), (Map::Clear, 1), (Map::Put, 1)]));
    assert_eq!(SINGLE, [[(Map::Put, 1)], [(Map::Size, 0)], [(Map::Clear, 0)]]);
}
