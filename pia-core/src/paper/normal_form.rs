//! The normal form theorem: Scott normal form, with its predicates folded into the letters and its
//! matrices spelled out as 2-types.
//!
//! A matrix has no quantifier, so its truth on a pair depends on the pair's 2-type alone. Trying
//! every 2-type therefore gives an equivalent disjunction.

use std::collections::BTreeSet;

use super::scott::{OneType, ScottForm};
use super::tasks::{Task, WitnessTypeSet};
use super::two_type::TwoType;
use crate::api::logic::{Builder, Formula};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::regions::Regions;
use crate::model::term::{Comparison, Relation, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;

/// A formula in the normal form of Theorem 4: a universal part, which lists the 2-types that may
/// occur, and an existential part, which lists for each letter the witnesses that it needs.
///
/// An element that is its own witness needs no other, so such a constraint is left out. A letter
/// that is left with none gets the one constraint `exists|y| x == y`. The paper lacks that, but
/// only a letter with a task has extremal positions, and the universal part must see every letter.
#[derive(Clone, Debug)]
pub struct NormalForm {
    scott: ScottForm,
    alphabet: Alphabet,
    admits_empty_word: bool,
    /// For each pair of letters, the regions in which `y` may lie as seen from `x`. The letter of
    /// `x` selects the row, and that of `y` the column.
    universal: Vec<Regions>,
    existential: Vec<TwoType>,
    /// For each letter and each of its existential constraints, the choices as promised tasks.
    constraints: Vec<Vec<Vec<Task>>>,
    /// For each letter, whether it may occur. It is `false` only if no model has the letter.
    viable: Vec<bool>,
}

impl NormalForm {
    /// The normal form of a formula. Its size is exponential in the number of predicates.
    ///
    /// # Errors
    /// As for [`ScottForm::new`].
    pub fn new<L>(formula: &Formula<L>, budget: &Budget) -> Result<NormalForm, GaveUp> {
        NormalForm::of(&formula.untyped(), budget)
    }

    fn of(formula: &Formula, budget: &Budget) -> Result<NormalForm, GaveUp> {
        let meter = &mut budget.meter();
        let scott = ScottForm::of(formula, meter)?;
        // The pairs of more letters than an alphabet can have would take over 8 GiB.
        let alphabet = extended_alphabet(&scott, meter)?.ok_or(GaveUp::Memory(budget.memory()))?;
        let mut normal = NormalForm {
            admits_empty_word: scott.holds_on_the_empty_word(),
            scott,
            alphabet,
            universal: Vec::new(),
            existential: Vec::new(),
            constraints: Vec::new(),
            viable: Vec::new(),
        };
        let mut constraints = Vec::new();
        for x in normal.alphabet.indices() {
            let (allowed, choices) = normal.spell_out(x, meter)?;
            normal.universal.extend(allowed);
            constraints.push(choices);
        }
        // Nearer layers come first, which numbers the running example's types as the paper does.
        let key = |theta: &TwoType| (theta.rise().abs(), *theta);
        let types: BTreeSet<_> = constraints.iter().flatten().flatten().map(key).collect();
        normal.existential = types.into_iter().map(|(_, theta)| theta).collect();
        let tasks = |choices: &Vec<TwoType>| {
            let index = |theta| normal.existential.partition_point(|other| key(other) < key(theta));
            let mut tasks: Vec<_> = choices.iter().map(|t| Task::promised(index(t), *t)).collect();
            tasks.sort();
            tasks
        };
        normal.constraints = constraints.iter().map(|c| c.iter().map(tasks).collect()).collect();
        normal.find_viable_letters(meter)?;
        Ok(normal)
    }

    /// Strikes out each letter that the universal part forbids, and then each that needs a witness
    /// which is struck out or forbidden, until nothing changes.
    fn find_viable_letters(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        self.viable = self.alphabet.indices().map(|x| self.allows(TwoType::own(x))).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (letter, constraints) in self.constraints.iter().enumerate() {
                meter.spend(1 + constraints.iter().map(Vec::len).sum::<usize>() / 4)?;
                let can_be_met =
                    |choices: &Vec<Task>| choices.iter().any(|c| self.is_viable_type(c.two_type()));
                if self.viable[letter] && !constraints.iter().all(can_be_met) {
                    self.viable[letter] = false;
                    changed = true;
                }
            }
        }
        Ok(())
    }

    /// Whether the letter may occur. It is `false` only if no model has the letter.
    pub(super) fn is_viable(&self, letter: Letter) -> bool {
        self.viable[letter.index()]
    }

    /// Whether the type may occur. It is `false` only if no element of a model has a witness of
    /// this type.
    pub(super) fn is_viable_type(&self, theta: TwoType) -> bool {
        self.allows(theta) && self.is_viable(theta.y())
    }

    /// Computes, for one letter of `x`, where each letter of `y` may lie and the choices of each
    /// constraint.
    fn spell_out(
        &self,
        x: Letter,
        meter: &mut Meter,
    ) -> Result<(Vec<Regions>, Vec<Vec<TwoType>>), GaveUp> {
        let matrices =
            |y, meter: &mut Meter| self.scott.matrices(self.one_type(x), self.one_type(y), meter);
        let own = matrices(x, meter)?;
        let needs_another = |&index: &usize| own[index].0 && !own[index].1.has(0, 0);
        let mut constraints: Vec<(usize, Vec<TwoType>)> =
            (0..own.len()).filter(needs_another).map(|index| (index, Vec::new())).collect();
        let mut allowed = Vec::new();
        for y in self.alphabet.indices() {
            let matrices = matrices(y, meter)?;
            let universal = matrices.iter().filter(|(existential, _)| !existential);
            allowed.push(universal.fold(Regions::ALL, |all, &(_, regions)| all & regions));
            for (index, choices) in &mut constraints {
                let before = choices.len();
                choices.extend(TwoType::all(x, y, matrices[*index].1));
                meter.spend(1 + 8 * (choices.len() - before))?;
                meter.hold(64 * (choices.len() - before))?;
            }
        }
        let mut constraints: Vec<_> = constraints.into_iter().map(|(_, choices)| choices).collect();
        // Sentences that differ in general can ask the same of one letter.
        let mut distinct = BTreeSet::new();
        constraints.retain(|choices| distinct.insert(choices.clone()));
        if constraints.is_empty() {
            constraints.push(vec![TwoType::own(x)]);
        }
        Ok((allowed, constraints))
    }

    fn one_type(&self, letter: Letter) -> OneType {
        let predicates = letter.index() & ((1 << self.scott.predicates()) - 1);
        OneType { letter: self.substitute(letter), predicates }
    }

    /// The Scott normal form that this one spells out.
    pub fn scott_form(&self) -> &ScottForm {
        &self.scott
    }

    /// The extended alphabet Ξ, with a letter for each 1-type. `A+P1-P2` is an `A` where the first
    /// predicate holds and the second does not. Without predicates it has the formula's letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The substitution *h*: the formula's letter that a letter of the extended alphabet stands for.
    pub fn substitute(&self, letter: Letter) -> Letter {
        Letter::at(letter.index() >> self.scott.predicates())
    }

    /// The empty-word clause: whether the empty word is a model.
    pub fn admits_empty_word(&self) -> bool {
        self.admits_empty_word
    }

    /// Θ∀: the 2-types that a pair of elements may have.
    pub fn universal_types(&self) -> impl Iterator<Item = TwoType> + '_ {
        let pairs =
            self.alphabet.indices().flat_map(|x| self.alphabet.indices().map(move |y| (x, y)));
        pairs.flat_map(|(x, y)| TwoType::all(x, y, self.allowed(x, y)))
    }

    /// Whether the universal part holds on a pair of this type, taken in both orders.
    pub fn allows(&self, pair: TwoType) -> bool {
        self.allowed_both_ways(pair.x(), pair.y()).meets(pair.region())
    }

    pub(super) fn allowed_both_ways(&self, x: Letter, y: Letter) -> Regions {
        self.allowed(x, y) & self.allowed(y, x).converse()
    }

    fn allowed(&self, x: Letter, y: Letter) -> Regions {
        let letters = self.constraints.len();
        if x.max(y).index() < letters {
            self.universal[x.index() * letters + y.index()]
        } else {
            Regions::NONE
        }
    }

    /// Θ∃: the 2-types that the existential part mentions. [`Task::index`] refers to this list.
    pub fn existential_types(&self) -> &[TwoType] {
        &self.existential
    }

    /// The existential constraints on a letter of the extended alphabet. An element needs, for
    /// each, a witness of one of the types. They are given as promised tasks.
    pub fn constraints(&self, letter: Letter) -> &[Vec<Task>] {
        self.constraints.get(letter.index()).map_or(&[], Vec::as_slice)
    }

    /// Ω for one letter: the ways to choose a type from each of its constraints. A set comes once
    /// for each way to choose it, and there can be exponentially many.
    pub fn witness_type_sets(&self, letter: Letter) -> impl Iterator<Item = WitnessTypeSet> + '_ {
        let constraints = self.constraints(letter);
        let possible = !constraints.is_empty() && constraints.iter().all(|c| !c.is_empty());
        let following = move |picks: &Vec<usize>| {
            let last = (0..picks.len()).rfind(|&b| picks[b] + 1 < constraints[b].len())?;
            let mut picks = picks.clone();
            picks[last] += 1;
            picks[last + 1..].fill(0);
            Some(picks)
        };
        let picked = move |picks: Vec<usize>| {
            WitnessTypeSet::of(picks.iter().zip(constraints).map(|(&pick, choices)| choices[pick]))
        };
        std::iter::successors(possible.then(|| vec![0; constraints.len()]), following).map(picked)
    }

    /// A data word over the formula's alphabet as one over the extended alphabet, with each
    /// predicate true where the subformula that it stands for is. One is a model if the other is.
    /// `None` if a letter is not the formula's.
    ///
    /// # Errors
    /// If the budget runs out. With predicates, the work is quadratic in the word.
    pub fn expand(&self, word: &DataWord, budget: &Budget) -> Result<Option<DataWord>, GaveUp> {
        if word.letters().any(|letter| letter.index() >= self.scott.alphabet().len()) {
            return Ok(None);
        }
        let letters =
            self.scott.one_types(word, &mut budget.meter())?.into_iter().map(|one| {
                Letter::at(one.letter.index() << self.scott.predicates() | one.predicates)
            });
        Ok(Some(DataWord::ranked(letters.zip(word.values()).collect())))
    }

    /// The normal form written out over the extended alphabet, with the rules `universal`,
    /// `empty_word` and `existential`.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn formula(&self, budget: &Budget) -> Result<Formula, GaveUp> {
        let mut f = Formula::builder(&self.alphabet);
        let meter = &mut budget.meter();
        let allowed = disjunction(&mut f, &mut self.universal_types(), meter)?;
        let universal = f.forall(Var::Y, allowed);
        let universal = f.forall(Var::X, universal);
        let anything = f.constant(true);
        let empty_word = if self.admits_empty_word { anything } else { f.exists(Var::X, anything) };
        let mut demands = Vec::new();
        for letter in self.alphabet.indices() {
            for choices in self.constraints(letter) {
                let witness =
                    disjunction(&mut f, &mut choices.iter().map(|c| c.two_type()), meter)?;
                let premise = f.letter(&letter, Var::X);
                let found = f.exists(Var::Y, witness);
                demands.push(f.implies(premise, found));
            }
        }
        let demands = f.and(demands);
        let existential = f.forall(Var::X, demands);
        f.rule("universal", universal)
            .rule("empty_word", empty_word)
            .rule("existential", existential);
        Ok(f.build().expect("the rules are closed, shallow and named apart"))
    }
}

/// A letter for each 1-type, in the order of the letter and then the predicates' bits; `None` if
/// there are too many.
fn extended_alphabet(scott: &ScottForm, meter: &mut Meter) -> Result<Option<Alphabet>, GaveUp> {
    let plain = scott.alphabet();
    let predicates = scott.predicates();
    if predicates >= u16::BITS as usize || plain.len() << predicates > Alphabet::MAX_LETTERS {
        return Ok(None);
    }
    meter.hold((plain.len() << predicates).pow(2).saturating_mul(2 * size_of::<Regions>()))?;
    if predicates == 0 {
        return Ok(Some(plain.clone()));
    }
    let predicates: Vec<String> = (0..predicates).map(|n| scott.predicate_name(n)).collect();
    let mut names = Vec::new();
    for letter in plain.indices() {
        for bits in 0..1usize << predicates.len() {
            let mut name = plain.name_at(letter).to_owned();
            for (number, predicate) in predicates.iter().enumerate() {
                name.extend([if bits >> number & 1 == 1 { "+" } else { "-" }, predicate]);
            }
            meter.hold(3 * name.len())?;
            names.push(name);
        }
    }
    Ok(Alphabet::new(plain.name(), names).ok())
}

fn disjunction(
    f: &mut Builder,
    types: &mut dyn Iterator<Item = TwoType>,
    meter: &mut Meter,
) -> Result<Term, GaveUp> {
    let mut terms = Vec::new();
    for theta in types {
        meter.spend(40)?;
        meter.hold(256)?;
        let comparison = |order: i8| match order {
            ..0 => Comparison::Greater,
            0 => Comparison::Equal,
            1.. => Comparison::Less,
        };
        let mut atoms = vec![
            f.letter(&theta.x(), Var::X),
            f.letter(&theta.y(), Var::Y),
            f.related(Var::X, Relation::Position(comparison(theta.side() as i8)), Var::Y),
            f.related(Var::X, Relation::Value(comparison(theta.rise())), Var::Y),
        ];
        for (lower, upper, rise) in [(Var::X, Var::Y, 1), (Var::Y, Var::X, -1)] {
            let next = f.related(lower, Relation::NextValue, upper);
            atoms.push(if theta.rise() == rise { next } else { f.not(next) });
        }
        terms.push(f.and(atoms));
    }
    Ok(f.or(terms))
}
