//! `#[derive(Alphabet)]` on every shape of item. The generated code must not cause a warning.

#![deny(warnings, missing_docs, unused_qualifications, unused_lifetimes)]
#![deny(clippy::pedantic, clippy::nursery)]

use std::fmt::Debug;
use std::io::SeekFrom;
use std::num::IntErrorKind;
use std::ops::Bound;

use pebble_intervals::fixtures::{Build, FromRank};
use pebble_intervals::verify::Operation;
use pebble_intervals::{Alphabet, Budget, DataWord, Role, fo2, tables};

#[derive(Debug, PartialEq, Alphabet)]
enum Op<K = u16> {
    Insert(String, #[pia(value)] K),
    #[pia(rename = "get")]
    Get {
        #[pia(value)]
        r#ref: K,
        fresh: bool,
    },
    #[pia(resets)]
    Clear(u8),
    Len,
}

fo2! {
    use Op;
    formula SLAB: Op {
        rule lifecycle: each value matches "Insert Get*";
        rule rising: forall|x, y| Insert(x) && Insert(y) && x < y ==> x.value < y.value;
    }
}

/// The letter's name and the key.
fn read<T: Operation<Letter: Debug, Key: Debug>>(op: &T) -> String {
    format!("{:?} {:?}", op.letter(), op.key())
}

#[test]
fn each_variant_has_a_letter_a_role_and_a_spelling() {
    let ops = [Op::Insert("a".into(), 7), Op::Get { r#ref: 8, fresh: true }, Op::Clear(9), Op::Len];
    assert_eq!(
        ops.each_ref().map(read),
        ["Insert Some(7)", "Get Some(8)", "Clear None", "Len None"]
    );

    let alphabet = SLAB.alphabet();
    let letters = ops.each_ref().map(Operation::letter);
    assert!(alphabet.letters().eq(letters));
    assert_eq!(
        format!("{:?}", alphabet.letters().collect::<Vec<_>>()),
        "[Insert, Get, Clear, Len]"
    );
    assert_eq!(alphabet.letter("get"), Some(letters[1]));
    let roles = letters.map(|letter| alphabet.role_of(&letter));
    assert_eq!(roles, [Role::Keyed, Role::Keyed, Role::Reset, Role::Keyless]);
}

#[test]
fn samples_stay_models_with_any_type_of_keys() {
    fn events<K: FromRank>(model: &DataWord<<Op as Operation>::Letter>) -> Vec<Op<K>> {
        model.events().unwrap()
    }
    let mut highest = 0;
    for model in SLAB.sample_models(80, 1, &Budget::default()).unwrap().unwrap().take(20) {
        assert!(SLAB.holds_for(events::<i8>(&model)));
        assert!(SLAB.holds_for(events::<char>(&model)));
        assert!(SLAB.holds_for(events::<String>(&model)));
        assert_eq!(model.events::<Op<bool>>().is_ok(), model.layers() <= 2);
        highest = highest.max(model.layers());
    }
    assert!(highest > 10);
}

#[test]
fn keys_recur_after_a_reset_and_other_fields_are_default() {
    let insert = || Op::Insert(String::new(), 1);
    let get = Op::Get { r#ref: 2, fresh: false };
    let ops = tables::events::<Op>(&[(0, 1), (1, 2), (3, 0), (2, 0), (0, 1)]);
    assert_eq!(ops, [insert(), get, Op::Len, Op::Clear(0), insert()]);
}

#[test]
#[should_panic(expected = "the trace needs 257 different keys, but `u8` has too few values")]
fn a_fixture_with_too_many_keys_says_so() {
    tables::events::<Op<u8>>(&(1..=257).map(|rank| (0, rank)).collect::<Vec<_>>());
}

/// Has no trait at all.
struct Opaque(u8);

#[test]
fn checking_needs_nothing_of_the_other_fields() {
    #[derive(Alphabet)]
    enum Odd<'a, 'b, T, const N: usize>
    where
        T: Debug + ?Sized,
    {
        Borrow(#[pia(value)] &'a [u8; N], &'a str, &'b str, &'b T),
        Nest(Box<Self>, Opaque, fn(u8) -> u8),
    }
    let op = Odd::Nest(Box::new(Odd::Borrow(&[1, 2], "a", "b", "c")), Opaque(3), |n| n + 1);
    assert_eq!(read(&op), "Nest None");
    let Odd::Nest(inner, Opaque(number), next) = op else { unreachable!() };
    assert_eq!(read(&*inner), "Borrow Some([1, 2])");
    assert!(matches!(*inner, Odd::Borrow(_, "a", "b", "c")) && next(number) == 4);
}

#[test]
fn fields_may_differ_only_in_their_lifetimes() {
    #[derive(Debug, PartialEq, Alphabet)]
    enum Log<'a, 'b> {
        Line(&'a str, &'b str, &'static str),
    }
    assert_eq!(tables::events::<Log>(&[(0, 0)]), [Log::Line("", "", "")]);
}

#[test]
fn a_key_may_be_written_as_an_alias() {
    type Id = u32;
    #[derive(Debug, PartialEq, Alphabet)]
    enum File {
        Open(#[pia(value)] u32),
        Close(#[pia(value)] Id),
    }
    assert_eq!(read(&File::Close(4)), "Close Some(4)");
    assert_eq!(File::build(&File::Close(4).letter(), 5), File::Close(5));
}

#[test]
fn discriminants_raw_names_and_conditions_do_not_shift_letters() {
    #[allow(non_camel_case_types)]
    #[derive(Debug, PartialEq, Alphabet)]
    enum Word {
        r#match = 7,
        #[cfg(any())]
        Absent,
        r#type = 1 << 1,
    }
    fo2! {
        use Word;
        formula TYPED: Word { rule typed: exists|x| r#type(x); }
    }
    assert_eq!(read(&Word::r#type), "type None");
    assert!(TYPED.holds_for([Word::r#type]) && !TYPED.holds_for([Word::r#match]));
}

#[derive(Clone, Copy, Debug, PartialEq, Alphabet)]
#[pia(kind)]
enum Kind {
    Open,
    Close,
    #[pia(keyless)]
    Tick,
    #[pia(resets)]
    Restart,
}

#[derive(Debug, PartialEq, Alphabet)]
struct Record<K> {
    #[pia(strategy = 5..9)]
    time: u64,
    #[pia(letter)]
    kind: Kind,
    #[pia(value)]
    file: Option<K>,
}

#[derive(Debug, PartialEq, Alphabet)]
struct Pair(#[pia(value)] u8, #[pia(letter)] Kind);

#[test]
fn a_struct_has_the_letters_of_its_kind() {
    fo2! {
        use Kind;
        formula FILES: Kind { rule lifecycle: each value matches "Open Close"; }
    }
    let record = |kind, file| Record { time: 0, kind, file };
    let records =
        [record(Kind::Open, Some(1)), record(Kind::Tick, None), record(Kind::Close, Some(1))];
    assert!(FILES.holds_for(&records) && !FILES.holds_for(&records[1..]));
    assert_eq!(tables::events::<Record<u8>>(&[(0, 1), (2, 0), (1, 1)]), records);

    assert_eq!(read(&Pair(3, Kind::Close)), "Close Some(3)");
    assert_eq!(read(&Pair(3, Kind::Restart)), "Restart None");
    assert_eq!(tables::events::<Pair>(&[(1, 2)]), [Pair(2, Kind::Close)]);
}

#[test]
fn a_mirror_stands_for_an_enum_of_another_crate() {
    #[derive(Debug, PartialEq, Alphabet)]
    #[pia(remote = SeekFrom)]
    enum Seek {
        Start(u64),
        End(#[pia(value)] i64),
        Current(#[pia(value)] i64),
    }
    fo2! {
        use Seek;
        formula PAIRED: Seek { rule paired: each value matches "End Current"; }
    }
    let seeks = [SeekFrom::End(-1), SeekFrom::Start(0), SeekFrom::Current(-1)];
    assert!(PAIRED.holds_for(seeks.iter().map(Seek::event)));
    assert!(!PAIRED.holds_for(seeks.iter().rev().map(Seek::event)));
    assert_eq!(Seek::from(seeks[0]), Seek::End(-1));
    assert_eq!(seeks.map(Seek::from).map(SeekFrom::from), seeks);
}

#[test]
fn a_mirror_may_be_generic() {
    #[derive(Debug, PartialEq, Alphabet)]
    #[pia(remote = Bound<T>)]
    enum Limit<T> {
        Included(#[pia(value)] T),
        Excluded(#[pia(value)] T),
        Unbounded,
    }
    assert_eq!(Limit::event(&Bound::Excluded('a')), (Limit::Excluded('b').letter(), Some(&'a')));
    assert_eq!(Bound::from(Limit::Included(1.5)), Bound::Included(1.5));
}

#[test]
fn a_mirror_may_leave_out_variants_and_fields() {
    enum Wide {
        Put { key: u8, size: u8 },
    }
    #[derive(Debug, PartialEq, Alphabet)]
    #[pia(remote = Wide)]
    enum Narrow {
        #[pia(non_exhaustive)]
        Put {
            #[pia(value)]
            key: u8,
        },
    }
    #[derive(Debug, PartialEq, Alphabet)]
    #[pia(remote = "IntErrorKind", non_exhaustive, kind)]
    enum Overflow {
        PosOverflow,
        NegOverflow,
    }
    let wide = Wide::Put { key: 1, size: 2 };
    assert!(matches!(wide, Wide::Put { size: 2, .. }));
    assert_eq!(Narrow::from(wide), Narrow::Put { key: 1 });

    assert_eq!(Overflow::try_from(IntErrorKind::NegOverflow), Ok(Overflow::NegOverflow));
    assert_eq!(Overflow::try_from(IntErrorKind::Empty), Err(IntErrorKind::Empty));
    assert_eq!(Overflow::event(&IntErrorKind::Empty), None);
    assert_eq!(Overflow::event(&IntErrorKind::NegOverflow).unwrap().0.index(), 1);
    assert_eq!(IntErrorKind::from(Overflow::PosOverflow), IntErrorKind::PosOverflow);
}

/// Nothing can build these, and still they compile.
#[allow(dead_code)]
mod unbuildable {
    use std::convert::Infallible;

    use super::{Alphabet, Debug, Kind};

    #[derive(Alphabet)]
    enum Exotic<'a, T: Iterator> {
        Point(&'a dyn Debug, Box<dyn Fn(&u8) -> u8 + 'a>, *const u8, [u8; 100]),
        Yield(#[pia(value)] T::Item, Vec<Self>),
        Never(Infallible),
    }

    #[derive(Alphabet)]
    struct Packet(#[pia(letter)] Kind, #[pia(value)] u8, [u8]);
}

/// Nothing is in scope here, and what seems to be is something else.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
pub mod hostile {
    use ::pebble_intervals as renamed;

    struct Some;
    struct None;
    struct Option;
    struct Default;
    struct Clone;
    struct bool;
    const key: u8 = 0;
    const letter: u8 = 0;

    /// Its variants are named like the items of the traits.
    #[allow(private_interfaces)]
    #[derive(renamed::Alphabet)]
    #[pia(crate = renamed)]
    pub enum Op {
        /// Holds a private type.
        Key(#[pia(value)] u8, Some),
        /// Is deprecated.
        #[deprecated]
        Letter(#[pia(strategy = proptest::strategy::Just(1))] u8),
    }

    #[derive(renamed::Alphabet)]
    #[pia(crate = renamed, remote = Op, non_exhaustive)]
    enum Mirror {
        Letter(u8),
    }

    #[derive(renamed::Alphabet)]
    #[pia(kind)]
    enum Kind {
        Letter,
    }

    macro_rules! record {
        ($name:ident, $key:ty) => {
            #[derive(renamed::Alphabet)]
            struct $name(#[pia(letter)] Kind, #[pia(value)] $key, None);
        };
    }
    record!(Record, ::core::option::Option<u8>);
    const _: fn(&Record) -> ::core::option::Option<&u8> = renamed::verify::Operation::key;
}

mod strategies {
    use std::collections::BTreeSet;

    use pebble_intervals::fixtures::strategy::{self, Generate};
    use proptest::prelude::{Just, Strategy, any};
    use proptest::strategy::ValueTree;
    use proptest::test_runner::TestRunner;

    use super::{Alphabet, Kind, Op, Opaque, Operation, Record};

    fn draw<S: Strategy>(strategy: &S) -> Vec<S::Value> {
        let mut runner = TestRunner::deterministic();
        (0..100).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
    }

    #[test]
    fn fields_are_arbitrary_and_the_key_is_the_given_one() {
        let get = Op::Get { r#ref: 0, fresh: false }.letter();
        let mut ops = draw(&Op::variant(&get, 7));
        for fresh in [false, true] {
            assert!(ops.contains(&Op::Get { r#ref: 7, fresh }));
        }
        ops[0].set_key(8);
        assert_eq!(ops[0].key(), Some(&8));
        assert!(draw(&Op::<u16>::keys()).iter().any(|&key| key > 1000));
    }

    #[test]
    fn keys_and_fields_take_strategies() {
        #[derive(Debug, PartialEq, Alphabet)]
        enum Call<'a> {
            Open(#[pia(value)] u8, #[pia(strategy = Just("r"))] &'a str),
            Read(
                #[pia(strategy = 1..1_u8 << 2, value)] u8,
                #[pia(strategy = Just::<Result<u8, u8>>(Ok(1)),)] Result<u8, u8>,
                #[pia(strategy = Just("w"))] &'static str,
            ),
            Batch(
                #[pia(strategy = any::<u8>().prop_map(|key| Box::new(Call::Open(key, ""))))]
                Box<Self>,
            ),
        }
        assert_eq!(BTreeSet::from_iter(draw(&Call::keys())), [1, 2, 3].into());
        let read = Call::Read(5, Ok(1), "w");
        assert!(draw(&Call::variant(&read.letter(), 5)).iter().all(|call| *call == read));
        let batch = Call::Batch(Box::new(read)).letter();
        assert!(draw(&Call::variant(&batch, 5)).iter().all(|call| call.letter() == batch));
    }

    #[test]
    fn a_variant_may_have_more_fields_than_a_tuple() {
        #[rustfmt::skip]
        #[derive(Debug, PartialEq, Alphabet)]
        enum Wide {
            Row(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, #[pia(strategy = Just(9))] u8),
        }
        let row = Wide::Row(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0).letter();
        assert!(draw(&Wide::variant(&row, ())).iter().all(|row| matches!(row, Wide::Row(.., 9))));
    }

    #[test]
    fn a_struct_has_a_key_only_if_its_kind_has() {
        for (kind, file) in [(Kind::Close, Some(4)), (Kind::Tick, None)] {
            for mut record in draw(&Record::variant(&kind.letter(), 3)) {
                assert_eq!(record.file, file.map(|_| 3));
                record.set_key(4);
                assert!(
                    record.kind == kind && record.file == file && (5..9).contains(&record.time)
                );
            }
        }
    }

    #[test]
    fn generated_structs_keep_the_rules() {
        pebble_intervals::fo2! {
            use Kind;
            formula FILES: Kind { rule lifecycle: each value matches "Open Close"; }
        }
        let traces = draw(&strategy::events::<Record<String>>(&FILES, 4..12));
        assert!(traces.iter().all(|records| FILES.holds_for(records)));
        assert!(traces.iter().flatten().any(|record| record.kind == Kind::Close));
    }

    #[test]
    fn a_strategy_for_a_field_without_debug_breaks_nothing() {
        #[derive(Alphabet)]
        enum Secret {
            Keep(#[pia(strategy = any::<u8>().prop_map(Opaque))] Opaque),
        }
        let secret = Secret::Keep(Opaque(1));
        assert!(secret.key().is_none() && matches!(secret, Secret::Keep(Opaque(1))));
    }
}

#[test]
fn a_missing_key_is_not_the_least_integer() {
    #[derive(Alphabet)]
    #[pia(kind)]
    enum Verb {
        Open,
    }
    #[derive(Alphabet)]
    struct Call {
        #[pia(letter)]
        verb: Verb,
        #[pia(value)]
        file: Option<u8>,
    }
    pebble_intervals::fo2! {
        use Verb;
        formula ONCE: Verb { rule once: each value matches "Open"; }
    }
    let calls = [None, Some(0), None].map(|file| Call { verb: Verb::Open, file });
    assert!(ONCE.holds_for(&calls[..2]) && ONCE.check(&calls[..2]).is_ok());
    assert!(!ONCE.holds_for(&calls));
    let mut monitor = ONCE.monitor();
    assert_eq!(calls.map(|call| monitor.push(call).is_ok()), [true, true, false]);
}
