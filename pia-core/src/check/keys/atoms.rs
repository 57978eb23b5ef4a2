//! The one pass that decides all atoms about keys, sets and slices.

use std::sync::Arc;

use super::join::Orderings;
use super::members::Members;
use super::row::{KeyOrder, Row};
use super::slice_table::{Change, SliceTable};
use super::tuples::NONE;
use crate::check::finding::Reason;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::set::{SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::words::keys::{KeyId, KeySet};
use crate::words::roles::Roles;

/// A property without parts that needs more of an event than its letter and its layer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// The event's first key compares so with its second.
    Keys(KeyId, Orderings, KeyId),
    Set(Arc<SetTest>),
    /// The slice of each tuple matches. This is true of all events or of none.
    EachSlice(Arc<Slicing>),
}

/// Some keys with their values.
pub(crate) type Tuple = Vec<(KeyId, u64)>;

/// A slice that does not match: an event has just made that certain, or the trace has ended.
#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    /// The index of the [`Atom::EachSlice`].
    pub(crate) atom: usize,
    pub(crate) tuple: Tuple,
    /// The state before that event, or at the end.
    pub(crate) state: DfaState,
    /// The event from which on the tuple has been kept, unless it is new.
    pub(crate) first: Option<u64>,
    /// The latest event before that had the tuple or changed its state, if that is known.
    pub(crate) latest: Option<u64>,
}

/// The members of one set, in each grouping that a test needs.
#[derive(Clone)]
struct SetMembers {
    slicing: Slicing,
    keys: KeySet,
    /// Where a tuple of the table has each key of the set.
    places: Box<[usize]>,
    groupings: Vec<Members>,
    /// The tuples that the event at hand has made members, if it lacks some of their keys.
    entering: Vec<u32>,
}

/// A table, with all that is read from it. Patterns that differ only in which states accept share one.
#[derive(Clone)]
struct Shared {
    table: SliceTable,
    /// The index and the matcher of each [`Atom::EachSlice`].
    patterns: Vec<(usize, Arc<Matcher>)>,
    sets: Vec<SetMembers>,
}

/// Where an atom finds its answer.
#[derive(Clone, Default)]
struct Source {
    table: usize,
    /// The set and its grouping, unless a test has an argument for each key of the set.
    grouping: Option<(usize, usize)>,
    /// The arguments of a test, in the order in which it looks them up.
    arguments: Box<[KeyId]>,
    needed: KeySet,
}

/// Some atoms, and all that the events so far mean for them.
#[derive(Clone)]
pub(crate) struct Atoms {
    atoms: Vec<(Atom, Source)>,
    tables: Vec<Shared>,
    /// The slices that the events have made hopeless. The owner removes them.
    pub(crate) mismatches: Vec<Mismatch>,
}

impl Atoms {
    /// The most members that a reason names.
    const NAMED: usize = 3;

    pub(crate) fn new(atoms: &[Atom], roles: &Roles) -> Atoms {
        let mut all = Atoms { atoms: Vec::new(), tables: Vec::new(), mismatches: Vec::new() };
        for (index, atom) in atoms.iter().enumerate() {
            let source = match atom {
                Atom::Keys(..) => Source::default(),
                Atom::Set(test) => all.add_test(test, roles),
                Atom::EachSlice(slicing) => {
                    let table = all.table_for(slicing, roles);
                    all.tables[table].table.keep(|state| !slicing.matcher.accepts(state));
                    all.tables[table].patterns.push((index, Arc::clone(&slicing.matcher)));
                    Source { table, ..Source::default() }
                }
            };
            all.atoms.push((atom.clone(), source));
        }
        all
    }

    fn table_for(&mut self, slicing: &Slicing, roles: &Roles) -> usize {
        self.tables.iter().position(|shared| shared.table.serves(slicing)).unwrap_or_else(|| {
            let table = SliceTable::new(slicing, roles);
            self.tables.push(Shared { table, patterns: Vec::new(), sets: Vec::new() });
            self.tables.len() - 1
        })
    }

    fn add_test(&mut self, test: &SetTest, roles: &Roles) -> Source {
        let slicing = &test.set.slicing;
        let index = self.table_for(slicing, roles);
        let Shared { table, sets, .. } = &mut self.tables[index];
        table.keep(|state| slicing.matcher.accepts(state));
        let place = |key: &KeyId| table.keys().iter().take_while(|other| *other != key).count();
        let places: Box<[usize]> = slicing.keys.iter().map(place).collect();
        let mut source = Source {
            table: index,
            grouping: None,
            arguments: test.arguments.clone(),
            needed: test.arguments.iter().copied().collect(),
        };
        let width = test.arguments.len();
        if width == places.len() {
            places.iter().zip(&test.arguments).for_each(|(&at, &key)| source.arguments[at] = key);
            return source;
        }
        let set = sets.iter().position(|set| set.slicing == *slicing).unwrap_or_else(|| {
            let (groupings, entering) = Default::default();
            sets.push(SetMembers {
                slicing: slicing.clone(),
                keys: slicing.key_set(),
                places,
                groupings,
                entering,
            });
            sets.len() - 1
        });
        let SetMembers { places, groupings, .. } = &mut sets[set];
        let grouping =
            groupings.iter().position(|other| other.width() == width).unwrap_or_else(|| {
                groupings.push(Members::new(&places[..=width], slicing.keys[width]));
                groupings.len() - 1
            });
        if let SetQuery::Key(pick, ..) = test.query {
            groupings[grouping].prepare(pick);
        }
        Source { grouping: Some((set, grouping)), ..source }
    }

    /// The number of tuples that it keeps.
    pub(crate) fn len(&self) -> usize {
        self.tables.iter().map(|shared| shared.table.len()).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        let groupings =
            self.tables.iter().flat_map(|shared| &shared.sets).flat_map(|set| &set.groupings);
        let tables = self.tables.iter().map(|shared| shared.table.bytes());
        tables.chain(groupings.map(Members::bytes)).sum()
    }

    /// Calls `visit` with every value that it keeps. Those of a set are all in its table.
    pub(crate) fn for_each_value(&self, visit: &mut dyn FnMut(KeyId, u64)) {
        self.tables.iter().for_each(|shared| shared.table.for_each_value(visit));
    }

    /// The truth of an atom for an event that has not been taken yet. An [`Atom::EachSlice`] has its
    /// truth only at the end, and is false here.
    #[inline]
    pub(crate) fn holds(&self, atom: usize, row: &Row, order: KeyOrder) -> bool {
        let (test, source) = match &self.atoms[atom] {
            &(Atom::Keys(left, orderings, right), _) => {
                return orderings.has(order.of(left, row.get(left), row.get(right)));
            }
            (Atom::Set(test), source) => (test, source),
            (Atom::EachSlice(_), _) => return false,
        };
        let (members, selected) = self.select(test, source, row);
        let len = || selected.map_or(0, |group| members.map_or(1, |members| members.len(group)));
        match test.query {
            SetQuery::Contains => selected.is_some(),
            SetQuery::Len(sign, wanted) => sign.admits(u64::from(len()).cmp(&wanted)),
            SetQuery::Key(pick, sign, key) => {
                let picked =
                    members.zip(selected).map(|(all, group)| all.next_value(all.pick(group, pick)));
                sign.admits(order.of(key, picked, row.get(key)))
            }
        }
    }

    /// The test's grouping with the group that the event selects, or else the one member that it does.
    #[inline]
    fn select(
        &self,
        test: &SetTest,
        source: &Source,
        row: &Row,
    ) -> (Option<&Members>, Option<u32>) {
        let Shared { table, sets, .. } = &self.tables[source.table];
        if !row.keys.includes(source.needed) {
            return (None, None);
        }
        let values = row.tuple(&source.arguments);
        match source.grouping {
            Some((set, grouping)) => {
                let members = &sets[set].groupings[grouping];
                (Some(members), members.group(values))
            }
            None => {
                let found =
                    table.find(values).filter(|found| test.set.slicing.matcher.accepts(found.1));
                (None, found.map(|found| found.0))
            }
        }
    }

    /// What a test finds in its set, with each member as the event at which it entered and its tuple.
    /// Other atoms have no such reason.
    pub(crate) fn reason(
        &self,
        atom: usize,
        row: &Row,
        roles: &Roles,
    ) -> Option<Reason<(u64, Tuple)>> {
        let (Atom::Set(test), source) = &self.atoms[atom] else { return None };
        let table = &self.tables[source.table].table;
        let pick = if let SetQuery::Key(pick, ..) = test.query { Some(pick) } else { None };
        let (len, named): (u32, Vec<(u64, u32)>) = match self.select(test, source, row) {
            (_, None) => (0, Vec::new()),
            (None, Some(member)) => (1, Vec::from_iter(table.events(member)[1].zip(Some(member)))),
            (Some(members), Some(group)) => {
                let named = match pick {
                    Some(pick) => vec![members.pick(group, pick)],
                    None => members.by_age(group).take(Self::NAMED).collect(),
                };
                (members.len(group), named.into_iter().map(|m| (members.since(m), m)).collect())
            }
        };
        Some(Reason::Members {
            set: test.set.name.clone(),
            keys: test.arguments.iter().map(|&key| roles.key_name(key).to_owned()).collect(),
            len: len as usize,
            pick,
            entered: named.into_iter().map(|(since, m)| (since, tuple_of(table, m, row))).collect(),
        })
    }

    /// Takes an event, which the caller knows as `event`. Returns how many slices it has changed
    /// without having all their keys, which is all the work that is not constant.
    #[inline]
    pub(crate) fn step(&mut self, row: &Row, event: u64, order: KeyOrder) -> usize {
        let mut changed = 0;
        for Shared { table, patterns, sets } in &mut self.tables {
            let mut has_entering = false;
            changed += table.step(row, event, |table, change| {
                for (atom, _) in patterns.iter().filter(|pattern| kills(&pattern.1, change)) {
                    self.mismatches.push(mismatch(*atom, table, change, row));
                }
                for set in sets.iter_mut() {
                    has_entering |= set.follow(table, change, row, event, order);
                }
            });
            if has_entering {
                sets.iter_mut().for_each(|set| set.admit_entering(table, event, order));
            }
        }
        changed
    }

    /// The mismatches that [`Atoms::step`] would add.
    pub(crate) fn peek(&self, row: &Row) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        for Shared { table, patterns, .. } in &self.tables {
            for (atom, matcher) in patterns {
                table.peek(
                    row,
                    |state| matcher.is_dead(state),
                    |change| {
                        mismatches.extend(
                            kills(matcher, change).then(|| mismatch(*atom, table, change, row)),
                        );
                    },
                );
            }
        }
        mismatches
    }

    /// The slices of an [`Atom::EachSlice`] that do not match if the trace ends here, besides those
    /// that were hopeless before. They are in the order of their latest events.
    pub(crate) fn unfinished(&self, atom: usize) -> impl Iterator<Item = Mismatch> {
        let (Atom::EachSlice(slicing), source) = &self.atoms[atom] else {
            unreachable!("only a pattern has slices")
        };
        let table = &self.tables[source.table].table;
        let mut found: Vec<(u32, DfaState)> = table
            .states()
            .filter(|&(tuple, state)| {
                let is_reported =
                    || slicing.matcher.is_dead(state) && table.events(tuple)[1].is_some();
                !slicing.matcher.accepts(state) && !is_reported()
            })
            .collect();
        found.sort_unstable_by_key(|&(tuple, _)| (table.events(tuple)[1], table.events(tuple)[0]));
        found.into_iter().map(move |(tuple, state)| {
            let [first, latest] = table.events(tuple);
            let tuple =
                table.keys().iter().copied().zip(table.values(tuple).iter().copied()).collect();
            Mismatch { atom, tuple, state, first, latest }
        })
    }
}

/// Whether the change is the one after which the slice can no longer match.
#[inline]
fn kills(matcher: &Matcher, change: Change) -> bool {
    matcher.is_dead(change.to) && (change.is_new || !matcher.is_dead(change.from))
}

#[cold]
fn mismatch(atom: usize, table: &SliceTable, change: Change, row: &Row) -> Mismatch {
    let first = table.events(change.tuple)[0].filter(|_| !change.is_new);
    let tuple = tuple_of(table, change.tuple, row);
    Mismatch { atom, tuple, state: change.from, first, latest: change.earlier }
}

/// A tuple of the table. If it is not there yet, it is the event's own.
fn tuple_of(table: &SliceTable, tuple: u32, row: &Row) -> Tuple {
    let keys = table.keys().iter().copied();
    match tuple {
        NONE => keys.zip(row.tuple(table.keys())).collect(),
        _ => keys.zip(table.values(tuple).iter().copied()).collect(),
    }
}

impl SetMembers {
    /// Follows a change of one slice. Returns whether that has left a tuple in `entering`.
    #[inline]
    fn follow(
        &mut self,
        table: &SliceTable,
        change: Change,
        row: &Row,
        event: u64,
        order: KeyOrder,
    ) -> bool {
        let matcher = &self.slicing.matcher;
        match (!change.is_new && matcher.accepts(change.from), matcher.accepts(change.to)) {
            (true, false) => {
                self.groupings.iter_mut().for_each(|all| all.remove(change.tuple, order))
            }
            (false, true) if row.keys.includes(self.keys) => {
                self.admit(table, change.tuple, event, order);
            }
            (false, true) => self.entering.push(change.tuple),
            _ => {}
        }
        !self.entering.is_empty()
    }

    #[inline]
    fn admit(&mut self, table: &SliceTable, tuple: u32, event: u64, order: KeyOrder) {
        for members in &mut self.groupings {
            members.insert(tuple, table.values(tuple), event, order);
        }
    }

    /// Members that enter at one event count in their own order.
    #[cold]
    fn admit_entering(&mut self, table: &SliceTable, event: u64, order: KeyOrder) {
        let mut entering = std::mem::take(&mut self.entering);
        entering.sort_unstable_by(|&one, &other| {
            let compare = |(&key, &place): (&KeyId, &usize)| {
                order.of(key, Some(table.values(one)[place]), Some(table.values(other)[place]))
            };
            let mut orderings = self.slicing.keys.iter().zip(&self.places).map(compare);
            orderings.find(|ordering| ordering.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        entering.into_iter().for_each(|tuple| self.admit(table, tuple, event, order));
    }
}
