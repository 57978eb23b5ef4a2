//! The released API still stands: this file compiles. It names each public item of commit 6567378
//! with its signature, fields, variants and traits, as rustdoc's JSON lists them. Items hidden from
//! the docs are left out. Of the iterators that functions return, only those that hold an engine
//! have their auto traits checked.
//!
//! Never change or remove an entry to make it compile: a user's program would break the same way.
//!
//! At a release, add an entry for each new item to the list of its kind, and name the new commit
//! above. To find the new items, compare `target/doc/pebble_intervals` from
//! `cargo doc --all-features` at the two commits. An entry starts with its generic parameters, in
//! brackets.

#![deny(unexpected_cfgs)]
#![allow(dead_code, unreachable_patterns, reason = "nothing here runs")]
#![allow(clippy::wildcard_in_or_patterns, reason = "`_` marks an enum that may grow")]
#![allow(clippy::type_complexity, clippy::implied_bounds_in_impls, reason = "they are as released")]

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Read;
use std::iter::FusedIterator;
use std::ops::{ControlFlow, Deref, Range, RangeBounds};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use pebble_intervals::*;
use proptest::collection::SizeRange;
use proptest::strategy::{Strategy, ValueTree};
use serde::{Deserialize, Serialize};

#[expect(unused_imports, reason = "the paths must exist")]
use pebble_intervals::{automaton::Automaton as _, fo2 as _, logic::Formula as _, pia as _};

// A feature that is gone is an unexpected `cfg`.
const _: [bool; 7] = [
    cfg!(feature = "log"),
    cfg!(feature = "paper"),
    cfg!(feature = "parse"),
    cfg!(feature = "peers"),
    cfg!(feature = "pictures"),
    cfg!(feature = "proptest"),
    cfg!(feature = "serde"),
];

/// Each function can be called with these arguments, and gives this result.
macro_rules! functions {
    ($(
        $($constness:ident)? [$($generics:tt)*] $($path:ident)::+
        ($($argument:ident: $type:ty),*) $(-> $result:ty)?;
    )*) => {$(
        const _: () = {
            $($constness)? fn call<$($generics)*>($($argument: $type),*) $(-> $result)? {
                $($path)::+($($argument),*)
            }
        };
    )*};
}

/// Each type has these traits, and so their supertraits.
macro_rules! traits {
    ($([$($generics:tt)*] $type:ty: $($trait:path),+;)*) => {$(
        const _: () = {
            fn implements<$($generics)*>(value: $type) -> impl Sized $(+ $trait)+ {
                value
            }
        };
    )*};
}

/// These patterns cover each type, and bind fields of these types.
macro_rules! shapes {
    ($(
        [$($generics:tt)*] $type:ty { $($pattern:pat => ($($field:ident: $held:ty),*)),+ $(,)? }
    )*) => {$(
        const _: () = {
            fn covers<$($generics)*>(value: $type) {
                match value {
                    $($pattern => { $(let _: $held = $field;)* })+
                }
            }
        };
    )*};
}

/// All the auto traits.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

fn engines_cross_threads(formula: &Formula, budget: &Budget) -> impl Send + Sync + Unpin {
    let words = formula.sample_words(1, 1, budget);
    let models = formula.sample_models(1, 1, budget);
    (words, models, formula.violations(budget))
}

// Each has a `with_values` of its own.
type ModelStrategy<L> = fixtures::strategy::Fixtures<DataWord<L>>;
type ViolationStrategy<L> = fixtures::strategy::Fixtures<(String, DataWord<L>)>;

// Constants, and the defaults of type parameters.
const _: fn(Alphabet) -> Alphabet<Letter> = |same| same;
const _: usize = Alphabet::MAX_LETTERS;
const _: fn(Automaton) -> Automaton<Letter> = |same| same;
const _: fn(DataWord) -> DataWord<Letter> = |same| same;
const _: fn(Formula) -> Formula<Letter> = |same| same;
const _: usize = Formula::MAX_DEPTH;
const _: fn(automaton::Builder) -> automaton::Builder<Letter> = |same| same;
const _: usize = automaton::Definition::MAX_PEBBLES;
const _: fn(automaton::Usage) -> automaton::Usage<Letter> = |same| same;
const _: fn(combine::Difference) -> combine::Difference<Letter> = |same| same;
const _: usize = combine::MAX_STATES;
const _: usize = combine::MAX_TRANSITIONS;
const _: fn(combine::Nfa) -> combine::Nfa<Letter> = |same| same;
const _: usize = combine::Nfa::<Letter>::MAX_STATES;
const _: fn(fixtures::Models) -> fixtures::Models<Letter> = |same| same;
const _: fn(fixtures::NearMisses) -> fixtures::NearMisses<Letter> = |same| same;
const _: fn(fixtures::Words) -> fixtures::Words<Letter> = |same| same;
const _: u32 = json::VERSION;
const _: fn(json::Word) -> json::Word<Letter> = |same| same;
const _: usize = log::MAX_ROW_BYTES;
const _: fn(logic::Builder) -> logic::Builder<Letter> = |same| same;
const _: fn(paper::Translation) -> paper::Translation<Letter> = |same| same;
const _: usize = picture::Diagram::MAX_STATES;
const _: usize = picture::MAX_CELLS;
const _: fn(solve::Solution) -> solve::Solution<Letter> = |same| same;
const _: usize = verify::Report::SHOWN;

functions! {
    [] Alphabet::new(name: &str, letters: impl IntoIterator<Item = impl Into<String>>)
        -> Result<Alphabet, BuildError>;
    [] Alphabet::with_spellings(name: &str,
        letters: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>)
        -> Result<Alphabet, BuildError>;
    [L] Alphabet::name(this: &Alphabet<L>) -> &str;
    [L] Alphabet::len(this: &Alphabet<L>) -> usize;
    [L] Alphabet::is_empty(this: &Alphabet<L>) -> bool;
    [L] Alphabet::letters(this: &Alphabet<L>) -> impl Iterator<Item = L> + '_;
    [L] Alphabet::letter(this: &Alphabet<L>, text: &str) -> Option<L>;
    ['s, L] Alphabet::name_of(this: &'s Alphabet<L>, letter: &L) -> &'s str;
    ['s, L] Alphabet::spelling_of(this: &'s Alphabet<L>, letter: &L) -> &'s str;
    [L] Alphabet::untyped(this: &Alphabet<L>) -> Alphabet;
    [L] Alphabet::parse_word(this: &Alphabet<L>, text: &str) -> Result<Vec<L>, WordError>;
    [L] Alphabet::parse_data_word(this: &Alphabet<L>, text: &str) -> Result<DataWord<L>,
        WordError>;
    [L] Alphabet::format_word(this: &Alphabet<L>, word: &[L]) -> String;
    [L] Alphabet::format_data_word(this: &Alphabet<L>, word: &[(L, u32)]) -> String;
    [L] Automaton::builder(alphabet: &Alphabet<L>) -> automaton::Builder<L>;
    [L] Automaton::witness(this: &Automaton<L>, budget: &Budget)
        -> Result<Option<(Vec<L>, automaton::Run)>, GaveUp>;
    [L] Automaton::shortest_witness(this: &Automaton<L>, budget: &Budget)
        -> Result<Option<(Vec<L>, automaton::Run)>, GaveUp>;
    [L] Automaton::written_out(this: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, GaveUp>;
    [L] Automaton::check_run(this: &Automaton<L>, word: &[L], run: &automaton::Run,
        budget: &Budget) -> Result<Result<(), automaton::RunError>, GaveUp>;
    [L] Automaton::trace(this: &Automaton<L>, word: &[L], run: &automaton::Run, budget: &Budget)
        -> Result<Result<automaton::Trace, automaton::RunError>, GaveUp>;
    [L] Automaton::configuration(this: &Automaton<L>, word: &[L], budget: &Budget)
        -> Result<automaton::Configuration, GaveUp>;
    [L] Automaton::usage(this: &Automaton<L>, budget: &Budget) -> Option<automaton::Usage<L>>;
    [L] Automaton::alphabet(this: &Automaton<L>) -> &Alphabet<L>;
    [L] Automaton::definition(this: &Automaton<L>) -> Option<&automaton::Definition>;
    [L] Automaton::untyped(this: &Automaton<L>) -> Automaton;
    [L] Automaton::covering_words(this: &Automaton<L>, budget: &Budget)
        -> Result<Vec<(Vec<L>, Vec<automaton::Run>)>, GaveUp>;
    [L] Automaton::near_misses(this: &Automaton<L>, lengths: impl RangeBounds<usize>,
        budget: &Budget) -> fixtures::NearMisses<L>;
    [L] Automaton::near_misses_of(this: &Automaton<L>, word: &[L], budget: &Budget)
        -> fixtures::NearMisses<L>;
    [L] Automaton::sample_words(this: &Automaton<L>, len: usize, seed: u64, budget: &Budget)
        -> Result<Option<impl Iterator<Item = Vec<L>> + use<L>>, GaveUp>;
    [L] Automaton::words(this: &Automaton<L>, lengths: impl RangeBounds<usize>, budget: &Budget)
        -> fixtures::Words<L>;
    [L] Automaton::count_words(this: &Automaton<L>, lengths: impl RangeBounds<usize>,
        budget: &Budget) -> fixtures::Counts;
    [L] Automaton::accepts(this: &Automaton<L>, word: &[L]) -> bool;
    [L] Automaton::try_accepts(this: &Automaton<L>, word: &[L], budget: &Budget)
        -> Result<bool, GaveUp>;
    [L] Automaton::run(this: &Automaton<L>, word: &[L], budget: &Budget)
        -> Result<Result<automaton::Run, membership::Rejection>, GaveUp>;
    [L] Automaton::with_alphabet(this: &Automaton, alphabet: &Alphabet<L>)
        -> Option<Automaton<L>>;
    [] Budget::with_steps(this: Budget, steps: u64) -> Budget;
    [] Budget::with_memory(this: Budget, memory: usize) -> Budget;
    [] Budget::with_monitor(this: Budget, monitor: impl Fn(Progress) -> ControlFlow<()> + Send
        + Sync + 'static) -> Budget;
    [] Budget::steps(this: &Budget) -> u64;
    [] Budget::memory(this: &Budget) -> usize;
    [L, V: Ord] DataWord::new(events: impl IntoIterator<Item = (L, V)>) -> DataWord<L>;
    [L] DataWord::letters(this: &DataWord<L>) -> impl ExactSizeIterator<Item = &L>;
    [L] DataWord::values(this: &DataWord<L>) -> impl ExactSizeIterator<Item = u32> + '_;
    [L] DataWord::layers(this: &DataWord<L>) -> u32;
    [L, V] DataWord::map_values(this: DataWord<L>, value: impl FnMut(u32) -> V) -> Vec<(L, V)>;
    [L] Formula::models(this: &Formula<L>, lengths: impl RangeBounds<usize>, budget: &Budget)
        -> fixtures::Models<L>;
    [L] Formula::count_models(this: &Formula<L>, lengths: impl RangeBounds<usize>,
        budget: &Budget) -> fixtures::Counts;
    [L] Formula::sample_models(this: &Formula<L>, len: usize, seed: u64, budget: &Budget)
        -> Result<Option<impl Iterator<Item = DataWord<L>> + use<L>>, GaveUp>;
    ['s, L] Formula::violations(this: &'s Formula<L>, budget: &Budget)
        -> impl ExactSizeIterator<Item = (&'s str, Result<Option<DataWord<L>>, GaveUp>)>
        + use<'s, L>;
    [L] Formula::breaking(this: &Formula<L>, rule: &str) -> Option<Formula<L>>;
    [L] Formula::builder(alphabet: &Alphabet<L>) -> logic::Builder<L>;
    [L] Formula::rule_names(this: &Formula<L>) -> impl ExactSizeIterator<Item = &str>;
    [L] Formula::projection(this: &Formula<L>) -> &Automaton<L>;
    [L] Formula::untyped(this: &Formula<L>) -> Formula;
    [L] Formula::counterexample(this: &Formula<L>, other: &Formula<L>, budget: &Budget)
        -> Result<Option<DataWord<L>>, solve::CompareError>;
    [L] Formula::difference(this: &Formula<L>, other: &Formula<L>, budget: &Budget)
        -> Result<Option<DataWord<L>>, solve::CompareError>;
    [L] Formula::solve(this: &Formula<L>, budget: &Budget) -> Result<solve::Solution<L>,
        GaveUp>;
    [L] Formula::solve_shortest(this: &Formula<L>, budget: &Budget)
        -> Result<solve::Solution<L>, GaveUp>;
    [L] Formula::with_alphabet(this: &Formula, alphabet: &Alphabet<L>) -> Option<Formula<L>>;
    [L, V: Ord] Formula::holds(this: &Formula<L>, trace: &[(L, V)]) -> bool;
    [L] Formula::holds_for(this: &Formula<L>, trace: impl IntoIterator<Item: verify::Event<L>>)
        -> bool;
    [L] Formula::verify(this: &Formula<L>, trace: impl IntoIterator<Item: verify::Event<L>>)
        -> verify::Report;
    [L] Formula::try_verify(this: &Formula<L>, trace: impl IntoIterator<Item: verify::Event<L>>,
        shown: usize, budget: &Budget) -> Result<verify::Report, GaveUp>;
    [L] Formula::assert_holds(this: &Formula<L>,
        trace: impl IntoIterator<Item: verify::Event<L, Value: Debug>>);
    [] Item::automaton(this: &Item) -> &Automaton;
    [] Item::formula(this: &Item) -> Option<&Formula>;
    const [] Letter::index(this: Letter) -> usize;
    [] WordError::position(this: &WordError) -> usize;
    [L] automaton::Builder::state(this: &mut automaton::Builder<L>, name: &str)
        -> automaton::State;
    [L] automaton::Builder::pebble(this: &mut automaton::Builder<L>, name: &str)
        -> automaton::Pebble;
    [L] automaton::Builder::start(this: &mut automaton::Builder<L>, state: automaton::State)
        -> &mut automaton::Builder<L>;
    [L] automaton::Builder::accept(this: &mut automaton::Builder<L>, state: automaton::State)
        -> &mut automaton::Builder<L>;
    [L] automaton::Builder::silent(this: &mut automaton::Builder<L>, from: automaton::State,
        to: automaton::State) -> &mut automaton::Builder<L>;
    ['s, L] automaton::Builder::read(this: &'s mut automaton::Builder<L>,
        from: automaton::State, to: automaton::State, pebble: automaton::Pebble, letter: &L,
        arg5: (Option<automaton::Pebble>, Option<automaton::Pebble>))
        -> &'s mut automaton::Builder<L>;
    [L] automaton::Builder::build(this: automaton::Builder<L>) -> Result<Automaton<L>,
        BuildError>;
    [] automaton::Configuration::state(this: &automaton::Configuration) -> usize;
    [] automaton::Configuration::state_name(this: &automaton::Configuration) -> String;
    [] automaton::Configuration::pebbles(this: &automaton::Configuration) -> &[Option<usize>];
    [] automaton::Configuration::pebble_name(this: &automaton::Configuration, pebble: usize)
        -> String;
    [] automaton::Configuration::is_read(this: &automaton::Configuration, position: usize)
        -> bool;
    [] automaton::Configuration::is_accepting(this: &automaton::Configuration) -> bool;
    [] automaton::Configuration::step(this: &automaton::Configuration)
        -> Option<automaton::Step>;
    [] automaton::Configuration::placement(this: &automaton::Configuration)
        -> Option<&automaton::Placement>;
    [] automaton::Configuration::successors(this: &automaton::Configuration, budget: &Budget)
        -> Result<Vec<automaton::Configuration>, GaveUp>;
    [] automaton::Definition::states(this: &automaton::Definition)
        -> impl ExactSizeIterator<Item = automaton::State> + use<>;
    [] automaton::Definition::pebbles(this: &automaton::Definition)
        -> impl ExactSizeIterator<Item = automaton::Pebble> + use<>;
    [] automaton::Definition::state_name(this: &automaton::Definition, state: automaton::State)
        -> &str;
    [] automaton::Definition::pebble_name(this: &automaton::Definition,
        pebble: automaton::Pebble) -> &str;
    [] automaton::Definition::start(this: &automaton::Definition) -> automaton::State;
    [] automaton::Definition::is_accepting(this: &automaton::Definition,
        state: automaton::State) -> bool;
    [] automaton::Definition::transitions(this: &automaton::Definition)
        -> &[automaton::Transition];
    const [] automaton::Pebble::index(this: automaton::Pebble) -> usize;
    [] automaton::Run::steps(this: &automaton::Run) -> &[automaton::Step];
    [] automaton::RunError::step(this: &automaton::RunError) -> usize;
    const [] automaton::State::index(this: automaton::State) -> usize;
    [] automaton::Step::new(transition: Option<usize>, position: Option<usize>)
        -> automaton::Step;
    [] automaton::Step::transition(this: automaton::Step) -> Option<usize>;
    [] automaton::Step::position(this: automaton::Step) -> Option<usize>;
    [] automaton::Trace::advance(this: &mut automaton::Trace)
        -> Option<&automaton::Configuration>;
    [L] automaton::Usage::state(this: &automaton::Usage<L>, state: automaton::State)
        -> automaton::Use;
    [L] automaton::Usage::transition(this: &automaton::Usage<L>, index: usize)
        -> automaton::Use;
    [L] automaton::Usage::runs(this: &automaton::Usage<L>) -> &[(Vec<L>, automaton::Run)];
    [L] automaton::Usage::gave_up(this: &automaton::Usage<L>) -> Option<GaveUp>;
    [L] combine::Difference::word(this: &combine::Difference<L>) -> &[L];
    [L] combine::Difference::in_first(this: &combine::Difference<L>) -> bool;
    [L] combine::Nfa::new(alphabet: &Alphabet<L>, states: usize, start: usize,
        accepting: impl IntoIterator<Item = usize>,
        transitions: impl IntoIterator<Item = (usize, Option<L>, usize)>)
        -> Result<combine::Nfa<L>, BuildError>;
    [L] combine::Nfa::from_unidirectional(automaton: &Automaton<L>) -> Option<combine::Nfa<L>>;
    [L] combine::Nfa::unidirectional(this: &combine::Nfa<L>) -> Automaton<L>;
    [L] combine::Nfa::jumping(this: &combine::Nfa<L>) -> Automaton<L>;
    [L] combine::Nfa::states(this: &combine::Nfa<L>) -> usize;
    [L] combine::Nfa::start(this: &combine::Nfa<L>) -> usize;
    [L] combine::Nfa::accepting(this: &combine::Nfa<L>) -> impl Iterator<Item = usize> + '_;
    [L] combine::Nfa::transitions(this: &combine::Nfa<L>)
        -> impl ExactSizeIterator<Item = (usize, Option<L>, usize)> + '_;
    [L] combine::compare(first: &Automaton<L>, second: &Automaton<L>, max_len: usize,
        budget: &Budget) -> Result<Option<combine::Difference<L>>, combine::CombineError>;
    [L] combine::concat(operands: &[&Automaton<L>], budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::plus(operand: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::regex(alphabet: &Alphabet<L>, pattern: &str, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L, M] combine::rename(operand: &Automaton<L>, into: &Alphabet<M>, image: impl FnMut(&L)
        -> M, budget: &Budget) -> Result<Automaton<M>, combine::CombineError>;
    [L] combine::reverse(operand: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::shuffle(operands: &[&Automaton<L>], budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::shuffle_plus(operand: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::shuffle_star(operand: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::star(operand: &Automaton<L>, budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::union(operands: &[&Automaton<L>], budget: &Budget)
        -> Result<Automaton<L>, combine::CombineError>;
    [L] combine::word(alphabet: &Alphabet<L>, word: &[L])
        -> Result<Automaton<L>, combine::CombineError>;
    [] fixtures::Count::to_u128(this: &fixtures::Count) -> Option<u128>;
    [L, S: Strategy<Value: Ord + Clone>] ModelStrategy::with_values(this: ModelStrategy<L>,
        values: S) -> fixtures::strategy::WithValues<DataWord<L>, S, Vec<(L, S::Value)>>;
    [L, S: Strategy<Value: Ord + Clone>]
        ViolationStrategy::with_values(this: ViolationStrategy<L>, values: S)
        -> fixtures::strategy::WithValues<(String, DataWord<L>), S, (String, Vec<(L, S::Value)>)>;
    [T] fixtures::strategy::Fixtures::with_budget(this: fixtures::strategy::Fixtures<T>,
        budget: &Budget) -> fixtures::strategy::Fixtures<T>;
    [L: 'static] fixtures::strategy::models(formula: &Formula<L>, lengths: impl Into<SizeRange>)
        -> fixtures::strategy::Fixtures<DataWord<L>>;
    [L: 'static] fixtures::strategy::violations(formula: &Formula<L>,
        lengths: impl Into<SizeRange>) -> fixtures::strategy::Fixtures<(String, DataWord<L>)>;
    [L: 'static] fixtures::strategy::words(automaton: &Automaton<L>,
        lengths: impl Into<SizeRange>) -> fixtures::strategy::Fixtures<Vec<L>>;
    [L] json::read_data_word(alphabet: &Alphabet<L>, text: &str)
        -> Result<DataWord<L>, json::Error>;
    [] json::read_item(text: &str) -> Result<(Option<String>, Item), json::Error>;
    [L] json::read_word(alphabet: &Alphabet<L>, text: &str) -> Result<Vec<L>, json::Error>;
    [L] json::write_automaton(name: &str, automaton: &Automaton<L>, budget: &Budget)
        -> Result<String, GaveUp>;
    [L] json::write_data_word(alphabet: &Alphabet<L>, word: &DataWord<L>) -> String;
    [L] json::write_formula(name: &str, formula: &Formula<L>) -> String;
    [L] json::write_word(alphabet: &Alphabet<L>, word: &[L]) -> String;
    [] log::Error::line(this: &log::Error) -> Option<u64>;
    [] log::Error::remedy(this: &log::Error) -> Option<log::Remedy>;
    [] log::Error::gave_up(this: &log::Error) -> Option<GaveUp>;
    [L] log::Log::read(input: impl Read, formula: &Formula<L>, options: &log::Options,
        budget: &Budget) -> Result<log::Log, log::Error>;
    [] log::Log::verify(this: &log::Log, shown: usize, budget: &Budget)
        -> Result<verify::Report, GaveUp>;
    [] log::Log::len(this: &log::Log) -> usize;
    [] log::Log::is_empty(this: &log::Log) -> bool;
    [] log::Log::order(this: &log::Log) -> Option<log::Order>;
    [] log::Log::notes(this: &log::Log) -> &[String];
    [] log::Log::line(this: &log::Log, position: usize) -> u64;
    [] log::Log::value(this: &log::Log, position: usize) -> Option<&str>;
    [] log::Log::describe(this: &log::Log, position: usize) -> String;
    [] log::Log::to_data_word(this: &log::Log) -> DataWord;
    [] log::Options::with_letter_column(this: log::Options, name: &str) -> log::Options;
    [] log::Options::with_value_column(this: log::Options, name: &str) -> log::Options;
    [] log::Options::skipping_unknown(this: log::Options) -> log::Options;
    [] log::Options::with_unknown_as(this: log::Options, letter: &str) -> log::Options;
    [] log::Options::with_order(this: log::Options, order: log::Order) -> log::Options;
    [] log::Options::with_encoding(this: log::Options, label: &str) -> log::Options;
    [L] logic::Builder::constant(this: &mut logic::Builder<L>, value: bool) -> logic::Term;
    [L] logic::Builder::letter(this: &mut logic::Builder<L>, letter: &L, element: logic::Var)
        -> logic::Term;
    [L] logic::Builder::related(this: &mut logic::Builder<L>, first: logic::Var,
        relation: logic::Relation, second: logic::Var) -> logic::Term;
    [L] logic::Builder::not(this: &mut logic::Builder<L>, term: logic::Term) -> logic::Term;
    [L] logic::Builder::and(this: &mut logic::Builder<L>,
        terms: impl IntoIterator<Item = logic::Term>) -> logic::Term;
    [L] logic::Builder::or(this: &mut logic::Builder<L>,
        terms: impl IntoIterator<Item = logic::Term>) -> logic::Term;
    [L] logic::Builder::implies(this: &mut logic::Builder<L>, premise: logic::Term,
        conclusion: logic::Term) -> logic::Term;
    [L] logic::Builder::iff(this: &mut logic::Builder<L>, left: logic::Term, right: logic::Term)
        -> logic::Term;
    [L] logic::Builder::exists(this: &mut logic::Builder<L>, var: logic::Var, body: logic::Term)
        -> logic::Term;
    [L] logic::Builder::forall(this: &mut logic::Builder<L>, var: logic::Var, body: logic::Term)
        -> logic::Term;
    ['s, L] logic::Builder::rule(this: &'s mut logic::Builder<L>, name: &str,
        sentence: logic::Term) -> &'s mut logic::Builder<L>;
    [L] logic::Builder::build(this: logic::Builder<L>) -> Result<Formula<L>, BuildError>;
    [] membership::Rejection::position(this: &membership::Rejection) -> Option<usize>;
    [] paper::AbstractString::lowered(this: &paper::AbstractString) -> paper::AbstractString;
    [] paper::AbstractString::extended(this: &paper::AbstractString, layer: &[(usize,
        paper::WitnessTypeSet)]) -> Option<paper::AbstractString>;
    [] paper::AbstractString::partial_embedding(this: &paper::AbstractString,
        next: &paper::AbstractString, budget: &Budget)
        -> Result<Option<Vec<Option<usize>>>, GaveUp>;
    [] paper::AbstractString::extremal_positions(this: &paper::AbstractString) -> Vec<usize>;
    [] paper::AbstractString::extremal(this: &paper::AbstractString) -> paper::AbstractString;
    [] paper::AbstractString::absorbs(this: &paper::AbstractString, position: usize,
        symbol: &paper::Symbol) -> bool;
    [] paper::AbstractString::two_type(this: &paper::AbstractString, x: usize, y: usize)
        -> Option<paper::TwoType>;
    [L] paper::NormalForm::new(formula: &Formula<L>, budget: &Budget)
        -> Result<paper::NormalForm, GaveUp>;
    [] paper::NormalForm::scott_form(this: &paper::NormalForm) -> &paper::ScottForm;
    [] paper::NormalForm::alphabet(this: &paper::NormalForm) -> &Alphabet;
    [] paper::NormalForm::substitute(this: &paper::NormalForm, letter: Letter) -> Letter;
    [] paper::NormalForm::admits_empty_word(this: &paper::NormalForm) -> bool;
    [] paper::NormalForm::universal_types(this: &paper::NormalForm)
        -> impl Iterator<Item = paper::TwoType> + '_;
    [] paper::NormalForm::allows(this: &paper::NormalForm, pair: paper::TwoType) -> bool;
    [] paper::NormalForm::existential_types(this: &paper::NormalForm) -> &[paper::TwoType];
    [] paper::NormalForm::constraints(this: &paper::NormalForm, letter: Letter)
        -> &[Vec<paper::Task>];
    [] paper::NormalForm::witness_type_sets(this: &paper::NormalForm, letter: Letter)
        -> impl Iterator<Item = paper::WitnessTypeSet> + '_;
    [] paper::NormalForm::expand(this: &paper::NormalForm, word: &DataWord, budget: &Budget)
        -> Result<Option<DataWord>, GaveUp>;
    [] paper::NormalForm::formula(this: &paper::NormalForm, budget: &Budget)
        -> Result<Formula, GaveUp>;
    [] paper::NormalForm::is_completed(this: &paper::NormalForm, string: &paper::AbstractString)
        -> bool;
    [] paper::NormalForm::is_perfect(this: &paper::NormalForm, string: &paper::AbstractString)
        -> bool;
    [] paper::NormalForm::forbidden_pair(this: &paper::NormalForm,
        string: &paper::AbstractString) -> Option<(usize, usize)>;
    [] paper::NormalForm::is_perfect_word(this: &paper::NormalForm, word: &paper::TaskWord,
        budget: &Budget) -> Result<bool, GaveUp>;
    [] paper::NormalForm::task_word(this: &paper::NormalForm, word: &DataWord, budget: &Budget)
        -> Result<Option<paper::TaskWord>, GaveUp>;
    [L] paper::ScottForm::new(formula: &Formula<L>, budget: &Budget)
        -> Result<paper::ScottForm, GaveUp>;
    [] paper::ScottForm::predicates(this: &paper::ScottForm) -> usize;
    [] paper::ScottForm::existential_sentences(this: &paper::ScottForm) -> usize;
    [L] paper::Size::of(automaton: &Automaton<L>, budget: &Budget) -> Result<paper::Size,
        GaveUp>;
    [] paper::State::string(this: &paper::State) -> &paper::AbstractString;
    [] paper::State::next_position(this: &paper::State) -> Option<usize>;
    [] paper::State::pebbles(this: &paper::State) -> usize;
    [] paper::Symbol::new(layer: paper::Layer, tasks: paper::TaskSet) -> paper::Symbol;
    [] paper::Symbol::layer(this: &paper::Symbol) -> paper::Layer;
    [] paper::Symbol::task_set(this: &paper::Symbol) -> &paper::TaskSet;
    [] paper::Task::index(this: paper::Task) -> usize;
    [] paper::Task::two_type(this: paper::Task) -> paper::TwoType;
    [] paper::Task::is_completed(this: paper::Task) -> bool;
    [] paper::TaskSet::tasks(this: &paper::TaskSet) -> &[paper::Task];
    [] paper::TaskSet::letter(this: &paper::TaskSet) -> Letter;
    [] paper::TaskSet::witness_types(this: &paper::TaskSet) -> paper::WitnessTypeSet;
    [] paper::TaskSet::is_completed(this: &paper::TaskSet) -> bool;
    [] paper::TaskWord::new(choices: &DataWord<paper::WitnessTypeSet>, budget: &Budget)
        -> Result<paper::TaskWord, GaveUp>;
    [] paper::TaskWord::elements(this: &paper::TaskWord) -> &DataWord<paper::TaskSet>;
    [] paper::TaskWord::data_word(this: &paper::TaskWord) -> DataWord;
    [] paper::TaskWord::trimming(this: &paper::TaskWord) -> paper::TaskWord;
    [] paper::TaskWord::up_to(this: &paper::TaskWord, layers: u32) -> paper::TaskWord;
    [] paper::TaskWord::abstraction(this: &paper::TaskWord) -> paper::AbstractString;
    [] paper::TaskWord::extremal_string(this: &paper::TaskWord) -> paper::AbstractString;
    [] paper::Transition::read(this: &paper::Transition) -> Option<(Letter, usize)>;
    [] paper::Transition::lifted(this: &paper::Transition) -> &[usize];
    [] paper::Transition::target(this: &paper::Transition) -> &paper::State;
    [L] paper::Translation::new(formula: &Formula<L>, budget: &Budget)
        -> Result<paper::Translation<L>, GaveUp>;
    [L] paper::Translation::normal_form(this: &paper::Translation<L>) -> &paper::NormalForm;
    [L] paper::Translation::automaton(this: &paper::Translation<L>) -> &Automaton<L>;
    [L] paper::Translation::pebbles(this: &paper::Translation<L>) -> usize;
    [L] paper::Translation::is_final(this: &paper::Translation<L>, state: &paper::State)
        -> bool;
    [L] paper::Translation::transitions(this: &paper::Translation<L>, state: &paper::State,
        letters_left: Option<usize>, budget: &Budget) -> Result<Vec<paper::Transition>, GaveUp>;
    [L] paper::Translation::size(this: &paper::Translation<L>, max_len: Option<usize>,
        budget: &Budget) -> Result<paper::Size, GaveUp>;
    [L] paper::Translation::shortest_model(this: &paper::Translation<L>, budget: &Budget)
        -> Result<Option<DataWord<L>>, GaveUp>;
    [] paper::TwoType::between(word: &[(Letter, u32)], x: usize, y: usize)
        -> Option<paper::TwoType>;
    [] paper::TwoType::x(this: paper::TwoType) -> Letter;
    [] paper::TwoType::y(this: paper::TwoType) -> Letter;
    [] paper::TwoType::side(this: paper::TwoType) -> Ordering;
    [] paper::TwoType::rise(this: paper::TwoType) -> i8;
    [] paper::TwoType::converse(this: paper::TwoType) -> paper::TwoType;
    [] paper::TwoType::text(this: paper::TwoType, alphabet: &Alphabet) -> String;
    [] paper::WitnessTypeSet::letter(this: &paper::WitnessTypeSet) -> Letter;
    [] paper::WitnessTypeSet::types(this: &paper::WitnessTypeSet)
        -> impl ExactSizeIterator<Item = paper::TwoType> + '_;
    [] paper::WitnessTypeSet::realization(this: &paper::WitnessTypeSet,
        completed: impl FnMut(paper::TwoType) -> bool) -> paper::TaskSet;
    [] peers::UsesValues::rule(this: &peers::UsesValues) -> &str;
    [L] peers::mona(formula: &Formula<L>) -> Result<String, peers::UsesValues>;
    [L] peers::smtlib(formula: &Formula<L>) -> String;
    [L] picture::Diagram::new(automaton: &Automaton<L>, budget: &Budget)
        -> Result<picture::Diagram, GaveUp>;
    [] picture::Diagram::dot(this: &picture::Diagram) -> String;
    [] picture::Diagram::svg(this: &picture::Diagram) -> Result<String, picture::Error>;
    [L, V: Ord + Display] picture::Grid::new(alphabet: &Alphabet<L>, trace: &[(L, V)])
        -> Result<picture::Grid, picture::Error>;
    [] picture::Grid::with_offenders(this: picture::Grid, rule: &str,
        positions: impl IntoIterator<Item = usize>) -> picture::Grid;
    [] picture::Grid::with_columns(this: picture::Grid, axis: &str,
        numbers: impl IntoIterator<Item = u64>) -> picture::Grid;
    [] picture::Grid::text(this: &picture::Grid) -> String;
    [] picture::Grid::svg(this: &picture::Grid) -> String;
    [L] picture::Timeline::new(automaton: &Automaton<L>, word: &[L], run: &automaton::Run,
        budget: &Budget) -> Result<picture::Timeline, picture::Error>;
    [] picture::Timeline::text(this: &picture::Timeline) -> String;
    [] picture::Timeline::svg(this: &picture::Timeline) -> String;
    [L] print::automaton(name: &str, automaton: &Automaton<L>, budget: &Budget)
        -> Result<String, GaveUp>;
    [L] print::formula(name: &str, formula: &Formula<L>) -> String;
    [] solve::Conflict::rules(this: &solve::Conflict) -> &[usize];
    [] solve::Conflict::is_minimal(this: &solve::Conflict) -> bool;
    [L] solve::Solution::model(this: solve::Solution<L>) -> Option<DataWord<L>>;
    [] syntax::Message::severity(this: &syntax::Message) -> syntax::Severity;
    [] syntax::Message::text(this: &syntax::Message) -> &str;
    [] syntax::Message::position(this: &syntax::Message) -> Option<(usize, usize)>;
    [] syntax::Report::messages(this: &syntax::Report) -> &[syntax::Message];
    [] syntax::Report::severity(this: &syntax::Report) -> Option<syntax::Severity>;
    [] syntax::Source::new(name: &str, content: impl AsRef<[u8]>) -> syntax::Source;
    [] syntax::Source::open(path: impl AsRef<Path>) -> std::io::Result<syntax::Source>;
    [] syntax::Source::read(name: &str, input: impl Read) -> std::io::Result<syntax::Source>;
    [] syntax::Source::text(this: &syntax::Source) -> &str;
    [] syntax::Source::parse(this: &syntax::Source, budget: &Budget)
        -> Result<syntax::Spec, syntax::Report>;
    [] syntax::Source::item(this: &syntax::Source, name: &str, budget: &Budget)
        -> Result<Item, syntax::Report>;
    [] syntax::Source::check(this: &syntax::Source, budget: &Budget) -> syntax::Report;
    [] syntax::Spec::parse(text: &str) -> Result<syntax::Spec, syntax::Report>;
    [] syntax::Spec::items(this: &syntax::Spec) -> impl ExactSizeIterator<Item = (&str, &Item)>;
    ['s] syntax::Spec::item(this: &'s syntax::Spec, name: &str) -> Option<&'s Item>;
    ['s] syntax::Spec::automaton(this: &'s syntax::Spec, name: &str) -> Option<&'s Automaton>;
    ['s] syntax::Spec::formula(this: &'s syntax::Spec, name: &str) -> Option<&'s Formula>;
    ['s] syntax::Spec::alphabet(this: &'s syntax::Spec, name: &str) -> Option<&'s Alphabet>;
    [] syntax::check_budget() -> Budget;
    [] verify::Offence::position(this: &verify::Offence) -> usize;
    [] verify::Offence::causes(this: &verify::Offence) -> &[verify::Cause];
    [] verify::Offence::clashes(this: &verify::Offence) -> impl Iterator<Item = usize>;
    [] verify::Report::holds(this: &verify::Report) -> bool;
    [] verify::Report::verdicts(this: &verify::Report) -> &[verify::Verdict];
    [] verify::Report::broken(this: &verify::Report) -> impl Iterator<Item = &verify::Verdict>;
    [] verify::Report::to_string_with(this: &verify::Report, describe: impl Fn(usize) -> String)
        -> String;
    [] verify::Verdict::rule(this: &verify::Verdict) -> &str;
    [] verify::Verdict::holds(this: &verify::Verdict) -> bool;
    [] verify::Verdict::offenders(this: &verify::Verdict) -> usize;
    [] verify::Verdict::offences(this: &verify::Verdict) -> &[verify::Offence];
    [] verify::Verdict::lacks(this: &verify::Verdict) -> &[String];
}

traits! {
    [L] Alphabet<L>: Auto, Clone, Debug, Eq;
    [L] Automaton<L>: Clone, Debug, Eq, Send, Serialize, Sync, Unpin;
    ['de] Automaton: Deserialize<'de>;
    [] Budget: Clone, Debug, Default, Send, Sync, Unpin;
    [] BuildError: Auto, Clone, Eq, Error;
    [] json::Error: From<BuildError>;
    [L: Send] DataWord<L>: Send;
    [L: Sync] DataWord<L>: Sync;
    [L: Unpin] DataWord<L>: Unpin;
    [L: UnwindSafe] DataWord<L>: UnwindSafe;
    [L: RefUnwindSafe] DataWord<L>: RefUnwindSafe;
    [L: Clone] DataWord<L>: Clone;
    [L: Debug] DataWord<L>: Debug;
    [L: PartialEq] DataWord<L>: PartialEq;
    [L: Eq] DataWord<L>: Eq;
    [L: PartialOrd] DataWord<L>: PartialOrd;
    [L: Ord] DataWord<L>: Ord;
    [L: Hash] DataWord<L>: Hash;
    [L] DataWord<L>: Default, Deref<Target = [(L, u32)]>,
        IntoIterator<Item = (L, u32), IntoIter = std::vec::IntoIter<(L, u32)>>;
    ['a, L] &'a DataWord<L>:
        IntoIterator<Item = &'a (L, u32), IntoIter = std::slice::Iter<'a, (L, u32)>>;
    [L: Serialize] DataWord<L>: Serialize;
    ['de, L: Deserialize<'de>] DataWord<L>: Deserialize<'de>;
    [L] Formula<L>: Clone, Debug, Deref<Target = Automaton<L>>, Eq, Send, Serialize, Sync,
        Unpin;
    ['de] Formula: Deserialize<'de>;
    [] GaveUp: Auto, Copy, Eq, Error;
    [] combine::CombineError: From<GaveUp>;
    [] log::Error: From<GaveUp>;
    [] picture::Error: From<GaveUp>;
    [] solve::CompareError: From<GaveUp>;
    [] Item: Clone, Debug, Eq, Send, Sync, Unpin;
    [] Letter: Auto, Copy, Debug, Hash, Ord, Serialize;
    ['de] Letter: Deserialize<'de>;
    [] Progress: Auto, Copy, Debug, Eq;
    [] WordError: Auto, Clone, Eq, Error;
    [L] automaton::Builder<L>: Auto;
    [L: Debug] automaton::Builder<L>: Debug;
    [] automaton::Configuration: Auto, Clone, Debug;
    [] automaton::Definition: Auto, Clone, Debug, Eq;
    [] automaton::Move: Auto, Copy, Debug, Hash, Ord;
    [] automaton::Pebble: Auto, Copy, Debug, Hash, Ord;
    [] automaton::Placement: Auto, Clone, Debug, Eq;
    [] automaton::Run: Auto, Clone, Debug, Default, Eq, From<Vec<automaton::Step>>, Hash,
        Serialize;
    ['de] automaton::Run: Deserialize<'de>;
    [] automaton::RunError: Auto, Clone, Eq, Error;
    [] automaton::State: Auto, Copy, Debug, Hash, Ord;
    [] automaton::Step: Auto, Copy, Debug, Eq, Hash;
    [] automaton::Trace: Auto, Clone, Debug, ExactSizeIterator,
        Iterator<Item = automaton::Configuration>;
    [] automaton::Transition: Auto, Copy, Debug, Hash, Ord;
    [L: Send] automaton::Usage<L>: Send;
    [L: Sync] automaton::Usage<L>: Sync;
    [L: Unpin] automaton::Usage<L>: Unpin;
    [L: UnwindSafe] automaton::Usage<L>: UnwindSafe;
    [L: RefUnwindSafe] automaton::Usage<L>: RefUnwindSafe;
    [L: Clone] automaton::Usage<L>: Clone;
    [L: Debug] automaton::Usage<L>: Debug;
    [] automaton::Use: Auto, Copy, Debug, Eq, Hash;
    [] combine::CombineError: Auto, Clone, Eq, Error;
    [L: Send] combine::Difference<L>: Send;
    [L: Sync] combine::Difference<L>: Sync;
    [L: Unpin] combine::Difference<L>: Unpin;
    [L: UnwindSafe] combine::Difference<L>: UnwindSafe;
    [L: RefUnwindSafe] combine::Difference<L>: RefUnwindSafe;
    [L: Clone] combine::Difference<L>: Clone;
    [L: Debug] combine::Difference<L>: Debug;
    [L: PartialEq] combine::Difference<L>: PartialEq;
    [L: Eq] combine::Difference<L>: Eq;
    [L] combine::Nfa<L>: Auto, Clone, Debug;
    [] fixtures::Count: Auto, Clone, Debug, Default, Display, Eq, Hash, PartialEq<u128>;
    [] fixtures::Counts: Debug, FusedIterator,
        Iterator<Item = Result<(usize, fixtures::Count), GaveUp>>, Send, Unpin;
    [L] fixtures::Models<L>: Debug, FusedIterator, Iterator<Item = Result<DataWord<L>, GaveUp>>,
        Send, Unpin;
    [L] fixtures::NearMisses<L>: Debug, FusedIterator, Iterator<Item = Result<Vec<L>, GaveUp>>,
        Send, Unpin;
    [L] fixtures::Words<L>: Debug, FusedIterator, Iterator<Item = Result<Vec<L>, GaveUp>>, Send,
        Unpin;
    [T] fixtures::strategy::FixtureTree<T>: Unpin;
    [T: Debug] fixtures::strategy::FixtureTree<T>: Debug, ValueTree<Value = T>;
    [T] fixtures::strategy::Fixtures<T>: Clone, Debug, Send, Sync, Unpin;
    [T: Debug] fixtures::strategy::Fixtures<T>:
        Strategy<Tree = fixtures::strategy::FixtureTree<T>, Value = T>;
    [T, V: ValueTree<Value: Unpin> + Unpin, U] fixtures::strategy::ValuesTree<T, V, U>: Unpin;
    [T: Debug, V: ValueTree<Value: Ord + Clone>, U: Debug]
        fixtures::strategy::ValuesTree<T, V, U>: Debug, ValueTree<Value = U>;
    [T, S: Strategy + Send, U] fixtures::strategy::WithValues<T, S, U>: Send;
    [T, S: Strategy + Sync, U] fixtures::strategy::WithValues<T, S, U>: Sync;
    [T, S: Strategy + Unpin, U] fixtures::strategy::WithValues<T, S, U>: Unpin;
    [T: Debug, S: Strategy<Value: Ord + Clone>, U: Debug]
        fixtures::strategy::WithValues<T, S, U>:
        Strategy<Tree = fixtures::strategy::ValuesTree<T, <S as Strategy>::Tree, U>, Value = U>;
    [T, S: Strategy + Clone, U] fixtures::strategy::WithValues<T, S, U>: Clone;
    [T, S: Strategy, U] fixtures::strategy::WithValues<T, S, U>: Debug;
    [] json::Error: Auto, Clone, Eq, Error;
    [L: Send] json::Word<L>: Send;
    [L: Sync] json::Word<L>: Sync;
    [L: Unpin] json::Word<L>: Unpin;
    [L: UnwindSafe] json::Word<L>: UnwindSafe;
    [L: RefUnwindSafe] json::Word<L>: RefUnwindSafe;
    [L: Clone] json::Word<L>: Clone;
    [L: Debug] json::Word<L>: Debug;
    [L: PartialEq] json::Word<L>: PartialEq;
    [L: Eq] json::Word<L>: Eq;
    [L: Hash] json::Word<L>: Hash;
    [L: Serialize] json::Word<L>: Serialize;
    ['de, L: Deserialize<'de>] json::Word<L>: Deserialize<'de>;
    [] log::Error: Auto, Clone, Eq, Error;
    [] log::Log: Debug, Send, Sync, Unpin;
    [] log::Options: Auto, Clone, Debug, Default, Eq;
    [] log::Order: Auto, Copy, Debug, Display, Eq;
    [] log::Remedy: Auto, Copy, Debug, Eq;
    [L] logic::Builder<L>: Auto;
    [L: Debug] logic::Builder<L>: Debug;
    [] logic::Comparison: Auto, Copy, Debug, Eq, Hash;
    [] logic::Relation: Auto, Copy, Debug, Eq, Hash;
    [] logic::Term: Auto, Copy, Debug, Hash, Ord;
    [] logic::Var: Auto, Copy, Debug, Hash, Ord;
    [] membership::Rejection: Auto, Clone, Eq, Error;
    [] paper::AbstractString: Auto, Clone, Debug, Default, Deref<Target = [paper::Symbol]>,
        Display, FromIterator<paper::Symbol>, Hash, Ord;
    [] paper::Layer: Auto, Copy, Debug, Display, Hash, Ord;
    [] paper::NormalForm: Auto, Clone, Debug;
    [] paper::ScottForm: Auto, Clone, Debug, Display;
    [] paper::Size: Auto, Copy, Debug, Default, Eq;
    [] paper::State: Auto, Clone, Debug, Default, Display, Eq, Hash;
    [] paper::Symbol: Auto, Clone, Debug, Display, Hash, Ord;
    [] paper::Task: Auto, Copy, Debug, Display, Hash, Ord;
    [] paper::TaskSet: Auto, Clone, Debug, Display, Hash, Ord;
    [] paper::TaskWord: Auto, Clone, Debug, Default, Display, Eq;
    [] paper::Transition: Auto, Clone, Debug, Eq;
    [L] paper::Translation<L>: Clone, Debug, Send, Sync, Unpin;
    [] paper::TwoType: Auto, Copy, Debug, Hash, Ord;
    [] paper::WitnessTypeSet: Auto, Clone, Debug, Hash, Ord;
    [] peers::UsesValues: Auto, Clone, Eq, Error;
    [] picture::Diagram: Auto, Clone, Debug;
    [] picture::Error: Auto, Clone, Eq, Error;
    [] picture::Grid: Auto, Clone, Debug;
    [] picture::Timeline: Auto, Clone, Debug;
    [] solve::CompareError: Auto, Clone, Eq, Error;
    [] solve::Conflict: Auto, Clone, Debug, Eq;
    [L: Send] solve::Solution<L>: Send;
    [L: Sync] solve::Solution<L>: Sync;
    [L: Unpin] solve::Solution<L>: Unpin;
    [L: UnwindSafe] solve::Solution<L>: UnwindSafe;
    [L: RefUnwindSafe] solve::Solution<L>: RefUnwindSafe;
    [L: Clone] solve::Solution<L>: Clone;
    [L: Debug] solve::Solution<L>: Debug;
    [L: PartialEq] solve::Solution<L>: PartialEq;
    [L: Eq] solve::Solution<L>: Eq;
    [] syntax::Message: Auto, Clone, Debug, Display, Eq;
    [] syntax::Report: Auto, Clone, Eq, Error;
    [] syntax::Severity: Auto, Copy, Debug, Ord;
    [] syntax::Source: Auto, Clone, Debug;
    [] syntax::Spec: Clone, Debug, Send, Sync, Unpin;
    [] verify::Cause: Auto, Clone, Debug, Eq;
    [L, B: Borrow<L>, V: Ord] (B, V): verify::Event<L, Value = V>;
    ['a, L, V: Ord] &'a (L, V): verify::Event<L, Value = &'a V>;
    [] verify::Offence: Auto, Clone, Debug, Eq;
    [] verify::Report: Auto, Clone, Debug, Display, Eq;
    [] verify::Verdict: Auto, Clone, Debug, Eq;
}

shapes! {
    [] GaveUp {
        GaveUp::Steps(a) => (a: u64),
        GaveUp::Memory(a) => (a: usize),
        GaveUp::Cancelled | _ => (),
    }
    [] Item { Item::Automaton(a) => (a: Automaton), Item::Formula(a) => (a: Formula), _ => () }
    [] Progress { Progress { steps, memory, .. } => (steps: u64, memory: usize) }
    [] automaton::Move {
        automaton::Move { pebble, letter, left, right, .. }
            => (pebble: automaton::Pebble, letter: Letter, left: Option<automaton::Pebble>, right: Option<automaton::Pebble>),
    }
    [] automaton::Placement {
        automaton::Placement { pebble, interval, position, .. }
            => (pebble: usize, interval: Range<usize>, position: usize),
    }
    [] automaton::Transition {
        automaton::Transition { from, to, action, .. }
            => (from: automaton::State, to: automaton::State, action: Option<automaton::Move>),
    }
    [] automaton::Use {
        automaton::Use::Used | automaton::Use::Unused | automaton::Use::Undecided => (),
    }
    [] combine::CombineError {
        combine::CombineError::MixedAlphabets { first, other, .. } => (first: String,
            other: String),
        combine::CombineError::UnknownLetter { alphabet, letter, .. }
            => (alphabet: String, letter: Letter),
        combine::CombineError::Pattern { position, cause, .. } => (position: usize, cause: String),
        combine::CombineError::TooLarge { limit, what, .. } => (limit: usize, what: &'static str),
        combine::CombineError::GaveUp(a) => (a: GaveUp),
        combine::CombineError::NoOperands | _ => (),
    }
    [L] json::Word<L> { json::Word(a) => (a: Vec<L>) }
    [] log::Order {
        log::Order::Integer | log::Order::Decimal | log::Order::DecimalComma | log::Order::Timestamp
            | log::Order::DayFirst | log::Order::MonthFirst | log::Order::Text |
            log::Order::Caseless | _ => (),
    }
    [] log::Remedy {
        log::Remedy::LetterColumn | log::Remedy::ValueColumn | log::Remedy::UnknownLetters |
            log::Remedy::Order | log::Remedy::Encoding | _ => (),
    }
    [] logic::Comparison {
        logic::Comparison::Less | logic::Comparison::LessOrEqual | logic::Comparison::Equal |
            logic::Comparison::NotEqual | logic::Comparison::GreaterOrEqual |
            logic::Comparison::Greater => (),
    }
    [] logic::Relation {
        logic::Relation::Position(a) => (a: logic::Comparison),
        logic::Relation::Value(a) => (a: logic::Comparison),
        logic::Relation::NextValue | _ => (),
    }
    [] logic::Var { logic::Var::X | logic::Var::Y => () }
    [] paper::Layer { paper::Layer::Rest | paper::Layer::SecondTop | paper::Layer::Top => () }
    [] paper::Size {
        paper::Size { states, transitions, pebbles, extremal_states, .. }
            => (states: usize, transitions: usize, pebbles: usize, extremal_states: Option<usize>),
    }
    [] picture::Error {
        picture::Error::GaveUp(a) => (a: GaveUp),
        picture::Error::TooLarge { what, size, limit, .. }
            => (what: &'static str, size: usize, limit: usize),
        picture::Error::Run(a) => (a: automaton::RunError),
        _ => (),
    }
    [] solve::CompareError {
        solve::CompareError::Alphabets(a, b) => (a: String, b: String),
        solve::CompareError::GaveUp(a) => (a: GaveUp),
        _ => (),
    }
    [L] solve::Solution<L> {
        solve::Solution::Model(a) => (a: DataWord<L>),
        solve::Solution::Conflict(a) => (a: solve::Conflict),
    }
    [] syntax::Severity {
        syntax::Severity::Warning | syntax::Severity::GaveUp | syntax::Severity::Failed |
            syntax::Severity::Malformed | _ => (),
    }
    [] verify::Cause {
        verify::Cause::Clash(a) => (a: usize),
        verify::Cause::Lacks(a) => (a: String),
        _ => (),
    }
}
