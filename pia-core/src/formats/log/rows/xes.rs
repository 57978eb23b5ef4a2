//! XES: a `log` of `trace`s, each with its `event`s. An event's row has its own attributes and its
//! trace's. Attributes within attributes are not looked at.
//!
//! A trace's attributes may follow its events. So an event waits for the end of its trace, unless
//! all that is needed has come.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::column::Column;
use super::events::{Events, Sink};
use super::foreign;
use super::key::KeyFinder;
use super::lines::{Lines, stopped_document};
use super::record::{Cell, Record};
use super::tally::Remark;
use super::xml::{Tag, Tags};
use crate::base::budget::GaveUp;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::values::typed;
use crate::words::alphabet::Letter;

const NAME: &str = "concept:name";
const CASE: &str = "case:concept:name";
const LIFECYCLE: &str = "lifecycle:transition";

static EMPTY_TRACE: Remark = Remark {
    wording: |count, line| {
        format!("skipped {}, first on line {line}", counted(count, "empty trace"))
    },
    loses_row: false,
};

static DEFAULT: Remark = Remark {
    wording: |count, line| {
        let events = counted(count, "event");
        format!("took a global default for an attribute missing in {events}, first on line {line}")
    },
    loses_row: false,
};

/// The attributes of an event, a trace or a `global`.
#[derive(Default)]
struct Attributes {
    line: u64,
    keys: Vec<String>,
    /// The value of each key, which is `None` for a list or a container.
    values: Vec<Option<String>>,
    /// The places of the attributes whose type is `int` or `float`.
    numbers: Vec<usize>,
    /// The memory that the attributes take.
    bytes: usize,
}

impl Attributes {
    fn starting(line: u64) -> Attributes {
        Attributes { line, bytes: size_of::<Attributes>(), ..Attributes::default() }
    }

    /// Adds the last tag, if that is an attribute, and returns the bytes that it takes.
    fn add(&mut self, tags: &mut Tags) -> usize {
        let Some(key) = tags.key.take() else { return 0 };
        let bytes = 96 + key.len() + tags.value.as_ref().map_or(0, String::len);
        if matches!(&*tags.name, "int" | "float") {
            self.numbers.push(self.keys.len());
        }
        self.keys.push(key);
        self.values.push(tags.value.take());
        self.bytes += bytes;
        bytes
    }

    /// The place of the attribute with exactly this key.
    fn place(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|own| own == key)
    }

    fn cell(&self, place: usize, column: &Column) -> Result<Cell<'_>, Error> {
        let cause = || format!("`{}` is not a text or a number", shortened(&self.keys[place]));
        let value = self.values[place]
            .as_ref()
            .ok_or_else(|| Error::bad_line(self.line, cause()).with(column.remedy))?;
        let given = column.given.as_ref().filter(|_| self.numbers.contains(&place));
        let number = given.and_then(|given| typed::respelled(value.trim(), given));
        Ok(number.map_or(value.as_bytes().into(), |number| number.into_bytes().into()))
    }
}

/// Where a column is looked for: first in the event, and then in its trace.
struct Lookup {
    /// This is `None` for `case:KEY`, and for a value that is the trace itself.
    event: Option<KeyFinder>,
    trace: Option<KeyFinder>,
    /// The whole name `case:KEY`, since an attribute may really be called that.
    literal: Option<String>,
}

impl Lookup {
    fn new(column: &Column) -> Lookup {
        let key = |name: &str| Some(KeyFinder::new(column.renamed(name)));
        let (event, trace, literal) = match (column.name.strip_prefix("case:"), column.remedy) {
            (_, Remedy::ValueColumn) if column.is_default => (None, None, None),
            (Some(name), _) => (None, key(name), Some(column.name.clone())),
            _ if column.is_default
                || Column::new(NAME, column.remedy).resembles(column.name.as_bytes()) =>
            {
                (key(NAME), None, None)
            }
            _ => (key(&column.name), key(&column.name), None),
        };
        Lookup { event, trace, literal }
    }

    /// Whether later attributes of the trace cannot matter.
    fn is_settled(&self, event: &Attributes, trace: &Trace) -> bool {
        let has = |key: &Option<KeyFinder>, all: &Attributes| {
            key.as_ref().is_some_and(|key| all.keys.contains(&key.column.name))
        };
        self.trace.is_none()
            || self.literal.as_ref().is_some_and(|key| event.place(key).is_some())
            || has(&self.event, event)
            || has(&self.trace, &trace.attributes)
    }
}

struct Trace {
    /// The number of the trace in the file, from 1.
    number: u64,
    attributes: Attributes,
    name: Option<String>,
    /// The events that wait for later attributes of the trace, in the order of the file.
    waiting: Vec<Attributes>,
    has_events: bool,
}

/// The element that attributes at the next depth belong to.
enum Open {
    Event(Attributes),
    Global { of_traces: bool },
    Other,
}

struct Reader<'a, 'b, S> {
    events: &'a mut Events<'b, S>,
    lookups: Vec<Lookup>,
    /// The `global` attributes of events, and then those of traces.
    defaults: [Attributes; 2],
    trace: Option<Trace>,
    traces: u64,
    /// The bytes of all attributes that are kept.
    held: usize,
    /// Whether the events stand in no trace, and name their cases in an attribute instead.
    is_flat: bool,
    /// Whether each letter's first start or completion was a start. It is `None` if no note on
    /// lifecycles is to come.
    lifecycles: Option<FxHashMap<Letter, bool>>,
}

/// `memory` limits the attributes that are kept.
pub(super) fn read<S: Sink>(
    lines: &mut Lines,
    memory: usize,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    events.is_in_traces = events.has_default_value();
    let lookups = events.columns.all.iter().map(Lookup::new).collect();
    let reads_lifecycle = events.columns.all.iter().any(|c| c.resembles(LIFECYCLE.as_bytes()));
    let lifecycles = (!reads_lifecycle).then(FxHashMap::default);
    let mut reader = Reader {
        events,
        lookups,
        defaults: Default::default(),
        trace: None,
        traces: 0,
        held: 0,
        is_flat: false,
        lifecycles,
    };
    let mut tags = Tags::new(lines);
    let mut open = Open::Other;
    loop {
        let tag = match tags.next() {
            Ok(Some(tag)) => tag,
            Ok(None) => break,
            Err(error) => {
                // Events that wait for their trace's attributes must be judged before a verdict.
                if error.line().is_some_and(|line| error == stopped_document(line)) {
                    reader.end_trace()?;
                }
                return Err(error.into());
            }
        };
        let line = tags.line();
        let event_depth = 1 + usize::from(reader.trace.is_some());
        match (tag, &*tags.name, &mut open) {
            (Tag::Start(0), "log", _) => {}
            (Tag::Start(0), name, _) => {
                let cause = format!(
                    "this is XML but not XES: it starts with `{}`, and not `log`",
                    shortened(name)
                );
                return Err(Error::at(line, cause).into());
            }
            (Tag::Start(1), "events" | "objects" | "event-types" | "object-types", _) => {
                return Err(foreign::ocel().into());
            }
            (Tag::Start(1), "trace", _) if reader.is_flat => {
                let cause = "a trace follows events that are in no trace";
                return Err(Error::at(line, cause).with(Remedy::ValueColumn).into());
            }
            (Tag::Start(1), "trace", _) => reader.start_trace(line),
            (Tag::Start(1), "global", _) => {
                open = Open::Global { of_traces: tags.scope.as_deref() == Some("trace") }
            }
            (Tag::Start(depth), "event", _) if depth == event_depth => {
                reader.held += size_of::<Attributes>();
                open = Open::Event(Attributes::starting(line));
            }
            (Tag::Start(_), name @ ("log" | "trace" | "event"), _) => {
                return Err(
                    Error::at(line, format!("XES has no `{name}` within this element")).into()
                );
            }
            (Tag::Start(depth), _, Open::Event(event)) if depth == event_depth + 1 => {
                reader.held += event.add(&mut tags)
            }
            (Tag::Start(2), _, &mut Open::Global { of_traces }) => {
                reader.held += reader.defaults[usize::from(of_traces)].add(&mut tags);
            }
            (Tag::Start(2), _, Open::Other) => reader.add_to_trace(&mut tags),
            (Tag::End(depth), ..) if depth == event_depth => {
                if let Open::Event(event) = std::mem::replace(&mut open, Open::Other) {
                    reader.end_event(event)?;
                }
            }
            (Tag::End(1), ..) => reader.end_trace()?,
            _ => {}
        }
        if reader.held > memory {
            return Err(Error::from(GaveUp::Memory(memory)).into());
        }
    }
    Ok(())
}

impl<S: Sink> Reader<'_, '_, S> {
    fn start_trace(&mut self, line: u64) {
        self.traces += 1;
        let attributes = Attributes { line, ..Attributes::default() };
        self.trace = Some(Trace {
            number: self.traces,
            attributes,
            name: None,
            waiting: Vec::new(),
            has_events: false,
        });
        self.events.time_order.iter_mut().for_each(|time_order| time_order.restart());
    }

    fn add_to_trace(&mut self, tags: &mut Tags) {
        let Some(trace) = &mut self.trace else { return };
        if tags.key.as_deref() == Some(NAME) {
            trace.name = tags.value.clone();
        }
        // Only these are kept, so that looking among them stays quick.
        let is_wanted = |key: &String| {
            self.lookups
                .iter()
                .flat_map(|lookup| &lookup.trace)
                .any(|own| own.column.resembles(key.as_bytes()))
        };
        let is_literal = |key| self.lookups.iter().any(|own| own.literal.as_ref() == Some(key));
        if tags.key.as_ref().is_some_and(|key| is_wanted(key) || is_literal(key)) {
            self.held += trace.attributes.add(tags);
        }
    }

    fn end_event(&mut self, event: Attributes) -> Result<(), S::Error> {
        if let Some(trace) = &mut self.trace {
            trace.has_events = true;
            let is_settled = self.lookups.iter().all(|lookup| lookup.is_settled(&event, trace));
            if !is_settled || trace.name.is_none() || !trace.waiting.is_empty() {
                trace.waiting.push(event);
                return Ok(());
            }
        } else if self.traces == 0 && self.events.is_in_traces && event.place(CASE).is_some() {
            for lookup in &mut self.lookups[self.events.columns.value.clone()] {
                lookup.literal = Some(CASE.to_owned());
                self.is_flat = true;
                self.events.is_in_traces = false;
            }
        }
        self.pass_on(&event)
    }

    fn end_trace(&mut self) -> Result<(), S::Error> {
        let waiting = self.trace.as_mut().map(|trace| std::mem::take(&mut trace.waiting));
        waiting.iter().flatten().try_for_each(|event| self.pass_on(event))?;
        let Some(trace) = self.trace.take() else { return Ok(()) };
        self.held -= trace.attributes.bytes;
        if !trace.has_events {
            self.events.remarks.add(&EMPTY_TRACE, trace.attributes.line);
        }
        Ok(())
    }

    fn pass_on(&mut self, event: &Attributes) -> Result<(), S::Error> {
        self.held -= event.bytes;
        let Reader { events, lookups, defaults, trace, lifecycles, .. } = self;
        let columns = events.columns;
        let mut row = EventRow {
            event,
            trace: trace.as_ref(),
            defaults,
            lookups,
            columns: &columns.all,
            took_default: false,
        };
        events.row(event.line, &mut row)?;
        if let Some(firsts) = lifecycles
            && let Some(is_start) = row.is_start()
            && let Some(letter) = events.letter_of(&mut row)
            && *firsts.entry(letter).or_insert(is_start) != is_start
        {
            *lifecycles = None;
            events.sink.note(format!(
                "line {}: an activity's start and its completion each count as an event; to tell them apart, pass --letter {NAME} --letter {LIFECYCLE}",
                event.line
            ))?;
        }
        if row.took_default {
            events.remarks.add(&DEFAULT, event.line);
        }
        let keys =
            lookups.iter_mut().flat_map(|lookup| lookup.event.iter_mut().chain(&mut lookup.trace));
        keys.flat_map(|key| key.notes.drain(..)).try_for_each(|note| events.sink.note(note))
    }
}

struct EventRow<'a, 'b> {
    event: &'a Attributes,
    trace: Option<&'a Trace>,
    defaults: &'a [Attributes; 2],
    lookups: &'b mut [Lookup],
    columns: &'b [Column],
    took_default: bool,
}

impl EventRow<'_, '_> {
    /// Whether the event starts an activity or completes one. It is `None` if it does neither.
    fn is_start(&self) -> Option<bool> {
        let mut sources = [self.event, &self.defaults[0]].into_iter();
        let step = sources.find_map(|all| all.values[all.place(LIFECYCLE)?].as_deref())?.trim();
        let is_start = step.eq_ignore_ascii_case("start");
        (is_start || step.eq_ignore_ascii_case("complete")).then_some(is_start)
    }
}

impl<'a> Record<'a> for EventRow<'a, '_> {
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        let Lookup { event, trace, literal } = &mut self.lookups[column];
        let wanted = &self.columns[column];
        let literal_in = |attributes: &'a Attributes| {
            Some(attributes.cell(attributes.place(literal.as_ref()?)?, wanted))
        };
        if let Some(cell) = literal_in(self.event) {
            return cell.map(Some);
        }
        let own = [Some(self.event), self.trace.map(|trace| &trace.attributes)];
        for (key, attributes) in [&mut *event, trace].into_iter().zip(own) {
            if let Some((key, attributes)) = key.as_mut().zip(attributes)
                && let Some(place) = key.find(attributes.line, &attributes.keys)?
            {
                return attributes.cell(place, wanted).map(Some);
            }
        }
        if let Some(cell) = own[1].and_then(literal_in) {
            return cell.map(Some);
        }
        for (key, defaults) in [&*event, trace].into_iter().zip(self.defaults) {
            if let Some(KeyFinder { column, .. }) = key
                && let Some(place) = column.find(self.event.line, &defaults.keys)?
            {
                self.took_default = true;
                return defaults.cell(place, wanted).map(Some);
            }
        }
        Ok(None)
    }

    fn missing(&self, line: u64, column: &Column) -> Error {
        match column.remedy {
            Remedy::ValueColumn if column.is_default => {
                Error::bad_line(line, "this event is in no trace").with(column.remedy)
            }
            _ if column.is_default => {
                Column::new(NAME, column.remedy).missing(line, "attribute", &self.event.keys)
            }
            _ => column.missing(line, "attribute", &self.event.keys),
        }
    }

    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        let key = self.event.keys.get(place)?;
        let time = self.event.values[place].as_ref().filter(|_| key == "time:timestamp");
        Some((key.as_bytes(), time.map_or(Cell::default(), |time| time.as_bytes().into())))
    }

    fn trace(&self) -> Option<(u64, Cow<'a, str>)> {
        let trace = self.trace?;
        let name = trace.name.as_deref().filter(|name| !name.trim().is_empty());
        Some((trace.number, name.map_or_else(|| format!("#{}", trace.number).into(), Cow::from)))
    }
}
