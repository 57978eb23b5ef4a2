//! The syntax tree: what was written, with its places. No name in it has been looked up.
//!
//! A part that could not be parsed is left out, and what holds it is marked as not `complete`, so
//! that later passes do not report what is only missing because of the first error.

use super::diagnostic::Levels;
use super::place::Place;
use crate::model::set::Pick;
use crate::model::term::Comparison;
use crate::words::roles::Role;

#[derive(Default)]
pub(super) struct File {
    pub(super) imports: Vec<Import>,
    /// The statements of other macro calls that the imports need. Each call comes after those that
    /// it imports from.
    pub(super) sources: Vec<File>,
    pub(super) alphabets: Vec<Alphabet>,
    pub(super) definitions: Vec<Definition>,
    /// The `let`s outside formulas.
    pub(super) abbreviations: Vec<Abbreviation>,
    pub(super) assertions: Vec<Assertion>,
    pub(super) tables: Vec<Table>,
    /// Whether an item, whose name is not known, was lost to an error.
    pub(super) may_lack_names: bool,
}

/// One item that a top-level `use` brings in.
pub(super) struct Import {
    /// The name that the item has in this call.
    pub(super) name: Name,
    pub(super) path: Path,
    /// The index of the item's call in [`File::sources`], and the item's name there. It is `None`
    /// until the export text has been read, and if that call has an error.
    pub(super) target: Option<(usize, String)>,
}

/// A Rust path, such as `rules::Op<u32>`.
#[derive(Clone, Default)]
pub(super) struct Path {
    /// Whether it starts with `::`.
    pub(super) is_global: bool,
    pub(super) segments: Vec<Place>,
    /// The generic arguments, from `<` to `>`.
    pub(super) arguments: Option<Place>,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) place: Place,
    /// Whether it is a literal. That stands for a spelling where a letter is used.
    pub(super) quoted: bool,
}

/// The settings that this language's attributes make, on an item or on what encloses it.
#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    pub(super) levels: Levels,
    pub(super) steps: Option<u64>,
    pub(super) mebibytes: Option<u64>,
}

/// An attribute that is passed on to Rust.
#[derive(Clone)]
pub(super) enum Attribute {
    /// A doc comment in a text.
    Doc(String),
    /// A lint attribute without this language's lints: the level, such as `allow`, and Rust's own
    /// lints.
    Lints(Place, Vec<Place>),
    /// Any other attribute, given by the tokens between its brackets.
    Other(Place),
}

/// What comes before an item's keyword.
#[derive(Clone, Default)]
pub(super) struct Head {
    pub(super) settings: Settings,
    pub(super) attributes: Vec<Attribute>,
    pub(super) visibility: Option<Place>,
}

pub(super) struct Alphabet {
    pub(super) head: Head,
    pub(super) is_extern: bool,
    /// The number that `#[derive(Alphabet)]` gave its enum.
    pub(super) derived: Option<u64>,
    pub(super) name: Name,
    pub(super) letters: Vec<Letter>,
    pub(super) complete: bool,
}

impl Alphabet {
    /// Whether both have the same name and letters, so that they are one wherever they were
    /// written.
    pub(super) fn is_same(&self, other: &Alphabet) -> bool {
        let is_same = |(ours, theirs): (&Letter, &Letter)| {
            ours.meaning() == theirs.meaning() && ours.key_texts().eq(theirs.key_texts())
        };
        self.name.text == other.name.text
            && self.derived == other.derived
            && self.letters.len() == other.letters.len()
            && self.letters.iter().zip(&other.letters).all(is_same)
    }
}

pub(super) struct Letter {
    pub(super) head: Head,
    pub(super) name: Name,
    pub(super) keys: Vec<Key>,
    pub(super) spelling: Option<Name>,
    /// It is `Keyless` for a letter without keys if another letter lists some.
    pub(super) role: Role,
}

/// `lock` or `from: node`, in a letter's list.
pub(super) struct Key {
    pub(super) name: Name,
    pub(super) domain: Option<Name>,
}

impl Letter {
    /// The letter's name, spelling and role.
    pub(super) fn meaning(&self) -> (&str, &str, Role) {
        (&self.name.text, &self.spelling.as_ref().unwrap_or(&self.name).text, self.role)
    }

    /// The name and the domain of each key that it lists.
    pub(super) fn key_texts(&self) -> impl Iterator<Item = [&str; 2]> {
        (self.keys.iter())
            .map(|key| [&*key.name.text, &key.domain.as_ref().unwrap_or(&key.name).text])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Automaton,
    Formula,
    Machine,
}

impl Kind {
    pub(super) fn keyword(self) -> &'static str {
        ["automaton", "formula", "machine"][self as usize]
    }

    pub(super) fn with_article(self) -> &'static str {
        ["an automaton", "a formula", "a machine"][self as usize]
    }
}

/// An automaton, a formula or a machine.
pub(super) struct Definition {
    pub(super) head: Head,
    pub(super) name: Name,
    pub(super) kind: Kind,
    /// The number of `let`s outside formulas that come before it.
    pub(super) lets_before: usize,
    pub(super) alphabet: Option<Name>,
    pub(super) body: Option<Body>,
    /// The index of the token after it.
    pub(super) end: usize,
    pub(super) complete: bool,
    /// Whether it is the formula of a Declare model, whose rules are constraints on each case.
    pub(super) is_declare: bool,
}

impl Definition {
    pub(super) fn is_formula(&self) -> bool {
        self.kind == Kind::Formula
    }
}

pub(super) enum Body {
    Automaton(Automaton),
    Expression(Expression),
    Formula(Formula),
    Machine(Machine),
}

#[derive(Default)]
pub(super) struct Machine {
    /// The declarations of the machine's states, as an automaton without pebbles or transitions.
    pub(super) declared: Automaton,
    pub(super) arrows: Vec<Arrow>,
}

/// A machine's transitions from some states to one.
pub(super) struct Arrow {
    pub(super) sources: Vec<Name>,
    pub(super) target: Name,
    /// The letters that the arrow reads. `None` stands for `_`.
    pub(super) letters: Option<Vec<Name>>,
}

#[derive(Default)]
pub(super) struct Automaton {
    pub(super) pebbles: Vec<(Name, Levels)>,
    /// Every occurrence of a state's name, in the order of the text.
    pub(super) states: Vec<(Name, Levels)>,
    pub(super) starts: Vec<Name>,
    pub(super) accepting: Vec<Name>,
    pub(super) transitions: Vec<Transition>,
    /// Whether a declaration of pebbles may have been lost to an error.
    pub(super) lost_pebbles: bool,
}

pub(super) struct Transition {
    pub(super) levels: Levels,
    pub(super) place: Place,
    pub(super) from: Name,
    pub(super) to: Name,
    pub(super) action: Option<Move>,
}

impl Transition {
    /// How many transitions this statement stands for in an alphabet of `letters` letters.
    pub(super) fn count(&self, letters: usize) -> usize {
        self.action.as_ref().map_or(1, |action| action.letters.as_ref().map_or(letters, Vec::len))
    }
}

pub(super) struct Move {
    pub(super) pebble: Name,
    /// The letters that the move reads. `None` stands for any letter.
    pub(super) letters: Option<Vec<Name>>,
    pub(super) left: Option<Name>,
    pub(super) right: Option<Name>,
}

pub(super) enum Expression {
    /// An item, or a word if it is quoted.
    Atom(Name),
    Call {
        function: Name,
        operands: Vec<Expression>,
        pairs: Vec<(Name, Name)>,
        place: Place,
    },
}

#[derive(Default)]
pub(super) struct Formula {
    pub(super) abbreviations: Vec<Abbreviation>,
    pub(super) sets: Vec<Set>,
    pub(super) clauses: Vec<Clause>,
    /// Whether an abbreviation or a set may have been lost to an error.
    pub(super) lost_abbreviations: bool,
}

pub(super) struct Set {
    pub(super) name: Name,
    /// Its keys and its pattern, as the sentence `each (keys) matches pattern`, whose names are
    /// looked up in the same way. `None` after an error.
    pub(super) slices: Option<Sentence>,
}

pub(super) enum Clause {
    Rule(Rule),
    Use(Name),
}

pub(super) struct Abbreviation {
    pub(super) levels: Levels,
    pub(super) name: Name,
    /// The letter parameters, which make it a template.
    pub(super) letters: Vec<Name>,
    /// The variables. `None` after an error in either kind of parameters.
    pub(super) parameters: Option<Vec<Name>>,
    pub(super) body: Option<Sentence>,
}

pub(super) struct Rule {
    pub(super) levels: Levels,
    pub(super) name: Name,
    pub(super) body: Sentence,
}

/// Subformulas, each after its parts. The last is the whole.
pub(super) struct Sentence {
    pub(super) nodes: Vec<Node>,
}

impl Sentence {
    pub(super) fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The name, if the sentence is nothing else.
    pub(super) fn lone_name(&self) -> Option<&Name> {
        match &self.nodes[..] {
            [Node { form: Form::Call(name, letters, variables), .. }]
                if letters.is_empty() && variables.is_empty() =>
            {
                Some(name)
            }
            _ => None,
        }
    }
}

pub(super) struct Node {
    pub(super) form: Form,
    pub(super) parts: Vec<usize>,
    pub(super) place: Place,
}

pub(super) enum Form {
    Constant(bool),
    /// A letter, an abbreviation, a formula or `next_value`, with the alternatives of each letter
    /// argument and with its variables.
    Call(Name, Vec<Vec<Name>>, Vec<Name>),
    Matches(Matching),
    Positions(Comparison, [Name; 2]),
    /// Two variables, and a key of each.
    Keys(Comparison, [Name; 2], [Name; 2]),
    Set(Box<Selection>, SetQuery),
    Not,
    Connective(Connective),
    Exists(Name),
    Forall(Name),
}

impl Form {
    /// The variables of an atom.
    pub(super) fn variables(&self) -> &[Name] {
        match self {
            Form::Call(_, _, variables) => variables,
            Form::Positions(_, variables) | Form::Keys(_, variables, _) => variables,
            Form::Matches(Matching { subject: Subject::History(event), .. }) => {
                std::slice::from_ref(event)
            }
            Form::Set(selection, _) => std::slice::from_ref(&selection.event),
            _ => &[],
        }
    }
}

/// `subject matches pattern`, or `subject follows pattern`.
pub(super) struct Matching {
    pub(super) subject: Subject,
    pub(super) follows: bool,
    /// A pattern in quotes, or a machine.
    pub(super) pattern: Name,
}

pub(super) enum Subject {
    /// `x.history`, with the variable.
    History(Name),
    /// `each (keys)`, or `trace` if there are no keys.
    Slices(Vec<Name>),
}

/// The members of a set that begin with the values of some keys of an event.
pub(super) struct Selection {
    pub(super) set: Name,
    pub(super) event: Name,
    pub(super) keys: Vec<Name>,
}

/// What is asked about a [`Selection`]. It is the left side of the comparison.
pub(super) enum SetQuery {
    Len(Comparison, u64),
    Contains,
    /// The name is that of a key of the event.
    Key(Pick, Comparison, Name),
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    Iff,
    Implies,
    Or,
    And,
}

pub(super) struct Assertion {
    pub(super) settings: Settings,
    pub(super) place: Place,
    /// The number of `let`s outside formulas that come before it.
    pub(super) lets_before: usize,
    pub(super) subject: Name,
    /// The keyword, such as `accepts`.
    pub(super) verb: Name,
    pub(super) claim: Option<Claim>,
}

pub(super) enum Claim {
    Membership {
        word: Name,
        accepted: bool,
    },
    Emptiness {
        empty: bool,
    },
    /// `implies` or `equivalent`. A lone name is a call without arguments here.
    Comparison {
        other: Sentence,
        both_ways: bool,
        max_len: Option<u64>,
    },
}

/// A `fixtures` item.
pub(super) struct Table {
    pub(super) head: Head,
    pub(super) name: Name,
    pub(super) request: Option<Request>,
}

pub(super) struct Request {
    pub(super) function: Name,
    pub(super) subject: Name,
    pub(super) options: Vec<(Name, u64)>,
    pub(super) weights: Vec<Weight>,
    pub(super) place: Place,
}

/// `weight(Cancel) = 0.5`.
pub(super) struct Weight {
    pub(super) keyword: Name,
    pub(super) letter: Name,
    pub(super) factor: f64,
}
