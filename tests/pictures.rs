//! The manual's pictures are what the library draws. `PIA_REDRAW=1` writes the SVG files again.

use std::path::Path;
use std::{env, fs};

use pebble_intervals::Budget;
use pebble_intervals::automaton::Step;
use pebble_intervals::picture::{Diagram, Grid, Timeline};
use pebble_intervals::syntax::Spec;

fn check_file(name: &str, svg: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures").join(name);
    if env::var_os("PIA_REDRAW").is_some() {
        fs::write(&path, svg).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap();
    assert!(stored.lines().eq(svg.lines()), "{name} is out of date: run with PIA_REDRAW=1");
}

fn check_block(text: &str) {
    let page = include_str!("../docs/pictures.md").replace("\r\n", "\n");
    assert!(page.contains(&format!("```text\n{text}```")), "docs/pictures.md lacks\n{text}");
}

#[test]
fn automata_and_their_runs() {
    let spec = Spec::parse(include_str!("cases/automata.pia")).unwrap();
    let budget = Budget::default();
    let timeline = |name, word, steps: &[(usize, usize)]| {
        let automaton = spec.automaton(name).unwrap();
        let word = automaton.alphabet().parse_word(word).unwrap();
        // A word can have several runs, and the picture should not change with the search.
        let step = |&(t, p)| Step::new(Some(t), Some(p));
        let run = steps.iter().map(step).collect::<Vec<_>>().into();
        Timeline::new(automaton, &word, &run, &budget).unwrap()
    };
    let dyck = timeline("DYCK", "[[][]]", &[(0, 1), (1, 2), (0, 3), (1, 4), (0, 0), (1, 5)]);
    check_file("dyck-run.svg", &dyck.svg());
    let steps = [(0, 2), (1, 5), (2, 0), (3, 3), (4, 6), (2, 1), (3, 4), (4, 7)];
    let counted = timeline("COUNTED", "aa$bb#cc", &steps);
    check_file("counted-run.svg", &counted.svg());
    let diagram = Diagram::new(spec.automaton("COUNTED").unwrap(), &budget).unwrap();
    check_file("counted.svg", &diagram.svg().unwrap());
    check_block(&dyck.text());
}

#[test]
fn a_data_word_with_its_offenders() {
    let spec = Spec::parse(include_str!("cases/formulas.pia")).unwrap();
    let files = spec.formula("FILES").unwrap();
    let word = "Open:1 Open:2 Read:1 Close:1 Read:3 Read:2 Close:2";
    let word = files.alphabet().parse_data_word(word).unwrap();
    let mut grid = Grid::new(files.alphabet(), &word).unwrap();
    for verdict in files.verify(&word).broken() {
        grid = grid.with_offenders(verdict.rule(), verdict.offences().iter().map(|o| o.position()));
    }
    check_file("files-grid.svg", &grid.svg());
    check_block(&grid.text());
}
