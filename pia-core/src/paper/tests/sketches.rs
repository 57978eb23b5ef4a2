//! Where emptiness and the closures depart from the paper's text.

use std::collections::BTreeSet;

use super::items;
use crate::api::automaton::Automaton;
use crate::base::budget::Budget;
use crate::model::definition::{Definition, Pebble};
use crate::syntax::Spec;
use crate::testing::{case_file, language};

/// What Definition 10 could say of a pebble that is its own bound.
#[derive(Clone, Copy, PartialEq)]
enum OwnBound {
    /// As printed: no feasible sequence has such a move.
    Excluded,
    /// Its conditions with the exclusion dropped: the pebble is compared with itself.
    NewPlace,
    OldPlace,
}

/// Whether a feasible sequence ends in an accepting state.
fn is_feasible(definition: &Definition, own: OwnBound) -> bool {
    let mut seen = BTreeSet::new();
    let mut todo = vec![(definition.start(), Vec::<Pebble>::new())];
    while let Some((state, order)) = todo.pop() {
        if definition.is_accepting(state) {
            return true;
        }
        for transition in definition.transitions().iter().filter(|t| t.from == state) {
            let action = transition.action.unwrap();
            for gap in 0..=order.len() {
                let admits = |bound: Option<Pebble>, side: &[Pebble]| match bound {
                    Some(bound) if bound == action.pebble && own != OwnBound::OldPlace => {
                        own == OwnBound::NewPlace
                    }
                    _ => bound.is_none_or(|bound| side.contains(&bound)),
                };
                let (left, right) = order.split_at(gap);
                if admits(action.left, left) && admits(action.right, right) {
                    let others = |side: &[Pebble]| -> Vec<Pebble> {
                        side.iter().copied().filter(|&pebble| pebble != action.pebble).collect()
                    };
                    let order = [others(left), vec![action.pebble], others(right)].concat();
                    let next = (transition.to, order);
                    if seen.insert(next.clone()) {
                        todo.push(next);
                    }
                }
            }
        }
    }
    false
}

#[test]
fn a_pebble_that_is_its_own_bound_is_compared_with_its_old_place() {
    let spec = items(
        "automaton TWICE: L { pebbles p; start s; accept u;
             s -> t: p reads A; t -> u: p reads A in p..; }
         automaton NO_WAY_BACK: L { pebbles p, q; start s; accept w;
             s -> t: q reads A; t -> u: p reads A in q..;
             u -> v: p reads A in p..; v -> w: q reads A in p..q; }",
    );
    let cases = Spec::parse(&case_file("automata")).unwrap();
    for (automaton, wrong) in [
        (spec.automaton("TWICE"), OwnBound::Excluded),
        (spec.automaton("NO_WAY_BACK"), OwnBound::NewPlace),
        (cases.automaton("OVERTAKE"), OwnBound::Excluded),
    ] {
        let automaton = automaton.unwrap();
        // No path has more than four moves.
        let nonempty = !language(automaton, 4).is_empty();
        assert_eq!(is_feasible(automaton.definition().unwrap(), wrong), !nonempty);
        assert_eq!(is_feasible(automaton.definition().unwrap(), OwnBound::OldPlace), nonempty);
        assert_eq!(automaton.witness(&Budget::default()).unwrap().is_some(), nonempty);
    }
}

/// `SKETCH` is what the paper's sketch gives for the expression `OURS`. Only the latter is right.
fn sketch_goes_wrong(text: &str, word: &str, expected: bool) {
    let spec = items(text);
    let accepts =
        |automaton: &Automaton| automaton.accepts(&automaton.alphabet().parse_word(word).unwrap());
    assert_eq!(accepts(spec.automaton("SKETCH").unwrap()), !expected);
    assert_eq!(accepts(spec.automaton("OURS").unwrap()), expected);
}

#[test]
fn concatenation_replaces_the_end_that_a_move_has() {
    // No move has ▷ as its right bound, so as printed none is confined to the left of `p`.
    let text = r#"automaton OURS: L = concat("a", "b");
        automaton SKETCH: L { pebbles p, k; start s; accept u;
            s -> t: p reads B; t -> u: k reads A; }"#;
    sketch_goes_wrong(text, "ba", false);
}

#[test]
fn a_pebble_on_the_border_still_serves_as_a_bound() {
    // The silent transition stands for `k` reading the position of `p`, but does not place `k`.
    let text = r#"automaton TWICE: L { pebbles k; start s; accept u;
            s -> t: k reads A; t -> u: k reads A in k..; }
        automaton OURS: L = concat("", TWICE);
        automaton SKETCH: L { pebbles p, k; start r; accept u;
            r -> s: p reads A; s -> t; t -> u: k reads A in k..; }"#;
    sketch_goes_wrong(text, "aa", true);
}

#[test]
fn a_round_of_star_may_have_one_letter() {
    // Each round puts `p` on its first position, and `q` on its last, to the right of that.
    let text = r#"automaton OURS: L = star("a");
        automaton SKETCH: L { pebbles p, q; start r; accept r, u;
            r -> s: p reads A; s -> t: q reads A in p..; t -> u; u -> s: p reads A in q..; }"#;
    sketch_goes_wrong(text, "a", true);
}

#[test]
fn star_replaces_the_ends_that_a_move_has() {
    // As printed no bound is replaced, so the middle of a round may stand outside its borders.
    let text = r#"automaton OURS: L = star("bab");
        automaton SKETCH: L { pebbles p, q, k; start r; accept r, u;
            r -> s: p reads B; s -> t: q reads B in p..; t -> u: k reads A in p..;
            u -> s: p reads B in q..; }"#;
    sketch_goes_wrong(text, "bba", false);
}

#[test]
fn a_pebble_of_an_earlier_round_counts_as_not_placed() {
    // `ONCE` accepts only `a`: no run has placed `q` when it could read `b`.
    let moves = "pebbles p, q; start s; accept t; s -> t: q reads A; s -> t: p reads B in q..;";
    let text = format!(
        "automaton ONCE: L {{ {moves} }} automaton OURS: L = shuffle_plus(ONCE);
         automaton SKETCH: L {{ {moves} t -> s; }}"
    );
    sketch_goes_wrong(&text, "ab", false);
    for closure in ["star(ONCE)", "concat(ONCE, ONCE)"] {
        let spec = items(&format!("{text} automaton SEQUENCE: L = {closure};"));
        let words = language(spec.automaton("SEQUENCE").unwrap(), 3);
        assert!(!words.is_empty() && words.concat().iter().all(|letter| letter.index() == 0));
    }
}
