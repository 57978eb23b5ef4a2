//! Whether a formula has a model, and the lints about its letters and rules.
//!
//! Each lint is a question to one solver, whose rules are the formula's and a few more: that the
//! word is not empty, and for each letter that it occurs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Emptiness, LINT_SHARE, declare, undecided};
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::term::{Rules, Shape, Term, Var};
use crate::prove::solve::{Conflict, Solution, Solver};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Lint, Severity, listed, shown};
use crate::syntax::resolve::{CheckedRule, Entry};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// Adds the warnings, and returns the error if the formula has no model.
pub(super) fn judge(
    entry: &Entry,
    formula: &Formula,
    known: Emptiness,
    budget: &Budget,
    found: &mut Diagnostics,
) -> Option<Diagnostic> {
    let name = &entry.syntax.name;
    let text = shown(&entry.syntax.name.text);
    let levels = entry.syntax.head.settings.levels;
    // The lints are all that there is to learn of a Declare model.
    let lint_budget = budget.clone().with_steps(match entry.syntax.is_declare {
        true => budget.steps().saturating_mul(4),
        false => budget.steps() / LINT_SHARE,
    });
    let mut lints = Lints::new(entry, formula, &lint_budget)?;
    let count = formula.rules.roots.len();
    let mut wanted = formula.rules.all_true();
    let admits_empty = formula.holds::<u32>(&[]);
    if admits_empty {
        wanted.push((count, true));
    }
    let is_asked =
        if admits_empty { !levels.allow(Lint::OnlyEmptyModel) } else { known == Emptiness::Open };
    match lints.solver.solve(
        &wanted,
        false,
        &mut if is_asked { budget } else { &lint_budget }.meter(),
    ) {
        Ok(Solution::Model(model)) => lints.run(&model, found),
        Ok(Solution::Conflict(conflict)) if entry.syntax.is_declare => {
            return Some(declare::conflict(entry, &conflict));
        }
        Ok(Solution::Conflict(_)) if admits_empty && lints.is_inherited(count) != Ok(false) => {}
        Ok(Solution::Conflict(conflict)) if admits_empty => {
            let warning = Diagnostic::warning(
                name.place,
                format!("the only model of `{text}` is the empty word"),
            );
            let rules = listed(names(entry, &conflict), "and");
            let cause = if rules == "none" {
                "the alphabet has no letters".to_owned()
            } else {
                format!("no other data word keeps {rules}")
            };
            found.lint(Lint::OnlyEmptyModel, levels, warning.note(cause));
        }
        Ok(Solution::Conflict(conflict)) => {
            let error =
                Diagnostic::new(Severity::Failed, name.place, format!("`{text}` has no model"));
            let help = format!("if that is intended, add `assert {text} unsatisfiable;`");
            return Some(blame(error, entry, &conflict).help(help));
        }
        Err(cause) if is_asked && known == Emptiness::Open => {
            let has =
                if admits_empty { "has a model besides the empty word" } else { "has a model" };
            undecided(entry, has, cause, found);
        }
        Err(_) => {}
    }
    None
}

/// The user's rules in a conflict.
fn names<'a>(entry: &'a Entry, conflict: &Conflict) -> impl Iterator<Item = &'a str> {
    conflict
        .rules()
        .iter()
        .filter_map(|&index| Some(entry.rules.get(index)?.syntax.name.text.as_str()))
}

/// Points at the rules in conflict.
pub(super) fn blame(mut error: Diagnostic, entry: &Entry, conflict: &Conflict) -> Diagnostic {
    let is_alone = conflict.rules().len() == 1;
    for &index in conflict.rules() {
        let CheckedRule { syntax, origin } = entry.rules[index];
        let name = &syntax.name;
        let of = origin.map_or(String::new(), |origin| format!(" of `{}`", shown(&origin.text)));
        let role = if is_alone { "cannot hold" } else { "is part of the conflict" };
        error = error.also(name.place, format!("the rule `{}`{of} {role}", shown(&name.text)));
    }
    let names = listed(names(entry, conflict), "and");
    error.note(match (is_alone, conflict.is_minimal()) {
        (true, _) => format!("no finite data word keeps {names}"),
        (false, true) => {
            format!("no finite data word keeps {names} together, though any fewer of them can hold")
        }
        (false, false) => format!(
            "no finite data word keeps {names} together; the budget ran out while leaving out rules"
        ),
    })
}

struct Lints<'a> {
    entry: &'a Entry<'a>,
    formula: &'a Formula,
    solver: Solver,
    /// Letters that the formula cannot tell apart, in the order of the rules that ask for them.
    classes: Vec<Vec<Letter>>,
    meter: Meter,
    /// The most steps for one question, so that a hard one leaves some for the others.
    ration: u64,
    /// Why some question has no answer.
    left_open: Option<GaveUp>,
}

impl<'a> Lints<'a> {
    fn new(entry: &'a Entry<'a>, formula: &'a Formula, budget: &Budget) -> Option<Lints<'a>> {
        let classes = classes(formula);
        let mut builder = Formula::builder(formula.alphabet());
        let mut tests = vec![builder.constant(true)];
        tests.extend(classes.iter().map(|class| builder.letter(&class[0], Var::X)));
        for (index, test) in tests.into_iter().enumerate() {
            let occurs = builder.exists(Var::X, test);
            builder.rule(&index.to_string(), occurs);
        }
        let rules: Rules = formula.rules.followed_by(&builder.build().ok()?.rules);
        let solver = Solver::new(&Arc::new(Rulebook::new(rules)));
        Some(Lints {
            entry,
            formula,
            solver,
            classes,
            meter: budget.meter(),
            ration: budget.steps() / 4,
            left_open: None,
        })
    }

    fn run(&mut self, model: &DataWord, found: &mut Diagnostics) {
        // Once the budget is gone, the rest stays unsaid.
        let kept = self.letters(model, found).and_then(|()| self.implied_rules(found));
        if self.entry.syntax.is_declare {
            match kept.and_then(|kept| self.left_open.map_or(Ok(kept), Err)) {
                Ok(kept) => declare::offer(self.entry, &kept, found),
                Err(cause) => undecided(self.entry, "has more to report", cause, found),
            }
        }
    }

    /// `None` if the question takes more than its ration.
    fn ask(&mut self, wanted: &[(usize, bool)]) -> Result<Option<Solution>, GaveUp> {
        self.meter.spend(wanted.len())?;
        let solution =
            self.meter.attempt(self.ration, |meter| self.solver.solve(wanted, false, meter))?;
        if solution.is_none() {
            self.left_open = Some(GaveUp::Steps(self.ration));
        }
        Ok(solution)
    }

    /// Whether a formula that this one uses already rules out this one of the added rules. The
    /// warning then belongs to that formula.
    fn is_inherited(&mut self, added: usize) -> Result<bool, GaveUp> {
        for base in &self.entry.bases {
            let wanted: Vec<_> =
                base.rules.iter().chain([&added]).map(|&rule| (rule, true)).collect();
            if let Some(Solution::Conflict(_)) = self.ask(&wanted)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn letters(&mut self, model: &DataWord, found: &mut Diagnostics) -> Result<(), GaveUp> {
        let name = &self.entry.syntax.name;
        let levels = self.entry.syntax.head.settings.levels;
        let alphabet = self.formula.alphabet();
        let count = self.formula.rules.roots.len();
        let mut occurs = vec![levels.allow(Lint::ImpossibleLetter); alphabet.len()];
        model.letters().for_each(|letter| occurs[letter.index()] = true);
        for index in 0..self.classes.len() {
            if self.classes[index].iter().any(|letter| occurs[letter.index()]) {
                continue;
            }
            let wanted = [vec![(count + 1 + index, true)], self.formula.rules.all_true()].concat();
            match self.ask(&wanted)? {
                Some(Solution::Model(model)) => {
                    model.letters().for_each(|letter| occurs[letter.index()] = true)
                }
                Some(Solution::Conflict(_)) if self.is_inherited(count + 1 + index)? => {}
                Some(Solution::Conflict(conflict)) if self.entry.syntax.is_declare => {
                    let activities = self.classes[index].iter().map(|l| alphabet.name_of(l));
                    declare::dead(self.entry, activities, &conflict, found);
                }
                Some(Solution::Conflict(conflict)) => {
                    let letters = listed(
                        self.classes[index].iter().map(|letter| alphabet.name_of(letter)),
                        "or",
                    );
                    let message = format!(
                        "no model of `{}` contains the letter {letters}",
                        shown(&name.text)
                    );
                    let cause = format!(
                        "that follows from {}",
                        listed(names(self.entry, &conflict), "and")
                    );
                    found.lint(
                        Lint::ImpossibleLetter,
                        levels,
                        Diagnostic::warning(name.place, message).note(cause),
                    );
                }
                None => {}
            }
        }
        Ok(())
    }

    /// A rule that is reported or allowed is no premise for the others, so that all the reported
    /// rules can be removed together. Of two equal rules, the later is reported. One that is
    /// taken over cannot be removed here, so it is only a premise. Returns the premises that are left.
    fn implied_rules(&mut self, found: &mut Diagnostics) -> Result<Vec<usize>, GaveUp> {
        let rules = &self.entry.rules;
        let mut kept: Vec<usize> = (0..rules.len())
            .filter(|&index| {
                rules[index].origin.is_some()
                    || !rules[index].syntax.levels.allow(Lint::ImpliedRule)
            })
            .collect();
        for place in (0..kept.len()).rev() {
            let index = kept[place];
            let CheckedRule { syntax: rule, origin: None } = rules[index] else { continue };
            let premises = kept.iter().filter(|&&other| other != index).map(|&other| (other, true));
            let wanted: Vec<_> = [(index, false)].into_iter().chain(premises).collect();
            let Some(Solution::Conflict(conflict)) = self.ask(&wanted)? else { continue };
            kept.remove(place);
            if self.entry.syntax.is_declare {
                declare::implied(self.entry, index, &conflict, found);
                continue;
            }
            let premises: Vec<_> =
                names(self.entry, &conflict).filter(|&name| name != rule.name.text).collect();
            let fact = match premises[..] {
                [] => "holds on every data word".to_owned(),
                _ => format!("follows from {}", listed(premises, "and")),
            };
            let warning = Diagnostic::warning(
                rule.name.place,
                format!("the rule `{}` {fact}", shown(&rule.name.text)),
            );
            let name = shown(&self.entry.syntax.name.text);
            let warning =
                match has_weak_exists(&self.formula.rules, self.formula.rules.roots[index]) {
                    true => warning
                        .note("`exists|y| A ==> B` holds as soon as `A` fails for some `y`")
                        .help("did you mean `exists|y| A && B`?"),
                    false => warning
                        .help(format!("remove it, or state it as `assert {name} implies …;`")),
                };
            found.lint(Lint::ImpliedRule, rule.levels, warning);
        }
        Ok(kept)
    }
}

/// Groups the letters that neither a test, a pattern nor a role tells apart. Those that are tested
/// come first.
fn classes(formula: &Formula) -> Vec<Vec<Letter>> {
    let alphabet = formula.alphabet();
    let mut tested = vec![false; alphabet.len()];
    // Letters have the same number as long as nothing has told them apart.
    let mut numbers: Vec<usize> =
        alphabet.letters().map(|letter| alphabet.role_of(&letter) as usize).collect();
    for shape in &formula.rules.shapes {
        if let Shape::Letter(letter, _) = shape {
            tested[letter.index()] = true;
        } else if let Some(matcher) = shape.matcher() {
            let mut refined = FxHashMap::default();
            for (number, column) in numbers.iter_mut().zip(&matcher.columns) {
                let next = refined.len();
                *number = *refined.entry((*number, column)).or_insert(next);
            }
        }
    }
    let (named, others): (Vec<_>, Vec<_>) =
        alphabet.letters().partition(|letter| tested[letter.index()]);
    let mut classes: Vec<_> = named.into_iter().map(|letter| vec![letter]).collect();
    let mut places = FxHashMap::default();
    for letter in others {
        let place = *places.entry(numbers[letter.index()]).or_insert_with(|| {
            classes.push(Vec::new());
            classes.len() - 1
        });
        classes[place].push(letter);
    }
    classes
}

/// Whether the term has an `exists` whose body is an implication.
fn has_weak_exists(rules: &Rules, root: Term) -> bool {
    let mut seen = vec![false; rules.shapes.len()];
    let mut todo = vec![root];
    while let Some(term) = todo.pop() {
        let shape = rules.shape(term);
        if matches!(shape, Shape::Exists(_, body) if matches!(rules.shape(*body), Shape::Implies(_)))
        {
            return true;
        }
        todo.extend(
            shape.parts().iter().filter(|part| !std::mem::replace(&mut seen[part.index()], true)),
        );
    }
    false
}
