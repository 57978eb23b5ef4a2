//! The lint about letters that no model of a formula contains.

use super::declare;
use super::questions::{Questions, rule_names};
use crate::base::budget::GaveUp;
use crate::prove::solve::{Conflict, Solution};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, listed, shown};
use crate::words::data_word::DataWord;

/// Asks for a model with each class of letters, and warns if there is none. A class needs no
/// question if `model`, or a model found since, has one of its letters.
pub(super) fn lint(
    questions: &mut Questions,
    model: &DataWord,
    found: &mut Diagnostics,
) -> Result<(), GaveUp> {
    if questions.entry.syntax.head.settings.levels.allow(Lint::ImpossibleLetter) {
        return Ok(());
    }
    let mut occurs = vec![false; questions.formula.alphabet().len()];
    model.letters().for_each(|letter| occurs[letter.index()] = true);
    for class in 0..questions.classes.len() {
        if questions.classes[class].iter().any(|letter| occurs[letter.index()]) {
            continue;
        }
        let occurrence = questions.occurrence_rule(class);
        let mut wanted = vec![(occurrence, true)];
        wanted.extend(questions.formula.rules.all_true());
        match questions.ask(&wanted)? {
            Some(Solution::Model(model)) => {
                model.letters().for_each(|letter| occurs[letter.index()] = true);
            }
            Some(Solution::Conflict(conflict)) if !questions.is_inherited(occurrence)? => {
                warn(questions, class, &conflict, found);
            }
            Some(Solution::Conflict(_)) | None => {}
        }
    }
    Ok(())
}

fn warn(questions: &Questions, class: usize, conflict: &Conflict, found: &mut Diagnostics) {
    let entry = questions.entry;
    let alphabet = questions.formula.alphabet();
    let letters = questions.classes[class].iter().map(|letter| alphabet.name_of(letter));
    if entry.syntax.is_declare {
        return declare::dead(entry, letters, conflict, found);
    }
    let name = &entry.syntax.name;
    let letters = listed(letters, "or");
    let message = format!("no model of `{}` contains the letter {letters}", shown(&name.text));
    let cause = format!("that follows from {}", listed(rule_names(entry, conflict), "and"));
    let warning = Diagnostic::warning(name.place, message).note(cause);
    found.lint(Lint::ImpossibleLetter, entry.syntax.head.settings.levels, warning);
}
