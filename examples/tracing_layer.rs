//! Checks a program's `tracing` events while it runs.
//!
//! An event takes part if its field `op` names a letter. Its field `connection` is the key.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use pebble_intervals::fo2;
use pebble_intervals::monitor::Monitor;
use tracing::field::{Field, Visit};
use tracing::{Event, Subscriber, info};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

fo2! {
    alphabet Net { Connect, Auth, Send, Close }

    formula POOL: Net {
        rule protocol: each value matches "(Connect (Auth Send*)? Close)*";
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
    monitor: Arc<Mutex<Monitor<Net, u64>>>,
    alarm: F,
}

impl<S: Subscriber, F: Fn(String) + 'static> Layer<S> for Checking<F> {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        let Some(event) = fields.op.zip(fields.connection) else { return };
        let outcome = self.monitor.lock().unwrap().push(event);
        if let Err(error) = outcome {
            (self.alarm)(error.to_string());
        }
    }
}

/// It has two bugs: one connection sends too early, and one is never closed.
fn serve() {
    info!("starting");
    for connection in 1..=3_u64 {
        info!(op = "Connect", connection);
        if connection != 2 {
            info!(op = "Auth", connection);
        }
        info!(op = "Send", connection, bytes = 512);
        if connection != 3 {
            info!(op = "Close", connection);
        }
    }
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
fn one_bug_shows_at_once_and_the_other_at_the_end() {
    let (sender, alarms) = std::sync::mpsc::channel();
    let owed = watch(move |breach| sender.send(breach).unwrap()).unwrap();
    let alarms: Vec<String> = alarms.try_iter().collect();
    assert_eq!(alarms.len(), 1);
    assert!(alarms[0].contains("trace[5] (Send 2) follows trace[4] (Connect 2)"), "{alarms:?}");
    assert_eq!(owed, "rule `protocol`: trace[9] (Send 3) ends a life that still needs Close");
}
