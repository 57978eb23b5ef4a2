//! The published translation from formulas to automata, one object at a time.
//!
//! It follows Labai, Kotek, Ortiz and Veith, *Pebble-Intervals Automata and FO² with Two Orders*
//! (extended version), whose numbering the items here cite. It is doubly exponential, and meant for
//! readers of the paper and as a check on [`Formula::projection`](crate::Formula::projection). The
//! two have neither a normal form nor a state in common.
//!
//! | Step | Items |
//! |---|---|
//! | Normal form | [`ScottForm`], [`NormalForm`], [`TwoType`] |
//! | Task words | [`WitnessTypeSet`], [`Task`], [`TaskSet`], [`TaskWord`] |
//! | Extremal strings | [`Layer`], [`Symbol`], [`AbstractString`] |
//! | The automaton | [`Translation`], [`State`], [`Transition`], [`Size`] |
//!
//! Positions count from 0 here and from 1 in the paper. Where the text needs a correction, the item
//! says so; `docs/paper.md` has the input that shows why.
//!
//! ```
//! use pebble_intervals::logic::{Comparison, Relation, Var::{X, Y}};
//! use pebble_intervals::paper::Translation;
//! use pebble_intervals::{Alphabet, Budget, Formula};
//!
//! // forall|x| A(x) ==> exists|y| B(y) && next_value(x, y) && x < y
//! let alphabet = Alphabet::new("Ab", ["A", "B"])?;
//! let [a, b] = ["A", "B"].map(|name| alphabet.letter(name).unwrap());
//! let mut f = Formula::builder(&alphabet);
//! let (is_a, is_b) = (f.letter(&a, X), f.letter(&b, Y));
//! let above = f.related(X, Relation::NextValue, Y);
//! let later = f.related(X, Relation::Position(Comparison::Less), Y);
//! let witness = f.and([is_b, above, later]);
//! let answered = f.exists(Y, witness);
//! let body = f.implies(is_a, answered);
//! let rule = f.forall(X, body);
//! f.rule("answered", rule);
//!
//! let budget = Budget::default();
//! let translation = Translation::new(&f.build()?, &budget)?;
//! assert!(translation.automaton().accepts(&[a, a, b]));
//! assert!(!translation.automaton().accepts(&[b, a]));
//!
//! let normal = translation.normal_form();
//! let word = normal.expand(&alphabet.parse_data_word("A:1 A:1 A:1 B:2")?, &budget)?.unwrap();
//! let task_word = normal.task_word(&word, &budget)?.unwrap();
//! assert!(normal.is_completed(&task_word.abstraction()));
//! assert_eq!(task_word.trimming().extremal_string().to_string(), "(1top, {P2}) (1top, {P2})");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod consecutive;
mod next_layer;
mod normal_form;
mod perfect;
mod scott;
mod states;
mod strings;
mod task_word;
mod tasks;
#[cfg(all(test, feature = "parse"))]
mod tests;
mod translation;
mod two_type;

pub use normal_form::NormalForm;
pub use scott::ScottForm;
pub use states::{State, Transition};
pub use strings::{AbstractString, Layer, Symbol};
pub use task_word::TaskWord;
pub use tasks::{Task, TaskSet, WitnessTypeSet};
pub use translation::{Size, Translation};
pub use two_type::TwoType;
