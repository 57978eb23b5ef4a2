//! What the macros' code calls. It changes with them, and is no part of the public interface.
//!
//! An item is a list of names and a list of numbers. They are unpacked on first use, in the order
//! in which `pack` writes them, and without checks: the macro has made those.

mod fieldless;
mod letter_text;
mod operations;
pub(crate) mod pack;
mod serde_letters;

use std::sync::Arc;
pub use std::sync::LazyLock;
pub use std::vec::Vec;

pub use fieldless::{Checked, fieldless};
pub use letter_text::{LetterError, parse_letter};
pub use operations::{DefaultField, Indexed, Kind, SameField, SameKey, events, traces, violations};
pub use serde_letters::*;

use crate::api::automaton::Automaton;
use crate::api::logic::{Formula, Pattern};
use crate::automata::acceptor::{Acceptor, Body};
use crate::automata::graph::{Edge, Graph, Label, Node, NodeId, Read};
use crate::automata::membership::Recognizer;
use crate::base::held::{Held, Packed};
use crate::check::verify::Rulebook;
use crate::model::definition::{Definition, Move, Pebble, State, Transition};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::regular::{Finite, Machine};
use crate::model::term::{Comparison, Relation, Rules, Shape, Term, Var};
use crate::prove::projection::Projection;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::{Role, Roles};

type Names = &'static [&'static str];

/// `texts` is the alphabet's name, then each letter's name and spelling. `roles` is by letter, or
/// empty if all are keyed.
pub const fn alphabet<L>(
    texts: Names,
    roles: &'static [Role],
    to_index: fn(&L) -> u16,
    from_index: fn(u16) -> L,
) -> Alphabet<L> {
    Alphabet::constant(texts, roles, to_index, from_index)
}

/// The letter at any index of an alphabet that has none. No word leads here.
pub fn no_letter<L>(_index: u16) -> L {
    unreachable!("an empty alphabet has no letters")
}

pub const fn automaton<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Automaton<L> {
    let unpack = |tables| Recognizer::new(Reader::new(tables).automaton());
    Automaton { alphabet, recognizer: Held::packed(Packed { names, numbers }, unpack) }
}

pub const fn formula<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Formula<L> {
    let tables = Packed { names, numbers };
    let recognizer =
        Held::packed(tables, |tables| Recognizer::new(Reader::new(tables).projection()));
    let rules = Held::packed(tables, |tables| Rulebook::new(Reader::new(tables).rules()));
    Formula { rules, projection: Automaton { alphabet, recognizer } }
}

pub const fn machine<L>(
    alphabet: Alphabet<L>,
    names: Names,
    numbers: &'static [u32],
) -> Pattern<L> {
    let tables = Packed { names, numbers };
    let matcher = Held::packed(tables, |tables| Reader::new(tables).matcher());
    let machine = Some(Held::packed(tables, |tables| Reader::new(tables).machine()));
    Pattern { alphabet, matcher, machine }
}

struct Reader {
    names: std::slice::Iter<'static, &'static str>,
    numbers: std::slice::Iter<'static, u32>,
}

impl Reader {
    fn new(tables: Packed) -> Reader {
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

    fn automaton(&mut self) -> Acceptor {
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

    fn rules(&mut self) -> Rules {
        let letters = self.number() as usize;
        let names = self.names();
        let role = |reader: &mut Reader| {
            [Role::Keyed, Role::Keyless, Role::Reset][reader.number() as usize]
        };
        let roles = Roles::new(self.list(role));
        let shapes = self.list(Reader::shape);
        Rules::new(letters, roles, shapes, names, self.list(Reader::term))
    }

    fn term(&mut self) -> Term {
        Term(self.number())
    }

    fn shape(&mut self) -> Shape {
        let (kind, detail) = self.halves();
        let var = |bit: u16| if detail >> bit & 1 == 0 { Var::X } else { Var::Y };
        let comparison = || Comparison::ALL[usize::from(detail >> 2)];
        match kind {
            0 => Shape::Constant(detail == 1),
            1 => Shape::Letter(Letter(self.number() as u16), var(0)),
            2 => Shape::Related(Relation::Position(comparison()), var(0), var(1)),
            3 => Shape::Related(Relation::Value(comparison()), var(0), var(1)),
            4 => Shape::Related(Relation::NextValue, var(0), var(1)),
            5 => Shape::Not(self.term()),
            6 => Shape::And(self.list(Reader::term)),
            7 => Shape::Or(self.list(Reader::term)),
            8 => Shape::Implies([self.term(), self.term()]),
            9 => Shape::Iff([self.term(), self.term()]),
            10 => Shape::Exists(var(0), self.term()),
            11 => Shape::Forall(var(0), self.term()),
            12 => Shape::History(Arc::new(self.matcher()), var(0)),
            _ => Shape::EachValue(Arc::new(self.matcher())),
        }
    }

    fn matcher(&mut self) -> Matcher {
        let columns = self.list(|reader| reader.number() as u16);
        let table = self.list(|reader| DfaState::at(reader.number() as usize));
        let accepting: Vec<bool> = self.list(|reader| reader.number() == 1);
        let mut matcher = Matcher::new(columns, table, &accepting);
        matcher.text = self.names().pop();
        matcher.state_names = self.names();
        matcher
    }

    fn machine(&mut self) -> Machine {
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

    /// A graph without nodes means that the translation was too large to embed.
    fn projection(&mut self) -> Acceptor {
        let rules = Arc::new(Rulebook::new(self.rules()));
        let acceptor =
            Acceptor::new(rules.letters, Body::Generated(Box::new(Projection::new(rules))));
        let (nodes, edges): (Vec<_>, _) = self.list(|reader| {
            let (pebbles, accepting) = reader.halves();
            (Node { pebbles, accepting: accepting == 1 }, reader.list::<_, Vec<_>>(Reader::edge))
        });
        if nodes.is_empty() { acceptor } else { acceptor.with_graph(Graph { nodes, edges }) }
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
