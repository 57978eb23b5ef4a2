use fastrand::Rng;

use crate::api::automaton::Automaton;
use crate::api::logic::Var::X;
use crate::api::logic::{Comparison, Formula, Pattern, Pick};
use crate::base::budget::Budget;
use crate::formats::print;
use crate::syntax::Spec;
use crate::testing::keys::{random_keyed_formula, random_trace, truths};
use crate::testing::samples::{doubling_formula, odd_automaton, odd_formula, odd_lifecycles};
use crate::testing::{
    case_file, language, projections, random_automaton, random_formula, random_lifecycles,
};
use crate::words::alphabet::Alphabet;

fn parsed(text: &str) -> Spec {
    Spec::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn reprinted(name: &str, automaton: &Automaton) -> Automaton {
    let text = print::automaton(name, automaton, &Budget::default()).unwrap();
    parsed(&text).automaton(name).unwrap().clone()
}

fn assert_formula_survives(name: &str, formula: &Formula) {
    let text = print::formula(name, formula);
    let spec = parsed(&text);
    let again = spec.formula(name).unwrap();
    assert!(again == formula, "{text}\ncame back as\n{}", print::formula(name, again));
}

#[test]
fn random_items_come_back_equal() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let automaton = random_automaton(&mut rng, 2);
        assert_eq!(reprinted("A", &automaton), automaton);
        assert_formula_survives("F", &random_formula(&mut rng, 3, 4));
        assert_formula_survives("PATTERN1", &random_lifecycles(&mut rng, 4, 3));
    }
}

#[test]
fn random_formulas_with_keys_come_back_equal() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let formula = random_keyed_formula(&mut rng, 2, false);
        let spec = parsed(&print::formula("F", &formula));
        let again = spec.formula("F").unwrap();
        // Sets that shared a name no longer do.
        assert!(*again == formula || super::terms::sets(&formula.rules).len() > 1, "{formula}");
        assert_eq!(again.to_string(), formula.to_string());
        let trace = random_trace(&mut rng, formula.alphabet(), 6, 2);
        assert_eq!(truths(again, &trace), truths(&formula, &trace));
    }
}

#[test]
fn keys_sets_and_verbs_read_as_people_write_them() {
    let text = "\
alphabet Op { Lock(thread, lock) = 'l', Wake(thread, other: thread), Tick }

machine PATTERN1: Op {
    start s0;
    accept s0;
    s0 -> s0: Lock | Wake;
    s0 -> dead: Tick;
}

formula F: Op {
    set held(thread, lock) = \"Lock+\";
    rule one: each (thread, lock) follows \"Lock Tick\" && trace matches \".*\";
    rule two: each thread follows PATTERN1;
    rule three: forall|x| held.len(x) == 0 || held.max(x.other) < x.lock ==> x.thread != x.other;
}
";
    assert_eq!(print::formula("F", parsed(text).formula("F").unwrap()), text);
}

#[test]
fn keys_and_sets_may_have_the_names_of_keywords() {
    let words =
        "true forall next_value each trace set let rule history matches follows value len A part1";
    for word in words.split(' ').chain(["x", "y"]) {
        for lists in [[vec![word], vec![]], [vec![word, "other"], vec![word]]] {
            let alphabet = Alphabet::new("L", ["A", "B"]).unwrap();
            let alphabet = alphabet.clone().with_keys(alphabet.letters().zip(lists)).unwrap();
            let pattern = Pattern::new(&alphabet, "A B").unwrap();
            let mut f = Formula::builder(&alphabet);
            let set = f.set(word, &[word], &pattern);
            let parts = [
                f.set_contains(&set, X, &[word]),
                f.set_pick(&set, X, &[], Pick::Min, Comparison::Less, word),
                f.compare_keys((X, word), Comparison::Less, (X, word)),
                f.each_follows(&[word], &pattern),
            ];
            let body = f.or(parts);
            let sentence = f.forall(X, body);
            f.rule("one", sentence).rule("two", sentence);
            assert_formula_survives("F", &f.build().unwrap());
        }
    }
}

#[test]
fn the_cases_come_back_equal() {
    let spec = parsed(&case_file("automata"));
    for name in ["DYCK", "FOLDED", "THIRD_LAST", "SILENT_CYCLE", "ZERO_TESTED", "COPY_SHUFFLE"] {
        let automaton = spec.automaton(name).unwrap();
        assert_eq!(&reprinted(name, automaton), automaton);
    }
    let spec = parsed(&case_file("formulas"));
    for name in ["FILES", "FIFO", "ELECTION", "MARKED_COPY", "NO_RULES", "ARROWS_GROUP_RIGHT"] {
        assert_formula_survives(name, spec.formula(name).unwrap());
    }
}

#[test]
fn odd_names_and_keywords_survive() {
    for name in ["a b", "formula", "odd \"one\""] {
        assert_eq!(reprinted(name, &odd_automaton()), odd_automaton());
        assert_formula_survives(name, &odd_formula());
        assert_formula_survives(name, &odd_lifecycles());
    }
}

#[test]
fn the_smallest_and_widest_items_survive() {
    for letters in [0, 1000] {
        let alphabet = Alphabet::new("L", (0..letters).map(|i| format!("L{i}"))).unwrap();
        let mut builder = Automaton::builder(&alphabet);
        let only = builder.state("only");
        builder.start(only);
        let automaton = builder.build().unwrap();
        assert_eq!(reprinted("A", &automaton), automaton);
        let text = print::formula("F", &Formula::builder(&alphabet).build().unwrap());
        assert!(text.lines().all(|line| line.len() <= super::names::WIDTH));
    }
}

#[test]
fn shared_and_deep_terms_stay_small() {
    let formula = doubling_formula();
    assert!(print::formula("F", &formula).len() < 50 * Formula::MAX_DEPTH);
    assert_formula_survives("F", &formula);
}

#[test]
fn a_formula_reads_as_people_write_it() {
    let text = "\
alphabet Ab { A = 'a', B = \"b b\", C }

formula F: Ab {
    let part1(x, y) = x < y && !A(y);
    rule one: forall|x, y| part1(x, y) || !(x.value == y.value) ==> exists|x| part1(x, y);
    rule two: (exists|y| B(y)) && (true && false) <==> (true ==> false) ==> !!true;
}
";
    assert_eq!(print::formula("F", parsed(text).formula("F").unwrap()), text);
}

#[test]
fn patterns_keep_their_text_and_machines_their_letters() {
    let text = "\
alphabet L { A, B, C, #[keyless] Len, #[resets] Clear }

machine PATTERN1: L {
    start s0;
    accept s0;
    s0 -> s1: A;
    s1 -> s0: B;
    s0 -> dead: C;
}

formula F: L {
    rule one: each value matches PATTERN1;
    rule two: forall|x| !(x.history matches \".* A B\") || each value matches \"Len?\";
}
";
    let spec = parsed(text);
    let formula = spec.formula("F").unwrap();
    assert_eq!(print::formula("F", formula), text);
    assert!(formula.to_string().starts_with("machine PATTERN1: L {\n"));
    assert_eq!(reprinted("F", formula).alphabet(), formula.alphabet());
}

#[test]
fn a_translation_is_printed_as_a_plain_automaton_of_its_words() {
    let spec = parsed(&case_file("formulas"));
    let running = spec.formula("RUNNING").unwrap();
    assert_eq!(language(&reprinted("RUNNING", running), 4), projections(running, 4));
}
