//! Patterns and letters without a value, through each command.

mod support;

use serde_json::{Value, json};
use support::pia;

const SLAB: &str = "../../examples/slab.pia";

fn row(out: &str) -> Value {
    serde_json::from_str(out.lines().next().unwrap()).unwrap()
}

#[test]
fn an_event_without_a_value_is_bare_in_text_and_null_in_json() {
    let text = "alphabet L { A, #[keyless] B }
        formula F: L { rule both: exists|x, y| A(x) && B(y) && x < y; }";
    let (_, out, _) = pia(&["solve", "-", "F", "--shortest", "--json"], text);
    assert_eq!(row(&out), json!({"letters": ["A", "B"], "values": [1, null]}));
    assert_eq!(pia(&["solve", "-", "F", "--shortest"], text).1, "F holds on\nA:1 B\n");
    assert_eq!(pia(&["run", SLAB, "SLAB", "Insert:1 Len Clear Insert:1"], "").0, 0);
    assert_eq!(pia(&["run", SLAB, "SLAB", "Insert:1 Len Clear Get:1"], "").0, 1);
}

#[test]
fn verify_says_where_a_life_goes_wrong() {
    let log = "letter,value\nInsert,7\nLen\nRemove,7\nGet,7\nGet,8\n";
    let (status, out, _) = pia(&["verify", SLAB, "SLAB", "-", "--json"], log);
    let row = row(&out);
    assert_eq!((status, &row["offending_values"]), (1, &json!(2)));
    assert_eq!(row["examples"][0]["mismatch"], "follows Insert, Remove; expected Insert");
    let (_, out, _) = pia(&["verify", SLAB, "SLAB", "-"], "letter,value\nLen,\n");
    assert!(out.starts_with("1 event; no values were read\n"), "{out}");
}

#[test]
fn the_papers_construction_and_mona_refuse_by_name() {
    let keyless = "alphabet L { #[keyless] A } formula F: L { rule some: exists|x| A(x); }";
    for (arguments, input, named) in [
        (&["solve", SLAB, "SLAB", "--construction", "paper"][..], "", "`each value matches`"),
        (&["explain", SLAB, "SLAB"], "", "`each value matches`"),
        (&["run", "-", "F", "A", "--construction", "paper"], keyless, "`#[keyless]`"),
        (&["export", SLAB, "SLAB", "--format", "mona"], "", "`lifecycle` matches a pattern"),
    ] {
        let (status, out, error) = pia(arguments, input);
        assert_eq!((status, &*out), (2, ""));
        assert!(error.contains(named), "{error}");
    }
}
