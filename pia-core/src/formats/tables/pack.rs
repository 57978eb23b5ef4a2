//! Writes an item as the tables that `unpack` reads.

use super::tag::Tag;
use crate::automata::graph::{Graph, Label};
use crate::model::definition::{Definition, Pebble};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::Machine;
use crate::model::set::{SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::model::term::{Comparison, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

#[derive(Default)]
pub(crate) struct Tables<'a> {
    pub(crate) names: Vec<&'a str>,
    pub(crate) numbers: Vec<u32>,
}

impl<'a> Tables<'a> {
    pub(crate) fn of_automaton(letters: usize, definition: &'a Definition) -> Tables<'a> {
        let mut tables = Tables::default();
        tables.count(letters);
        tables.names(&definition.state_names);
        tables.names(&definition.pebble_names);
        tables.numbers.push(definition.start.0);
        tables.count(definition.accepting.len());
        tables.numbers.extend(definition.accepting.iter().map(|&accepting| u32::from(accepting)));
        tables.count(definition.transitions.len());
        for transition in &definition.transitions {
            tables.numbers.extend([transition.from.0, transition.to.0]);
            let Some(action) = transition.action else {
                tables.halves(0, 0);
                continue;
            };
            let bound = |bound: Option<Pebble>| bound.map_or(0, |pebble| pebble.0 + 1);
            tables.halves(action.letter.0 + 1, action.pebble.0);
            tables.halves(bound(action.left), bound(action.right));
        }
        tables
    }

    /// `graph` is that of the formula's translation.
    pub(crate) fn of_formula(rules: &'a Rules, graph: Option<&Graph>) -> Tables<'a> {
        let mut tables = Tables::default();
        tables.count(rules.letters);
        tables.names(&rules.names);
        tables.roles(rules.letters, &rules.roles);
        tables.count(rules.shapes.len());
        rules.shapes.iter().for_each(|shape| tables.shape(shape));
        tables.count(rules.roots.len());
        tables.terms(&rules.roots);
        match graph {
            Some(graph) => tables.graph(graph),
            None => tables.count(0),
        }
        tables
    }

    pub(crate) fn of_machine(matcher: &'a Matcher, machine: &'a Machine) -> Tables<'a> {
        let mut tables = Tables::default();
        tables.matcher(matcher);
        tables.names(&machine.state_names);
        tables.count(machine.finite.start);
        tables.list(machine.finite.accepting.iter().map(|&accepts| accepts.into()));
        tables.count(machine.finite.transitions.len());
        for &(from, letter, to) in &machine.finite.transitions {
            let letter = letter.map_or(0, |letter| letter.index() + 1);
            tables.numbers.extend([from, letter, to].map(|number| number as u32));
        }
        tables
    }

    fn count(&mut self, count: usize) {
        self.numbers.push(count as u32);
    }

    fn halves(&mut self, low: u16, high: u16) {
        self.numbers.push(u32::from(low) | u32::from(high) << 16);
    }

    fn names(&mut self, names: &'a [String]) {
        self.count(names.len());
        self.names.extend(names.iter().map(String::as_str));
    }

    fn terms(&mut self, terms: &[Term]) {
        self.numbers.extend(terms.iter().map(|term| term.0));
    }

    /// The named keys and each letter's list, or else no keys and each letter's role.
    fn roles(&mut self, letters: usize, roles: &'a Roles) {
        if !roles.has_lists() {
            self.count(0);
            return self.list(roles.list().iter().map(|&role| role as usize));
        }
        self.count(2 * roles.keys().len());
        self.names
            .extend(roles.keys().flat_map(|key| [roles.key_name(key), roles.domain_name(key)]));
        (0..letters).for_each(|letter| self.keys(roles.keys_of(Letter::at(letter))));
    }

    fn keys(&mut self, keys: impl ExactSizeIterator<Item = KeyId>) {
        self.list(keys.map(KeyId::index));
    }

    fn shape(&mut self, shape: &'a Shape) {
        let compared = |comparison: Comparison, first: Var, second: Var| {
            first as u16 | (second as u16) << 1 | (comparison as u16) << 2
        };
        let (tag, detail) = match *shape {
            Shape::Constant(value) => (Tag::Constant, value.into()),
            Shape::Letter(_, var) => (Tag::Letter, var as u16),
            Shape::Related(relation, first, second) => match relation {
                Relation::Position(sign) => (Tag::Position, compared(sign, first, second)),
                Relation::Value(sign) => (Tag::Value, compared(sign, first, second)),
                Relation::NextValue => (Tag::NextValue, first as u16 | (second as u16) << 1),
            },
            Shape::Keys(sign, [(first, _), (second, _)]) => {
                (Tag::Keys, compared(sign, first, second))
            }
            Shape::Not(_) => (Tag::Not, 0),
            Shape::And(_) => (Tag::And, 0),
            Shape::Or(_) => (Tag::Or, 0),
            Shape::Implies(_) => (Tag::Implies, 0),
            Shape::Iff(_) => (Tag::Iff, 0),
            Shape::Exists(var, _) => (Tag::Exists, var as u16),
            Shape::Forall(var, _) => (Tag::Forall, var as u16),
            Shape::Past(Past::History(_, var)) => (Tag::History, var as u16),
            Shape::Past(Past::EachValue(_)) => (Tag::EachValue, 0),
            Shape::Past(Past::EachSlice(_)) => (Tag::EachSlice, 0),
            Shape::Past(Past::Set(ref test, var)) => match test.query {
                SetQuery::Len(sign, _) => (Tag::SetLen, compared(sign, var, var)),
                SetQuery::Contains => (Tag::SetContains, var as u16),
                SetQuery::Key(_, sign, _) => (Tag::SetKey, compared(sign, var, var)),
            },
        };
        self.halves(tag.number(), detail);
        match shape {
            Shape::Letter(letter, _) => self.count(letter.index()),
            Shape::Keys(_, sides) => sides.iter().for_each(|(_, key)| self.count(key.index())),
            Shape::Past(Past::EachSlice(slicing)) => self.slicing(slicing),
            Shape::Past(Past::Set(test, _)) => self.set_test(test),
            Shape::Past(past) => self.matcher(past.matcher()),
            Shape::And(parts) | Shape::Or(parts) => self.count(parts.len()),
            _ => {}
        }
        self.terms(shape.parts());
    }

    fn slicing(&mut self, slicing: &'a Slicing) {
        self.keys(slicing.keys.iter().copied());
        self.matcher(&slicing.matcher);
    }

    fn set_test(&mut self, test: &'a SetTest) {
        match test.query {
            SetQuery::Len(_, len) => self.numbers.extend([len as u32, (len >> 32) as u32]),
            SetQuery::Contains => {}
            SetQuery::Key(pick, _, key) => self.numbers.extend([pick as u32, key.index() as u32]),
        }
        self.names(std::slice::from_ref(&test.set.name));
        self.slicing(&test.set.slicing);
        self.keys(test.arguments.iter().copied());
    }

    fn list(&mut self, numbers: impl ExactSizeIterator<Item = usize>) {
        self.count(numbers.len());
        numbers.for_each(|number| self.count(number));
    }

    fn matcher(&mut self, matcher: &'a Matcher) {
        self.list(matcher.columns.iter().map(|&column| column.into()));
        self.list(matcher.table.iter().map(|state| state.index()));
        self.list(matcher.states().map(|state| matcher.accepts(state).into()));
        self.names(matcher.text.as_slice());
        self.count(matcher.follows.into());
        self.names(&matcher.state_names);
    }

    fn graph(&mut self, graph: &Graph) {
        self.count(graph.nodes.len());
        for (node, edges) in graph.nodes.iter().zip(&graph.edges) {
            self.halves(node.pebbles, node.accepting.into());
            self.count(edges.len());
            for edge in edges {
                let (letter, gap) = edge.read.map_or((0, 0), |read| (read.letter.0 + 1, read.gap));
                self.numbers.push(edge.target.0);
                self.halves(letter, gap);
                self.halves(edge.lifted.len() as u16, (edge.label == Label::NextLayer).into());
                self.numbers.extend(edge.lifted.iter().map(|&place| u32::from(place)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::Tables;
    use crate::base::budget::Budget;
    use crate::formats::tables;
    use crate::testing::keys::random_keyed_formula;
    use crate::testing::{random_automaton, random_lifecycles};

    fn leaked(tables: Tables) -> (&'static [&'static str], &'static [u32]) {
        let names: Vec<&str> =
            tables.names.iter().map(|&name| &*String::from(name).leak()).collect();
        (names.leak(), tables.numbers.leak())
    }

    #[test]
    fn unpacking_gives_what_was_packed() {
        let mut rng = Rng::with_seed(3);
        let mut graphs = 0;
        for _ in 0..60 {
            let automaton = random_automaton(&mut rng, 3);
            let (names, numbers) = leaked(Tables::of_automaton(3, automaton.definition().unwrap()));
            assert_eq!(tables::automaton(automaton.alphabet().clone(), names, numbers), automaton);

            let formula = random_lifecycles(&mut rng, 3, 2);
            let meter = &mut Budget::default().with_steps(30_000).meter();
            let graph = formula.recognizer.whole_graph(meter).ok();
            let (names, numbers) = leaked(Tables::of_formula(&formula.rules, graph.as_ref()));
            let unpacked = tables::formula(formula.alphabet().clone(), names, numbers);
            assert_eq!(unpacked, formula);
            if let Some(graph) = graph {
                assert_eq!(**unpacked.recognizer.small_graph().unwrap(), graph);
                graphs += 1;
            }
        }
        assert!(graphs > 10);
    }

    #[test]
    fn keys_slices_and_sets_come_back() {
        let mut rng = Rng::with_seed(4);
        for _ in 0..300 {
            let formula = random_keyed_formula(&mut rng, 3, false);
            let (names, numbers) = leaked(Tables::of_formula(&formula.rules, None));
            let unpacked = tables::formula(formula.alphabet().clone(), names, numbers);
            assert_eq!(unpacked.rules.roles, formula.rules.roles);
            // Unlike equality, this sees how a pattern was written.
            let [before, after] =
                [&formula, &unpacked].map(|each| format!("{:?}", each.rules.shapes));
            assert_eq!(after, before);
        }
    }
}
