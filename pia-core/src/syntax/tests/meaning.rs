//! The items that a text defines mean what the text says.

use fastrand::Rng;

use super::{AB, Spec, said};
use crate::base::budget::Budget;
use crate::testing::{data_words, holds, language};
use crate::words::alphabet::Letter;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

/// A formula over any number of variables, which are places in `NAMES`.
enum Plain {
    IsA(usize),
    Before(usize, usize),
    Below(usize, usize),
    /// The abbreviation, whose parameters are `y` and `z`.
    Call(usize, usize),
    Not(Box<Plain>),
    Implies(Box<Plain>, Box<Plain>),
    Exists(usize, Box<Plain>),
}

impl Plain {
    fn random(rng: &mut Rng, bound: &[usize], depth: u8, calls: bool) -> Plain {
        let part = |rng: &mut Rng, bound: &[usize]| {
            Box::new(Plain::random(rng, bound, depth.saturating_sub(1), calls))
        };
        let choice = if depth == 0 { rng.u8(..4) } else { rng.u8(3..11) };
        match (choice, rng.choice(bound), rng.choice(bound)) {
            (0, Some(&a), _) => Plain::IsA(a),
            (3, Some(&a), Some(&b)) if calls => Plain::Call(a, b),
            (1, Some(&a), Some(&b)) => Plain::Before(a, b),
            (2 | 3, Some(&a), Some(&b)) => Plain::Below(a, b),
            (4, ..) => Plain::Not(part(rng, bound)),
            (5 | 6, ..) => Plain::Implies(part(rng, bound), part(rng, bound)),
            _ => {
                let variable = rng.usize(..NAMES.len());
                Plain::Exists(variable, part(rng, &[bound, &[variable]].concat()))
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Plain::IsA(a) => format!("A({})", NAMES[*a]),
            Plain::Before(a, b) => format!("{} < {}", NAMES[*a], NAMES[*b]),
            Plain::Below(a, b) => format!("{}.value <= {}.value", NAMES[*a], NAMES[*b]),
            Plain::Call(a, b) => format!("f({}, {})", NAMES[*a], NAMES[*b]),
            Plain::Not(part) => format!("!{}", part.text()),
            Plain::Implies(left, right) => format!("({} ==> {})", left.text(), right.text()),
            Plain::Exists(variable, body) => {
                format!("(exists|{}| {})", NAMES[*variable], body.text())
            }
        }
    }

    /// The free variables as bits; `None` if some part has more than two.
    fn free(&self) -> Option<u8> {
        let free = match self {
            Plain::IsA(a) => 1 << a,
            Plain::Before(a, b) | Plain::Below(a, b) | Plain::Call(a, b) => 1 << a | 1 << b,
            Plain::Not(part) => part.free()?,
            Plain::Implies(left, right) => left.free()? | right.free()?,
            Plain::Exists(variable, body) => body.free()? & !(1 << variable),
        };
        Some(free).filter(|free: &u8| free.count_ones() <= 2)
    }

    fn holds(&self, called: &Plain, word: &[(Letter, u32)], mut at: [usize; 4]) -> bool {
        match self {
            Plain::IsA(a) => word[at[*a]].0.index() == 0,
            Plain::Before(a, b) => at[*a] < at[*b],
            Plain::Below(a, b) => word[at[*a]].1 <= word[at[*b]].1,
            Plain::Call(a, b) => called.holds(called, word, [0, at[*a], at[*b], 0]),
            Plain::Not(part) => !part.holds(called, word, at),
            Plain::Implies(left, right) => {
                !left.holds(called, word, at) || right.holds(called, word, at)
            }
            Plain::Exists(variable, body) => (0..word.len()).any(|position| {
                at[*variable] = position;
                body.holds(called, word, at)
            }),
        }
    }
}

#[test]
fn any_names_of_variables_mean_what_they_do_in_first_order_logic() {
    let mut rng = Rng::with_seed(1);
    let words = data_words(2, 3);
    let mut loaded = 0;
    for _ in 0..600 {
        let called = Plain::random(&mut rng, &[1, 2], 3, false);
        let rule = Plain::random(&mut rng, &[], 6, true);
        let text = format!(
            "{AB}formula F: L {{ rule r: {}; let f(y, z) = {}; }}",
            rule.text(),
            called.text()
        );
        let spec = Spec::parse(&text);
        assert_eq!(spec.is_ok(), called.free().and(rule.free()).is_some(), "{text}");
        let Ok(spec) = spec else { continue };
        loaded += 1;
        for word in &words {
            assert_eq!(
                holds(spec.formula("F").unwrap(), word),
                rule.holds(&called, word, [0; 4]),
                "{text} {word:?}"
            );
        }
    }
    assert!((200..580).contains(&loaded), "{loaded}");
}

#[test]
fn operators_bind_as_the_manual_says() {
    let formula = |rule: &str| {
        let spec = Spec::parse(&format!("{AB}formula F: L {{ rule r: forall|x, y| {rule}; }}"));
        spec.unwrap().formula("F").unwrap().clone()
    };
    for (bare, grouped) in [
        (
            "!A(x) && B(x) || A(y) ==> B(y) <==> x < y",
            "((((!A(x)) && B(x)) || A(y)) ==> B(y)) <==> (x < y)",
        ),
        (
            "A(x) <==> B(x) ==> A(y) || B(y) && !x < y",
            "A(x) <==> (B(x) ==> (A(y) || (B(y) && !(x < y))))",
        ),
        ("A(x) ==> B(x) ==> A(y)", "A(x) ==> (B(x) ==> A(y))"),
        ("A(x) && !exists|y| B(y) <==> A(y)", "A(x) && !(exists|y| (B(y) <==> A(y)))"),
        ("A(x) <==> forall|y| B(y) <==> A(y)", "A(x) <==> (forall|y| (B(y) <==> A(y)))"),
        (
            "A(x)&&x<y==>x.value>=y.value<==>!'b'(y)",
            "((A(x) && x < y) ==> x.value >= y.value) <==> !B(y)",
        ),
    ] {
        assert_eq!(formula(bare), formula(grouped), "{bare}");
    }
    assert_ne!(formula("A(x) ==> B(x) ==> A(y)"), formula("(A(x) ==> B(x)) ==> A(y)"));
}

#[test]
fn statements_and_expressions_give_their_words() {
    let text = "alphabet Bit { Zero = '0', One = '1' }
        automaton BITS: Bit { pebbles 1; start 0; accept 2; 0 -> 1: 1 reads '1'; 1 -> 2: 1 reads _ in ..1; }
        formula SHORT: L { rule one: forall|x, y| x == y && B(x); }
        automaton MOVED: L = rename(concat(BITS, \"0\"), Zero => A, '1' => 'b');
        automaton SWAPPED: L = reverse(rename(rename(MOVED, A => B), B => A));
        automaton MIXED: L = union(concat(\"a\", SHORT), (regex(\"b{3}\")));
        automaton SAME: L = SHORT;";
    let spec = Spec::parse(&format!("{AB}{text}")).unwrap();
    let words = |name| {
        let automaton = spec.automaton(name).unwrap().written_out(&Budget::default()).unwrap();
        language(&automaton, 4)
            .iter()
            .map(|word| automaton.alphabet().format_word(word))
            .collect::<Vec<_>>()
    };
    assert_eq!(words("BITS"), ["01", "11"]);
    assert_eq!(words("MOVED"), ["aba", "bba"]);
    assert_eq!(words("SWAPPED"), ["aaa"]);
    assert_eq!(words("MIXED"), ["a", "ab", "bbb"]);
    assert_eq!(words("SAME"), ["", "b"]);
}

#[test]
fn a_letter_cannot_be_lost_in_a_renaming() {
    assert_eq!(
        said("alphabet M { A } automaton W: L = \"a\"; automaton R: M = rename(W);"),
        ["`M` has no letter `B`"]
    );
}
