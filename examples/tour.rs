//! The main job: write an automaton and two formulas inline, run them and solve them.
//!
//! ```sh
//! cargo run --example tour
//! ```

use std::error::Error;
use std::fmt::Write;

use pebble_intervals::{Budget, fo2, pia};

pia! {
    alphabet Bracket { Open = '[', Close = ']' }

    /// Well-nested brackets: read some `[`, then some `]` to its right, and repeat.
    automaton DYCK: Bracket {
        pebbles p;
        start even;
        accept even;
        even -> odd: p reads Open;
        odd -> even: p reads Close in p..;
    }

    assert DYCK accepts "[[][]]";
    assert DYCK rejects "][";
}

fo2! {
    alphabet Ab { A = 'a', B = 'b' }

    /// The paper's running example.
    formula RUNNING: Ab {
        rule b_level: forall|x, y| B(x) && B(y) ==> x.value == y.value;
        rule a_covered: forall|x| A(x) ==> exists|y| B(y) && x < y && x.value < y.value;
        rule b_founded: forall|x| B(x) ==> exists|y| A(y) && y < x && y.value < x.value;
    }

    assert RUNNING accepts "a:2 a:1 a:4 b:5 a:3 b:5";
}

fo2! {
    alphabet FileOp { Open, Read, Close }

    /// The value of an event is its file handle.
    formula FILES: FileOp {
        let same(x, y) = x.value == y.value;
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
        rule opened_once: forall|a, b| Open(a) && Open(b) && same(a, b) ==> a == b;
        rule closed: forall|o| Open(o) ==> exists|c| Close(c) && same(o, c);
        rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
    }

    /// A guess at what `FILES` implies.
    formula NO_READ_AFTER_CLOSE: FileOp {
        rule reads_first: forall|r, c| Read(r) && Close(c) ==> r < c;
    }

    // What it does imply. The compiler proves this for traces of every length.
    assert FILES implies forall|r, c| Read(r) && Close(c) && r.value == c.value ==> r < c;
}

fn tour() -> Result<String, Box<dyn Error>> {
    let mut out = String::new();
    let budget = Budget::default();

    for text in ["[[][]]", "[]][[]"] {
        match DYCK.run(&DYCK.alphabet().parse_word(text)?, &budget)? {
            Ok(run) => {
                let order: Vec<_> = run.steps().iter().filter_map(|step| step.position()).collect();
                writeln!(out, "DYCK accepts {text}, reading its positions in the order {order:?}")?;
            }
            Err(why) => writeln!(out, "DYCK rejects {text}: {why}")?,
        }
    }

    let mut words = Vec::new();
    for word in RUNNING.words(1..=4, &budget) {
        words.push(RUNNING.alphabet().format_word(&word?));
    }
    writeln!(out, "\nRUNNING's models of up to 4 events spell {}", words.join(", "))?;
    let translation = RUNNING.written_out(&budget)?;
    let pebbles = translation.definition().ok_or("a plain automaton")?.pebbles().len();
    writeln!(out, "RUNNING translates to an automaton with {pebbles} pebbles")?;

    let letters = FILES.alphabet();
    let model = FILES.sample_models(8, 1, &budget)?.and_then(|mut models| models.next());
    writeln!(
        out,
        "\nA model of FILES:\n  {}",
        letters.format_data_word(&model.ok_or("no model")?)
    )?;
    let counterexample = FILES.counterexample(&NO_READ_AFTER_CLOSE, &budget)?.ok_or("implied")?;
    writeln!(out, "FILES does not imply NO_READ_AFTER_CLOSE. A shortest counterexample:")?;
    writeln!(out, "  {}", letters.format_data_word(&counterexample))?;
    writeln!(out, "For each rule, a shortest trace that breaks it alone:")?;
    for (rule, trace) in FILES.violations(&budget) {
        writeln!(out, "  {rule}: {}", letters.format_data_word(&trace?.ok_or("implied")?))?;
    }
    Ok(out)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", tour()?);
    Ok(())
}

#[test]
fn the_tour_runs_solves_and_refutes() {
    let text = tour().unwrap();
    assert!(text.contains("DYCK accepts [[][]]") && text.contains("DYCK rejects []][[]"));
    assert!(text.contains("spell ab, aab, abb, aaab, aabb, abab, abbb\n"));
    assert!(text.contains("closed: Open:1\n"));
    let counterexample = FILES.counterexample(&NO_READ_AFTER_CLOSE, &Budget::default());
    assert_eq!(counterexample.unwrap().unwrap().len(), 5);
}
