//! Writes an item as the tables that `unpack` reads.

use super::tag::Tag;
use crate::automata::graph::{Graph, Label};
use crate::model::definition::{Definition, Pebble};
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::Machine;
use crate::model::term::{Relation, Rules, Shape, Term};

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
        tables.list(rules.roles.list().iter().map(|&role| role as usize));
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

    fn shape(&mut self, shape: &'a Shape) {
        let (tag, detail) = match *shape {
            Shape::Keys(..) | Shape::Past(Past::EachSlice(_) | Past::Set(..)) => todo!(),
            Shape::Constant(value) => (Tag::Constant, value.into()),
            Shape::Letter(_, var) => (Tag::Letter, var as u16),
            Shape::Related(relation, first, second) => {
                let (tag, comparison) = match relation {
                    Relation::Position(comparison) => (Tag::Position, comparison as u16),
                    Relation::Value(comparison) => (Tag::Value, comparison as u16),
                    Relation::NextValue => (Tag::NextValue, 0),
                };
                (tag, first as u16 | (second as u16) << 1 | comparison << 2)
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
        };
        self.halves(tag.number(), detail);
        match shape {
            Shape::Letter(letter, _) => self.count(letter.index()),
            Shape::Past(past) => self.matcher(past.matcher()),
            Shape::And(parts) | Shape::Or(parts) => self.count(parts.len()),
            _ => {}
        }
        self.terms(shape.parts());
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
}
