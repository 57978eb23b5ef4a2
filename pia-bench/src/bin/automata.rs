//! The sizes of written-out formulas and of combinations, for `docs/automata.md` and
//! `docs/closures.md`. An argument keeps only the names that contain it.

use std::error::Error;

use pebble_intervals::syntax::Spec;
use pebble_intervals::{Automaton, Budget};

const FORMULAS: [&str; 6] = ["RUNNING", "FILES", "FIFO", "TRIPLES", "ELECTION", "MARKED_COPY"];

const COMBINATIONS: [(&str, &str); 8] = [
    ("Bracket", r#"shuffle_star("[]")"#),
    ("Bracket", r#"concat("[", DYCK, "]")"#),
    ("Bracket", "concat(DYCK, DYCK)"),
    ("Abc", r#"concat(MIX, "a", MIX)"#),
    ("Abc", "star(MIX)"),
    ("Marked", "shuffle(COPY, COPY)"),
    ("Marked", "star(COPY)"),
    ("Step", r#"concat(star(concat(BALANCED, "j")), BALANCED, "h")"#),
];

/// States, pebbles and transitions, as the cells of a table.
fn size(automaton: &Automaton) -> Result<String, Box<dyn Error>> {
    let plain = automaton.definition().ok_or("the automaton is not plain")?;
    Ok(format!(
        "{} | {} | {}",
        plain.states().len(),
        plain.pebbles().len(),
        plain.transitions().len()
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let formulas = Spec::parse(include_str!("../../../tests/cases/formulas.pia"))?;
    println!("| Formula | States | Pebbles | Transitions |\n|---|---:|---:|---:|");
    for name in FORMULAS.into_iter().filter(|name| name.contains(&filter)) {
        match formulas.formula(name).ok_or(name)?.written_out(&Budget::default()) {
            Ok(plain) => println!("| `{name}` | {} |", size(&plain)?),
            Err(cause) => println!("| `{name}` | {cause} | | |"),
        }
    }
    println!("\n| Expression | States | Pebbles | Transitions |\n|---|---:|---:|---:|");
    let automata = include_str!("../../../tests/cases/automata.pia");
    for (alphabet, expression) in COMBINATIONS.into_iter().filter(|row| row.1.contains(&filter)) {
        let spec =
            Spec::parse(&format!("{automata} automaton RESULT: {alphabet} = {expression};"))?;
        println!("| `{expression}` | {} |", size(spec.automaton("RESULT").ok_or(expression)?)?);
    }
    Ok(())
}
