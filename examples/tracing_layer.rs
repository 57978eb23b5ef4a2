//! Checks a program's `tracing` events while it runs.
//!
//! An event takes part if its field `op` names a letter. Its keys are the thread that emits it and
//! its field `connection`. An event that breaks a rule raises an alarm and is then left out, so that
//! one fault does not hide the next.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};
use std::thread;

use pebble_intervals::fo2;
use pebble_intervals::monitor::Monitor;
use pebble_intervals::verify::KeyedEvent;
use tracing::field::{Field, Visit};
use tracing::{Dispatch, Event, Subscriber, dispatcher, info};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

fo2! {
    alphabet Net { Take(thread, connection), Use(thread, connection), Give(thread, connection) }

    formula POOL: Net {
        rule lent: each connection matches "(Take Use* Give)*";
        rule same_thread: each (thread, connection) follows "(Take Use* Give)*";
    }
}

#[derive(Default)]
struct Fields {
    op: Option<Net>,
    connection: Option<u64>,
}

impl Visit for Fields {
    fn record_str(&mut self, field: &Field, text: &str) {
        if field.name() == "op" {
            let alphabet = POOL.alphabet();
            self.op = alphabet.letters().find(|letter| alphabet.name_of(letter) == text);
        }
    }

    fn record_u64(&mut self, field: &Field, number: u64) {
        if field.name() == "connection" {
            self.connection = Some(number);
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn Debug) {}
}

/// The lock puts the events of all threads into one order.
struct Checking<F> {
    monitor: Arc<Mutex<Monitor<Net, String>>>,
    alarm: F,
}

impl<S: Subscriber, F: Fn(String) + 'static> Layer<S> for Checking<F> {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        let Some((op, connection)) = fields.op.zip(fields.connection) else { return };
        let thread = thread::current();
        let thread = thread.name().map_or_else(|| format!("{:?}", thread.id()), str::to_owned);
        let event = KeyedEvent::new(op, [thread, connection.to_string()]);
        let outcome = self.monitor.lock().unwrap().try_push(event);
        if let Err(error) = outcome {
            (self.alarm)(error.to_string());
        }
    }
}

/// Runs the work on a thread with this name, and waits for it.
fn on_thread(name: &str, work: fn()) {
    let dispatch = dispatcher::get_default(Dispatch::clone);
    let thread = thread::Builder::new().name(name.to_owned());
    thread.spawn(move || dispatcher::with_default(&dispatch, work)).unwrap().join().unwrap();
}

/// It has three bugs: one connection is used twice after it is given back, and another is used by a
/// thread that did not take it and is never given back.
fn serve() {
    on_thread("reader", || {
        info!("starting");
        for op in ["Take", "Use", "Give", "Use", "Use"] {
            info!(op, connection = 1_u64);
        }
        info!(op = "Take", connection = 2_u64);
    });
    on_thread("writer", || info!(op = "Use", connection = 2_u64, bytes = 512));
}

/// Sounds the alarm at each breach, and returns what is owed at the end.
fn watch(alarm: impl Fn(String) + Send + Sync + 'static) -> Option<String> {
    let monitor = Arc::new(Mutex::new(POOL.monitor()));
    let layer = Checking { monitor: Arc::clone(&monitor), alarm };
    tracing::subscriber::with_default(tracing_subscriber::registry().with(layer), serve);
    let owed = monitor.lock().unwrap().owed();
    owed.err().map(|error| error.to_string())
}

fn main() {
    if let Some(owed) = watch(|breach| println!("at once: {breach}")) {
        println!("at the end: {owed}");
    }
}

#[test]
fn each_misuse_shows_at_once_and_the_leak_at_the_end() {
    let (sender, alarms) = std::sync::mpsc::channel();
    let owed = watch(move |breach| sender.send(breach).unwrap()).unwrap();
    let alarms: Vec<String> = alarms.try_iter().collect();
    assert_eq!(alarms.len(), 3, "{alarms:?}");
    assert!(alarms[..2].iter().all(|alarm| alarm.starts_with("rule `lent`")), "{alarms:?}");
    assert_eq!(
        alarms[2],
        r#"rule `same_thread`: trace[4] (Use thread "writer", connection "2") begins a life; expected Take"#
    );
    assert_eq!(
        owed,
        r#"rule `lent`: trace[3] (Take connection "2") ends a life that still needs Give"#
    );
}
