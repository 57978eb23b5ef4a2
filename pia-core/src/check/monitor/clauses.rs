//! From rules to a [`Plan`], by way of the clauses of their normal forms.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{
    Combination, Gate, GlobalAnswer, Input, JoinedLookback, JoinedObligation, Literal, Lookback,
    Obligation, Plan, Scope, Source,
};
use crate::base::bits::Bits;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::check::keys::{Atom, Join};
use crate::check::normal::{Form, Normal, Unary};
use crate::model::matcher::Matcher;
use crate::model::regions::Regions;
use crate::model::slicing::Slicing;
use crate::model::term::{Rules, Shape, Term};

/// Whether a lower value is meant, the same, and a higher one.
type Layers = [bool; 3];

/// Which events on one side are meant.
#[derive(Clone, PartialEq)]
enum Reach {
    Layers(Layers),
    /// Those whose keys compare so with the event's.
    Join(Arc<Join>),
}

/// A disjunction about one event.
#[derive(Clone, Default)]
struct Clause {
    /// The properties that are known when the event arrives.
    known: Vec<Literal>,
    /// All later events within this reach have the property.
    every: Vec<(Reach, Literal)>,
    /// Some later event within this reach has it.
    some: Vec<(Reach, Literal)>,
}

/// A sentence, as far as it can be judged on arrival.
#[derive(Default)]
struct Sentence {
    /// The clauses, each with whether it is about the trace rather than its event.
    clauses: Vec<(Clause, bool)>,
    matchers: Vec<Arc<Matcher>>,
    slicings: Vec<Arc<Slicing>>,
    /// Whether some clause was dropped, so that the rest says less than the sentence.
    weakened: bool,
}

struct Compiler<'a> {
    rules: &'a Rules,
    normal: Normal,
    plan: Plan,
    gates: FxHashMap<Gate, usize>,
    lookbacks: FxHashMap<(Scope, Literal), usize>,
    /// The literal of each property that was asked about, or `None` if it is not known on arrival.
    literals: FxHashMap<Unary, Option<Literal>>,
}

/// The steps are limited here and not by a caller, so that a plan depends on the rules alone.
pub(super) fn plan(rules: &Rules) -> Plan {
    let size: usize = rules.shapes.iter().map(|shape| 1 + shape.parts().len()).sum();
    let steps = 200_000 + 100 * size as u64;
    let mut meter = Budget::default().with_steps(steps.saturating_mul(20)).meter();
    let mut compiler = Compiler {
        rules,
        normal: Normal::new(rules.letters),
        plan: Plan { checks: rules.roots.len(), ..Plan::default() },
        gates: FxHashMap::default(),
        lookbacks: FxHashMap::default(),
        literals: FxHashMap::default(),
    };
    for (rule, &root) in rules.roots.iter().enumerate() {
        let conjuncts = leaves(rules, root, |shape| matches!(shape, Shape::And(_)));
        let mut is_exact = true;
        for term in conjuncts {
            let added = meter.attempt(steps, |meter| compiler.add(rule, term, meter));
            is_exact &= added == Ok(Some(true));
        }
        compiler.plan.kept.extend((!is_exact).then_some(rule));
    }
    compiler.plan
}

/// The terms that are reached through shapes that pass the test, and do not pass it.
fn leaves(rules: &Rules, root: Term, passes: impl Fn(&Shape) -> bool) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let mut todo = vec![root];
    let mut found = Vec::new();
    while let Some(term) = todo.pop() {
        match rules.shape(term) {
            _ if !seen.insert(term) => {}
            shape if passes(shape) => todo.extend(shape.parts().iter().rev()),
            _ => found.push(term),
        }
    }
    found
}

/// The layers on one side. `None` if the regions tell the next value from a farther one, which a
/// value that is still to come may change.
fn layers(regions: Regions, side: i8) -> Option<Layers> {
    let [far_below, below, same, above, far_above] =
        [-2, -1, 0, 1, 2].map(|l| regions.has(side, l));
    (far_below == below && above == far_above).then_some([below, same, above])
}

/// The layers on one side that lie wholly in the regions.
fn sure_layers(regions: Regions, side: i8) -> Layers {
    [-1, 0, 1].map(|layer| regions.has(side, layer) && regions.has(side, 2 * layer))
}

fn converse([below, same, above]: Layers) -> Layers {
    [above, same, below]
}

impl Compiler<'_> {
    /// Adds a conjunct of a rule, and says whether it can be judged without keeping the trace.
    fn add(&mut self, rule: usize, term: Term, meter: &mut Meter) -> Result<bool, GaveUp> {
        let whole = self.sentence(term, true, meter)?;
        let is_exact = !whole.weakened;
        self.adopt(rule, whole);
        if is_exact {
            return Ok(true);
        }
        let is_quantified =
            |shape: &Shape| matches!(shape, Shape::Exists(..) | Shape::Forall(..) | Shape::Past(_));
        let mut sentences = Vec::new();
        for part in leaves(self.rules, term, |shape| !is_quantified(shape)) {
            let truth = !matches!(self.rules.shape(part), Shape::Exists(..));
            let sentence = self.sentence(part, truth, meter)?;
            if sentence.weakened {
                return Ok(false);
            }
            sentences.push((part, sentence, truth));
        }
        let mut parts = Vec::new();
        for (part, sentence, truth) in sentences {
            parts.push((part, self.plan.checks, truth));
            self.adopt(self.plan.checks, sentence);
            self.plan.checks += 1;
        }
        self.plan.combinations.push(Combination { rule, term, parts });
        Ok(true)
    }

    fn sentence(&mut self, term: Term, truth: bool, meter: &mut Meter) -> Result<Sentence, GaveUp> {
        let normal = self.normal.sentence(self.rules, [(term, truth)], false, meter)?;
        let matchers = normal.matchers[..normal.required].to_vec();
        let mut sentence = Sentence { matchers, slicings: normal.slicings, ..Sentence::default() };
        for (properties, of_trace) in [(normal.always, false), (normal.once, true)] {
            for property in properties {
                let clauses = self.clauses(property, &mut sentence.weakened, meter)?;
                for clause in clauses {
                    let is_fit = match clause.every.len() {
                        0 => {
                            clause.some.is_empty()
                                || answer_scope(&clause.some).is_some()
                                || answer_join(&clause.some).is_some()
                        }
                        every => every == 1 && clause.some.is_empty(),
                    };
                    sentence.weakened |= !is_fit;
                    sentence.clauses.extend(is_fit.then_some((clause, of_trace)));
                }
            }
        }
        Ok(sentence)
    }

    /// Clauses that follow from the property. Unless it sets `weakened`, they also imply it.
    fn clauses(
        &mut self,
        unary: Unary,
        weakened: &mut bool,
        meter: &mut Meter,
    ) -> Result<Vec<Clause>, GaveUp> {
        meter.spend(4)?;
        let known = |literal| Clause { known: vec![literal], ..Clause::default() };
        if let Some(literal) = self.literal(unary) {
            return Ok(vec![known(literal)]);
        }
        let mut clauses = Vec::new();
        match self.normal.form(unary).clone() {
            Form::And(parts) => {
                for part in parts {
                    clauses.extend(self.clauses(part, weakened, meter)?);
                }
            }
            Form::Or(parts) => {
                clauses.push(Clause::default());
                for part in parts {
                    let others = self.clauses(part, weakened, meter)?;
                    clauses = either(&clauses, &others, meter)?;
                }
            }
            Form::All(regions, part) if self.literal(part).is_some() => {
                let literal = self.literals[&part].expect("it was just found");
                *weakened |= layers(regions, -1).is_none() || layers(regions, 1).is_none();
                let sees_other = self.sees(sure_layers(regions, -1), literal.negated());
                clauses.push(known(sees_other.negated()));
                let later = Some(sure_layers(regions, 1)).filter(|layers| layers.contains(&true));
                clauses.extend(later.map(|layers| Clause {
                    every: vec![(Reach::Layers(layers), literal)],
                    ..Clause::default()
                }));
            }
            Form::Some(regions, part) => {
                match (layers(regions, -1), layers(regions, 1), self.literal(part)) {
                    (Some(left), Some(right), Some(literal)) => {
                        clauses.push(Clause {
                            some: vec![(Reach::Layers(right), literal)],
                            ..known(self.sees(left, literal))
                        });
                    }
                    _ => *weakened = true,
                }
            }
            Form::Joined { is_some, side: 1, join, part } => match self.literal(part) {
                Some(literal) => {
                    let mut clause = Clause::default();
                    let list = if is_some { &mut clause.some } else { &mut clause.every };
                    list.push((Reach::Join(join), literal));
                    clauses.push(clause);
                }
                None => *weakened = true,
            },
            _ => *weakened = true,
        }
        Ok(clauses)
    }

    /// The literal for the property, if it looks only left.
    fn literal(&mut self, unary: Unary) -> Option<Literal> {
        if !self.literals.contains_key(&unary) {
            // Parts come first, so none of them has to recurse.
            let below = self.normal.below([unary]);
            let mut looks_left: FxHashMap<Unary, bool> = FxHashMap::default();
            for &part in &below {
                let form = self.normal.form(part);
                let itself = match *form {
                    Form::Some(regions, _) | Form::All(regions, _) => {
                        layers(regions, -1).is_some() && layers(regions, 1) == Some([false; 3])
                    }
                    Form::Joined { side, .. } => side < 0,
                    Form::Atom(Atom::EachSlice(_), _) => false,
                    _ => true,
                };
                let all = itself && form.parts().iter().all(|inner| looks_left[inner]);
                looks_left.insert(part, all);
            }
            if looks_left[&unary] {
                below.into_iter().for_each(|part| self.add_literal(part));
            } else {
                self.literals.insert(unary, None);
            }
        }
        self.literals[&unary]
    }

    /// The property looks only left, and its parts have their literals.
    fn add_literal(&mut self, unary: Unary) {
        if self.literals.contains_key(&unary) {
            return;
        }
        let form = self.normal.form(unary).clone();
        let parts: Vec<Literal> =
            form.parts().iter().filter_map(|part| self.literals[part]).collect();
        let literal = match form {
            Form::Letters(letters) => self.gate(Gate::Letters(letters)),
            Form::History(matcher, truth) => {
                let matcher = self.matcher(&matcher);
                Literal { truth, ..self.gate(Gate::Matches(matcher)) }
            }
            Form::Atom(atom, truth) => {
                let atom = self.atom(atom);
                Literal { truth, ..self.input(Source::Atom(atom)) }
            }
            Form::Joined { is_some: true, join, .. } => self.sees_joined(join, parts[0]),
            Form::Joined { join, .. } => self.sees_joined(join, parts[0].negated()).negated(),
            Form::And(_) => self.gate(Gate::And(parts.into())),
            Form::Or(_) => self.or(parts),
            Form::Some(regions, _) => self.sees(sure_layers(regions, -1), parts[0]),
            Form::All(regions, _) => {
                self.sees(sure_layers(regions, -1), parts[0].negated()).negated()
            }
        };
        self.literals.insert(unary, Some(literal));
    }

    fn gate(&mut self, gate: Gate) -> Literal {
        let gate = *self.gates.entry(gate).or_insert_with_key(|gate| {
            self.plan.gates.push(gate.clone());
            self.plan.gates.len() - 1
        });
        Literal { gate, truth: true }
    }

    fn or(&mut self, parts: Vec<Literal>) -> Literal {
        match parts[..] {
            [] => self.gate(Gate::Letters(Bits::default())),
            [only] => only,
            _ => self.gate(Gate::And(parts.into_iter().map(Literal::negated).collect())).negated(),
        }
    }

    fn matcher(&mut self, matcher: &Arc<Matcher>) -> usize {
        place_in(&mut self.plan.matchers, Arc::clone(matcher))
    }

    fn atom(&mut self, atom: Atom) -> usize {
        place_in(&mut self.plan.atoms, atom)
    }

    fn input(&mut self, source: Source) -> Literal {
        let known = self.plan.inputs.iter().position(|input| input.source == source);
        let input = known.unwrap_or_else(|| {
            let extreme = self.plan.new_extreme(Scope::Any);
            self.plan.inputs.push(Input { source, extreme });
            self.plan.inputs.len() - 1
        });
        self.gate(Gate::Input(input))
    }

    /// The property that there is an earlier member whose keys compare as the join says.
    fn sees_joined(&mut self, join: Arc<Join>, member: Literal) -> Literal {
        let lookback = place_in(&mut self.plan.joined_lookbacks, JoinedLookback { join, member });
        self.input(Source::Sees(lookback))
    }

    /// The property that an earlier member lies in these layers.
    fn sees(&mut self, layers: Layers, member: Literal) -> Literal {
        let scopes = match Scope::of_layers(layers) {
            Some(scope) => vec![scope],
            None if layers[0] => vec![Scope::Below, Scope::Above],
            None => Vec::new(),
        };
        let lookback = |scope| {
            let lookback = *self.lookbacks.entry((scope, member)).or_insert_with(|| {
                let cell = self.plan.new_cell(scope);
                self.plan.lookbacks.push(Lookback { scope, member, cell });
                self.plan.lookbacks.len() - 1
            });
            self.gate(Gate::Sees(lookback))
        };
        let parts = scopes.into_iter().map(lookback).collect();
        self.or(parts)
    }

    fn adopt(&mut self, check: usize, sentence: Sentence) {
        for matcher in &sentence.matchers {
            let matcher = self.matcher(matcher);
            self.plan.lifecycles.push((check, matcher));
        }
        for slicing in sentence.slicings {
            let atom = self.atom(Atom::EachSlice(slicing));
            self.plan.slicings.push((check, atom));
        }
        for (Clause { known, every, some }, of_trace) in sentence.clauses {
            let known = self.or(known);
            if let [(ref reach, needed)] = every[..] {
                let demanded = match reach {
                    &Reach::Layers(layers) => self.sees(converse(layers), known.negated()),
                    Reach::Join(join) => {
                        self.sees_joined(Arc::new(join.converse()), known.negated())
                    }
                };
                let condition = self.or(vec![needed, demanded.negated()]);
                self.plan.conditions.push((check, condition));
            } else if let Some(join) = answer_join(&some) {
                let answers = self.or(some.into_iter().map(|(_, literal)| literal).collect());
                let asks = known.negated();
                self.plan.joined_obligations.push(JoinedObligation { check, join, asks, answers });
            } else if let Some(scope) = answer_scope(&some) {
                let own_reach = Reach::Layers(converse(scope.layers()));
                let (own, others): (Vec<_>, Vec<_>) =
                    some.into_iter().partition(|(reach, _)| *reach == own_reach);
                let answers = self.or(own.into_iter().map(|(_, literal)| literal).collect());
                let global = (!others.is_empty()).then(|| GlobalAnswer {
                    answers: self.or(others.into_iter().map(|(_, literal)| literal).collect()),
                    asked_at: self.plan.new_flag(),
                    after_reset: self.plan.new_extreme(Scope::Any),
                });
                let cell = self.plan.new_cell(scope);
                let asks = known.negated();
                self.plan.obligations.push(Obligation {
                    check,
                    scope,
                    asks,
                    answers,
                    cell,
                    global,
                    of_trace,
                });
            } else {
                self.plan.conditions.push((check, known));
            }
        }
    }
}

/// Where an event that asks lies as seen from its answers, if one cell can follow that: they all
/// have one scope, or some have the same value and the others any.
fn answer_scope(answers: &[(Reach, Literal)]) -> Option<Scope> {
    let scope = |(reach, _): &(Reach, Literal)| match *reach {
        Reach::Layers(layers) => Scope::of_layers(converse(layers)),
        Reach::Join(_) => None,
    };
    let scopes: Vec<Scope> = answers.iter().map(scope).collect::<Option<_>>()?;
    let first = *scopes.first()?;
    if scopes.iter().all(|&scope| scope == first) {
        return Some(first);
    }
    scopes.iter().all(|scope| matches!(scope, Scope::Same | Scope::Any)).then_some(Scope::Same)
}

/// The join of all the answers, if they have one and an index can follow it.
fn answer_join(answers: &[(Reach, Literal)]) -> Option<Arc<Join>> {
    let (reach @ Reach::Join(join), _) = answers.first()? else { return None };
    (join.has_hardest() && answers.iter().all(|other| other.0 == *reach)).then(|| Arc::clone(join))
}

/// The place of an entry in a list, to which it is added if it is new.
fn place_in<T: PartialEq>(list: &mut Vec<T>, entry: T) -> usize {
    list.iter().position(|known| *known == entry).unwrap_or_else(|| {
        list.push(entry);
        list.len() - 1
    })
}

/// The clauses of a disjunction of two conjunctions.
fn either(these: &[Clause], those: &[Clause], meter: &mut Meter) -> Result<Vec<Clause>, GaveUp> {
    let mut clauses = Vec::new();
    for (this, that) in these.iter().flat_map(|this| those.iter().map(move |that| (this, that))) {
        let known = [&this.known[..], &that.known].concat();
        let every = [&this.every[..], &that.every].concat();
        let some = [&this.some[..], &that.some].concat();
        meter.spend(8 + (known.len() + every.len() + some.len()) / 8)?;
        clauses.push(Clause { known, every, some });
    }
    Ok(clauses)
}
