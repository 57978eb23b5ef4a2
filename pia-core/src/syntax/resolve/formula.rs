//! Formulas: their own rules, and those that they take over.

use super::instance::Lowering;
use super::scope::Scope;
use super::vocabulary::Surroundings;
use super::{Entry, Resolver};
use crate::api::logic::Formula;
use crate::syntax::ast::{self, Clause, Kind, Name};
use crate::syntax::diagnostic::{Diagnostic, shown};

/// One of a formula's rules.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct CheckedRule<'a> {
    pub(in crate::syntax) syntax: &'a ast::Rule,
    /// The formula that it is written in, unless that is this one.
    pub(in crate::syntax) origin: Option<&'a Name>,
}

/// A formula that another one uses.
pub(in crate::syntax) struct Base {
    /// The index of the used formula among the entries.
    pub(in crate::syntax) entry: usize,
    /// For each rule of the used formula, its index among the rules of the formula that uses it.
    pub(in crate::syntax) rules: Vec<usize>,
}

impl<'a> Resolver<'a, '_> {
    /// Fills in the entry's rules, bases and abbreviations, and returns its formula.
    pub(super) fn formula(
        &mut self,
        entry: &mut Entry<'a>,
        body: &'a ast::Formula,
    ) -> Option<Formula> {
        let faults = self.found.faults();
        entry.visible.may_lack_names = body.lost_abbreviations;
        let is_whole = self.gather(entry, body);
        for set in &body.sets {
            entry.visible.sets.declare(&set.name, self.found);
        }
        let surroundings = Surroundings {
            letters: entry.alphabet.map(|index| &self.alphabets[index]),
            definitions: &self.definitions,
            item_names: &self.item_names,
            may_lack_names: self.file.may_lack_names,
            shared: entry.syntax.lets_before,
            sees_later: false,
        };
        let lets = &mut self.abbreviations;
        let own = lets.add_local(&body.abbreviations, &mut entry.visible, surroundings, self.found);
        let sets: Vec<_> = (body.sets.iter())
            .map(|set| lets.check(set.slices.as_ref()?, &entry.visible, surroundings, self.found))
            .collect();
        let sentences: Vec<_> = (body.clauses.iter())
            .filter_map(|clause| match clause {
                Clause::Rule(rule) => {
                    Some(lets.check(&rule.body, &entry.visible, surroundings, self.found))
                }
                Clause::Use(_) => None,
            })
            .collect();
        if !is_whole || !entry.syntax.complete || self.found.faults() > faults {
            return None;
        }
        let mut lowering = Lowering::new(self, entry.alphabet?, entry.visible.sets.clone())?;
        let mut has_sets = true;
        for (set, slices) in body.sets.iter().zip(&sets) {
            has_sets &=
                slices.as_ref().and_then(|slices| lowering.set(&set.name, slices)).is_some();
        }
        entry.visible.sets = lowering.sets.clone();
        let mut terms = vec![None; entry.rules.len()];
        for base in &entry.bases {
            for (&index, term) in base.rules.iter().zip(lowering.rules_of(base.entry)?) {
                terms[index] = Some(term);
            }
        }
        let own_rules = (0..terms.len()).filter(|&index| entry.rules[index].origin.is_none());
        for (index, sentence) in own_rules.zip(&sentences) {
            terms[index] = sentence.as_ref().and_then(|sentence| lowering.sentence(sentence));
        }
        let names = entry.rules.iter().map(|rule| rule.syntax.name.text.as_str());
        let formula = lowering.finish(names.zip(terms), &entry.syntax.name).filter(|_| has_sets)?;
        self.abbreviations.watch(own);
        Some(formula)
    }

    /// Lists the rules in the order of the text. Returns whether every `use` has a formula.
    fn gather(&mut self, entry: &mut Entry<'a>, body: &'a ast::Formula) -> bool {
        let mut names = Scope::default();
        let mut is_whole = true;
        for clause in &body.clauses {
            match clause {
                Clause::Rule(syntax) => {
                    if names.declare("rule", &syntax.name, self.found) {
                        entry.rules.push(CheckedRule { syntax, origin: None });
                    }
                }
                Clause::Use(name) => {
                    let base = self.base(name, entry.alphabet);
                    is_whole &= base.is_some();
                    match base {
                        Some(base) => self.take_over(entry, name, base, &mut names),
                        None => entry.visible.may_lack_names = true,
                    }
                }
            }
        }
        is_whole
    }

    fn base(&mut self, name: &Name, alphabet: Option<usize>) -> Option<usize> {
        let index = self.any_entry(name)?;
        let base = &self.entries[index];
        if base.syntax.kind != Kind::Formula {
            self.found.push(super::misplaced(name, base.syntax.kind, "a formula"));
            return None;
        }
        if base.alphabet? != alphabet? {
            self.found.push(self.mixed(name, base.alphabet?, alphabet?));
            return None;
        }
        Some(index)
    }

    fn take_over(
        &mut self,
        entry: &mut Entry<'a>,
        name: &Name,
        index: usize,
        names: &mut Scope<'a>,
    ) {
        let base = &self.entries[index];
        entry.visible.extend(&base.visible);
        entry.visible.sets.take_over(name, &base.visible.sets, self.found);
        let mut rules = Vec::new();
        for rule in &base.rules {
            let text = rule.syntax.name.text.as_str();
            let known = names.find(text);
            match known.map(|known| entry.rules[known].syntax) {
                // Two bases may have taken it over from a third.
                Some(first) if std::ptr::eq(first, rule.syntax) => {}
                Some(first) => {
                    let text = shown(text);
                    let message = format!("`{}` brings a second rule `{text}`", shown(&name.text));
                    let label = format!("`{text}` is first declared here");
                    self.found.push(
                        Diagnostic::malformed(name.place, message).also(first.name.place, label),
                    );
                }
                None => {
                    names.declare("rule", &rule.syntax.name, self.found);
                    let origin = rule.origin.or(Some(&base.syntax.name));
                    entry.rules.push(CheckedRule { syntax: rule.syntax, origin });
                }
            }
            rules.push(known.unwrap_or(entry.rules.len() - 1));
        }
        entry.bases.push(Base { entry: index, rules });
    }
}
