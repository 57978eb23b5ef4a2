use super::Spec;
use crate::testing::case_file;

const CASE_FILES: [&str; 5] =
    ["automata", "formulas", "random_automata", "random_combinations", "random_formulas"];

#[test]
fn every_item_of_the_case_files_loads() {
    for file in CASE_FILES {
        let text = case_file(file);
        let starts = |line: &&str| line.starts_with("automaton") || line.starts_with("formula");
        assert_eq!(Spec::parse(&text).unwrap().items().len(), text.lines().filter(starts).count());
    }
}
