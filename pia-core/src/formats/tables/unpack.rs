//! Reads an item from the tables that `pack` writes, in the same order and without checks.

use std::sync::Arc;

use super::tag::Tag;
use crate::automata::acceptor::{Acceptor, Body};
use crate::automata::graph::{Edge, Graph, Label, Node, NodeId, Read};
use crate::base::held::Packed;
use crate::model::definition::{Definition, Move, Pebble, State, Transition};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::regular::{Finite, Machine};
use crate::model::set::{Pick, Set, SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::model::term::{Comparison, Relation, Rules, Shape, Term, Var};
use crate::words::alphabet::Letter;
use crate::words::keys::{KeyId, KeyLists};
use crate::words::roles::{Role, Roles};

pub(super) struct Reader {
    names: std::slice::Iter<'static, &'static str>,
    numbers: std::slice::Iter<'static, u32>,
}

impl Reader {
    pub(super) fn new(tables: Packed) -> Reader {
        Reader { names: tables.names.iter(), numbers: tables.numbers.iter() }
    }

    fn number(&mut self) -> u32 {
        self.numbers.next().copied().unwrap_or(0)
    }

    fn halves(&mut self) -> (u16, u16) {
        let number = self.number();
        (number as u16, (number >> 16) as u16)
    }

    fn list<T, List: FromIterator<T>>(
        &mut self,
        mut element: impl FnMut(&mut Reader) -> T,
    ) -> List {
        (0..self.number()).map(|_| element(self)).collect()
    }

    fn names(&mut self) -> Vec<String> {
        let count = self.number() as usize;
        self.names.by_ref().take(count).map(|&name| name.to_owned()).collect()
    }

    pub(super) fn automaton(&mut self) -> Acceptor {
        let letters = self.number() as usize;
        let definition = Definition {
            state_names: self.names(),
            pebble_names: self.names(),
            start: State(self.number()),
            accepting: self.list(|reader| reader.number() == 1),
            transitions: self.list(Reader::transition),
        };
        Acceptor::new(letters, Body::Plain(Arc::new(definition)))
    }

    fn transition(&mut self) -> Transition {
        let from = State(self.number());
        let to = State(self.number());
        let (letter, pebble) = self.halves();
        let action = letter.checked_sub(1).map(|letter| {
            let (left, right) = self.halves();
            let [left, right] = [left, right].map(|bound| bound.checked_sub(1).map(Pebble));
            Move { pebble: Pebble(pebble), letter: Letter(letter), left, right }
        });
        Transition { from, to, action }
    }

    pub(super) fn rules(&mut self) -> Rules {
        let letters = self.number() as usize;
        let names = self.names();
        let roles = self.roles(letters);
        let shapes = self.list(Reader::shape);
        Rules::new(letters, roles, shapes, names, self.list(Reader::term))
    }

    fn roles(&mut self, letters: usize) -> Roles {
        let texts = self.names();
        if texts.is_empty() {
            let roles = [Role::Keyed, Role::Keyless, Role::Reset];
            return Roles::new(self.list(|reader| roles[reader.number() as usize]));
        }
        let texts = texts.as_chunks().0.to_vec();
        let lists = (0..letters).map(|_| self.list(|reader| reader.number() as u8)).collect();
        Roles::of_keys(letters, KeyLists::Shared(Arc::new((texts, lists))))
    }

    fn key(&mut self) -> KeyId {
        KeyId::at(self.number() as usize)
    }

    fn term(&mut self) -> Term {
        Term(self.number())
    }

    fn shape(&mut self) -> Shape {
        let (tag, detail) = self.halves();
        let var = |bit: u16| if detail >> bit & 1 == 0 { Var::X } else { Var::Y };
        let comparison = || Comparison::ALL[usize::from(detail >> 2)];
        match Tag::of_number(tag) {
            Tag::Constant => Shape::Constant(detail == 1),
            Tag::Letter => Shape::Letter(Letter(self.number() as u16), var(0)),
            Tag::Position => Shape::Related(Relation::Position(comparison()), var(0), var(1)),
            Tag::Value => Shape::Related(Relation::Value(comparison()), var(0), var(1)),
            Tag::NextValue => Shape::Related(Relation::NextValue, var(0), var(1)),
            Tag::Not => Shape::Not(self.term()),
            Tag::And => Shape::And(self.list(Reader::term)),
            Tag::Or => Shape::Or(self.list(Reader::term)),
            Tag::Implies => Shape::Implies([self.term(), self.term()]),
            Tag::Iff => Shape::Iff([self.term(), self.term()]),
            Tag::Exists => Shape::Exists(var(0), self.term()),
            Tag::Forall => Shape::Forall(var(0), self.term()),
            Tag::History => Shape::Past(Past::History(Arc::new(self.matcher()), var(0))),
            Tag::EachValue => Shape::Past(Past::EachValue(Arc::new(self.matcher()))),
            Tag::Keys => Shape::Keys(comparison(), [(var(0), self.key()), (var(1), self.key())]),
            Tag::EachSlice => Shape::Past(Past::EachSlice(Arc::new(self.slicing()))),
            Tag::SetLen => {
                let len = u64::from(self.number()) | u64::from(self.number()) << 32;
                self.set_test(SetQuery::Len(comparison(), len), var(0))
            }
            Tag::SetContains => self.set_test(SetQuery::Contains, var(0)),
            Tag::SetKey => {
                let query =
                    SetQuery::Key(Pick::ALL[self.number() as usize], comparison(), self.key());
                self.set_test(query, var(0))
            }
        }
    }

    fn slicing(&mut self) -> Slicing {
        Slicing { keys: self.list(Reader::key), matcher: Arc::new(self.matcher()) }
    }

    fn set_test(&mut self, query: SetQuery, var: Var) -> Shape {
        let set = Arc::new(Set { name: self.names().concat(), slicing: self.slicing() });
        let test = SetTest { set, arguments: self.list(Reader::key), query };
        Shape::Past(Past::Set(Arc::new(test), var))
    }

    pub(super) fn matcher(&mut self) -> Matcher {
        let columns = self.list(|reader| reader.number() as u16);
        let table = self.list(|reader| DfaState::at(reader.number() as usize));
        let accepting: Vec<bool> = self.list(|reader| reader.number() == 1);
        let mut matcher = Matcher::new(columns, table, &accepting);
        matcher.text = self.names().pop();
        matcher.follows = self.number() == 1;
        matcher.state_names = self.names();
        matcher
    }

    pub(super) fn machine(&mut self) -> Machine {
        let named = self.matcher().columns.iter().map(|&column| column != 0).collect();
        let state_names = self.names();
        let start = self.number() as usize;
        let accepting = self.list(|reader| reader.number() == 1);
        let transitions = self.list(|reader| {
            let [from, letter, to] = [(); 3].map(|()| reader.number() as usize);
            (from, letter.checked_sub(1).map(Letter::at), to)
        });
        Machine { state_names, finite: Finite { named, start, accepting, transitions } }
    }

    /// The graph of a formula's translation, which follows its rules. There is none if it was too
    /// large to embed.
    pub(super) fn graph(&mut self) -> Option<Graph> {
        self.rules();
        let (nodes, edges): (Vec<_>, _) = self.list(|reader| {
            let (pebbles, accepting) = reader.halves();
            (Node { pebbles, accepting: accepting == 1 }, reader.list::<_, Vec<_>>(Reader::edge))
        });
        (!nodes.is_empty()).then_some(Graph { nodes, edges })
    }

    fn edge(&mut self) -> Edge {
        let target = NodeId(self.number());
        let (letter, gap) = self.halves();
        let (lifted, opens_layer) = self.halves();
        Edge {
            read: letter.checked_sub(1).map(|letter| Read { letter: Letter(letter), gap }),
            lifted: (0..lifted).map(|_| self.number() as u16).collect(),
            target,
            label: if opens_layer == 1 { Label::NextLayer } else { Label::None },
        }
    }
}
