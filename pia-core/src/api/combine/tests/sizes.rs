//! Results are as small as one would write them, and large ones are refused.

use super::*;

/// States, pebbles and transitions.
fn size(automaton: &Automaton) -> (usize, usize, usize) {
    let definition = automaton.definition().unwrap();
    (definition.states().len(), definition.pebbles().len(), definition.transitions().len())
}

fn literal(text: &str) -> Automaton {
    let alphabet = testing::alphabet(3);
    word(&alphabet, &alphabet.parse_word(text).unwrap()).unwrap()
}

#[test]
fn everyday_combinations_are_small() -> Result<(), CombineError> {
    let budget = &Budget::default();
    let [ab, c] = ["ab", "c"].map(literal);
    let dyck = shuffle_star(&ab, budget)?;
    assert_eq!(size(&dyck), (2, 1, 2));
    assert_eq!(size(&union(&[&dyck, &dyck], budget)?), (2, 1, 2));
    assert_eq!(size(&star(&plus(&dyck, budget)?, budget)?), (2, 1, 2));
    assert_eq!(size(&shuffle(&[&dyck, &c], budget)?), (3, 1, 3));
    assert_eq!(concat(&[&ab, &c, &ab], budget)?, literal("abcab"));
    assert_eq!(size(&concat(&[&c, &dyck, &c], budget)?), (4, 3, 4));
    assert_eq!(size(&concat(&[&dyck, &c, &dyck], budget)?), (5, 2, 6));
    let regular = star(&union(&[&ab, &c], budget)?, budget)?;
    assert!(Nfa::from_unidirectional(&regular).is_some());
    assert_eq!(size(&regular), (3, 1, 5));
    Ok(())
}

#[test]
fn a_long_concatenation_grows_linearly() -> Result<(), CombineError> {
    let budget = &Budget::default();
    let dyck = shuffle_star(&literal("ab"), budget)?;
    let (states, pebbles, _) = size(&concat(&[&dyck; 100], budget)?);
    assert!(states <= 100 * 20 && pebbles == 3, "{states} {pebbles}");
    Ok(())
}

#[test]
fn doubling_is_refused_at_the_limit() {
    let budget = &Budget::default();
    let mut automaton = literal(&"ab".repeat(13_000));
    let refusal = (0..60).find_map(|_| {
        concat(&[&automaton, &automaton], budget).map(|doubled| automaton = doubled).err()
    });
    assert_eq!(
        refusal.unwrap().to_string(),
        "the combined automaton passes the limit of 50000 states"
    );
}

/// Any of twenty pebbles reads an `a`, and a `b` is read to the right of any that is placed.
#[test]
fn many_pebbles_that_may_be_unplaced_stay_apart_without_copies() -> Result<(), CombineError> {
    let budget = &Budget::default();
    let mut builder = Automaton::builder(&testing::alphabet(3));
    let state = builder.state("s");
    let reader = builder.pebble("reader");
    builder.start(state).accept(state);
    for pebble in 0..20 {
        let pebble = builder.pebble(&format!("p{pebble}"));
        builder.read(state, state, pebble, &Letter(0), (None, None));
        builder.read(state, state, reader, &Letter(1), (Some(pebble), None));
    }
    let loose = builder.build().unwrap();
    let ac = literal("ac");
    let accepts = |automaton: &Automaton, text| {
        testing::accepts(automaton.definition().unwrap(), &ac.alphabet().parse_word(text).unwrap())
    };
    let before = concat(&[&loose, &ac], budget)?;
    assert!(accepts(&before, "abac") && !accepts(&before, "bac"));
    for after in [concat(&[&ac, &loose], budget)?, shuffle(&[&ac, &loose], budget)?] {
        assert!(accepts(&after, "acab") && !accepts(&after, "acb"));
        assert!(size(&after).0 <= 4);
    }
    Ok(())
}
