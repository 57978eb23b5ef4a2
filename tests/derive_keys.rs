//! `#[pia(key)]` on enums, structs and mirrors.

#![deny(warnings)]
#![allow(unreachable_pub)]

use pebble_intervals::tables::KeyValue;
use pebble_intervals::verify::Operation;
use pebble_intervals::{Alphabet, fo2};

/// The keys that an event hands over. A primitive integer must come as a number.
fn keys<Op: Operation>(op: Op) -> Vec<String> {
    let mut keys = Vec::new();
    Op::__pia_keys(&op, |value| {
        keys.push(match value {
            KeyValue::Unsigned(number) => format!("unsigned {number}"),
            KeyValue::Signed(number) => format!("signed {number}"),
            KeyValue::Other(key) => Op::__pia_key_text(&key).unwrap_or_else(|| "?".to_owned()),
        });
    });
    keys
}

type Node = i32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Secret(u8);

#[derive(Alphabet)]
#[allow(dead_code)]
enum Graph {
    Add(#[pia(key = node)] i32),
    #[pia(rename = "link")]
    Link {
        #[pia(key = node)]
        from: Node,
        weight: f64,
        #[pia(key = node)]
        to: i32,
        #[pia(key)]
        r#type: String,
    },
    Sign(#[pia(key = secret)] Secret, #[pia(key = r#type)] String, #[pia(key = round)] Option<u8>),
    Clear,
}

fo2! {
    use Graph;
    formula EDGES: Graph {
        set nodes(node) = "[Add Clear]* Add";
        rule ends: forall|e| Link(e) ==> nodes.contains(e.from) && nodes.contains(e.to);
        rule upward: forall|e| Link(e) ==> e.from < e.to;
    }
}

fn link(from: i32, to: i32) -> Graph {
    Graph::Link { from, weight: 0.5, to, r#type: "road".to_owned() }
}

#[test]
fn a_variant_hands_over_its_keys_in_order() {
    assert_eq!(keys(link(-1, 2)), ["signed -1", "signed 2", "\"road\""]);
    assert_eq!(
        keys(Graph::Sign(Secret(1), "ink".to_owned(), Some(3))),
        ["?", "\"ink\"", "Some(3)"]
    );
    assert!(keys(Graph::Clear).is_empty());
    assert!(link(1, 2).key().is_none());
    assert!(EDGES.alphabet().keys_of(&link(1, 2).letter()).eq(["from", "to", "type"]));
}

#[test]
fn keys_of_one_domain_are_compared() {
    let broken = |last: Graph| {
        let report = EDGES.verify([Graph::Add(-1), Graph::Add(2), last]);
        report.broken().map(|verdict| verdict.rule().to_owned()).collect::<Vec<_>>()
    };
    assert!(broken(link(-1, 2)).is_empty());
    assert_eq!(broken(link(2, -1)), ["upward"]);
    assert_eq!(broken(link(-1, 3)), ["ends"]);
}

#[derive(Debug, PartialEq, Alphabet)]
enum Channel {
    Send(#[pia(key = item)] u8),
    Receive {
        #[pia(key)]
        item: u8,
    },
    Idle,
}

fo2! {
    use Channel;
    formula DELIVERED: Channel { rule once: each item matches "Send Receive"; }
    fixtures DELIVERIES = samples(DELIVERED, len = 6, count = 3);
}

#[test]
fn one_named_key_is_like_a_value() {
    assert_eq!(Channel::Send(4).key(), Some(&4));
    assert!(DELIVERED.holds_for([Channel::Send(4), Channel::Idle, Channel::Receive { item: 4 }]));
    assert!(!DELIVERED.holds_for([Channel::Send(4), Channel::Receive { item: 5 }]));
    assert_eq!(DELIVERIES.iter().filter(|trace| DELIVERED.holds_for(*trace)).count(), 3);
}

#[derive(Alphabet)]
enum Generic<'a, 'b, T, const N: usize>
where
    T: Send,
{
    Lock(#[pia(key = thread)] T, #[pia(key = lock)] &'a str),
    Unlock(#[pia(key = lock)] &'a str, #[pia(key = thread)] T),
    Mark(#[pia(key = note)] &'b str, #[pia(key = tag)] [u8; N]),
}

fo2! {
    use Generic;
    formula OWNED: Generic { rule owner: each (thread, lock) follows "(Lock Unlock)*"; }
}

#[test]
fn keys_may_be_generic_or_borrowed() {
    let name = String::from("disk");
    assert_eq!(keys(Generic::<_, 0>::Lock(1_u8, &name)), ["unsigned 1", "\"disk\""]);
    assert_eq!(keys(Generic::<_, 0>::Unlock(&name, name.clone())), ["\"disk\""; 2]);
    assert_eq!(keys(Generic::<u8, 1>::Mark(&name, [7])).len(), 2);

    let mut monitor = OWNED.monitor();
    monitor.push(Generic::<_, 0>::Lock('a', &name)).unwrap();
    assert!(monitor.allows(Generic::<_, 0>::Unlock(&name, 'a')));
    assert!(!monitor.allows(Generic::<_, 0>::Unlock(&name, 'b')));
}

#[derive(Clone, Copy, Alphabet)]
#[pia(kind)]
enum Kind {
    #[pia(keys(thread, lock))]
    Lock,
    #[pia(keys(lock, thread))]
    Unlock,
    #[pia(keys(thread, heir: thread))]
    Spawn,
    Tick,
}

#[derive(Alphabet)]
struct Record {
    #[pia(key)]
    lock: Option<String>,
    #[pia(letter)]
    kind: Kind,
    #[pia(key = thread)]
    heir: u8,
    #[pia(key)]
    thread: u8,
}

#[derive(Alphabet)]
struct Row<K, T>(#[pia(letter)] K, #[pia(key = b)] T, #[pia(key = a)] Option<T>);

#[derive(Alphabet)]
#[pia(kind)]
enum Pair {
    #[pia(keys(a, b))]
    Both,
}

fo2! {
    use Kind;
    formula RECORDS: Kind {
        rule owner: each (thread, lock) follows "(Lock Unlock)*";
        rule rising: forall|x, y| Lock(x) && Lock(y) && x < y ==> x.lock < y.lock;
    }
}

fn record(kind: Kind, thread: u8, lock: Option<&str>) -> Record {
    Record { lock: lock.map(str::to_owned), kind, heir: 9, thread }
}

#[test]
fn a_struct_hands_over_the_keys_that_its_kind_lists() {
    assert_eq!(keys(record(Kind::Lock, 1, Some("disk"))), ["unsigned 1", "\"disk\""]);
    assert_eq!(keys(record(Kind::Unlock, 1, None)), ["None", "unsigned 1"]);
    assert_eq!(keys(record(Kind::Spawn, 1, Some("disk"))), ["unsigned 1", "unsigned 9"]);
    assert!(keys(record(Kind::Tick, 1, Some("disk"))).is_empty());
    assert_eq!(keys(Row(Pair::Both, 1_u8, Some(2))), ["2", "unsigned 1"]);
    assert_eq!(keys(Pair::Both).len(), 2);
}

#[test]
fn none_is_a_value_below_all_others() {
    assert!(RECORDS.holds_for([record(Kind::Lock, 1, None), record(Kind::Lock, 1, Some(""))]));
    assert!(!RECORDS.holds_for([record(Kind::Lock, 1, Some("")), record(Kind::Lock, 1, None)]));
    assert!(RECORDS.holds_for([record(Kind::Lock, 1, None), record(Kind::Unlock, 1, None)]));
    assert!(!RECORDS.holds_for([record(Kind::Lock, 1, None), record(Kind::Unlock, 2, None)]));
}

#[derive(Alphabet)]
#[pia(kind)]
enum Access {
    #[pia(keys(file))]
    Open,
    Sync,
}

#[derive(Debug, PartialEq, Alphabet)]
struct Entry<K> {
    #[pia(letter)]
    access: K,
    #[pia(key)]
    file: Option<u32>,
}

#[test]
fn a_struct_may_have_one_named_key() {
    assert_eq!(Entry { access: Access::Open, file: Some(3) }.key(), Some(&3));
    assert_eq!(Entry { access: Access::Sync, file: Some(3) }.key(), None);
}

mod other {
    pub enum Op<T> {
        Lock { thread: T, lock: String },
        Unlock(T, String),
        Tick,
    }
}

#[derive(Alphabet)]
#[pia(remote = other::Op<T>)]
enum Mirror<T> {
    Lock {
        #[pia(key)]
        thread: T,
        #[pia(key)]
        lock: String,
    },
    Unlock(#[pia(key = thread)] T, #[pia(key = lock)] String),
    Tick,
}

#[derive(Alphabet)]
#[pia(remote = other::Op<u8>, non_exhaustive)]
enum Partial {
    Unlock(#[pia(key = thread)] u8, #[pia(key = lock)] String),
}

fo2! {
    use Mirror;
    formula MIRRORED: Mirror { rule owner: each (thread, lock) follows "(Lock Unlock)*"; }
}

#[test]
fn a_mirror_reads_the_keys_of_its_original() {
    let lock = || other::Op::Lock { thread: 1_u8, lock: "disk".to_owned() };
    let unlock = |thread| other::Op::Unlock(thread, "disk".to_owned());
    assert_eq!(keys(Mirror::event(&lock())), ["unsigned 1", "\"disk\""]);
    assert_eq!(keys(Partial::event(&unlock(2)).unwrap()), ["unsigned 2", "\"disk\""]);
    assert!(Partial::event(&lock()).is_none());

    MIRRORED.assert_holds([lock(), other::Op::Tick, unlock(1)].iter().map(Mirror::event));
    assert!(!MIRRORED.holds_for([lock(), unlock(2)].iter().map(Mirror::event)));
    let mut monitor = MIRRORED.monitor();
    monitor.push(Mirror::event(&lock())).unwrap();
    assert!(monitor.push(Mirror::from(unlock(2))).is_err());
}

/// Nothing is in scope here, and what seems to be is something else.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types)]
mod hostile {
    struct Option;
    struct Some;
    struct String;
    struct usize;
    struct str;
    mod core {}

    #[derive(::pebble_intervals::Alphabet)]
    pub enum Op {
        Put(#[pia(key = a)] u8, #[pia(key = b)] char),
    }

    #[derive(::pebble_intervals::Alphabet)]
    #[pia(kind)]
    pub enum Kind {
        #[pia(keys(a, b))]
        Put,
    }

    #[derive(::pebble_intervals::Alphabet)]
    pub struct Event(
        #[pia(letter)] pub Kind,
        #[pia(key = a)] pub u8,
        #[pia(key = b)] pub ::core::option::Option<char>,
    );
}

#[test]
fn the_code_needs_nothing_in_scope() {
    assert_eq!(keys(hostile::Op::Put(1, 'x')), ["unsigned 1", "'x'"]);
    assert_eq!(keys(hostile::Event(hostile::Kind::Put, 1, Some('x'))), ["unsigned 1", "'x'"]);
}
